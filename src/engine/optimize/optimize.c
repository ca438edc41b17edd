/* Shares the time among the methods and budgets, and analyzes what they find. */
#include <glib/gi18n.h>

#include "engine/optimize/search.h"
#include "model/error.h"

#define MOST_TRACE 2048
#define MOST_BUDGETS 20
#define WATCH_INTERVAL 0.1
/* The decimal logarithm of the most candidates that pruning has a chance with in a time limit. */
#define AUTO_MAGNITUDE 16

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
  HfSearchProblem *problem;
  HfOptimum *optimum;
  HfJob *job;
  HfOptimumWatch watch;
  HfThreadPool *pool;
  double began, limit, watched;
  guint generations, stride;
} Optimizer;

/* The outcome for one budget. */
typedef struct {
  HfCandidate *best;
  HfSearch search;
  HfScoring scoring;
  gboolean proven;
  guint unspent;
} BudgetOutcome;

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

static void progress(HfSearchListener *listener, double covered)
{
  Optimizer *self = (Optimizer *)listener;
  const double now = hf_job_now(self->job);
  if (now - self->watched < WATCH_INTERVAL)
    return;
  self->watched = now;
  hf_job_progress(self->job,
                  fmin(isfinite(self->limit) ? (now - self->began) / self->limit : covered, 1));
  if (self->watch)
    self->watch(self->job, self->optimum);
}

gboolean hf_search_report(HfSearchState *search, const HfCandidate *elite, const double *scores,
                          guint n_scores)
{
  const gboolean better = hf_score_beats(elite->score, search->best->score);
  if (better)
    memcpy(search->best, elite, search->bytes);
  if (search->listener->generation)
    search->listener->generation(search->listener, scores, n_scores, search->best->score);
  search->listener->progress(search->listener, 0);
  return better;
}

static double share_until(const HfJob *job, double end, double share)
{
  const double now = hf_job_now(job);
  return now + share * (end - now);
}

/* A run that is short beside the proof, so that pruning starts from a good strategy. */
static void warm_up(HfSearchState *search, double end)
{
  const guint trials = (guint)CLAMP(pow(2, search->magnitude - 2), 20, 2000);
  const HfGeneticSettings settings = {.population = 20,
                                      .generations = 20,
                                      .patience = 4,
                                      .crossover_rate = 0.95,
                                      .mutation_rate = 0.05,
                                      .local_trials = trials};
  search->limits.deadline = share_until(search->limits.job, end, WARM_UP_SHARE);
  hf_search_genetic(search, &settings);
}

static HfSearchState *begin_search(Optimizer *self, guint budget, gboolean exactly)
{
  const HfSearchState setup = {.problem = self->problem,
                               .budget = budget,
                               .seed = self->optimum->options.seed,
                               .limits = {.job = self->job, .pool = self->pool},
                               .listener = &self->listener};
  return self->problem->ops->begin(&setup, exactly);
}

static BudgetOutcome search_budget(Optimizer *self, guint budget, double end)
{
  const HfOptimizeOptions *options = &self->optimum->options;
  const gboolean forced = options->search == HF_SEARCH_EXHAUSTIVE;
  HfSearchState *search = begin_search(self, budget, forced);
  BudgetOutcome outcome = {search->best, HF_SEARCH_EXHAUSTIVE, search->scoring, FALSE, 0};
  if (forced || (options->search == HF_SEARCH_AUTO && search->magnitude <= AUTO_MAGNITUDE)) {
    warm_up(search, end);
    search->limits.deadline = forced ? end : share_until(self->job, end, PROOF_SHARE);
    outcome.proven = self->problem->ops->prove(search);
  }
  if (!forced && !outcome.proven) {
    const gboolean large = search->n_genes > HF_MOST_RANDOM_GENES;
    outcome.search = options->search != HF_SEARCH_AUTO ? options->search
                     : large                           ? HF_SEARCH_LOCAL
                                                       : HF_SEARCH_GENETIC;
    search->limits.deadline =
        search->scoring == HF_SCORING_EXACT ? end : share_until(self->job, end, 1 - ANALYSIS_SHARE);
    if (outcome.search == HF_SEARCH_LOCAL)
      hf_search_multistart(search, &options->genetic);
    else
      hf_search_genetic(search, &options->genetic);
  }
  outcome.unspent = self->problem->ops->trim(search, outcome.best);
  self->optimum->scored += self->problem->ops->end(search);
  return outcome;
}

