#include "figure/plot/legend.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/plot/axis.h"

#define MAX_ENTRIES 24

void hf_pen_stroke(const HfPen *pen, cairo_t *cr)
{
  static const double patterns[][4] = {{4, 2.5, 4, 2.5}, {1, 2, 1, 2}, {6, 2, 1, 2}};

  cairo_save(cr);
  if (pen->dash > 0) {
    double dashes[4];

    for (guint i = 0; i < 4; i++)
      dashes[i] =
          patterns[(pen->dash - 1) % G_N_ELEMENTS(patterns)][i] * fmax(pen->line_width, 1.2);
    cairo_set_dash(cr, dashes, 4, 0);
  }
  hf_set_color(cr, pen->color);
  cairo_set_line_width(cr, pen->line_width);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke(cr);
  cairo_restore(cr);
}

static void trace_polygon(cairo_t *cr, double x, double y, double radius, int corners, double turn)
{
  for (int i = 0; i < corners; i++) {
    double angle = turn + 2 * G_PI * i / corners;

    cairo_line_to(cr, x + radius * sin(angle), y - radius * cos(angle));
  }
}

void hf_pen_mark(const HfPen *pen, cairo_t *cr, double x, double y, double radius)
{
  cairo_new_path(cr);
  switch (pen->marker) {
  case HF_MARKER_NONE:
    return;
  case HF_MARKER_CIRCLE:
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
    break;
  case HF_MARKER_SQUARE:
    trace_polygon(cr, x, y, 1.25 * radius, 4, G_PI_4);
    break;
  case HF_MARKER_TRIANGLE:
    trace_polygon(cr, x, y, 1.4 * radius, 3, 0);
    break;
  case HF_MARKER_DIAMOND:
    trace_polygon(cr, x, y, 1.3 * radius, 4, 0);
    break;
  case HF_MARKER_CROSS:
    hf_draw_line(cr, pen->color, radius / 2, x - radius, y - radius, x + radius, y + radius);
    hf_draw_line(cr, pen->color, radius / 2, x - radius, y + radius, x + radius, y - radius);
    return;
  }
  hf_set_color(cr, pen->color);
  cairo_fill(cr);
}

void hf_draw_line(cairo_t *cr, HfColor color, double width, double x0, double y0, double x1,
                  double y1)
{
  hf_set_color(cr, color);
  cairo_set_line_width(cr, width);
  cairo_move_to(cr, x0, y0);
  cairo_line_to(cr, x1, y1);
  cairo_stroke(cr);
}

static void paint_sample(const HfPen *pen, cairo_t *cr, double x, double y, double width, double em)
{
  if (pen->solid_box) {
    hf_set_color(cr, pen->color);
    cairo_rectangle(cr, x, y - width / 2, width, width);
    cairo_fill(cr);
  }
  if (pen->line_width > 0) {
    cairo_move_to(cr, x, y);
    cairo_rel_line_to(cr, width, 0);
    hf_pen_stroke(pen, cr);
  }
  hf_pen_mark(pen, cr, x + width / 2, y, em / 4);
}

double hf_legend_set(const GArray *entries, cairo_t *cr, const HfStyle *style, double x, double y,
                     double width)
{
  double em = style->font_size, line = 1.45 * em, across = 0, down = 0;
  guint n_named = entries->len > MAX_ENTRIES ? MAX_ENTRIES - 1 : entries->len;
  guint n_left = entries->len - n_named;
  g_autofree char *rest = g_strdup_printf(ngettext("and %u more", "and %u more", n_left), n_left);

  if (entries->len == 0)
    return 0;
  for (guint i = 0; i < n_named + (n_left > 0); i++) {
    HfLegendEntry entry =
        i < n_named ? g_array_index(entries, HfLegendEntry, i) : (HfLegendEntry){.label = rest};
    double sample = entry.pen.line_width > 0 ? 1.9 * em : 0.8 * em, indent = sample + 0.4 * em;
    /* Words without a sample are a sentence, which an ellipsis would ruin. */
    gboolean is_name = entry.pen.color.alpha > 0;
    double room = entries->len > 4 && is_name ? width / 2 - em : width;
    g_autoptr(PangoLayout) text = hf_text_layout(
        style, entry.label,
        (HfTextOptions){.size = HF_TICK_TEXT_SIZE, .max_width = fmax(room - indent, em)});
    HfSize size = hf_text_layout_size(text);

    if (across > 0 && across + indent + size.width > width) {
      across = 0;
      down += line;
    }
    if (cr) {
      paint_sample(&entry.pen, cr, x + across, y + down + line / 2, sample, em);
      hf_set_color(cr, style->ink);
      hf_text_show(cr, text, x + across + indent, y + down + (line - size.height) / 2);
    }
    across += indent + size.width + 1.3 * em;
  }
  return down + line;
}
