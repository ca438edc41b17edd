#include "model/schedule/losses.h"

#include "model/schedule/timeline.h"

static gboolean is_fed(const HfTimeline *timeline, const HfSlot *target, const gboolean *succeeds)
{
  HF_EACH_ARC(input, timeline->predecessors, target->task) {
    gboolean fed = FALSE;
    HF_EACH_ARC(source, timeline->replicas, input->vertex)
      fed = fed ||
            (succeeds[source->vertex] &&
             hf_timeline_in_time(timeline, &timeline->slots[source->vertex], input->edge, target));
    if (!fed)
      return FALSE;
  }
  return TRUE;
}

void hf_schedule_find_losses(const HfModel *model, HfKey strategy, HfLosses *losses)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  g_autofree gboolean *succeeds = g_new0(gboolean, timeline->n_slots + 1);

  for (guint i = 0; i < timeline->n_tasks; i++) {
    const guint task = timeline->order[i];
    gboolean done = FALSE;
    HF_EACH_ARC(replica, timeline->replicas, task) {
      const HfSlot *slot = &timeline->slots[replica->vertex];
      done |= succeeds[replica->vertex] =
          !hf_losses_is_down(losses, hf_model_at(model, HF_TAG_NODE, slot->processor)->key) &&
          is_fed(timeline, slot, succeeds);
      if (!succeeds[replica->vertex])
        g_array_append_vals(losses->lost, &slot->key, 1);
    }
    if (!done)
      g_array_append_vals(losses->lost, &hf_model_at(model, HF_TAG_TASK, task)->key, 1);
    losses->fatal |= !done;
  }
}

/* The replicas stay, so that the makespan does. */
void hf_schedule_take_down(HfModel *model, const HfLosses *losses)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++) {
    const HfReplica *replica = hf_model_replica_at(model, i);
    if (hf_losses_is_down(losses, replica->node))
      hf_model_edit_replica(model, replica->base.key)->failure_probability = 1;
  }
}
