#include "engine/optimize/fitness.h"

#include <math.h>

struct HfFitness {
  const HfPlacementProblem *problem;
  guint n_sites;
  HfExactScorer *exact;
  HfSampledScorer *sampled;
  HfCopyList copies;
  guint64 count;
};

HfFitness *hf_fitness_new(const HfPlacementProblem *problem, const HfScenarios *scenarios,
                          guint n_sites)
{
  HfFitness *self = g_new(HfFitness, 1);
  *self = (HfFitness){
      .problem = problem,
      .n_sites = n_sites,
      .copies = {g_new(guint, problem->system->n_tasks + 1), g_new(guint, n_sites)},
  };
  if (scenarios)
    self->sampled = hf_sampled_scorer_new(scenarios);
  else
    self->exact = hf_exact_scorer_new(
        problem->system,
        problem->objective == HF_OBJECTIVE_PERFORMABILITY ? HF_SKIP_FAILURES : HF_SUM_FAILURES);
  return self;
}

void hf_fitness_free(HfFitness *self)
{
  g_clear_pointer(&self->exact, hf_exact_scorer_free);
  g_clear_pointer(&self->sampled, hf_sampled_scorer_free);
  g_free(self->copies.first);
  g_free(self->copies.servers);
  g_free(self);
}

static void list_copies(HfFitness *self, const HfSite *sites)
{
  const guint n_tasks = self->problem->system->n_tasks;
  guint *first = self->copies.first;
  memset(first, 0, (n_tasks + 1) * sizeof(guint));
  for (guint i = 0; i < self->n_sites; i++)
    first[sites[i].task]++;
  for (guint task = 1; task <= n_tasks; task++)
    first[task] += first[task - 1];
  for (guint i = self->n_sites; i-- > 0;)
    self->copies.servers[--first[sites[i].task]] = sites[i].server;
}

static double log_probability(double probability, double complement)
{
  return complement < 0.5 ? log1p(-complement) : log(fmax(probability, 0));
}

double hf_fitness_score(HfFitness *self, const HfSite *sites)
{
  list_copies(self, sites);
  self->count++;
  const HfScore score = self->exact ? hf_exact_score(self->exact, &self->copies)
                                    : hf_sampled_score(self->sampled, &self->copies);
  if (self->problem->objective == HF_OBJECTIVE_PERFORMABILITY)
    return log(fmax(score.performability, 0));
  if (self->problem->objective == HF_OBJECTIVE_ON_TIME)
    return log_probability(score.on_time, score.late);
  return log_probability(score.reliability, score.unreliability);
}

guint64 hf_fitness_count(const HfFitness *self)
{
  return self->count;
}

/* The trees are most where the copies are spread evenly. */
double hf_fitness_exact_cost(const HfSystem *system, guint n_sites)
{
  const guint each = n_sites / system->n_tasks;
  const guint with_more = n_sites % system->n_tasks;
  return pow(each + 1, with_more) * pow(each, system->n_tasks - with_more) * system->n_tasks;
}
