/* The columns of a table that hold values, and their units. */
#include "io/import/tables/table.h"

#include "model/error.h"
#include "model/quantity.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <string.h>

#define HOUR 3600

static gboolean is_time(HfAttribute attribute)
{
  return attribute == HF_ATTRIBUTE_WORK || attribute == HF_ATTRIBUTE_MTBF ||
         attribute == HF_ATTRIBUTE_TRANSFER_TIME || attribute == HF_ATTRIBUTE_SCALE ||
         attribute == HF_ATTRIBUTE_AGE;
}

static gboolean is_rate(HfAttribute attribute)
{
  return attribute == HF_ATTRIBUTE_FAILURE_RATE || attribute == HF_ATTRIBUTE_FIT;
}

static gboolean tells_failures(HfAttribute attribute)
{
  return attribute >= HF_ATTRIBUTE_FAILURE_RATE && attribute <= HF_ATTRIBUTE_FAILURE_PROBABILITY;
}

static const char *header_of(const HfCsvTable *table, guint index)
{
  return table->first_row ? hf_csv_cell(table->csv, 0, index) : "";
}

static HfCsvTableColumn *column_at(const HfCsvTable *table, guint i)
{
  return &g_array_index(table->columns, HfCsvTableColumn, i);
}

double hf_csv_table_time_factor(HfParsedGraph *parsed, double seconds)
{
  for (int unit = HF_DAYS; parsed->time_unit == HF_N_TIME_UNITS; unit--)
    if (hf_time_unit_seconds(unit) <= seconds || unit == HF_SECONDS)
      parsed->time_unit = unit;
  return seconds / hf_time_unit_seconds(parsed->time_unit);
}

/* Without a unit in the header, cells that have their own make work count in seconds, and
 * failures in hours. */
static void settle_time_unit(HfCsvTable *table, HfCsvTableColumn *column)
{
  HfParsedGraph *parsed = table->parsed;

  for (guint row = table->first_row; row < hf_csv_n_rows(table->csv) && !column->has_units; row++) {
    const char *cell = hf_csv_cell(table->csv, row, column->index);
    column->has_units =
        !hf_cell_is_bare(cell) && !hf_cell_is_missing(cell) && !hf_csv_table_skips(table, row);
  }
  if (column->unit.seconds) {
    double factor = hf_csv_table_time_factor(parsed, column->unit.seconds);
    column->factor *= is_rate(column->attribute) ? 1 / factor : factor;
    /* Risks go on to the unit of their model. */
    if (factor != 1 && parsed->content != HF_CONTENT_RISKS)
      hf_notes_add(
          parsed->notes, HF_NOTE_ASSUMED, _("The column “%s” was converted to the time unit “%s”."),
          hf_excerpt(header_of(table, column->index)).text, hf_time_unit_symbol(parsed->time_unit));
  } else if (column->has_units) {
    hf_csv_table_time_factor(parsed, tells_failures(column->attribute) ? HOUR : 1);
  }
  if (column->attribute == HF_ATTRIBUTE_WORK)
    parsed->work_is_time = column->unit.seconds || column->has_units;
}

gboolean hf_csv_table_take_attribute(HfCsvTable *table, guint index, HfAttribute attribute,
                                     GError **error)
{
  if (index == HF_NO_COLUMN)
    return TRUE;

  HfParsedGraph *parsed = table->parsed;
  const char *header = header_of(table, index);
  HfHeaderUnit unit = hf_header_unit(header, attribute);
  HfCsvTableColumn column = {index, attribute, unit, unit.factor, .unit_column = HF_NO_COLUMN};
  HfColumnRole role = hf_column_role_of(attribute);

  for (guint i = 0; i < table->columns->len; i++)
    if (column_at(table, i)->attribute == attribute)
      return hf_fail_at(error, parsed->file, hf_csv_line(table->csv, 0),
                        _("the columns “%s” and “%s” mean the same; remove or rename one"),
                        hf_excerpt(header_of(table, column_at(table, i)->index)).text,
                        hf_excerpt(header).text);
  if (role < HF_N_COLUMN_ROLES)
    table->outline->columns[role] = index;
  if (unit.unknown)
    return hf_fail_at(error, parsed->file, hf_csv_line(table->csv, 0),
                      attribute == HF_ATTRIBUTE_LENGTH
                          ? _("the unit of the column “%s” is unknown; use km, m, miles or ft")
                          : _("the unit of the column “%s” is unknown; use s, min, h, d or years"),
                      hf_excerpt(header).text);
  if (is_time(attribute) || attribute == HF_ATTRIBUTE_FAILURE_RATE)
    settle_time_unit(table, &column);
  if (attribute == HF_ATTRIBUTE_LENGTH)
    column.unit_column = hf_csv_table_take(table, "lengthunit distanceunit unit units einheit");
  if (attribute < HF_N_NUMERIC_ATTRIBUTES)
    hf_csv_gather_decimals(table->csv, index, &table->decimals);
  table->taken[index] = TRUE;
  g_array_append_val(table->columns, column);
  return TRUE;
}

