/* A cut meets every path, and costs the sum of -log(probability) over its members. The primal-dual
 * method (Goemans and Williamson 1997) pays along a whole path until a member is paid for and
 * strikes, repeats, and then drops the strikes that are not needed. On a network that sends a flow,
 * and the amount paid is a lower bound on the cost of any cut. A cut of k members takes O(k) path
 * searches. */
#include "engine/cuts/cheapest.h"

HfCutSearch hf_cut_search_new(HfStructure *structure, const HfBudget *budget)
{
  gsize n = structure->n_events + 1;
  double *numbers = g_new0(double, 4 * n);
  HfCutSearch search = {.structure = structure,
                        .budget = budget,
                        .path = hf_conditions_new(),
                        .random = hf_random_stream(0, 0),
                        .strikes = numbers,
                        .paid = numbers + n,
                        .sure = numbers + 2 * n,
                        .earliest = numbers + 3 * n,
                        .in_use = g_new0(gboolean, n),
                        .used = hf_conditions_new()};

  for (gsize event = 0; event < n; event++)
    search.strikes[event] = search.earliest[event] = INFINITY;
  return search;
}

void hf_cut_search_clear(HfCutSearch *search)
{
  g_array_unref(search->path);
  g_free(search->strikes);
  g_free(search->in_use);
  g_array_unref(search->used);
}

static double cost_of(const HfCutSearch *search, HfCondition member)
{
  HfRandom own = {search->noise_seed + member.event * HF_RANDOM_STEP};
  return search->noise * (2 * hf_random_uniform(&own) - 1) - log(-expm1(-member.hazard));
}

gboolean hf_goal_is_met(HfCutSearch *search)
{
  search->structure->steps += 10 + 10 * search->path->len;
  g_array_set_size(search->path, 0);
  return search->structure->find_path(search->structure, search->goal, search->strikes,
                                      search->path);
}

void hf_cut_set_struck(HfCutSearch *search, const GArray *cut, guint from, guint to,
                       gboolean struck)
{
  for (guint i = from; i < to; i++)
    search->strikes[hf_condition_at(cut, i)->event] =
        struck ? hf_condition_at(cut, i)->hazard : INFINITY;
}

/* The hazard that the last path asks of an event, or 0. */
static double asked_of(const HfCutSearch *search, guint event)
{
  double hazard = 0;
  for (guint i = 0; i < search->path->len; i++)
    if (hf_condition_at(search->path, i)->event == event)
      hazard = fmax(hazard, hf_condition_at(search->path, i)->hazard);
  return hazard;
}

/* Lets a member strike as late as it may. The last path is one that it alone would break. */
static void postpone(HfCutSearch *search, HfCondition *member)
{
  double *strike = &search->strikes[member->event];
  while ((*strike = asked_of(search, member->event)) > member->hazard) {
    if (!hf_goal_is_met(search)) {
      member->hazard = *strike;
      return;
    }
  }
}

/* Tries to do without a member that is not struck, by letting others strike earlier at less cost.
 * The last path is one that it alone would break, and is so again if that fails. */
static gboolean advance_others(HfCutSearch *search, GArray *cut, guint spared)
{
  double gain = cost_of(search, *hf_condition_at(cut, spared));
  gboolean changed = FALSE;

  do {
    const HfCondition *step = (const HfCondition *)search->path->data,
                      *end = step + search->path->len;
    while (step < end && (isinf(search->strikes[step->event]) || search->in_use[step->event] ||
                          step->hazard <= search->sure[step->event]))
      step++;
    if (step == end ||
        (gain -= cost_of(search, *step) -
                 cost_of(search, (HfCondition){step->event, search->strikes[step->event]})) <= 0) {
      hf_cut_set_struck(search, cut, 0, changed ? cut->len : 0, TRUE);
      hf_cut_set_struck(search, cut, spared, spared + 1, FALSE);
      return changed && !hf_goal_is_met(search);
    }
    search->strikes[step->event] = step->hazard;
    changed = TRUE;
  } while (hf_goal_is_met(search));
  for (guint i = 0; i < cut->len; i++)
    hf_condition_at(cut, i)->hazard = search->strikes[hf_condition_at(cut, i)->event];
  return TRUE;
}

/* Of members that are struck, drops those that the cut does not need, the last first. Runs of them
 * are tried at once, so that a long path does not take a search for each. */
static void minimize(HfCutSearch *search, GArray *cut)
{
  for (guint end = cut->len, run = 1; end > 0; run = MIN(run, end)) {
    hf_cut_set_struck(search, cut, end - run, end, FALSE);
    if (!hf_goal_is_met(search) || (run == 1 && advance_others(search, cut, end - 1))) {
      g_array_remove_range(cut, end -= run, run);
      run *= 2;
    } else {
      if (run == 1)
        postpone(search, hf_condition_at(cut, end - 1));
      hf_cut_set_struck(search, cut, end - run, end, TRUE);
      end -= run == 1;
      run = (run + 1) / 2;
    }
  }
}

/* What is still to pay for a member. An event that strikes earlier also meets the earlier paths,
 * and has what they paid, so the member may be changed to that. */
static double price_of(HfCutSearch *search, HfCondition *member)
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
static double pay(HfCutSearch *search, GArray *cut)
{
  g_autofree double *prices = g_new(double, search->path->len + 1);
  double least = INFINITY;

  for (guint i = 0; i < search->path->len; i++)
    least = fmin(least, prices[i] = price_of(search, hf_condition_at(search->path, i)));
  for (guint i = 0; i < search->path->len && isfinite(least); i++) {
    HfCondition member = *hf_condition_at(search->path, i);
    search->paid[member.event] += least;
    if (prices[i] > least + 1e-9)
      continue;
    if (isinf(search->strikes[member.event]))
      g_array_append_val(cut, member);
    search->strikes[member.event] = fmin(search->strikes[member.event], member.hazard);
  }
  return least;
}

GArray *hf_cut_complete(HfCutSearch *search, double least)
{
  g_autoptr(GArray) cut = hf_conditions_new();
  g_autoptr(GArray) payees = hf_conditions_new();
  double bound = 1; /* on the probability of any that would do */

  while (bound > least && hf_goal_is_met(search)) {
    bound *= exp(-pay(search, cut));
    g_array_append_vals(payees, search->path->data, search->path->len);
  }
  for (guint i = 0; i < payees->len; i++) {
    search->paid[hf_condition_at(payees, i)->event] = 0;
    search->earliest[hf_condition_at(payees, i)->event] = INFINITY;
  }
  for (guint i = 0; i < cut->len; i++)
    hf_condition_at(cut, i)->hazard = search->strikes[hf_condition_at(cut, i)->event];
  if (bound > least)
    minimize(search, cut);
  hf_cut_set_struck(search, cut, 0, cut->len, FALSE);
  g_array_sort(cut, hf_condition_compare);
  search->bound = bound;
  return bound > least ? g_steal_pointer(&cut) : NULL;
}
