/* What the driver does alike for every kind. Time passes only when the clock is read. */
#include "hostile.h"
#include "support/support.h"

static const char *const examples[HF_N_KINDS] = {
    "tao-qiu-sun-2021", "benoit-et-al-2012", "ke-wang-four-nodes", "levitin-1", "traylor-sinusoid"};

static gint readings;

static double milliseconds(void)
{
  return 1e-3 * g_atomic_int_add(&readings, 1);
}

static double hours(void)
{
  return 3600.0 * g_atomic_int_add(&readings, 1);
}

static gboolean has_note(const HfResult *result, const char *words)
{
  for (guint i = 0; i < result->notes->len; i++)
    if (strstr(result->notes->pdata[i], words))
      return TRUE;
  return FALSE;
}

static void test_answers_without_time(void)
{
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    g_autoptr(HfModel) model = hf_test_example(examples[kind]);
    HfOptions options = hf_options_default();
    options.importance = TRUE;
    g_autoptr(HfResult) exact = hf_analyze(model, &options, NULL, NULL);
    g_autoptr(HfResult) rushed = hf_analyze(model, &options, &(HfJob){.clock = hours}, NULL);
    double truth = exact->measures[HF_MEASURE_UNRELIABILITY].value;
    HfMeasure found = rushed->measures[HF_MEASURE_UNRELIABILITY];

    g_assert_cmpint(hf_model_kind(model), ==, kind);
    g_assert_cmpint(exact->method, ==, HF_METHOD_EXACT);
    g_assert_false(rushed->stopped);
    g_assert_cmpfloat(fabs(found.value - truth), <=, found.high - found.low + 1e-12);
    g_assert_true(hf_kind_offers(kind, rushed->method));
    g_assert_true(!rushed->importance == !hf_kind_engine(kind)->importance);
  }
}

static void test_every_method_agrees(void)
{
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    g_autoptr(HfModel) model = hf_test_example(examples[kind]);
    HfOptions options = hf_options_default();
    g_autoptr(HfResult) exact = hf_analyze(model, &options, NULL, NULL);
    options.samples = 4000;
    for (options.method = HF_METHOD_BOUNDS; options.method <= HF_METHOD_SIMULATE;
         options.method++) {
      g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
      HfMeasure found = result->measures[HF_MEASURE_UNRELIABILITY];
      g_assert_cmpint(result->method, ==, options.method);
      g_assert_cmpfloat(fabs(found.value - exact->measures[HF_MEASURE_UNRELIABILITY].value), <=,
                        found.high - found.low + 1e-12);
      g_assert_nonnull(hf_kind_engine(kind)->methods[options.method].explanation);
    }
  }
}

typedef struct {
  HfJob job;
  guint n_interims;
  double width, progress;
} Watcher;

static void watch_interim(HfJob *job, const HfResult *result)
{
  Watcher *watcher = (Watcher *)job;
  HfMeasure found = result->measures[HF_MEASURE_UNRELIABILITY];
  g_assert_cmpfloat(found.high - found.low, <=, watcher->width);
  watcher->width = found.high - found.low;
  watcher->n_interims++;
}

static void watch_progress(HfJob *job, double fraction)
{
  Watcher *watcher = (Watcher *)job;
  g_assert_cmpfloat(fraction, >=, watcher->progress - 1e-12);
  watcher->progress = fraction;
}

static void test_narrows_within_the_limit(void)
{
  Hostile fabric = hostile_fat_tree(8, TRUE);
  g_autoptr(HfModel) model = fabric.model;
  Watcher watcher = {{NULL, watch_progress, watch_interim, milliseconds}, 0, INFINITY, 0};
  HfOptions options = hf_options_default();
  options.time_limit = 100;
  g_autoptr(HfResult) result = hf_analyze(model, &options, &watcher.job, NULL);

  g_assert_cmpuint(watcher.n_interims, >=, 2);
  g_assert_cmpfloat(result->seconds, <=, 101);
  g_assert_cmpfloat(hf_result_imprecision(result, HF_MEASURE_UNRELIABILITY), <=, 0.01);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value, fabric.truth.down, 0.02);
  g_assert_false(has_note(result, "not yet useful"));
}

static void test_says_when_not_useful(void)
{
  Hostile fabric = hostile_fat_tree(8, TRUE);
  g_autoptr(HfModel) model = fabric.model;
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) result = hf_analyze(model, &options, &(HfJob){.clock = hours}, NULL);

  g_assert_cmpfloat(result->measures[HF_MEASURE_UNRELIABILITY].high, >=, fabric.truth.down);
  g_assert_true(has_note(result, "not yet useful"));
}

static HfResult *result_of(HfMethod method, HfMeasure unreliability)
{
  HfResult *result = hf_result_new(method);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, unreliability);
  return result;
}

static void test_keeps_within_bounds(void)
{
  g_autoptr(HfResult) bounds = result_of(HF_METHOD_BOUNDS, (HfMeasure){0.4, 0.3, 0.5});
  g_autoptr(HfResult) overlapping = result_of(HF_METHOD_SIMULATE, (HfMeasure){0.25, 0.2, 0.35});
  g_autoptr(HfResult) missing = result_of(HF_METHOD_SIMULATE, (HfMeasure){0.1, 0.05, 0.2});

  hf_result_confine(overlapping, bounds);
  hf_result_confine(missing, bounds);
  g_assert_cmpmem(&overlapping->measures[HF_MEASURE_UNRELIABILITY], sizeof(HfMeasure),
                  (&(HfMeasure){0.3, 0.3, 0.35}), sizeof(HfMeasure));
  g_assert_false(has_note(overlapping, "missed"));
  g_assert_cmpfloat(missing->measures[HF_MEASURE_UNRELIABILITY].high, ==, 0.5);
  g_assert_true(has_note(missing, "missed"));
}

/* The real cut has all the importance, and the flaky servers none. */
static void test_simulated_importance(void)
{
  Hostile decoys = hostile_decoys(1);
  g_autoptr(HfModel) model = decoys.model;
  HfOptions options = hf_options_default();
  options.importance = TRUE;
  options.samples = 20000;
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
  const HfImportance *ranking = (const HfImportance *)result->importance->data;

  for (guint i = 0; i < 4; i++)
    hf_assert_near(ranking[i].value.value, decoys.truth.down, 0.1);
  g_assert_cmpfloat(ranking[4].value.value, ==, 0);

  /* Without time for a search it may miss the cut, but must then allow for it. */
  options.time_limit = 1;
  g_autoptr(HfResult) rushed = hf_analyze(model, &options, &(HfJob){.clock = hours}, NULL);
  for (guint i = 0; i < rushed->importance->len; i++) {
    HfImportance entry = g_array_index(rushed->importance, HfImportance, i);
    if (entry.key == ranking[0].key)
      g_assert_cmpfloat(entry.value.high, >=, decoys.truth.down);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/driver/answers-without-time", test_answers_without_time);
  g_test_add_func("/driver/every-method-agrees", test_every_method_agrees);
  g_test_add_func("/driver/narrows-within-the-limit", test_narrows_within_the_limit);
  g_test_add_func("/driver/says-when-not-useful", test_says_when_not_useful);
  g_test_add_func("/driver/keeps-within-bounds", test_keeps_within_bounds);
  g_test_add_func("/driver/simulated-importance", test_simulated_importance);
  return g_test_run();
}
