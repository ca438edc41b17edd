/* The searches and their upper bound against trying every strategy. */
#include "../replicated/random-risks.h"
#include "engine/replicated/placement/search.h"
#include "model/edit.h"
#include "small-models.h"
#include "support/support.h"

#define TASKS 4
#define SERVERS 4
#define MOST_EXTRA 3

typedef struct {
  double value, complement;
} Best;

/* Its servers stay alike where nothing is made to age. */
static HfModel *new_model(guint seed, guint n_tasks, guint n_servers, gboolean with_risks)
{
  HfModel *model = small_model_new(seed, n_tasks, n_servers);
  if (with_risks)
    add_random_risks(model, seed, 1 + seed % 7 / 2);
  if (with_risks && seed % 8 > 2)
    add_random_ageing(model, seed, 10);
  return model;
}

static Best objective_of(HfScore score, HfObjective objective)
{
  if (objective == HF_OBJECTIVE_PERFORMABILITY)
    return (Best){score.performability, NAN};
  return objective == HF_OBJECTIVE_ON_TIME ? (Best){score.on_time, score.late}
                                           : (Best){score.reliability, score.unreliability};
}

/* Every set of bits that keeps to the constraints, whether or not it spends the budget. */
static void brute_force(const HfModel *model, guint extra_copies, Best best[HF_N_OBJECTIVES])
{
  g_autoptr(HfSystem) system = hf_system_new(model);
  g_autoptr(HfExactScorer) scorer = hf_exact_scorer_new(system, HF_SUM_FAILURES);
  guint first[TASKS + 1] = {0};
  guint servers[TASKS * SERVERS];
  for (guint bits = 0; bits < 1U << TASKS * SERVERS; bits++) {
    gboolean valid = (guint)__builtin_popcount(bits) <= TASKS + extra_copies;
    guint load[SERVERS] = {0};
    for (guint task = 0, count = 0; valid && task < TASKS; task++) {
      for (guint server = 0; server < SERVERS; server++)
        if (bits >> (task * SERVERS + server) & 1) {
          servers[count++] = server;
          valid &= ++load[server] <= system->servers[server].capacity;
        }
      first[task + 1] = count;
      valid &= count > first[task];
    }
    if (!valid)
      continue;
    const HfScore score = hf_exact_score(scorer, &(HfCopyList){first, servers});
    for (HfObjective objective = 0; objective < HF_N_OBJECTIVES; objective++) {
      const Best own = objective_of(score, objective);
      best[objective].value = fmax(best[objective].value, own.value);
      best[objective].complement = fmin(best[objective].complement, own.complement);
    }
  }
}

static void check_progress(HfSearchListener *listener G_GNUC_UNUSED, double covered)
{
  g_assert_cmpfloat(covered, <=, 1 + 1e-9);
}

static guint fitting_budget(const HfModel *model, guint wanted)
{
  guint64 room = 0;
  g_assert_true(hf_optimize_room(model, &room, NULL));
  return (guint)MIN(wanted, room);
}

static HfPlacementSearch *begin(const HfModel *model, HfObjective objective, HfSearchState setup)
{
  const HfOptimizeOptions options = {.objective = objective};
  setup.problem = hf_placement_problem_new(model, &options, NULL);
  setup.limits.deadline = INFINITY;
  return (HfPlacementSearch *)hf_placement_ops.begin(&setup, TRUE);
}

static void end(HfPlacementSearch *search)
{
  HfSearchProblem *problem = (HfSearchProblem *)search->problem;
  g_free(search->base.best);
  hf_placement_ops.end(&search->base);
  hf_placement_problem_free(problem);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfPlacementSearch, end)

/* Without the genetic start, which would find most of these optima before any pruning. */
static void test_exhaustive(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(2);
  HfSearchListener listener = {.progress = check_progress};
  for (guint seed = 0; seed < 100; seed++) {
    g_autoptr(HfModel) model = new_model(seed, TASKS, SERVERS, seed >= 60);
    const guint extra_copies = fitting_budget(model, seed / 3 % (MOST_EXTRA + 1));
    Best best[HF_N_OBJECTIVES] = {{0, 1}, {0, 1}, {0, 1}};
    brute_force(model, extra_copies, best);
    for (HfObjective objective = 0; objective < HF_N_OBJECTIVES; objective++) {
      g_autoptr(HfPlacementSearch) search = begin(
          model, objective,
          (HfSearchState){.budget = extra_copies, .limits.pool = pool, .listener = &listener});
      g_assert_true(hf_placement_enumerate(&search->base));
      const double score = hf_placement_score(search, search->tools, hf_sites_of(search->base.best),
                                              search->n_sites);
      hf_assert_near(exp(score), best[objective].value, 1e-9);
      if (objective != HF_OBJECTIVE_PERFORMABILITY)
        hf_assert_near(-expm1(score), best[objective].complement, 1e-9);
    }
  }
}

