/* The genetic algorithm of Tao, Qiu and Sun (2021), with local search and restarts. Each individual
 * has a random stream of its own, so the threads do not change the outcome. */
#include "engine/optimize/local.h"

/* Starts that are built by rule weigh failures against speed by each of these. */
static const double cautions[] = {1, 8};

#define MOST_HINTS 8
/* For each copy of such a start, and as a share of the time for all of them. */
#define POLISH_TRIALS 300
#define POLISH_SHARE 0.5
/* A random placement of more copies than this is too far from a good one to climb there. */
#define RANDOM_START_LIMIT 100
#define KICKS 8
/* A child of parents is annealed less, so that it keeps some of what it has from them. */
#define INHERITED_HEAT 0.6
/* As a share of what a typical change loses. */
#define NEAR_BEST 0.05
/* For both generations together. */
#define POPULATION_BYTES (256.0 * 1024 * 1024)

typedef struct {
  HfSite *sites;
  double *scores;
  guint size;
} Population;

typedef struct {
  HfWork work;
  HfPlacementSearch *search;
  const HfGeneticSettings *settings;
  const GPtrArray *hints;
  guint n_hints;
  guint n_given; /* children that are in place already, and only need their score */
  double polish_time;
  double step; /* see hf_local_step() */
  Population parents, children;
} Evolution;

static HfSite *member(const Evolution *self, const Population *population, guint index)
{
  return population->sites + (gsize)index * self->search->n_sites;
}

/* A tournament of two. */
static const HfSite *select_parent(const Evolution *self, HfRandom *random)
{
  const guint a = hf_random_below(random, self->parents.size);
  const guint b = hf_random_below(random, self->parents.size);
  return member(self, &self->parents, self->parents.scores[a] >= self->parents.scores[b] ? a : b);
}

static void conceive(const Evolution *self, HfSearchTools *tools, HfRandom *random, HfSite *child)
{
  const HfPlacementSearch *search = self->search;
  if (self->parents.size > 0) {
    const HfSite *mother = select_parent(self, random);
    const gboolean cross = hf_random_uniform(random) < self->settings->crossover_rate;
    const HfSite *father = cross ? select_parent(self, random) : mother;
    const gboolean mutate = hf_random_uniform(random) < self->settings->mutation_rate;
    hf_breeder_cross(tools->breeder, mother, father, mutate, random, child);
  } else if (self->settings->local_trials > 0 && search->n_sites > RANDOM_START_LIMIT) {
    hf_placement_search_copy(search, child, search->best);
    for (guint kick = 0; kick < KICKS; kick++)
      hf_placement_nudge(search->problem, child, search->n_sites, random);
  } else {
    hf_breeder_repair(tools->breeder, NULL, 0, random, child);
  }
}

/* Near enough to the best that the estimate's error may hide a better one, and not met before. */
static gboolean is_promising(const Evolution *self, double score)
{
  for (guint i = 0; i < self->parents.size; i++)
    if (self->parents.scores[i] == score)
      return FALSE;
  return score >= self->search->best_score - NEAR_BEST * self->step;
}

static gboolean make_child(HfWork *work, guint piece, guint thread)
{
  Evolution *self = (Evolution *)work;
  const HfPlacementSearch *search = self->search;
  HfSearchTools *tools = &search->tools[thread];
  HfRandom random = hf_random_stream(search->seed, search->streams + piece);
  HfSite *child = member(self, &self->children, piece);
  const gboolean given = piece < self->n_given;
  if (!given)
    conceive(self, tools, &random, child);
  const HfEffort effort = {given ? 0 : self->settings->local_trials, search->end};
  hf_local_anneal(search, tools, child, self->step * (self->parents.size > 0 ? INHERITED_HEAT : 1),
                  effort, &random);
  double score = hf_local_score(search, tools, child);
  if (!search->scenarios && is_promising(self, score))
    score = hf_local_refine(search, tools, child, score, self->step, effort, &random);
  self->children.scores[piece] = score;
  return !hf_placement_search_over(search);
}

/* The first starts are the hints as they are, so that the outcome is never worse. Then come those
 * built by rule and the hints again, each taken as far as the estimate leads. */
