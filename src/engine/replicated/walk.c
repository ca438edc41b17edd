/* A branch says of each task so far: "this copy is alive at its time, and the faster ones were lost
 * by theirs". The winners make a part of the network known to be alive until some time, which is a
 * plain factor. So is a loser whose server is known to outlive it: it must have failed by itself.
 * The other losers are suspects, and a filter over time finds their joint probability. Every term
 * is positive. */
#include "engine/replicated/walk.h"

#include <math.h>

#include "engine/parallel.h"

#define STEPS_BETWEEN_POLLS 4096

typedef struct {
  double rate;
  double known; /* the time until which a winner needs it */
  /* The filter's state: the chances that it is alive, and not, at `since`, given the suspects below
   * it so far and that all above it is alive. */
  double since, live, dead;
  guint parent;
} Branch;

typedef struct {
  double time;
  double failed; /* the chance that the copy itself has failed by then */
  guint branch, task;
} Suspect;

typedef struct {
  guint copy;       /* the one that wins in the branch under way */
  guint n_changes;  /* before it did */
  guint n_suspects; /* before this task */
  double start;
  double makespan; /* of the tasks before */
  double factor;   /* of the tasks before, and of this one's losers that are no suspects */
} Level;

typedef struct {
  guint branch;
  double known;
} Change;

struct HfWalk {
  const HfSystem *system;
  gboolean has_dead_ends;
  Branch *branches;
  Level *levels;
  double *finish;
  Suspect *suspects; /* by rising time */
  Change *changes;
  guint n_suspects, n_changes;

  const HfWalkPlan *plan;
  HfOutcomes recent;     /* since the last poll: short sums lose fewer digits */
  HfTimePoint last_time; /* neighbouring outcomes often end together */
};

typedef struct {
  double failed, alive;
} Decay;

HF_ALWAYS_INLINE Decay decay(double x)
{
  if (G_UNLIKELY(x > HF_WALK_SERIES_REACH)) {
    double alive = exp(-x);
    return (Decay){1 - alive, alive};
  }
  double failed = hf_walk_series(x);
  return (Decay){failed, 1 - failed};
}

gsize hf_walk_bytes(const HfSystem *system, const HfCopyList *copies)
{
  return system->n_branches * sizeof(Branch) + copies->first[system->n_tasks] * sizeof(Suspect) +
         system->n_tasks *
             (sizeof(Level) + sizeof(double) + hf_system_depth(system) * sizeof(Change));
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
    flawless += system->tasks[i].rate == 0;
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
  walk->branches = g_new(Branch, system->n_branches);
  walk->levels = g_new(Level, system->n_tasks);
  walk->finish = g_new(double, system->n_tasks);
  walk->suspects = g_new(Suspect, most_copies + 1);
  walk->changes = g_new(Change, (gsize)system->n_tasks * hf_system_depth(system) + 1);
  return walk;
}

