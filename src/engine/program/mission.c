#include "engine/program/mission.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/program/enf.h"
#include "engine/program/simulate.h"
#include "engine/sampling/mean.h"
#include "model/error.h"

#define MAX_SUBNETWORKS 200000000
#define FIRST_KEEP 256
#define TIGHT 1e-12          /* bounds of this relative width are as good as exact */
#define SLOW_SECONDS 0.5     /* an exact answer that may take longer gets bounds ahead of it */
#define EXACT_SHARE 0.85     /* of the time limit, after which `auto` turns to the other methods */
#define ROUNDING_SLACK 4e-14 /* by which bounds are widened, for the rounding in their sums */
/* An exact answer that would take longer is not tried where samples are asked for. */
#define HOPELESS_SECONDS 30

struct HfSolvers {
  const HfModel *model;
  guint n_programs;
  HfSolver **solvers; /* for each program, and then for all */
};

HfSolvers *hf_solvers_new(const HfModel *model)
{
  guint n_programs = hf_model_count(model, HF_TAG_PROGRAM);
  HfSolvers *solvers = g_new(HfSolvers, 1);
  *solvers = (HfSolvers){model, n_programs, g_new0(HfSolver *, n_programs + 1)};
  return solvers;
}

void hf_solvers_free(HfSolvers *solvers)
{
  for (guint i = 0; i <= solvers->n_programs; i++)
    g_clear_pointer(&solvers->solvers[i], hf_solver_free);
  g_free(solvers->solvers);
  g_free(solvers);
}

const HfSolver *hf_solvers_get(HfSolvers *solvers, guint program, const HfBudget *budget)
{
  HfSolver **solver = &solvers->solvers[MIN(program, solvers->n_programs)];
  if (!*solver)
    *solver = hf_solver_new(hf_instance_from_model(solvers->model, program, HF_NO_KEY),
                            HF_CORES_CHEAPEST, budget);
  return *solver;
}

/* A mission's questions are all programs together and then, if there are several, each. */
static guint count_questions(const HfMission *mission)
{
  guint n_programs = hf_model_count(mission->model, HF_TAG_PROGRAM);
  return mission->each_program && n_programs > 1 ? 1 + n_programs : 1;
}

static const HfSolver *solver_of(const HfMission *mission, guint question, const HfBudget *budget)
{
  return hf_solvers_get(mission->solvers, question == 0 ? HF_ALL_PROGRAMS : question - 1, budget);
}

static HfMeasure measure_between(double low, double high)
{
  double slack = low == high ? 0 : ROUNDING_SLACK;
  return (HfMeasure){MIN(1, (low + high) / 2), MIN(1, MIN(low, high) * (1 - slack)),
                     MIN(1, MAX(low, high) * (1 + slack))};
}

static HfProgramResult measures_of(HfKey program, HfChanceRange range)
{
  return (HfProgramResult){program, measure_between(range.worst.up, range.best.up),
                           measure_between(range.best.down, range.worst.down)};
}

HfResult *hf_result_from_range(HfMethod method, HfChanceRange range)
{
  HfResult *result = hf_result_new(method);
  HfProgramResult all = measures_of(HF_NO_KEY, range);
  hf_result_set(result, HF_MEASURE_RELIABILITY, all.reliability);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, all.unreliability);
  return result;
}

static HfResult *new_result(const HfMission *mission, HfMethod method, const HfChanceRange *answers)
{
  HfResult *result = hf_result_from_range(method, answers[0]);
  if (!mission->each_program)
    return result;
  result->programs = g_array_new(FALSE, FALSE, sizeof(HfProgramResult));
  for (guint i = 0; i < hf_model_count(mission->model, HF_TAG_PROGRAM); i++) {
    HfProgramResult program = measures_of(hf_model_at(mission->model, HF_TAG_PROGRAM, i)->key,
                                          answers[count_questions(mission) > 1 ? i + 1 : 0]);
    g_array_append_val(result->programs, program);
  }
  return result;
}

