/* Crossings in the scalar walk. A crossing is known to live until its last winner. After that it
 * strikes between two of its suspects, and takes all the later ones, or spares them all. So
 *
 *   Pr(all suspects are lost) = sum over the sets S of suspects of
 *                               Pr(the crossings strike just S) × Pr(the others are lost
 * otherwise),
 *
 * with the first factor from strikes.h, and the second from the filter. There are at most
 * 2^suspects sets, and at most the product over the crossings of 1 + their suspects.
 *
 * The sum is only over the *linked* suspects: those that a crossing may have struck, and those that
 * share a branch which may have failed with a linked one. The rest are a common factor. */
#include "engine/replicated/walk-private.h"

/* In steps of the walk. */
#define STEPS_PER_LOOKUP 0.05
#define STEPS_PER_CROSSING 0.1
#define STEPS_PER_SORTED 0.1
#define MOST_SAMPLES 64
#define SAMPLE_STEPS 1e5

/* The highest branch that may have failed by a suspect's time, or the root if there is none. */
static inline guint highest_open(const HfWalk *walk, const Suspect *suspect)
{
  guint top = 0;
  for (guint at = suspect->branch; suspect->time > walk->branches[at].known;
       at = walk->branches[at].parent)
    top = at;
  return top;
}

/* The top of the chain of branches, from `top` up, that may have failed by the time of any suspect.
 * They have a mark of at least `open`. Suspects with different tops are independent in the tree. */
static inline guint group_of(const HfWalk *walk, guint top, guint64 open)
{
  while (top != 0 && walk->marks[walk->branches[top].parent] >= open)
    top = walk->branches[top].parent;
  return top;
}

/* Puts the linked suspects at the front of `sorted`, and returns their number. The others begin at
 * the number of suspects. */
static guint sort_suspects(HfWalk *walk)
{
  guint64 open = ++walk->last_mark, linked = ++walk->last_mark;
  guint n = walk->n_suspects, n_linked = 0;
  Suspect *others = walk->sorted + n;

  for (const Suspect *suspect = walk->suspects; suspect < walk->suspects + n; suspect++)
    for (guint at = suspect->branch; suspect->time > walk->branches[at].known;
         at = walk->branches[at].parent)
      walk->marks[at] = open;
  for (guint i = 0; i < n; i++) {
    const Suspect *suspect = &walk->suspects[i];
    guint group = group_of(walk, highest_open(walk, suspect), open);
    gboolean exposed = is_exposed(walk, suspect->server, suspect->time);
    if (exposed && group != 0)
      walk->marks[group] = linked;
    walk->groups[i] = exposed ? HF_NO_INDEX : group;
  }
  for (guint i = 0; i < n; i++)
    if (walk->groups[i] == HF_NO_INDEX || walk->marks[walk->groups[i]] == linked)
      walk->sorted[n_linked++] = walk->suspects[i];
    else
      *others++ = walk->suspects[i];
  return n_linked;
}

/* `first` is its earliest linked suspect that no winner outlives. */
static void add_crossing(HfWalk *walk, guint crossing, guint first, guint n_linked)
{
  const Branch *branch = &walk->branches[crossing];
  double since = branch->known, alive = 1;
  guint n = 0;

  for (guint i = first; i < n_linked; i++) {
    const Suspect *suspect = &walk->sorted[i];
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

static void fill_table(HfWalk *walk, guint n_linked)
{
  const HfSystem *system = walk->system;

  hf_strike_table_reset(walk->table, n_linked);
  for (guint i = 0; i < n_linked; i++) {
    const Suspect *suspect = &walk->sorted[i];
    guint end = system->first_crossing[suspect->server + 1];
    for (guint at = system->first_crossing[suspect->server]; at < end; at++) {
      guint crossing = system->crossings[at];
      if (suspect->time > walk->branches[crossing].known &&
          walk->marks[crossing] != walk->last_mark) {
        walk->marks[crossing] = walk->last_mark;
        add_crossing(walk, crossing, i, n_linked);
      }
    }
  }
  walk->recent.steps += STEPS_PER_LOOKUP * walk->table->effort;
}

static double filter_any(HfWalk *walk, const Suspect *suspects, guint n, double factor,
                         const guint64 *struck)
{
  return walk->cache ? filter(walk, suspects, n, factor, struck, FALSE)
                     : filter(walk, suspects, n, factor, struck, TRUE);
}

double hf_walk_weigh_crossings(HfWalk *walk, double factor, double *left_out)
{
  const HfStrikeTable *table = walk->table;
  guint n = walk->n_suspects, i = n;
  double sum = 0;

  while (i > 0 && !is_exposed(walk, walk->suspects[i - 1].server, walk->suspects[i - 1].time))
    i--;
  if (i == 0)
    return filter_any(walk, walk->suspects, n, factor, NULL);

  guint n_linked = sort_suspects(walk);
  factor = filter_any(walk, walk->sorted + n, n - n_linked, factor, NULL);
  fill_table(walk, n_linked);
  for (guint set = 0; set < table->count; set++)
    sum += filter_any(walk, walk->sorted, n_linked, table->masses[set],
                      table->sets + (gsize)set * table->n_words);
  walk->recent.steps += STEPS_PER_SORTED * n;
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
