/* What the searches work on: a system, an objective, and the room on each server. */
#pragma once

#include "engine/replicated/placement/placement.h"
#include "engine/replicated/system.h"

/* One copy, by the indices of the system. A placement is an array of these in which each task's
 * copies follow one another, fastest first. */
typedef struct {
  guint task, server;
} HfSite;

static inline gboolean hf_site_before(HfSite a, HfSite b)
{
  return a.task != b.task ? a.task < b.task : a.server < b.server;
}

static inline double hf_site_duration(const HfSystem *system, HfSite site)
{
  return system->tasks[site.task].work / system->servers[site.server].speed;
}

/* The last branch that both hang from. */
static inline guint hf_common_branch(const HfSystem *system, guint a, guint b)
{
  while (a != b)
    if (a > b)
      a = system->branches[a].parent;
    else
      b = system->branches[b].parent;
  return a;
}

/* The first of the copies that a crossing does not hold, or their number. */
static inline guint hf_first_spared(const HfSystem *system, guint crossing, const HfSite *sites,
                                    guint n_sites)
{
  guint copy = 0;
  while (copy < n_sites && hf_crossing_holds(system, crossing, sites[copy].server))
    copy++;
  return copy;
}

typedef struct {
  HfCandidate base;
  guint n_sites;
  HfSite sites[];
} HfPlacement;

static inline HfSite *hf_sites_of(const HfCandidate *candidate)
{
  return ((HfPlacement *)candidate)->sites;
}

typedef struct {
  HfSearchProblem base;
  HfSystem *system;
  HfObjective objective;
  guint *capacity; /* of each server, and no more than there are tasks */
  guint64 room;    /* their sum */
  /* For each branch and crossing, and each task: the mean rate over the shortest possible run. */
  double *branch_rates, *task_rates;
} HfPlacementProblem;

/* Fails if the model has problems other than its strategies', or no room for the copies. */
HfSearchProblem *hf_placement_problem_new(const HfModel *model, const HfOptimizeOptions *options,
                                          GError **error);
void hf_placement_problem_free(HfSearchProblem *base);

/* Roughly the decimal logarithm of the number of placements, capacities aside. */
double hf_placement_magnitude(const HfSystem *system, guint n_sites);
/* About how many steps the exact score of a placement with so many copies takes at most. INFINITY
 * if there may be too many crossings for one. */
double hf_placement_exact_cost(const HfSystem *system, guint n_sites);
/* The enumeration goes one call deeper for each copy. */
#define HF_MOST_ENUMERATED_COPIES 2000
