/* Edits one sweep with its axes; see app/sweep/fields.h. Signal: `edited`, without arguments, and
 * never while it is being shown. */
#pragma once

#include <adwaita.h>

#include "model/model.h"

#define HF_TYPE_SWEEP_FORM (hf_sweep_form_get_type())
G_DECLARE_FINAL_TYPE(HfSweepForm, hf_sweep_form, HF, SWEEP_FORM, GtkBox)

void hf_sweep_form_show(HfSweepForm *self, const HfModel *model, HfKey key);
/* Writes all that is valid, and sets `error` for the first text that is not. */
void hf_sweep_form_read(HfSweepForm *self, HfModel *draft, GError **error);
