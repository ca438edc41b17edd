/* Taking any figure out of the window. `parent` is any widget in the window. */
#pragma once

#include <adwaita.h>

#include "app/results/figure-source.h"

/* Asks for the format and the size, with a preview, and then for the file. */
void hf_export_figure(GtkWidget *parent, const HfFigure *figure);
/* The same with a choice among all figures of `source`'s model, and the report. It starts on the
 * source's own figure, which `built` is unless NULL. `stem` begins the names that it suggests. */
void hf_export_from_catalog(GtkWidget *parent, const HfFigureSource *source, const HfFigure *built,
                            const char *stem);
/* Puts it on the clipboard as PNG and SVG, or as text if it is nothing but a table. */
void hf_copy_figure(GtkWidget *parent, const HfFigure *figure);
void hf_copy_table(GtkWidget *parent, const HfTable *table);
void hf_print_figure(GtkWidget *parent, const HfFigure *figure);
