/* The jobs' cumulative hazard at t is the integral of the kernel g(δ, t - s) over the expected
 * number of arrivals Λ(s). The kernel never falls with age, so the arrivals between two ages add at
 * least their ΔΛ times the least g at the younger age, and at most that times the greatest at the
 * older one. Under a Markov δ, the stationary mix stands for the greatest, by Jensen's inequality.
 * Both readings lie within these sums. Each takes a few thousand steps. */
#include "engine/server/bounds.h"

#include "engine/server/bands.h"
#include "engine/server/kernel.h"

/* The share by which the ends are moved outwards, for the error of the kernel. */
#define SLACK 1e-8
/* Of the kernel's range over a curve's dependences: what may lie between and beyond the nodes. */
#define BETWEEN_NODES 0.05
#define AGES_PER_PANEL 256
/* Ages below a small share of the time are taken in strides, since few jobs have them. */
#define YOUNG 0.004
#define STRIDE 16
/* From one time to the next, in the sum for the lifetime. */
#define TIME_STEP 1.01

typedef struct {
  double age;
  HfMeasure kernel;
} AgePoint;

static HfMeasure kernel_range(const HfLoad *load, const double *values, guint n)
{
  double least = INFINITY, greatest = 0, mix = 0;
  for (guint i = 0; i < n; i++) {
    least = fmin(least, values[i]);
    greatest = fmax(greatest, values[i]);
    mix += load->markov ? load->markov->stationary[i] * values[i] : 0;
  }
  double margin = BETWEEN_NODES * (greatest - least);
  return load->markov ? (HfMeasure){mix, least, mix}
                      : (HfMeasure){(least + greatest) / 2, least - margin, greatest + margin};
}

/* AgePoint, rising from the age 0 to INFINITY. */
static GArray *tabulate(const HfLoad *load)
{
  gboolean varies = !load->markov && load->dependence->shape != HF_TAG_CONSTANT;
  HfBands *bands = varies ? hf_bands_new(load) : NULL;
  g_autoptr(HfKernel) kernel =
      load->markov ? hf_kernel_new(load, load->markov->values, load->markov->n_states)
      : bands      ? hf_kernel_new(load, bands->nodes, bands->n_bands * HF_BAND_NODES)
                   : hf_kernel_new(load, &load->dependence->level, 1);
  g_clear_pointer(&bands, hf_bands_free);
  if (kernel->unfinished)
    return NULL;

  g_autofree double *values = g_new(double, kernel->n_columns);
  GArray *points = g_array_new(FALSE, FALSE, sizeof(AgePoint));
  for (guint i = 0; i <= kernel->n_panels * AGES_PER_PANEL + 1; i++) {
    const double *edge = &kernel->edges[i / AGES_PER_PANEL];
    double share = (double)(i % AGES_PER_PANEL) / AGES_PER_PANEL;
    double age = i > kernel->n_panels * AGES_PER_PANEL ? INFINITY
                 : share > 0                           ? edge[0] + share * (edge[1] - edge[0])
                                                       : edge[0];
    hf_kernel_at(kernel, age, 0, kernel->n_columns, values);
    g_array_append_vals(points, &(AgePoint){age, kernel_range(load, values, kernel->n_columns)}, 1);
  }
  return points;
}

static HfMeasure hazard_at(const HfLoad *load, const GArray *points, double time)
{
  const AgePoint *young = (const AgePoint *)points->data, *last = young + points->len - 1;
  double baseline = hf_curve_integral(load->baseline, time);
  double arrived = hf_curve_integral(load->arrivals, time);
  HfMeasure sum = hf_measure_exact(baseline);

  while (young->age < time) {
    gboolean strides = last - young > STRIDE && young[STRIDE].age < YOUNG * time;
    const AgePoint *old = young + (strides ? STRIDE : 1);
    double earlier = hf_curve_integral(load->arrivals, fmax(time - old->age, 0));
    double jobs = fmax(arrived - earlier, 0);
    sum.low += jobs * fmax(young->kernel.low, 0);
    sum.value += jobs * (young->kernel.value + old->kernel.value) / 2;
    sum.high += jobs * old->kernel.high;
    arrived = earlier;
    young = old;
  }
  return (HfMeasure){sum.value, sum.low * (1 - SLACK), sum.high * (1 + SLACK)};
}

static HfMeasure survival_of(HfMeasure hazard)
{
  return (HfMeasure){exp(-hazard.value), exp(-hazard.high), exp(-hazard.low)};
}

/* Both bounds on the survival fall, so their sums by the ends of each step enclose its integral. */
static HfMeasure bound_lifetime(const HfLoad *load, const GArray *points, const HfBudget *budget)
{
  double from = 0, to = load->horizon;
  HfMeasure before = hf_measure_exact(1), sum = {0};

  if (hf_load_may_last_forever(load))
    return hf_measure_exact(INFINITY);
  while (to > 1e-290 && hazard_at(load, points, to).high > TIME_STEP - 1)
    to /= 2;
  while (to < 1e300 && !hf_budget_check(budget)) {
    HfMeasure after = survival_of(hazard_at(load, points, to));
    sum.low += (to - from) * after.low;
    sum.value += (to - from) * (before.value + after.value) / 2;
    sum.high += (to - from) * before.high;
    if (after.high * to < SLACK * sum.high)
      return (HfMeasure){sum.value, sum.low, sum.high * TIME_STEP};
    before = after;
    from = to;
    to *= after.low > 2 - TIME_STEP ? 1.5 : TIME_STEP;
  }
  return (HfMeasure){sum.value, sum.low, INFINITY};
}

HfResult *hf_server_bounds(const HfLoad *load, const GArray *times, const HfBudget *budget)
{
  g_autoptr(GArray) points = tabulate(load);
  if (!points)
    return NULL;
  HfResult *result = hf_result_new(HF_METHOD_BOUNDS);
  GArray *curve = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  for (guint i = 0; i < times->len; i++) {
    double time = g_array_index(times, double, i);
    g_array_append_vals(curve, &(HfCurvePoint){time, survival_of(hazard_at(load, points, time))},
                        1);
  }
  result->curves[HF_CURVE_SURVIVAL] = curve;
  result->curves[HF_CURVE_SURVIVAL_PUBLISHED] = g_array_ref(curve);

  HfMeasure last = hazard_at(load, points, load->horizon),
            life = bound_lifetime(load, points, budget);
  hf_result_set(result, HF_MEASURE_RELIABILITY, survival_of(last));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                (HfMeasure){-expm1(-last.value), -expm1(-last.low), -expm1(-last.high)});
  hf_result_set(result, HF_MEASURE_LIFETIME, life);
  hf_result_set(result, HF_MEASURE_LIFETIME_PUBLISHED, life);
  result->stopped = hf_job_cancelled(budget->job);
  return result;
}
