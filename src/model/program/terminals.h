/* Two-terminal, K-terminal and all-terminal reliability, posed as a distributed program. */
#pragma once

#include "model/model.h"

/* Replaces the programs and files with one program, which runs just when the given nodes are alive
 * and connected. It sits on the first, and needs a file from each of the others. There must be at
 * least one node, and none twice. Returns the program's key. */
HfKey hf_program_set_terminals(HfModel *model, const HfKey *nodes, guint n_nodes);
/* The same for two or more ids that are separated by commas or spaces, or for all nodes if `text`
 * is NULL. A model of another kind is refused. */
gboolean hf_program_set_terminals_from_text(HfModel *model, const char *text, GError **error);
