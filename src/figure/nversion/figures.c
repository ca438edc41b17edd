/* The figures of N-version software. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/nversion/times.h"
#include "figure/catalog.h"
#include "figure/distribution.h"
#include "figure/nversion/diagram.h"
#include "model/error.h"
#include "model/number.h"
#include "model/units.h"

/* The time that each unit costs takes a pass over all units. */
#define MOST_RANKED_UNITS 300
#define MOST_PLOTTED_SPEEDS 20000
/* Mean times that differ by this share or less are the same. */
#define ROUNDING 1e-13

/* For the combinations of risks of one figure. */
#define SECONDS 1.0
#define MOST_BYTES (64 << 20)
#define MOST_SPEED_LISTS 256

/* The mixture of one side, or both, with what it needs. */
typedef struct {
  HfRiskGroups *groups;
  HfTimeMixture *mixture;
} Law;

static Law law_of(const HfModel *model, HfSides sides, gsize most, HfJob *job)
{
  const HfBudget budget = hf_budget_new(job, INFINITY, MOST_BYTES);
  HfRiskGroups *groups = hf_risk_groups_new(model, sides);
  most = MIN(most, hf_strike_scenarios_affordable(groups, SECONDS, budget.memory));
  g_autoptr(HfStrikeScenarios) scenarios = hf_strike_scenarios_new(groups, most, &budget);
  return (Law){groups, hf_time_mixture_new(groups, scenarios, &budget)};
}

static void law_clear(Law *law)
{
  hf_time_mixture_free(law->mixture);
  hf_risk_groups_free(law->groups);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Law, law_clear)

static HfFigure *note_rest(HfFigure *figure, double rest)
{
  if (rest > 0) {
    g_autofree char *before = figure->note;
    g_autofree char *note =
        g_strdup_printf(_("The least likely combinations of shared risks, with a probability of %s "
                          "in all, are left out."),
                        hf_number_rounded(rest, 2).text);
    figure->note = g_strjoin(" ", note, before, NULL);
  }
  return figure;
}

static HfFigure *build_system(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_nversion_diagram_new(input->model);
}

static HfFigure *build_stages(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_auto(Law) law = law_of(input->model, HF_SIDE_VERSIONS, G_MAXSIZE, job);
  const HfSoftware *software = law.mixture->terms->software;
  if (hf_job_fail_if_cancelled(job, error))
    return NULL;
  HfTable *table = hf_table_new();
  g_autofree double *unended = g_new(double, software->n_stages + 1);
  double ended = 0, rest = software->failure;

  /* Summed from the last stage, which keeps the digits of small probabilities. */
  for (guint i = software->n_stages; i-- > 0;) {
    unended[i] = rest;
    rest += software->stages[i].probability;
  }

  hf_table_add_column(table, _("Stage"), NULL);
  hf_table_add_column(table, _("Version"), NULL);
  hf_table_add_column(table, _("Work so far"), NULL);
  hf_table_add_column(table, _("Ends here"), NULL);
  hf_table_add_column(table, _("Ended so far"), NULL);
  for (guint i = 0; i < software->n_stages; i++) {
    const HfStage *stage = &software->stages[i];
    ended += stage->probability;
    hf_table_add_row(table);
    hf_table_add_number(table, i + 1);
    hf_table_add_text(table, hf_element_name(hf_model_get(input->model, stage->key)));
    hf_table_add_number(table, stage->work);
    hf_table_add_number(table, stage->probability);
    hf_table_add_probability(table, ended < 0.5 ? ended : 1 - unended[i], unended[i]);
    hf_table_light(table, stage->key);
  }
  return note_rest(hf_table_figure_new(_("Stages"), table), law.mixture->rest);
}

