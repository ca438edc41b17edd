#include "io/import/life/records.h"

#include "io/import/life/failure-codes.h"
#include "io/import/notes.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* GSL's search does not always converge for large shapes; there the Cornish-Fisher series is good
 * to twelve digits. */
static double gamma_quantile(double p, double shape)
{
  if (shape < 1000)
    return gsl_cdf_gamma_Pinv(p, shape, 1);

  double z = gsl_cdf_ugaussian_Pinv(p), z2 = z * z, root = sqrt(shape);
  return shape + z * root + (z2 - 1) / 3 + z * (z2 - 7) / (36 * root) -
         (3 * z2 * z2 + 7 * z2 - 16) / (810 * shape) +
         z * (9 * z2 * z2 + 256 * z2 - 433) / (38880 * shape * root);
}

HfMeasure hf_poisson_rate(double failures, double time)
{
  if (!(time > 0))
    return (HfMeasure){NAN, NAN, NAN};
  return (HfMeasure){.value = failures / time,
                     .low = failures ? gamma_quantile(0.025, failures) / time : 0,
                     .high = gamma_quantile(0.975, failures + 1) / time};
}

typedef struct {
  const HfCsv *csv;
  HfRecordColumns columns;
  HfDecimalEvidence decimals;
  HfCoding coding;
  gboolean only_marks;
  HfRecords *records;
  HfRateEstimate section; /* the rows since the last sum */
  GHashTable *groups;     /* the index of each, plus 1 */
  guint n_incomplete, first_incomplete;
  double most_failures; /* in one row */
} RecordsReader;

/* In an inverted column, `failures` gets the survivors. */
static gboolean read_values(const RecordsReader *reader, guint row, double *time, double *failures,
                            GError **error)
{
  const HfCsv *csv = reader->csv;
  const char *cell = hf_csv_cell(csv, row, reader->columns.failures);

  if (!hf_csv_number(csv, row, reader->columns.time, reader->decimals, time, error))
    return FALSE;
  if (*time < 0 || *time > 1e100 || strchr(hf_csv_cell(csv, row, reader->columns.time), '%'))
    return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row),
                      _("“%s” cannot be a time in service"),
                      hf_excerpt(hf_csv_cell(csv, row, reader->columns.time)).text);
  if (reader->coding == HF_CODING_F_AND_S) {
    *failures = g_ascii_toupper(*cell) == 'F';
    return TRUE;
  }
  int flag = reader->coding == HF_CODING_INVERTED ? hf_survivor_flag(cell) : hf_failure_flag(cell);
  if ((*failures = *cell ? flag : 0) >= 0)
    return TRUE;
  if (!hf_csv_number(csv, row, reader->columns.failures, reader->decimals, failures, error))
    return FALSE;
  return (*failures >= 0 && *failures < 1e15 && *failures == floor(*failures) &&
          !strchr(cell, '%')) ||
         hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row),
                    _("“%s” is neither a count of failures nor TRUE or FALSE"),
                    hf_excerpt(cell).text);
}

static void count_row(HfRateEstimate *estimate, double time, double failures)
{
  estimate->n_rows++;
  estimate->time += time;
  estimate->failures += failures;
}

static HfRateEstimate *group_of(RecordsReader *reader, guint row)
{
  GArray *groups = reader->records->groups;
  g_autofree char *cell = hf_cell_trimmed(hf_csv_cell(reader->csv, row, reader->columns.group));
  g_autofree char *name = g_utf8_normalize(cell, -1, G_NORMALIZE_NFC);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(reader->groups, name));

  if (!number) {
    HfRateEstimate group = {.group = g_steal_pointer(&name)};
    g_array_append_val(groups, group);
    number = groups->len;
    g_hash_table_insert(reader->groups, group.group, GUINT_TO_POINTER(number));
  }
  return &g_array_index(groups, HfRateEstimate, number - 1);
}

static gboolean has_sums(const RecordsReader *reader, const HfRateEstimate *above, double time,
                         double count)
{
  double sum =
      reader->coding == HF_CODING_INVERTED ? above->n_rows - above->failures : above->failures;

  return above->n_rows > 0 && count == sum && fabs(time - above->time) <= 1e-4 * time;
}

/* A row with the sums of the rows above, if it says so or is a last one without a name. */
static gboolean sums_up(const RecordsReader *reader, guint row, double time, double failures)
{
  const HfCsv *csv = reader->csv;
  const HfRateEstimate *all = &reader->records->all;
  gboolean of_all = all->n_rows > 1 && has_sums(reader, all, time, failures);

  if (!of_all && !has_sums(reader, &reader->section, time, failures))
    return FALSE;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
    if (hf_cell_mentions_total(hf_csv_cell(csv, row, column)) &&
        !g_str_equal(hf_csv_cell(csv, row, column), hf_csv_cell(csv, row - 1, column)))
      return TRUE;
  return of_all && row + 1 == hf_csv_n_rows(csv) && !*hf_csv_cell(csv, row, 0);
}

static gboolean skip_sum(RecordsReader *reader, guint row)
{
  hf_notes_add(reader->records->notes, HF_NOTE_CHANGED,
               _("Line %u sums up the others, and was skipped."), hf_csv_line(reader->csv, row));
  reader->section = (HfRateEstimate){0};
  return TRUE;
}

