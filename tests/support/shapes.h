/* Models with the shapes of real ones, without positions. */
#pragma once

#include "model/model.h"

/* A control node over racks of servers, and no tasks. */
HfModel *hf_shape_racks(guint n_racks, guint servers_per_rack);
/* Adds a workflow built like Montage, with 5 tasks for each image and 6 more, under names as long
 * as the real ones. Each task gets two copies, spread over the servers. */
void hf_shape_add_mosaic(HfModel *model, guint n_images);
/* A distributed program's network: a square grid of nodes. */
HfModel *hf_shape_grid(guint side);
