/* Ranking all nodes at once by the worth of one more copy of a file. */
#pragma once

#include "engine/engine.h"

/* The measures are those of the model as it is, which has no problems. The `importance` has an
 * entry for each node that lacks the file: the unreliability that a copy there would remove. It is
 * exact if that fits the time limit of the options, and else simulated. */
HfResult *hf_program_rank_copies(const HfModel *model, HfKey file, const HfOptions *options,
                                 HfJob *job, GError **error);
