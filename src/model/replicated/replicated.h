/* The replicated task: a workflow whose tasks have copies on the servers of a network. */
#pragma once

#include "model/kind.h"

#define HF_UNLIMITED_COPIES G_MAXUINT

/* How many copies a node holds: 0 if it is no server, HF_UNLIMITED_COPIES without `cores`. */
guint hf_replicated_capacity(const HfNode *node);
/* The first control node, or HF_NO_KEY. */
HfKey hf_replicated_control(const HfModel *model);
/* Appends the problems that no strategy could mend. A model without any can be optimized. */
void hf_replicated_find_base_problems(const HfModel *model, GArray *problems);
