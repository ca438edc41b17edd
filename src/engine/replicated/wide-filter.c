/* The joint chance of the losers, in each lane. */
#include "engine/parallel.h"
#include "engine/replicated/wide-private.h"

/* Suspects that meet in a branch have the rest of their way in common, so they can trade lanes. */
HF_ALWAYS_INLINE void exchange(WideSuspect *restrict early, WideSuspect *restrict late)
{
  HF_EACH_LANE(lane) {
    double first = early->time.at[lane], second = late->time.at[lane];
    double swapped = first > second ? 1 : 0, kept = 1 - swapped;
    double one = early->chance.at[lane], other = late->chance.at[lane];
    early->time.at[lane] = MIN(first, second);
    late->time.at[lane] = MAX(first, second);
    early->chance.at[lane] = kept * one + swapped * other;
    late->chance.at[lane] = kept * other + swapped * one;
  }
}

/* Puts a branch's suspects in `order`, by rising time in every lane, and returns their number. */
HF_ALWAYS_INLINE guint line_up(Wide *wide, guint branch)
{
  WideSuspect *suspects = wide->suspects;
  guint *order = wide->order, n = 0;

  for (guint i = wide->first_suspect[branch]; i != HF_NO_INDEX; i = suspects[i].next) {
    guint place = n++;
    for (; place > 0 && suspects[order[place - 1]].time.at[0] > suspects[i].time.at[0]; place--)
      order[place] = order[place - 1];
    order[place] = i;
  }
  wide->first_suspect[branch] = HF_NO_INDEX;
  for (guint i = 1; i < n; i++)
    for (guint j = i; j > 0 && any_later(&suspects[order[j - 1]].time, &suspects[order[j]].time);
         j--)
      exchange(&suspects[order[j - 1]], &suspects[order[j]]);
  return n;
}

HF_ALWAYS_INLINE void enlist(Wide *wide, guint suspect, guint branch)
{
  wide->suspects[suspect].next = wide->first_suspect[branch];
  wide->first_suspect[branch] = suspect;
}

/* The filter of the scalar walk for one branch. It hands the suspects on to the branch above. */
HF_ALWAYS_INLINE void filter(Wide *wide, guint index, gboolean ages, HfLanes *restrict probability)
{
  const HfSystemBranch branch = wide->system->branches[index];
  HfLanes since = wide->known[index], live, dead, hazard, failed, alive, aged;
  guint n = line_up(wide, index);

  if (ages)
    aged = ageing_until(&branch, since);

  HF_EACH_LANE(lane) {
    live.at[lane] = 1;
    dead.at[lane] = 0;
  }
  for (guint i = 0; i < n; i++) {
    WideSuspect *restrict suspect = &wide->suspects[wide->order[i]];
    HF_EACH_LANE(lane) {
      double until = MAX(suspect->time.at[lane], since.at[lane]);
      hazard.at[lane] = branch.rate * (until - since.at[lane]);
      since.at[lane] = until;
    }
    if (ages)
      add_ageing(&branch, since, &aged, &hazard);
    decay(&hazard, wide->doublings, &failed, &alive);
    HF_EACH_LANE(lane) {
      dead.at[lane] += live.at[lane] * failed.at[lane];
      live.at[lane] *= alive.at[lane] * suspect->chance.at[lane];
      suspect->chance.at[lane] = dead.at[lane] + live.at[lane];
    }
    if (i + 1 < n)
      HF_EACH_LANE(lane) {
        double scale = 1 / (suspect->chance.at[lane] + HF_WALK_NEGLIGIBLE);
        dead.at[lane] *= scale;
        live.at[lane] *= scale;
      }
    if (branch.parent != 0 && any_later(&suspect->time, &wide->known[branch.parent]))
      enlist(wide, wide->order[i], branch.parent);
    else
      multiply(probability, &suspect->chance);
  }
}

HF_VECTORIZED
static void filter_ageing(Wide *wide, guint index, HfLanes *restrict probability)
{
  filter(wide, index, TRUE, probability);
}

HF_VECTORIZED
static void weigh(Wide *wide, HfLanes *restrict probability)
{
  for (guint i = 0, n = 0; i < wide->n_losers; i++) {
    const WideSuspect *loser = &wide->losers[i];
    if (any_later(&loser->time, &wide->known[loser->branch])) {
      HF_EACH_LANE(lane) {
        wide->suspects[n].time.at[lane] = loser->time.at[lane];
        wide->suspects[n].chance.at[lane] = loser->chance.at[lane];
      }
      enlist(wide, n++, loser->branch);
    } else {
      multiply(probability, &loser->chance);
    }
  }
  for (guint i = wide->system->n_branches - 1; i > 0; i--)
    if (wide->first_suspect[i] != HF_NO_INDEX && wide->system->branches[i].n_laws > 0)
      filter_ageing(wide, i, probability);
    else if (wide->first_suspect[i] != HF_NO_INDEX)
      filter(wide, i, FALSE, probability);
  wide->recent.steps += HF_LANES;
}

void hf_wide_weigh(Wide *wide, HfLanes *probability)
{
  weigh(wide, probability);
}
