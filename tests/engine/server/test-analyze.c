#include "engine/engine.h"
#include "model/error.h"
#include "support/server.h"
#include "support/support.h"

static HfResult *analyze(const HfModel *model, HfOptions options)
{
  g_autoptr(GError) error = NULL;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static HfOptions simulation(guint64 samples)
{
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_SIMULATE;
  options.samples = samples;
  return options;
}

static HfMeasure point_of(const GArray *curve, guint index)
{
  return g_array_index(curve, HfCurvePoint, index).probability;
}

static void assert_estimates(HfMeasure estimate, double truth)
{
  g_assert_cmpfloat_with_epsilon(estimate.value, truth, estimate.high - estimate.low);
  g_assert_cmpfloat(estimate.high - estimate.low, <, 0.1 * fmax(truth, 0.2));
}

static void assert_noted(const HfResult *result, const char *words)
{
  g_autoptr(GString) notes = g_string_new(NULL);
  for (guint i = 0; i < result->notes->len; i++)
    g_string_append(notes, result->notes->pdata[i]);
  hf_assert_contains(notes->str, words);
}

static void compare_with_simulation(const HfModel *model, guint64 samples)
{
  g_autoptr(HfResult) exact = analyze(model, hf_options_default());
  g_autoptr(HfResult) simulated = analyze(model, simulation(samples));
  g_assert_cmpint(exact->method, ==, HF_METHOD_EXACT);
  for (guint i = 0; i < exact->curves[HF_CURVE_SURVIVAL]->len; i += 10)
    assert_estimates(point_of(simulated->curves[HF_CURVE_SURVIVAL], i),
                     point_of(exact->curves[HF_CURVE_SURVIVAL], i).value);
  assert_estimates(simulated->measures[HF_MEASURE_UNRELIABILITY],
                   exact->measures[HF_MEASURE_UNRELIABILITY].value);
  assert_estimates(simulated->measures[HF_MEASURE_LIFETIME],
                   exact->measures[HF_MEASURE_LIFETIME].value);
}

static void test_simulation(void)
{
  static const char *const names[] = {"traylor-sinusoid", "traylor-chain", "traylor-five-states",
                                      "traylor-lifetime"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(HfModel) model = hf_test_example(names[i]);
    compare_with_simulation(model, 20000);
  }
  g_autoptr(HfModel) curved = hf_test_server(
      (HfTestServer){.baseline = "<sinusoid mean='0.1' amplitude='0.1' period='4'/>",
                     .arrivals = "<table><point time='1' value='0'/><point time='3' value='2'/>"
                                 "<point time='5' value='0.3'/></table>",
                     .service = "<weibull shape='2' scale='1'/><gamma shape='3' scale='0.4'/>"
                                "<lognormal mu='-0.5' sigma='0.9'/>"});
  compare_with_simulation(curved, 20000);
}

/* A slow chain between extremes, where the two readings are far apart. */
static void test_simulation_is_not_published(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='20' selection='0.2' stress='2' horizon='4'",
                     .dependence = "<markov-chain step='2'><state value='0' row='0.9 0.1'/>"
                                   "<state value='1' row='0.1 0.9'/></markov-chain>"});
  compare_with_simulation(model, 20000);
  g_autoptr(HfResult) exact = analyze(model, hf_options_default());
  g_assert_cmpfloat(point_of(exact->curves[HF_CURVE_SURVIVAL], 200).value, >,
                    point_of(exact->curves[HF_CURVE_SURVIVAL_PUBLISHED], 200).value + 0.05);
  assert_noted(exact, "inside the exponent");
}

static void test_any_number_of_threads(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-switching");
  HfOptions options = simulation(20000);
  options.threads = 1;
  g_autoptr(HfResult) one = analyze(model, options);
  options.threads = 3;
  g_autoptr(HfResult) three = analyze(model, options);
  g_assert_cmpfloat(one->measures[HF_MEASURE_LIFETIME].value, ==,
                    three->measures[HF_MEASURE_LIFETIME].value);
}

static guint count_rises(const GArray *curve)
{
  guint rises = 0;
  for (guint i = 1; i < curve->len; i++)
    rises += point_of(curve, i).value > point_of(curve, i - 1).value;
  return rises;
}

static void test_only_published_rises(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-sinusoid");
  g_autoptr(HfResult) result = analyze(model, hf_options_default());
  g_assert_cmpuint(count_rises(result->curves[HF_CURVE_SURVIVAL]), ==, 0);
  g_assert_cmpuint(count_rises(result->curves[HF_CURVE_SURVIVAL_PUBLISHED]), >, 0);
  assert_noted(result, "can rise");
}

