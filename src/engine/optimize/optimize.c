/* Shares the time among the methods and budgets, and analyzes what they find. */
#include <glib/gi18n.h>

#include "engine/optimize/search.h"
#include "model/error.h"

#define MOST_TRACE 2048
#define MOST_BUDGETS 20
#define WATCH_INTERVAL 0.1
/* Decimal logarithms of the number of placements that pruning has a chance with: within a time
 * limit, and at all. */
#define AUTO_MAGNITUDE 16
#define FORCED_MAGNITUDE 24
#define FORCED_EXACT_COST 1e8
#define MOST_COPIES 1000000

/* Shares of the time that is left. */
#define MAIN_BUDGET_SHARE 0.6
#define WARM_UP_SHARE 0.1
#define PROOF_SHARE 0.7
#define ANALYSIS_SHARE 0.15
/* Seconds. */
#define LEAST_ANALYSIS_TIME 0.1
#define STOPPED_ANALYSIS_TIME 0.5

typedef struct {
  HfSearchListener listener;
  const HfPlacementProblem *problem;
  HfOptimum *optimum;
  HfJob *job;
  HfOptimumWatch watch;
  HfThreadPool *pool;
  GPtrArray *hints;
  double began, limit, watched;
  guint generations, stride;
} Optimizer;

/* The outcome for one budget. */
typedef struct {
  GArray *sites;
  HfSearch search;
  gboolean proven, simulated;
} Finding;

static void record_generation(HfSearchListener *listener, const double *scores, guint n_scores,
                              double best)
{
  Optimizer *self = (Optimizer *)listener;
  GArray *trace = self->optimum->trace;
  if (trace->len == MOST_TRACE) {
    for (guint i = 0; i < MOST_TRACE / 2; i++)
      g_array_index(trace, HfGeneration, i) = g_array_index(trace, HfGeneration, 2 * i);
    g_array_set_size(trace, MOST_TRACE / 2);
    self->stride *= 2;
  }
  if (self->generations++ % self->stride != 0)
    return;
  HfGeneration entry = {.generation = self->generations, .min = INFINITY, .best = exp(best)};
  for (guint i = 0; i < n_scores; i++) {
    const double value = exp(scores[i]);
    entry.max = fmax(entry.max, value);
    entry.min = fmin(entry.min, value);
    entry.mean += value / n_scores;
  }
  entry.mean = CLAMP(entry.mean, entry.min, entry.max);
  entry.best = fmax(entry.best, entry.max);
  g_array_append_val(trace, entry);
}

static void pulse(HfSearchListener *listener, double covered)
{
  Optimizer *self = (Optimizer *)listener;
  const double now = hf_now();
  if (now - self->watched < WATCH_INTERVAL)
    return;
  self->watched = now;
  hf_job_progress(self->job,
                  fmin(isfinite(self->limit) ? (now - self->began) / self->limit : covered, 1));
  if (self->watch)
    self->watch(self->job, self->optimum);
}

static double share_until(double end, double share)
{
  const double now = hf_now();
  return now + share * (end - now);
}

/* A run that is short beside the proof, so that pruning starts from a good strategy. */
static void warm_up(const Optimizer *self, HfPlacementSearch *search, double end)
{
  const double magnitude = hf_search_magnitude(self->problem, search->n_sites);
  const HfGeneticSettings settings = {.population = 20,
                                      .generations = 20,
                                      .patience = 4,
                                      .crossover_rate = 0.95,
                                      .mutation_rate = 0.05,
                                      .local_trials =
                                          (guint)CLAMP(pow(2, magnitude - 2), 20, 2000)};
  search->end = share_until(end, WARM_UP_SHARE);
  hf_search_genetic(search, &settings, self->hints);
}

