#include "engine/schedule/solver.h"

#include <math.h>
#include <string.h>

#include "engine/events.h"
#include "engine/schedule/dense.h"
#include "engine/schedule/sparse.h"
#include "engine/schedule/unstruck.h"

#define FIRST_STATES 64
#define GROWTH 4
#define GROWTH_APART 64
/* The dense pass takes over when its vector is at most this many times the sparse table. */
#define DENSE_ADVANTAGE 16384
/* Dropped probability below this share of the result is lost in the rounding of its sums. */
#define ROUNDING 1e-13

typedef struct {
  const HfCircuit *circuit;
  HfDensePass *dense;   /* NULL where it does not apply, or was too slow */
  HfSparsePass *sparse; /* NULL once the dense pass has solved the part */
  guint max_states;
  HfMass mass;
  double seconds; /* of the last pass */
  /* With risks, the outcomes without a strike may be solved apart. */
  HfUnstruck *unstruck; /* NULL where they cannot */
  gboolean is_apart;
  HfMass unstruck_mass; /* 0 until they are */
  double unstruck_seconds;
  double rest_failure; /* with risks: its share of the chance of a mandatory fault */
} Part;

struct HfLogicSolver {
  const HfLogic *logic;
  HfBudget budget; /* of the call under way */
  HfJob quiet;
  HfThreadPool *alone; /* for small vectors */
  GPtrArray *circuits;
  Part *parts;
  guint max_states;
};

static void use_budget(HfLogicSolver *solver, const HfBudget *budget, gboolean reports)
{
  solver->budget = *budget;
  solver->quiet = hf_job_quiet(budget->job);
  solver->budget.job = reports ? budget->job : &solver->quiet;
}

static double negligible_in(const Part *part)
{
  return ROUNDING * MIN(part->mass.failure + part->rest_failure, part->mass.success);
}

static gboolean is_solved(const Part *part)
{
  return part->mass.unknown <= negligible_in(part);
}

static HfMass add_masses(HfMass a, HfMass b)
{
  return (HfMass){a.failure + b.failure, a.success + b.success, a.unknown + b.unknown};
}

static HfMass run_dense(HfLogicSolver *solver, const Part *part, const HfChance *chances)
{
  gboolean shared = hf_dense_pass_size(part->dense) >= 1 << 17;
  return hf_dense_pass_run(part->dense, chances, shared ? solver->budget.pool : solver->alone,
                           &solver->budget);
}

static void keep_if_tighter(Part *part, HfMass mass)
{
  if (mass.unknown <= part->mass.unknown)
    part->mass = mass;
}

static void try_dense(HfLogicSolver *solver, Part *part, const HfChance *chances)
{
  double began = hf_budget_now(&solver->budget);
  keep_if_tighter(part, run_dense(solver, part, chances));
  part->seconds = hf_budget_now(&solver->budget) - began;
  if (is_solved(part))
    g_clear_pointer(&part->sparse, hf_sparse_pass_free);
  else
    g_clear_pointer(&part->dense, hf_dense_pass_free);
}

static void try_unstruck(HfLogicSolver *solver, Part *part)
{
  const double began = hf_budget_now(&solver->budget);
  const HfMass mass = hf_unstruck_run(part->unstruck, solver->logic->faults, &solver->budget);
  if (mass.unknown > 0) {
    g_clear_pointer(&part->unstruck, hf_unstruck_free);
    return;
  }
  part->is_apart = TRUE;
  part->unstruck_mass = mass;
  part->unstruck_seconds = hf_budget_now(&solver->budget) - began;
  hf_sparse_pass_need_strike(part->sparse);
}

