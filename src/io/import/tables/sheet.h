/* The cells of a workbook: its shared strings, and one sheet at a time. */
#pragma once

#include "io/import/tables/csv.h"
#include "io/import/tables/zip.h"

/* What the sheets of a workbook share. */
typedef struct {
  HfZip zip;
  GPtrArray *strings;
  GArray *formats; /* the HfCellFormat of each style */
  gboolean from_1904;
  gboolean never_calculated; /* its writer asks for all formulas to be calculated on opening */
  guint n_cells;             /* so far, in all */
} HfSheetContext;

/* Cells of one sort: how many there are, and the name of the first, such as "B7". */
typedef struct {
  guint count, row;
  char name[16];
} HfCellTally;

typedef struct {
  HfCsv *csv;
  HfCellTally uncalculated, errors;
  guint n_hidden_rows;
  char merged[32]; /* the lowest range of merged cells that spans rows, or empty */
  guint merged_row;
} HfWorksheet;

void hf_worksheet_clear(HfWorksheet *sheet);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfWorksheet, hf_worksheet_clear)

/* Both take the XML of the part. `name` is for messages. */
gboolean hf_shared_strings_read(HfSheetContext *context, const char *text, const char *name,
                                GError **error);
gboolean hf_worksheet_read(HfWorksheet *sheet, HfSheetContext *context, const char *text,
                           const char *name, GError **error);
