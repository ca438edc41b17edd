/* Naming any element in text: by its id, as FROM>TO for a dependency, as TASK@NODE for a replica
 * or copy, by the tag of an element that occurs once, or as TAG[N] for the tag's Nth element. A
 * label that only one element has will do too. */
#pragma once

#include "model/schema.h"

/* Text that hf_target_find() leads back to the element. It also names elements in messages. */
char *hf_target_name(const HfModel *model, HfKey key);
HfKey hf_target_find(const HfModel *model, const char *target, GError **error);

/* Finds "TARGET.ATTRIBUTE". A target without the attribute stands for its only child, so that
 * "arrival-rate.value" is the value of that curve. */
gboolean hf_target_find_property(const HfModel *model, const char *text, HfKey *key,
                                 const HfProperty **property, GError **error);
/* Applies "TARGET.ATTRIBUTE=VALUE". */
gboolean hf_target_assign(HfModel *model, const char *assignment, GError **error);
