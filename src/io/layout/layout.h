/* Positions for the nodes and tasks of a model. See docs/methods/layout.md.
 *
 * These may run Graphviz and take seconds, so the window calls them on a worker thread. They fail
 * only when cancelled, and then leave the model as it was. */
#pragma once

#include <gio/gio.h>

#include "model/editing/geometry.h"

typedef enum {
  HF_LAYOUT_AUTO,    /* layers for a workflow; for a network a tree if it nearly is one */
  HF_LAYOUT_TREE,    /* networks only */
  HF_LAYOUT_SPRINGS, /* networks only: force-directed */
} HfLayoutStyle;

/* Whether some vertex of the part has no position. */
gboolean hf_layout_is_needed(const HfModel *model, HfPart part);

/* Places the vertices that have no position, and moves no other. */
gboolean hf_layout_complete(HfModel *model, HfPart part, GCancellable *cancellable, GError **error);

/* Places every vertex afresh. */
gboolean hf_layout_arrange(HfModel *model, HfPart part, HfLayoutStyle style,
                           GCancellable *cancellable, GError **error);
