#include "model/edit.h"
#include "oracle.h"

static HfResult *with_importance(const HfModel *model, HfMethod method, guint64 samples)
{
  HfOptions options = options_for(method);
  options.importance = TRUE;
  options.samples = samples;
  return analyze(model, options);
}

static void test_exact(void)
{
  for (guint seed = 0; seed < 24; seed++) {
    g_autoptr(HfModel) model =
        random_model(seed, (Shape){3, 3, 2, 1, 2, 0, seed % 2 ? 0.2 : 1e-6, seed % 3 == 0});
    g_autoptr(HfResult) result = with_importance(model, HF_METHOD_AUTO, 0);
    double whole = brute_force(model).unreliability;

    g_assert_cmpint(result->importance_method, ==, HF_METHOD_AUTO);
    g_assert_cmpuint(result->importance->len, ==, 6 + 5 + 3);
    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance got = g_array_index(result->importance, HfImportance, i);
      g_assert_cmpfloat_with_epsilon(got.value.value, whole - unreliability_sparing(model, got.key),
                                     1e-10 * whole + G_MINDOUBLE);
    }
  }
}

static void test_simulated(void)
{
  static const double rates[] = {0.2, 1e-6, 1.5};
  guint covered = 0, count = 0;

  for (guint seed = 0; seed < 24; seed++) {
    g_autoptr(HfModel) model =
        random_model(seed, (Shape){3, 3, 1, 1, 2, seed % 2, rates[seed % 3], seed % 4 == 0});
    g_autoptr(HfResult) result = with_importance(model, HF_METHOD_SIMULATE, 40000);
    Truth whole = brute_force(model);

    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance got = g_array_index(result->importance, HfImportance, i);
      double wanted = whole.unreliability - unreliability_sparing(model, got.key);
      double rounding = 1e-8 * whole.unreliability;
      g_assert_cmpfloat(fabs(got.value.value - wanted), <=,
                        1.5 * (got.value.high - got.value.low) + rounding);
      g_assert_cmpfloat(got.value.high - got.value.low, <=, 0.1 * whole.unreliability);
      count += wanted > rounding;
      covered += wanted > rounding && holds(got.value, wanted);
    }
  }
  g_test_message("%u of %u", covered, count);
  g_assert_cmpuint(covered, >=, count * 9 / 10);
}

/* A task that is planted without a second copy, among a thousand that have one. */
static void test_thousand_tasks(void)
{
  g_autoptr(HfModel) model = random_model(1, (Shape){1000, 12, 4, 2, 2, 0, 1e-6, FALSE});
  const HfCopy *copy = hf_model_copy_at(model, 1000);
  HfKey task = copy->task, gone = copy->base.key;

  hf_model_remove(model, &gone, 1);
  hf_model_edit_task(model, task)->failure_rate = 1e-4;
  g_autoptr(HfResult) result = with_importance(model, HF_METHOD_AUTO, 20000);
  HfImportance first = g_array_index(result->importance, HfImportance, 0);

  hf_model_edit_task(model, task)->failure_rate = 0;
  HfOptions options = options_for(HF_METHOD_SIMULATE);
  options.samples = 20000;
  g_autoptr(HfResult) spared = analyze(model, options);

  g_assert_cmpuint(first.key, ==, task);
  hf_assert_near(first.value.value,
                 result->measures[HF_MEASURE_UNRELIABILITY].value -
                     spared->measures[HF_MEASURE_UNRELIABILITY].value,
                 0.05);
}

static void test_names_its_own_method(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfResult) bounds = with_importance(model, HF_METHOD_BOUNDS, 10000);
  g_autoptr(HfResult) paper = with_importance(model, HF_METHOD_PAPER, 0);

  g_assert_cmpint(bounds->importance_method, ==, HF_METHOD_SIMULATE);
  g_assert_cmpint(paper->importance_method, ==, HF_METHOD_EXACT);
  g_assert_cmpuint(g_array_index(paper->importance, HfImportance, 0).key, ==,
                   g_array_index(bounds->importance, HfImportance, 0).key);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/importance/exact", test_exact);
  g_test_add_func("/replicated/importance/simulated", test_simulated);
  g_test_add_func("/replicated/importance/thousand-tasks", test_thousand_tasks);
  g_test_add_func("/replicated/importance/method", test_names_its_own_method);
  return g_test_run();
}
