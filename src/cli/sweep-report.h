/* Printing the outcome of `sweep`. */
#pragma once

#include "engine/sweep/run.h"
#include "figure/figure.h"

void hf_print_sweep_json(const HfSweepRun *run, gboolean stopped);
void hf_print_sweep(const HfSweepRun *run, const HfFigure *figure);
/* What --list shows: the saved sweeps, what can be plotted, and what can be varied. */
void hf_print_sweep_offers(const HfModel *model, gboolean as_json);
