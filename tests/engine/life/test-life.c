#include "support/support.h"

#include "engine/life/means.h"
#include "engine/life/outages.h"
#include "engine/life/weibull.h"
#include "engine/random.h"

static double poisson_at_most(double count, double mean)
{
  double sum = 0;

  for (guint k = 0; k <= count; k++)
    sum += exp(k * log(mean) - mean - lgamma(k + 1.0));
  return sum;
}

/* The definition: at each end, a count as extreme as the one seen has a chance of 2.5%. */
static void test_interval(void)
{
  static const double counts[] = {0, 1, 2, 12, 150, 998, 999, 1000, 1001, 21512};

  for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
    HfMeasure rate = hf_poisson_rate(counts[i], 8);
    g_assert_cmpfloat(rate.value, ==, counts[i] / 8);
    hf_assert_near(poisson_at_most(counts[i], rate.high * 8), 0.025, 1e-7);
    if (counts[i])
      hf_assert_near(1 - poisson_at_most(counts[i] - 1, rate.low * 8), 0.025, 1e-7);
    else
      g_assert_cmpfloat(rate.low, ==, 0);
  }
}

static GArray *lifetimes_of(const HfLifeCount *counts, guint n, double unit)
{
  GArray *lifetimes = g_array_new(FALSE, FALSE, sizeof(HfLifeCount));

  g_array_append_vals(lifetimes, counts, n);
  for (guint i = 0; i < n; i++)
    g_array_index(lifetimes, HfLifeCount, i).time *= unit;
  hf_lifetimes_sort(lifetimes);
  return lifetimes;
}

static HfWeibullFit fit_of(const GArray *lifetimes)
{
  g_autoptr(GError) error = NULL;
  HfWeibullFit fit;

  hf_weibull_fit(lifetimes, NULL, &fit, &error);
  g_assert_no_error(error);
  return fit;
}

/* NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3. */
static const HfLifeCount nist[] = {{500, 0, 10}, {54, 1, 0},  {187, 1, 0}, {216, 1, 0},
                                   {240, 1, 0},  {244, 1, 0}, {335, 1, 0}, {361, 1, 0},
                                   {373, 1, 0},  {375, 1, 0}, {386, 1, 0}};

static void test_handbook(void)
{
  static const double units[] = {1, 1e-90, 1e90};

  for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
    g_autoptr(GArray) lifetimes = lifetimes_of(nist, G_N_ELEMENTS(nist), units[i]);
    HfWeibullFit fit = fit_of(lifetimes);
    hf_assert_near(fit.shape.value, 1.7208, 3e-5);
    hf_assert_near(fit.scale.value, 606.53 * units[i], 1e-5);
    g_assert_cmpint(fit.ageing, ==, HF_AGEING_NEITHER);
  }
}

static double log_likelihood(const GArray *lifetimes, double shape, double scale)
{
  double sum = 0;

  for (guint i = 0; i < lifetimes->len; i++) {
    const HfLifeCount *count = &g_array_index(lifetimes, HfLifeCount, i);
    sum += count->failed * log(shape / scale * pow(count->time / scale, shape - 1)) -
           (count->failed + count->survived) * pow(count->time / scale, shape);
  }
  return sum;
}

/* Over a grid of the parameter that is NAN. */
static double best_likelihood(const GArray *lifetimes, double shape, double scale)
{
  double best = -INFINITY;

  for (int i = -3000; i < 3000; i++)
    best = fmax(best, log_likelihood(lifetimes, isnan(shape) ? exp(i / 1e3) : shape,
                                     isnan(scale) ? 600 * exp(i / 1e3) : scale));
  return best;
}

static void test_ends_by_definition(void)
{
  g_autoptr(GArray) lifetimes = lifetimes_of(nist, G_N_ELEMENTS(nist), 1);
  HfWeibullFit fit = fit_of(lifetimes);
  double edge = fit.log_likelihood - 3.841459 / 2;

  hf_assert_near(log_likelihood(lifetimes, fit.shape.value, fit.scale.value), fit.log_likelihood,
                 1e-12);
  hf_assert_near(best_likelihood(lifetimes, fit.shape.low, NAN), edge, 1e-6);
  hf_assert_near(best_likelihood(lifetimes, fit.shape.high, NAN), edge, 1e-6);
  hf_assert_near(best_likelihood(lifetimes, NAN, fit.scale.low), edge, 1e-6);
  hf_assert_near(best_likelihood(lifetimes, NAN, fit.scale.high), edge, 1e-6);
}

