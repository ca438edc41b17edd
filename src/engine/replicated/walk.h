/* The walk behind the exact method and the bounds: through the tasks in order, branching on which
 * copy wins. It allocates nothing. */
#pragma once

#include "engine/job.h"
#include "engine/pmf.h"
#include "engine/replicated/system.h"

/* Sums over the outcomes that were reached. `late` is of successes alone. */
typedef struct {
  double success, failure, performability, time, on_time, late;
  double dropped, heaviest_dropped;
  double steps;
} HfOutcomes;

void hf_outcomes_merge(HfOutcomes *outcomes, const HfOutcomes *other);

/* All zeros is the whole walk, without limits. */
typedef struct {
  double lightest; /* a branch of less probability is dropped */
  gboolean skip_failures;
  /* The walk is shared out where a branch first has `split_depth` tasks, or less than `split_mass`.
   * Those parts go to the pieces in turn, and all that lies above them to piece 0. */
  guint piece, n_pieces, split_depth;
  double split_mass;
  HfPmf *pmf;
  const HfJob *job;
  double deadline, most_steps; /* 0 for none */
} HfWalkPlan;

typedef struct HfWalk HfWalk;

HfWalk *hf_walk_new(const HfSystem *system, gsize most_copies);
void hf_walk_free(HfWalk *walk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfWalk, hf_walk_free)

gsize hf_walk_bytes(const HfSystem *system, const HfCopyList *copies);
/* The number of branches, if none is impossible. */
double hf_walk_steps(const HfSystem *system, const HfCopyList *copies);
/* Whether a task never fails by itself, which makes many branches impossible. */
gboolean hf_walk_has_dead_ends(const HfSystem *system);

/* FALSE if it was cancelled or met a limit. */
gboolean hf_walk_run(HfWalk *walk, const HfCopyList *copies, const HfWalkPlan *plan,
                     HfOutcomes *outcomes);