/* Sets the error for an exact method that has ended early, and returns NULL. */
static HfResult *fail_exact(HfEnding ending, const HfJob *job, GError **error)
{
  if (hf_job_fail_if_cancelled(job, error))
    return NULL;
  if (ending == HF_ENDED_OUT_OF_TIME)
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("An exact answer for this network takes longer than the time limit. Raise the limit, "
              "or use the method “bounds” or “simulate”."));
  else
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("An exact answer for this network needs more memory than is allowed. Use the method "
              "“bounds” or “simulate”."));
  return NULL;
}

static HfResult *analyze_exactly(const HfMission *mission, const HfBudget *budget, GError **error)
{
  guint n_questions = count_questions(mission);
  g_autofree HfChance *chances = hf_network_chances(mission->model, mission->time);
  g_autofree HfChanceRange *answers = g_new0(HfChanceRange, n_questions);
  for (guint i = 0; i < n_questions; i++) {
    HfBudget slice = hf_budget_slice(budget, (double)i / n_questions, (i + 1.0) / n_questions);
    HfEnding ending = hf_solver_exact(solver_of(mission, i, budget), chances, &slice,
                                      &answers[i].best, NULL, NULL);
    if (ending != HF_ENDED_DONE)
      return fail_exact(ending, budget->job, error);
    answers[i].worst = answers[i].best;
  }
  return new_result(mission, HF_METHOD_EXACT, answers);
}

static gboolean is_tight(HfChanceRange range)
{
  return range.worst.down - range.best.down <= TIGHT * range.best.down &&
         range.best.up - range.worst.up <= TIGHT * range.worst.up;
}

/* Rounds with ever larger tables, up to `most_kept` states, for as long as another fits the time.
 */
static HfResult *analyze_by_bounds(const HfMission *mission, gsize most_kept,
                                   const HfBudget *budget)
{
  guint n_questions = count_questions(mission);
  g_autofree HfChance *chances = hf_network_chances(mission->model, mission->time);
  g_autofree HfChanceRange *answers = g_new0(HfChanceRange, n_questions);
  g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)hf_bounds_free);
  for (guint i = 0; i < n_questions; i++)
    g_ptr_array_add(all, hf_bounds_new(solver_of(mission, i, budget), chances));

  HfJob quiet = hf_job_quiet(budget->job);
  HfBudget round = *budget;
  round.job = &quiet;
  double began = hf_now();
  for (gsize keep = FIRST_KEEP;;) {
    double round_began = hf_now();
    gboolean may_tighten = FALSE;
    for (guint i = 0; i < n_questions; i++) {
      HfEnding ending = hf_bounds_tighten(all->pdata[i], keep, &round);
      answers[i] = hf_bounds_range(all->pdata[i]);
      may_tighten |= ending == HF_ENDED_DONE && !is_tight(answers[i]);
    }
    g_autoptr(HfResult) result = new_result(mission, HF_METHOD_BOUNDS, answers);
    double now = hf_now();
    double growth = MIN(4, 0.7 * (budget->deadline - now) / (now - round_began));
    result->stopped = hf_job_cancelled(budget->job);
    if (!may_tighten || result->stopped || !(growth >= 1.25) || keep >= most_kept)
      return g_steal_pointer(&result);
    keep = (gsize)(keep * growth);
    hf_job_interim(budget->job, result);
    hf_budget_progress(budget, (now - began) / (budget->deadline - began));
  }
}

HfResult *hf_mission_simulate(const HfMission *mission, HfKey trial, const HfBudget *budget)
{
  HfOptions options = *mission->options;
  options.time_limit = MAX(0, budget->deadline - hf_now());
  return hf_program_simulate(mission->model, mission->time, trial, &options, budget->job);
}

static HfResult *analyze_by_paper(const HfMission *mission, const HfBudget *budget, GError **error)
{
  HfEnfResult enf;
  if (!hf_enf(mission->model, mission->time, (HfEnfLimits){MAX_SUBNETWORKS, budget->deadline},
              budget->job, &enf, NULL, error))
    return NULL;
  HfResult *result = new_result(mission, HF_METHOD_PAPER, &(HfChanceRange){enf.chance, enf.chance});
  result->subnetworks = enf.subnetworks;
  return result;
}

