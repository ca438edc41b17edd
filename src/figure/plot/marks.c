/* A plot's data: bands, bars, lines, markers and their labels. */
#include <glib/gi18n.h>

#include "figure/plot/private.h"

/* Past these counts, markers would hide the line and labels the data. */
#define MAX_MARKERS 80
#define MAX_LABELLED_POINTS 400

static HfPen series_pen(const HfSeries *series, const HfStyle *style)
{
  HfPen pen = {.color = series->baseline ? hf_color_mix(style->muted, style->ground, 0.2)
                                         : hf_style_palette(style, series->color),
               .solid_box = hf_series_is_bars(series)};

  if (!pen.solid_box && series->type != HF_SERIES_SCATTER) {
    pen.line_width = 1.9 * style->line_width;
    /* Once the colours are used up, dashes tell lines apart. */
    pen.dash = series->dashed ? 1 : series->color / HF_PALETTE_SIZE * 2 % 5;
  }
  if (series->type == HF_SERIES_SCATTER ||
      (series->type == HF_SERIES_LINE_POINTS && series->points->len <= MAX_MARKERS))
    pen.marker = HF_MARKER_CIRCLE + series->color % 4;
  return pen;
}

static HfPen reference_pen(const HfPlot *plot, guint index, const HfStyle *style)
{
  const HfReference *reference = &g_array_index(plot->references, HfReference, index);

  return (HfPen){.color =
                     reference->colored ? hf_style_palette(style, reference->color) : style->ink,
                 .line_width = 1.1 * style->line_width,
                 .dash = reference->colored ? 1 : 1 + index};
}

static HfPen gap_pen(const HfStyle *style)
{
  return (HfPen){.color = style->danger, .marker = HF_MARKER_CROSS};
}

GArray *hf_plot_legend(const HfPlot *plot, const HfStyle *style)
{
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(HfLegendEntry));

  if (plot->compact)
    return entries;
  for (guint s = 0; s < plot->series->len; s++) {
    const HfSeries *series = plot->series->pdata[s];
    HfLegendEntry entry = {series->name, series_pen(series, style)};

    if (series->name && (plot->series->len > 1 || plot->references->len > 0))
      g_array_append_val(entries, entry);
  }
  for (guint i = 0; i < plot->references->len; i++) {
    HfLegendEntry entry = {g_array_index(plot->references, HfReference, i).label,
                           reference_pen(plot, i, style)};

    if (entry.label)
      g_array_append_val(entries, entry);
  }
  if (plot->has_gaps) {
    HfLegendEntry entry = {_("No result"), gap_pen(style)};

    g_array_append_val(entries, entry);
  }
  if (plot->remark)
    g_array_append_vals(entries, &(HfLegendEntry){.label = plot->remark}, 1);
  return entries;
}

static double slot_offset(const HfSeries *series)
{
  return series->slot - (series->plot->n_bar_series - 1) / 2.0;
}

double hf_plot_point_x(const HfPlotFrame *frame, const HfSeries *series, double x)
{
  return hf_ticks_place(&frame->x, x) +
         (hf_series_is_bars(series) ? slot_offset(series) * frame->bar_width : 0);
}

static double failure_width(const HfPlotFrame *frame)
{
  double em = frame->style->font_size;

  return fmin((frame->right - frame->failure_left - em) / MAX(frame->plot->n_bar_series, 1),
              2.2 * em);
}

double hf_plot_failure_x(const HfPlotFrame *frame, const HfSeries *series)
{
  return (frame->failure_left + frame->right) / 2 +
         (hf_series_is_bars(series) ? slot_offset(series) * failure_width(frame) : 0);
}

static double y_within(const HfPlotFrame *frame, double value)
{
  return CLAMP(hf_ticks_place(&frame->y, value), frame->y.to, frame->y.from);
}

/* The end of the run of shown points that begins at `first`. */
static guint run_end(const HfSeries *series, guint first)
{
  guint end = first;

  while (end < series->points->len && hf_plot_shows(series->plot, hf_series_point(series, end)))
    end++;
  return end;
}

