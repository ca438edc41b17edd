/* A figure: a plot, diagram or table that one painter draws for the screen and for every export.
 * It is immutable once built, so any thread may build it and any may paint it. */
#pragma once

#include "figure/table.h"
#include "figure/text.h"

typedef struct HfFigure HfFigure;

/* What lies under the pointer. */
typedef struct {
  char *text;  /* a line or a few; freed by hf_readout_clear() */
  double x, y; /* the point that it is about, to be marked; NAN for none */
  guint row;   /* the row of the figure's table that a click picks, or HF_NO_ROW */
} HfReadout;

void hf_readout_clear(HfReadout *readout);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfReadout, hf_readout_clear)

typedef struct {
  /* The size at which it looks best, margins included. */
  HfSize (*measure)(const HfFigure *figure, const HfStyle *style);
  /* For a figure that lays itself out at any size from this one up, as plots do. Without it, the
   * figure is only ever painted at its natural size, and is scaled to fit. */
  HfSize (*minimum)(const HfFigure *figure, const HfStyle *style);
  /* The ground is painted already. The title is not a part of the picture. */
  void (*paint)(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style);
  /* May be NULL. The point is in the coordinates of paint(); `readout` comes empty. */
  gboolean (*read)(const HfFigure *figure, HfSize size, const HfStyle *style, double x, double y,
                   HfReadout *readout);
  /* Frees what the larger struct holds, but not the struct. May be NULL. */
  void (*finalize)(HfFigure *figure);
} HfFigureClass;

/* The first member of each kind of figure. Its builder sets `table` and `note`, which it owns. */
struct HfFigure {
  const HfFigureClass *class;
  gatomicrefcount references;
  char *title;
  char *note;     /* a sentence to go under it, such as what was left out; may be NULL */
  HfTable *table; /* the same facts for CSV and for screen readers; every figure has one */
};

/* Allocates `struct_size` bytes of zeros that begin with an HfFigure. */
HfFigure *hf_figure_new(const HfFigureClass *class, gsize struct_size, const char *title);
HfFigure *hf_figure_ref(const HfFigure *figure);
void hf_figure_unref(HfFigure *figure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfFigure, hf_figure_unref)

HfSize hf_figure_natural_size(const HfFigure *figure, const HfStyle *style);
/* The least size at which it is painted without being scaled down. */
HfSize hf_figure_minimum_size(const HfFigure *figure, const HfStyle *style);
/* Paints the ground, and the figure to fit. */
void hf_figure_paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style);
/* What lies at a point of a figure that was painted at `size`. */
gboolean hf_figure_read(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                        double y, HfReadout *readout);

/* A figure that is nothing but its table, which it takes. */
HfFigure *hf_table_figure_new(const char *title, HfTable *table);
gboolean hf_figure_is_table(const HfFigure *figure);

/* Takes several figures and sets them one above the other. Its table is `table`, which it takes,
 * or with NULL that of the first. */
HfFigure *hf_panels_new(const char *title, HfFigure *const *panels, guint n_panels, HfTable *table);
