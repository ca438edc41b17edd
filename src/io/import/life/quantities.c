#include "io/import/life/quantities.h"

#include "io/import/attribute.h"
#include "io/import/life/status-words.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define QUANTITY_NAMES                                                                             \
  "quantity qty numberinstate numinstate freq frequency count counts nunits numunits "             \
  "numberofunits numberofitems unitcount units pcs pieces weights anzahl menge stück stückzahl " \
  "häufigkeit n multiplicity noofunits noofitems numitems nitems samplesize groupsize "
/* These count units too, but come with summed times, or may be something else. */
#define DOUBTFUL_NAMES                                                                             \
  "nunique drives drivecount devices devicecount population weight number num amount cases "       \
  "repeats items"

gboolean hf_heading_is_quantity(const char *name)
{
  return hf_name_rank(name, QUANTITY_NAMES) > 0;
}

static HfHeading heading_of(const HfRecordRows *rows, guint column)
{
  return hf_heading_parse(hf_csv_cell(rows->csv, 0, column));
}

/* As “drive_days”, “total hours” and “exposure” do. */
static gboolean time_seems_summed(const HfRecordRows *rows)
{
  HfHeading heading = heading_of(rows, rows->reading->columns[HF_RECORD_TIME]);

  return hf_name_rank(heading.name, "drive disk device unit node server machine component fleet "
                                    "gpu person exposure") ||
         g_str_has_prefix(heading.name, "total") || g_str_has_prefix(heading.name, "sum") ||
         g_str_has_prefix(heading.name, "cum") || g_str_has_prefix(heading.name, "gesamt");
}

static double number_at(const HfRecordRows *rows, guint index, guint column)
{
  double number;

  return hf_csv_number(rows->csv, hf_record_row(rows, index)->row, column, rows->decimals, &number,
                       NULL)
             ? number
             : NAN;
}

static gboolean is_free(const HfRecordRows *rows, guint column)
{
  const guint *columns = rows->reading->columns;

  return column != HF_NO_COLUMN && column != columns[HF_RECORD_TIME] &&
         column != columns[HF_RECORD_FAILURES] && column != columns[HF_RECORD_GROUP];
}

/* Whether the column has anything but ones that looks like a number. */
static gboolean matters(const HfRecordRows *rows, guint column)
{
  for (guint i = 0; is_free(rows, column) && i < rows->rows->len; i++) {
    const char *cell = hf_record_cell(rows, i, column);
    if (g_ascii_isdigit(*cell) && number_at(rows, i, column) != 1)
      return TRUE;
  }
  return FALSE;
}

/* A column “n” may number the rows, or give the units that are still at risk. */
static gboolean counts_rows(const HfRecordRows *rows, guint column)
{
  double step = rows->rows->len < (column ? 5U : 3U)
                    ? 0
                    : number_at(rows, 1, column) - number_at(rows, 0, column);

  for (guint i = 2; fabs(step) == 1 && i < rows->rows->len; i++)
    if (number_at(rows, i, column) - number_at(rows, i - 1, column) != step)
      return FALSE;
  return fabs(step) == 1;
}

/* A column “number” that has a value twice gives no serial numbers. */
static gboolean is_repeated_number(const HfRecordRows *rows, guint column)
{
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean repeats = FALSE;

  if (!hf_name_rank(heading_of(rows, column).name, "number num"))
    return FALSE;
  for (guint i = 0; i < rows->rows->len; i++) {
    if (!(number_at(rows, i, column) >= 0))
      return FALSE;
    repeats |= !g_hash_table_add(seen, (gpointer)hf_record_cell(rows, i, column));
  }
  return repeats;
}

static gboolean tells_survivors(const HfRecordRows *rows, guint column)
{
  return hf_status_heading(heading_of(rows, column).name) == HF_STATUS_SURVIVORS;
}

/* A column that counts survivors beside the failures, unless both only flag the same unit. */
static guint find_survivors(const HfRecordRows *rows, const double *failures)
{
  guint column = hf_csv_find_column(rows->csv, 0,
                                    "suspensions suspended censored rightcensored ncensor "
                                    "ncensored numcensored numbercensored");
  gboolean several = FALSE;

  if (!is_free(rows, column) || rows->reading->all_failed)
    return HF_NO_COLUMN;
  for (guint i = 0; i < rows->rows->len; i++) {
    double survivors = *hf_record_cell(rows, i, column) ? number_at(rows, i, column) : 0;
    if (isnan(survivors))
      return HF_NO_COLUMN;
    several |= survivors + fmax(failures[i], 0) > 1;
  }
  return several ? column : HF_NO_COLUMN;
}

static HfRowQuantity leave_unused(const HfRecordRows *rows, guint column, gboolean summed,
                                  HfNoteType type)
{
  g_autofree char *text = g_strdup_printf(
      summed ? _("The column “%s” was not used: each time was taken as the sum over its row.")
             : _("The column “%s” was not used: each row was taken as one unit."),
      hf_record_heading(rows, column).text);

  hf_notes_add(rows->notes, type, "%s %s", text,
               rows->reading->name_options
                   ? _("If that many units each have the row’s time, name it with --quantity.")
                   : _("If that many units each have the row’s time, choose it as the quantity."));
  return (HfRowQuantity){HF_QUANTITY_ONE, HF_NO_COLUMN, summed};
}

