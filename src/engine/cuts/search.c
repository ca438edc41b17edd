/* The search for cut sets, likeliest first.
 *
 * A cut meets every path, and costs the sum of -log(probability) over its members. One is found by
 * the primal-dual method (Goemans and Williamson 1997): pay along a whole path until a member is
 * paid for and strikes, repeat, and then drop the strikes that are not needed. On a network that
 * sends a flow, and the amount paid is a lower bound on the cost of any cut.
 *
 * The cut grows into a family: each member gets the substitutes that can stand for it. The other
 * cuts fall into regions as in Lawler (1972): in the ith, the first i - 1 groups of substitutes are
 * down and the ith is not. A cut of k members takes O(k²) path searches. */
#include "engine/cuts/search.h"

/* The search ends when the open regions promise less than this share of what was found. */
#define SETTLED 3e-4
/* With more than this share open, nothing is known of what was not found. */
#define UNSETTLED 0.3
/* Of its group's probability, below which a substitute is left to the regions. */
#define NEGLIGIBLE 1e-4
/* A region's best cut may stand for many: twice as many with each member, up to this. */
#define MOST_MULTIPLICITY 1e4
/* Up to so many groups, the regions also cover what shares only a part of a substitute. */
#define FEW_GROUPS 4
#define MOST_TERMS 2000000

typedef struct {
  HfCondition condition;
  gboolean down; /* or else sure not to be */
} Constraint;

typedef struct {
  guint goal, serial;
  GArray *constraints;
  GArray *cut;     /* HfCondition: the best that was found, beside what is down */
  double charge;   /* the probability of what is down */
  double priority; /* a generous guess at the probability of all its cuts */
} CutRegion;

