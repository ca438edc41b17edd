/* The exact importance of units, versions and risks. */
#pragma once

#include "engine/nversion/scenarios.h"

/* A GArray of HfImportance with all factors. NULL if the scenarios that are left out could matter,
 * or the budget ends. It lists the scenarios again, at most `most`, for each risk that is
 * conditioned on, and changes `groups` only meanwhile. */
GArray *hf_nversion_importance(HfRiskGroups *groups, const HfStrikeScenarios *scenarios, gsize most,
                               const HfBudget *budget);