/* Which direction suits a circuit is hard to foresee, so each is tried with a small table. */
static void start_part(HfLogicSolver *solver, Part *part)
{
  g_autofree HfChance *chances = hf_circuit_chances(part->circuit, solver->logic->faults);
  part->mass.unknown = INFINITY;
  part->max_states = FIRST_STATES;
  if (part->circuit->required->len > 1)
    part->dense = hf_dense_pass_new(part->circuit, solver->budget.memory);
  if (part->dense && hf_dense_pass_size(part->dense) <= 1 << 15)
    try_dense(solver, part, chances);
  if (hf_circuit_has_risks(part->circuit))
    part->unstruck =
        hf_unstruck_new(part->circuit, solver->logic->mandatory, solver->budget.memory);
  /* Where the outcomes without a strike are solved apart, the others go best by time. */
  for (HfDirection direction = part->unstruck ? HF_DIRECTION_BY_TIME : 0;
       direction < HF_N_DIRECTIONS && !is_solved(part); direction++) {
    if (direction == HF_DIRECTION_BY_TIME && !hf_circuit_has_risks(part->circuit))
      continue;
    HfSparsePass *sparse = hf_sparse_pass_new(part->circuit, direction);
    double began = hf_budget_now(&solver->budget);
    HfMass mass = hf_sparse_pass_run(sparse, chances, FIRST_STATES, INFINITY, &solver->budget);
    if (part->sparse && mass.unknown >= part->mass.unknown) {
      hf_sparse_pass_free(sparse);
      continue;
    }
    g_clear_pointer(&part->sparse, hf_sparse_pass_free);
    part->sparse = sparse;
    part->seconds = hf_budget_now(&solver->budget) - began;
    keep_if_tighter(part, mass);
  }
}

HfLogicSolver *hf_logic_solver_new(const HfLogic *logic, const HfBudget *budget)
{
  HfLogicSolver *solver = g_new0(HfLogicSolver, 1);
  solver->logic = logic;
  solver->alone = hf_thread_pool_new(1);
  use_budget(solver, budget, FALSE);
  solver->max_states = FIRST_STATES;
  solver->circuits = hf_circuit_split(logic->circuit, logic->mandatory);
  const HfChance mandatory = hf_logic_mandatory_chance(logic);
  solver->parts = g_new0(Part, solver->circuits->len + 1);
  for (guint p = 0; p < solver->circuits->len; p++) {
    solver->parts[p].circuit = solver->circuits->pdata[p];
    if (hf_circuit_has_risks(solver->parts[p].circuit))
      solver->parts[p].rest_failure = mandatory.down / solver->circuits->len;
    start_part(solver, &solver->parts[p]);
  }
  return solver;
}

void hf_logic_solver_free(HfLogicSolver *solver)
{
  for (guint p = 0; p < solver->circuits->len; p++) {
    g_clear_pointer(&solver->parts[p].dense, hf_dense_pass_free);
    g_clear_pointer(&solver->parts[p].sparse, hf_sparse_pass_free);
    g_clear_pointer(&solver->parts[p].unstruck, hf_unstruck_free);
  }
  hf_thread_pool_free(solver->alone);
  g_ptr_array_unref(solver->circuits);
  g_free(solver->parts);
  g_free(solver);
}

static gboolean suits_dense(const HfLogicSolver *solver, const Part *part)
{
  return part->dense && (hf_dense_pass_size(part->dense) / DENSE_ADVANTAGE <= solver->max_states ||
                         part->max_states < solver->max_states);
}

/* Returns whether there was a larger table to try. */
static gboolean improve_part(HfLogicSolver *solver, Part *part, guint max_states, HfAim aim)
{
  g_autofree HfChance *chances = hf_circuit_chances(part->circuit, solver->logic->faults);
  if (suits_dense(solver, part)) {
    try_dense(solver, part, chances);
    return TRUE;
  }
  /* Such a table is full only in the last steps, so its time grows far slower than its size. */
  if (part->is_apart)
    max_states = (guint)MIN(part->max_states *
                                MIN(pow((double)max_states / solver->max_states, 4), GROWTH_APART),
                            G_MAXINT);
  max_states = MIN(max_states, hf_sparse_pass_capacity(part->sparse, solver->budget.memory));
  if (max_states <= part->max_states)
    return part->dense != NULL;
  if (part->unstruck && !part->is_apart &&
      hf_unstruck_size(part->unstruck) / DENSE_ADVANTAGE <= max_states)
    try_unstruck(solver, part);
  double most_failure = part->mass.failure + part->mass.unknown + part->rest_failure,
         began = hf_budget_now(&solver->budget);
  double max_unknown = aim == HF_AIM_EXACT ? ROUNDING * most_failure : INFINITY;
  part->max_states = max_states;
  hf_sparse_pass_neglect(part->sparse, negligible_in(part) / 2);
  keep_if_tighter(
      part, add_masses(part->unstruck_mass, hf_sparse_pass_run(part->sparse, chances, max_states,
                                                               max_unknown, &solver->budget)));
  part->seconds = hf_budget_now(&solver->budget) - began;
  return TRUE;
}

