/* The settings of the Optimize page. */
#pragma once

#include <adwaita.h>

#include "engine/optimize/optimize.h"

#define HF_TYPE_OPTIMIZE_FORM (hf_optimize_form_get_type())
G_DECLARE_FINAL_TYPE(HfOptimizeForm, hf_optimize_form, HF, OPTIMIZE_FORM, GtkBox)

/* Takes in what is typed but not yet entered. */
HfOptimizeOptions hf_optimize_form_read(HfOptimizeForm *self);
/* Says how many extra copies fit. Until the user sets a budget, it also proposes one. */
void hf_optimize_form_show_room(HfOptimizeForm *self, const HfModel *model, HfKey strategy);