static void note_use(const HfRecordRows *rows, HfRowQuantity quantity, gboolean doubtful)
{
  HfExcerpt name = hf_record_heading(rows, quantity.column);
  g_autofree char *text = NULL;

  if (quantity.use == HF_QUANTITY_SURVIVORS)
    text = g_strdup_printf(_("The column “%s” counts units that survived the time of their row, "
                             "beside those that failed then."),
                           name.text);
  else if (quantity.use == HF_QUANTITY_TESTED)
    text = g_strdup_printf(_("The column “%s” counts units that each have the time of their row, "
                             "and the failures are those among them."),
                           name.text);
  else
    text = g_strdup_printf(_("The column “%s” counts units that each have the time of their row, "
                             "and that all failed or all survived."),
                           name.text);
  gboolean advise = rows->reading->name_options && rows->reading->guess_quantity;
  hf_notes_add(rows->notes, doubtful ? HF_NOTE_CHANGED : HF_NOTE_ASSUMED, "%s%s%s", text,
               advise ? " " : "", advise ? _("To leave it out, use --no-quantity.") : "");
}

HfRowQuantity hf_quantity_choose(const HfRecordRows *rows, const double *failures)
{
  const HfRecordReading *reading = rows->reading;
  guint column = reading->columns[HF_RECORD_QUANTITY];
  gboolean has_counts = FALSE, by_values = FALSE, summed = time_seems_summed(rows);
  gboolean named_counts =
      !reading->all_failed && !reading->failed_when &&
      hf_status_heading(heading_of(rows, reading->columns[HF_RECORD_FAILURES]).name) ==
          HF_STATUS_COUNTS;

  for (guint i = 0; i < rows->rows->len; i++)
    has_counts |= failures[i] > 1;
  if (reading->guess_quantity) {
    guint usual = hf_csv_find_column(rows->csv, 0, QUANTITY_NAMES DOUBTFUL_NAMES);

    if ((column = summed ? HF_NO_COLUMN : find_survivors(rows, failures)) == HF_NO_COLUMN &&
        matters(rows, usual)) {
      if (summed || has_counts)
        return leave_unused(rows, usual, TRUE, summed ? HF_NOTE_ASSUMED : HF_NOTE_CHANGED);
      by_values = is_repeated_number(rows, usual);
      if (counts_rows(rows, usual) ||
          !(by_values || hf_heading_is_quantity(heading_of(rows, usual).name)))
        return leave_unused(rows, usual, FALSE, HF_NOTE_CHANGED);
      column = usual;
    }
  }
  if (column == HF_NO_COLUMN)
    return (HfRowQuantity){HF_QUANTITY_ONE, HF_NO_COLUMN, has_counts};

  HfRowQuantity quantity = {has_counts ? HF_QUANTITY_TESTED : HF_QUANTITY_ALIKE, column, FALSE};
  if (tells_survivors(rows, column))
    quantity.use = HF_QUANTITY_SURVIVORS;
  /* Under “failures”, a 1 may be one of the row's units, or all of them. */
  gboolean doubtful = summed || by_values || (quantity.use == HF_QUANTITY_ALIKE && named_counts);
  if (reading->guess_quantity || doubtful || quantity.use != HF_QUANTITY_ALIKE)
    note_use(rows, quantity, doubtful);
  return quantity;
}

gboolean hf_quantity_apply(HfRowQuantity quantity, const HfRecordRows *rows, guint index,
                           double *units, double *failures, GError **error)
{
  guint row = hf_record_row(rows, index)->row;
  const char *cell = hf_record_cell(rows, index, quantity.column);

  *units = 1;
  if (quantity.use == HF_QUANTITY_ONE)
    return TRUE;
  if (hf_cell_is_missing(cell))
    *units = quantity.use == HF_QUANTITY_SURVIVORS && !*cell ? 0 : NAN;
  else if (!hf_csv_number(rows->csv, row, quantity.column, rows->decimals, units, error))
    return FALSE;
  else if (*units < 0 || *units > 1e12 || *units != floor(*units) || strchr(cell, '%'))
    return hf_fail_at(error, hf_csv_name(rows->csv), hf_csv_line(rows->csv, row),
                      _("“%s” in the column “%s” cannot be a number of units"),
                      hf_excerpt(cell).text, hf_record_heading(rows, quantity.column).text);
  if (quantity.use == HF_QUANTITY_ALIKE)
    *failures *= *units;
  if (quantity.use == HF_QUANTITY_SURVIVORS) {
    /* Such tables leave a cell empty where it is 0. */
    if (isnan(*failures) &&
        !*hf_record_cell(rows, index, rows->reading->columns[HF_RECORD_FAILURES]))
      *failures = 0;
    *units += *failures;
  }
  return TRUE;
}
