#include "engine/server/lifetime.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#include "engine/server/settled.h"

#define TOLERANCE 1e-9
/* Ripples can make that slow, so a quick pass comes first. Its parts add up to this error. */
#define ROUGH_TOLERANCE 1e-5
#define ROUGH_ERROR 1e-4
/* A long run of periods is summed from this many of them. */
#define SAMPLED 13
/* With fewer periods in a run, the sampled ones would not be distinct. */
#define LEAST_RUN 36
#define MOST_PERIODS 4

typedef struct {
  const HfLoad *load;
  HfServerHazard *cumulative;
  HfReading reading;
  HfBudget *budget;
  double periods[MOST_PERIODS]; /* of the ripples in the survival function, rising */
  guint n_periods;
} Integral;

static double survival(double time, void *data)
{
  Integral *integral = data;
  hf_budget_step(integral->budget);
  return exp(-hf_server_hazard_at(integral->cumulative, integral->reading, time));
}

static double apply_rule(Integral *integral, double from, double to, double *error)
{
  gsl_function function = {survival, integral};
  double value, absolute, variation;
  gsl_integration_qk21(&function, from, to, &value, error, &absolute, &variation);
  return value;
}

static double integrate_smooth(Integral *integral, double from, double to, double tolerance)
{
  double error, value = apply_rule(integral, from, to, &error), middle = (from + to) / 2;
  if (!(error > tolerance) || to - from < 1e-12 * to || integral->budget->spent)
    return value;
  /* Errors of the halves have either sign, and a cusp's would never meet a halved tolerance. */
  double first = integrate_smooth(integral, from, middle, tolerance * G_SQRT2 / 2);
  return first + integrate_smooth(integral, middle, to, tolerance * G_SQRT2 / 2);
}

static double integrate(Integral *integral, guint n_periods, double from, double to,
                        double tolerance);

/* The integral over a period changes smoothly from one period to the next. So it is fitted from a
 * few, in the polynomials that are orthogonal on the run (Gram's), of which only the first has a
 * sum. Returns the sum, and in `error` what the last terms would add. A failed fit has an
 * infinite error, so that the run is split, in the end into single periods. */
static double fit_run(Integral *integral, guint level, double from, double count, double tolerance,
                      double *error)
{
  double period = integral->periods[level];
  double basis[SAMPLED][SAMPLED], values[SAMPLED];

  for (guint i = 0; i < SAMPLED; i++) {
    double index = round((count - 1) * (1 - cos(G_PI * (i + 0.5) / SAMPLED)) / 2);
    double x = (2 * index + 1) / count - 1;
    basis[i][0] = 1;
    basis[i][1] = 2 * x;
    for (guint k = 1; k + 1 < SAMPLED; k++)
      basis[i][k + 1] = 2 * x * basis[i][k] - 4.0 * k * k * (1 - k * k / (count * count)) /
                                                  (4 * k * k - 1) * basis[i][k - 1];
    values[i] = integrate(integral, level, from + index * period, from + (index + 1) * period,
                          tolerance / count);
  }
  gsl_matrix_view matrix = gsl_matrix_view_array(basis[0], SAMPLED, SAMPLED);
  gsl_vector_view terms = gsl_vector_view_array(values, SAMPLED);
  if (gsl_linalg_HH_svx(&matrix.matrix, &terms.vector) != GSL_SUCCESS) {
    *error = INFINITY;
    return NAN;
  }
  *error = count * (fabs(values[SAMPLED - 1]) + fabs(values[SAMPLED - 2]));
  return count * values[0];
}

static double sum_run(Integral *integral, guint level, double from, double count, double tolerance)
{
  double period = integral->periods[level], sum = 0, error;
  if (count < LEAST_RUN) {
    for (guint i = 0; i < count; i++)
      sum += integrate(integral, level, from + i * period, from + (i + 1) * period,
                       tolerance / sqrt(count));
    return sum;
  }
  sum = fit_run(integral, level, from, count, tolerance, &error);
  if (!(error > tolerance) || integral->budget->spent)
    return sum;
  double half = floor(count / 2);
  sum = sum_run(integral, level, from, half, tolerance * G_SQRT2 / 2);
  return sum +
         sum_run(integral, level, from + half * period, count - half, tolerance * G_SQRT2 / 2);
}

