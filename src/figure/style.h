/* How figures look: colours, type, and what is picked out. */
#pragma once

#include <cairo.h>

#include "model/element.h"

typedef struct {
  double red, green, blue, alpha;
} HfColor;

typedef enum {
  HF_THEME_LIGHT,
  HF_THEME_DARK,
  HF_THEME_CONTRAST,
  HF_THEME_CONTRAST_DARK,
  HF_THEME_PAPER,
  HF_N_THEMES
} HfTheme;

#define HF_NO_ROW G_MAXUINT

/* What the reader has picked on screen. Exports have none of it. */
typedef struct {
  guint row;         /* of the figure's own table, or HF_NO_ROW */
  const GArray *lit; /* HfKey of the elements to light, or NULL */
  const GArray *cut; /* HfKey of the elements to show as failed, or NULL */
} HfEmphasis;

/* A plain value: copy it and change members freely. Lengths are pixels on screen and points on
 * paper. */
typedef struct {
  HfTheme theme;
  gboolean dark;
  HfColor ground;  /* behind everything */
  HfColor surface; /* the fill of boxes */
  HfColor ink;     /* text and strong lines */
  HfColor muted;   /* secondary text and lines */
  HfColor grid;    /* hairlines */
  HfColor accent;  /* what is selected or lit */
  HfColor danger;  /* failures and problems */
  HfColor success;
  char font_family[64];
  double font_size; /* of body text, with the user's text scale in it */
  double line_width;
  double axis_inset; /* the least room left of a plot's y axis, so that stacked plots line up */
  HfEmphasis emphasis;
} HfStyle;

#define HF_FONT_SIZE 12.0

HfStyle hf_style_for(HfTheme theme);

/* How much larger than usual the text is. Lengths that go with text are multiplied by it. */
static inline double hf_style_scale(const HfStyle *style)
{
  return style->font_size / HF_FONT_SIZE;
}

#define HF_PALETTE_SIZE 8

/* The colour-blind-safe palette of Okabe and Ito; it repeats after HF_PALETTE_SIZE. */
HfColor hf_style_palette(const HfStyle *style, guint index);
/* A sequential ramp for importance, from near the ground at 0 to strong at 1. */
HfColor hf_style_ramp(const HfStyle *style, double fraction);

/* Opaque blends keep EPS, which has no transparency, from being rasterized. */
HfColor hf_color_mix(HfColor from, HfColor to, double fraction);
/* Black or white, whichever reads better on `fill`. */
HfColor hf_color_readable_on(HfColor fill);
void hf_set_color(cairo_t *cr, HfColor color);
void hf_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height,
                          double radius);
