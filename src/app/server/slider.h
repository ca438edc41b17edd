/* A slider for one number of a server. It follows its document, and a drag is one undo step. Its
 * accessible name is "Slider for LABEL". */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "model/schema.h"

#define HF_TYPE_SLIDER (hf_slider_get_type())
G_DECLARE_FINAL_TYPE(HfSlider, hf_slider, HF, SLIDER, AdwBin)

/* A line for each number of the element, with its entry and its slider. */
GtkWidget *hf_slider_list_new(HfDocument *document, HfKey key);
