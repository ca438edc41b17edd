/* Lays out a figure and, if it shows, the diagram beside it, which gets two fifths of the width.
 * GtkGrid could, but its least height for wrapped text contradicts itself, of which GTK warns. */
#pragma once

#include <gtk/gtk.h>

/* For a widget with exactly these two children. */
GtkLayoutManager *hf_pane_layout_new(void);
