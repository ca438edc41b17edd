/* The shapes of the shared risks on a network. An outline closes around members that lie together,
 * and never around a node that is no member, so a scattered risk has several. */
#pragma once

#include "figure/diagram/scene.h"

/* With more risks than this on one element, their outlines could not be told apart. */
#define HF_MOST_NESTED 4

typedef struct {
  guint risk;        /* its index in the model */
  GArray *boxes;     /* HfBox, without the margin */
  GArray *links;     /* guint, into the scene's edges: the members */
  GArray *crossings; /* the same for links that only pass over the boxes */
  GArray *members;   /* guint: vertices, and edges counted on from the last vertex */
  guint level;       /* how many outlines lie within it */
  HfBox bounds;      /* without the margin */
  HfBox tag;         /* the place of the name; may be empty but in a risk's main outline */
} HfOutline;

typedef struct {
  guint main; /* its outline with the most members */
  /* It shares a member with too many others, and shows by itself only while it is marked. */
  gboolean crowded;
} HfSceneRisk;

struct HfOutlines {
  HfSceneRisk *risks; /* in the model's order */
  guint n_risks, n_crowded;
  HfOutline *all; /* the outer ones first */
  guint n;
  guint *crowding; /* for each vertex and then each edge, its number of crowded risks */
  HfBox bounds;
};

/* For a scene whose vertices and edges are in place. */
HfOutlines *hf_outlines_new(const HfScene *scene);
void hf_outlines_free(HfOutlines *outlines);

static inline double hf_outline_margin(guint level)
{
  return 6 + 3.0 * level;
}

/* The index of a member among the vertices and then the edges, or HF_NO_INDEX. */
guint hf_scene_member(const HfScene *scene, HfKey key);

/* The risk whose name lies at a spot, or whose area around nodes does; or HF_NO_KEY. */
HfKey hf_risk_named_at(const HfScene *scene, HfSpot spot);
HfKey hf_risk_around(const HfScene *scene, HfSpot spot);
