/* A CSV table of tasks, or of links, told apart by its header. */
#include "io/import/tables/table.h"

#include "io/import/readers.h"
#include "model/error.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <string.h>

static const char from_names[] =
    "from source src sourcenode fromnode sourceid node1 nodea "
    "endpoint1 endpointa device1 devicea von quelle parent predecessor start u a";
static const char to_names[] =
    "to target dst dest destination targetnode tonode targetid node2 "
    "nodeb endpoint2 endpointb device2 deviceb nach ziel child successor end v b";

guint hf_csv_table_take(HfCsvTable *table, const char *names)
{
  guint best = HF_NO_COLUMN, best_rank = G_MAXUINT;

  for (guint column = 0; column < hf_csv_n_cells(table->csv, 0); column++) {
    guint rank = hf_name_rank(hf_heading_parse(hf_csv_cell(table->csv, 0, column)).name, names);
    if (rank && rank < best_rank && !table->taken[column]) {
      best = column;
      best_rank = rank;
    }
  }
  if (best != HF_NO_COLUMN)
    table->taken[best] = TRUE;
  return best;
}

double hf_csv_table_time_factor(HfParsedGraph *parsed, double seconds)
{
  for (int unit = HF_DAYS; parsed->time_unit == HF_N_TIME_UNITS; unit--)
    if (hf_time_unit_seconds(unit) <= seconds || unit == HF_SECONDS)
      parsed->time_unit = unit;
  return seconds / hf_time_unit_seconds(parsed->time_unit);
}

gboolean hf_csv_table_take_attribute(HfCsvTable *table, guint index, HfAttribute attribute,
                                     GError **error)
{
  HfParsedGraph *parsed = table->parsed;
  const char *header = hf_csv_cell(table->csv, 0, index);
  HfHeading heading = hf_heading_parse(header);
  HfCsvTableColumn column = {index, attribute, heading.percent ? 0.01 : 1};
  gboolean is_rate = attribute == HF_ATTRIBUTE_FAILURE_RATE;

  for (guint i = 0; i < table->columns->len; i++) {
    const HfCsvTableColumn *other = &g_array_index(table->columns, HfCsvTableColumn, i);
    if (other->attribute == attribute)
      return hf_fail_at(error, parsed->file, hf_csv_line(table->csv, 0),
                        _("the columns “%s” and “%s” mean the same; remove or rename one"),
                        hf_excerpt(hf_csv_cell(table->csv, 0, other->index)).text,
                        hf_excerpt(header).text);
  }
  if ((is_rate || attribute == HF_ATTRIBUTE_MTBF) && heading.other_unit)
    return hf_fail_at(error, parsed->file, hf_csv_line(table->csv, 0),
                      _("the unit of the column “%s” is unknown; use s, min, h, d or years"),
                      hf_excerpt(header).text);
  /* In “reliability (1 year)”, the time is the mission and no unit. */
  if (heading.seconds && attribute <= HF_ATTRIBUTE_TRANSFER_TIME &&
      attribute != HF_ATTRIBUTE_RELIABILITY) {
    double factor = hf_csv_table_time_factor(parsed, heading.seconds);
    column.factor = is_rate ? column.factor / factor : column.factor * factor;
    if (attribute <= HF_ATTRIBUTE_WEIGHT)
      parsed->work_is_time = TRUE;
    if (factor != 1)
      hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                   _("The column “%s” was converted to the time unit “%s”."),
                   hf_excerpt(header).text, hf_time_unit_symbol(parsed->time_unit));
  }
  if (attribute < HF_N_NUMERIC_ATTRIBUTES)
    hf_csv_gather_decimals(table->csv, index, &table->decimals);
  table->taken[index] = TRUE;
  g_array_append_val(table->columns, column);
  return TRUE;
}

