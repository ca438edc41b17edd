#include "engine/replicated/envelope.h"

#include <math.h>

#include "engine/replicated/hazards.h"

#define MOST_EFFORT 1e7
#define ROUNDING 1e-9

/* What a task has below a branch. */
typedef struct {
  guint task;  /* plus 1, for which the rest holds */
  double lost; /* the chance that all its copies there are, if the branch lives */
  double time; /* when the first of them ends, or for the upper limit the last */
} Subtree;

typedef struct {
  const HfSystem *system;
  const HfCopyList *copies;
  HfPace pace;
  Subtree *subtrees;
  GArray *touched; /* guint */
} EnvelopePass;

static void touch(EnvelopePass *pass, guint task, guint branch)
{
  for (; pass->subtrees[branch].task != task + 1; branch = pass->system->branches[branch].parent) {
    pass->subtrees[branch] = (Subtree){task + 1, 1, NAN};
    g_array_append_val(pass->touched, branch);
  }
}

static void join(const EnvelopePass *pass, guint branch, double lost, double time)
{
  Subtree *subtree = &pass->subtrees[branch];
  subtree->lost *= lost;
  subtree->time =
      pass->pace == HF_FASTEST_COPIES ? fmin(subtree->time, time) : fmax(subtree->time, time);
}

static double chance_to_lose(EnvelopePass *pass, guint task, double start)
{
  const HfSystem *system = pass->system;

  g_array_set_size(pass->touched, 0);
  pass->subtrees[0] = (Subtree){task + 1, 1, NAN};
  for (guint i = pass->copies->first[task]; i < pass->copies->first[task + 1]; i++) {
    const HfSystemServer *server = &system->servers[pass->copies->servers[i]];
    double time = start + system->tasks[task].work / server->speed;
    touch(pass, task, server->branch);
    join(pass, server->branch, -expm1(-hf_task_hazard(&system->tasks[task], time, NULL)), time);
  }
  g_array_sort(pass->touched, hf_index_compare);
  for (guint i = pass->touched->len; i-- > 0;) {
    guint index = g_array_index(pass->touched, guint, i);
    const Subtree *subtree = &pass->subtrees[index];
    double cut = -expm1(-hf_branch_hazard(&system->branches[index], 0, subtree->time, NULL));
    join(pass, system->branches[index].parent, cut + (1 - cut) * subtree->lost, subtree->time);
  }
  return pass->subtrees[0].lost;
}

/* The chance of the likeliest crossing that holds all of a task's copies, by its finish. */
static double chance_of_crossing(const EnvelopePass *pass, guint task, double finish)
{
  const HfSystem *system = pass->system;
  const guint *servers = pass->copies->servers;
  guint first = pass->copies->first[task], end = pass->copies->first[task + 1];
  double hazard = 0;

  for (guint i = system->first_crossing[servers[first]];
       i < system->first_crossing[servers[first] + 1]; i++) {
    guint crossing = system->crossings[i], copy = first + 1;
    while (copy < end && hf_crossing_holds(system, crossing, servers[copy]))
      copy++;
    if (copy == end)
      hazard = fmax(hazard, hf_branch_hazard(&system->branches[crossing], 0, finish, NULL));
  }
  return -expm1(-hazard);
}

/* The likeliest loss at the earliest times, or the sum of all at the latest. In that sum, any
 * strike of a crossing counts as a loss. */
static double limit_at(const HfSystem *system, const HfCopyList *copies, HfPace pace)
{
  g_autofree Subtree *subtrees = g_new0(Subtree, system->n_branches);
  g_autofree double *finish = g_new(double, system->n_tasks);
  g_autoptr(GArray) touched = g_array_new(FALSE, FALSE, sizeof(guint));
  EnvelopePass pass = {system, copies, pace, subtrees, touched};
  double limit = 0;

  double end = hf_copy_list_time(system, copies, pace, finish);
  for (guint i = 0; pace == HF_SLOWEST_COPIES && i < system->n_crossings; i++)
    limit += hf_branch_hazard(&system->branches[system->n_branches + i], 0, end, NULL);
  for (guint task = 0; task < system->n_tasks; task++) {
    double lost = chance_to_lose(&pass, task, hf_system_start(system, task, finish));
    limit = pace == HF_FASTEST_COPIES
                ? fmax(limit, fmax(lost, chance_of_crossing(&pass, task, finish[task])))
                : limit + lost;
  }
  return limit;
}

HfMeasure hf_unreliability_envelope(const HfSystem *system, const HfCopyList *copies)
{
  if (!hf_copy_list_on_tree(system, copies) ||
      (double)copies->first[system->n_tasks] * (hf_system_depth(system) + system->most_crossings) >
          MOST_EFFORT)
    return (HfMeasure){0, 0, 1};
  double low = limit_at(system, copies, HF_FASTEST_COPIES) * (1 - ROUNDING);
  return (HfMeasure){low, low,
                     fmin(limit_at(system, copies, HF_SLOWEST_COPIES) * (1 + ROUNDING), 1)};
}
