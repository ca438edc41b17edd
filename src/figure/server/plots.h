/* The plots of a server that both the catalog and the form show. The inputs take any draft, and
 * are quick enough for the main thread. */
#pragma once

#include "figure/plot.h"

/* An empty plot from time 0 to the horizon. */
HfPlot *hf_server_plot_new(const HfModel *model, const char *title, HfPlotAxis y);
/* Adds a GArray of HfCurvePoint. */
HfSeries *hf_plot_add_curve(HfPlot *plot, HfSeriesType type, const char *name, const GArray *curve);

/* The curve of the baseline hazard, the arrival rate or the dependence. */
HfPlot *hf_server_curve_plot(const HfModel *model, HfTag slot);
/* The density of one service law. */
HfPlot *hf_server_law_plot(const HfModel *model, const HfElement *law);
/* The chance that a job is still served: by each law, and by the longest of them. */
HfPlot *hf_server_service_plot(const HfModel *model);
/* The generalized binomial beside the plain one. */
HfPlot *hf_server_channels_plot(const HfModel *model);
/* Both readings of the survival function, and that of the idle server. `result` is the model's. */
HfPlot *hf_server_survival_plot(const HfModel *model, const HfResult *result);
