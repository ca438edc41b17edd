/* Edits one axis of a sweep; see app/sweep/fields.h. Signal: `edited`, without arguments. */
#pragma once

#include <adwaita.h>

#include "app/sweep/owner-list.h"

#define HF_TYPE_AXIS_FORM (hf_axis_form_get_type())
G_DECLARE_FINAL_TYPE(HfAxisForm, hf_axis_form, HF, AXIS_FORM, AdwPreferencesGroup)

/* `position` is the axis's among those of its sweep. */
void hf_axis_form_show(HfAxisForm *self, const HfModel *model, HfKey key, guint position,
                       HfOwnerList *owners);
/* After its Remove button this removes the axis. With `few`, a new variable gets a short list. */
void hf_axis_form_read(HfAxisForm *self, HfModel *draft, gboolean few, GError **error);
