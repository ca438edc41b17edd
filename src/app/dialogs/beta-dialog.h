/* Asks for a beta factor, and applies it to the selection. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

void hf_beta_dialog_present(GtkWindow *parent, HfDocument *document);
