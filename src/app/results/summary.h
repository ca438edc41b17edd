/* The top of the Results page: a card for each measure, and a line on the method. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_SUMMARY (hf_summary_get_type())
G_DECLARE_FINAL_TYPE(HfSummary, hf_summary, HF, SUMMARY, GtkBox)

void hf_summary_attach(HfSummary *self, HfAnalysis *analysis, HfKind kind);
