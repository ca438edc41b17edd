#include "engine/schedule/dense.h"
#include "engine/schedule/logic.h"
#include "engine/schedule/samples.h"
#include "engine/schedule/sparse.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/schedule/replicas.h"

static void test_brute_force(void)
{
  guint n_general = 0;
  for (guint32 seed = 0; seed < 800; seed++) {
    g_autoptr(HfModel) model = sample_small(seed);
    g_autoptr(HfResult) result = analyze_with(model, hf_options_default(), HF_METHOD_AUTO);
    double truth = brute_force(model);
    g_assert_cmpint(result->method, ==, HF_METHOD_EXACT);
    hf_assert_near(unreliability_of(result).value, truth, 1e-11);
    g_assert_cmpfloat_with_epsilon(result->measures[HF_MEASURE_RELIABILITY].value, 1 - truth,
                                   1e-13);
    hf_assert_contains(result->notes->pdata[0],
                       result->facts[HF_FACT_STRICT] == 0 ? "is general: T" : "is strict");
    n_general += result->facts[HF_FACT_STRICT] == 0;
  }
  g_assert_cmpuint(n_general, >, 100);
  g_assert_cmpuint(n_general, <=, 400);
}

static void test_importance(void)
{
  HfOptions options = hf_options_default();
  options.importance = TRUE;
  for (guint32 seed = 0; seed < 200; seed++) {
    g_autoptr(HfModel) model = sample_small(seed);
    g_autoptr(HfResult) result = analyze_with(model, options, HF_METHOD_EXACT);
    double truth = brute_force(model);
    g_assert_cmpuint(result->importance->len, ==,
                     hf_model_count(model, HF_TAG_NODE) + hf_model_count(model, HF_TAG_TASK));
    for (guint i = 0; i < result->importance->len; i++) {
      const HfImportance *item = &g_array_index(result->importance, HfImportance, i);
      g_autoptr(HfModel) spared = sample_without_failures_of(model, item->key);
      g_assert_cmpfloat_with_epsilon(item->value.value, truth - brute_force(spared),
                                     1e-11 * truth + G_MINDOUBLE);
    }
  }
}

/* Tables of a few states must still enclose the truth. */
static void test_bounds(void)
{
  guint n_wide = 0;
  for (guint32 seed = 0; seed < 300; seed++) {
    g_autoptr(HfModel) model = sample_small(seed);
    g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
    g_autoptr(HfLogic) logic = hf_logic_new(timeline, NULL);
    g_autoptr(GPtrArray) parts = hf_circuit_split(logic->circuit, logic->mandatory);
    HfChance best = hf_logic_mandatory_chance(logic), worst = best;
    for (guint p = 0; p < parts->len; p++) {
      g_autoptr(HfSparsePass) pass = hf_sparse_pass_new(parts->pdata[p], seed / 16 % 2);
      g_autofree HfChance *chances = hf_circuit_chances(parts->pdata[p], logic->faults);
      HfMass mass = hf_sparse_pass_run(pass, chances, 3, INFINITY,
                                       &(HfBudget){.deadline = INFINITY, .memory = 0});
      hf_assert_near(mass.failure + mass.success + mass.unknown, 1.0, 1e-13);
      best = hf_chance_both(best, (HfChance){mass.success + mass.unknown, mass.failure});
      worst = hf_chance_both(worst, (HfChance){mass.success, mass.failure + mass.unknown});
    }
    double truth = brute_force(model);
    g_assert_cmpfloat(best.down, <=, truth * (1 + 1e-12));
    g_assert_cmpfloat(worst.down, >=, truth * (1 - 1e-12));
    n_wide += worst.down > best.down * 1.001;

    g_autoptr(HfResult) result = analyze_with(model, hf_options_default(), HF_METHOD_BOUNDS);
    g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
    g_assert_cmpfloat(unreliability_of(result).low, <=, truth);
    g_assert_cmpfloat(MIN(truth, 1), <=, unreliability_of(result).high);
  }
  g_assert_cmpuint(n_wide, >, 50);
}

