#include "model/schedule/replicas.h"

#include <math.h>

#include "model/edit.h"

HfKey hf_schedule_add_processor(HfModel *model)
{
  guint before = hf_model_count(model, HF_TAG_NODE);
  HfNode *processor = (HfNode *)hf_model_add_named(model, HF_TAG_NODE, "P");
  processor->role = HF_ROLE_SERVER;
  if (before > 0) {
    processor->speed = hf_model_node_at(model, before - 1)->speed;
    processor->failure_rate = hf_model_node_at(model, before - 1)->failure_rate;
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

double hf_booking_snap(const HfTimeline *timeline, HfBooking booking, double wanted, double reach)
{
  g_autoptr(GArray) marks = g_array_new(FALSE, TRUE, sizeof(double));
  g_array_set_size(marks, 1); /* time 0 */
  HF_EACH_ARC(input, timeline->predecessors, booking.task)
  HF_EACH_ARC(replica, timeline->replicas, input->vertex)
  {
    const HfSlot *source = &timeline->slots[replica->vertex];
    double arrival = hf_timeline_arrival(timeline, source, input->edge, booking.processor);
    g_array_append_val(marks, arrival);
  }
  double duration = hf_booking_duration(timeline, booking);
  HF_EACH_ARC(arc, timeline->rows, booking.processor)
  {
    const HfSlot *neighbour = &timeline->slots[arc->vertex];
    double edges[] = {neighbour->start - duration, neighbour->end};
    if (arc->vertex != booking.moving)
      g_array_append_vals(marks, edges, G_N_ELEMENTS(edges));
  }

  double start = hf_booking_earliest(timeline, booking, wanted, HF_WAIT_FOR_FIRST);
  for (guint i = 0; i < marks->len; i++) {
    double mark = g_array_index(marks, double, i);
    if (fabs(mark - wanted) <= reach &&
        hf_booking_earliest(timeline, booking, mark, HF_WAIT_FOR_FIRST) <= mark) {
      start = mark;
      reach = fabs(mark - wanted);
    }
  }
  return start;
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
