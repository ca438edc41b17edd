#include "engine/program/solver.h"

#include <math.h>
#include <string.h>

#include "engine/program/frontier.h"
#include "engine/program/order.h"
#include "engine/program/packing.h"
#include "engine/program/reduce.h"
#include "engine/program/subsets.h"

/* Rough costs, to choose between methods. */
#define SECONDS_PER_STATE 2e-8
#define SECONDS_PER_SUBSET_STEP 1e-9

typedef struct {
  const HfCore *core;
  HfPassage *passage;  /* NULL if the frontier method does not apply */
  double subsets_cost; /* seconds */
  gboolean by_subsets;
  double cost;
} Plan;

struct HfSolver {
  HfReduction *reduction;
  guint n_nodes, n_plans;
  Plan *plans;
};

static Plan plan_core(const HfCore *core, HfCoreMethod method, const HfBudget *budget)
{
  Plan plan = {.core = core, .subsets_cost = INFINITY, .cost = INFINITY};
  if (method != HF_CORES_FRONTIER)
    plan.subsets_cost = hf_subsets_cost(core->instance) * SECONDS_PER_SUBSET_STEP;
  HfOrder order = {.dense_cost = INFINITY};
  if (method != HF_CORES_SUBSETS)
    order = hf_order_search(&core->instance->graph, plan.subsets_cost / SECONDS_PER_STATE, budget);
  if (order.nodes)
    plan.passage = hf_passage_new(core->instance, order.nodes);
  g_free(order.nodes);
  plan.by_subsets = !plan.passage || plan.subsets_cost < order.dense_cost * SECONDS_PER_STATE;
  plan.cost = plan.by_subsets ? plan.subsets_cost : order.cost * SECONDS_PER_STATE;
  return plan;
}

HfSolver *hf_solver_new(HfInstance *instance, HfCoreMethod method, const HfBudget *budget)
{
  HfSolver *solver = g_new(HfSolver, 1);
  solver->n_nodes = instance->n_nodes;
  solver->reduction = hf_reduce(instance);
  solver->n_plans = solver->reduction->cores->len;
  solver->plans = g_new(Plan, solver->n_plans);
  HfBudget planning = hf_budget_share(budget, 0.25);
  for (guint i = 0; i < solver->n_plans; i++)
    solver->plans[i] =
        plan_core(&g_array_index(solver->reduction->cores, HfCore, i), method, &planning);
  return solver;
}

void hf_solver_free(HfSolver *solver)
{
  for (guint i = 0; i < solver->n_plans; i++)
    g_clear_pointer(&solver->plans[i].passage, hf_passage_free);
  g_free(solver->plans);
  hf_reduction_free(solver->reduction);
  g_free(solver);
}

double hf_solver_cost(const HfSolver *solver)
{
  double cost = 0;
  for (guint i = 0; i < solver->n_plans; i++)
    cost += solver->plans[i].cost;
  return cost;
}

static HfChance *core_chances(const HfCore *core, const HfChance *parts)
{
  HfChance *chances = g_new(HfChance, hf_instance_size(core->instance));
  for (guint element = 0; element < hf_instance_size(core->instance); element++)
    chances[element] = parts[core->parts[element]];
  return chances;
}

/* `importance` is by part. */
static HfEnding solve_core(const Plan *plan, const HfChance *parts, const HfBudget *budget,
                           HfChance *chance, double *importance, double *gains)
{
  const HfInstance *instance = plan->core->instance;
  g_autofree HfChance *chances = core_chances(plan->core, parts);
  g_autofree double *own = importance ? g_new0(double, hf_instance_size(instance)) : NULL;
  HfEnding ending;
  if (plan->by_subsets) {
    if (hf_budget_now(budget) + plan->cost / 4 > budget->deadline)
      return HF_ENDED_OUT_OF_TIME;
    ending = hf_subsets_solve(instance, chances, budget, chance, own);
  } else if (own) {
    ending = hf_frontier_differentiate(plan->passage, chances, budget, chance, own,
                                       plan->passage->trial_planes ? gains : NULL);
  } else {
    HfChanceRange range = {0};
    ending = hf_frontier_solve(plan->passage, chances, HF_KEEP_ALL, budget, &range);
    *chance = range.best;
  }
  for (guint element = 0; own && element < hf_instance_size(instance); element++)
    importance[plan->core->parts[element]] = own[element];
  return ending;
}

/* What a factor's improving does for the product is scaled by the chance that all others work. */
static double *weigh_factors(const HfChance *factors, guint n_factors)
{
  double *others = g_new(double, n_factors), before = 1, after = 1;
  for (guint i = 0; i < n_factors; before *= factors[i++].up)
    others[i] = before;
  for (guint i = n_factors; i-- > 0; after *= factors[i].up)
    others[i] *= after;
  return others;
}

static void finish_importance(const HfSolver *solver, const HfChance *parts,
                              const HfChance *factors, double *of_parts, double *gains)
{
  const GArray *required = solver->reduction->required;
  g_autofree double *others = weigh_factors(factors, solver->n_plans + required->len);
  for (guint i = 0; i < solver->n_plans; i++) {
    const HfCore *core = solver->plans[i].core;
    for (guint element = 0; element < hf_instance_size(core->instance); element++)
      of_parts[core->parts[element]] *= others[i];
  }
  for (guint i = 0; i < required->len; i++)
    of_parts[hf_index_at(required, i)] =
        factors[solver->n_plans + i].down * others[solver->n_plans + i];
  hf_reduction_spread(solver->reduction, parts, of_parts);
  for (guint node = 0; gains && solver->n_plans > 0 && node < solver->n_nodes; node++)
    gains[node] = MAX(0, gains[node] * others[0]);
}

