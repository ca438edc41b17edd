/* The optimizer as its callers see it. */
#include "engine/replicated/placement/placement.h"
#include "model/edit.h"
#include "model/error.h"
#include "small-models.h"
#include "support/support.h"

#define EXAMPLE "tao-qiu-sun-2021"
/* From tests/bench/baseline-optimize.c, which scores every strategy. */
#define EXAMPLE_OPTIMUM 0.017589371568905644

static HfOptimizeOptions options_for(guint extra_copies, HfSearch search)
{
  HfOptimizeOptions options = hf_optimize_options_default();
  options.extra_copies = extra_copies;
  options.search = search;
  options.time_limit = INFINITY;
  return options;
}

static HfOptimum *optimize(const HfModel *model, const HfOptimizeOptions *options)
{
  g_autoptr(GError) error = NULL;
  HfOptimum *optimum = hf_optimize(model, options, NULL, NULL, &error);
  g_assert_no_error(error);
  return optimum;
}

static double performability(const HfResult *result)
{
  return result->measures[HF_MEASURE_PERFORMABILITY].value;
}

static void test_example(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  HfOptimizeOptions options = options_for(4, HF_SEARCH_AUTO);
  options.by_budget = TRUE;
  g_autoptr(HfOptimum) optimum = optimize(model, &options);
  g_assert_true(optimum->proven);
  g_assert_cmpuint(optimum->decisions->len, ==, 9);
  hf_assert_near(performability(optimum->result), EXAMPLE_OPTIMUM, 1e-12);

  g_assert_cmpuint(optimum->budgets->len, ==, 5);
  for (guint extra_copies = 0; extra_copies <= 4; extra_copies++) {
    const HfBudgetPoint point = g_array_index(optimum->budgets, HfBudgetPoint, extra_copies);
    const HfOptimizeOptions alone = options_for(extra_copies, HF_SEARCH_EXHAUSTIVE);
    g_autoptr(HfOptimum) lesser = optimize(model, &alone);
    g_assert_true(point.proven && point.extra_copies == extra_copies);
    hf_assert_near(point.value.value, performability(lesser->result), 1e-11);
  }
}

/* Searches so weak that their winners are all but random. */
static void test_budgets_never_fall(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  HfOptimizeOptions options = options_for(4, HF_SEARCH_GENETIC);
  options.by_budget = TRUE;
  options.genetic = (HfGeneticSettings){.population = 2, .generations = 1};

  for (options.seed = 0; options.seed < 20; options.seed++) {
    g_autoptr(HfOptimum) optimum = optimize(model, &options);
    const HfBudgetPoint *points = &g_array_index(optimum->budgets, HfBudgetPoint, 0);
    for (guint i = 1; i <= 4; i++)
      g_assert_cmpfloat(points[i].value.value, >=, points[i - 1].value.value);
    g_assert_cmpuint(optimum->decisions->len, ==, 9);
    hf_assert_near(performability(optimum->result), points[4].value.value, 1e-12);
  }
}

static void test_apply(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  const HfOptimizeOptions options = options_for(1, HF_SEARCH_AUTO);
  g_autoptr(HfOptimum) optimum = optimize(model, &options);
  g_autoptr(HfModel) edited = hf_model_copy(model);
  const HfKey first = hf_placement_apply(optimum->decisions, edited, FALSE, NULL);
  g_assert_cmpstr(hf_model_get(edited, first)->id, ==, "optimized");
  g_assert_cmpuint(hf_placement_apply(optimum->decisions, edited, FALSE, NULL), !=, first);
  g_assert_cmpuint(hf_placement_apply(optimum->decisions, edited, TRUE, NULL), ==, first);
  g_assert_cmpuint(hf_model_count(edited, HF_TAG_COPY), ==,
                   hf_model_count(model, HF_TAG_COPY) + 12);
  hf_test_assert_round_trip(edited);

  const HfKey task = hf_test_key(edited, "T1");
  hf_model_remove(edited, &task, 1);
  g_autoptr(GError) error = NULL;
  g_assert_cmpuint(hf_placement_apply(optimum->decisions, edited, FALSE, &error), ==, HF_NO_KEY);
  g_assert_error(error, HF_ERROR, HF_ERROR_INVALID);
}

static void test_paper_settings(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  HfOptimizeOptions options = options_for(4, HF_SEARCH_GENETIC);
  options.genetic = hf_genetic_paper();
  g_autoptr(HfOptimum) optimum = optimize(model, &options);
  const HfGeneration *trace = (const HfGeneration *)optimum->trace->data;
  g_assert_cmpuint(optimum->trace->len, ==, 50);
  g_assert_cmpuint(optimum->scored, ==, 20 * 50);
  for (guint i = 0; i < 50; i++) {
    g_assert_true(trace[i].min <= trace[i].mean && trace[i].mean <= trace[i].max);
    g_assert_true(i == 0 || trace[i].max >= trace[i - 1].max);
  }
  g_assert_cmpfloat(trace[49].mean, >, trace[0].max);
  hf_assert_near(performability(optimum->result), trace[49].max, 1e-11);
}

static void test_threads(void)
{
  g_autoptr(HfModel) model = small_model_new(3, 7, 5);
  for (HfSearch search = HF_SEARCH_GENETIC; search < HF_N_SEARCHES; search++) {
    HfOptimizeOptions options = options_for(2, search);
    options.genetic.generations = 3;
    options.genetic.restarts = 1;
    options.threads = 1;
    g_autoptr(HfOptimum) one = optimize(model, &options);
    options.threads = 3;
    g_autoptr(HfOptimum) three = optimize(model, &options);
    g_assert_cmpuint(one->scored, ==, three->scored);
    g_assert_cmpmem(one->decisions->data, 9 * sizeof(HfDecision), three->decisions->data,
                    three->decisions->len * sizeof(HfDecision));
  }
}

