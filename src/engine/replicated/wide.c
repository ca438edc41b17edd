/* The walk in lanes: its branching. */
#include <math.h>

#include "engine/parallel.h"
#include "engine/replicated/wide-private.h"

#define FEWEST_STEPS 2048
/* The walk recurses, with a few lanes in each frame. */
#define MOST_TASKS 256
#define WEIGHINGS_BETWEEN_POLLS 256

gboolean hf_wide_walk_suits(const HfSystem *system, const HfCopyList *copies)
{
  return system->n_crossings == 0 && system->n_tasks <= MOST_TASKS &&
         hf_copy_list_trees(system, copies) >= HF_LANES &&
         hf_walk_steps(system, copies) >= FEWEST_STEPS && !hf_walk_has_dead_ends(system);
}

/* Winners of the first tasks differ by lane, so there each copy may make changes. */
static gsize most_changes(const HfSystem *system, const HfCopyList *copies)
{
  return (gsize)copies->first[system->n_tasks] * hf_system_depth(system) + 1;
}

gsize hf_wide_walk_bytes(const HfSystem *system, const HfCopyList *copies)
{
  return (system->n_branches + system->n_tasks) * sizeof(HfLanes) +
         2 * sizeof(WideSuspect) * copies->first[system->n_tasks] +
         most_changes(system, copies) * sizeof(WideChange);
}

static guint width_at(const HfCopyList *copies, guint depth)
{
  guint width = 1;
  for (guint task = 0; task < depth; task++)
    width *= copies->first[task + 1] - copies->first[task];
  return width;
}

void hf_wide_walk_split(const HfSystem *system, const HfCopyList *copies, guint wanted,
                        HfWalkPlan *plan)
{
  plan->split_depth = hf_walk_depth_with(system, copies, wanted * HF_LANES);
  plan->n_pieces = (width_at(copies, plan->split_depth) + HF_LANES - 1) / HF_LANES;
}

static void flush(Wide *wide)
{
  HF_EACH_LANE(lane) {
    hf_outcomes_settle(&wide->recent, wide->system, wide->plan, &wide->last_times[lane]);
    wide->recent.failure += wide->failure.at[lane];
    wide->failure.at[lane] = 0;
  }
  hf_outcomes_merge(wide->outcomes, &wide->recent);
  wide->recent = (HfOutcomes){0};
}

static void succeed(Wide *wide, const HfLanes *time, HfLanes *probability)
{
  hf_wide_weigh(wide, probability);
  HF_EACH_LANE(lane) {
    HfTimePoint *last = &wide->last_times[lane];
    if (last->time != time->at[lane]) {
      hf_outcomes_settle(&wide->recent, wide->system, wide->plan, last);
      last->time = time->at[lane];
    }
    last->probability += probability->at[lane];
  }
  if (wide->recent.steps >= WEIGHINGS_BETWEEN_POLLS * HF_LANES) {
    flush(wide);
    wide->stopped = !hf_walk_may_go_on(wide->plan, wide->outcomes);
  }
}

HF_ALWAYS_INLINE void find_own_hazard(const HfSystemTask *task, const HfLanes *restrict time,
                                      HfLanes *restrict hazard)
{
  double rate = task->life.rate;
  HfLanes aged;

  if (G_UNLIKELY(task->ages)) {
    hf_laws_hazard_lanes(&task->life, 1, time, &aged);
    *hazard = aged;
  } else {
    HF_EACH_LANE(lane)
      hazard->at[lane] = rate * time->at[lane];
  }
}

