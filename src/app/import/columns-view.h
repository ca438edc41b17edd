/* A row that shows the sheet and the columns that a table was read by, and lets the user choose
 * others. It emits "changed" after each choice. */
#pragma once

#include "io/import/tables/column-roles.h"

#include <adwaita.h>

#define HF_TYPE_COLUMNS_VIEW (hf_columns_view_get_type())
G_DECLARE_FINAL_TYPE(HfColumnsView, hf_columns_view, HF, COLUMNS_VIEW, AdwExpanderRow)

/* Call it after each reading. The row opens if the columns were not recognized, and hides itself
 * if the file is no table. */
void hf_columns_view_set_outline(HfColumnsView *self, const HfTableOutline *outline);
/* What the user has chosen so far. */
const HfTableOptions *hf_columns_view_options(HfColumnsView *self);
/* Forgets the columns that were chosen, as when the file is to be read as the other content. */
void hf_columns_view_reset(HfColumnsView *self);
