#include "engine/program/solver.h"

#include <math.h>
#include <string.h>

#include "engine/program/frontier.h"
#include "engine/program/order.h"
#include "engine/program/packing.h"
#include "engine/program/reduce.h"
#include "engine/program/risk-order.h"
#include "engine/program/subsets.h"

#define SECONDS_PER_SUBSET_STEP 1e-9
/* Following the failures that never happen takes several times as long, and is left out past these.
 */
#define MOST_PROBED_STATES 1e6
#define MOST_PROBED_SECONDS 0.1
/* Times the unreliability: a chance to fail that changes no digit of it. */
#define NEGLIGIBLE 0x1p-70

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

static Plan plan_with_risks(const HfCore *core, const HfBudget *budget)
{
  Plan plan = {.core = core, .subsets_cost = INFINITY};
  double by_subsets = hf_subsets_cost(core->instance) * SECONDS_PER_SUBSET_STEP;
  plan.passage =
      hf_passage_with_risks(core->instance, by_subsets / HF_SECONDS_PER_STATE, budget, &plan.cost);
  plan.cost *= HF_SECONDS_PER_STATE;
  return plan;
}

static Plan plan_core(const HfCore *core, HfCoreMethod method, const HfBudget *budget)
{
  if (core->instance->risks)
    return plan_with_risks(core, budget);
  Plan plan = {.core = core, .subsets_cost = INFINITY, .cost = INFINITY};
  if (method != HF_CORES_FRONTIER)
    plan.subsets_cost = hf_subsets_cost(core->instance) * SECONDS_PER_SUBSET_STEP;
  HfOrder order = {.dense_cost = INFINITY};
  if (method != HF_CORES_SUBSETS)
    order =
        hf_order_search(&core->instance->graph, plan.subsets_cost / HF_SECONDS_PER_STATE, budget);
  if (order.nodes)
    plan.passage = hf_passage_new(core->instance, order.nodes);
  g_free(order.nodes);
  plan.by_subsets = !plan.passage || plan.subsets_cost < order.dense_cost * HF_SECONDS_PER_STATE;
  plan.cost = plan.by_subsets ? plan.subsets_cost : order.cost * HF_SECONDS_PER_STATE;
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
  HfChance *chances = g_new(HfChance, hf_instance_n_events(core->instance));
  for (guint event = 0; event < hf_instance_n_events(core->instance); event++)
    chances[event] = parts[core->parts[event]];
  return chances;
}

/* Of the events that never strike, those that stand for something. NULL for none. */
static gboolean *find_never_striking(const HfSolver *solver, const Plan *plan,
                                     const HfChance *chances)
{
  guint n_events = hf_instance_n_events(plan->core->instance);
  gboolean *probed = NULL;
  for (guint event = 0; event < n_events; event++)
    if (chances[event].down == 0 && plan->core->parts[event] != solver->reduction->n_events) {
      probed = probed ? probed : g_new0(gboolean, n_events);
      probed[event] = TRUE;
    }
  return probed;
}

/* The subset method divides by a link's chance to fail, so those without one get a negligible one
 * for a second run. */
static HfEnding differentiate_subsets(const Plan *plan, const HfChance *chances,
                                      const HfBudget *budget, HfChance *chance, double *birnbaum)
{
  const HfInstance *instance = plan->core->instance;
  HfEnding ending = hf_subsets_solve(instance, chances, budget, chance, birnbaum);
  if (ending != HF_ENDED_DONE || plan->cost > MOST_PROBED_SECONDS)
    return ending;
  guint size = hf_instance_size(instance);
  g_autofree HfChance *raised = g_memdup2(chances, size * sizeof(HfChance));
  g_autofree double *found = g_new(double, size);
  double least = NEGLIGIBLE * (chance->down > 0 ? chance->down : NEGLIGIBLE);
  HfBudget last = hf_budget_slice(budget, 1, 1);
  gboolean any = FALSE;
  for (guint link = instance->n_nodes; link < size; link++)
    if (chances[link].down == 0) {
      raised[link].down = least;
      any = TRUE;
    }
  if (any && hf_subsets_solve(instance, raised, &last, &(HfChance){0}, found) == HF_ENDED_DONE)
    for (guint link = instance->n_nodes; link < size; link++)
      if (chances[link].down == 0)
        birnbaum[link] = found[link] < least * size ? 0 : found[link];
  return HF_ENDED_DONE;
}

