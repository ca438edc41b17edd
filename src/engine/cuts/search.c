/* The search for cut sets.
 *
 * A *dive* takes the best cut, rules out one of its members at random, and takes the best again,
 * until what is left is negligible: a random path down the tree of Lawler (1972). A cut that no
 * family holds yet grows into one, by giving each member the substitutes that can stand for it.
 * Rounds of ever more dives follow until they add next to nothing.
 *
 * Risks whose members lie far apart are on most paths, so the cheapest cuts that the search finds
 * among many of them are poor. It then starts from the families of the structure without risks,
 * and from a list of the likeliest cuts, which has those where one risk holds several members. */
#include "engine/cuts/cheapest.h"

#include <float.h>

#include "engine/cuts/likeliest.h"
#include "engine/cuts/risk-families.h"

/* The search may end when a round of so many dives adds less than this share of the mass. */
#define LEAST_DIVES 128
#define SETTLED 3e-4
/* If the last round added more than this, nothing is known of what was not found. */
#define UNSETTLED 0.1
/* A substitute or a cut is negligible below this share of its member, or of an average family. */
#define NEGLIGIBLE 1e-4
/* A cut may stand for many: twice as many with each member, up to this. */
#define MOST_MULTIPLICITY 1e4
/* Cuts of so few members come in few variants, and are grown as they are. */
#define FEW_MEMBERS 4
#define MUCH_LIKELIER 2
#define MOST_NEGLIGIBLE 2
/* Noise makes a dive slower, so the first rounds have none. */
#define CALM_ROUNDS 3
#define MOST_NOISE 3.0
#define MOST_TERMS 2000000
/* Of the effort and the time, for the structure without risks. */
#define PLAIN_SHARE 0.5
/* Likewise for the list, and its length. */
#define LIST_SHARE 0.5
#define LISTED_CUTS 200

typedef struct {
  HfCondition condition; /* on the path that only this member breaks */
  guint member;
} PathUse;

typedef struct {
  guint goal;
  double promise; /* a generous guess at the probability of its cuts */
} RankedGoal;

static gboolean is_spent(const HfCutSearch *search)
{
  const HfStructure *structure = search->structure;
  return structure->steps > 0 ||
         search->sets->terms->len > (structure->most_terms ? structure->most_terms : MOST_TERMS) ||
         hf_budget_check(search->budget);
}

/* Puts one event in the place of several members if it can stand for them all, as a server can for
 * its links. It lies on a path of each. Returns whether it did. The members are not struck. */
static gboolean coarsen(HfCutSearch *search, GArray *members)
{
  g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(PathUse));
  guint n = members->len;

  hf_cut_set_struck(search, members, 0, n, TRUE);
  for (guint i = 0; i < n; i++) {
    hf_cut_set_struck(search, members, i, i + 1, FALSE);
    for (guint j = hf_goal_is_met(search) ? search->path->len : 0; j-- > 0;)
      g_array_append_vals(uses, &(PathUse){*hf_condition_at(search->path, j), i}, 1);
    hf_cut_set_struck(search, members, i, i + 1, TRUE);
  }
  g_array_sort(uses, hf_condition_compare);
  for (guint first = 0, end; first < uses->len && !is_spent(search); first = end) {
    const PathUse *use = &g_array_index(uses, PathUse, 0);
    HfCondition single = use[first].condition;
    double replaced = 1;
    for (end = first; end < uses->len && use[end].condition.event == single.event; end++) {
      single.hazard = fmin(single.hazard, use[end].condition.hazard);
      replaced *= -expm1(-hf_condition_at(members, use[end].member)->hazard);
    }
    if (use[first].member == use[end - 1].member || isfinite(search->strikes[single.event]) ||
        search->in_use[single.event] || single.hazard <= search->sure[single.event] ||
        -expm1(-single.hazard) < NEGLIGIBLE * replaced)
      continue;
    for (guint i = first; i < end; i++)
      hf_cut_set_struck(search, members, use[i].member, use[i].member + 1, FALSE);
    search->strikes[single.event] = single.hazard;
    if (!hf_goal_is_met(search)) {
      for (guint i = n; i-- > 0;)
        if (isinf(search->strikes[hf_condition_at(members, i)->event]))
          g_array_remove_index(members, i);
      g_array_append_val(members, single);
      break;
    }
    search->strikes[single.event] = INFINITY;
    hf_cut_set_struck(search, members, 0, n, TRUE);
  }
  hf_cut_set_struck(search, members, 0, members->len, FALSE);
  return members->len < n;
}

static void claim(HfCutSearch *search, const GArray *members)
{
  for (guint i = 0; i < members->len; i++)
    search->in_use[hf_condition_at(members, i)->event] = TRUE;
  g_array_append_vals(search->used, members->data, members->len);
}

