/* Branch and bound over all placements, one copy at a time.
 *
 * One enumerator stops after the first few copies and hands what it reaches to the threads, in
 * batches. Each piece prunes with the best from before its batch and with its own finds, so the
 * threads do not change the outcome. A branch is dropped unless its upper bound (bound.c) beats the
 * best. The time is exponential in the number of copies at worst. */
#include "engine/replicated/placement/search.h"

#define BATCH 128
/* The first enumerator goes deep enough to reach about this many pieces before pruning. */
#define WANTED_PIECES 2000
#define POLL_INTERVAL 256

typedef struct Enumeration Enumeration;

typedef struct {
  Enumeration *shared;
  HfPlacementTools *tools;
  HfSite *sites;
  guint *load;
  guint depth; /* at which it hands over, or HF_NO_INDEX */
  guint visits;
  double best_score;
  HfSite *best;
  double covered; /* the share of the tree that lies behind it */
} Enumerator;

struct Enumeration {
  HfWork work;
  HfPlacementSearch *search;
  guint *order; /* in which the tasks get their copies */
  guint *twin;  /* for each server, the last one before it that it cannot be told from */
  guint depth;
  guint n_pieces;
  HfSite *pieces; /* each begins with its first copies, and ends as the best that it found */
  double scores[BATCH];
  gint abandoned;
};

static void flush(Enumerator *first);
static void branch(Enumerator *self, guint n_sites, guint n_tasks, double share);

static gboolean may_take(const Enumerator *self, guint server)
{
  const guint twin = self->shared->twin[server];
  return self->load[server] < self->shared->search->problem->capacity[server] &&
         (twin == HF_NO_INDEX || self->load[twin] > 0);
}

static void descend(Enumerator *self, guint n_sites, guint n_tasks, HfSite site, double share)
{
  self->sites[n_sites] = site;
  self->load[site.server]++;
  branch(self, n_sites + 1, n_tasks, share);
  self->load[site.server]--;
}

static void reach_leaf(Enumerator *self, guint n_sites)
{
  if (!hf_score_beats(hf_bound_upper(self->tools->bound, self->sites, n_sites, NULL),
                      self->best_score))
    return;
  const double score = hf_placement_score(self->shared->search, self->tools, self->sites, n_sites);
  if (hf_score_beats(score, self->best_score)) {
    self->best_score = score;
    memcpy(self->best, self->sites, n_sites * sizeof(HfSite));
  }
}

/* Gives the next task its first copy. The upper bound only falls as that copy gets slower. */
static void begin_task(Enumerator *self, guint n_sites, guint n_tasks, guint extra_copies,
                       double share)
{
  const HfSystem *system = self->shared->search->problem->system;
  HfOpening opening = {.extra_copies = extra_copies, .task = self->shared->order[n_tasks]};
  for (guint server = 0; server < system->n_servers; server++) {
    if (!may_take(self, server))
      continue;
    if (system->servers[server].speed != opening.task_speed) {
      opening.task_speed = system->servers[server].speed;
      opening.speed = fmax(opening.speed, opening.task_speed);
      if (!hf_score_beats(hf_bound_upper(self->tools->bound, self->sites, n_sites, &opening),
                          self->best_score))
        return;
    }
    descend(self, n_sites, n_tasks + 1, (HfSite){opening.task, server}, share);
  }
}

static gboolean is_abandoned(Enumerator *self)
{
  if (++self->visits % POLL_INTERVAL == 0 && hf_search_over(&self->shared->search->base))
    g_atomic_int_set(&self->shared->abandoned, TRUE);
  return g_atomic_int_get(&self->shared->abandoned);
}

static void hand_over(Enumerator *self)
{
  Enumeration *shared = self->shared;
  memcpy(shared->pieces + (gsize)shared->n_pieces * shared->search->n_sites, self->sites,
         self->depth * sizeof(HfSite));
  if (++shared->n_pieces == BATCH)
    flush(self);
}

/* `n_tasks` have a copy, and the last of them may get more. */
static void branch(Enumerator *self, guint n_sites, guint n_tasks, double share)
{
  const HfPlacementSearch *search = self->shared->search;
  const HfSystem *system = search->problem->system;
  const guint open = system->n_tasks - n_tasks;
  const guint extra_copies = search->n_sites - n_sites - open;
  const double covered = self->covered + share;
  if (is_abandoned(self))
    return;
  if (n_sites == self->depth) {
    hand_over(self);
  } else if (n_sites == search->n_sites) {
    reach_leaf(self, n_sites);
  } else {
    const gboolean may_add = n_sites > 0 && extra_copies > 0;
    const guint next = may_add ? self->sites[n_sites - 1].server + 1 : system->n_servers;
    const gboolean may_close = open > 0 && extra_copies <= (guint64)open * (system->n_servers - 1);
    share /= MAX(system->n_servers - next + (may_close ? system->n_servers : 0), 1);
    for (guint server = next; server < system->n_servers; server++)
      if (may_take(self, server))
        descend(self, n_sites, n_tasks, (HfSite){self->sites[n_sites - 1].task, server}, share);
    if (may_close)
      begin_task(self, n_sites, n_tasks, extra_copies, share);
  }
  self->covered = covered;
}

