/* A grid of cells, as in a spreadsheet. It has widgets only for the cells that show, so a thousand
 * rows by a hundred columns cost no more than a screenful. GtkColumnView would make two hundred
 * whole rows. */
#pragma once

#include <gtk/gtk.h>

#define HF_TYPE_SHEET (hf_sheet_get_type())
G_DECLARE_FINAL_TYPE(HfSheet, hf_sheet, HF, SHEET, GtkWidget)

#define HF_SHEET_HEADING G_MAXUINT /* as a row */

typedef enum { HF_CELL_LABEL, HF_CELL_ENTRY, HF_CELL_TICK, HF_CELL_BUTTON } HfCellType;

/* The sheet frees the strings. */
typedef struct {
  HfCellType type;
  char *text;
  char *name;  /* for screen readers, or NULL for the text */
  char *fault; /* why it is marked, or NULL */
  gboolean ticked, is_number;
  gboolean assumed; /* it is made up */
  guint subject;    /* numbers what the row shows; half-typed text is dropped when that changes */
} HfSheetCell;

/* Where the cells come from. */
typedef struct {
  HfSheetCell (*cell)(GObject *owner, guint row, guint column);
  /* In digits. 0 makes a column just wide enough for a tick. */
  guint (*width)(GObject *owner, guint column);
  /* An entry was typed in; may be NULL if there are none. */
  void (*enter)(GObject *owner, guint row, guint column, const char *text);
  /* A tick or a button was clicked. */
  void (*click)(GObject *owner, guint row, guint column);
  /* A block of cells from the clipboard, for the cell that has the cursor. */
  void (*paste)(GObject *owner, guint row, guint column, const char *text);
} HfSheetSource;

/* The first `n_frozen` columns do not scroll. The owner must outlive the sheet. */
HfSheet *hf_sheet_new(const HfSheetSource *source, GObject *owner, guint n_frozen);
/* Sets the size, and asks for the cells again. */
void hf_sheet_reload(HfSheet *self, guint n_rows, guint n_columns);
void hf_sheet_show_row(HfSheet *self, guint row);
/* The row that last had the focus, or HF_SHEET_HEADING. */
guint hf_sheet_cursor_row(HfSheet *self);
void hf_sheet_paste(HfSheet *self);
