#pragma once

#include "engine/engine.h"
#include "engine/schedule/logic.h"

typedef enum { HF_STOP_ON_UNRELIABILITY, HF_STOP_ON_IMPORTANCE } HfStopRule;

/* The reliability, the unreliability and, if the options ask for it, the importance. */
HfResult *hf_schedule_simulate(const HfLogic *logic, const HfOptions *options, HfStopRule rule,
                               HfJob *job);
