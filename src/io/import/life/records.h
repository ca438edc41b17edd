/* Failure rates from a table of times in service and failures. */
#pragma once

#include "engine/result.h"
#include "io/import/tables/columns.h"

typedef struct {
  char *group; /* NULL for all rows together */
  guint n_rows;
  double time, failures;
  /* Failures per unit of the time column, with the exact 95% Poisson interval; NAN without time. */
  HfMeasure rate;
} HfRateEstimate;

typedef struct {
  HfRateEstimate all;
  GArray *groups; /* HfRateEstimate, in the order in which they first occur */
  GArray *notes;  /* HfNote */
} HfRecords;

typedef struct {
  guint time, failures, group; /* the group may be HF_NO_COLUMN */
} HfRecordColumns;

/* What the user called the columns; NULL for one that was not named. */
typedef struct {
  const char *time, *failures, *group;
} HfRecordNames;

/* The table, with the header that has these names, or usual ones. */
HfCsv *hf_records_parse(GBytes *bytes, const char *file, const HfRecordNames *names, GArray *notes,
                        GError **error);
/* The columns whose names are usual for them, or HF_NO_COLUMN. */
HfRecordColumns hf_records_guess_columns(const HfCsv *csv);
/* The columns of these names, in any letter case and spacing. The time and the failures are
 * guessed if they are not named. */
gboolean hf_records_find_columns(const HfCsv *csv, const HfRecordNames *names,
                                 HfRecordColumns *columns, GError **error);

HfRecords *hf_records_estimate(const HfCsv *csv, HfRecordColumns columns, GError **error);
void hf_records_free(HfRecords *records);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRecords, hf_records_free)

/* Garwood (1936): also with no failure, and never narrower than 95%. */
HfMeasure hf_poisson_rate(double failures, double time);
