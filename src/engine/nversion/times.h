/* The execution time, work / speed: section 3.3 of Levitin, Xie and Zhang (2007). */
#pragma once

#include "engine/nversion/software.h"
#include "engine/nversion/speeds.h"

/* What is exact whatever the method: reliability, performability, and the mean and least time. */
void hf_times_store_measures(const HfSoftware *software, const HfHardware *hardware,
                             HfResult *result);
/* Bounds are certain, and meet if the speeds are exact. */
HfMeasure hf_times_on_time(const HfSoftware *software, const HfHardware *hardware,
                           const HfSpeeds *speeds, double deadline);
void hf_times_store_pmf(const HfSoftware *software, const HfHardware *hardware,
                        const HfSpeeds *speeds, HfResult *result);
