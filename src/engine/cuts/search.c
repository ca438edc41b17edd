/* The search for cut sets.
 *
 * A cut meets every path, and costs the sum of -log(probability) over its members. The cheapest, or
 * nearly, is found by the primal-dual method (Goemans and Williamson 1997): pay along a whole path
 * until a member is paid for and strikes, repeat, and then drop the strikes that are not needed. On
 * a network that sends a flow, and the amount paid is a lower bound on the cost of any cut.
 *
 * A *dive* takes the best cut, rules out one of its members at random, and takes the best again,
 * until what is left is negligible: a random path down the tree of Lawler (1972). A cut that no
 * family holds yet grows into one, by giving each member the substitutes that can stand for it.
 * Rounds of ever more dives follow until they add next to nothing. A cut of k members takes O(k)
 * path searches. */
#include "engine/cuts/search.h"

#include <float.h>

/* The search may end when a round of so many dives adds less than this share of the mass. */
#define LEAST_DIVES 128
#define SETTLED 3e-4
/* If the last round added more than this, nothing is known of what was not found. */
#define UNSETTLED 0.1
/* A substitute or a cut is negligible below this share of its member, or of an average family. */
#define NEGLIGIBLE 1e-4
/* A cut may stand for many: twice as many with each member, up to this. */
#define MOST_MULTIPLICITY 1e4
#define MOST_NEGLIGIBLE 2
/* Noise makes a dive slower, so the first rounds have none. */
#define CALM_ROUNDS 3
#define MOST_NOISE 3.0
#define MOST_TERMS 2000000

typedef struct {
  guint goal;
  double promise; /* a generous guess at the probability of its cuts */
} RankedGoal;

typedef struct {
  HfStructure *structure;
  const HfBudget *budget;
  HfCutSets *sets;
  GArray *path;
  guint goal;
  HfRandom random;
  /* A dive disturbs each event's cost by up to `noise` either way, so that others come first. */
  double noise;
  guint64 noise_seed;
  /* For each event. */
  double *strikes, *paid;
  double *earliest; /* the least hazard that a path has asked of it */
  double *sure;     /* the hazard that it lives through in this dive */
  gboolean *in_use; /* it is in the family under way */
} CutSearch;

static GArray *new_conditions(void)
{
  return g_array_new(FALSE, FALSE, sizeof(HfCondition));
}

static HfCondition *condition_at(const GArray *conditions, guint index)
{
  return &g_array_index(conditions, HfCondition, index);
}

static double probability_of(const GArray *cut)
{
  double probability = 1;
  for (guint i = 0; i < cut->len; i++)
    probability *= -expm1(-condition_at(cut, i)->hazard);
  return probability;
}

static double cost_of(const CutSearch *search, HfCondition member)
{
  HfRandom own = {search->noise_seed + member.event * HF_RANDOM_STEP};
  return search->noise * (2 * hf_random_uniform(&own) - 1) - log(-expm1(-member.hazard));
}

static gboolean is_met(CutSearch *search)
{
  search->structure->steps += 10 + 10 * search->path->len;
  g_array_set_size(search->path, 0);
  return search->structure->find_path(search->structure, search->goal, search->strikes,
                                      search->path);
}

static void set_struck(CutSearch *search, const GArray *cut, guint from, guint to, gboolean struck)
{
  for (guint i = from; i < to; i++)
    search->strikes[condition_at(cut, i)->event] = struck ? condition_at(cut, i)->hazard : INFINITY;
}

/* Of members that are struck, drops those that the cut does not need, the last first. Runs of them
 * are tried at once, so that a long path does not take a search for each. */
static void minimize(CutSearch *search, GArray *cut)
{
  for (guint end = cut->len, run = 1; end > 0; run = MIN(run, end)) {
    set_struck(search, cut, end - run, end, FALSE);
    if (!is_met(search)) {
      g_array_remove_range(cut, end -= run, run);
      run *= 2;
    } else {
      set_struck(search, cut, end - run, end, TRUE);
      end -= run == 1;
      run = (run + 1) / 2;
    }
  }
}

/* What is still to pay for a member. An event that strikes earlier also meets the earlier paths,
 * and has what they paid, so the member may be changed to that. */
