/* Carrying the cumulative hazard forward in time, over all paths of a Markov dependence. */
#pragma once

#include "engine/server/fatal-rate.h"

/* The cumulative hazard so far, and the law of the state among the servers that are still up. Kept
 * apart, neither underflows, and a small cumulative hazard keeps its digits. */
typedef struct {
  double cumulative;
  double shares[];
} HfSurvivors;

HfSurvivors *hf_survivors_new(guint n_states);
HfSurvivors *hf_survivors_copy(const HfSurvivors *survivors, guint n_states);
/* Continues with a span of time, given as what becomes of the survivors in each state. */
void hf_survivors_follow(HfSurvivors *survivors, HfSurvivors *const *span, guint n_states);

/* `markov` is NULL for a single rate. A chain's transition at `to` is included. */
void hf_march(const HfFatalRate *fatal, const HfMarkov *markov, double from, double to,
              HfSurvivors *survivors);
