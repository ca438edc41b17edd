/* The records dialog's errand: read the table unless that is done, estimate the rates and fit. */
#pragma once

#include "app/worker.h"
#include "io/import/life/records.h"

/* The errand owns all its members. */
typedef struct {
  HfErrand errand;

  GFile *file;
  const char *encoding; /* a constant, or NULL */
  char *sheet;          /* NULL for the first with records */
  HfRecordContent content;
  HfRecordTable table;     /* given if it was read before */
  HfRecordReading reading; /* its columns are guessed afresh when the table is read */
  GStrv failed_when;       /* these two stand for the reading's */
  char *period;

  gboolean needs_code_page;
  gboolean incomplete; /* the error only asks for a choice that is still to be made */
  GArray *notes;       /* on reading the table */
  GArray *values;      /* HfStatusValue */
  HfRecords *records;  /* NULL on failure */
} HfRecordsErrand;

void hf_records_errand_run(HfErrand *errand, HfJob *job);
void hf_records_errand_clear(HfErrand *errand);
