/* The survival plot beside the server's form. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_LIVE_SURVIVAL (hf_live_survival_get_type())
G_DECLARE_FINAL_TYPE(HfLiveSurvival, hf_live_survival, HF, LIVE_SURVIVAL, AdwBin)

GtkWidget *hf_live_survival_new(HfDocument *document, HfAnalysis *analysis);
