#include "reference.h"

#include <math.h>

/* Adds a binomial law, built outwards from its mode. */
static void add_binomial(long double *pmf, guint n, long double p, long double weight)
{
  g_autofree long double *terms = g_new0(long double, n + 1);
  guint mode = MIN((guint)((n + 1) * p), n);
  long double total = terms[mode] = 1;
  for (guint k = mode; k < n && terms[k] > 1e-40L; k++)
    total += terms[k + 1] = terms[k] * (n - k) / (k + 1) * p / (1 - p);
  for (guint k = mode; k > 0 && terms[k] > 1e-40L; k--)
    total += terms[k - 1] = terms[k] * k / (n - k + 1) * (1 - p) / p;
  for (guint k = 0; k <= n; k++)
    pmf[k] += weight * terms[k] / total;
}

long double *reference_pmf(guint channels, double selection, double dependence)
{
  long double *pmf = g_new0(long double, channels + 1), p = selection, q = 1 - p;
  add_binomial(pmf, channels - 1, p - dependence * p, q);
  add_binomial(pmf + 1, channels - 1, p + dependence * q, p);
  return pmf;
}

static double rate(const HfLoad *load, double dependence, double arrival, double now)
{
  g_autofree long double *pmf = reference_pmf(load->channels, load->selection, dependence);
  double ending = 1 / hf_as_exponential(load->laws->pdata[0])->mean;
  long double kernel = 0;
  for (guint n = 1; n <= load->channels; n++) {
    double stress = n * load->stress;
    if (pmf[n] > 0)
      kernel += pmf[n] * stress / (stress + ending) * -expm1(-(stress + ending) * (now - arrival));
  }
  return hf_curve_at(load->arrivals, arrival) * (double)kernel;
}

static double single_rate(const HfLoad *load, HfReading reading, double arrival, double now)
{
  if (!load->markov)
    return rate(load, hf_load_dependence(load, reading == HF_READING_ARRIVAL ? arrival : now),
                arrival, now);
  double mix = 0;
  for (guint i = 0; i < load->markov->n_states; i++)
    mix += load->markov->stationary[i] * rate(load, load->markov->values[i], arrival, now);
  return mix;
}

enum { MOST_STATES = 5 };

static void slope(const HfLoad *load, const double *alive, double arrival, double now, double *out)
{
  const HfMarkov *markov = load->markov;
  for (guint to = 0; to < markov->n_states; to++) {
    out[to] = -alive[to] * rate(load, markov->values[to], arrival, now);
    for (guint from = 0; markov->step == 0 && from < markov->n_states; from++)
      out[to] += alive[from] * hf_markov_entry(markov, from, to);
  }
}

/* The classical Runge-Kutta method. */
static double over_paths(const HfLoad *load, double now, guint steps)
{
  static const double offsets[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
  const HfMarkov *markov = load->markov;
  guint n = markov->n_states, per_transition = (guint)lround(markov->step * steps);
  double alive[MOST_STATES] = {0}, trial[MOST_STATES] = {0}, total = 0;

  memcpy(alive, markov->stationary, n * sizeof *alive);
  for (guint step = 0; step < lround(now * steps); step++) {
    double slopes[MOST_STATES] = {0}, next[MOST_STATES] = {0};
    memcpy(next, alive, sizeof next);
    for (guint stage = 0; stage < 4; stage++) {
      for (guint i = 0; i < n; i++)
        trial[i] = alive[i] + offsets[stage] * slopes[i] / steps;
      slope(load, trial, (step + offsets[stage]) / steps, now, slopes);
      for (guint i = 0; i < n; i++)
        next[i] += weights[stage] * slopes[i] / steps / 6;
    }
    gboolean moves = per_transition > 0 && (step + 1) % per_transition == 0;
    for (guint to = 0; to < n; to++) {
      alive[to] = moves ? 0 : next[to];
      for (guint from = 0; moves && from < n; from++)
        alive[to] += next[from] * hf_markov_entry(markov, from, to);
    }
  }
  for (guint i = 0; i < n; i++)
    total += alive[i];
  return -log(total);
}

double reference_cumulative(const HfLoad *load, HfReading reading, double time, guint steps)
{
  double cumulative = hf_curve_integral(load->baseline, time);
  if (load->markov && reading == HF_READING_ARRIVAL)
    return cumulative + over_paths(load, time, steps);
  /* Three-point Gauss rules. */
  for (guint step = 0; step < lround(time * steps); step++)
    for (int node = -1; node <= 1; node++)
      cumulative += (node ? 5 : 8) / 18.0 / steps *
                    single_rate(load, reading, (step + 0.5 + node * sqrt(0.15)) / steps, time);
  return cumulative;
}
