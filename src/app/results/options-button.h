/* A button whose popover sets the options of the live analysis. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_OPTIONS_BUTTON (hf_options_button_get_type())
G_DECLARE_FINAL_TYPE(HfOptionsButton, hf_options_button, HF, OPTIONS_BUTTON, AdwBin)

void hf_options_button_attach(HfOptionsButton *self, HfAnalysis *analysis, HfKind kind);
