#include "io/import/tables/csv.h"

#include "io/export/csv.h"
#include "io/import/limits.h"
#include "io/import/notes.h"
#include "io/text.h"
#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <string.h>

/* The header is looked for among this many rows. */
#define SAMPLE_ROWS 200

typedef struct {
  guint first_cell, n_cells, line;
} CsvRow;

struct HfCsv {
  char *name;
  char separator;
  GString *text; /* the cells, each ended by a zero */
  GArray *cells; /* guint offsets into the text */
  GArray *rows;
  guint header;       /* rows before it are hidden */
  guint header_width; /* with its empty cells */
};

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
  CsvRow row = {.first_cell = csv->cells->len, .line = cursor->line};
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

static HfCsv *csv_new(const char *name, char separator)
{
  HfCsv *csv = g_atomic_rc_box_new0(HfCsv);

  csv->name = g_strdup(name);
  csv->separator = separator;
  csv->text = g_string_new(NULL);
  csv->cells = g_array_new(FALSE, FALSE, sizeof(guint));
  csv->rows = g_array_new(FALSE, FALSE, sizeof(CsvRow));
  return csv;
}

static void clear_csv(gpointer data)
{
  HfCsv *csv = data;

  g_free(csv->name);
  g_string_free(csv->text, TRUE);
  g_array_unref(csv->cells);
  g_array_unref(csv->rows);
}

HfCsv *hf_csv_ref(HfCsv *csv)
{
  return g_atomic_rc_box_acquire(csv);
}

void hf_csv_unref(HfCsv *csv)
{
  g_atomic_rc_box_release_full(csv, clear_csv);
}

static gboolean read_rows(HfCsv *csv, const char *text, guint max_rows, GError **error)
{
  Cursor cursor = {text, 1, text[strcspn(text, "\r\n")] == '\r'};

  while (*cursor.at && csv->rows->len < max_rows)
    if (!read_row(csv, &cursor, error))
      return FALSE;
  return TRUE;
}

static gboolean is_number(const char *text)
{
  double value;

  return hf_number_parse(text, HF_DECIMAL_POINT, &value, NULL) ||
         hf_number_parse(text, HF_DECIMAL_COMMA, &value, NULL);
}

HfCsv *hf_csv_parse_pasted(const char *text, GError **error)
{
  const char *name = _("Clipboard");
  g_autoptr(HfCsv) csv = csv_new(name, strchr(text, '\t') ? '\t' : ';');

  if (!read_rows(csv, text, G_MAXUINT, error))
    return NULL;
  gboolean all_split = !strpbrk(text, "\t;"), all_numbers = TRUE;
  for (guint row = 0; all_split && row < csv->rows->len; row++) {
    all_split = strchr(hf_csv_cell(csv, row, 0), ',') != NULL;
    all_numbers = all_numbers && is_number(hf_csv_cell(csv, row, 0));
  }
  if (!all_split || all_numbers)
    return g_steal_pointer(&csv);

  g_autoptr(HfCsv) by_commas = csv_new(name, ',');
  return read_rows(by_commas, text, G_MAXUINT, error) ? g_steal_pointer(&by_commas) : NULL;
}

static gboolean is_comment(const HfCsv *csv, guint row)
{
  const char *first = hf_csv_cell(csv, row, 0);

  return first[0] == '#' && first[1];
}

/* The fullest of the rows that come before any number, or else the first. */
static guint likely_header(const HfCsv *csv)
{
  guint best = 0, most = 0;

  for (guint row = 0; row < csv->rows->len; row++) {
    guint words = 0, numbers = 0;
    for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
      const char *cell = hf_csv_cell(csv, row, column);
      numbers += is_number(cell);
      words += *cell != '\0';
    }
    if (!numbers && words > most && !is_comment(csv, row)) {
      best = row;
      most = words;
    }
    if (numbers && most >= words && most > 1)
      break;
  }
  return best;
}

/* How well a separator splits the sample; sets the header that it would have. */
static guint rate_sample(const HfCsv *sample, HfCsvHeaderTest test, gconstpointer data,
                         guint *header)
{
  guint n_rows = sample->rows->len, row = 0, fitting = 0;

  while (test && row < n_rows && !test(sample, row, data))
    row++;
  gboolean passed = test && row < n_rows;
  *header = passed ? row : likely_header(sample);
  if (!n_rows)
    return 0;

  guint width = hf_csv_n_cells(sample, *header);
  for (row = *header; width > 1 && row < n_rows; row++)
    fitting += hf_csv_n_cells(sample, row) > 1 && hf_csv_n_cells(sample, row) <= width;
  return fitting + (passed ? SAMPLE_ROWS + 1 : 0);
}