typedef enum { EDGE_VALUE, EDGE_LOW, EDGE_HIGH } Edge;

/* Continues the path through a run of points: backwards along the lower edge, else forwards. */
static void trace_run(const HfPlotFrame *frame, cairo_t *cr, const HfSeries *series, guint first,
                      guint end, Edge edge)
{
  double last_x = NAN, last_y = NAN;

  for (guint n = 0; n < end - first; n++) {
    const HfPlotPoint *point = hf_series_point(series, edge == EDGE_LOW ? end - 1 - n : first + n);
    HfMeasure measure = point->y;
    double value = edge == EDGE_LOW    ? measure.low
                   : edge == EDGE_HIGH ? measure.high
                                       : measure.value;
    double x = hf_ticks_place(&frame->x, point->x);
    double y = y_within(frame, isnan(value) ? measure.value : value);

    if (series->type == HF_SERIES_STEP && n > 0)
      cairo_line_to(cr, edge == EDGE_LOW ? last_x : x, edge == EDGE_LOW ? y : last_y);
    cairo_line_to(cr, x, y);
    last_x = x;
    last_y = y;
  }
}

static gboolean has_band(const HfSeries *series)
{
  if (hf_series_is_bars(series) || series->type == HF_SERIES_SCATTER)
    return FALSE;
  for (guint i = 0; i < series->points->len; i++)
    if (hf_measure_has_width(hf_series_point(series, i)->y))
      return TRUE;
  return FALSE;
}

/* Bands are opaque, for EPS. Their outlines come after all fills, so that none is lost. */
static void paint_band(const HfPlotFrame *frame, cairo_t *cr, const HfSeries *series,
                       gboolean outline)
{
  const HfStyle *style = frame->style;
  HfPen pen = {hf_color_mix(style->ground, series_pen(series, style).color, outline ? 0.45 : 0.2),
               .line_width = 0.7 * style->line_width};

  if (!has_band(series))
    return;
  for (guint first = 0, end; first < series->points->len; first = end + 1) {
    end = run_end(series, first);
    cairo_new_sub_path(cr);
    trace_run(frame, cr, series, first, end, EDGE_HIGH);
    trace_run(frame, cr, series, first, end, EDGE_LOW);
    cairo_close_path(cr);
  }
  hf_set_color(cr, pen.color);
  if (outline)
    hf_pen_stroke(&pen, cr);
  else
    cairo_fill(cr);
}

static void paint_whisker(const HfPlotFrame *frame, cairo_t *cr, HfColor color, double x,
                          HfMeasure measure, double half_width)
{
  if (!hf_measure_has_width(measure))
    return;

  double low = y_within(frame, measure.low), high = y_within(frame, measure.high);
  double width = frame->style->line_width;

  hf_draw_line(cr, color, width, x, low, x, high);
  hf_draw_line(cr, color, width, x - half_width, low, x + half_width, low);
  hf_draw_line(cr, color, width, x - half_width, high, x + half_width, high);
}

static void paint_bar(const HfPlotFrame *frame, cairo_t *cr, HfColor color, double x, double width,
                      double value)
{
  double base = y_within(frame, 0);

  hf_set_color(cr, color);
  cairo_rectangle(cr, x - width / 2, base, width, y_within(frame, value) - base);
  cairo_fill(cr);
}

static void paint_bars(const HfPlotFrame *frame, cairo_t *cr, const HfSeries *series)
{
  const HfStyle *style = frame->style;
  HfColor color = series_pen(series, style).color;

  for (guint i = 0; hf_series_is_bars(series) && i < series->points->len; i++) {
    const HfPlotPoint *point = hf_series_point(series, i);

    if (!hf_plot_shows(frame->plot, point))
      continue;

    double x = hf_plot_point_x(frame, series, point->x);

    paint_bar(frame, cr, color, x, frame->bar_width, point->y.value);
    paint_whisker(frame, cr, style->ink, x, point->y, frame->bar_width / 5);
  }
  if (series->failure > 0)
    paint_bar(frame, cr, frame->plot->series->len > 1 ? color : style->danger,
              hf_plot_failure_x(frame, series), failure_width(frame), series->failure);
}

