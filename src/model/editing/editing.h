/* The changes that a canvas makes to a model. One that fails leaves the model as it was. */
#pragma once

#include "model/editing/geometry.h"

/* A new element takes its numbers from the newest of its sort, so that a drawing grows with the
 * values in use. It is put at `spot`, or as near as there is room. */
HfKey hf_editing_add_node(HfModel *model, HfRole role, HfSpot spot);
HfKey hf_editing_add_task(HfModel *model, HfSpot spot);

/* Adds a switch with `n_servers` servers under it, linked to `uplink` unless that is HF_NO_KEY.
 * Returns the HfKey of the new nodes, the switch first. */
GArray *hf_editing_add_rack(HfModel *model, guint n_servers, HfKey uplink, HfSpot spot);

/* Whether hf_editing_connect() would succeed; the error gives the reason if not. */
gboolean hf_editing_can_connect(const HfModel *model, HfKey from, HfKey to, GError **error);
/* Adds a link between two nodes, or a dependency from one task to another. */
HfKey hf_editing_connect(HfModel *model, HfKey from, HfKey to, GError **error);
/* Turns a dependency around, unless that closes a cycle. */
gboolean hf_editing_reverse(HfModel *model, HfKey dependency, GError **error);

/* As hf_model_remove(), and a risk goes with its last member. */
void hf_editing_remove(HfModel *model, const HfKey *keys, guint n_keys);

/* Moves those of the elements that have a position. */
void hf_editing_move(HfModel *model, const HfKey *keys, guint n_keys, double dx, double dy);

/* For stepping through the risks: from a member its first risk, and otherwise the next of all.
 * HF_NO_KEY if there is none. */
HfKey hf_next_risk(const HfModel *model, HfKey from, gboolean forward);

/* Changes the name that is shown: the id, unless the element has a label or the name cannot be an
 * id, and then the label. */
gboolean hf_editing_rename(HfModel *model, HfKey key, const char *name, GError **error);
