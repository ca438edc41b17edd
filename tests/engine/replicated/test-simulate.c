/* Simulation, and the choice among methods. */
#include "engine/replicated/envelope.h"
#include "engine/sampling/mean.h"
#include "oracle.h"

static HfResult *simulate(const HfModel *model, guint64 samples, guint64 seed)
{
  HfOptions options = options_for(HF_METHOD_SIMULATE);
  options.samples = samples;
  options.seed = seed;
  return analyze(model, options);
}

static void test_against_brute_force(void)
{
  static const double rates[] = {0.3, 1e-7, 2, 0.01};

  for (guint seed = 0; seed < 96; seed++) {
    Shape shape = {1 + seed % 3, 3, seed % 2, 1, 3, seed / 32, rates[seed % 4], seed % 5 < 3};
    g_autoptr(HfModel) model = random_model(seed, shape);
    Truth truth = brute_force(model);
    g_autoptr(HfResult) result = simulate(model, 20000, seed);
    HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];

    for (guint i = 0; i < N_TASK_MEASURES; i++)
      assert_estimates(result->measures[task_measures[i]], truth_of(&truth, task_measures[i]));
    g_assert_cmpfloat(unreliability.high - unreliability.low, <=, 0.25 * truth.unreliability);
    g_assert_true(unreliability.high > unreliability.low || truth.unreliability == 0);
  }
}

static void test_distribution(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
  g_autoptr(HfResult) result = simulate(model, 200000, 1);
  double sum = 0;

  g_assert_cmpuint(result->samples, ==, 200000);
  g_assert_cmpuint(result->pmf->len, ==, exact->pmf->len);
  for (guint i = 0; i < exact->pmf->len; i++) {
    HfTimePoint wanted = g_array_index(exact->pmf, HfTimePoint, i);
    HfTimePoint got = g_array_index(result->pmf, HfTimePoint, i);
    hf_assert_near(got.time, wanted.time, 1e-12);
    g_assert_cmpfloat_with_epsilon(got.probability, wanted.probability,
                                   5 * sqrt(wanted.probability / 200000));
    sum += got.probability;
  }
  hf_assert_near(sum, result->measures[HF_MEASURE_RELIABILITY].value, 1e-12);
}

/* Of 400 intervals, 380 should hold the truth, with a standard deviation of 4.4. */
static void test_coverage(gconstpointer data)
{
  g_autoptr(HfModel) model = random_model(7, (Shape){8, 6, 3, 2, 2, 0, *(double *)data, FALSE});
  g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
  guint covered[HF_N_MEASURES] = {0};

  for (guint seed = 0; seed < 400; seed++) {
    g_autoptr(HfResult) result = simulate(model, 3000, seed);
    for (guint i = 0; i < N_TASK_MEASURES; i++) {
      HfMeasureId id = task_measures[i];
      covered[id] += holds(result->measures[id], exact->measures[id].value);
    }
  }
  for (guint i = 0; i < N_TASK_MEASURES; i++) {
    g_test_message("measure %u: %u of 400", task_measures[i], covered[task_measures[i]]);
    g_assert_cmpuint(covered[task_measures[i]], >=, 366);
    /* A reliability near 1 is rounded outwards. */
    if (task_measures[i] != HF_MEASURE_RELIABILITY)
      g_assert_cmpuint(covered[task_measures[i]], <=, 396);
  }
}

/* The fast copy fails once in a billion runs, and the slow one then misses the deadline. */
static void test_rare_delay(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='replicated-task' deadline='2'><network>"
      "<node id='C' role='control'/><node id='A' role='server' speed='4'/>"
      "<node id='B' role='server'/><link id='a' from='C' to='A'/><link id='b' from='C' to='B'/>"
      "</network><workflow><task id='T' work='4' failure-rate='1e-9'/></workflow>"
      "<strategy id='s'><copy task='T' node='A'/><copy task='T' node='B'/></strategy></holdfast>");
  g_autoptr(HfResult) result = simulate(model, 1000, 1);

  g_assert_cmpuint(result->pmf->len, ==, 2);
  hf_assert_near(g_array_index(result->pmf, HfTimePoint, 1).probability, 1e-9, 1e-6);
  hf_assert_near(1 - result->measures[HF_MEASURE_ON_TIME].value, 1e-9, 1e-6);
  hf_assert_near(result->measures[HF_MEASURE_MEAN_TIME].value - 1, 3e-9, 1e-6);
  g_assert_cmpfloat(1 - result->measures[HF_MEASURE_ON_TIME].low, <, 1.01e-9);
}

