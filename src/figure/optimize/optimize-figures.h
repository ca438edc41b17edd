/* The figures of a search for the best strategy. */
#pragma once

#include "engine/optimize/optimize.h"
#include "figure/figure.h"

/* These two can be drawn while the search goes on. */

/* The maximum, mean and minimum fitness of each generation (Tao, Qiu and Sun 2021, Fig. 9). */
HfFigure *hf_fitness_figure_new(const HfOptimum *optimum);
/* The best value for each number of extra copies. */
HfFigure *hf_budget_figure_new(const HfOptimum *optimum);

/* Each task with its servers. */
HfFigure *hf_optimum_figure_new(const HfOptimum *optimum);
