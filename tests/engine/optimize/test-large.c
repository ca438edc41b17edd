/* Models that are too large for exact scores: against a greedy rule, and for useless copies. */
#include "engine/replicated/placement/placement.h"
#include "model/edit.h"
#include "model/graph.h"
#include "model/risks.h"
#include "small-models.h"
#include "support/support.h"

#define RACKS 4
#define SERVERS 24
#define CORES 16
#define TASKS 120
#define WIDTH 20

typedef struct {
  HfModel *model;
  HfKey servers[SERVERS]; /* fastest first; server s is in rack s % RACKS */
} TestCluster;

static void clear_cluster(TestCluster *cluster)
{
  hf_model_unref(cluster->model);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TestCluster, clear_cluster)

/* Layers of tasks on racks of servers. Only the link above all racks fails if `rate` is 0. */
static TestCluster new_cluster(guint seed, double rate, double task_rate)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  TestCluster cluster = {.model = hf_model_new(HF_KIND_REPLICATED)};
  HfModel *model = cluster.model;
  const HfKey control = small_model_add_node(model, HF_ROLE_CONTROL, 0, HF_NO_KEY, 0);
  const HfKey core = small_model_add_node(model, HF_ROLE_SWITCH, 0, control, 1e-7);
  HfKey racks[RACKS];
  for (guint i = 0; i < RACKS; i++)
    racks[i] = small_model_add_node(model, HF_ROLE_SWITCH, rate / 10, core, 0);
  for (guint i = 0; i < SERVERS; i++) {
    const double own_rate = rate * g_rand_double_range(rand, 0.2, 3);
    const guint class = i / 6;
    cluster.servers[i] = small_model_add_node(model, HF_ROLE_SERVER, own_rate, racks[i % RACKS], 0);
    hf_model_edit_node(model, cluster.servers[i])->speed = 2 - 0.3 * class;
    hf_model_edit_node(model, cluster.servers[i])->cores = CORES;
  }
  for (guint i = 0; i < TASKS; i++) {
    const HfKey key = hf_model_add_named(model, HF_TAG_TASK, NULL)->key;
    hf_model_edit_task(model, key)->work = g_rand_double_range(rand, 10, 100);
    hf_model_edit_task(model, key)->failure_rate = task_rate;
    if (i < WIDTH)
      continue;
    const guint before = (i / WIDTH - 1) * WIDTH + g_rand_int_range(rand, 0, WIDTH);
    HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
    dependency->from = hf_model_at(model, HF_TAG_TASK, before)->key;
    dependency->to = key;
  }
  hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT))->deadline =
      hf_workflow_critical_path(model) / 1.5;
  return cluster;
}

/* The fastest servers first, and the second copy of each of the last tasks in another rack. */
static GArray *greedy_copies(const TestCluster *cluster, guint extra_copies)
{
  GArray *copies = g_array_new(FALSE, FALSE, sizeof(HfDecision));
  guint load[SERVERS] = {0}, racks[TASKS];
  for (guint i = 0; i < TASKS + extra_copies; i++) {
    const guint task = i < TASKS ? i : i - extra_copies;
    guint server = 0;
    while (load[server] == CORES || (i >= TASKS && server % RACKS == racks[task]))
      server++;
    load[server]++;
    racks[task] = server % RACKS;
    const HfDecision copy = {hf_model_at(cluster->model, HF_TAG_TASK, task)->key,
                             cluster->servers[server]};
    g_array_append_val(copies, copy);
  }
  return copies;
}

