/* A server's curves over time, as arrays of HfCurvePoint. They mean nothing once the cumulative
 * hazard's budget is spent. */
#pragma once

#include "engine/engine.h"
#include "engine/server/hazard.h"

/* The options' times, or an even grid from 0 to the horizon. A GArray of double. */
GArray *hf_server_times(const HfLoad *load, const HfOptions *options);

/* An exact result with both survival curves, and nothing else yet. Where the readings agree, they
 * are one array. */
HfResult *hf_server_curves(HfServerHazard *cumulative, const GArray *times);
/* The published survival at the dependence that one drawn path of a Markov dependence has at each
 * time. Where the jumps are few enough to see, `with_jumps` adds each as two points at one time.
 * NULL if the path has too many to draw. */
GArray *hf_server_realized(const HfLoad *load, HfServerHazard *cumulative, const GArray *times,
                           guint64 seed, gboolean with_jumps);

/* A translated line on how the two readings differ for this model's varying dependence. */
const char *hf_server_readings_note(const HfModel *model);
