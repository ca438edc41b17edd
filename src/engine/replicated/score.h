/* Scoring many placements of copies on one system, for a search.
 *
 * A scorer is scratch space for one thread, and scoring allocates nothing. A task without copies
 * counts as ideal: it never fails, and runs at the speed of the fastest server. */
#pragma once

#include "engine/replicated/system.h"

typedef struct {
  double reliability, unreliability, performability;
  double on_time, late; /* Pr(T <= deadline) and its complement, summed apart */
} HfScore;

typedef enum {
  HF_SUM_FAILURES,  /* `unreliability` and `late` keep their digits however small they are */
  HF_SKIP_FAILURES, /* about twice as fast, but they are taken from their complements */
} HfFailureSum;

typedef struct HfExactScorer HfExactScorer;

HfExactScorer *hf_exact_scorer_new(const HfSystem *system, HfFailureSum failures);
void hf_exact_scorer_free(HfExactScorer *scorer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfExactScorer, hf_exact_scorer_free)

/* The copies must be hf_copy_list_on_tree(). The time follows hf_copy_list_trees(). */
HfScore hf_exact_score(HfExactScorer *scorer, const HfCopyList *copies);

/* Histories of the network, drawn once with rare failures favoured, on which every placement is
 * tried. Immutable, so threads share it. It takes 8 bytes for each sample and server. */
typedef struct HfScenarios HfScenarios;

HfScenarios *hf_scenarios_new(const HfSystem *system, guint64 seed, guint samples);
void hf_scenarios_free(HfScenarios *scenarios);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfScenarios, hf_scenarios_free)

typedef struct HfSampledScorer HfSampledScorer;

HfSampledScorer *hf_sampled_scorer_new(const HfScenarios *scenarios);
void hf_sampled_scorer_free(HfSampledScorer *scorer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSampledScorer, hf_sampled_scorer_free)

/* An estimate from common random numbers, on any network. The time follows samples × copies. */
HfScore hf_sampled_score(HfSampledScorer *scorer, const HfCopyList *copies);
