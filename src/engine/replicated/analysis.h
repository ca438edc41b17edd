/* The methods for a replicated task, and what they share. */
#pragma once

#include "engine/engine.h"
#include "engine/replicated/system.h"

typedef struct {
  const HfModel *model;
  HfSystem *system;
  HfCopyList *copies;
  double least_time, greatest_time; /* of a success */
  /* A method's caller may narrow these. The time limit counts from the method's start. */
  HfOptions options;
  HfJob *job;
} HfReplicatedAnalysis;

/* The options' defaults must have been filled in. */
void hf_replicated_analysis_init(HfReplicatedAnalysis *analysis, const HfModel *model,
                                 const HfOptions *options, HfJob *job);
void hf_replicated_analysis_clear(HfReplicatedAnalysis *analysis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfReplicatedAnalysis, hf_replicated_analysis_clear)

/* As many of the options' threads as the memory cap has room for, or 0 and an error. */
guint hf_replicated_analysis_threads(const HfReplicatedAnalysis *analysis, gsize bytes_each,
                                     GError **error);

typedef struct {
  HfMeasure reliability, unreliability, performability, mean_time, on_time;
} HfTaskMeasures;

HfResult *hf_replicated_analysis_result(const HfReplicatedAnalysis *analysis, HfMethod method,
                                        const HfTaskMeasures *measures);

/* The system's elements are numbered: first its nodes, then its links, then its tasks. */
static inline guint hf_system_n_elements(const HfSystem *system)
{
  return system->n_nodes + system->n_links + system->n_tasks;
}

typedef struct {
  HfKey key;
  double rate;
} HfSystemElement;

HfSystemElement hf_system_element(const HfSystem *system, guint element);
/* Gives a result the importance of each of the system's elements, and 0 for the model's others. */
void hf_replicated_analysis_store_importance(const HfReplicatedAnalysis *analysis,
                                             const HfMeasure *values, HfResult *result);

/* These need hf_copy_list_on_tree(). They fail with HF_ERROR_TOO_LARGE once it is plain that the
 * time will not do. */
HfResult *hf_replicated_exact(const HfReplicatedAnalysis *analysis, GError **error);
gboolean hf_replicated_exact_importance(const HfReplicatedAnalysis *analysis, HfResult *result,
                                        GError **error);
HfResult *hf_replicated_paper(const HfReplicatedAnalysis *analysis, GError **error);

typedef enum {
  HF_BOUNDS_UNTIL_LIMIT,
  /* A fixed, small amount of work, and less if the bounds stay far apart. Where they meet, the
   * result is an exact one. */
  HF_BOUNDS_IF_CHEAP,
} HfBoundsEffort;

HfResult *hf_replicated_bounds(const HfReplicatedAnalysis *analysis, HfBoundsEffort effort,
                               GError **error);

/* A cautious guess at one thread's time for the exact method. */
double hf_replicated_exact_seconds(const HfReplicatedAnalysis *analysis);

/* With the importance, if the options ask for it. */
HfResult *hf_replicated_simulate(const HfReplicatedAnalysis *analysis, GError **error);
