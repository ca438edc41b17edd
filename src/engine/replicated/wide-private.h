/* What the walk in lanes and its filter share. */
#pragma once

#include "engine/replicated/hazards.h"
#include "engine/replicated/wide.h"

/* exp(-x) is 0 from here on. */
#define VANISHING_HAZARD 750.0

/* In a lane where the copy is no loser, its time is 0 and its chance 1. */
typedef struct {
  HfLanes time, chance;
  guint branch;
  guint next; /* in its branch's list, or HF_NO_INDEX */
} WideSuspect;

typedef struct {
  HfLanes known;
  guint branch;
} WideChange;

typedef struct {
  const HfSystem *system;
  const HfCopyList *copies;
  const HfWalkPlan *plan;
  HfLanes *known;  /* for each branch, the time until which a winner needs it */
  HfLanes *finish; /* for each task */
  WideSuspect *losers, *suspects;
  WideChange *changes;
  guint n_losers, n_changes;
  guint *first_suspect;    /* of each branch */
  guint *order;            /* scratch for one branch's suspects */
  guint doublings;         /* that bring any hazard within the reach of the series */
  guint choices[HF_LANES]; /* the winners of the first tasks, as the digits of a number */
  HfLanes failure;
  HfTimePoint last_times[HF_LANES];
  HfOutcomes recent, *outcomes;
  gboolean stopped;
} Wide;

/* `failed` is 1 - exp(-hazard) and `alive` the rest, each to its own precision. */
HF_ALWAYS_INLINE void decay(const HfLanes *restrict hazard, guint doublings,
                            HfLanes *restrict failed, HfLanes *restrict alive)
{
  double shrink = 1.0 / (1U << doublings);

  HF_EACH_LANE(lane) {
    failed->at[lane] = hf_walk_series(shrink * MIN(hazard->at[lane], VANISHING_HAZARD));
    alive->at[lane] = 1 - failed->at[lane];
  }
  for (guint i = 0; i < doublings; i++)
    HF_EACH_LANE(lane) {
      failed->at[lane] *= 1 + alive->at[lane];
      alive->at[lane] *= alive->at[lane];
    }
}

HF_ALWAYS_INLINE gboolean any_later(const HfLanes *time, const HfLanes *other)
{
  gint64 any = 0;
  HF_EACH_LANE(lane)
    any |= time->at[lane] > other->at[lane] ? 1 : 0;
  return any != 0;
}

HF_ALWAYS_INLINE void multiply(HfLanes *restrict product, const HfLanes *restrict factor)
{
  HF_EACH_LANE(lane)
    product->at[lane] *= factor->at[lane];
}

HF_ALWAYS_INLINE HfLanes ageing_until(const HfSystemBranch *branch, HfLanes time)
{
  HfLanes hazard;
  hf_laws_hazard_lanes(branch->laws, branch->n_laws, &time, &hazard);
  return hazard;
}

/* Moves a branch's ageing on to a later time, and adds what it grows by to `hazard`. */
HF_ALWAYS_INLINE void add_ageing(const HfSystemBranch *branch, HfLanes time, HfLanes *restrict aged,
                                 HfLanes *restrict hazard)
{
  HfLanes after = ageing_until(branch, time);

  hf_lanes_keep_later(&after, aged);
  HF_EACH_LANE(lane)
    hazard->at[lane] += after.at[lane] - aged->at[lane];
  *aged = after;
}

/* Multiplies the winners' factor by the joint chance of the losers. */
void hf_wide_weigh(Wide *wide, HfLanes *probability);
