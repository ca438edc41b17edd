#include "engine/schedule/logic.h"

#include <math.h>

#include "model/number.h"

static guint *faults_of_slots(const HfTimeline *timeline)
{
  guint *fault_of = g_new0(guint, timeline->n_slots + 1);
  for (guint r = 0; r < timeline->n_slots; r++)
    fault_of[timeline->rows->arcs[r].vertex] = r;
  return fault_of;
}

static int compare_starts(gconstpointer a, gconstpointer b, gpointer starts)
{
  double gap =
      ((const double *)starts)[*(const guint *)a] - ((const double *)starts)[*(const guint *)b];
  return (gap > 0) - (gap < 0);
}

/* Numbers the tasks so that, if the processors agree on an order, each runs its replicas in rising
 * rank. Where they disagree, the task that starts first goes first. */
static guint *rank_tasks(const HfTimeline *timeline, const guint *fault_of)
{
  guint n = timeline->n_tasks, n_ranked = 0;
  g_autofree double *starts = g_new(double, n + 1);
  g_autofree guint *by_start = g_memdup2(timeline->order, n * sizeof(guint));
  g_autofree guint *cursor = g_new0(guint, n + 1);
  g_autofree guint *stack = g_new(guint, n + 1);
  g_autofree gboolean *seen = g_new0(gboolean, n + 1);
  guint *ranks = g_new0(guint, n + 1);
  for (guint t = 0; t < n; t++) {
    starts[t] = INFINITY;
    cursor[t] = timeline->replicas->first[t];
    HF_EACH_ARC(replica, timeline->replicas, t)
      starts[t] = MIN(starts[t], timeline->slots[replica->vertex].start);
  }
  g_qsort_with_data(by_start, (int)n, sizeof(guint), compare_starts, starts);

  /* Depth first: a task is ranked after those just before it on its processors. */
  for (guint i = 0; i < n; i++) {
    guint depth = 0;
    if (!seen[by_start[i]])
      stack[depth++] = by_start[i];
    while (depth > 0) {
      guint task = stack[depth - 1];
      seen[task] = TRUE;
      if (cursor[task] == timeline->replicas->first[task + 1]) {
        ranks[task] = n_ranked++;
        depth--;
        continue;
      }
      guint slot = timeline->replicas->arcs[cursor[task]++].vertex;
      if (fault_of[slot] == timeline->rows->first[timeline->slots[slot].processor])
        continue;
      guint before = timeline->slots[timeline->rows->arcs[fault_of[slot] - 1].vertex].task;
      if (!seen[before])
        stack[depth++] = before;
    }
  }
  return ranks;
}

static void add_fault(GArray *faults, GArray *events, double probability, guint chain, guint owner,
                      double time)
{
  const HfEvent event = {chain, faults->len, faults->len, owner, time};
  g_array_append_val(events, event);
  g_array_append_val(faults, probability);
}

/* Only the ends of its members' replicas tell one time of a strike from another. */
static void list_strikes(const HfLogic *logic, guint risk, GArray *faults, GArray *events)
{
  const HfTimeline *timeline = logic->timeline;
  const HfRiskIndex *risks = logic->risks;
  const guint owner = risks->n_others + risk, chain = faults->len;
  const HfLife life = hf_event_at(timeline->model, owner).life;
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = risks->first_member[risk]; i < risks->first_member[risk + 1]; i++)
    HF_EACH_ARC(arc, timeline->rows, risks->members[i])
      g_array_append_val(ends, timeline->slots[arc->vertex].end);
  g_array_sort(ends, hf_number_compare);
  double since = 0;
  for (guint i = 0; i < ends->len && hf_life_can_fail(life); i++) {
    const double end = g_array_index(ends, double, i);
    if (end > since)
      add_fault(faults, events, hf_life_chance(life, since, end).down, chain, owner, end);
    since = end;
  }
}

