/* Taking any figure out of the window. `parent` is any widget in the window. */
#pragma once

#include <adwaita.h>

#include "figure/figure.h"

/* Asks for the format and the size, with a preview, and then for the file. */
void hf_export_figure(GtkWidget *parent, const HfFigure *figure);
/* Puts it on the clipboard as PNG and SVG, or as text if it is nothing but a table. */
void hf_copy_figure(GtkWidget *parent, const HfFigure *figure);
void hf_print_figure(GtkWidget *parent, const HfFigure *figure);
