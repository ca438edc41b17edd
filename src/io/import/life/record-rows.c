#include "io/import/life/record-rows.h"

#include "io/import/life/failure-codes.h"
#include "io/import/workflows/run-records.h"
#include "io/import/workflows/sacct.h"
#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Of the cells as they are written, whatever they mean. */
typedef struct {
  guint n_rows;
  double time, marks;
} ColumnSums;

typedef struct {
  HfRecordRows *self;
  double heading_seconds;
  gboolean of_sacct;
  guint job_column, n_steps;
  GArray *bare; /* the indices of the times above 0 that tell no unit */
  ColumnSums all, section;
} RowReader;

void hf_record_rows_clear(HfRecordRows *self)
{
  g_clear_pointer(&self->rows, g_array_unref);
}

void hf_record_rows_skip(HfRecordRows *self, guint row)
{
  guint line = hf_csv_line(self->csv, row);

  self->first_incomplete = self->n_incomplete++ ? MIN(self->first_incomplete, line) : line;
}

static gboolean read_time(const RowReader *reader, guint row, guint column, double *time,
                          gboolean *in_seconds, GError **error)
{
  const HfCsv *csv = reader->self->csv;
  const char *cell = hf_csv_cell(csv, row, column);

  if ((*in_seconds = reader->of_sacct && hf_sacct_parse_minutes(cell, time)))
    return TRUE;
  if (!hf_csv_time(csv, row, column, reader->self->decimals, time, in_seconds, error))
    return FALSE;
  return (*time >= 0 && *time <= 1e100 && (*time == 0 || *time >= 1e-100) && !strchr(cell, '%')) ||
         hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row),
                    _("“%s” cannot be a time in service"), hf_excerpt(cell).text);
}

static void keep(RowReader *reader, guint row, double time, gboolean in_seconds)
{
  HfRecordRow record = {row, time};

  reader->self->as_durations |= in_seconds;
  if (!in_seconds && time > 0)
    g_array_append_val(reader->bare, reader->self->rows->len);
  g_array_append_val(reader->self->rows, record);
}

static gboolean has_sums(const ColumnSums *above, double time, double marks)
{
  return above->n_rows > 0 && marks == above->marks && fabs(time - above->time) <= 1e-4 * time;
}

/* A row with the sums of the rows above, if it says so or is a last one without a name. */
static gboolean sums_up(const RowReader *reader, guint row, double time, double marks)
{
  const HfCsv *csv = reader->self->csv;
  gboolean of_all = reader->all.n_rows > 1 && has_sums(&reader->all, time, marks);

  if (!of_all && !has_sums(&reader->section, time, marks))
    return FALSE;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
    if (hf_cell_mentions_total(hf_csv_cell(csv, row, column)) &&
        !g_str_equal(hf_csv_cell(csv, row, column), hf_csv_cell(csv, row - 1, column)))
      return TRUE;
  return of_all && row + 1 == hf_csv_n_rows(csv) && !*hf_csv_cell(csv, row, 0);
}

static gboolean skip_sum(RowReader *reader, guint row)
{
  hf_notes_add(reader->self->notes, HF_NOTE_CHANGED,
               _("Line %u sums up the others, and was skipped."),
               hf_csv_line(reader->self->csv, row));
  reader->section = (ColumnSums){0};
  return TRUE;
}

static void add_to(ColumnSums *sums, double time, double marks)
{
  *sums = (ColumnSums){sums->n_rows + 1, sums->time + time, sums->marks + marks};
}

static gboolean read_row(RowReader *reader, guint row, GError **error)
{
  HfRecordRows *self = reader->self;
  const HfCsv *csv = self->csv;
  const guint *columns = self->reading->columns;
  double time;
  gboolean in_seconds;

  if (hf_csv_repeats_header(csv, row))
    return TRUE;
  if (hf_sacct_is_step(hf_csv_cell(csv, row, reader->job_column))) {
    reader->n_steps++;
    return TRUE;
  }
  if (hf_cell_is_total(hf_csv_cell(csv, row, 0)) && hf_csv_n_rows(csv) > 2)
    return skip_sum(reader, row);
  if (!hf_csv_check_width(csv, row, error))
    return FALSE;
  if (hf_cell_is_missing(hf_csv_cell(csv, row, columns[HF_RECORD_TIME]))) {
    hf_record_rows_skip(self, row);
    return TRUE;
  }
  if (!read_time(reader, row, columns[HF_RECORD_TIME], &time, &in_seconds, error))
    return FALSE;

  double marks = hf_status_summand(self, row);
  if (sums_up(reader, row, time, marks))
    return skip_sum(reader, row);
  if (!isnan(marks)) {
    add_to(&reader->all, time, marks);
    add_to(&reader->section, time, marks);
  }
  keep(reader, row, time, in_seconds);
  return TRUE;
}

