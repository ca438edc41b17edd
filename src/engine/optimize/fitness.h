/* Scores placements, exactly where that is quick and otherwise by simulation. A score is the
 * logarithm of the objective, so that 1 - 1e-17 and 1e-300 both keep their digits. */
#pragma once

#include "engine/optimize/problem.h"
#include "engine/replicated/score.h"

/* Scratch space for one thread. */
typedef struct HfFitness HfFitness;

/* With NULL `scenarios` the scores are exact, and the system must be a tree. */
HfFitness *hf_fitness_new(const HfPlacementProblem *problem, const HfScenarios *scenarios,
                          guint n_sites);
void hf_fitness_free(HfFitness *self);

/* -INFINITY where the objective is 0. The tasks may come in any order. */
double hf_fitness_score(HfFitness *self, const HfSite *sites);
/* How many it has scored. */
guint64 hf_fitness_count(const HfFitness *self);

/* About how many steps the exact score of a placement with so many copies takes at most. */
double hf_fitness_exact_cost(const HfSystem *system, guint n_sites);

/* Scores that differ by less than rounding are a tie. */
static inline gboolean hf_score_beats(double score, double other)
{
  return score > other * (other < 0 ? 1 - 1e-12 : 1 + 1e-12);
}
