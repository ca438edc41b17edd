/* Counter-based random streams: the nth number of a stream depends on the seed, the stream's
 * number and n alone, so that threads may take streams in any order. The mixing function is that of
 * SplitMix (Steele, Lea and Flood 2014). */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  guint64 counter;
} HfRandom;

#define HF_RANDOM_STEP G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)

static inline guint64 hf_random_mix(guint64 bits)
{
  bits = (bits ^ bits >> 30) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
  bits = (bits ^ bits >> 27) * G_GUINT64_CONSTANT(0x94d049bb133111eb);
  return bits ^ bits >> 31;
}

static inline HfRandom hf_random_stream(guint64 seed, guint64 stream)
{
  return (HfRandom){hf_random_mix(hf_random_mix(seed + HF_RANDOM_STEP) + stream * HF_RANDOM_STEP)};
}

static inline guint64 hf_random_bits(HfRandom *random)
{
  random->counter += HF_RANDOM_STEP;
  return hf_random_mix(random->counter);
}

/* Uniform on the open interval (0, 1). */
static inline double hf_random_uniform(HfRandom *random)
{
  return ((double)(gint64)(hf_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* Uniform on 0 to n - 1. */
static inline guint hf_random_below(HfRandom *random, guint n)
{
  return (guint)((hf_random_bits(random) >> 32) * n >> 32);
}

/* The last index from `first` up to, but without, `end` whose sum is at most `at`. */
static inline guint hf_cumulative_find(const double *cumulative, guint first, guint end, double at)
{
  for (guint length = end - first; length > 1;) {
    guint half = length / 2;
    first += cumulative[first + half] <= at ? half : 0;
    length -= half;
  }
  return first;
}

/* Exponential with mean 1. */
static inline double hf_random_exponential(HfRandom *random)
{
  return -log(hf_random_uniform(random));
}
