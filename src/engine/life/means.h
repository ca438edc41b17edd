/* Rates and mean times from observations, with 95% intervals. */
#pragma once

#include "engine/result.h"

/* Garwood (1936): also with no failure, and never narrower than 95%. NAN without time. */
HfMeasure hf_poisson_rate(double failures, double time);

/* The mean of times that are not negative, and may be skewed; NAN without any. */
HfMeasure hf_mean_duration(const double *times, guint n);
