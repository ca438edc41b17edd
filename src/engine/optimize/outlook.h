/* What a placement promises, in one pass over the tasks and the network and without listing its
 * outcomes. Values are scores: logarithms of the objective. docs/methods/optimizer.md has the proof
 * of the ceiling. */
#pragma once

#include "engine/optimize/problem.h"

/* Scratch space for one thread. */
typedef struct HfOutlook HfOutlook;

HfOutlook *hf_outlook_new(const HfPlacementProblem *problem);
void hf_outlook_free(HfOutlook *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfOutlook, hf_outlook_free)

/* What the tasks that have no copy yet may still get. */
typedef struct {
  guint extra_copies;
  double speed;      /* of the fastest server with room */
  guint task;        /* one of them that is held to a lower speed, or HF_NO_INDEX */
  double task_speed; /* that speed */
} HfOpening;

/* No way to complete the placement scores higher. `opening` is NULL for a complete one. The
 * system must be a tree. */
double hf_outlook_ceiling(HfOutlook *self, const HfSite *sites, guint n_sites,
                          const HfOpening *opening);

/* Near the score of a complete placement, on either side of it. One that cannot meet the deadline
 * is below HF_HOPELESS, the lower the later it ends. */
double hf_outlook_estimate(HfOutlook *self, const HfSite *sites, guint n_sites);

/* Below the logarithm of any positive double. */
#define HF_HOPELESS (-1e3)

/* For each task at the fastest speed: when it ends, and how much later it could end without
 * delaying the last. */
void hf_outlook_timing(HfOutlook *self, double *finish, double *slack);