static gboolean read_list_row(RowReader *reader, guint row, GError **error)
{
  for (guint column = 0; column < hf_csv_n_cells(reader->self->csv, row); column++) {
    double time;
    gboolean in_seconds;

    if (hf_cell_is_missing(hf_csv_cell(reader->self->csv, row, column)))
      hf_record_rows_skip(reader->self, row);
    else if (read_time(reader, row, column, &time, &in_seconds, error))
      keep(reader, row, time, in_seconds);
    else
      return FALSE;
  }
  return TRUE;
}

/* Among durations, a bare number needs the heading's unit. */
static gboolean settle_unit(const RowReader *reader, GError **error)
{
  HfRecordRows *self = reader->self;

  self->seconds = self->as_durations ? 1 : reader->heading_seconds;
  for (guint i = 0; self->as_durations && i < reader->bare->len; i++) {
    HfRecordRow *record =
        &g_array_index(self->rows, HfRecordRow, g_array_index(reader->bare, guint, i));
    if (!reader->heading_seconds)
      return hf_fail_at(error, hf_csv_name(self->csv), hf_csv_line(self->csv, record->row),
                        _("the time %s has no unit, though others have one"),
                        hf_number_rounded(record->time, 10).text);
    record->time *= reader->heading_seconds;
  }
  if (self->as_durations)
    hf_notes_add(self->notes, HF_NOTE_ASSUMED,
                 _("The times are written as durations, and count in seconds."));
  return TRUE;
}

/* Such columns change what the times mean. */
static void note_other_limits(const HfRecordRows *self)
{
  guint column =
      hf_csv_find_column(self->csv, 0, "lastinspected lastinspection xl xr tl tr entry entrytime");

  if (column != HF_NO_COLUMN && column != self->reading->columns[HF_RECORD_TIME])
    hf_notes_add(self->notes, HF_NOTE_CHANGED,
                 _("The column “%s” was not used: each unit counts as watched from the age 0, and "
                   "each time of failure as exact."),
                 hf_record_heading(self, column).text);
}

gboolean hf_record_rows_read(HfRecordRows *self, const HfRecordTable *table, GError **error)
{
  const HfCsv *csv = self->csv;
  const guint *columns = self->reading->columns;
  gboolean is_list = table->layout == HF_LAYOUT_LIST;
  g_autoptr(GArray) bare = g_array_new(FALSE, FALSE, sizeof(guint));
  RowReader reader = {.self = self,
                      .heading_seconds = hf_record_table_seconds(table, columns[HF_RECORD_TIME]),
                      .of_sacct = hf_run_tool_find(csv, 0) == HF_RUN_TOOL_SLURM,
                      .job_column = hf_csv_find_column(csv, 0, "jobid jobidraw"),
                      .bare = bare};

  self->rows = g_array_new(FALSE, FALSE, sizeof(HfRecordRow));
  hf_csv_gather_decimals(csv, columns[HF_RECORD_TIME], &self->decimals);
  hf_csv_gather_decimals(csv, columns[HF_RECORD_FAILURES], &self->decimals);
  hf_csv_note_decimals(csv, self->decimals, self->notes);
  for (guint row = !is_list; row < hf_csv_n_rows(csv); row++)
    if (g_cancellable_set_error_if_cancelled(self->cancellable, error) ||
        !(is_list ? read_list_row : read_row)(&reader, row, error))
      return FALSE;
  if (reader.n_steps)
    hf_notes_add(self->notes, HF_NOTE_LEFT_OUT,
                 ngettext("%u row is a step of a job, and no record of its own.",
                          "%u rows are steps of jobs, and no records of their own.",
                          reader.n_steps),
                 reader.n_steps);
  note_other_limits(self);
  return settle_unit(&reader, error);
}
