/* The law of the speed in a dense vector, with each unit's speed rounded to a multiple of a step.
 */
#pragma once

#include "engine/nversion/speeds.h"

/* Tails below `cutoff` are dropped, and counted as doubt. NULL when the budget or memory ends. */
HfSpeeds *hf_speeds_convolve(const HfHardware *hardware, double step, double cutoff,
                             const HfBudget *budget);
