/* The meaning of a table's headers and numbers. */
#pragma once

#include "io/import/tables/csv.h"
#include "model/number.h"

#define HF_NO_COLUMN G_MAXUINT

/* "Run time (min)" and "runtime_minutes" both have the name "runtime" and a unit of 60 seconds. */
typedef struct {
  char name[64];  /* folded as by hf_name_fold(), without the unit */
  double seconds; /* the unit of time, or 0 */
  gboolean percent;
  gboolean other_unit; /* there is something else in brackets */
  gboolean calendar; /* as “year” or “install month”, which are more likely dates than times */
} HfHeading;

HfHeading hf_heading_parse(const char *cell);

/* The column whose name comes first in `names`, a list as for hf_name_rank(). */
guint hf_csv_find_column(const HfCsv *csv, guint row, const char *names);

/* What a table's numbers tell of the mark in "1,234" and "1.234". Zero it to start. */
typedef struct {
  gboolean point, comma;
  const char *doubtful; /* the first such cell */
} HfDecimalEvidence;

void hf_csv_gather_decimals(const HfCsv *csv, guint column, HfDecimalEvidence *evidence);
/* Warns if only the separator of cells speaks for a decimal mark, and that is not a comma. */
void hf_csv_note_decimals(const HfCsv *csv, HfDecimalEvidence evidence, GArray *notes);
/* For a cell that holds more than a number. */
HfDecimalMark hf_csv_decimal_mark(const HfCsv *csv, guint row, guint column,
                                  HfDecimalEvidence evidence);
/* Reads a cell with either decimal mark, grouped digits or a percent sign. Refuses one that can be
 * read in two ways. */
gboolean hf_csv_number(const HfCsv *csv, guint row, guint column, HfDecimalEvidence evidence,
                       double *value, GError **error);
/* The same, or a duration such as "57m" or "01:30:00", for which `*in_seconds` is set. */
gboolean hf_csv_time(const HfCsv *csv, guint row, guint column, HfDecimalEvidence evidence,
                     double *value, gboolean *in_seconds, GError **error);
/* Whether a cell has only the marks of a number or a percentage, and so no unit. */
gboolean hf_cell_is_bare(const char *cell);
/* Whether a cell is empty or says that it has no value, as "NA" and "-" do. */
gboolean hf_cell_is_missing(const char *cell);
/* Whether a cell names a row that sums up the others. */
gboolean hf_cell_is_total(const char *cell);
/* Whether any of a cell’s words suggests that, as in “All drives” or “Rack 2 Total”. */
gboolean hf_cell_mentions_total(const char *cell);
/* A copy without the white space that quotation marks may have kept, or no-break spaces. */
char *hf_cell_trimmed(const char *cell);
