/* Simulation of a schedule. */
#pragma once

#include "engine/engine.h"
#include "engine/schedule/logic.h"

HfResult *hf_schedule_simulate(const HfLogic *logic, const HfRun *run);
