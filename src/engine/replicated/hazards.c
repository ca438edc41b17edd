/* Lanes cannot call pow(), so Weibull's hazard is written out here with a logarithm and an
 * exponential that vectorize:
 *
 *   H(t) = exp(shape log(rate t))                           without an age,
 *   H(t) = (rate age)^shape expm1(shape log1p(t / age))     with one.
 *
 * Its relative error is a few units in the last place times the exponent. */
#include "engine/replicated/hazards.h"

#include <float.h>

#include "engine/parallel.h"

/* Laws with numbers beyond this, or below its inverse, go lane by lane. */
#define LARGEST_FACTOR 1e100
#define LARGEST_EXPONENT 700.0
/* The two parts of log 2; the first times any exponent is exact. */
#define LN2_HIGH 0x1.62e42fee00000p-1
#define LN2_LOW 0x1.a39ef35793c76p-33
/* Adding it leaves the nearest integer in a double's low bits. */
#define ROUNDER 0x1.8p52

double hf_laws_hazard(const HfLife *laws, guint n_laws, double time)
{
  double hazard = 0;
  for (guint i = 0; i < n_laws; i++)
    hazard += hf_life_hazard(laws[i], 0, time);
  return fmin(hazard, HF_CERTAIN_HAZARD);
}

typedef union {
  double number;
  guint64 bits;
} Word;

/* Of a normal number 2^e m, with m within a factor of √2 of 1: log m = 2 artanh((m-1) / (m+1)). */
HF_ALWAYS_INLINE double logarithm(double x)
{
  const guint64 one = (Word){1}.bits;
  guint64 exponent = ((Word){x}.bits + (one - (Word){G_SQRT2 / 2}.bits)) >> 52;
  double m = (Word){.bits = (Word){x}.bits - (exponent << 52) + one}.number;
  double e = (Word){.bits = (Word){0x1p52}.bits | exponent}.number - (0x1p52 + 1023);
  double s = (m - 1) / (m + 1), z = s * s, z2 = z * z, z4 = z2 * z2;
  double low = (2. / 3 + z * (2. / 5)) + z2 * (2. / 7 + z * (2. / 9));
  double high = (2. / 11 + z * (2. / 13)) + z2 * (2. / 15 + z * (2. / 17));
  return e * LN2_HIGH + (2 * s + (s * z * (low + z4 * (high + z4 * (2. / 19))) + e * LN2_LOW));
}

/* exp(x) - `less`, which is 0 or 1, as 2^n expm1(r) + (2^n - less) with |r| at most log(2) / 2. */
HF_ALWAYS_INLINE double exponential(double x, double less)
{
  Word rounded = {x * (1 / G_LN2) + ROUNDER};
  double n = rounded.number - ROUNDER, r = (x - n * LN2_HIGH) - n * LN2_LOW;
  double power = (Word){.bits = (rounded.bits + 1023) << 52}.number, r2 = r * r, r4 = r2 * r2;
  double low = (1. / 2 + r * (1. / 6)) + r2 * (1. / 24 + r * (1. / 120));
  double middle = (1. / 720 + r * (1. / 5040)) + r2 * (1. / 40320 + r * (1. / 362880));
  double high =
      (1. / 3628800 + r * (1. / 39916800)) + r2 * (1. / 479001600 + r * (1. / 6227020800.));
  return power * (r + r2 * (low + r4 * (middle + r4 * high))) + (power - less);
}

HF_ALWAYS_INLINE void clamp(HfLanes *lanes, double low, double high)
{
  HF_EACH_LANE(lane)
    lanes->at[lane] = MAX(lanes->at[lane], low);
  HF_EACH_LANE(lane)
    lanes->at[lane] = MIN(lanes->at[lane], high);
}

HF_ALWAYS_INLINE void add_new(HfLife life, const HfLanes *restrict time, HfLanes *restrict hazard)
{
  HfLanes x, counts;

  HF_EACH_LANE(lane) {
    x.at[lane] = life.shape * logarithm(life.rate * time->at[lane] + DBL_MIN);
    counts.at[lane] = time->at[lane] > 0 ? 1 : 0;
  }
  HF_EACH_LANE(lane)
    counts.at[lane] = x.at[lane] > -LARGEST_EXPONENT ? counts.at[lane] : 0;
  clamp(&x, -LARGEST_EXPONENT, LARGEST_EXPONENT);
  HF_EACH_LANE(lane)
    hazard->at[lane] += counts.at[lane] * exponential(x.at[lane], 0);
}

HF_ALWAYS_INLINE void add_aged(HfLife life, double before, const HfLanes *restrict time,
                               HfLanes *restrict hazard)
{
  double scale = 1 / life.age;
  HfLanes x;

  /* The last term makes up for the rounding of the sum. */
  HF_EACH_LANE(lane) {
    double ratio = time->at[lane] * scale, sum = 1 + ratio;
    x.at[lane] = life.shape * (logarithm(sum) + (ratio - (sum - 1)) / sum);
  }
  clamp(&x, 0, LARGEST_EXPONENT);
  HF_EACH_LANE(lane)
    hazard->at[lane] += before * exponential(x.at[lane], 1);
}

static inline gboolean is_moderate(double factor)
{
  return factor < LARGEST_FACTOR && factor > 1 / LARGEST_FACTOR;
}

HF_VECTORIZED
static void sum_laws(const HfLife *laws, guint n_laws, const HfLanes *restrict time,
                     HfLanes *restrict hazard)
{
  HF_EACH_LANE(lane)
    hazard->at[lane] = 0;
  for (guint i = 0; i < n_laws; i++) {
    HfLife life = laws[i];
    double before = life.age > 0 ? pow(life.rate * life.age, life.shape) : 0;
    if (life.age == 0 && is_moderate(life.rate))
      add_new(life, time, hazard);
    else if (is_moderate(life.age) && is_moderate(before))
      add_aged(life, before, time, hazard);
    else
      for (guint lane = 0; lane < HF_LANES; lane++)
        hazard->at[lane] += hf_life_hazard(life, 0, time->at[lane]);
  }
  clamp(hazard, 0, HF_CERTAIN_HAZARD);
}

void hf_laws_hazard_lanes(const HfLife *laws, guint n_laws, const HfLanes *time, HfLanes *hazard)
{
  sum_laws(laws, n_laws, time, hazard);
}
