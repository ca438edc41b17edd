/* The connected sets of a network in which some elements are down, and the demands that they meet.
 * One thread uses one of these. */
#pragma once

#include "engine/program/instance.h"

typedef struct HfComponents HfComponents;

HfComponents *hf_components_new(const HfInstance *instance);
void hf_components_free(HfComponents *components);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfComponents, hf_components_free)

/* Starts anew, with just these events struck. */
void hf_components_set(HfComponents *components, const guint *struck, guint n_struck);

gboolean hf_components_meet(const HfComponents *components, guint demand);
gboolean hf_components_work(const HfComponents *components);
/* Of a network that does not work: whether it would had one of the struck events not struck, */
gboolean hf_components_repair_would_do(HfComponents *components, guint event);
/* or with the copy on trial on a node. */
gboolean hf_components_copy_would_do(HfComponents *components, guint node);
/* Whether it fails, wherever a copy on trial may go. */
gboolean hf_components_surely_fail(HfComponents *components);
