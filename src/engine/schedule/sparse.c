#include <string.h>

#include "engine/random.h"
#include "engine/schedule/sparse-private.h"

typedef struct {
  guint n_states, room;
  guint64 *states;
  double *masses;
} Layer;

typedef struct {
  const HfSparsePass *sparse;
  guint n_words;
  Layer now, next;
  guint *index; /* into `next`, plus 1 */
  guint index_size, index_room;
  HfMass mass;
  /* For a circuit with risks: */
  guint step, n_merged; /* the second is the number of states after the last merge */
  double least_mass;    /* of a state that is followed */
  const double *strike_ahead;
} SparseRun;

static guint count_words(const HfSparsePass *sparse)
{
  return sparse->n_bits / 64 + 1;
}

guint hf_sparse_pass_capacity(const HfSparsePass *sparse, gsize memory)
{
  /* Two layers of twice the states that are kept, and an index up to four times as long again. */
  gsize per_state = 4 * (count_words(sparse) + 1) * sizeof(guint64) + 8 * sizeof(guint);
  if (sparse->n_reserved > 0)
    per_state += per_state / 2; /* for states that are not merged yet */
  return (guint)CLAMP(memory / per_state, 1, 1U << 27);
}

void hf_sparse_pass_neglect(HfSparsePass *sparse, double mass)
{
  sparse->negligible = mass;
}

void hf_sparse_pass_need_strike(HfSparsePass *sparse)
{
  sparse->needs_strike = TRUE;
}

static inline gboolean take_bit(guint64 *state, guint bit)
{
  guint64 set = state[bit / 64] & G_GUINT64_CONSTANT(1) << bit % 64;
  state[bit / 64] ^= set;
  return set != 0;
}

static inline void put_bit(guint64 *state, guint bit, gboolean set)
{
  state[bit / 64] |= (guint64)set << bit % 64;
}

/* Hands the event's value on. Returns FALSE if a required node fails. */
static inline gboolean settle(const HfSparsePass *sparse, const SparseStep *step, gboolean value,
                              guint64 *state)
{
  const Settle *settles = (const Settle *)(const void *)sparse->settles->data;
  const Reader *readers = (const Reader *)(const void *)sparse->readers->data;
  guint r = step->first_settle > 0 ? settles[step->first_settle - 1].end_of_readers : 0;
  for (guint s = step->first_settle; s < step->end_of_settles; s++) {
    if (s > step->first_settle)
      value = take_bit(state, settles[s].own.bit) == settles[s].own.decided_by;
    if (settles[s].required && !value)
      return FALSE;
    for (; r < settles[s].end_of_readers; r++)
      put_bit(state, readers[r].bit, value == readers[r].decided_by);
  }
  return TRUE;
}

/* Enters the state that has been written just past the end of the next layer. */
static inline void insert(SparseRun *pass, guint n_words, double mass)
{
  Layer *next = &pass->next;
  const guint64 *state = next->states + (gsize)next->n_states * n_words;
  guint64 hash = 0;
  for (guint w = 0; w < n_words; w++)
    hash = hf_random_mix(hash + state[w]);
  guint place = (guint)hash & (pass->index_size - 1);
  for (; pass->index[place] != 0; place = (place + 1) & (pass->index_size - 1)) {
    guint other = pass->index[place] - 1;
    if (memcmp(next->states + (gsize)other * n_words, state, n_words * sizeof *state) == 0) {
      next->masses[other] += mass;
      return;
    }
  }
  next->masses[next->n_states++] = mass;
  pass->index[place] = next->n_states;
}

static inline void branch(SparseRun *pass, const SparseStep *step, const guint64 *from,
                          guint n_words, gboolean holds, double mass)
{
  guint64 *state = pass->next.states + (gsize)pass->next.n_states * n_words;
  if (mass == 0)
    return;
  for (guint w = 0; w < n_words; w++)
    state[w] = from[w];
  put_bit(state, step->bit, !holds && !step->ends_chain);
  if (settle(pass->sparse, step, holds, state))
    insert(pass, n_words, mass);
  else
    pass->mass.failure += mass;
}

static void reserve(Layer *layer, guint n_states, guint n_words)
{
  if (n_states > layer->room) {
    layer->room = n_states;
    layer->states = g_renew(guint64, layer->states, (gsize)n_states * n_words);
    layer->masses = g_renew(double, layer->masses, n_states);
  }
}

static void make_room(SparseRun *pass, guint n_states)
{
  reserve(&pass->next, n_states, pass->n_words);
  pass->next.n_states = 0;
  pass->index_size = 1U << g_bit_storage(2 * n_states - 1);
  if (pass->index_size > pass->index_room) {
    pass->index_room = pass->index_size;
    pass->index = g_renew(guint, pass->index, pass->index_room);
  }
  memset(pass->index, 0, pass->index_size * sizeof *pass->index);
}

