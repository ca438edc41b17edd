/* Choosing the order of the nodes for a frontier table that carries risks. */
#pragma once

#include "engine/budget.h"
#include "engine/program/passage.h"

/* NULL if no order is narrow enough. `cost` gets about the states that the table visits, or
 * INFINITY. `subsets_cost` is that of the subset method for the same network without risks. */
HfPassage *hf_passage_with_risks(const HfInstance *instance, double subsets_cost,
                                 const HfBudget *budget, double *cost);