static void add_link(HfModel *model, const char *from, const char *to, double rate)
{
  HfLink *link = hf_model_edit_link(model, hf_model_add_named(model, HF_TAG_LINK, NULL)->key);
  link->from = hf_test_key(model, from);
  link->to = hf_test_key(model, to);
  link->failure_rate = rate;
}

/* A link that fails at once closes a cycle and changes nothing, so the tree's optimum holds. */
static void test_simulated(void)
{
  g_autoptr(HfModel) tree = hf_test_example(EXAMPLE);
  g_autoptr(HfModel) ring = hf_model_copy(tree);
  add_link(ring, "R1", "R2", 1e6);
  HfOptimizeOptions options = options_for(4, HF_SEARCH_AUTO);
  options.genetic.population = 10;
  options.genetic.generations = 4;
  options.genetic.restarts = 0;
  g_autoptr(HfOptimum) optimum = optimize(ring, &options);
  g_assert_true(optimum->scoring == HF_SCORING_SIMULATED && !optimum->proven);
  g_assert_cmpint(optimum->result->method, ==, HF_METHOD_SIMULATE);

  HfOptions analysis = hf_options_default();
  analysis.strategy = hf_placement_apply(optimum->decisions, tree, FALSE, NULL);
  g_autoptr(HfResult) exact = hf_analyze(tree, &analysis, NULL, NULL);
  hf_assert_near(performability(exact), EXAMPLE_OPTIMUM, 0.01);
  hf_assert_near(performability(optimum->result), performability(exact), 0.02);
}

static void test_large(void)
{
  g_autoptr(HfModel) model = small_model_new(2, 150, 20);
  HfOptimizeOptions options = options_for(60, HF_SEARCH_AUTO);
  options.time_limit = 0.3;
  g_autoptr(HfOptimum) optimum = optimize(model, &options);
  g_assert_cmpint(optimum->scoring, ==, HF_SCORING_ESTIMATED);
  g_assert_cmpuint(optimum->decisions->len + optimum->unspent, ==, 210);
  g_assert_cmpfloat(performability(optimum->result), >, 0);
}

static void cancel(HfJob *job, const HfOptimum *so_far)
{
  g_assert_cmpuint(so_far->trace->len, >, 0);
  g_cancellable_cancel(job->cancellable);
}

static void test_stop(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  HfJob job = {.cancellable = cancellable};
  for (HfSearch search = HF_SEARCH_GENETIC; search < HF_N_SEARCHES; search++) {
    const HfOptimizeOptions options = options_for(4, search);
    g_autoptr(HfOptimum) optimum = hf_optimize(model, &options, &job, cancel, NULL);
    g_assert_true(optimum->stopped && !optimum->proven);
    g_assert_cmpfloat(performability(optimum->result) * (1 + 1e-11), >=,
                      g_array_index(optimum->trace, HfGeneration, optimum->trace->len - 1).best);
  }
}

static void assert_refused(const HfModel *model, const HfOptimizeOptions *options, HfError code,
                           const char *words)
{
  g_autoptr(GError) error = NULL;
  g_assert_null(hf_optimize(model, options, NULL, NULL, &error));
  g_assert_error(error, HF_ERROR, (gint)code);
  hf_assert_contains(error->message, words);
}

static void test_refusals(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  HfOptimizeOptions options = options_for(21, HF_SEARCH_AUTO);
  assert_refused(model, &options, HF_ERROR_INVALID, "20 at most, not 21");
  options = options_for(4, HF_SEARCH_EXHAUSTIVE);
  options.time_limit = 0;
  assert_refused(model, &options, HF_ERROR_TOO_LARGE, "genetic");
  g_autoptr(HfModel) large = small_model_new(2, 60, 10);
  assert_refused(large, &options, HF_ERROR_TOO_LARGE, "too large");
  add_link(model, "R1", "R2", 0);
  assert_refused(model, &options, HF_ERROR_UNSUPPORTED, "cycles");
  hf_test_set(model, "holdfast.deadline=");
  options.objective = HF_OBJECTIVE_ON_TIME;
  assert_refused(model, &options, HF_ERROR_INVALID, "deadline");
  g_autoptr(HfModel) crowded = small_model_new(1, 5, 2);
  assert_refused(crowded, &options, HF_ERROR_INVALID, "The 5 tasks need a copy each");
}

static void test_hopeless_deadline(void)
{
  g_autoptr(HfModel) model = hf_test_example(EXAMPLE);
  hf_test_set(model, "holdfast.deadline=10");
  HfOptimizeOptions options = options_for(2, HF_SEARCH_AUTO);
  options.objective = HF_OBJECTIVE_ON_TIME;
  g_autoptr(HfOptimum) optimum = optimize(model, &options);
  g_autofree char *verdict = hf_optimum_describe(optimum);
  hf_assert_contains(verdict, "No strategy can finish by the deadline");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/optimize/example", test_example);
  g_test_add_func("/optimize/budgets-never-fall", test_budgets_never_fall);
  g_test_add_func("/optimize/apply", test_apply);
  g_test_add_func("/optimize/paper-settings", test_paper_settings);
  g_test_add_func("/optimize/threads", test_threads);
  g_test_add_func("/optimize/simulated", test_simulated);
  g_test_add_func("/optimize/large", test_large);
  g_test_add_func("/optimize/stop", test_stop);
  g_test_add_func("/optimize/refusals", test_refusals);
  g_test_add_func("/optimize/hopeless-deadline", test_hopeless_deadline);
  return g_test_run();
}
