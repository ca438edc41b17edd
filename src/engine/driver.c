#include "engine/driver.h"

#include <glib/gi18n.h>

#include "engine/sampling/sampler.h"

/* An exact answer that takes less needs no first answer before it, and gets the time in any case.
 */
#define AT_ONCE_SECONDS 0.02
/* Nor one that takes less than this, unless somebody is watching. */
#define SOON_SECONDS 0.5
/* Costs are rough: the exact method is tried unless it looks this many times too slow. */
#define COST_DOUBT 2
/* Shares of the time that is left. */
#define FIRST_BOUNDS_SHARE 0.25
#define FIRST_SIMULATION_SHARE 0.05
#define EXACT_SHARE 0.75
#define TRIAL_BOUNDS_SHARE 0.03
#define LAST_BOUNDS_SHARE 0.25
/* Of the time limit: what importance and a curve each get even if the answer took it all. */
#define LEAST_SHARE 0.3
/* Bounds within this factor are worth tightening; an interval beyond the next is not yet useful. */
#define PROMISING_RATIO 30
#define USEFUL_RATIO 4
#define PROMISING_WIDTH 0.1

typedef struct {
  HfJob job; /* for the methods: it completes and filters their interim results */
  const HfRun *whole;
  const HfKindEngine *engine;
  HfRun rest;                   /* what is left for the stages to come */
  HfResult *bounds, *simulated; /* the tightest so far */
  double shown_width;           /* of the last interim result */
} Driver;

/* The primary measure, or its complement if that is the smaller. */
static HfMeasure primary_of(const Driver *driver, const HfResult *result)
{
  return hf_result_rarer_side(result, driver->engine->primary);
}

static double width_of(const Driver *driver, const HfResult *result)
{
  return result ? primary_of(driver, result).high - primary_of(driver, result).low : INFINITY;
}

static gboolean is_within(const Driver *driver, const HfResult *result, double ratio)
{
  return result && primary_of(driver, result).high <= ratio * primary_of(driver, result).low;
}

static gboolean is_precise(const Driver *driver, const HfResult *result)
{
  return result &&
         (width_of(driver, result) <= driver->engine->tolerance ||
          hf_result_imprecision(result, driver->engine->primary) <= HF_SAMPLING_PRECISION);
}

static gboolean is_promising(const Driver *driver)
{
  return is_within(driver, driver->bounds, PROMISING_RATIO) &&
         width_of(driver, driver->bounds) < PROMISING_WIDTH;
}

static HfResult *complete(const Driver *driver, const HfResult *found)
{
  HfResult *result = hf_result_copy(found);
  if (driver->bounds && result->method == HF_METHOD_SIMULATE)
    hf_result_confine(result, driver->bounds);
  if (driver->engine->annotate)
    driver->engine->annotate(driver->whole, result);
  return result;
}

static void pass_progress(HfJob *job, double fraction)
{
  hf_job_progress(((Driver *)job)->whole->budget.job, fraction);
}

/* Passes on a result only if it is at least as tight as all before. */
static void pass_interim(HfJob *job, const HfResult *found)
{
  Driver *driver = (Driver *)job;
  g_autoptr(HfResult) result = complete(driver, found);
  if (width_of(driver, result) <= driver->shown_width) {
    driver->shown_width = width_of(driver, result);
    hf_job_interim(driver->whole->budget.job, result);
  }
}

/* The next stage, with a share of the time and of the progress that are left. */
static HfRun next_stage(Driver *driver, double share, HfPurpose purpose)
{
  HfRun stage = driver->rest;
  HfBudget slice = hf_budget_slice(&stage.budget, 0, share);

  stage.budget = hf_budget_share(&slice, share);
  stage.purpose = purpose;
  driver->rest.budget.progress_from = slice.progress_to;
  return stage;
}

static void limit(HfRun *stage, double seconds)
{
  stage->budget.deadline = fmin(stage->budget.deadline, hf_budget_now(&stage->budget) + seconds);
}

static void extend(HfRun *stage, double seconds)
{
  stage->budget.deadline = fmax(stage->budget.deadline, hf_budget_now(&stage->budget) + seconds);
}

/* A number of samples lifts the time limit, but ends nothing other than a simulation. */
static HfRun next_finite_stage(Driver *driver, double share, HfPurpose purpose)
{
  HfRun stage = next_stage(driver, share, purpose);
  if (isinf(stage.budget.deadline) && stage.options.samples > 0)
    limit(&stage, share * HF_DEFAULT_TIME_LIMIT);
  return stage;
}

static gboolean applies(const Driver *driver, HfMethod method, GError **error)
{
  const HfKindMethod *record = &driver->engine->methods[method];
  return record->run && (!record->applies || record->applies(&driver->rest, error));
}

