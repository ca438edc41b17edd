/* The exact walk of walk.h, with the ways in which its first tasks can go side by side in vector
 * lanes. All lanes take the same branches after that, so none can be dropped. */
#pragma once

#include "engine/replicated/walk.h"

/* Whether it is the faster of the two for the whole walk. It knows no crossings. */
gboolean hf_wide_walk_suits(const HfSystem *system, const HfCopyList *copies);
gsize hf_wide_walk_bytes(const HfSystem *system, const HfCopyList *copies);
/* Sets the plan's `split_depth` and `n_pieces`, for `wanted` pieces or somewhat more. */
void hf_wide_walk_split(const HfSystem *system, const HfCopyList *copies, guint wanted,
                        HfWalkPlan *plan);
/* Walks the plan's piece. FALSE if it was cancelled or met a limit. */
gboolean hf_wide_walk_run(const HfSystem *system, const HfCopyList *copies, const HfWalkPlan *plan,
                          HfOutcomes *outcomes);
