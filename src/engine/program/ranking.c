#include "engine/program/ranking.h"

#include "engine/program/simulate.h"

#define EXACT_SHARE 0.75

static HfResult *exact_gains(const HfModel *model, HfKey file, const HfBudget *budget)
{
  guint n_nodes = hf_model_count(model, HF_TAG_NODE);
  g_autofree HfChance *chances = hf_event_chances(model, hf_model_root(model)->mission_time);
  g_autofree double *birnbaum = g_new(double, hf_event_count(model));
  g_autofree double *gains = g_new(double, n_nodes);
  HfBudget share = hf_budget_share(budget, EXACT_SHARE);
  g_autoptr(HfRiskSolver) solver = hf_risk_solver_new(
      hf_instance_from_model(model, HF_ALL_PROGRAMS, file), HF_RISKS_CHEAPEST, &share);
  HfChance chance;
  if (hf_risk_solver_exact(solver, chances, &share, &chance, birnbaum, gains) != HF_ENDED_DONE)
    return NULL;
  HfResult *result = hf_result_new(HF_METHOD_EXACT);
  hf_result_set_range(result, (HfChanceRange){chance, chance}, 0);
  result->importance = hf_event_ranking_exact(model, gains, n_nodes);
  return result;
}

HfResult *hf_program_rank_copies(const HfModel *model, HfKey file, const HfOptions *options,
                                 HfJob *job, GError **error)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(options->threads);
  double seconds = isfinite(options->time_limit) ? options->time_limit : HF_DEFAULT_TIME_LIMIT;
  HfMission mission = {.base = {model}, .time = hf_model_root(model)->mission_time};
  HfRun run = {&mission.base, *options, hf_budget_new(job, seconds, options->memory_cap),
               HF_PURPOSE_IMPORTANCE};
  HfJob quiet = hf_job_quiet(job);

  run.budget.pool = pool;
  run.options.threads = hf_thread_pool_size(pool);
  HfResult *result =
      options->method == HF_METHOD_SIMULATE ? NULL : exact_gains(model, file, &run.budget);
  if (!result && hf_job_fail_if_cancelled(job, error))
    return NULL;
  run.budget.job = &quiet;
  if (!result)
    result = hf_program_simulate(&run, file);

  const HfKeyList *holders = hf_model_get_file(model, file)->nodes;
  for (guint i = result->importance->len; i-- > 0;)
    if (hf_key_list_contains(holders, g_array_index(result->importance, HfImportance, i).key))
      g_array_remove_index(result->importance, i);
  return result;
}
