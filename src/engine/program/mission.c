#include "engine/program/mission.h"

#include <glib/gi18n.h>

#include "engine/program/enf.h"
#include "model/error.h"

#define MAX_SUBNETWORKS 200000000
#define FIRST_KEEP 256
#define TIGHT 1e-12          /* bounds of this relative width are as good as exact */
#define ROUNDING_SLACK 4e-14 /* by which bounds are widened, for the rounding in their sums */

const HfRiskSolver *hf_mission_solver(const HfRun *run, guint question)
{
  HfRiskSolver **solver = &hf_mission(run)->solvers[question];
  guint program = question == 0 ? HF_ALL_PROGRAMS : question - 1;
  if (!*solver)
    *solver = hf_risk_solver_new(hf_instance_from_model(run->compiled->model, program, HF_NO_KEY),
                                 HF_RISKS_CHEAPEST, &run->budget);
  return *solver;
}

static guint count_questions(const HfMission *mission)
{
  guint n_programs = hf_model_count(mission->base.model, HF_TAG_PROGRAM);
  return mission->each_program && n_programs > 1 ? 1 + n_programs : 1;
}

static double slack_of(HfChanceRange range)
{
  return range.worst.up == range.best.up && range.worst.down == range.best.down ? 0
                                                                                : ROUNDING_SLACK;
}

static HfResult *new_result(const HfMission *mission, HfMethod method, const HfChanceRange *answers,
                            guint n_answers)
{
  const HfModel *model = mission->base.model;
  HfResult *result = hf_result_new(method);
  hf_result_set_range(result, answers[0], slack_of(answers[0]));
  if (!mission->each_program)
    return result;
  result->tables[HF_TABLE_PROGRAMS] = g_array_new(FALSE, FALSE, sizeof(HfRow));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_PROGRAM); i++) {
    HfChanceRange own = answers[n_answers > 1 ? i + 1 : 0];
    HfRow row = hf_row_from_range(hf_model_at(model, HF_TAG_PROGRAM, i)->key, own, slack_of(own));
    g_array_append_val(result->tables[HF_TABLE_PROGRAMS], row);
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

HfResult *hf_program_exact(const HfRun *run, GError **error)
{
  const HfMission *mission = hf_mission(run);
  const HfBudget *budget = &run->budget;
  guint n_questions = count_questions(mission);
  g_autofree HfChance *chances = hf_event_chances(mission->base.model, mission->time);
  g_autofree HfChanceRange *answers = g_new0(HfChanceRange, n_questions);
  for (guint i = 0; i < n_questions; i++) {
    HfBudget slice = hf_budget_slice(budget, (double)i / n_questions, (i + 1.0) / n_questions);
    HfEnding ending = hf_risk_solver_exact(hf_mission_solver(run, i), chances, &slice,
                                           &answers[i].best, NULL, NULL);
    if (ending != HF_ENDED_DONE)
      return fail_exact(ending, budget->job, error);
    answers[i].worst = answers[i].best;
  }
  return new_result(mission, HF_METHOD_EXACT, answers, n_questions);
}

static gboolean is_tight(HfChanceRange range)
{
  return range.worst.down - range.best.down <= TIGHT * range.best.down &&
         range.best.up - range.worst.up <= TIGHT * range.worst.up;
}

/* Rounds with ever larger tables, for as long as another fits the time. */
HfResult *hf_program_bounds(const HfRun *run, GError **error)
{
  const HfMission *mission = hf_mission(run);
  const HfBudget *budget = &run->budget;
  guint n_questions = count_questions(mission);
  g_autofree HfChance *chances = hf_event_chances(mission->base.model, mission->time);
  g_autofree HfChanceRange *answers = g_new0(HfChanceRange, n_questions);
  g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)hf_risk_bounds_free);
  for (guint i = 0; i < n_questions; i++)
    g_ptr_array_add(all, hf_risk_bounds_new(hf_mission_solver(run, i), chances));

  HfJob quiet = hf_job_quiet(budget->job);
  HfBudget round = *budget;
  round.job = &quiet;
  double began = hf_budget_now(budget);
  for (gsize keep = FIRST_KEEP;;) {
    double round_began = hf_budget_now(budget);
    gboolean may_tighten = FALSE;
    for (guint i = 0; i < n_questions; i++) {
      HfEnding ending = hf_risk_bounds_tighten(all->pdata[i], keep, &round);
      answers[i] = hf_risk_bounds_range(all->pdata[i]);
      may_tighten |= ending == HF_ENDED_DONE && !is_tight(answers[i]);
    }
    g_autoptr(HfResult) result = new_result(mission, HF_METHOD_BOUNDS, answers, n_questions);
    double now = hf_budget_now(budget);
    double growth = MIN(4, 0.7 * (budget->deadline - now) / (now - round_began));
    result->stopped = hf_job_cancelled(budget->job);
    if (!may_tighten || result->stopped || !(growth >= 1.25) ||
        run->purpose == HF_PURPOSE_FIRST_ANSWER)
      return g_steal_pointer(&result);
    keep = (gsize)(keep * growth);
    hf_job_interim(budget->job, result);
    hf_budget_progress(budget, (now - began) / (budget->deadline - began));
  }
}

HfResult *hf_program_paper(const HfRun *run, GError **error)
{
  HfEnfResult enf;
  if (!hf_enf(run->compiled->model, hf_mission(run)->time, MAX_SUBNETWORKS, &run->budget, &enf,
              NULL, error))
    return NULL;
  HfResult *result =
      new_result(hf_mission(run), HF_METHOD_PAPER, &(HfChanceRange){enf.chance, enf.chance}, 1);
  result->facts[HF_FACT_SUBNETWORKS] = (double)enf.subnetworks;
  return result;
}
