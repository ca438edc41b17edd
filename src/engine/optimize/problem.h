/* What the searches work on: a system, an objective, and the room on each server. */
#pragma once

#include "engine/optimize/optimize.h"
#include "engine/replicated/system.h"

/* One copy, by the indices of the system. A placement is an array of these in which each task's
 * copies follow one another, fastest first. */
typedef struct {
  guint task, server;
} HfSite;

typedef struct {
  HfSystem *system;
  HfObjective objective;
  guint *capacity; /* of each server, and no more than there are tasks */
  guint64 room;    /* their sum */
} HfPlacementProblem;

/* Fails if the model has problems other than its strategies', or no room for each task. */
HfPlacementProblem *hf_placement_problem_new(const HfModel *model, HfObjective objective,
                                             GError **error);
void hf_placement_problem_free(HfPlacementProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfPlacementProblem, hf_placement_problem_free)

/* A GArray of HfSite: the copies of a strategy, which need not keep to any constraint. */
GArray *hf_placement_problem_sites(const HfPlacementProblem *problem, const HfModel *model,
                                   HfKey strategy);
