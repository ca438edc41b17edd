/* A program or a file in the list beside the network: where it sits and, for a program, how
 * reliable it is and what it needs. It can be dragged onto a node. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_ITEM_ROW (hf_item_row_get_type())
G_DECLARE_FINAL_TYPE(HfItemRow, hf_item_row, HF, ITEM_ROW, GtkBox)

GtkWidget *hf_item_row_new(HfDocument *document, HfAnalysis *analysis);
/* HF_NO_KEY while the row is not in use. */
void hf_item_row_set_key(HfItemRow *self, HfKey key);