/* Past one tile, with and without open choices, the two passes must agree. */
static void test_dense_against_sparse(void)
{
  for (guint shuffled = FALSE; shuffled <= TRUE; shuffled++) {
    g_autoptr(HfModel) model =
        sample_schedule(5, (Shape){shuffled ? 30 : 60, shuffled ? 12 : 17, 3, HF_FAILURES_FAIL_STOP,
                                   .shuffled = shuffled, .rate = 0.01});
    g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
    g_autoptr(HfLogic) logic = hf_logic_new(timeline, NULL);
    g_autoptr(GPtrArray) parts = hf_circuit_split(logic->circuit, logic->mandatory);
    g_assert_cmpuint(parts->len, ==, 1);
    g_autofree HfChance *chances = hf_circuit_chances(parts->pdata[0], logic->faults);
    g_autoptr(HfDensePass) dense = hf_dense_pass_new(parts->pdata[0], G_MAXSIZE);
    g_autoptr(HfSparsePass) sparse = hf_sparse_pass_new(parts->pdata[0], HF_DIRECTION_FORWARD);
    g_autoptr(HfThreadPool) one = hf_thread_pool_new(1);
    g_autoptr(HfThreadPool) three = hf_thread_pool_new(3);
    HfBudget budget = {.deadline = INFINITY, .memory = 0};
    g_assert_cmpuint(hf_dense_pass_size(dense), >, 1 << 15);
    HfMass alone = hf_dense_pass_run(dense, chances, one, &budget);
    HfMass shared = hf_dense_pass_run(dense, chances, three, &budget);
    HfMass wanted = hf_sparse_pass_run(sparse, chances, G_MAXINT, INFINITY, &budget);
    g_assert_cmpfloat(alone.failure, ==, shared.failure);
    hf_assert_near(alone.failure, wanted.failure, 1e-11);
    hf_assert_near(alone.success, wanted.success, 1e-11);
  }
}

static void test_out_of_reach(void)
{
  g_autoptr(HfModel) model =
      sample_schedule(3, (Shape){40, 14, 3, HF_FAILURES_FAIL_STOP, .rate = 0.02});
  double truth = exact_unreliability(model);
  HfOptions options = hf_options_default();
  options.memory_cap = 16 << 10;

  g_autoptr(HfResult) bounds = analyze_with(model, options, HF_METHOD_BOUNDS);
  g_assert_cmpfloat(unreliability_of(bounds).low, <, truth * 0.999);
  g_assert_cmpfloat(unreliability_of(bounds).high, >, truth * 1.001);
  g_autoptr(HfResult) chosen = analyze_with(model, options, HF_METHOD_AUTO);
  g_assert_cmpint(chosen->method, ==, HF_METHOD_SIMULATE);
  hf_assert_near(unreliability_of(chosen).value, truth, 0.03);

  g_autoptr(GError) error = NULL;
  options.method = HF_METHOD_EXACT;
  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
  hf_assert_contains(error->message, "bounds");
}

static void test_cancelled(void)
{
  g_autoptr(HfModel) model =
      sample_schedule(3, (Shape){60, 20, 3, HF_FAILURES_FAIL_STOP, .rate = 0.02});
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  HfOptions options = hf_options_default();
  g_autoptr(GError) error = NULL;
  g_autoptr(HfResult) result =
      hf_analyze(model, &options, &(HfJob){.cancellable = cancellable}, &error);
  g_assert_no_error(error);
  g_assert_true(result->stopped);
  g_assert_cmpint(result->method, ==, HF_METHOD_BOUNDS);
  double truth = exact_unreliability(model);
  g_assert_cmpfloat(unreliability_of(result).low, <=, truth);
  g_assert_cmpfloat(unreliability_of(result).high, >=, truth);
}

#define MOST_LEVELS 7
#define MOST_VERTICES 16

/* A source, a sink, and between them levels of vertices that fail, joined from level to level. */
typedef struct {
  guint n_levels, first[MOST_LEVELS + 1];
  guint32 predecessors[MOST_VERTICES];
  double alive[MOST_VERTICES];
} Dag;

