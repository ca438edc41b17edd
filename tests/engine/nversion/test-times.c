#include <gsl/gsl_cdf.h>

#include "engine/engine.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/units.h"
#include "support/support.h"

static HfResult *analyze(const HfModel *model, HfMethod method)
{
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();
  options.method = method;
  options.importance = TRUE;
  options.samples = method == HF_METHOD_SIMULATE ? 100000 : 0;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static double value_of(const HfResult *result, HfMeasureId id)
{
  g_assert_true(hf_result_has(result, id));
  return result->measures[id].value;
}

static HfModel *random_model(GRand *rand, guint n_units, guint n_versions, double speed_step)
{
  HfModel *model = hf_model_new(HF_KIND_NVERSION);
  for (guint i = 0; i < n_units; i++) {
    HfUnit *unit = (HfUnit *)hf_model_add_named(model, HF_TAG_UNIT, NULL);
    double speed = g_rand_double_range(rand, 3, 15);
    unit->speed = speed_step > 0 ? round(speed / speed_step) * speed_step : speed;
    unit->availability = fmin(g_rand_double_range(rand, 0.6, 1.02), 1);
  }
  for (guint i = 0; i < n_versions; i++) {
    HfVersion *version = (HfVersion *)hf_model_add_named(model, HF_TAG_VERSION, NULL);
    version->work = 10 * g_rand_int_range(rand, 4, 9);
    version->reliability = g_rand_double_range(rand, 0.5, 1);
  }
  HfVoter *voter = hf_model_edit_voter(model, hf_model_first(model, HF_TAG_VOTER));
  voter->needed = g_rand_int_range(rand, 1, (gint32)n_versions + 1);
  voter->test_work = g_rand_boolean(rand) ? 5 : 0;
  hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT))->deadline =
      60.0 * n_versions / (7.2 * n_units);
  return model;
}

static void test_example_1(void)
{
  static const HfTimePoint wanted[] = {{4.3, 0.24192},   {4.7, 0.195264},   {4.8, 0.190253},
                                       {7.17, 0.02688},  {7.83, 0.021696},  {8, 0.021139},
                                       {10.75, 0.06048}, {11.75, 0.048816}, {12, 0.047563}};
  g_autoptr(HfModel) model = hf_test_example("levitin-1");
  g_autoptr(HfResult) result = analyze(model, HF_METHOD_AUTO);

  g_assert_cmpint(result->method, ==, HF_METHOD_EXACT);
  g_assert_cmpfloat_with_epsilon(value_of(result, HF_MEASURE_RELIABILITY), 0.854011, 5e-7);
  g_assert_cmpfloat_with_epsilon(value_of(result, HF_MEASURE_ON_TIME), 0.697152, 5e-7);
  g_assert_cmpfloat_with_epsilon(value_of(result, HF_MEASURE_MEAN_TIME), 6.086, 5e-4);
  g_assert_cmpuint(result->pmf->len, ==, G_N_ELEMENTS(wanted));
  for (guint i = 0; i < G_N_ELEMENTS(wanted); i++) {
    HfTimePoint point = g_array_index(result->pmf, HfTimePoint, i);
    g_assert_cmpfloat_with_epsilon(point.time, wanted[i].time, 5e-3);
    g_assert_cmpfloat_with_epsilon(point.probability, wanted[i].probability, 5e-7);
  }
}

static void test_tables_5_and_6(void)
{
  static const struct {
    const char *changes[2];
    double least_time, reliability, last_digit, mean_time;
  } rows[] = {
      {{"voter.needed=2"}, 4.9, 0.981429, 1e-6, 6.796},
      {{"voter.needed=3"}, 5.59, 0.871, 1e-3, 7.270},
      {{"voter.needed=4"}, 5.67, 0.567, 1e-3, 7.391},
      {{"U1.availability=0"}, 6.53, 0.981397, 1e-6, 8.785},
      {{"U1.availability=0", "U2.availability=0"}, 9.14, 0.981246, 1e-6, 11.860},
  };
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autoptr(HfModel) model = hf_test_example("levitin-2");
    for (guint j = 0; j < 2 && rows[i].changes[j]; j++)
      hf_test_set(model, rows[i].changes[j]);
    g_autoptr(HfResult) result = analyze(model, HF_METHOD_EXACT);
    /* The tables round the least time up. */
    hf_assert_near(ceil(100 * value_of(result, HF_MEASURE_LEAST_TIME)) / 100, rows[i].least_time,
                   1e-12);
    g_assert_cmpfloat_with_epsilon(value_of(result, HF_MEASURE_RELIABILITY), rows[i].reliability,
                                   rows[i].last_digit / 2);
    g_assert_cmpfloat_with_epsilon(value_of(result, HF_MEASURE_MEAN_TIME), rows[i].mean_time, 5e-4);
  }
}

