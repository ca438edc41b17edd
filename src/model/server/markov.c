#include "model/server/markov.h"

#include <math.h>
#include <string.h>

static HfMarkov *allocate(guint n_states, double step)
{
  HfMarkov *markov = g_new0(HfMarkov, 1);
  markov->n_states = n_states;
  markov->step = step;
  markov->values = g_new0(double, n_states);
  markov->matrix = g_new0(double, (gsize)n_states *n_states);
  return markov;
}

typedef enum { FORWARDS, BACKWARDS } TransitionDirection;

static void flood(const HfMarkov *markov, guint state, TransitionDirection direction,
                  gboolean *reached)
{
  reached[state] = TRUE;
  for (guint other = 0; other < markov->n_states; other++) {
    double entry = direction == FORWARDS ? hf_markov_entry(markov, state, other)
                                         : hf_markov_entry(markov, other, state);
    if (entry > 0 && !reached[other])
      flood(markov, other, direction, reached);
  }
}

/* The law is unique if some state can be reached from all. Only the last root of a backward search
 * can be one. */
static guint find_common_state(const HfMarkov *markov)
{
  guint n = markov->n_states, root = 0;
  g_autofree gboolean *reached = g_new0(gboolean, n);
  for (guint state = 0; state < n; state++) {
    if (!reached[state]) {
      root = state;
      flood(markov, root, BACKWARDS, reached);
    }
  }
  memset(reached, 0, n * sizeof *reached);
  flood(markov, root, BACKWARDS, reached);
  for (guint state = 0; state < n; state++)
    if (!reached[state])
      return HF_NO_INDEX;
  return root;
}

/* Lists the chosen states in `members`. */
static HfMarkov *restrict_to(const HfMarkov *markov, const gboolean *chosen, guint *members)
{
  guint n = 0;
  for (guint state = 0; state < markov->n_states; state++)
    if (chosen[state])
      members[n++] = state;
  HfMarkov *part = allocate(n, markov->step);
  for (gsize i = 0; i < n; i++) {
    part->values[i] = markov->values[members[i]];
    for (gsize j = 0; j < n; j++)
      part->matrix[i * n + j] = hf_markov_entry(markov, members[i], members[j]);
  }
  return part;
}

/* State reduction (Grassmann, Taksar and Heyman 1985). It never subtracts, so rare states keep
 * their digits, and it never reads the diagonal, so it serves chains and processes alike. */
static double *solve_stationary(const HfMarkov *markov, guint common_state)
{
  g_autofree gboolean *recurrent = g_new0(gboolean, markov->n_states);
  g_autofree guint *members = g_new0(guint, markov->n_states);
  flood(markov, common_state, FORWARDS, recurrent);
  g_autoptr(HfMarkov) part = restrict_to(markov, recurrent, members);
  gsize n = part->n_states;
  double *entries = part->matrix;

  for (gsize last = n - 1; last > 0; last--) {
    double leaving = 0;
    for (gsize to = 0; to < last; to++)
      leaving += entries[last * n + to];
    for (gsize from = 0; from < last; from++) {
      double through = entries[from * n + last] /= leaving;
      for (gsize to = 0; through > 0 && to < last; to++)
        entries[from * n + to] += through * entries[last * n + to];
    }
  }

  double *law = g_new0(double, markov->n_states);
  law[members[0]] = 1;
  for (gsize state = 1; state < n; state++) {
    double share = 0;
    for (gsize from = 0; from < state; from++)
      share += law[members[from]] * entries[from * n + state];
    law[members[state]] = share;
    for (gsize i = 0; i <= state; i++)
      law[members[i]] /= 1 + share;
  }
  return law;
}

HfMarkov *hf_markov_new(const HfModel *model, const HfElement *element)
{
  g_autoptr(GArray) states = hf_model_children(model, element->key);
  const HfMarkovChain *chain = hf_as_markov_chain(element);
  HfMarkov *markov = allocate(states->len, chain ? chain->step : 0);
  gsize n = states->len;

  for (gsize from = 0; from < n; from++) {
    const HfState *state = hf_model_get_state(model, g_array_index(states, HfKey, from));
    double leaving = 0;
    markov->values[from] = state->value;
    for (gsize to = 0; to < MIN(n, state->row->length); to++)
      if (to != from)
        leaving += markov->matrix[from * n + to] = fmax(state->row->items[to], 0);
    markov->matrix[from * n + from] = chain ? fmax(1 - leaving, 0) : -leaving;
  }
  guint common_state = n > 0 ? find_common_state(markov) : HF_NO_INDEX;
  if (common_state != HF_NO_INDEX)
    markov->stationary = solve_stationary(markov, common_state);
  return markov;
}

HfMarkov *hf_markov_recurrent(const HfMarkov *markov)
{
  g_autofree gboolean *recurrent = g_new0(gboolean, markov->n_states);
  g_autofree guint *members = g_new0(guint, markov->n_states);
  for (guint state = 0; state < markov->n_states; state++)
    recurrent[state] = markov->stationary[state] > 0;
  HfMarkov *part = restrict_to(markov, recurrent, members);
  part->stationary = g_new(double, part->n_states);
  for (guint i = 0; i < part->n_states; i++)
    part->stationary[i] = markov->stationary[members[i]];
  return part;
}

void hf_markov_reverse(HfMarkov *markov)
{
  gsize n = markov->n_states;
  const double *law = markov->stationary;
  for (gsize i = 0; i < n; i++) {
    for (gsize j = 0; j < i; j++) {
      double flow = law[i] * markov->matrix[i * n + j];
      markov->matrix[i * n + j] = law[j] * markov->matrix[j * n + i] / law[i];
      markov->matrix[j * n + i] = flow / law[j];
    }
  }
}

void hf_markov_free(HfMarkov *markov)
{
  if (!markov)
    return;
  g_free(markov->values);
  g_free(markov->matrix);
  g_free(markov->stationary);
  g_free(markov);
}

double hf_markov_fastest_rate(const HfMarkov *markov)
{
  double fastest = 0;
  for (guint state = 0; state < markov->n_states; state++)
    fastest = fmax(fastest, -hf_markov_entry(markov, state, state));
  return fastest;
}
