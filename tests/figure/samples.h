/* Figures that between them use every part of the plot painter, with awkward data and labels. */
#pragma once

#include "figure/figure.h"

#define AWKWARD_MARKUP "<b>R&D"
#define AWKWARD_FORMULA "=1+1"

/* HfFigure, each with a title of its own. */
GPtrArray *sample_figures(void);
