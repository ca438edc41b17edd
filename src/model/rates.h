/* The ways in which people state a failure rate. */
#pragma once

#include "model/element.h"

typedef enum {
  HF_RATE_PLAIN,  /* per time unit */
  HF_RATE_MTBF,   /* in time units */
  HF_RATE_FIT,    /* failures in 1e9 hours */
  HF_RATE_ANNUAL, /* the percentage that fails within a year of 8,766 hours */
  HF_N_RATE_FORMS
} HfRateForm;

/* A rate in that form, for people; empty for the MTBF of what never fails. */
char *hf_rate_text(double rate, HfRateForm form, HfTimeUnit unit);
/* Reads what a person typed in that form. Empty text is a rate of 0. */
gboolean hf_rate_parse(const char *text, HfRateForm form, HfTimeUnit unit, double *rate,
                       GError **error);
