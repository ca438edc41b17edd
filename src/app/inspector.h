/* The panel beside the Model page: the selection's properties, or else the model's own. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define HF_TYPE_INSPECTOR (hf_inspector_get_type())
G_DECLARE_FINAL_TYPE(HfInspector, hf_inspector, HF, INSPECTOR, AdwBin)

GtkWidget *hf_inspector_new(HfDocument *document);
