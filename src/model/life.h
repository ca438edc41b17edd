/* The law by which an element fails. A hazard is cumulative: the element lives through it with the
 * probability exp(-hazard). By the time t it is (rate (age + t))^shape - (rate age)^shape, which is
 * Weibull's law, and rate t where the shape is 1. */
#pragma once

#include <math.h>

#include "model/chance.h"
#include "model/element.h"

typedef struct {
  double rate;
  double reliability; /* for any length of time, in place of the rate; or NAN */
  double shape, age;
} HfLife;

static inline HfLife hf_life_with_rate(double rate)
{
  return (HfLife){rate, NAN, 1, 0};
}

/* Of a node, link, task, unit, version or risk. Any other element never fails. */
HfLife hf_element_life(const HfElement *element);

static inline gboolean hf_life_can_fail(HfLife life)
{
  return isnan(life.reliability) ? life.rate > 0 : life.reliability < 1;
}

/* Whether its hazard grows other than in proportion to the time. */
static inline gboolean hf_life_ages(HfLife life)
{
  return life.shape != 1 && life.rate > 0 && isnan(life.reliability);
}

/* For a law that ages. They keep their digits where the times are far below the age. */
double hf_weibull_hazard(const HfLife *life, double from, double to);
double hf_weibull_time_at(const HfLife *life, double hazard);

static inline double hf_life_hazard(HfLife life, double from, double to)
{
  if (!isnan(life.reliability))
    return fabs(log(life.reliability));
  if (!(life.rate > 0 && to > from))
    return 0;
  return life.shape == 1 ? life.rate * (to - from) : hf_weibull_hazard(&life, from, to);
}

/* When the hazard since time 0 is reached. For a law with a rate. */
static inline double hf_life_time_at(HfLife life, double hazard)
{
  return life.shape == 1 ? hazard / life.rate : hf_weibull_time_at(&life, hazard);
}

/* Of living from one time to the other. */
static inline HfChance hf_life_chance(HfLife life, double from, double to)
{
  if (!isnan(life.reliability))
    return (HfChance){life.reliability, 1 - life.reliability};
  double hazard = hf_life_hazard(life, from, to);
  return (HfChance){exp(-hazard), 0 - expm1(-hazard)};
}

/* For a law with a rate: the failures in a unit of time at that moment, and the mean life when new.
 * Either may be infinite. */
double hf_life_rate_at(HfLife life, double time);
double hf_life_mean(HfLife life);