static double price_of(CutSearch *search, HfCondition *member)
{
  if (member->hazard <= search->sure[member->event] || search->in_use[member->event])
    return INFINITY;
  double *earliest = &search->earliest[member->event];
  HfCondition early = {member->event, *earliest = fmin(member->hazard, *earliest)};
  double price = cost_of(search, early) - search->paid[member->event];
  if (early.hazard < member->hazard && cost_of(search, *member) < price)
    return fmax(cost_of(search, *member), 0);
  *member = early;
  return fmax(price, 0);
}

/* Pays along the path, strikes what is then paid for, and returns the amount. */
static double pay(CutSearch *search, GArray *cut)
{
  g_autofree double *prices = g_new(double, search->path->len + 1);
  double least = INFINITY;

  for (guint i = 0; i < search->path->len; i++)
    least = fmin(least, prices[i] = price_of(search, condition_at(search->path, i)));
  for (guint i = 0; i < search->path->len && isfinite(least); i++) {
    HfCondition member = *condition_at(search->path, i);
    search->paid[member.event] += least;
    if (prices[i] > least + 1e-9)
      continue;
    if (isinf(search->strikes[member.event]))
      g_array_append_val(cut, member);
    search->strikes[member.event] = fmin(search->strikes[member.event], member.hazard);
  }
  return least;
}

/* What else must strike for the goal to fail, by rising event, or NULL if that cannot have a
 * probability above `least`. */
static GArray *complete(CutSearch *search, double least)
{
  g_autoptr(GArray) cut = new_conditions();
  g_autoptr(GArray) payees = new_conditions();
  double bound = 1; /* on the probability of any that would do */

  while (bound > least && is_met(search)) {
    bound *= exp(-pay(search, cut));
    g_array_append_vals(payees, search->path->data, search->path->len);
  }
  for (guint i = 0; i < payees->len; i++) {
    search->paid[condition_at(payees, i)->event] = 0;
    search->earliest[condition_at(payees, i)->event] = INFINITY;
  }
  for (guint i = 0; i < cut->len; i++)
    condition_at(cut, i)->hazard = search->strikes[condition_at(cut, i)->event];
  if (bound > least)
    minimize(search, cut);
  set_struck(search, cut, 0, cut->len, FALSE);
  g_array_sort(cut, hf_condition_compare);
  return bound > least ? g_steal_pointer(&cut) : NULL;
}

static gboolean is_spent(const CutSearch *search)
{
  return search->structure->steps > 0 || search->sets->terms->len > MOST_TERMS ||
         hf_budget_check(search->budget);
}

/* Writes the product of the members, each with its substitutes that keep the whole above `least`.
 * All others of the cut are struck. */
static guint write_product(CutSearch *search, guint parent, const GArray *members, double least)
{
  HfCutSets *sets = search->sets;
  guint all = hf_cut_sets_open(sets, parent, HF_TERM_ALL, (HfCondition){0});
  double whole = probability_of(members);

  for (guint i = 0; i < members->len; i++)
    search->in_use[condition_at(members, i)->event] = TRUE;
  set_struck(search, members, 0, members->len, TRUE);
  for (guint i = 0; i < members->len; i++) {
    HfCondition *member = condition_at(members, i);
    set_struck(search, members, i, i + 1, FALSE);
    guint any = hf_cut_sets_open(sets, all, HF_TERM_ANY, (HfCondition){0});
    double own_least = least * (-expm1(-member->hazard) / whole);
    hf_cut_sets_close(sets, hf_cut_sets_open(sets, any, HF_TERM_LEAF, *member));
    /* The substitutes of a lone member are found by the caller, or by the dive. */
    while (members->len > 1 && !is_spent(search)) {
      g_autoptr(GArray) substitute = complete(search, own_least);
      if (!substitute || substitute->len == 0 || probability_of(substitute) <= own_least)
        break;
      write_product(search, any, substitute, own_least);
    }
    hf_cut_sets_close(sets, any);
    set_struck(search, members, i, i + 1, TRUE);
  }
  set_struck(search, members, 0, members->len, FALSE);
  hf_cut_sets_close(sets, all);
  return all;
}

