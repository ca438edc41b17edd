/* The estimate's cuts of two or more elements. Branches a and b stop a task if they fail before its
 * copies finish, at x and y. Over all tasks that is a union of rectangles, so
 *
 *   hazard(a, b) = rate(a) rate(b) x the area of the union of [need(a), x] x [need(b), y].
 *
 * Time O(depth) for a task whose cuts are counted already, and otherwise O(depth^2). Crossings
 * add O(their number x (their number + depth)) for a pair. */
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

/* The area that is new in the cut of two branches or crossings, which must fail by these times. */
static inline double count_pair(HfEstimator *self, guint a, double a_time, guint b, double b_time,
                                gboolean keep)
{
  const double x = window_of(self, a, a_time), y = window_of(self, b, b_time);
  return x * y == 0 ? 0
         : a < b    ? count_cut(self, (guint64)a << 32 | b, x, y, keep)
                    : count_cut(self, (guint64)b << 32 | a, y, x, keep);
}

/* A cut of a branch and the other copy goes to the branch, which can fail only once for all. */
static inline double add_mixed(HfEstimator *self, guint b, double finish, double other_lost)
{
  const double window = window_of(self, b, finish);
  self->branches[b].mixed += window * other_lost;
  self->branches[b].window = MAX(self->branches[b].window, window);
  return rate_of(self, b) * window * other_lost;
}

/* Two copies. */
typedef struct {
  guint server[2], leaf[2];
  guint shared; /* the last branch that both hang from */
  double finish[2], exposure[2];
  double lost[2]; /* by its own failure */
} CopyPair;

/* The cuts of a crossing that holds only the copy on one side, with whatever takes the other. */
static double add_crossing_cuts(HfEstimator *self, const CopyPair *pair, guint side, guint crossing,
                                gboolean keep)
{
  const HfSystem *system = self->system;
  const guint other = pair->server[!side];
  const double time = pair->exposure[side], other_time = pair->exposure[!side];
  double rate = 0;
  for (guint b = pair->leaf[!side]; b != pair->shared; b = system->branches[b].parent)
    rate += rate_of(self, b) * count_pair(self, crossing, time, b, other_time, keep);
  /* Two crossings count from the first side only. */
  for (guint i = system->first_crossing[other]; side == 0 && i < system->first_crossing[other + 1];
       i++) {
    const guint b = system->crossings[i];
    if (!hf_crossing_holds(system, b, pair->server[side]))
      rate += rate_of(self, b) * count_pair(self, crossing, time, b, other_time, keep);
  }
  return rate_of(self, crossing) * rate;
}

static double add_pair(HfEstimator *self, const HfSite *sites, gboolean keep)
{
  const HfSystem *system = self->system;
  const HfSystemBranch *tree = system->branches;
  const guint flip =
      system->servers[sites[0].server].branch > system->servers[sites[1].server].branch;
  CopyPair pair = {.server = {sites[flip].server, sites[!flip].server},
                   .leaf = {system->servers[sites[flip].server].branch,
                            system->servers[sites[!flip].server].branch},
                   .finish = {finish_of(self, sites[flip]), finish_of(self, sites[!flip])},
                   .exposure = {exposure_of(self, sites, flip), exposure_of(self, sites, !flip)}};
  const guint shared = pair.shared = hf_common_branch(system, pair.leaf[0], pair.leaf[1]);
  const gboolean fails = system->tasks[sites->task].life.rate > 0;
  double hazard = 0, mixed = 0;
  if (fails) {
    for (guint side = 0; side < 2; side++)
      pair.lost[side] = chance_of(own_hazard_of(self, sites->task, pair.exposure[side]));
    const double both = chance_of(own_hazard_of(self, sites->task, pair.finish[0])) *
                        chance_of(own_hazard_of(self, sites->task, pair.finish[1]));
    hazard = -log1p(-MIN(both, 1 - DBL_EPSILON));
    for (guint side = 0; side < 2; side++)
      for (guint b = pair.leaf[side]; b != shared; b = tree[b].parent)
        mixed += add_mixed(self, b, pair.finish[side], pair.lost[!side]);
  }
  /* A cut that adds nothing was counted together with all those above it. */
  gboolean added = TRUE;
  for (guint a = pair.leaf[0]; a != shared && added; a = tree[a].parent) {
    added = FALSE;
    for (guint b = pair.leaf[1]; b != shared; b = tree[b].parent) {
      const double area = count_pair(self, a, pair.exposure[0], b, pair.exposure[1], keep);
      if (area == 0)
        break;
      hazard += rate_of(self, a) * rate_of(self, b) * area;
      added = TRUE;
    }
  }
  for (guint side = 0; system->n_crossings > 0 && side < 2; side++) {
    const guint *first = &system->first_crossing[pair.server[side]];
    for (guint i = first[0]; i < first[1]; i++) {
      const guint crossing = system->crossings[i];
      if (hf_crossing_holds(system, crossing, pair.server[!side]))
        continue;
      mixed += fails ? add_mixed(self, crossing, pair.finish[side], pair.lost[!side]) : 0;
      hazard += add_crossing_cuts(self, &pair, side, crossing, keep);
    }
  }
  self->hazard += keep ? hazard : 0;
  return hazard + mixed;
}

