#include "engine/program/risk-solver-private.h"

#include <string.h>

#include "engine/program/reduce.h"

#define SECONDS_PER_ELEMENT 3e-7 /* that a solution takes however small its table */
#define MOST_UNIONS 16384
/* So many are listed in any case, for when the table that carries the risks outgrows the memory. */
#define FEW_UNIONS 64

static double carrying_cost(const HfRiskSolver *solver)
{
  return solver->carrying ? hf_solver_cost(solver->carrying) : INFINITY;
}

static double conditioning_cost(const HfRiskSolver *solver)
{
  return solver->unions ? hf_unions_count(solver->unions) * solver->union_cost : INFINITY;
}

static gboolean has_risks_left(const HfRiskSolver *solver)
{
  return solver->folding && solver->folding->instance->risks;
}

HfRiskSolver *hf_risk_solver_new(HfInstance *instance, HfRiskMethod method, const HfBudget *budget)
{
  HfRiskSolver *solver = g_new0(HfRiskSolver, 1);
  solver->method = method;
  if (instance->risks)
    solver->folding = hf_fold_risks(instance);
  g_clear_pointer(&instance->risks, hf_risk_index_free);
  solver->plain = hf_solver_new(instance, HF_CORES_CHEAPEST, budget);
  if (!has_risks_left(solver))
    return solver;

  const HfInstance *folded = solver->folding->instance;
  solver->union_cost =
      hf_solver_cost(solver->plain) + SECONDS_PER_ELEMENT * hf_instance_size(folded);
  if (method != HF_RISKS_CONDITIONED)
    solver->carrying =
        hf_solver_new(hf_folding_copy_instance(solver->folding), HF_CORES_CHEAPEST, budget);
  if (method != HF_RISKS_CARRIED && isfinite(solver->union_cost)) {
    HfBudget planning = hf_budget_share(budget, 0.25);
    double most = carrying_cost(solver) / solver->union_cost;
    solver->unions = hf_unions_all(folded, (guint)CLAMP(most, FEW_UNIONS, MOST_UNIONS), &planning);
  }
  return solver;
}

void hf_risk_solver_free(HfRiskSolver *solver)
{
  g_clear_pointer(&solver->unions, hf_unions_free);
  g_clear_pointer(&solver->carrying, hf_solver_free);
  g_clear_pointer(&solver->folding, hf_folding_free);
  hf_solver_free(solver->plain);
  g_free(solver);
}

double hf_risk_solver_cost(const HfRiskSolver *solver)
{
  return has_risks_left(solver) ? fmin(carrying_cost(solver), conditioning_cost(solver))
                                : hf_solver_cost(solver->plain);
}

/* Whether the unions that are left can be solved in time, at half the time of those so far. */
static HfEnding check_pace(const HfBudget *budget, double began, guint done, guint count)
{
  double now = hf_budget_now(budget);
  if (done > 0 && now + 0.5 * (now - began) * (count - done) / done > budget->deadline)
    return HF_ENDED_OUT_OF_TIME;
  return hf_budget_check(budget);
}

static HfEnding condition(const HfRiskSolver *solver, const HfChance *chances,
                          const HfBudget *budget, HfChance *chance, double *birnbaum, double *gains)
{
  const HfInstance *instance = solver->folding->instance;
  guint size = hf_instance_size(instance), count = hf_unions_count(solver->unions);
  g_autofree double *weights = g_new(double, count), *failing = g_new(double, count);
  g_autofree HfChance *given = g_new(HfChance, size);
  g_autofree double *own = birnbaum ? g_new(double, size) : NULL;
  g_autofree double *own_gains = gains ? g_new(double, instance->n_nodes) : NULL;
  double began = hf_budget_now(budget);

  *chance = (HfChance){0, hf_unions_weigh(solver->unions, chances + size, weights)};
  if (gains)
    memset(gains, 0, instance->n_nodes * sizeof(double));
  for (guint index = 0; index < count; index++) {
    double weight = weights[index];
    if (weight == 0 && !birnbaum)
      continue;
    HfBudget slice = hf_budget_slice(budget, (double)index / count, (index + 1.0) / count);
    HfChance part;
    hf_unions_take_down(solver->unions, index, memcpy(given, chances, size * sizeof(HfChance)));
    HfEnding ending = check_pace(budget, began, index, count);
    if (ending == HF_ENDED_DONE)
      ending = hf_solver_exact(solver->plain, given, &slice, &part, own, own_gains);
    if (ending != HF_ENDED_DONE)
      return ending;
    failing[index] = part.down;
    *chance = (HfChance){chance->up + weight * part.up, chance->down + weight * part.down};
    for (guint element = 0; own && element < size; element++)
      if (!hf_unions_hold(solver->unions, index, element))
        birnbaum[element] += hf_birnbaum_times(own[element], weight);
    for (guint node = 0; gains && node < instance->n_nodes; node++)
      gains[node] += weight * own_gains[node];
  }
  if (birnbaum)
    hf_unions_differentiate(solver->unions, chances + size, failing, birnbaum + size);
  return HF_ENDED_DONE;
}

/* `birnbaum` is zero. */
static HfEnding solve_folded(const HfRiskSolver *solver, const HfChance *chances,
                             const HfBudget *budget, HfChance *chance, double *birnbaum,
                             double *gains)
{
  if (!has_risks_left(solver))
    return hf_solver_exact(solver->plain, chances, budget, chance, birnbaum, gains);
  HfEnding ending = HF_ENDED_OUT_OF_MEMORY;
  if (carrying_cost(solver) < conditioning_cost(solver))
    ending = hf_solver_exact(solver->carrying, chances, budget, chance, birnbaum, gains);
  if (ending == HF_ENDED_OUT_OF_MEMORY && solver->unions)
    ending = condition(solver, chances, budget, chance, birnbaum, gains);
  return ending;
}

HfEnding hf_risk_solver_exact(const HfRiskSolver *solver, const HfChance *chances,
                              const HfBudget *budget, HfChance *chance, double *birnbaum,
                              double *gains)
{
  const HfFolding *folding = solver->folding;
  if (!folding)
    return hf_solver_exact(solver->plain, chances, budget, chance, birnbaum, gains);
  guint n_events = hf_instance_n_events(folding->instance);
  g_autofree HfChance *folded = hf_folding_chances(folding, chances);
  g_autofree double *own = birnbaum ? g_new0(double, n_events + 1) : NULL;
  HfChance rest, factor = folded[n_events];
  HfEnding ending = solve_folded(solver, folded, budget, &rest, own, gains);
  if (ending != HF_ENDED_DONE)
    return ending;

  *chance = hf_chance_both(factor, rest);
  for (guint node = 0; gains && node < folding->instance->n_nodes; node++)
    gains[node] *= factor.up;
  if (own) {
    for (guint event = 0; event < n_events; event++)
      own[event] = hf_birnbaum_times(own[event], factor.up);
    own[n_events] = rest.up;
    hf_folding_spread(folding, chances, own, birnbaum);
  }
  return HF_ENDED_DONE;
}
