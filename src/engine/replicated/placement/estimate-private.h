/* What the two halves of the estimate share: single failures, and the cuts of several copies. */
#pragma once

#include "engine/replicated/hazards.h"
#include "engine/replicated/placement/estimate.h"

/* Branches share this many columns of x, which overstates the delay where two meet on one path. */
#define COLUMNS 32

/* A union of rectangles with a corner at the origin. It is exact if they are nested. */
typedef struct {
  double width, height, area;
} RectangleUnion;

typedef struct {
  guint64 key, pass;
  RectangleUnion times; /* of the two failures, at which they stop a task */
} CountedCut;

/* Of a branch or a crossing. Its times are those of clock_of(). */
typedef struct {
  double need;
  RectangleUnion delay; /* the time of its failure, by the delay that follows */
  double mixed, window; /* the sum of window x the other copy's own failure; the longest window */
} BranchEstimate;

typedef struct {
  float at[COLUMNS];
} DelayRow;

struct HfEstimator {
  const HfSystem *system;
  HfObjective objective;
  HfTaskEstimate *tasks;
  DelayRow *rows; /* x, for each task */
  BranchEstimate *branches;
  guint *column; /* for each branch and crossing */
  HfHazardCache *cache;
  CountedCut *cuts; /* a hash table, whose entries of earlier passes are free */
  guint64 pass;
  guint mask, n_cuts;
  double end, margin; /* T without failures, and the time from there to the deadline */
  double hazard, delay;
};

/* Near 1 - exp(-hazard). */
static inline double chance_of(double hazard)
{
  const double odds = hazard * (1 + hazard / 2);
  return odds < 1e16 ? odds / (1 + odds) : 1;
}

static inline double excess(double value, double limit)
{
  return value > limit ? value - limit : 0;
}

/* Returns the area that it adds. */
static inline double unite(RectangleUnion *all, double width, double height)
{
  const double before = all->area;
  const double outside =
      excess(width, all->width) * height + excess(height, all->height) * MIN(width, all->width);
  *all = (RectangleUnion){MAX(all->width, width), MAX(all->height, height),
                          MAX(before + outside, width * height)};
  return all->area - before;
}

static inline double finish_of(const HfEstimator *self, HfSite site)
{
  return self->tasks[site.task].start + hf_site_duration(self->system, site);
}

/* A branch that ages has its cumulative hazard for a clock. By that clock its rate is 1, and so
 * every branch has a constant rate. */
static inline double clock_of(const HfEstimator *self, guint branch, double time)
{
  const HfSystemBranch *own = &self->system->branches[branch];
  return G_LIKELY(own->n_laws == 0) ? time : hf_branch_hazard(own, 0, time, self->cache);
}

static inline double rate_of(const HfEstimator *self, guint branch)
{
  const HfSystemBranch *own = &self->system->branches[branch];
  return G_LIKELY(own->n_laws == 0) ? own->rate : 1;
}

static inline double own_hazard_of(const HfEstimator *self, guint task, double time)
{
  return hf_task_hazard(&self->system->tasks[task], time, self->cache);
}

/* The time in which a branch's failure hits the copy, and is not fatal anyway. */
static inline double window_of(const HfEstimator *self, guint branch, double finish)
{
  return excess(clock_of(self, branch, finish), self->branches[branch].need);
}

/* Counts the ways to lose all of a task's several copies, and returns the hazard that is new. */
double hf_estimator_add_cuts(HfEstimator *self, const HfSite *sites, guint n_sites);
