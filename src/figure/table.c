#include "figure/table.h"

#include <math.h>

#include "engine/describe.h"
#include "io/export/csv.h"

#define SHOWN_DIGITS 6
/* Closer to 1 than this, the last digits of a probability are mostly its rounding errors. */
#define NEARLY_CERTAIN 1e-10

typedef struct {
  const char *heading;
  gboolean numeric;
} TableColumn;

typedef struct {
  guint first_cell, n_cells;
  GArray *lit, *cut;
} TableRow;

struct HfTable {
  GStringChunk *strings;
  GArray *columns; /* TableColumn */
  GArray *rows;    /* TableRow */
  GArray *cells;   /* HfCell */
  gboolean has_keys;
};

static void clear_row(gpointer data)
{
  TableRow *row = data;

  g_clear_pointer(&row->lit, g_array_unref);
  g_clear_pointer(&row->cut, g_array_unref);
}

HfTable *hf_table_new(void)
{
  HfTable *table = g_atomic_rc_box_new0(HfTable);

  table->strings = g_string_chunk_new(1024);
  table->columns = g_array_new(FALSE, FALSE, sizeof(TableColumn));
  table->rows = g_array_new(FALSE, FALSE, sizeof(TableRow));
  table->cells = g_array_new(FALSE, FALSE, sizeof(HfCell));
  g_array_set_clear_func(table->rows, clear_row);
  return table;
}

HfTable *hf_table_ref(const HfTable *table)
{
  return g_atomic_rc_box_acquire((HfTable *)table);
}

static void clear_table(gpointer data)
{
  HfTable *table = data;

  g_string_chunk_free(table->strings);
  g_array_unref(table->columns);
  g_array_unref(table->rows);
  g_array_unref(table->cells);
}

void hf_table_unref(HfTable *table)
{
  g_atomic_rc_box_release_full(table, clear_table);
}

char *hf_title_with_unit(const char *title, const char *unit)
{
  if (!title)
    title = "";
  return unit && *unit ? g_strdup_printf("%s (%s)", title, unit) : g_strdup(title);
}

void hf_table_add_column(HfTable *table, const char *title, const char *unit)
{
  g_autofree char *heading = hf_title_with_unit(title, unit);
  TableColumn column = {g_string_chunk_insert(table->strings, heading), FALSE};

  g_array_append_val(table->columns, column);
}

guint hf_table_add_row(HfTable *table)
{
  TableRow row = {.first_cell = table->cells->len};

  g_array_append_val(table->rows, row);
  return table->rows->len - 1;
}

static TableRow *last_row(HfTable *table)
{
  g_assert(table->rows->len > 0);
  return &g_array_index(table->rows, TableRow, table->rows->len - 1);
}

static void add_cell(HfTable *table, HfCell cell)
{
  TableRow *row = last_row(table);

  g_return_if_fail(row->n_cells < table->columns->len);
  cell.text = cell.text ? g_string_chunk_insert(table->strings, cell.text) : "";
  g_array_index(table->columns, TableColumn, row->n_cells++).numeric |= cell.is_number;
  g_array_append_val(table->cells, cell);
}

void hf_table_add_text(HfTable *table, const char *text)
{
  add_cell(table, (HfCell){text, FALSE, NAN});
}

void hf_table_add_number(HfTable *table, double number)
{
  hf_table_add_number_as(table, number, hf_table_number_text(number).text);
}

void hf_table_add_probability(HfTable *table, double probability, double complement)
{
  g_autofree char *text = complement > 0 && complement < NEARLY_CERTAIN
                              ? hf_describe_probability(probability, complement)
                              : g_strdup(hf_table_number_text(probability).text);

  hf_table_add_number_as(table, probability, text);
}

HfNumberText hf_table_number_text(double number)
{
  int digits = SHOWN_DIGITS;

  /* A probability that is short of 1 keeps the digits that show it, and a count keeps all. */
  if (number > 0.9999 && number < 1)
    digits = MIN(3 - (int)ceil(log10(1 - number)), 16);
  else if (number == floor(number) && fabs(number) < 1e12)
    digits = 12;
  return hf_number_rounded(number, digits);
}

void hf_table_add_number_as(HfTable *table, double number, const char *text)
{
  add_cell(table, (HfCell){text, TRUE, number});
}

static void add_key(HfTable *table, GArray **keys, HfKey key)
{
  table->has_keys = TRUE;
  if (!*keys)
    *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_array_append_val(*keys, key);
}

void hf_table_light(HfTable *table, HfKey key)
{
  add_key(table, &last_row(table)->lit, key);
}