static Finding search_budget(Optimizer *self, guint extra_copies, double end)
{
  const HfOptimizeOptions *options = &self->optimum->options;
  g_auto(HfPlacementSearch) search = {.problem = self->problem,
                                      .n_sites = self->problem->system->n_tasks + extra_copies,
                                      .seed = options->seed,
                                      .pool = self->pool,
                                      .job = self->job,
                                      .listener = &self->listener};
  const gboolean forced = options->search == HF_SEARCH_EXHAUSTIVE;
  hf_placement_search_begin(&search, forced);
  Finding finding = {.search = HF_SEARCH_EXHAUSTIVE, .simulated = search.scenarios != NULL};
  if (forced || (options->search == HF_SEARCH_AUTO && !search.scenarios &&
                 search.n_sites <= HF_MOST_ENUMERATED_COPIES &&
                 hf_search_magnitude(self->problem, search.n_sites) <= AUTO_MAGNITUDE)) {
    warm_up(self, &search, end);
    search.end = forced ? end : share_until(end, PROOF_SHARE);
    finding.proven = hf_search_exhaustive(&search);
  }
  if (!forced && !finding.proven) {
    finding.search = HF_SEARCH_GENETIC;
    search.end = search.scenarios ? share_until(end, 1 - ANALYSIS_SHARE) : end;
    hf_search_genetic(&search, &options->genetic, self->hints);
  }
  self->optimum->scored += hf_placement_search_count(&search);
  finding.sites = g_array_new(FALSE, FALSE, sizeof(HfSite));
  g_array_append_vals(finding.sites, search.best, search.n_sites);
  return finding;
}

static gint compare_tasks(gconstpointer a, gconstpointer b)
{
  const HfKey x = ((const HfPlacedCopy *)a)->task;
  const HfKey y = ((const HfPlacedCopy *)b)->task;
  return (x > y) - (x < y);
}

static GArray *place_copies(const HfSystem *system, const GArray *sites)
{
  GArray *copies = g_array_sized_new(FALSE, FALSE, sizeof(HfPlacedCopy), sites->len);
  for (guint i = 0; i < sites->len; i++) {
    const HfSite site = g_array_index(sites, HfSite, i);
    const HfPlacedCopy copy = {system->tasks[site.task].key,
                               system->nodes[system->servers[site.server].node].key};
    g_array_append_val(copies, copy);
  }
  g_array_sort(copies, compare_tasks);
  return copies;
}

/* With other random numbers than the search's, which the winner was picked to suit. Stop does not
 * reach it, so that there is always a result, but it is short after one. */
static HfResult *analyze(const Optimizer *self, const GArray *copies, double end, GError **error)
{
  g_autoptr(HfModel) model = hf_model_copy(self->optimum->model);
  HfOptions options = hf_options_default();
  options.strategy = hf_placed_copies_apply(copies, model, FALSE, error);
  options.seed = hf_random_mix(~self->optimum->options.seed);
  options.threads = hf_thread_pool_size(self->pool);
  options.time_limit = CLAMP(end - hf_now(), LEAST_ANALYSIS_TIME, HF_DEFAULT_TIME_LIMIT);
  if (!hf_job_cancelled(self->job)) {
    HfJob quiet = hf_job_quiet(self->job);
    HfResult *result = hf_analyze(model, &options, &quiet, NULL);
    if (result)
      return result;
  }
  options.time_limit = STOPPED_ANALYSIS_TIME;
  return hf_analyze(model, &options, NULL, error);
}

static HfMeasure objective_of(const Optimizer *self, const HfResult *result)
{
  return result->measures[hf_objective_measure(self->problem->objective)];
}