gboolean hf_csv_table_take_rest(HfCsvTable *table, gboolean of_edges, GError **error)
{
  for (guint column = 0; column < hf_csv_n_cells(table->csv, 0); column++) {
    const char *header = hf_csv_cell(table->csv, 0, column);
    HfAttribute attribute = hf_attribute_find(hf_heading_parse(header).name, of_edges);
    if (table->taken[column])
      continue;
    if (attribute >= HF_ATTRIBUTE_NAME || attribute <= HF_ATTRIBUTE_WEIGHT)
      hf_parsed_graph_leave_out(table->parsed, header);
    else if (!hf_csv_table_take_attribute(table, column, attribute, error))
      return FALSE;
  }
  return TRUE;
}

gboolean hf_csv_table_read_row(const HfCsvTable *table, guint row, HfAttributes *attributes,
                               GError **error)
{
  if (table->first_row && !hf_csv_check_width(table->csv, row, error))
    return FALSE;
  for (guint i = 0; i < table->columns->len; i++) {
    const HfCsvTableColumn *column = &g_array_index(table->columns, HfCsvTableColumn, i);
    const char *cell = hf_csv_cell(table->csv, row, column->index);
    double value;
    if (column->attribute >= HF_N_NUMERIC_ATTRIBUTES) {
      if (*cell && !hf_parsed_graph_set(table->parsed, attributes, column->attribute, "", cell,
                                        hf_csv_line(table->csv, row), error))
        return FALSE;
    } else if (!hf_cell_is_missing(cell)) {
      if (!hf_csv_number(table->csv, row, column->index, table->decimals, &value, error))
        return FALSE;
      /* A percent sign in both the header and the cell counts once. */
      if (g_str_has_suffix(cell, "%") &&
          hf_heading_parse(hf_csv_cell(table->csv, 0, column->index)).percent)
        value *= 100;
      hf_attributes_set_number(attributes, column->attribute, value * column->factor);
    }
  }
  return TRUE;
}

gboolean hf_csv_table_skips(const HfCsvTable *table, guint row)
{
  const char *first = hf_csv_cell(table->csv, row, 0);

  return (row && hf_csv_repeats_header(table->csv, row)) ||
         (first[0] == '#' && first[1] == ' ' && hf_csv_n_cells(table->csv, row) == 1);
}

static gboolean read_link(HfCsvTable *table, guint row, const guint ends[2], GError **error)
{
  HfParsedGraph *parsed = table->parsed;
  g_autofree char *from = hf_cell_trimmed(hf_csv_cell(table->csv, row, ends[0]));
  g_autofree char *to = hf_cell_trimmed(hf_csv_cell(table->csv, row, ends[1]));
  guint line = hf_csv_line(table->csv, row);
  HfAttributes attributes = {0};

  if (!*from || !*to)
    return hf_fail_at(error, parsed->file, line, _("the row has nothing in the column “%s”"),
                      hf_excerpt(hf_csv_cell(table->csv, 0, ends[*from != '\0'])).text);
  return hf_csv_table_read_row(table, row, &attributes, error) &&
         hf_parsed_graph_connect_names(parsed, from, to, line, &attributes, error);
}

static gboolean read_link_rows(HfCsvTable *table, const guint ends[2], GError **error)
{
  for (guint row = table->first_row; row < hf_csv_n_rows(table->csv); row++)
    if (!hf_csv_table_skips(table, row) && !read_link(table, row, ends, error))
      return FALSE;
  return TRUE;
}

static gboolean read_links(HfCsvTable *table, GError **error)
{
  guint from = hf_csv_table_take(table, from_names), to = hf_csv_table_take(table, to_names);
  guint id = hf_csv_table_take(table, "id linkid link edge"),
        name = hf_csv_table_take(table, "name");

  if ((id != HF_NO_COLUMN && !hf_csv_table_take_attribute(table, id, HF_ATTRIBUTE_ID, error)) ||
      (name != HF_NO_COLUMN &&
       !hf_csv_table_take_attribute(table, name, HF_ATTRIBUTE_NAME, error)) ||
      !hf_csv_table_take_rest(table, TRUE, error))
    return FALSE;
  return read_link_rows(table, (guint[]){from, to}, error);
}

static gboolean has_link_header(const HfCsv *csv, guint row)
{
  return hf_csv_find_column(csv, row, from_names) != HF_NO_COLUMN &&
         hf_csv_find_column(csv, row, to_names) != HF_NO_COLUMN;
}

