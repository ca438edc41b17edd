#include "io/import/life/fault-log.h"

#include "io/import/attribute.h"
#include "io/import/life/failure-codes.h"
#include "io/import/life/status-words.h"
#include "io/import/life/timestamps.h"
#include "model/error.h"
#include "model/quantity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SECONDS_PER_HOUR 3600

typedef enum { CLOCK_UNKNOWN, CLOCK_NUMBERS, CLOCK_DURATIONS, CLOCK_DATES } LogClock;

typedef struct {
  const HfRecordTable *table;
  const HfRecordReading *reading;
  HfRecords *records;
  GArray *faults;       /* HfMachineFault */
  GArray *values;       /* HfStatusValue */
  GHashTable *machines; /* the index of each, plus 1 */
  GHashTable *events;   /* the same, in `values` */
  HfDecimalEvidence decimals;
  LogClock clock;
  double first, last;
  guint n_incomplete;
} LogReader;

static gboolean refuse_cell(const LogReader *reader, guint row, guint column, const char *reason,
                            GError **error)
{
  const HfCsv *csv = reader->table->csv;
  HfExcerpt cell = hf_excerpt(hf_csv_cell(csv, row, column));
  HfExcerpt name = hf_excerpt(hf_csv_cell(csv, 0, column));

  if (reader->table->layout == HF_LAYOUT_JSON)
    /* Translators: a value, its member's name, the number of its object, and what is wrong. */
    return hf_fail_at(error, hf_csv_name(csv), 0, _("“%s” as “%s” of entry %u %s"), cell.text,
                      name.text, hf_csv_line(csv, row) - 1, reason);
  /* Translators: a value, its column, and what is wrong. */
  return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row), _("“%s” in the column “%s” %s"),
                    cell.text, name.text, reason);
}

/* NAN for a cell that has none. */
static gboolean read_time(LogReader *reader, guint row, HfRecordRole role, double *time,
                          GError **error)
{
  const HfCsv *csv = reader->table->csv;
  guint column = reader->reading->columns[role];
  const char *cell = hf_csv_cell(csv, row, column);
  g_autofree char *word = g_ascii_isalpha(*cell) ? hf_name_fold(cell) : NULL;
  HfTimestampOutcome date = hf_timestamp_parse(cell, time);
  gboolean in_seconds = FALSE;

  if (hf_cell_is_missing(cell) || (word && hf_name_rank(word, "unknown nat ongoing open offen"))) {
    *time = NAN;
    return TRUE;
  }
  if (date == HF_TIMESTAMP_UNCLEAR)
    return refuse_cell(reader, row, column, _("is no clear date; write it as 2024-03-31 17:45"),
                       error);
  if (date == HF_TIMESTAMP_NONE &&
      (!hf_csv_time(csv, row, column, reader->decimals, time, &in_seconds, NULL) ||
       fabs(*time) > 1e100 || strchr(cell, '%')))
    return refuse_cell(reader, row, column, _("is no clear number, duration or date"), error);

  LogClock clock = in_seconds ? CLOCK_DURATIONS : CLOCK_NUMBERS;
  if (date == HF_TIMESTAMP_READ) {
    clock = CLOCK_DATES;
    *time /= SECONDS_PER_HOUR;
  }
  if (reader->clock != CLOCK_UNKNOWN && reader->clock != clock)
    return refuse_cell(reader, row, column, _("is not written like the times before it"), error);
  reader->clock = clock;
  reader->first = fmin(reader->first, *time);
  reader->last = fmax(reader->last, *time);
  return TRUE;
}

/* Without a column of machines, no two rows are known to be about the same. */
static guint machine_of(const LogReader *reader, guint row)
{
  guint column = reader->reading->columns[HF_RECORD_MACHINE];

  if (column == HF_NO_COLUMN)
    return row;

  g_autofree char *trimmed = hf_cell_trimmed(hf_csv_cell(reader->table->csv, row, column));
  g_autofree char *normal = g_utf8_normalize(trimmed, -1, G_NORMALIZE_NFKC);
  g_autofree char *name = g_utf8_casefold(normal, -1);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(reader->machines, name));
  if (!number) {
    number = g_hash_table_size(reader->machines) + 1;
    g_hash_table_insert(reader->machines, g_steal_pointer(&name), GUINT_TO_POINTER(number));
  }
  return number - 1;
}

static double meaning_as_told(const char *key, const char *const *starts)
{
  for (; *starts; starts++) {
    g_autofree char *start = hf_status_key(*starts);
    if (g_str_equal(start, key))
      return 1;
  }
  return 0;
}

static double read_event(const LogReader *reader, guint row)
{
  const HfRecordReading *reading = reader->reading;
  const char *cell = hf_csv_cell(reader->table->csv, row, reading->columns[HF_RECORD_FAILURES]);
  g_autofree char *key = hf_status_key(cell);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(reader->events, key));

  if (!number) {
    HfStatusValue value = {hf_status_text(cell), 0, hf_event_meaning(cell)};
    if (reading->failed_when && *key)
      value.failures = meaning_as_told(key, reading->failed_when);
    g_array_append_val(reader->values, value);
    number = reader->values->len;
    g_hash_table_insert(reader->events, g_steal_pointer(&key), GUINT_TO_POINTER(number));
  }

  HfStatusValue *value = &g_array_index(reader->values, HfStatusValue, number - 1);
  value->n_rows++;
  return value->failures;
}

