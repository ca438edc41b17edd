/* The programs, or the files, of a document: a list with buttons to add and remove. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_ITEM_LIST (hf_item_list_get_type())
G_DECLARE_FINAL_TYPE(HfItemList, hf_item_list, HF, ITEM_LIST, GtkBox)

/* `tag` is HF_TAG_PROGRAM or HF_TAG_FILE. */
GtkWidget *hf_item_list_new(HfDocument *document, HfAnalysis *analysis, HfTag tag);