static gboolean has_failure_column(const HfCsvTable *table)
{
  for (guint i = 0; i < table->columns->len; i++)
    if (tells_failures(column_at(table, i)->attribute))
      return TRUE;
  return FALSE;
}

static gboolean take_unavailability(HfCsvTable *table, GError **error)
{
  guint column = hf_csv_table_take(table, "unavailability linkunavailability nichtverfügbarkeit");

  if (column != HF_NO_COLUMN)
    hf_notes_add(
        table->parsed->notes, HF_NOTE_ASSUMED,
        _("The column “%s” was read as the links’ failure probability, so that the result is the "
          "share of the time in which the network works."),
        hf_excerpt(header_of(table, column)).text);
  return hf_csv_table_take_attribute(table, column, HF_ATTRIBUTE_FAILURE_PROBABILITY, error);
}

static gboolean take_availability(HfCsvTable *table, GError **error)
{
  if (has_failure_column(table) || table->named[HF_COLUMN_RELIABILITY] ||
      table->named[HF_COLUMN_FAILURE_PROBABILITY])
    return TRUE;

  guint column =
      hf_csv_table_take(table, "availability linkavailability availabilitypercent availabilitypct "
                               "avail verfügbarkeit");
  if (column == HF_NO_COLUMN)
    return take_unavailability(table, error);
  hf_notes_add(table->parsed->notes, HF_NOTE_ASSUMED,
               _("The column “%s” was read as the links’ reliability, so that the result is the "
                 "share of the time in which the network works."),
               hf_excerpt(header_of(table, column)).text);
  return hf_csv_table_take_attribute(table, column, HF_ATTRIBUTE_RELIABILITY, error);
}

/* A “shape” may also be that of a drawing, and an age counts only with a Weibull shape. */
static gboolean take_ageing(HfCsvTable *table, GError **error)
{
  guint columns[] = {HF_NO_COLUMN, HF_NO_COLUMN};
  const guint *found = table->outline->columns;

  for (guint column = hf_csv_n_cells(table->csv, 0); column-- > 0;) {
    const HfAttribute attribute = hf_header_attribute(header_of(table, column), TRUE);
    if (!table->taken[column] && (attribute == HF_ATTRIBUTE_SHAPE || attribute == HF_ATTRIBUTE_AGE))
      columns[attribute == HF_ATTRIBUTE_AGE] = column;
  }

  gboolean has_numbers = FALSE;
  for (guint row = 1; columns[0] != HF_NO_COLUMN && row < hf_csv_n_rows(table->csv); row++) {
    const char *cell = hf_csv_cell(table->csv, row, columns[0]);
    has_numbers |= !hf_cell_is_missing(cell) && hf_cell_is_bare(cell);
  }
  if (has_numbers && !table->named[HF_COLUMN_SHAPE] &&
      !hf_csv_table_take_attribute(table, columns[0], HF_ATTRIBUTE_SHAPE, error))
    return FALSE;
  return found[HF_COLUMN_SHAPE] == HF_NO_COLUMN || table->named[HF_COLUMN_AGE] ||
         table->parsed->content == HF_CONTENT_WORKFLOW ||
         hf_csv_table_take_attribute(table, columns[1], HF_ATTRIBUTE_AGE, error);
}

/* HF_ATTRIBUTE_UNKNOWN for a column that is not read. */
static HfAttribute recognize(const HfCsvTable *table, guint column, gboolean of_edges)
{
  const char *header = header_of(table, column);
  HfAttribute attribute = hf_header_attribute(header, of_edges);
  HfColumnRole role = hf_column_role_of(attribute);

  if (table->taken[column] || attribute >= HF_ATTRIBUTE_NAME || attribute <= HF_ATTRIBUTE_WEIGHT ||
      attribute == HF_ATTRIBUTE_SHAPE || attribute == HF_ATTRIBUTE_AGE ||
      (role < HF_N_COLUMN_ROLES &&
       (table->named[role] || !hf_column_role_applies(role, table->parsed->content))))
    return HF_ATTRIBUTE_UNKNOWN;
  if (attribute == HF_ATTRIBUTE_LENGTH &&
      (table->outline->columns[role] != HF_NO_COLUMN || hf_header_unit(header, attribute).unknown))
    return HF_ATTRIBUTE_UNKNOWN;
  return attribute;
}