/* Writes the product of the members, each with its substitutes that keep the whole above `least`.
 * All others of the cut are struck. */
static guint write_product(HfCutSearch *search, guint parent, GArray *members, double least,
                           gboolean coarse)
{
  HfCutSets *sets = search->sets;
  guint all = hf_cut_sets_open(sets, parent, HF_TERM_ALL);
  double whole = hf_cut_probability(members);
  /* The substitutes of a lone member are found by the dive. */
  gboolean has_substitutes = members->len > 1;

  while (coarse && members->len > 1 && coarsen(search, members))
    continue;
  claim(search, members);
  hf_cut_set_struck(search, members, 0, members->len, TRUE);
  for (guint i = 0; i < members->len; i++) {
    HfCondition *member = hf_condition_at(members, i);
    hf_cut_set_struck(search, members, i, i + 1, FALSE);
    guint any = hf_cut_sets_open(sets, all, HF_TERM_ANY);
    double own_least = least * (-expm1(-member->hazard) / whole);
    hf_cut_sets_add_leaf(sets, any, *member);
    while (has_substitutes && !is_spent(search)) {
      g_autoptr(GArray) substitute = hf_cut_complete(search, own_least);
      if (!substitute || substitute->len == 0 || hf_cut_probability(substitute) <= own_least)
        break;
      /* One that is much likelier belongs to a family that a better cut has begun. */
      if (!coarse && hf_cut_probability(substitute) > MUCH_LIKELIER * -expm1(-member->hazard)) {
        claim(search, substitute);
      } else if (substitute->len > 1) {
        write_product(search, any, substitute, own_least, coarse);
      } else {
        claim(search, substitute);
        hf_cut_sets_add_leaf(sets, any, *hf_condition_at(substitute, 0));
      }
    }
    hf_cut_sets_close(sets, any);
    hf_cut_set_struck(search, members, i, i + 1, TRUE);
  }
  hf_cut_set_struck(search, members, 0, members->len, FALSE);
  hf_cut_sets_close(sets, all);
  return all;
}

static double promise_of(const GArray *cut)
{
  return cut ? hf_cut_probability(cut) * fmin(exp2(cut->len), MOST_MULTIPLICITY) : 0;
}

static double negligible(const HfCutSearch *search)
{
  return fmax(NEGLIGIBLE * search->sets->mass / (search->sets->families->len + 10), DBL_MIN);
}

/* Whether the families count its drawn events at least as much as the cut itself would. */
static gboolean is_held(const HfCutSets *sets, const GArray *cut)
{
  guint length = cut->len;
  double undrawn = 0.999;
  for (; length > 0 && hf_condition_at(cut, length - 1)->event >= sets->n_drawn; length--)
    undrawn *= -expm1(-hf_condition_at(cut, length - 1)->hazard);
  return hf_cut_sets_count(sets, (const HfCondition *)cut->data, length) >= undrawn;
}

static void add_family(HfCutSearch *search, const GArray *cut, gboolean coarse)
{
  g_autoptr(GArray) members = g_array_copy((GArray *)cut);
  guint family =
      write_product(search, G_MAXUINT, members, NEGLIGIBLE * hf_cut_probability(cut), coarse);

  for (guint i = 0; i < search->used->len; i++)
    search->in_use[hf_condition_at(search->used, i)->event] = FALSE;
  g_array_set_size(search->used, 0);
  hf_cut_sets_keep(search->sets, family);
}

static void dive(HfCutSearch *search, double noise)
{
  g_autoptr(GArray) ruled_out = hf_conditions_new();

  search->noise_seed = hf_random_bits(&search->random);
  /* The cut that is found need not be the best, so one that is negligible does not end it. */
  for (guint n_negligible = 0; n_negligible < MOST_NEGLIGIBLE && !is_spent(search);) {
    search->noise = noise;
    g_autoptr(GArray) cut = hf_cut_complete(search, negligible(search) / MOST_MULTIPLICITY);
    search->noise = 0;
    if (!cut)
      break;
    gboolean matters = promise_of(cut) >= negligible(search);
    n_negligible += !matters;
    if (matters && noise == 0 && cut->len > FEW_MEMBERS && !is_held(search->sets, cut))
      add_family(search, cut, TRUE);
    if (matters && !is_held(search->sets, cut))
      add_family(search, cut, FALSE);
    if (cut->len == 0)
      break;
    HfCondition member = *hf_condition_at(cut, hf_random_below(&search->random, cut->len));
    search->sure[member.event] = member.hazard;
    g_array_append_val(ruled_out, member);
  }
  for (guint i = 0; i < ruled_out->len; i++)
    search->sure[hf_condition_at(ruled_out, i)->event] = 0;
}

