/* The rows of a table that are records, with their times. */
#pragma once

#include "io/import/life/record-table.h"
#include "io/import/notes.h"

typedef struct {
  guint row;
  double time;
} HfRecordRow;

typedef struct {
  const HfCsv *csv;
  const HfRecordReading *reading;
  GArray *notes;
  GCancellable *cancellable;

  GArray *rows; /* HfRecordRow */
  HfDecimalEvidence decimals;
  double seconds;        /* in the unit of the times, or 0 if the table does not tell */
  gboolean as_durations; /* the cells tell their unit, so the times are in seconds */
  guint n_incomplete, first_incomplete;
} HfRecordRows;

/* Fills all from `rows` on, leaving out sums, repeated headers and the steps of Slurm's jobs. */
gboolean hf_record_rows_read(HfRecordRows *self, const HfRecordTable *table, GError **error);
void hf_record_rows_clear(HfRecordRows *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfRecordRows, hf_record_rows_clear)

/* Counts a row that is left out for an empty cell. */
void hf_record_rows_skip(HfRecordRows *self, guint row);

static inline const HfRecordRow *hf_record_row(const HfRecordRows *self, guint index)
{
  return &g_array_index(self->rows, HfRecordRow, index);
}

static inline const char *hf_record_cell(const HfRecordRows *self, guint index, guint column)
{
  return hf_csv_cell(self->csv, hf_record_row(self, index)->row, column);
}

static inline HfExcerpt hf_record_heading(const HfRecordRows *self, guint column)
{
  return hf_excerpt(hf_csv_cell(self->csv, 0, column));
}
