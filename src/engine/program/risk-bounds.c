/* Two bounds are intersected: those of the table that carries the risks, and the sum over their
 * likeliest unions, with the probability of the others as its width. */
#include "engine/program/risk-solver-private.h"

/* For each state that a table may keep, the unions get at least so many seconds. */
#define SECONDS_PER_KEEP 1e-4
#define MOST_UNIONS 1000000
/* Bounds that are wider than this ratio get each risk alone solved at once, within these seconds.
 */
#define WIDE 1.01
#define MOST_FIRST_SECONDS 1.0
/* If fewer can be solved exactly, these many get bounds of their own. */
#define FEW_UNIONS 8

struct HfRiskBounds {
  const HfRiskSolver *solver;
  HfChance *chances; /* of the folded events */
  HfChance factor;
  HfBounds *table; /* or NULL */
  HfLikelyUnions few;
  HfBounds *of_few[FEW_UNIONS];
  HfChanceRange range; /* without the factor */
};

static const HfChanceRange anything = {{0, 1}, {1, 0}};

HfRiskBounds *hf_risk_bounds_new(const HfRiskSolver *solver, const HfChance *chances)
{
  HfRiskBounds *bounds = g_new(HfRiskBounds, 1);
  *bounds = (HfRiskBounds){solver, .factor = HF_CHANCE_CERTAIN, .range = anything};
  const HfSolver *by_table = solver->plain;
  if (solver->folding) {
    const HfInstance *instance = solver->folding->instance;
    chances = bounds->chances = hf_folding_chances(solver->folding, chances);
    bounds->factor = chances[hf_instance_n_events(instance)];
    by_table = instance->risks ? solver->carrying : by_table;
  }
  bounds->table = by_table ? hf_bounds_new(by_table, chances) : NULL;
  return bounds;
}

void hf_risk_bounds_free(HfRiskBounds *bounds)
{
  for (guint i = 0; i < FEW_UNIONS; i++)
    g_clear_pointer(&bounds->of_few[i], hf_bounds_free);
  hf_likely_unions_clear(&bounds->few);
  g_clear_pointer(&bounds->table, hf_bounds_free);
  g_free(bounds->chances);
  g_free(bounds);
}

static gboolean is_exact(HfChanceRange range)
{
  return range.worst.up == range.best.up && range.worst.down == range.best.down;
}

static void narrow(HfRiskBounds *bounds, HfChanceRange range)
{
  bounds->range = is_exact(range) ? range : hf_chance_range_intersect(bounds->range, range);
}

static void add_part(HfChanceRange *sum, double weight, HfChanceRange part)
{
  sum->worst.up += weight * part.worst.up;
  sum->worst.down += weight * part.worst.down;
  sum->best.up += weight * part.best.up;
  sum->best.down += weight * part.best.down;
}

/* `ranges` are those of the first `count` unions of the list. No other does better than the empty
 * one. */
static void sum_unions(HfRiskBounds *bounds, const HfLikelyUnions *likely,
                       const HfChanceRange *ranges, guint count)
{
  HfChanceRange sum = {{0, likely->fails}, {0, likely->fails}}, others = anything;
  double rest = likely->rest;
  for (guint i = 0; i < likely->list->len; i++) {
    HfLikelyUnion entry = g_array_index(likely->list, HfLikelyUnion, i);
    if (i >= count) {
      rest += entry.weight;
      continue;
    }
    add_part(&sum, entry.weight, ranges[i]);
    if (entry.index == 0)
      others.best = ranges[i].best;
  }
  add_part(&sum, rest, others);
  narrow(bounds, sum);
}

static HfLikelyUnions find_likeliest(const HfRiskBounds *bounds, guint most, const HfBudget *budget)
{
  const HfInstance *instance = bounds->solver->folding->instance;
  HfBudget half = hf_budget_share(budget, 0.5);
  return hf_unions_likeliest(instance, bounds->chances + hf_instance_size(instance), most, &half);
}

static HfChance *chances_given(const HfRiskBounds *bounds, const HfLikelyUnions *likely,
                               guint place)
{
  guint size = hf_instance_size(bounds->solver->folding->instance);
  HfChance *given = g_memdup2(bounds->chances, size * sizeof(HfChance));
  hf_unions_take_down(likely->unions, g_array_index(likely->list, HfLikelyUnion, place).index,
                      given);
  return given;
}