gboolean hf_logic_solver_improve(HfLogicSolver *solver, HfAim aim, const HfBudget *budget)
{
  /* With a deadline the clock is the better measure of progress, and the caller reports that. */
  use_budget(solver, budget, isinf(budget->deadline));
  double seconds = 0;
  for (guint p = 0; p < solver->circuits->len; p++)
    if (!is_solved(&solver->parts[p]) && !suits_dense(solver, &solver->parts[p]))
      seconds += solver->parts[p].seconds;
  /* Larger tables miss the cache more, so leave a margin. */
  double affordable =
      0.7 * (solver->budget.deadline - hf_budget_now(&solver->budget)) / MAX(seconds, 1e-9);
  double growth = aim == HF_AIM_EXACT ? GROWTH : MIN(GROWTH, affordable);
  if (growth < 1.3 || hf_budget_check(&solver->budget))
    return FALSE;

  guint max_states = (guint)MIN(solver->max_states * growth, G_MAXINT);
  gboolean tried = FALSE;
  for (guint p = 0; p < solver->circuits->len && !hf_budget_check(&solver->budget); p++)
    if (!is_solved(&solver->parts[p]) && improve_part(solver, &solver->parts[p], max_states, aim))
      tried = TRUE;
  solver->max_states = max_states;
  return tried;
}

gboolean hf_logic_solver_is_exact(const HfLogicSolver *solver)
{
  for (guint p = 0; p < solver->circuits->len; p++)
    if (!is_solved(&solver->parts[p]))
      return FALSE;
  return TRUE;
}

HfResult *hf_logic_solver_result(const HfLogicSolver *solver, HfMethod method)
{
  HfChance best = hf_logic_mandatory_chance(solver->logic), worst = best;
  for (guint p = 0; p < solver->circuits->len; p++) {
    HfMass mass = solver->parts[p].mass;
    best = hf_chance_both(best, (HfChance){mass.success + mass.unknown, mass.failure});
    worst = hf_chance_both(worst, (HfChance){mass.success, mass.failure + mass.unknown});
  }
  /* Thousands of factors near 1 lose digits that the sum of the failures keeps. */
  if (worst.down < 0.5) {
    best.up = 1 - best.down;
    worst.up = 1 - worst.down;
  }
  HfResult *result = hf_result_new(method);
  hf_result_set_range(result, (HfChanceRange){method == HF_METHOD_EXACT ? best : worst, best},
                      method == HF_METHOD_EXACT ? 0 : 10 * ROUNDING);
  return result;
}

/* The reliability is a product of factors: the parts, then one for each mandatory fault. */
typedef struct {
  HfLogicSolver *solver;
  HfGraph *faults_of; /* each element */
  guint *factor_of;   /* each fault, or HF_NO_INDEX */
  guint *visitor;     /* of each factor: the element that last touched it, plus 1 */
  double *faults;     /* a copy to change */
  double log_product;
  guint n_zeros; /* factors that the product leaves out */
} Factors;

static HfChance factor_chance(const Factors *factors, guint factor)
{
  const HfLogicSolver *solver = factors->solver;
  if (factor < solver->circuits->len)
    return (HfChance){solver->parts[factor].mass.success, solver->parts[factor].mass.failure};
  double fault = solver->logic->faults[factor - solver->circuits->len];
  return (HfChance){1 - fault, fault};
}

static void index_factors(Factors *factors)
{
  const HfLogicSolver *solver = factors->solver;
  guint n_parts = solver->circuits->len;
  for (guint r = 0; r < solver->logic->n_faults; r++)
    factors->factor_of[r] = solver->logic->mandatory[r] ? n_parts + r : HF_NO_INDEX;
  for (guint p = 0; p < n_parts; p++) {
    const HfCircuit *circuit = solver->parts[p].circuit;
    for (guint e = 0; e < circuit->n_events; e++)
      for (guint r = circuit->events[e].first_fault; r <= circuit->events[e].last_fault; r++)
        factors->factor_of[r] = p;
  }
  for (guint factor = 0; factor < n_parts + solver->logic->n_faults; factor++) {
    if (factor >= n_parts && !solver->logic->mandatory[factor - n_parts])
      continue;
    double success = factor_chance(factors, factor).up;
    factors->n_zeros += success == 0;
    factors->log_product += success > 0 ? log(success) : 0;
  }
}