static void assert_valid(const HfPlacementProblem *problem, const HfSite *sites, guint n_sites)
{
  g_autofree guint *load = g_new0(guint, problem->system->n_servers);
  g_assert_cmpuint(sites[0].task, ==, 0);
  g_assert_cmpuint(sites[n_sites - 1].task, ==, problem->system->n_tasks - 1);
  for (guint i = 0; i < n_sites; i++) {
    g_assert_cmpuint(++load[sites[i].server], <=,
                     problem->system->servers[sites[i].server].capacity);
    g_assert_true(i == 0 || (hf_site_before(sites[i - 1], sites[i]) &&
                             sites[i].task - sites[i - 1].task <= 1));
  }
}

/* For the placement itself, and for each way to leave its last tasks open. */
static void assert_under_upper_bound(const HfPlacementSearch *search, const HfSite *sites)
{
  const HfSystem *system = search->problem->system;
  const double score = hf_placement_score(search, search->tools, sites, search->n_sites);
  HfUpperBound *bound = search->tools->bound;
  g_assert_false(hf_score_beats(score, hf_bound_upper(bound, sites, search->n_sites, NULL)));
  for (guint i = 0; i < search->n_sites; i++) {
    if (i > 0 && sites[i].task == sites[i - 1].task)
      continue;
    const HfOpening opening = {search->n_sites - i - (system->n_tasks - sites[i].task),
                               system->servers[0].speed, sites[i].task,
                               system->servers[sites[i].server].speed};
    g_assert_false(hf_score_beats(score, hf_bound_upper(bound, sites, i, &opening)));
  }
}

static void test_operators_and_upper_bound(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  for (guint seed = 0; seed < 180; seed++) {
    g_autoptr(HfModel) model = new_model(seed, 6, 5, seed >= 90);
    g_autoptr(HfPlacementSearch) search =
        begin(model, seed / 30 % HF_N_OBJECTIVES,
              (HfSearchState){.budget = fitting_budget(model, seed % 8), .limits.pool = pool});
    const HfPlacementProblem *problem = search->problem;
    assert_valid(problem, hf_sites_of(search->base.best), search->n_sites);
    HfSearchContext context = hf_search_context(&search->base, seed, 0);
    g_autofree HfCandidate *made = g_memdup2(search->base.best, search->base.bytes);
    HfSite *sites = hf_sites_of(made);
    hf_placement_repair(&context, NULL, made);
    for (guint step = 0; step < 60; step++) {
      assert_valid(problem, sites, search->n_sites);
      assert_under_upper_bound(search, sites);
      if (step % 10 == 0)
        hf_placement_cross(&context, made, search->base.best, step % 20 == 0, made);
      else if (step % 10 == 4)
        hf_placement_construct(&context, step / 5, made);
      else if (step % 10 == 7)
        hf_placement_rebuild(&context, sites);
      else
        hf_placement_move(problem, sites, search->n_sites, step % 6, &context.random);
    }
  }
}

/* Where failures are very rare, single ones are all that counts, and those it has exactly. */
static void test_estimate(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  double errors = 0;
  const guint count = 120;
  for (guint i = 0; i < count; i++) {
    g_autoptr(HfModel) model = new_model(3 * i + 2, 6, 5, i >= 60);
    g_autoptr(HfPlacementSearch) search =
        begin(model, HF_OBJECTIVE_RELIABILITY,
              (HfSearchState){.budget = fitting_budget(model, i % 10), .limits.pool = pool});
    HfSearchContext context = hf_search_context(&search->base, i, 0);
    hf_placement_repair(&context, NULL, search->base.best);
    const HfSite *sites = hf_sites_of(search->base.best);
    const double exact = hf_placement_score(search, search->tools, sites, search->n_sites);
    errors += fabs(hf_estimate(search->tools->estimator, sites, search->n_sites) / exact - 1);
  }
  g_assert_cmpfloat(errors / count, <, 1e-6);
}

