/* The Failure Rates dialog: every element that can fail, in one table. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

void hf_rates_dialog_present(GtkWindow *parent, HfDocument *document);