/* With other random numbers than the search's, which the winner was picked to suit. Stop does not
 * reach it, so that there is always a result, but it is short after one. */
static HfResult *analyze(const Optimizer *self, const HfCandidate *candidate, double end,
                         GError **error)
{
  g_autoptr(GArray) decisions = self->problem->ops->decode(self->problem, candidate);
  g_autoptr(HfModel) model = hf_model_copy(self->optimum->model);
  HfOptions options = hf_options_default();
  self->problem->ops->apply(decisions, model, &options);
  options.seed = hf_random_mix(~self->optimum->options.seed);
  options.threads = hf_thread_pool_size(self->pool);
  options.time_limit =
      CLAMP(end - hf_job_now(self->job), LEAST_ANALYSIS_TIME, HF_DEFAULT_TIME_LIMIT);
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
  return result->measures[hf_objective_measure(self->optimum->options.objective)];
}

/* A lesser budget's winner did better than the full budget's. Spending more cannot make it worse.
 */
static gboolean try_filling_up(Optimizer *self, const HfCandidate *winner, double end,
                               GError **error)
{
  HfOptimum *optimum = self->optimum;
  const HfSearchOps *ops = self->problem->ops;
  HfSearchState *search = begin_search(self, optimum->options.extra_copies, FALSE);
  HfSearchContext context = hf_search_context(search, 0, 0);
  g_autofree HfCandidate *filled = search->best;
  ops->repair(&context, winner, filled);
  const guint unspent = ops->trim(search, filled);
  ops->end(search);
  g_autoptr(HfResult) result = analyze(self, filled, end, error);
  if (!result)
    return FALSE;
  if (objective_of(self, result).value > objective_of(self, optimum->result).value) {
    g_array_unref(optimum->decisions);
    hf_result_unref(optimum->result);
    optimum->decisions = ops->decode(self->problem, filled);
    optimum->unspent = unspent;
    optimum->result = g_steal_pointer(&result);
  }
  return TRUE;
}

/* Each starts from the best so far, which is the first hint and so is scored however short the time
 * is. That strategy is within every larger budget too, and stands where a search does worse. */
