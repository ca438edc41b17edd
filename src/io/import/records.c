#include "io/import/records.h"

#include "io/import/attribute.h"
#include "io/import/notes.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

static const char time_names[] = "timeinservice servicetime operatingtime exposure uptime lifetime "
                                 "runtime duration time age betriebszeit betriebsstunden laufzeit";
static const char failure_names[] = "failures failed failure failurecount numfailures nfailures "
                                    "dead died events event faults ausfälle ausgefallen";
static const char survivor_names[] = "ok alive survived censored iscensored rightcensored "
                                     "suspended suspension";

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

static guint guess_time(const HfCsv *csv, guint row)
{
  /* One that tells its unit, such as "drive_days", is better than a bare "time". */
  guint usual = hf_csv_find_column(csv, row, time_names), calendar = HF_NO_COLUMN;

  if (usual != HF_NO_COLUMN && hf_heading_parse(hf_csv_cell(csv, row, usual)).seconds)
    return usual;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
    HfHeading heading = hf_heading_parse(hf_csv_cell(csv, row, column));
    if (!heading.seconds || hf_name_rank(heading.name, failure_names) ||
        hf_name_rank(heading.name, "mtbf mttf mttr downtime failurerate"))
      continue;
    if (!heading.calendar)
      return column;
    calendar = MIN(calendar, column);
  }
  return usual != HF_NO_COLUMN ? usual : calendar;
}

static gboolean is_header(const HfCsv *csv, guint row, gconstpointer data)
{
  const HfRecordNames *names = data;
  gboolean ambiguous;
  guint time = names->time ? find_named(csv, row, names->time, &ambiguous) : guess_time(csv, row);
  guint failures = names->failures ? find_named(csv, row, names->failures, &ambiguous)
                                   : hf_csv_find_column(csv, row, failure_names);

  return time != HF_NO_COLUMN && failures != HF_NO_COLUMN;
}

HfCsv *hf_records_parse(GBytes *bytes, const char *file, const HfRecordNames *names, GArray *notes,
                        GError **error)
{
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *text = hf_text_decode(bytes, file, warnings, error);

  hf_notes_add_texts(notes, HF_NOTE_CHANGED, warnings);
  return text ? hf_csv_parse(text, file, is_header, names, error) : NULL;
}

HfRecordColumns hf_records_guess_columns(const HfCsv *csv)
{
  return (HfRecordColumns){guess_time(csv, 0), hf_csv_find_column(csv, 0, failure_names),
                           hf_csv_find_column(csv, 0, "group model type class vendor modell")};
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

gboolean hf_records_find_columns(const HfCsv *csv, const HfRecordNames *names,
                                 HfRecordColumns *columns, GError **error)
{
  *columns = hf_records_guess_columns(csv);
  columns->group = HF_NO_COLUMN;
  if (!take_named(csv, names->time, &columns->time, error) ||
      !take_named(csv, names->failures, &columns->failures, error) ||
      !take_named(csv, names->group, &columns->group, error))
    return FALSE;
  if (columns->time != HF_NO_COLUMN && columns->failures != HF_NO_COLUMN)
    return TRUE;

  g_autofree char *all = hf_csv_list_columns(csv);
  return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, 0),
                    _("name the columns of the time in service and of the failures, among: %s"),
                    all);
}

/* 1 or 0 for a word that spreadsheets and logs use for true or false, else -1. */
static int truth_value(const char *cell)
{
  g_autofree char *word = g_ascii_isdigit(*cell) ? NULL : hf_name_fold(cell);

  if (hf_name_rank(cell, "✓ ✔"))
    return 1;
  if (word && hf_name_rank(word, "true t yes y x wahr ja vrai oui verdadero vero"))
    return 1;
  if (word && hf_name_rank(word, "false f no n falsch nein faux non falso"))
    return 0;
  return -1;
}

/* The same, and for a word that says whether a unit has failed. */
static int flag_value(const char *cell)
{
  g_autofree char *word = g_ascii_isdigit(*cell) ? NULL : hf_name_fold(cell);

  if (word && hf_name_rank(word, "failed failure dead"))
    return 1;
  if (word && hf_name_rank(word, survivor_names))
    return 0;
  return truth_value(cell);
}

/* How a column tells failures. */
typedef enum {
  AS_THEY_ARE, /* counts, or flags that are true for a failure */
  INVERTED,    /* flags that are true for a unit that has not failed */
  F_AND_S,     /* failure and suspension */
  ONE_AND_TWO, /* perhaps counts, perhaps R’s codes for censored and dead */
} Coding;

static Coding find_coding(const HfCsv *csv, guint column)
{
  HfHeading heading = hf_heading_parse(hf_csv_cell(csv, 0, column));
  guint n = 0, n_truths = 0, n_f = 0, n_s = 0, n_digits[3] = {0};

  for (guint row = 1; row < hf_csv_n_rows(csv); row++) {
    const char *cell = hf_csv_cell(csv, row, column);
    if ((hf_cell_is_missing(cell) && truth_value(cell) < 0) || hf_csv_repeats_header(csv, row) ||
        hf_cell_is_total(hf_csv_cell(csv, row, 0)))
      continue;
    n++;
    n_truths += truth_value(cell) >= 0;
    n_f += hf_name_rank(cell, "F f") > 0;
    n_s += hf_name_rank(cell, "S s") > 0;
    if (*cell >= '0' && *cell <= '2' && (!cell[1] || g_str_equal(cell + 1, ".0")))
      n_digits[*cell - '0']++;
  }
  if (!n)
    return AS_THEY_ARE;
  if (n_f && n_s && n_f + n_s == n)
    return F_AND_S;
  if (hf_name_rank(heading.name, survivor_names) && n_truths + n_digits[0] + n_digits[1] == n)
    return INVERTED;
  return g_str_equal(heading.name, "status") && n_digits[2] && n_digits[1] + n_digits[2] == n
             ? ONE_AND_TWO
             : AS_THEY_ARE;
}

