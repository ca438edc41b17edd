/* A scenario is the set of units and versions that the risks which are conditioned on take down.
 * Within one, the speed and the work are independent, as they are without risks. */
#pragma once

#include "engine/budget.h"
#include "engine/nversion/groups.h"

/* That are kept whatever the limits, so that a few risks are always solved exactly. */
#define HF_FEWEST_SCENARIOS 16

typedef struct {
  double probability;
  guint n_events;
  guint8 struck[]; /* for each unit and version */
} HfStrikeScenario;

typedef struct {
  GPtrArray *list;           /* HfStrikeScenario, by falling probability, and never empty */
  double rest;               /* the probability of those that are left out */
  HfStrikeScenario *mildest; /* in which only certain risks strike; it has no probability */
} HfStrikeScenarios;

/* Decides the risks one by one, and keeps the `most` likeliest sets. Once the budget is spent
 * it keeps a few. O(risks × most × events). */
HfStrikeScenarios *hf_strike_scenarios_new(const HfRiskGroups *groups, gsize most,
                                           const HfBudget *budget);
void hf_strike_scenarios_free(HfStrikeScenarios *scenarios);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfStrikeScenarios, hf_strike_scenarios_free)

/* How many can be listed and solved in about this time on one thread, and within the memory. */
gsize hf_strike_scenarios_affordable(const HfRiskGroups *groups, double seconds, gsize memory);

/* The chance that a unit or version works, unless a risk of its group strikes. */
static inline HfChance hf_strike_scenario_chance(const HfStrikeScenario *scenario,
                                                 const HfRiskGroups *groups, guint event)
{
  return scenario->struck[event] ? HF_CHANCE_IMPOSSIBLE : groups->chances[event];
}
