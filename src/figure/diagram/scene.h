/* The geometry of one diagram: where each vertex, edge and chip lies. It never changes. */
#pragma once

#include "model/editing/space.h"

typedef struct {
  const HfElement *element;
  HfBox head; /* the part with the name */
  HfBox box;  /* with the chips */
  guint colour;
  guint first_chip, n_chips, n_hidden_chips;
  gboolean named_chips;
} HfSceneVertex;

typedef enum {
  HF_EDGE_STRAIGHT,
  HF_EDGE_BENT,  /* a parabola with `via` as its control point */
  HF_EDGE_ELBOW, /* two strokes that meet at `via` */
} HfEdgeShape;

typedef struct {
  const HfElement *element;
  guint from, to; /* into the scene's vertices */
  HfEdgeShape shape;
  HfSpot start, via, end;
  HfBox bounds;
} HfSceneEdge;

typedef struct {
  const HfElement *item;
  guint vertex;
  guint colour;
  HfBox box;
} HfSceneChip;

typedef struct HfOutlines HfOutlines;

/* Vertices without a position are left out, with their edges. The rest are in the model's order. */
typedef struct {
  HfModel *model;
  HfPart part;
  HfSceneVertex *vertices;
  HfSceneEdge *edges;
  HfSceneChip *chips;
  guint n_vertices, n_edges, n_chips;
  GArray *families;     /* HfFamily by colour, or NULL */
  HfSpace *space;       /* the vertices' boxes */
  HfOutlines *outlines; /* of the shared risks */
  HfBox bounds;
} HfScene;

#define HF_WIDEST_LINK_NAME 130.0

/* Whether its edges are few enough to carry their names. */
static inline gboolean hf_scene_names_links(const HfScene *scene)
{
  return scene->part == HF_PART_NETWORK && scene->n_edges <= 40;
}

HfScene *hf_scene_new(const HfModel *model, HfPart part, HfKey strategy);
void hf_scene_free(HfScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfScene, hf_scene_free)

/* NULL if the scene does not show it. O(log n). */
const HfSceneVertex *hf_scene_vertex(const HfScene *scene, HfKey key);
const HfSceneEdge *hf_scene_edge(const HfScene *scene, HfKey key);

/* One thing in a scene: a vertex, an edge or a risk, or with `item` that item's chip on a node. */
typedef struct {
  HfKey key;
  HfKey item;
} HfPick;

static inline gboolean hf_pick_equal(HfPick a, HfPick b)
{
  return a.key == b.key && a.item == b.item;
}

/* What lies on top at a spot; an edge counts within `reach`. All zero for nothing. */
HfPick hf_scene_pick(const HfScene *scene, HfSpot spot, double reach);
/* Empty if the scene does not show it. That of an edge is a small one about its middle, and that of
 * a risk is its name's. */
HfBox hf_scene_pick_box(const HfScene *scene, HfPick pick);
