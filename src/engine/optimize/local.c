#include "engine/optimize/local.h"

#define STEP_SAMPLES 101
/* The first temperature as a share of the step, with at least so many trials for each copy; and the
 * last as a share of the first. */
#define HEAT 0.15
#define TRIALS_FOR_HEAT 100
#define COOLING 0.05
/* The first temperature on exact scores, likewise. */
#define EXACT_HEAT 0.04
#define POLL_INTERVAL 32
/* Seconds after which the pace of the trials is known. */
#define PACE_TIME 0.05

static double estimate(const HfPlacementSearch *search, HfSearchTools *tools, const HfSite *sites)
{
  return hf_outlook_estimate(tools->outlook, sites, search->n_sites);
}

double hf_local_score(const HfPlacementSearch *search, HfSearchTools *tools, const HfSite *sites)
{
  const double score = hf_fitness_score(tools->fitness, sites);
  return isfinite(score) ? score : 2 * HF_HOPELESS + estimate(search, tools, sites);
}

/* Leaves a neighbour of `sites` in the tools. */
static gboolean draw_neighbour(const HfPlacementSearch *search, HfSearchTools *tools,
                               const HfSite *sites, HfRandom *random)
{
  hf_placement_search_copy(search, tools->sites, sites);
  return hf_placement_nudge(search->problem, tools->sites, search->n_sites, random);
}

double hf_local_step(const HfPlacementSearch *search, HfSearchTools *tools, const HfSite *sites,
                     HfRandom *random)
{
  const double current = estimate(search, tools, sites);
  double losses[STEP_SAMPLES];
  guint count = 0;
  for (guint i = 0; i < STEP_SAMPLES; i++) {
    if (!draw_neighbour(search, tools, sites, random))
      continue;
    /* Missing the deadline is a cliff, and says nothing of the slopes. */
    losses[count] = fabs(current - estimate(search, tools, tools->sites));
    count += losses[count] > 0 && losses[count] < -HF_HOPELESS / 2;
  }
  g_autofree guint *ranked = hf_rank(losses, count);
  return count > 0 ? losses[ranked[count / 2]] : 0;
}

void hf_local_anneal(const HfPlacementSearch *search, HfSearchTools *tools, HfSite *sites,
                     double step, HfEffort effort, HfRandom *random)
{
  const double began = hf_now();
  double current = estimate(search, tools, sites);
  double heat = 0;
  for (guint64 trial = 0; trial < effort.trials; trial++) {
    if (trial % POLL_INTERVAL == 0) {
      const double now = hf_now();
      if (now >= effort.end || hf_job_cancelled(search->job))
        break;
      /* Where the clock is what ends it, the clock cools it. */
      double trials = (double)effort.trials;
      if (now - began > PACE_TIME)
        trials = fmin(trials, (double)trial * (effort.end - began) / (now - began));
      heat = HEAT * step * fmin(trials / (TRIALS_FOR_HEAT * (double)search->n_sites), 1) *
             pow(COOLING, (double)trial / fmax(trials, 1));
    }
    if (!draw_neighbour(search, tools, sites, random))
      continue;
    const double next = estimate(search, tools, tools->sites);
    if (next >= current || current - next < heat * hf_random_exponential(random)) {
      current = next;
      hf_placement_search_copy(search, sites, tools->sites);
    }
  }
}

double hf_local_refine(const HfPlacementSearch *search, HfSearchTools *tools, HfSite *sites,
                       double score, double step, HfEffort effort, HfRandom *random)
{
  HfSite *walker = tools->walker;
  double current = score;
  hf_placement_search_copy(search, walker, sites);
  for (guint64 trial = 0; trial < effort.trials; trial++) {
    if (trial % POLL_INTERVAL == 0 && (hf_now() >= effort.end || hf_job_cancelled(search->job)))
      break;
    if (!draw_neighbour(search, tools, walker, random))
      continue;
    const double heat = EXACT_HEAT * step * (1 - (double)trial / (double)effort.trials);
    const double least = current - heat * hf_random_exponential(random);
    if (hf_outlook_ceiling(tools->outlook, tools->sites, search->n_sites, NULL) < least)
      continue;
    const double next = hf_local_score(search, tools, tools->sites);
    if (next < least)
      continue;
    current = next;
    hf_placement_search_copy(search, walker, tools->sites);
    if (next > score) {
      score = next;
      hf_placement_search_copy(search, sites, walker);
    }
  }
  return score;
}
