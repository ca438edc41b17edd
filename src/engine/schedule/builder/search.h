#pragma once

#include "engine/schedule/builder/scheduler.h"
#include "model/graph.h"

/* A copy of `empty`, a schedule without replicas, with them: the most reliable one found within
 * the request's `extra_makespan`, of its `strictness`. `placed->first` tells how many replicas each
 * task gets, and `placed->arcs`, unless NULL, on which processors. `effort` scales the number of
 * trials; 1 is the usual. `fastest`, unless NULL, gets the shortest one found. NULL if cancelled.
 */
HfModel *hf_schedule_search(const HfModel *empty, const HfGraph *placed,
                            const HfScheduleRequest *request, double effort, HfModel **fastest,
                            HfJob *job);
