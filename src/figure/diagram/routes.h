/* The courses of edges. */
#pragma once

#include "figure/diagram/scene.h"

/* Fills in the shape of each edge of a scene whose vertices are in place. Parallel links bow apart,
 * servers that are stacked under a switch hang from one spine, and in small diagrams an edge bends
 * around a box in its way. */
void hf_route_edges(HfScene *scene);

#define HF_EDGE_MAX_POINTS 13

/* The edge as a line through at most HF_EDGE_MAX_POINTS points. Returns their number. */
guint hf_edge_points(const HfSceneEdge *edge, HfSpot *points);
/* A point that lies on this edge and on no other that shares its spine. */
HfSpot hf_edge_middle(const HfSceneEdge *edge);
double hf_edge_distance(const HfSceneEdge *edge, HfSpot spot);

/* Where a ray from `inside` toward `outside` leaves a box. */
HfSpot hf_box_exit(HfBox box, HfSpot inside, HfSpot outside);
/* Shortens a segment to its part within a box. FALSE if there is none. */
gboolean hf_box_clip(HfBox box, HfSpot *a, HfSpot *b);
