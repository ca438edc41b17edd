/* The analysis of distributed programs: the mission itself, then importance and other times. */
#include <glib/gi18n.h>

#include "engine/program/ranking.h"

/* Of the time limit: what importance and the curve each get even if the mission took it all. */
#define LEAST_SHARE 0.25

static HfBudget budget_for_more(const HfBudget *budget, const HfOptions *options, double from,
                                double to)
{
  HfBudget more = hf_budget_slice(budget, from, to);
  more.deadline = MAX(more.deadline, hf_now() + LEAST_SHARE * options->time_limit);
  return more;
}

/* Reliability against mission time. Elements with a `reliability` keep it at every time. */
static gboolean add_curve(const HfMission *whole, const HfBudget *budget, HfResult *result,
                          GError **error)
{
  HfOptions options = *whole->options;
  options.importance = FALSE;
  HfMission mission = {.model = whole->model, .solvers = whole->solvers, .options = &options};
  HfJob quiet = hf_job_quiet(budget->job);
  gboolean mixed = FALSE;
  result->survival = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  for (guint i = 0; i < options.n_at && !result->stopped; i++) {
    HfBudget share = hf_budget_share(budget, 1.0 / (options.n_at - i));
    share.job = &quiet;
    mission.time = options.at[i];
    g_autoptr(GError) failure = NULL;
    g_autoptr(HfResult) answer = hf_mission_analyze(&mission, &share, &failure);
    result->stopped = hf_job_cancelled(budget->job);
    if (result->stopped)
      break;
    if (!answer) {
      g_propagate_error(error, g_steal_pointer(&failure));
      return FALSE;
    }
    HfCurvePoint point = {mission.time, answer->measures[HF_MEASURE_RELIABILITY]};
    g_array_append_val(result->survival, point);
    mixed |= answer->method != result->method;
    hf_budget_progress(budget, (i + 1.0) / options.n_at);
  }
  if (mixed)
    hf_result_add_note(result, _("To keep to the time limit, the reliability at other mission "
                                 "times comes from another method, with intervals of its own."));
  return TRUE;
}

static HfResult *analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(options->threads);
  g_autoptr(HfSolvers) solvers = hf_solvers_new(model);
  HfMission mission = {model, solvers, options, hf_model_root(model)->mission_time, TRUE};
  HfBudget budget = hf_budget_new(options, job, pool);
  double runs = 1 + (options->importance ? 3 : 0) + options->n_at;
  double curve_begins = 1 - options->n_at / runs;

  HfBudget first = hf_budget_slice(&budget, 0, 1 / runs);
  g_autoptr(HfResult) result = hf_mission_analyze(&mission, &first, error);
  if (!result)
    return NULL;
  if (result->measures[HF_MEASURE_RELIABILITY].high == 0)
    hf_result_add_note(result, _("A program can never run: no path that can work joins it to all "
                                 "the files that it needs."));
  if (options->importance && !result->importance && !result->stopped) {
    HfBudget more = budget_for_more(&budget, options, 1 / runs, curve_begins);
    hf_mission_add_importance(&mission, &more, result);
  }
  HfBudget last = budget_for_more(&budget, options, curve_begins, 1);
  if (options->n_at > 0 && !add_curve(&mission, &last, result, error))
    return NULL;
  return g_steal_pointer(&result);
}

static const char *explain(HfMethod method)
{
  switch (method) {
  case HF_METHOD_BOUNDS:
    return _(
        "The network is crossed as for an exact answer, but only the likeliest ways in which "
        "it can be connected are followed. The probability of the others widens the interval.");
  case HF_METHOD_SIMULATE:
    return _("Failures of nodes and links are drawn at random. The likeliest cuts of the network "
             "are drawn far more often than they occur, and weighted to make up for it.");
  case HF_METHOD_PAPER:
    return _("ENF (Ke and Wang) decomposes the network on the links that leave the program’s node, "
             "and sums over the subnetworks in which the program has reached its files.");
  default:
    return _("The network is reduced, and then every way in which the rest can be connected is "
             "summed: node by node where it is sparse, and over sets of nodes where it is dense.");
  }
}

const HfKindEngine hf_program_engine = {
    .info = &hf_program_kind,
    .methods = 1 << HF_METHOD_AUTO | 1 << HF_METHOD_EXACT | 1 << HF_METHOD_BOUNDS |
               1 << HF_METHOD_SIMULATE | 1 << HF_METHOD_PAPER,
    .measures = 1 << HF_MEASURE_RELIABILITY | 1 << HF_MEASURE_UNRELIABILITY,
    .has_importance = TRUE,
    .analyze = analyze,
    .explain = explain,
};