typedef struct {
  const HfCsv *csv;
  HfRecordColumns columns;
  HfDecimalEvidence decimals;
  Coding coding;
  gboolean only_marks; /* failures are ticked, and the other cells left empty */
  HfRecords *records;
  HfRateEstimate section; /* the rows since the last sum */
  GHashTable *groups;     /* the index of each, plus 1 */
  guint n_incomplete, first_incomplete;
  double most_failures; /* in one row */
} Reader;

static gboolean has_only_marks(const HfCsv *csv, guint column)
{
  guint marks = 0;

  for (guint row = 1; row < hf_csv_n_rows(csv); row++) {
    if (*hf_csv_cell(csv, row, column) && flag_value(hf_csv_cell(csv, row, column)) != 1)
      return FALSE;
    marks += *hf_csv_cell(csv, row, column) != '\0';
  }
  return marks > 0 && marks + 1 < hf_csv_n_rows(csv);
}

static gboolean read_values(const Reader *reader, guint row, double *time, double *failures,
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
  if (reader->coding == F_AND_S) {
    *failures = g_ascii_toupper(*cell) == 'F';
    return TRUE;
  }
  if ((*failures = *cell ? flag_value(cell) : 0) >= 0)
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

static HfRateEstimate *group_of(Reader *reader, guint row)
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

static gboolean has_sums(const HfRateEstimate *above, double time, double failures)
{
  return above->n_rows > 0 && failures == above->failures &&
         fabs(time - above->time) <= 1e-4 * time;
}

/* A row with the sums of the rows above, if it says so or is a last one without a name. */
static gboolean sums_up(const Reader *reader, guint row, double time, double failures)
{
  const HfCsv *csv = reader->csv;
  const HfRateEstimate *all = &reader->records->all;
  gboolean of_all = all->n_rows > 1 && has_sums(all, time, failures);

  if (!of_all && !has_sums(&reader->section, time, failures))
    return FALSE;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
    if (hf_cell_mentions_total(hf_csv_cell(csv, row, column)) &&
        !g_str_equal(hf_csv_cell(csv, row, column), hf_csv_cell(csv, row - 1, column)))
      return TRUE;
  return of_all && row + 1 == hf_csv_n_rows(csv) && !*hf_csv_cell(csv, row, 0);
}

static gboolean skip_sum(Reader *reader, guint row)
{
  hf_notes_add(reader->records->notes, HF_NOTE_CHANGED,
               _("Line %u sums up the others, and was skipped."), hf_csv_line(reader->csv, row));
  reader->section = (HfRateEstimate){0};
  return TRUE;
}

static gboolean read_row(Reader *reader, guint row, GError **error)
{
  const HfCsv *csv = reader->csv;
  const char *cell = hf_csv_cell(csv, row, reader->columns.failures);
  double time = 0, failures = 0;

  if (hf_cell_is_total(hf_csv_cell(csv, row, 0)) && hf_csv_n_rows(csv) > 2)
    return skip_sum(reader, row);
  if (!hf_csv_check_width(csv, row, error))
    return FALSE;
  if (hf_cell_is_missing(hf_csv_cell(csv, row, reader->columns.time)) ||
      (!reader->only_marks && hf_cell_is_missing(cell) && flag_value(cell) < 0)) {
    if (!reader->n_incomplete++)
      reader->first_incomplete = hf_csv_line(csv, row);
    return TRUE;
  }
  if (!read_values(reader, row, &time, &failures, error))
    return FALSE;
  if (reader->coding == INVERTED)
    failures = 1 - failures;
  if (sums_up(reader, row, time, failures))
    return skip_sum(reader, row);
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

static void note_coding(const Reader *reader)
{
  GArray *notes = reader->records->notes;
  HfExcerpt name = hf_excerpt(hf_csv_cell(reader->csv, 0, reader->columns.failures));

  if (reader->coding == INVERTED)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("The column “%s” marks what has not failed, so each other row counts as a "
                   "failure."),
                 name.text);
  else if (reader->coding == F_AND_S)
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("F counts as a failure, and S as none."));
  else if (reader->coding == ONE_AND_TWO)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("The column “%s” has only 1 and 2, which were taken as counts. If they mean "
                   "censored and failed, replace them with 0 and 1."),
                 name.text);
}

/* Life data often has one row for all the units with the same time and fate. Nothing tells that
 * from a batch whose times are added up already, so this only warns. */
static void note_quantities(const Reader *reader)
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

static gboolean read_rows(Reader *reader, GError **error)
{
  const HfCsv *csv = reader->csv;
  GArray *notes = reader->records->notes;

  if (reader->columns.time == reader->columns.failures)
    return hf_fail_at(error, hf_csv_name(csv), 0,
                      _("the time in service and the failures cannot be the same column"));
  hf_csv_gather_decimals(csv, reader->columns.time, &reader->decimals);
  hf_csv_gather_decimals(csv, reader->columns.failures, &reader->decimals);
  hf_csv_note_decimals(csv, reader->decimals, notes);
  if ((reader->only_marks = has_only_marks(csv, reader->columns.failures)))
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("An empty cell among the failures counts as FALSE."));
  reader->coding = find_coding(csv, reader->columns.failures);
  note_coding(reader);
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
  Reader reader = {.csv = csv, .columns = columns, .records = records, .groups = groups};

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
