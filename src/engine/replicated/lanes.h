/* Samples are simulated in blocks, one in each lane of the processor's vectors. */
#pragma once

#include <glib.h>

#define HF_LANES 32
#define HF_EACH_LANE(lane) for (guint lane = 0; lane < HF_LANES; lane++)

typedef struct {
  _Alignas(64) double at[HF_LANES];
} HfLanes;

/* Zeros, to be freed with g_aligned_free(). */
static inline HfLanes *hf_lanes_new(gsize count)
{
  return g_aligned_alloc0(MAX(count, 1), sizeof(HfLanes), _Alignof(HfLanes));
}
