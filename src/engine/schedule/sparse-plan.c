/* The order in which the sparse pass decides the events, and the bits of its states. */
#include "engine/schedule/sparse-private.h"
#include "model/schedule/timeline.h"

typedef struct {
  HfSparsePass *sparse;
  const HfCircuit *circuit;
  HfGraph *readers;
  guint *bit_of;   /* for gates, and for the first event of each chain */
  guint *n_known;  /* inputs of each gate */
  gboolean *known; /* for each node */
  gboolean *required;
  GArray *free_bits, *ready;
  /* Of each risk with a reserved bit: that bit, and the time up to which it is decided. */
  guint64 *risk_masks;
  double *risk_times;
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

/* Whether its events may lie far apart in the plan, or touch many tasks. */
static gboolean is_lasting(const HfCircuit *circuit, guint event)
{
  return hf_circuit_is_risk(circuit, event) ||
         !hf_circuit_ends_chain(circuit, circuit->events[event].chain);
}

/* From the last chain down, so that the risks come first. */
static void reserve_bits(SparsePlanner *planner)
{
  const HfCircuit *circuit = planner->circuit;
  HfSparsePass *sparse = planner->sparse;
  for (guint e = circuit->n_events; e-- > 0 && sparse->n_reserved < MOST_RESERVED;) {
    if (circuit->events[e].chain != e || !is_lasting(circuit, e))
      continue;
    planner->bit_of[e] = sparse->n_reserved++;
    if (hf_circuit_is_risk(circuit, e))
      planner->risk_masks[circuit->events[e].owner - circuit->risks->n_others] =
          G_GUINT64_CONSTANT(1) << planner->bit_of[e];
  }
  sparse->n_bits = sparse->n_reserved + 1;
}

/* A processor's own failure makes no difference after a strike. Taking it as failed then spares the
 * states that would differ in nothing else. */
static guint64 track_risks(SparsePlanner *planner, guint event)
{
  const HfRiskIndex *risks = planner->circuit->risks;
  const HfEvent *own = &planner->circuit->events[event];
  guint64 mask = 0;
  if (hf_circuit_is_risk(planner->circuit, event))
    planner->risk_times[own->owner - risks->n_others] = own->time;
  else if (own->owner != HF_NO_INDEX)
    for (guint i = risks->first_risk[own->owner]; i < risks->first_risk[own->owner + 1]; i++)
      if (planner->risk_times[risks->risks[i]] <= own->time)
        mask |= planner->risk_masks[risks->risks[i]];
  return mask;
}

/* Decides the event, after those before it in its chain. */
static void plan_event(SparsePlanner *planner, guint last)
{
  guint chain = planner->circuit->events[last].chain, first = last;
  while (first > chain && !planner->known[first - 1])
    first--;
  if (planner->bit_of[chain] == HF_NO_INDEX)
    planner->bit_of[chain] = claim_bit(planner);
  for (guint event = first; event <= last; event++) {
    SparseStep step = {event,
                       planner->bit_of[chain],
                       hf_circuit_ends_chain(planner->circuit, event),
                       planner->sparse->settles->len,
                       0,
                       planner->risk_masks ? track_risks(planner, event) : 0,
                       hf_circuit_is_risk(planner->circuit, event)};
    if (step.ends_chain && step.bit >= planner->sparse->n_reserved)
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

typedef struct {
  double time;
  guint place; /* at one time risks come first, then processors, then what they complete */
  guint node;
} DueNode;

static int compare_due(gconstpointer a, gconstpointer b)
{
  const DueNode *x = a, *y = b;
  if (x->time != y->time)
    return x->time < y->time ? -1 : 1;
  return hf_index_compare(&x->place, &y->place);
}

/* Lasting chains move on together. Any other event waits until a required node is complete. */
static void plan_by_time(SparsePlanner *planner, GArray *stack)
{
  const HfCircuit *circuit = planner->circuit;
  const guint size = hf_circuit_size(circuit);
  g_autofree double *times = g_new0(double, size);
  g_autoptr(GArray) due = g_array_new(FALSE, FALSE, sizeof(DueNode));
  for (guint node = 0; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    times[node] = gate ? 0 : circuit->events[node].time;
    for (guint i = 0; gate && i < gate->n_inputs; i++)
      times[node] = MAX(times[node], times[gate->inputs[i]]);
    const DueNode item = {times[node], gate ? 2 : !hf_circuit_is_risk(circuit, node), node};
    if (planner->required[node] || (!gate && is_lasting(circuit, node)))
      g_array_append_val(due, item);
  }
  g_array_sort(due, compare_due);
  for (guint i = 0; i < due->len; i++)
    plan_node(planner, g_array_index(due, DueNode, i).node, stack);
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
  const gboolean has_risks = hf_circuit_has_risks(circuit);
  g_autofree guint64 *risk_masks = has_risks ? g_new0(guint64, circuit->risks->n_risks) : NULL;
  g_autofree double *risk_times = has_risks ? g_new0(double, circuit->risks->n_risks) : NULL;
  SparsePlanner planner = {sparse,   circuit,   readers, bit_of,     n_known,   known,
                           required, free_bits, ready,   risk_masks, risk_times};
  for (guint e = 0; e < circuit->n_events; e++)
    bit_of[e] = HF_NO_INDEX;
  if (has_risks)
    reserve_bits(&planner);
  for (guint i = 0; i < n_required; i++)
    required[hf_circuit_required(circuit, i)] = TRUE;
  if (direction == HF_DIRECTION_BY_TIME)
    plan_by_time(&planner, stack);
  for (guint i = 0; i < n_required && direction != HF_DIRECTION_BY_TIME; i++)
    plan_node(
        &planner,
        hf_circuit_required(circuit, direction == HF_DIRECTION_FORWARD ? i : n_required - 1 - i),
        stack);
  if (has_risks)
    hf_sparse_pass_find_threats(sparse, circuit);
  return sparse;
}

void hf_sparse_pass_free(HfSparsePass *sparse)
{
  g_array_unref(sparse->steps);
  g_array_unref(sparse->settles);
  g_array_unref(sparse->readers);
  for (guint bit = 0; bit < sparse->n_reserved; bit++) {
    g_free(sparse->threats[bit].steps);
    g_free(sparse->threats[bit].hits);
  }
  g_free(sparse);
}
