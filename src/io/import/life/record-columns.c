/* Finding the header of failure records, and the columns in it. */
#include <glib/gi18n.h>
#include <string.h>

#include "io/import/attribute.h"
#include "io/import/life/quantities.h"
#include "io/import/life/status-words.h"
#include "io/import/notes.h"
#include "io/import/workflows/run-records.h"
#include "model/error.h"

static const char time_names[] =
    "timeinservice servicetime operatingtime exposure uptime lifetime timetofailure failuretime "
    "ttf survivaltime stateendtime timetofor timefailed realtime runtime elapsed elapsedraw "
    "duration time futime lifetimes failuretimes times hourstofailure daystofailure "
    "cyclestofailure cycles mileage life survival age betriebszeit betriebsstunden laufzeit "
    "lebensdauer ausfallzeit zeit t x";

static const char *const log_names[HF_N_RECORD_ROLES] = {
    [HF_RECORD_TIME] = "eventtime timestamp datetime time date ts when zeitpunkt zeit datum t",
    [HF_RECORD_FAILURES] = "eventtype event action transition state status type kind ereignis",
    [HF_RECORD_MACHINE] = "nodeid node nodename machineid machine hostname host hostid server "
                          "serverid deviceid device asset assetid equipment equipmentid unit "
                          "unitid system serial serialnumber knoten maschine rechner name",
    [HF_RECORD_START] = "faultstart failurestart outagestart downtimestart probstarted failedat "
                        "downat downsince start starttime timestart startdate started startedat "
                        "begin opened openedat down from beginn von",
    [HF_RECORD_END] = "faultend failureend outageend downtimeend probfixed repairedat restoredat "
                      "recoveredat resolvedat upat end endtime timeend enddate ended endedat "
                      "repaired restored recovered resolved closed closedat up until to ende bis"};

/* The exact spelling first; then any letter case and spacing; then also without its unit. */
static guint find_named(const HfCsv *csv, guint row, const char *name, gboolean *ambiguous)
{
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  g_autofree char *wanted = hf_name_fold(valid);
  guint best = HF_NO_COLUMN, best_fit = 0;

  *ambiguous = FALSE;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
    const char *cell = hf_csv_cell(csv, row, column);
    g_autofree char *folded = hf_name_fold(cell);
    g_autofree char *before_unit = g_strndup(cell, strcspn(cell, "(["));
    g_autofree char *bare = hf_name_fold(before_unit);
    guint fit = g_str_equal(cell, name) * 4 +
                (*wanted ? g_str_equal(folded, wanted) * 2 + g_str_equal(bare, wanted) : 0);
    if (fit && fit >= best_fit) {
      *ambiguous = fit == best_fit;
      best = column;
      best_fit = fit;
    }
  }
  return best;
}

/* The S in “State F or S” and in “Time to F or S” is a suspension, not a second. */
static double heading_seconds(const char *cell)
{
  g_autofree char *folded = hf_name_fold(cell);

  return g_str_has_suffix(folded, "fors") || g_str_equal(folded, "fs")
             ? 0
             : hf_heading_parse(cell).seconds;
}

double hf_record_table_seconds(const HfRecordTable *table, guint column)
{
  const char *heading = hf_csv_cell(table->csv, 0, column);

  if (g_str_equal(heading, "realtime") && hf_run_tool_find(table->csv, 0) == HF_RUN_TOOL_NEXTFLOW)
    return 1e-3;
  if (g_str_equal(heading, "ElapsedRaw"))
    return 1;
  return table->layout == HF_LAYOUT_LIST ? 0 : heading_seconds(heading);
}

static guint guess_time(const HfCsv *csv, guint row)
{
  /* One that tells its unit, such as "drive_days", is better than a bare "time". */
  guint usual = hf_csv_find_column(csv, row, time_names), calendar = HF_NO_COLUMN;

  if (usual != HF_NO_COLUMN && heading_seconds(hf_csv_cell(csv, row, usual)))
    return usual;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
    const char *cell = hf_csv_cell(csv, row, column);
    HfHeading heading = hf_heading_parse(cell);
    if (!heading_seconds(cell) || hf_heading_tells_failures(heading.name) ||
        hf_name_rank(heading.name, "mtbf mttf mttr downtime failurerate"))
      continue;
    if (!heading.calendar)
      return column;
    calendar = MIN(calendar, column);
  }
  return usual != HF_NO_COLUMN ? usual : calendar;
}

