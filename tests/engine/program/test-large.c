/* Networks past brute force: closed forms, methods against each other, and limits. */
#include "engine/program/ranking.h"
#include "engine/program/solver.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/program/terminals.h"
#include "networks.h"
#include "support/support.h"

static HfMeasure unreliability_by(const HfModel *model, HfMethod method, HfOptions options)
{
  g_autoptr(HfResult) result = analyze_by(model, method, options);
  return result->measures[HF_MEASURE_UNRELIABILITY];
}

static double exact_unreliability(const HfModel *model)
{
  return unreliability_by(model, HF_METHOD_EXACT, hf_options_default()).value;
}

static HfOptions within(double seconds)
{
  HfOptions options = hf_options_default();
  options.time_limit = seconds;
  return options;
}

/* Gilbert (1959): the chance that two nodes of a complete graph are not connected. */
static double complete_two_terminal(guint n_nodes, double down)
{
  double connected[80], failing = 0;
  for (guint n = 1; n <= n_nodes; n++) {
    connected[n] = 1;
    double ways = 1;
    for (guint k = 1; k < n; ways *= (double)(n - k) / k, k++)
      connected[n] -= ways * connected[k] * pow(down, k * (n - k));
  }
  double ways = 1;
  for (guint k = 1; k < n_nodes; ways *= (double)(n_nodes - 1 - k) / k, k++)
    failing += ways * connected[k] * pow(down, k * (n_nodes - k));
  return failing;
}

static void test_tiny_unreliability(void)
{
  g_autoptr(HfModel) model = network_complete(12, 1, 0.96875);
  network_join_ends(model);
  hf_assert_near(exact_unreliability(model), complete_two_terminal(12, 0.03125), 1e-12);
}

/* Cayley: for tiny p, all n nodes are connected with about n^(n-2) p^(n-1). */
static void test_tiny_reliability(void)
{
  g_autoptr(HfModel) model = network_complete(10, 1, 1e-9);
  g_assert_true(hf_program_set_terminals_from_text(model, NULL, NULL));
  g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_EXACT, hf_options_default());
  hf_assert_near(result->measures[HF_MEASURE_RELIABILITY].value, 1e8 * 1e-81, 1e-6);
}

static void test_hundreds_of_terminals(void)
{
  const guint n = 900;
  g_autoptr(HfModel) model = network_new(n, 0.9999);
  for (guint i = 0; i < n; i++)
    network_link(model, i, (i + 1) % n, 0.999);
  g_assert_true(hf_program_set_terminals_from_text(model, NULL, NULL));
  double ring = pow(0.999, n) + n * 0.001 * pow(0.999, n - 1);
  hf_assert_near(exact_unreliability(model), 1 - pow(0.9999, n) * ring, 1e-10);
}

/* A hub with 70 spokes that each end in two holders of a file: more planes than one word has. */
static void test_many_files(void)
{
  const guint n = 70;
  g_autoptr(HfModel) model = network_new(1 + 2 * n, 0.99);
  HfKey files[70];
  for (guint i = 0; i < n; i++) {
    network_link(model, 0, 1 + 2 * i, 0.9);
    network_link(model, 0, 2 + 2 * i, 0.9);
    HfKey holders[] = {hf_model_at(model, HF_TAG_NODE, 1 + 2 * i)->key,
                       hf_model_at(model, HF_TAG_NODE, 2 + 2 * i)->key};
    HfFile *file = (HfFile *)hf_model_add_named(model, HF_TAG_FILE, NULL);
    hf_assign_keys(&file->nodes, holders, 2);
    files[i] = file->base.key;
    network_link(model, 1 + 2 * i, 2 + 2 * i, 0.5);
  }
  hf_assign_keys(&((HfProgram *)hf_model_add_named(model, HF_TAG_PROGRAM, "P"))->needs, files, n);
  hf_test_set(model, "P1.nodes=N1");
  hf_assert_near(exact_unreliability(model), 1 - 0.99 * pow(1 - pow(1 - 0.891, 2), n), 1e-10);
}