static Dag random_dag(guint32 seed)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Dag dag = {.n_levels = 3 + seed % 4, .first = {0, 1}, .alive = {1}};
  for (guint level = 1; level < dag.n_levels; level++) {
    gboolean is_last = level + 1 == dag.n_levels;
    guint32 all = 0;
    for (guint u = dag.first[level - 1]; u < dag.first[level]; u++)
      all = all << 1 | 1;
    dag.first[level + 1] = dag.first[level] + (is_last ? 1 : g_rand_int_range(random, 2, 4));
    for (guint v = dag.first[level]; v < dag.first[level + 1]; v++) {
      guint32 chosen = is_last ? all : (guint32)g_rand_int_range(random, 1, (int)all + 1);
      dag.predecessors[v] = chosen << dag.first[level - 1];
      dag.alive[v] = is_last ? 1 : g_rand_double_range(random, 0.3, 0.95);
    }
    for (guint u = dag.first[level - 1]; u < dag.first[level]; u++)
      dag.predecessors[dag.first[level] + u % (dag.first[level + 1] - dag.first[level])] |= 1U << u;
  }
  return dag;
}

static double count_paths(const Dag *dag)
{
  guint n = dag->first[dag->n_levels];
  g_assert_cmpuint(n, >=, 3);
  g_assert_cmpuint(n, <=, MOST_VERTICES);
  double connected = 0;
  for (guint32 live = 0; live < 1U << n; live++) {
    guint32 reached = live & 1;
    double probability = 1;
    for (guint v = 0; v < n; v++) {
      probability *= live >> v & 1 ? dag->alive[v] : 1 - dag->alive[v];
      reached |= dag->predecessors[v] & reached ? live & 1U << v : 0;
    }
    connected += reached >= (1U << n) / 2 ? probability : 0;
  }
  return connected;
}

static void run_on(HfModel *model, guint vertex, HfKey processor, double time, double failure)
{
  HfKey key =
      hf_schedule_add_replica(model, hf_model_at(model, HF_TAG_TASK, vertex)->key, processor, time);
  hf_model_edit_replica(model, key)->failure_probability = failure;
}

/* Algorithm 1 of the paper. */
static HfModel *reduce(const Dag *dag)
{
  HfModel *model = hf_model_new(HF_KIND_SCHEDULE);
  HfKey propagate = hf_schedule_add_processor(model), satisfy = hf_schedule_add_processor(model);
  for (guint v = 0; v < dag->first[dag->n_levels]; v++) {
    ((HfTask *)hf_model_add_named(model, HF_TAG_TASK, "T"))->work = 1;
    for (guint u = 0; u < v; u++)
      if (dag->predecessors[v] >> u & 1) {
        HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
        dependency->from = hf_model_at(model, HF_TAG_TASK, u)->key;
        dependency->to = hf_model_at(model, HF_TAG_TASK, v)->key;
      }
  }
  double time = 0;
  for (guint level = 0; level < dag->n_levels; level++) {
    for (guint v = dag->first[level]; level > 0 && v < dag->first[level + 1]; v++)
      run_on(model, v, propagate, time++, 0);
    for (guint u = level > 0 ? dag->first[level - 1] : 0; u < dag->first[level]; u++)
      run_on(model, u, satisfy, time++, 0);
    for (guint v = dag->first[level]; v < dag->first[level + 1]; v++)
      run_on(model, v, hf_schedule_add_processor(model), time, dag->alive[v]);
    time++;
  }
  return model;
}

static void test_reduction(void)
{
  for (guint32 seed = 0; seed < 60; seed++) {
    Dag dag = random_dag(seed);
    g_autoptr(HfModel) reduced = reduce(&dag);
    g_autoptr(HfModel) model = hf_schedule_with_failures(reduced, seed / 4 % 2);
    hf_assert_near(exact_unreliability(model), count_paths(&dag), 1e-11);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/exact/brute-force", test_brute_force);
  g_test_add_func("/schedule/exact/importance", test_importance);
  g_test_add_func("/schedule/exact/bounds", test_bounds);
  g_test_add_func("/schedule/exact/dense-against-sparse", test_dense_against_sparse);
  g_test_add_func("/schedule/exact/out-of-reach", test_out_of_reach);
  g_test_add_func("/schedule/exact/cancelled", test_cancelled);
  g_test_add_func("/schedule/exact/reduction-from-paths", test_reduction);
  return g_test_run();
}