static gboolean read_row(RecordsReader *reader, guint row, GError **error)
{
  const HfCsv *csv = reader->csv;
  const char *cell = hf_csv_cell(csv, row, reader->columns.failures);
  double time = 0, failures = 0;

  if (hf_cell_is_total(hf_csv_cell(csv, row, 0)) && hf_csv_n_rows(csv) > 2)
    return skip_sum(reader, row);
  if (!hf_csv_check_width(csv, row, error))
    return FALSE;
  if (hf_cell_is_missing(hf_csv_cell(csv, row, reader->columns.time)) ||
      (!reader->only_marks && hf_cell_is_missing(cell) && hf_failure_flag(cell) < 0)) {
    if (!reader->n_incomplete++)
      reader->first_incomplete = hf_csv_line(csv, row);
    return TRUE;
  }
  if (!read_values(reader, row, &time, &failures, error))
    return FALSE;
  if (sums_up(reader, row, time, failures))
    return skip_sum(reader, row);
  if (reader->coding == HF_CODING_INVERTED && (failures = 1 - failures) < 0)
    return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row),
                      _("“%s” counts what has not failed, which does not tell the failures"),
                      hf_excerpt(cell).text);
  reader->most_failures = MAX(reader->most_failures, failures);
  count_row(&reader->records->all, time, failures);
  count_row(&reader->section, time, failures);
  if (reader->columns.group != HF_NO_COLUMN)
    count_row(group_of(reader, row), time, failures);
  return TRUE;
}

static void clear_estimate(gpointer estimate)
{
  g_free(((HfRateEstimate *)estimate)->group);
}

void hf_records_free(HfRecords *records)
{
  g_array_unref(records->groups);
  g_array_unref(records->notes);
  g_free(records);
}

/* Life data often has one row for all the units with the same time and fate. Nothing tells that
 * from a batch whose times are added up already, so this only warns. */
static void note_quantities(const RecordsReader *reader)
{
  const HfCsv *csv = reader->csv;
  guint column = hf_csv_find_column(csv, 0, "qty quantity count numberinstate freq frequency");

  if (column == HF_NO_COLUMN || column == reader->columns.failures ||
      column == reader->columns.time || reader->most_failures > 1)
    return;
  for (guint row = 1; row < hf_csv_n_rows(csv); row++) {
    if (g_ascii_strtod(hf_csv_cell(csv, row, column), NULL) > 1) {
      hf_notes_add(reader->records->notes, HF_NOTE_CHANGED,
                   _("The column “%s” was not used. If a row stands for that many units, multiply "
                     "its time and its failures by it."),
                   hf_excerpt(hf_csv_cell(csv, 0, column)).text);
      return;
    }
  }
}

static gboolean read_rows(RecordsReader *reader, GError **error)
{
  const HfCsv *csv = reader->csv;
  GArray *notes = reader->records->notes;

  if (reader->columns.time == reader->columns.failures)
    return hf_fail_at(error, hf_csv_name(csv), 0,
                      _("the time in service and the failures cannot be the same column"));
  hf_csv_gather_decimals(csv, reader->columns.time, &reader->decimals);
  hf_csv_gather_decimals(csv, reader->columns.failures, &reader->decimals);
  hf_csv_note_decimals(csv, reader->decimals, notes);
  if ((reader->only_marks = hf_column_has_only_marks(csv, reader->columns.failures)))
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("An empty cell among the failures counts as FALSE."));
  reader->coding = hf_coding_find(csv, reader->columns.failures);
  hf_coding_note(reader->coding, csv, reader->columns.failures, notes);
  for (guint row = 1; row < hf_csv_n_rows(csv); row++)
    if (!hf_csv_repeats_header(csv, row) && !read_row(reader, row, error))
      return FALSE;
  note_quantities(reader);
  if (reader->n_incomplete)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u row lacks its time or its failures, and was skipped: line %u.",
                          "%u rows lack their time or their failures, and were skipped; the first "
                          "is line %u.",
                          reader->n_incomplete),
                 reader->n_incomplete, reader->first_incomplete);
  return reader->records->all.time > 0 ||
         hf_fail_at(error, hf_csv_name(csv), 0,
                    _("no row has both a time in service above 0 and its failures"));
}

HfRecords *hf_records_estimate(const HfCsv *csv, HfRecordColumns columns, GError **error)
{
  g_autoptr(HfRecords) records = g_new0(HfRecords, 1);
  g_autoptr(GHashTable) groups = g_hash_table_new(g_str_hash, g_str_equal);
  RecordsReader reader = {.csv = csv, .columns = columns, .records = records, .groups = groups};

  records->notes = hf_notes_new();
  records->groups = g_array_new(FALSE, FALSE, sizeof(HfRateEstimate));
  g_array_set_clear_func(records->groups, clear_estimate);
  if (!read_rows(&reader, error))
    return NULL;
  records->all.rate = hf_poisson_rate(records->all.failures, records->all.time);
  for (guint i = 0; i < records->groups->len; i++) {
    HfRateEstimate *group = &g_array_index(records->groups, HfRateEstimate, i);
    group->rate = hf_poisson_rate(group->failures, group->time);
  }
  return g_steal_pointer(&records);
}