/* Its layers have many shards, and with little memory the backward pass needs checkpoints. */
static void test_threads_and_checkpoints(void)
{
  g_autoptr(HfModel) model = network_grid(8, 0.9, 0.9);
  network_join_ends(model);
  HfOptions options = hf_options_default();
  options.importance = TRUE;
  options.threads = 1;
  g_autoptr(HfResult) alone = analyze_by(model, HF_METHOD_EXACT, options);
  options.threads = 3;
  options.memory_cap = 12 << 20;
  g_autoptr(HfResult) together = analyze_by(model, HF_METHOD_EXACT, options);
  g_assert_cmpint(together->importance_method, ==, HF_METHOD_AUTO);
  double unreliability = alone->measures[HF_MEASURE_UNRELIABILITY].value;
  g_assert_cmpfloat(together->measures[HF_MEASURE_UNRELIABILITY].value, ==, unreliability);
  /* From reliability_tdzdd. */
  hf_assert_near(1 - unreliability, 0.7137193863, 1e-9);
  for (guint i = 0; i < alone->importance->len; i++)
    g_assert_cmpfloat(g_array_index(together->importance, HfImportance, i).value.value, ==,
                      g_array_index(alone->importance, HfImportance, i).value.value);

  HfKey node = hf_test_key(model, "N28");
  hf_model_edit_node(model, node)->reliability = 1;
  guint place = 0;
  while (g_array_index(together->importance, HfImportance, place).key != node)
    place++;
  hf_assert_near(g_array_index(together->importance, HfImportance, place).value.value,
                 unreliability - exact_unreliability(model), 1e-8);
}

static void assert_encloses(HfMeasure measure, double truth, double relative_width)
{
  g_assert_cmpfloat(measure.low, <=, truth);
  g_assert_cmpfloat(measure.high, >=, truth);
  g_assert_cmpfloat(measure.high - measure.low, <=, relative_width * truth);
}

static void test_memory_cap(void)
{
  g_autoptr(HfModel) model = network_grid(9, 1, 0.9);
  network_join_ends(model);
  double truth = exact_unreliability(model);
  HfOptions options = within(60);
  options.memory_cap = 200 << 10;
  options.method = HF_METHOD_EXACT;
  g_autoptr(GError) error = NULL;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
  hf_assert_contains(error->message, "bounds");
  g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_AUTO, options);
  g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
  assert_encloses(result->measures[HF_MEASURE_UNRELIABILITY], truth, 0.01);
}

/* With 18 slots the labels take a byte each, and with 70 there is no table at all. */
static void test_bounds_on_wide_networks(void)
{
  const guint sizes[] = {18, 70};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
    g_autoptr(HfModel) model = network_complete(sizes[i], 1, 0.75);
    network_join_ends(model);
    g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
    HfBudget budget = {.pool = pool, .deadline = INFINITY, .memory = 1 << 30};
    g_autoptr(HfSolver) solver = hf_solver_new(
        hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY), HF_CORES_FRONTIER, &budget);
    g_autofree HfChance *chances = hf_event_chances(model, NAN);
    g_autoptr(HfBounds) bounds = hf_bounds_new(solver, chances);
    hf_bounds_tighten(bounds, 500, &budget);
    HfChanceRange range = hf_bounds_range(bounds);
    double truth = complete_two_terminal(sizes[i], 0.25);
    g_assert_cmpfloat(range.best.down, <=, truth);
    g_assert_cmpfloat(range.best.down, >=, truth / 4);
    g_assert_cmpfloat(range.worst.down, >=, truth);
    g_assert_cmpfloat(range.worst.down, <=, 0.25 * pow(1 - 0.75 * 0.75, sizes[i] - 2) * 1.000001);
  }
}

static void test_rare_failures(void)
{
  g_autoptr(HfModel) dense = network_complete(12, 1, 0.9);
  network_join_ends(dense);
  g_autoptr(HfModel) grid = network_grid(6, 1, 1 - 1e-6);
  g_assert_true(hf_program_set_terminals_from_text(grid, "N8 N15,N29", NULL));
  const HfModel *models[] = {dense, grid};
  for (guint i = 0; i < G_N_ELEMENTS(models); i++) {
    HfOptions options = hf_options_default();
    options.samples = 10000;
    HfMeasure estimate = unreliability_by(models[i], HF_METHOD_SIMULATE, options);
    double truth = exact_unreliability(models[i]);
    g_assert_cmpfloat(truth, <, 1e-10);
    g_assert_cmpfloat_with_epsilon(estimate.value, truth, estimate.high - estimate.low);
    g_assert_cmpfloat(estimate.high - estimate.low, <, 0.06 * truth);
    options.threads = 3;
    g_assert_cmpfloat(unreliability_by(models[i], HF_METHOD_SIMULATE, options).value, ==,
                      estimate.value);
  }
}

static void test_auto_always_answers(void)
{
  g_autoptr(HfModel) model = network_grid(20, 1, 0.9);
  network_join_ends(model);
  HfOptions options = within(0.2);
  options.importance = TRUE;
  g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_AUTO, options);
  g_assert_cmpint(result->method, !=, HF_METHOD_EXACT);
  g_assert_cmpuint(result->importance->len, ==, 400 + 760);
  /* Past a side of ten, the corners alone decide the first digits. */
  HfMeasure measure = result->measures[HF_MEASURE_UNRELIABILITY];
  g_assert_cmpfloat_with_epsilon(measure.value, 0.0243384, measure.high - measure.low + 1e-6);
}

static void cancel_job(HfJob *job, const HfResult *interim)
{
  g_cancellable_cancel(job->cancellable);
}

