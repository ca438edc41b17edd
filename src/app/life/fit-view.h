/* A Weibull fit in words, with its probability plot and the Kaplan–Meier curve. */
#pragma once

#include "io/import/life/records.h"

#include <adwaita.h>

#define HF_TYPE_FIT_VIEW (hf_fit_view_get_type())
G_DECLARE_FINAL_TYPE(HfFitView, hf_fit_view, HF, FIT_VIEW, AdwBin)

/* After hf_records_fit(). `unit` is a constant, or NULL. The plots follow when they are built. */
void hf_fit_view_show(HfFitView *self, const HfRateEstimate *estimate, const char *unit);
