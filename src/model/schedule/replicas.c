#include "model/schedule/replicas.h"

#include <math.h>

#include "model/edit.h"
#include "model/element-private.h"
#include "model/units.h"

HfKey hf_schedule_add_processor(HfModel *model)
{
  guint before = hf_model_count(model, HF_TAG_NODE);
  HfNode *processor = (HfNode *)hf_model_add_named(model, HF_TAG_NODE, "P");
  processor->role = HF_ROLE_SERVER;
  if (before > 0) {
    const HfElement *last = hf_model_at(model, HF_TAG_NODE, before - 1);
    hf_element_take_over(&processor->base, last, hf_property_find(HF_TAG_NODE, "speed"));
    hf_element_take_over(&processor->base, last, hf_property_find(HF_TAG_NODE, "failure-rate"));
    hf_element_take_over(&processor->base, last, hf_property_find(HF_TAG_NODE, "shape"));
    hf_element_take_over(&processor->base, last, hf_property_find(HF_TAG_NODE, "age"));
  }
  return processor->base.key;
}

HfKey hf_schedule_add_replica(HfModel *model, HfKey task, HfKey processor, double start)
{
  HfReplica *replica = hf_model_add_replica(model, HF_NO_KEY);
  replica->task = task;
  replica->node = processor;
  replica->start = start;
  return replica->base.key;
}

double hf_booking_duration(const HfTimeline *timeline, HfBooking booking)
{
  if (booking.moving != HF_NO_INDEX) {
    double given = hf_model_replica_at(timeline->model, booking.moving)->duration;
    if (!isnan(given))
      return given;
  }
  return hf_schedule_running_time(timeline->model, booking.task, booking.processor);
}

gboolean hf_booking_is_open(const HfTimeline *timeline, HfBooking booking)
{
  if (booking.moving != HF_NO_INDEX &&
      timeline->slots[booking.moving].processor == booking.processor)
    return TRUE;
  return hf_timeline_find(timeline, booking.task, booking.processor) == HF_NO_INDEX;
}

double hf_booking_earliest(const HfTimeline *timeline, HfBooking booking, double from, HfWait wait)
{
  double ready = hf_timeline_ready(timeline, booking.task, booking.processor, wait);
  return hf_timeline_next_gap(timeline, booking.processor, MAX(from, ready),
                              hf_booking_duration(timeline, booking), booking.moving);
}

double hf_booking_default_start(const HfTimeline *timeline, HfBooking booking)
{
  return hf_booking_earliest(timeline, booking, 0,
                             hf_timeline_is_strict(timeline) ? HF_WAIT_FOR_ALL : HF_WAIT_FOR_FIRST);
}

/* The valid starts at which an input arrives or a neighbour is touched, from `from` to `to`. */
static GArray *find_marks(const HfTimeline *timeline, HfBooking booking, double from, double to)
{
  GArray *marks = g_array_new(FALSE, TRUE, sizeof(double));
  g_array_set_size(marks, 1); /* time 0 */
  HF_EACH_ARC(input, timeline->predecessors, booking.task)
    HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
      const HfSlot *source = &timeline->slots[replica->vertex];
      double arrival = hf_timeline_arrival(timeline, source, input->edge, booking.processor);
      g_array_append_val(marks, arrival);
    }
  double duration = hf_booking_duration(timeline, booking);
  HF_EACH_ARC(arc, timeline->rows, booking.processor) {
    const HfSlot *neighbour = &timeline->slots[arc->vertex];
    double edges[] = {neighbour->start - duration, neighbour->end};
    if (arc->vertex != booking.moving)
      g_array_append_vals(marks, edges, G_N_ELEMENTS(edges));
  }

  for (guint i = marks->len; i-- > 0;) {
    double mark = g_array_index(marks, double, i);
    if (mark < from || mark > to ||
        hf_booking_earliest(timeline, booking, mark, HF_WAIT_FOR_FIRST) > mark)
      g_array_remove_index_fast(marks, i);
  }
  return marks;
}

double hf_booking_snap(const HfTimeline *timeline, HfBooking booking, double wanted, double reach)
{
  g_autoptr(GArray) marks = find_marks(timeline, booking, wanted - reach, wanted + reach);
  double start = hf_booking_earliest(timeline, booking, wanted, HF_WAIT_FOR_FIRST);
  for (guint i = 0; i < marks->len; i++) {
    double mark = g_array_index(marks, double, i);
    if (i == 0 || fabs(mark - wanted) < fabs(start - wanted))
      start = mark;
  }
  return start;
}

double hf_booking_nudge(const HfTimeline *timeline, HfBooking booking, double by)
{
  double start = timeline->slots[booking.moving].start;
  double best = hf_booking_earliest(timeline, booking, start + by, HF_WAIT_FOR_FIRST);
  g_autoptr(GArray) marks =
      find_marks(timeline, booking, by < 0 ? 0 : start, by < 0 ? start : best);
  if (by < 0 && hf_time_le(start, best))
    best = -INFINITY;
  for (guint i = 0; i < marks->len; i++) {
    double mark = g_array_index(marks, double, i);
    if (!hf_time_le(MAX(mark, start), MIN(mark, start)))
      best = by < 0 ? MAX(best, mark) : MIN(best, mark);
  }
  return isfinite(best) ? best : start;
}

HfKey hf_booking_place(const HfTimeline *timeline, HfBooking booking, double start, HfModel *model)
{
  HfKey processor = hf_model_at(model, HF_TAG_NODE, booking.processor)->key;
  if (booking.moving == HF_NO_INDEX)
    return hf_schedule_add_replica(model, hf_model_at(model, HF_TAG_TASK, booking.task)->key,
                                   processor, start);
  HfReplica *replica = hf_model_edit_replica(model, timeline->slots[booking.moving].key);
  replica->node = processor;
  replica->start = start;
  return replica->base.key;
}

GArray *hf_schedule_assign(HfModel *model, const HfKey *keys, guint n_keys, HfKey processor)
{
  guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autofree guint *order = hf_workflow_order(model);
  g_autofree gboolean *wanted = g_new0(gboolean, n_tasks + 1);
  for (guint i = 0; i < n_keys; i++)
    if (hf_model_get_task(model, keys[i]))
      wanted[hf_model_index(model, keys[i])] = TRUE;
  GArray *added = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < n_tasks; i++) {
    if (!wanted[order[i]])
      continue;
    g_autoptr(HfModel) before = hf_model_copy(model);
    g_autoptr(HfTimeline) timeline = hf_timeline_new(before);
    HfBooking booking = {order[i], hf_model_index(model, processor), HF_NO_INDEX};
    double start = hf_booking_default_start(timeline, booking);
    if (hf_booking_is_open(timeline, booking) && isfinite(start)) {
      HfKey key = hf_booking_place(timeline, booking, start, model);
      g_array_append_val(added, key);
    }
  }
  return added;
}
