/* The searches and their ceiling against trying every strategy. */
#include "engine/optimize/search.h"
#include "small-models.h"
#include "support/support.h"

#define TASKS 4
#define SERVERS 4
#define MOST_EXTRA 3

typedef struct {
  double value, complement;
} Best;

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

static void ignore_pulse(HfSearchListener *listener G_GNUC_UNUSED, double covered)
{
  g_assert_cmpfloat(covered, <=, 1 + 1e-9);
}

static guint fitting_budget(const HfModel *model, guint wanted)
{
  guint64 room = 0;
  g_assert_true(hf_optimize_room(model, &room, NULL));
  return (guint)MIN(wanted, room);
}

/* Without the genetic start, which would find most of these optima before any pruning. */
static void test_exhaustive(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(2);
  HfSearchListener listener = {.pulse = ignore_pulse};
  for (guint seed = 0; seed < 60; seed++) {
    g_autoptr(HfModel) model = small_model_new(seed, TASKS, SERVERS);
    const guint extra_copies = fitting_budget(model, seed / 3 % (MOST_EXTRA + 1));
    Best best[HF_N_OBJECTIVES] = {{0, 1}, {0, 1}, {0, 1}};
    brute_force(model, extra_copies, best);
    for (HfObjective objective = 0; objective < HF_N_OBJECTIVES; objective++) {
      g_autoptr(HfPlacementProblem) problem = hf_placement_problem_new(model, objective, NULL);
      g_auto(HfPlacementSearch) search = {.problem = problem,
                                          .n_sites = TASKS + extra_copies,
                                          .pool = pool,
                                          .listener = &listener,
                                          .end = INFINITY};
      hf_placement_search_begin(&search, TRUE);
      g_assert_true(hf_search_exhaustive(&search));
      const double score = hf_fitness_score(search.tools->fitness, search.best);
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
static void assert_under_ceiling(const HfPlacementSearch *search, const HfSite *sites)
{
  const HfSystem *system = search->problem->system;
  const double score = hf_fitness_score(search->tools->fitness, sites);
  HfOutlook *outlook = search->tools->outlook;
  g_assert_false(hf_score_beats(score, hf_outlook_ceiling(outlook, sites, search->n_sites, NULL)));
  for (guint i = 0; i < search->n_sites; i++) {
    if (i > 0 && sites[i].task == sites[i - 1].task)
      continue;
    const HfOpening opening = {search->n_sites - i - (system->n_tasks - sites[i].task),
                               system->servers[0].speed, sites[i].task,
                               system->servers[sites[i].server].speed};
    g_assert_false(hf_score_beats(score, hf_outlook_ceiling(outlook, sites, i, &opening)));
  }
}

static void test_operators_and_ceiling(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  for (guint seed = 0; seed < 90; seed++) {
    g_autoptr(HfModel) model = small_model_new(seed, 6, 5);
    g_autoptr(HfPlacementProblem) problem =
        hf_placement_problem_new(model, seed / 30 % HF_N_OBJECTIVES, NULL);
    g_auto(HfPlacementSearch) search = {
        .problem = problem, .n_sites = 6 + fitting_budget(model, seed % 8), .pool = pool};
    hf_placement_search_begin(&search, TRUE);
    assert_valid(problem, search.best, search.n_sites);
    HfRandom random = hf_random_stream(seed, 0);
    HfSite *sites = search.tools->sites;
    hf_breeder_repair(search.tools->breeder, NULL, 0, &random, sites);
    for (guint step = 0; step < 60; step++) {
      assert_valid(problem, sites, search.n_sites);
      assert_under_ceiling(&search, sites);
      if (step % 10 == 0)
        hf_breeder_cross(search.tools->breeder, sites, search.best, step % 20 == 0, &random, sites);
      else
        hf_placement_nudge(problem, sites, search.n_sites, &random);
    }
  }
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
  g_test_add_func("/optimize/operators-and-ceiling", test_operators_and_ceiling);
  g_test_add_func("/optimize/genetic-against-brute-force", test_genetic);
  return g_test_run();
}
