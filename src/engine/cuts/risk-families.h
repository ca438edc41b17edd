/* Families of cuts with shared risks, from families that were found without them. */
#pragma once

#include "engine/cuts/cut-sets.h"
#include "engine/events.h"

/* Copies the families of `plain`, with each element replaced by "it, or one of its risks".
 * `hazards` are the own ones of all events, risks too. */
void hf_cut_sets_add_with_risks(HfCutSets *sets, const HfCutSets *plain, const HfRiskIndex *risks,
                                const double *hazards);