gboolean hf_csv_table_take_rest(HfCsvTable *table, gboolean of_edges, GError **error)
{
  guint n_columns = hf_csv_n_cells(table->csv, 0);

  for (HfColumnRole role = HF_COLUMN_LABEL; role < HF_N_COLUMN_ROLES; role++)
    if (table->named[role] && (of_edges || role != HF_COLUMN_LENGTH) &&
        !hf_csv_table_take_attribute(table, table->outline->columns[role],
                                     hf_column_role_info(role)->attribute, error))
      return FALSE;

  /* What the user has named must not lose to another column. */
  gboolean failures_are_named = has_failure_column(table);
  for (guint column = 0; column < n_columns; column++) {
    HfAttribute attribute = recognize(table, column, of_edges);
    if (attribute != HF_ATTRIBUTE_UNKNOWN && !(failures_are_named && tells_failures(attribute)) &&
        !hf_csv_table_take_attribute(table, column, attribute, error))
      return FALSE;
  }
  if (of_edges && table->parsed->content == HF_CONTENT_NETWORK && !take_availability(table, error))
    return FALSE;
  if (!take_ageing(table, error))
    return FALSE;
  for (guint column = 0; column < n_columns; column++)
    if (!table->taken[column])
      hf_parsed_graph_leave_out(table->parsed, header_of(table, column));
  return TRUE;
}

static gboolean read_bare(const HfCsvTable *table, guint row, HfCsvTableColumn *column,
                          double *value, GError **error)
{
  const char *cell = hf_csv_cell(table->csv, row, column->index);
  gboolean is_percentage = g_str_has_suffix(cell, "%");

  if (!hf_csv_number(table->csv, row, column->index, table->decimals, value, error))
    return FALSE;
  gboolean lacks_sign = column->unit.annual && !column->unit.percent && !is_percentage;
  if (lacks_sign && *value >= 1)
    return hf_fail_at(error, table->parsed->file, hf_csv_line(table->csv, row),
                      _("“%s” in the column “%s” may be a percentage or failures per year; call "
                        "the column “AFR (%%)” or “failures per year”"),
                      hf_excerpt(cell).text, hf_excerpt(header_of(table, column->index)).text);
  if (!column->bare && *value != 0 && (lacks_sign || !column->unit.seconds))
    column->bare = cell;
  /* A percent sign in both the header and the cell counts once. */
  *value *= is_percentage && column->unit.percent ? column->factor * 100 : column->factor;
  return TRUE;
}

static gboolean read_with_unit(const HfCsvTable *table, guint row, const HfCsvTableColumn *column,
                               double *value, GError **error)
{
  const HfCsv *csv = table->csv;
  gboolean is_fit = column->attribute == HF_ATTRIBUTE_FIT, in_seconds;
  HfTimeUnit unit = is_fit ? HF_HOURS : table->parsed->time_unit;
  g_autoptr(GError) cause = NULL;

  if (is_time(column->attribute)) {
    if (!hf_csv_time(csv, row, column->index, table->decimals, value, &in_seconds, error))
      return FALSE;
    *value /= hf_time_unit_seconds(unit);
    return TRUE;
  }

  const char *cell = hf_csv_cell(csv, row, column->index);
  if (!hf_quantity_parse(cell, HF_DIMENSION_RATE, unit,
                         hf_csv_decimal_mark(csv, row, column->index, table->decimals), value,
                         &cause))
    return hf_fail_at(error, table->parsed->file, hf_csv_line(csv, row),
                      _("in the column “%s”, %s"), hf_excerpt(header_of(table, column->index)).text,
                      cause->message);
  *value *= is_fit ? HF_SECONDS_PER_FIT / HOUR : 1;
  return TRUE;
}

