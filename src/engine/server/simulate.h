/* Running the server event by event, as a check that shares no formula with the exact method. */
#pragma once

#include "engine/engine.h"
#include "engine/server/load.h"

/* `times` is a GArray of double, for the survival curve. */
HfResult *hf_server_simulate(const HfLoad *load, const GArray *times, const HfRun *whole,
                             GError **error);
