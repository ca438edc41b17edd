#include "engine/schedule/samples.h"
#include "model/error.h"
#include "model/schedule/timeline.h"

static HfResult *with_k(const HfModel *model, int k)
{
  HfOptions options = hf_options_default();
  options.k = k;
  return analyze_with(model, options, HF_METHOD_PAPER);
}

static void test_brute_force(void)
{
  guint n_estimates = 0;
  for (guint32 seed = 0; seed < 400; seed++) {
    if (seed & 6)
      continue; /* general, or lossy */
    g_autoptr(HfModel) model = sample_small(seed);
    double truth = brute_force(model);
    g_autoptr(HfResult) whole = with_k(model, -1);
    g_assert_cmpint(whole->method, ==, HF_METHOD_PAPER);
    hf_assert_near(unreliability_of(whole).value, truth, 1e-10);
    for (int k = 0; k < 3; k++) {
      g_autoptr(HfResult) result = with_k(model, k);
      HfMeasure found = unreliability_of(result);
      g_assert_cmpfloat(found.low, <=, truth * (1 + 1e-10));
      g_assert_cmpfloat(found.high, >=, truth * (1 - 1e-10));
      g_assert_true(k > 0 || found.value == found.high);
      n_estimates += fabs(found.value - truth) > 1e-6 * truth;
    }
  }
  g_assert_cmpuint(n_estimates, >, 50);
}

/* As in section 5.2: 20 tasks on five processors, each task twice. */
static void test_error_falls_with_k(void)
{
  double errors[6] = {0};
  for (guint32 seed = 0; seed < 6; seed++) {
    g_autoptr(HfModel) model =
        sample_schedule(seed, (Shape){20, 5, 2, HF_FAILURES_FAIL_STOP, .rate = 0.02});
    double truth = exact_unreliability(model);
    for (int k = 0; k <= 5; k++) {
      g_autoptr(HfResult) result = with_k(model, k);
      errors[k] += fabs(unreliability_of(result).value - truth);
    }
  }
  g_assert_cmpfloat(errors[3], <, errors[0]);
  g_assert_cmpfloat(errors[4], <, errors[3]);
  g_assert_cmpfloat(errors[5], <, 1e-10);
}

static void assert_refused(Shape shape, gsize memory, HfError code, const char *word)
{
  g_autoptr(HfModel) model = sample_schedule(1, shape);
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_PAPER;
  options.memory_cap = memory;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, (int)code);
  hf_assert_contains(error->message, word);
  hf_assert_contains(error->message, "exact");
}

static void test_refusals(void)
{
  assert_refused((Shape){12, 4, 2, HF_FAILURES_FAIL_STOP, .general = TRUE, .rate = 0.1}, 1 << 20,
                 HF_ERROR_UNSUPPORTED, "general");
  assert_refused((Shape){12, 4, 2, HF_FAILURES_FAIL_STOP, .lossy = 1, .rate = 0.1}, 1 << 20,
                 HF_ERROR_UNSUPPORTED, "transfer-failure");
  assert_refused((Shape){40, 10, 2, HF_FAILURES_FAIL_STOP, .rate = 0.1}, 1 << 20,
                 HF_ERROR_TOO_LARGE, "smaller k");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/recursion/brute-force", test_brute_force);
  g_test_add_func("/schedule/recursion/error-falls-with-k", test_error_falls_with_k);
  g_test_add_func("/schedule/recursion/refusals", test_refusals);
  return g_test_run();
}
