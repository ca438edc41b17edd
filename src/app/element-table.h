/* A sortable table with a row for each element and an entry in each cell. It follows its document,
 * marks bad values, and takes a block of cells pasted from a spreadsheet. It scrolls by itself. A
 * cell's accessible name is "COLUMN of ROW", such as "Speed of U1" or "Time of row 2". */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"
#include "model/schema.h"

#define HF_TYPE_ELEMENT_TABLE (hf_element_table_get_type())
G_DECLARE_FINAL_TYPE(HfElementTable, hf_element_table, HF, ELEMENT_TABLE, GtkWidget)

typedef struct HfColumn HfColumn;

/* A column that is not simply a property. The table copies it. */
struct HfColumn {
  /* Translated, with its unit. */
  char *(*title)(const HfColumn *column, const HfModel *model);
  /* NULL where the element has no such value. */
  char *(*text)(const HfColumn *column, const HfModel *model, const HfElement *element);
  /* NULL for a column that is only read. */
  gboolean (*set)(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                  GError **error);
  gboolean is_number;
  const HfProperty *property; /* for the functions' own use, */
  guint variant;              /* and so is this */
};

/* The column of a property. */
HfColumn hf_column_for(const HfProperty *property);

/* The elements of one tag, with a column for each property. `parent` narrows them to its children,
 * or is HF_NO_KEY. Buttons below add and remove rows, and a paste adds the rows that it needs. The
 * selected rows are the document's selection. */
GtkWidget *hf_element_table_new(HfDocument *document, HfTag tag, HfKey parent);

/* The elements of several tags, with the given columns and without those buttons. */
GtkWidget *hf_element_table_new_custom(HfDocument *document, const HfTag *tags, guint n_tags,
                                       const HfColumn *columns, guint n_columns);
/* The HfKey of every row, in the order shown. */
GArray *hf_element_table_keys(HfElementTable *self);
/* The number of cells that hold a bad value. */
guint hf_element_table_count_faults(HfElementTable *self);
