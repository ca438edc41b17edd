/* The inspector's expander for the Weibull shape and age of some elements, with their mean life and
 * hazard. It opens where these are set, and hides where all have a reliability instead of a rate.
 */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define HF_TYPE_AGEING_ROW (hf_ageing_row_get_type())
G_DECLARE_FINAL_TYPE(HfAgeingRow, hf_ageing_row, HF, AGEING_ROW, AdwExpanderRow)

GtkWidget *hf_ageing_row_new(HfDocument *document, const HfKey *keys, guint n_keys);
