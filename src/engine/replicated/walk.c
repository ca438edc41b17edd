/* The scalar walk: its branching, and the sharing out of its parts. */
#include <math.h>

#include "engine/parallel.h"
#include "engine/replicated/walk-private.h"

#define STEPS_BETWEEN_POLLS 4096

static gsize most_changes(const HfSystem *system)
{
  return (gsize)system->n_tasks * (hf_system_depth(system) + system->most_crossings);
}

gsize hf_walk_bytes(const HfSystem *system, const HfCopyList *copies)
{
  gsize n_copies = copies->first[system->n_tasks];

  return (system->n_branches + system->n_crossings) * sizeof(Branch) + n_copies * sizeof(Suspect) +
         system->n_tasks * (sizeof(Level) + sizeof(double)) +
         most_changes(system) * sizeof(Change) + (system->ages ? sizeof(HfHazardCache) : 0) +
         (system->n_crossings > 0
              ? hf_strike_table_bytes(n_copies) +
                    n_copies * (sizeof(HfStrike) + 2 * sizeof(Suspect) + sizeof(guint))
              : 0);
}

double hf_walk_steps(const HfSystem *system, const HfCopyList *copies)
{
  double steps = 0, width = 1;
  for (guint i = 0; i < system->n_tasks; i++) {
    width *= MAX(copies->first[i + 1] - copies->first[i], 1);
    steps += width;
  }
  return steps;
}

gboolean hf_walk_has_dead_ends(const HfSystem *system)
{
  guint flawless = 0;
  for (guint i = 0; i < system->n_tasks; i++)
    flawless += system->tasks[i].life.rate == 0;
  return 2 * flawless >= system->n_tasks;
}

guint hf_walk_depth_with(const HfSystem *system, const HfCopyList *copies, guint width)
{
  guint depth = 0;
  for (double found = 1; found < width && depth + 1 < system->n_tasks; depth++)
    found *= copies->first[depth + 1] - copies->first[depth];
  return depth;
}

HfWalk *hf_walk_new(const HfSystem *system, gsize most_copies)
{
  HfWalk *walk = g_new0(HfWalk, 1);

  walk->system = system;
  walk->has_dead_ends = hf_walk_has_dead_ends(system);
  walk->branches = g_new(Branch, system->n_branches + system->n_crossings);
  walk->levels = g_new(Level, system->n_tasks);
  walk->finish = g_new(double, system->n_tasks);
  walk->suspects = g_new(Suspect, most_copies + 1);
  walk->changes = g_new(Change, most_changes(system) + 1);
  walk->cache = hf_hazard_cache_new(system);
  if (system->n_crossings > 0) {
    walk->table = hf_strike_table_new(most_copies);
    walk->strikes = g_new(HfStrike, most_copies + 1);
    walk->sorted = g_new(Suspect, 2 * most_copies + 1);
    walk->groups = g_new(guint, most_copies + 1);
    walk->marks = g_new0(guint64, system->n_branches + system->n_crossings);
  }
  return walk;
}

void hf_walk_free(HfWalk *walk)
{
  g_free(walk->branches);
  g_free(walk->levels);
  g_free(walk->finish);
  g_free(walk->suspects);
  g_free(walk->changes);
  g_free(walk->cache);
  g_clear_pointer(&walk->table, hf_strike_table_free);
  g_free(walk->strikes);
  g_free(walk->sorted);
  g_free(walk->groups);
  g_free(walk->marks);
  g_free(walk);
}

void hf_outcomes_merge(HfOutcomes *outcomes, const HfOutcomes *other)
{
  outcomes->success += other->success;
  outcomes->failure += other->failure;
  outcomes->performability += other->performability;
  outcomes->time += other->time;
  outcomes->on_time += other->on_time;
  outcomes->late += other->late;
  outcomes->dropped += other->dropped;
  outcomes->heaviest_dropped = MAX(outcomes->heaviest_dropped, other->heaviest_dropped);
  outcomes->steps += other->steps;
}

/* The probability of the branch under way, but for at most `left_out`. */
HF_ALWAYS_INLINE double weigh(HfWalk *walk, double factor, double *left_out, gboolean plain)
{
  return !plain && walk->table
             ? hf_walk_weigh_crossings(walk, factor, left_out)
             : filter(walk, walk->suspects, walk->n_suspects, factor, NULL, plain);
}

/* The same for a branch that ends. What is left out counts as dropped. */
HF_ALWAYS_INLINE double weigh_outcome(HfWalk *walk, double factor, gboolean plain)
{
  double left_out = 0, probability = weigh(walk, factor, &left_out, plain);

  if (!plain)
    walk->recent.dropped += left_out;
  return probability;
}

HF_ALWAYS_INLINE void acquit(HfWalk *walk, guint task)
{
  guint kept = 0;
  if (walk->n_suspects == walk->levels[task].n_suspects)
    return;
  for (guint i = 0; i < walk->n_suspects; i++) {
    walk->suspects[kept] = walk->suspects[i];
    kept += walk->suspects[kept].task != task;
  }
  walk->n_suspects = kept;
}

