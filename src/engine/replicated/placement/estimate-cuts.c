/* The estimate's cuts of two or more elements. Branches a and b stop a task if they fail before its
 * copies finish, at x and y. Over all tasks that is a union of rectangles, so
 *
 *   hazard(a, b) = rate(a) rate(b) x the area of the union of [need(a), x] x [need(b), y].
 *
 * Time O(depth) for a task whose cuts are counted already, and otherwise O(depth^2). */
#include "engine/replicated/placement/estimate-private.h"

/* Further copies of a task are taken to be lost. */
#define MOST_COPIES 8

/* The part of the rectangle that no other task has counted. A full table counts all of it. */
static double count_cut(HfEstimator *self, guint64 key, double width, double height, gboolean keep)
{
  guint slot = (guint)(key * HF_RANDOM_STEP >> 40) & self->mask;
  while (self->cuts[slot].pass == self->pass && self->cuts[slot].key != key)
    slot = (slot + 1) & self->mask;
  const gboolean known = self->cuts[slot].pass == self->pass;
  CountedCut cut = known ? self->cuts[slot] : (CountedCut){.key = key, .pass = self->pass};
  const double added = unite(&cut.times, width, height);
  if (keep && (known || self->n_cuts < self->mask / 2)) {
    self->cuts[slot] = cut;
    self->n_cuts += !known;
  }
  return added;
}

/* When a copy finishes, given that the network has cut off the faster ones at some time before. */
static inline double exposure_of(const HfEstimator *self, const HfSite *sites, guint copy)
{
  return finish_of(self, sites[copy]) + (copy > 0 ? self->tasks[sites->task].lag / 2 : 0);
}

/* Two copies. Cuts of a branch and a copy go to the branch, which can fail only once for all. */
static double add_pair(HfEstimator *self, const HfSite *sites, gboolean keep)
{
  const HfSystem *system = self->system;
  const HfSystemBranch *tree = system->branches;
  const guint flip =
      system->servers[sites[0].server].branch > system->servers[sites[1].server].branch;
  const guint leaf[2] = {system->servers[sites[flip].server].branch,
                         system->servers[sites[!flip].server].branch};
  const double finish[2] = {finish_of(self, sites[flip]), finish_of(self, sites[!flip])};
  const double exposure[2] = {exposure_of(self, sites, flip), exposure_of(self, sites, !flip)};
  const guint shared = hf_common_branch(system, leaf[0], leaf[1]);
  const double rate = system->tasks[sites->task].rate;
  double hazard = 0, mixed = 0;
  if (rate > 0) {
    const double lost[2] = {chance_of(rate * exposure[0]), chance_of(rate * exposure[1])};
    hazard =
        -log1p(-MIN(chance_of(rate * finish[0]) * chance_of(rate * finish[1]), 1 - DBL_EPSILON));
    for (guint side = 0; side < 2; side++)
      for (guint b = leaf[side]; b != shared; b = tree[b].parent) {
        const double window = window_of(self, b, finish[side]);
        mixed += tree[b].rate * window * lost[!side];
        self->branches[b].mixed += window * lost[!side];
        self->branches[b].window = MAX(self->branches[b].window, window);
      }
  }
  /* A cut that adds nothing was counted together with all those above it. */
  gboolean added = TRUE;
  for (guint a = leaf[0]; a != shared && added; a = tree[a].parent) {
    added = FALSE;
    for (guint b = leaf[1]; b != shared; b = tree[b].parent) {
      const double x = window_of(self, a, exposure[0]), y = window_of(self, b, exposure[1]);
      const double area = x * y == 0 ? 0
                          : a < b    ? count_cut(self, (guint64)a << 32 | b, x, y, keep)
                                     : count_cut(self, (guint64)b << 32 | a, y, x, keep);
      if (area == 0)
        break;
      hazard += tree[a].rate * tree[b].rate * area;
      added = TRUE;
    }
  }
  self->hazard += keep ? hazard : 0;
  return hazard + mixed;
}

/* Any number of copies, by a pass up the tree. Tasks on the same servers share the network's part.
 */
static double add_group(HfEstimator *self, const HfSite *sites, guint n_sites, gboolean keep)
{
  const HfSystem *system = self->system;
  struct {
    guint branch;
    double finish, lost, cut_off; /* of all the copies below it */
  } open[MOST_COPIES] = {0};
  guint count = MIN(n_sites, MOST_COPIES);
  guint64 key = 0;
  for (guint i = 0; i < count; i++) {
    open[i].branch = system->servers[sites[i].server].branch;
    open[i].finish = exposure_of(self, sites, i);
    open[i].lost = chance_of(system->tasks[sites->task].rate * open[i].finish);
    key = hf_random_mix(key + sites[i].server + 1);
  }
  while (count > 1 || open[0].branch != 0) {
    guint deepest = 0;
    for (guint i = 1; i < count; i++)
      deepest = open[i].branch > open[deepest].branch ? i : deepest;
    const guint b = open[deepest].branch;
    for (guint i = count; --i > deepest;)
      if (open[i].branch == b) {
        open[deepest].finish = MIN(open[deepest].finish, open[i].finish);
        open[deepest].lost *= open[i].lost;
        open[deepest].cut_off *= open[i].cut_off;
        open[i] = open[--count];
      }
    const double q = chance_of(system->branches[b].rate * window_of(self, b, open[deepest].finish));
    open[deepest].lost += q * (1 - open[deepest].lost);
    open[deepest].cut_off += q * (1 - open[deepest].cut_off);
    open[deepest].branch = system->branches[b].parent;
  }
  const double hazard =
      open[0].lost - open[0].cut_off + count_cut(self, key, 1, open[0].cut_off, keep);
  self->hazard += keep ? hazard : 0;
  return hazard;
}

double hf_estimator_add_cuts(HfEstimator *self, const HfSite *sites, guint n_sites)
{
  return n_sites == 2 ? add_pair(self, sites, TRUE) : add_group(self, sites, n_sites, TRUE);
}

double hf_estimator_hazard_with(HfEstimator *self, const HfSite *sites, guint n_sites)
{
  const HfSystem *system = self->system;
  if (n_sites != 2)
    return add_group(self, sites, n_sites, FALSE);
  double hazard = add_pair(self, sites, FALSE);
  for (guint b = hf_common_branch(system, system->servers[sites[0].server].branch,
                                  system->servers[sites[1].server].branch);
       b != 0; b = system->branches[b].parent)
    hazard += system->branches[b].rate * window_of(self, b, finish_of(self, sites[0]));
  return hazard;
}
