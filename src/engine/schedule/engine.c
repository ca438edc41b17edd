/* The methods for static schedules, and the choice among them. */
#include "engine/engine.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/sampling/sampler.h"
#include "engine/schedule/recursion.h"
#include "engine/schedule/simulate.h"
#include "engine/schedule/solver.h"
#include "model/error.h"

/* Shares of the time limit. */
#define SOLVER_SHARE 0.7 /* in auto, before simulation gets its turn */
#define IMPORTANCE_SHARE 0.3

typedef struct {
  HfJob job; /* for the methods: it completes their interim results */
  HfJob *caller;
  const HfTimeline *timeline;
  const HfOptions *options;
  double began;
} Analysis;

static double time_at(const Analysis *analysis, double share)
{
  return analysis->began + share * analysis->options->time_limit;
}

static void add_facts(const HfTimeline *timeline, HfResult *result)
{
  hf_result_set(result, HF_MEASURE_MAKESPAN, hf_measure_exact(timeline->makespan));
  result->strictness =
      hf_timeline_is_strict(timeline) ? HF_STRICTNESS_STRICT : HF_STRICTNESS_GENERAL;
  g_ptr_array_add(result->notes, hf_timeline_describe_class(timeline));

  guint n_starved = 0;
  for (guint i = 0; i < timeline->n_tasks; i++)
    HF_EACH_ARC(replica, timeline->replicas, timeline->order[i]) {
      const HfSlot *slot = &timeline->slots[replica->vertex];
      if (slot->starved_of != HF_NO_INDEX && n_starved++ == 0)
        g_ptr_array_add(result->notes, hf_timeline_describe_starved(timeline, slot));
    }
  if (n_starved > 1)
    hf_result_add_note(result,
                       ngettext("%u more replica can never run.", "%u more replicas can never run.",
                                n_starved - 1),
                       n_starved - 1);
}

static void forward_progress(HfJob *job, double fraction)
{
  hf_job_progress(((Analysis *)job)->caller, fraction);
}

static void forward_interim(HfJob *job, const HfResult *interim)
{
  const Analysis *analysis = (const Analysis *)job;
  g_autoptr(HfResult) result = hf_result_new(interim->method);
  hf_result_set(result, HF_MEASURE_RELIABILITY, interim->measures[HF_MEASURE_RELIABILITY]);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, interim->measures[HF_MEASURE_UNRELIABILITY]);
  result->samples = interim->samples;
  add_facts(analysis->timeline, result);
  hf_job_interim(analysis->caller, result);
}

static HfResult *run_paper(Analysis *analysis, GError **error)
{
  const HfTimeline *timeline = analysis->timeline;
  const HfOptions *options = analysis->options;
  HfBudget budget = {&analysis->job, time_at(analysis, 1), options->memory_cap};
  guint exact_k = hf_recursion_exact_k(timeline);
  guint k = options->k < 0 ? exact_k : MIN((guint)options->k, exact_k);
  HfOdds estimate, worst;
  if (!hf_recursion_applies(timeline, error) ||
      !hf_recursion_run(timeline, 0, &budget, &worst, error) ||
      !hf_recursion_run(timeline, k, &budget, &estimate, error))
    return NULL;
  HfOdds best = hf_recursion_as_transient(timeline);
  if (k == exact_k)
    best = worst = estimate;

  HfResult *result = hf_result_new(HF_METHOD_PAPER);
  hf_result_set(result, HF_MEASURE_RELIABILITY,
                (HfMeasure){estimate.success, MIN(worst.success, estimate.success),
                            MAX(best.success, estimate.success)});
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                (HfMeasure){estimate.failure, MIN(best.failure, estimate.failure),
                            MAX(worst.failure, estimate.failure)});
  if (k < exact_k)
    hf_result_add_note(result,
                       _("With k = %u the value is an estimate; k = %u is exact. The interval "
                         "holds the paper’s two bounds, and so the truth."),
                       k, exact_k);
  return result;
}

static void improve(Analysis *analysis, HfLogicSolver *solver, HfAim aim, double deadline)
{
  while (!hf_logic_solver_is_exact(solver)) {
    if (aim == HF_AIM_BOUNDS && hf_job_wants_interim(&analysis->job)) {
      g_autoptr(HfResult) bounds = hf_logic_solver_result(solver, HF_METHOD_BOUNDS);
      hf_job_interim(&analysis->job, bounds);
    }
    if (!hf_logic_solver_improve(solver, aim))
      return;
    if (isfinite(deadline))
      hf_job_progress(&analysis->job,
                      MIN(1, (hf_now() - analysis->began) / analysis->options->time_limit));
  }
}

static double width(const HfResult *result)
{
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  return unreliability.high - unreliability.low;
}

/* Takes `bounds`, and returns them or a simulation, whichever is tighter. */
static HfResult *try_simulation(Analysis *analysis, const HfLogic *logic, HfResult *bounds)
{
  if (hf_measure_imprecision(bounds->measures[HF_MEASURE_UNRELIABILITY]) <
      HF_SAMPLING_PRECISION / 2)
    return bounds;
  HfOptions options = *analysis->options;
  options.time_limit = MAX(time_at(analysis, 1) - hf_now(), options.time_limit / 10);
  HfJob quiet = hf_job_quiet(&analysis->job);
  HfResult *simulated = hf_schedule_simulate(logic, &options, HF_STOP_ON_UNRELIABILITY, &quiet);
  gboolean is_tighter = width(simulated) < width(bounds);
  hf_result_unref(is_tighter ? bounds : simulated);
  return is_tighter ? simulated : bounds;
}