/* Lists the faults in the order in which add_gates() meets them. */
static void list_faults(HfLogic *logic)
{
  const HfTimeline *timeline = logic->timeline;
  const gboolean fail_stop = hf_schedule_failures(timeline->model) == HF_FAILURES_FAIL_STOP;
  g_autofree double *of_slots = hf_timeline_failure_probabilities(timeline);
  GArray *faults = g_array_new(TRUE, FALSE, sizeof(double));
  GArray *events = g_array_new(TRUE, FALSE, sizeof(HfEvent));
  for (guint p = 0; p < timeline->n_processors; p++)
    HF_EACH_ARC(arc, timeline->rows, p)
      add_fault(faults, events, of_slots[arc->vertex],
                fail_stop ? timeline->rows->first[p] : faults->len, p,
                timeline->slots[arc->vertex].end);
  for (guint i = 0; i < timeline->n_tasks; i++)
    HF_EACH_ARC(replica, timeline->replicas, timeline->order[i])
      HF_EACH_ARC(input, timeline->predecessors, timeline->order[i])
        HF_EACH_ARC(other, timeline->replicas, input->vertex) {
          const HfSlot *source = &timeline->slots[other->vertex];
          const HfSlot *target = &timeline->slots[replica->vertex];
          double loss = hf_timeline_loss(timeline, source, input->edge, target);
          if (loss > 0 && hf_timeline_in_time(timeline, source, input->edge, target))
            add_fault(faults, events, loss, faults->len, HF_NO_INDEX, 0);
        }
  logic->first_strike = g_new(guint, logic->risks->n_risks + 1);
  for (guint risk = 0; risk < logic->risks->n_risks; risk++) {
    logic->first_strike[risk] = faults->len;
    list_strikes(logic, risk, faults, events);
  }
  logic->n_faults = logic->first_strike[logic->risks->n_risks] = faults->len;
  logic->faults = (double *)(void *)g_array_free(faults, FALSE);
  logic->mandatory = g_new0(gboolean, logic->n_faults + 1);
  logic->circuit =
      hf_circuit_new((HfEvent *)(void *)g_array_free(events, FALSE), logic->n_faults, logic->risks);
}

/* Adds the event of each risk of the slot's processor: that it has not struck by the slot's end. */
static void add_risk_events(const HfLogic *logic, const HfSlot *slot, GArray *inputs)
{
  const HfRiskIndex *risks = logic->risks;
  for (guint i = risks->first_risk[slot->processor]; i < risks->first_risk[slot->processor + 1];
       i++) {
    const guint first = logic->first_strike[risks->risks[i]];
    guint low = first, high = logic->first_strike[risks->risks[i] + 1];
    while (low < high) {
      const guint middle = (low + high) / 2;
      if (logic->circuit->events[middle].time <= slot->end)
        low = middle + 1;
      else
        high = middle;
    }
    if (low > first)
      g_array_append_val(inputs, (guint){low - 1});
  }
}