static HfEnding differentiate_frontier(const HfSolver *solver, const Plan *plan,
                                       const HfChance *chances, const HfBudget *budget,
                                       HfChance *chance, double *birnbaum, double *gains)
{
  guint n_events = hf_instance_n_events(plan->core->instance);
  double visited;
  HfEnding ending =
      hf_frontier_differentiate(plan->passage, chances, NULL, budget, chance, birnbaum,
                                plan->passage->trial_planes ? gains : NULL, &visited);
  g_autofree gboolean *probed = find_never_striking(solver, plan, chances);
  if (ending != HF_ENDED_DONE || !probed)
    return ending;
  g_autofree double *found = g_new0(double, n_events);
  HfBudget last = hf_budget_slice(budget, 1, 1);
  gboolean known = !gains && visited <= MOST_PROBED_STATES &&
                   hf_frontier_differentiate(plan->passage, chances, probed, &last, &(HfChance){0},
                                             found, NULL, &visited) == HF_ENDED_DONE;
  for (guint event = 0; event < n_events; event++)
    if (probed[event])
      birnbaum[event] = known ? found[event] : NAN;
  return HF_ENDED_DONE;
}

/* `birnbaum` is by part. */
static HfEnding solve_core(const HfSolver *solver, const Plan *plan, const HfChance *parts,
                           const HfBudget *budget, HfChance *chance, double *birnbaum,
                           double *gains)
{
  const HfInstance *instance = plan->core->instance;
  g_autofree HfChance *chances = core_chances(plan->core, parts);
  g_autofree double *own = birnbaum ? g_new0(double, hf_instance_n_events(instance)) : NULL;
  HfEnding ending;
  if (plan->by_subsets) {
    if (hf_budget_now(budget) + plan->cost / 4 > budget->deadline)
      return HF_ENDED_OUT_OF_TIME;
    ending = own ? differentiate_subsets(plan, chances, budget, chance, own)
                 : hf_subsets_solve(instance, chances, budget, chance, NULL);
  } else if (own) {
    ending = differentiate_frontier(solver, plan, chances, budget, chance, own, gains);
  } else {
    HfChanceRange range = {0};
    ending = hf_frontier_solve(plan->passage, chances, HF_KEEP_ALL, budget, &range);
    *chance = range.best;
  }
  for (guint event = 0; own && event < hf_instance_n_events(instance); event++)
    birnbaum[plan->core->parts[event]] = own[event];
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

static void finish_birnbaum(const HfSolver *solver, const HfChance *parts, const HfChance *factors,
                            double *of_parts, double *gains)
{
  const GArray *required = solver->reduction->required;
  g_autofree double *others = weigh_factors(factors, solver->n_plans + required->len);
  for (guint i = 0; i < solver->n_plans; i++) {
    const HfCore *core = solver->plans[i].core;
    for (guint event = 0; event < hf_instance_n_events(core->instance); event++)
      of_parts[core->parts[event]] = hf_birnbaum_times(of_parts[core->parts[event]], others[i]);
  }
  for (guint i = 0; i < required->len; i++)
    of_parts[hf_index_at(required, i)] = others[solver->n_plans + i];
  hf_reduction_spread(solver->reduction, parts, of_parts);
  for (guint node = 0; gains && solver->n_plans > 0 && node < solver->n_nodes; node++)
    gains[node] = MAX(0, gains[node] * others[0]);
}

HfEnding hf_solver_exact(const HfSolver *solver, const HfChance *chances, const HfBudget *budget,
                         HfChance *chance, double *birnbaum, double *gains)
{
  const HfReduction *reduction = solver->reduction;
  guint n_factors = solver->n_plans + reduction->required->len;
  g_autofree HfChance *parts = hf_reduction_chances(reduction, chances);
  g_autofree HfChance *factors = g_new0(HfChance, n_factors);
  g_autofree double *of_parts = birnbaum ? g_new0(double, hf_reduction_n_parts(reduction)) : NULL;
  if (gains)
    memset(gains, 0, solver->n_nodes * sizeof(double));

  double done = 0, total = hf_solver_cost(solver) + HF_SECONDS_PER_STATE;
  if (isinf(total))
    return HF_ENDED_OUT_OF_MEMORY;
  for (guint i = 0; i < solver->n_plans; done += solver->plans[i++].cost) {
    HfBudget slice = hf_budget_slice(budget, done / total, (done + solver->plans[i].cost) / total);
    HfEnding ending =
        solve_core(solver, &solver->plans[i], parts, &slice, &factors[i], of_parts, gains);
    if (ending != HF_ENDED_DONE)
      return ending;
  }
  for (guint i = 0; i < reduction->required->len; i++)
    factors[solver->n_plans + i] = parts[hf_index_at(reduction->required, i)];
  *chance = HF_CHANCE_CERTAIN;
  for (guint i = 0; i < n_factors; i++)
    *chance = hf_chance_both(*chance, factors[i]);

  if (birnbaum) {
    finish_birnbaum(solver, parts, factors, of_parts, gains);
    for (guint event = 0; event < reduction->n_events; event++)
      birnbaum[event] = of_parts[event] < 0 ? 0 : of_parts[event];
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
  if (plan->subsets_cost <= HF_SECONDS_PER_STATE * keep * hf_instance_size(instance)) {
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
