/* Finding an element as people name it: by its id, or by a label that only it has. */
#pragma once

#include "model/model.h"

/* Among the elements of a tag, or of all tags with HF_TAG_NONE. An id comes first, then a label,
 * then either in another letter case. Fails if there is none, or several. */
HfKey hf_label_find(const HfModel *model, HfTag tag, const char *name, GError **error);
HfKey hf_label_find_among(const HfModel *model, HfTagSet tags, const char *name, GError **error);
/* Whether there is one or more. */
gboolean hf_label_exists(const HfModel *model, HfTag tag, const char *name);
/* A GArray of HfKey without repeats, for names between commas or ids between spaces. */
GArray *hf_label_find_all(const HfModel *model, HfTagSet tags, const char *names, GError **error);
/* Those of the tags that a kind has, for a message: "<node> or <link>". */
char *hf_tag_set_text(HfTagSet tags, HfKind kind);
