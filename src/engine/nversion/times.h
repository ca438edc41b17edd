/* The execution time, work / speed: section 3.3 of Levitin, Xie and Zhang (2007). */
#pragma once

#include "engine/nversion/mixture.h"
#include "engine/nversion/speeds.h"

/* What needs no list of speeds: reliability, performability, and the mean and least time. They are
 * exact unless the mixture leaves scenarios out. */
void hf_times_store_measures(const HfTimeMixture *mixture, HfResult *result);

/* `speeds` has the HfSpeeds of the first terms, at least one. */

/* Bounds are certain, and meet if all speeds are there and exact. */
HfMeasure hf_times_on_time(const HfTimeMixture *mixture, const GPtrArray *speeds, double deadline);
void hf_times_store_pmf(const HfTimeMixture *mixture, const GPtrArray *speeds, HfResult *result);