static double promise_of(const GArray *cut)
{
  return cut ? probability_of(cut) * fmin(exp2(cut->len), MOST_MULTIPLICITY) : 0;
}

static double negligible(const CutSearch *search)
{
  return fmax(NEGLIGIBLE * search->sets->mass / (search->sets->families->len + 10), DBL_MIN);
}

/* Whether the families count its drawn events at least as much as the cut itself would. */
static gboolean is_held(const HfCutSets *sets, const GArray *cut)
{
  guint length = cut->len;
  double undrawn = 0.999;
  for (; length > 0 && condition_at(cut, length - 1)->event >= sets->n_drawn; length--)
    undrawn *= -expm1(-condition_at(cut, length - 1)->hazard);
  return hf_cut_sets_count(sets, (const HfCondition *)cut->data, length) >= undrawn;
}

static void dive(CutSearch *search, double noise)
{
  g_autoptr(GArray) ruled_out = new_conditions();

  search->noise_seed = hf_random_bits(&search->random);
  /* The cut that is found need not be the best, so one that is negligible does not end it. */
  for (guint n_negligible = 0; n_negligible < MOST_NEGLIGIBLE && !is_spent(search);) {
    search->noise = noise;
    g_autoptr(GArray) cut = complete(search, negligible(search) / MOST_MULTIPLICITY);
    search->noise = 0;
    if (!cut)
      break;
    if (promise_of(cut) < negligible(search)) {
      n_negligible++;
    } else if (!is_held(search->sets, cut)) {
      guint family = write_product(search, G_MAXUINT, cut, NEGLIGIBLE * probability_of(cut));
      for (guint i = family; i < search->sets->terms->len; i++)
        search->in_use[hf_cut_sets_term(search->sets, i)->condition.event] = FALSE;
      hf_cut_sets_keep(search->sets, family);
    }
    if (cut->len == 0)
      break;
    HfCondition member = *condition_at(cut, hf_random_below(&search->random, cut->len));
    search->sure[member.event] = member.hazard;
    g_array_append_val(ruled_out, member);
  }
  for (guint i = 0; i < ruled_out->len; i++)
    search->sure[condition_at(ruled_out, i)->event] = 0;
}

static int by_promise(gconstpointer a, gconstpointer b)
{
  double left = ((const RankedGoal *)a)->promise, right = ((const RankedGoal *)b)->promise;
  return (left < right) - (left > right);
}

/* Returns the doubt. The goals share each round's dives by their promise, and get at least one. */
static double dive_in_rounds(CutSearch *search, const GArray *goals, double promise)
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

HfCutSets *hf_find_cut_sets(HfStructure *structure, guint group, double effort,
                            const HfBudget *budget)
{
  gsize n = structure->n_events + 1;
  g_autofree double *numbers = g_new0(double, 4 * n);
  g_autofree gboolean *in_use = g_new0(gboolean, n);
  g_autoptr(GArray) goals = g_array_new(FALSE, FALSE, sizeof(RankedGoal));
  g_autoptr(GArray) path = new_conditions();
  CutSearch search = {.structure = structure,
                      .budget = budget,
                      .sets = hf_cut_sets_new(HF_SETS_CUTS, structure->n_drawn),
                      .path = path,
                      .goal = structure->first_goal[group],
                      .random = hf_random_stream(0, 0),
                      .strikes = numbers,
                      .paid = numbers + n,
                      .sure = numbers + 2 * n,
                      .earliest = numbers + 3 * n,
                      .in_use = in_use};
  double promise = 0;

  for (gsize event = 0; event < n; event++)
    search.strikes[event] = search.earliest[event] = INFINITY;
  structure->steps = -effort;
  for (; search.goal < structure->first_goal[group + 1] && !is_spent(&search); search.goal++) {
    g_autoptr(GArray) cut = complete(&search, DBL_MIN);
    promise += promise_of(cut);
    if (promise_of(cut) > 0)
      g_array_append_vals(goals, &(RankedGoal){search.goal, promise_of(cut)}, 1);
  }
  g_array_sort(goals, by_promise);
  search.sets->doubt = dive_in_rounds(&search, goals, promise);
  return search.sets;
}
