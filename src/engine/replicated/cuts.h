/* The likely ways in which one task loses all its copies, as a guide for simulation. */
#pragma once

#include "engine/replicated/outages.h"

/* Makes the risk's law favour the sets of exposures in those ways. It takes some milliseconds at
 * most, and keeps to the likeliest sets that it finds in that much work and memory. Returns the
 * bytes that they take. */
gsize hf_network_risk_favour_cuts(HfNetworkRisk *risk, const HfCopyList *copies, gsize memory_cap);
