/* Building a placement by a greedy rule: the tasks take the best servers with room, one after the
 * other. Tasks that follow one another share their servers until one is full, because a set of
 * servers can fail only once, however many tasks it holds.
 *
 * Time O(tasks log tasks + copies + distinct sets of servers x servers). */
#include "engine/replicated/placement/search.h"

/* Outweighs any other cost of a server. */
#define TOO_SLOW 1e6

typedef struct {
  /* The order of the tasks: the weights of the logarithms of the longest path through a task, of
   * its work, its finish and the speed that it needs, and a bonus for having one copy only. */
  double path, work, finish, speed, single;
  double caution; /* from 0, where only a server's speed counts, to 1, where only its failures do */
  double spread;  /* the cost of sharing branches or crossings with another copy */
  gboolean together; /* a task gets all its copies at once, not in rounds */
  /* The extra copies go to the tasks with the most (own rate + `network` x a server's) x finish. */
  double network;
  /* A task needs the speed at which all paths take `stretch` times the reference's time, and its
   * further copies `spare` times that. With a stretch of 0 any speed will do. */
  double stretch, spare;
} GreedyRule;

static const GreedyRule plain_rules[] = {
    {.path = 1, .caution = 1e-6, .spread = 100, .network = 1},
    {.path = 1, .caution = 0.5, .spread = 100, .network = 1, .together = TRUE},
    {.path = 1, .caution = 1e-6, .spread = 100, .network = 1, .together = TRUE},
    {.work = 1, .caution = 1e-6, .spread = 100, .network = 1},
    {.work = 1, .caution = 1e-6, .spread = 100, .network = 1, .together = TRUE},
    {.finish = 1, .caution = 1, .spread = 100, .network = 1, .together = TRUE},
    {.finish = 1, .caution = 1, .spread = 100, .network = 0.01, .single = 100},
};

typedef struct {
  const HfPlacementSearch *search;
  const HfSystem *system;
  GreedyRule rule;
  double *path_rate; /* of each branch with those above it, but for what all servers hang from */
  double *cost;      /* of each server */
  guint *ranked, n_full; /* the servers by cost; so many at the front have no room */
  guint *room;
  double *least_speed;     /* of each task */
  guint *first, *n_placed; /* where each task's copies begin in `sites`, and how many are there */
  HfSite *sites;
} GreedyPlacer;

static double log_uniform(HfRandom *random, double low, double high)
{
  return low * pow(high / low, hf_random_uniform(random));
}

/* 0 half of the time. */
static double maybe(HfRandom *random, double low, double high)
{
  return hf_random_below(random, 2) ? log_uniform(random, low, high) : 0;
}

static GreedyRule draw_rule(HfRandom *random)
{
  GreedyRule rule = {0};
  rule.path = maybe(random, 0.3, 30);
  rule.work = maybe(random, 0.03, 3);
  rule.finish = log_uniform(random, 0.01, 3);
  rule.single = maybe(random, 0.1, 30);
  rule.caution = hf_random_below(random, 3) ? hf_random_uniform(random) : 1e-6;
  rule.spread = log_uniform(random, 0.3, 100);
  rule.together = hf_random_below(random, 3) > 0;
  rule.network = log_uniform(random, 1e-3, 1);
  if (hf_random_below(random, 4) > 0) {
    rule.stretch = 1 + maybe(random, 0.01, 1);
    rule.speed = log_uniform(random, 1, 1000);
    rule.spare = 1 - maybe(random, 0.1, 1);
  }
  return rule;
}

/* Of the crossings that hold both servers, which may be the same one. */
static inline double crossing_rate(const GreedyPlacer *self, guint server, guint other)
{
  const HfSystem *system = self->system;
  double rate = 0;
  for (guint i = system->first_crossing[server]; i < system->first_crossing[server + 1]; i++)
    if (hf_crossing_holds(system, system->crossings[i], other))
      rate += self->search->problem->branch_rates[system->crossings[i]];
  return rate;
}