static gboolean has_events(const LogReader *reader)
{
  return reader->reading->columns[HF_RECORD_START] == HF_NO_COLUMN;
}

static gboolean read_row(LogReader *reader, guint row, GError **error)
{
  const HfCsv *csv = reader->table->csv;
  const guint *columns = reader->reading->columns;
  HfMachineFault fault = {.start = NAN, .end = NAN};

  if (!hf_csv_check_width(csv, row, error))
    return FALSE;
  if (has_events(reader)) {
    double meaning = read_event(reader, row);
    if (isnan(meaning))
      return TRUE;
    if (!read_time(reader, row, HF_RECORD_TIME, meaning ? &fault.start : &fault.end, error))
      return FALSE;
  } else if (!read_time(reader, row, HF_RECORD_START, &fault.start, error) ||
             !read_time(reader, row, HF_RECORD_END, &fault.end, error)) {
    return FALSE;
  }
  if (fault.end < fault.start)
    return refuse_cell(reader, row, columns[HF_RECORD_END], _("is before the start of its fault"),
                       error);
  if ((isnan(fault.start) && isnan(fault.end)) ||
      (columns[HF_RECORD_MACHINE] != HF_NO_COLUMN &&
       !*hf_csv_cell(csv, row, columns[HF_RECORD_MACHINE]))) {
    reader->n_incomplete++;
    return TRUE;
  }
  fault.machine = machine_of(reader, row);
  g_array_append_val(reader->faults, fault);
  return TRUE;
}

static gboolean check_events(const LogReader *reader, GError **error)
{
  const HfStatusValue *other = NULL;
  guint n_others = 0;
  gboolean any_start = FALSE;

  for (guint i = 0; i < reader->faults->len; i++)
    any_start |= !isnan(g_array_index(reader->faults, HfMachineFault, i).start);
  if (!any_start)
    return hf_fail_at(error, hf_csv_name(reader->table->csv), 0, "%s",
                      has_events(reader) && reader->reading->name_options
                          ? _("no event is the start of a fault; name those that are with "
                              "--failed-when")
                          : _("no row has the start of a fault"));
  for (guint i = 0; i < reader->values->len; i++) {
    const HfStatusValue *value = &g_array_index(reader->values, HfStatusValue, i);
    if (isnan(value->failures)) {
      other = other ? other : value;
      n_others += value->n_rows;
    }
  }
  if (other)
    hf_notes_add(reader->records->notes, HF_NOTE_CHANGED,
                 _("Events that are neither a start nor an end, such as “%s”, were skipped: %u."),
                 hf_status_value_name(other).text, n_others);
  return TRUE;
}

static gboolean check_machines(const LogReader *reader, GError **error)
{
  const char *file = hf_csv_name(reader->table->csv);
  guint named = g_hash_table_size(reader->machines), machines = reader->reading->machines;

  if (!machines)
    return reader->reading->name_options
               ? hf_fail_at(error, file, 0,
                            _("this is a log of faults, which lacks the machines that had none; "
                              "give the number of all machines with --machines"))
               : hf_fail(error, HF_ERROR_INVALID,
                         _("Enter the number of all machines, with those that had no fault."));
  return machines >= named ||
         hf_fail_at(error, file, 0, _("the log names %u machines, which is more than %u"), named,
                    machines);
}

static double unit_seconds(const LogReader *reader)
{
  if (reader->clock != CLOCK_NUMBERS)
    return reader->clock == CLOCK_DATES ? SECONDS_PER_HOUR : 1;
  return hf_record_table_seconds(
      reader->table,
      reader->reading->columns[has_events(reader) ? HF_RECORD_TIME : HF_RECORD_START]);
}

static gboolean parse_period(const LogReader *reader, double *period, GError **error)
{
  const char *text = reader->reading->period;
  double seconds = reader->records->seconds;

  if (hf_number_parse(text, hf_locale_decimal_mark(), period, NULL))
    return TRUE;
  if (!hf_duration_parse(text, hf_locale_decimal_mark(), period, error))
    return FALSE;
  if (!seconds)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("the log does not tell the unit of its times, so the period must be a bare "
                     "number in that unit"));
  *period /= seconds;
  return TRUE;
}

/* Numbers count from the start of the observation, unless they are far from 0, as Unix times are.
 */
