/* The record of the methods for static schedules. */
#include <glib/gi18n.h>

#include "engine/schedule/recursion.h"
#include "engine/schedule/simulate.h"
#include "engine/schedule/solver.h"
#include "engine/schedule/static-logic.h"
#include "model/error.h"

typedef struct {
  HfCompiled base;
  HfTimeline *timeline;
  HfLogic *logic;        /* these two are made when first needed */
  HfLogicSolver *solver; /* which keeps what it has found from one method to the next */
} ScheduleAnalysis;

static HfCompiled *compile(const HfModel *model, const HfOptions *options, HfJob *job,
                           GError **error)
{
  return g_memdup2(&(ScheduleAnalysis){.base = {model}, .timeline = hf_timeline_new(model)},
                   sizeof(ScheduleAnalysis));
}

static void free_compiled(HfCompiled *compiled)
{
  ScheduleAnalysis *analysis = (ScheduleAnalysis *)compiled;
  g_clear_pointer(&analysis->solver, hf_logic_solver_free);
  g_clear_pointer(&analysis->logic, hf_logic_free);
  hf_timeline_free(analysis->timeline);
  g_free(analysis);
}

static const HfLogic *logic_of(const HfRun *run)
{
  ScheduleAnalysis *analysis = (ScheduleAnalysis *)run->compiled;
  if (!analysis->logic)
    analysis->logic = hf_logic_new(analysis->timeline, run->budget.job);
  return analysis->logic;
}

static HfLogicSolver *solver_of(const HfRun *run)
{
  ScheduleAnalysis *analysis = (ScheduleAnalysis *)run->compiled;
  if (!analysis->solver)
    analysis->solver = hf_logic_solver_new(logic_of(run), &run->budget);
  return analysis->solver;
}

static void annotate(const HfRun *run, HfResult *result)
{
  const HfTimeline *timeline = ((const ScheduleAnalysis *)run->compiled)->timeline;
  hf_result_set(result, HF_MEASURE_MAKESPAN, hf_measure_exact(timeline->makespan));
  result->facts[HF_FACT_STRICT] = hf_timeline_is_strict(timeline);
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

static HfResult *run_paper(const HfRun *run, GError **error)
{
  const HfTimeline *timeline = ((const ScheduleAnalysis *)run->compiled)->timeline;
  const HfOptions *options = &run->options;
  HfBudget first = hf_budget_slice(&run->budget, 0, 0);
  guint exact_k = hf_recursion_exact_k(timeline);
  guint k = options->k < 0 ? exact_k : MIN((guint)options->k, exact_k);
  HfChance estimate, worst;
  if (!hf_recursion_applies(timeline, error) ||
      !hf_recursion_run(timeline, 0, &first, &worst, error) ||
      !hf_recursion_run(timeline, k, &run->budget, &estimate, error))
    return NULL;
  HfChance best = hf_recursion_as_transient(timeline);
  if (k == exact_k)
    best = worst = estimate;

  HfResult *result = hf_result_new(HF_METHOD_PAPER);
  hf_result_set(result, HF_MEASURE_RELIABILITY,
                (HfMeasure){estimate.up, MIN(worst.up, estimate.up), MAX(best.up, estimate.up)});
  hf_result_set(
      result, HF_MEASURE_UNRELIABILITY,
      (HfMeasure){estimate.down, MIN(best.down, estimate.down), MAX(worst.down, estimate.down)});
  if (k < exact_k)
    hf_result_add_note(result,
                       _("With k = %u the value is an estimate; k = %u is exact. The interval "
                         "holds the paper’s two bounds, and so the truth."),
                       k, exact_k);
  return result;
}

/* Returns whether the solver is then exact. */
static gboolean improve(const HfRun *run, HfAim aim)
{
  HfLogicSolver *solver = solver_of(run);
  const HfBudget *budget = &run->budget;
  double seconds = hf_budget_left(budget);

  while (!hf_logic_solver_is_exact(solver)) {
    if (aim == HF_AIM_BOUNDS && hf_job_wants_interim(budget->job)) {
      g_autoptr(HfResult) bounds = hf_logic_solver_result(solver, HF_METHOD_BOUNDS);
      hf_job_interim(budget->job, bounds);
    }
    if (!hf_logic_solver_improve(solver, aim, budget))
      return FALSE;
    if (isfinite(seconds) && seconds > 0)
      hf_budget_progress(budget, 1 - hf_budget_left(budget) / seconds);
  }
  return TRUE;
}

static double exact_seconds(const HfRun *run)
{
  return hf_logic_solver_is_exact(solver_of(run)) ? 0 : NAN;
}

/* For `auto`, a pass that cannot be exact is still finished, since it leaves tighter bounds. */
static HfResult *solve(const HfRun *run, GError **error)
{
  if (improve(run, run->options.method == HF_METHOD_AUTO ? HF_AIM_BOUNDS : HF_AIM_EXACT))
    return hf_logic_solver_result(solver_of(run), HF_METHOD_EXACT);
  if (!hf_job_fail_if_cancelled(run->budget.job, error))
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The exact answer for this schedule does not fit the time or the memory: use the "
              "method bounds or simulate."));
  return NULL;
}

