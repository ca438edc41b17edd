/* Reading tables as spreadsheets save or paste them. All text is UTF-8: see io/text.h. */
#pragma once

#include <glib.h>

typedef struct HfCsv HfCsv;

/* Cells from the clipboard, between tabs, or else semicolons, or else commas. A column of numbers
 * with decimal commas stays one column. Rows without any text are left out. */
HfCsv *hf_csv_parse_pasted(const char *text, GError **error);

typedef gboolean (*HfCsvHeaderTest)(const HfCsv *csv, guint row, gconstpointer data);

/* A file whose header is the first row that passes `test`. The header becomes row 0: a title above
 * it and rows without any text are left out. If no row passes, the first row that looks like a
 * header is taken. `name` is for messages. */
HfCsv *hf_csv_parse(const char *text, const char *name, HfCsvHeaderTest test, gconstpointer data,
                    GError **error);
/* The same for a whole file: text in any encoding, or a workbook. Of that it takes the sheet with
 * the name `sheet`, or with NULL the first that has such a header. The thread's current
 * GCancellable, if there is one, stops the reading of a workbook. */
HfCsv *hf_csv_read(GBytes *bytes, const char *name, const char *sheet, HfCsvHeaderTest test,
                   gconstpointer data, GArray *notes, GError **error);
/* The names of all the sheets of the workbook that it is from, or NULL; and the one that it is. */
const char *const *hf_csv_sheets(const HfCsv *csv);
const char *hf_csv_sheet(const HfCsv *csv);
HfCsv *hf_csv_ref(HfCsv *csv);
void hf_csv_unref(HfCsv *csv);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCsv, hf_csv_unref)

/* For messages: the file, with the sheet if it is a workbook. */
const char *hf_csv_name(const HfCsv *csv);
char hf_csv_separator(const HfCsv *csv);
/* The first cell above the header, or NULL. */
const char *hf_csv_title(const HfCsv *csv);
guint hf_csv_n_rows(const HfCsv *csv);
/* Up to the row's last cell that has text. */
guint hf_csv_n_cells(const HfCsv *csv, guint row);
/* Empty past the row's end. White space around a cell is trimmed, unless it is within quotes. */
const char *hf_csv_cell(const HfCsv *csv, guint row, guint column);
/* Whether a workbook holds the cell as a number, so that its point is a decimal mark for certain.
 * By its format the text may be a percentage, a duration such as "01:30:00", or an ISO date. */
gboolean hf_csv_is_number(const HfCsv *csv, guint row, guint column);
/* In a workbook, the number of the row. */
guint hf_csv_line(const HfCsv *csv, guint row);

/* Refuses a row with more cells than the header, since they may have slipped. */
gboolean hf_csv_check_width(const HfCsv *csv, guint row, GError **error);
/* Whether a row says the header again, as where files were joined. */
gboolean hf_csv_repeats_header(const HfCsv *csv, guint row);
/* The header's cells, for a message. */
char *hf_csv_list_columns(const HfCsv *csv);
