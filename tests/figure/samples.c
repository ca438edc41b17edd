#include "samples.h"

#include <math.h>

#include "figure/plot.h"

#define LONG_LABEL                                                                                 \
  "individuals_merge_chromosome_%u_with_a_name_that_goes_on and on and on, at length"

static const HfPlotAxis time_axis = {.title = "Time", .unit = "s"};
static const HfPlotAxis chance_axis = {.title = "Probability", .scale = HF_SCALE_AUTO};

static HfFigure *masses(const char *title, guint n_series, guint n_times, double ratio)
{
  HfPlot *plot = hf_plot_new(title, time_axis, chance_axis);

  for (guint s = 0; s < n_series; s++) {
    HfSeries *series = hf_plot_add_series(plot, HF_SERIES_MASS,
                                          n_series == 1 ? NULL
                                          : s           ? AWKWARD_FORMULA
                                                        : AWKWARD_MARKUP);

    for (guint i = 0; i < n_times; i++)
      hf_series_add(series, 51 + i * (7.0 + s) / sqrt(n_times), (1 - ratio) * pow(ratio, i));
    hf_series_set_failure(series, ratio < 0.1 ? 2.4e-8 : 0.05 * (s + 1));
  }
  hf_plot_add_reference(plot, HF_PLOT_X, 60, "Deadline");
  return hf_plot_finish(plot);
}

static HfFigure *family(const char *title, guint n_series)
{
  HfPlot *plot = hf_plot_new(
      title, (HfPlotAxis){.title = "Failure rate of every server", "1/h", HF_SCALE_LOG},
      (HfPlotAxis){.title = "The unreliability of the whole, under a title that is far too long",
                   .scale = HF_SCALE_AUTO});

  for (guint s = 0; s < n_series; s++) {
    g_autofree char *name = g_strdup_printf(LONG_LABEL, s);
    HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE_POINTS, name);

    for (int i = 0; i < 12; i++) {
      double x = pow(10, -8 + i / 2.0), y = x * (s + 1) * (s + 1) / 10;

      if (i == 7 && s == 0)
        hf_series_add_gap(series, x, "No server is left.");
      else
        hf_series_add_measure(series, x, (HfMeasure){y, 0.7 * y, 1.4 * y});
    }
  }
  return hf_plot_finish(plot);
}

static HfFigure *near_one(const char *title)
{
  HfPlot *plot = hf_plot_new(title, (HfPlotAxis){.title = "Makespan", .unit = "s"},
                             (HfPlotAxis){.title = "Reliability"});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_SCATTER, NULL);

  for (guint i = 0; i < 30; i++) {
    g_autofree char *label = g_strdup_printf("%u replicas", i + 2);

    hf_series_add(series, 1e7 + 1e5 * i, 1 - 3e-8 / (i + 1));
    hf_series_label_point(series, label);
  }
  return hf_plot_finish(plot);
}

static HfFigure *groups(const char *title, guint n_groups)
{
  HfPlot *plot = hf_plot_new(title, (HfPlotAxis){.title = "Strategy", .whole = TRUE},
                             (HfPlotAxis){.title = "Performability", .unit = "1/s"});
  HfSeries *exact = hf_plot_add_series(plot, HF_SERIES_BARS, "Exact");
  HfSeries *simulated = hf_plot_add_series(plot, HF_SERIES_BARS, "Simulated");

  for (guint i = 0; i < n_groups; i++) {
    double x = i + 1, y = 1e-5 * (2 + sin(i));

    hf_series_add(exact, x, y);
    hf_series_add_measure(simulated, x, (HfMeasure){1.02 * y, 0.9 * y, 1.1 * y});
  }
  return hf_plot_finish(plot);
}

static HfFigure *curves(const char *title, gboolean compact)
{
  HfPlot *plot = hf_plot_new(title, time_axis, (HfPlotAxis){.title = "Survival", .max = 1});
  HfSeries *loaded = hf_plot_add_series(plot, HF_SERIES_STEP, "Loaded");
  HfSeries *idle = hf_plot_add_series(plot, HF_SERIES_LINE, "Idle");

  hf_series_set_baseline(idle);
  for (int i = 0; i <= 20; i++) {
    double y = exp(-i / 6.0);

    hf_series_add_measure(loaded, i, (HfMeasure){y, 0.85 * y, MIN(1.15 * y, 1)});
    hf_series_add(idle, i, exp(-i / 20.0));
  }
  if (compact)
    hf_plot_set_compact(plot);
  return hf_plot_finish(plot);
}

static HfFigure *ranking(const char *title)
{
  HfRanking *bars = hf_ranking_new(title, "Element", (HfPlotAxis){.title = "Importance"});

  for (guint i = 0; i < 40; i++) {
    g_autofree char *name = g_strdup_printf(LONG_LABEL, i);
    double value = 3e-7 / (i + 1);

    hf_ranking_add(bars,
                   i == 1   ? AWKWARD_MARKUP
                   : i == 2 ? AWKWARD_FORMULA
                            : name,
                   i % 3 ? &(HfBarGroup){"Server", 0} : &(HfBarGroup){"Link", 2},
                   (HfMeasure){value, 0.9 * value, 1.1 * value}, HF_NO_KEY);
  }
  return hf_ranking_finish(bars);
}

GPtrArray *sample_figures(void)
{
  GPtrArray *figures = g_ptr_array_new_with_free_func((GDestroyNotify)hf_figure_unref);
  HfFigure *ranked = ranking("ranking");

  g_ptr_array_add(figures, masses("few-times", 1, 6, 0.5));
  g_ptr_array_add(figures, masses("rare-failure", 1, 40, 0.03));
  g_ptr_array_add(figures, masses("binned", 2, 3000, 0.998));
  g_ptr_array_add(figures, family("family", 3));
  g_ptr_array_add(figures, family("large-family", 30));
  g_ptr_array_add(figures, near_one("near-one"));
  g_ptr_array_add(figures, groups("groups", 4));
  g_ptr_array_add(figures, groups("many-groups", 60));
  g_ptr_array_add(figures, curves("compact", TRUE));
  g_ptr_array_add(figures, hf_plot_finish(hf_plot_new("empty", time_axis, chance_axis)));
  g_ptr_array_add(figures, ranked);
  g_ptr_array_add(figures, hf_table_figure_new("table", hf_table_ref(ranked->table)));
  g_ptr_array_add(
      figures,
      hf_panels_new("panels", (HfFigure *[]){curves("top", FALSE), near_one("bottom")}, 2, NULL));
  return figures;
}

HfFigure *sample_build(const HfModel *model, const char *name)
{
  g_autoptr(GArray) entries = hf_catalog_list(model);
  const HfFigureEntry *entry = hf_catalog_find(entries, name);
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();

  g_assert_nonnull(entry);
  options.samples = 2000;
  HfFigure *figure = hf_catalog_build(
      entry->spec, &(HfFigureInput){.model = model, .options = &options}, NULL, &error);
  g_assert_no_error(error);
  return figure;
}