/* Returns the mean rate at which a server is lost. */
static double rank_servers(GreedyPlacer *self)
{
  const HfSystem *system = self->system;
  guint trunk = system->servers[0].branch;
  double task_rate = 0, server_rate = 0;
  for (guint s = 0; s < system->n_servers; s++)
    trunk = hf_common_branch(system, trunk, system->servers[s].branch);
  for (guint b = trunk + 1; b < system->n_branches; b++)
    self->path_rate[b] =
        self->path_rate[system->branches[b].parent] + self->search->problem->branch_rates[b];
  for (guint t = 0; t < system->n_tasks; t++)
    task_rate += self->search->problem->task_rates[t] / system->n_tasks;
  for (guint s = 0; s < system->n_servers; s++) {
    const double rate = self->path_rate[system->servers[s].branch] + crossing_rate(self, s, s);
    server_rate += rate / system->n_servers;
    self->cost[s] = self->rule.caution * log(rate + task_rate + DBL_MIN) -
                    (1 - self->rule.caution) * log(system->servers[s].speed);
  }
  self->ranked = hf_rank(self->cost, system->n_servers);
  return server_rate;
}

/* The speed of the slowest server that is at least so fast, or of the fastest. */
static double round_up_speed(const HfSystem *system, double speed)
{
  guint low = 0;
  for (guint high = system->n_servers; high - low > 1;) {
    const guint middle = (low + high) / 2;
    *(system->servers[middle].speed >= speed * (1 - 1e-9) ? &low : &high) = middle;
  }
  return system->servers[low].speed;
}

/* Settles each task's number of copies and least speed, and returns the order of the tasks. */
static guint *rank_tasks(GreedyPlacer *self, const HfTaskEstimate *timing, double server_rate)
{
  const HfSystem *system = self->system;
  const GreedyRule *rule = &self->rule;
  const guint n = system->n_tasks, n_sites = self->search->n_sites;
  g_autofree double *keys = g_new(double, n);
  double end = 0;
  for (guint t = 0; t < n; t++) {
    end = MAX(end, timing[t].finish);
    keys[t] =
        -(self->search->problem->task_rates[t] + rule->network * server_rate) * timing[t].finish;
  }
  g_autofree guint *by_hazard = hf_rank(keys, n);
  for (guint i = 0; i < n; i++)
    self->first[by_hazard[i] + 1] = n_sites / n + (i < n_sites % n);

  for (guint t = 0; t < n; t++) {
    const double path = 1 - (timing[t].latest - timing[t].finish) / end;
    const double speed = system->servers[timing[t].sites->server].speed;
    self->least_speed[t] =
        round_up_speed(system, rule->stretch > 0 ? speed * path / rule->stretch : 0);
    keys[t] =
        -(rule->path * log(MAX(path, 1e-9)) + rule->work * log(system->tasks[t].work + DBL_MIN) +
          rule->finish * log(timing[t].finish + DBL_MIN) + rule->speed * log(self->least_speed[t]) +
          rule->single * (self->first[t + 1] == 1));
    self->first[t + 1] += self->first[t];
  }
  return hf_rank(keys, n);
}

/* For the next copy of a task; HF_NO_INDEX if it is on all that have room. */
static guint choose_server(GreedyPlacer *self, guint task)
{
  const HfSystem *system = self->system;
  const HfSite *others = &self->sites[self->first[task]];
  const guint n_others = self->n_placed[task];
  const double speed = self->least_speed[task] * (n_others > 0 ? self->rule.spare : 1);
  guint best = HF_NO_INDEX;
  double least = INFINITY;
  while (self->room[self->ranked[self->n_full]] == 0)
    self->n_full++;
  for (guint i = self->n_full; i < system->n_servers && self->cost[self->ranked[i]] < least; i++) {
    const guint s = self->ranked[i], branch = system->servers[s].branch;
    if (self->room[s] == 0)
      continue;
    double cost = self->cost[s] + TOO_SLOW * MAX(1 - system->servers[s].speed / speed, 0);
    for (guint j = 0; j < n_others && cost < least; j++) {
      const guint shared =
          hf_common_branch(system, branch, system->servers[others[j].server].branch);
      cost += others[j].server == s
                  ? (double)INFINITY
                  : self->rule.spread *
                        (self->path_rate[shared] + crossing_rate(self, s, others[j].server)) /
                        (self->path_rate[branch] + crossing_rate(self, s, s) + DBL_MIN);
    }
    if (cost < least) {
      least = cost;
      best = s;
    }
  }
  return best;
}