/* Runs bounds or a simulation, and keeps the result unless the last of its sort was tighter. */
static void estimate(Driver *driver, HfMethod method, const HfRun *stage, GError **error)
{
  HfResult **kept = method == HF_METHOD_BOUNDS ? &driver->bounds : &driver->simulated;
  g_autoptr(HfResult) result = driver->engine->methods[method].run(stage, error);
  if (!result)
    return;
  hf_job_interim(&driver->job, result);
  if (width_of(driver, result) <= width_of(driver, *kept) ||
      (*kept && result->samples > (*kept)->samples)) {
    g_clear_pointer(kept, hf_result_unref);
    *kept = g_steal_pointer(&result);
  }
}

static void bound(Driver *driver, double share, HfPurpose purpose)
{
  HfRun stage = next_finite_stage(driver, share, purpose);
  if (applies(driver, HF_METHOD_BOUNDS, NULL))
    estimate(driver, HF_METHOD_BOUNDS, &stage, NULL);
}

/* Something to show while the exact method runs, and to keep if that is stopped. */
static void answer_first(Driver *driver, double cost)
{
  gboolean watched = hf_job_wants_interim(&driver->job);

  if (!watched && cost < SOON_SECONDS)
    return;
  bound(driver, FIRST_BOUNDS_SHARE, HF_PURPOSE_FIRST_ANSWER);
  if (is_precise(driver, driver->bounds) || hf_job_cancelled(&driver->job) ||
      (!watched && (isnan(cost) || is_within(driver, driver->bounds, USEFUL_RATIO))))
    return;
  HfRun stage = next_stage(driver, FIRST_SIMULATION_SHARE, HF_PURPOSE_ANSWER);
  stage.options.samples = 0;
  stage.options.importance = FALSE;
  limit(&stage, isnan(cost) ? SOON_SECONDS / 5 : fmin(cost / 10, SOON_SECONDS));
  estimate(driver, HF_METHOD_SIMULATE, &stage, NULL);
}

static HfResult *try_exact(Driver *driver)
{
  const HfKindMethod *exact = &driver->engine->methods[HF_METHOD_EXACT];
  if (!applies(driver, HF_METHOD_EXACT, NULL))
    return NULL;
  double cost = exact->cost ? exact->cost(&driver->rest) : 0;
  double room = hf_budget_left(&driver->rest.budget) *
                MIN(driver->rest.options.threads, g_get_num_processors());
  /* Where samples are counted the threads have no say, so that they cannot change the result. */
  if (isinf(room) && driver->rest.options.samples > 0)
    room = HF_DEFAULT_TIME_LIMIT;

  gboolean at_once = cost < AT_ONCE_SECONDS;
  if (!at_once && (isinf(cost) || cost > COST_DOUBT * room))
    return NULL;
  if (!at_once)
    answer_first(driver, cost);
  if (driver->bounds && driver->bounds->method == HF_METHOD_EXACT)
    return hf_result_ref(driver->bounds);
  if (hf_job_cancelled(&driver->job) && driver->bounds)
    return NULL;
  gboolean has_answer = is_precise(driver, driver->bounds) || is_precise(driver, driver->simulated);
  HfRun stage = next_finite_stage(driver, has_answer ? 0.95 : EXACT_SHARE, HF_PURPOSE_ANSWER);
  if (at_once && exact->cost)
    extend(&stage, SOON_SECONDS);
  return exact->run(&stage, NULL);
}

/* Beside a precise simulation, bounds get more time only while they narrow quickly. */
static void tighten_bounds(Driver *driver)
{
  double before = width_of(driver, driver->bounds);

  if (!is_precise(driver, driver->simulated)) {
    bound(driver, 1, HF_PURPOSE_ANSWER);
  } else if (is_promising(driver)) {
    bound(driver, TRIAL_BOUNDS_SHARE, HF_PURPOSE_ANSWER);
    if (width_of(driver, driver->bounds) < before / 2)
      bound(driver, LAST_BOUNDS_SHARE, HF_PURPOSE_ANSWER);
  }
}

static HfResult *choose(Driver *driver, GError **error)
{
  HfResult *exact = try_exact(driver);
  if (exact)
    return exact;

  g_autoptr(GError) failure = NULL;
  gboolean counted = driver->rest.options.samples > 0;
  bound(driver, FIRST_BOUNDS_SHARE, HF_PURPOSE_FIRST_ANSWER);
  gboolean enough = is_precise(driver, driver->bounds) ||
                    (!counted && is_precise(driver, driver->simulated)) ||
                    (hf_job_cancelled(&driver->job) && (driver->bounds || driver->simulated));
  if (!enough) {
    HfRun stage =
        next_stage(driver, is_promising(driver) ? 1 - LAST_BOUNDS_SHARE : 0.95, HF_PURPOSE_ANSWER);
    estimate(driver, HF_METHOD_SIMULATE, &stage, &failure);
  }
  if (!counted && !is_precise(driver, driver->bounds) && !hf_job_cancelled(&driver->job))
    tighten_bounds(driver);

  /* Within bounds that are far apart, even a wider simulation has the better value. */
  gboolean by_simulation =
      width_of(driver, driver->simulated) < width_of(driver, driver->bounds) ||
      (driver->simulated && primary_of(driver, driver->simulated).value > 0 &&
       !is_precise(driver, driver->bounds) && !is_within(driver, driver->bounds, USEFUL_RATIO));
  const HfResult *best = by_simulation ? driver->simulated : driver->bounds;
  if (!best) {
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
  }
  HfResult *result = hf_result_copy(best);
  result->stopped = result->method != HF_METHOD_EXACT && hf_job_cancelled(&driver->job);
  return result;
}

