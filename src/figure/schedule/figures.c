/* The figures of a static schedule. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "engine/schedule/builder/scheduler.h"
#include "engine/schedule/recursion.h"
#include "figure/diagram/diagram.h"
#include "figure/plot.h"
#include "figure/schedule/gantt.h"
#include "io/schedule/open-psa.h"
#include "model/units.h"

#define MOST_REPLICAS 5

static const HfFigureSpec failure_models_figure, recursion_figure, replication_figure;

static double time_limit_of(const HfOptions *options)
{
  return isfinite(options->time_limit) ? options->time_limit : HF_DEFAULT_TIME_LIMIT;
}

/* An analysis on the side, by whichever method fits a share of the time. */
static HfResult *analyze_aside(const HfModel *model, const HfOptions *given, double share,
                               HfJob *job, GError **error)
{
  HfOptions options = *given;
  options.method = HF_METHOD_AUTO;
  options.importance = FALSE;
  options.time_limit = share * time_limit_of(given);
  HfJob quiet = hf_job_quiet(job);
  g_autoptr(HfResult) result = hf_analyze(model, &options, &quiet, error);
  return result && !hf_job_fail_if_cancelled(job, error) ? g_steal_pointer(&result) : NULL;
}

static void add_outcome_columns(HfTable *table, gboolean intervals)
{
  hf_table_add_column(table, _("Reliability"), NULL);
  hf_table_add_column(table, _("Unreliability"), NULL);
  if (intervals)
    hf_table_add_column(table, _("Its interval"), NULL);
  hf_table_add_column(table, _("Method"), NULL);
}

static void add_outcome(HfTable *table, const HfResult *result, gboolean intervals)
{
  g_autofree char *reliability = hf_describe_value(result, HF_MEASURE_RELIABILITY, HF_SECONDS);
  g_autofree char *unreliability = hf_describe_value(result, HF_MEASURE_UNRELIABILITY, HF_SECONDS);
  g_autofree char *interval = hf_describe_interval(result, HF_MEASURE_UNRELIABILITY, HF_SECONDS);
  hf_table_add_number_as(table, result->measures[HF_MEASURE_RELIABILITY].value, reliability);
  hf_table_add_number_as(table, result->measures[HF_MEASURE_UNRELIABILITY].value, unreliability);
  if (intervals)
    hf_table_add_text(table, interval ? interval : "–");
  hf_table_add_text(table, _(hf_method_info(result->method)->label));
}

static gboolean has_interval(const HfResult *result)
{
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  return unreliability.low < unreliability.high;
}

static HfFigure *build_failure_models(const HfFigureInput *input, HfJob *job, GError **error)
{
  gboolean is_transient = hf_schedule_failures(input->model) == HF_FAILURES_TRANSIENT;
  g_autoptr(HfModel) model = hf_schedule_with_failures(
      input->model, is_transient ? HF_FAILURES_FAIL_STOP : HF_FAILURES_TRANSIENT);
  g_autoptr(HfResult) other = analyze_aside(model, input->options, 0.2, job, error);
  if (!other)
    return NULL;
  gboolean intervals = has_interval(input->result) || has_interval(other);
  HfTable *table = hf_table_new();
  hf_table_add_column(table, _("Failures"), NULL);
  add_outcome_columns(table, intervals);
  hf_table_add_row(table);
  hf_table_add_text(table, is_transient ? _("Transient (this model)") : _("Transient"));
  add_outcome(table, is_transient ? input->result : other, intervals);
  hf_table_add_row(table);
  hf_table_add_text(table, is_transient ? _("Fail-stop") : _("Fail-stop (this model)"));
  add_outcome(table, is_transient ? other : input->result, intervals);
  return hf_table_figure_new(_(failure_models_figure.title), table);
}

static HfFigure *stack(const HfFigureSpec *spec, HfPlot **upper, HfPlot **lower, HfTable **table)
{
  HfFigure *panels[] = {hf_plot_finish(g_steal_pointer(upper)),
                        hf_plot_finish(g_steal_pointer(lower))};
  return hf_panels_new(_(spec->title), panels, G_N_ELEMENTS(panels), g_steal_pointer(table));
}

static gboolean has_no_risks(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_RISK) == 0;
}

