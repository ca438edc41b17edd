/* A window: the welcome page, and then the pages of its one document. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define HF_TYPE_WINDOW (hf_window_get_type())
G_DECLARE_FINAL_TYPE(HfWindow, hf_window, HF, WINDOW, AdwApplicationWindow)

HfWindow *hf_window_new(GtkApplication *application);

/* Shows a model that is not saved anywhere yet, in a new window beside `parent`. */
void hf_window_open_model(GtkWindow *parent, const HfModel *model);
/* Opens a model here if this window has none, or else in a new one. Any other file is offered for
 * import. */
void hf_window_open_file(HfWindow *self, GFile *file);