static gboolean search_lesser_budgets(Optimizer *self, double end, GError **error)
{
  HfOptimum *optimum = self->optimum;
  const guint most = optimum->options.extra_copies, count = MIN(most, MOST_BUDGETS);
  GPtrArray *hints = self->problem->hints;
  HfMeasure best = {0};
  self->listener.generation = NULL;
  g_ptr_array_set_size(hints, 1);
  for (guint i = 0; i < count; i++) {
    const guint extra_copies = (guint)((guint64)i * most / count);
    const double slice_end = share_until(self->job, end, 1.0 / (count - i));
    const BudgetOutcome outcome = search_budget(self, extra_copies, slice_end);
    g_autofree HfCandidate *winner = outcome.best;
    if (hf_job_cancelled(self->job))
      break;
    g_autoptr(HfResult) result = analyze(self, winner, slice_end, error);
    if (!result)
      return FALSE;
    if (objective_of(self, result).value >= best.value) {
      best = objective_of(self, result);
      if (i > 0)
        g_ptr_array_remove_index(hints, 0);
      g_ptr_array_insert(hints, 0, g_steal_pointer(&winner));
    }
    const HfBudgetPoint point = {extra_copies, best, outcome.proven};
    g_array_insert_val(optimum->budgets, i, point);
    progress(&self->listener, 0);
  }

  HfBudgetPoint *full = &g_array_index(optimum->budgets, HfBudgetPoint, optimum->budgets->len - 1);
  if (best.value <= full->value.value)
    return TRUE;
  if (!optimum->proven && !try_filling_up(self, hints->pdata[0], end, error))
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
  const double main_end = options->by_budget && options->extra_copies > 0
                              ? share_until(self->job, end, MAIN_BUDGET_SHARE)
                              : end;
  const BudgetOutcome outcome = search_budget(self, options->extra_copies, main_end);
  g_ptr_array_insert(self->problem->hints, 0, outcome.best);
  if (options->search == HF_SEARCH_EXHAUSTIVE && !outcome.proven && !hf_job_cancelled(self->job))
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("The exhaustive search did not finish within the time limit; give it more "
                     "time, or use the method auto or genetic"));
  optimum->search = outcome.search;
  optimum->proven = outcome.proven;
  optimum->scoring = outcome.scoring;
  optimum->unspent = outcome.unspent;
  optimum->decisions = self->problem->ops->decode(self->problem, outcome.best);
  optimum->result = analyze(self, outcome.best, main_end, error);
  if (!optimum->result)
    return FALSE;
  if (options->by_budget) {
    const HfBudgetPoint full = {options->extra_copies, objective_of(self, optimum->result),
                                optimum->proven};
    g_array_append_val(optimum->budgets, full);
    progress(&self->listener, 0);
    if (!hf_job_cancelled(self->job) && !search_lesser_budgets(self, end, error))
      return FALSE;
  }
  optimum->stopped = hf_job_cancelled(self->job);
  optimum->seconds = hf_job_now(self->job) - self->began;
  return TRUE;
}

static HfSearchProblem *new_problem(const HfModel *model, const HfOptimizeOptions *options,
                                    GError **error)
{
  const HfSearchOps *ops = hf_kind_engine(hf_model_kind(model))->optimizer;
  if (!ops)
    hf_fail(error, HF_ERROR_UNSUPPORTED,
            _("Only a model of the kind replicated-task has strategies to optimize"));
  return ops ? ops->problem_new(model, options, error) : NULL;
}

HfOptimum *hf_optimize(const HfModel *model, const HfOptimizeOptions *options, HfJob *job,
                       HfOptimumWatch watch, GError **error)
{
  const double began = hf_job_now(job);
  HfSearchProblem *problem = new_problem(model, options, error);
  if (!problem)
    return NULL;

  g_autoptr(HfOptimum) optimum = g_new(HfOptimum, 1);
  *optimum = (HfOptimum){.model = hf_model_ref(model),
                         .options = *options,
                         .trace = g_array_new(FALSE, FALSE, sizeof(HfGeneration)),
                         .budgets = g_array_new(FALSE, FALSE, sizeof(HfBudgetPoint))};
  g_autoptr(HfThreadPool) pool =
      hf_thread_pool_new(options->threads ? options->threads : g_get_num_processors());
  const double usual_limit =
      options->search == HF_SEARCH_EXHAUSTIVE ? INFINITY : HF_DEFAULT_TIME_LIMIT;
  Optimizer self = {.listener = {record_generation, progress},
                    .problem = problem,
                    .optimum = optimum,
                    .job = job,
                    .watch = watch,
                    .pool = pool,
                    .began = began,
                    .limit = isnan(options->time_limit) ? usual_limit : options->time_limit,
                    .stride = 1};
  const gboolean found = run(&self, error);
  problem->ops->problem_free(problem);
  return found ? g_steal_pointer(&optimum) : NULL;
}

gboolean hf_optimize_room(const HfModel *model, guint64 *extra_copies, GError **error)
{
  const HfOptimizeOptions options = hf_optimize_options_default();
  HfSearchProblem *problem = new_problem(model, &options, error);
  if (!problem)
    return FALSE;
  *extra_copies = problem->most_budget;
  problem->ops->problem_free(problem);
  return TRUE;
}
