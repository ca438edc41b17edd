/* The figures that follow from a result alone, whatever the kind of model. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "figure/catalog.h"
#include "figure/distribution.h"
#include "model/units.h"
#include "model/value.h"

static HfTimeUnit unit_of(const HfFigureInput *input)
{
  return hf_model_root(input->model)->time_unit;
}

/* `complement` is that of a probability, or NULL. */
static void add_measure_row(HfTable *table, const char *label, const char *text, HfMeasure measure,
                            const HfMeasure *complement, const char *meaning, gboolean intervals)
{
  hf_table_add_row(table);
  hf_table_add_text(table, label);
  if (!intervals) {
    hf_table_add_number_as(table, measure.value, text);
  } else if (complement) {
    hf_table_add_probability(table, measure.value, complement->value);
    hf_table_add_probability(table, measure.low, complement->high);
    hf_table_add_probability(table, measure.high, complement->low);
  } else {
    hf_table_add_number(table, measure.value);
    hf_table_add_number(table, measure.low);
    hf_table_add_number(table, measure.high);
  }
  hf_table_add_text(table, meaning);
}

static HfMeasure complement_of(const HfResult *result, HfMeasureId id)
{
  HfMeasure own = result->measures[id], failing = result->measures[HF_MEASURE_UNRELIABILITY];

  if (id == HF_MEASURE_RELIABILITY)
    return failing;
  if (id == HF_MEASURE_UNRELIABILITY)
    return result->measures[HF_MEASURE_RELIABILITY];
  /* What fails is not on time either. */
  return (HfMeasure){fmax(1 - own.value, failing.value), fmax(1 - own.high, failing.low),
                     fmax(1 - own.low, failing.high)};
}

/* A server never succeeds for good, so its reliability is that at some time. */
static char *meaning_of(const HfFigureInput *input, HfMeasureId id)
{
  if (hf_model_count(input->model, HF_TAG_SERVER) == 0 || !hf_measure_info(id)->is_probability)
    return g_strdup(_(hf_measure_info(id)->meaning));
  return g_strdup_printf(id == HF_MEASURE_RELIABILITY ? _("The chance that it is still up at %s %s")
                                                      : _("The chance that it has failed by %s %s"),
                         hf_number_rounded(hf_model_server_at(input->model, 0)->horizon, 6).text,
                         hf_time_unit_symbol(unit_of(input)));
}

static void add_element_rows(HfTable *table, const HfFigureInput *input, gboolean intervals)
{
  for (HfTableId id = 0; id < HF_N_TABLES; id++) {
    const GArray *rows = input->result->tables[id];
    for (guint i = 0; rows && rows->len > 1 && i < rows->len; i++) {
      const HfRow *row = &g_array_index(rows, HfRow, i);
      g_autoptr(GString) label = g_string_new(_(hf_table_infos[id].row_format));
      g_autofree char *text = hf_describe_probability(row->value.value, row->complement.value);

      g_string_replace(label, "%s", hf_element_name(hf_model_get(input->model, row->key)), 1);
      add_measure_row(table, label->str, text, row->value, &row->complement,
                      _(hf_table_infos[id].meaning), intervals);
      hf_table_light(table, row->key);
    }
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
    g_autofree char *meaning = meaning_of(input, id);
    HfMeasure complement = complement_of(result, id);

    add_measure_row(table, label, text, result->measures[id],
                    info->is_probability ? &complement : NULL, meaning, intervals);
  }
  add_element_rows(table, input, intervals);
  return hf_table_figure_new(_(hf_measures_figure.title), table);
}

static HfFigure *finish_distribution(HfPlot *plot, const HfFigureInput *input)
{
  hf_plot_add_deadline(plot, hf_model_root(input->model), &input->result, 1);
  hf_plot_set_note(plot, hf_distribution_caveat(input->result));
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