/* Inlined, so that the common widths get code of their own. */
G_ALWAYS_INLINE static inline void advance(SparseRun *pass, const SparseStep *step,
                                           HfChance chances, guint n_words)
{
  for (guint i = 0; i < pass->now.n_states; i++) {
    guint64 *state = pass->now.states + (gsize)i * n_words;
    double mass = pass->now.masses[i];
    if (!take_bit(state, step->bit)) {
      branch(pass, step, state, n_words, TRUE, mass * chances.up);
      mass *= chances.down;
    }
    branch(pass, step, state, n_words, FALSE, mass);
  }
}

/* Those of the step's chain that are still wholly ahead. */
static guint count_threats(const HfSparsePass *sparse, const SparseStep *step, guint s)
{
  guint n = 0;
  while (step->bit < sparse->n_reserved && n < sparse->threats[step->bit].length &&
         sparse->threats[step->bit].steps[n] > s)
    n++;
  return n;
}

/* With risks most steps leave most states distinct, so they are changed in place, and those in
 * which the event fails are appended. A state that has failed keeps its place with the mass 0.
 * `first` is the chance of the event for a state that still awaits its strike. */
G_ALWAYS_INLINE static inline void advance_in_place(SparseRun *pass, const SparseStep *step,
                                                    HfChance usual, HfChance first, guint n_words)
{
  const HfSparsePass *sparse = pass->sparse;
  const guint64 own = step->bit < sparse->n_reserved ? G_GUINT64_CONSTANT(1) << step->bit : 0;
  const guint64 awaits = step->is_risk ? G_GUINT64_CONSTANT(1) << sparse->n_reserved : 0;
  const guint64 chains = (G_GUINT64_CONSTANT(1) << sparse->n_reserved) - 1;
  const guint n_threats = count_threats(sparse, step, pass->step);
  Layer *layer = &pass->now;
  double neglected = 0, failure = 0;
  for (guint i = layer->n_states; i-- > 0;) {
    guint64 *state = layer->states + (gsize)i * n_words;
    const HfChance chance = state[0] & awaits ? first : usual;
    const gboolean holds = !take_bit(state, step->bit) && !(state[0] & step->moot_after);
    const double failing = holds ? layer->masses[i] * chance.down : 0;
    if (failing <= pass->least_mass) {
      neglected += failing;
    } else if (n_threats > 0 &&
               hf_threats_hit(&sparse->threats[step->bit], n_threats, (state[0] & chains) | own)) {
      failure += failing;
    } else {
      guint64 *copy =
          memcpy(layer->states + (gsize)layer->n_states * n_words, state, n_words * sizeof *state);
      copy[0] &= ~awaits;
      put_bit(copy, step->bit, !step->ends_chain);
      if (settle(sparse, step, FALSE, copy))
        layer->masses[layer->n_states++] = failing;
      else
        failure += failing;
    }
    layer->masses[i] *= holds ? chance.up : 1;
    put_bit(state, step->bit, !holds && !step->ends_chain);
    if (!settle(sparse, step, holds, state)) {
      failure += layer->masses[i];
      layer->masses[i] = 0;
    }
  }
  pass->mass.unknown += neglected;
  pass->mass.failure += failure;
}

static void swap_layers(SparseRun *pass)
{
  Layer done = pass->now;
  pass->now = pass->next;
  pass->next = done;
}

G_ALWAYS_INLINE static inline void merge_states(SparseRun *pass, guint n_words)
{
  make_room(pass, pass->now.n_states);
  for (guint i = 0; i < pass->now.n_states; i++) {
    if (pass->now.masses[i] <= pass->least_mass) {
      pass->mass.unknown += pass->now.masses[i];
      continue;
    }
    memcpy(pass->next.states + (gsize)pass->next.n_states * n_words,
           pass->now.states + (gsize)i * n_words, n_words * sizeof(guint64));
    insert(pass, n_words, pass->now.masses[i]);
  }
  swap_layers(pass);
}

static void take_step(SparseRun *pass, const SparseStep *step, HfChance chance)
{
  make_room(pass, 2 * pass->now.n_states);
  if (pass->n_words == 1)
    advance(pass, step, chance, 1);
  else if (pass->n_words == 2)
    advance(pass, step, chance, 2);
  else
    advance(pass, step, chance, pass->n_words);
  swap_layers(pass);
}

#define MOST_UNMERGED_STEPS 8

