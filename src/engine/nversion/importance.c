/* Each element's Birnbaum importance B is the probability that it alone decides the outcome, and
 * its improvement potential is B times its chance to be down. For units and versions B is a sum of
 * positive terms over the scenarios; for a risk it is the difference of two answers. */
#include "engine/nversion/importance.h"

#include "engine/nversion/mixture.h"
#include "model/graph.h"

/* What may be left out, of the smaller of the reliability and the unreliability. */
#define NEGLIGIBLE 1e-12
/* A difference below this share of its terms is their rounding. */
#define ROUNDING 1e-14

/* Replaces each factor by the product of the others, and returns that of all. */
static double leave_each_out(double *factors, guint n)
{
  g_autofree double *after = g_new(double, n + 1);
  double before = 1;
  after[n] = 1;
  for (guint i = n; i-- > 0;)
    after[i] = after[i + 1] * factors[i];
  for (guint i = 0; i < n; i++) {
    const double own = factors[i];
    factors[i] = before * after[i + 1];
    before *= own;
  }
  return before;
}

/* For each of the group's units, adds the chance that the group's risks spare it and its other
 * units are down. Returns the chance that all are down. */
static double weigh_group(const HfRiskGroups *groups, const HfRiskGroup *group,
                          const HfStrikeScenario *scenario, double *alone)
{
  const guint *members = (const guint *)(const void *)group->members->data;
  g_autofree double *factors = g_new0(double, group->members->len + 1);
  double none_up = 0;
  for (guint c = 0; c < group->n_cases; c++) {
    guint n = 0;
    for (; n < group->members->len && members[n] < groups->n_units; n++)
      factors[n] = groups->masks[members[n]] & c
                       ? 1
                       : hf_strike_scenario_chance(scenario, groups, members[n]).down;
    none_up += group->cases[c] * leave_each_out(factors, n);
    for (guint i = 0; i < n; i++)
      alone[members[i]] += groups->masks[members[i]] & c ? 0 : group->cases[c] * factors[i];
  }
  return none_up;
}

static void add_units(const HfRiskGroups *groups, const HfStrikeScenario *scenario, double weight,
                      double *birnbaum)
{
  g_autofree double *alone = g_new0(double, groups->n_units + 1);
  g_autofree double *others = g_new0(double, groups->first_of_versions);
  for (guint g = 0; g < groups->first_of_versions; g++)
    others[g] = weigh_group(groups, &groups->groups[g], scenario, alone);
  leave_each_out(others, groups->first_of_versions);
  for (guint unit = 0; unit < groups->n_units; unit++)
    if (!scenario->struck[unit])
      birnbaum[unit] += weight * alone[unit] * others[groups->group_of[unit]];
}

/* Returns the scenario's chance of success. */
static HfChance add_scenario(const HfRiskGroups *groups, const HfStrikeScenario *scenario,
                             const HfJob *job, double *birnbaum)
{
  g_autoptr(HfHardware) hardware = hf_hardware_new(groups, scenario);
  g_autoptr(HfSoftware) software = hf_software_new(groups, scenario);
  g_autofree double *decisive = hf_software_decisive(software, groups, job);
  add_units(groups, scenario, scenario->probability * software->success, birnbaum);
  for (guint i = 0; i < software->n_stages; i++)
    if (!scenario->struck[software->stages[i].event])
      birnbaum[software->stages[i].event] +=
          scenario->probability * hardware->some_up * decisive[i];
  return hf_term_chance(hardware, software);
}

static gboolean is_complete(HfChance chance, double rest)
{
  return rest <= NEGLIGIBLE * MIN(chance.up, chance.down);
}

/* With U the unreliability, U(down) - U = (1 - q) B and U - U(up) = q B. NAN if it is not known. */
static double birnbaum_of_risk(HfRiskGroups *groups, const HfStrikeScenarios *scenarios,
                               guint event, HfChance usual, gsize most, const HfBudget *budget)
{
  const HfChance own = groups->chances[event];
  const gboolean strikes = own.down < 0.5;
  hf_risk_groups_set_chance(groups, event, strikes ? HF_CHANCE_IMPOSSIBLE : HF_CHANCE_CERTAIN);
  g_autoptr(HfStrikeScenarios) anew =
      groups->group_of[event] == 0 ? hf_strike_scenarios_new(groups, most, budget) : NULL;
  g_autoptr(HfTimeMixture) mixture = hf_time_mixture_new(groups, anew ? anew : scenarios, budget);
  hf_risk_groups_set_chance(groups, event, own);

  const HfChance other = hf_time_mixture_chance(mixture);
  const HfChance worse = strikes ? other : usual, better = strikes ? usual : other;
  const double gap = worse.down < 0.5 ? worse.down - better.down : better.up - worse.up;
  if (mixture->rest > NEGLIGIBLE * MIN(worse.down, better.up))
    return NAN;
  return gap < ROUNDING * MIN(worse.down, better.up) ? 0 : gap / (strikes ? own.up : own.down);
}

GArray *hf_nversion_importance(HfRiskGroups *groups, const HfStrikeScenarios *scenarios, gsize most,
                               const HfBudget *budget)
{
  const guint n_others = groups->index->n_others, n = n_others + groups->index->n_risks;
  g_autofree double *birnbaum = g_new0(double, n);
  HfChance chance = {0, 0};
  if (scenarios->rest > NEGLIGIBLE)
    return NULL;
  for (guint i = 0; i < scenarios->list->len; i++) {
    const HfStrikeScenario *scenario = scenarios->list->pdata[i];
    const HfChance own = add_scenario(groups, scenario, budget->job, birnbaum);
    chance.up += scenario->probability * own.up;
    chance.down += scenario->probability * own.down;
    if (hf_job_cancelled(budget->job) || (i > 0 && hf_budget_check(budget)))
      return NULL;
  }
  if (!is_complete(chance, scenarios->rest))
    return NULL;
  for (guint event = n_others; event < n; event++) {
    birnbaum[event] = birnbaum_of_risk(groups, scenarios, event, chance, most, budget);
    if (isnan(birnbaum[event]) || hf_budget_check(budget))
      return NULL;
    hf_budget_progress(budget, (event + 1.0 - n_others) / (n - n_others));
  }

  g_autofree double *values = g_new0(double, n);
  g_autofree HfMeasure *factors = g_new0(HfMeasure, n);
  for (guint event = 0, like = HF_NO_INDEX; event < n; event++) {
    factors[event] = hf_measure_exact(birnbaum[event]);
    values[event] = groups->chances[event].down * birnbaum[event];
    /* Units that no risk holds are equally important, and rounding must not rank them. */
    if (event < groups->n_units &&
        groups->index->first_risk[event] == groups->index->first_risk[event + 1])
      values[event] = values[like = MIN(like, event)];
  }
  GArray *ranking = hf_event_ranking_exact(groups->model, values, n);
  hf_event_ranking_add_factors(ranking, groups->model, groups->chances, factors,
                               hf_measure_exact(chance.down));
  return ranking;
}
