/* The subset method, for dense networks: sums over the sets of nodes that are connected, in about
 * 3^n steps however many links there are. */
#pragma once

#include "engine/budget.h"
#include "engine/program/instance.h"

/* The steps that it takes; INFINITY where it does not apply. */
double hf_subsets_cost(const HfInstance *instance);

/* For a core of a reduction, without risks. `birnbaum` is by element, or NULL. A link that never
 * fails gets NAN there. */
HfEnding hf_subsets_solve(const HfInstance *instance, const HfChance *chances,
                          const HfBudget *budget, HfChance *chance, double *birnbaum);
