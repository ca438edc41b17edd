/* A model's values as tables. */
#pragma once

#include "figure/table.h"
#include "model/model.h"

/* A row for each of the tag's first `max_rows` elements, and a column for each property that one of
 * them has; NULL if there is nothing to show. */
HfTable *hf_inputs_table(const HfModel *model, HfTag tag, guint max_rows);
