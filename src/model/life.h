/* The law by which an element fails. A hazard is cumulative: the element lives through it with the
 * probability exp(-hazard). */
#pragma once

#include <math.h>

#include "model/chance.h"

typedef struct {
  double rate;
  double reliability; /* for any length of time, in place of the rate; or NAN */
} HfLife;

static inline double hf_life_hazard(HfLife life, double from, double to)
{
  if (!isnan(life.reliability))
    return fabs(log(life.reliability));
  return life.rate > 0 && to > from ? life.rate * (to - from) : 0;
}

/* When the hazard since time 0 is reached. For a law with a rate. */
static inline double hf_life_time_at(HfLife life, double hazard)
{
  return hazard / life.rate;
}

/* Of living from one time to the other. */
static inline HfChance hf_life_chance(HfLife life, double from, double to)
{
  if (!isnan(life.reliability))
    return (HfChance){life.reliability, 1 - life.reliability};
  double hazard = hf_life_hazard(life, from, to);
  return (HfChance){exp(-hazard), 0 - expm1(-hazard)};
}

static inline HfLife hf_life_with_rate(double rate)
{
  return (HfLife){rate, NAN};
}