void hf_walk_free(HfWalk *walk)
{
  g_free(walk->branches);
  g_free(walk->levels);
  g_free(walk->finish);
  g_free(walk->suspects);
  g_free(walk->changes);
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

/* The chance that one more suspect is lost, given those before it. */
HF_ALWAYS_INLINE double observe(Branch *branches, const Suspect *suspect)
{
  double chance = suspect->failed;

  for (Branch *branch = &branches[suspect->branch]; suspect->time > branch->known;
       branch = &branches[branch->parent]) {
    Decay step = decay(branch->rate * (suspect->time - branch->since));
    double dead = branch->dead + branch->live * step.failed;
    double live = branch->live * step.alive * chance;
    chance = dead + live;
    double scale = 1 / (chance + HF_WALK_NEGLIGIBLE);
    branch->since = suspect->time;
    branch->dead = dead * scale;
    branch->live = live * scale;
  }
  return chance;
}

/* The probability of the branch under way. */
HF_ALWAYS_INLINE double weigh(HfWalk *walk, double factor)
{
  Branch *branches = walk->branches;
  const Suspect *end = walk->suspects + walk->n_suspects;

  for (const Suspect *suspect = walk->suspects; suspect < end; suspect++)
    for (Branch *branch = &branches[suspect->branch]; suspect->time > branch->known;
         branch = &branches[branch->parent]) {
      branch->since = branch->known;
      branch->live = 1;
      branch->dead = 0;
    }
  for (const Suspect *suspect = walk->suspects; suspect < end; suspect++)
    factor *= observe(branches, suspect);
  walk->recent.steps += 0.125 * walk->n_suspects;
  return factor;
}

/* Returns the hazard that keeping a server alive until `time` adds. */
HF_ALWAYS_INLINE double require(HfWalk *walk, guint at, double time)
{
  double hazard = 0;
  for (; time > walk->branches[at].known; at = walk->branches[at].parent) {
    Branch *branch = &walk->branches[at];
    walk->changes[walk->n_changes++] = (Change){at, branch->known};
    hazard += branch->rate * (time - branch->known);
    branch->known = time;
  }
  return hazard;
}

/* Turns a task's winner into a loser. */
HF_ALWAYS_INLINE void lose(HfWalk *walk, guint task, guint branch)
{
  Level *level = &walk->levels[task];
  double time = walk->finish[task];
  double failed = decay(walk->system->tasks[task].rate * time).failed;

  while (walk->n_changes > level->n_changes) {
    const Change *change = &walk->changes[--walk->n_changes];
    walk->branches[change->branch].known = change->known;
  }
  if (time <= walk->branches[branch].known) {
    level->factor *= failed;
    return;
  }
  guint place = walk->n_suspects++;
  for (; place > 0 && walk->suspects[place - 1].time > time; place--)
    walk->suspects[place] = walk->suspects[place - 1];
  walk->suspects[place] = (Suspect){time, failed, branch, task};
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

static void reset(HfWalk *walk, const HfWalkPlan *plan)
{
  for (guint i = 0; i < walk->system->n_branches; i++) {
    const HfSystemBranch *branch = &walk->system->branches[i];
    walk->branches[i] = (Branch){.rate = branch->rate, .parent = branch->parent};
  }
  walk->branches[0].known = INFINITY;
  walk->n_suspects = walk->n_changes = 0;
  walk->plan = plan;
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
HF_ALWAYS_INLINE gboolean admit(HfWalk *walk, Share *share, guint depth, double factor)
{
  const HfWalkPlan *plan = walk->plan;
  double mass = plan->lightest > 0 || walk->has_dead_ends ? weigh(walk, factor) : factor;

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

HF_VECTORIZED
static gboolean run(HfWalk *walk, const HfCopyList *copies, HfOutcomes *outcomes)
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
    const HfSystemServer *server = &system->servers[ideal ? 0 : copies->servers[level->copy]];
    double time = level->start + system->tasks[task].work / server->speed;
    double makespan = MAX(level->makespan, time), factor = level->factor;

    walk->finish[task] = time;
    if (!ideal)
      factor *= decay(system->tasks[task].rate * time + require(walk, server->branch, time)).alive;
    if (++walk->recent.steps >= STEPS_BETWEEN_POLLS) {
      flush(walk, outcomes);
      if (!hf_walk_may_go_on(plan, outcomes))
        return FALSE;
    }

    if (task + 1 == system->n_tasks) {
      if (counts(plan, &share))
        succeed(walk, makespan, weigh(walk, factor));
    } else if (admit(walk, &share, task + 1, factor)) {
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
        lose(walk, task, system->servers[copies->servers[level->copy++]].branch);
        if (level->factor > 0 && level->copy < end)
          break;
        if (level->factor > 0 && !plan->skip_failures && counts(plan, &share))
          walk->recent.failure += weigh(walk, level->factor);
        acquit(walk, task);
      }
      if (task == share.part_from)
        share.part_from = HF_NO_INDEX;
      if (task == 0)
        return TRUE;
    }
  }
}

gboolean hf_walk_run(HfWalk *walk, const HfCopyList *copies, const HfWalkPlan *plan,
                     HfOutcomes *outcomes)
{
  *outcomes = (HfOutcomes){0};
  reset(walk, plan);
  gboolean done = run(walk, copies, outcomes);
  flush(walk, outcomes);
  return done;
}
