#include "io/import/life/records.h"

#include "engine/life/means.h"
#include "io/import/life/failure-codes.h"
#include "io/import/life/fault-log.h"
#include "io/import/life/quantities.h"
#include "model/error.h"
#include "model/quantity.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  HfRecordRows *rows;
  HfRecords *records;
  GHashTable *groups; /* the index of each, plus 1 */
} RecordsReader;

static void clear_estimate(gpointer data)
{
  HfRateEstimate *estimate = data;

  g_free(estimate->group);
  g_clear_pointer(&estimate->lifetimes, g_array_unref);
  g_free(estimate->fit);
  g_clear_error(&estimate->no_fit);
}

void hf_records_free(HfRecords *records)
{
  clear_estimate(&records->all);
  g_array_unref(records->groups);
  g_array_unref(records->notes);
  g_clear_error(&records->no_lifetimes);
  g_free(records->log);
  g_free(records);
}

const char *hf_records_unit(const HfRecords *records)
{
  static const char *const symbols[] = {"µs", "ms", "s", "min", "h", "d", "wk", "month", "yr"};

  for (guint i = 0; i < G_N_ELEMENTS(symbols); i++)
    if (hf_time_word_seconds(symbols[i]) == records->seconds)
      return symbols[i];
  return NULL;
}

static void count_row(const HfRecords *records, HfRateEstimate *estimate, double time, double units,
                      double failures)
{
  HfLifeCount count = {time, failures, units - failures};

  estimate->n_rows++;
  estimate->time += time * units;
  estimate->failures += failures;
  estimate->survivors += count.survived;
  if (records->no_lifetimes)
    return;
  if (!estimate->lifetimes)
    estimate->lifetimes = g_array_new(FALSE, FALSE, sizeof(HfLifeCount));
  g_array_append_val(estimate->lifetimes, count);
}

static HfRateEstimate *group_of(const RecordsReader *reader, guint index)
{
  GArray *groups = reader->records->groups;
  g_autofree char *cell = hf_cell_trimmed(
      hf_record_cell(reader->rows, index, reader->rows->reading->columns[HF_RECORD_GROUP]));
  g_autofree char *name = g_utf8_normalize(cell, -1, G_NORMALIZE_NFC);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(reader->groups, name));

  if (!number) {
    HfRateEstimate group = {.group = g_steal_pointer(&name)};
    g_array_append_val(groups, group);
    number = groups->len;
    g_hash_table_insert(reader->groups, group.group, GUINT_TO_POINTER(number));
  }
  return hf_records_group(reader->records, number - 1);
}

static void check_lifetimes(HfRowQuantity quantity, GError **error)
{
  if (quantity.summed)
    hf_fail(error, HF_ERROR_UNSUPPORTED,
            _("the rows are sums over many units or failures, and not lifetimes; a Weibull fit "
              "needs the age of each unit when it failed or was last seen working"));
  else if (quantity.use == HF_QUANTITY_TESTED)
    hf_fail(error, HF_ERROR_UNSUPPORTED,
            _("the rows tell how many units failed, but not when; a Weibull fit needs the age of "
              "each unit when it failed or was last seen working"));
}

static gboolean count_rows(const RecordsReader *reader, const double *failures, GError **error)
{
  HfRecordRows *rows = reader->rows;
  HfRecords *records = reader->records;
  HfRowQuantity quantity = hf_quantity_choose(rows, failures);

  records->quantity_column = quantity.column;
  check_lifetimes(quantity, &records->no_lifetimes);
  for (guint i = 0; i < rows->rows->len; i++) {
    const HfRecordRow *row = hf_record_row(rows, i);
    double units, failed = failures[i];

    if (g_cancellable_set_error_if_cancelled(rows->cancellable, error) ||
        !hf_quantity_apply(quantity, rows, i, &units, &failed, error))
      return FALSE;
    if (isnan(units + failed)) {
      hf_record_rows_skip(rows, row->row);
      continue;
    }
    count_row(records, &records->all, row->time, units, failed);
    if (rows->reading->columns[HF_RECORD_GROUP] != HF_NO_COLUMN)
      count_row(records, group_of(reader, i), row->time, units, failed);
  }
  return TRUE;
}

static gboolean read_service(HfRecords *records, const HfRecordTable *table,
                             const HfRecordReading *reading, GArray *values,
                             GCancellable *cancellable, GError **error)
{
  const char *file = hf_csv_name(table->csv);
  const guint *columns = reading->columns;
  g_autoptr(GHashTable) groups = g_hash_table_new(g_str_hash, g_str_equal);
  g_auto(HfRecordRows) rows = {
      .csv = table->csv, .reading = reading, .notes = records->notes, .cancellable = cancellable};

  if (columns[HF_RECORD_TIME] == columns[HF_RECORD_FAILURES])
    return hf_fail_at(error, file, 0,
                      _("the time in service and the failures cannot be the same column"));
  if (columns[HF_RECORD_QUANTITY] != HF_NO_COLUMN &&
      (columns[HF_RECORD_QUANTITY] == columns[HF_RECORD_TIME] ||
       columns[HF_RECORD_QUANTITY] == columns[HF_RECORD_FAILURES]))
    return hf_fail_at(error, file, 0, _("the quantity needs a column of its own"));
  if (!hf_record_rows_read(&rows, table, error))
    return FALSE;
  records->seconds = rows.seconds;

  g_autofree double *failures = g_new(double, rows.rows->len + 1);
  for (guint i = 0; i < rows.rows->len; i++)
    failures[i] = 1;
  if ((!reading->all_failed && !hf_status_read(&rows, values, failures, error)) ||
      !count_rows(&(RecordsReader){&rows, records, groups}, failures, error))
    return FALSE;
  if (rows.n_incomplete)
    hf_notes_add(records->notes, HF_NOTE_CHANGED,
                 ngettext("%u row lacks its time, failures or quantity, and was skipped: line %u.",
                          "%u rows lack their time, failures or quantity, and were skipped; the "
                          "first is line %u.",
                          rows.n_incomplete),
                 rows.n_incomplete, rows.first_incomplete);
  return records->all.time > 0 ||
         hf_fail_at(error, file, 0,
                    _("no row has both a time in service above 0 and its failures"));
}

static void finish(HfRateEstimate *estimate)
{
  estimate->rate = hf_poisson_rate(estimate->failures, estimate->time);
  if (estimate->lifetimes)
    hf_lifetimes_sort(estimate->lifetimes);
  else
    estimate->survivors = NAN;
}

HfRecords *hf_records_estimate(const HfRecordTable *table, const HfRecordReading *reading,
                               GArray *values, GCancellable *cancellable, GError **error)
{
  g_autoptr(HfRecords) records = g_new0(HfRecords, 1);
  g_autoptr(GArray) found = values ? g_array_ref(values) : hf_status_values_new();

  records->notes = hf_notes_new();
  records->groups = g_array_new(FALSE, FALSE, sizeof(HfRateEstimate));
  records->quantity_column = HF_NO_COLUMN;
  g_array_set_clear_func(records->groups, clear_estimate);
  if (!hf_record_reading_check(reading, table, error) ||
      !(reading->is_log ? hf_fault_log_read : read_service)(records, table, reading, found,
                                                            cancellable, error))
    return NULL;
  finish(&records->all);
  for (guint i = 0; i < records->groups->len; i++)
    finish(hf_records_group(records, i));
  return g_steal_pointer(&records);
}
