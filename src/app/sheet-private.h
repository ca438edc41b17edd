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
} HfSheetSlot;

struct _HfSheet {
  GtkWidget parent;
  const HfSheetSource *source;
  GObject *owner; /* NULL once disposed of */
  guint n_rows, n_columns, n_frozen;
  GtkAdjustment *down, *across; /* in cells */
  GtkWidget *down_bar, *across_bar;
  GPtrArray *lines; /* for the heading and each row that shows, a GPtrArray of HfSheetSlot */
  guint cursor_row, cursor_column;
  gboolean binding;
};

/* sheet-slot.c */
void hf_sheet_slot_free(HfSheetSlot *slot);
/* Makes the slot show a cell. */
void hf_sheet_slot_bind(HfSheetSlot *slot, guint row, guint column);
/* Hands over what has been typed into it. */
void hf_sheet_slot_flush(HfSheetSlot *slot);
void hf_sheet_slot_revert(HfSheetSlot *slot);
HfCellType hf_sheet_cell_type(HfSheet *self, guint row, guint column);
