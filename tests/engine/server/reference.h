/* The definitions, evaluated plainly: a sum over the number of channels, and small fixed steps in
 * time. The service law must be a single exponential, which has the kernel in closed form. */
#pragma once

#include "engine/server/hazard.h"

/* Theorem 1, in long double. The caller frees the `channels` + 1 probabilities. */
long double *reference_pmf(guint channels, double selection, double dependence);
/* -log of the survival. Each time unit is cut into `steps`, which must hit a chain's steps. */
double reference_cumulative(const HfLoad *load, HfReading reading, double time, guint steps);
