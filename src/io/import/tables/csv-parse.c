/* Cells from text, between commas, semicolons, tabs or bars. */
#include "io/import/tables/csv-private.h"

#include "io/export/csv.h"
#include "io/import/limits.h"
#include "io/import/notes.h"
#include "io/import/tables/workbook.h"
#include "io/import/tables/zip.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const char *at;
  guint line;
  gboolean returns_end_rows; /* so those within quotes are line ends too, not text */
} Cursor;

static gboolean ends_cell(const HfCsv *csv, char c)
{
  return c == csv->separator || c == '\n' || c == '\r' || !c;
}

static void skip_blanks(const HfCsv *csv, Cursor *cursor)
{
  while (!ends_cell(csv, *cursor->at) && g_unichar_isspace(g_utf8_get_char(cursor->at)))
    cursor->at = g_utf8_next_char(cursor->at);
}

static void skip_line(Cursor *cursor)
{
  cursor->at += strcspn(cursor->at, "\r\n");
  cursor->at += strspn(cursor->at, "\r");
  cursor->at += *cursor->at == '\n';
  cursor->line++;
}

static void read_bare(HfCsv *csv, Cursor *cursor)
{
  const char *start = cursor->at;

  while (!ends_cell(csv, *cursor->at))
    cursor->at++;
  const char *end = cursor->at;
  while (end > start && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
    end = g_utf8_prev_char(end);
  g_string_append_len(csv->text, start, end - start);
}

static gboolean read_quoted(HfCsv *csv, Cursor *cursor, GError **error)
{
  Cursor start = *cursor;

  for (cursor->at++; *cursor->at != '"' || cursor->at[1] == '"'; cursor->at++) {
    char c = *cursor->at;
    if (!c)
      return hf_fail_at(error, csv->name, start.line, _("a quotation mark is never closed"));
    if (c == '\r' && cursor->returns_end_rows) {
      cursor->at += cursor->at[1] == '\n';
      c = '\n';
    }
    cursor->at += c == '"';
    cursor->line += c == '\n';
    g_string_append_c(csv->text, c);
  }
  cursor->at++;
  skip_blanks(csv, cursor);
  if (ends_cell(csv, *cursor->at))
    return TRUE;
  if (cursor->line != start.line)
    return hf_fail_at(error, csv->name, start.line, _("a quotation mark is never closed"));

  /* Such as: "Fast" lane. The marks are part of the text. */
  g_string_truncate(csv->text, g_array_index(csv->cells, guint, csv->cells->len - 1));
  const char *rest = cursor->at;
  g_string_append_len(csv->text, start.at, rest - start.at);
  read_bare(csv, cursor);
  return TRUE;
}

static gboolean read_row(HfCsv *csv, Cursor *cursor, GError **error)
{
  HfCsvRow row = {.first_cell = csv->cells->len, .line = cursor->line};
  gsize text_length = csv->text->len;

  /* Where files were joined, each brings its byte-order mark. */
  if (strncmp(cursor->at, "\ufeff", strlen("\ufeff")) == 0)
    cursor->at += strlen("\ufeff");
  for (guint n = 1;; n++, cursor->at++) {
    if (n > HF_IMPORT_MAX_COLUMNS || csv->cells->len >= HF_IMPORT_MAX_CELLS)
      return hf_fail_at(error, csv->name, row.line,
                        _("the table is past the limit of %u columns or %u cells"),
                        HF_IMPORT_MAX_COLUMNS, HF_IMPORT_MAX_CELLS);
    guint offset = csv->text->len;
    g_array_append_val(csv->cells, offset);
    skip_blanks(csv, cursor);
    if (*cursor->at != '"')
      read_bare(csv, cursor);
    else if (!read_quoted(csv, cursor, error))
      return FALSE;
    if (csv->text->len > offset)
      row.n_cells = n;
    if (csv->text->str[offset] == '\'' && hf_csv_needs_apostrophe(csv->text->str + offset))
      g_array_index(csv->cells, guint, csv->cells->len - 1)++;
    g_string_append_c(csv->text, '\0');
    if (*cursor->at != csv->separator)
      break;
  }
  skip_line(cursor);
  if (row.n_cells) {
    g_array_append_val(csv->rows, row);
  } else {
    g_array_set_size(csv->cells, row.first_cell);
    g_string_truncate(csv->text, text_length);
  }
  return TRUE;
}

static gboolean read_rows(HfCsv *csv, const char *text, guint max_rows, GError **error)
{
  Cursor cursor = {text, 1, text[strcspn(text, "\r\n")] == '\r'};

  while (*cursor.at && csv->rows->len < max_rows)
    if (!read_row(csv, &cursor, error))
      return FALSE;
  return TRUE;
}

HfCsv *hf_csv_parse_pasted(const char *text, GError **error)
{
  const char *name = _("Clipboard");
  g_autoptr(HfCsv) csv = hf_csv_new(name, strchr(text, '\t') ? '\t' : ';');

  if (!read_rows(csv, text, G_MAXUINT, error))
    return NULL;
  gboolean all_split = !strpbrk(text, "\t;"), all_numbers = TRUE;
  for (guint row = 0; all_split && row < csv->rows->len; row++) {
    all_split = strchr(hf_csv_cell(csv, row, 0), ',') != NULL;
    all_numbers = all_numbers && hf_cell_is_plain_number(hf_csv_cell(csv, row, 0));
  }
  if (!all_split || all_numbers)
    return g_steal_pointer(&csv);

  g_autoptr(HfCsv) by_commas = hf_csv_new(name, ',');
  return read_rows(by_commas, text, G_MAXUINT, error) ? g_steal_pointer(&by_commas) : NULL;
}

/* How well a separator splits the sample; finds the header that it would have. */
static guint rate_sample(HfCsv *sample, HfCsvHeaderTest test, gconstpointer data)
{
  if (!sample->rows->len)
    return 0;

  gboolean passed = hf_csv_find_header(sample, test, data);
  guint width = hf_csv_n_cells(sample, 0), fitting = 0;
  for (guint row = 0; width > 1 && row < hf_csv_n_rows(sample); row++)
    fitting += hf_csv_n_cells(sample, row) > 1 && hf_csv_n_cells(sample, row) <= width;
  return fitting + (passed ? HF_CSV_SAMPLE_ROWS + 1 : 0);
}

HfCsv *hf_csv_parse(const char *text, const char *name, HfCsvHeaderTest test, gconstpointer data,
                    GError **error)
{
  guint best = 0, header = 0;
  char separator = ',';

  for (const char *candidate = ",\t;|"; *candidate; candidate++) {
    g_autoptr(HfCsv) sample = hf_csv_new(name, *candidate);
    /* The rows before a fault still tell; the fault is reported if this separator wins. */
    read_rows(sample, text, HF_CSV_SAMPLE_ROWS, NULL);
    guint rating = rate_sample(sample, test, data);
    if (rating > best) {
      best = rating;
      header = sample->header;
      separator = *candidate;
    }
  }

  g_autoptr(HfCsv) csv = hf_csv_new(name, separator);
  if (!read_rows(csv, text, G_MAXUINT, error))
    return NULL;
  if (!csv->rows->len) {
    hf_fail_at(error, name, 0, _("the table is empty"));
    return NULL;
  }
  const HfCsvRow *rows = &g_array_index(csv->rows, HfCsvRow, header);
  csv->header = header;
  csv->header_width =
      (header + 1 < csv->rows->len ? rows[1].first_cell : csv->cells->len) - rows->first_cell;
  return g_steal_pointer(&csv);
}

HfCsv *hf_csv_read(GBytes *bytes, const char *name, const char *sheet, HfCsvHeaderTest test,
                   gconstpointer data, GArray *notes, GError **error)
{
  if (hf_is_zip(bytes)) {
    g_autoptr(HfWorkbook) workbook =
        hf_workbook_open(bytes, name, g_cancellable_get_current(), error);
    HfSheetChoice choice = {.name = sheet, .is_header = test, .data = data};
    return workbook ? hf_workbook_read(workbook, &choice, NULL, notes, error) : NULL;
  }

  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *text = hf_text_decode_verbatim(bytes, name, warnings, error);

  hf_notes_add_texts(notes, HF_NOTE_CHANGED, warnings);
  return text ? hf_csv_parse(text, name, test, data, error) : NULL;
}
