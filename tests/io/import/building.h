/* Imports from texts, for the tests of how models are built. */
#pragma once

#include "io/import/import.h"

/* NULL for NULL. */
HfParsedGraph *read_text(const char *text, HfContent content);
/* Either text may be NULL. */
HfModel *build(const char *workflow_text, const char *network_text, HfImportRequest request,
               GError **error);
void assert_no_problems(const HfModel *model);
const HfNode *node(const HfModel *model, const char *id);
/* Whether a note has these words; it must then be of this type. */
gboolean has_note(HfImportRequest request, HfNoteType type, const char *words);
