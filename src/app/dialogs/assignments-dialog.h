/* The Assignments dialog: tasks, or programs and files, by servers, with a tick for each copy. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

void hf_assignments_dialog_present(GtkWindow *parent, HfDocument *document);