/* The chances that some copies are all lost, and that the network alone does that. */
typedef struct {
  double lost, cut_off;
} GroupLoss;

/* By a pass up the tree, for the copies that have no bit in `struck`. */
static GroupLoss lose_in_tree(const HfEstimator *self, const HfSite *sites, guint n_sites,
                              guint struck)
{
  const HfSystem *system = self->system;
  struct {
    guint branch;
    double finish, lost, cut_off; /* of all the copies below it */
  } open[MOST_COPIES] = {0};
  guint count = 0;
  for (guint i = 0; i < n_sites; i++) {
    if (struck >> i & 1)
      continue;
    open[count].branch = system->servers[sites[i].server].branch;
    open[count].finish = exposure_of(self, sites, i);
    open[count].lost = chance_of(own_hazard_of(self, sites->task, open[count].finish));
    count++;
  }
  if (count == 0)
    return (GroupLoss){1, 1};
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
    const double q = chance_of(rate_of(self, b) * window_of(self, b, open[deepest].finish));
    open[deepest].lost += q * (1 - open[deepest].lost);
    open[deepest].cut_off += q * (1 - open[deepest].cut_off);
    open[deepest].branch = system->branches[b].parent;
  }
  return (GroupLoss){open[0].lost, open[0].cut_off};
}

/* The same summed over the sets of copies that crossings strike, each before its first copy ends.
 */
static GroupLoss lose_with_crossings(const HfEstimator *self, const HfSite *sites, guint n_sites)
{
  const HfSystem *system = self->system;
  const guint n_sets = 1U << n_sites;
  double chances[1U << MOST_COPIES];
  GroupLoss sum = {0};
  for (guint set = 0; set < n_sets; set++)
    chances[set] = set == 0;
  for (guint copy = 0; copy < n_sites; copy++) {
    const guint *first = &system->first_crossing[sites[copy].server];
    for (guint i = first[0]; i < first[1]; i++) {
      const guint b = system->crossings[i];
      guint held = 0;
      for (guint other = 0; other < n_sites; other++)
        held |= (guint)hf_crossing_holds(system, b, sites[other].server) << other;
      if (held % (1U << copy) != 0)
        continue;
      const double q =
          chance_of(rate_of(self, b) * window_of(self, b, exposure_of(self, sites, copy)));
      for (guint set = 0; set < n_sets; set++)
        if ((set | held) != set) {
          chances[set | held] += q * chances[set];
          chances[set] *= 1 - q;
        }
    }
  }
  for (guint set = 0; set < n_sets; set++)
    if (chances[set] > 0) {
      const GroupLoss rest = lose_in_tree(self, sites, n_sites, set);
      sum.lost += chances[set] * rest.lost;
      sum.cut_off += chances[set] * rest.cut_off;
    }
  return sum;
}

/* Any number of copies. Tasks on the same servers share the network's part. */
static double add_group(HfEstimator *self, const HfSite *sites, guint n_sites, gboolean keep)
{
  const guint count = MIN(n_sites, MOST_COPIES);
  const GroupLoss loss = self->system->n_crossings > 0 ? lose_with_crossings(self, sites, count)
                                                       : lose_in_tree(self, sites, count, 0);
  guint64 key = 0;
  for (guint i = 0; i < count; i++)
    key = hf_random_mix(key + sites[i].server + 1);
  const double hazard = loss.lost - loss.cut_off + count_cut(self, key, 1, loss.cut_off, keep);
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
    hazard += rate_of(self, b) * window_of(self, b, finish_of(self, sites[0]));
  for (guint i = system->first_crossing[sites->server];
       i < system->first_crossing[sites->server + 1]; i++) {
    const guint b = system->crossings[i];
    if (hf_crossing_holds(system, b, sites[1].server))
      hazard += rate_of(self, b) * window_of(self, b, finish_of(self, sites[0]));
  }
  return hazard;
}
