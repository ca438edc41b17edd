/* What a plot's data decide, whatever its size: bins, scales and ranges. */
#include <glib/gi18n.h>

#include "figure/plot/private.h"
#include "model/number.h"
#include "model/units.h"

/* Bars of probability are binned when they would be closer than this share of the axis. */
#define FINEST_PITCH (1.0 / 160)
#define MAX_BINS 64
/* An exact pmf trails off for hundreds of decades, of which the first few are of interest. */
#define MASS_DECADES 1e-9
/* The share of the axis that is left beyond a marker or a reference line. */
#define CLEARANCE 0.03

/* The least distance between two places that have bars; infinite for fewer than two. */
static double least_pitch(const HfPlot *plot, gboolean log_x, HfExtent *extent)
{
  g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(double));
  double pitch = INFINITY;

  for (guint s = 0; s < plot->series->len; s++) {
    const HfSeries *series = plot->series->pdata[s];

    for (guint i = 0; hf_series_is_bars(series) && i < series->points->len; i++) {
      double x = hf_series_point(series, i)->x, place = log_x ? log(x) : x;

      if (isfinite(place)) {
        g_array_append_val(places, place);
        hf_extent_add(extent, x);
      }
    }
  }
  g_array_sort(places, hf_number_compare);
  for (guint i = 1; i < places->len; i++) {
    double place = g_array_index(places, double, i);
    double distance = place - g_array_index(places, double, i - 1);

    if (distance > HF_TIME_TOLERANCE * fabs(place))
      pitch = fmin(pitch, distance);
  }
  return pitch;
}

static void bin_series(HfSeries *series, double first, guint n_bins, double width)
{
  g_autoptr(GArray) points = series->points;
  g_autofree double *sums = g_new0(double, n_bins);

  for (guint i = 0; i < points->len; i++) {
    const HfPlotPoint *point = &g_array_index(points, HfPlotPoint, i);
    double bin = floor(point->x / width + 1e-6) - first;

    if (isfinite(bin) && isfinite(point->y.value))
      sums[(guint)CLAMP(bin, 0, n_bins - 1)] += point->y.value;
  }
  series->points = g_array_new(FALSE, FALSE, sizeof(HfPlotPoint));
  for (guint bin = 0; bin < n_bins; bin++)
    if (sums[bin] > 0)
      hf_series_add(series, (first + bin + 0.5) * width, sums[bin]);
}

static gboolean has_masses(const HfPlot *plot)
{
  for (guint s = 0; s < plot->series->len; s++)
    if (((const HfSeries *)plot->series->pdata[s])->type == HF_SERIES_MASS)
      return TRUE;
  return FALSE;
}

static void settle_bars(HfPlot *plot)
{
  gboolean log_x = plot->axes[HF_PLOT_X].scale == HF_SCALE_LOG;
  HfExtent extent = hf_extent_empty();
  double pitch = least_pitch(plot, log_x, &extent), span = extent.max - extent.min;

  if (!isfinite(pitch))
    pitch = log_x || plot->axes[HF_PLOT_X].whole || !(extent.max > 0) ? 1 : extent.max / 10;
  else if (!log_x && has_masses(plot) && pitch < span * FINEST_PITCH * plot->n_bar_series) {
    double n_wanted = fmax(MAX_BINS / sqrt(plot->n_bar_series), 12);

    pitch = plot->bin_width = hf_round_step(span / n_wanted);

    double first = floor(extent.min / pitch + 1e-6);
    guint n_bins = (guint)(floor(extent.max / pitch + 1e-6) - first) + 1;

    for (guint s = 0; s < plot->series->len; s++)
      if (((HfSeries *)plot->series->pdata[s])->type == HF_SERIES_MASS)
        bin_series(plot->series->pdata[s], first, n_bins, pitch);
  }
  plot->bar_pitch = pitch;
}

/* A distribution needs a logarithmic axis when a linear one would hide the chance of failure, or
 * all but the tallest bar. */
static gboolean masses_suit_log(const HfPlot *plot, double tallest)
{
  for (guint s = 0; s < plot->series->len; s++) {
    const HfSeries *series = plot->series->pdata[s];
    guint n_visible = 0;

    for (guint i = 0; i < series->points->len; i++)
      n_visible += hf_series_point(series, i)->y.value > tallest / 100;
    if ((series->failure > 0 && series->failure < tallest / 100) ||
        (n_visible == 1 && series->points->len > 1))
      return TRUE;
  }
  return FALSE;
}

typedef struct {
  HfExtent x, y, intervals, failures;
} Extents;

static Extents gather(const HfPlot *plot)
{
  Extents all = {hf_extent_empty(), hf_extent_empty(), hf_extent_empty(), hf_extent_empty()};

  for (guint s = 0; s < plot->series->len; s++) {
    const HfSeries *series = plot->series->pdata[s];

    for (guint i = 0; i < series->points->len; i++) {
      const HfPlotPoint *point = hf_series_point(series, i);

      hf_extent_add(&all.x, point->x);
      hf_extent_add(&all.y, point->y.value);
      hf_extent_add(&all.intervals, point->y.low);
      hf_extent_add(&all.intervals, point->y.high);
    }
    hf_extent_add(&all.y, series->failure);
    hf_extent_add(&all.failures, series->failure);
  }
  for (guint i = 0; i < plot->references->len; i++) {
    const HfReference *reference = &g_array_index(plot->references, HfReference, i);

    hf_extent_add(reference->axis == HF_PLOT_X ? &all.x : &all.y, reference->value);
  }
  return all;
}

