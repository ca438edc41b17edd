/* The frontier method: a table of how the frontier's nodes are connected, carried over a network.
 */
#pragma once

#include "engine/budget.h"
#include "engine/program/passage.h"

#define HF_KEEP_ALL G_MAXSIZE

/* Keeps the `keep` likeliest states of each layer, and counts the others into the range. With
 * HF_KEEP_ALL it gives up as soon as it is plain that the time will not do. */
HfEnding hf_frontier_solve(const HfPassage *passage, const HfChance *chances, gsize keep,
                           const HfBudget *budget, HfChanceRange *range);

/* The exact chance and, from a backward pass, each event's Birnbaum importance; of one that never
 * strikes, only if it is `probed`. With a need on trial, `gains` gets for each node the
 * unreliability that a copy there would remove; else it is NULL. `visited` gets the number of
 * states in all layers. */
HfEnding hf_frontier_differentiate(const HfPassage *passage, const HfChance *chances,
                                   const gboolean *probed, const HfBudget *budget, HfChance *chance,
                                   double *birnbaum, double *gains, double *visited);
