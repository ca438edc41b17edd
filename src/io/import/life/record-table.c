/* Finding the table in a file of failure records. */
#include "io/import/life/record-table.h"

#include "io/import/attribute.h"
#include "io/import/life/json-table.h"
#include "io/import/notes.h"
#include "io/import/workflows/sacct.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_LINES_BEFORE_RULE 10U

void hf_record_table_clear(HfRecordTable *table)
{
  g_clear_pointer(&table->csv, hf_csv_unref);
}

static gboolean is_time(const HfCsv *csv, guint row, guint column)
{
  const char *cell = hf_csv_cell(csv, row, column);
  double value;
  gboolean in_seconds;

  /* “100 250” is more likely two times than one with grouped digits. */
  for (const char *space = strchr(cell, ' '); space; space = strchr(space + 1, ' '))
    if (space > cell && g_ascii_isdigit(space[-1]) && g_ascii_isdigit(space[1]))
      return FALSE;
  return hf_csv_time(csv, row, column, (HfDecimalEvidence){.point = TRUE}, &value, &in_seconds,
                     NULL);
}

static gboolean is_row_of_times(const HfCsv *csv, guint row)
{
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
    if (!is_time(csv, row, column))
      return FALSE;
  return TRUE;
}

/* The heading of a single column of times, or its first time. */
static gboolean begins_list(const HfCsv *csv, guint row, gconstpointer data)
{
  if (row == 0 && hf_csv_n_rows(csv) == 1)
    return hf_csv_n_cells(csv, 0) > 2 && is_row_of_times(csv, 0);
  if (hf_csv_n_cells(csv, row) == 1 && is_time(csv, row, 0))
    return row == 0;
  if (row + 1 == hf_csv_n_rows(csv) || hf_csv_n_cells(csv, row) > 1 ||
      hf_csv_n_cells(csv, row + 1) > 1 || strpbrk(hf_csv_cell(csv, row, 0), ",;|\t"))
    return FALSE;
  return is_time(csv, row + 1, 0) ||
         hf_name_rank(hf_heading_parse(hf_csv_cell(csv, row, 0)).name,
                      "time times lifetime lifetimes timetofailure ttf cycles");
}

/* Whether a list such as “100,1”, “250,0” may as well be two columns. */
static gboolean all_have_commas(const HfCsv *csv)
{
  for (guint row = 0; row < hf_csv_n_rows(csv); row++)
    if (!strchr(hf_csv_cell(csv, row, 0), ','))
      return FALSE;
  return TRUE;
}

static gboolean is_bare_list(const HfCsv *csv)
{
  for (guint row = 1; row < hf_csv_n_rows(csv); row++)
    if (hf_csv_n_cells(csv, row) > 1 || hf_csv_n_cells(csv, 0) > 1)
      return FALSE;
  return !all_have_commas(csv);
}

static gboolean read_json(HfRecordTable *table, GBytes *bytes, const char *file, GArray *notes,
                          GCancellable *cancellable, GError **error)
{
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *text = hf_text_decode(bytes, file, warnings, error);

  hf_notes_add_texts(notes, HF_NOTE_CHANGED, warnings);
  table->layout = HF_LAYOUT_JSON;
  table->csv = text ? hf_json_table_parse(text, file, cancellable, error) : NULL;
  return table->csv != NULL;
}

/* A table without a known header may be a list of times, which is split in another way. */
static void try_list(HfRecordTable *table, GBytes *bytes, const char *file, const char *sheet)
{
  g_autoptr(GArray) told_already = hf_notes_new();
  g_autoptr(HfCsv) list = hf_csv_read(bytes, file, sheet, begins_list, NULL, told_already, NULL);

  if (list && begins_list(list, 0, NULL) &&
      (hf_csv_n_cells(table->csv, 0) == 1 || is_row_of_times(table->csv, 0))) {
    hf_csv_unref(table->csv);
    table->csv = g_steal_pointer(&list);
  }
}

/* By default sacct sets its columns apart by spaces, and marks them with a line of dashes. */
static gboolean has_sacct_rule(const HfCsv *csv)
{
  for (guint row = 1; row < MIN(hf_csv_n_rows(csv), MOST_LINES_BEFORE_RULE); row++)
    if (hf_csv_n_cells(csv, row) == 1 && strchr(hf_csv_cell(csv, row, 0), ' ') &&
        hf_sacct_is_rule(hf_csv_cell(csv, row, 0)))
      return TRUE;
  return FALSE;
}

