/* Importing a workflow or a network, with a preview of what was found and assumed. */
#pragma once

#include "app/document.h"

#include <gtk/gtk.h>

/* With `file` NULL it asks for one first. A document without a model gets a new one; in any other,
 * the workflow or the network is replaced in one undo step, or a new window opens. */
void hf_import_dialog_present(GtkWindow *parent, HfDocument *document, GFile *file);
