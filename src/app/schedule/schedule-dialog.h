#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

/* Builds a schedule for the document's workflow. In a schedule it replaces the replicas, as one
 * undo step; a replicated-task model stays as it is, and the schedule opens in a new window. */
void hf_schedule_dialog_present(GtkWindow *parent, HfDocument *document);
