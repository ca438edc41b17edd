/* Exact importance: the whole walk again for each element, with its rate set to 0. */
#include "engine/replicated/analysis.h"
#include "engine/replicated/wide.h"

/* A difference of two walks below this share of them is rounding. */
#define ROUNDING 1e-13
/* What compiling a task or a link anew costs. */
#define SECONDS_PER_ELEMENT 3e-7
#define SECONDS_PER_RISK_AND_NODE 2e-8

typedef struct {
  HfWork work;
  const HfReplicatedAnalysis *analysis;
  const HfBudget *budget;
  HfKey strategy;
  double reliability, unreliability;
  HfMeasure *values;
  gint n_done;
} Spared;

static HfSystem *system_sparing(const HfModel *original, HfKey strategy, HfKey key)
{
  g_autoptr(HfModel) model = hf_model_copy(original);

  if (hf_key_tag(key) == HF_TAG_NODE)
    hf_model_edit_node(model, key)->failure_rate = 0;
  else if (hf_key_tag(key) == HF_TAG_LINK)
    hf_model_edit_link(model, key)->failure_rate = 0;
  else if (hf_key_tag(key) == HF_TAG_RISK)
    hf_model_edit_risk(model, key)->failure_rate = 0;
  else
    hf_model_edit_task(model, key)->failure_rate = 0;
  return hf_system_new_for_strategy(model, strategy);
}

static gboolean walk_whole(const HfSystem *system, const HfCopyList *copies, HfWalkPlan plan,
                           HfOutcomes *sums)
{
  if (!hf_wide_walk_suits(system, copies)) {
    g_autoptr(HfWalk) walk = hf_walk_new(system, copies->first[system->n_tasks]);
    return hf_walk_run(walk, copies, &plan, sums);
  }
  for (hf_wide_walk_split(system, copies, 1, &plan); plan.piece < plan.n_pieces; plan.piece++) {
    HfOutcomes piece;
    if (!hf_wide_walk_run(system, copies, &plan, &piece))
      return FALSE;
    hf_outcomes_merge(sums, &piece);
  }
  return TRUE;
}

static gboolean spare(HfWork *work, guint index, G_GNUC_UNUSED guint thread)
{
  Spared *spared = (Spared *)work;
  const HfReplicatedAnalysis *analysis = spared->analysis;
  HfBasicEvent event = hf_system_event(analysis->system, index);

  if (hf_budget_check(spared->budget))
    return FALSE;
  if (event.life.rate > 0) {
    /* Rates have no say in how tasks and servers are numbered, so the copies still apply. */
    g_autoptr(HfSystem) system = system_sparing(analysis->base.model, spared->strategy, event.key);
    HfWalkPlan plan = {.budget = spared->budget};
    HfOutcomes sums = {0};

    if (!walk_whole(system, analysis->copies, plan, &sums) || !hf_outcomes_are_whole(&sums))
      return FALSE;
    double gain = spared->unreliability < 0.5 ? spared->unreliability - sums.failure
                                              : sums.success - spared->reliability;
    if (gain > ROUNDING * fmin(spared->unreliability, spared->reliability))
      spared->values[index] = hf_measure_exact(gain);
  }
  double n_done = g_atomic_int_add(&spared->n_done, 1) + 1;
  hf_budget_progress(spared->budget, n_done / hf_system_n_events(analysis->system));
  return TRUE;
}

GArray *hf_replicated_exact_importance(const HfRun *run, const HfResult *result)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  guint n = hf_system_n_events(analysis->system);
  double seconds = n * (hf_replicated_exact_seconds(run) + n * SECONDS_PER_ELEMENT +
                        (double)analysis->system->n_risks * analysis->system->n_nodes *
                            SECONDS_PER_RISK_AND_NODE);
  double left = hf_budget_left(&run->budget);
  /* Without a limit the threads have no say, so that they cannot change the result. */
  if ((result->method != HF_METHOD_EXACT && result->method != HF_METHOD_PAPER) ||
      seconds > (isinf(left) ? HF_DEFAULT_TIME_LIMIT
                             : left * MIN(run->options.threads, g_get_num_processors())))
    return NULL;

  gboolean wide = hf_wide_walk_suits(analysis->system, analysis->copies);
  gsize bytes = (wide ? hf_wide_walk_bytes : hf_walk_bytes)(analysis->system, analysis->copies);
  /* A system takes no more than its walk. */
  guint threads = hf_replicated_threads(run, 2 * bytes, NULL);
  if (threads == 0)
    return NULL;
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(MIN(threads, n));
  g_autofree HfMeasure *values = g_new0(HfMeasure, n);
  Spared spared = {
      .work.run = spare,
      .analysis = analysis,
      .budget = &run->budget,
      .strategy = run->options.strategy,
      .reliability = result->measures[HF_MEASURE_RELIABILITY].value,
      .unreliability = result->measures[HF_MEASURE_UNRELIABILITY].value,
      .values = values,
  };
  hf_thread_pool_run(pool, &spared.work, n);
  return (guint)spared.n_done < n ? NULL : hf_replicated_ranking(analysis, values);
}
