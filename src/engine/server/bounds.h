/* Bounds at a cost that does not depend on how often the load changes. */
#pragma once

#include "engine/budget.h"
#include "engine/server/load.h"

/* A result with both survival curves, the measures at the horizon and both lifetimes. The curves
 * are always finished; a lifetime is open above if the budget ends first. NULL if the kernel cannot
 * be fitted. */
HfResult *hf_server_bounds(const HfLoad *load, const GArray *times, const HfBudget *budget);
