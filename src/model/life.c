#include "model/life.h"

#include "model/model.h"

static HfLife fixed(double reliability)
{
  return (HfLife){0, reliability, 1, 0};
}

HfLife hf_element_life(const HfElement *element)
{
  const HfNode *node = hf_as_node(element);
  if (node)
    return (HfLife){node->failure_rate, node->reliability, node->shape, node->age};
  const HfLink *link = hf_as_link(element);
  if (link)
    return (HfLife){link->failure_rate, link->reliability, link->shape, link->age};
  const HfTask *task = hf_as_task(element);
  if (task)
    return (HfLife){task->failure_rate, NAN, task->shape, 0};
  const HfRisk *risk = hf_as_risk(element);
  if (risk)
    return (HfLife){risk->failure_rate, risk->reliability, risk->shape, risk->age};
  if (hf_as_unit(element))
    return fixed(hf_as_unit(element)->availability);
  if (hf_as_version(element))
    return fixed(hf_as_version(element)->reliability);
  return hf_life_with_rate(0);
}

/* H(to) - H(from) = (rate end)^shape (1 - (begin / end)^shape), which has no difference of large
 * numbers and no product of 0 and infinity. */
double hf_weibull_hazard(const HfLife *life, double from, double to)
{
  const double begin = life->age + from;
  const double whole = pow(life->rate * (life->age + to), life->shape);
  if (begin == 0 || isinf(whole))
    return whole;
  return whole * -expm1(-life->shape * log1p((to - from) / begin));
}

double hf_weibull_time_at(const HfLife *life, double hazard)
{
  const double before = pow(life->rate * life->age, life->shape);
  if (hazard < before)
    return life->age * expm1(log1p(hazard / before) / life->shape);
  return hazard == 0 ? 0 : fmax(pow(before + hazard, 1 / life->shape) / life->rate - life->age, 0);
}

double hf_life_rate_at(HfLife life, double time)
{
  if (!hf_life_ages(life))
    return life.rate;
  return life.shape * life.rate * pow(life.rate * (life.age + time), life.shape - 1);
}

double hf_life_mean(HfLife life)
{
  return tgamma(1 + 1 / life.shape) / life.rate;
}
