#include "engine/nversion/times.h"

#include <math.h>

#include "engine/pmf.h"
#include "model/units.h"

/* With more pairs of a work and a speed, the pmf is binned without trying them all. */
#define MOST_PAIRS (4 * HF_PMF_MAX_POINTS)
/* In a binned pmf the slowest speeds, up to this probability, are one. They would stretch its bins
 * until the usual times fell into a few. */
#define JOINED_TAIL 1e-12

static double unreliability_of(const HfSoftware *software, const HfHardware *hardware)
{
  return hardware->none_up + hardware->some_up * software->failure;
}

/* Near 1, a long sum loses digits that its complement keeps. */
static HfMeasure chance_of(double sum, double complement)
{
  return hf_measure_exact(complement < 0.5 ? 1 - complement : sum);
}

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
  double failure = unreliability_of(software, hardware);
  hf_result_set(result, HF_MEASURE_RELIABILITY,
                chance_of(hardware->some_up * software->success, failure));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, hf_measure_exact(failure));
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

/* The probability of a success after the deadline, from speeds that are exact. */
static double late_with(const HfSoftware *software, const HfSpeeds *speeds, double deadline)
{
  double late = 0, too_slow = 0;
  gsize next = speeds->items[0].speed == 0;

  for (guint i = 0; i < software->n_stages; i++) {
    const HfStage *stage = &software->stages[i];
    while (next < speeds->length && !hf_time_le(stage->work, deadline * speeds->items[next].speed))
      too_slow += speeds->items[next++].probability;
    late += stage->probability * too_slow;
  }
  return late;
}

HfMeasure hf_times_on_time(const HfSoftware *software, const HfHardware *hardware,
                           const HfSpeeds *speeds, double deadline)
{
  double value = on_time_with(software, hardware, speeds, deadline, speeds->mean_error, 0);
  if (speeds->least_error == speeds->greatest_error)
    return chance_of(value,
                     unreliability_of(software, hardware) + late_with(software, speeds, deadline));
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

/* HfStage, one for each amount of work that can end the task. */
static GArray *distinct_works(const HfSoftware *software)
{
  GArray *works = g_array_new(FALSE, FALSE, sizeof(HfStage));
  for (guint i = 0; i < software->n_stages; i++) {
    const HfStage *stage = &software->stages[i];
    HfStage *last = works->len > 0 ? &g_array_index(works, HfStage, works->len - 1) : NULL;
    if (last && hf_time_le(stage->work, last->work))
      last->probability += stage->probability;
    else if (stage->probability > 0)
      g_array_append_val(works, *stage);
  }
  return works;
}

/* Joins the speeds below `first_limit`, and then those within `ratio`, at their harmonic mean. */
static void store_joined(const GArray *works, const HfHardware *hardware, const HfSpeeds *speeds,
                         double first_limit, double ratio, HfResult *result)
{
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  for (gsize next = 0; hardware->n_units > 0 && next < speeds->length;) {
    double limit = fmax(working_speed(hardware, speeds, next).speed * ratio, first_limit);
    double probability = 0, slowness = 0;
    for (; next < speeds->length; next++) {
      HfSpeed item = working_speed(hardware, speeds, next);
      if (item.speed > limit)
        break;
      probability += item.probability;
      if (probability > 0)
        slowness += (1 / item.speed - slowness) * (item.probability / probability);
    }
    for (guint i = 0; i < works->len; i++) {
      const HfStage *stage = &g_array_index(works, HfStage, i);
      hf_pmf_add(pmf, stage->work * slowness, stage->probability * probability);
    }
  }
  hf_pmf_store(pmf, 1, result);
}

void hf_times_store_pmf(const HfSoftware *software, const HfHardware *hardware,
                        const HfSpeeds *speeds, HfResult *result)
{
  g_autoptr(GArray) works = distinct_works(software);
  if (speeds->length == 1 || speeds->length * works->len <= MOST_PAIRS) {
    store_joined(works, hardware, speeds, 0, 1, result);
    if (!result->pmf_binned || speeds->length == 1)
      return;
  }

  gsize first = 0;
  double tail = working_speed(hardware, speeds, 0).probability;
  while (first + 1 < speeds->length && tail < JOINED_TAIL * hardware->some_up)
    tail += working_speed(hardware, speeds, ++first).probability;
  double slowest = working_speed(hardware, speeds, first).speed;
  double fastest = working_speed(hardware, speeds, speeds->length - 1).speed;
  double groups = MAX(MOST_PAIRS / works->len, 1000);
  store_joined(works, hardware, speeds, slowest, pow(fastest / slowest, 1 / groups), result);
  result->pmf_binned = TRUE;
}
