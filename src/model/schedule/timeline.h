/* A schedule's replicas in time: their order on each processor, and which inputs reach them.
 * Tasks, processors and replicas are numbered as in the model, which may have problems. */
#pragma once

#include "model/graph.h"

typedef enum { HF_STRICTNESS_NONE, HF_STRICTNESS_STRICT, HF_STRICTNESS_GENERAL } HfStrictness;

typedef struct {
  HfKey key;
  guint task, processor;
  double start, end, duration;
  guint overlaps; /* a slot that runs on its processor at the same time, or HF_NO_INDEX */
  /* A predecessor whose output cannot reach it even if nothing fails, or HF_NO_INDEX. */
  guint starved_of;
} HfSlot;

typedef struct {
  HfModel *model;
  guint n_tasks, n_processors, n_slots;
  HfSlot *slots;
  HfGraph *rows;     /* from each processor to its slots, in the order of time */
  HfGraph *replicas; /* from each task to its slots */
  HfGraph *predecessors;
  guint *order; /* the tasks, each after its predecessors */
  double makespan;
  /* The first pair that is not in time, which makes the schedule general, or HF_NO_INDEX. */
  guint late_source, late_target;
} HfTimeline;

HfTimeline *hf_timeline_new(const HfModel *model);
void hf_timeline_free(HfTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfTimeline, hf_timeline_free)

/* Runs `arc` over the arcs of a vertex. */
#define HF_EACH_ARC(arc, graph, vertex)                                                            \
  for (const HfArc *arc = (graph)->arcs + (graph)->first[vertex],                                  \
                   *arc##_end = (graph)->arcs + (graph)->first[(vertex) + 1];                      \
       arc < arc##_end; arc++)

static inline gboolean hf_timeline_is_strict(const HfTimeline *timeline)
{
  return timeline->late_source == HF_NO_INDEX;
}

HfFailures hf_schedule_failures(const HfModel *model);
/* A copy of the model with the other, or the same, kind of failures. */
HfModel *hf_schedule_with_failures(const HfModel *model, HfFailures failures);
/* How long a task lasts on a processor when its replica has no duration of its own. */
double hf_schedule_running_time(const HfModel *model, guint task, guint processor);

/* When the output of `source` is at `processor`, over the dependency with this index. */
double hf_timeline_arrival(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                           guint processor);
gboolean hf_timeline_in_time(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                             const HfSlot *target);
/* The chance that the output of `source` is lost on its way to `target`. */
double hf_timeline_loss(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                        const HfSlot *target);
/* For each slot, the chance that its processor fails it, if that was alive after the one before. */
double *hf_timeline_failure_probabilities(const HfTimeline *timeline);
/* For each slot, the chance that its processor fails it or has stopped before. */
double *hf_timeline_down_probabilities(const HfTimeline *timeline);
/* For each slot, the chance that a risk of its processor has struck by its end. The two above leave
 * risks out. */
double *hf_timeline_risk_probabilities(const HfTimeline *timeline);
/* The slot of a task on a processor, or HF_NO_INDEX. */
guint hf_timeline_find(const HfTimeline *timeline, guint task, guint processor);

typedef enum { HF_WAIT_FOR_FIRST, HF_WAIT_FOR_ALL } HfWait;

/* When a replica of `task` on `processor` has the first, or all, outputs of each predecessor. */
double hf_timeline_ready(const HfTimeline *timeline, guint task, guint processor, HfWait wait);
/* The earliest start from `from` on at which the processor is free for `duration`. The slot
 * `moving`, or HF_NO_INDEX, does not count. */
double hf_timeline_next_gap(const HfTimeline *timeline, guint processor, double from,
                            double duration, guint moving);

/* A sentence on the schedule's class, which names the pair that makes it general. */
char *hf_timeline_describe_class(const HfTimeline *timeline);
/* A sentence on a slot that has a `starved_of`. */
char *hf_timeline_describe_starved(const HfTimeline *timeline, const HfSlot *slot);
