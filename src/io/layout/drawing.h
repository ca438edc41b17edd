/* What the layout methods work on. Vertices are numbered as in the model. */
#pragma once

#include <gio/gio.h>

#include "model/editing/geometry.h"
#include "model/graph.h"

/* Layouts aim to be legible in a pane of this size, which is what a canvas gets beside another one
 * and the inspector in a small window. */
#define HF_PANE_WIDTH 470.0
#define HF_PANE_HEIGHT 540.0
/* Down to this zoom a drawing counts as fitting, and keeps its plainest form. */
#define HF_LEGIBLE_ZOOM 0.7

typedef struct {
  const HfModel *model;
  guint n;
  const HfBox *shapes; /* about each vertex's position */
  HfSpot *spots;       /* the outcome */
  GCancellable *cancellable;
} HfDrawing;

HfBox hf_drawing_bounds(const HfDrawing *drawing);
/* The zoom at which the drawing fills the pane. */
double hf_drawing_zoom(const HfDrawing *drawing);

/* Each may stop early, with any positions, once cancelled. */
void hf_draw_tree(HfDrawing *drawing, const HfGraph *network);
void hf_draw_springs(HfDrawing *drawing, const HfGraph *network);
void hf_draw_layers(HfDrawing *drawing);

/* The two sources of layers for hf_draw_layers(): tasks of one layer get the same y. */
gboolean hf_draw_with_dot(HfDrawing *drawing, const HfGraph *successors);
void hf_draw_plain_layers(HfDrawing *drawing, const HfGraph *successors);

#define HF_TASK_GAP 16.0
#define HF_LAYER_GAP 44.0

/* Moves rising positions as little as possible, by least squares, so that boxes of the given
 * widths do not overlap. O(n). */
void hf_spread_row(double *positions, const double *widths, guint n);
/* Sorts vertices by the y and then the x of their spots. */
void hf_sort_by_spot(guint *vertices, guint n, const HfSpot *spots);