static gboolean make_start(HfWork *work, guint piece, guint thread)
{
  Evolution *self = (Evolution *)work;
  const HfPlacementSearch *search = self->search;
  HfSearchTools *tools = &search->tools[thread];
  HfRandom random = hf_random_stream(search->seed, search->streams + piece);
  HfSite *start = member(self, &self->children, piece);
  const guint rule = piece - self->n_hints;
  if (piece >= self->n_hints && rule < G_N_ELEMENTS(cautions)) {
    hf_breeder_construct(tools->breeder, cautions[rule], start);
  } else {
    const GArray *hint =
        self->hints->pdata[piece < self->n_hints ? piece : rule - G_N_ELEMENTS(cautions)];
    hf_breeder_repair(tools->breeder, (const HfSite *)hint->data, hint->len, &random, start);
  }
  if (piece >= self->n_hints)
    hf_local_anneal(search, tools, start, self->step,
                    (HfEffort){(guint64)POLISH_TRIALS * search->n_sites,
                               fmin(search->end, hf_now() + self->polish_time)},
                    &random);
  return TRUE;
}

static void make_starts(Evolution *self, guint size)
{
  HfPlacementSearch *search = self->search;
  HfRandom random = hf_random_stream(search->seed, search->streams++);
  self->step = hf_local_step(search, search->tools, search->best, &random);
  self->n_hints = MIN(self->hints->len, MOST_HINTS);
  self->n_given = MIN(2 * self->n_hints + G_N_ELEMENTS(cautions), size);
  const guint threads = hf_thread_pool_size(search->pool);
  const guint rounds = (self->n_hints + G_N_ELEMENTS(cautions) + threads - 1) / threads;
  self->polish_time = POLISH_SHARE * (search->end - hf_now()) / rounds;
  self->work.run = make_start;
  hf_thread_pool_run(search->pool, &self->work, self->n_given);
  search->streams += self->n_given;
}

/* Makes the children the parents, and returns their best score. */
static double advance(Evolution *self, guint size)
{
  HfPlacementSearch *search = self->search;
  self->work.run = make_child;
  self->children.size = hf_thread_pool_run(search->pool, &self->work, size);
  search->streams += size;
  const Population born = self->children;
  self->children = self->parents;
  self->parents = born;

  guint elite = 0;
  for (guint i = 1; i < born.size; i++)
    if (born.scores[i] > born.scores[elite])
      elite = i;
  hf_placement_search_offer(search, member(self, &born, elite), born.scores[elite]);
  hf_placement_search_copy(search, self->children.sites, member(self, &born, elite));
  self->n_given = 1;
  if (search->listener->generation)
    search->listener->generation(search->listener, born.scores, born.size, search->best_score);
  search->listener->pulse(search->listener, 0);
  return born.scores[elite];
}

static void run_once(Evolution *self, guint size)
{
  const HfGeneticSettings *settings = self->settings;
  double best = -INFINITY;
  guint idle = 0;
  self->parents.size = 0;
  for (guint generation = 0; generation < settings->generations; generation++) {
    const double elite = advance(self, size);
    idle = hf_score_beats(elite, best) ? 0 : idle + 1;
    best = fmax(best, elite);
    if (hf_placement_search_over(self->search) || (idle > 0 && idle == settings->patience))
      break;
  }
  self->n_given = 0;
}

void hf_search_genetic(HfPlacementSearch *search, const HfGeneticSettings *settings,
                       const GPtrArray *hints)
{
  const double fits = POPULATION_BYTES / (2.0 * sizeof(HfSite) * search->n_sites);
  const guint size = (guint)fmax(fmin(settings->population, fits), 2);
  g_autofree HfSite *sites = g_new(HfSite, (gsize)2 * size * search->n_sites);
  g_autofree double *scores = g_new(double, 2 * size);
  Evolution self = {.search = search,
                    .settings = settings,
                    .hints = hints,
                    .parents = {sites, scores, 0},
                    .children = {sites + (gsize)size * search->n_sites, scores + size, 0}};
  if (settings->local_trials > 0)
    make_starts(&self, size);
  guint restarts = 0;
  do
    run_once(&self, size);
  while (!hf_placement_search_over(search) &&
         (settings->restarts == HF_RESTART_UNTIL_LIMIT || restarts++ < settings->restarts));
}
