#pragma once

#include "app/focus-watch.h"
#include "app/sheet.h"

/* A place on the screen, and the cell that it shows at present. */
typedef struct {
  HfSheet *sheet;
  GtkWidget *widget;
  HfFocusWatch *watch; /* of an entry */
  HfCellType type;
  guint row, column, subject;
  char *shown;
} HfSlot;

struct _HfSheet {
  GtkWidget parent;
  const HfSheetSource *source;
  GObject *owner; /* NULL once disposed of */
  guint n_rows, n_columns, n_frozen;
  GtkAdjustment *down, *across; /* in cells */
  GtkWidget *down_bar, *across_bar;
  GPtrArray *lines; /* for the heading and each row that shows, a GPtrArray of HfSlot */
  guint cursor_row, cursor_column;
  gboolean binding;
};

/* sheet-slot.c */
void hf_slot_free(HfSlot *slot);
/* Makes the slot show a cell. */
void hf_slot_bind(HfSlot *slot, guint row, guint column);
/* Hands over what has been typed into it. */
void hf_slot_flush(HfSlot *slot);
void hf_slot_revert(HfSlot *slot);
HfCellType hf_sheet_cell_type(HfSheet *self, guint row, guint column);
