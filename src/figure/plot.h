/* Building plots. Ticks, legends, colours, the readout and the table all follow from the data.
 *
 *   HfPlot *plot = hf_plot_new(title, (HfPlotAxis){.title = _("Time"), .unit = "s"},
 *                              (HfPlotAxis){.title = _("Probability"), .from_zero = TRUE});
 *   HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, _("Exact"));
 *   hf_series_add(series, x, y);
 *   return hf_plot_finish(plot);
 *
 * All strings are copied, and are already translated. */
#pragma once

#include "engine/result.h"
#include "figure/figure.h"

typedef enum {
  HF_SCALE_LINEAR,
  HF_SCALE_LOG,     /* values that are not positive are left out */
  HF_SCALE_AUTO,    /* logarithmic where the values are positive and span three decades or more */
  HF_SCALE_WEIBULL, /* for y only: shares between 0 and 1, placed at ln(−ln(1 − share)) */
} HfScale;

typedef struct {
  const char *title;
  const char *unit; /* NULL or empty for none */
  HfScale scale;
  gboolean whole;     /* ticks at whole numbers only */
  gboolean from_zero; /* implied for the values of bars */
  double min, max;    /* with min < max, the axis covers at least this range */
} HfPlotAxis;

typedef enum {
  HF_SERIES_LINE,        /* intervals are a band */
  HF_SERIES_LINE_POINTS, /* a line with a marker at each point */
  HF_SERIES_STEP,        /* each value holds until the next x; it spans the whole axis */
  HF_SERIES_SCATTER,     /* intervals are whiskers */
  HF_SERIES_BARS,        /* several series of bars stand side by side in groups */
  HF_SERIES_MASS,        /* bars of probability, summed into common bins when there are many */
} HfSeriesType;

typedef enum { HF_PLOT_X, HF_PLOT_Y } HfPlotDirection;

typedef struct HfPlot HfPlot;
typedef struct HfSeries HfSeries; /* belongs to its plot */

HfPlot *hf_plot_new(const char *title, HfPlotAxis x, HfPlotAxis y);
/* Ends the building: the plot becomes the figure. A plot without points is valid. */
HfFigure *hf_plot_finish(HfPlot *plot);
/* Drops a plot that was not finished. */
void hf_plot_free(HfPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfPlot, hf_plot_free)

/* For small live plots: few ticks, and no axis titles or legend. */
void hf_plot_set_compact(HfPlot *plot);
/* A sentence to go under the figure. */
void hf_plot_set_note(HfPlot *plot, const char *note);
/* A dashed line where that axis has the value. `label` may be NULL. */
void hf_plot_add_reference(HfPlot *plot, HfPlotDirection axis, double value, const char *label);
/* Gives the last of those lines a colour of the palette, to tie it to a series. */
void hf_plot_color_reference(HfPlot *plot, guint palette_index);
/* Words that close the legend, and so are a part of the picture. */
void hf_plot_set_remark(HfPlot *plot, const char *remark);

/* `name` goes in the legend and heads the table's column; NULL for the only series. */
HfSeries *hf_plot_add_series(HfPlot *plot, HfSeriesType type, const char *name);
/* By default the nth series has the palette's nth colour and a solid line. */
void hf_series_set_color(HfSeries *series, guint palette_index);
void hf_series_set_dashed(HfSeries *series);
/* Grey and dashed, for what the others are compared with. */
void hf_series_set_baseline(HfSeries *series);

/* Points are joined in the order in which they come. One that is not finite breaks the line. */
void hf_series_add(HfSeries *series, double x, double y);
void hf_series_add_measure(HfSeries *series, double x, HfMeasure y);
/* Breaks the line, and marks the place. The readout and the table give the reason. */
void hf_series_add_gap(HfSeries *series, double x, const char *reason);
/* Names the last point: in the readout, in the table, and beside it where there is room. */
void hf_series_label_point(HfSeries *series, const char *label);
/* The chance of failure, as a bar of its own that is set apart at the right. */
void hf_series_set_failure(HfSeries *series, double probability);

/* Ranked horizontal bars, in the order in which they are added. The picture has the first few
 * dozen, without a tail of zeros, and the table has all. */
typedef struct HfRanking HfRanking;

/* `heading` says what is ranked, such as "Element". */
HfRanking *hf_ranking_new(const char *title, const char *heading, HfPlotAxis axis);

typedef struct {
  const char *name;
  guint color; /* in the palette */
} HfBarGroup;

/* `group` may be NULL. The row lights `key`, unless HF_NO_KEY. */
void hf_ranking_add(HfRanking *ranking, const char *label, const HfBarGroup *group, HfMeasure value,
                    HfKey key);
/* The last row also lights these HfKey. */
void hf_ranking_light(HfRanking *ranking, const GArray *keys);
HfFigure *hf_ranking_finish(HfRanking *ranking);