static void test_realized_path(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-switching");
  HfOptions options = hf_options_default();
  options.realized_path = TRUE;
  g_autoptr(HfResult) first = analyze(model, options);
  g_autoptr(HfResult) again = analyze(model, options);
  options.seed = 2;
  g_autoptr(HfResult) other = analyze(model, options);
  const GArray *path = first->curves[HF_CURVE_SURVIVAL_REALIZED];
  g_assert_cmpmem(path->data, path->len * sizeof(HfCurvePoint),
                  again->curves[HF_CURVE_SURVIVAL_REALIZED]->data,
                  again->curves[HF_CURVE_SURVIVAL_REALIZED]->len * sizeof(HfCurvePoint));
  g_assert_cmpuint(path->len, !=, other->curves[HF_CURVE_SURVIVAL_REALIZED]->len);

  g_autofree double *times = g_new(double, path->len);
  for (guint i = 0; i < path->len; i++)
    times[i] = g_array_index(path, HfCurvePoint, i).time;
  options.at = times;
  options.n_at = path->len;
  g_autoptr(HfModel) fixed = hf_test_server(
      (HfTestServer){.attributes = "channels='5' selection='0.5' stress='1' horizon='10'"});
  hf_test_set(fixed, "dependence.value=0.01");
  g_autoptr(HfResult) low = analyze(fixed, options);
  hf_test_set(fixed, "dependence.value=0.99");
  g_autoptr(HfResult) high = analyze(fixed, options);

  gboolean was_high = FALSE;
  for (guint i = 1; i < path->len; i++) {
    double value = point_of(path, i).value;
    gboolean is_high = value > point_of(low->curves[HF_CURVE_SURVIVAL], i).value * (1 + 1e-9);
    hf_assert_near(
        value,
        point_of(is_high ? high->curves[HF_CURVE_SURVIVAL] : low->curves[HF_CURVE_SURVIVAL], i)
            .value,
        1e-9);
    if (i > 1)
      g_assert_cmpint(is_high != was_high, ==, times[i] == times[i - 1]);
    was_high = is_high;
  }
  g_assert_cmpuint(count_rises(path), >, 3);
}

static void test_divergent_lifetime(void)
{
  g_autoptr(HfModel) model = hf_test_server((HfTestServer){
      .baseline = "<constant value='0'/>",
      .arrivals = "<table><point time='0' value='1'/><point time='5' value='0'/></table>"});
  g_autoptr(HfResult) exact = analyze(model, hf_options_default());
  g_autoptr(HfResult) simulated = analyze(model, simulation(20000));
  g_assert_true(isinf(exact->measures[HF_MEASURE_LIFETIME].value));
  g_assert_true(isinf(exact->measures[HF_MEASURE_LIFETIME_PUBLISHED].value));
  g_assert_true(isinf(simulated->measures[HF_MEASURE_LIFETIME].value));
  assert_noted(exact, "diverges");
  assert_estimates(simulated->measures[HF_MEASURE_RELIABILITY],
                   exact->measures[HF_MEASURE_RELIABILITY].value);
}

static void test_time_limit(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.dependence = "<sinusoid mean='0.5' amplitude='0.5' period='1e-8'/>"});
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();
  options.time_limit = 0.05;
  g_autoptr(HfResult) result = analyze(model, options);
  g_assert_cmpint(result->method, ==, HF_METHOD_SIMULATE);

  options.method = HF_METHOD_EXACT;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
  hf_assert_contains(error->message, "simulate");
}

static void cancel_at_interim(HfJob *job, const HfResult *result)
{
  g_assert_nonnull(result->curves[HF_CURVE_SURVIVAL]);
  g_cancellable_cancel(job->cancellable);
}

static void test_stop_keeps_curves(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-sinusoid");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  HfJob job = {.cancellable = cancellable, .interim = cancel_at_interim};
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) result = hf_analyze(model, &options, &job, NULL);
  g_assert_true(result->stopped);
  g_assert_cmpuint(result->curves[HF_CURVE_SURVIVAL]->len, ==, 201);
  g_assert_true(isinf(result->measures[HF_MEASURE_LIFETIME].high));
  assert_noted(result, "not finished");
}

/* Weibull lives of shape 0.1, against exponential ones. */
static void test_heavy_tail(void)
{
  HfTestServer parts = {.baseline = "<power factor='0.1' exponent='-0.9'/>",
                        .arrivals = "<constant value='0'/>"};
  g_autoptr(HfModel) fading = hf_test_server(parts);
  g_autoptr(HfResult) heavy = analyze(fading, simulation(20000));
  assert_noted(heavy, "very long lives");

  parts.baseline = NULL;
  g_autoptr(HfModel) steady = hf_test_server(parts);
  g_autoptr(HfResult) light = analyze(steady, simulation(20000));
  for (guint i = 0; i < light->notes->len; i++)
    g_assert_null(strstr(light->notes->pdata[i], "very long lives"));
}

static void assert_bounds(HfMeasure bounds, double truth)
{
  g_assert_cmpfloat(bounds.low, <=, truth);
  g_assert_cmpfloat(bounds.high, >=, truth);
  g_assert_cmpfloat(bounds.high - bounds.low, <=, 0.5 * truth);
}

