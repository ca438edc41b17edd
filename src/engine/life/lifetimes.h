/* Right-censored lifetimes, and what they tell without a law. */
#pragma once

#include "engine/result.h"

/* The units whose observation ended at one age. */
typedef struct {
  double time, failed, survived;
} HfLifeCount;

/* Sorts a GArray of HfLifeCount by time, and merges those of the same time. All functions that take
 * lifetimes need that. Survivors count as outliving the failures of their own time. */
void hf_lifetimes_sort(GArray *lifetimes);

typedef struct {
  double time;
  HfMeasure chance;
} HfLifePoint;

/* The chance to survive, as a GArray of HfLifePoint: at 0, after each failure and at the last time.
 * Kaplan and Meier (1958), with pointwise 95% intervals. */
GArray *hf_kaplan_meier(const GArray *lifetimes);

/* The share that has failed by each time of failure above 0, as a GArray of HfLifePoint for a
 * probability plot. It is never 0 or 1. */
GArray *hf_median_ranks(const GArray *lifetimes);
