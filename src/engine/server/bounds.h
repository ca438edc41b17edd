/* Bounds for a Markov dependence whose paths take too long to follow. The published survival is the
 * lower one, by Jensen's inequality, and is what a dependence that changes fast tends to. The upper
 * one gives each job, at each age, the state in which it does least harm. */
#pragma once

#include "engine/server/exposure.h"

/* A result with both survival curves, the measures at the horizon and both lifetimes. NULL if the
 * budget is spent before the curves are done. */
HfResult *hf_server_bounds(const HfLoad *load, const GArray *times, HfBudget *budget);
/* The lifetime, between the published one and that under hf_exposure_new_mildest(). */
HfMeasure hf_server_bound_lifetime(const HfLoad *load, HfExposure *mildest, HfMeasure published,
                                   HfBudget *budget);