static HfResult *analyze(const HfModel *model, const GArray *copies, HfMethod method)
{
  g_autoptr(HfModel) edited = hf_model_copy(model);
  HfOptions options = hf_options_default();
  options.strategy = hf_placement_apply(copies, edited, FALSE, NULL);
  options.method = method;
  options.samples = method == HF_METHOD_SIMULATE ? 100000 : 0;
  g_autoptr(GError) error = NULL;
  HfResult *result = hf_analyze(edited, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static HfOptimum *optimize(const HfModel *model, guint extra_copies, HfObjective objective,
                           guint threads)
{
  HfOptimizeOptions options = hf_optimize_options_default();
  options.extra_copies = extra_copies;
  options.objective = objective;
  options.genetic.generations = 2;
  options.genetic.restarts = 0;
  options.time_limit = INFINITY;
  options.threads = threads;
  g_autoptr(GError) error = NULL;
  HfOptimum *optimum = hf_optimize(model, &options, NULL, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(optimum->decisions->len + optimum->unspent, ==,
                   hf_model_count(model, HF_TAG_TASK) + extra_copies);
  return optimum;
}

static void test_beats_greedy(void)
{
  for (guint seed = 0; seed < 2; seed++) {
    g_auto(TestCluster) cluster = new_cluster(seed, 2e-5, seed * 1e-7);
    const guint extra_copies = seed ? TASKS / 3 : TASKS;
    g_autoptr(GArray) copies = greedy_copies(&cluster, extra_copies);
    g_autoptr(HfResult) greedy = analyze(cluster.model, copies, HF_METHOD_SIMULATE);
    for (HfObjective objective = 0; objective < HF_N_OBJECTIVES; objective++) {
      g_autoptr(HfOptimum) optimum = optimize(cluster.model, extra_copies, objective, 1);
      g_autoptr(HfResult) ours = analyze(cluster.model, optimum->decisions, HF_METHOD_SIMULATE);
      const HfMeasureId id = hf_objective_measure(objective);
      g_assert_cmpint(optimum->search, ==, HF_SEARCH_LOCAL);
      g_assert_cmpfloat(greedy->measures[id].value, >, 0);
      g_assert_cmpfloat(ours->measures[id].low, >, greedy->measures[id].high);
    }
  }
}

static void test_threads(void)
{
  g_auto(TestCluster) cluster = new_cluster(2, 2e-5, 1e-7);
  g_autoptr(HfOptimum) one = optimize(cluster.model, 50, HF_OBJECTIVE_RELIABILITY, 1);
  g_autoptr(HfOptimum) three = optimize(cluster.model, 50, HF_OBJECTIVE_RELIABILITY, 3);
  g_assert_cmpmem(one->decisions->data, one->decisions->len * sizeof(HfDecision),
                  three->decisions->data, three->decisions->len * sizeof(HfDecision));
}

/* No copy helps against the link above all racks. One more helps a task that can fail by itself. */
static void test_useless_copies(void)
{
  g_auto(TestCluster) cluster = new_cluster(3, 0, 0);
  g_autoptr(HfOptimum) none = optimize(cluster.model, 60, HF_OBJECTIVE_RELIABILITY, 1);
  g_autofree char *verdict = hf_optimum_describe(none);
  g_assert_cmpuint(none->unspent, ==, 60);
  hf_assert_contains(verdict, "60 extra copies are left out");

  const HfKey fragile = hf_model_at(cluster.model, HF_TAG_TASK, 50)->key;
  hf_model_edit_task(cluster.model, fragile)->failure_rate = 1e-11;
  g_autoptr(HfOptimum) one = optimize(cluster.model, 60, HF_OBJECTIVE_RELIABILITY, 1);
  g_assert_cmpuint(one->unspent, ==, 59);
  g_assert_cmpuint(g_array_index(one->decisions, HfDecision, 51).element, ==, fragile);
}

/* Each extra copy that is returned is missed when it is taken away, by the exact analysis. */
static void test_each_copy_gains(void)
{
  guint unspent = 0, spent = 0;
  for (guint seed = 0; seed < 60; seed += 3) {
    g_autoptr(HfModel) model = small_model_new(seed, 4, 4);
    for (guint task = 1; task < 4; task++)
      hf_model_edit_task(model, hf_model_at(model, HF_TAG_TASK, task)->key)->failure_rate = 0;
    g_autoptr(HfOptimum) optimum = optimize(model, seed % 5 < 2 ? 1 : 4, HF_OBJECTIVE_ON_TIME, 1);
    const HfDecision *copies = (const HfDecision *)optimum->decisions->data;
    unspent += optimum->unspent;
    for (guint i = 1; i < optimum->decisions->len; i++) {
      if (copies[i].element != copies[i - 1].element)
        continue;
      g_autoptr(GArray) fewer = g_array_remove_index(g_array_copy(optimum->decisions), i);
      g_autoptr(HfResult) result = analyze(model, fewer, HF_METHOD_EXACT);
      g_assert_cmpfloat(result->measures[HF_MEASURE_ON_TIME].value, <,
                        optimum->result->measures[HF_MEASURE_ON_TIME].value);
      spent++;
    }
  }
  g_assert_true(spent > 0 && unspent > 0);
}

/* Servers of one speed are in all racks, and share a risk that is likelier than any other failure.
 */
static void test_copies_avoid_risks(void)
{
  g_auto(TestCluster) cluster = new_cluster(1, 1e-7, 1e-7);
  for (gsize i = 0; i < SERVERS; i += 6) {
    HfRisk *risk =
        hf_model_edit_risk(cluster.model, hf_risk_add(cluster.model, cluster.servers + i, 6));
    risk->failure_rate = 1e-4;
    risk->shape = 1.5;
  }
  g_autoptr(HfOptimum) optimum = optimize(cluster.model, TASKS, HF_OBJECTIVE_RELIABILITY, 1);
  const HfDecision *copies = (const HfDecision *)optimum->decisions->data;
  guint classes[TASKS] = {0};
  for (guint i = 0; i < optimum->decisions->len; i++)
    for (guint server = 0; server < SERVERS; server++)
      if (cluster.servers[server] == copies[i].target)
        classes[hf_model_index(cluster.model, copies[i].element)] |= 1U << server / 6;
  for (guint task = 0; task < TASKS; task++)
    g_assert_cmpint(__builtin_popcount(classes[task]), >=, 2);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/optimize/large/beats-greedy", test_beats_greedy);
  g_test_add_func("/optimize/large/threads", test_threads);
  g_test_add_func("/optimize/useless-copies", test_useless_copies);
  g_test_add_func("/optimize/each-copy-gains", test_each_copy_gains);
  g_test_add_func("/optimize/large/copies-avoid-risks", test_copies_avoid_risks);
  return g_test_run();
}
