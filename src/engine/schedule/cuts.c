#include "engine/schedule/cuts.h"

/* Cuts for each gate: fewer in a large circuit, since joining two lists takes the square. */
#define MOST_KEPT 16
#define LEAST_KEPT 2
#define TOTAL_KEPT 60000

static int compare_events(gconstpointer a, gconstpointer b)
{
  const HfCut *x = a, *y = b;
  for (guint i = 0; i < MIN(x->n_events, y->n_events); i++)
    if (x->events[i] != y->events[i])
      return x->events[i] < y->events[i] ? -1 : 1;
  return (int)x->n_events - (int)y->n_events;
}

/* Keeps `cuts` falling in probability, distinct, and no longer than `limit`. */
static void offer(GArray *cuts, const HfCut *cut, guint limit)
{
  guint place = cuts->len;
  while (place > 0 && g_array_index(cuts, HfCut, place - 1).probability <= cut->probability)
    if (compare_events(&g_array_index(cuts, HfCut, --place), cut) == 0)
      return;
  if (place < limit && cut->probability > 0) {
    g_array_insert_vals(cuts, place, cut, 1);
    g_array_set_size(cuts, MIN(cuts->len, limit));
  }
}

/* Of two events of one chain, the later fails whenever the earlier does. */
static gboolean unite(const HfCircuit *circuit, const double *failure, const HfCut *a,
                      const HfCut *b, HfCut *both)
{
  both->probability = 1;
  both->n_events = 0;
  for (guint i = 0, j = 0; i < a->n_events || j < b->n_events;) {
    gboolean from_a = j == b->n_events || (i < a->n_events && a->events[i] < b->events[j]);
    guint event = from_a ? a->events[i++] : b->events[j++];
    if (both->n_events > 0 && circuit->events[event].chain <= both->events[both->n_events - 1])
      continue;
    if (both->n_events == HF_CUT_MAX_EVENTS)
      return FALSE;
    both->events[both->n_events++] = event;
    both->probability *= failure[event];
  }
  return TRUE;
}

static GArray *cuts_of_gate(const HfCircuit *circuit, const double *failure, const HfGate *gate,
                            const GPtrArray *known, guint limit)
{
  GArray *cuts = g_array_copy(known->pdata[gate->inputs[0]]);
  for (guint i = 1; i < gate->n_inputs; i++) {
    const GArray *more = known->pdata[gate->inputs[i]];
    if (gate->type == HF_GATE_ALL) {
      for (guint b = 0; b < more->len; b++)
        offer(cuts, &g_array_index(more, HfCut, b), limit);
      continue;
    }
    g_autoptr(GArray) so_far = cuts;
    cuts = g_array_new(FALSE, FALSE, sizeof(HfCut));
    HfCut both;
    for (guint a = 0; a < so_far->len; a++)
      for (guint b = 0; b < more->len; b++)
        if (unite(circuit, failure, &g_array_index(so_far, HfCut, a),
                  &g_array_index(more, HfCut, b), &both))
          offer(cuts, &both, limit);
  }
  return cuts;
}

GArray *hf_circuit_likely_cuts(const HfCircuit *circuit, const double *failure)
{
  guint limit = CLAMP(TOTAL_KEPT / (circuit->gates->len + 1), LEAST_KEPT, MOST_KEPT);
  g_autoptr(GPtrArray) known = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (guint e = 0; e < circuit->n_events; e++) {
    GArray *cuts = g_array_new(FALSE, FALSE, sizeof(HfCut));
    offer(cuts, &(HfCut){failure[e], 1, {e}}, limit);
    g_ptr_array_add(known, cuts);
  }
  for (guint g = 0; g < circuit->gates->len; g++)
    g_ptr_array_add(known, cuts_of_gate(circuit, failure, circuit->gates->pdata[g], known, limit));

  GArray *all = g_array_new(FALSE, FALSE, sizeof(HfCut));
  for (guint i = 0; i < circuit->required->len; i++) {
    const GArray *cuts = known->pdata[hf_circuit_required(circuit, i)];
    g_array_append_vals(all, cuts->data, cuts->len);
  }
  g_array_sort(all, compare_events);
  HfCut *items = (HfCut *)(void *)all->data;
  guint n_distinct = 0;
  for (guint i = 0; i < all->len; i++)
    if (n_distinct == 0 || compare_events(&items[n_distinct - 1], &items[i]) != 0)
      items[n_distinct++] = items[i];
  return g_array_set_size(all, n_distinct);
}
