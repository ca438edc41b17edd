/* The plot of a sweep. */
#pragma once

#include "engine/sweep/run.h"
#include "figure/figure.h"

/* Of what is computed so far. */
HfFigure *hf_sweep_figure_new(const HfSweepRun *run);

/* Sentences on the run's methods and gaps, and on what is missing; may be empty. */
char *hf_sweep_summarize(const HfSweepRun *run);
