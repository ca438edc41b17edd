#include "engine/sampling/mean.h"

#include <math.h>

/* An event that is expected this often goes unseen in 2.5% of experiments. */
#define UNSEEN_EVENTS 3.689
/* So few say nothing of how large a sample can be. */
#define FEW_SAMPLES 100

void hf_mean_merge(HfMean *mean, const HfMean *other)
{
  mean->sum += other->sum;
  mean->squares += other->squares;
  mean->largest = MAX(mean->largest, other->largest);
}

static double variance_of_sum(const HfMean *mean, guint64 n)
{
  if (n < 2)
    return mean->squares;
  return fmax(mean->squares - mean->sum * mean->sum / (double)n, 0) * (double)n / (double)(n - 1);
}

/* The quantile at the normal score `z` of a gamma distribution, by the cube-root approximation. */
static double gamma_quantile(double mean, double variance, double z)
{
  if (!(mean > 0))
    return 0;
  double spread = sqrt(variance) / (3 * mean);
  double root = fmax(1 - spread * spread + z * spread, 0);
  return mean * root * root * root;
}

HfMeasure hf_mean_estimate(const HfMean *mean, guint64 n, double ceiling)
{
  double variance = variance_of_sum(mean, n);
  double next =
      mean->largest > 0 && n >= FEW_SAMPLES ? mean->largest : fmax(ceiling, mean->largest);
  double low = gamma_quantile(mean->sum, variance, -HF_NORMAL_QUANTILE);
  double high = gamma_quantile(mean->sum + next, variance + next * next, HF_NORMAL_QUANTILE);

  /* Samples that are all alike have no variance, though zeros may yet be unseen. */
  low = fmin(low, mean->sum * exp(-UNSEEN_EVENTS / (double)n));
  return (HfMeasure){mean->sum / (double)n, low / (double)n, high / (double)n};
}

HfMeasure hf_mean_estimate_signed(const HfMean *mean, guint64 n, double slack)
{
  double value = mean->sum / (double)n;
  double reach = HF_NORMAL_QUANTILE * sqrt(variance_of_sum(mean, n)) / (double)n + slack;
  return (HfMeasure){value, value - reach, value + reach};
}

HfMeasure hf_measure_complement(HfMeasure measure, double whole)
{
  HfMeasure rest = {whole - measure.value, whole - measure.high, whole - measure.low};
  if (measure.low < measure.high) {
    rest.low = fmax(nextafter(rest.low, -INFINITY), 0);
    rest.high = fmin(nextafter(rest.high, INFINITY), whole);
  }
  return rest;
}

HfSplit hf_mean_split(const HfMean *part, const HfMean *rest, guint64 n, double whole,
                      double weight)
{
  gboolean part_is_less = part->sum <= rest->sum;
  HfMeasure less = hf_mean_estimate(part_is_less ? part : rest, n, whole * weight);

  less = (HfMeasure){fmin(less.value, whole), fmin(less.low, whole / 2), fmin(less.high, whole)};
  HfMeasure more = hf_measure_complement(less, whole);
  return part_is_less ? (HfSplit){less, more} : (HfSplit){more, less};
}

double hf_measure_imprecision(HfMeasure measure)
{
  double reach = fmax(measure.high - measure.value, measure.value - measure.low);
  return reach > 0 ? reach / fabs(measure.value) : 0;
}