/* The work of all versions until `needed` of those in the set `correct` have ended. */
static double work_until_agreement(const HfModel *model, guint correct)
{
  const HfVoter *voter = hf_model_voter_at(model, 0);
  guint n = hf_model_count(model, HF_TAG_VERSION);
  double least = INFINITY;
  for (guint i = 0; i < n; i++) {
    double progress = hf_model_version_at(model, i)->work, work = 0;
    guint agreeing = 0;
    for (guint j = 0; j < n; j++) {
      double own = hf_model_version_at(model, j)->work;
      work += fmin(own, progress) + voter->test_work;
      agreeing += (correct >> j & 1) && own <= progress;
    }
    if (agreeing >= voter->needed)
      least = fmin(least, work);
  }
  return least;
}

static void enumerate(const HfModel *model, double *measures)
{
  guint n_units = hf_model_count(model, HF_TAG_UNIT), n = hf_model_count(model, HF_TAG_VERSION);
  measures[HF_MEASURE_LEAST_TIME] = INFINITY;
  for (guint state = 0; state < 1U << (n_units + n); state++) {
    double probability = 1, speed = 0;
    for (guint i = 0; i < n + n_units; i++) {
      double p = i < n ? hf_model_version_at(model, i)->reliability
                       : hf_model_unit_at(model, i - n)->availability;
      probability *= state >> i & 1 ? p : 1 - p;
      speed += i >= n && state >> i & 1 ? hf_model_unit_at(model, i - n)->speed : 0;
    }
    double time = work_until_agreement(model, state) / speed;
    measures[isinf(time) ? HF_MEASURE_UNRELIABILITY : HF_MEASURE_RELIABILITY] += probability;
    if (isinf(time) || probability == 0)
      continue;
    measures[HF_MEASURE_PERFORMABILITY] += probability / time;
    measures[HF_MEASURE_MEAN_TIME] += probability * time;
    measures[HF_MEASURE_LEAST_TIME] = fmin(measures[HF_MEASURE_LEAST_TIME], time);
    if (hf_time_le(time, hf_model_root(model)->deadline))
      measures[HF_MEASURE_ON_TIME] += probability;
  }
  measures[HF_MEASURE_MEAN_TIME] /= measures[HF_MEASURE_RELIABILITY];
}

static void test_enumeration(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  for (guint round = 0; round < 40; round++) {
    g_autoptr(HfModel) model = random_model(rand, 1 + round % 6, 1 + round % 5, round % 3 * 0.5);
    double wanted[HF_N_MEASURES] = {0};
    enumerate(model, wanted);
    g_autoptr(HfResult) result = analyze(model, round % 4 ? HF_METHOD_EXACT : HF_METHOD_PAPER);
    for (HfMeasureId id = 0; id <= HF_MEASURE_ON_TIME; id++)
      hf_assert_near(value_of(result, id), wanted[id], 1e-12);

    double performability = 0;
    for (guint i = 0; i < result->pmf->len; i++) {
      HfTimePoint point = g_array_index(result->pmf, HfTimePoint, i);
      performability += point.probability / point.time;
    }
    hf_assert_near(performability, wanted[HF_MEASURE_PERFORMABILITY], 1e-12);
  }
}

static void test_importance(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  for (guint round = 0; round < 8; round++) {
    g_autoptr(HfModel) model = random_model(rand, 3, 5, 1);
    g_autoptr(HfResult) result = analyze(model, HF_METHOD_EXACT);
    g_assert_cmpuint(result->importance->len, ==, 8);
    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance item = g_array_index(result->importance, HfImportance, i);
      g_autoptr(HfModel) perfect = hf_model_copy(model);
      if (hf_key_tag(item.key) == HF_TAG_UNIT)
        hf_model_edit_unit(perfect, item.key)->availability = 1;
      else
        hf_model_edit_version(perfect, item.key)->reliability = 1;
      double left[HF_N_MEASURES] = {0};
      enumerate(perfect, left);
      g_assert_cmpfloat_with_epsilon(item.value.value + left[HF_MEASURE_UNRELIABILITY],
                                     value_of(result, HF_MEASURE_UNRELIABILITY), 1e-13);
    }
  }
}

