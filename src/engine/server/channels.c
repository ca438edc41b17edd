#include "engine/server/channels.h"

#include <gsl/gsl_randist.h>
#include <math.h>

/* The chance of each later channel, Eq. (1), and its complement without a subtraction from 1. */
typedef struct {
  double selected, skipped;
} Chance;

static Chance after_first(HfChannels law, gboolean first)
{
  double selected = law.selection * (1 - law.dependence);
  double skipped = (1 - law.selection) * (1 - law.dependence);
  return first ? (Chance){fmin(selected + law.dependence, 1), skipped}
               : (Chance){selected, skipped + law.dependence};
}

double hf_channels_pmf(HfChannels law, guint count)
{
  guint others = law.channels - 1;
  double without = gsl_ran_binomial_pdf(count, after_first(law, FALSE).selected, others);
  double with =
      count > 0 ? gsl_ran_binomial_pdf(count - 1, after_first(law, TRUE).selected, others) : 0;
  return (1 - law.selection) * without + law.selection * with;
}

/* (skipped + selected exp(-x))^n. A base close to 1 would lose n times its rounding error. */
static double generating_power(Chance chance, double discount, double complement, guint n)
{
  if (chance.selected * complement > 0.5)
    return pow(chance.skipped + chance.selected * discount, n);
  return exp(n * log1p(-chance.selected * complement));
}

/* The sum of the two terms of Theorem 2. */
double hf_channels_discounted_mean(HfChannels law, double x)
{
  double discount = exp(-x), complement = -expm1(-x);
  if (law.channels == 1)
    return law.selection * discount;

  guint others = law.channels - 1;
  Chance low = after_first(law, FALSE), high = after_first(law, TRUE);
  double without = others * low.selected * generating_power(low, discount, complement, others - 1);
  double with = (law.channels * high.selected * discount + high.skipped) *
                generating_power(high, discount, complement, others - 1);
  return discount * ((1 - law.selection) * without + law.selection * with);
}

guint hf_channels_draw(HfChannels law, const gsl_rng *rng, gboolean *first)
{
  *first = gsl_rng_uniform(rng) < law.selection;
  return *first + gsl_ran_binomial(rng, after_first(law, *first).selected, law.channels - 1);
}