/* The unit is that of the cell, of the column of units, or of the header. */
static gboolean read_length(const HfCsvTable *table, guint row, HfCsvTableColumn *column,
                            double *km)
{
  const HfCsv *csv = table->csv;
  const char *cell = hf_csv_cell(csv, row, column->index), *unit = cell + strlen(cell);

  while (unit > cell && g_ascii_isalpha(unit[-1]))
    unit--;
  g_autofree char *part = g_strndup(cell, unit - cell);
  g_autofree char *number = hf_cell_trimmed(part);
  if (*unit ? !hf_number_parse(
                  number, hf_csv_decimal_mark(csv, row, column->index, table->decimals), km, NULL)
            : !hf_csv_number(csv, row, column->index, table->decimals, km, NULL))
    return FALSE;

  unit = *unit ? unit : hf_csv_cell(csv, row, column->unit_column);
  double factor = *unit ? hf_length_word_km(unit) : column->factor;
  if (!*unit && !factor && column->unit_column == HF_NO_COLUMN) {
    column->bare = column->bare ? column->bare : cell;
    factor = 1;
  }
  *km = hf_number_trim(*km * factor);
  return factor && *km >= 0;
}

static gboolean read_cell(const HfCsvTable *table, guint row, HfCsvTableColumn *column,
                          HfAttributes *attributes, GError **error)
{
  const char *cell = hf_csv_cell(table->csv, row, column->index);
  HfAttribute attribute = column->attribute;
  double value = 0;

  if (attribute >= HF_N_NUMERIC_ATTRIBUTES)
    return !*cell || hf_parsed_graph_set(table->parsed, attributes, attribute, "", cell,
                                         hf_csv_line(table->csv, row), error);
  if (hf_cell_is_missing(cell))
    return TRUE;
  if (attribute == HF_ATTRIBUTE_LENGTH) {
    if (!read_length(table, row, column, &value)) {
      column->unread = column->unread ? column->unread : cell;
      return TRUE;
    }
  } else if ((is_time(attribute) || is_rate(attribute)) && !hf_cell_is_bare(cell)
                 ? !read_with_unit(table, row, column, &value, error)
                 : !read_bare(table, row, column, &value, error)) {
    return FALSE;
  }
  hf_attributes_set_number(attributes, attribute, value);
  return TRUE;
}

gboolean hf_csv_table_read_row(const HfCsvTable *table, guint row, HfAttributes *attributes,
                               GError **error)
{
  if (table->first_row && !hf_csv_check_width(table->csv, row, error))
    return FALSE;
  for (guint i = 0; i < table->columns->len; i++)
    if (!read_cell(table, row, column_at(table, i), attributes, error))
      return FALSE;
  return TRUE;
}

static void note_bare(const HfCsvTable *table, const HfCsvTableColumn *column)
{
  const HfParsedGraph *parsed = table->parsed;
  HfAttribute attribute = column->attribute;
  g_autofree char *unit = NULL;

  if (attribute == HF_ATTRIBUTE_LENGTH)
    unit = g_strdup("km");
  else if (column->unit.annual)
    unit = g_strdup(_("failures per year, not percent"));
  else if (parsed->time_unit != HF_N_TIME_UNITS &&
           (column->has_units || attribute == HF_ATTRIBUTE_MTBF ||
            attribute == HF_ATTRIBUTE_SCALE || attribute == HF_ATTRIBUTE_AGE ||
            attribute == HF_ATTRIBUTE_FAILURE_RATE))
    unit = hf_dimension_symbol(is_rate(attribute) ? HF_DIMENSION_RATE : HF_DIMENSION_TIME,
                               parsed->time_unit);
  if (unit)
    hf_notes_add(
        parsed->notes, column->has_units || column->unit.annual ? HF_NOTE_CHANGED : HF_NOTE_ASSUMED,
        _("In the column “%s”, numbers such as “%s” have no unit, and were taken as: %s."),
        hf_excerpt(header_of(table, column->index)).text, hf_excerpt(column->bare).text, unit);
}

void hf_csv_table_note_values(const HfCsvTable *table)
{
  hf_csv_note_decimals(table->csv, table->decimals, table->parsed->notes);
  for (guint i = 0; i < table->columns->len; i++) {
    const HfCsvTableColumn *column = column_at(table, i);
    if (column->bare)
      note_bare(table, column);
    if (column->unread)
      hf_notes_add(table->parsed->notes, HF_NOTE_CHANGED,
                   _("In the column “%s”, cells such as “%s” are no length in a known unit, and "
                     "were left out."),
                   hf_excerpt(header_of(table, column->index)).text,
                   hf_excerpt(column->unread).text);
  }
}
