/* Workbooks in the format .xlsx, read from memory. */
#pragma once

#include "io/import/tables/csv.h"

#include <gio/gio.h>

typedef struct HfWorkbook HfWorkbook;

/* Refuses any other zip archive, and says what it is. `name` is for messages. */
HfWorkbook *hf_workbook_open(GBytes *bytes, const char *name, GCancellable *cancellable,
                             GError **error);
void hf_workbook_free(HfWorkbook *workbook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfWorkbook, hf_workbook_free)

/* The names of those that have cells, the hidden ones too. */
const char *const *hf_workbook_sheets(const HfWorkbook *workbook);

typedef struct {
  const char *name; /* of the sheet, or its number from 1; with NULL the tests choose */
  HfCsvHeaderTest is_header;
  HfCsvHeaderTest is_preferred; /* among the sheets that have a header; may be NULL */
  gconstpointer data;
} HfSheetChoice;

/* Without a name: the first visible sheet that is preferred, or else that has a header, or else
 * that is not empty. Sets `*index`, which may be NULL, to that sheet even if it is refused, or to
 * G_MAXUINT. */
HfCsv *hf_workbook_read(HfWorkbook *workbook, const HfSheetChoice *choice, guint *index,
                        GArray *notes, GError **error);
