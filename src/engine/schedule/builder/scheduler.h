/* Building a schedule from a workflow and processors. */
#pragma once

#include "engine/job.h"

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
  /* Strict: a replica waits for every replica of its predecessors. General: for the first. */
  HfStrictness strictness;
  HfFailures failures;
} HfScheduleRequest;

/* A strict schedule with one replica of each task, and the failures of `source` if it is a
 * schedule, or else fail-stop ones. */
HfScheduleRequest hf_schedule_request_default(const HfModel *source);

/* `source` is a schedule, whose replicas are replaced while all else keeps its key, or a
 * replicated-task model, whose servers become the processors of a new model. Sentences on what was
 * left out or could not be kept are appended to `notes`, an array of owned strings or NULL.
 * Fails if there is no task, if there are fewer processors than replicas of a task, or if the
 * target is out of reach. Without a target, O(replicas x (processors + inputs)). */
HfModel *hf_schedule_build(const HfModel *source, const HfScheduleRequest *request,
                           GPtrArray *notes, HfJob *job, GError **error);
