/* The style in which a widget paints figures. */
#pragma once

#include <adwaita.h>

#include "figure/style.h"

/* Follows the desktop: light or dark, high contrast, the font and the text scale. */
HfStyle hf_widget_style(GtkWidget *widget);
/* Redraws the widget whenever any of those changes. */
void hf_widget_follow_style(GtkWidget *widget);