static void test_bounds(void)
{
  static const char *const dependences[] = {
      "<markov-chain step='2'><state value='0' row='0.9 0.1'/><state value='1' row='0.2 0.8'/>"
      "</markov-chain>",
      "<markov-process><state value='0.1' row='-1 1 0'/><state value='0.9' row='0 -2 2'/>"
      "<state value='0.5' row='3 0 -3'/></markov-process>",
      "<sinusoid mean='0.5' amplitude='0.4' period='0.7'/>", "<constant value='0.3'/>"};
  for (guint i = 0; i < G_N_ELEMENTS(dependences); i++) {
    g_autoptr(HfModel) model =
        hf_test_server((HfTestServer){.arrivals = "<sinusoid mean='1' amplitude='0.5' period='3'/>",
                                      .dependence = dependences[i]});
    HfOptions options = hf_options_default();
    options.method = HF_METHOD_EXACT;
    g_autoptr(HfResult) exact = analyze(model, options);
    options.method = HF_METHOD_BOUNDS;
    g_autoptr(HfResult) bounds = analyze(model, options);

    for (guint t = 0; t < exact->curves[HF_CURVE_SURVIVAL]->len; t++)
      assert_bounds(point_of(bounds->curves[HF_CURVE_SURVIVAL_PUBLISHED], t),
                    point_of(exact->curves[HF_CURVE_SURVIVAL_PUBLISHED], t).value);
    for (guint t = 0; t < exact->curves[HF_CURVE_SURVIVAL]->len; t++)
      assert_bounds(point_of(bounds->curves[HF_CURVE_SURVIVAL], t),
                    point_of(exact->curves[HF_CURVE_SURVIVAL], t).value);
    for (HfMeasureId id = 0; id < HF_N_MEASURES; id++)
      if (hf_result_has(exact, id))
        assert_bounds(bounds->measures[id], exact->measures[id].value);
  }
}

/* Too many steps to follow, and too many events to simulate. Both states are alike. */
static void test_auto_turns_to_bounds(void)
{
  g_autoptr(HfModel) steady = hf_test_server((HfTestServer){0});
  g_autoptr(HfModel) restless = hf_test_server(
      (HfTestServer){.dependence = "<markov-chain step='1e-9'><state value='0.3' row='0.5 0.5'/>"
                                   "<state value='0.3' row='0.5 0.5'/></markov-chain>"});
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) exact = analyze(steady, options);
  options.time_limit = 2;
  g_autoptr(HfResult) result = analyze(restless, options);

  g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
  hf_assert_near(result->measures[HF_MEASURE_RELIABILITY].high,
                 exact->measures[HF_MEASURE_RELIABILITY].value, 0.01);
}

/* Millions of light jobs: each channel adds stress x service time, whatever the dependence. */
static void test_busy_server(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='4' selection='0.5' stress='1e-8' horizon='5000'",
                     .baseline = "<constant value='0'/>",
                     .arrivals = "<sinusoid mean='4000' amplitude='3000' period='0.001'/>",
                     .service = "<exponential mean='2'/>",
                     .dependence = "<sinusoid mean='0.5' amplitude='0.4' period='0.00317'/>"});
  HfOptions options = hf_options_default();
  options.time_limit = 0;
  g_autoptr(HfResult) result = analyze(model, options);
  HfMeasure found = result->measures[HF_MEASURE_RELIABILITY];

  g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
  assert_bounds(found, exp(-4000 * 2 * 1e-8 * 2 * (5000 - 2)));
  g_assert_cmpfloat(found.high - found.low, <, 1e-3);
}

/* Each job brings the server down with 1 - 2^-shape, and nearly all end at once. */
static void test_tiny_gamma_shape(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='1' horizon='100'",
                     .baseline = "<constant value='0'/>",
                     .service = "<gamma shape='1e-9' scale='1'/>"});
  g_autoptr(HfResult) result = analyze(model, hf_options_default());
  g_assert_cmpint(result->method, ==, HF_METHOD_EXACT);
  hf_assert_near(result->measures[HF_MEASURE_LIFETIME].value, 1 / (1e-9 * G_LN2), 1e-7);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/server/simulation", test_simulation);
  g_test_add_func("/server/simulation-is-not-published", test_simulation_is_not_published);
  g_test_add_func("/server/any-number-of-threads", test_any_number_of_threads);
  g_test_add_func("/server/only-published-rises", test_only_published_rises);
  g_test_add_func("/server/realized-path", test_realized_path);
  g_test_add_func("/server/divergent-lifetime", test_divergent_lifetime);
  g_test_add_func("/server/time-limit", test_time_limit);
  g_test_add_func("/server/stop-keeps-curves", test_stop_keeps_curves);
  g_test_add_func("/server/heavy-tail", test_heavy_tail);
  g_test_add_func("/server/bounds", test_bounds);
  g_test_add_func("/server/auto-turns-to-bounds", test_auto_turns_to_bounds);
  g_test_add_func("/server/busy", test_busy_server);
  g_test_add_func("/server/tiny-gamma-shape", test_tiny_gamma_shape);
  return g_test_run();
}
