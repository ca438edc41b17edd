#include "figure/table-layout.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_LINES 12

static double column_gap(const HfStyle *style)
{
  return 1.2 * style->font_size;
}

static const char *text_at(const HfTable *table, guint row, guint column)
{
  return row == HF_HEADING_ROW ? hf_table_heading(table, column)
                               : hf_table_cell(table, row, column).text;
}

/* The width of a column's cells, and of the longest word of its heading. */
static double needed_width(const HfTable *table, const HfStyle *style, guint column, guint n_rows)
{
  g_auto(GStrv) words = g_strsplit(hf_table_heading(table, column), " ", -1);
  double width = style->font_size;

  for (guint i = 0; words[i]; i++)
    width = fmax(width, hf_text_measure(style, words[i], (HfTextOptions){.bold = TRUE}).width);
  for (guint row = 0; row < n_rows; row++)
    width =
        fmax(width, hf_text_measure(style, text_at(table, row, column), (HfTextOptions){0}).width);
  return width + 1;
}

/* The greatest width at which columns may be cut off so that together they fit `room`. */
static double cap_for(const double *widths, guint n_columns, double room)
{
  double low = 0, high = room;

  for (int step = 0; step < 30; step++) {
    double cap = (low + high) / 2, sum = 0;

    for (guint column = 0; column < n_columns; column++)
      sum += fmin(widths[column], cap);
    *(sum > room ? &high : &low) = cap;
  }
  return low;
}

void hf_table_layout_init(HfTableLayout *layout, const HfTable *table, const HfStyle *style,
                          guint n_rows, double max_width)
{
  guint n_columns = hf_table_n_columns(table);
  double *widths = g_new0(double, n_columns + 1);
  double gaps = n_columns * column_gap(style), used = 0;
  double room = fmax(max_width - gaps, n_columns * style->font_size);

  for (guint column = 0; column < n_columns; column++)
    widths[column] = needed_width(table, style, column, n_rows);

  double cap = cap_for(widths, n_columns, room);

  for (guint column = 0; column < n_columns; column++) {
    widths[column] = fmin(widths[column], cap);
    used += widths[column];
  }
  /* Headings wrap before cells do, so they get only what is left. */
  for (guint column = 0; column < n_columns; column++) {
    HfSize heading =
        hf_text_measure(style, hf_table_heading(table, column), (HfTextOptions){.bold = TRUE});
    double more = heading.width + 1 - widths[column];

    if (more > 0 && used + more <= room) {
      widths[column] += more;
      used += more;
    }
  }
  *layout = (HfTableLayout){table, style, widths, used + gaps};
}

void hf_table_layout_clear(HfTableLayout *layout)
{
  g_clear_pointer(&layout->widths, g_free);
}

void hf_table_layout_rule(const HfTableLayout *layout, cairo_t *cr, double x, double y)
{
  hf_set_color(cr, layout->style->ink);
  cairo_set_line_width(cr, layout->style->line_width);
  cairo_move_to(cr, x, y);
  cairo_rel_line_to(cr, layout->width, 0);
  cairo_stroke(cr);
}

double hf_table_layout_row(const HfTableLayout *layout, guint row, cairo_t *cr, double x, double y)
{
  const HfStyle *style = layout->style;
  double padding = 0.25 * style->font_size, height = 0, left = x + column_gap(style) / 2;

  for (guint column = 0; column < hf_table_n_columns(layout->table); column++) {
    gboolean numeric = hf_table_is_numeric(layout->table, column);
    double width = layout->widths[column];
    g_autoptr(PangoLayout) text =
        hf_text_layout(style, text_at(layout->table, row, column),
                       (HfTextOptions){.bold = row == HF_HEADING_ROW,
                                       .max_width = width,
                                       .max_lines = MAX_LINES,
                                       .across = numeric ? HF_ALIGN_END : HF_ALIGN_START});
    HfSize size = hf_text_layout_size(text);

    if (cr) {
      hf_set_color(cr, style->ink);
      hf_text_show(cr, text, numeric ? left + width - size.width : left, y + padding);
    }
    height = fmax(height, size.height + 2 * padding);
    left += width + column_gap(style);
  }
  if (cr && row == HF_HEADING_ROW) {
    hf_table_layout_rule(layout, cr, x, y);
    hf_table_layout_rule(layout, cr, x, y + height);
  }
  return height;
}

char *hf_table_describe_rest(guint n_left)
{
  return g_strdup_printf(
      ngettext("%u more row is not shown.", "%u more rows are not shown.", n_left), n_left);
}
