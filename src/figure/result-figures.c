/* The figures that follow from a result alone, whatever the kind of model. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "figure/catalog.h"
#include "figure/distribution.h"
#include "model/target.h"
#include "model/units.h"
#include "model/value.h"

static HfTimeUnit unit_of(const HfFigureInput *input)
{
  return hf_model_root(input->model)->time_unit;
}

static void add_measure_row(HfTable *table, const char *label, const char *text, HfMeasure measure,
                            const char *meaning, gboolean intervals)
{
  hf_table_add_row(table);
  hf_table_add_text(table, label);
  /* Beside its ends a value is written as they are, unless that would round it to 1. */
  if (intervals && measure.value != 1)
    hf_table_add_number(table, measure.value);
  else
    hf_table_add_number_as(table, measure.value, text);
  if (intervals) {
    hf_table_add_number(table, measure.low);
    hf_table_add_number(table, measure.high);
  }
  hf_table_add_text(table, meaning);
}

static void add_program_rows(HfTable *table, const HfFigureInput *input, gboolean intervals)
{
  const GArray *programs = input->result->programs;

  for (guint i = 0; programs && programs->len > 1 && i < programs->len; i++) {
    const HfProgramResult *program = &g_array_index(programs, HfProgramResult, i);
    g_autofree char *label = g_strdup_printf(
        _("Reliability of %s"), hf_element_name(hf_model_get(input->model, program->key)));
    g_autofree char *text =
        hf_describe_probability(program->reliability.value, program->unreliability.value);

    add_measure_row(table, label, text, program->reliability,
                    _("The chance that this program runs"), intervals);
    hf_table_light(table, program->key);
  }
}

static HfFigure *build_measures(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfResult *result = input->result;
  HfTable *table = hf_table_new();
  gboolean intervals = FALSE;

  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++)
    intervals |= hf_result_has(result, id) && result->measures[id].low < result->measures[id].high;
  hf_table_add_column(table, _("Measure"), NULL);
  hf_table_add_column(table, _("Value"), NULL);
  if (intervals) {
    hf_table_add_column(table, _("Low"), NULL);
    hf_table_add_column(table, _("High"), NULL);
  }
  hf_table_add_column(table, _("Meaning"), NULL);
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++) {
    if (!hf_result_has(result, id))
      continue;

    const HfMeasureInfo *info = hf_measure_info(id);
    g_autofree char *unit = hf_dimension_symbol(info->dimension, unit_of(input));
    g_autofree char *label = hf_title_with_unit(_(info->label), unit);
    g_autofree char *text = info->is_probability
                                ? hf_describe_value(result, id, unit_of(input))
                                : g_strdup(hf_table_number_text(result->measures[id].value).text);

    add_measure_row(table, label, text, result->measures[id], _(info->meaning), intervals);
  }
  add_program_rows(table, input, intervals);
  return hf_table_figure_new(_(hf_measures_figure.title), table);
}

static HfFigure *finish_distribution(HfPlot *plot, const HfFigureInput *input)
{
  const HfResult *result = input->result;
  double deadline = hf_model_root(input->model)->deadline;

  if (isfinite(deadline)) {
    g_autofree char *label =
        g_strdup_printf(_("Deadline, %s %s"), hf_number_rounded(deadline, 6).text,
                        hf_time_unit_symbol(unit_of(input)));

    hf_plot_add_reference(plot, HF_PLOT_X, deadline, label);
  }
  if (result->method == HF_METHOD_SIMULATE)
    hf_plot_set_note(plot, _("Estimated by simulation: rare times may be missing."));
  else if (result->method == HF_METHOD_BOUNDS)
    hf_plot_set_note(plot, _("Approximate: the bounds hold for the measures, not for this plot."));
  return hf_plot_finish(plot);
}

static HfFigure *build_pmf(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfPlot *plot = hf_pmf_plot_new(_(hf_pmf_figure.title), unit_of(input));

  hf_plot_add_pmf(plot, NULL, input->result);
  return finish_distribution(plot, input);
}

static HfFigure *build_survival(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfPlot *plot = hf_survival_plot_new(_(hf_survival_figure.title), unit_of(input));

  hf_plot_add_survival(plot, NULL, input->result);
  return finish_distribution(plot, input);
}

static HfFigure *build_on_time(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfPlot *plot = hf_on_time_plot_new(_(hf_on_time_figure.title), unit_of(input));

  hf_plot_add_on_time(plot, NULL, input->result);
  return finish_distribution(plot, input);
}

/* "Server" or "Switch" where nodes have such roles, or else the tag's label. */
static const char *type_of(const HfModel *model, const HfElement *element)
{
  const HfNode *node = hf_as_node(element);

  if (node && hf_model_count(model, HF_TAG_TASK) > 0)
    return _(hf_property_find(HF_TAG_NODE, "role")->choices[node->role].label);
  return _(hf_tag_info(hf_key_tag(element->key))->label);
}

static HfFigure *build_importance(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfResult *result = input->result;
  HfRanking *ranking =
      hf_ranking_new(_(hf_importance_figure.title), _("Element"),
                     (HfPlotAxis){.title = _("Unreliability removed if it never failed")});

  for (guint i = 0; i < result->importance->len; i++) {
    const HfImportance *item = &g_array_index(result->importance, HfImportance, i);
    const HfElement *element = hf_model_get(input->model, item->key);
    g_autofree char *name =
        element->id ? g_strdup(hf_element_name(element)) : hf_target_name(input->model, item->key);

    hf_ranking_add(ranking, name, type_of(input->model, element), item->value, item->key);
  }
  return hf_ranking_finish(ranking);
}

const HfFigureSpec hf_measures_figure = {
    .name = "measures",
    .title = N_("Measures"),
    .explanation = N_("Each measure with its interval, and what it means."),
    .group = HF_GROUP_SUMMARY,
    .needs = HF_NEEDS_RESULT,
    .build = build_measures,
};

const HfFigureSpec hf_pmf_figure = {
    .name = "pmf",
    .title = N_("Completion Time"),
    .explanation = N_("The chance of finishing at each time. The bar set apart is the chance of "
                      "never finishing."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_RESULT,
    .build = build_pmf,
};

const HfFigureSpec hf_survival_figure = {
    .name = "survival",
    .title = N_("Survival Function"),
    .explanation = N_("The chance that the work has not finished by time t. It levels off at the "
                      "unreliability."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_RESULT,
    .build = build_survival,
};

const HfFigureSpec hf_on_time_figure = {
    .name = "on-time",
    .title = N_("On Time by Deadline"),
    .explanation = N_("The chance to be on time, for any deadline. It levels off at the "
                      "reliability."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_RESULT,
    .build = build_on_time,
};

const HfFigureSpec hf_importance_figure = {
    .name = "importance",
    .title = N_("Importance"),
    .explanation = N_("How much unreliability would go away if an element never failed. The "
                      "longest bar is the weak spot."),
    .group = HF_GROUP_WEAK_SPOT,
    .needs = HF_NEEDS_IMPORTANCE,
    .build = build_importance,
    .beside = "network",
};
