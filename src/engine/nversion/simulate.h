/* Simulation of N-version software, as a check on the generating functions. */
#pragma once

#include "engine/engine.h"

HfResult *hf_nversion_simulate(const HfRun *run);
