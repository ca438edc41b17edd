/* The search for path sets: the system is run with all hazards scaled down so far that about a
 * third of the runs succeed, and each success is pared down to a minimal path. Likely paths come up
 * most often. */
#include "engine/cuts/search.h"

#define LEAST_TRIALS 4096
#define MOST_TRIALS 65536
/* Every sample looks at every path. */
#define MOST_PATHS 2000
#define MOST_MEMBERS 20000
/* Shares of the mass that the second half of the trials may add. */
#define SETTLED 1e-3
#define UNSETTLED 0.05
#define NEGLIGIBLE 1e-6

/* Leaves in `path` the conditions that the goals need, one for each event, rising. */
static gboolean works(HfStructure *structure, const double *strikes, GArray *path)
{
  guint length = 0;

  g_array_set_size(path, 0);
  for (guint goal = 0; goal < structure->first_goal[structure->n_groups]; goal++)
    if (!structure->find_path(structure, goal, strikes, path))
      return FALSE;
  structure->steps += 10.0 * path->len;
  HfCondition *members = (HfCondition *)path->data;
  g_array_sort(path, hf_condition_compare);
  for (guint i = 0; i < path->len; i++)
    if (length > 0 && members[length - 1].event == members[i].event)
      members[length - 1].hazard = fmax(members[length - 1].hazard, members[i].hazard);
    else
      members[length++] = members[i];
  g_array_set_size(path, length);
  return TRUE;
}

static double hazard_of(const GArray *path)
{
  double hazard = 0;
  for (guint i = 0; i < path->len; i++)
    hazard += hf_condition_at(path, i)->hazard;
  return hazard;
}

/* Members strike in a random order for as long as the system has another path that is about as
 * likely. `needed` is the hazard that each event is left to live through. */
static void pare(HfStructure *structure, double *strikes, double *needed, GArray *path,
                 HfRandom *random)
{
  g_autoptr(GArray) other = hf_conditions_new();
  guint first = hf_random_below(random, path->len);

  for (guint left = path->len; left > 0 && structure->steps < 0;) {
    HfCondition member = *hf_condition_at(path, (first + --left) % path->len);
    double before = strikes[member.event];
    if (member.hazard <= needed[member.event])
      continue;
    strikes[member.event] = member.hazard;
    if (works(structure, strikes, other) &&
        hazard_of(other) < hazard_of(path) + hf_random_exponential(random)) {
      g_array_append_vals(g_array_set_size(path, 0), other->data, other->len);
      left = path->len;
      first = hf_random_below(random, left);
    } else {
      strikes[member.event] = before;
      needed[member.event] = member.hazard;
    }
  }
}

static void keep_path(HfCutSets *sets, const GArray *path, GHashTable *known)
{
  guint64 hash = 1, bits;
  for (guint i = 0; i < path->len; i++) {
    memcpy(&bits, &hf_condition_at(path, i)->hazard, sizeof bits);
    hash = hf_random_mix(hf_random_mix(hash + bits) + hf_condition_at(path, i)->event);
  }
  if (!g_hash_table_add(known, g_memdup2(&hash, sizeof hash)))
    return;
  guint family = hf_cut_sets_open(sets, G_MAXUINT, HF_TERM_ALL);
  for (guint i = 0; i < path->len; i++)
    hf_cut_sets_add_leaf(sets, family, *hf_condition_at(path, i));
  hf_cut_sets_close(sets, family);
  hf_cut_sets_keep(sets, family);
}

HfCutSets *hf_find_path_sets(HfStructure *structure, double effort, const HfBudget *budget)
{
  HfCutSets *sets = hf_cut_sets_new(HF_SETS_PATHS, structure->n_drawn);
  g_autofree double *strikes = g_new(double, structure->n_events + 1);
  g_autofree double *needed = g_new(double, structure->n_events + 1);
  g_autoptr(GArray) path = hf_conditions_new();
  g_autoptr(GHashTable) known = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
  HfRandom random = hf_random_stream(0, 0);
  double scale = 0, half = 0;

  sets->doubt = INFINITY;
  structure->in_turn = TRUE;
  structure->steps = -effort;
  for (guint trial = 1; trial <= MOST_TRIALS && sets->families->len < MOST_PATHS &&
                        structure->steps < 0 && !hf_budget_check(budget);
       trial++) {
    for (guint event = 0; event < structure->n_events; event++) {
      strikes[event] = hf_random_exponential(&random) / scale;
      needed[event] = 0;
    }
    structure->steps += 4.0 * structure->n_events;
    gboolean succeeds = works(structure, strikes, path);
    if (succeeds && path->len <= MOST_MEMBERS) {
      if (trial > 1)
        pare(structure, strikes, needed, path, &random);
      if (exp(-hazard_of(path)) > NEGLIGIBLE * sets->mass)
        keep_path(sets, path, known);
    }
    /* In the first trial nothing strikes. */
    if (trial == 1 && sets->mass == 0)
      break;
    scale = fmin(trial == 1 ? 1 / fabs(log(sets->mass)) : scale * (succeeds ? 1.1 : 0.95), 1);
    if ((trial & (trial - 1)) == 0) {
      double added = 1 - half / sets->mass;
      half = sets->mass;
      sets->doubt = trial >= LEAST_TRIALS && added < UNSETTLED ? 2 * added : INFINITY;
      if (sets->doubt < SETTLED)
        break;
    }
  }
  structure->in_turn = FALSE;
  return sets;
}
