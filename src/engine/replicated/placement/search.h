/* The search for the best placement of one budget. */
#pragma once

#include "engine/replicated/placement/bound.h"
#include "engine/replicated/score.h"

/* What one thread works with. */
typedef struct {
  HfExactScorer *exact; /* one of these two */
  HfSampledScorer *sampled;
  HfCopyList copies;
  guint64 scored;
  HfUpperBound *bound;
  HfSite *sites, *current_sites;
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
                          const HfSite *sites);

/* Puts the tasks with the least slack on the best servers, and the extra copies on the tasks that
 * are most at risk. */
void hf_placement_construct(HfSearchContext *context, guint rule, HfCandidate *made);
/* Keeps as many of the hint's copies as the constraints allow, and makes up the rest at random. */
void hf_placement_repair(HfSearchContext *context, const HfCandidate *hint, HfCandidate *made);
/* Uniform crossover, then with `mutate` as many flipped bits as there are tasks, then repair. */
void hf_placement_cross(HfSearchContext *context, const HfCandidate *first,
                        const HfCandidate *second, gboolean mutate, HfCandidate *made);
/* One small random change, in place. FALSE, with nothing changed, if the one drawn is not allowed.
 */
gboolean hf_placement_move(const HfPlacementProblem *problem, HfSite *sites, guint n_sites,
                           HfRandom *random);

double hf_annealing_step(const HfPlacementSearch *search, const HfSite *sites);
/* Simulated annealing on the estimate, which is tens of times cheaper than a score. It is the
 * colder, the fewer trials it has for each copy. */
void hf_annealing_improve(HfSearchContext *context, HfCandidate *candidate, HfEffort effort);
/* A cooler annealing on exact scores, where the estimate's error may hide a new best. Most moves
 * fall to the upper bound before they are scored. */
void hf_annealing_refine(HfSearchContext *context, HfCandidate *candidate, HfEffort effort);

/* Scores must be exact. */
gboolean hf_placement_enumerate(HfSearchState *base);

/* The indices of the keys, by rising key. */
guint *hf_rank(double *keys, guint n);
