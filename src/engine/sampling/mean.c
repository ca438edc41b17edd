#include "engine/sampling/mean.h"

#include <math.h>

/* So few say nothing of how large a sample can be. */
#define FEW_SAMPLES 100
/* A smaller sum of squares has lost terms to underflow. */
#define LEAST_SQUARES 1e-290

void hf_mean_merge(HfMean *mean, const HfMean *other)
{
  mean->sum += other->sum;
  mean->squares += other->squares;
  mean->largest = MAX(mean->largest, other->largest);
}

/* The standard deviation of the sum. */
static double deviation_of(const HfMean *mean, guint64 n)
{
  /* Where the squares are out of range, the sum times the largest sample bounds them. */
  if (mean->squares < LEAST_SQUARES || isinf(mean->squares))
    return sqrt(fabs(mean->sum)) * sqrt(mean->largest > 0 ? mean->largest : fabs(mean->sum));
  if (n < 2)
    return sqrt(mean->squares);
  return sqrt(fmax(mean->squares - mean->sum * (mean->sum / (double)n), 0) / (1 - 1 / (double)n));
}

/* The quantile at the normal score `z` of a gamma distribution, by the cube-root approximation. */
static double gamma_quantile(double mean, double deviation, double z)
{
  if (!(mean > 0))
    return 0;
  double spread = deviation / (3 * mean);
  double root = fmax(1 - spread * spread + z * spread, 0);
  return mean * root * root * root;
}

HfMeasure hf_mean_estimate(const HfMean *mean, guint64 n, double ceiling)
{
  double deviation = deviation_of(mean, n);
  double next =
      mean->largest > 0 && n >= FEW_SAMPLES ? mean->largest : fmax(ceiling, mean->largest);
  double low = gamma_quantile(mean->sum, deviation, -HF_NORMAL_QUANTILE);
  double high = gamma_quantile(mean->sum + next, hypot(deviation, next), HF_NORMAL_QUANTILE);

  /* Samples that are all alike have no variance, though zeros may yet be unseen. */
  low = fmin(low, mean->sum * exp(-HF_UNSEEN_EVENTS / (double)n));
  return (HfMeasure){mean->sum / (double)n, low / (double)n, high / (double)n};
}

double hf_mean_reach(const HfMean *mean, guint64 n)
{
  return HF_NORMAL_QUANTILE * deviation_of(mean, n) / (double)n;
}

double hf_mean_correlation(const HfMean *a, const HfMean *b, double products, guint64 n)
{
  double correlation =
      (products - a->sum * (b->sum / (double)n)) / deviation_of(a, n) / deviation_of(b, n);
  return isfinite(correlation) ? CLAMP(correlation, -1, 1) : 0;
}

HfMeasure hf_mean_estimate_signed(const HfMean *mean, guint64 n, double slack)
{
  double value = mean->sum / (double)n;
  double reach = hf_mean_reach(mean, n) + slack;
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