static void test_stop_keeps_the_bounds(void)
{
  g_autoptr(HfModel) model = network_grid(16, 1, 0.9);
  network_join_ends(model);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  HfJob job = {.cancellable = cancellable, .interim = cancel_job};
  HfOptions options = within(600);
  g_autoptr(HfResult) result = hf_analyze(model, &options, &job, NULL);
  g_assert_true(result->stopped);
  g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
  assert_encloses(result->measures[HF_MEASURE_UNRELIABILITY], 0.0243384, 40);
}

static void test_mission_time(void)
{
  g_autoptr(HfModel) model =
      hf_test_parse("<holdfast version='1' kind='distributed-program' mission-time='10'><network>"
                    "<node id='A' role='server' reliability='0.5'/><node id='B' role='server' "
                    "failure-rate='0.01'/>"
                    "<link id='L' from='A' to='B' failure-rate='0.1'/>"
                    "<link id='M' from='A' to='B' failure-rate='0.2'/></network>"
                    "<file id='F' nodes='B'/><program id='P' nodes='A' needs='F'/></holdfast>");
  const double times[] = {0, 10, 35};
  const HfMethod methods[] = {HF_METHOD_AUTO, HF_METHOD_BOUNDS, HF_METHOD_PAPER};
  for (guint m = 0; m < G_N_ELEMENTS(methods); m++) {
    HfOptions options = hf_options_default();
    options.at = times;
    options.n_at = G_N_ELEMENTS(times);
    g_autoptr(HfResult) result = analyze_by(model, methods[m], options);
    for (guint i = 0; i < options.n_at; i++) {
      double t = times[i], wanted = 0.5 * exp(-0.01 * t) * (1 - expm1(-0.1 * t) * expm1(-0.2 * t));
      hf_assert_near(
          g_array_index(result->curves[HF_CURVE_SURVIVAL], HfCurvePoint, i).probability.value,
          wanted, 1e-12);
      if (t == 10)
        hf_assert_near(result->measures[HF_MEASURE_RELIABILITY].value, wanted, 1e-12);
    }
  }
}

static void test_paper_refuses(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  hf_test_set(model, "P1.nodes=N6 N7");
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_PAPER;
  g_autoptr(GError) error = NULL;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_UNSUPPORTED);
  hf_assert_contains(error->message, "exact");
}

/* The draws with few failures all succeed, but hold next to nothing of the reliability. */
static void test_rare_success(void)
{
  g_autoptr(HfModel) model = network_grid(7, 0.4, 0.4);
  network_join_ends(model);
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) exact = analyze_by(model, HF_METHOD_EXACT, options);
  options.samples = 10000;
  g_autoptr(HfResult) simulated = analyze_by(model, HF_METHOD_SIMULATE, options);
  double truth = exact->measures[HF_MEASURE_RELIABILITY].value;
  HfMeasure estimate = simulated->measures[HF_MEASURE_RELIABILITY];
  g_assert_cmpfloat(truth, <, 1e-6);
  g_assert_cmpfloat(estimate.low, <=, truth);
  g_assert_cmpfloat(estimate.high, >=, truth);
  g_assert_cmpfloat(estimate.high, <, 0.01);
}

static void test_samples_without_a_limit(void)
{
  g_autoptr(HfModel) model = network_complete(30, 1, 0.1);
  network_join_ends(model);
  HfOptions options = hf_options_default();
  options.samples = 1000;
  g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_AUTO, options);
  g_assert_cmpint(result->method, ==, HF_METHOD_SIMULATE);
  g_assert_cmpuint(result->samples, ==, 1000);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/program/large/tiny-unreliability", test_tiny_unreliability);
  g_test_add_func("/program/large/tiny-reliability", test_tiny_reliability);
  g_test_add_func("/program/large/hundreds-of-terminals", test_hundreds_of_terminals);
  g_test_add_func("/program/large/many-files", test_many_files);
  g_test_add_func("/program/large/threads-and-checkpoints", test_threads_and_checkpoints);
  g_test_add_func("/program/large/memory-cap", test_memory_cap);
  g_test_add_func("/program/large/bounds-on-wide-networks", test_bounds_on_wide_networks);
  g_test_add_func("/program/large/rare-failures", test_rare_failures);
  g_test_add_func("/program/large/auto-always-answers", test_auto_always_answers);
  g_test_add_func("/program/large/stop-keeps-the-bounds", test_stop_keeps_the_bounds);
  g_test_add_func("/program/large/mission-time", test_mission_time);
  g_test_add_func("/program/large/paper-refuses", test_paper_refuses);
  g_test_add_func("/program/large/rare-success", test_rare_success);
  g_test_add_func("/program/large/samples-without-a-limit", test_samples_without_a_limit);
  return g_test_run();
}
