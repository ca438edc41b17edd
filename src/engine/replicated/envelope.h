/* Cheap limits on the unreliability, from the chance that each task by itself loses all its copies.
 * They can be far apart, but no failure is too deep for them. */
#pragma once

#include "engine/replicated/system.h"
#include "engine/result.h"

/* The value is the low end. It is from 0 to 1 where the copies are not on a tree, or on one so deep
 * that O(copies × depth) would take long. */
HfMeasure hf_unreliability_envelope(const HfSystem *system, const HfCopyList *copies);