HfCsv *hf_csv_parse(const char *text, const char *name, HfCsvHeaderTest test, gconstpointer data,
                    GError **error)
{
  guint best = 0, header = 0;
  char separator = ',';

  for (const char *candidate = ",\t;|"; *candidate; candidate++) {
    g_autoptr(HfCsv) sample = csv_new(name, *candidate);
    guint sample_header;
    /* The rows before a fault still tell; the fault is reported if this separator wins. */
    read_rows(sample, text, SAMPLE_ROWS, NULL);
    guint rating = rate_sample(sample, test, data, &sample_header);
    if (rating > best) {
      best = rating;
      header = sample_header;
      separator = *candidate;
    }
  }

  g_autoptr(HfCsv) csv = csv_new(name, separator);
  if (!read_rows(csv, text, G_MAXUINT, error))
    return NULL;
  if (!csv->rows->len) {
    hf_fail_at(error, name, 0, _("the table is empty"));
    return NULL;
  }
  const CsvRow *rows = &g_array_index(csv->rows, CsvRow, header);
  csv->header = header;
  csv->header_width =
      (header + 1 < csv->rows->len ? rows[1].first_cell : csv->cells->len) - rows->first_cell;
  return g_steal_pointer(&csv);
}

HfCsv *hf_csv_read(GBytes *bytes, const char *name, const char *sheet, HfCsvHeaderTest test,
                   gconstpointer data, GArray *notes, GError **error)
{
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *text = hf_text_decode_verbatim(bytes, name, warnings, error);

  hf_notes_add_texts(notes, HF_NOTE_CHANGED, warnings);
  return text ? hf_csv_parse(text, name, test, data, error) : NULL;
}

const char *const *hf_csv_sheets(const HfCsv *csv)
{
  return NULL;
}

const char *hf_csv_sheet(const HfCsv *csv)
{
  return NULL;
}

const char *hf_csv_name(const HfCsv *csv)
{
  return csv->name;
}

char hf_csv_separator(const HfCsv *csv)
{
  return csv->separator;
}

static const char *row_cell(const HfCsv *csv, const CsvRow *row, guint column)
{
  if (column >= row->n_cells)
    return "";
  return csv->text->str + g_array_index(csv->cells, guint, row->first_cell + column);
}

const char *hf_csv_title(const HfCsv *csv)
{
  for (guint row = 0; row < csv->header; row++) {
    const char *cell = row_cell(csv, &g_array_index(csv->rows, CsvRow, row), 0);
    /* Excel names the separator on a line of its own. */
    if (*cell && *cell != '#' && !g_str_has_prefix(cell, "sep="))
      return cell;
  }
  return NULL;
}

guint hf_csv_n_rows(const HfCsv *csv)
{
  return csv->rows->len - csv->header;
}

static const CsvRow *row_at(const HfCsv *csv, guint row)
{
  return &g_array_index(csv->rows, CsvRow, csv->header + row);
}

guint hf_csv_n_cells(const HfCsv *csv, guint row)
{
  return row_at(csv, row)->n_cells;
}

const char *hf_csv_cell(const HfCsv *csv, guint row, guint column)
{
  return row_cell(csv, row_at(csv, row), column);
}

guint hf_csv_line(const HfCsv *csv, guint row)
{
  return row_at(csv, row)->line;
}

gboolean hf_csv_check_width(const HfCsv *csv, guint row, GError **error)
{
  if (hf_csv_n_cells(csv, row) <= csv->header_width)
    return TRUE;
  return hf_fail_at(error, csv->name, hf_csv_line(csv, row),
                    _("the row has more cells (%u) than the header (%u); put quotation marks "
                      "around a cell that holds “%c”"),
                    hf_csv_n_cells(csv, row), csv->header_width, csv->separator);
}

gboolean hf_csv_repeats_header(const HfCsv *csv, guint row)
{
  guint width = hf_csv_n_cells(csv, 0);

  for (guint column = 0; column < width; column++)
    if (strcmp(hf_csv_cell(csv, row, column), hf_csv_cell(csv, 0, column)) != 0)
      return FALSE;
  return hf_csv_n_cells(csv, row) == width;
}

char *hf_csv_list_columns(const HfCsv *csv)
{
  GString *list = g_string_new(NULL);

  for (guint column = 0; column < hf_csv_n_cells(csv, 0); column++) {
    g_autofree char *cell = g_utf8_substring(
        hf_csv_cell(csv, 0, column), 0, MIN(40, g_utf8_strlen(hf_csv_cell(csv, 0, column), -1)));
    if (list->len > 400) {
      g_string_append(list, ", …");
      break;
    }
    g_string_append_printf(list, "%s%s", column ? ", " : "", cell);
  }
  return g_string_free(list, FALSE);
}