static void test_importance_changes_no_measure(void)
{
  g_autoptr(HfModel) model = random_model(7, (Shape){8, 6, 3, 2, 2, 0, 1e-5, FALSE});
  HfOptions options = options_for(HF_METHOD_SIMULATE);

  options.samples = 3000;
  g_autoptr(HfResult) plain = analyze(model, options);
  options.importance = TRUE;
  g_autoptr(HfResult) ranked = analyze(model, options);
  for (guint i = 0; i < N_TASK_MEASURES; i++)
    hf_assert_near(ranked->measures[task_measures[i]].value,
                   plain->measures[task_measures[i]].value, 1e-12);
}

/* Rates that span eight decades, and speeds that span three. */
static HfModel *uneven_model(guint seed)
{
  HfModel *model = random_model(seed, (Shape){6, 8, 3, 1 + seed % 3, 3, 0, 1, FALSE});
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  double top = seed % 2 ? -1 : -5;

  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    HfNode *node = hf_model_edit_node(model, hf_model_at(model, HF_TAG_NODE, i)->key);
    node->failure_rate *= pow(10, top - g_rand_double_range(rand, 0, 8));
    if (node->role == HF_ROLE_SERVER && seed % 4 == 0)
      node->speed *= pow(10, g_rand_double_range(rand, 0, 3));
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++)
    hf_model_edit_link(model, hf_model_at(model, HF_TAG_LINK, i)->key)->failure_rate *=
        pow(10, top - g_rand_double_range(rand, 0, 8));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_TASK); i++)
    hf_model_edit_task(model, hf_model_at(model, HF_TAG_TASK, i)->key)->failure_rate *=
        pow(10, top - g_rand_double_range(rand, 0, 8));
  return model;
}

static void test_uneven_models(void)
{
  guint covered[N_TASK_MEASURES] = {0};

  for (guint seed = 0; seed < 200; seed++) {
    g_autoptr(HfModel) model = uneven_model(seed);
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) result = simulate(model, 10000, seed);

    for (guint i = 0; i < N_TASK_MEASURES; i++) {
      HfMeasureId id = task_measures[i];
      assert_estimates(result->measures[id], exact->measures[id].value);
      covered[i] += holds(result->measures[id], exact->measures[id].value);
    }
  }
  for (guint i = 0; i < N_TASK_MEASURES; i++) {
    g_test_message("measure %u: %u of 200", task_measures[i], covered[i]);
    g_assert_cmpuint(covered[i], >=, 181);
  }
}

static void test_any_number_of_threads(void)
{
  g_autoptr(HfModel) model = random_model(3, (Shape){40, 8, 2, 1, 3, 2, 0.003, TRUE});
  HfOptions options = options_for(HF_METHOD_SIMULATE);

  options.samples = 30001;
  options.importance = TRUE;
  g_autoptr(HfResult) one = analyze(model, options);
  options.threads = 7;
  g_autoptr(HfResult) seven = analyze(model, options);
  assert_same_result(one, seven);

  options.seed++;
  g_autoptr(HfResult) other = analyze(model, options);
  g_assert_cmpfloat(other->measures[HF_MEASURE_UNRELIABILITY].value, !=,
                    one->measures[HF_MEASURE_UNRELIABILITY].value);
}

static void test_stops_within_one_percent(void)
{
  g_autoptr(HfModel) model = random_model(5, (Shape){60, 9, 3, 2, 2, 0, 1e-6, FALSE});
  g_autoptr(HfResult) result = simulate(model, 0, 1);
  g_autoptr(HfResult) again = simulate(model, result->samples, 1);

  g_assert_cmpfloat(result->measures[HF_MEASURE_UNRELIABILITY].value, <, 1e-8);
  g_assert_cmpfloat(hf_measure_imprecision(result->measures[HF_MEASURE_UNRELIABILITY]), <=, 0.01);
  assert_same_result(result, again);
}

