/* All of a plot but its data: the room for the legend, the axes, their labels and the grid. Lengths
 * are in ems. */
#include <glib/gi18n.h>

#include "figure/plot/private.h"

#define NATURAL_WIDTH 40
#define NATURAL_HEIGHT 24
#define LEAST_WIDTH 28
#define LEAST_HEIGHT 15
#define TICK_LENGTH 0.35
#define LABEL_GAP 0.6 /* from an axis to its labels */
#define TITLE_GAP 0.5
#define LABEL_HEIGHT 1.2
/* Roughly what lies left of the plotting area, so that the legend's lines are known beforehand. */
#define LEGEND_INDENT 4

static double legend_height(const HfPlot *plot, const HfStyle *style, double width)
{
  g_autoptr(GArray) entries = hf_plot_legend(plot, style);

  return hf_legend_set(entries, NULL, style, 0, 0, width - (LEGEND_INDENT + 1) * style->font_size);
}

HfSize hf_plot_measure(const HfFigure *figure, const HfStyle *style)
{
  const HfPlot *plot = (const HfPlot *)figure;
  double em = style->font_size;

  if (plot->compact)
    return (HfSize){20 * em, 9 * em};
  return (HfSize){NATURAL_WIDTH * em,
                  NATURAL_HEIGHT * em + legend_height(plot, style, NATURAL_WIDTH * em)};
}

HfSize hf_plot_minimum(const HfFigure *figure, const HfStyle *style)
{
  const HfPlot *plot = (const HfPlot *)figure;
  double em = style->font_size;

  if (plot->compact)
    return (HfSize){11 * em, 5.5 * em};

  gboolean long_legend = legend_height(plot, style, LEAST_WIDTH * em) > 3 * em;

  return (HfSize){(long_legend ? NATURAL_WIDTH : LEAST_WIDTH) * em,
                  LEAST_HEIGHT * em + legend_height(plot, style, NATURAL_WIDTH * em)};
}

/* Returns the room that an axis' title takes, when it has `length` to run along. */
static double fit_title(HfPlotFrame *frame, HfPlotDirection axis, double length)
{
  const char *title = frame->plot->titles[axis];

  frame->title_text[axis] =
      (HfTextOptions){.max_width = length,
                      .max_lines = 2,
                      .across = HF_ALIGN_CENTER,
                      .down = axis == HF_PLOT_X ? HF_ALIGN_END : HF_ALIGN_START};
  if (frame->plot->compact || !*title)
    return 0;
  return hf_text_measure(frame->style, title, frame->title_text[axis]).height +
         TITLE_GAP * frame->style->font_size;
}

/* Lays y out, and returns where x may begin. */
static double fit_y(HfPlotFrame *frame, double top)
{
  const HfStyle *style = frame->style;
  double em = style->font_size, widest = 0;
  double bottom = frame->size.height - frame->margin - (LABEL_HEIGHT + LABEL_GAP) * em -
                  fit_title(frame, HF_PLOT_X, frame->size.width - 12 * em);

  bottom = fmax(round(bottom) + 0.5, top + em);
  hf_ticks_choose(&frame->y, &frame->plot->rules[HF_PLOT_Y],
                  (guint)CLAMP((bottom - top) / (2.4 * em), 2, 10));
  frame->y.from = bottom;
  frame->y.to = top;
  for (guint i = 0; i < frame->y.n_ticks; i++)
    widest = fmax(widest, hf_tick_label_width(style, frame->y.ticks[i].label));

  double left = frame->margin + fit_title(frame, HF_PLOT_Y, bottom - top + em) + widest;

  return round(fmax(left + LABEL_GAP * em, style->axis_inset)) + 0.5;
}

static void fit_bars(HfPlotFrame *frame)
{
  const HfPlot *plot = frame->plot;
  const HfTicks *x = &frame->x;
  double span = x->log ? log(x->max / x->min) : x->max - x->min;
  double pitch = plot->bar_pitch / span * (x->to - x->from);
  double width = pitch * (plot->bin_width > 0 ? 0.9 : 0.8) / MAX(plot->n_bar_series, 1);
  double widest = 2.2 * frame->style->font_size;

  frame->bar_width = fmax(plot->bin_width > 0 ? width : fmin(width, widest), 0.6);
}

void hf_plot_frame_init(HfPlotFrame *frame, const HfPlot *plot, HfSize size, const HfStyle *style)
{
  double em = style->font_size, margin = (plot->compact ? 0.3 : 0.7) * em;
  double legend = legend_height(plot, style, size.width);
  double top = round(margin + legend + (legend > 0 ? 0.9 : 0.6) * em) + 0.5;

  *frame = (HfPlotFrame){.plot = plot, .style = style, .size = size, .margin = margin};
  frame->legend_left = LEGEND_INDENT * em;
  frame->right = frame->failure_left = size.width - margin - 0.3 * em;

  double left = fit_y(frame, top), end = frame->right, limit = size.width - margin;

  if (plot->has_failure) {
    double bars = fmin(plot->n_bar_series * 1.2 * em, size.width / 5);

    frame->failure_left -= fmax(hf_tick_label_width(style, _("Failure")), bars) + em;
    end = frame->failure_left - 1.2 * em;
    limit = frame->failure_left;
  }
  hf_ticks_fit_across(&frame->x, &plot->rules[HF_PLOT_X], style, margin, left, end, limit);
  if (!plot->has_failure)
    frame->right = frame->x.to;
  fit_bars(frame);
}