/* With the scale 1, and censored at times that are uniform up to `horizon`. */
static GArray *draw(HfRandom *random, guint n, double shape, double horizon)
{
  GArray *lifetimes = g_array_new(FALSE, FALSE, sizeof(HfLifeCount));

  for (guint i = 0; i < n; i++) {
    double life = pow(hf_random_exponential(random), 1 / shape);
    double watched = horizon * hf_random_uniform(random);
    HfLifeCount count = {fmin(life, watched), life <= watched, life > watched};
    g_array_append_val(lifetimes, count);
  }
  hf_lifetimes_sort(lifetimes);
  return lifetimes;
}

static gboolean holds(HfMeasure measure, double truth)
{
  return measure.low <= truth && truth <= measure.high;
}

static HfMeasure survival_at(const GArray *lifetimes, double time)
{
  g_autoptr(GArray) curve = hf_kaplan_meier(lifetimes);
  guint i = curve->len - 1;

  while (g_array_index(curve, HfLifePoint, i).time > time)
    i--;
  return g_array_index(curve, HfLifePoint, i).chance;
}

/* With “-m thorough” it prints the table of docs/methods/life-data.md. */
static void test_coverage(void)
{
  static const struct {
    guint n;
    double shape, horizon, least;
  } cases[] = {{5, 2, 1e9, 0.86}, {10, 1, 1e9, 0.9}, {40, 0.6, 3, 0.92}, {100, 3, 1, 0.92}};
  const guint runs = g_test_thorough() ? 10000 : 400;

  for (guint c = 0; c < G_N_ELEMENTS(cases); c++) {
    HfRandom random = hf_random_stream(1, c);
    double shapes = 0, scales = 0, curves = 0, failures = 0;
    for (guint run = 0; run < runs; run++) {
      g_autoptr(GArray) lifetimes = draw(&random, cases[c].n, cases[c].shape, cases[c].horizon);
      HfWeibullFit fit = fit_of(lifetimes);
      shapes += holds(fit.shape, cases[c].shape);
      scales += holds(fit.scale, 1);
      curves += holds(survival_at(lifetimes, 0.7), exp(-pow(0.7, cases[c].shape)));
      failures += fit.failures;
    }
    g_test_message("%u units, %.1f failures: shape %.3f, scale %.3f, Kaplan-Meier %.3f", cases[c].n,
                   failures / runs, shapes / runs, scales / runs, curves / runs);
    g_assert_cmpfloat(fmin(shapes, scales) / runs, >, cases[c].least);
    g_assert_cmpfloat(fmax(shapes, scales) / runs, <, 0.98);
    g_assert_true(cases[c].n < 40 || curves / runs > 0.92);
  }
}

static void test_ageing(void)
{
  HfRandom random = hf_random_stream(2, 0);
  g_autoptr(GArray) wearing = draw(&random, 200, 2, 2);
  g_autoptr(GArray) early = draw(&random, 200, 0.5, 2);

  g_assert_cmpint(fit_of(wearing).ageing, ==, HF_AGEING_WEAR);
  g_assert_cmpint(fit_of(early).ageing, ==, HF_AGEING_EARLY_FAILURES);
}

static void test_ties_and_zeros(void)
{
  static const HfLifeCount apart[] = {{3, 1, 0}, {5, 0, 1}, {3, 1, 0}, {5, 1, 0}, {0, 2, 4}};
  static const HfLifeCount merged[] = {{3, 2, 0}, {5, 1, 1}};
  g_autoptr(GArray) first = lifetimes_of(apart, G_N_ELEMENTS(apart), 1);
  g_autoptr(GArray) second = lifetimes_of(merged, G_N_ELEMENTS(merged), 1);

  g_assert_cmpfloat(fit_of(first).shape.value, ==, fit_of(second).shape.value);
  g_assert_cmpfloat(fit_of(first).failed_at_zero, ==, 2);
}

/* Two failures have the shape 2.39936 / ln(t₂/t₁), from y tanh(y/2) = 2. */
static void test_extremes(void)
{
  static const double ratios[] = {1 + 1e-9, 2, 1e150};
  static const HfLifeCount unfit[][2] = {
      {{1, 0, 3}, {2, 0, 1}}, {{0, 1, 0}, {2, 0, 1}}, {{1, 0, 3}, {2, 4, 1}}};
  g_autoptr(GArray) lone = lifetimes_of((HfLifeCount[]){{1, 1, 0}, {2, 0, 1e9}}, 2, 1);

  for (guint i = 0; i < G_N_ELEMENTS(ratios); i++) {
    g_autoptr(GArray) two = lifetimes_of((HfLifeCount[]){{1, 1, 0}, {ratios[i], 1, 0}}, 2, 1);
    hf_assert_near(fit_of(two).shape.value, 2.399357 / log(ratios[i]), 1e-6);
  }
  hf_assert_near(fit_of(lone).shape.value, 1 / log(2), 1e-6);
  g_assert_cmpint(fit_of(lone).ageing, ==, HF_AGEING_UNKNOWN);
  for (guint i = 0; i < G_N_ELEMENTS(unfit); i++) {
    g_autoptr(GArray) lifetimes = lifetimes_of(unfit[i], 2, 1);
    g_assert_false(hf_weibull_fit(lifetimes, NULL, &(HfWeibullFit){0}, NULL));
  }
}