/* Equation (1) of the paper, with a gate for each replica, for each of its inputs and each task. */
static void add_gates(HfLogic *logic)
{
  const HfTimeline *timeline = logic->timeline;
  HfCircuit *circuit = logic->circuit;
  /* The node of each replica: its own event at first, and with its inputs once they are added. */
  g_autofree guint *succeeds = faults_of_slots(timeline);
  g_autofree guint *ranks = rank_tasks(timeline, succeeds);
  g_autoptr(GArray) needs = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) delivery = g_array_new(FALSE, FALSE, sizeof(guint));
  guint next_transfer = timeline->n_slots;

  for (guint i = 0; i < timeline->n_tasks; i++) {
    guint task = timeline->order[i];
    HF_EACH_ARC(replica, timeline->replicas, task) {
      const HfSlot *target = &timeline->slots[replica->vertex];
      g_array_append_val(needs, succeeds[replica->vertex]);
      add_risk_events(logic, target, needs);
      guint is_up = hf_circuit_join(circuit, HF_GATE_ALL, ranks[task], needs);
      g_array_append_val(needs, is_up);
      HF_EACH_ARC(input, timeline->predecessors, task) {
        HF_EACH_ARC(other, timeline->replicas, input->vertex) {
          const HfSlot *source = &timeline->slots[other->vertex];
          guint node = succeeds[other->vertex];
          if (!hf_timeline_in_time(timeline, source, input->edge, target))
            continue;
          if (hf_timeline_loss(timeline, source, input->edge, target) > 0) {
            guint both[] = {node, next_transfer++};
            g_array_append_vals(delivery, both, G_N_ELEMENTS(both));
            node = hf_circuit_join(circuit, HF_GATE_ALL, ranks[task], delivery);
          }
          g_array_append_val(choices, node);
        }
        guint need = hf_circuit_join(circuit, HF_GATE_ANY, ranks[input->vertex], choices);
        g_array_append_val(needs, need);
      }
      succeeds[replica->vertex] = hf_circuit_join(circuit, HF_GATE_ALL, ranks[task], needs);
    }
    HF_EACH_ARC(replica, timeline->replicas, task)
      g_array_append_val(choices, succeeds[replica->vertex]);
    guint done = hf_circuit_join(circuit, HF_GATE_ANY, ranks[task], choices);
    if (done == HF_NEVER)
      logic->hopeless = TRUE;
    else
      g_array_append_val(circuit->required, done);
  }
}

HfLogic *hf_logic_new(const HfTimeline *timeline, const HfJob *job)
{
  HfLogic *logic = g_new0(HfLogic, 1);
  logic->timeline = timeline;
  logic->risks = hf_risk_index_new(timeline->model);
  list_faults(logic);
  add_gates(logic);
  if (logic->hopeless)
    g_array_set_size(logic->circuit->required, 0);
  hf_logic_simplify(logic, job);
  return logic;
}

void hf_logic_free(HfLogic *logic)
{
  hf_circuit_free(logic->circuit);
  hf_risk_index_free(logic->risks);
  g_free(logic->first_strike);
  g_free(logic->mandatory);
  g_free(logic->faults);
  g_free(logic);
}

HfGraph *hf_logic_faults_of_elements(const HfLogic *logic)
{
  const HfTimeline *timeline = logic->timeline;
  const guint n_slots = timeline->n_slots, first_strike = logic->first_strike[0];
  g_autofree guint *fault_of = faults_of_slots(timeline);
  HfGraph *graph = g_new(HfGraph, 1);
  graph->n_vertices = logic->risks->n_others + logic->risks->n_risks;
  graph->first = g_new(guint, graph->n_vertices + 1);
  graph->arcs = g_new(HfArc, 2 * n_slots + logic->n_faults - first_strike + 1);
  for (guint p = 0; p < timeline->n_processors; p++)
    graph->first[p] = timeline->rows->first[p];
  for (guint t = 0; t <= timeline->n_tasks; t++)
    graph->first[timeline->n_processors + t] = n_slots + timeline->replicas->first[t];
  for (guint i = 0; i < n_slots; i++) {
    guint slot = timeline->replicas->arcs[i].vertex;
    graph->arcs[i] = (HfArc){i, timeline->rows->arcs[i].vertex};
    graph->arcs[n_slots + i] = (HfArc){fault_of[slot], slot};
  }
  for (guint risk = 0; risk <= logic->risks->n_risks; risk++)
    graph->first[logic->risks->n_others + risk] =
        2 * n_slots + logic->first_strike[risk] - first_strike;
  for (guint fault = first_strike; fault < logic->n_faults; fault++)
    graph->arcs[2 * n_slots + fault - first_strike] = (HfArc){fault, HF_NO_INDEX};
  return graph;
}

HfChance hf_logic_mandatory_chance(const HfLogic *logic)
{
  if (logic->hopeless)
    return (HfChance){0, 1};
  double log_success = 0;
  for (guint r = 0; r < logic->n_faults; r++)
    if (logic->mandatory[r])
      log_success += log1p(-logic->faults[r]);
  return (HfChance){exp(log_success), 0 - expm1(log_success)};
}
