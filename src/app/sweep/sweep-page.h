/* The Sweep page. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_SWEEP_PAGE (hf_sweep_page_get_type())
G_DECLARE_FINAL_TYPE(HfSweepPage, hf_sweep_page, HF, SWEEP_PAGE, GtkBox)

GtkWidget *hf_sweep_page_new(HfDocument *document, HfAnalysis *analysis);