HF_ALWAYS_INLINE void succeed(HfWalk *walk, double time, double probability)
{
  if (time != walk->last_time.time) {
    hf_outcomes_settle(&walk->recent, walk->system, walk->plan, &walk->last_time);
    walk->last_time.time = time;
  }
  walk->last_time.probability += probability;
}

static void flush(HfWalk *walk, HfOutcomes *outcomes)
{
  hf_outcomes_settle(&walk->recent, walk->system, walk->plan, &walk->last_time);
  hf_outcomes_merge(outcomes, &walk->recent);
  walk->recent = (HfOutcomes){0};
}

gboolean hf_walk_may_go_on(const HfWalkPlan *plan, const HfOutcomes *outcomes)
{
  return !(plan->budget && hf_budget_check(plan->budget)) &&
         (plan->most_steps == 0 || outcomes->steps < plan->most_steps);
}

/* Which part of the walk a piece is in. */
typedef struct {
  guint parts;     /* that were passed */
  guint part_from; /* the first task of the piece's own part under way, or HF_NO_INDEX */
} Share;

HF_ALWAYS_INLINE gboolean counts(const HfWalkPlan *plan, const Share *share)
{
  return plan->piece == 0 || share->part_from != HF_NO_INDEX;
}

/* Whether to go on below a branch that has `depth` tasks. */
HF_ALWAYS_INLINE gboolean admit(HfWalk *walk, Share *share, guint depth, double factor,
                                gboolean plain)
{
  const HfWalkPlan *plan = walk->plan;
  double left_out = 0;
  double mass =
      plan->lightest > 0 || walk->has_dead_ends ? weigh(walk, factor, &left_out, plain) : factor;

  if (!plain)
    mass += left_out;
  if (mass <= plan->lightest) {
    if (counts(plan, share)) {
      walk->recent.dropped += mass;
      walk->recent.heaviest_dropped = MAX(walk->recent.heaviest_dropped, mass);
    }
    return FALSE;
  }
  if (plan->n_pieces > 1 && share->part_from == HF_NO_INDEX &&
      (depth == plan->split_depth || mass < plan->split_mass)) {
    if (share->parts++ % plan->n_pieces != plan->piece)
      return FALSE;
    share->part_from = depth;
  }
  return TRUE;
}

HF_ALWAYS_INLINE gboolean run(HfWalk *walk, const HfCopyList *copies, HfOutcomes *outcomes,
                              gboolean plain)
{
  const HfSystem *system = walk->system;
  const HfWalkPlan *plan = walk->plan;
  Share share = {0, HF_NO_INDEX};
  guint task = 0;

  walk->levels[0] = (Level){.copy = copies->first[0], .factor = 1};
  for (;;) {
    /* The level's copy wins. */
    Level *level = &walk->levels[task];
    gboolean ideal = level->copy == copies->first[task + 1];
    guint server = ideal ? 0 : copies->servers[level->copy];
    double time = level->start + system->tasks[task].work / system->servers[server].speed;
    double makespan = MAX(level->makespan, time), factor = level->factor;

    walk->finish[task] = time;
    if (!ideal)
      factor *=
          decay(own_hazard(walk, task, time, plain) + require(walk, server, time, plain)).alive;
    if (++walk->recent.steps >= STEPS_BETWEEN_POLLS) {
      flush(walk, outcomes);
      if (!hf_walk_may_go_on(plan, outcomes))
        return FALSE;
    }

    if (task + 1 == system->n_tasks) {
      if (counts(plan, &share))
        succeed(walk, makespan, weigh_outcome(walk, factor, plain));
    } else if (admit(walk, &share, task + 1, factor, plain)) {
      task++;
      level[1] = (Level){copies->first[task],
                         walk->n_changes,
                         walk->n_suspects,
                         hf_system_start(system, task, walk->finish),
                         makespan,
                         factor};
      continue;
    }

    /* It loses, and so do those before it in turn, until one has a slower copy to try. */
    for (;; level--, task--) {
      guint end = copies->first[task + 1];
      if (level->copy < end) {
        lose(walk, task, copies->servers[level->copy++], plain);
        if (level->factor > 0 && level->copy < end)
          break;
        if (level->factor > 0 && !plan->skip_failures && counts(plan, &share))
          walk->recent.failure += weigh_outcome(walk, level->factor, plain);
        acquit(walk, task);
      }
      if (task == share.part_from)
        share.part_from = HF_NO_INDEX;
      if (task == 0)
        return TRUE;
    }
  }
}

HF_VECTORIZED
static gboolean run_plain(HfWalk *walk, const HfCopyList *copies, HfOutcomes *outcomes)
{
  return run(walk, copies, outcomes, TRUE);
}

static gboolean run_any(HfWalk *walk, const HfCopyList *copies, HfOutcomes *outcomes)
{
  return run(walk, copies, outcomes, FALSE);
}

gboolean hf_walk_run(HfWalk *walk, const HfCopyList *copies, const HfWalkPlan *plan,
                     HfOutcomes *outcomes)
{
  *outcomes = (HfOutcomes){0};
  reset(walk, plan);
  gboolean done = (walk->cache || walk->table ? run_any : run_plain)(walk, copies, outcomes);
  flush(walk, outcomes);
  return done;
}