static void test_without_a_law(void)
{
  static const HfLifeCount counts[] = {{1, 1, 0}, {2, 0, 1}, {3, 1, 1}, {4, 1, 0}};
  g_autoptr(GArray) lifetimes = lifetimes_of(counts, G_N_ELEMENTS(counts), 1);
  g_autoptr(GArray) ranks = hf_median_ranks(lifetimes);
  const double johnson[] = {1, 1 + 5 / 4.0, 2.25 + 3.75 / 2};

  hf_assert_near(survival_at(lifetimes, 2.5).value, 0.8, 1e-12);
  hf_assert_near(survival_at(lifetimes, 3).value, 0.8 * 2 / 3, 1e-12);
  g_assert_cmpfloat(survival_at(lifetimes, 4).value, ==, 0);
  hf_assert_near(survival_at(lifetimes, 1).low, pow(0.8, exp(1.959964 * sqrt(0.05) / -log(0.8))),
                 1e-6);
  g_assert_cmpuint(ranks->len, ==, 3);
  for (guint i = 0; i < ranks->len; i++)
    hf_assert_near(g_array_index(ranks, HfLifePoint, i).chance.value, (johnson[i] - 0.3) / 5.4,
                   1e-12);
}

/* Times that are the square of exponential ones have the mean 2, and a long tail. */
static void test_mean_duration(void)
{
  static const guint sizes[] = {5, 30, 200};
  const guint runs = g_test_thorough() ? 10000 : 400;
  HfRandom random = hf_random_stream(3, 0);
  double plain[200], skewed[200];

  for (guint s = 0; s < G_N_ELEMENTS(sizes); s++) {
    double plain_held = 0, skewed_held = 0;
    for (guint run = 0; run < runs; run++) {
      for (guint i = 0; i < sizes[s]; i++) {
        plain[i] = hf_random_exponential(&random);
        skewed[i] = plain[i] * plain[i];
      }
      plain_held += holds(hf_mean_duration(plain, sizes[s]), 1);
      skewed_held += holds(hf_mean_duration(skewed, sizes[s]), 2);
    }
    g_test_message("%u times: exponential %.3f, skewed %.3f", sizes[s], plain_held / runs,
                   skewed_held / runs);
    g_assert_cmpfloat(plain_held / runs, >, 0.93);
    g_assert_cmpfloat(skewed_held / runs, >, 0.85);
  }
}

/* Against a clock that ticks. Starts are even and ends odd, so no outage ends as another begins. */
static void test_outages_by_ticks(void)
{
  HfRandom random = hf_random_stream(4, 0);

  for (guint run = 0; run < 200; run++) {
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(HfMachineFault));
    gboolean down[3][50] = {0};
    guint outages = 0, downtime = 0;

    for (guint i = 0; i < 12; i++) {
      guint machine = hf_random_below(&random, 3), start = 2 + 2 * hf_random_below(&random, 18);
      guint end = start + 1 + 2 * hf_random_below(&random, 5);
      g_array_append_vals(events, (HfMachineFault[]){{machine, NAN, end}, {machine, start, NAN}},
                          2);
      for (guint tick = start; tick < end; tick++)
        down[machine][tick] = TRUE;
    }
    for (guint machine = 0; machine < 3; machine++)
      for (guint tick = 1; tick < 50; tick++) {
        downtime += down[machine][tick];
        outages += down[machine][tick] && !down[machine][tick - 1];
      }
    hf_faults_pair(events);

    HfOutageSummary summary = hf_faults_summarize(events, 0, 50);
    g_assert_cmpuint(summary.n_outages, ==, outages);
    g_assert_cmpuint(summary.n_overlaps, ==, 12 - outages);
    g_assert_cmpfloat(summary.downtime, ==, downtime);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/life/interval", test_interval);
  g_test_add_func("/life/handbook", test_handbook);
  g_test_add_func("/life/ends-by-definition", test_ends_by_definition);
  g_test_add_func("/life/coverage", test_coverage);
  g_test_add_func("/life/ageing", test_ageing);
  g_test_add_func("/life/ties-and-zeros", test_ties_and_zeros);
  g_test_add_func("/life/extremes", test_extremes);
  g_test_add_func("/life/without-a-law", test_without_a_law);
  g_test_add_func("/life/mean-duration", test_mean_duration);
  g_test_add_func("/life/outages-by-ticks", test_outages_by_ticks);
  return g_test_run();
}
