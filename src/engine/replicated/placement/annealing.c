/* Simulated annealing of one placement, in place. A move that loses d is taken with the probability
 * exp(-d / temperature). A trial costs one estimate, and so time linear in the model. */
#include "engine/replicated/placement/search.h"

#include "model/units.h"

#define STEP_SAMPLES 101
/* The first temperature as a share of the step, with at least so many trials for each copy; and the
 * last as a share of the first. */
#define HEAT 0.15
#define TRIALS_FOR_HEAT 100
#define COOLING 0.05
/* The first temperature on exact scores, likewise. */
#define EXACT_HEAT 0.04
/* As a share of the step. */
#define NEAR_BEST 0.05
#define REBUILD_INTERVAL 64
#define POLL_INTERVAL 32
/* Seconds after which the pace of the trials is known. */
#define PACE_TIME 0.05

/* Placements that score nothing at all are ranked below the rest, by how near they come. */
static double score_of(const HfPlacementSearch *search, HfPlacementTools *tools,
                       const HfSite *sites)
{
  const double score = hf_placement_score(search, tools, sites, search->n_sites);
  return isfinite(score)
             ? score
             : 2 * HF_LEAST_SCORE + hf_estimate(tools->estimator, sites, search->n_sites);
}

/* From the last estimate: a third of the weight is even, a third follows the tasks' losses, and a
 * third is on the critical paths. In a large placement, few other moves change anything. */
static void weigh_tasks(const HfPlacementSearch *search, HfPlacementTools *tools)
{
  const HfTaskEstimate *tasks = hf_estimator_tasks(tools->estimator);
  const guint n = search->problem->system->n_tasks;
  double losses = DBL_MIN, durations = DBL_MIN, sum = 0;
  if (search->n_sites <= HF_MOST_RANDOM_GENES)
    return;
  for (guint t = 0; t < n; t++) {
    const gboolean critical = hf_time_le(tasks[t].latest, tasks[t].finish);
    losses += sqrt(MAX(tasks[t].loss, 0));
    durations += tools->weights[t] = critical ? sqrt(tasks[t].finish - tasks[t].start) : 0;
  }
  for (guint t = 0; t < n; t++)
    tools->weights[t] = sum +=
        1.0 / n + sqrt(MAX(tasks[t].loss, 0)) / losses + tools->weights[t] / durations;
}

