/* The point of a plot that is nearest to the pointer, in words. */
#include <glib/gi18n.h>

#include "figure/plot/private.h"

typedef struct {
  const HfSeries *series;
  HfPlotPoint point; /* at infinity for a failure bar */
  double x, y, distance;
} Nearest;

static char *with_unit(double value, const char *unit)
{
  return g_strchomp(g_strdup_printf("%s %s", hf_table_number_text(value).text, unit ? unit : ""));
}

static void append_line(GString *text, const char *title, const char *value)
{
  if (text->len > 0)
    g_string_append_c(text, '\n');
  if (title && *title)
    /* Translators: the name of a quantity, and its value. */
    g_string_append_printf(text, _("%s: %s"), title, value);
  else
    g_string_append(text, value);
}

static char *describe_range(double low, double high, const char *unit)
{
  g_autofree char *end = with_unit(high, unit);

  /* Translators: the ends of an interval. */
  return g_strdup_printf(_("%s to %s"), hf_table_number_text(low).text, end);
}

void hf_readout_append_measure(GString *text, const HfPlotAxis *axis, HfMeasure measure)
{
  g_autofree char *value = with_unit(measure.value, axis->unit);

  append_line(text, axis->title, value);
  if (hf_measure_has_width(measure)) {
    g_autofree char *interval = describe_range(measure.low, measure.high, axis->unit);

    append_line(text, _("Interval"), interval);
  }
}

static char *describe(const HfPlot *plot, const Nearest *nearest)
{
  const HfPlotAxis *axis = &plot->axes[HF_PLOT_X];
  const HfPlotPoint *point = &nearest->point;
  GString *text = g_string_new(nearest->series->name);

  if (isinf(point->x)) {
    append_line(text, NULL, _("Failure"));
  } else if (plot->bin_width > 0 && nearest->series->type == HF_SERIES_MASS) {
    g_autofree char *bin =
        describe_range(point->x - plot->bin_width / 2, point->x + plot->bin_width / 2, axis->unit);

    append_line(text, axis->title, bin);
  } else {
    hf_readout_append_measure(text, axis, hf_measure_exact(point->x));
  }
  if (!point->gap)
    hf_readout_append_measure(text, &plot->axes[HF_PLOT_Y], point->y);
  if (point->label)
    append_line(text, NULL, point->label);
  return g_string_free(text, FALSE);
}

static void consider(Nearest *nearest, Nearest candidate, double x, double y)
{
  /* A bar is meant at any height, and along a line it is mostly x that the pointer picks. */
  double weight = hf_series_is_bars(candidate.series)           ? 0.001
                  : candidate.series->type == HF_SERIES_SCATTER ? 1
                                                                : 0.3;

  candidate.distance = hypot(candidate.x - x, weight * (candidate.y - y));
  if (candidate.distance < nearest->distance)
    *nearest = candidate;
}

static void search_series(Nearest *nearest, const HfPlotFrame *frame, const HfSeries *series,
                          double x, double y)
{
  for (guint i = 0; i < series->points->len; i++) {
    const HfPlotPoint *point = hf_series_point(series, i);

    if (!point->gap && !hf_plot_shows(frame->plot, point))
      continue;

    double top = point->gap ? frame->y.from - 0.7 * frame->style->font_size
                            : fmin(hf_ticks_place(&frame->y, point->y.value), frame->y.from);

    consider(nearest, (Nearest){series, *point, hf_plot_point_x(frame, series, point->x), top, 0},
             x, y);
  }
  if (!isnan(series->failure))
    consider(nearest,
             (Nearest){series,
                       {.x = INFINITY, .y = hf_measure_exact(series->failure)},
                       hf_plot_failure_x(frame, series),
                       fmin(hf_ticks_place(&frame->y, series->failure), frame->y.from),
                       0},
             x, y);
}

gboolean hf_plot_read(const HfFigure *figure, HfSize size, const HfStyle *style, double x, double y,
                      HfReadout *readout)
{
  const HfPlot *plot = (const HfPlot *)figure;
  Nearest nearest = {.distance = INFINITY};
  double slack = style->font_size;
  HfPlotFrame frame;

  hf_plot_frame_init(&frame, plot, size, style);
  if (x < frame.x.from - slack || x > frame.right + slack || y < frame.y.to - slack ||
      y > frame.y.from + slack)
    return FALSE;
  for (guint s = 0; s < plot->series->len; s++)
    search_series(&nearest, &frame, plot->series->pdata[s], x, y);
  if (!nearest.series)
    return FALSE;
  *readout = (HfReadout){describe(plot, &nearest), nearest.x, nearest.y, HF_NO_ROW};
  return TRUE;
}
