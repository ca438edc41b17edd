/* An estimate of a placement's score that needs no sampling, however rare failures are. */
#pragma once

#include "engine/replicated/placement/problem.h"

/* Below the logarithm of any positive double. */
#define HF_LEAST_SCORE (-1e3)

/* A task in the run without failures. */
typedef struct {
  const HfSite *sites;
  guint n_sites; /* without those that would miss the deadline, if that is the objective */
  double start, finish;
  double lag;    /* how much later it starts if its first server is down from the start */
  double latest; /* the finish past which it delays the last task */
  double loss;   /* what it added to that of the tasks after it */
} HfTaskEstimate;

/* Scratch space for one thread. */
typedef struct HfEstimator HfEstimator;

HfEstimator *hf_estimator_new(const HfPlacementProblem *problem);
void hf_estimator_free(HfEstimator *self);

/* A placement that cannot meet the deadline is below HF_LEAST_SCORE, the lower the later it ends.
 */
double hf_estimate(HfEstimator *self, const HfSite *sites, guint n_sites);

/* These three are about the last placement, whose sites must still be there. */
const HfTaskEstimate *hf_estimator_tasks(const HfEstimator *self);
/* The cumulative hazard of failing, or of being late. */
double hf_estimator_hazard(const HfEstimator *self);
/* How much that would rise at most, were a task left with only these of its copies. */
double hf_estimator_hazard_with(HfEstimator *self, const HfSite *sites, guint n_sites);
