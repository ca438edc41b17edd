/* An upper bound on the scores of all completions of a partial placement. */
#pragma once

#include "engine/replicated/placement/problem.h"

/* Scratch space for one thread. */
typedef struct HfUpperBound HfUpperBound;

HfUpperBound *hf_bound_new(const HfPlacementProblem *problem);
void hf_bound_free(HfUpperBound *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfUpperBound, hf_bound_free)

/* What the tasks that have no copy yet may still get. */
typedef struct {
  guint extra_copies;
  double speed;      /* of the fastest server with room */
  guint task;        /* one of them that is held to a lower speed, or HF_NO_INDEX */
  double task_speed; /* that speed */
} HfOpening;

/* No way to complete the placement scores higher. `opening` is NULL for a complete one. The
 * system must be a tree. */
double hf_bound_upper(HfUpperBound *self, const HfSite *sites, guint n_sites,
                      const HfOpening *opening);

/* For each task at the fastest speed: when it ends, and how much later it could end without
 * delaying the last. */
void hf_bound_timing(HfUpperBound *self, double *finish, double *slack);
