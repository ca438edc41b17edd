/* Several figures, one above the other. */
#include <math.h>

#include "figure/figure.h"

typedef struct {
  HfFigure base;
  GPtrArray *figures;
} Panels;

static HfSize stacked(const HfFigure *figure, const HfStyle *style,
                      HfSize (*size_of)(const HfFigure *, const HfStyle *))
{
  const GPtrArray *figures = ((const Panels *)figure)->figures;
  HfSize whole = {0, 0};

  for (guint i = 0; i < figures->len; i++) {
    HfSize size = size_of(figures->pdata[i], style);

    whole.width = fmax(whole.width, size.width);
    whole.height += size.height;
  }
  return whole;
}

static HfSize minimum(const HfFigure *figure, const HfStyle *style)
{
  return stacked(figure, style, hf_figure_minimum_size);
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  HfSize size = stacked(figure, style, hf_figure_natural_size);

  size.height = fmax(0.8 * size.height, minimum(figure, style).height);
  return size;
}

static HfSize panel_size(const HfFigure *figure, guint index, HfSize size, const HfStyle *style)
{
  const HfFigure *panel = ((const Panels *)figure)->figures->pdata[index];

  size.height *= hf_figure_minimum_size(panel, style).height / minimum(figure, style).height;
  return size;
}

static HfStyle lined_up(const HfStyle *style)
{
  HfStyle inset = *style;

  inset.axis_inset = 7 * style->font_size;
  return inset;
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const GPtrArray *figures = ((const Panels *)figure)->figures;
  HfStyle inset = lined_up(style);

  for (guint i = 0; i < figures->len; i++) {
    HfSize part = panel_size(figure, i, size, style);

    hf_figure_paint(figures->pdata[i], cr, part, &inset);
    cairo_translate(cr, 0, part.height);
  }
}

static gboolean read_at(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                        double y, HfReadout *readout)
{
  const GPtrArray *figures = ((const Panels *)figure)->figures;
  HfStyle inset = lined_up(style);
  double top = 0;

  for (guint i = 0; i < figures->len; i++) {
    const HfFigure *panel = figures->pdata[i];
    HfSize part = panel_size(figure, i, size, style);

    if (y < top + part.height) {
      gboolean found = hf_figure_read(panel, part, &inset, x, y - top, readout);

      readout->y += top;
      if (panel->table != figure->table)
        readout->row = HF_NO_ROW;
      return found;
    }
    top += part.height;
  }
  return FALSE;
}

static void finalize(HfFigure *figure)
{
  g_ptr_array_unref(((Panels *)figure)->figures);
}

HfFigure *hf_panels_new(const char *title, HfFigure *const *panels, guint n_panels, HfTable *table)
{
  static const HfFigureClass class = {measure, minimum, paint, read_at, finalize};
  Panels *self = (Panels *)hf_figure_new(&class, sizeof(Panels), title);

  g_assert(n_panels > 0);
  self->figures = g_ptr_array_new_with_free_func((GDestroyNotify)hf_figure_unref);
  for (guint i = 0; i < n_panels; i++)
    g_ptr_array_add(self->figures, panels[i]);
  self->base.table = table ? table : hf_table_ref(panels[0]->table);
  return &self->base;
}
