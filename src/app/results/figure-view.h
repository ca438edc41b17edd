/* Shows a figure, with a readout under the pointer, a switch to its table, and a menu that exports,
 * copies and prints it. In a template, ensure the type HfFigureView first.
 *
 * Property "compact": only the picture, small, with its menu on the secondary button.
 * Signal "row-picked" (guint row): the user picked a row of the table, or the part of the picture
 * that stands for it; HF_NO_ROW when the pick is dropped. */
#pragma once

#include <adwaita.h>

#include "figure/figure.h"

#define HF_TYPE_FIGURE_VIEW (hf_figure_view_get_type())
G_DECLARE_FINAL_TYPE(HfFigureView, hf_figure_view, HF, FIGURE_VIEW, GtkWidget)

GtkWidget *hf_figure_view_new(void);

/* Refs the figure, which may be NULL. Cheap enough to call for each new point of a live plot. */
void hf_figure_view_set_figure(HfFigureView *self, const HfFigure *figure);
const HfFigure *hf_figure_view_get_figure(HfFigureView *self);
/* A line under the title on how to read the figure, or NULL. */
void hf_figure_view_set_explanation(HfFigureView *self, const char *explanation);
/* Puts a section at the top of its menu. */
void hf_figure_view_add_menu_section(HfFigureView *self, GMenuModel *section);
/* The keys for a diagram to light and to show as failed. Either may be NULL; both are copied. */
void hf_figure_view_set_lit(HfFigureView *self, const GArray *lit, const GArray *cut);
