/* The rare-event approximation, a sum over minimal cut sets, for a placement on a tree.
 *
 * With f(t) the finish of task t when nothing fails, and need(b) the last f(t) among the tasks that
 * cannot do without branch b, the cumulative hazard is
 *
 *   H = sum over b of rate(b) need(b) + sum over tasks with one copy of rate(t) f(t)
 *     + sum over the cuts of two or more elements, each counted once however many tasks it stops.
 *
 * A failure that a task survives delays it by d(t, b). The delay that reaches the end follows from
 *
 *   x(t, b) = d(t, b) + max over successors u of (x(u, b) - the free time between t and u),
 *
 * less the task's slack. Past the deadline it counts as a failure; otherwise it adds to the time T.
 * The score is -H, or -H - log T. docs/methods/optimizer.md says what is left out.
 * Crossings count as branches do, and whatever ages has its cumulative hazard for rate x time.
 *
 * Time O(dependencies + copies x depth + distinct pairs of servers x depth^2), memory O(tasks). */
#include "engine/replicated/placement/estimate-private.h"

#include "model/units.h"

HfEstimator *hf_estimator_new(const HfPlacementProblem *problem)
{
  const HfSystem *system = problem->system;
  const guint slots = 1U << g_bit_storage(MIN(16 * system->n_tasks, 1U << 18));
  const guint n_branches = system->n_branches + system->n_crossings;
  HfEstimator *self = g_new(HfEstimator, 1);
  *self = (HfEstimator){.system = system,
                        .objective = problem->objective,
                        .tasks = g_new(HfTaskEstimate, system->n_tasks),
                        .rows = g_new(DelayRow, system->n_tasks),
                        .branches = g_new(BranchEstimate, n_branches),
                        .column = g_new0(guint, n_branches),
                        .cache = hf_hazard_cache_new(system),
                        .cuts = g_new0(CountedCut, slots),
                        .mask = slots - 1};
  /* The fastest servers hold the critical tasks, so theirs are the columns to keep apart. */
  for (guint server = 0, count = 0; server < system->n_servers; server++) {
    for (guint b = system->servers[server].branch; b != 0 && self->column[b] == 0;
         b = system->branches[b].parent)
      self->column[b] = ++count;
    for (guint i = system->first_crossing[server]; i < system->first_crossing[server + 1]; i++)
      if (self->column[system->crossings[i]] == 0)
        self->column[system->crossings[i]] = ++count;
  }
  return self;
}

void hf_estimator_free(HfEstimator *self)
{
  g_free(self->tasks);
  g_free(self->rows);
  g_free(self->branches);
  g_free(self->column);
  g_free(self->cache);
  g_free(self->cuts);
  g_free(self);
}

static void time_tasks(HfEstimator *self, const HfSite *sites, guint n_sites)
{
  const HfSystem *system = self->system;
  self->end = 0;
  for (guint i = 0, t = 0; t < system->n_tasks; t++) {
    HfTaskEstimate task = {.sites = &sites[i], .latest = INFINITY};
    for (; i < n_sites && sites[i].task == t; i++)
      task.n_sites++;
    double late_start = 0;
    for (guint arc = system->first_predecessor[t]; arc < system->first_predecessor[t + 1]; arc++) {
      const HfTaskEstimate *other = &self->tasks[system->predecessors[arc]];
      task.start = MAX(task.start, other->finish);
      if (other->n_sites > 1 && other->sites->server == task.sites->server)
        late_start = MAX(late_start, finish_of(self, other->sites[1]) + other->lag);
    }
    task.lag = excess(late_start, task.start);
    task.finish = task.start + hf_site_duration(system, task.sites[0]);
    self->end = MAX(self->end, task.finish);
    self->tasks[t] = task;
  }
  self->margin = self->objective == HF_OBJECTIVE_ON_TIME
                     ? system->deadline * (1 + HF_TIME_TOLERANCE) - self->end
                     : (double)INFINITY;
  for (guint t = system->n_tasks; t-- > 0;) {
    HfTaskEstimate *task = &self->tasks[t];
    task->latest = MIN(task->latest, self->end);
    for (guint arc = system->first_predecessor[t]; arc < system->first_predecessor[t + 1]; arc++) {
      HfTaskEstimate *other = &self->tasks[system->predecessors[arc]];
      other->latest = MIN(other->latest, task->latest - (task->finish - task->start));
    }
    while (task->n_sites > 1 &&
           (self->margin < 0 ||
            finish_of(self, task->sites[task->n_sites - 1]) > task->latest + self->margin))
      task->n_sites--;
  }
}

/* The share of 1/T that a delay takes; nothing where only the deadline matters. */
static inline double slowdown(const HfEstimator *self, double delay)
{
  return delay > 0 && isinf(self->margin) ? delay / (self->end + delay) : 0;
}

