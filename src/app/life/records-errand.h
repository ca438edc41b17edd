/* The records dialog's errand: read the table unless that is done, and estimate the rates. */
#pragma once

#include "app/worker.h"
#include "io/import/life/records.h"

/* The errand owns all its members. */
typedef struct {
  HfErrand errand;

  GFile *file;
  const char *encoding;    /* a constant, or NULL */
  HfCsv *csv;              /* given if it was read before */
  HfRecordColumns columns; /* guessed afresh when the table is read */

  gboolean needs_code_page;
  GArray *notes;      /* on reading the table */
  HfRecords *records; /* NULL on failure, or while a column is still to be chosen */
} HfRecordsErrand;

void hf_records_errand_run(HfErrand *errand, HfJob *job);
void hf_records_errand_clear(HfErrand *errand);
