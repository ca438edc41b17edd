/* SVG in which text is text. */
#pragma once

#include "figure/figure.h"

GBytes *hf_figure_to_svg(const HfFigure *figure, HfSize size, const HfStyle *style, GError **error);