/* Returns whether it has merged equal states. */
static gboolean take_step_with_risks(SparseRun *pass, guint s, HfChance chance)
{
  const HfSparsePass *sparse = pass->sparse;
  const SparseStep *step = &g_array_index(sparse->steps, SparseStep, s);
  const double *ahead = pass->strike_ahead;
  HfChance first = chance;
  if (ahead && ahead[s] > 0)
    first = (HfChance){chance.up * ahead[s + 1] / ahead[s], chance.down / ahead[s]};
  pass->step = s;
  /* What may still be neglected is shared equally among the states of the steps that are left. */
  pass->least_mass = MAX(sparse->negligible - pass->mass.unknown, 0) / (sparse->steps->len - s) /
                     pass->now.n_states;
  reserve(&pass->now, 2 * pass->now.n_states, pass->n_words);
  if (pass->n_words == 1)
    advance_in_place(pass, step, chance, first, 1);
  else
    advance_in_place(pass, step, chance, first, pass->n_words);
  if (s % MOST_UNMERGED_STEPS != 0 && pass->now.n_states <= pass->n_merged + pass->n_merged / 2)
    return FALSE;
  if (pass->n_words == 1)
    merge_states(pass, 1);
  else
    merge_states(pass, pass->n_words);
  return TRUE;
}

/* For each step, and the end, the chance that a risk strikes in it or later. */
static double *find_strike_ahead(const HfSparsePass *sparse, const HfChance *chances)
{
  double *ahead = g_new0(double, sparse->steps->len + 1);
  for (guint s = sparse->steps->len; s-- > 0;) {
    const SparseStep *step = &g_array_index(sparse->steps, SparseStep, s);
    const HfChance chance = step->is_risk ? chances[step->event] : HF_CHANCE_CERTAIN;
    ahead[s] = chance.down + chance.up * ahead[s + 1];
  }
  return ahead;
}

#define N_SIZES 1025

/* The biased binary exponent, which is at most 1023 for a probability. */
static inline guint size_of(double mass)
{
  guint64 bits;
  memcpy(&bits, &mass, sizeof bits);
  return (guint)(bits >> 52);
}

static void keep_heaviest(SparseRun *pass, guint max_states)
{
  Layer *layer = &pass->now;
  guint counts[N_SIZES] = {0}, least = N_SIZES - 1, spare = max_states, kept = 0;
  for (guint i = 0; i < layer->n_states; i++)
    counts[size_of(layer->masses[i])]++;
  while (counts[least] < spare)
    spare -= counts[least--];
  for (guint i = 0; i < layer->n_states; i++) {
    guint size = size_of(layer->masses[i]);
    if (size < least || (size == least && spare == 0)) {
      pass->mass.unknown += layer->masses[i];
      continue;
    }
    spare -= size == least;
    for (guint w = 0; w < pass->n_words; w++)
      layer->states[(gsize)kept * pass->n_words + w] = layer->states[(gsize)i * pass->n_words + w];
    layer->masses[kept++] = layer->masses[i];
  }
  layer->n_states = kept;
}

#define STATES_BETWEEN_POLLS 20000

HfMass hf_sparse_pass_run(const HfSparsePass *sparse, const HfChance *chances, guint max_states,
                          double max_unknown, const HfBudget *budget)
{
  SparseRun pass = {.sparse = sparse, .n_words = count_words(sparse)};
  pass.now = (Layer){1, 1, g_new0(guint64, pass.n_words), g_new(double, 1)};
  g_autofree double *ahead = sparse->needs_strike ? find_strike_ahead(sparse, chances) : NULL;
  pass.strike_ahead = ahead;
  pass.now.masses[0] = ahead ? ahead[0] : 1;
  put_bit(pass.now.states, sparse->n_reserved, ahead != NULL);
  guint s = 0, unpolled = 0;
  for (; s < sparse->steps->len && pass.now.n_states > 0; s++) {
    const SparseStep *step = &g_array_index(sparse->steps, SparseStep, s);
    if (pass.mass.unknown > max_unknown)
      break;
    unpolled += pass.now.n_states;
    if (unpolled > STATES_BETWEEN_POLLS) {
      unpolled = 0;
      hf_budget_progress(budget, (double)s / sparse->steps->len);
      if (hf_budget_check(budget))
        break;
    }
    if (sparse->n_reserved == 0)
      take_step(&pass, step, chances[step->event]);
    else if (!take_step_with_risks(&pass, s, chances[step->event]))
      continue;
    if (pass.now.n_states > max_states)
      keep_heaviest(&pass, max_states);
    pass.n_merged = pass.now.n_states;
  }
  double *rest = s == sparse->steps->len ? &pass.mass.success : &pass.mass.unknown;
  for (guint i = 0; i < pass.now.n_states; i++)
    *rest += pass.now.masses[i];
  g_free(pass.now.states);
  g_free(pass.now.masses);
  g_free(pass.next.states);
  g_free(pass.next.masses);
  g_free(pass.index);
  return pass.mass;
}
