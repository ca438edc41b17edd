/* The racks of a network. A rack is a switch, the servers that hang from it, and their links to it.
 * A server hangs from the switch before it on its shortest path from the control node, as in
 * model/placement.h; without such a switch, from the first that it is linked to, if any. */
#pragma once

#include "model/model.h"

typedef struct {
  guint n_racks;
  HfKey *switches; /* of each rack, in the order of the nodes */
  guint *of_node;  /* by the index of a node: its rack, or HF_NO_INDEX */
  guint *of_link;
} HfRacks;

/* O(nodes + links). */
HfRacks *hf_racks_find(const HfModel *model);
void hf_racks_free(HfRacks *racks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRacks, hf_racks_free)

/* The rack of any element, or HF_NO_INDEX. */
guint hf_racks_of(const HfRacks *racks, const HfModel *model, HfKey key);

/* Gives each rack a shared risk of its switch and its servers, with the id "rack-" and that of the
 * switch. A risk that has this id and holds the switch gains the rack's new servers instead, and a
 * rack whose nodes are just those of some risk is left alone. Returns the HfKey of each risk that
 * was added or has grown, which may be none. Fails if there is no rack. */
GArray *hf_racks_add_risks(HfModel *model, GError **error);