/* On screen, the middle of the pixel, where a hairline is sharp. */
static double sharp(const HfStyle *style, double position)
{
  return style->theme == HF_THEME_PAPER ? position : floor(position) + 0.5;
}

void hf_plot_frame_paint_grid(const HfPlotFrame *frame, cairo_t *cr)
{
  const HfStyle *style = frame->style;
  const HfTicks *x = &frame->x, *y = &frame->y;

  for (guint i = 0; i < y->n_ticks; i++) {
    double at = sharp(style, hf_ticks_place(y, y->ticks[i].value));

    hf_draw_line(cr, style->grid, style->line_width, x->from, at, x->to, at);
    if (frame->plot->has_failure)
      hf_draw_line(cr, style->grid, style->line_width, frame->failure_left, at, frame->right, at);
  }
  for (guint i = 0; frame->plot->n_bar_series == 0 && i < x->n_ticks; i++) {
    double at = sharp(style, hf_ticks_place(x, x->ticks[i].value));

    hf_draw_line(cr, style->grid, style->line_width, at, y->from, at, y->to);
  }
}

static void paint_tick(const HfPlotFrame *frame, cairo_t *cr, HfPlotDirection axis, double at,
                       double length)
{
  const HfStyle *style = frame->style;
  double x = frame->x.from, y = frame->y.from;

  at = sharp(style, at);
  length *= style->font_size;
  if (axis == HF_PLOT_X)
    hf_draw_line(cr, style->muted, style->line_width, at, y, at, y + length);
  else
    hf_draw_line(cr, style->muted, style->line_width, x, at, x - length, at);
}

static void paint_ticks(const HfPlotFrame *frame, cairo_t *cr, HfPlotDirection axis)
{
  const HfStyle *style = frame->style;
  const HfTicks *ticks = axis == HF_PLOT_X ? &frame->x : &frame->y;
  double gap = LABEL_GAP * style->font_size, last = INFINITY;
  double decades = ticks->log ? log10(ticks->max) - log10(ticks->min) : 0;

  if (ticks->log && fabs(ticks->to - ticks->from) > 3 * style->font_size * decades)
    for (int exponent = (int)floor(log10(ticks->min)); exponent < log10(ticks->max); exponent++)
      for (int leading = 1; leading < 10; leading++) {
        double value = leading * pow(10, exponent);

        if (value > ticks->min && value < ticks->max)
          paint_tick(frame, cr, axis, hf_ticks_place(ticks, value), TICK_LENGTH / 2);
      }
  for (guint i = 0; i < ticks->n_ticks; i++) {
    double at = hf_ticks_place(ticks, ticks->ticks[i].value);

    paint_tick(frame, cr, axis, at, TICK_LENGTH);
    hf_set_color(cr, style->ink);
    if (axis == HF_PLOT_X) {
      hf_text_draw(cr, style, ticks->ticks[i].label, at, frame->y.from + gap,
                   (HfTextOptions){.size = HF_TICK_TEXT_SIZE, .across = HF_ALIGN_CENTER});
    } else if (last - at >= 1.1 * style->font_size) {
      hf_text_draw(cr, style, ticks->ticks[i].label, frame->x.from - gap, at,
                   (HfTextOptions){
                       .size = HF_TICK_TEXT_SIZE, .across = HF_ALIGN_END, .down = HF_ALIGN_CENTER});
      last = at;
    }
  }
}

static void draw_upright(cairo_t *cr, const HfStyle *style, const char *text, double x, double y,
                         HfTextOptions options)
{
  cairo_save(cr);
  cairo_translate(cr, x, y);
  cairo_rotate(cr, -G_PI_2);
  hf_text_draw(cr, style, text, 0, 0, options);
  cairo_restore(cr);
}

void hf_plot_frame_paint_axes(const HfPlotFrame *frame, cairo_t *cr)
{
  const HfPlot *plot = frame->plot;
  const HfStyle *style = frame->style;
  const HfTicks *x = &frame->x, *y = &frame->y;
  double em = style->font_size;

  hf_draw_line(cr, style->muted, style->line_width, x->from, y->from, x->to, y->from);
  hf_draw_line(cr, style->muted, style->line_width, x->from, y->from, x->from, y->to);
  paint_ticks(frame, cr, HF_PLOT_X);
  if (plot->has_failure) {
    hf_draw_line(cr, style->muted, style->line_width, frame->failure_left, y->from, frame->right,
                 y->from);
    hf_set_color(cr, style->ink);
    hf_text_draw(cr, style, _("Failure"), (frame->failure_left + frame->right) / 2,
                 y->from + LABEL_GAP * em,
                 (HfTextOptions){.size = HF_TICK_TEXT_SIZE, .across = HF_ALIGN_CENTER});
  }
  paint_ticks(frame, cr, HF_PLOT_Y);
  if (plot->compact)
    return;

  g_autoptr(GArray) entries = hf_plot_legend(plot, style);
  double half =
      hf_text_measure(style, plot->titles[HF_PLOT_X], frame->title_text[HF_PLOT_X]).width / 2;

  hf_set_color(cr, style->ink);
  hf_text_draw(
      cr, style, plot->titles[HF_PLOT_X],
      CLAMP((x->from + x->to) / 2, half + frame->margin, frame->size.width - frame->margin - half),
      frame->size.height - frame->margin, frame->title_text[HF_PLOT_X]);
  draw_upright(cr, style, plot->titles[HF_PLOT_Y], frame->margin, (y->from + y->to) / 2,
               frame->title_text[HF_PLOT_Y]);
  hf_legend_set(entries, cr, style, frame->legend_left, frame->margin,
                frame->size.width - frame->legend_left - em);
}
