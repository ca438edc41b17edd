/* A list row that edits one property of one or more elements of a document, with its unit. It
 * follows the document, commits on Enter or when the focus leaves, and marks a bad value, with the
 * reason, instead of dropping it. Its entry's accessible name is the property's label. */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "model/schema.h"

#define HF_TYPE_PROPERTY_ROW (hf_property_row_get_type())
G_DECLARE_FINAL_TYPE(HfPropertyRow, hf_property_row, HF, PROPERTY_ROW, GtkListBoxRow)

/* For a GtkListBox with the style class "boxed-list", or an AdwPreferencesGroup. The elements may
 * have different tags, if each has a property of this name. */
GtkWidget *hf_property_row_new(HfDocument *document, const HfKey *keys, guint n_keys,
                               const HfProperty *property);

/* A boxed list with a row for each property that the elements have in common. With the root's key,
 * these are the title, the time unit, the deadline and so on. */
GtkWidget *hf_property_list_new(HfDocument *document, const HfKey *keys, guint n_keys);
