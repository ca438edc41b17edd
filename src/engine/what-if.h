/* The analysis of a model with some of its elements taken down. */
#pragma once

#include "engine/engine.h"

/* As hf_drive_model(), with the options' `down`. What is down has no importance. */
HfResult *hf_drive_what_if(const HfModel *model, const HfRun *plan, GError **error);