static void add_importance(Analysis *analysis, const HfLogic *logic, HfLogicSolver *solver,
                           HfResult *result)
{
  HfOptions options = *analysis->options;
  double deadline = MAX(time_at(analysis, 1), hf_now() + IMPORTANCE_SHARE * options.time_limit);
  hf_job_interim(&analysis->job, result);
  GArray *exact =
      hf_logic_solver_is_exact(solver) ? hf_logic_solver_importance(solver, deadline) : NULL;
  if (exact) {
    hf_result_take_importance(result, exact);
    result->importance_method =
        result->method == HF_METHOD_EXACT ? HF_METHOD_AUTO : HF_METHOD_EXACT;
    return;
  }
  if (hf_job_cancelled(&analysis->job))
    return;
  options.time_limit = isfinite(deadline) ? MAX(deadline - hf_now(), options.time_limit / 10)
                                          : HF_DEFAULT_TIME_LIMIT;
  HfJob quiet = hf_job_quiet(&analysis->job);
  g_autoptr(HfResult) simulated =
      hf_schedule_simulate(logic, &options, HF_STOP_ON_IMPORTANCE, &quiet);
  hf_result_take_importance(result, g_array_copy(simulated->importance));
  result->importance_method = HF_METHOD_SIMULATE;
}

static HfResult *run_solver(Analysis *analysis, const HfLogic *logic, GError **error)
{
  const HfOptions *options = analysis->options;
  HfMethod method = options->method;
  double deadline = time_at(analysis, method == HF_METHOD_AUTO ? SOLVER_SHARE : 1);
  if (method == HF_METHOD_AUTO && !isfinite(deadline))
    deadline = analysis->began + SOLVER_SHARE * HF_DEFAULT_TIME_LIMIT;
  g_autoptr(HfLogicSolver) solver = hf_logic_solver_new(logic, options, &analysis->job, deadline);
  improve(analysis, solver, method == HF_METHOD_EXACT ? HF_AIM_EXACT : HF_AIM_BOUNDS, deadline);

  gboolean exact = hf_logic_solver_is_exact(solver);
  if (!exact && method == HF_METHOD_EXACT) {
    if (!hf_job_fail_if_cancelled(&analysis->job, error))
      hf_fail(error, HF_ERROR_TOO_LARGE,
              _("The exact answer for this schedule does not fit the time or the memory: use the "
                "method bounds or simulate."));
    return NULL;
  }
  HfResult *result = hf_logic_solver_result(
      solver, exact && method != HF_METHOD_BOUNDS ? HF_METHOD_EXACT : HF_METHOD_BOUNDS);
  if (!exact && method == HF_METHOD_AUTO && !hf_job_cancelled(&analysis->job))
    result = try_simulation(analysis, logic, result);
  if (options->importance && !result->importance && !hf_job_cancelled(&analysis->job))
    add_importance(analysis, logic, solver, result);
  result->stopped = hf_job_cancelled(&analysis->job) && (!exact || options->importance);
  return result;
}

static HfResult *run_method(Analysis *analysis, GError **error)
{
  const HfOptions *options = analysis->options;
  if (options->method == HF_METHOD_PAPER && !options->importance)
    return run_paper(analysis, error);
  g_autoptr(HfLogic) logic = hf_logic_new(analysis->timeline, &analysis->job);
  if (options->method == HF_METHOD_SIMULATE)
    return hf_schedule_simulate(logic, options, HF_STOP_ON_UNRELIABILITY, &analysis->job);
  if (options->method != HF_METHOD_PAPER)
    return run_solver(analysis, logic, error);

  /* The paper has no importance: it comes from the other methods. */
  HfResult *result = run_paper(analysis, error);
  if (result) {
    double deadline = hf_now() + HF_DEFAULT_TIME_LIMIT;
    g_autoptr(HfLogicSolver) solver = hf_logic_solver_new(logic, options, &analysis->job, deadline);
    improve(analysis, solver, HF_AIM_EXACT, deadline);
    add_importance(analysis, logic, solver, result);
  }
  return result;
}

static HfResult *analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  Analysis analysis = {hf_job_quiet(job), job, timeline, options, hf_now()};
  analysis.job.progress = forward_progress;
  analysis.job.interim = hf_job_wants_interim(job) ? forward_interim : NULL;
  HfResult *result = run_method(&analysis, error);
  if (result)
    add_facts(timeline, result);
  return result;
}

static const char *explain(HfMethod method)
{
  switch (method) {
  case HF_METHOD_BOUNDS:
    return _("The failures are decided one by one over a table of states. The least likely states "
             "are dropped, and their probability is the width of the interval.");
  case HF_METHOD_SIMULATE:
    return _("Failures that alone end the schedule are weighed exactly. The others are drawn at "
             "random, more often than in truth where they are rare, and weighted back.");
  case HF_METHOD_PAPER:
    return _("The recursion of Benoit, Canon, Jeannot and Robert (2012), which conditions on at "
             "most k failures at a time.");
  default:
    return _("Conditions that hold in every success are removed. The probability of each "
             "remaining state of the processors and inputs is then carried from task to task.");
  }
}

const HfKindEngine hf_schedule_engine = {
    .info = &hf_schedule_kind,
    .methods = (1U << HF_N_METHODS) - 1,
    .measures =
        1U << HF_MEASURE_RELIABILITY | 1U << HF_MEASURE_UNRELIABILITY | 1U << HF_MEASURE_MAKESPAN,
    .has_importance = TRUE,
    .analyze = analyze,
    .explain = explain,
};
