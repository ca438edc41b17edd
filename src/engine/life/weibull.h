/* Fitting a Weibull law to right-censored lifetimes. */
#pragma once

#include "engine/life/lifetimes.h"

#include <gio/gio.h>

/* With fewer failures, the intervals hold the truth in clearly less than 95% of samples. */
#define HF_WEIBULL_FEW_FAILURES 10

typedef enum {
  HF_AGEING_UNKNOWN, /* too few failures to tell */
  HF_AGEING_NEITHER,
  HF_AGEING_WEAR,
  HF_AGEING_EARLY_FAILURES,
} HfAgeing;

typedef struct {
  HfMeasure shape, scale; /* with 95% likelihood-ratio intervals */
  double log_likelihood;
  double failures;       /* those that were fitted */
  double failed_at_zero; /* left out, since no Weibull law has such failures */
  HfAgeing ageing;
} HfWeibullFit;

/* By maximum likelihood, in time linear in the distinct times. Fails where the likelihood has no
 * maximum: without a failure, or where no unit outlived the first failure. */
gboolean hf_weibull_fit(const GArray *lifetimes, GCancellable *cancellable, HfWeibullFit *fit,
                        GError **error);

/* A translated sentence on whether the data show wear, early failures or neither. */
const char *hf_ageing_sentence(HfAgeing ageing);
/* For JSON. */
const char *hf_ageing_name(HfAgeing ageing);
