/* Entries for the values that an import would otherwise make up. Emits `changed`. */
#pragma once

#include "io/import/builder/assumptions.h"

#include <gtk/gtk.h>

#define HF_TYPE_ASSUMPTIONS_VIEW (hf_assumptions_view_get_type())
G_DECLARE_FINAL_TYPE(HfAssumptionsView, hf_assumptions_view, HF, ASSUMPTIONS_VIEW, GtkBox)

/* Shows an entry for each of the HF_N_ASSUMPTIONS that was used; with NULL, none. */
void hf_assumptions_view_show(HfAssumptionsView *self, const HfAssumptionUse *uses);
/* What was entered, or NULL. */
const char *hf_assumptions_view_text(HfAssumptionsView *self, HfAssumption assumption);
/* Takes what is still being typed, and emits `changed` if there was any. */
void hf_assumptions_view_update(HfAssumptionsView *self);
