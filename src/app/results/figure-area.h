/* The picture of a figure, with the readout under the pointer. It scrolls at actual size.
 *
 * Properties "actual-size", and "shrunk": the figure needs more room than there is.
 * Signal "row-picked" (guint row), as in figure-view.h. */
#pragma once

#include <adwaita.h>

#include "figure/figure.h"

#define HF_TYPE_FIGURE_AREA (hf_figure_area_get_type())
G_DECLARE_FINAL_TYPE(HfFigureArea, hf_figure_area, HF, FIGURE_AREA, GtkWidget)

void hf_figure_area_set_figure(HfFigureArea *self, const HfFigure *figure);
void hf_figure_area_set_row(HfFigureArea *self, guint row);
void hf_figure_area_set_lit(HfFigureArea *self, const GArray *lit, const GArray *cut);
