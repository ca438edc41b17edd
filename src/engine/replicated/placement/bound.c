/* The bound is the product of the chances of conditions that success needs, on disjoint stretches
 * of independent lifetimes. With every task at its earliest finish,
 *
 *   finish(t) = max over predecessors p of finish(p) + work(t) / the speed of its fastest copy,
 *
 * each branch or crossing lives while it holds all copies of some task, and each task keeps a copy.
 * docs/methods/optimizer.md has the proof. Time O(dependencies + copies x depth + branches), and
 * O(tasks) more for each extra copy that is still open. */
#include "engine/replicated/placement/bound.h"

#include "engine/replicated/hazards.h"
#include "model/units.h"

typedef struct {
  const HfSite *sites;
  guint n_sites; /* 0 for a task that is open */
  guint shared;  /* the last branch that all its copies hang from */
  double start, duration;
  double latest;     /* the end past which it delays the deadline */
  double lost, loss; /* of an open task: the chance for one copy, and for all that it has */
} BoundedTask;

struct HfUpperBound {
  const HfSystem *system;
  HfObjective objective;
  BoundedTask *tasks;
  /* For each branch and crossing, the time up to which its failures are accounted for. */
  double *claimed;
  HfHazardCache *cache;
};

HfUpperBound *hf_bound_new(const HfPlacementProblem *problem)
{
  const HfSystem *system = problem->system;
  HfUpperBound *self = g_new(HfUpperBound, 1);
  *self = (HfUpperBound){system, problem->objective, g_new0(BoundedTask, system->n_tasks),
                         g_new(double, system->n_branches + system->n_crossings),
                         hf_hazard_cache_new(system)};
  return self;
}

void hf_bound_free(HfUpperBound *self)
{
  g_free(self->tasks);
  g_free(self->claimed);
  g_free(self->cache);
  g_free(self);
}

static void group_sites(HfUpperBound *self, const HfSite *sites, guint n_sites)
{
  for (guint i = 0; i < self->system->n_tasks; i++)
    self->tasks[i].n_sites = 0;
  for (guint i = n_sites; i-- > 0;) {
    self->tasks[sites[i].task].sites = &sites[i];
    self->tasks[sites[i].task].n_sites++;
  }
}

/* Returns when the last task ends. */
static double pass_forward(HfUpperBound *self, const HfOpening *opening)
{
  const HfSystem *system = self->system;
  double end = 0;
  for (guint index = 0; index < system->n_tasks; index++) {
    BoundedTask *task = &self->tasks[index];
    double start = 0;
    for (guint arc = system->first_predecessor[index]; arc < system->first_predecessor[index + 1];
         arc++) {
      const BoundedTask *other = &self->tasks[system->predecessors[arc]];
      start = MAX(start, other->start + other->duration);
    }
    task->start = start;
    if (task->n_sites > 0)
      task->duration = hf_site_duration(system, task->sites[0]);
    else if (opening)
      task->duration = system->tasks[index].work /
                       (index == opening->task ? opening->task_speed : opening->speed);
    end = MAX(end, start + task->duration);
  }
  return end;
}

static void pass_backward(HfUpperBound *self, double deadline)
{
  const HfSystem *system = self->system;
  for (guint i = 0; i < system->n_tasks; i++)
    self->tasks[i].latest = deadline;
  for (guint index = system->n_tasks; index-- > 0;) {
    const double latest_start = self->tasks[index].latest - self->tasks[index].duration;
    for (guint arc = system->first_predecessor[index]; arc < system->first_predecessor[index + 1];
         arc++) {
      BoundedTask *other = &self->tasks[system->predecessors[arc]];
      other->latest = MIN(other->latest, latest_start);
    }
  }
}

/* A copy that would miss the deadline if it won adds nothing to being on time. */
static void drop_late_copies(HfUpperBound *self)
{
  const HfSystem *system = self->system;
  pass_backward(self, system->deadline * (1 + 2 * HF_TIME_TOLERANCE));
  for (guint i = 0; i < system->n_tasks; i++) {
    BoundedTask *task = &self->tasks[i];
    while (task->n_sites > 1 &&
           task->start + hf_site_duration(system, task->sites[task->n_sites - 1]) > task->latest)
      task->n_sites--;
  }
}

static guint shared_branch(const HfSystem *system, const BoundedTask *task)
{
  if (task->n_sites == 0)
    return 0;
  guint shared = system->servers[task->sites[0].server].branch;
  for (guint i = 1; i < task->n_sites; i++)
    shared = hf_common_branch(system, shared, system->servers[task->sites[i].server].branch);
  return shared;
}

/* Returns the hazard of the stretch that is new. */
static inline double claim(HfUpperBound *self, guint branch, double finish)
{
  const double from = self->claimed[branch];
  if (finish <= from)
    return 0;
  self->claimed[branch] = finish;
  return hf_branch_hazard(&self->system->branches[branch], from, finish, self->cache);
}