/* Multiplies `factor` by the chance that a copy and its server are alive at `time`. */
HF_ALWAYS_INLINE void win(Wide *wide, const HfSystemTask *task, guint branch,
                          const HfLanes *restrict time, HfLanes *restrict factor)
{
  HfLanes hazard, failed, alive;

  find_own_hazard(task, time, &hazard);
  for (; any_later(time, &wide->known[branch]); branch = wide->system->branches[branch].parent) {
    HfLanes *restrict known = &wide->known[branch];
    WideChange *restrict change = &wide->changes[wide->n_changes++];
    double branch_rate = wide->system->branches[branch].rate;
    change->branch = branch;
    HF_EACH_LANE(lane) {
      double before = known->at[lane], until = MAX(before, time->at[lane]);
      change->known.at[lane] = before;
      hazard.at[lane] += branch_rate * (until - before);
      known->at[lane] = until;
    }
    if (G_UNLIKELY(wide->system->branches[branch].n_laws > 0)) {
      HfLanes aged = ageing_until(&wide->system->branches[branch], change->known);
      add_ageing(&wide->system->branches[branch], *known, &aged, &hazard);
    }
  }
  decay(&hazard, wide->doublings, &failed, &alive);
  multiply(factor, &alive);
}

HF_ALWAYS_INLINE void lose(Wide *wide, const HfSystemTask *task, guint branch,
                           const HfLanes *restrict time)
{
  WideSuspect *restrict loser = &wide->losers[wide->n_losers++];
  HfLanes hazard, alive;

  loser->branch = branch;
  HF_EACH_LANE(lane)
    loser->time.at[lane] = time->at[lane];
  find_own_hazard(task, time, &hazard);
  decay(&hazard, wide->doublings, &loser->chance, &alive);
}

HF_ALWAYS_INLINE void find_start(const Wide *wide, guint task, HfLanes *restrict start)
{
  const HfSystem *system = wide->system;

  HF_EACH_LANE(lane)
    start->at[lane] = 0;
  for (guint i = system->first_predecessor[task]; i < system->first_predecessor[task + 1]; i++)
    hf_lanes_keep_later(start, &wide->finish[system->predecessors[i]]);
}

/* Takes every winner of the task in all lanes at once, unless `fail_only`, and then its failure. */
HF_VECTORIZED
static void branch_on(Wide *wide, guint task, const HfLanes *factor, const HfLanes *makespan,
                      gboolean fail_only)
{
  const HfSystem *system = wide->system;
  const HfSystemTask *own = &system->tasks[task];
  HfLanes *time = &wide->finish[task], start, below, latest;
  guint n_losers = wide->n_losers, n_changes = wide->n_changes;

  find_start(wide, task, &start);
  for (guint i = wide->copies->first[task]; i < wide->copies->first[task + 1]; i++) {
    const HfSystemServer *server = &system->servers[wide->copies->servers[i]];
    double duration = own->work / server->speed;
    HF_EACH_LANE(lane) {
      latest.at[lane] = start.at[lane] + duration;
      below.at[lane] = factor->at[lane];
    }
    *time = latest;
    if (!fail_only && !wide->stopped) {
      hf_lanes_keep_later(&latest, makespan);
      win(wide, own, server->branch, time, &below);
      if (task + 1 < system->n_tasks)
        branch_on(wide, task + 1, &below, &latest, FALSE);
      else
        succeed(wide, &latest, &below);
      while (wide->n_changes > n_changes) {
        const WideChange *change = &wide->changes[--wide->n_changes];
        wide->known[change->branch] = change->known;
      }
    }
    lose(wide, own, server->branch, time);
  }
  below = *factor;
  hf_wide_weigh(wide, &below);
  HF_EACH_LANE(lane)
    wide->failure.at[lane] += below.at[lane];
  wide->n_losers = n_losers;
}

