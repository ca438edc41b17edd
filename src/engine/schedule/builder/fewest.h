#pragma once

#include "engine/job.h"

/* A copy of `empty`, a schedule without replicas, with as few as the search finds for which the
 * unreliability is at most `target`. Once it has one that does, cancelling returns that. */
HfModel *hf_schedule_fewest(const HfModel *empty, HfStrictness strictness, double target,
                            HfJob *job, GError **error);
