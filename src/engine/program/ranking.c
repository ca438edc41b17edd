#include "engine/program/ranking.h"

#include <math.h>

#define EXACT_SHARE 0.75

static GArray *new_ranking(const HfModel *model, const double *values, guint n_elements)
{
  GArray *ranking = g_array_sized_new(FALSE, FALSE, sizeof(HfImportance), n_elements);
  for (guint i = 0; i < n_elements; i++) {
    HfImportance entry = {hf_network_element(model, i)->key, hf_measure_exact(values[i])};
    g_array_append_val(ranking, entry);
  }
  return ranking;
}

static guint count_elements(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_NODE) + hf_model_count(model, HF_TAG_LINK);
}

static GArray *exact_importance(const HfMission *mission, const HfBudget *budget)
{
  guint n_elements = count_elements(mission->model);
  g_autofree HfChance *chances = hf_network_chances(mission->model, mission->time);
  g_autofree double *importance = g_new(double, n_elements);
  HfBudget share = hf_budget_share(budget, EXACT_SHARE);
  HfChance chance;
  if (hf_solver_exact(hf_solvers_get(mission->solvers, HF_ALL_PROGRAMS, budget), chances, &share,
                      &chance, importance, NULL) != HF_ENDED_DONE)
    return NULL;
  return new_ranking(mission->model, importance, n_elements);
}

/* A simulation needs a limit also where an exact method has none. */
static HfResult *simulate_quietly(const HfMission *mission, HfKey trial, const HfBudget *budget)
{
  HfJob quiet = hf_job_quiet(budget->job);
  HfBudget limited = *budget;
  limited.job = &quiet;
  if (isinf(limited.deadline) && mission->options->samples == 0)
    limited.deadline = hf_now() + HF_DEFAULT_TIME_LIMIT;
  return hf_mission_simulate(mission, trial, &limited);
}

void hf_mission_add_importance(const HfMission *mission, const HfBudget *budget, HfResult *result)
{
  HfMethod method = HF_METHOD_EXACT;
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  GArray *ranking =
      unreliability.low == unreliability.high ? exact_importance(mission, budget) : NULL;
  if (!ranking && hf_job_cancelled(budget->job)) {
    result->stopped = TRUE;
    return;
  }
  if (!ranking) {
    g_autoptr(HfResult) simulated = simulate_quietly(mission, HF_NO_KEY, budget);
    ranking = g_array_ref(simulated->importance);
    result->stopped = simulated->stopped;
    method = HF_METHOD_SIMULATE;
  }
  hf_result_take_importance(result, ranking);
  result->importance_method = method == result->method ? HF_METHOD_AUTO : method;
}

static HfResult *exact_gains(const HfModel *model, HfKey file, const HfBudget *budget)
{
  guint n_nodes = hf_model_count(model, HF_TAG_NODE);
  g_autofree HfChance *chances = hf_network_chances(model, hf_model_root(model)->mission_time);
  g_autofree double *importance = g_new(double, count_elements(model));
  g_autofree double *gains = g_new(double, n_nodes);
  HfBudget share = hf_budget_share(budget, EXACT_SHARE);
  g_autoptr(HfSolver) solver = hf_solver_new(hf_instance_from_model(model, HF_ALL_PROGRAMS, file),
                                             HF_CORES_CHEAPEST, &share);
  HfChance chance;
  if (hf_solver_exact(solver, chances, &share, &chance, importance, gains) != HF_ENDED_DONE)
    return NULL;
  HfResult *result = hf_result_from_range(HF_METHOD_EXACT, (HfChanceRange){chance, chance});
  hf_result_take_importance(result, new_ranking(model, gains, n_nodes));
  return result;
}

HfResult *hf_program_rank_copies(const HfModel *model, HfKey file, const HfOptions *options,
                                 HfJob *job, GError **error)
{
  HfOptions own = *options;
  own.threads = options->threads ? options->threads : g_get_num_processors();
  own.time_limit = isfinite(options->time_limit) ? options->time_limit : HF_DEFAULT_TIME_LIMIT;
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(own.threads);
  HfBudget budget = hf_budget_new(&own, job, pool);
  HfResult *result = own.method == HF_METHOD_SIMULATE ? NULL : exact_gains(model, file, &budget);
  if (!result && hf_job_fail_if_cancelled(job, error))
    return NULL;
  HfMission mission = {.model = model, .options = &own, .time = hf_model_root(model)->mission_time};
  if (!result)
    result = simulate_quietly(&mission, file, &budget);

  const HfKeyList *holders = hf_model_get_file(model, file)->nodes;
  for (guint i = result->importance->len; i-- > 0;)
    if (hf_key_list_contains(holders, g_array_index(result->importance, HfImportance, i).key))
      g_array_remove_index(result->importance, i);
  return result;
}
