/* Adding to a schedule, and finding good times for its replicas. */
#pragma once

#include "model/schedule/timeline.h"

/* Adds a processor with the speed, failure rate, shape and age of the last one. */
HfKey hf_schedule_add_processor(HfModel *model);
HfKey hf_schedule_add_replica(HfModel *model, HfKey task, HfKey processor, double start);
/* Gives the processor a replica of each task among the keys that it has none of, predecessors
 * first, each at its default start. Returns the HfKey of the new ones. O(n) for each. */
GArray *hf_schedule_assign(HfModel *model, const HfKey *keys, guint n_keys, HfKey processor);

/* A replica that is to be added, or moved. */
typedef struct {
  guint task, processor;
  guint moving; /* its present slot, or HF_NO_INDEX */
} HfBooking;

double hf_booking_duration(const HfTimeline *timeline, HfBooking booking);
/* Whether the processor has no other replica of the task. */
gboolean hf_booking_is_open(const HfTimeline *timeline, HfBooking booking);
/* The first start from `from` on that overlaps nothing and has the inputs that `wait` asks for. */
double hf_booking_earliest(const HfTimeline *timeline, HfBooking booking, double from, HfWait wait);
/* The earliest start that keeps the schedule's class, as far as its inputs go. */
double hf_booking_default_start(const HfTimeline *timeline, HfBooking booking);
/* A valid start for one that is wanted: the arrival of an input or the edge of a neighbour if one
 * is within `reach`, or else the earliest valid start from `wanted` on. */
double hf_booking_snap(const HfTimeline *timeline, HfBooking booking, double wanted, double reach);
/* The next valid start for a replica that moves by a step, which may be negative. It stops short at
 * the arrival of an input or the edge of a neighbour, and jumps over what is in the way. */
double hf_booking_nudge(const HfTimeline *timeline, HfBooking booking, double by);
/* Adds or moves the replica in `model`, a copy of the timeline's. Returns its key. */
HfKey hf_booking_place(const HfTimeline *timeline, HfBooking booking, double start, HfModel *model);