/* A lesser budget's winner did better than the full budget's. More copies cannot make it worse. */
static gboolean try_filling_up(Optimizer *self, const GArray *winner, double end, GError **error)
{
  HfOptimum *optimum = self->optimum;
  const guint n_sites = optimum->copies->len;
  g_autoptr(HfBreeder) breeder = hf_breeder_new(self->problem, n_sites);
  g_autoptr(GArray) sites = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(HfSite)), n_sites);
  HfRandom random = hf_random_stream(optimum->options.seed, 0);
  hf_breeder_repair(breeder, (const HfSite *)winner->data, winner->len, &random,
                    (HfSite *)sites->data);

  g_autoptr(GArray) copies = place_copies(self->problem->system, sites);
  g_autoptr(HfResult) result = analyze(self, copies, end, error);
  if (!result)
    return FALSE;
  if (objective_of(self, result).value > objective_of(self, optimum->result).value) {
    g_array_unref(optimum->copies);
    hf_result_unref(optimum->result);
    optimum->copies = g_steal_pointer(&copies);
    optimum->result = g_steal_pointer(&result);
  }
  return TRUE;
}

/* Each starts from the best so far, which is the first hint and so is scored however short the time
 * is. That strategy is within every larger budget too, and stands where a search does worse. */
static gboolean search_lesser_budgets(Optimizer *self, double end, GError **error)
{
  HfOptimum *optimum = self->optimum;
  const guint most = optimum->options.extra_copies;
  const guint count = MIN(most, MOST_BUDGETS);
  HfMeasure best = {0};
  self->listener.generation = NULL;
  g_ptr_array_set_size(self->hints, 1);
  for (guint i = 0; i < count; i++) {
    const guint extra_copies = (guint)((guint64)i * most / count);
    const double slice_end = share_until(end, 1.0 / (count - i));
    const Finding finding = search_budget(self, extra_copies, slice_end);
    g_autoptr(GArray) sites = finding.sites;
    if (hf_job_cancelled(self->job))
      break;
    g_autoptr(GArray) copies = place_copies(self->problem->system, sites);
    g_autoptr(HfResult) result = analyze(self, copies, slice_end, error);
    if (!result)
      return FALSE;
    if (objective_of(self, result).value >= best.value) {
      best = objective_of(self, result);
      if (i > 0)
        g_ptr_array_remove_index(self->hints, 0);
      g_ptr_array_insert(self->hints, 0, g_steal_pointer(&sites));
    }
    const HfBudgetPoint point = {extra_copies, best, finding.proven};
    g_array_insert_val(optimum->budgets, i, point);
    pulse(&self->listener, 0);
  }

  HfBudgetPoint *full = &g_array_index(optimum->budgets, HfBudgetPoint, optimum->budgets->len - 1);
  if (best.value <= full->value.value)
    return TRUE;
  if (!optimum->proven && !try_filling_up(self, self->hints->pdata[0], end, error))
    return FALSE;
  const HfMeasure filled = objective_of(self, optimum->result);
  full->value = filled.value >= best.value ? filled : best;
  return TRUE;
}

static gboolean run(Optimizer *self, GError **error)
{
  HfOptimum *optimum = self->optimum;
  const HfOptimizeOptions *options = &optimum->options;
  const double end = self->began + self->limit;
  const double main_end =
      options->by_budget && options->extra_copies > 0 ? share_until(end, MAIN_BUDGET_SHARE) : end;
  const Finding finding = search_budget(self, options->extra_copies, main_end);
  g_ptr_array_insert(self->hints, 0, finding.sites);
  if (options->search == HF_SEARCH_EXHAUSTIVE && !finding.proven && !hf_job_cancelled(self->job))
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("The exhaustive search did not finish within the time limit; give it more "
                     "time, or use the method auto or genetic"));
  optimum->search = finding.search;
  optimum->proven = finding.proven;
  optimum->simulated = finding.simulated;
  optimum->copies = place_copies(self->problem->system, finding.sites);
  optimum->result = analyze(self, optimum->copies, main_end, error);
  if (!optimum->result)
    return FALSE;
  if (options->by_budget) {
    const HfBudgetPoint full = {options->extra_copies, objective_of(self, optimum->result),
                                optimum->proven};
    g_array_append_val(optimum->budgets, full);
    pulse(&self->listener, 0);
    if (!hf_job_cancelled(self->job) && !search_lesser_budgets(self, end, error))
      return FALSE;
  }
  optimum->stopped = hf_job_cancelled(self->job);
  optimum->seconds = hf_now() - self->began;
  return TRUE;
}

