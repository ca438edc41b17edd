/* Bounds that need no narrow order, from paths and cuts that have no element in common. */
#pragma once

#include "engine/budget.h"
#include "engine/program/instance.h"

/* For a core of a reduction. When the budget ends early, the range is wider but still certain. */
HfChanceRange hf_packing_bounds(const HfInstance *instance, const HfChance *chances,
                                const HfBudget *budget);
