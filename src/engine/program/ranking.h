/* Rankings of all elements at once: by importance, and by the worth of one more copy of a file. */
#pragma once

#include "engine/program/mission.h"

/* Gives the result its importance: exactly if that fits the budget, and else from a simulation.
 * If the job is cancelled first, the result is marked as stopped instead. */
void hf_mission_add_importance(const HfMission *mission, const HfBudget *budget, HfResult *result);

/* The measures are those of the model as it is, which has no problems. The `importance` has an
 * entry for each node that lacks the file: the unreliability that a copy there would remove. It is
 * exact if that fits the time limit of the options, and else simulated. */
HfResult *hf_program_rank_copies(const HfModel *model, HfKey file, const HfOptions *options,
                                 HfJob *job, GError **error);
