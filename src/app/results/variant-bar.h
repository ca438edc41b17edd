/* A row of buttons that choose between a figure and its variants. It hides where there are none.
 * The signal `chosen` has no arguments. */
#pragma once

#include <adwaita.h>

#include "figure/catalog.h"

#define HF_TYPE_VARIANT_BAR (hf_variant_bar_get_type())
G_DECLARE_FINAL_TYPE(HfVariantBar, hf_variant_bar, HF, VARIANT_BAR, GtkBox)

/* Offers those that are among the HfFigureEntry, and keeps the choice if it is one of them. */
void hf_variant_bar_offer(HfVariantBar *self, const GArray *entries, const HfFigureSpec *spec);
const HfFigureSpec *hf_variant_bar_chosen(HfVariantBar *self);