static double width_of(const HfResult *result)
{
  return hf_result_width(result, HF_MEASURE_UNRELIABILITY);
}

/* Takes both. */
static HfResult *tighter(HfResult *first, HfResult *second)
{
  gboolean keep_first = first && width_of(first) <= width_of(second);
  HfResult *kept = keep_first ? first : second, *other = keep_first ? second : first;
  if (other) {
    kept->stopped |= other->stopped;
    hf_result_unref(other);
  }
  return kept;
}

/* Passes on only those interim results that are tighter than any before. */
typedef struct {
  HfJob job;
  HfJob *outer;
  GMutex mutex;
  double width;
} Filter;

static void filter_interim(HfJob *job, const HfResult *result)
{
  Filter *filter = (Filter *)job;
  g_mutex_lock(&filter->mutex);
  if (width_of(result) < filter->width) {
    filter->width = width_of(result);
    hf_job_interim(filter->outer, result);
  }
  g_mutex_unlock(&filter->mutex);
}

static HfResult *bound_until_limit(const HfMission *mission, const HfBudget *budget)
{
  HfBudget limited = *budget;
  if (hf_options_count_samples(mission->options))
    limited.deadline = hf_now() + HF_DEFAULT_TIME_LIMIT;
  return analyze_by_bounds(mission, G_MAXSIZE, &limited);
}

static HfResult *analyze_roughly(const HfMission *mission, HfResult *so_far, const HfBudget *budget)
{
  Filter filter = {.job = hf_job_quiet(budget->job),
                   .outer = budget->job,
                   .width = so_far ? width_of(so_far) : INFINITY};
  filter.job.interim = hf_job_wants_interim(budget->job) ? filter_interim : NULL;
  g_mutex_init(&filter.mutex);
  HfBudget filtered = *budget;
  filtered.job = &filter.job;
  HfBudget half = hf_budget_share(&filtered, 0.5);
  HfResult *simulated = hf_mission_simulate(mission, HF_NO_KEY, &half);
  hf_budget_progress(budget, 0.9);
  HfResult *bounds = bound_until_limit(mission, &filtered);
  g_mutex_clear(&filter.mutex);
  return tighter(tighter(so_far, bounds), simulated);
}

static HfResult *analyze_automatically(const HfMission *mission, const HfBudget *budget,
                                       GError **error)
{
  HfBudget exact = hf_budget_share(budget, EXACT_SHARE);
  double cost = hf_solver_cost(solver_of(mission, 0, budget));
  g_autoptr(HfResult) first = NULL;
  if (hf_options_count_samples(mission->options) && cost > HOPELESS_SECONDS)
    return hf_mission_simulate(mission, HF_NO_KEY, budget);
  if (cost > SLOW_SECONDS) {
    HfBudget brief = hf_budget_share(budget, 0.05);
    first = analyze_by_bounds(mission, FIRST_KEEP, &brief);
    hf_job_interim(budget->job, first);
  }
  HfResult *result = analyze_exactly(mission, &exact, NULL);
  if (result)
    return result;
  if (!hf_job_cancelled(budget->job))
    return analyze_roughly(mission, g_steal_pointer(&first), budget);
  if (!first)
    return fail_exact(HF_ENDED_CANCELLED, budget->job, error);
  first->stopped = TRUE;
  return g_steal_pointer(&first);
}

HfResult *hf_mission_analyze(const HfMission *mission, const HfBudget *budget, GError **error)
{
  switch (mission->options->method) {
  case HF_METHOD_EXACT:
    return analyze_exactly(mission, budget, error);
  case HF_METHOD_BOUNDS:
    return bound_until_limit(mission, budget);
  case HF_METHOD_SIMULATE:
    return hf_mission_simulate(mission, HF_NO_KEY, budget);
  case HF_METHOD_PAPER:
    return analyze_by_paper(mission, budget, error);
  default:
    return analyze_automatically(mission, budget, error);
  }
}
