/* What the parts of the painter share. */
#pragma once

#include "figure/diagram/painter.h"

typedef struct {
  cairo_t *cr; /* in the scene's coordinates */
  const HfScene *scene;
  const HfMarks *marks;
  HfStyle style; /* at the usual text size, since the whole diagram is scaled */
  HfLettering *lettering;
  HfCamera camera;
  HfBox visible;
  gboolean live;
  double pixel; /* one unit of the view, in the scene's units */
  gboolean with_text;
} HfBrush;

void hf_paint_risks(const HfBrush *brush);
void hf_paint_risk_tags(const HfBrush *brush);
/* Of the band that stands for many overlapping risks. */
HfColor hf_crowd_color(const HfStyle *style);
void hf_trace_edge(cairo_t *cr, const HfSceneEdge *edge, double short_of_end);
void hf_paint_edges(const HfBrush *brush);
void hf_paint_edge_tags(const HfBrush *brush);
/* `found` holds the index of each vertex in view, as a guint. */
void hf_paint_vertices(const HfBrush *brush, const GArray *found);

/* Pales what is not lit while something is. */
HfColor hf_brush_fade(const HfBrush *brush, HfMark marks, HfColor color);
void hf_paint_warning(cairo_t *cr, const HfStyle *style, HfSpot centre, HfMark which);

typedef enum { HF_TYPE_NAME, HF_TYPE_NODE, HF_TYPE_SMALL, HF_TYPE_LINK, HF_N_TYPES } HfType;

/* Owned by the lettering. */
PangoLayout *hf_lettering_get(HfLettering *lettering, const HfStyle *style, const char *text,
                              HfType type);
/* Shows a line about a spot. What is wider than `room` is set smaller. */
void hf_brush_write(const HfBrush *brush, const char *text, HfType type, HfSpot centre,
                    double room);
