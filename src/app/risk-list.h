/* The shared risks of some elements. Each can be selected, and the elements can leave it. It hides
 * while there is none. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define HF_TYPE_RISK_LIST (hf_risk_list_get_type())
G_DECLARE_FINAL_TYPE(HfRiskList, hf_risk_list, HF, RISK_LIST, GtkBox)

/* The keys rise, as those of a selection do. */
GtkWidget *hf_risk_list_new(HfDocument *document, const HfKey *keys, guint n_keys);
