/* Finding the members of a risk by what people write in a list of them. */
#pragma once

#include "model/model.h"
#include "model/schema.h"

typedef struct HfMemberIndex HfMemberIndex;

/* Of the elements that can join a risk. They must stay as they are while it lives. O(elements). */
HfMemberIndex *hf_member_index_new(const HfModel *model);
HfMemberIndex *hf_member_index_new_among(const HfModel *model, HfTagSet tags);
void hf_member_index_free(HfMemberIndex *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfMemberIndex, hf_member_index_free)

/* Appends to `keys` the HfKey of each that the list names, between commas, semicolons, bars, line
 * breaks or spaces. A name is an id, a label, either in another letter case, a Slurm host list, or
 * two nodes as in "A-B" or "(A, B)" for all links between them. Fails at a name that fits several
 * elements, and at one that fits none unless there is a GPtrArray `unknown` to take it. */
gboolean hf_member_index_find(const HfMemberIndex *self, const char *list, GArray *keys,
                              GPtrArray *unknown, GError **error);
/* Appends all links between two nodes, and returns whether there is one. */
gboolean hf_member_index_find_links(const HfMemberIndex *self, const char *from, const char *to,
                                    GArray *keys);

/* Refuses more than an import takes. */
gboolean hf_member_count_check(guint64 n_members, GError **error);
