/* Simulation of distributed programs. */
#pragma once

#include "engine/program/mission.h"

/* If `trial` is a file, the result's importance is the unreliability that one more copy would
 * remove, for each node. */
HfResult *hf_program_simulate(const HfRun *run, HfKey trial);
