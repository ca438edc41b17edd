/* Plots of completion times, for figures that set several results side by side. */
#pragma once

#include "figure/plot.h"

HfPlot *hf_pmf_plot_new(const char *title, HfTimeUnit unit);
/* The result's pmf, with its unreliability as the failure bar. `name` may be NULL. */
HfSeries *hf_plot_add_pmf(HfPlot *plot, const char *name, const HfResult *result);

HfPlot *hf_survival_plot_new(const char *title, HfTimeUnit unit);
/* Pr(T > t), which falls from 1 to the unreliability. */
HfSeries *hf_plot_add_survival(HfPlot *plot, const char *name, const HfResult *result);

HfPlot *hf_on_time_plot_new(const char *title, HfTimeUnit unit);
/* Pr(T <= t), which rises from 0 to the reliability. */
HfSeries *hf_plot_add_on_time(HfPlot *plot, const char *name, const HfResult *result);

/* Marks the model's deadline, if it has one, on a plot of these results. One so far off that it
 * would squeeze their times together is only named. */
void hf_plot_add_deadline(HfPlot *plot, const HfRoot *root, const HfResult *const *results,
                          guint n_results);
/* A sentence on how far a result's distribution can be trusted, or NULL if it is exact. */
const char *hf_distribution_caveat(const HfResult *result);