static gboolean settle_period(const LogReader *reader, double *from, double *period, GError **error)
{
  double span = reader->last - reader->first;
  gboolean from_zero = reader->clock != CLOCK_DATES && reader->first >= 0;
  const char *unit = hf_records_unit(reader->records);

  if (reader->reading->period) {
    if (!parse_period(reader, period, error))
      return FALSE;
    *from = from_zero && reader->last <= *period ? 0 : reader->first;
    return (*period >= span * (1 - 1e-9) && *period > 0 && *period <= 1e100) ||
           hf_fail(error, HF_ERROR_INVALID,
                   _("the period must be above 0, and hold the log, which spans %s"),
                   hf_number_rounded(span, 8).text);
  }
  *from = from_zero && reader->first <= span ? 0 : reader->first;
  *period = reader->last - *from;

  g_autofree char *length =
      g_strjoin(" ", hf_number_rounded(*period, 7).text, unit, (const char *)NULL);
  g_autofree char *text = g_strdup_printf(
      *from == 0 ? _("The machines were watched for %s, from the time 0 to the last event.")
                 : _("The machines were watched for %s, from the first event to the last."),
      length);
  hf_notes_add(reader->records->notes, HF_NOTE_ASSUMED, "%s%s%s", text,
               reader->reading->name_options ? " " : "",
               reader->reading->name_options ? _("To change that, use --period.") : "");
  return TRUE;
}

static void note_count(const LogReader *reader, HfNoteType type, guint count, const char *what)
{
  /* Translators: what was found in a log, and how many of them. */
  if (count)
    hf_notes_add(reader->records->notes, type, C_("count", "%s: %u."), what, count);
}

static void note_outages(const LogReader *reader, const HfOutageSummary *outages)
{
  GArray *notes = reader->records->notes;

  note_count(reader, HF_NOTE_CHANGED, reader->n_incomplete,
             _("Rows without a machine or a time were skipped"));
  note_count(reader, HF_NOTE_CHANGED, outages->n_open,
             _("Outages that last to the end of the log count as failures, but not in the repair "
               "time"));
  note_count(reader, HF_NOTE_CHANGED, outages->n_lost_ends,
             _("Starts without an end, after which the machine failed again, count as failures, "
               "but not in the downtime or the repair time"));
  note_count(reader, HF_NOTE_CHANGED, outages->n_early_ends,
             _("Machines whose first event is an end count as down until then, without a failure"));
  note_count(reader, HF_NOTE_CHANGED, outages->n_stray_ends,
             _("Ends without a start were skipped"));
  note_count(reader, HF_NOTE_ASSUMED, outages->n_overlaps,
             _("Faults that began while their machine was down are part of the same outage"));
  if (reader->reading->columns[HF_RECORD_MACHINE] == HF_NO_COLUMN)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("No column names the machines, so each fault counts as an outage of its own."));
  if (outages->most_at_once > 2)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 _("Machines fail independently, though up to %u outages begin at once. If they "
                   "share a cause, the interval of the rate is too narrow."),
                 outages->most_at_once);
}

static gboolean summarize(const LogReader *reader, GError **error)
{
  HfRecords *records = reader->records;
  HfFaultLog *log = records->log = g_new0(HfFaultLog, 1);
  double from;

  records->seconds = unit_seconds(reader);
  if (!settle_period(reader, &from, &log->period, error))
    return FALSE;
  if (has_events(reader))
    hf_faults_pair(reader->faults);
  log->outages = hf_faults_summarize(reader->faults, from, from + log->period);
  log->machines = reader->reading->machines;
  log->machines_named = g_hash_table_size(reader->machines);
  records->all.failures = log->outages.n_outages;
  records->all.time = log->machines * log->period - log->outages.downtime;
  note_outages(reader, &log->outages);
  hf_fail(&records->no_lifetimes, HF_ERROR_UNSUPPORTED,
          _("a log of faults does not tell the ages of the machines, which a Weibull fit needs"));
  return records->all.time >= 1e-100 ||
         hf_fail_at(error, hf_csv_name(reader->table->csv), 0,
                    _("the outages leave no time in service; check the number of machines and "
                      "the period"));
}

gboolean hf_fault_log_read(HfRecords *records, const HfRecordTable *table,
                           const HfRecordReading *reading, GArray *values,
                           GCancellable *cancellable, GError **error)
{
  static const HfRecordRole times[] = {HF_RECORD_TIME, HF_RECORD_START, HF_RECORD_END};
  g_autoptr(GArray) faults = g_array_new(FALSE, FALSE, sizeof(HfMachineFault));
  g_autoptr(GHashTable) machines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) events = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  LogReader reader = {.table = table,
                      .reading = reading,
                      .records = records,
                      .faults = faults,
                      .values = values,
                      .machines = machines,
                      .events = events,
                      .first = INFINITY,
                      .last = -INFINITY};

  for (guint i = 0; i < G_N_ELEMENTS(times); i++)
    hf_csv_gather_decimals(table->csv, reading->columns[times[i]], &reader.decimals);
  hf_csv_note_decimals(table->csv, reader.decimals, records->notes);
  for (guint row = 1; row < hf_csv_n_rows(table->csv); row++)
    if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
        (!hf_csv_repeats_header(table->csv, row) && !read_row(&reader, row, error)))
      return FALSE;
  records->all.n_rows = faults->len;
  return check_events(&reader, error) && check_machines(&reader, error) &&
         summarize(&reader, error);
}
