/* What the parts of the plot painter share. */
#pragma once

#include <math.h>

#include "figure/plot/axis.h"
#include "figure/plot/legend.h"

typedef struct {
  double x;
  HfMeasure y;
  const char *label; /* NULL for none; the reason, for a gap */
  gboolean gap;
} HfPlotPoint;

struct HfSeries {
  HfPlot *plot;
  HfSeriesType type;
  const char *name;
  guint color;
  gboolean dashed, baseline;
  double failure; /* NAN for none */
  GArray *points; /* HfPlotPoint; once the table is made, those of a binned series are its bins */
  guint slot;     /* among the series of bars */
};

typedef struct {
  HfPlotDirection axis;
  double value;
  const char *label;
  gboolean colored;
  guint color;
} HfReference;

struct HfPlot {
  HfFigure base;
  GStringChunk *strings;
  HfPlotAxis axes[2];
  GPtrArray *series;
  GArray *references; /* HfReference */
  const char *remark; /* NULL for none */
  gboolean compact;

  /* Worked out when the plot is finished. */
  const char *titles[2];
  HfTickRule rules[2];
  guint n_bar_series;
  double bar_pitch; /* the least distance between bars, in x or its logarithm */
  double bin_width; /* 0 unless the masses are binned */
  gboolean has_failure, has_gaps;
};

static inline gboolean hf_series_is_bars(const HfSeries *series)
{
  return series->type == HF_SERIES_BARS || series->type == HF_SERIES_MASS;
}

static inline const HfPlotPoint *hf_series_point(const HfSeries *series, guint index)
{
  return &g_array_index(series->points, HfPlotPoint, index);
}

static inline gboolean hf_measure_has_width(HfMeasure measure)
{
  return measure.low < measure.high;
}

/* Whether the axes can show it. */
gboolean hf_plot_shows(const HfPlot *plot, const HfPlotPoint *point);

/* range.c */
/* Continues each series of steps, at its outer levels, as far as the rest of the plot goes. */
void hf_plot_extend_steps(HfPlot *plot);
/* Bins the masses and settles the axes. */
void hf_plot_settle(HfPlot *plot);
/* tabulate.c */
HfTable *hf_plot_tabulate(const HfPlot *plot);

/* Where the parts of a plot lie at one size. */
typedef struct {
  const HfPlot *plot;
  const HfStyle *style;
  HfSize size;
  double margin;
  HfTicks x, y;
  double right;        /* of the whole plotting area */
  double failure_left; /* where the failure bars' own stretch of axis begins */
  double bar_width;    /* of one series' bar */
  double legend_left;
  HfTextOptions title_text[2];
} HfPlotFrame;

/* frame.c */
void hf_plot_frame_init(HfPlotFrame *frame, const HfPlot *plot, HfSize size, const HfStyle *style);
void hf_plot_frame_paint_grid(const HfPlotFrame *frame, cairo_t *cr);
void hf_plot_frame_paint_axes(const HfPlotFrame *frame, cairo_t *cr);
HfSize hf_plot_measure(const HfFigure *figure, const HfStyle *style);
HfSize hf_plot_minimum(const HfFigure *figure, const HfStyle *style);

/* marks.c */
GArray *hf_plot_legend(const HfPlot *plot, const HfStyle *style);
/* The middle of a point's marker or bar. */
double hf_plot_point_x(const HfPlotFrame *frame, const HfSeries *series, double x);
double hf_plot_failure_x(const HfPlotFrame *frame, const HfSeries *series);
void hf_plot_paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style);

/* readout.c */
gboolean hf_plot_read(const HfFigure *figure, HfSize size, const HfStyle *style, double x, double y,
                      HfReadout *readout);
/* "Title: value unit", and the interval on a line of its own. */
void hf_readout_append_measure(GString *text, const HfPlotAxis *axis, HfMeasure measure);