static void test_rare_failure(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_NVERSION);
  double wrong = 0x1p-30;
  hf_test_set(model, "U1.availability=1");
  for (guint i = 0; i < 3; i++)
    hf_model_edit_version(model, hf_model_at(model, HF_TAG_VERSION, i)->key)->reliability =
        1 - wrong;
  double wanted = wrong * wrong * (3 - 2 * wrong);

  g_autoptr(HfResult) exact = analyze(model, HF_METHOD_EXACT);
  hf_assert_near(value_of(exact, HF_MEASURE_UNRELIABILITY), wanted, 1e-12);
  g_autoptr(HfResult) simulated = analyze(model, HF_METHOD_SIMULATE);
  hf_assert_near(value_of(simulated, HF_MEASURE_UNRELIABILITY), wanted, 0.05);
}

static void test_never_finishes(void)
{
  for (HfMethod method = 0; method < HF_N_METHODS; method++) {
    g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_NVERSION);
    hf_test_set(model, "holdfast.deadline=100");
    hf_test_set(model, "U1.availability=0");
    g_autoptr(HfResult) result = analyze(model, method);
    g_assert_cmpfloat(value_of(result, HF_MEASURE_UNRELIABILITY), ==, 1);
    g_assert_cmpfloat(value_of(result, HF_MEASURE_ON_TIME), ==, 0);
    g_assert_true(isnan(value_of(result, HF_MEASURE_MEAN_TIME)));
    g_assert_cmpuint(result->pmf->len, ==, 0);
  }
}

/* Speeds in hundredths keep the exact answer within reach, and lie off the grids of the bounds. */
static void test_bounds(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  static const guint sizes[] = {1, 2, 5, 12, 14, 40, 150};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
    g_autoptr(HfModel) model = random_model(rand, sizes[i], 3, sizes[i] > 14 ? 0.01 : 0);
    g_autoptr(HfResult) exact = analyze(model, HF_METHOD_EXACT);
    g_autoptr(HfResult) bounds = analyze(model, HF_METHOD_BOUNDS);
    HfMeasure on_time = bounds->measures[HF_MEASURE_ON_TIME];
    g_assert_cmpfloat(on_time.low, <=, value_of(exact, HF_MEASURE_ON_TIME));
    g_assert_cmpfloat(on_time.high, >=, value_of(exact, HF_MEASURE_ON_TIME));
    g_assert_cmpfloat(on_time.high - on_time.low, <, 1e-3);
  }
}

static void test_too_many_sums(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  g_autoptr(HfModel) model = random_model(rand, 2000, 5, 0);
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();
  options.memory_cap = 1 << 20;

  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
  double mass = 0, total_time = 0;
  for (guint i = 0; i < result->pmf->len; i++) {
    HfTimePoint point = g_array_index(result->pmf, HfTimePoint, i);
    mass += point.probability;
    total_time += point.probability * point.time;
  }
  hf_assert_near(mass, value_of(result, HF_MEASURE_RELIABILITY), 1e-9);
  hf_assert_near(total_time / mass, value_of(result, HF_MEASURE_MEAN_TIME), 1e-5);

  options.method = HF_METHOD_EXACT;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
  hf_assert_contains(error->message, "bounds");
}

static void test_simulation(void)
{
  static const char *const names[] = {"levitin-1", "levitin-2", "recovery-block"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(HfModel) model = hf_test_example(names[i]);
    g_autoptr(HfResult) exact = analyze(model, HF_METHOD_EXACT);
    g_autoptr(HfResult) simulated = analyze(model, HF_METHOD_SIMULATE);
    for (HfMeasureId id = 0; id <= HF_MEASURE_ON_TIME; id++) {
      if (id == HF_MEASURE_LEAST_TIME)
        continue;
      HfMeasure estimate = simulated->measures[id];
      double width = estimate.high - estimate.low;
      g_assert_cmpfloat_with_epsilon(estimate.value, value_of(exact, id), width);
      g_assert_cmpfloat(width, <, 0.1 * estimate.value);
    }
  }
}

