/* The words and codes by which records tell failures. */
#pragma once

#include "io/import/life/record-rows.h"

/* One of the values in a column of failures. */
typedef struct {
  char *text; /* as it is first spelt */
  guint n_rows;
  double failures; /* 1 or 0, or a count; NAN while that is not known */
} HfStatusValue;

/* A GArray of HfStatusValue. */
GArray *hf_status_values_new(void);
/* For people; never empty. */
HfExcerpt hf_status_value_name(const HfStatusValue *value);

/* Puts the failures of each of the rows into `failures`, NAN where a row does not tell, and notes
 * how the column was read unless that is plain. Adds to `values` even if it fails. */
gboolean hf_status_read(const HfRecordRows *rows, GArray *values, double *failures, GError **error);

/* What a row adds to the sum of its column of failures; NAN if nothing. */
double hf_status_summand(const HfRecordRows *rows, guint row);
