/* The walk behind the exact method and the bounds: through the tasks in order, branching on which
 * copy wins. It allocates nothing. */
#pragma once

#include <float.h>

#include "engine/budget.h"
#include "engine/pmf.h"
#include "engine/replicated/lanes.h"
#include "engine/replicated/system.h"
#include "model/units.h"

/* Sums over the outcomes that were reached. `late` is of successes alone. */
typedef struct {
  double success, failure, performability, time, on_time, late;
  double dropped, heaviest_dropped;
  double steps;
} HfOutcomes;

void hf_outcomes_merge(HfOutcomes *outcomes, const HfOutcomes *other);

/* Whether what was dropped is below rounding. Even a walk without a threshold drops something where
 * too many crossings overlap. */
static inline gboolean hf_outcomes_are_whole(const HfOutcomes *outcomes)
{
  return outcomes->dropped <= DBL_EPSILON * fmin(outcomes->failure, outcomes->success);
}

/* All zeros is the whole walk, without limits. */
typedef struct {
  double lightest; /* a branch of less probability is dropped */
  gboolean skip_failures;
  /* The walk is shared out where a branch first has `split_depth` tasks, or less than `split_mass`.
   * Those parts go to the pieces in turn, and all that lies above them to piece 0. */
  guint piece, n_pieces, split_depth;
  double split_mass;
  HfPmf *pmf;
  const HfBudget *budget;
  double most_steps; /* 0 for any number */
} HfWalkPlan;

gboolean hf_walk_may_go_on(const HfWalkPlan *plan, const HfOutcomes *outcomes);

/* Moves the probability that has gathered at one completion time into the sums and the pmf. */
static inline void hf_outcomes_settle(HfOutcomes *outcomes, const HfSystem *system,
                                      const HfWalkPlan *plan, HfTimePoint *point)
{
  double time = point->time, probability = point->probability;

  if (probability == 0)
    return;
  outcomes->success += probability;
  outcomes->performability += probability / time;
  outcomes->time += probability * time;
  *(hf_time_le(time, system->deadline) ? &outcomes->on_time : &outcomes->late) += probability;
  if (plan->pmf)
    hf_pmf_add(plan->pmf, time, probability);
  point->probability = 0;
}

/* Added to a divisor that may be 0. */
#define HF_WALK_NEGLIGIBLE 1e-300
#define HF_WALK_SERIES_REACH 0.125

/* 1 - exp(-x), to rounding within that reach. */
HF_ALWAYS_INLINE double hf_walk_series(double x)
{
  double x2 = x * x, x4 = x2 * x2;
  double low = (1 - x * (1. / 2)) + x2 * (1. / 6 - x * (1. / 24));
  double middle = (1. / 120 - x * (1. / 720)) + x2 * (1. / 5040 - x * (1. / 40320));
  return x * (low + x4 * (middle + x4 * (1. / 362880 - x * (1. / 3628800))));
}

typedef struct HfWalk HfWalk;

HfWalk *hf_walk_new(const HfSystem *system, gsize most_copies);
void hf_walk_free(HfWalk *walk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfWalk, hf_walk_free)

gsize hf_walk_bytes(const HfSystem *system, const HfCopyList *copies);
/* The number of branches, if none is impossible. */
double hf_walk_steps(const HfSystem *system, const HfCopyList *copies);
/* How many steps' time the crossings add to each, from a fixed sample of outcomes. INFINITY if they
 * are too many for one of those. */
double hf_walk_crossing_steps(const HfSystem *system, const HfCopyList *copies);
/* Whether most tasks never fail by themselves, which makes many branches impossible. */
gboolean hf_walk_has_dead_ends(const HfSystem *system);
/* The least number of tasks, short of all, after which the walk has `width` branches. */
guint hf_walk_depth_with(const HfSystem *system, const HfCopyList *copies, guint width);

/* FALSE if it was cancelled or met a limit. */
gboolean hf_walk_run(HfWalk *walk, const HfCopyList *copies, const HfWalkPlan *plan,
                     HfOutcomes *outcomes);