/* Lets each lane have its own winner of one of the first tasks. */
static void follow_choices(Wide *wide, guint task, HfLanes *factor)
{
  const HfSystemTask *own = &wide->system->tasks[task];
  guint first = wide->copies->first[task], n = wide->copies->first[task + 1] - first;
  HfLanes start, counted, winning, losing;

  /* Of the lanes that agree so far, the one whose further choices are all 0 counts the failure. */
  HF_EACH_LANE(lane)
    counted.at[lane] = wide->choices[lane] == 0 ? factor->at[lane] : 0;
  branch_on(wide, task, &counted, NULL, TRUE);

  find_start(wide, task, &start);
  for (guint i = 0; i < n; i++) {
    const HfSystemServer *server = &wide->system->servers[wide->copies->servers[first + i]];
    HF_EACH_LANE(lane) {
      double time = start.at[lane] + own->work / server->speed;
      winning.at[lane] = wide->choices[lane] % n == i ? time : 0;
      losing.at[lane] = wide->choices[lane] % n > i ? time : 0;
      if (wide->choices[lane] % n == i)
        wide->finish[task].at[lane] = time;
    }
    win(wide, own, server->branch, &winning, factor);
    lose(wide, own, server->branch, &losing);
    HF_EACH_LANE(lane)
      if (wide->choices[lane] % n <= i)
        wide->losers[wide->n_losers - 1].chance.at[lane] = 1;
  }
  HF_EACH_LANE(lane)
    wide->choices[lane] /= n;
}

static guint count_doublings(const HfSystem *system, const HfCopyList *copies)
{
  double time = hf_copy_list_time(system, copies, HF_SLOWEST_COPIES, NULL), own = 0, path = 0;

  for (guint i = 0; i < system->n_tasks; i++)
    own = fmax(own, hf_task_hazard(&system->tasks[i], time, NULL));
  for (guint i = 0; i < copies->first[system->n_tasks]; i++) {
    double hazard = 0;
    for (guint at = system->servers[copies->servers[i]].branch; at != 0;
         at = system->branches[at].parent)
      hazard += hf_branch_hazard(&system->branches[at], 0, time, NULL);
    path = fmax(path, hazard);
  }
  return hf_doublings(fmin(own + path, VANISHING_HAZARD), HF_WALK_SERIES_REACH);
}

static void walk_piece(Wide *wide)
{
  guint depth = wide->plan->split_depth, width = width_at(wide->copies, depth);
  HfLanes factor, makespan = {0};

  for (guint i = 0; i < wide->system->n_branches; i++)
    wide->first_suspect[i] = HF_NO_INDEX;
  HF_EACH_LANE(lane) {
    wide->known[0].at[lane] = INFINITY;
    wide->choices[lane] = wide->plan->piece * HF_LANES + lane;
    factor.at[lane] = wide->choices[lane] < width;
  }
  for (guint task = 0; task < depth; task++) {
    follow_choices(wide, task, &factor);
    hf_lanes_keep_later(&makespan, &wide->finish[task]);
  }
  branch_on(wide, depth, &factor, &makespan, FALSE);
  flush(wide);
}

gboolean hf_wide_walk_run(const HfSystem *system, const HfCopyList *copies, const HfWalkPlan *plan,
                          HfOutcomes *outcomes)
{
  guint n_copies = copies->first[system->n_tasks];
  g_autofree guint *lists = g_new(guint, system->n_branches + n_copies);
  HfLanes *lanes = hf_lanes_new(system->n_branches + system->n_tasks);
  WideSuspect *losers =
      g_aligned_alloc(2 * (gsize)n_copies, sizeof(WideSuspect), _Alignof(WideSuspect));
  Wide wide = {
      .system = system,
      .copies = copies,
      .plan = plan,
      .known = lanes,
      .finish = lanes + system->n_branches,
      .losers = losers,
      .suspects = losers + n_copies,
      .changes =
          g_aligned_alloc(most_changes(system, copies), sizeof(WideChange), _Alignof(WideChange)),
      .first_suspect = lists,
      .order = lists + system->n_branches,
      .doublings = count_doublings(system, copies),
      .outcomes = outcomes,
  };

  *outcomes = (HfOutcomes){0};
  walk_piece(&wide);
  g_aligned_free(wide.changes);
  g_aligned_free(losers);
  g_aligned_free(lanes);
  return !wide.stopped && hf_walk_may_go_on(plan, outcomes);
}
