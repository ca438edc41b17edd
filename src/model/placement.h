/* Placing the same number of copies of every task on the servers of a replicated task. */
#pragma once

#include "model/model.h"

/* The most copies of each task that fit on the servers that the control node reaches. */
guint hf_placement_most_copies(const HfModel *model);

/* Replaces the copies of `strategy`. Servers that hang from the same node are a rack. The copies
 * of a task go to different servers, and to different racks as far as capacities allow; the load
 * is even among the branches of each switch. Before both of these comes keeping the copies out of
 * each other's shared risks, as far as a local search can. Fails, changing nothing, if they do not
 * fit. O(copies + nodes log nodes) without risks. */
gboolean hf_placement_spread(HfModel *model, HfKey strategy, guint n_copies, GError **error);