void hf_table_cut(HfTable *table, HfKey key)
{
  add_key(table, &last_row(table)->cut, key);
}

guint hf_table_n_columns(const HfTable *table)
{
  return table->columns->len;
}

guint hf_table_n_rows(const HfTable *table)
{
  return table->rows->len;
}

const char *hf_table_heading(const HfTable *table, guint column)
{
  return g_array_index(table->columns, TableColumn, column).heading;
}

gboolean hf_table_is_numeric(const HfTable *table, guint column)
{
  return g_array_index(table->columns, TableColumn, column).numeric;
}

HfCell hf_table_cell(const HfTable *table, guint row, guint column)
{
  const TableRow *cells = &g_array_index(table->rows, TableRow, row);

  if (column >= cells->n_cells)
    return (HfCell){"", FALSE, NAN};
  return g_array_index(table->cells, HfCell, cells->first_cell + column);
}

const GArray *hf_table_lit_keys(const HfTable *table, guint row)
{
  return g_array_index(table->rows, TableRow, row).lit;
}

const GArray *hf_table_cut_keys(const HfTable *table, guint row)
{
  return g_array_index(table->rows, TableRow, row).cut;
}

gboolean hf_table_has_keys(const HfTable *table)
{
  return table->has_keys;
}

static void append_on_one_line(GString *out, const char *text)
{
  for (const char *c = text; *c; c++)
    g_string_append_c(out, g_ascii_iscntrl(*c) ? ' ' : *c);
}

static guint terminal_width(const char *text)
{
  guint width = 0;

  for (const char *c = text; *c; c = g_utf8_next_char(c)) {
    gunichar character = g_utf8_get_char(c);

    width += g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
  }
  return width;
}

/* Line 0 holds the headings. */
static const char *text_in_line(const HfTable *table, guint line, guint column)
{
  return line == 0 ? hf_table_heading(table, column) : hf_table_cell(table, line - 1, column).text;
}

char *hf_table_to_text(const HfTable *table)
{
  guint n_columns = hf_table_n_columns(table), n_lines = hf_table_n_rows(table) + 1;
  g_autofree guint *widths = g_new0(guint, n_columns + 1);
  GString *out = g_string_new(NULL);

  for (guint line = 0; line < n_lines; line++)
    for (guint column = 0; column < n_columns; column++)
      widths[column] = MAX(widths[column], terminal_width(text_in_line(table, line, column)));
  for (guint line = 0; line < n_lines; line++) {
    for (guint column = 0; column < n_columns; column++) {
      const char *text = text_in_line(table, line, column);
      int spare = (int)(widths[column] - terminal_width(text));
      int before = hf_table_is_numeric(table, column) ? spare : 0;

      g_string_append_printf(out, "%*s", before, "");
      append_on_one_line(out, text);
      g_string_append_printf(out, "%*s", spare - before + 2, "");
    }
    while (out->len > 0 && out->str[out->len - 1] == ' ')
      g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
  }
  return g_string_free(out, FALSE);
}

char *hf_table_to_csv(const HfTable *table)
{
  HfCsvWriter csv = {.text = g_string_new(NULL)};

  for (guint column = 0; column < hf_table_n_columns(table); column++)
    hf_csv_write_text(&csv, hf_table_heading(table, column));
  hf_csv_end_row(&csv);
  for (guint row = 0; row < hf_table_n_rows(table); row++) {
    for (guint column = 0; column < hf_table_n_columns(table); column++) {
      HfCell cell = hf_table_cell(table, row, column);

      if (cell.is_number)
        hf_csv_write_number(&csv, cell.number);
      else
        hf_csv_write_text(&csv, cell.text);
    }
    hf_csv_end_row(&csv);
  }
  return g_string_free(csv.text, FALSE);
}

char *hf_table_to_tabbed(const HfTable *table)
{
  GString *out = g_string_new(NULL);
  guint n_columns = hf_table_n_columns(table);

  for (guint line = 0; line <= hf_table_n_rows(table); line++)
    for (guint column = 0; column < n_columns; column++) {
      const char *text = text_in_line(table, line, column);
      double number = line > 0 ? hf_table_cell(table, line - 1, column).number : (double)NAN;

      if (isfinite(number)) {
        g_string_append_printf(out, "%.15g", number);
      } else {
        /* A spreadsheet would take a leading quotation mark off, and run what follows. */
        if (hf_csv_needs_apostrophe(text) || *text == '"')
          g_string_append_c(out, '\'');
        append_on_one_line(out, text);
      }
      g_string_append_c(out, column + 1 < n_columns ? '\t' : '\n');
    }
  return g_string_free(out, FALSE);
}