static guint draw_task(const HfPlacementSearch *search, const HfPlacementTools *tools,
                       HfRandom *random)
{
  guint low = 0, high = search->problem->system->n_tasks - 1;
  if (search->n_sites <= HF_MOST_RANDOM_GENES)
    return hf_random_below(random, high + 1);
  const double drawn = tools->weights[high] * hf_random_uniform(random);
  while (low < high) {
    const guint middle = (low + high) / 2;
    if (tools->weights[middle] < drawn)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Leaves a neighbour of `sites` in the tools. */
static gboolean draw_neighbour(const HfPlacementSearch *search, HfPlacementTools *tools,
                               const HfSite *sites, HfRandom *random)
{
  memcpy(tools->sites, sites, search->n_sites * sizeof(HfSite));
  return hf_placement_move(search->problem, tools->sites, search->n_sites,
                           draw_task(search, tools, random), random);
}

double hf_annealing_step(const HfPlacementSearch *search, const HfSite *sites)
{
  HfPlacementTools *tools = search->tools;
  HfRandom random = hf_random_stream(search->base.seed, G_MAXUINT64);
  const double current = hf_estimate(tools->estimator, sites, search->n_sites);
  weigh_tasks(search, tools);
  double losses[STEP_SAMPLES];
  guint count = 0;
  for (guint i = 0; i < STEP_SAMPLES && !hf_job_cancelled(search->base.limits.job); i++) {
    if (!draw_neighbour(search, tools, sites, &random))
      continue;
    /* Missing the deadline is a cliff, and says nothing of the slopes. */
    losses[count] = fabs(current - hf_estimate(tools->estimator, tools->sites, search->n_sites));
    count += losses[count] > 0 && losses[count] < -HF_LEAST_SCORE / 2;
  }
  g_autofree guint *ranked = hf_rank(losses, count);
  return count > 0 ? losses[ranked[count / 2]] : 0;
}

void hf_annealing_improve(HfSearchContext *context, HfCandidate *candidate, HfEffort effort)
{
  const HfPlacementSearch *search = (const HfPlacementSearch *)context->search;
  HfPlacementTools *tools = &search->tools[context->thread];
  HfRandom *random = &context->random;
  HfSite *sites = hf_sites_of(candidate);
  const double step = search->step * effort.heat;
  const double began = hf_budget_now(&search->base.limits);
  double current = hf_estimate(tools->estimator, sites, search->n_sites);
  double heat = 0;
  weigh_tasks(search, tools);
  for (guint64 trial = 0; trial < effort.trials; trial++) {
    if (trial % POLL_INTERVAL == 0) {
      const double now = hf_budget_now(&search->base.limits);
      if (now >= effort.end || hf_job_cancelled(search->base.limits.job))
        break;
      /* Where the clock is what ends it, the clock cools it. */
      double trials = (double)effort.trials;
      if (now - began > PACE_TIME)
        trials = fmin(trials, (double)trial * (effort.end - began) / (now - began));
      heat = HEAT * step * fmin(trials / (TRIALS_FOR_HEAT * (double)search->n_sites), 1) *
             pow(COOLING, (double)trial / fmax(trials, 1));
    }
    if (search->n_sites > HF_MOST_RANDOM_GENES && trial % REBUILD_INTERVAL == 0)
      hf_placement_rebuild(context, memcpy(tools->sites, sites, search->n_sites * sizeof(HfSite)));
    else if (!draw_neighbour(search, tools, sites, random))
      continue;
    const double next = hf_estimate(tools->estimator, tools->sites, search->n_sites);
    if (next >= current || current - next < heat * hf_random_exponential(random)) {
      if (next != current)
        weigh_tasks(search, tools);
      current = next;
      memcpy(sites, tools->sites, search->n_sites * sizeof(HfSite));
    }
  }
  candidate->score = score_of(search, tools, sites);
}

void hf_annealing_refine(HfSearchContext *context, HfCandidate *candidate, HfEffort effort)
{
  const HfPlacementSearch *search = (const HfPlacementSearch *)context->search;
  HfPlacementTools *tools = &search->tools[context->thread];
  HfRandom *random = &context->random;
  HfSite *sites = hf_sites_of(candidate);
  if (search->base.scoring != HF_SCORING_EXACT ||
      candidate->score < search->base.best->score - NEAR_BEST * search->step)
    return;
  HfSite *current_sites = tools->current_sites;
  double current = candidate->score;
  memcpy(current_sites, sites, search->n_sites * sizeof(HfSite));
  for (guint64 trial = 0; trial < effort.trials; trial++) {
    if (trial % POLL_INTERVAL == 0 && (hf_budget_now(&search->base.limits) >= effort.end ||
                                       hf_job_cancelled(search->base.limits.job)))
      break;
    if (!draw_neighbour(search, tools, current_sites, random))
      continue;
    const double heat = EXACT_HEAT * search->step * (1 - (double)trial / (double)effort.trials);
    const double least = current - heat * hf_random_exponential(random);
    if (hf_bound_upper(tools->bound, tools->sites, search->n_sites, NULL) < least)
      continue;
    const double next = score_of(search, tools, tools->sites);
    if (next < least)
      continue;
    current = next;
    memcpy(current_sites, tools->sites, search->n_sites * sizeof(HfSite));
    if (next > candidate->score) {
      candidate->score = next;
      memcpy(sites, current_sites, search->n_sites * sizeof(HfSite));
    }
  }
}
