#include "engine/server/channels.h"
#include "engine/server/draws.h"
#include "reference.h"
#include "support/support.h"

static void test_table_1(void)
{
  static const double dependent[] = {0.490075, 0.00985075, 7.45e-5, 7.45e-5, 0.00985075, 0.490075};
  static const double independent[] = {0.03125, 0.15625, 0.3125, 0.3125, 0.15625, 0.03125};
  for (guint n = 0; n <= 5; n++) {
    hf_assert_near(hf_channels_pmf((HfChannels){5, 0.5, 0.99}, n), dependent[n],
                   dependent[n] < 1e-3 ? 1e-3 : 1e-6);
    hf_assert_near(hf_channels_pmf((HfChannels){5, 0.5, 0}, n), independent[n], 1e-13);
  }
}

static double correlation_from_variance(HfChannels law, double others)
{
  double p = law.selection, variance = 0;
  for (guint n = 0; n <= law.channels; n++)
    variance += hf_channels_pmf(law, n) * pow(n - law.channels * p, 2);
  return (variance / (p * (1 - p)) - law.channels - others) / 2;
}

/* Two channels have one pair, with the first. Three have two such, and one of later channels. */
static void test_correlations(void)
{
  for (guint tenths = 0; tenths <= 10; tenths++) {
    double delta = tenths / 10.0;
    g_assert_cmpfloat_with_epsilon(correlation_from_variance((HfChannels){2, 0.3, delta}, 0), delta,
                                   1e-12);
    g_assert_cmpfloat_with_epsilon(
        correlation_from_variance((HfChannels){3, 0.3, delta}, 4 * delta), delta * delta, 1e-12);
  }
}

static void test_drawn_correlations(void)
{
  const guint draws = 200000;
  const HfChannels law = {3, 0.3, 0.6};
  HfRandom random = hf_random_stream(1, 0);
  gsl_rng rng = hf_rng_on(&random);
  double with_first = 0, later = 0, p = law.selection;

  for (guint i = 0; i < draws; i++) {
    gboolean first;
    guint count = hf_channels_draw(law, &rng, &first);
    with_first += first ? (count - 1) / 2.0 : 0;
    later += count - first == 2;
  }
  g_assert_cmpfloat_with_epsilon((with_first / draws - p * p) / (p * (1 - p)), 0.6, 0.015);
  g_assert_cmpfloat_with_epsilon((later / draws - p * p) / (p * (1 - p)), 0.36, 0.015);
}

static void test_closed_form(void)
{
  static const HfChannels laws[] = {{1, 0.4, 0.5},      {2, 0.4, 1},       {2, 1, 0},
                                    {7, 0.9, 0.2},      {300, 0.5, 0.99},  {10000, 0.5, 0.01},
                                    {10000, 0.5, 0.99}, {10000, 1e-4, 0.3}};
  for (guint i = 0; i < G_N_ELEMENTS(laws); i++) {
    HfChannels law = laws[i];
    g_autofree long double *pmf = reference_pmf(law.channels, law.selection, law.dependence);
    for (int decade = -8; decade <= 0; decade++) {
      double x = 8 * pow(10, decade) / law.channels;
      long double wanted = 0;
      for (guint n = 0; n <= law.channels; n++)
        wanted += pmf[n] * n * expl(-(long double)x * n);
      hf_assert_near(hf_channels_discounted_mean(law, x), (double)wanted, 1e-13);
    }
    for (guint n = 0; n <= law.channels; n++)
      if (pmf[n] > 1e-20L)
        hf_assert_near(hf_channels_pmf(law, n), (double)pmf[n], 1e-9);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/server/channels/table-1", test_table_1);
  g_test_add_func("/server/channels/correlations", test_correlations);
  g_test_add_func("/server/channels/drawn-correlations", test_drawn_correlations);
  g_test_add_func("/server/channels/closed-form", test_closed_form);
  return g_test_run();
}
