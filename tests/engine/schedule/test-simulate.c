#include "engine/schedule/samples.h"

static gboolean covers(HfMeasure measure, double truth)
{
  return measure.low <= truth * (1 + 1e-9) && truth * (1 - 1e-9) <= measure.high;
}

static HfOptions sampling(guint64 samples)
{
  HfOptions options = hf_options_default();
  options.samples = samples;
  options.threads = 1;
  return options;
}

static void test_coverage(void)
{
  guint n_missed = 0;
  for (guint32 seed = 0; seed < 200; seed++) {
    g_autoptr(HfModel) model = sample_small(seed);
    HfOptions options = sampling(4000);
    options.seed = seed;
    g_autoptr(HfResult) result = analyze_with(model, options, HF_METHOD_SIMULATE);
    double truth = brute_force(model);
    hf_assert_near(unreliability_of(result).value, truth, 0.2);
    n_missed += !covers(unreliability_of(result), truth);
  }
  g_assert_cmpuint(n_missed, <=, 18);
}

static void test_rare_failures(void)
{
  for (guint32 seed = 0; seed < 8; seed++) {
    g_autoptr(HfModel) model =
        sample_schedule(seed, (Shape){30, 6, 3, seed & 1, .general = seed >> 1 & 1,
                                      .lossy = seed & 4, .rate = 1e-8});
    g_autoptr(HfResult) result = analyze_with(model, sampling(0), HF_METHOD_SIMULATE);
    HfMeasure found = unreliability_of(result);
    double truth = exact_unreliability(model);
    g_assert_cmpfloat(truth, <, 1e-5);
    g_assert_cmpfloat(found.high - found.low, <, 0.021 * truth);
    hf_assert_near(found.value, truth, 0.02);
  }
}

static void test_importance(void)
{
  guint n_missed = 0, n_checked = 0;
  HfOptions options = sampling(8000);
  options.importance = TRUE;
  for (guint32 seed = 0; seed < 48; seed++) {
    g_autoptr(HfModel) model = sample_small(seed);
    g_autoptr(HfResult) result = analyze_with(model, options, HF_METHOD_SIMULATE);
    double whole = brute_force(model);
    for (guint i = 0; i < result->importance->len; i++, n_checked++) {
      const HfImportance *item = &g_array_index(result->importance, HfImportance, i);
      g_autoptr(HfModel) spared = sample_without_failures_of(model, item->key);
      double truth = whole - brute_force(spared);
      g_assert_cmpfloat_with_epsilon(item->value.value, truth, 0.1 * whole + G_MINDOUBLE);
      n_missed += truth > 1e-6 * whole && !covers(item->value, truth);
    }
  }
  g_assert_cmpuint(n_missed, <=, n_checked / 10);
}

static void test_threads(void)
{
  g_autoptr(HfModel) model =
      sample_schedule(1, (Shape){30, 6, 3, HF_FAILURES_FAIL_STOP, TRUE, 5, .rate = 1e-3});
  HfOptions options = sampling(20000);
  g_autoptr(HfResult) alone = analyze_with(model, options, HF_METHOD_SIMULATE);
  options.threads = 3;
  g_autoptr(HfResult) shared = analyze_with(model, options, HF_METHOD_SIMULATE);
  g_assert_cmpfloat(unreliability_of(alone).value, ==, unreliability_of(shared).value);
  g_assert_cmpfloat(unreliability_of(alone).low, <, unreliability_of(alone).high);
}

static void test_rare_success(void)
{
  for (guint32 seed = 0; seed < 8; seed++) {
    g_autoptr(HfModel) model =
        sample_schedule(seed, (Shape){60, 6, 3, HF_FAILURES_FAIL_STOP, seed & 1, .rate = 0.3});
    g_autoptr(HfResult) exact = analyze_with(model, sampling(0), HF_METHOD_EXACT);
    g_autoptr(HfResult) result = analyze_with(model, sampling(4000), HF_METHOD_SIMULATE);
    double truth = exact->measures[HF_MEASURE_RELIABILITY].value;
    g_assert_cmpfloat(truth, <, 1e-5);
    g_assert_true(covers(result->measures[HF_MEASURE_RELIABILITY], truth));
    g_assert_cmpfloat(result->measures[HF_MEASURE_RELIABILITY].high, <, 0.05);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/simulate/coverage", test_coverage);
  g_test_add_func("/schedule/simulate/rare-failures", test_rare_failures);
  g_test_add_func("/schedule/simulate/importance", test_importance);
  g_test_add_func("/schedule/simulate/threads", test_threads);
  g_test_add_func("/schedule/simulate/rare-success", test_rare_success);
  return g_test_run();
}
