/* Crossings in the scalar walk. A crossing is known to live until its last winner. After that it
 * strikes between two of its suspects, and takes all the later ones, or spares them all. So
 *
 *   Pr(all suspects are lost) = sum over the sets S of suspects of
 *                               Pr(the crossings strike just S) × Pr(the others are lost
 * otherwise),
 *
 * with the first factor from strikes.h, and the second from the filter. There are at most
 * 2^suspects sets, and at most the product over the crossings of 1 + their suspects. */
#include "engine/replicated/walk-private.h"

/* In steps of the walk. */
#define STEPS_PER_LOOKUP 0.05
#define STEPS_PER_CROSSING 0.1
#define MOST_SAMPLES 64
#define SAMPLE_STEPS 1e5

/* `first` is its earliest suspect that no winner outlives. */
static void add_crossing(HfWalk *walk, guint crossing, guint first)
{
  const Branch *branch = &walk->branches[crossing];
  double since = branch->known, alive = 1;
  guint n = 0;

  for (guint i = first; i < walk->n_suspects; i++) {
    const Suspect *suspect = &walk->suspects[i];
    if (!hf_crossing_holds(walk->system, crossing, suspect->server))
      continue;
    Decay step = decay(hazard_between(walk, branch, since, suspect->time, FALSE));
    walk->strikes[n++] = (HfStrike){i, alive * step.failed};
    alive *= step.alive;
    since = suspect->time;
  }
  hf_strike_table_add(walk->table, walk->strikes, n, alive);
  walk->recent.steps += STEPS_PER_CROSSING * (n + 1);
}

double hf_walk_weigh_crossings(HfWalk *walk, double factor, double *left_out)
{
  const HfSystem *system = walk->system;
  HfStrikeTable *table = walk->table;
  double sum = 0;

  hf_strike_table_reset(table, walk->n_suspects);
  walk->weighings++;
  for (guint i = 0; i < walk->n_suspects; i++) {
    const Suspect *suspect = &walk->suspects[i];
    guint end = system->first_crossing[suspect->server + 1];
    for (guint at = system->first_crossing[suspect->server]; at < end; at++) {
      guint crossing = system->crossings[at];
      guint64 *added = &walk->added_in[crossing - system->n_branches];
      if (suspect->time > walk->branches[crossing].known && *added != walk->weighings) {
        *added = walk->weighings;
        add_crossing(walk, crossing, i);
      }
    }
  }
  for (guint i = 0; i < table->count; i++) {
    const guint64 *struck = table->sets + (gsize)i * table->n_words;
    sum += walk->cache ? filter(walk, table->masses[i], struck, FALSE)
                       : filter(walk, table->masses[i], struck, TRUE);
  }
  walk->recent.steps += STEPS_PER_LOOKUP * table->effort;
  *left_out = factor * table->left_out;
  return factor * sum;
}

/* Lets a copy of each task win at random, and returns what weighing that leaves out. */
static double weigh_any_outcome(HfWalk *walk, const HfCopyList *copies, HfRandom *random)
{
  const HfSystem *system = walk->system;
  double left_out = 0;

  reset(walk, NULL);
  for (guint task = 0; task < system->n_tasks; task++) {
    guint first = copies->first[task];
    guint winner = first + hf_random_below(random, copies->first[task + 1] - first);
    double start = hf_system_start(system, task, walk->finish);

    walk->levels[task] = (Level){.n_changes = walk->n_changes};
    for (guint copy = first; copy <= winner; copy++) {
      guint server = copies->servers[copy];
      walk->finish[task] = start + system->tasks[task].work / system->servers[server].speed;
      if (copy < winner)
        lose(walk, task, server, FALSE);
      else
        require(walk, server, walk->finish[task], FALSE);
    }
  }
  hf_walk_weigh_crossings(walk, 1, &left_out);
  return left_out;
}

double hf_walk_crossing_steps(const HfSystem *system, const HfCopyList *copies)
{
  if (system->n_crossings == 0)
    return 0;
  g_autoptr(HfWalk) walk = hf_walk_new(system, copies->first[system->n_tasks]);
  HfRandom random = hf_random_stream(0, 0);
  double trees = hf_copy_list_trees(system, copies);
  guint n = 0;

  do {
    if (weigh_any_outcome(walk, copies, &random) > 0)
      return INFINITY;
  } while (++n < fmin(trees / 4, MOST_SAMPLES) && walk->recent.steps < SAMPLE_STEPS);
  /* A walk weighs about two outcomes for each tree. */
  return walk->recent.steps / n * fmin(2 * trees / hf_walk_steps(system, copies), 1);
}
