/* Hairlines and plain boxes, put straight into the pixels of an opaque image. Cairo takes tens of
 * microseconds for each smoothed path, which is too long for a view of thousands. */
#pragma once

#include "figure/diagram/painter.h"

typedef struct {
  cairo_surface_t *surface;
  guint32 *pixels;
  int width, height, stride;
  HfCamera camera; /* from the scene to pixels */
} HfPixels;

/* Cairo must not draw on the surface between these two. */
HfPixels hf_pixels_begin(cairo_t *cr, HfCamera camera);
void hf_pixels_end(const HfPixels *pixels);

/* Both heed the colour's alpha. */
void hf_pixels_line(const HfPixels *pixels, HfSpot from, HfSpot to, HfColor color);
void hf_pixels_box(const HfPixels *pixels, HfBox box, HfColor color);
