/* A table's cells and its header. */
#include "io/import/tables/csv-private.h"

#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <string.h>

HfCsv *hf_csv_new(const char *name, char separator)
{
  HfCsv *csv = g_atomic_rc_box_new0(HfCsv);

  csv->name = g_strdup(name);
  csv->separator = separator;
  csv->text = g_string_new(NULL);
  csv->cells = g_array_new(FALSE, TRUE, sizeof(guint));
  csv->rows = g_array_new(FALSE, FALSE, sizeof(HfCsvRow));
  return csv;
}

static void clear_csv(gpointer data)
{
  HfCsv *csv = data;

  g_free(csv->name);
  g_strfreev(csv->sheets);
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

HfCsv *hf_csv_new_sheet(const char *name)
{
  HfCsv *csv = hf_csv_new(name, '\t');

  /* No cell can have slipped. Those that are missing share the empty text at the start. */
  csv->header_width = G_MAXUINT;
  g_string_append_c(csv->text, '\0');
  return csv;
}

void hf_csv_append(HfCsv *csv, guint line, guint column, const char *text, gboolean is_number)
{
  if (!csv->rows->len || g_array_index(csv->rows, HfCsvRow, csv->rows->len - 1).line != line)
    g_array_append_val(csv->rows, ((HfCsvRow){.first_cell = csv->cells->len, .line = line}));

  HfCsvRow *row = &g_array_index(csv->rows, HfCsvRow, csv->rows->len - 1);
  row->n_cells = column + 1;
  g_array_set_size(csv->cells, row->first_cell + row->n_cells);
  g_array_index(csv->cells, guint, csv->cells->len - 1) =
      csv->text->len | (is_number ? HF_CSV_NUMBER_BIT : 0);
  g_string_append_len(csv->text, text, strlen(text) + 1);
}

void hf_csv_set_sheet(HfCsv *csv, const char *const *sheets, guint index)
{
  csv->sheets = g_strdupv((char **)sheets);
  csv->sheet = index;
}

const char *const *hf_csv_sheets(const HfCsv *csv)
{
  return (const char *const *)csv->sheets;
}

const char *hf_csv_sheet(const HfCsv *csv)
{
  return csv->sheets ? csv->sheets[csv->sheet] : NULL;
}

gboolean hf_cell_is_plain_number(const char *text)
{
  double value;

  return hf_number_parse(text, HF_DECIMAL_POINT, &value, NULL) ||
         hf_number_parse(text, HF_DECIMAL_COMMA, &value, NULL);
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

  for (guint row = 0; row < MIN(csv->rows->len, HF_CSV_SAMPLE_ROWS); row++) {
    guint words = 0, numbers = 0;
    for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
      const char *cell = hf_csv_cell(csv, row, column);
      numbers += hf_cell_is_plain_number(cell);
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

gboolean hf_csv_find_header(HfCsv *csv, HfCsvHeaderTest test, gconstpointer data)
{
  for (guint row = 0; test && row < MIN(csv->rows->len, HF_CSV_SAMPLE_ROWS); row++) {
    if (test(csv, row, data)) {
      csv->header = row;
      return TRUE;
    }
  }
  csv->header = likely_header(csv);
  return FALSE;
}

const char *hf_csv_name(const HfCsv *csv)
{
  return csv->name;
}

char hf_csv_separator(const HfCsv *csv)
{
  return csv->separator;
}

static const char *row_cell(const HfCsv *csv, const HfCsvRow *row, guint column)
{
  if (column >= row->n_cells)
    return "";
  return csv->text->str +
         (g_array_index(csv->cells, guint, row->first_cell + column) & ~HF_CSV_NUMBER_BIT);
}

const char *hf_csv_title(const HfCsv *csv)
{
  for (guint row = 0; row < csv->header; row++) {
    const char *cell = row_cell(csv, &g_array_index(csv->rows, HfCsvRow, row), 0);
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

static const HfCsvRow *row_at(const HfCsv *csv, guint row)
{
  return &g_array_index(csv->rows, HfCsvRow, csv->header + row);
}

guint hf_csv_n_cells(const HfCsv *csv, guint row)
{
  return row_at(csv, row)->n_cells;
}

const char *hf_csv_cell(const HfCsv *csv, guint row, guint column)
{
  return row_cell(csv, row_at(csv, row), column);
}

gboolean hf_csv_is_number(const HfCsv *csv, guint row, guint column)
{
  const HfCsvRow *cells = row_at(csv, row);

  return column < cells->n_cells &&
         (g_array_index(csv->cells, guint, cells->first_cell + column) & HF_CSV_NUMBER_BIT);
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

  if (hf_csv_n_cells(csv, row) != width)
    return FALSE;
  for (guint column = 0; column < width; column++)
    if (strcmp(hf_csv_cell(csv, row, column), hf_csv_cell(csv, 0, column)) != 0)
      return FALSE;
  return TRUE;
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