void hf_plot_extend_steps(HfPlot *plot)
{
  HfExtent x = gather(plot).x;
  double from = x.min, to = x.max, clearance = CLEARANCE * (x.max - x.min);

  for (guint i = 0; i < plot->references->len; i++) {
    const HfReference *reference = &g_array_index(plot->references, HfReference, i);

    if (reference->axis == HF_PLOT_X) {
      from = fmin(from, fmax(reference->value - clearance, 0));
      to = fmax(to, reference->value + clearance);
    }
  }
  for (guint s = 0; s < plot->series->len; s++) {
    HfSeries *series = plot->series->pdata[s];

    if (series->type != HF_SERIES_STEP || series->points->len == 0)
      continue;

    HfPlotPoint first = *hf_series_point(series, 0);
    HfPlotPoint last = *hf_series_point(series, series->points->len - 1);

    if (from < first.x)
      g_array_prepend_vals(series->points, &(HfPlotPoint){.x = from, .y = first.y}, 1);
    if (to > last.x)
      hf_series_add_measure(series, to, last.y);
  }
}

static HfTickRule rule_for(const HfPlotAxis *axis, HfExtent extent, gboolean suits_log)
{
  HfTickRule rule = {extent,
                     axis->scale == HF_SCALE_LOG || (axis->scale == HF_SCALE_AUTO && suits_log),
                     axis->whole, FALSE, axis->scale == HF_SCALE_WEIBULL};

  if (axis->min < axis->max) {
    hf_extent_add(&rule.extent, axis->min);
    hf_extent_add(&rule.extent, axis->max);
  }
  if (axis->from_zero)
    hf_extent_add(&rule.extent, 0);
  return rule;
}

/* Leaves room for the outermost bars and markers. */
static void pad_x(HfPlot *plot)
{
  HfTickRule *rule = &plot->rules[HF_PLOT_X];
  HfExtent *extent = &rule->extent;
  double span = rule->log ? log(extent->max / extent->min_positive) : extent->max - extent->min;
  double padding = plot->n_bar_series > 0 ? fmax(0.6 * plot->bar_pitch, 0.02 * span) : 0;

  /* Bars are never so wide as to need more, which would show ticks at negative times or speeds. */
  if (has_masses(plot) && span > 0)
    padding = fmin(padding, 2 * CLEARANCE * span * plot->n_bar_series);

  for (guint s = 0; s < plot->series->len; s++) {
    HfSeriesType type = ((const HfSeries *)plot->series->pdata[s])->type;

    if (type == HF_SERIES_SCATTER || type == HF_SERIES_LINE_POINTS || plot->has_gaps)
      padding = fmax(padding, CLEARANCE * span);
  }
  for (guint i = 0; i < plot->references->len; i++) {
    const HfReference *reference = &g_array_index(plot->references, HfReference, i);

    if (reference->axis == HF_PLOT_X && reference->value >= extent->max)
      hf_extent_add(extent, reference->value + (rule->log ? 0 : CLEARANCE * span));
  }
  if (!isfinite(span))
    return;
  hf_extent_add(extent, rule->log ? extent->min_positive / exp(padding) : extent->min - padding);
  hf_extent_add(extent, rule->log ? extent->max * exp(padding) : extent->max + padding);
}

/* Drops the bars that are too low to show, so that the x axis does not run on for them. */
static void drop_masses_below(HfPlot *plot, double least)
{
  for (guint s = 0; s < plot->series->len; s++) {
    const HfSeries *series = plot->series->pdata[s];

    for (guint i = series->points->len; series->type == HF_SERIES_MASS && i-- > 0;)
      if (hf_series_point(series, i)->y.value < least)
        g_array_remove_index(series->points, i);
  }
}

static void settle_titles(HfPlot *plot)
{
  for (int direction = HF_PLOT_X; direction <= HF_PLOT_Y; direction++) {
    const HfPlotAxis *axis = &plot->axes[direction];
    g_autofree char *title = hf_title_with_unit(axis->title, axis->unit);

    if (direction == HF_PLOT_X && plot->bin_width > 0) {
      g_autofree char *plain = title;

      /* Translators: an axis title, then the width of a histogram's bins and its unit. */
      title = g_strchomp(g_strdup_printf(_("%s, in bins of %s %s"), plain,
                                         hf_number_rounded(plot->bin_width, 3).text, axis->unit));
    }
    plot->titles[direction] = g_string_chunk_insert(plot->strings, title);
  }
}

void hf_plot_settle(HfPlot *plot)
{
  gboolean masses = has_masses(plot), bars = plot->n_bar_series > 0;
  HfTickRule *y = &plot->rules[HF_PLOT_Y];

  if (bars)
    settle_bars(plot);

  Extents all = gather(plot);

  *y = rule_for(&plot->axes[HF_PLOT_Y], all.y,
                masses ? masses_suit_log(plot, all.y.max) : hf_extent_suits_log(&all.y));
  if (masses && y->log) {
    drop_masses_below(plot, fmin(all.y.max * MASS_DECADES, all.failures.min_positive / 10));
    all = gather(plot);
    *y = rule_for(&plot->axes[HF_PLOT_Y], all.y, TRUE);
  }
  y->to_ticks = TRUE;
  hf_extent_add(&y->extent, all.intervals.max);
  hf_extent_add(&y->extent, y->log ? fmax(all.intervals.min_positive, y->extent.min_positive / 10)
                                   : all.intervals.min);
  if (bars)
    hf_extent_add(&y->extent, y->log ? y->extent.min_positive / 2 : 0);
  plot->rules[HF_PLOT_X] =
      rule_for(&plot->axes[HF_PLOT_X], all.x, !bars && hf_extent_suits_log(&all.x));
  pad_x(plot);
  settle_titles(plot);
}
