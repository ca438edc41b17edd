/* The plot of a sweep. */
#pragma once

#include "engine/sweep/run.h"
#include "figure/figure.h"

/* Of what is computed so far. */
HfFigure *hf_sweep_figure_new(const HfSweepRun *run);
