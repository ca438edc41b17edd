#include "engine/nversion/times.h"

#include <math.h>

#include "engine/pmf.h"
#include "model/units.h"

/* With more pairs of a work and a speed, the pmf is binned without trying them all. */
#define MOST_PAIRS (4 * HF_PMF_MAX_POINTS)
/* In a binned pmf the slowest speeds, up to this probability, are one. They would stretch its bins
 * until the usual times fell into a few. */
#define JOINED_TAIL 1e-12
/* Allows for the rounding of a long sum. */
#define SLACK 1e-12

/* Near 1, a long sum loses digits that its complement keeps. */
static HfMeasure chance_of(double sum, double complement)
{
  return hf_measure_exact(complement < 0.5 ? 1 - complement : sum);
}

/* The scenarios that are left out may fail, or succeed at any possible time. */
static void allow_for_rest(const HfTimeMixture *mixture, HfResult *result)
{
  const double rest = mixture->rest, least = mixture->least_time, longest = mixture->longest_time;
  const HfChance known = hf_time_mixture_chance(mixture);
  const double share = rest / (known.up + rest);
  const double pace = result->measures[HF_MEASURE_PERFORMABILITY].value;
  const double mean = known.up > 0 ? result->measures[HF_MEASURE_MEAN_TIME].value : least;
  const HfChanceRange own = {{known.up, known.down + rest}, {known.up + rest, known.down}};
  hf_result_set_range(result, hf_chance_range_intersect(own, mixture->range), SLACK);
  hf_result_set(result, HF_MEASURE_PERFORMABILITY,
                (HfMeasure){pace, pace * (1 - SLACK), (pace + rest / least) * (1 + SLACK)});
  hf_result_set(result, HF_MEASURE_MEAN_TIME,
                (HfMeasure){mean, ((1 - share) * mean + share * least) * (1 - SLACK),
                            ((1 - share) * mean + share * longest) * (1 + SLACK)});
}

void hf_times_store_measures(const HfTimeMixture *mixture, HfResult *result)
{
  double pace = 0, mean_time = NAN, success = 0;
  for (guint t = 0; t < mixture->n_terms; t++) {
    const HfSoftware *software = mixture->terms[t].software;
    const HfHardware *hardware = mixture->terms[t].hardware;
    const double weight = mixture->terms[t].probability;
    const double own_success = weight * hf_term_chance(hardware, software).up;
    if (hardware->n_units == 0 || software->success == 0)
      continue;
    double per_work = 0;
    for (guint i = software->needed - 1; i < software->n_stages; i++)
      per_work += software->stages[i].probability / software->stages[i].work;
    pace += weight * hardware->mean_speed * per_work;
    const double own_time = software->mean_work * hf_hardware_mean_slowness(hardware);
    const double share = own_success / (success + own_success);
    mean_time = success > 0 ? (1 - share) * mean_time + share * own_time : own_time;
    success += own_success;
  }
  const HfChance chance = hf_time_mixture_chance(mixture);
  const gboolean is_known = mixture->rest == 0 || isnan(mixture->least_time);
  const double failure = isnan(mixture->least_time) ? 1 : chance.down;
  hf_result_set(result, HF_MEASURE_RELIABILITY, chance_of(chance.up, failure));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, hf_measure_exact(failure));
  hf_result_set(result, HF_MEASURE_PERFORMABILITY, hf_measure_exact(pace));
  hf_result_set(result, HF_MEASURE_MEAN_TIME, hf_measure_exact(mean_time));
  hf_result_set(result, HF_MEASURE_LEAST_TIME, hf_measure_exact(mixture->least_time));
  if (!is_known)
    allow_for_rest(mixture, result);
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
    if (hf_time_le(stage->work, deadline * hardware->least_speed))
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

static HfMeasure on_time_of(const HfSoftware *software, const HfHardware *hardware,
                            const HfSpeeds *speeds, double deadline)
{
  double value = on_time_with(software, hardware, speeds, deadline, speeds->mean_error, 0);
  if (speeds->least_error == speeds->greatest_error)
    return chance_of(value, hf_term_chance(hardware, software).down +
                                late_with(software, speeds, deadline));
  double low =
      on_time_with(software, hardware, speeds, deadline, speeds->least_error, -speeds->doubt);
  double high =
      on_time_with(software, hardware, speeds, deadline, speeds->greatest_error, speeds->doubt);
  return (HfMeasure){value, low * (1 - SLACK), high * (1 + SLACK)};
}

static HfSpeed working_speed(const HfHardware *hardware, const HfSpeeds *speeds, gsize index)
{
  HfSpeed item = speeds->items[index];
  if (item.speed == 0) {
    /* A grid may round slow units down to 0, where they must not count as failed. */
    gboolean rounded = speeds->least_error != speeds->greatest_error;
    item.probability = rounded ? fmax(item.probability - hardware->none_up * (1 + 1e-9), 0) : 0;
  }
  item.speed = CLAMP(item.speed + speeds->mean_error, hardware->least_speed, hardware->top_speed);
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

static void store_pmf(const HfSoftware *software, const HfHardware *hardware,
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

HfMeasure hf_times_on_time(const HfTimeMixture *mixture, const GPtrArray *speeds, double deadline)
{
  HfMeasure sum = {0, 0, 0};
  double rest = mixture->rest;
  for (guint t = 0; t < mixture->n_terms; t++) {
    const HfTimeTerm *term = &mixture->terms[t];
    if (t >= speeds->len) {
      rest += term->probability * hf_term_chance(term->hardware, term->software).up;
      continue;
    }
    const HfMeasure own = on_time_of(term->software, term->hardware, speeds->pdata[t], deadline);
    sum.value += term->probability * own.value;
    sum.low += term->probability * own.low;
    sum.high += term->probability * own.high;
  }
  if (rest > 0 && hf_time_le(mixture->least_time, deadline))
    return (HfMeasure){sum.value, sum.low * (1 - SLACK), (sum.high + rest) * (1 + SLACK)};
  return sum;
}

void hf_times_store_pmf(const HfTimeMixture *mixture, const GPtrArray *speeds, HfResult *result)
{
  if (mixture->n_terms == 1 && mixture->terms->probability == 1) {
    store_pmf(mixture->terms->software, mixture->terms->hardware, speeds->pdata[0], result);
    return;
  }
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  gboolean binned = FALSE;
  for (guint t = 0; t < speeds->len; t++) {
    const HfTimeTerm *term = &mixture->terms[t];
    g_autoptr(HfResult) own = hf_result_new(result->method);
    store_pmf(term->software, term->hardware, speeds->pdata[t], own);
    binned = binned || own->pmf_binned;
    for (guint i = 0; i < own->pmf->len; i++) {
      const HfTimePoint point = g_array_index(own->pmf, HfTimePoint, i);
      hf_pmf_add(pmf, point.time, term->probability * point.probability);
    }
  }
  hf_pmf_store(pmf, 1, result);
  result->pmf_binned = result->pmf_binned || binned;
}