static HfSpeeds *mix_speeds(const HfTimeMixture *mixture, HfJob *job, gboolean *rounded)
{
  const HfBudget budget = hf_budget_new(job, INFINITY, G_MAXSIZE);
  const gsize most_rounded = MOST_PLOTTED_SPEEDS / MIN(mixture->n_terms, 20);
  g_autoptr(HfSpeeds) sum = hf_speeds_new();
  for (guint t = 0; t < mixture->n_terms; t++) {
    const HfHardware *hardware = mixture->terms[t].hardware;
    g_autoptr(HfSpeeds) speeds = hf_speeds_exact(hardware, MOST_PLOTTED_SPEEDS, &budget);
    *rounded = *rounded || !speeds;
    if (!speeds)
      speeds = hf_speeds_rounded(hardware, most_rounded, &budget);
    if (!speeds || !hf_speeds_add(sum, speeds, mixture->terms[t].probability))
      return NULL;
  }
  return g_steal_pointer(&sum);
}

static HfFigure *build_speed(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_auto(Law) law = law_of(input->model, HF_SIDE_UNITS, MOST_SPEED_LISTS, job);
  gboolean rounded = FALSE;
  g_autoptr(HfSpeeds) speeds = mix_speeds(law.mixture, job, &rounded);

  if (!speeds) {
    if (!hf_job_fail_if_cancelled(job, error))
      hf_fail(error, HF_ERROR_TOO_LARGE, _("There is not enough memory to list the speeds."));
    return NULL;
  }

  g_autofree char *unit =
      hf_dimension_symbol(HF_DIMENSION_SPEED, hf_model_root(input->model)->time_unit);
  HfPlot *plot = hf_plot_new(_("Total Speed"), (HfPlotAxis){.title = _("Speed"), .unit = unit},
                             (HfPlotAxis){.title = _("Probability")});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_MASS, NULL);
  for (gsize i = 0; i < speeds->length; i++)
    if (speeds->length <= 100 || speeds->items[i].probability > 1e-12)
      hf_series_add(series, fmax(speeds->items[i].speed, 0), speeds->items[i].probability);
  if (rounded)
    hf_plot_set_note(plot, _("Speeds are rounded, and those rarer than 1e-12 are left out."));
  else if (speeds->length > 100)
    hf_plot_set_note(plot, _("Speeds rarer than 1e-12 are left out."));
  return note_rest(hf_plot_finish(plot), law.mixture->rest);
}

static gboolean has_few_units(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_UNIT) <= MOST_RANKED_UNITS;
}

static int compare_falling(gconstpointer a, gconstpointer b)
{
  double first = ((const HfImportance *)a)->value.value;
  double second = ((const HfImportance *)b)->value.value;
  return (first < second) - (first > second);
}

/* Given success, in the scenarios that the mixture has. */
static double mean_time(const HfRiskGroups *groups, const HfStrikeScenarios *scenarios, HfJob *job)
{
  const HfBudget budget = hf_budget_new(job, INFINITY, MOST_BYTES);
  g_autoptr(HfTimeMixture) mixture = hf_time_mixture_new(groups, scenarios, &budget);
  g_autoptr(HfResult) result = hf_result_new(HF_METHOD_EXACT);
  hf_times_store_measures(mixture, result);
  return result->measures[HF_MEASURE_MEAN_TIME].value;
}

static HfFigure *build_time_lost(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfModel *model = input->model;
  const HfBudget budget = hf_budget_new(job, INFINITY, MOST_BYTES);
  g_autoptr(HfRiskGroups) groups = hf_risk_groups_new(model, HF_SIDE_BOTH);
  g_autoptr(HfStrikeScenarios) scenarios = hf_strike_scenarios_new(
      groups, hf_strike_scenarios_affordable(groups, SECONDS / groups->n_units, MOST_BYTES),
      &budget);
  g_autoptr(GArray) losses = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  const double usual = mean_time(groups, scenarios, job);

  if (isnan(usual)) {
    hf_fail(error, HF_ERROR_UNSUPPORTED, _("The task never ends, so it has no mean time."));
    return NULL;
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_UNIT); i++) {
    if (hf_job_fail_if_cancelled(job, error))
      return NULL;
    const HfChance own = groups->chances[i];
    groups->chances[i] = HF_CHANCE_CERTAIN;
    const double gain = usual - mean_time(groups, scenarios, job);
    groups->chances[i] = own;
    HfImportance loss = {.key = hf_model_at(model, HF_TAG_UNIT, i)->key,
                         .value = hf_measure_exact(fabs(gain) > ROUNDING * usual ? gain : 0)};
    g_array_append_val(losses, loss);
  }
  g_array_sort(losses, compare_falling);

  HfRanking *ranking =
      hf_ranking_new(_("Time Lost to Each Unit"), _("Unit"),
                     (HfPlotAxis){.title = _("Mean time lost"),
                                  .unit = hf_time_unit_symbol(hf_model_root(model)->time_unit)});
  for (guint i = 0; i < losses->len; i++) {
    HfImportance loss = g_array_index(losses, HfImportance, i);
    hf_ranking_add(ranking, hf_element_name(hf_model_get(model, loss.key)), NULL, loss.value,
                   loss.key);
  }
  return note_rest(hf_ranking_finish(ranking), scenarios->rest);
}

