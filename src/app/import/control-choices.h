/* The nodes that the import dialog offers as the control node. */
#pragma once

#include "io/import/parsed-graph.h"

#include <gtk/gtk.h>

/* `vertices` gets the guint index of each choice after the first, which is "Automatic". */
void hf_control_choices_fill(GtkDropDown *choices, const HfParsedGraph *parsed, GArray *vertices);