/* Cuts the range at the multiples of the longest of the first `n_periods` periods. */
static double integrate(Integral *integral, guint n_periods, double from, double to,
                        double tolerance)
{
  if (to - from <= 1e-14 * to || integral->budget->spent)
    return 0;
  /* A period that rounding hides cannot be cut at. */
  if (n_periods == 0 || integral->periods[n_periods - 1] < 1e-9 * to)
    return integrate_smooth(integral, from, to, tolerance);

  guint level = n_periods - 1;
  double period = integral->periods[level];
  double first = ceil(from / period), last = floor(to / period);
  if (last < first)
    return integrate(integral, level, from, to, tolerance);
  if (last - first > 1) {
    /* Ripples that are too small to matter do not disturb the rule. */
    double error, value = apply_rule(integral, from, to, &error);
    if (error <= tolerance / 4)
      return value;
  }
  double sum = integrate(integral, level, from, first * period, tolerance);
  sum += sum_run(integral, level, first * period, last - first, tolerance);
  return sum + integrate(integral, level, last * period, to, tolerance);
}

static void add_period(Integral *integral, double period)
{
  guint place = 0;
  while (place < integral->n_periods && integral->periods[place] < period)
    place++;
  if (period == 0 || isinf(period) ||
      (place < integral->n_periods && integral->periods[place] == period))
    return;
  for (guint i = integral->n_periods++; i > place; i--)
    integral->periods[i] = integral->periods[i - 1];
  integral->periods[place] = period;
}

static void find_periods(Integral *integral)
{
  const HfLoad *load = integral->load;
  double common = 0;

  add_period(integral, load->baseline->period);
  if (!hf_load_is_harmless(load)) {
    add_period(integral, load->arrivals->period);
    if (load->dependence)
      add_period(integral, load->dependence->period);
    else if (integral->reading == HF_READING_ARRIVAL && load->markov->n_states > 1)
      add_period(integral, load->markov->step);
  }
  for (guint i = 0; i < integral->n_periods; i++)
    common = hf_common_period(common, integral->periods[i], 12);
  add_period(integral, common);
}

static double next_knot(const HfCurve *curve, double time)
{
  return curve && curve->shape == HF_TAG_TABLE ? hf_curve_next_turn(curve, time) : INFINITY;
}

static double next_kink(const HfLoad *load, double time)
{
  return fmin(fmin(next_knot(load->baseline, time), next_knot(load->arrivals, time)),
              next_knot(load->dependence, time));
}

/* A time that most servers reach, and not twice that: the scale of the lifetime. */
static double usual_life(Integral *integral)
{
  double time = integral->load->horizon;
  while (time < 1e290 && survival(2 * time, integral) >= 0.5 && !integral->budget->spent)
    time *= 2;
  while (time > 1e-290 && survival(time, integral) < 0.5 && !integral->budget->spent)
    time /= 2;
  return time;
}

static HfMeasure integrate_life(Integral *integral, double usual, double precision)
{
  const HfLoad *load = integral->load;
  /* While the first jobs build up the load, the function bends on a shorter scale. */
  double first = CLAMP(8 * hf_server_hazard_time_scale(integral->cumulative), 1e-5 * usual, usual);
  double from = 0, total = 0, alive = 1, hazard = NAN;

  while (from < 1e300) {
    double to = fmin(fmax(CLAMP(usual, 2 * from, 8 * from), first), next_kink(load, from));
    double tolerance = precision * fmax(total, usual / 2);
    double part = integrate(integral, integral->n_periods, from, to, tolerance);
    double left = survival(to, integral);
    if (integral->budget->spent || isnan(part))
      break;
    total += part;
    /* The rest is small only if the function is small and also still falls. */
    gboolean falls = left < alive / 2 && isinf(next_kink(load, to));
    if ((left == 0 && part == 0) || (falls && fmax(left * to, 1e-4 * part) < 1e-2 * tolerance))
      return hf_measure_exact(total);
    hazard = log(alive / left) / (to - from);
    alive = left;
    from = to;
  }
  return (HfMeasure){total + (hazard > 0 ? alive / hazard : 0), total, INFINITY};
}

HfMeasure hf_lifetime(const HfLoad *load, HfServerHazard *cumulative, HfReading reading,
                      HfBudget *budget)
{
  if (hf_load_may_last_forever(load))
    return hf_measure_exact(INFINITY);

  Integral integral = {load, cumulative, reading, budget, {0}, 0};
  double usual = usual_life(&integral);
  find_periods(&integral);
  if (integral.n_periods == 0)
    return integrate_life(&integral, usual, TOLERANCE);

  HfMeasure rough = integrate_life(&integral, usual, ROUGH_TOLERANCE);
  if (isinf(rough.high))
    return rough;
  HfMeasure fine = integrate_life(&integral, usual, TOLERANCE);
  if (isfinite(fine.high))
    return fine;
  return (HfMeasure){rough.value, rough.value * (1 - ROUGH_ERROR), rough.value * (1 + ROUGH_ERROR)};
}