/* The factor of a fault, unless this element has been there before. */
static guint visit(Factors *factors, guint element, guint fault)
{
  guint factor = factors->factor_of[fault];
  if (factor == HF_NO_INDEX || factors->visitor[factor] == element + 1 ||
      factors->solver->logic->faults[fault] == 0)
    return HF_NO_INDEX;
  factors->visitor[factor] = element + 1;
  return factor;
}

static double foresee_seconds(Factors *factors)
{
  const HfLogicSolver *solver = factors->solver;
  double seconds = 0;
  for (guint element = 0; element < factors->faults_of->n_vertices; element++)
    HF_EACH_ARC(fault, factors->faults_of, element) {
      guint factor = visit(factors, element, fault->vertex);
      if (factor < solver->circuits->len)
        seconds += solver->parts[factor].seconds + solver->parts[factor].unstruck_seconds;
    }
  memset(factors->visitor, 0, (solver->circuits->len + solver->logic->n_faults) * sizeof(guint));
  return seconds;
}

static HfChance solve_again(HfLogicSolver *solver, const Part *part, const double *faults)
{
  g_autofree HfChance *chances = hf_circuit_chances(part->circuit, faults);
  HfMass mass = part->sparse ? hf_sparse_pass_run(part->sparse, chances, part->max_states, INFINITY,
                                                  &solver->budget)
                             : run_dense(solver, part, chances);
  if (part->is_apart)
    mass = add_masses(mass, hf_unstruck_run(part->unstruck, faults, &solver->budget));
  gboolean solved = mass.unknown <= 100 * ROUNDING * (part->mass.failure + part->rest_failure);
  return solved ? (HfChance){mass.success, mass.failure} : (HfChance){NAN, NAN};
}

/* NAN if a pass was cut short. */
static double importance_of(Factors *factors, guint element)
{
  HfLogicSolver *solver = factors->solver;
  HfChance before = HF_CHANCE_CERTAIN, after = HF_CHANCE_CERTAIN;
  double log_rest = factors->log_product;
  guint n_zeros = factors->n_zeros;
  HF_EACH_ARC(fault, factors->faults_of, element)
    factors->faults[fault->vertex] = 0;
  HF_EACH_ARC(fault, factors->faults_of, element) {
    guint factor = visit(factors, element, fault->vertex);
    if (factor == HF_NO_INDEX)
      continue;
    HfChance chances = factor_chance(factors, factor);
    before = hf_chance_both(before, chances);
    n_zeros -= chances.up == 0;
    log_rest -= chances.up > 0 ? log(chances.up) : 0;
    if (factor < solver->circuits->len)
      after = hf_chance_both(after, solve_again(solver, &solver->parts[factor], factors->faults));
  }
  HF_EACH_ARC(fault, factors->faults_of, element)
    factors->faults[fault->vertex] = solver->logic->faults[fault->vertex];
  double gain = before.down < 0.5 ? before.down - after.down : after.up - before.up;
  if (gain < ROUNDING * MIN(before.down, after.up) || n_zeros > 0 || solver->logic->hopeless)
    return 0;
  return gain * exp(log_rest);
}

GArray *hf_logic_solver_importance(HfLogicSolver *solver, const HfBudget *budget)
{
  const HfLogic *logic = solver->logic;
  g_autoptr(HfGraph) faults_of = hf_logic_faults_of_elements(logic);
  g_autofree guint *factor_of = g_new0(guint, logic->n_faults + 1);
  g_autofree guint *visitor = g_new0(guint, solver->circuits->len + logic->n_faults + 1);
  g_autofree double *faults = g_memdup2(logic->faults, logic->n_faults * sizeof(double));
  Factors factors = {solver, faults_of, factor_of, visitor, faults, 0, 0};
  use_budget(solver, budget, FALSE);
  index_factors(&factors);
  if (hf_budget_now(&solver->budget) + foresee_seconds(&factors) > budget->deadline)
    return NULL;

  g_autofree double *values = g_new(double, faults_of->n_vertices);
  for (guint element = 0; element < faults_of->n_vertices; element++) {
    values[element] = importance_of(&factors, element);
    if (isnan(values[element]) || hf_budget_check(&solver->budget))
      return NULL;
    hf_budget_progress(budget, (element + 1.0) / faults_of->n_vertices);
  }
  return hf_event_ranking_exact(logic->timeline->model, values, faults_of->n_vertices);
}
