/* List scheduling in the manner of HEFT (heterogeneous earliest finish time), with replicas. */
#pragma once

#include "engine/job.h"
#include "model/graph.h"

typedef struct {
  const guint *counts;   /* of each task's replicas: from 1 to the number of processors */
  const HfGraph *placed; /* or else, from each task to the processors that it must have */
  HfStrictness strictness;
} HfListPlan;

/* A copy of `empty`, a schedule without replicas, with them. Tasks go by falling upward rank, each
 * to the processors on which it ends first, after all that these have so far. So all processors
 * agree on the order of the tasks, which keeps the exact analysis small. NULL if cancelled. */
HfModel *hf_list_schedule(const HfModel *empty, const HfListPlan *plan, const HfJob *job);
