#include "engine/optimize/search.h"

#include <math.h>

/* Past this many steps for each exact score, simulation compares more placements to more effect. */
#define EXACT_COST_LIMIT 1e5
/* Samples times copies for one simulated score, and samples times servers in memory. */
#define SAMPLED_COST 4e6
#define SAMPLED_MEMORY 8e6
#define LEAST_SAMPLES 256
#define MOST_SAMPLES 16384

void hf_placement_search_begin(HfPlacementSearch *self, gboolean exactly)
{
  const HfSystem *system = self->problem->system;
  if (!exactly &&
      (!system->is_tree || hf_fitness_exact_cost(system, self->n_sites) > EXACT_COST_LIMIT)) {
    const double samples = fmin(SAMPLED_COST / self->n_sites, SAMPLED_MEMORY / system->n_servers);
    self->scenarios =
        hf_scenarios_new(system, self->seed, (guint)CLAMP(samples, LEAST_SAMPLES, MOST_SAMPLES));
  }
  self->tools = g_new(HfSearchTools, hf_thread_pool_size(self->pool));
  for (guint thread = 0; thread < hf_thread_pool_size(self->pool); thread++)
    self->tools[thread] = (HfSearchTools){
        .fitness = hf_fitness_new(self->problem, self->scenarios, self->n_sites),
        .outlook = hf_outlook_new(self->problem),
        .breeder = hf_breeder_new(self->problem, self->n_sites),
        .sites = g_new(HfSite, self->n_sites),
        .walker = g_new(HfSite, self->n_sites),
    };
  self->best = g_new(HfSite, self->n_sites);
  self->best_score = -INFINITY;
  hf_breeder_construct(self->tools->breeder, 1, self->best);
}

void hf_placement_search_clear(HfPlacementSearch *self)
{
  for (guint thread = 0; self->tools && thread < hf_thread_pool_size(self->pool); thread++) {
    hf_fitness_free(self->tools[thread].fitness);
    hf_outlook_free(self->tools[thread].outlook);
    hf_breeder_free(self->tools[thread].breeder);
    g_free(self->tools[thread].sites);
    g_free(self->tools[thread].walker);
  }
  g_clear_pointer(&self->tools, g_free);
  g_clear_pointer(&self->best, g_free);
  g_clear_pointer(&self->scenarios, hf_scenarios_free);
}

gboolean hf_placement_search_over(const HfPlacementSearch *self)
{
  return hf_job_cancelled(self->job) || hf_now() >= self->end;
}

void hf_placement_search_offer(HfPlacementSearch *self, const HfSite *sites, double score)
{
  if (!hf_score_beats(score, self->best_score))
    return;
  self->best_score = score;
  hf_placement_search_copy(self, self->best, sites);
}

guint64 hf_placement_search_count(const HfPlacementSearch *self)
{
  guint64 count = 0;
  for (guint thread = 0; thread < hf_thread_pool_size(self->pool); thread++)
    count += hf_fitness_count(self->tools[thread].fitness);
  return count;
}