static double marker_radius(const HfSeries *series, const HfStyle *style)
{
  /* A point that stands alone must show even where it lies on a point of a line. */
  if (series->type == HF_SERIES_SCATTER && series->points->len == 1)
    return 0.4 * style->font_size;
  return style->font_size * (series->points->len > MAX_MARKERS ? 0.16 : 0.25);
}

static void paint_curve(const HfPlotFrame *frame, cairo_t *cr, const HfSeries *series)
{
  HfPen pen = series_pen(series, frame->style);
  double radius = marker_radius(series, frame->style);

  for (guint first = 0, end; first < series->points->len; first = end + 1) {
    gboolean alone = (end = run_end(series, first)) == first + 1;
    HfPen marker = pen;

    if (pen.line_width > 0) {
      cairo_new_path(cr);
      trace_run(frame, cr, series, first, end, EDGE_VALUE);
      hf_pen_stroke(&pen, cr);
    }
    if (alone && pen.marker == HF_MARKER_NONE)
      marker.marker = HF_MARKER_CIRCLE;
    for (guint i = first; marker.marker != HF_MARKER_NONE && i < end; i++) {
      const HfPlotPoint *point = hf_series_point(series, i);
      double x = hf_ticks_place(&frame->x, point->x);

      if (alone || series->type == HF_SERIES_SCATTER)
        paint_whisker(frame, cr, pen.color, x, point->y, radius);
      hf_pen_mark(&marker, cr, x, y_within(frame, point->y.value), radius);
    }
  }
}

static void paint_gaps(const HfPlotFrame *frame, cairo_t *cr, const HfSeries *series)
{
  HfPen pen = gap_pen(frame->style);
  double em = frame->style->font_size;

  for (guint i = 0; i < series->points->len; i++) {
    const HfPlotPoint *point = hf_series_point(series, i);

    if (point->gap && isfinite(point->x))
      hf_pen_mark(&pen, cr, hf_plot_point_x(frame, series, point->x), frame->y.from - 0.7 * em,
                  em / 4);
  }
}

static void paint_references(const HfPlotFrame *frame, cairo_t *cr)
{
  for (guint i = 0; i < frame->plot->references->len; i++) {
    const HfReference *reference = &g_array_index(frame->plot->references, HfReference, i);
    gboolean upright = reference->axis == HF_PLOT_X;
    const HfTicks *ticks = upright ? &frame->x : &frame->y;
    double at = hf_ticks_place(ticks, reference->value);
    HfPen pen = reference_pen(frame->plot, i, frame->style);

    if (ticks->log && reference->value <= 0)
      continue;
    cairo_move_to(cr, upright ? at : frame->x.from, upright ? frame->y.from : at);
    cairo_line_to(cr, upright ? at : frame->x.to, upright ? frame->y.to : at);
    hf_pen_stroke(&pen, cr);
  }
}

static cairo_rectangle_int_t box_around(double x, double y, double width, double height)
{
  return (cairo_rectangle_int_t){(int)floor(x), (int)floor(y), (int)ceil(width) + 1,
                                 (int)ceil(height) + 1};
}