/* The server that the task before took in the same position, or HF_NO_INDEX. */
static guint follow(const GreedyPlacer *self, guint task, guint before)
{
  const guint copy = self->n_placed[task];
  if (self->least_speed[task] != self->least_speed[before] || self->n_placed[before] <= copy)
    return HF_NO_INDEX;
  const HfSite *own = &self->sites[self->first[task]], *other = &self->sites[self->first[before]];
  for (guint j = 0; j < copy; j++)
    if (own[j].server != other[j].server)
      return HF_NO_INDEX;
  return self->room[other[copy].server] > 0 ? other[copy].server : HF_NO_INDEX;
}

/* Gives each task copies until it has `most`, or its own number. */
static void place_round(GreedyPlacer *self, const guint *order, guint most)
{
  for (guint i = 0; i < self->system->n_tasks && !hf_job_cancelled(self->search->base.limits.job);
       i++) {
    const guint task = order[i];
    while (self->n_placed[task] < MIN(most, self->first[task + 1] - self->first[task])) {
      guint server = follow(self, task, order[i - (i > 0)]);
      if (server == HF_NO_INDEX && (server = choose_server(self, task)) == HF_NO_INDEX)
        break;
      self->sites[self->first[task] + self->n_placed[task]++] = (HfSite){task, server};
      self->room[server]--;
    }
  }
}

static void build(HfSearchContext *context, GreedyRule rule, const HfSite *reference,
                  guint n_reference, HfSite *sites)
{
  const HfPlacementSearch *search = (const HfPlacementSearch *)context->search;
  const HfSystem *system = search->problem->system;
  HfEstimator *estimator = search->tools[context->thread].estimator;
  const guint n = system->n_tasks;
  g_autofree double *path_rate = g_new0(double, system->n_branches);
  g_autofree double *cost = g_new(double, system->n_servers);
  g_autofree double *least_speed = g_new(double, n);
  g_autofree guint *room = g_memdup2(search->problem->capacity, system->n_servers * sizeof(guint));
  g_autofree guint *first = g_new0(guint, n + 1);
  g_autofree guint *n_placed = g_new0(guint, n);
  GreedyPlacer self = {search, system, rule,        path_rate, cost,     NULL,
                       0,      room,   least_speed, first,     n_placed, sites};
  const double server_rate = rank_servers(&self);
  hf_estimate(estimator, reference, n_reference);
  g_autofree guint *order = rank_tasks(&self, hf_estimator_tasks(estimator), server_rate);
  if (!rule.together)
    place_round(&self, order, 1);
  place_round(&self, order, G_MAXUINT);
  g_free(self.ranked);

  guint count = 0;
  for (guint t = 0; t < n; t++)
    for (guint j = 0; j < n_placed[t]; j++)
      sites[count++] = sites[first[t] + j];
  hf_placement_complete(context, sites, count);
}

void hf_placement_construct(HfSearchContext *context, guint rule, HfCandidate *made)
{
  const guint n_tasks = ((const HfPlacementSearch *)context->search)->problem->system->n_tasks;
  HfSite *sites = hf_sites_of(made);
  for (guint task = 0; task < n_tasks; task++)
    sites[task] = (HfSite){task, 0};
  build(context, rule < G_N_ELEMENTS(plain_rules) ? plain_rules[rule] : draw_rule(&context->random),
        sites, n_tasks, sites);
  /* A rule that was cut short has left the rest to chance. */
  if (hf_job_cancelled(context->search->limits.job))
    memmove(made, context->search->best, context->search->bytes);
}

void hf_placement_rebuild(HfSearchContext *context, HfSite *sites)
{
  build(context, draw_rule(&context->random), sites, context->search->n_genes, sites);
}
