/* Boxes on a plane, hashed by grid cell, to find those near a place and room for one more. */
#pragma once

#include "model/editing/geometry.h"

typedef struct HfSpace HfSpace;

HfSpace *hf_space_new(void);
/* Holds the placed vertices of a part, the nodes with room for their chips. */
HfSpace *hf_space_new_for(const HfModel *model, HfPart part);
void hf_space_free(HfSpace *space);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSpace, hf_space_free)

/* Boxes are numbered from 0 in the order in which they are added. */
void hf_space_add(HfSpace *space, HfBox box);
HfBox hf_space_bounds(const HfSpace *space);
/* Fills a GArray of guint with the numbers of the boxes that meet `area`, rising. */
void hf_space_find(const HfSpace *space, HfBox area, GArray *found);
/* A spot near `wanted`, and a whole number of grid steps from it, where `shape` is clear of every
 * box. The shape is then added there. */
HfSpot hf_space_claim(HfSpace *space, HfBox shape, HfSpot wanted);

/* The shape of each vertex of a part, with room under a node for its chips in any strategy. */
HfBox *hf_part_footprints(const HfModel *model, HfPart part);
/* The same for a vertex that holds nothing yet. */
HfBox hf_vertex_footprint(const HfModel *model, const HfElement *vertex);