static gboolean is_header(const HfCsv *csv, guint row, gconstpointer unused G_GNUC_UNUSED)
{
  /* Rows of data can hold an A and a B; those are column names in the first row only. */
  return hf_task_table_has_header(csv, row) ||
         (has_link_header(csv, row) && hf_csv_find_column(csv, row, "a u") == HF_NO_COLUMN);
}

/* A first row whose names come up again is itself a link. */
static gboolean starts_with_link(const HfCsv *csv)
{
  for (guint row = 1; row < hf_csv_n_rows(csv); row++)
    for (guint end = 0; end < 4; end++)
      if (g_str_equal(hf_csv_cell(csv, row, end & 1), hf_csv_cell(csv, 0, end >> 1)))
        return TRUE;
  return FALSE;
}

static gboolean names_links(const HfCsv *csv)
{
  guint from = hf_csv_find_column(csv, 0, from_names);
  gboolean names_tasks =
      hf_task_table_has_header(csv, 0) &&
      (hf_task_table_has_dependencies(csv) || hf_csv_find_column(csv, 0, "start a") == from);

  return has_link_header(csv, 0) && !names_tasks &&
         (is_header(csv, 0, NULL) || !starts_with_link(csv));
}

/* Without a header that we know: two names in each row, and at most one cell more. */
static gboolean has_only_pairs(const HfCsv *csv)
{
  /* Such as “node, reliability”, whose second column holds no names. */
  if (hf_attribute_find(hf_heading_parse(hf_csv_cell(csv, 0, 1)).name, FALSE) < HF_ATTRIBUTE_X)
    return FALSE;
  for (guint row = 0; row < hf_csv_n_rows(csv); row++)
    if (hf_csv_n_cells(csv, row) > 3 || !*hf_csv_cell(csv, row, 0) || !*hf_csv_cell(csv, row, 1))
      return FALSE;
  return hf_csv_n_rows(csv) > 1 && !hf_task_table_has_header(csv, 0) && !hf_csv_title(csv);
}

static gboolean read_pairs(HfCsvTable *table, GError **error)
{
  table->first_row = !starts_with_link(table->csv);
  hf_notes_add(
      table->parsed->notes, HF_NOTE_CHANGED,
      table->first_row
          ? _("No columns are called “from” and “to”, so the first two were taken as the ends of "
              "the links, and the first row as their header. Nothing else was read.")
          : _("The table has no header, so its first two columns were taken as the ends of the "
              "links. Nothing else was read."));
  return read_link_rows(table, (guint[]){0, 1}, error);
}

gboolean hf_is_table(const char *text)
{
  g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
  gboolean is_other = *line == '#' || *line == '/' || strpbrk(line, "{=");
  g_autoptr(HfCsv) csv = is_other ? NULL : hf_csv_parse(line, "", is_header, NULL, NULL);

  return csv && is_header(csv, 0, NULL);
}

gboolean hf_read_table(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(HfCsv) csv = hf_csv_parse(text, parsed->file, is_header, NULL, error);

  if (!csv)
    return FALSE;

  g_autofree gboolean *taken = g_new0(gboolean, hf_csv_n_cells(csv, 0) + 3);
  g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(HfCsvTableColumn));
  HfCsvTable table = {
      .parsed = parsed, .csv = csv, .first_row = 1, .taken = taken, .columns = columns};

  if (hf_csv_title(csv))
    hf_parsed_graph_set_graph(parsed, "title", hf_csv_title(csv));

  gboolean named = names_links(csv), good;
  if (named || (parsed->content == HF_CONTENT_NETWORK && has_only_pairs(csv))) {
    parsed->undirected = parsed->content != HF_CONTENT_WORKFLOW;
    good =
        hf_parsed_graph_identify(parsed, _("CSV list of links"), HF_CONTENT_NETWORK, TRUE, error) &&
        (named ? read_links : read_pairs)(&table, error);
  } else {
    good = hf_task_table_read(&table, error);
  }
  hf_csv_note_decimals(csv, table.decimals, parsed->notes);
  return good;
}
