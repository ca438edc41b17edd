#include "engine/schedule/sparse.h"

#include <string.h>

#include "engine/random.h"
#include "model/schedule/timeline.h"

/* A state has a bit for each open chain, set once it has failed, and one for each gate of which
 * some but not all inputs are known, set once an input has decided it. */

typedef struct {
  guint bit;
  gboolean decided_by; /* the value of an input that decides the gate */
} Reader;

/* A node whose value becomes known, and is handed to its readers. */
typedef struct {
  Reader own; /* for a gate */
  gboolean required;
  guint end_of_readers;
} Settle;

/* Decides an event, which is its first Settle. */
typedef struct {
  guint event;
  guint bit;           /* of its chain */
  gboolean ends_chain; /* the bit is free afterwards */
  guint first_settle, end_of_settles;
} SparseStep;

struct HfSparsePass {
  GArray *steps, *settles, *readers;
  guint n_bits;
};

typedef struct {
  HfSparsePass *sparse;
  const HfCircuit *circuit;
  HfGraph *readers;
  guint *bit_of;   /* for gates, and for the first event of each chain */
  guint *n_known;  /* inputs of each gate */
  gboolean *known; /* for each node */
  gboolean *required;
  GArray *free_bits, *ready;
} SparsePlanner;

static guint claim_bit(SparsePlanner *planner)
{
  GArray *free_bits = planner->free_bits;
  if (free_bits->len == 0)
    return planner->sparse->n_bits++;
  guint bit = g_array_index(free_bits, guint, free_bits->len - 1);
  g_array_set_size(free_bits, free_bits->len - 1);
  return bit;
}

static Reader as_reader(const SparsePlanner *planner, guint node)
{
  return (Reader){planner->bit_of[node],
                  hf_circuit_gate(planner->circuit, node)->type == HF_GATE_ANY};
}

static void plan_settle(SparsePlanner *planner, guint node)
{
  HfSparsePass *sparse = planner->sparse;
  Settle settle = {.required = planner->required[node]};
  planner->known[node] = TRUE;
  if (hf_circuit_gate(planner->circuit, node)) {
    settle.own = as_reader(planner, node);
    g_array_append_val(planner->free_bits, settle.own.bit);
  }
  HF_EACH_ARC(arc, planner->readers, node) {
    if (planner->n_known[arc->vertex]++ == 0)
      planner->bit_of[arc->vertex] = claim_bit(planner);
    Reader reader = as_reader(planner, arc->vertex);
    g_array_append_val(sparse->readers, reader);
    if (planner->n_known[arc->vertex] == hf_circuit_gate(planner->circuit, arc->vertex)->n_inputs)
      g_array_append_val(planner->ready, arc->vertex);
  }
  settle.end_of_readers = sparse->readers->len;
  g_array_append_val(sparse->settles, settle);
}

/* Decides the event, after those before it in its chain. */
static void plan_event(SparsePlanner *planner, guint last)
{
  guint chain = planner->circuit->events[last].chain, first = last;
  while (first > chain && !planner->known[first - 1])
    first--;
  if (first == chain)
    planner->bit_of[chain] = claim_bit(planner);
  for (guint event = first; event <= last; event++) {
    SparseStep step = {event, planner->bit_of[chain],
                       hf_circuit_ends_chain(planner->circuit, event),
                       planner->sparse->settles->len, 0};
    if (step.ends_chain)
      g_array_append_val(planner->free_bits, step.bit);
    g_array_set_size(planner->ready, 0);
    plan_settle(planner, event);
    for (guint i = 0; i < planner->ready->len; i++)
      plan_settle(planner, g_array_index(planner->ready, guint, i));
    step.end_of_settles = planner->sparse->settles->len;
    g_array_append_val(planner->sparse->steps, step);
  }
}

