/* Keeps one figure of the catalog up to date: it is built on a worker, and only while it shows.
 * In its place the pane shows progress, why there is no figure, or a button for a costly one. */
#pragma once

#include "app/analysis.h"
#include "app/results/figure-source.h"
#include "app/results/figure-view.h"

#define HF_TYPE_FIGURE_PANE (hf_figure_pane_get_type())
G_DECLARE_FINAL_TYPE(HfFigurePane, hf_figure_pane, HF, FIGURE_PANE, AdwBin)

void hf_figure_pane_attach(HfFigurePane *self, HfDocument *document, HfAnalysis *analysis);
/* NULL for none. */
void hf_figure_pane_show(HfFigurePane *self, const HfFigureEntry *entry);
HfFigureView *hf_figure_pane_view(HfFigurePane *self);

/* What its figure would be built from now. It holds no references, and no stale result. */
HfFigureSource hf_figure_pane_source(HfFigurePane *self);
/* NULL unless it is built and up to date. */
const HfFigure *hf_figure_pane_figure(HfFigurePane *self);
