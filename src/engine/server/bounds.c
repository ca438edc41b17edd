#include "engine/server/bounds.h"

#include <math.h>

#include "engine/server/lifetime.h"

/* The share by which the ends are moved outwards, for the error of the integrals. */
#define SLACK 1e-8

/* Its value is the published one. */
static HfMeasure exposure_at(HfExposure *mixed, HfExposure *mildest, double time)
{
  double published = hf_exposure_at(mixed, HF_READING_PUBLISHED, time);
  double least = hf_exposure_at(mildest, HF_READING_PUBLISHED, time);

  /* Against rounding. Unlike fmax(), CLAMP() keeps a NAN. */
  published = CLAMP(published, 0, INFINITY);
  least = CLAMP(least, 0, published);
  return (HfMeasure){published, least * (1 - SLACK), published * (1 + SLACK)};
}

static HfMeasure survival_of(HfMeasure exposure)
{
  return (HfMeasure){exp(-exposure.value), exp(-exposure.high), exp(-exposure.low)};
}

HfMeasure hf_server_bound_lifetime(const HfLoad *load, HfExposure *mildest, HfMeasure published,
                                   HfBudget *budget)
{
  HfMeasure longest = hf_lifetime(load, mildest, HF_READING_PUBLISHED, budget);
  return (HfMeasure){published.value, published.low * (1 - SLACK),
                     fmax(longest.high, published.value) * (1 + SLACK)};
}

HfResult *hf_server_bounds(const HfLoad *load, const GArray *times, HfBudget *budget)
{
  g_autoptr(HfExposure) mixed = hf_exposure_new(load, budget);
  g_autoptr(HfExposure) mildest = hf_exposure_new_mildest(load, budget);
  g_autoptr(HfResult) result = hf_result_new(HF_METHOD_BOUNDS);

  result->survival = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  result->survival_published = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  for (guint i = 0; i < times->len; i++) {
    HfCurvePoint point = {.time = g_array_index(times, double, i)};
    point.probability = survival_of(exposure_at(mixed, mildest, point.time));
    g_array_append_val(result->survival, point);
    point.probability = hf_measure_exact(point.probability.value);
    g_array_append_val(result->survival_published, point);
  }
  HfMeasure last = exposure_at(mixed, mildest, load->horizon);
  if (budget->spent || isnan(last.low + last.high))
    return NULL;
  hf_result_set(result, HF_MEASURE_RELIABILITY, survival_of(last));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                (HfMeasure){-expm1(-last.value), -expm1(-last.low), -expm1(-last.high)});

  HfMeasure published = hf_lifetime(load, mixed, HF_READING_PUBLISHED, budget);
  hf_result_set(result, HF_MEASURE_LIFETIME_PUBLISHED, published);
  hf_result_set(result, HF_MEASURE_LIFETIME,
                hf_server_bound_lifetime(load, mildest, published, budget));
  result->stopped = hf_job_cancelled(budget->job);
  return g_steal_pointer(&result);
}
