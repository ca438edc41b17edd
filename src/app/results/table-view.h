/* An HfTable as a sortable list. Signal "row-picked" (guint row), as in figure-view.h. */
#pragma once

#include <adwaita.h>

#include "figure/table.h"

#define HF_TYPE_TABLE_VIEW (hf_table_view_get_type())
G_DECLARE_FINAL_TYPE(HfTableView, hf_table_view, HF, TABLE_VIEW, AdwBin)

/* Refs the table, which may be NULL. `title` is its name for screen readers. */
void hf_table_view_set_table(HfTableView *self, const HfTable *table, const char *title);
/* Selects a row, or none, without the signal. */
void hf_table_view_set_row(HfTableView *self, guint row);