static HfResult *bound(const HfRun *run, GError **error)
{
  gboolean exact = run->purpose != HF_PURPOSE_FIRST_ANSWER && improve(run, HF_AIM_BOUNDS);
  HfResult *result = hf_logic_solver_result(solver_of(run), HF_METHOD_BOUNDS);
  result->stopped = !exact && hf_job_cancelled(run->budget.job);
  return result;
}

static HfResult *simulate(const HfRun *run, GError **error)
{
  return hf_schedule_simulate(logic_of(run), run);
}

static GArray *exact_importance(const HfRun *run, const HfResult *result)
{
  /* The paper has no importance: it comes from the other methods. */
  HfRun own = *run;
  own.budget = hf_budget_slice(&run->budget, 0, 0);
  own.budget.deadline =
      hf_budget_now(&run->budget) + fmin(hf_budget_left(&run->budget), HF_DEFAULT_TIME_LIMIT);
  gboolean exact = result->method == HF_METHOD_PAPER ? improve(&own, HF_AIM_EXACT)
                                                     : hf_logic_solver_is_exact(solver_of(run));
  return exact ? hf_logic_solver_importance(solver_of(run), &run->budget) : NULL;
}

const HfKindEngine hf_schedule_engine = {
    .info = &hf_schedule_kind,
    .measures =
        1U << HF_MEASURE_RELIABILITY | 1U << HF_MEASURE_UNRELIABILITY | 1U << HF_MEASURE_MAKESPAN,
    .primary = HF_MEASURE_UNRELIABILITY,
    .compile = compile,
    .free = free_compiled,
    .methods[HF_METHOD_EXACT] =
        {NULL, exact_seconds, solve,
         N_("Conditions that hold in every success are removed. The probability of each "
            "remaining state of the processors and inputs is then carried from task to task.")},
    .methods[HF_METHOD_BOUNDS] =
        {NULL, NULL, bound,
         N_("The failures are decided one by one over a table of states. The least likely states "
            "are dropped, and their probability is the width of the interval.")},
    .methods[HF_METHOD_SIMULATE] =
        {NULL, NULL, simulate,
         N_("Failures that alone end the schedule are weighed exactly. The others are drawn at "
            "random, more often than in truth where they are rare, and weighted back.")},
    .methods[HF_METHOD_PAPER] =
        {NULL, NULL, run_paper,
         N_("The recursion of Benoit, Canon, Jeannot and Robert (2012), which conditions on at "
            "most k failures at a time.")},
    .static_logic = hf_schedule_static_logic,
    .importance = exact_importance,
    .annotate = annotate,
};
