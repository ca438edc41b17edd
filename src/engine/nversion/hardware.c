#include "engine/nversion/hardware.h"

#include <math.h>
#include <stdlib.h>

static int compare_speeds(const void *a, const void *b)
{
  const HfProcessor *first = a, *second = b;
  return (first->speed > second->speed) - (first->speed < second->speed);
}

HfHardware *hf_hardware_new(const HfModel *model)
{
  HfHardware *hardware = g_new0(HfHardware, 1);
  guint n = hf_model_count(model, HF_TAG_UNIT);

  hardware->units = g_new(HfProcessor, n);
  hardware->none_up = 1;
  for (guint i = 0; i < n; i++) {
    const HfUnit *unit = hf_model_unit_at(model, i);
    if (unit->availability == 0)
      continue;
    hardware->units[hardware->n_units++] = (HfProcessor){unit->speed, unit->availability};
    hardware->some_up += hardware->none_up * unit->availability;
    hardware->none_up *= 1 - unit->availability;
    hardware->mean_speed += unit->speed * unit->availability;
    hardware->top_speed += unit->speed;
  }
  qsort(hardware->units, hardware->n_units, sizeof(HfProcessor), compare_speeds);
  return hardware;
}

void hf_hardware_free(HfHardware *hardware)
{
  g_free(hardware->units);
  g_free(hardware);
}

/* E[exp(-x speed); speed > 0], as a sum of positive terms. */
static double transform(const HfHardware *hardware, double x)
{
  double some_up = 0, none_up = 1;
  for (guint i = 0; i < hardware->n_units && some_up + none_up > 1e-300; i++) {
    const HfProcessor *unit = &hardware->units[i];
    double up = unit->availability * exp(-x * unit->speed), down = 1 - unit->availability;
    some_up = some_up * (up + down) + none_up * up;
    none_up *= down;
  }
  return some_up;
}

/* 1 / s is the integral of exp(-x s) over x > 0. In log x, the trapezoid rule with step 1/4 has the
 * relative error 2 |Γ(1 + 8πi)| < 2e-16 for every s, and so for their mean. */
double hf_hardware_mean_slowness(const HfHardware *hardware)
{
  const double step = 0.25;
  double first = -37 - log(hardware->top_speed), last = 3.7 - log(hardware->units[0].speed);
  double sum = 0;
  for (guint i = 0; first + i * step < fmin(last, 709); i++) {
    double x = exp(first + i * step);
    sum += x * transform(hardware, x);
  }
  return sum * step / hardware->some_up;
}
