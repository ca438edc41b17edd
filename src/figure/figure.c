#include "figure/figure.h"

#include <math.h>

/* Where a figure's own coordinates lie in the area that it is given. */
typedef struct {
  double x, y, scale;
  HfSize size;
} Fit;

void hf_readout_clear(HfReadout *readout)
{
  g_clear_pointer(&readout->text, g_free);
}

HfFigure *hf_figure_new(const HfFigureClass *class, gsize struct_size, const char *title)
{
  HfFigure *figure = g_malloc0(struct_size);

  figure->class = class;
  figure->title = g_strdup(title ? title : "");
  g_atomic_ref_count_init(&figure->references);
  return figure;
}

HfFigure *hf_figure_ref(const HfFigure *figure)
{
  HfFigure *shared = (HfFigure *)figure;

  g_atomic_ref_count_inc(&shared->references);
  return shared;
}

void hf_figure_unref(HfFigure *figure)
{
  if (!g_atomic_ref_count_dec(&figure->references))
    return;
  if (figure->class->finalize)
    figure->class->finalize(figure);
  g_clear_pointer(&figure->table, hf_table_unref);
  g_free(figure->title);
  g_free(figure->note);
  g_free(figure);
}

static HfSize not_empty(HfSize size)
{
  return (HfSize){fmax(size.width, 1), fmax(size.height, 1)};
}

HfSize hf_figure_natural_size(const HfFigure *figure, const HfStyle *style)
{
  return not_empty(figure->class->measure(figure, style));
}

HfSize hf_figure_minimum_size(const HfFigure *figure, const HfStyle *style)
{
  if (!figure->class->minimum)
    return hf_figure_natural_size(figure, style);
  return not_empty(figure->class->minimum(figure, style));
}

static Fit fit_into(const HfFigure *figure, HfSize size, const HfStyle *style)
{
  HfSize least = hf_figure_minimum_size(figure, style);
  HfSize area = not_empty(size);
  double scale = fmin(area.width / least.width, area.height / least.height);

  if (!figure->class->minimum)
    return (Fit){(area.width - least.width * scale) / 2, (area.height - least.height * scale) / 2,
                 scale, least};
  scale = fmin(scale, 1);
  return (Fit){0, 0, scale, {area.width / scale, area.height / scale}};
}

void hf_figure_paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  Fit fit = fit_into(figure, size, style);

  cairo_save(cr);
  cairo_rectangle(cr, 0, 0, size.width, size.height);
  hf_set_color(cr, style->ground);
  cairo_fill(cr);
  cairo_translate(cr, fit.x, fit.y);
  cairo_scale(cr, fit.scale, fit.scale);
  cairo_set_line_width(cr, style->line_width);
  hf_set_color(cr, style->ink);
  figure->class->paint(figure, cr, fit.size, style);
  cairo_restore(cr);
}

gboolean hf_figure_read(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                        double y, HfReadout *readout)
{
  *readout = (HfReadout){NULL, NAN, NAN, HF_NO_ROW};
  if (!figure->class->read)
    return FALSE;

  Fit fit = fit_into(figure, size, style);

  if (!figure->class->read(figure, fit.size, style, (x - fit.x) / fit.scale,
                           (y - fit.y) / fit.scale, readout))
    return FALSE;
  readout->x = fit.x + readout->x * fit.scale;
  readout->y = fit.y + readout->y * fit.scale;
  return TRUE;
}
