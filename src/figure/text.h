/* Text in figures. It is always plain, never markup. Only what is drawn through these functions
 * stays real text in SVG. They work on any thread, but a layout stays on the one that made it. */
#pragma once

#include <pango/pangocairo.h>

#include "figure/style.h"

typedef enum { HF_ALIGN_START, HF_ALIGN_CENTER, HF_ALIGN_END } HfAlign;

/* All zero is one line of body text, of any length, with its top left corner at the point. */
typedef struct {
  double size; /* relative to body text; 0 is 1 */
  gboolean bold;
  gboolean italic;
  double max_width; /* 0 for none; longer text loses its middle to an ellipsis */
  guint max_lines;  /* above 1, text wraps at `max_width` and loses its end instead */
  HfAlign across;   /* which part of the text lies at x; also aligns wrapped lines */
  HfAlign down;     /* which part lies at y */
} HfTextOptions;

typedef struct {
  double width, height;
} HfSize;

/* A text measures the same on every surface and at every zoom. */
HfSize hf_text_measure(const HfStyle *style, const char *text, HfTextOptions options);
/* Draws in the current colour, and returns the size. */
HfSize hf_text_draw(cairo_t *cr, const HfStyle *style, const char *text, double x, double y,
                    HfTextOptions options);

/* For text that is drawn again and again: lay it out once, and show it with its top left corner
 * at the point. */
PangoLayout *hf_text_layout(const HfStyle *style, const char *text, HfTextOptions options);
HfSize hf_text_layout_size(PangoLayout *layout);
void hf_text_show(cairo_t *cr, PangoLayout *layout, double x, double y);

typedef struct HfTextSink HfTextSink;

/* Takes over all text that is drawn on a surface. Embed it as the first member of a struct. */
struct HfTextSink {
  /* The layout's own origin is at the point. */
  void (*show)(HfTextSink *sink, cairo_t *cr, PangoLayout *layout, double x, double y);
};

void hf_text_divert(cairo_surface_t *surface, HfTextSink *sink);
