/* The key above a plot, and the pens that it explains. */
#pragma once

#include "figure/text.h"

typedef enum {
  HF_MARKER_NONE,
  HF_MARKER_CIRCLE,
  HF_MARKER_SQUARE,
  HF_MARKER_TRIANGLE,
  HF_MARKER_DIAMOND,
  HF_MARKER_CROSS,
} HfMarker;

typedef struct {
  HfColor color;
  double line_width; /* 0 for no line */
  guint dash;        /* 0 is solid */
  HfMarker marker;
  gboolean solid_box; /* it fills bars */
} HfPen;

/* Strokes the current path. */
void hf_pen_stroke(const HfPen *pen, cairo_t *cr);
void hf_pen_mark(const HfPen *pen, cairo_t *cr, double x, double y, double radius);
/* A straight solid line. */
void hf_draw_line(cairo_t *cr, HfColor color, double width, double x0, double y0, double x1,
                  double y1);

typedef struct {
  const char *label;
  HfPen pen;
} HfLegendEntry;

/* Sets a GArray of HfLegendEntry in lines of `width`, and returns their height. Paints unless `cr`
 * is NULL. */
double hf_legend_set(const GArray *entries, cairo_t *cr, const HfStyle *style, double x, double y,
                     double width);
