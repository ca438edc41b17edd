/* Cumulative hazards of tasks and branches that may age, as fast as the kernels need them. */
#pragma once

#include <string.h>

#include "engine/random.h"
#include "engine/replicated/lanes.h"
#include "engine/replicated/system.h"

/* Nothing lives through it. Ageing stops here, which keeps the difference of two hazards finite. */
#define HF_CERTAIN_HAZARD 1e6
#define HF_HAZARD_CACHE_BITS 12

/* The hazard of some laws together, from time 0. */
double hf_laws_hazard(const HfLife *laws, guint n_laws, double time);
/* The same in each lane. */
void hf_laws_hazard_lanes(const HfLife *laws, guint n_laws, const HfLanes *time, HfLanes *hazard);

typedef struct {
  const HfLife *laws;
  double time, hazard;
} HfCachedHazard;

/* For one thread and one system. Walks and searches meet the same few times again and again. */
typedef struct {
  HfCachedHazard entries[1U << HF_HAZARD_CACHE_BITS];
} HfHazardCache;

/* NULL if nothing ages. To be freed with g_free(). */
static inline HfHazardCache *hf_hazard_cache_new(const HfSystem *system)
{
  return system->ages ? g_new0(HfHazardCache, 1) : NULL;
}

/* Here and below, the cache may be NULL. */
static inline double hf_cached_hazard(HfHazardCache *cache, const HfLife *laws, guint n_laws,
                                      double time)
{
  guint64 bits;

  if (!cache)
    return hf_laws_hazard(laws, n_laws, time);
  memcpy(&bits, &time, sizeof bits);
  bits = (bits ^ bits >> 32) + (guintptr)laws;
  HfCachedHazard *entry = &cache->entries[bits * HF_RANDOM_STEP >> (64 - HF_HAZARD_CACHE_BITS)];
  if (entry->laws != laws || entry->time != time)
    *entry = (HfCachedHazard){laws, time, hf_laws_hazard(laws, n_laws, time)};
  return entry->hazard;
}

/* Of one copy, from time 0. */
static inline double hf_task_hazard(const HfSystemTask *task, double time, HfHazardCache *cache)
{
  return G_LIKELY(!task->ages) ? task->life.rate * time
                               : hf_cached_hazard(cache, &task->life, 1, time);
}

/* Of a branch or a crossing; `to` must not be before `from`. */
static inline double hf_branch_hazard(const HfSystemBranch *branch, double from, double to,
                                      HfHazardCache *cache)
{
  double hazard = branch->rate * (to - from);

  if (G_LIKELY(branch->n_laws == 0))
    return hazard;
  double ageing = hf_cached_hazard(cache, branch->laws, branch->n_laws, to) -
                  (from > 0 ? hf_cached_hazard(cache, branch->laws, branch->n_laws, from) : 0);
  return hazard + MAX(ageing, 0);
}
