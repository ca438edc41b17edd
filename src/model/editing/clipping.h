/* Copying and pasting. A clipping is a small model of its own, so that it can be written as a
 * document and pasted into any other. */
#pragma once

#include "model/editing/geometry.h"

/* The nodes and tasks among `keys`, with the links, dependencies and copies in `strategy` that
 * have both of their ends among them, and the risks that have all their members among those. NULL
 * if there is no node or task. */
HfModel *hf_clipping_new(const HfModel *model, HfKey strategy, const HfKey *keys, guint n_keys);

/* Adds what the model's kind can hold of a clipping, in the model's time unit and with fresh ids
 * where the old ones are taken. The vertices of `part` keep their arrangement and go as near to
 * `*spot` as there is room, or with `spot` NULL near where they were. Returns the HfKey of the new
 * nodes and tasks, or NULL on failure, when the model is as it was. */
GArray *hf_editing_paste(HfModel *model, HfKey strategy, const HfModel *clipping, HfPart part,
                         const HfSpot *spot, GError **error);

/* Copies and pastes within one model. A duplicate joins those risks of its original that are not
 * duplicated themselves. Returns the new nodes and tasks, or NULL if `keys` has none. */
GArray *hf_editing_duplicate(HfModel *model, HfKey strategy, const HfKey *keys, guint n_keys);