static guint guess_by_name(const HfCsv *csv, guint row, HfRecordRole role, gboolean is_log)
{
  if (is_log)
    return log_names[role] ? hf_csv_find_column(csv, row, log_names[role]) : HF_NO_COLUMN;
  if (role == HF_RECORD_TIME)
    return guess_time(csv, row);
  return role == HF_RECORD_FAILURES ? hf_status_find_by_name(csv, row) : HF_NO_COLUMN;
}

static gboolean has_column(const HfCsv *csv, guint row, const HfRecordNames *names,
                           HfRecordRole role, gboolean is_log)
{
  gboolean ambiguous;

  return (names->columns[role] ? find_named(csv, row, names->columns[role], &ambiguous)
                               : guess_by_name(csv, row, role, is_log)) != HF_NO_COLUMN;
}

static gboolean has_service_columns(const HfCsv *csv, guint row, const HfRecordNames *names)
{
  return hf_csv_n_cells(csv, row) > 1 && has_column(csv, row, names, HF_RECORD_TIME, FALSE) &&
         (names->all_failed || has_column(csv, row, names, HF_RECORD_FAILURES, FALSE));
}

static gboolean has_spans(const HfCsv *csv, guint row, const HfRecordNames *names)
{
  return has_column(csv, row, names, HF_RECORD_START, TRUE) &&
         has_column(csv, row, names, HF_RECORD_END, TRUE);
}

static gboolean has_events(const HfCsv *csv, guint row, const HfRecordNames *names)
{
  return has_column(csv, row, names, HF_RECORD_MACHINE, TRUE) &&
         has_column(csv, row, names, HF_RECORD_TIME, TRUE) &&
         has_column(csv, row, names, HF_RECORD_FAILURES, TRUE);
}

gboolean hf_records_have_header(const HfCsv *csv, guint row, gconstpointer data)
{
  const HfRecordNames *names = data;

  return (names->content != HF_RECORDS_LOG && has_service_columns(csv, row, names)) ||
         (names->content != HF_RECORDS_SERVICE &&
          (has_spans(csv, row, names) || has_events(csv, row, names)));
}

guint hf_record_table_guess_group(const HfRecordTable *table)
{
  return hf_csv_find_column(table->csv, 0, "group model type class vendor modell subsetid");
}

static gboolean take_named(const HfCsv *csv, const char *name, guint *column, GError **error)
{
  g_autofree char *all = hf_csv_list_columns(csv);
  g_autofree char *valid = name ? g_utf8_make_valid(name, -1) : NULL;
  gboolean ambiguous = FALSE;

  if (name && (*column = find_named(csv, 0, valid, &ambiguous)) == HF_NO_COLUMN)
    return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, 0),
                      _("no column is called “%s”; the columns are: %s"), valid, all);
  return !ambiguous || hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, 0),
                                  _("more than one column is called “%s”"), valid);
}

static gboolean find_columns(HfRecordReading *reading, const HfCsv *csv, const HfRecordNames *names,
                             GError **error)
{
  guint *columns = reading->columns;

  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++) {
    columns[role] = guess_by_name(csv, 0, role, reading->is_log);
    if (!take_named(csv, names->columns[role], &columns[role], error))
      return FALSE;
  }
  if (columns[HF_RECORD_TIME] == columns[HF_RECORD_FAILURES] && !names->columns[HF_RECORD_FAILURES])
    columns[HF_RECORD_FAILURES] = HF_NO_COLUMN;
  return TRUE;
}

