/* Seeded models that are small enough to try every strategy of. */
#pragma once

#include "model/model.h"

/* A tree of switches and servers, with a deadline and no strategy. By turns its failures are common
 * or very rare, its servers alike, and their capacities tight or 0. */
HfModel *small_model_new(guint seed, guint n_tasks, guint n_servers);

/* With a link to its parent, unless that is HF_NO_KEY. */
HfKey small_model_add_node(HfModel *model, HfRole role, double rate, HfKey parent,
                           double link_rate);