/* On servers of one speed no copy is late, so it also has the cuts of several risks exactly. */
static void test_estimate_of_larger_cuts(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  guint n_deep = 0;
  for (guint i = 0; i < 60; i++) {
    g_autoptr(HfModel) model = hf_model_new(HF_KIND_REPLICATED);
    const HfKey control = small_model_add_node(model, HF_ROLE_CONTROL, 0, HF_NO_KEY, 0);
    for (guint rack = 0; rack < 3; rack++) {
      const HfKey key = small_model_add_node(model, HF_ROLE_SWITCH, 1e-7, control, 0);
      for (guint server = 0; server < 2; server++)
        small_model_add_node(model, HF_ROLE_SERVER, 2e-7, key, 0);
    }
    HfTask *task = hf_model_edit_task(model, hf_model_add_named(model, HF_TAG_TASK, NULL)->key);
    task->work = 2;
    task->failure_rate = 1e-7;
    add_random_risks(model, i, 4);
    add_random_ageing(model, i, 1);
    g_autoptr(HfPlacementSearch) search = begin(
        model, HF_OBJECTIVE_RELIABILITY, (HfSearchState){.budget = 1 + i % 3, .limits.pool = pool});
    const HfSite *sites = hf_sites_of(search->base.best);
    const double exact = hf_placement_score(search, search->tools, sites, search->n_sites);
    hf_assert_near(hf_estimate(search->tools->estimator, sites, search->n_sites), exact, 1e-4);
    n_deep += exact > -1e-10;
  }
  g_assert_cmpuint(n_deep, >, 30);
}

/* What the estimate takes for useless copies is not missed in the exact score. */
static void test_trim_by_estimate(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  guint unspent = 0;
  for (guint i = 0; i < 250; i++) {
    g_autoptr(HfModel) model = new_model(3 * i + 2, 6, 5, i >= 150);
    for (guint task = i % 2; task < 6; task++)
      hf_model_edit_task(model, hf_model_at(model, HF_TAG_TASK, task)->key)->failure_rate = 0;
    g_autoptr(HfPlacementSearch) search =
        begin(model, i % HF_N_OBJECTIVES,
              (HfSearchState){.budget = fitting_budget(model, i % 13), .limits.pool = pool});
    HfSearchContext context = hf_search_context(&search->base, i, 0);
    HfPlacement *placement = (HfPlacement *)search->base.best;
    hf_placement_repair(&context, NULL, &placement->base);
    const double before =
        hf_placement_score(search, search->tools, placement->sites, placement->n_sites);
    search->base.scoring = HF_SCORING_ESTIMATED;
    unspent += hf_placement_trim(&search->base, &placement->base);
    search->base.scoring = HF_SCORING_EXACT;
    assert_valid(search->problem, placement->sites, placement->n_sites);
    const double after =
        hf_placement_score(search, search->tools, placement->sites, placement->n_sites);
    g_assert_cmpfloat(after, >=, before * (1 + 1e-6));
  }
  g_assert_cmpuint(unspent, >, 150);
}

static void test_genetic(void)
{
  for (guint seed = 100; seed < 112; seed++) {
    g_autoptr(HfModel) model = small_model_new(seed, TASKS, SERVERS);
    HfOptimizeOptions options = hf_optimize_options_default();
    options.extra_copies = fitting_budget(model, 2);
    options.objective = seed / 4 % HF_N_OBJECTIVES;
    options.search = HF_SEARCH_GENETIC;
    options.genetic.generations = 3;
    options.genetic.restarts = 0;
    options.time_limit = INFINITY;
    Best best[HF_N_OBJECTIVES] = {0};
    brute_force(model, options.extra_copies, best);
    g_autoptr(HfOptimum) optimum = hf_optimize(model, &options, NULL, NULL, NULL);
    g_assert_false(optimum->proven);
    hf_assert_near(optimum->result->measures[hf_objective_measure(options.objective)].value,
                   best[options.objective].value, 1e-9);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/optimize/exhaustive-against-brute-force", test_exhaustive);
  g_test_add_func("/optimize/operators-and-bound", test_operators_and_upper_bound);
  g_test_add_func("/optimize/estimate-against-exact", test_estimate);
  g_test_add_func("/optimize/estimate-of-larger-cuts", test_estimate_of_larger_cuts);
  g_test_add_func("/optimize/trim-against-exact", test_trim_by_estimate);
  g_test_add_func("/optimize/genetic-against-brute-force", test_genetic);
  return g_test_run();
}
