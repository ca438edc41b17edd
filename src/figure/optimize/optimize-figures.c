#include "figure/optimize/optimize-figures.h"

#include <glib/gi18n.h>

#include "figure/plot.h"
#include "model/units.h"

static HfPlot *new_plot(const HfOptimum *optimum, const char *title, HfPlotAxis x)
{
  const HfMeasureInfo *measure = hf_measure_info(hf_objective_measure(optimum->options.objective));
  g_autofree char *unit =
      hf_dimension_symbol(measure->dimension, hf_model_root(optimum->model)->time_unit);
  return hf_plot_new(title, x, (HfPlotAxis){.title = _(measure->label), .unit = unit});
}

HfFigure *hf_fitness_figure_new(const HfOptimum *optimum)
{
  HfPlot *plot = new_plot(optimum, _("Fitness by Generation"),
                          (HfPlotAxis){.title = _("Generation"), .whole = TRUE});
  HfSeries *max = hf_plot_add_series(plot, HF_SERIES_LINE, _("Maximum"));
  HfSeries *mean = hf_plot_add_series(plot, HF_SERIES_LINE, _("Mean"));
  HfSeries *min = hf_plot_add_series(plot, HF_SERIES_LINE, _("Minimum"));
  const HfGeneration *trace = (const HfGeneration *)optimum->trace->data;
  gboolean restarted = FALSE;
  for (guint i = 0; i < optimum->trace->len; i++) {
    hf_series_add(max, trace[i].generation, trace[i].max);
    hf_series_add(mean, trace[i].generation, trace[i].mean);
    hf_series_add(min, trace[i].generation, trace[i].min);
    restarted |= trace[i].max < trace[i].best;
  }
  if (restarted) {
    HfSeries *best = hf_plot_add_series(plot, HF_SERIES_STEP, _("Best so far"));
    hf_series_set_baseline(best);
    for (guint i = 0; i < optimum->trace->len; i++)
      hf_series_add(best, trace[i].generation, trace[i].best);
  }
  if (optimum->result && optimum->search == HF_SEARCH_EXHAUSTIVE)
    hf_plot_set_note(plot, _("A short genetic run gives the exhaustive search its start."));
  return hf_plot_finish(plot);
}

HfFigure *hf_budget_figure_new(const HfOptimum *optimum)
{
  HfPlot *plot = new_plot(optimum, _("Best Value by Extra Copies"),
                          (HfPlotAxis){.title = _("Extra copies"),
                                       .whole = TRUE,
                                       .max = MAX(optimum->options.extra_copies, 1)});
  const HfBudgetPoint *points = (const HfBudgetPoint *)optimum->budgets->data;
  guint proven = 0;
  HfSeries *best = hf_plot_add_series(plot, HF_SERIES_LINE_POINTS, NULL);
  for (guint i = 0; i < optimum->budgets->len; i++) {
    hf_series_add_measure(best, points[i].extra_copies, points[i].value);
    proven += points[i].proven;
  }
  if (optimum->budgets->len == 0)
    return hf_plot_finish(plot);

  g_autoptr(GString) budgets = g_string_new(NULL);
  for (guint i = 0; i < optimum->budgets->len; i++)
    if (points[i].proven)
      g_string_append_printf(budgets, "%s%u", budgets->len ? ", " : "", points[i].extra_copies);
  g_autofree char *some = g_strdup_printf(_("Proven optimal only for: %s."), budgets->str);
  hf_plot_set_note(plot, proven == optimum->budgets->len ? _("Each point is proven optimal.")
                         : proven > 0                    ? some
                                      : _("The best that was found; not proven optimal."));
  return hf_plot_finish(plot);
}

HfFigure *hf_optimum_figure_new(const HfOptimum *optimum)
{
  HfTable *table = hf_table_new();
  hf_table_add_column(table, _("Task"), NULL);
  hf_table_add_column(table, _("Servers"), NULL);
  const HfDecision *copies = (const HfDecision *)optimum->decisions->data;
  for (guint i = 0; i < optimum->decisions->len;) {
    const HfKey task = copies[i].element;
    g_autoptr(GString) servers = g_string_new(NULL);
    for (; i < optimum->decisions->len && copies[i].element == task; i++)
      g_string_append_printf(servers, "%s%s", servers->len ? ", " : "",
                             hf_element_name(hf_model_get(optimum->model, copies[i].target)));
    hf_table_add_row(table);
    hf_table_add_text(table, hf_element_name(hf_model_get(optimum->model, task)));
    hf_table_add_text(table, servers->str);
  }
  return hf_table_figure_new(_("Best Strategy"), table);
}
