/* The genetic algorithm of Tao, Qiu and Sun (2021), with local search and restarts. Each individual
 * has a random stream of its own, so the threads do not change the outcome. */
#include "engine/optimize/search.h"

#define RULES 2
/* For each gene of a start, and as a share of the time for all starts. */
#define START_TRIALS 300
#define START_SHARE 0.5
/* A child of parents is annealed less, so that it keeps some of what it has from them. */
#define INHERITED_HEAT 0.6
/* For both generations together. */
#define POPULATION_BYTES (256.0 * 1024 * 1024)

typedef struct {
  HfWork work;
  HfSearchState *search;
  const HfSearchOps *ops;
  const HfGeneticSettings *settings;
  guint size, n_parents, n_hints;
  guint n_given; /* children that are in place already, and only need their score */
  double start_time;
  HfCandidate **parents, **children;
  double *scores; /* of the parents */
} Evolution;

/* A tournament of two. */
static const HfCandidate *select_parent(const Evolution *self, HfRandom *random)
{
  const guint a = hf_random_below(random, self->n_parents);
  const guint b = hf_random_below(random, self->n_parents);
  return self->parents[self->scores[a] >= self->scores[b] ? a : b];
}

static void generate(const Evolution *self, HfSearchContext *context, HfCandidate *child)
{
  HfRandom *random = &context->random;
  if (self->n_parents > 0) {
    const HfCandidate *first = select_parent(self, random);
    const gboolean cross = hf_random_uniform(random) < self->settings->crossover_rate;
    const HfCandidate *second = cross ? select_parent(self, random) : first;
    const gboolean mutate = hf_random_uniform(random) < self->settings->mutation_rate;
    self->ops->cross(context, first, second, mutate, child);
  } else if (self->settings->local_trials > 0 && self->search->n_genes > HF_MOST_RANDOM_GENES) {
    memcpy(child, self->search->best, self->search->bytes);
  } else {
    self->ops->repair(context, NULL, child);
  }
}

static gboolean make_child(HfWork *work, guint piece, guint thread)
{
  const Evolution *self = (Evolution *)work;
  HfSearchContext context = hf_search_context(self->search, piece, thread);
  HfCandidate *child = self->children[piece];
  const gboolean given = piece < self->n_given;
  if (!given)
    generate(self, &context, child);
  const HfEffort effort = {given ? 0 : self->settings->local_trials, self->search->limits.deadline,
                           self->n_parents > 0 ? INHERITED_HEAT : 1};
  self->ops->improve(&context, child, effort);
  gboolean is_new = TRUE;
  for (guint i = 0; i < self->n_parents; i++)
    is_new &= self->scores[i] != child->score;
  if (is_new)
    self->ops->refine(&context, child, effort);
  return !hf_search_over(self->search);
}

/* The first starts are the hints as they are, so that the outcome is never worse. Then come those
 * built by rule and the hints again, each taken as far as local search leads. */
static gboolean make_start(HfWork *work, guint piece, guint thread)
{
  const Evolution *self = (Evolution *)work;
  const HfSearchState *search = self->search;
  HfSearchContext context = hf_search_context(search, piece, thread);
  HfCandidate *start = self->children[piece];
  const guint rule = piece - self->n_hints;
  const guint hint = piece < self->n_hints ? piece : rule - RULES;
  if (piece >= self->n_hints && rule < RULES)
    self->ops->construct(&context, rule, start);
  else
    self->ops->repair(&context, search->problem->hints->pdata[hint], start);
  if (piece >= self->n_hints)
    self->ops->improve(
        &context, start,
        (HfEffort){(guint64)START_TRIALS * search->n_genes,
                   fmin(search->limits.deadline, hf_budget_now(&search->limits) + self->start_time),
                   1});
  return TRUE;
}

static void make_starts(Evolution *self)
{
  HfSearchState *search = self->search;
  self->n_hints = MIN(search->problem->hints->len, HF_MOST_HINTS);
  self->n_given = MIN(2 * self->n_hints + RULES, self->size);
  const guint threads = hf_thread_pool_size(search->limits.pool);
  const guint rounds = (self->n_hints + RULES + threads - 1) / threads;
  self->start_time =
      START_SHARE * (search->limits.deadline - hf_budget_now(&search->limits)) / rounds;
  self->work.run = make_start;
  search->streams += hf_thread_pool_run(search->limits.pool, &self->work, self->n_given);
}

/* Makes the children the parents, and returns their best score. */
static double advance(Evolution *self)
{
  HfSearchState *search = self->search;
  self->work.run = make_child;
  self->n_parents = hf_thread_pool_run(search->limits.pool, &self->work, self->size);
  search->streams += self->size;
  HfCandidate **born = self->children;
  self->children = self->parents;
  self->parents = born;

  const HfCandidate *elite = born[0];
  for (guint i = 0; i < self->n_parents; i++) {
    self->scores[i] = born[i]->score;
    elite = born[i]->score > elite->score ? born[i] : elite;
  }
  memcpy(self->children[0], elite, search->bytes);
  self->n_given = 1;
  hf_search_report(search, elite, self->scores, self->n_parents);
  return elite->score;
}

static void run_once(Evolution *self)
{
  double best = -INFINITY;
  guint idle = 0;
  for (guint generation = 0; generation < self->settings->generations; generation++) {
    const double elite = advance(self);
    idle = hf_score_beats(elite, best) ? 0 : idle + 1;
    best = fmax(best, elite);
    if (hf_search_over(self->search) || (idle > 0 && idle == self->settings->patience))
      break;
  }
  self->n_given = self->n_parents = 0;
}

void hf_search_genetic(HfSearchState *search, const HfGeneticSettings *settings)
{
  const double fits = POPULATION_BYTES / (2.0 * (double)search->bytes);
  const guint size = (guint)fmax(fmin(settings->population, fits), 2);
  g_autoptr(GPtrArray) both = g_ptr_array_new_with_free_func(g_free);
  while (both->len < 2 * size)
    g_ptr_array_add(both, g_memdup2(search->best, search->bytes));
  g_autofree double *scores = g_new(double, size);
  Evolution self = {.search = search,
                    .ops = search->problem->ops,
                    .settings = settings,
                    .size = size,
                    .parents = (HfCandidate **)both->pdata,
                    .children = (HfCandidate **)both->pdata + size,
                    .scores = scores};
  if (settings->local_trials > 0)
    make_starts(&self);
  guint restarts = 0;
  do
    run_once(&self);
  while (!hf_search_over(search) &&
         (settings->restarts == HF_RESTART_UNTIL_LIMIT || restarts++ < settings->restarts));
}