static gboolean check(const HfPlacementProblem *problem, const HfOptimizeOptions *options,
                      GError **error)
{
  const HfSystem *system = problem->system;
  const guint64 n_sites = (guint64)system->n_tasks + options->extra_copies;
  if (n_sites > problem->room)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("The budget of extra copies can be %u at most, not %u: the capacity of the "
                     "servers is %u, counting no task twice on one, and the first copies take %u"),
                   (guint)(problem->room - system->n_tasks), options->extra_copies,
                   (guint)problem->room, system->n_tasks);
  if (n_sites > MOST_COPIES)
    return hf_fail(error, HF_ERROR_TOO_LARGE, _("The optimizer places %d copies at most"),
                   MOST_COPIES);
  if (options->search != HF_SEARCH_EXHAUSTIVE)
    return TRUE;
  if (!system->is_tree)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("The exhaustive search needs exact results, which a network with cycles does "
                     "not have; use the method auto or genetic"));
  const double magnitude = hf_search_magnitude(problem, (guint)n_sites);
  if (magnitude > FORCED_MAGNITUDE || n_sites > HF_MOST_ENUMERATED_COPIES ||
      hf_fitness_exact_cost(system, (guint)n_sites) > FORCED_EXACT_COST)
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("The model is too large for the exhaustive search, with about 1e%.0f "
                     "strategies of %u copies; use the method auto or genetic"),
                   magnitude, (guint)n_sites);
  return TRUE;
}

HfOptimum *hf_optimize(const HfModel *model, const HfOptimizeOptions *options, HfJob *job,
                       HfOptimumWatch watch, GError **error)
{
  const double began = hf_now();
  g_autoptr(HfPlacementProblem) problem =
      hf_placement_problem_new(model, options->objective, error);
  if (!problem || !check(problem, options, error))
    return NULL;

  g_autoptr(HfOptimum) optimum = g_new(HfOptimum, 1);
  *optimum = (HfOptimum){.model = hf_model_ref(model),
                         .options = *options,
                         .trace = g_array_new(FALSE, FALSE, sizeof(HfGeneration)),
                         .budgets = g_array_new(FALSE, FALSE, sizeof(HfBudgetPoint))};
  g_autoptr(HfThreadPool) pool =
      hf_thread_pool_new(options->threads ? options->threads : g_get_num_processors());
  g_autoptr(GPtrArray) hints = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  /* The latest first, since only the first few are tried. */
  for (guint i = hf_model_count(model, HF_TAG_STRATEGY); i-- > 0;)
    g_ptr_array_add(hints, hf_placement_problem_sites(problem, model,
                                                      hf_model_at(model, HF_TAG_STRATEGY, i)->key));
  const double usual_limit =
      options->search == HF_SEARCH_EXHAUSTIVE ? INFINITY : HF_DEFAULT_TIME_LIMIT;
  Optimizer self = {.listener = {record_generation, pulse},
                    .problem = problem,
                    .optimum = optimum,
                    .job = job,
                    .watch = watch,
                    .pool = pool,
                    .hints = hints,
                    .began = began,
                    .limit = isnan(options->time_limit) ? usual_limit : options->time_limit,
                    .stride = 1};
  return run(&self, error) ? g_steal_pointer(&optimum) : NULL;
}

gboolean hf_optimize_room(const HfModel *model, guint64 *extra_copies, GError **error)
{
  g_autoptr(HfPlacementProblem) problem =
      hf_placement_problem_new(model, HF_OBJECTIVE_PERFORMABILITY, error);
  if (problem)
    *extra_copies = problem->room - problem->system->n_tasks;
  return problem != NULL;
}
