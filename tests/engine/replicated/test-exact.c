/* The exact method, the paper's and the bounds. */
#include "model/error.h"
#include "oracle.h"

static void test_paper_table_2(void)
{
  static const HfTimePoint table[] = {{55, 0.7070}, {61, 0.0420}, {71, 0.0299}, {77, 0.0020}};
  static const HfMethod methods[] = {HF_METHOD_AUTO, HF_METHOD_EXACT, HF_METHOD_PAPER};
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");

  for (guint m = 0; m < G_N_ELEMENTS(methods); m++) {
    g_autoptr(HfResult) result = analyze(model, options_for(methods[m]));
    g_assert_cmpint(result->method, ==, m == 0 ? HF_METHOD_EXACT : methods[m]);
    g_assert_cmpuint(result->pmf->len, ==, G_N_ELEMENTS(table));
    for (guint i = 0; i < G_N_ELEMENTS(table); i++) {
      HfTimePoint point = g_array_index(result->pmf, HfTimePoint, i);
      hf_assert_near(point.time, table[i].time, 1e-12);
      g_assert_cmpfloat_with_epsilon(point.probability, table[i].probability, 5e-5);
    }
    g_assert_cmpfloat_with_epsilon(result->measures[HF_MEASURE_UNRELIABILITY].value, 0.2191, 5e-5);
  }
}

/* The rates are fitted to Table 2, and give this table within 0.6%. */
static void test_paper_table_3(void)
{
  static const double table[] = {8.1465, 8.9299, 12.7353, 14.8568, 13.9902, 15.7041};
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");

  for (guint i = 0; i < G_N_ELEMENTS(table); i++) {
    g_autofree char *id = g_strdup_printf("strategy-%u", i + 1);
    HfOptions options = options_for(HF_METHOD_PAPER);
    options.strategy = hf_test_key(model, id);
    g_autoptr(HfResult) result = analyze(model, options);
    hf_assert_near(result->measures[HF_MEASURE_PERFORMABILITY].value, table[i] * 1e-3, 0.006);
  }
}

static void test_against_brute_force(void)
{
  static const double rates[] = {0.3, 1e-9, 5, 0.01};

  for (guint seed = 0; seed < 200; seed++) {
    Shape shape = {1 + seed % 4, 3, seed % 3, 1, 3, 0, rates[seed / 4 % 4], seed % 5 < 3};
    g_autoptr(HfModel) model = random_model(seed, shape);
    Truth truth = brute_force(model);
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) bounds = analyze(model, options_for(HF_METHOD_BOUNDS));

    for (guint i = 0; i < N_TASK_MEASURES; i++) {
      HfMeasureId id = task_measures[i];
      hf_assert_near(exact->measures[id].value, truth_of(&truth, id), 1e-10);
      g_assert_cmpfloat(exact->measures[id].low, ==, exact->measures[id].high);
      g_assert_true(holds(bounds->measures[id], truth_of(&truth, id)));
    }
  }
}

static void test_paper_against_exact(void)
{
  for (guint seed = 0; seed < 100; seed++) {
    g_autoptr(HfModel) model =
        random_model(seed, (Shape){2 + seed % 3, 4, 2, 1, 2, 0, seed % 2 ? 0.2 : 1e-4, seed % 3});
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) paper = analyze(model, options_for(HF_METHOD_PAPER));

    for (guint i = 0; i < N_TASK_MEASURES; i++)
      hf_assert_near(paper->measures[task_measures[i]].value,
                     exact->measures[task_measures[i]].value, 1e-8);
  }
}

static void test_bounds_enclose(void)
{
  guint n_open = 0;

  for (guint seed = 0; seed < 12; seed++) {
    g_autoptr(HfModel) model =
        random_model(seed, (Shape){15, 6, 3, 2, 2, 0, seed % 2 ? 1e-6 : 0.02, seed % 3 == 0});
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    HfOptions options = options_for(HF_METHOD_BOUNDS);
    options.time_limit = seed % 4 < 2 ? 1e-4 : 10;
    options.threads = 3;
    g_autoptr(HfResult) bounds = analyze(model, options);

    g_assert_cmpint(bounds->method, ==, HF_METHOD_BOUNDS);
    for (guint i = 0; i < N_TASK_MEASURES; i++)
      g_assert_true(
          holds(bounds->measures[task_measures[i]], exact->measures[task_measures[i]].value));
    HfMeasure found = bounds->measures[HF_MEASURE_UNRELIABILITY];
    n_open += found.high > found.low * 1.001;
    if (options.time_limit > 1)
      hf_assert_near(found.high, found.low, 1e-9);
  }
  g_assert_cmpuint(n_open, >, 0);
}

