/* A popover in which one of many elements is chosen by typing a part of its name. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define HF_TYPE_CHOOSER (hf_chooser_get_type())
G_DECLARE_FINAL_TYPE(HfChooser, hf_chooser, HF, CHOOSER, GtkPopover)

/* It emits "chosen" with the HfKey as a guint, after it has closed. */
GtkWidget *hf_chooser_new(const char *title, HfDocument *document, const GArray *keys);
