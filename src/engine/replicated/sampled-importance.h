/* The importance of every element from one block of simulated runs. */
#pragma once

#include "engine/replicated/outages.h"
#include "engine/replicated/runner.h"
#include "engine/sampling/mean.h"

typedef struct HfImportanceSampler HfImportanceSampler;

gsize hf_importance_sampler_bytes(const HfSystem *system);
HfImportanceSampler *hf_importance_sampler_new(HfOutages *outages, HfRunner *runner);
void hf_importance_sampler_free(HfImportanceSampler *self);

/* Runs the block of outages into `runs`, and adds a sample for each lane to the means, which are
 * numbered as by hf_system_event(). */
void hf_importance_sampler_run(HfImportanceSampler *self, const HfLanes *weights, HfRuns *runs,
                               HfMean *means);