static gboolean read_sacct(HfRecordTable *table, GBytes *bytes, const char *file,
                           const HfRecordNames *names, GError **error)
{
  g_autofree char *text = hf_text_decode(bytes, file, NULL, error);
  g_autoptr(GString) lines = g_string_new(NULL);
  const char *header = text;

  if (!text)
    return FALSE;
  /* Empty lines stand for those above the header, so that messages name the right ones. */
  for (const char *end; (end = strchr(header, '\n')) && !hf_sacct_is_rule(end + 1);
       header = end + 1)
    g_string_append_c(lines, '\n');
  if (!strchr(header, '\n'))
    return TRUE;

  g_autofree char *cells = hf_sacct_split_columns(header, file, lines->len + 1, error);
  if (!cells)
    return FALSE;
  hf_record_table_clear(table);
  table->csv =
      hf_csv_parse(g_string_append(lines, cells)->str, file, hf_records_have_header, names, error);
  return table->csv != NULL;
}

/* The numbers of a text that is one line such as “100 250 650” or “[100, 250, 650]”, each on a line
 * of its own. NULL for any other text. */
static GBytes *split_line_of_times(GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);

  if (!size || !(g_ascii_isdigit(*data) || *data == '[') || memchr(data, '\0', size))
    return NULL;

  g_autofree char *text = g_strchomp(g_strndup(data, size));
  const gboolean bracketed = *text == '[' && g_str_has_suffix(text, "]");
  if (bracketed)
    text[strlen(text) - 1] = '\0';

  const char *at = text + bracketed;
  if (at[strspn(at, bracketed ? "0123456789.eE+- ,\r\n" : "0123456789.eE+- ")])
    return NULL;

  g_autoptr(GString) lines = g_string_new(NULL);
  guint n = 0;
  for (; *(at += strspn(at, " ,\r\n")); n++) {
    const gsize length = strcspn(at, " ,\r\n");
    g_string_append_c(g_string_append_len(lines, at, length), '\n');
    at += length;
  }
  /* Two may be a time and a status. */
  return n > 2 || (bracketed && n) ? g_string_free_to_bytes(g_steal_pointer(&lines)) : NULL;
}

static gboolean read_table(HfRecordTable *table, GBytes *bytes, const char *file,
                           const HfRecordNames *names, GArray *notes, GError **error)
{
  if (!(table->csv =
            hf_csv_read(bytes, file, names->sheet, hf_records_have_header, names, notes, error)))
    return FALSE;
  if (!hf_csv_sheets(table->csv) && has_sacct_rule(table->csv))
    return read_sacct(table, bytes, file, names, error);
  if (hf_records_have_header(table->csv, 0, names))
    return TRUE;
  try_list(table, bytes, file, names->sheet);

  gboolean times = is_row_of_times(table->csv, 0);
  if (!times && !is_time(table->csv, 0, 0) &&
      (hf_csv_n_cells(table->csv, 0) > 1 ||
       !g_unichar_isdigit(g_utf8_get_char(hf_csv_cell(table->csv, 0, 0)))))
    return TRUE;
  table->layout = HF_LAYOUT_LIST;
  return (times && is_bare_list(table->csv)) ||
         hf_fail_at(error, hf_csv_name(table->csv), hf_csv_line(table->csv, 0),
                    _("the table has no header, and may have several columns; add a first line "
                      "such as “time” or “time,failed”"));
}

gboolean hf_record_table_read(HfRecordTable *table, GBytes *bytes, const char *file,
                              const HfRecordNames *names, GArray *notes, GCancellable *cancellable,
                              GError **error)
{
  g_autoptr(GBytes) times = split_line_of_times(bytes);

  *table = (HfRecordTable){0};
  bytes = times ? times : bytes;
  if (cancellable)
    g_cancellable_push_current(cancellable);

  gboolean done = hf_json_table_detect(bytes)
                      ? read_json(table, bytes, file, notes, cancellable, error)
                      : read_table(table, bytes, file, names, notes, error);
  if (cancellable)
    g_cancellable_pop_current(cancellable);
  if (!done)
    hf_record_table_clear(table);
  return done;
}
