/* When a processor is free. Both operations are linear in the intervals after the time given. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double from, to;
} HfIdleInterval;

typedef struct {
  GArray *intervals; /* HfIdleInterval, rising; the last has no end */
  GArray *ends;      /* of replicas, rising, where a task without work fits too; or NULL */
} HfIdleTime;

static inline HfIdleTime hf_idle_time_init(gboolean keeps_ends)
{
  const HfIdleInterval always = {0, INFINITY};
  const HfIdleTime idle = {g_array_sized_new(FALSE, FALSE, sizeof always, 16),
                           keeps_ends ? g_array_new(FALSE, FALSE, sizeof(double)) : NULL};
  g_array_append_val(idle.intervals, always);
  if (idle.ends)
    g_array_append_val(idle.ends, always.from);
  return idle;
}

static inline void hf_idle_time_clear(HfIdleTime *idle)
{
  g_clear_pointer(&idle->intervals, g_array_unref);
  g_clear_pointer(&idle->ends, g_array_unref);
}

static inline double hf_idle_time_last_end(const HfIdleTime *idle)
{
  return g_array_index(idle->intervals, HfIdleInterval, idle->intervals->len - 1).from;
}

/* The earliest start from `ready` on. Adds its effort to `steps`. */
static inline double hf_idle_time_find(const HfIdleTime *idle, double ready, double duration,
                                       double *steps)
{
  const HfIdleInterval *intervals = &g_array_index(idle->intervals, HfIdleInterval, 0);
  double start = hf_idle_time_last_end(idle);
  guint scanned = 0;
  for (guint i = idle->intervals->len - 1; i-- > 0 && intervals[i].to >= ready + duration;
       scanned++)
    if (intervals[i].from + duration <= intervals[i].to)
      start = intervals[i].from;
  for (guint i = idle->ends && duration == 0 ? idle->ends->len : 0;
       i-- > 0 && g_array_index(idle->ends, double, i) >= ready; scanned++)
    start = MIN(start, g_array_index(idle->ends, double, i));
  *steps += 1 + scanned / 8.0;
  return MAX(start, ready);
}

static inline void hf_idle_time_occupy(const HfIdleTime *idle, double start, double end)
{
  HfIdleInterval *intervals = &g_array_index(idle->intervals, HfIdleInterval, 0);
  guint i = idle->intervals->len - 1;
  while (i > 0 && intervals[i - 1].to >= end)
    i--;
  const HfIdleInterval before = {intervals[i].from, start};
  intervals[i].from = MAX(before.from, end);
  if (before.from < before.to)
    g_array_insert_val(idle->intervals, i, before);
  if (!idle->ends)
    return;
  for (i = idle->ends->len; g_array_index(idle->ends, double, i - 1) > end;)
    i--;
  g_array_insert_val(idle->ends, i, end);
}