static gboolean enumerate_piece(HfWork *work, guint piece, guint thread)
{
  Enumeration *shared = (Enumeration *)work;
  const HfPlacementSearch *search = shared->search;
  const guint n_servers = search->problem->system->n_servers;
  Enumerator own = {.shared = shared,
                    .tools = &search->tools[thread],
                    .sites = search->tools[thread].sites,
                    .load = g_new0(guint, n_servers),
                    .depth = HF_NO_INDEX,
                    .best_score = search->base.best->score,
                    .best = shared->pieces + (gsize)piece * search->n_sites};
  guint n_tasks = 0;
  for (guint i = 0; i < shared->depth; i++) {
    own.sites[i] = own.best[i];
    own.load[own.sites[i].server]++;
    n_tasks += i == 0 || own.sites[i].task != own.sites[i - 1].task;
  }
  branch(&own, shared->depth, n_tasks, 0);
  shared->scores[piece] = own.best_score;
  g_free(own.load);
  return TRUE;
}

static int compare_sites(const void *a, const void *b)
{
  const HfSite x = *(const HfSite *)a;
  const HfSite y = *(const HfSite *)b;
  return hf_site_before(y, x) - hf_site_before(x, y);
}

static void flush(Enumerator *first)
{
  Enumeration *shared = first->shared;
  HfPlacementSearch *search = shared->search;
  hf_thread_pool_run(search->base.limits.pool, &shared->work, shared->n_pieces);
  for (guint piece = 0; piece < shared->n_pieces; piece++) {
    HfSite *sites = shared->pieces + (gsize)piece * search->n_sites;
    if (hf_score_beats(shared->scores[piece], search->base.best->score)) {
      qsort(sites, search->n_sites, sizeof(HfSite), compare_sites);
      memcpy(hf_sites_of(search->base.best), sites, search->n_sites * sizeof(HfSite));
      search->base.best->score = shared->scores[piece];
    }
  }
  shared->n_pieces = 0;
  first->best_score = search->base.best->score;
  search->base.listener->progress(search->base.listener, first->covered);
}

static gboolean fail_alike(const HfSystemBranch *a, const HfSystemBranch *b)
{
  gboolean alike = a->rate == b->rate && a->n_laws == b->n_laws;
  for (guint i = 0; alike && i < a->n_laws; i++)
    alike = a->laws[i].rate == b->laws[i].rate && a->laws[i].shape == b->laws[i].shape &&
            a->laws[i].age == b->laws[i].age;
  return alike;
}

static gboolean have_same_crossings(const HfSystem *system, guint a, guint b)
{
  const guint *first = system->first_crossing;
  const guint count = first[a + 1] - first[a];
  return count == first[b + 1] - first[b] &&
         memcmp(system->crossings + first[a], system->crossings + first[b],
                count * sizeof(guint)) == 0;
}

/* Servers are twins if they are alike, have the same crossings, and hang from one branch, either
 * directly or each by a branch of its own. Of the placements that differ only in their names, one
 * is enough. */
static guint *find_twins(const HfPlacementProblem *problem)
{
  const HfSystem *system = problem->system;
  g_autofree guint *users = g_new0(guint, system->n_branches);
  for (guint branch = 1; branch < system->n_branches; branch++)
    users[system->branches[branch].parent]++;
  for (guint server = 0; server < system->n_servers; server++)
    users[system->servers[server].branch]++;

  guint *twin = g_new(guint, system->n_servers);
  for (guint server = 0; server < system->n_servers; server++) {
    const guint own = system->servers[server].branch;
    twin[server] = HF_NO_INDEX;
    for (guint i = server; twin[server] == HF_NO_INDEX && i-- > 0 &&
                           system->servers[i].speed == system->servers[server].speed;) {
      const guint other = system->servers[i].branch;
      const gboolean alike = own != 0 && other != 0 && users[own] == 1 && users[other] == 1 &&
                             system->branches[own].parent == system->branches[other].parent &&
                             fail_alike(&system->branches[own], &system->branches[other]);
      if (problem->capacity[i] == problem->capacity[server] && (own == other || alike) &&
          have_same_crossings(system, i, server))
        twin[server] = i;
    }
  }
  return twin;
}

/* Late and critical tasks come first: they expose the network longest, so the upper bound falls
 * early.
 */
static guint *order_tasks(const HfPlacementSearch *search)
{
  const HfSystem *system = search->problem->system;
  g_autofree double *finish = g_new(double, system->n_tasks);
  g_autofree double *slack = g_new(double, system->n_tasks);
  hf_bound_timing(search->tools->bound, finish, slack);
  for (guint task = 0; task < system->n_tasks; task++)
    slack[task] -= finish[task];
  return hf_rank(slack, system->n_tasks);
}

gboolean hf_placement_enumerate(HfSearchState *base)
{
  HfPlacementSearch *search = (HfPlacementSearch *)base;
  const guint n_servers = search->problem->system->n_servers;
  const guint depth = MIN((guint)ceil(log(WANTED_PIECES) / log(n_servers + 1)), search->n_sites);
  g_autofree guint *order = order_tasks(search);
  g_autofree guint *twin = find_twins(search->problem);
  g_autofree HfSite *pieces = g_new(HfSite, (gsize)BATCH * search->n_sites);
  g_autofree HfSite *sites = g_new(HfSite, search->n_sites);
  g_autofree guint *load = g_new0(guint, n_servers);
  Enumeration shared = {.work.run = enumerate_piece,
                        .search = search,
                        .order = order,
                        .twin = twin,
                        .depth = depth,
                        .pieces = pieces};
  Enumerator first = {.shared = &shared,
                      .tools = search->tools,
                      .sites = sites,
                      .load = load,
                      .depth = depth,
                      .best_score = search->base.best->score,
                      .best = hf_sites_of(base->best)};
  branch(&first, 0, 0, 1);
  flush(&first);
  return !shared.abandoned;
}
