/* The connected sets of a network in which some elements are down, and the demands that they meet.
 * One thread uses one of these. */
#pragma once

#include "engine/program/instance.h"

typedef struct HfComponents HfComponents;

HfComponents *hf_components_new(const HfInstance *instance);
void hf_components_free(HfComponents *components);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfComponents, hf_components_free)

/* Starts anew, with just these elements down. */
void hf_components_set(HfComponents *components, const guint *down, guint n_down);

gboolean hf_components_meet(const HfComponents *components, guint demand);
gboolean hf_components_work(const HfComponents *components);
/* Whether all demands would be met with one more element repaired, */
gboolean hf_components_repair_would_do(HfComponents *components, guint element);
/* or with the copy on trial on a node. */
gboolean hf_components_copy_would_do(HfComponents *components, guint node);
