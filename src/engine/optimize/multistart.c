/* Local search from many starts, for candidates too large to recombine. The hints and those built
 * by rule are scored, and the best few are improved in ever longer rounds, while their number is
 * halved. The cheap steps come first, so a busy machine still gets the best of the rules. */
#include "engine/optimize/search.h"

#define STARTS 160
#define MOST_SURVIVORS 8
#define LEAST_SURVIVORS 2
#define ROUNDS_PER_HALVING 2
#define FIRST_TRIALS 400
#define GROWTH 1.5
#define MOST_TRIALS_PER_GENE 300
/* Much of a good start is lost at the usual temperature. */
#define HEAT 0.1

typedef struct {
  HfWork work;
  HfSearchState *search;
  guint n_hints, n_survivors;
  guint next; /* the start that the first piece makes */
  guint64 trials;
  /* The survivors, best first, and then what the pieces make. */
  HfCandidate *candidates[2 * MOST_SURVIVORS];
} Multistart;

static gboolean make_start(HfWork *work, guint piece, guint thread)
{
  const Multistart *self = (Multistart *)work;
  const HfSearchProblem *problem = self->search->problem;
  HfSearchContext context = hf_search_context(self->search, piece, thread);
  HfCandidate *made = self->candidates[self->n_survivors + piece];
  const guint start = self->next + piece;
  if (start < self->n_hints)
    problem->ops->repair(&context, problem->hints->pdata[start], made);
  else
    problem->ops->construct(&context, start - self->n_hints, made);
  problem->ops->improve(&context, made, (HfEffort){0});
  /* However short the time, each hint and the first rule are scored. */
  return start < self->n_hints || !hf_search_over(self->search);
}

static gboolean improve_survivor(HfWork *work, guint piece, guint thread)
{
  const Multistart *self = (Multistart *)work;
  HfSearchContext context = hf_search_context(self->search, piece, thread);
  HfCandidate *survivor = self->candidates[piece];
  HfCandidate *made = self->candidates[MOST_SURVIVORS + piece];
  memcpy(made, survivor, self->search->bytes);
  self->search->problem->ops->improve(
      &context, made, (HfEffort){self->trials, self->search->limits.deadline, HEAT});
  if (made->score >= survivor->score)
    memcpy(survivor, made, self->search->bytes);
  return !hf_search_over(self->search);
}

/* Sorts the first `count`, and keeps at most `most` of them with distinct scores. */
static void select_survivors(Multistart *self, guint count, guint most)
{
  HfCandidate **all = self->candidates;
  guint kept = 0;
  for (guint i = 0; i < count; i++) {
    HfCandidate *candidate = all[i];
    guint place = 0;
    while (place < kept && all[place]->score > candidate->score)
      place++;
    if (place < kept && all[place]->score == candidate->score)
      continue;
    memmove(all + place + 1, all + place, (i - place) * sizeof(HfCandidate *));
    all[place] = candidate;
    kept++;
  }
  self->n_survivors = MIN(kept, most);
}

/* Returns whether the best has improved. */
static gboolean report(const Multistart *self)
{
  double scores[MOST_SURVIVORS];
  for (guint i = 0; i < self->n_survivors; i++)
    scores[i] = self->candidates[i]->score;
  return hf_search_report(self->search, self->candidates[0], scores, self->n_survivors);
}

void hf_search_multistart(HfSearchState *search, const HfGeneticSettings *settings)
{
  Multistart self = {.work.run = make_start,
                     .search = search,
                     .n_hints = MIN(search->problem->hints->len, HF_MOST_HINTS),
                     .trials = FIRST_TRIALS};
  for (guint i = 0; i < G_N_ELEMENTS(self.candidates); i++)
    self.candidates[i] = g_memdup2(search->best, search->bytes);
  do {
    const guint made = hf_thread_pool_run(search->limits.pool, &self.work, MOST_SURVIVORS);
    search->streams += MOST_SURVIVORS;
    self.next += made;
    select_survivors(&self, self.n_survivors + made, MOST_SURVIVORS);
    report(&self);
  } while (self.next <= self.n_hints || (self.next < STARTS && !hf_search_over(search)));

  self.work.run = improve_survivor;
  for (guint round = 1, idle = 0; round <= settings->generations && !hf_search_over(search);
       round++) {
    hf_thread_pool_run(search->limits.pool, &self.work, self.n_survivors);
    search->streams += MOST_SURVIVORS;
    const guint most = MOST_SURVIVORS >> MIN(round / ROUNDS_PER_HALVING, MOST_SURVIVORS);
    select_survivors(&self, self.n_survivors, MAX(most, LEAST_SURVIVORS));
    idle = report(&self) ? 0 : idle + 1;
    if (idle > 0 && idle == settings->patience)
      break;
    self.trials =
        (guint64)fmin(GROWTH * (double)self.trials, MOST_TRIALS_PER_GENE * (double)search->n_genes);
  }
  for (guint i = 0; i < G_N_ELEMENTS(self.candidates); i++)
    g_free(self.candidates[i]);
}
