/* Sweeps and ranges that make sense for a model without being asked for. */
#pragma once

#include "engine/sweep/variable.h"

/* Points the axis at the variable, with a range around its value in the model. With `few` that is a
 * short list, as suits a family or whole curves. */
void hf_axis_suggest(HfModel *model, HfKey key, const HfVariable *variable, gboolean few);

/* Changes the spacing, and keeps the least and the greatest value. */
void hf_axis_respace(HfAxis *axis, HfSpacing spacing);

/* Appends an axis over a likely variable that the sweep does not have yet. */
HfKey hf_sweep_suggest_axis(HfModel *model, HfKey sweep);

/* Adds a sweep that is ready to run. */
HfKey hf_sweep_suggest(HfModel *model);
