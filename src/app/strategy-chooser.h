/* Picks the strategy that is shown, and adds, renames and deletes strategies. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define HF_TYPE_STRATEGY_CHOOSER (hf_strategy_chooser_get_type())
G_DECLARE_FINAL_TYPE(HfStrategyChooser, hf_strategy_chooser, HF, STRATEGY_CHOOSER, AdwBin)

GtkWidget *hf_strategy_chooser_new(HfDocument *document);
