/* Finding the header of failure records, and the columns in it. */
#include <glib/gi18n.h>
#include <string.h>

#include "io/import/attribute.h"
#include "io/import/life/records.h"
#include "io/import/notes.h"
#include "io/text.h"
#include "model/error.h"

static const char time_names[] = "timeinservice servicetime operatingtime exposure uptime lifetime "
                                 "runtime duration time age betriebszeit betriebsstunden laufzeit";
static const char failure_names[] = "failures failed failure failurecount numfailures nfailures "
                                    "dead died events event faults ausfälle ausgefallen";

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