/* Large walks go in vector lanes, and the bounds never do. */
static void test_wide_walk(void)
{
  static const double rates[] = {0.02, 1e-9, 3, 0.3};

  for (guint seed = 0; seed < 40; seed++) {
    Shape shape = {seed % 2 ? 9 : 13, 7, 3, 1 + seed % 2, 3, 0, rates[seed / 2 % 4], seed % 3 == 0};
    g_autoptr(HfModel) model = random_model(seed, shape);
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) bounds = analyze(model, options_for(HF_METHOD_BOUNDS));

    assert_tight_bounds(bounds, exact);
  }
}

static void test_any_number_of_threads(void)
{
  g_autoptr(HfModel) model = random_model(1, (Shape){17, 6, 3, 2, 2, 0, 0.01, FALSE});
  HfOptions options = options_for(HF_METHOD_EXACT);
  g_autoptr(HfResult) one = analyze(model, options);
  options.threads = 5;
  g_autoptr(HfResult) five = analyze(model, options);
  double sum = one->measures[HF_MEASURE_UNRELIABILITY].value;

  assert_same_result(one, five);
  for (guint i = 0; i < one->pmf->len; i++)
    sum += g_array_index(one->pmf, HfTimePoint, i).probability;
  hf_assert_near(sum, 1.0, 1e-12);
}

static void test_long_workflow_without_copies(void)
{
  g_autoptr(HfModel) model = random_model(1, (Shape){5000, 1, 0, 1, 1, 0, 1e-5, FALSE});
  for (guint i = 0; i < 5000; i++)
    hf_model_edit_task(model, hf_model_at(model, HF_TAG_TASK, i)->key)->failure_rate = 0;
  g_autoptr(HfResult) result = analyze(model, options_for(HF_METHOD_AUTO));
  double rate = hf_model_node_at(model, 1)->failure_rate + hf_model_link_at(model, 0)->failure_rate;

  g_assert_cmpint(result->method, ==, HF_METHOD_EXACT);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value,
                 -expm1(-rate * result->measures[HF_MEASURE_MEAN_TIME].value), 1e-10);
}

static void assert_refused(const HfModel *model, HfOptions options, HfError code, const char *part)
{
  g_autoptr(GError) error = NULL;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, (int)code);
  hf_assert_contains(error->message, part);
}

static void test_refusals_name_a_method(void)
{
  g_autoptr(HfModel) large = random_model(1, (Shape){80, 6, 3, 2, 2, 0, 0.01, FALSE});
  g_autoptr(HfModel) medium = random_model(1, (Shape){30, 6, 3, 2, 2, 0, 0.01, FALSE});
  g_autoptr(HfModel) ring = random_model(1, (Shape){2, 1, 0, 1, 1, 1, 0.01, FALSE});
  HfOptions hurried = options_for(HF_METHOD_EXACT);

  assert_refused(large, options_for(HF_METHOD_EXACT), HF_ERROR_TOO_LARGE, "simulate");
  assert_refused(large, options_for(HF_METHOD_PAPER), HF_ERROR_TOO_LARGE, "auto");
  hurried.time_limit = 0.01;
  assert_refused(medium, hurried, HF_ERROR_TOO_LARGE, "bounds");
  assert_refused(ring, options_for(HF_METHOD_EXACT), HF_ERROR_UNSUPPORTED, "simulate");
  assert_refused(ring, options_for(HF_METHOD_BOUNDS), HF_ERROR_UNSUPPORTED, "simulate");
  assert_refused(ring, options_for(HF_METHOD_PAPER), HF_ERROR_UNSUPPORTED, "simulate");
}

static void test_memory_cap(void)
{
  g_autoptr(HfModel) model = random_model(1, (Shape){5, 4, 2, 2, 2, 0, 0.01, FALSE});

  for (HfMethod method = HF_METHOD_AUTO; method < HF_N_METHODS; method++) {
    HfOptions options = options_for(method);
    options.memory_cap = 100;
    assert_refused(model, options, HF_ERROR_TOO_LARGE, "memory");
  }

  /* A cap with room for few threads changes nothing but their number. */
  HfOptions options = options_for(HF_METHOD_SIMULATE);
  options.samples = 50000;
  g_autoptr(HfResult) roomy = analyze(model, options);
  options.threads = 64;
  options.memory_cap = 32 << 20;
  g_autoptr(HfResult) capped = analyze(model, options);
  assert_same_result(roomy, capped);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/exact/table-2", test_paper_table_2);
  g_test_add_func("/replicated/exact/table-3", test_paper_table_3);
  g_test_add_func("/replicated/exact/brute-force", test_against_brute_force);
  g_test_add_func("/replicated/exact/paper", test_paper_against_exact);
  g_test_add_func("/replicated/exact/bounds", test_bounds_enclose);
  g_test_add_func("/replicated/exact/wide", test_wide_walk);
  g_test_add_func("/replicated/exact/threads", test_any_number_of_threads);
  g_test_add_func("/replicated/exact/long-workflow", test_long_workflow_without_copies);
  g_test_add_func("/replicated/exact/refusals", test_refusals_name_a_method);
  g_test_add_func("/replicated/exact/memory-cap", test_memory_cap);
  return g_test_run();
}
