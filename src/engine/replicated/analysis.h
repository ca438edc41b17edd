/* The methods for a replicated task, and what they share. */
#pragma once

#include "engine/engine.h"
#include "engine/replicated/system.h"

typedef struct {
  HfCompiled base;
  HfSystem *system;
  HfCopyList *copies;
  double least_time, greatest_time; /* of a success */
} HfReplicatedAnalysis;

static inline const HfReplicatedAnalysis *hf_replicated_analysis(const HfRun *run)
{
  return (const HfReplicatedAnalysis *)run->compiled;
}

/* As many of the options' threads as the memory has room for, or 0 and an error. */
guint hf_replicated_threads(const HfRun *run, gsize bytes_each, GError **error);

typedef struct {
  HfMeasure reliability, unreliability, performability, mean_time, on_time;
} HfTaskMeasures;

HfResult *hf_replicated_result(const HfReplicatedAnalysis *analysis, HfMethod method,
                               const HfTaskMeasures *measures);
/* From the importance of each of the system's events, with 0 for the model's others. */
GArray *hf_replicated_ranking(const HfReplicatedAnalysis *analysis, const HfMeasure *values);

/* These need hf_copy_list_on_tree(). They fail with HF_ERROR_TOO_LARGE once it is plain that the
 * time will not do. */
HfResult *hf_replicated_exact(const HfRun *run, GError **error);
HfResult *hf_replicated_paper(const HfRun *run, GError **error);
/* A first answer whose bounds meet is an exact one. */
HfResult *hf_replicated_bounds(const HfRun *run, GError **error);
/* A cautious guess. */
double hf_replicated_exact_seconds(const HfRun *run);
GArray *hf_replicated_exact_importance(const HfRun *run, const HfResult *result);

HfResult *hf_replicated_simulate(const HfRun *run, GError **error);
