#pragma once

#include "engine/schedule/builder/scheduler.h"

/* A copy of `empty`, a schedule without replicas, with as few as the search finds for which the
 * unreliability is at most the request's. Once it has one that does, cancelling returns that. */
HfModel *hf_schedule_fewest(const HfModel *empty, const HfScheduleRequest *request, HfJob *job,
                            GError **error);
