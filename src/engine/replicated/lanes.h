/* Runs, or branches of the exact walk, go in blocks: one in each lane of the processor's vectors.
 */
#pragma once

#include <glib.h>
#include <math.h>

#define HF_LANES 32
/* The compiler vectorizes such a loop first, and then unrolls what is left of it. */
#define HF_EACH_LANE(lane) _Pragma("GCC unroll 8") for (guint lane = 0; lane < HF_LANES; lane++)
/* For what has to be compiled anew in each of its HF_VECTORIZED callers. */
#define HF_ALWAYS_INLINE static inline __attribute__((always_inline))

typedef struct {
  _Alignas(64) double at[HF_LANES];
} HfLanes;

/* Zeros, to be freed with g_aligned_free(). */
static inline HfLanes *hf_lanes_new(gsize count)
{
  return g_aligned_alloc0(MAX(count, 1), sizeof(HfLanes), _Alignof(HfLanes));
}

HF_ALWAYS_INLINE void hf_lanes_keep_later(HfLanes *restrict time, const HfLanes *restrict other)
{
  HF_EACH_LANE(lane)
    time->at[lane] = MAX(time->at[lane], other->at[lane]);
}

/* Lanes cannot call exp(). They halve a hazard until a series reaches it, and double back. */
static inline guint hf_doublings(double hazard, double reach)
{
  return hazard > reach ? ilogb(hazard / reach) + 1 : 0;
}
