/* Figures that between them use every part of the plot painter, with awkward data and labels. */
#pragma once

#include "figure/catalog.h"

#define AWKWARD_MARKUP "<b>R&D"
#define AWKWARD_FORMULA "=1+1"

/* HfFigure, each with a title of its own. */
GPtrArray *sample_figures(void);
/* A figure of the catalog, by its name. Fails the test if there is none. */
HfFigure *sample_build(const HfModel *model, const char *name);
