/* A table as a picture. */
#include <math.h>

#include "figure/figure.h"
#include "figure/table-layout.h"

#define MAX_ROWS 60

/* Returns the size, and paints unless `cr` is NULL. */
static HfSize set_table(const HfFigure *figure, cairo_t *cr, const HfStyle *style)
{
  guint n_rows = hf_table_n_rows(figure->table), n_shown = MIN(n_rows, MAX_ROWS);
  double em = style->font_size, margin = 0.7 * em, y = margin;
  g_auto(HfTableLayout) layout = {0};

  hf_table_layout_init(&layout, figure->table, style, n_shown,
                       fmax(60, 9 * hf_table_n_columns(figure->table)) * em);
  y += hf_table_layout_row(&layout, HF_HEADING_ROW, cr, margin, y);
  for (guint row = 0; row < n_shown; row++)
    y += hf_table_layout_row(&layout, row, cr, margin, y);
  if (cr)
    hf_table_layout_rule(&layout, cr, margin, y);

  HfSize size = {layout.width, y};

  if (n_shown < n_rows) {
    g_autofree char *rest = hf_table_describe_rest(n_rows - n_shown);
    HfTextOptions italic = {.italic = TRUE};

    size.width = fmax(size.width, hf_text_measure(style, rest, italic).width);
    size.height += 1.7 * em;
    if (cr)
      hf_text_draw(cr, style, rest, margin, y + 0.4 * em, italic);
  }
  return (HfSize){size.width + 2 * margin, size.height + margin};
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  return set_table(figure, NULL, style);
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  set_table(figure, cr, style);
}

static const HfFigureClass table_class = {.measure = measure, .paint = paint};

HfFigure *hf_table_figure_new(const char *title, HfTable *table)
{
  HfFigure *figure = hf_figure_new(&table_class, sizeof(HfFigure), title);

  figure->table = table;
  return figure;
}

gboolean hf_figure_is_table(const HfFigure *figure)
{
  return figure->class == &table_class;
}