/* Branch or crossing `b` takes the task's copies before `spare`. */
HF_ALWAYS_INLINE void add_single_failure(HfEstimator *self, guint t, guint b, guint spare,
                                         DelayRow *row)
{
  HfTaskEstimate *task = &self->tasks[t];
  BranchEstimate *branch = &self->branches[b];
  const double slack = task->latest - task->finish;
  const double window = window_of(self, b, task->finish);
  const double own_delay =
      spare < task->n_sites ? finish_of(self, task->sites[spare]) - task->finish : 0;
  const guint column = self->column[b] % COLUMNS;
  const double delay = own_delay > 0 ? own_delay + self->rows[t].at[column] : 0;
  row->at[column] = MAX(row->at[column], (float)delay);
  if (spare == task->n_sites || delay - slack > self->margin) {
    branch->need += window;
    task->loss += rate_of(self, b) * window;
  } else if (delay > slack && window > 0) {
    task->loss += rate_of(self, b) * unite(&branch->delay, window, slowdown(self, delay - slack));
  }
}

/* Each single failure that hits the task's fastest copy. */
static void add_single_failures(HfEstimator *self, guint t, DelayRow *row)
{
  const HfSystem *system = self->system;
  HfTaskEstimate *task = &self->tasks[t];
  const double own = own_hazard_of(self, t, task->finish);
  const guint server = task->sites[0].server, leaf = system->servers[server].branch;
  task->loss =
      task->n_sites == 1
          ? own
          : chance_of(own) * slowdown(self, finish_of(self, task->sites[1]) - task->latest);
  *(task->n_sites == 1 ? &self->hazard : &self->delay) += task->loss;

  for (guint b = leaf, spare = 1; b != 0; b = system->branches[b].parent) {
    while (spare < task->n_sites &&
           hf_common_branch(system, b, system->servers[task->sites[spare].server].branch) == b)
      spare++;
    add_single_failure(self, t, b, spare, row);
  }
  for (guint i = system->first_crossing[server]; i < system->first_crossing[server + 1]; i++) {
    const guint b = system->crossings[i];
    add_single_failure(self, t, b, hf_first_spared(system, b, task->sites, task->n_sites), row);
  }
}

HF_VECTORIZED static void pass_delays(HfEstimator *self)
{
  const HfSystem *system = self->system;
  memset(self->rows, 0, system->n_tasks * sizeof(DelayRow));
  for (guint t = system->n_tasks; t-- > 0;) {
    const HfTaskEstimate *task = &self->tasks[t];
    DelayRow row = self->rows[t];
    add_single_failures(self, t, &row);
    for (guint arc = system->first_predecessor[t]; arc < system->first_predecessor[t + 1]; arc++) {
      const guint other = system->predecessors[arc];
      const float free_time =
          (float)(task->latest - (task->finish - task->start) - self->tasks[other].latest);
      float *restrict to = self->rows[other].at;
      for (guint i = 0; i < COLUMNS; i++)
        to[i] = MAX(to[i], row.at[i] - free_time);
    }
  }
}

double hf_estimate(HfEstimator *self, const HfSite *sites, guint n_sites)
{
  const HfSystem *system = self->system;
  time_tasks(self, sites, n_sites);
  self->hazard = self->delay = 0;
  self->n_cuts = 0;
  self->pass++;
  memset(self->branches, 0, (system->n_branches + system->n_crossings) * sizeof(BranchEstimate));
  if (self->margin < 0)
    return 2 * HF_LEAST_SCORE - log(self->end / system->deadline);

  pass_delays(self);
  for (guint t = system->n_tasks; t-- > 0;) {
    HfTaskEstimate *task = &self->tasks[t];
    if (task->n_sites > 1)
      task->loss += hf_estimator_add_cuts(self, task->sites, task->n_sites);
  }
  for (guint b = 1; b < system->n_branches + system->n_crossings; b++) {
    const BranchEstimate *branch = &self->branches[b];
    const double mixed =
        branch->mixed > 0 ? branch->window * chance_of(branch->mixed / branch->window) : 0;
    self->hazard += rate_of(self, b) * (branch->need + mixed);
    self->delay += rate_of(self, b) * branch->delay.area;
  }
  /* A longer run is exposed for longer. */
  double score = -self->hazard * (1 + self->delay);
  if (self->objective == HF_OBJECTIVE_PERFORMABILITY)
    score -= log(self->end) + log1p(self->delay);
  /* Squeezed, so that the order holds even where the objective is too small for a double. */
  return score > HF_LEAST_SCORE ? score : HF_LEAST_SCORE - log(fmin(score / HF_LEAST_SCORE, 1e100));
}

const HfTaskEstimate *hf_estimator_tasks(const HfEstimator *self)
{
  return self->tasks;
}

double hf_estimator_hazard(const HfEstimator *self)
{
  return self->hazard;
}
