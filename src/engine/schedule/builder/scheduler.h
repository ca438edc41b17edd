/* Building a schedule from a workflow and processors. */
#pragma once

#include "engine/job.h"
#include "model/schedule/timeline.h"

#define HF_DEFAULT_EXTRA_MAKESPAN 0.05
/* For the analysis that is shown with a new schedule. */
#define HF_SCHEDULE_PREVIEW_SECONDS 3.0

typedef enum {
  HF_REPLICATE_EVENLY,    /* `replicas` of each task */
  HF_REPLICATE_TO_TARGET, /* as few as can be found for `unreliability` */
  HF_REPLICATE_AS_PLACED, /* where the source has its replicas, or the copies of `strategy` */
} HfReplication;

typedef struct {
  HfReplication replication;
  guint replicas;
  double unreliability; /* the most that the target allows */
  HfKey strategy;       /* of a replicated-task model; HF_NO_KEY for the default one */
  /* Strict: a replica waits for every replica of its predecessors. General: it may start sooner,
   * but never so that the replicas of a task depend on the same processor. */
  HfStrictness strictness;
  HfFailures failures;
  double extra_makespan; /* the share of the shortest makespan that may be spent on reliability */
} HfScheduleRequest;

/* A strict schedule with one replica of each task, and the failures of `source` if it is a
 * schedule, or else fail-stop ones, and the default extra makespan. */
HfScheduleRequest hf_schedule_request_default(const HfModel *source);

/* `source` is a schedule, whose replicas are replaced while all else keeps its key, or a
 * replicated-task model, whose servers become the processors of a new model. Sentences on what was
 * left out or could not be kept are appended to `notes`, an array of owned strings or NULL.
 * Fails if there is no task, if there are fewer processors than replicas of a task, or if the
 * target is out of reach. */
HfModel *hf_schedule_build(const HfModel *source, const HfScheduleRequest *request,
                           GPtrArray *notes, HfJob *job, GError **error);
/* The same. `fastest` gets the shortest schedule found, which may be the very one returned; with a
 * target, which that one need not meet, it is left alone. */
HfModel *hf_schedule_build_with_fastest(const HfModel *source, const HfScheduleRequest *request,
                                        HfModel **fastest, GPtrArray *notes, HfJob *job,
                                        GError **error);

/* A brief analysis of `fastest`, to compare with the `result` of `built`. NULL if either is NULL,
 * or if cancelled. */
HfResult *hf_schedule_analyze_fastest(const HfModel *fastest, const HfModel *built,
                                      const HfResult *result, const HfJob *job);
/* A sentence or two on what the extra makespan bought. */
char *hf_schedule_describe_gain(const HfModel *built, const HfResult *result,
                                const HfResult *fastest);
