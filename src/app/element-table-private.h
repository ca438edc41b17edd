#pragma once

#include "app/element-table.h"
#include "app/sheet.h"
#include "model/names.h"

struct _HfElementTable {
  GtkWidget parent_instance;
  HfDocument *document;
  HfSheet *sheet;
  GArray *tags, *columns;
  HfKey parent;
  gboolean grows;     /* rows may be added and removed */
  guint first_column; /* of the sheet: 1 where a column of ticks comes first */
  GArray *rows;       /* HfKey, in the order shown */
  GHashTable *faults; /* by cell */
  guint sort_column;  /* G_MAXUINT for the model's order */
  gboolean falling;
  guint anchor; /* the row that was last ticked */
};

/* Sets a cell in `draft`, or else keeps the text to show it marked. */
void hf_element_table_set(HfElementTable *self, HfModel *draft, HfKey key, guint column,
                          const char *text);
HfKey hf_element_table_add_row(HfElementTable *self, HfModel *draft, HfNames *names);
void hf_element_table_commit(HfElementTable *self, const HfModel *draft, const char *label);

/* element-table-paste.c */
void hf_element_table_paste_text(GObject *owner, guint row, guint column, const char *text);
