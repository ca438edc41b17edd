/* Where files and programs sit, and what programs need. An item is a file or a program. */
#pragma once

#include "model/model.h"

/* The nodes that hold an item. */
const HfKeyList *hf_item_nodes(const HfElement *item);
/* Adds a file or a program on the given nodes. Where there is then just one program, it needs the
 * new file, or as a new program all files. */
HfKey hf_item_add(HfModel *model, HfTag tag, const HfKey *nodes, guint n_nodes);
/* Returns whether that changed anything. */
gboolean hf_program_set_need(HfModel *model, HfKey program, HfKey file, gboolean needed);
/* "N1, N2, …": the names of the first `most` elements of a list. */
char *hf_key_list_names(const HfModel *model, const HfKeyList *list, guint most);

/* The first node, link or risk with a failure rate above 0; NULL if there is none. */
const HfElement *hf_network_first_with_rate(const HfModel *model);
