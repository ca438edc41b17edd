/* The search for path sets: the system is run with all hazards scaled down so far that about a
 * third of the runs succeed, and each success gives one. Likely paths come up most often. */
#include "engine/cuts/search.h"

#define LEAST_TRIALS 1024
#define MOST_TRIALS 65536
/* Every sample looks at every path. */
#define MOST_PATHS 4000
#define MOST_MEMBERS 20000
/* Shares of the mass that the second half of the trials may add. */
#define SETTLED 1e-3
#define UNSETTLED 0.05

static void keep_path(HfCutSets *sets, GArray *path)
{
  guint family = hf_cut_sets_open(sets, G_MAXUINT, HF_TERM_ALL, (HfCondition){0});

  g_array_sort(path, hf_condition_compare);
  for (guint i = 0; i < path->len; i++) {
    HfCondition *member = &g_array_index(path, HfCondition, i);
    if (i + 1 < path->len && member[1].event == member->event)
      member[1].hazard = fmax(member[1].hazard, member->hazard);
    else
      hf_cut_sets_close(sets, hf_cut_sets_open(sets, family, HF_TERM_LEAF, *member));
  }
  hf_cut_sets_close(sets, family);
  hf_cut_sets_keep(sets, family, 1);
}

HfCutSets *hf_find_path_sets(HfStructure *structure, double effort, const HfBudget *budget)
{
  HfCutSets *sets = hf_cut_sets_new(HF_SETS_PATHS, structure->n_drawn);
  g_autofree double *strikes = g_new(double, structure->n_events + 1);
  g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(HfCondition));
  HfRandom random = hf_random_stream(0, 0);
  double scale = 0, half = 0;

  sets->doubt = INFINITY;
  structure->in_turn = TRUE;
  structure->steps = -effort;
  for (guint trial = 1; trial <= MOST_TRIALS && sets->families->len < MOST_PATHS &&
                        structure->steps < 0 && !hf_budget_check(budget);
       trial++) {
    gboolean works = TRUE;
    for (guint event = 0; event < structure->n_events; event++)
      strikes[event] = hf_random_exponential(&random) / scale;
    g_array_set_size(path, 0);
    for (guint goal = 0; works && goal < structure->first_goal[structure->n_groups]; goal++)
      works = structure->find_path(structure, goal, strikes, path);
    structure->steps += 4.0 * structure->n_events + 10.0 * path->len;
    if (works && path->len <= MOST_MEMBERS)
      keep_path(sets, path);

    /* In the first trial nothing strikes. */
    if (trial == 1 && sets->mass == 0) {
      sets->doubt = works ? INFINITY : 0;
      break;
    }
    scale = fmin(trial == 1 ? 1 / fabs(log(sets->mass)) : scale * (works ? 1.1 : 0.95), 1);
    if ((trial & (trial - 1)) == 0) {
      double added = 1 - half / sets->mass;
      half = sets->mass;
      sets->doubt = trial >= LEAST_TRIALS && added < UNSETTLED ? 2 * added : INFINITY;
      if (sets->doubt < SETTLED)
        break;
    }
  }
  structure->in_turn = FALSE;
  hf_cut_sets_finish(sets);
  return sets;
}
