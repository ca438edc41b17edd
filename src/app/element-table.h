/* A sortable table with a row for each element and an entry in each cell. It follows its document,
 * marks bad values, and takes a block of cells pasted from a spreadsheet. It scrolls by itself. A
 * cell's accessible name is "COLUMN of ROW", such as "Speed of U1" or "Time of row 2". */
#pragma once

#include <gtk/gtk.h>

#include "app/column.h"
#include "app/document.h"

#define HF_TYPE_ELEMENT_TABLE (hf_element_table_get_type())
G_DECLARE_FINAL_TYPE(HfElementTable, hf_element_table, HF, ELEMENT_TABLE, GtkWidget)

/* The elements of one tag, with a column for each property. `parent` narrows them to its children,
 * or is HF_NO_KEY. Buttons below add and remove rows, and a paste adds the rows that it needs. The
 * selected rows are the document's selection. */
GtkWidget *hf_element_table_new(HfDocument *document, HfTag tag, HfKey parent);

/* The elements of several tags, with the given columns and without those buttons. */
GtkWidget *hf_element_table_new_custom(HfDocument *document, const HfTag *tags, guint n_tags,
                                       const HfColumn *columns, guint n_columns);
/* The HfKey of each selected row. */
GArray *hf_element_table_selected(HfElementTable *self);
/* Scrolls to the first cell that holds a bad value and returns the reason; NULL if there is none.
 */
char *hf_element_table_show_fault(HfElementTable *self);
void hf_element_table_paste(HfElementTable *self);