static gboolean init_log(HfRecordReading *reading, const HfCsv *csv, const HfRecordNames *names,
                         GError **error)
{
  guint *columns = reading->columns;

  reading->is_log = TRUE;
  if (!find_columns(reading, csv, names, error))
    return FALSE;
  if (has_spans(csv, 0, names) && !names->columns[HF_RECORD_FAILURES]) {
    columns[HF_RECORD_TIME] = columns[HF_RECORD_FAILURES] = HF_NO_COLUMN;
    return TRUE;
  }
  if (names->columns[HF_RECORD_START] || names->columns[HF_RECORD_END])
    return TRUE;
  columns[HF_RECORD_START] = columns[HF_RECORD_END] = HF_NO_COLUMN;
  for (guint column = 0; !names->columns[HF_RECORD_FAILURES] &&
                         column < MIN(hf_csv_n_cells(csv, 0), HF_MOST_COLUMNS_SEARCHED);
       column++)
    if (hf_column_has_starts_and_ends(csv, column, HF_NO_COLUMN)) {
      columns[HF_RECORD_FAILURES] = column;
      break;
    }
  return TRUE;
}

/* Beside a column of failures or of quantities, a start and an end are those of a life. */
static gboolean tells_of_lives(const HfCsv *csv)
{
  HfHeading status = hf_heading_parse(hf_csv_cell(csv, 0, hf_status_find_by_name(csv, 0)));

  return (*status.name && hf_status_heading(status.name) != HF_STATUS_STATES) ||
         hf_csv_find_column(csv, 0, "quantity qty freq frequency") != HF_NO_COLUMN;
}

static gboolean seems_log(const HfRecordTable *table, const HfRecordNames *names)
{
  const HfCsv *csv = table->csv;
  HfRecordReading log = {0};

  if (table->layout == HF_LAYOUT_JSON)
    return TRUE;
  if (names->content != HF_RECORDS_ANY)
    return names->content == HF_RECORDS_LOG;
  if (names->all_failed || !init_log(&log, csv, names, NULL))
    return FALSE;
  if (log.columns[HF_RECORD_START] != HF_NO_COLUMN)
    return !names->columns[HF_RECORD_TIME] && !has_service_columns(csv, 0, names) &&
           !tells_of_lives(csv);
  return log.columns[HF_RECORD_FAILURES] != HF_NO_COLUMN &&
         log.columns[HF_RECORD_MACHINE] != HF_NO_COLUMN &&
         hf_column_has_starts_and_ends(csv, log.columns[HF_RECORD_FAILURES],
                                       log.columns[HF_RECORD_MACHINE]);
}

/* Whether the table has no column that could tell survivors. */
static gboolean has_only_times(const HfCsv *csv, const HfRecordReading *reading)
{
  for (guint column = 0; column < hf_csv_n_cells(csv, 0); column++) {
    HfHeading heading = hf_heading_parse(hf_csv_cell(csv, 0, column));
    if (column != reading->columns[HF_RECORD_TIME] &&
        column != reading->columns[HF_RECORD_QUANTITY] &&
        column != reading->columns[HF_RECORD_GROUP] && !hf_heading_is_quantity(heading.name) &&
        (*heading.name || column) &&
        !hf_name_rank(heading.name, "id no nr index unit item sample specimen serial"))
      return FALSE;
  }
  return TRUE;
}

static gboolean init_service(HfRecordReading *reading, const HfRecordTable *table,
                             const HfRecordNames *names, GError **error)
{
  const HfCsv *csv = table->csv;
  guint *columns = reading->columns;

  if (!find_columns(reading, csv, names, error))
    return FALSE;
  if (hf_csv_n_cells(csv, 0) == 1 || table->layout == HF_LAYOUT_LIST) {
    columns[HF_RECORD_TIME] = 0;
    columns[HF_RECORD_FAILURES] = names->columns[HF_RECORD_FAILURES] ? 0 : HF_NO_COLUMN;
  }
  if (columns[HF_RECORD_FAILURES] == HF_NO_COLUMN)
    columns[HF_RECORD_FAILURES] = hf_status_find_by_values(csv);
  if (names->all_failed)
    columns[HF_RECORD_FAILURES] = HF_NO_COLUMN;
  reading->guess_quantity = !names->columns[HF_RECORD_QUANTITY];
  reading->all_failed = columns[HF_RECORD_FAILURES] == HF_NO_COLUMN &&
                        (names->all_failed || table->layout == HF_LAYOUT_LIST ||
                         (columns[HF_RECORD_TIME] != HF_NO_COLUMN && has_only_times(csv, reading)));
  return TRUE;
}

