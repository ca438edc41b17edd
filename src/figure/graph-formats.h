/* The formats in which other programs read a network or a workflow, for those figures' specs. */
#pragma once

#include "figure/catalog.h"

extern const HfTextFormat hf_network_formats[];
extern const HfTextFormat hf_workflow_formats[];
