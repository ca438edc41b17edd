/* A branch says of each task so far: "this copy is alive at its time, and the faster ones were lost
 * by theirs". The winners make a part of the network known to be alive until some time, which is a
 * plain factor. So is a loser whose server is known to outlive it: it must have failed by itself.
 * The other losers are suspects, and a filter over time finds their joint probability. Every term
 * is positive.
 *
 * The functions that take `plain` are compiled twice: for a system in which nothing ages or
 * crosses, and for any. */
#pragma once

#include "engine/replicated/hazards.h"
#include "engine/replicated/strikes.h"
#include "engine/replicated/walk.h"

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
  guint branch, server, task;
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
  HfHazardCache *cache;
  HfStrikeTable *table; /* these five are NULL without crossings */
  HfStrike *strikes;
  Suspect *sorted; /* scratch: twice the room of `suspects` */
  guint *groups;   /* scratch, for each suspect */
  guint64 *marks;  /* for each branch and crossing; those of earlier weighings are void */
  guint64 last_mark;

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

static inline void reset(HfWalk *walk, const HfWalkPlan *plan)
{
  for (guint i = 0; i < walk->system->n_branches + walk->system->n_crossings; i++) {
    const HfSystemBranch *branch = &walk->system->branches[i];
    walk->branches[i] = (Branch){.rate = branch->rate, .parent = branch->parent};
  }
  walk->branches[0].known = INFINITY;
  walk->n_suspects = walk->n_changes = 0;
  walk->plan = plan;
}

HF_ALWAYS_INLINE double own_hazard(HfWalk *walk, guint task, double time, gboolean plain)
{
  const HfSystemTask *own = &walk->system->tasks[task];
  return plain ? own->life.rate * time : hf_task_hazard(own, time, walk->cache);
}

HF_ALWAYS_INLINE double hazard_between(HfWalk *walk, const Branch *branch, double from, double to,
                                       gboolean plain)
{
  return plain ? branch->rate * (to - from)
               : hf_branch_hazard(&walk->system->branches[branch - walk->branches], from, to,
                                  walk->cache);
}

/* The chance that one more suspect is lost, given those before it. */
HF_ALWAYS_INLINE double observe(HfWalk *walk, const Suspect *suspect, gboolean plain)
{
  Branch *branches = walk->branches;
  double chance = suspect->failed;

  for (Branch *branch = &branches[suspect->branch]; suspect->time > branch->known;
       branch = &branches[branch->parent]) {
    Decay step = decay(hazard_between(walk, branch, branch->since, suspect->time, plain));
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

/* Multiplies by the chance that the tree, or their own failures, take all of `n` suspects
 * but the `struck`, which may be NULL. */
HF_ALWAYS_INLINE double filter(HfWalk *walk, const Suspect *suspects, guint n, double factor,
                               const guint64 *struck, gboolean plain)
{
  Branch *branches = walk->branches;
  const Suspect *end = suspects + n;

  for (const Suspect *suspect = suspects; suspect < end; suspect++)
    for (Branch *branch = &branches[suspect->branch]; suspect->time > branch->known;
         branch = &branches[branch->parent]) {
      branch->since = branch->known;
      branch->live = 1;
      branch->dead = 0;
    }
  for (const Suspect *suspect = suspects; suspect < end; suspect++)
    if (!struck || !hf_struck_set_has(struck, (guint)(suspect - suspects)))
      factor *= observe(walk, suspect, plain);
  walk->recent.steps += 0.125 * n;
  return factor;
}

/* Returns the hazard that keeping a branch or crossing alive until a later time adds. */
HF_ALWAYS_INLINE double prolong(HfWalk *walk, guint at, double time, gboolean plain)
{
  Branch *branch = &walk->branches[at];
  double known = branch->known;

  walk->changes[walk->n_changes++] = (Change){at, known};
  branch->known = time;
  return hazard_between(walk, branch, known, time, plain);
}

/* The same for a server and any time. */
HF_ALWAYS_INLINE double require(HfWalk *walk, guint server, double time, gboolean plain)
{
  const HfSystem *system = walk->system;
  double hazard = 0;

  for (guint at = system->servers[server].branch; time > walk->branches[at].known;
       at = walk->branches[at].parent)
    hazard += prolong(walk, at, time, plain);
  if (plain)
    return hazard;
  for (guint i = system->first_crossing[server]; i < system->first_crossing[server + 1]; i++)
    if (time > walk->branches[system->crossings[i]].known)
      hazard += prolong(walk, system->crossings[i], time, plain);
  return hazard;
}

/* Whether one of a server's crossings may have struck by then. */
static inline gboolean is_exposed(const HfWalk *walk, guint server, double time)
{
  const HfSystem *system = walk->system;

  for (guint i = system->first_crossing[server]; i < system->first_crossing[server + 1]; i++)
    if (time > walk->branches[system->crossings[i]].known)
      return TRUE;
  return FALSE;
}

/* Turns a task's winner into a loser. */
HF_ALWAYS_INLINE void lose(HfWalk *walk, guint task, guint server, gboolean plain)
{
  const HfSystem *system = walk->system;
  Level *level = &walk->levels[task];
  guint branch = system->servers[server].branch;
  double time = walk->finish[task];
  double failed = decay(own_hazard(walk, task, time, plain)).failed;

  while (walk->n_changes > level->n_changes) {
    const Change *change = &walk->changes[--walk->n_changes];
    walk->branches[change->branch].known = change->known;
  }
  if (time <= walk->branches[branch].known && (plain || !is_exposed(walk, server, time))) {
    level->factor *= failed;
    return;
  }
  guint place = walk->n_suspects++;
  for (; place > 0 && walk->suspects[place - 1].time > time; place--)
    walk->suspects[place] = walk->suspects[place - 1];
  walk->suspects[place] = (Suspect){time, failed, branch, server, task};
}

/* The probability of the branch under way, but for at most `left_out`. */
double hf_walk_weigh_crossings(HfWalk *walk, double factor, double *left_out);