typedef struct {
  HfJob job;
  guint n_interims, cancel_after;
  double width, progress;
} Listener;

static void hear_interim(HfJob *job, const HfResult *result)
{
  Listener *listener = (Listener *)job;
  HfMeasure found = result->measures[HF_MEASURE_UNRELIABILITY];

  g_assert_nonnull(result->pmf);
  g_assert_cmpfloat(found.high - found.low, <=, listener->width);
  listener->width = found.high - found.low;
  if (++listener->n_interims == listener->cancel_after)
    g_cancellable_cancel(job->cancellable);
}

static void hear_progress(HfJob *job, double fraction)
{
  Listener *listener = (Listener *)job;
  g_assert_cmpfloat(fraction, >=, listener->progress - 1e-12);
  g_assert_cmpfloat(fraction, <=, 1 + 1e-12);
  listener->progress = fraction;
}

static void test_first_answer_and_stop(void)
{
  static const HfMethod methods[] = {HF_METHOD_AUTO, HF_METHOD_SIMULATE, HF_METHOD_BOUNDS};
  g_autoptr(HfModel) model = random_model(2, (Shape){26, 6, 3, 2, 2, 0, 0.003, FALSE});

  for (guint i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Listener listener = {{cancellable, hear_progress, hear_interim, NULL}, 0, 1, INFINITY, 0};
    HfOptions options = options_for(methods[i]);
    options.time_limit = 100;
    g_autoptr(HfResult) result = hf_analyze(model, &options, &listener.job, NULL);

    g_assert_true(result->stopped);
    g_assert_cmpint(result->method, !=, HF_METHOD_EXACT);
    g_assert_cmpuint(listener.n_interims, >=, 1);
    g_assert_cmpfloat(result->measures[HF_MEASURE_RELIABILITY].high, >, 0.9);
  }
}

static HfMethod method_chosen(Shape shape, double time_limit)
{
  g_autoptr(HfModel) model = random_model(1, shape);
  Listener listener = {{NULL, hear_progress, hear_interim, NULL}, 0, 0, INFINITY, 0};
  HfOptions options = options_for(HF_METHOD_AUTO);
  options.time_limit = time_limit;
  g_autoptr(HfResult) result = hf_analyze(model, &options, &listener.job, NULL);

  g_assert_false(result->stopped);
  return result->method;
}

static void test_auto(void)
{
  g_assert_cmpint(method_chosen((Shape){18, 6, 3, 2, 2, 0, 0.01, FALSE}, 60), ==, HF_METHOD_EXACT);
  g_assert_cmpint(method_chosen((Shape){40, 6, 3, 2, 2, 0, 1e-8, FALSE}, 60), ==, HF_METHOD_BOUNDS);
  g_assert_cmpint(method_chosen((Shape){200, 6, 3, 2, 2, 0, 0.01, FALSE}, 60), ==,
                  HF_METHOD_SIMULATE);
  g_assert_cmpint(method_chosen((Shape){2, 1, 0, 1, 1, 1, 0.1, FALSE}, 60), ==, HF_METHOD_SIMULATE);
  g_assert_cmpint(method_chosen((Shape){200, 6, 3, 2, 2, 0, 0.01, FALSE}, 1e-6), !=,
                  HF_METHOD_AUTO);
}

/* The runs that hold most of such a success are seldom drawn, and the intervals must allow for it.
 */
static void test_rare_success(void)
{
  guint n_missed = 0;

  for (guint seed = 0; seed < 20; seed++) {
    g_autoptr(HfModel) model = random_model(seed, (Shape){6, 6, 3, 2, 2, 0, 4, FALSE});
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) result = simulate(model, 3000, seed);
    g_assert_cmpfloat(exact->measures[HF_MEASURE_RELIABILITY].value, <, 1e-6);
    g_assert_cmpfloat(result->measures[HF_MEASURE_RELIABILITY].high, <, 0.05);
    for (guint i = 0; i < N_TASK_MEASURES; i++) {
      HfMeasureId id = task_measures[i];
      n_missed += !isnan(result->measures[id].value) &&
                  !holds(result->measures[id], exact->measures[id].value);
    }
  }
  g_assert_cmpuint(n_missed, <=, 5);
}

