#include "engine/replicated/placement/bound.h"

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
  double *claimed; /* for each branch, the time up to which its failures are accounted for */
  const BoundedTask *
      *last_task; /* for each server, the task seen last whose fastest copy it holds */
};

HfUpperBound *hf_bound_new(const HfPlacementProblem *problem)
{
  const HfSystem *system = problem->system;
  HfUpperBound *self = g_new(HfUpperBound, 1);
  *self = (HfUpperBound){system, problem->objective, g_new0(BoundedTask, system->n_tasks),
                         g_new(double, system->n_branches),
                         g_new(const BoundedTask *, system->n_servers)};
  return self;
}

void hf_bound_free(HfUpperBound *self)
{
  g_free(self->tasks);
  g_free(self->claimed);
  g_free(self->last_task);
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

static double copy_duration(const HfSystem *system, HfSite site)
{
  return system->tasks[site.task].work / system->servers[site.server].speed;
}

/* A task's second copy takes over about as often as its first is lost on its own account. */
static double expected_delay(const HfSystem *system, const BoundedTask *task)
{
  const HfSite first = task->sites[0];
  const double rate =
      system->tasks[first.task].rate + system->branches[system->servers[first.server].branch].rate;
  const double hazard = rate * (task->start + task->duration);
  return hazard / (1 + hazard) * (copy_duration(system, task->sites[1]) - task->duration);
}

/* Returns when the last task ends. */
static double pass_forward(HfUpperBound *self, const HfOpening *opening, gboolean with_delays)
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
      task->duration = copy_duration(system, task->sites[0]);
    else if (opening)
      task->duration = system->tasks[index].work /
                       (index == opening->task ? opening->task_speed : opening->speed);
    if (with_delays && task->n_sites > 1)
      task->duration += expected_delay(system, task);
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
           task->start + copy_duration(system, task->sites[task->n_sites - 1]) > task->latest)
      task->n_sites--;
  }
}

static guint shared_branch(const HfSystem *system, const BoundedTask *task)
{
  if (task->n_sites == 0)
    return 0;
  guint shared = system->servers[task->sites[0].server].branch;
  for (guint i = 1; i < task->n_sites; i++)
    for (guint other = system->servers[task->sites[i].server].branch; other != shared;)
      if (other > shared)
        other = system->branches[other].parent;
      else
        shared = system->branches[shared].parent;
  return shared;
}

/* The hazard of all that some task cannot do without. */
static double essential_hazard(HfUpperBound *self)
{
  const HfSystem *system = self->system;
  double *claimed = self->claimed;
  double hazard = 0;
  memset(claimed, 0, system->n_branches * sizeof(double));
  for (guint i = 0; i < system->n_tasks; i++) {
    BoundedTask *task = &self->tasks[i];
    const double finish = task->start + task->duration;
    task->shared = shared_branch(system, task);
    claimed[task->shared] = MAX(claimed[task->shared], finish);
    if (task->n_sites == 1)
      hazard += system->tasks[i].rate * finish;
  }
  for (guint branch = system->n_branches; branch-- > 0;) {
    const guint parent = system->branches[branch].parent;
    hazard += system->branches[branch].rate * claimed[branch];
    claimed[parent] = MAX(claimed[parent], claimed[branch]);
  }
  return hazard;
}

/* Whether a later task has the same servers, and so fails anyway if they all do. */
static gboolean repeats_servers(HfUpperBound *self, const BoundedTask *task)
{
  const BoundedTask *other = self->last_task[task->sites[0].server];
  self->last_task[task->sites[0].server] = task;
  gboolean same = other && other->n_sites == task->n_sites;
  for (guint copy = 1; same && copy < task->n_sites; copy++)
    same = other->sites[copy].server == task->sites[copy].server;
  return same;
}

/* The logarithm of the chance that each task with several copies keeps one. With `exclusive`, each
 * stretch of a branch's life counts against one copy only, which makes the factors independent. */
static double redundant_score(HfUpperBound *self, gboolean exclusive)
{
  const HfSystem *system = self->system;
  double score = 0;
  if (!exclusive)
    memset(self->last_task, 0, system->n_servers * sizeof(const BoundedTask *));
  for (guint index = system->n_tasks; index-- > 0;) {
    const BoundedTask *task = &self->tasks[index];
    if (task->n_sites < 2)
      continue;
    double loss = 1;
    double network_loss = 1;
    for (guint copy = 0; copy < task->n_sites; copy++) {
      const double finish = task->start + copy_duration(system, task->sites[copy]);
      double hazard = 0;
      for (guint branch = system->servers[task->sites[copy].server].branch; branch != task->shared;
           branch = system->branches[branch].parent)
        if (finish > self->claimed[branch]) {
          hazard += system->branches[branch].rate * (finish - self->claimed[branch]);
          if (exclusive)
            self->claimed[branch] = finish;
        }
      network_loss *= hazard / (1 + hazard);
      loss *= -expm1(-hazard - system->tasks[index].rate * finish);
    }
    if (!exclusive && repeats_servers(self, task))
      loss -= network_loss;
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
    const double hazard = system->tasks[i].rate * (task->start + task->duration);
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

static double total_score(HfUpperBound *self, double end, gboolean exclusive)
{
  if (self->objective == HF_OBJECTIVE_ON_TIME)
    drop_late_copies(self);
  const double hazard = essential_hazard(self);
  const double score = redundant_score(self, exclusive) - hazard;
  return self->objective == HF_OBJECTIVE_PERFORMABILITY ? score - log(end) : score;
}

static gboolean is_late(const HfUpperBound *self, double end)
{
  return self->objective == HF_OBJECTIVE_ON_TIME && !hf_time_le(end, self->system->deadline);
}

double hf_bound_upper(HfUpperBound *self, const HfSite *sites, guint n_sites,
                      const HfOpening *opening)
{
  group_sites(self, sites, n_sites);
  const double end = pass_forward(self, opening, FALSE);
  if (is_late(self, end))
    return -INFINITY;
  const double score = total_score(self, end, TRUE);
  return opening ? score + open_score(self, opening->extra_copies) : score;
}

double hf_bound_estimate(HfUpperBound *self, const HfSite *sites, guint n_sites)
{
  group_sites(self, sites, n_sites);
  const double end = pass_forward(self, NULL, self->objective != HF_OBJECTIVE_ON_TIME);
  if (is_late(self, end))
    return 2 * HF_LEAST_SCORE - log(end);
  /* Squeezed, so that the order holds even where the objective is too small for a double. */
  const double score = total_score(self, end, FALSE);
  return score > HF_LEAST_SCORE ? score : HF_LEAST_SCORE - log(fmin(score / HF_LEAST_SCORE, 1e100));
}

void hf_bound_timing(HfUpperBound *self, double *finish, double *slack)
{
  const HfOpening opening = {.speed = self->system->servers[0].speed, .task = HF_NO_INDEX};
  group_sites(self, NULL, 0);
  pass_backward(self, pass_forward(self, &opening, FALSE));
  for (guint i = 0; i < self->system->n_tasks; i++) {
    finish[i] = self->tasks[i].start + self->tasks[i].duration;
    slack[i] = self->tasks[i].latest - finish[i];
  }
}
