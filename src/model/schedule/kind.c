/* Static schedules (Benoit, Canon, Jeannot and Robert 2012). */
#include "model/kind.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/number.h"
#include "model/schedule/losses.h"
#include "model/schedule/replicas.h"

static void start(HfModel *model)
{
  HfTask *task = (HfTask *)hf_model_add_named(model, HF_TAG_TASK, "T");
  task->work = 60;
  HfKey task_key = task->base.key;
  HfKey processor = hf_schedule_add_processor(model);
  hf_model_edit_node(model, processor)->failure_rate = 1e-4;
  hf_schedule_add_replica(model, task_key, processor, 0);
}

static void find_task_problems(const HfTimeline *timeline, GArray *problems)
{
  const HfModel *model = timeline->model;
  g_autofree guint *last_task = g_new0(guint, timeline->n_processors + 1);
  for (guint t = 0; t < timeline->n_tasks; t++) {
    const HfElement *task = hf_model_at(model, HF_TAG_TASK, t);
    if (timeline->replicas->first[t] == timeline->replicas->first[t + 1])
      hf_problems_add(problems, task->key, HF_NO_KEY, _("Task %s has no replica."), task->id);
    HF_EACH_ARC(replica, timeline->replicas, t) {
      const HfSlot *slot = &timeline->slots[replica->vertex];
      if (last_task[slot->processor] == t + 1)
        hf_problems_add(problems, slot->key, HF_NO_KEY,
                        _("Task %s has more than one replica on %s."), task->id,
                        hf_model_at(model, HF_TAG_NODE, slot->processor)->id);
      last_task[slot->processor] = t + 1;
    }
  }
}

static void find_slot_problems(const HfTimeline *timeline, guint index, GArray *problems)
{
  const HfModel *model = timeline->model;
  const HfSlot *slot = &timeline->slots[index];
  const char *task = hf_model_at(model, HF_TAG_TASK, slot->task)->id;
  const char *processor = hf_model_at(model, HF_TAG_NODE, slot->processor)->id;
  if (!isfinite(slot->end)) {
    hf_problems_add(problems, slot->key, HF_NO_KEY,
                    _("The replica of %s on %s ends too late to compute with: check its start, "
                      "the work and the speed."),
                    task, processor);
    return;
  }
  if (slot->overlaps == HF_NO_INDEX)
    return;
  const HfSlot *other = &timeline->slots[slot->overlaps];
  if (other->overlaps == index && slot->overlaps > index)
    return; /* the other one tells of this pair */
  const HfSlot *first = other->start <= slot->start ? other : slot;
  const HfSlot *second = first == slot ? other : slot;
  hf_problems_add(
      problems, second->key, HF_NO_KEY,
      _("Replicas overlap on %s: %s has its start at %s, but %s runs until %s."), processor,
      hf_model_at(model, HF_TAG_TASK, second->task)->id, hf_number_rounded(second->start, 10).text,
      hf_model_at(model, HF_TAG_TASK, first->task)->id, hf_number_rounded(first->end, 10).text);
}

/* A replica that no input can reach is no problem: it has a meaning, which is that it fails. */
static void find_problems(const HfModel *model, GArray *problems)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  if (timeline->n_tasks == 0)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY, _("The workflow has no task."));
  if (timeline->n_processors == 0)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY, _("The schedule has no processor."));
  find_task_problems(timeline, problems);
  for (guint s = 0; s < timeline->n_slots; s++)
    find_slot_problems(timeline, s, problems);
}

const HfKindInfo hf_schedule_kind = {
    .kind = HF_KIND_SCHEDULE,
    .name = "schedule",
    .title = N_("Static Schedule"),
    .question = N_("Will a timetable of replicas finish on processors that fail?"),
    .start = start,
    .find_problems = find_problems,
    .find_losses = hf_schedule_find_losses,
    .take_down = hf_schedule_take_down,
    .roles = 1U << HF_ROLE_SERVER,
    .role_rule = N_("in a schedule, every node’s role is “server”"),
    .node_label = N_("Processor"),
    .all_nodes_label = N_("All processors"),
};
