/* Taking away the copies that gain nothing. */
#include "engine/replicated/placement/search.h"

static void copy_without(HfSite *to, const HfSite *from, guint n_sites, guint index)
{
  memmove(to, from, index * sizeof(HfSite));
  memmove(to + index, from + index + 1, (n_sites - index - 1) * sizeof(HfSite));
}

static void trim_by_scores(const HfPlacementSearch *search, HfPlacement *placement)
{
  HfPlacementTools *tools = search->tools;
  HfSite *sites = placement->sites;
  const guint64 scored = tools->scored;
  const double score = hf_placement_score(search, tools, sites, placement->n_sites);
  for (guint i = placement->n_sites; i-- > 0 && !hf_job_cancelled(search->base.limits.job);) {
    const guint n = placement->n_sites;
    if ((i == 0 || sites[i - 1].task != sites[i].task) &&
        (i + 1 == n || sites[i + 1].task != sites[i].task))
      continue;
    copy_without(tools->sites, sites, n, i);
    if (!hf_score_beats(score, hf_placement_score(search, tools, tools->sites, n - 1)))
      copy_without(sites, sites, placement->n_sites--, i);
  }
  tools->scored = scored;
}

/* Whether all the ways to lose these copies are fatal already, or too unlikely to show in the
 * score. The estimate cannot tell for a server with several paths. */
static gboolean are_enough(const HfPlacementSearch *search, const HfSite *sites, guint n_sites,
                           double score)
{
  for (guint i = 0; i < n_sites; i++)
    if (!search->problem->system->servers[sites[i].server].one_path)
      return FALSE;
  const double hazard = hf_estimator_hazard_with(search->tools->estimator, sites, n_sites);
  return !hf_score_beats(score, score - hazard);
}

/* Only copies go that no slower one would have to stand in for. */
static guint trim_task(const HfPlacementSearch *search, HfSite *sites, guint n_sites, double score)
{
  const HfSystem *system = search->problem->system;
  for (guint kept = 1; kept < n_sites; kept++)
    if (are_enough(search, sites, kept, score))
      n_sites = kept;
  for (guint i = n_sites - 1; i-- > 0 && hf_site_duration(system, sites[i]) ==
                                             hf_site_duration(system, sites[n_sites - 1]);) {
    copy_without(search->tools->sites, sites, n_sites, i);
    if (are_enough(search, search->tools->sites, n_sites - 1, score))
      copy_without(sites, sites, n_sites--, i);
  }
  return n_sites;
}

static void trim_by_estimate(const HfPlacementSearch *search, HfPlacement *placement)
{
  const double score = hf_estimate(search->tools->estimator, placement->sites, placement->n_sites);
  const HfTaskEstimate *tasks = hf_estimator_tasks(search->tools->estimator);
  placement->n_sites = 0;
  for (guint t = 0; t < search->problem->system->n_tasks; t++) {
    HfSite *sites = placement->sites + placement->n_sites;
    memmove(sites, tasks[t].sites, tasks[t].n_sites * sizeof(HfSite));
    placement->n_sites += trim_task(search, sites, tasks[t].n_sites, score);
  }
}

guint hf_placement_trim(const HfSearchState *base, HfCandidate *candidate)
{
  const HfPlacementSearch *search = (const HfPlacementSearch *)base;
  HfPlacement *placement = (HfPlacement *)candidate;
  if (base->scoring == HF_SCORING_EXACT)
    trim_by_scores(search, placement);
  else
    trim_by_estimate(search, placement);
  return search->n_sites - placement->n_sites;
}