static int by_promise(gconstpointer a, gconstpointer b)
{
  double left = ((const RankedGoal *)a)->promise, right = ((const RankedGoal *)b)->promise;
  return (left < right) - (left > right);
}

/* Returns the doubt. The goals share each round's dives by their promise, and get at least one. */
static double dive_in_rounds(HfCutSearch *search, const GArray *goals, double promise)
{
  double doubt = INFINITY;

  for (guint round = 0; goals->len > 0; round++) {
    double before = search->sets->mass;
    for (guint i = 0; i < goals->len && !is_spent(search); i++) {
      RankedGoal goal = g_array_index(goals, RankedGoal, i);
      double n_dives = exp2(round) * goal.promise / promise;
      search->goal = goal.goal;
      for (guint n = 0; n < n_dives && !is_spent(search); n++)
        dive(search, round < CALM_ROUNDS ? 0 : MOST_NOISE * hf_random_uniform(&search->random));
    }
    double added = search->sets->mass > 0 ? 1 - before / search->sets->mass : 0;
    if (is_spent(search))
      return fmax(doubt, 2 * added) < UNSETTLED ? fmax(doubt, 2 * added) : INFINITY;
    if (exp2(round) >= LEAST_DIVES && fmax(doubt, 2 * added) < SETTLED)
      return 2 * added;
    doubt = 2 * added;
  }
  return is_spent(search) ? INFINITY : 0;
}

/* Returns the doubt. */
static double add_plain_families(HfCutSearch *search, guint group, double effort)
{
  const HfStructure *structure = search->structure;
  const HfBudget share = hf_budget_share(search->budget, PLAIN_SHARE);
  g_autoptr(HfCutSets) plain =
      hf_find_cut_sets(structure->plain, group, PLAIN_SHARE * effort, &share);

  hf_cut_sets_add_with_risks(search->sets, plain, structure->risks, structure->hazards);
  return plain->doubt;
}

static void add_listed_cuts(HfCutSearch *search, double effort)
{
  const HfStructure *structure = search->structure;
  const HfCutRequest request = {.count = LISTED_CUTS, .most_steps = LIST_SHARE * effort};
  const HfBudget quiet = hf_budget_slice(search->budget, 0, 0);
  const HfBudget share = hf_budget_share(&quiet, LIST_SHARE);
  HfCutSets *sets = search->sets;
  guint n_proven;
  HfEnding ending;
  g_autoptr(GPtrArray) cuts =
      hf_find_likeliest_cuts(structure->listed, &request, &share, &n_proven, &ending);

  for (guint i = 0; i < cuts->len; i++) {
    const HfMinimalCut *cut = cuts->pdata[i];
    g_autoptr(GArray) members = hf_conditions_new();
    for (guint j = 0; j < cut->order; j++)
      g_array_append_vals(members,
                          &(HfCondition){cut->events[j], structure->hazards[cut->events[j]]}, 1);
    if (cut->order == 0 || is_held(sets, members))
      continue;
    const guint family = hf_cut_sets_open(sets, G_MAXUINT, HF_TERM_ALL);
    for (guint j = 0; j < cut->order; j++)
      hf_cut_sets_add_leaf(sets, family, *hf_condition_at(members, j));
    hf_cut_sets_close(sets, family);
    hf_cut_sets_keep(sets, family);
  }
}

HfCutSets *hf_find_cut_sets(HfStructure *structure, guint group, double effort,
                            const HfBudget *budget)
{
  g_autoptr(GArray) goals = g_array_new(FALSE, FALSE, sizeof(RankedGoal));
  g_auto(HfCutSearch) search = hf_cut_search_new(structure, budget);
  double promise = 0;

  search.sets = hf_cut_sets_new(HF_SETS_CUTS, structure->n_drawn);
  const double plain_doubt = structure->plain ? add_plain_families(&search, group, effort) : 0;
  if (structure->listed && group == 0)
    add_listed_cuts(&search, effort);
  search.goal = structure->first_goal[group];
  structure->steps = -effort;
  for (; search.goal < structure->first_goal[group + 1] && !is_spent(&search); search.goal++) {
    g_autoptr(GArray) cut = hf_cut_complete(&search, DBL_MIN);
    promise += promise_of(cut);
    if (promise_of(cut) > 0)
      g_array_append_vals(goals, &(RankedGoal){search.goal, promise_of(cut)}, 1);
  }
  g_array_sort(goals, by_promise);
  search.sets->doubt = fmax(dive_in_rounds(&search, goals, promise), plain_doubt);
  return search.sets;
}
