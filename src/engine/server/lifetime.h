/* The expected lifetime: the integral of the survival function to infinity. */
#pragma once

#include "engine/server/hazard.h"

/* To about nine digits; INFINITY where the integral diverges. If the budget is spent first, it has
 * an interval: the estimated error of a rough pass, or else from the integral so far to INFINITY,
 * with a value that continues the integral at the last hazard. */
HfMeasure hf_lifetime(const HfLoad *load, HfServerHazard *cumulative, HfReading reading,
                      HfBudget *budget);
