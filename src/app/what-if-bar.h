/* The row over the live answer that shows while anything is taken down. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_WHAT_IF_BAR (hf_what_if_bar_get_type())
G_DECLARE_FINAL_TYPE(HfWhatIfBar, hf_what_if_bar, HF, WHAT_IF_BAR, AdwBin)

GtkWidget *hf_what_if_bar_new(HfDocument *document, HfAnalysis *analysis);
