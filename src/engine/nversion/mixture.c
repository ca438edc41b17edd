#include "engine/nversion/mixture.h"

/* Allows for the rounding of a long sum. */
#define SLACK 1e-12

static void add_scenario(GArray *terms, GHashTable *by_units, const HfRiskGroups *groups,
                         const HfStrikeScenario *scenario)
{
  g_autoptr(GBytes) units = g_bytes_new_static(scenario->struck, groups->n_units);
  g_autoptr(HfSoftware) software = hf_software_new(groups, scenario);
  gpointer index;
  if (g_hash_table_lookup_extended(by_units, units, NULL, &index)) {
    HfTimeTerm *term = &g_array_index(terms, HfTimeTerm, GPOINTER_TO_UINT(index));
    term->probability += scenario->probability;
    hf_software_mix(term->software, software, scenario->probability / term->probability);
    return;
  }
  const HfTimeTerm term = {scenario->probability, hf_hardware_new(groups, scenario),
                           g_steal_pointer(&software)};
  g_hash_table_insert(by_units, g_steal_pointer(&units), GUINT_TO_POINTER(terms->len));
  g_array_append_val(terms, term);
}

static void find_extremes(HfTimeMixture *mixture, const HfHardware *hardware,
                          const HfSoftware *software)
{
  const gboolean can_end = hardware->n_units > 0 && !isnan(software->least_work);
  mixture->least_time = can_end ? software->least_work / hardware->top_speed : NAN;
  mixture->longest_time =
      can_end ? software->stages[software->n_stages - 1].work / hardware->least_speed : NAN;
}

HfTimeMixture *hf_time_mixture_new(const HfRiskGroups *groups, const HfStrikeScenarios *scenarios,
                                   const HfBudget *budget)
{
  g_autoptr(GHashTable) by_units =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  GArray *terms = g_array_new(FALSE, FALSE, sizeof(HfTimeTerm));
  HfTimeMixture *mixture = g_new0(HfTimeMixture, 1);
  mixture->rest = scenarios->rest;
  mixture->range = (HfChanceRange){HF_CHANCE_IMPOSSIBLE, HF_CHANCE_CERTAIN};
  for (guint i = 0; i < scenarios->list->len; i++) {
    const HfStrikeScenario *scenario = scenarios->list->pdata[i];
    if (i >= HF_FEWEST_SCENARIOS && hf_budget_check(budget))
      mixture->rest += scenario->probability;
    else
      add_scenario(terms, by_units, groups, scenario);
  }
  mixture->n_terms = terms->len;
  mixture->terms = (HfTimeTerm *)(void *)g_array_free(terms, FALSE);
  if (groups->conditioned->len == 0) {
    find_extremes(mixture, mixture->terms->hardware, mixture->terms->software);
  } else {
    g_autoptr(HfHardware) hardware = hf_hardware_new(groups, scenarios->mildest);
    g_autoptr(HfSoftware) software = hf_software_new(groups, scenarios->mildest);
    find_extremes(mixture, hardware, software);
  }
  return mixture;
}

void hf_time_mixture_free(HfTimeMixture *mixture)
{
  for (guint i = 0; i < mixture->n_terms; i++) {
    hf_hardware_free(mixture->terms[i].hardware);
    hf_software_free(mixture->terms[i].software);
  }
  g_free(mixture->terms);
  g_free(mixture);
}

HfChance hf_time_mixture_chance(const HfTimeMixture *mixture)
{
  HfChance sum = {0, 0};
  for (guint i = 0; i < mixture->n_terms; i++) {
    const HfTimeTerm *term = &mixture->terms[i];
    const HfChance own = hf_term_chance(term->hardware, term->software);
    sum.up += term->probability * own.up;
    sum.down += term->probability * own.down;
  }
  return sum;
}

/* Limits of the chance that no unit is up, or that too few versions are correct. */
static HfMeasure failure_of_side(const HfModel *model, HfSides side, double seconds,
                                 const HfBudget *budget)
{
  g_autoptr(HfRiskGroups) groups = hf_risk_groups_new(model, side);
  g_autoptr(HfStrikeScenarios) scenarios = hf_strike_scenarios_new(
      groups, hf_strike_scenarios_affordable(groups, seconds, budget->memory), budget);
  g_autoptr(HfTimeMixture) mixture = hf_time_mixture_new(groups, scenarios, budget);
  double failure = 0;
  for (guint i = 0; i < mixture->n_terms; i++) {
    const HfTimeTerm *term = &mixture->terms[i];
    failure += term->probability *
               (side == HF_SIDE_UNITS ? term->hardware->none_up : term->software->failure);
  }
  return (HfMeasure){failure, failure * (1 - SLACK), (failure + mixture->rest) * (1 + SLACK)};
}

HfChanceRange hf_sides_range(const HfModel *model, double seconds, const HfBudget *budget)
{
  const HfMeasure units = failure_of_side(model, HF_SIDE_UNITS, seconds / 2, budget);
  const HfMeasure versions = failure_of_side(model, HF_SIDE_VERSIONS, seconds / 2, budget);
  const double least = fmax(units.low, versions.low), most = fmin(units.high + versions.high, 1);
  return (HfChanceRange){{1 - most, most}, {1 - least, least}};
}