static HfEnding solve_likeliest(HfRiskBounds *bounds, guint most, const HfBudget *budget)
{
  g_auto(HfLikelyUnions) likely = find_likeliest(bounds, most, budget);
  g_autofree HfChanceRange *ranges = g_new0(HfChanceRange, likely.list->len);
  HfEnding ending = HF_ENDED_DONE;
  guint done = 0;
  for (; done < likely.list->len; done++) {
    g_autofree HfChance *given = chances_given(bounds, &likely, done);
    if ((ending = hf_budget_check(budget)) ||
        (ending =
             hf_solver_exact(bounds->solver->plain, given, budget, &ranges[done].best, NULL, NULL)))
      break;
    ranges[done].worst = ranges[done].best;
  }
  sum_unions(bounds, &likely, ranges, done);
  return ending == HF_ENDED_DONE && most == MOST_UNIONS ? HF_ENDED_OUT_OF_MEMORY : ending;
}

static HfEnding bound_few(HfRiskBounds *bounds, gsize keep, const HfBudget *budget)
{
  if (!bounds->few.list)
    bounds->few = find_likeliest(bounds, FEW_UNIONS, budget);
  HfChanceRange ranges[FEW_UNIONS] = {0};
  HfEnding worst = HF_ENDED_DONE;
  guint count = bounds->few.list->len;
  for (guint i = 0; i < count; i++) {
    if (!bounds->of_few[i]) {
      g_autofree HfChance *given = chances_given(bounds, &bounds->few, i);
      bounds->of_few[i] = hf_bounds_new(bounds->solver->plain, given);
    }
    HfEnding ending = hf_bounds_tighten(bounds->of_few[i], keep, budget);
    worst = ending != HF_ENDED_DONE ? ending : worst;
    ranges[i] = hf_bounds_range(bounds->of_few[i]);
  }
  sum_unions(bounds, &bounds->few, ranges, count);
  return worst;
}

HfEnding hf_risk_bounds_tighten(HfRiskBounds *bounds, gsize keep, const HfBudget *budget)
{
  const HfRiskSolver *solver = bounds->solver;
  if (!solver->folding || !solver->folding->instance->risks) {
    HfEnding ending = hf_bounds_tighten(bounds->table, keep, budget);
    bounds->range = hf_bounds_range(bounds->table);
    return ending;
  }
  guint size = hf_instance_size(solver->folding->instance);
  double seconds = (double)keep * fmax(SECONDS_PER_KEEP, HF_SECONDS_PER_STATE * size);
  double most = fmin(seconds / solver->union_cost, MOST_UNIONS);
  double carrying = solver->carrying ? hf_solver_cost(solver->carrying) : INFINITY;
  HfEnding by_table = HF_ENDED_OUT_OF_MEMORY, by_unions = HF_ENDED_OUT_OF_MEMORY;

  if (bounds->table && !is_exact(bounds->range)) {
    by_table = hf_bounds_tighten(bounds->table, keep, budget);
    narrow(bounds, hf_bounds_range(bounds->table));
  }
  if (is_exact(bounds->range))
    return HF_ENDED_DONE;
  if (solver->method == HF_RISKS_CARRIED)
    return by_table;
  double each_risk = 2.0 * hf_instance_n_risks(solver->folding->instance);
  HfChanceRange range = hf_risk_bounds_range(bounds);
  if (range.worst.down > WIDE * range.best.down &&
      each_risk * solver->union_cost <= MOST_FIRST_SECONDS)
    most = fmax(most, each_risk);
  if (most >= FEW_UNIONS)
    by_unions = solve_likeliest(bounds, (guint)most, budget);
  else if (carrying >= FEW_UNIONS * solver->union_cost)
    by_unions = bound_few(bounds, keep, budget);
  return by_unions == HF_ENDED_DONE ? by_unions : by_table;
}

HfChanceRange hf_risk_bounds_range(const HfRiskBounds *bounds)
{
  return (HfChanceRange){hf_chance_both(bounds->factor, bounds->range.worst),
                         hf_chance_both(bounds->factor, bounds->range.best)};
}