static void test_envelope(void)
{
  for (guint seed = 0; seed < 60; seed++) {
    Shape shape = {1 + seed % 3, 3, seed % 3, 1, 3, 0, seed % 2 ? 0.3 : 1e-6, seed % 5 < 3};
    g_autoptr(HfModel) model = random_model(seed, shape);
    g_autoptr(HfSystem) system = hf_system_new(model);
    g_autoptr(HfCopyList) copies =
        hf_copy_list_new(system, model, hf_model_first(model, HF_TAG_STRATEGY));
    HfMeasure envelope = hf_unreliability_envelope(system, copies);
    double truth = brute_force(model).unreliability;

    g_assert_true(holds(envelope, truth));
    g_assert_true(envelope.low > 0 || truth == 0);
  }
}

/* One task with a copy on each server. A rack has three, and each part lasts with exp(-0.001). */
static HfModel *racks_model(guint n_racks)
{
  g_autoptr(GString) xml = g_string_new(
      "<holdfast version='1' kind='replicated-task'><network><node id='C' role='control'/>");
  for (guint i = 0; i < n_racks; i++)
    g_string_append_printf(xml,
                           "<node id='R%u' role='switch' failure-rate='1e-3'/>"
                           "<link id='U%u' from='C' to='R%u' failure-rate='1e-3'/>",
                           i, i, i);
  for (guint i = 0; i < 3 * n_racks; i++)
    g_string_append_printf(xml,
                           "<node id='S%u' role='server' failure-rate='1e-3'/>"
                           "<link id='L%u' from='R%u' to='S%u' failure-rate='1e-3'/>",
                           i, i, i / 3, i);
  g_string_append(xml, "</network><workflow><task id='T' work='1'/></workflow><strategy id='s'>");
  for (guint i = 0; i < 3 * n_racks; i++)
    g_string_append_printf(xml, "<copy task='T' node='S%u'/>", i);
  g_string_append(xml, "</strategy></holdfast>");
  return hf_test_parse(xml->str);
}

/* No law draws so many failures at once. */
static void test_deep_failure(void)
{
  double cut = -expm1(-2e-3);

  for (guint n_racks = 8; n_racks <= 24; n_racks += 2) {
    g_autoptr(HfModel) model = racks_model(n_racks);
    g_autoptr(HfResult) result = simulate(model, 20000, 1);
    HfMeasure found = result->measures[HF_MEASURE_UNRELIABILITY];
    double truth = pow(cut + (1 - cut) * pow(cut, 3), n_racks);

    assert_estimates(found, truth);
    g_assert_cmpfloat(found.high, <, 100 * truth);
  }
}

int main(int argc, char **argv)
{
  static const double usual = 0.3, common = 0.05, rare = 3e-5, rarest = 1e-9;

  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/simulate/brute-force", test_against_brute_force);
  g_test_add_func("/replicated/simulate/distribution", test_distribution);
  g_test_add_func("/replicated/simulate/rare-delay", test_rare_delay);
  g_test_add_func("/replicated/simulate/importance-apart", test_importance_changes_no_measure);
  g_test_add_data_func("/replicated/simulate/coverage/usual", &usual, test_coverage);
  g_test_add_data_func("/replicated/simulate/coverage/common", &common, test_coverage);
  g_test_add_data_func("/replicated/simulate/coverage/rare", &rare, test_coverage);
  g_test_add_data_func("/replicated/simulate/coverage/rarest", &rarest, test_coverage);
  g_test_add_func("/replicated/simulate/uneven", test_uneven_models);
  g_test_add_func("/replicated/simulate/threads", test_any_number_of_threads);
  g_test_add_func("/replicated/simulate/one-percent", test_stops_within_one_percent);
  g_test_add_func("/replicated/simulate/stop", test_first_answer_and_stop);
  g_test_add_func("/replicated/simulate/auto", test_auto);
  g_test_add_func("/replicated/simulate/rare-success", test_rare_success);
  g_test_add_func("/replicated/simulate/envelope", test_envelope);
  g_test_add_func("/replicated/simulate/deep-failure", test_deep_failure);
  return g_test_run();
}