static HfResult *force(Driver *driver, HfMethod method, GError **error)
{
  double share = driver->rest.options.importance && method == HF_METHOD_BOUNDS ? 0.7 : 1;
  HfRun stage = (method == HF_METHOD_BOUNDS ? next_finite_stage : next_stage)(driver, share,
                                                                              HF_PURPOSE_ANSWER);
  return applies(driver, method, error) ? driver->engine->methods[method].run(&stage, error) : NULL;
}

/* Exact where the kind can give that in time, and else from a simulation. */
static gboolean add_importance(Driver *driver, HfResult *result, GError **error)
{
  HfMethod method = HF_METHOD_EXACT;

  hf_job_interim(&driver->job, result);
  driver->job.interim = NULL;
  extend(&driver->rest, LEAST_SHARE * driver->rest.options.time_limit);
  HfRun stage = next_stage(driver, EXACT_SHARE, HF_PURPOSE_IMPORTANCE);
  if (!hf_job_cancelled(&driver->job))
    result->importance = driver->engine->importance(&stage, result);
  if (!result->importance && driver->simulated && driver->simulated->importance) {
    result->importance = g_array_ref(driver->simulated->importance);
    method = HF_METHOD_SIMULATE;
  } else if (!result->importance && !hf_job_cancelled(&driver->job)) {
    method = HF_METHOD_SIMULATE;
    stage = next_stage(driver, 1, HF_PURPOSE_IMPORTANCE);
    if (isinf(stage.budget.deadline) && stage.options.samples == 0)
      limit(&stage, HF_DEFAULT_TIME_LIMIT);
    g_autoptr(HfResult) simulated = driver->engine->methods[method].run(&stage, error);
    if (!simulated)
      return FALSE;
    result->importance = g_steal_pointer(&simulated->importance);
    result->stopped |= simulated->stopped;
  }
  result->stopped |= !result->importance;
  result->importance_method = method == result->method ? HF_METHOD_AUTO : method;
  return TRUE;
}

static HfResult *drive(Driver *driver, GError **error)
{
  const HfOptions *options = &driver->whole->options;
  const HfKindEngine *engine = driver->engine;
  gboolean wants_importance = options->importance && engine->importance;
  gboolean wants_curve = options->n_at > 0 && engine->add_curve;
  double parts = 1 + (wants_importance ? 1 : 0) + (wants_curve ? options->n_at : 0);

  driver->rest.budget.progress_to =
      hf_budget_slice(&driver->whole->budget, 0, 1 / parts).progress_to;
  g_autoptr(HfResult) found = options->method == HF_METHOD_AUTO
                                  ? choose(driver, error)
                                  : force(driver, options->method, error);
  if (!found)
    return NULL;
  driver->rest.budget.progress_to =
      hf_budget_slice(&driver->whole->budget, 0, 2 / parts).progress_to;
  if (wants_importance && !found->importance && !add_importance(driver, found, error))
    return NULL;

  g_autoptr(HfResult) result = complete(driver, found);
  if (!result->stopped && !is_precise(driver, result) && result->method != HF_METHOD_PAPER &&
      !is_within(driver, result, USEFUL_RATIO))
    hf_result_add_note(result, _("This answer is not yet useful: the truth may lie anywhere in its "
                                 "wide interval. More time or more samples may narrow it."));
  driver->rest.budget.progress_to = driver->whole->budget.progress_to;
  extend(&driver->rest, LEAST_SHARE * options->time_limit);
  if (wants_curve && !engine->add_curve(&driver->rest, result, error))
    return NULL;
  return g_steal_pointer(&result);
}

HfResult *hf_drive(const HfRun *run, GError **error)
{
  /* Bounds that leave more than half open are not worth showing. */
  Driver driver = {.job = hf_job_quiet(run->budget.job),
                   .whole = run,
                   .engine = hf_kind_engine(hf_model_kind(run->compiled->model)),
                   .rest = *run,
                   .shown_width = run->options.method == HF_METHOD_AUTO ? 0.5 : INFINITY};

  driver.job.progress = pass_progress;
  driver.job.interim = hf_job_wants_interim(run->budget.job) ? pass_interim : NULL;
  driver.rest.budget.job = &driver.job;
  HfResult *result = drive(&driver, error);
  g_clear_pointer(&driver.bounds, hf_result_unref);
  g_clear_pointer(&driver.simulated, hf_result_unref);
  return result;
}

HfResult *hf_drive_model(const HfModel *model, const HfRun *plan, GError **error)
{
  const HfKindEngine *engine = hf_kind_engine(hf_model_kind(model));
  HfRun run = *plan;

  if (!(run.compiled = engine->compile(model, &run.options, run.budget.job, error)))
    return NULL;
  HfResult *result = hf_drive(&run, error);
  engine->free(run.compiled);
  return result;
}
