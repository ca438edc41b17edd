/* The one driver of every kind's methods: `auto`, interim results, keeping a simulation within the
 * known bounds, and the fallback for importance. */
#pragma once

#include "engine/engine.h"

/* Answers by the options' method, which the kind must offer. */
HfResult *hf_drive(const HfRun *run, GError **error);
/* The same for a run whose model is not compiled yet. */
HfResult *hf_drive_model(const HfModel *model, const HfRun *plan, GError **error);