/* What the markers and lines cover. */
static cairo_region_t *covered_region(const HfPlotFrame *frame)
{
  cairo_region_t *region = cairo_region_create();
  double radius = frame->style->font_size / 4;

  for (guint s = 0; s < frame->plot->series->len; s++) {
    const HfSeries *series = frame->plot->series->pdata[s];
    double last_x = NAN, last_y = NAN;

    for (guint i = 0; i < MIN(series->points->len, MAX_LABELLED_POINTS); i++) {
      const HfPlotPoint *point = hf_series_point(series, i);

      if (!hf_plot_shows(frame->plot, point))
        continue;

      double x = hf_plot_point_x(frame, series, point->x), y = y_within(frame, point->y.value);
      gboolean joined = series->type != HF_SERIES_SCATTER && !isnan(last_x);
      int n_between = joined ? (int)(hypot(x - last_x, y - last_y) / radius) : 0;
      cairo_rectangle_int_t box = box_around(x - radius, y - radius, 2 * radius, 2 * radius);

      cairo_region_union_rectangle(region, &box);
      for (int n = 1; n < n_between; n++) {
        box = box_around(x + (last_x - x) * n / n_between, y + (last_y - y) * n / n_between, 1, 1);
        cairo_region_union_rectangle(region, &box);
      }
      last_x = x;
      last_y = y;
    }
  }
  return region;
}

/* Sets a label at the first corner of its point where it touches nothing. */
static void paint_label(const HfPlotFrame *frame, cairo_t *cr, cairo_region_t *covered,
                        const char *label, double x, double y)
{
  double em = frame->style->font_size, gap = 0.45 * em;
  g_autoptr(PangoLayout) text =
      hf_text_layout(frame->style, label, (HfTextOptions){.size = 0.85, .max_width = 12 * em});
  HfSize size = hf_text_layout_size(text);

  for (int corner = 0; corner < 4; corner++) {
    double left = corner & 1 ? x - gap - size.width : x + gap;
    double top = corner & 2 ? y + gap : y - gap - size.height;
    cairo_rectangle_int_t box = box_around(left, top, size.width, size.height);

    if (left > frame->x.from && left + size.width < frame->x.to && top > frame->y.to - em / 2 &&
        top + size.height < frame->y.from &&
        cairo_region_contains_rectangle(covered, &box) == CAIRO_REGION_OVERLAP_OUT) {
      hf_text_show(cr, text, left, top);
      cairo_region_union_rectangle(covered, &box);
      return;
    }
  }
}

static void paint_labels(const HfPlotFrame *frame, cairo_t *cr)
{
  cairo_region_t *covered = NULL;

  for (guint s = 0; s < frame->plot->series->len; s++) {
    const HfSeries *series = frame->plot->series->pdata[s];

    for (guint i = 0; series->points->len <= MAX_LABELLED_POINTS && i < series->points->len; i++) {
      const HfPlotPoint *point = hf_series_point(series, i);

      if (!point->label || !hf_plot_shows(frame->plot, point))
        continue;
      if (!covered)
        covered = covered_region(frame);
      /* The colour of its series, darkened enough to read. */
      hf_set_color(cr,
                   hf_color_mix(series_pen(series, frame->style).color, frame->style->ink, 0.3));
      paint_label(frame, cr, covered, point->label, hf_plot_point_x(frame, series, point->x),
                  y_within(frame, point->y.value));
    }
  }
  g_clear_pointer(&covered, cairo_region_destroy);
}

void hf_plot_paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const HfPlot *plot = (const HfPlot *)figure;
  HfSeries *const *series = (HfSeries *const *)plot->series->pdata;
  guint n_series = plot->series->len;
  HfPlotFrame frame;

  hf_plot_frame_init(&frame, plot, size, style);
  hf_plot_frame_paint_grid(&frame, cr);
  for (guint pass = 0; pass < 2 * n_series; pass++)
    paint_band(&frame, cr, series[pass % n_series], pass >= n_series);
  for (guint s = 0; s < n_series; s++)
    paint_bars(&frame, cr, series[s]);
  hf_plot_frame_paint_axes(&frame, cr);
  for (guint s = 0; s < n_series; s++) {
    if (!hf_series_is_bars(series[s]))
      paint_curve(&frame, cr, series[s]);
    paint_gaps(&frame, cr, series[s]);
  }
  paint_references(&frame, cr);
  paint_labels(&frame, cr);
}
