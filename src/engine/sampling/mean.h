/* Estimating a mean from samples, with a 95% interval. */
#pragma once

#include "engine/result.h"

/* The 97.5% quantile of the normal distribution. */
#define HF_NORMAL_QUANTILE 1.959963984540054
/* An event that is expected this often goes unseen in 2.5% of experiments. */
#define HF_UNSEEN_EVENTS 3.689

/* Starts as zeros. Samples of 0 need not be added. */
typedef struct {
  double sum, squares, largest;
} HfMean;

/* A weighted sample is added as its weight times its value. */
static inline void hf_mean_add(HfMean *mean, double sample)
{
  mean->sum += sample;
  mean->squares += sample * sample;
  mean->largest = MAX(mean->largest, sample);
}

void hf_mean_merge(HfMean *mean, const HfMean *other);

/* The mean of `n` samples that are not negative. The interval is skewed as a sum of few weighted
 * events is, and leaves room for one more of the largest sample, so its width is never 0. Where all
 * samples were 0, or they are very few, `ceiling`, the largest that one could be, takes that place.
 */
HfMeasure hf_mean_estimate(const HfMean *mean, guint64 n, double ceiling);
/* Half the width of the plain normal interval. */
double hf_mean_reach(const HfMean *mean, guint64 n);
/* Of two means over the same samples. `products` is the sum of the products of their samples. */
double hf_mean_correlation(const HfMean *a, const HfMean *b, double products, guint64 n);
/* A mean of samples of either sign, with a symmetric interval that is wider by `slack`. */
HfMeasure hf_mean_estimate_signed(const HfMean *mean, guint64 n, double slack);

/* `whole` less a measure: the reliability from an unreliability, for one. The ends are rounded
 * outwards, so that an interval which has a width keeps one. */
HfMeasure hf_measure_complement(HfMeasure measure, double whole);

/* Two means that add up to `whole`, such as the weights of the runs that succeed and of those that
 * fail. The smaller is estimated and the other is its complement, which is far more precise than
 * its own samples. Both stay within 0 and `whole`. `weight` bounds a sample's weight. */
typedef struct {
  HfMeasure part, rest;
} HfSplit;

HfSplit hf_mean_split(const HfMean *part, const HfMean *rest, guint64 n, double whole,
                      double weight);

/* The larger distance from the value to an end, over the value. 0 for an exact measure. */
double hf_measure_imprecision(HfMeasure measure);
