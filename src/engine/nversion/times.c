#include "engine/nversion/times.h"

#include <math.h>

#include "engine/pmf.h"
#include "model/units.h"

/* Past this many pairs of a stage and a speed, neighbouring speeds are joined for the pmf. */
#define MOST_PAIRS 400000

void hf_times_store_measures(const HfSoftware *software, const HfHardware *hardware,
                             HfResult *result)
{
  double per_work = 0;
  for (guint i = software->needed - 1; i < software->n_stages; i++)
    per_work += software->stages[i].probability / software->stages[i].work;

  double mean_time = NAN, least_time = NAN;
  if (hardware->n_units > 0) {
    mean_time = software->mean_work * hf_hardware_mean_slowness(hardware);
    least_time = software->least_work / hardware->top_speed;
  }
  hf_result_set(result, HF_MEASURE_RELIABILITY,
                hf_measure_exact(hardware->some_up * software->success));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                hf_measure_exact(hardware->none_up + hardware->some_up * software->failure));
  hf_result_set(result, HF_MEASURE_PERFORMABILITY,
                hf_measure_exact(hardware->mean_speed * per_work));
  hf_result_set(result, HF_MEASURE_MEAN_TIME, hf_measure_exact(mean_time));
  hf_result_set(result, HF_MEASURE_LEAST_TIME, hf_measure_exact(least_time));
}

/* The probability of being on time if each listed speed is off by `error`, with `doubt` added to
 * that of each speed being enough. */
static double on_time_with(const HfSoftware *software, const HfHardware *hardware,
                           const HfSpeeds *speeds, double deadline, double error, double doubt)
{
  double on_time = 0, fast_enough = 0;
  gsize next = speeds->length;

  for (guint i = software->n_stages; i-- > 0 && hardware->n_units > 0;) {
    const HfStage *stage = &software->stages[i];
    while (next > 0 && hf_time_le(stage->work, deadline * (speeds->items[next - 1].speed + error)))
      fast_enough += speeds->items[--next].probability;
    if (hf_time_le(stage->work, deadline * hardware->units[0].speed))
      on_time += stage->probability * hardware->some_up;
    else if (hf_time_le(stage->work, deadline * hardware->top_speed))
      on_time += stage->probability * CLAMP(fast_enough + doubt, 0, hardware->some_up);
  }
  return on_time;
}

HfMeasure hf_times_on_time(const HfSoftware *software, const HfHardware *hardware,
                           const HfSpeeds *speeds, double deadline)
{
  double value = on_time_with(software, hardware, speeds, deadline, speeds->mean_error, 0);
  if (speeds->least_error == speeds->greatest_error)
    return hf_measure_exact(value);
  /* The factors allow for the rounding of a long sum. */
  double low =
      on_time_with(software, hardware, speeds, deadline, speeds->least_error, -speeds->doubt);
  double high =
      on_time_with(software, hardware, speeds, deadline, speeds->greatest_error, speeds->doubt);
  return (HfMeasure){value, low * (1 - 1e-12), high * (1 + 1e-12)};
}

static HfSpeed working_speed(const HfHardware *hardware, const HfSpeeds *speeds, gsize index)
{
  HfSpeed item = speeds->items[index];
  if (item.speed == 0) {
    /* A grid may round slow units down to 0, where they must not count as failed. */
    gboolean rounded = speeds->least_error != speeds->greatest_error;
    item.probability = rounded ? fmax(item.probability - hardware->none_up * (1 + 1e-9), 0) : 0;
  }
  item.speed =
      CLAMP(item.speed + speeds->mean_error, hardware->units[0].speed, hardware->top_speed);
  return item;
}

void hf_times_store_pmf(const HfSoftware *software, const HfHardware *hardware,
                        const HfSpeeds *speeds, HfResult *result)
{
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  gsize length = hardware->n_units > 0 ? speeds->length : 0;
  gsize most_speeds = MAX(MOST_PAIRS / (software->n_stages - software->needed + 1), 1000);
  double ratio = 1;

  if (length > most_speeds)
    ratio = pow(working_speed(hardware, speeds, length - 1).speed /
                    working_speed(hardware, speeds, 0).speed,
                1.0 / most_speeds);
  for (gsize next = 0; next < length;) {
    double limit = working_speed(hardware, speeds, next).speed * ratio;
    double probability = 0, slowness = 0;
    for (; next < length; next++) {
      HfSpeed item = working_speed(hardware, speeds, next);
      if (item.speed > limit)
        break;
      probability += item.probability;
      slowness = probability > 0
                     ? slowness + (1 / item.speed - slowness) * (item.probability / probability)
                     : 0;
    }
    for (guint i = software->needed - 1; i < software->n_stages; i++) {
      const HfStage *stage = &software->stages[i];
      if (stage->probability * probability > 0)
        hf_pmf_add(pmf, stage->work * slowness, stage->probability * probability);
    }
  }
  hf_pmf_store(pmf, 1, result);
  result->pmf_binned |= ratio > 1;
}