typedef struct {
  HfStructure *structure;
  const HfBudget *budget;
  HfCutSets *sets;
  GSequence *open; /* CutRegion, the most promising first */
  GArray *path;
  guint goal, n_regions;
  /* For each event. */
  double *strikes, *paid;
  double *sure;     /* the hazard that it is known to live through */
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

static double cost_of(double hazard)
{
  return isinf(hazard) ? 0 : -log(-expm1(-hazard));
}

static gboolean is_met(CutSearch *search)
{
  search->structure->steps += 10 + search->path->len;
  g_array_set_size(search->path, 0);
  return search->structure->find_path(search->structure, search->goal, search->strikes,
                                      search->path);
}

/* Exchanges a member's hazard with that at which its event strikes, which a second call undoes. */
static void swap_strike(CutSearch *search, HfCondition *member)
{
  double before = search->strikes[member->event];
  search->strikes[member->event] = member->hazard;
  member->hazard = before;
}

/* Of members that were swapped in, drops those that the cut does not need, and swaps all out. */
static void minimize(CutSearch *search, GArray *cut, gboolean is_cut)
{
  for (guint i = cut->len; is_cut && i-- > 0;) {
    HfCondition *member = condition_at(cut, i);
    gboolean is_outdone = FALSE; /* by an earlier strike of its event */
    for (guint later = i + 1; later < cut->len && !is_outdone; later++)
      if ((is_outdone = condition_at(cut, later)->event == member->event))
        condition_at(cut, later)->hazard = member->hazard;
    if (!is_outdone)
      swap_strike(search, member);
    if (!is_outdone && is_met(search))
      swap_strike(search, member);
    else
      g_array_remove_index(cut, i);
  }
  for (guint i = cut->len; i-- > 0;)
    swap_strike(search, condition_at(cut, i));
  g_array_sort(cut, hf_condition_compare);
}

/* What else must strike for the goal to fail, or NULL if that cannot have a probability above
 * `least`. Nothing that would do is likelier than `bound`. */
static GArray *complete(CutSearch *search, double least, double *bound)
{
  g_autoptr(GArray) cut = new_conditions();
  g_autoptr(GArray) payees = new_conditions();

  for (*bound = 1; *bound > least && is_met(search);) {
    HfCondition cheapest = {0};
    double price = INFINITY;
    for (guint i = 0; i < search->path->len; i++) {
      HfCondition member = *condition_at(search->path, i);
      if (member.hazard <= search->sure[member.event] || search->in_use[member.event])
        continue;
      double paid = fmax(search->paid[member.event], cost_of(search->strikes[member.event]));
      double own = fmax(cost_of(member.hazard) - paid, 0);
      if (own <= price + 1e-9) {
        price = own;
        cheapest = member;
      }
    }
    *bound *= exp(-price);
    if (isinf(price))
      break;
    for (guint i = 0; i < search->path->len; i++)
      search->paid[condition_at(search->path, i)->event] += price;
    g_array_append_vals(payees, search->path->data, search->path->len);
    swap_strike(search, &cheapest);
    g_array_append_val(cut, cheapest);
  }
  for (guint i = 0; i < payees->len; i++)
    search->paid[condition_at(payees, i)->event] = 0;
  minimize(search, cut, *bound > least);
  return *bound > least ? g_steal_pointer(&cut) : NULL;
}

static gboolean is_spent(const CutSearch *search)
{
  return search->structure->steps > 0 || search->sets->terms->len > MOST_TERMS ||
         hf_budget_check(search->budget);
}

/* Writes the product of the members, each with its substitutes that keep the whole above `least`.
 * All others of the cut are struck. */
static guint write_product(CutSearch *search, guint parent, GArray *members, double least)
{
  HfCutSets *sets = search->sets;
  guint all = hf_cut_sets_open(sets, parent, HF_TERM_ALL, (HfCondition){0});
  double whole = probability_of(members), bound;

  for (guint i = 0; i < members->len; i++) {
    search->in_use[condition_at(members, i)->event] = TRUE;
    swap_strike(search, condition_at(members, i));
  }
  for (guint i = 0; i < members->len; i++) {
    HfCondition *member = condition_at(members, i);
    swap_strike(search, member);
    guint any = hf_cut_sets_open(sets, all, HF_TERM_ANY, (HfCondition){0});
    double own_least = least * (-expm1(-member->hazard) / whole);
    hf_cut_sets_close(sets, hf_cut_sets_open(sets, any, HF_TERM_LEAF, *member));
    /* The substitutes of a lone member are found by the caller, or in the regions. */
    while (members->len > 1 && !is_spent(search)) {
      g_autoptr(GArray) substitute = complete(search, own_least, &bound);
      if (!substitute || substitute->len == 0 || probability_of(substitute) <= own_least)
        break;
      write_product(search, any, substitute, own_least);
    }
    hf_cut_sets_close(sets, any);
    swap_strike(search, member);
  }
  for (guint i = 0; i < members->len; i++)
    swap_strike(search, condition_at(members, i));
  hf_cut_sets_close(sets, all);
  return all;
}

static void impose(CutSearch *search, const GArray *constraints, gboolean with_down)
{
  for (guint i = 0; i < constraints->len; i++) {
    Constraint constraint = g_array_index(constraints, Constraint, i);
    guint event = constraint.condition.event;
    if (!constraint.down)
      search->sure[event] = fmax(search->sure[event], constraint.condition.hazard);
    else if (with_down)
      search->strikes[event] = fmin(search->strikes[event], constraint.condition.hazard);
  }
}

static void lift(CutSearch *search, const GArray *constraints)
{
  for (guint i = 0; i < constraints->len; i++) {
    guint event = g_array_index(constraints, Constraint, i).condition.event;
    search->sure[event] = 0;
    search->strikes[event] = INFINITY;
  }
}

static void free_region(gpointer region)
{
  g_array_unref(((CutRegion *)region)->constraints);
  g_array_unref(((CutRegion *)region)->cut);
  g_free(region);
}

static int by_priority(gconstpointer a, gconstpointer b, gpointer unused)
{
  const CutRegion *first = a, *second = b;
  if (first->priority != second->priority)
    return first->priority > second->priority ? -1 : 1;
  return first->serial < second->serial ? -1 : 1;
}

static double multiplicity_of(const GArray *cut)
{
  return fmin(exp2(cut->len), MOST_MULTIPLICITY);
}

static void open_region(CutSearch *search, GArray *constraints, double charge)
{
  double bound;
  impose(search, constraints, TRUE);
  GArray *cut = complete(search, DBL_MIN, &bound);
  lift(search, constraints);
  if (!cut)
    return;
  CutRegion region = {search->goal,
                      search->n_regions++,
                      g_array_copy(constraints),
                      cut,
                      charge,
                      charge * bound * multiplicity_of(cut)};
  g_sequence_insert_sorted(search->open, g_memdup2(&region, sizeof region), by_priority, NULL);
}

/* Keeps a term from holding, through one member of each substitute. With `whole_only`, those of
 * several members are let be. */
static void forbid(const HfCutSets *sets, guint index, gboolean whole_only, GArray *constraints)
{
  const HfTerm *term = hf_cut_sets_term(sets, index);
  guint rarest = index + 1;
  if (term->type == HF_TERM_LEAF)
    g_array_append_vals(constraints, &(Constraint){term->condition, FALSE}, 1);
  for (guint part = index + 1; part < term->end; part = hf_cut_sets_term(sets, part)->end) {
    if (term->type == HF_TERM_ANY)
      forbid(sets, part, whole_only, constraints);
    if (hf_cut_sets_term(sets, part)->mass < hf_cut_sets_term(sets, rarest)->mass)
      rarest = part;
  }
  if (term->type == HF_TERM_ALL &&
      (!whole_only || hf_cut_sets_term(sets, index + 1)->end == term->end))
    forbid(sets, rarest, whole_only, constraints);
}

/* Opens the regions beside a family, and returns the probability of its part in this one. */
static double divide(CutSearch *search, const CutRegion *region, guint family)
{
  const HfCutSets *sets = search->sets;
  GArray *constraints = region->constraints;
  double charge = region->charge;

  for (guint group = family + 1; group < sets->terms->len;) {
    guint mark = constraints->len, end = hf_cut_sets_term(sets, group)->end;
    if (region->cut->len > 0 &&
        bsearch(&hf_cut_sets_term(sets, group + 1)->condition, region->cut->data, region->cut->len,
                sizeof(HfCondition), hf_condition_compare)) {
      forbid(sets, group, region->cut->len <= FEW_GROUPS, constraints);
      open_region(search, constraints, charge);
      g_array_set_size(constraints, mark);
      for (guint i = group; i < end; i++)
        if (hf_cut_sets_term(sets, i)->type == HF_TERM_LEAF)
          g_array_append_vals(constraints,
                              &(Constraint){hf_cut_sets_term(sets, i)->condition, TRUE}, 1);
      charge *= fmin(hf_cut_sets_term(sets, group)->mass, 1);
    }
    group = end;
  }
  return charge;
}

/* The region's cut with those members that are down and that it needs. */
static GArray *whole_cut(CutSearch *search, const CutRegion *region)
{
  GArray *cut = g_array_copy(region->cut);
  for (guint i = 0; i < region->constraints->len; i++)
    if (g_array_index(region->constraints, Constraint, i).down)
      g_array_append_val(cut, g_array_index(region->constraints, Constraint, i).condition);
  for (guint i = 0; i < cut->len; i++) {
    HfCondition *member = condition_at(cut, i);
    member->hazard = fmin(member->hazard, search->strikes[member->event]);
    swap_strike(search, member);
  }
  search->goal = region->goal;
  minimize(search, cut, TRUE);
  return cut;
}

static void explore(CutSearch *search, const CutRegion *region)
{
  HfCutSets *sets = search->sets;
  g_autoptr(GArray) cut = whole_cut(search, region);

  impose(search, region->constraints, FALSE);
  guint family = write_product(search, G_MAXUINT, cut, NEGLIGIBLE * probability_of(cut));
  lift(search, region->constraints);
  for (guint i = family; i < sets->terms->len; i++)
    search->in_use[hf_cut_sets_term(sets, i)->condition.event] = FALSE;
  /* A cut that does not need all that is down belongs to another region, and counts for less. */
  double own = divide(search, region, family);
  hf_cut_sets_keep(sets, family, fmin(own / hf_cut_sets_term(sets, family)->mass, 1));
}

static gboolean is_settled(const CutSearch *search)
{
  double open = 0, little = SETTLED * search->sets->mass;
  for (GSequenceIter *at = g_sequence_get_begin_iter(search->open);
       open <= little && !g_sequence_iter_is_end(at); at = g_sequence_iter_next(at))
    open += ((const CutRegion *)g_sequence_get(at))->priority;
  return open <= little;
}

/* From the open regions whose best cut is in no family. */
static double find_doubt(const CutSearch *search)
{
  double open = 0;
  for (GSequenceIter *at = g_sequence_get_begin_iter(search->open); !g_sequence_iter_is_end(at);
       at = g_sequence_iter_next(at)) {
    const CutRegion *region = g_sequence_get(at);
    g_autoptr(GArray) strikes = g_array_copy(region->cut);
    for (guint i = 0; i < region->constraints->len; i++)
      if (g_array_index(region->constraints, Constraint, i).down)
        g_array_append_val(strikes, g_array_index(region->constraints, Constraint, i).condition);
    g_array_sort(strikes, hf_condition_compare);
    while (strikes->len > 0 &&
           condition_at(strikes, strikes->len - 1)->event >= search->sets->n_drawn)
      g_array_set_size(strikes, strikes->len - 1);
    if (hf_cut_sets_count(search->sets, condition_at(strikes, 0), strikes->len) < 1)
      open += region->charge * probability_of(region->cut) * multiplicity_of(region->cut);
  }
  return open == 0                               ? 0
         : open < UNSETTLED * search->sets->mass ? open / search->sets->mass
                                                 : INFINITY;
}

HfCutSets *hf_find_cut_sets(HfStructure *structure, guint group, double effort,
                            const HfBudget *budget)
{
  gsize n = structure->n_events + 1;
  g_autofree double *numbers = g_new0(double, 3 * n);
  g_autofree gboolean *in_use = g_new0(gboolean, n);
  g_autoptr(GSequence) open = g_sequence_new(NULL);
  g_autoptr(GArray) path = new_conditions();
  g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(Constraint));
  CutSearch search = {.structure = structure,
                      .budget = budget,
                      .sets = hf_cut_sets_new(HF_SETS_CUTS, structure->n_drawn),
                      .open = open,
                      .path = path,
                      .goal = structure->first_goal[group],
                      .strikes = numbers,
                      .paid = numbers + n,
                      .sure = numbers + 2 * n,
                      .in_use = in_use};

  for (gsize event = 0; event < n; event++)
    search.strikes[event] = INFINITY;
  structure->steps = -effort;
  for (; search.goal < structure->first_goal[group + 1] && !is_spent(&search); search.goal++)
    open_region(&search, none, 1);
  gboolean has_all_goals = search.goal == structure->first_goal[group + 1];

  /* Looking at all open regions takes as long as exploring some, so it is done now and then. */
  for (guint wait = 0; !g_sequence_is_empty(open); wait--) {
    if (wait == 0 && is_settled(&search))
      break;
    wait = wait > 0 ? wait : 1 + (guint)g_sequence_get_length(open) / 64;
    CutRegion *region = g_sequence_get(g_sequence_get_begin_iter(open));
    g_sequence_remove(g_sequence_get_begin_iter(open));
    explore(&search, region);
    free_region(region);
    if (is_spent(&search))
      break;
  }
  hf_cut_sets_finish(search.sets);
  search.sets->doubt = has_all_goals ? find_doubt(&search) : INFINITY;
  g_sequence_foreach(open, (GFunc)(GCallback)free_region, NULL);
  return search.sets;
}