/* The counterpart of the paper's Fig. 6, for one schedule. */
static HfFigure *build_recursion(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(HfModel) model = hf_schedule_with_failures(input->model, HF_FAILURES_FAIL_STOP);
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  if (!hf_recursion_applies(timeline, error))
    return NULL;
  g_autoptr(HfResult) truth = analyze_aside(model, input->options, 0.5, job, error);
  if (!truth)
    return NULL;
  double unreliability = truth->measures[HF_MEASURE_UNRELIABILITY].value;

  HfPlotAxis k_axis = {.title = _("Events that the recursion keeps, k"), .whole = TRUE};
  g_autoptr(HfPlot) values = hf_plot_new(_("Estimate"), k_axis,
                                         (HfPlotAxis){.title = _("Estimated unreliability"),
                                                      .min = MIN(0, unreliability),
                                                      .max = unreliability});
  g_autoptr(HfPlot) times =
      hf_plot_new(_("Running time"), k_axis,
                  (HfPlotAxis){.title = _("Running time"), .unit = "s", .scale = HF_SCALE_LOG});
  HfSeries *estimates = hf_plot_add_series(values, HF_SERIES_LINE_POINTS, NULL);
  HfSeries *seconds = hf_plot_add_series(times, HF_SERIES_LINE_POINTS, NULL);
  hf_plot_add_reference(values, HF_PLOT_Y, unreliability, _(hf_method_info(truth->method)->label));
  g_autoptr(HfTable) table = hf_table_new();
  hf_table_add_column(table, "k", NULL);
  hf_table_add_column(table, _("Estimated reliability"), NULL);
  hf_table_add_column(table, _("Estimated unreliability"), NULL);
  hf_table_add_column(table, _("Absolute error"), NULL);
  hf_table_add_column(table, _("Running time"), "s");

  HfJob quiet = hf_job_quiet(job);
  HfBudget budget =
      hf_budget_new(&quiet, time_limit_of(input->options) / 2, input->options->memory_cap);
  guint exact_k = hf_recursion_exact_k(timeline), k = 0;
  for (; k <= exact_k; k++) {
    double began = hf_now();
    HfChance estimate;
    if (!hf_recursion_run(timeline, k, &budget, &estimate, NULL))
      break;
    double spent = MAX(hf_now() - began, 1e-6);
    hf_series_add(estimates, k, estimate.down);
    hf_series_add(seconds, k, spent);
    hf_table_add_row(table);
    hf_table_add_number(table, k);
    hf_table_add_number(table, estimate.up);
    hf_table_add_number(table, estimate.down);
    hf_table_add_number(table, fabs(estimate.down - unreliability));
    hf_table_add_number(table, spent);
    hf_job_progress(job, (k + 1.0) / (exact_k + 1));
  }
  if (hf_job_fail_if_cancelled(job, error))
    return NULL;
  HfFigure *figure = stack(&recursion_figure, &values, &times, &table);
  if (k <= exact_k)
    figure->note = g_strdup_printf(
        _("From k = %u on, the recursion does not fit the time or the memory. It is exact at "
          "k = %u."),
        k, exact_k);
  return figure;
}

typedef struct {
  HfPlot *plots[2]; /* of the reliability and the unreliability */
  HfSeries *series[2];
  HfTable *table;
} TradeOff;

static void begin_series(TradeOff *trade, HfSeriesType type, const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS(trade->plots); i++)
    trade->series[i] = hf_plot_add_series(trade->plots[i], type, name);
}

static void add_schedule(TradeOff *trade, const char *name, const char *label, const HfModel *model,
                         const HfResult *result)
{
  const HfMeasureId measures[] = {HF_MEASURE_RELIABILITY, HF_MEASURE_UNRELIABILITY};
  double makespan = result->measures[HF_MEASURE_MAKESPAN].value;
  for (guint i = 0; i < G_N_ELEMENTS(measures); i++) {
    hf_series_add_measure(trade->series[i], makespan, result->measures[measures[i]]);
    if (label)
      hf_series_label_point(trade->series[i], label);
  }
  hf_table_add_row(trade->table);
  hf_table_add_text(trade->table, name);
  hf_table_add_number(trade->table, hf_model_count(model, HF_TAG_REPLICA));
  hf_table_add_number(trade->table, makespan);
  add_outcome(trade->table, result, TRUE);
}

