/* Scoring a placement, exactly, by simulation or by the estimate. */
#include "engine/replicated/placement/search.h"

static void list_copies(const HfPlacementSearch *self, const HfSite *sites, guint n_sites,
                        HfCopyList *copies)
{
  const guint n_tasks = self->problem->system->n_tasks;
  guint *first = copies->first;
  memset(first, 0, (n_tasks + 1) * sizeof(guint));
  for (guint i = 0; i < n_sites; i++)
    first[sites[i].task]++;
  for (guint task = 1; task <= n_tasks; task++)
    first[task] += first[task - 1];
  for (guint i = n_sites; i-- > 0;)
    copies->servers[--first[sites[i].task]] = sites[i].server;
}

static double log_probability(double probability, double complement)
{
  return complement < 0.5 ? log1p(-complement) : log(fmax(probability, 0));
}

double hf_placement_score(const HfPlacementSearch *self, HfPlacementTools *tools,
                          const HfSite *sites, guint n_sites)
{
  tools->scored++;
  if (self->base.scoring == HF_SCORING_ESTIMATED)
    return hf_estimate(tools->estimator, sites, n_sites);
  list_copies(self, sites, n_sites, &tools->copies);
  const HfScore score = tools->exact ? hf_exact_score(tools->exact, &tools->copies)
                                     : hf_sampled_score(tools->sampled, &tools->copies);
  if (self->problem->objective == HF_OBJECTIVE_PERFORMABILITY)
    return log(fmax(score.performability, 0));
  if (self->problem->objective == HF_OBJECTIVE_ON_TIME)
    return log_probability(score.on_time, score.late);
  return log_probability(score.reliability, score.unreliability);
}
