/* The importance of every element from one block of simulated runs. */
#pragma once

#include "engine/replicated/outages.h"
#include "engine/replicated/runner.h"
#include "engine/sampling/mean.h"

typedef struct HfBlame HfBlame;

gsize hf_blame_bytes(const HfSystem *system);
HfBlame *hf_blame_new(HfOutages *outages, HfRunner *runner);
void hf_blame_free(HfBlame *blame);

/* Runs the block of outages into `runs`, and adds a sample for each lane to the means, which are
 * numbered as by hf_system_element(). */
void hf_blame_run(HfBlame *blame, const HfLanes *weights, HfRuns *runs, HfMean *means);