/* Depth first, gates before events, so that a replica's own fault is decided after its inputs. */
static void plan_node(SparsePlanner *planner, guint root, GArray *stack)
{
  g_array_append_val(stack, root);
  while (stack->len > 0) {
    guint node = g_array_index(stack, guint, stack->len - 1);
    const HfGate *gate = hf_circuit_gate(planner->circuit, node);
    g_array_set_size(stack, stack->len - 1);
    if (planner->known[node])
      continue;
    if (gate)
      g_array_append_vals(stack, gate->inputs, gate->n_inputs);
    else
      plan_event(planner, node);
  }
}

HfSparsePass *hf_sparse_pass_new(const HfCircuit *circuit, HfDirection direction)
{
  HfSparsePass *sparse = g_new0(HfSparsePass, 1);
  sparse->steps = g_array_new(FALSE, FALSE, sizeof(SparseStep));
  sparse->settles = g_array_new(FALSE, FALSE, sizeof(Settle));
  sparse->readers = g_array_new(FALSE, FALSE, sizeof(Reader));

  guint size = hf_circuit_size(circuit), n_required = circuit->required->len;
  g_autoptr(HfGraph) readers = hf_circuit_readers(circuit);
  g_autofree guint *bit_of = g_new0(guint, size);
  g_autofree guint *n_known = g_new0(guint, size);
  g_autofree gboolean *known = g_new0(gboolean, size);
  g_autofree gboolean *required = g_new0(gboolean, size);
  g_autoptr(GArray) free_bits = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) ready = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(guint));
  SparsePlanner planner = {sparse, circuit,  readers,   bit_of, n_known,
                           known,  required, free_bits, ready};
  for (guint i = 0; i < n_required; i++)
    required[hf_circuit_required(circuit, i)] = TRUE;
  for (guint i = 0; i < n_required; i++)
    plan_node(
        &planner,
        hf_circuit_required(circuit, direction == HF_DIRECTION_FORWARD ? i : n_required - 1 - i),
        stack);
  return sparse;
}

void hf_sparse_pass_free(HfSparsePass *sparse)
{
  g_array_unref(sparse->steps);
  g_array_unref(sparse->settles);
  g_array_unref(sparse->readers);
  g_free(sparse);
}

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
} SparseRun;

static guint count_words(const HfSparsePass *sparse)
{
  return sparse->n_bits / 64 + 1;
}

guint hf_sparse_pass_capacity(const HfSparsePass *sparse, gsize memory)
{
  /* Two layers of twice the states that are kept, and an index up to four times as long again. */
  gsize per_state = 4 * (count_words(sparse) + 1) * sizeof(guint64) + 8 * sizeof(guint);
  return (guint)CLAMP(memory / per_state, 1, 1U << 27);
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

static inline void branch(SparseRun *pass, const SparseStep *step, const guint64 *from,
                          guint n_words, gboolean holds, double mass)
{
  Layer *next = &pass->next;
  guint64 *state = next->states + (gsize)next->n_states * n_words;
  if (mass == 0)
    return;
  for (guint w = 0; w < n_words; w++)
    state[w] = from[w];
  put_bit(state, step->bit, !holds && !step->ends_chain);
  if (!settle(pass->sparse, step, holds, state)) {
    pass->mass.failure += mass;
    return;
  }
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

static void make_room(SparseRun *pass, guint n_states)
{
  if (n_states > pass->next.room) {
    pass->next.room = n_states;
    pass->next.states = g_renew(guint64, pass->next.states, (gsize)n_states * pass->n_words);
    pass->next.masses = g_renew(double, pass->next.masses, n_states);
  }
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
  pass.now.masses[0] = 1;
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
    make_room(&pass, 2 * pass.now.n_states);
    if (pass.n_words == 1)
      advance(&pass, step, chances[step->event], 1);
    else if (pass.n_words == 2)
      advance(&pass, step, chances[step->event], 2);
    else
      advance(&pass, step, chances[step->event], pass.n_words);
    Layer done = pass.now;
    pass.now = pass.next;
    pass.next = done;
    if (pass.now.n_states > max_states)
      keep_heaviest(&pass, max_states);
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
