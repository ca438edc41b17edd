/* The law of the time with risks: a mixture of terms, in each of which the speed and the work are
 * independent. Scenarios that strike the same units are one term. Without risks there is one. */
#pragma once

#include "engine/nversion/hardware.h"
#include "engine/nversion/software.h"

typedef struct {
  double probability;
  HfHardware *hardware;
  HfSoftware *software;
} HfTimeTerm;

typedef struct {
  HfTimeTerm *terms; /* the likeliest scenario's first */
  guint n_terms;
  double rest;                     /* the probability of the scenarios that are left out */
  double least_time, longest_time; /* of any success, also in those; NAN if there is none */
  HfChanceRange range;             /* what is known of the chance of success from elsewhere */
} HfTimeMixture;

/* Scenarios for which the budget does not last are left out. `groups` must outlive it. */
HfTimeMixture *hf_time_mixture_new(const HfRiskGroups *groups, const HfStrikeScenarios *scenarios,
                                   const HfBudget *budget);
void hf_time_mixture_free(HfTimeMixture *mixture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfTimeMixture, hf_time_mixture_free)

/* Of success, within one term. */
static inline HfChance hf_term_chance(const HfHardware *hardware, const HfSoftware *software)
{
  return hf_chance_both((HfChance){hardware->some_up, hardware->none_up},
                        (HfChance){software->success, software->failure});
}

/* Of success and of failure. With `rest` they add up to 1. */
HfChance hf_time_mixture_chance(const HfTimeMixture *mixture);

/* Limits of that chance from the units and the versions, each taken alone in about this time. Risks
 * that join the two are then in groups, so these can be tight where many scenarios are left out. */
HfChanceRange hf_sides_range(const HfModel *model, double seconds, const HfBudget *budget);
