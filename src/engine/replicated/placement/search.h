/* The search for the best placement of one budget. */
#pragma once

#include "engine/replicated/placement/bound.h"
#include "engine/replicated/placement/estimate.h"
#include "engine/replicated/score.h"

/* What one thread works with. */
typedef struct {
  HfExactScorer *exact; /* at most one of these two */
  HfSampledScorer *sampled;
  HfCopyList copies;
  guint64 scored;
  HfUpperBound *bound;
  HfEstimator *estimator;
  HfSite *sites, *current_sites;
  double *weights; /* of the tasks as the start of a move, summed up to each */
} HfPlacementTools;

typedef struct {
  HfSearchState base;
  const HfPlacementProblem *problem;
  guint n_sites;
  double step;             /* how much estimated score a typical move loses */
  HfScenarios *scenarios;  /* NULL unless scores are simulated */
  HfPlacementTools *tools; /* for each thread of the pool */
} HfPlacementSearch;

/* -INFINITY where the objective is 0. The tasks may come in any order. */
double hf_placement_score(const HfPlacementSearch *self, HfPlacementTools *tools,
                          const HfSite *sites, guint n_sites);

/* The first few rules are fixed, and the rest are drawn at random. */
void hf_placement_construct(HfSearchContext *context, guint rule, HfCandidate *made);
/* A random rule, which takes from the placement how fast each task must be. */
void hf_placement_rebuild(HfSearchContext *context, HfSite *sites);
/* Repair, in place. */
void hf_placement_complete(HfSearchContext *context, HfSite *sites, guint n_given);
/* Keeps as many of the hint's copies as the constraints allow, and makes up the rest at random. */
void hf_placement_repair(HfSearchContext *context, const HfCandidate *hint, HfCandidate *made);
/* Uniform crossover, then with `mutate` as many flipped bits as there are tasks, then repair. */
void hf_placement_cross(HfSearchContext *context, const HfCandidate *first,
                        const HfCandidate *second, gboolean mutate, HfCandidate *made);
/* One small random change, in place, that begins at `task`. FALSE, with nothing changed, if the one
 * drawn is not allowed. */
gboolean hf_placement_move(const HfPlacementProblem *problem, HfSite *sites, guint n_sites,
                           guint task, HfRandom *random);
guint hf_placement_trim(const HfSearchState *base, HfCandidate *candidate);

double hf_annealing_step(const HfPlacementSearch *search, const HfSite *sites);
/* Simulated annealing on the estimate, which is far cheaper than an exact or simulated score. It is
 * the colder, the fewer trials it has for each copy. */
void hf_annealing_improve(HfSearchContext *context, HfCandidate *candidate, HfEffort effort);
/* A cooler annealing on exact scores, where the estimate's error may hide a new best. Most moves
 * fall to the upper bound before they are scored. */
void hf_annealing_refine(HfSearchContext *context, HfCandidate *candidate, HfEffort effort);

/* Scores must be exact. */
gboolean hf_placement_enumerate(HfSearchState *base);

/* The indices of the keys, by rising key. */
guint *hf_rank(double *keys, guint n);
