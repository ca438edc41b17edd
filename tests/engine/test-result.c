#include "engine/describe.h"
#include "engine/pmf.h"
#include "support/support.h"

static void test_pmf_joins_equal_times(void)
{
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  hf_pmf_add(pmf, 7, 0.25);
  hf_pmf_add(pmf, 0.1 + 0.2, 0.25);
  hf_pmf_add(pmf, 0.3 * (1 + 5e-10), 0.25);
  hf_pmf_add(pmf, 0.3 * (1 + 5e-9), 0.25);
  hf_pmf_add(pmf, 9, 0);
  g_autoptr(HfResult) result = hf_result_new(HF_METHOD_EXACT);
  hf_pmf_store(pmf, 0.5, result);
  g_assert_false(result->pmf_binned);
  g_assert_cmpuint(result->pmf->len, ==, 3);
  hf_assert_near(g_array_index(result->pmf, HfTimePoint, 0).probability, 0.25, 0);
  hf_assert_near(g_array_index(result->pmf, HfTimePoint, 2).time, 7.0, 0);
}

static void test_pmf_bins_keep_the_mean(void)
{
  enum { N = 200000 };
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  g_autoptr(HfPmf) other = hf_pmf_new();
  for (int i = 1; i <= N; i++)
    hf_pmf_add(i % 7 ? other : pmf, i, 1.0 / N);
  hf_pmf_merge(pmf, other);
  g_autoptr(HfResult) result = hf_result_new(HF_METHOD_EXACT);
  hf_pmf_store(pmf, 1, result);
  g_assert_true(result->pmf_binned);
  g_assert_cmpuint(result->pmf->len, <=, HF_PMF_MAX_POINTS);
  g_assert_cmpuint(result->pmf->len, >, HF_PMF_MAX_POINTS / 4);
  double mean = 0;
  for (guint i = 0; i < result->pmf->len; i++)
    mean += g_array_index(result->pmf, HfTimePoint, i).time *
            g_array_index(result->pmf, HfTimePoint, i).probability;
  hf_assert_near(mean, (N + 1) / 2.0, 1e-10);
}

static void test_reliability_never_rounds_to_one(void)
{
  static const struct {
    double unreliability;
    const char *text, *nines;
  } cases[] = {{0.21909, "78.09%", NULL},
               {4.8e-4, "99.952%", "3 nines"},
               {2.4e-8, "1 − 2.4e-8", "7 nines"},
               {1e-17, "1 − 1e-17", "17 nines"},
               {0, "100%", NULL},
               {1, "0%", NULL}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    const double failing = cases[i].unreliability;
    g_autofree char *text = hf_describe_probability(1 - failing, failing);
    g_autoptr(HfResult) result = hf_result_new(HF_METHOD_EXACT);
    hf_result_set(result, HF_MEASURE_UNRELIABILITY, hf_measure_exact(failing));
    g_autofree char *nines = hf_describe_measure_nines(result, HF_MEASURE_RELIABILITY);
    g_assert_null(hf_describe_measure_nines(result, HF_MEASURE_UNRELIABILITY));
    g_assert_cmpstr(text, ==, cases[i].text);
    g_assert_cmpstr(nines, ==, cases[i].nines);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/result/pmf-joins-equal-times", test_pmf_joins_equal_times);
  g_test_add_func("/result/pmf-bins-keep-the-mean", test_pmf_bins_keep_the_mean);
  g_test_add_func("/result/never-rounds-to-one", test_reliability_never_rounds_to_one);
  return g_test_run();
}