static void note_guesses(const HfRecordReading *reading, const HfRecordTable *table,
                         const HfRecordNames *names, GArray *notes)
{
  HfExcerpt of[HF_N_RECORD_ROLES];
  const HfCsv *csv = table->csv;
  gboolean guessed = FALSE, is_list = table->layout == HF_LAYOUT_LIST;

  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++) {
    of[role] = hf_excerpt(hf_csv_cell(csv, 0, reading->columns[role]));
    guessed |= reading->columns[role] != HF_NO_COLUMN && !names->columns[role];
  }
  if (reading->all_failed && !names->all_failed)
    hf_notes_add(notes, is_list || hf_csv_n_cells(csv, 0) == 1 ? HF_NOTE_ASSUMED : HF_NOTE_CHANGED,
                 _("No column tells survivors, so each time counts as a failure, as with "
                   "--all-failed. If some units still work, the rate is too high."));
  if (!guessed || is_list)
    return;
  if (reading->all_failed)
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("The time in service is the column “%s”."),
                 of[HF_RECORD_TIME].text);
  else if (!reading->is_log)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 _("The time in service is the column “%s”, and the failures are the column “%s”."),
                 of[HF_RECORD_TIME].text, of[HF_RECORD_FAILURES].text);
  else if (reading->columns[HF_RECORD_START] != HF_NO_COLUMN)
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("Each row is a fault that lasts from “%s” to “%s”."),
                 of[HF_RECORD_START].text, of[HF_RECORD_END].text);
  else
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("Each row is an event “%s” of “%s” at the time “%s”."),
                 of[HF_RECORD_FAILURES].text, of[HF_RECORD_MACHINE].text, of[HF_RECORD_TIME].text);
}

gboolean hf_record_reading_init(HfRecordReading *reading, const HfRecordTable *table,
                                const HfRecordNames *names, GArray *notes, GError **error)
{
  *reading = (HfRecordReading){0};
  if (!(seems_log(table, names) ? init_log(reading, table->csv, names, error)
                                : init_service(reading, table, names, error)))
    return FALSE;
  if (notes)
    note_guesses(reading, table, names, notes);
  return TRUE;
}

static gboolean is_complete(const HfRecordReading *reading)
{
  const guint *columns = reading->columns;

  if (!reading->is_log)
    return columns[HF_RECORD_TIME] != HF_NO_COLUMN &&
           (reading->all_failed || columns[HF_RECORD_FAILURES] != HF_NO_COLUMN);
  if (columns[HF_RECORD_START] != HF_NO_COLUMN || columns[HF_RECORD_END] != HF_NO_COLUMN)
    return columns[HF_RECORD_START] != HF_NO_COLUMN && columns[HF_RECORD_END] != HF_NO_COLUMN;
  return columns[HF_RECORD_MACHINE] != HF_NO_COLUMN && columns[HF_RECORD_TIME] != HF_NO_COLUMN &&
         columns[HF_RECORD_FAILURES] != HF_NO_COLUMN;
}

gboolean hf_record_reading_check(const HfRecordReading *reading, const HfRecordTable *table,
                                 GError **error)
{
  const HfCsv *csv = table->csv;
  g_autofree char *all = hf_csv_list_columns(csv);
  guint line = table->layout == HF_LAYOUT_JSON ? 0 : hf_csv_line(csv, 0);

  if (is_complete(reading))
    return TRUE;
  if (!reading->name_options)
    return hf_fail(error, HF_ERROR_INVALID, "%s",
                   reading->is_log
                       ? _("Choose the columns of the start and the end of each fault, or those of "
                           "the machine, the time and the event.")
                       : _("Choose the columns of the time and of the failures."));
  if (reading->is_log)
    return hf_fail_at(error, hf_csv_name(csv), line,
                      _("name the columns of the fault log with --start and --end, or with --id, "
                        "--time and --failures, among: %s"),
                      all);
  return hf_fail_at(error, hf_csv_name(csv), line,
                    _("name the columns of the time in service and of the failures with --time, "
                      "and --failures or --all-failed, among: %s"),
                    all);
}