/* The same for each crossing that holds all of these copies. */
static inline double claim_crossings(HfUpperBound *self, const HfSite *sites, guint n_sites,
                                     double finish)
{
  const HfSystem *system = self->system;
  double hazard = 0;
  for (guint i = system->first_crossing[sites->server];
       i < system->first_crossing[sites->server + 1]; i++)
    if (hf_first_spared(system, system->crossings[i], sites, n_sites) == n_sites)
      hazard += claim(self, system->crossings[i], finish);
  return hazard;
}

/* The hazard of all that some task cannot do without. */
static double essential_hazard(HfUpperBound *self)
{
  const HfSystem *system = self->system;
  double *claimed = self->claimed;
  double hazard = 0;
  memset(claimed, 0, (system->n_branches + system->n_crossings) * sizeof(double));
  for (guint i = 0; i < system->n_tasks; i++) {
    BoundedTask *task = &self->tasks[i];
    const double finish = task->start + task->duration;
    task->shared = shared_branch(system, task);
    claimed[task->shared] = MAX(claimed[task->shared], finish);
    if (task->n_sites == 1)
      hazard += hf_task_hazard(&system->tasks[i], finish, self->cache);
    if (system->n_crossings > 0 && task->n_sites > 0)
      hazard += claim_crossings(self, task->sites, task->n_sites, finish);
  }
  for (guint branch = system->n_branches; branch-- > 0;) {
    const guint parent = system->branches[branch].parent;
    hazard += hf_branch_hazard(&system->branches[branch], 0, claimed[branch], self->cache);
    claimed[parent] = MAX(claimed[parent], claimed[branch]);
  }
  return hazard;
}

/* The logarithm of the chance that each task with several copies keeps one. Each
 * stretch of a branch's life counts against one copy only, which makes the factors independent. */
static double redundant_score(HfUpperBound *self)
{
  const HfSystem *system = self->system;
  double score = 0;
  for (guint index = system->n_tasks; index-- > 0;) {
    const BoundedTask *task = &self->tasks[index];
    if (task->n_sites < 2)
      continue;
    double loss = 1;
    for (guint copy = 0; copy < task->n_sites; copy++) {
      const double finish = task->start + hf_site_duration(system, task->sites[copy]);
      double hazard = 0;
      for (guint branch = system->servers[task->sites[copy].server].branch; branch != task->shared;
           branch = system->branches[branch].parent)
        hazard += claim(self, branch, finish);
      if (system->n_crossings > 0)
        hazard += claim_crossings(self, &task->sites[copy], 1, finish);
      loss *= -expm1(-hazard - hf_task_hazard(&system->tasks[index], finish, self->cache));
    }
    score += log1p(-loss);
  }
  return score;
}

/* The open tasks' own failures, with the extra copies where they help most. Each further copy of a
 * task helps less than the last, so handing them out greedily is best. */
static double open_score(HfUpperBound *self, guint extra_copies)
{
  const HfSystem *system = self->system;
  double score = 0;
  for (guint i = 0; i < system->n_tasks; i++) {
    BoundedTask *task = &self->tasks[i];
    if (task->n_sites > 0)
      continue;
    const double hazard =
        hf_task_hazard(&system->tasks[i], task->start + task->duration, self->cache);
    if (extra_copies == 0)
      score -= hazard;
    else
      task->loss = task->lost = -expm1(-hazard);
  }
  if (extra_copies == 0)
    return score;

  for (guint copy = 0; copy < extra_copies; copy++) {
    BoundedTask *best = NULL;
    double best_gain = 0;
    for (BoundedTask *task = self->tasks; task < self->tasks + system->n_tasks; task++) {
      const double gain = task->n_sites ? 0 : task->loss * (1 - task->lost) / (1 - task->loss);
      if (gain > best_gain) {
        best = task;
        best_gain = gain;
      }
    }
    if (best)
      best->loss *= best->lost;
  }
  for (guint i = 0; i < system->n_tasks; i++)
    if (self->tasks[i].n_sites == 0)
      score += log1p(-self->tasks[i].loss);
  return score;
}

double hf_bound_upper(HfUpperBound *self, const HfSite *sites, guint n_sites,
                      const HfOpening *opening)
{
  group_sites(self, sites, n_sites);
  const double end = pass_forward(self, opening);
  if (self->objective == HF_OBJECTIVE_ON_TIME) {
    if (!hf_time_le(end, self->system->deadline))
      return -INFINITY;
    drop_late_copies(self);
  }
  const double hazard = essential_hazard(self);
  double score = redundant_score(self) - hazard;
  if (self->objective == HF_OBJECTIVE_PERFORMABILITY)
    score -= log(end);
  return opening ? score + open_score(self, opening->extra_copies) : score;
}

void hf_bound_timing(HfUpperBound *self, double *finish, double *slack)
{
  const HfOpening opening = {.speed = self->system->servers[0].speed, .task = HF_NO_INDEX};
  group_sites(self, NULL, 0);
  pass_backward(self, pass_forward(self, &opening));
  for (guint i = 0; i < self->system->n_tasks; i++) {
    finish[i] = self->tasks[i].start + self->tasks[i].duration;
    slack[i] = self->tasks[i].latest - finish[i];
  }
}
