/* What sits on nodes. An item is a task, which a node holds through a copy in a strategy, or a
 * file or a program, which lists its nodes. */
#pragma once

#include "model/editing/geometry.h"

/* Node i holds items[first[i]] up to, but without, items[first[i + 1]]. */
typedef struct {
  guint *first;
  HfKey *items;
  HfChipSize chip_size; /* what suits the names, and the number on a typical node */
} HfHoldings;

/* Here and below, HF_NO_KEY as `strategy` means the default one. */
HfHoldings *hf_holdings_new(const HfModel *model, HfKey strategy);
void hf_holdings_free(HfHoldings *holdings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfHoldings, hf_holdings_free)

/* Whether models of this kind put any items on nodes. */
gboolean hf_kind_has_items(HfKind kind);
gboolean hf_key_is_item(const HfModel *model, HfKey key);
gboolean hf_node_holds(const HfModel *model, HfKey strategy, HfKey node, HfKey item);

/* The strategy's key. A model without a strategy gets its first. */
HfKey hf_editing_ensure_strategy(HfModel *model, HfKey strategy);

/* Whether hf_editing_assign() would succeed; the error gives the reason if not. */
gboolean hf_editing_can_assign(const HfModel *model, HfKey strategy, HfKey item, HfKey node,
                               GError **error);
/* Puts an item on a node. */
gboolean hf_editing_assign(HfModel *model, HfKey strategy, HfKey item, HfKey node, GError **error);
/* Returns whether the node held the item. */
gboolean hf_editing_unassign(HfModel *model, HfKey strategy, HfKey item, HfKey node);
