/* Simulation of distributed programs, also where they fail very rarely. */
#pragma once

#include "engine/engine.h"

/* With `importance` in the options the result has that. If `trial` is a file, its importance is
 * instead the unreliability that one more copy would remove, for each node. */
HfResult *hf_program_simulate(const HfModel *model, double mission_time, HfKey trial,
                              const HfOptions *options, HfJob *job);