/* Late only if at most one of 30 like units is up: 2.71e-28. The sum of the others rounds. */
static void test_nearly_always_on_time(void)
{
  g_autoptr(GString) xml = g_string_new("<holdfast version='1' kind='n-version' deadline='1'>");
  for (guint i = 0; i < 30; i++)
    g_string_append_printf(xml, "<unit id='U%u' speed='1.%03u' availability='0.9'/>", i, 7 * i);
  g_string_append(xml, "<version id='V' work='2' reliability='1'/><voter needed='1'/></holdfast>");
  g_autoptr(HfModel) model = hf_test_parse(xml->str);
  g_autoptr(HfResult) result = analyze(model, HF_METHOD_EXACT);
  g_assert_cmpfloat(value_of(result, HF_MEASURE_ON_TIME), ==, 1);
  g_assert_cmpfloat(value_of(result, HF_MEASURE_RELIABILITY), ==, 1);
}

/* The time is 1e160 or half of that, with even chances. */
static void test_huge_times(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='n-version'><unit id='A' speed='1' availability='1'/>"
      "<unit id='B' speed='1' availability='0.5'/><version id='V' work='1e160' reliability='1'/>"
      "<voter needed='1'/></holdfast>");
  g_autoptr(HfResult) simulated = analyze(model, HF_METHOD_SIMULATE);
  HfMeasure time = simulated->measures[HF_MEASURE_MEAN_TIME];
  g_assert_cmpfloat_with_epsilon(time.value, 0.75e160, time.high - time.low);
  g_assert_cmpfloat(time.high - time.low, <, 1e158);

  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();
  hf_test_set(model, "A.speed=1e-160");
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
}

/* 25 of 50 versions that are seldom right: the binomial tail. */
static void test_rare_success(void)
{
  g_autoptr(GString) xml = g_string_new(
      "<holdfast version='1' kind='n-version'><unit id='U' speed='1' availability='1'/>");
  for (guint i = 0; i < 50; i++)
    g_string_append_printf(xml, "<version id='V%u' work='1' reliability='0.05'/>", i);
  g_string_append(xml, "<voter needed='25'/></holdfast>");
  g_autoptr(HfModel) model = hf_test_parse(xml->str);
  g_autoptr(HfResult) result = analyze(model, HF_METHOD_SIMULATE);
  HfMeasure estimate = result->measures[HF_MEASURE_RELIABILITY];
  double truth = gsl_cdf_binomial_Q(24, 0.05, 50);
  g_assert_cmpfloat(estimate.low, <=, truth);
  g_assert_cmpfloat(estimate.high, >=, truth);
  g_assert_cmpfloat(estimate.high, <, 0.001);
}

/* On time only with all 40 units, which no rounding of speeds can tell. */
static void test_deadline_at_the_least_time(void)
{
  g_autoptr(GString) xml = g_string_new("<holdfast version='1' kind='n-version' deadline='1'>");
  double speed = 0;
  for (guint i = 0; i < 40; i++) {
    speed += log(3 + i) + sqrt(i);
    g_string_append_printf(xml, "<unit id='U%u' speed='%.17g' availability='0.99'/>", i,
                           log(3 + i) + sqrt(i));
  }
  g_string_append_printf(
      xml, "<version id='V' work='%.17g' reliability='0.9'/><voter needed='1'/></holdfast>", speed);
  g_autoptr(HfModel) model = hf_test_parse(xml->str);
  HfOptions options = hf_options_default();
  options.memory_cap = 1 << 20;
  options.samples = 100000;
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
  HfMeasure on_time = result->measures[HF_MEASURE_ON_TIME];

  g_assert_cmpfloat(on_time.high - on_time.low, <, 0.02);
  g_assert_cmpfloat_with_epsilon(on_time.value, 0.9 * pow(0.99, 40), on_time.high - on_time.low);
  hf_assert_near(result->measures[HF_MEASURE_RELIABILITY].low, 0.9, 1e-12);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/nversion/example-1", test_example_1);
  g_test_add_func("/nversion/tables-5-and-6", test_tables_5_and_6);
  g_test_add_func("/nversion/enumeration", test_enumeration);
  g_test_add_func("/nversion/importance", test_importance);
  g_test_add_func("/nversion/rare-failure", test_rare_failure);
  g_test_add_func("/nversion/never-finishes", test_never_finishes);
  g_test_add_func("/nversion/bounds", test_bounds);
  g_test_add_func("/nversion/too-many-sums", test_too_many_sums);
  g_test_add_func("/nversion/nearly-always-on-time", test_nearly_always_on_time);
  g_test_add_func("/nversion/huge-times", test_huge_times);
  g_test_add_func("/nversion/simulation", test_simulation);
  g_test_add_func("/nversion/rare-success", test_rare_success);
  g_test_add_func("/nversion/deadline-at-the-least-time", test_deadline_at_the_least_time);
  return g_test_run();
}