static gboolean add_class(TradeOff *trade, const HfFigureInput *input, HfStrictness strictness,
                          HfJob *job, GError **error)
{
  gboolean strict = strictness == HF_STRICTNESS_STRICT;
  const char *name = strict ? _("Strict") : _("General");
  guint most = MIN(hf_model_count(input->model, HF_TAG_NODE), MOST_REPLICAS);
  HfScheduleRequest request = hf_schedule_request_default(input->model);
  request.strictness = strictness;
  HfJob quiet = hf_job_quiet(job);
  begin_series(trade, HF_SERIES_LINE_POINTS, name);
  for (request.replicas = 1; request.replicas <= most; request.replicas++) {
    g_autoptr(HfModel) model = hf_schedule_build(input->model, &request, NULL, &quiet, error);
    g_autoptr(HfResult) result =
        model ? analyze_aside(model, input->options, 1.0 / most, job, error) : NULL;
    if (!result)
      return FALSE;
    g_autofree char *label = g_strdup_printf("×%u", request.replicas);
    add_schedule(trade, name, label, model, result);
    hf_job_progress(job, (strict ? 0 : 0.5) + 0.5 * request.replicas / most);
  }
  return TRUE;
}

static HfFigure *build_replication(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfPlotAxis makespan = {.title = _("Makespan"),
                         .unit = hf_time_unit_symbol(hf_model_root(input->model)->time_unit)};
  g_autoptr(HfPlot) upper =
      hf_plot_new(_("Reliability"), makespan, (HfPlotAxis){.title = _("Reliability")});
  g_autoptr(HfPlot) lower =
      hf_plot_new(_("Unreliability"), makespan,
                  (HfPlotAxis){.title = _("Unreliability"), .scale = HF_SCALE_LOG});
  g_autoptr(HfTable) table = hf_table_new();
  hf_table_add_column(table, _("Schedule"), NULL);
  hf_table_add_column(table, _("Replicas"), NULL);
  hf_table_add_column(table, makespan.title, makespan.unit);
  add_outcome_columns(table, TRUE);
  TradeOff trade = {.plots = {upper, lower}, .table = table};
  if (!add_class(&trade, input, HF_STRICTNESS_STRICT, job, error) ||
      !add_class(&trade, input, HF_STRICTNESS_GENERAL, job, error))
    return NULL;
  begin_series(&trade, HF_SERIES_SCATTER, _("This schedule"));
  add_schedule(&trade, _("This schedule"), NULL, input->model, input->result);
  HfFigure *figure = stack(&replication_figure, &upper, &lower, &table);
  figure->note = g_strdup(
      _("In a general schedule a replica may start before all results of a predecessor have "
        "arrived. That can be faster than a strict schedule, but less reliable."));
  return figure;
}

static char *write_open_psa(const HfFigureInput *input, GError **error)
{
  return hf_open_psa_write(input->model);
}

static const HfFigureSpec fault_tree_figure = {
    .name = "fault-tree",
    .title = N_("Fault Tree"),
    .explanation = N_("The schedule’s failure as a fault tree, for checking with a tool such as "
                      "SCRAM."),
    .group = HF_GROUP_MODEL,
    .needs = HF_NEEDS_MODEL,
    .formats = (const HfTextFormat[]){{"xml", N_("Open-PSA Model Exchange Format"), write_open_psa},
                                      {NULL, NULL, NULL}},
};

static const HfFigureSpec failure_models_figure = {
    .name = "failure-models",
    .title = N_("Both Failure Models"),
    .explanation = N_("After a transient failure the processor goes on; after a fail-stop one it "
                      "runs nothing more."),
    .group = HF_GROUP_SUMMARY,
    .needs = HF_NEEDS_RESULT,
    .build = build_failure_models,
};

static const HfFigureSpec replication_figure = {
    .name = "replication",
    .title = N_("Adding Replicas"),
    .explanation = N_("Reliability against makespan, for the workflow scheduled anew "
                      "with 1, 2, 3… replicas of each task."),
    .group = HF_GROUP_COMPARE,
    .needs = HF_NEEDS_RESULT,
    .costly = TRUE,
    .build = build_replication,
};

static const HfFigureSpec recursion_figure = {
    .name = "recursion",
    .title = N_("Estimate Against k"),
    .explanation = N_("The recursion of Benoit et al. (2012) for a strict schedule under fail-stop "
                      "failures: a larger k takes longer, and is exact at the number of "
                      "processors."),
    .group = HF_GROUP_METHOD,
    .needs = HF_NEEDS_MODEL,
    .costly = TRUE,
    .applies = has_no_risks,
    .build = build_recursion,
};

const HfKindFigures hf_schedule_figures = {
    .specs = (const HfFigureSpec *const[]){&hf_gantt_figure, &hf_workflow_figure,
                                           &fault_tree_figure, &failure_models_figure,
                                           &hf_importance_figure, &hf_cut_sets_figure,
                                           &replication_figure, &recursion_figure, NULL},
    .diagram = "gantt",
};
