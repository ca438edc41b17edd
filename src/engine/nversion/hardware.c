#include "engine/nversion/hardware.h"

#include <math.h>
#include <stdlib.h>

static int compare_speeds(const void *a, const void *b)
{
  const HfProcessor *first = a, *second = b;
  return (first->speed > second->speed) - (first->speed < second->speed);
}

/* As a sum of positive terms: `up` is E[exp(-x speed); speed > 0], and `down` is Pr(speed = 0). */
static HfChance transform(const HfHardware *hardware, double x)
{
  HfChance sum = HF_CHANCE_IMPOSSIBLE;
  for (guint b = 0; b < hardware->n_blocks; b++) {
    const HfUnitBlock *block = &hardware->blocks[b];
    const HfChance before = sum;
    sum = (HfChance){0, 0};
    for (guint c = 0; c < block->group->n_cases; c++) {
      double some_up = before.up, none_up = before.down;
      for (const HfProcessor *unit = block->first; unit < block->end && some_up + none_up > 1e-300;
           unit++) {
        if (unit->mask & c)
          continue;
        double up = unit->availability * (x > 0 ? exp(-x * unit->speed) : 1);
        double down = 1 - unit->availability;
        some_up = some_up * (x > 0 ? up + down : 1) + none_up * up;
        none_up *= down;
      }
      sum.up += block->group->cases[c] * some_up;
      sum.down += block->group->cases[c] * none_up;
    }
  }
  return sum;
}

static void add_block(HfHardware *hardware, const HfRiskGroups *groups, const HfRiskGroup *group,
                      const HfStrikeScenario *scenario)
{
  HfProcessor *first = hardware->units + hardware->n_units, *end = first;
  for (guint i = 0; i < group->members->len; i++) {
    const guint event = g_array_index(group->members, guint, i);
    const double availability = hf_strike_scenario_chance(scenario, groups, event).up;
    if (event >= groups->n_units || availability == 0)
      continue;
    const HfProcessor unit = {hf_model_unit_at(groups->model, event)->speed, availability,
                              groups->masks[event]};
    for (guint c = 0; c < group->n_cases; c++)
      hardware->mean_speed += unit.mask & c ? 0 : group->cases[c] * unit.speed * availability;
    hardware->least_speed = fmin(hardware->least_speed, unit.speed);
    hardware->top_speed += unit.speed;
    *end++ = unit;
  }
  if (first == end)
    return;
  qsort(first, end - first, sizeof *first, compare_speeds);
  hardware->n_units += end - first;
  hardware->blocks[hardware->n_blocks++] = (HfUnitBlock){group, first, end};
}

HfHardware *hf_hardware_new(const HfRiskGroups *groups, const HfStrikeScenario *scenario)
{
  HfHardware *hardware = g_new0(HfHardware, 1);
  hardware->units = g_new(HfProcessor, groups->n_units);
  hardware->blocks = g_new(HfUnitBlock, groups->first_of_versions);
  hardware->least_speed = INFINITY;
  for (guint g = 0; g < groups->first_of_versions; g++)
    add_block(hardware, groups, &groups->groups[g], scenario);
  const HfChance chance = transform(hardware, 0);
  hardware->some_up = chance.up;
  hardware->none_up = chance.down;
  return hardware;
}

void hf_hardware_free(HfHardware *hardware)
{
  g_free(hardware->units);
  g_free(hardware->blocks);
  g_free(hardware);
}

/* 1 / s is the integral of exp(-x s) over x > 0. In log x, the trapezoid rule with step 1/4 has the
 * relative error 2 |Γ(1 + 8πi)| < 2e-16 for every s, and so for their mean. */
double hf_hardware_mean_slowness(const HfHardware *hardware)
{
  const double step = 0.25;
  double first = -37 - log(hardware->top_speed), last = 3.7 - log(hardware->least_speed);
  double sum = 0;
  for (guint i = 0; first + i * step < fmin(last, 709); i++) {
    double x = exp(first + i * step);
    sum += x * transform(hardware, x).up;
  }
  return sum * step / hardware->some_up;
}