HfEnding hf_solver_exact(const HfSolver *solver, const HfChance *chances, const HfBudget *budget,
                         HfChance *chance, double *importance, double *gains)
{
  const HfReduction *reduction = solver->reduction;
  guint n_factors = solver->n_plans + reduction->required->len;
  g_autofree HfChance *parts = hf_reduction_chances(reduction, chances);
  g_autofree HfChance *factors = g_new0(HfChance, n_factors);
  g_autofree double *of_parts = importance ? g_new0(double, hf_reduction_n_parts(reduction)) : NULL;
  if (gains)
    memset(gains, 0, solver->n_nodes * sizeof(double));

  double done = 0, total = hf_solver_cost(solver) + SECONDS_PER_STATE;
  if (isinf(total))
    return HF_ENDED_OUT_OF_MEMORY;
  for (guint i = 0; i < solver->n_plans; done += solver->plans[i++].cost) {
    HfBudget slice = hf_budget_slice(budget, done / total, (done + solver->plans[i].cost) / total);
    HfEnding ending = solve_core(&solver->plans[i], parts, &slice, &factors[i], of_parts, gains);
    if (ending != HF_ENDED_DONE)
      return ending;
  }
  for (guint i = 0; i < reduction->required->len; i++)
    factors[solver->n_plans + i] = parts[hf_index_at(reduction->required, i)];
  *chance = HF_CHANCE_CERTAIN;
  for (guint i = 0; i < n_factors; i++)
    *chance = hf_chance_both(*chance, factors[i]);

  if (importance) {
    finish_importance(solver, parts, factors, of_parts, gains);
    for (guint element = 0; element < reduction->n_elements; element++)
      importance[element] = MAX(0, of_parts[element]);
  }
  return HF_ENDED_DONE;
}

typedef struct {
  HfChanceRange range;
  gboolean exact, packed;
} CoreBounds;

struct HfBounds {
  const HfSolver *solver;
  HfChance *parts;
  CoreBounds *cores;
};

HfBounds *hf_bounds_new(const HfSolver *solver, const HfChance *chances)
{
  HfBounds *bounds = g_new(HfBounds, 1);
  *bounds = (HfBounds){solver, hf_reduction_chances(solver->reduction, chances),
                       g_new(CoreBounds, solver->n_plans)};
  for (guint i = 0; i < solver->n_plans; i++)
    bounds->cores[i] = (CoreBounds){.range = {HF_CHANCE_IMPOSSIBLE, HF_CHANCE_CERTAIN}};
  return bounds;
}

void hf_bounds_free(HfBounds *bounds)
{
  g_free(bounds->parts);
  g_free(bounds->cores);
  g_free(bounds);
}

static HfEnding tighten_core(const Plan *plan, const HfChance *chances, gsize keep,
                             const HfBudget *budget, CoreBounds *bounds)
{
  const HfInstance *instance = plan->core->instance;
  HfChanceRange range = bounds->range;
  HfEnding ending = HF_ENDED_OUT_OF_MEMORY;
  if (plan->subsets_cost <= SECONDS_PER_STATE * keep * hf_instance_size(instance)) {
    ending = hf_subsets_solve(instance, chances, budget, &range.best, NULL);
    range.worst = range.best;
  } else if (plan->passage) {
    ending = hf_frontier_solve(plan->passage, chances, keep, budget, &range);
  }
  bounds->exact = ending == HF_ENDED_DONE && range.worst.up == range.best.up &&
                  range.worst.down == range.best.down;
  if (ending == HF_ENDED_DONE)
    bounds->range = bounds->exact ? range : hf_chance_range_intersect(bounds->range, range);
  if (!bounds->exact && !bounds->packed) {
    HfBudget half = hf_budget_share(budget, 0.5);
    bounds->range =
        hf_chance_range_intersect(bounds->range, hf_packing_bounds(instance, chances, &half));
    bounds->packed = TRUE;
  }
  return ending;
}

HfEnding hf_bounds_tighten(HfBounds *bounds, gsize keep, const HfBudget *budget)
{
  HfEnding worst = HF_ENDED_DONE;
  for (guint i = 0; i < bounds->solver->n_plans; i++) {
    if (bounds->cores[i].exact)
      continue;
    const Plan *plan = &bounds->solver->plans[i];
    g_autofree HfChance *chances = core_chances(plan->core, bounds->parts);
    HfEnding ending = tighten_core(plan, chances, keep, budget, &bounds->cores[i]);
    if (ending != HF_ENDED_DONE)
      worst = ending;
  }
  return worst;
}

HfChanceRange hf_bounds_range(const HfBounds *bounds)
{
  const GArray *required = bounds->solver->reduction->required;
  HfChance certain = HF_CHANCE_CERTAIN;
  for (guint i = 0; i < required->len; i++)
    certain = hf_chance_both(certain, bounds->parts[hf_index_at(required, i)]);
  HfChanceRange range = {certain, certain};
  for (guint i = 0; i < bounds->solver->n_plans; i++)
    range = (HfChanceRange){hf_chance_both(range.worst, bounds->cores[i].range.worst),
                            hf_chance_both(range.best, bounds->cores[i].range.best)};
  return range;
}