static HfFigure *build_verify(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfOptions options = *input->options;
  HfJob quiet = hf_job_quiet(job);

  options.importance = FALSE;
  options.method = HF_METHOD_AUTO;
  g_autoptr(HfResult) computed = hf_analyze(input->model, &options, &quiet, error);
  /* A simulation is no check of itself. */
  if (computed && computed->method == HF_METHOD_SIMULATE) {
    options.method = HF_METHOD_BOUNDS;
    hf_result_unref(computed);
    computed = hf_analyze(input->model, &options, &quiet, error);
  }
  options.method = HF_METHOD_SIMULATE;
  g_autoptr(HfResult) simulated =
      computed ? hf_analyze(input->model, &options, &quiet, error) : NULL;
  if (!simulated)
    return NULL;

  HfPlot *plot =
      hf_on_time_plot_new(_("Check by Simulation"), hf_model_root(input->model)->time_unit);
  hf_plot_add_on_time(plot, _("Generating functions"), computed);
  hf_series_set_dashed(hf_plot_add_on_time(plot, _("Simulated"), simulated));
  return hf_plot_finish(plot);
}

static const HfFigureSpec system_figure = {
    .name = "system",
    .title = N_("Units, Versions and Voter"),
    .explanation = N_("The available units share their speed among all running versions."),
    .group = HF_GROUP_MODEL,
    .needs = HF_NEEDS_DRAFT,
    .build = build_system,
};

static const HfFigureSpec time_lost_figure = {
    .name = "time-lost",
    .title = N_("Time Lost to Each Unit"),
    .explanation = N_("How much the mean time would fall if the unit were always available."),
    .group = HF_GROUP_WEAK_SPOT,
    .needs = HF_NEEDS_MODEL,
    .applies = has_few_units,
    .build = build_time_lost,
};

static const HfFigureSpec stages_figure = {
    .name = "stages",
    .title = N_("Stages"),
    .explanation = N_("As each version ends: the work of all so far, and the chance that the "
                      "voter then has enough correct results."),
    .group = HF_GROUP_METHOD,
    .needs = HF_NEEDS_MODEL,
    .build = build_stages,
    .beside = "system",
};

static const HfFigureSpec speed_figure = {
    .name = "speed",
    .title = N_("Total Speed"),
    .explanation = N_("The sum of the speeds of the units that are available."),
    .group = HF_GROUP_METHOD,
    .needs = HF_NEEDS_MODEL,
    .build = build_speed,
};

static const HfFigureSpec verify_figure = {
    .name = "verify",
    .title = N_("Check by Simulation"),
    .explanation = N_("The two curves should lie on each other."),
    .group = HF_GROUP_VERIFY,
    .needs = HF_NEEDS_MODEL,
    .costly = TRUE,
    .build = build_verify,
};

static const HfFigureSpec *const specs[] = {
    &system_figure,        &hf_pmf_figure,    &hf_on_time_figure,
    &hf_importance_figure, &time_lost_figure, &stages_figure,
    &speed_figure,         &verify_figure,    NULL};

const HfKindFigures hf_nversion_figures = {.specs = specs};
