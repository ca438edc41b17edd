/* A circuit whose events are the processors, with a goal for each task. The chances are those by
 * the makespan. */
#include "engine/schedule/static-logic.h"

#include "engine/schedule/structure.h"
#include "model/schedule/timeline.h"

/* What a replica needs of one predecessor. If all that one's replicas are in time it needs nothing,
 * since the schedule fails in any case when none of them succeeds. */
static guint join_input(HfCircuit *circuit, const HfTimeline *timeline, const HfSlot *target,
                        HfArc input, const guint *succeeds, GArray *choices)
{
  gboolean any_late = FALSE;

  HF_EACH_ARC(source, timeline->replicas, input.vertex) {
    if (hf_timeline_in_time(timeline, &timeline->slots[source->vertex], input.edge, target))
      g_array_append_vals(choices, &succeeds[source->vertex], 1);
    else
      any_late = TRUE;
  }
  if (any_late)
    return hf_circuit_join(circuit, HF_GATE_ANY, 0, choices);
  g_array_set_size(choices, 0);
  return HF_ALWAYS;
}

static HfCircuit *circuit_of(const HfTimeline *timeline)
{
  HfEvent *events = g_new(HfEvent, timeline->n_processors + 1);
  for (guint p = 0; p < timeline->n_processors; p++)
    events[p] = (HfEvent){p, p, p, p, 0};
  HfCircuit *circuit = hf_circuit_new(events, timeline->n_processors, NULL);
  g_autofree guint *succeeds = g_new0(guint, timeline->n_slots + 1);
  g_autoptr(GArray) needs = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GHashTable) required = g_hash_table_new(NULL, NULL);

  for (guint i = 0; i < timeline->n_tasks; i++) {
    const guint task = timeline->order[i];
    HF_EACH_ARC(replica, timeline->replicas, task) {
      const HfSlot *target = &timeline->slots[replica->vertex];
      g_array_append_vals(needs, &target->processor, 1);
      HF_EACH_ARC(input, timeline->predecessors, task)
        g_array_append_vals(
            needs, &(guint){join_input(circuit, timeline, target, *input, succeeds, choices)}, 1);
      succeeds[replica->vertex] = hf_circuit_join(circuit, HF_GATE_ALL, 0, needs);
    }
    HF_EACH_ARC(replica, timeline->replicas, task)
      g_array_append_val(choices, succeeds[replica->vertex]);
    const guint done = hf_circuit_join(circuit, HF_GATE_ANY, 0, choices);
    g_assert(done != HF_NEVER);
    if (g_hash_table_add(required, GUINT_TO_POINTER(done)))
      g_array_append_val(circuit->required, done);
  }
  return circuit;
}

static void free_structure(HfStructure *structure)
{
  HfCircuitStructure *self = (HfCircuitStructure *)structure;
  HfCircuit *circuit = (HfCircuit *)self->circuit;

  hf_circuit_structure_free(self);
  hf_circuit_free(circuit);
}

HfStaticLogic hf_schedule_static_logic(const HfModel *model, HfKey strategy)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  g_autofree double *hazards = g_new(double, timeline->n_processors + 1);

  for (guint p = 0; p < timeline->n_processors; p++)
    hazards[p] = HF_STATIC_HAZARD;
  return (HfStaticLogic){&hf_circuit_structure_new(circuit_of(timeline), hazards)->base,
                         free_structure, hf_event_chances(model, timeline->makespan)};
}
