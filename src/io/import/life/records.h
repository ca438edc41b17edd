/* Failure rates and lifetimes from a table of times in service, or from a log of faults. */
#pragma once

#include "engine/life/outages.h"
#include "engine/life/weibull.h"
#include "io/import/life/record-table.h"

typedef struct {
  char *group; /* NULL for all rows together */
  guint n_rows;
  double time, failures;
  double survivors; /* NAN unless the rows are lifetimes */
  /* Failures per unit of time, with the exact 95% Poisson interval; NAN without time. */
  HfMeasure rate;
  GArray *lifetimes; /* HfLifeCount, sorted; NULL unless the rows are lifetimes */

  /* After hf_records_fit(), one of the two is set. */
  HfWeibullFit *fit;
  GError *no_fit;
} HfRateEstimate;

typedef struct {
  HfOutageSummary outages;
  guint machines, machines_named;
  double period;
} HfFaultLog;

typedef struct {
  HfRateEstimate all;
  GArray *groups;        /* HfRateEstimate, in the order in which they first occur */
  GArray *notes;         /* HfNote */
  double seconds;        /* in the unit of time, or 0 if the table does not tell */
  guint quantity_column; /* the one that was used, or HF_NO_COLUMN */
  GError *no_lifetimes;  /* why the rows are none, or NULL */
  HfFaultLog *log;       /* NULL for times in service */
} HfRecords;

/* `values`, unless NULL, is from hf_status_values_new(). It gets the values of the column of
 * failures, even if they cannot be read. */
HfRecords *hf_records_estimate(const HfRecordTable *table, const HfRecordReading *reading,
                               GArray *values, GCancellable *cancellable, GError **error);
void hf_records_free(HfRecords *records);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRecords, hf_records_free)

static inline HfRateEstimate *hf_records_group(const HfRecords *records, guint index)
{
  return &g_array_index(records->groups, HfRateEstimate, index);
}

/* Fits a Weibull law to all rows and to each group. Fails only if it is cancelled. */
gboolean hf_records_fit(HfRecords *records, GCancellable *cancellable, GError **error);
/* Adds the warnings on those fits. */
void hf_records_note_fits(const HfRecords *records, GArray *notes);

/* The symbol of the unit of time, such as "h"; NULL if that is not known. */
const char *hf_records_unit(const HfRecords *records);
