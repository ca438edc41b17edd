#include "engine/life/lifetimes.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

static int compare_times(gconstpointer a, gconstpointer b)
{
  const HfLifeCount *first = a, *second = b;

  return (first->time > second->time) - (first->time < second->time);
}

void hf_lifetimes_sort(GArray *lifetimes)
{
  HfLifeCount *counts = (HfLifeCount *)lifetimes->data;
  guint kept = 0;

  g_array_sort(lifetimes, compare_times);
  for (guint i = 0; i < lifetimes->len; i++) {
    if (kept && counts[kept - 1].time == counts[i].time) {
      counts[kept - 1].failed += counts[i].failed;
      counts[kept - 1].survived += counts[i].survived;
    } else if (counts[i].failed + counts[i].survived > 0) {
      counts[kept++] = counts[i];
    }
  }
  g_array_set_size(lifetimes, kept);
}

/* For each time, the units that reached it. Summing from the end subtracts nothing. */
static double *count_at_risk(const GArray *lifetimes)
{
  double *at_risk = g_new0(double, lifetimes->len + 1);

  for (guint i = lifetimes->len; i-- > 0;) {
    const HfLifeCount *count = &g_array_index(lifetimes, HfLifeCount, i);
    at_risk[i] = at_risk[i + 1] + count->survived + count->failed;
  }
  return at_risk;
}

/* S = Π (1 − d/n) over the times with d failures among n at risk. Greenwood's variance of ln S,
 * Σ d / (n (n − d)), is carried over to ln(−ln S), which keeps the interval within 0 and 1. */
GArray *hf_kaplan_meier(const GArray *lifetimes)
{
  GArray *points = g_array_new(FALSE, FALSE, sizeof(HfLifePoint));
  g_autofree double *at_risk = count_at_risk(lifetimes);
  HfLifePoint point = {0, hf_measure_exact(1)};
  double hazard = 0, variance = 0, z = gsl_cdf_ugaussian_Pinv(0.975);

  g_array_append_val(points, point);
  for (guint i = 0; i < lifetimes->len; i++) {
    const HfLifeCount *count = &g_array_index(lifetimes, HfLifeCount, i);
    double left = at_risk[i + 1] + count->survived;

    point.time = count->time;
    if (count->failed > 0 && left > 0) {
      hazard += log1p(count->failed / left);
      variance += count->failed / (at_risk[i] * left);
      double factor = exp(z * sqrt(variance) / hazard);
      point.chance = (HfMeasure){exp(-hazard), exp(-hazard * factor), exp(-hazard / factor)};
    } else if (count->failed > 0) {
      point.chance = (HfMeasure){0, NAN, NAN};
    }
    if (count->failed > 0 || i + 1 == lifetimes->len)
      g_array_append_val(points, point);
  }
  return points;
}

/* Johnson's ranks, which share out the ranks of earlier survivors, and Benard's approximation of
 * the median. Failures at the same time get the highest of their ranks. */
GArray *hf_median_ranks(const GArray *lifetimes)
{
  GArray *points = g_array_new(FALSE, FALSE, sizeof(HfLifePoint));
  g_autofree double *at_risk = count_at_risk(lifetimes);
  guint first = lifetimes->len && g_array_index(lifetimes, HfLifeCount, 0).time == 0;
  double rank = 0, n = at_risk[first];

  for (guint i = first; i < lifetimes->len; i++) {
    const HfLifeCount *count = &g_array_index(lifetimes, HfLifeCount, i);
    if (count->failed == 0)
      continue;
    rank += count->failed * (n + 1 - rank) / (at_risk[i] + 1);
    HfLifePoint point = {count->time, hf_measure_exact((rank - 0.3) / (n + 0.4))};
    g_array_append_val(points, point);
  }
  return points;
}
