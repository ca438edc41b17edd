/* The strategies of a model side by side (Tao, Qiu and Sun 2021, Table 3). */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "figure/distribution.h"
#include "figure/replicated/replicated.h"
#include "model/number.h"
#include "model/units.h"

/* For all strategies together, unless the reader has set a limit. */
#define COMPARISON_SECONDS 2.0

static const HfMeasureId compared[] = {HF_MEASURE_RELIABILITY, HF_MEASURE_UNRELIABILITY,
                                       HF_MEASURE_PERFORMABILITY, HF_MEASURE_MEAN_TIME,
                                       HF_MEASURE_ON_TIME};

static gboolean has_several(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_STRATEGY) > 1;
}

/* The strategies share the time limit. */
static HfResult *analyze_strategy(const HfFigureInput *input, guint index, HfJob *job,
                                  GError **error)
{
  guint count = hf_model_count(input->model, HF_TAG_STRATEGY);
  HfOptions options = *input->options;
  HfJob quiet = hf_job_quiet(job);

  options.strategy = hf_model_at(input->model, HF_TAG_STRATEGY, index)->key;
  options.importance = FALSE;
  if (isnan(options.time_limit) && options.samples == 0 && options.method != HF_METHOD_EXACT &&
      options.method != HF_METHOD_PAPER)
    options.time_limit = COMPARISON_SECONDS;
  options.time_limit /= count;
  hf_job_progress(job, (double)index / count);
  return hf_analyze(input->model, &options, &quiet, error);
}

static gboolean is_shown(const HfModel *model, HfMeasureId id)
{
  return id != HF_MEASURE_ON_TIME || !isnan(hf_model_root(model)->deadline);
}

static HfTable *new_table(const HfModel *model)
{
  HfTable *table = hf_table_new();

  hf_table_add_column(table, _("Strategy"), NULL);
  hf_table_add_column(table, _("Extra copies"), NULL);
  for (guint i = 0; i < G_N_ELEMENTS(compared); i++) {
    const HfMeasureInfo *info = hf_measure_info(compared[i]);
    g_autofree char *unit = hf_dimension_symbol(info->dimension, hf_model_root(model)->time_unit);
    if (is_shown(model, compared[i]))
      hf_table_add_column(table, _(info->label), unit);
  }
  hf_table_add_column(table, _("Method"), NULL);
  return table;
}

static void add_measure(HfTable *table, const HfResult *result, HfMeasureId id, HfTimeUnit unit)
{
  HfMeasure measure = result->measures[id];
  gboolean is_probability = hf_measure_info(id)->is_probability;
  g_autofree char *value = is_probability ? hf_describe_value(result, id, unit)
                                          : g_strdup(hf_number_rounded(measure.value, 5).text);
  hf_table_add_number_as(table, measure.value, value);
}

/* The method, and for an estimate how far the unreliability may be off. */
static char *describe_method(const HfResult *result)
{
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  const char *label = _(hf_method_info(result->method)->label);
  double reach = (unreliability.high - unreliability.low) / 2;

  if (reach == 0)
    return g_strdup(label);
  /* Translators: a method, and the half-width of an interval. */
  return g_strdup_printf(_("%s, unreliability ± %s"), label, hf_number_rounded(reach, 2).text);
}

static HfFigure *build_table(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfModel *model = input->model;
  g_autoptr(HfTable) table = new_table(model);

  for (guint i = 0; i < hf_model_count(model, HF_TAG_STRATEGY); i++) {
    const HfElement *strategy = hf_model_at(model, HF_TAG_STRATEGY, i);
    g_autoptr(GArray) copies = hf_model_children(model, strategy->key);
    g_autoptr(GError) refusal = NULL;
    g_autoptr(HfResult) result = analyze_strategy(input, i, job, &refusal);
    if (hf_job_fail_if_cancelled(job, error))
      return NULL;

    hf_table_add_row(table);
    hf_table_add_text(table, hf_element_name(strategy));
    hf_table_add_number(table,
                        result ? (double)copies->len - hf_model_count(model, HF_TAG_TASK) : NAN);
    for (guint m = 0; m < G_N_ELEMENTS(compared); m++) {
      if (!is_shown(model, compared[m]))
        continue;
      if (result)
        add_measure(table, result, compared[m], hf_model_root(model)->time_unit);
      else
        hf_table_add_number(table, NAN);
    }
    g_autofree char *method = result ? describe_method(result) : NULL;
    hf_table_add_text(table, result ? method : refusal->message);
  }
  return hf_table_figure_new(_(hf_strategies_figure.title), g_steal_pointer(&table));
}

static HfFigure *build_distributions(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfModel *model = input->model;
  const HfRoot *root = hf_model_root(model);
  g_autoptr(HfPlot) plot =
      hf_on_time_plot_new(_(hf_strategy_distributions_figure.title), root->time_unit);
  g_autoptr(GString) left_out = g_string_new(NULL);
  g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)hf_result_unref);
  const char *caveat = NULL;

  for (guint i = 0; i < hf_model_count(model, HF_TAG_STRATEGY); i++) {
    const char *name = hf_element_name(hf_model_at(model, HF_TAG_STRATEGY, i));
    g_autoptr(HfResult) result = analyze_strategy(input, i, job, NULL);
    if (hf_job_fail_if_cancelled(job, error))
      return NULL;
    if (!result) {
      g_string_append_printf(left_out, "%s%s", left_out->len > 0 ? ", " : "", name);
      continue;
    }
    hf_plot_add_on_time(plot, name, result);
    if (!caveat)
      caveat = hf_distribution_caveat(result);
    g_ptr_array_add(results, g_steal_pointer(&result));
  }
  hf_plot_add_deadline(plot, root, (const HfResult *const *)results->pdata, results->len);
  hf_plot_set_note(plot, caveat);
  if (left_out->len > 0) {
    g_autofree char *missing = g_strdup_printf(
        _("Left out, for the reasons in the table of strategies: %s."), left_out->str);
    g_autofree char *note = g_strjoin(" ", missing, caveat, NULL);
    hf_plot_set_note(plot, note);
  }
  return hf_plot_finish(g_steal_pointer(&plot));
}

const HfFigureSpec hf_strategies_figure = {
    .name = "strategies",
    .title = N_("Strategies"),
    .explanation = N_("The measures of every strategy in the model, and the copies that it spends "
                      "beyond one for each task."),
    .group = HF_GROUP_COMPARE,
    .needs = HF_NEEDS_DRAFT,
    .applies = has_several,
    .build = build_table,
};

const HfFigureSpec hf_strategy_distributions_figure = {
    .name = "strategy-distributions",
    .title = N_("Completion by Strategy"),
    .explanation = N_("The chance that the task is done by each time. A curve that rises sooner is "
                      "faster, and one that ends higher is more reliable."),
    .group = HF_GROUP_COMPARE,
    .needs = HF_NEEDS_DRAFT,
    .applies = has_several,
    .build = build_distributions,
};
