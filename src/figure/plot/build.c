#include "figure/plot/private.h"

static void free_series(gpointer data)
{
  HfSeries *series = data;

  g_array_unref(series->points);
  g_free(series);
}

static void finalize(HfFigure *figure)
{
  HfPlot *plot = (HfPlot *)figure;

  g_ptr_array_unref(plot->series);
  g_array_unref(plot->references);
  g_string_chunk_free(plot->strings);
}

static char *keep(HfPlot *plot, const char *text)
{
  return text ? g_string_chunk_insert_const(plot->strings, text) : NULL;
}

HfPlot *hf_plot_new(const char *title, HfPlotAxis x, HfPlotAxis y)
{
  static const HfFigureClass class = {hf_plot_measure, hf_plot_minimum, hf_plot_paint, hf_plot_read,
                                      finalize};
  HfPlot *plot = (HfPlot *)hf_figure_new(&class, sizeof(HfPlot), title);

  plot->strings = g_string_chunk_new(256);
  plot->series = g_ptr_array_new_with_free_func(free_series);
  plot->references = g_array_new(FALSE, FALSE, sizeof(HfReference));
  plot->axes[HF_PLOT_X] = x;
  plot->axes[HF_PLOT_Y] = y;
  for (HfPlotAxis *axis = plot->axes; axis < plot->axes + 2; axis++) {
    axis->title = keep(plot, axis->title ? axis->title : "");
    axis->unit = keep(plot, axis->unit ? axis->unit : "");
  }
  return plot;
}

HfFigure *hf_plot_finish(HfPlot *plot)
{
  hf_plot_extend_steps(plot);
  plot->base.table = hf_plot_tabulate(plot);
  hf_plot_settle(plot);
  return &plot->base;
}

void hf_plot_free(HfPlot *plot)
{
  hf_figure_unref(&plot->base);
}

void hf_plot_set_compact(HfPlot *plot)
{
  plot->compact = TRUE;
}

void hf_plot_set_note(HfPlot *plot, const char *note)
{
  g_free(plot->base.note);
  plot->base.note = g_strdup(note);
}

void hf_plot_add_reference(HfPlot *plot, HfPlotDirection axis, double value, const char *label)
{
  HfReference reference = {.axis = axis, .value = value, .label = keep(plot, label)};

  if (isfinite(value))
    g_array_append_val(plot->references, reference);
}

void hf_plot_color_reference(HfPlot *plot, guint palette_index)
{
  g_return_if_fail(plot->references->len > 0);

  HfReference *last = &g_array_index(plot->references, HfReference, plot->references->len - 1);

  last->colored = TRUE;
  last->color = palette_index;
}

void hf_plot_set_remark(HfPlot *plot, const char *remark)
{
  plot->remark = keep(plot, remark);
}

HfSeries *hf_plot_add_series(HfPlot *plot, HfSeriesType type, const char *name)
{
  HfSeries *series = g_new(HfSeries, 1);

  *series = (HfSeries){.plot = plot,
                       .type = type,
                       .name = keep(plot, name),
                       .color = plot->series->len,
                       .failure = NAN,
                       .points = g_array_new(FALSE, FALSE, sizeof(HfPlotPoint))};
  if (hf_series_is_bars(series))
    series->slot = plot->n_bar_series++;
  g_ptr_array_add(plot->series, series);
  return series;
}

void hf_series_set_color(HfSeries *series, guint palette_index)
{
  series->color = palette_index;
}

void hf_series_set_dashed(HfSeries *series)
{
  series->dashed = TRUE;
}

void hf_series_set_baseline(HfSeries *series)
{
  series->baseline = series->dashed = TRUE;
}

void hf_series_add(HfSeries *series, double x, double y)
{
  hf_series_add_measure(series, x, hf_measure_exact(y));
}

void hf_series_add_measure(HfSeries *series, double x, HfMeasure y)
{
  HfPlotPoint point = {.x = x, .y = y};

  g_array_append_val(series->points, point);
}

void hf_series_add_gap(HfSeries *series, double x, const char *reason)
{
  HfPlotPoint point = {x, hf_measure_exact(NAN), keep(series->plot, reason), TRUE};

  series->plot->has_gaps = TRUE;
  g_array_append_val(series->points, point);
}

void hf_series_label_point(HfSeries *series, const char *label)
{
  g_return_if_fail(series->points->len > 0);
  g_array_index(series->points, HfPlotPoint, series->points->len - 1).label =
      keep(series->plot, label);
}

void hf_series_set_failure(HfSeries *series, double probability)
{
  series->failure = probability;
  series->plot->has_failure |= !isnan(probability);
}

gboolean hf_plot_shows(const HfPlot *plot, const HfPlotPoint *point)
{
  return isfinite(point->x) && isfinite(point->y.value) &&
         (!plot->rules[HF_PLOT_X].log || point->x > 0) &&
         (!plot->rules[HF_PLOT_Y].log || point->y.value > 0);
}
