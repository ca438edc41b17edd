/* The last step in making a system: its branches and crossings. */
#pragma once

#include "engine/replicated/system.h"

/* Risks are heeded on the servers that are `in_use`, or on all if that is NULL.
 * O((1 + risks) × nodes). */
void hf_system_add_branches(HfSystem *system, const gboolean *in_use);
