/* A plot's table: a column for each series where all have the same x, or else a row for each point
 * of each. */
#include <glib/gi18n.h>

#include "figure/plot/private.h"

typedef struct {
  gboolean intervals, labels;
} Extras;

static Extras extras_of(HfSeries *const *series, guint n_series)
{
  Extras extras = {FALSE, FALSE};

  for (guint s = 0; s < n_series; s++)
    for (guint i = 0; i < series[s]->points->len; i++) {
      extras.intervals |= hf_measure_has_width(hf_series_point(series[s], i)->y);
      extras.labels |= hf_series_point(series[s], i)->label != NULL;
    }
  return extras;
}

static gboolean share_x(const HfPlot *plot)
{
  const HfSeries *first = plot->series->pdata[0];

  for (guint s = 1; s < plot->series->len; s++) {
    const HfSeries *series = plot->series->pdata[s];

    if (series->points->len != first->points->len)
      return FALSE;
    for (guint i = 0; i < first->points->len; i++)
      if (hf_series_point(series, i)->x != hf_series_point(first, i)->x)
        return FALSE;
  }
  return TRUE;
}

static void add_value_columns(HfTable *table, const char *name, const char *unit, Extras extras)
{
  hf_table_add_column(table, name, unit);
  if (extras.intervals) {
    /* Translators: the lower end of the interval of some quantity. */
    g_autofree char *low = g_strdup_printf(_("%s, low"), name);
    /* Translators: the upper end of the interval of some quantity. */
    g_autofree char *high = g_strdup_printf(_("%s, high"), name);

    hf_table_add_column(table, low, unit);
    hf_table_add_column(table, high, unit);
  }
  if (extras.labels)
    hf_table_add_column(table, _("Note"), NULL);
}

/* The point after a series' last is its failure. */
static HfPlotPoint point_or_failure(const HfSeries *series, guint index)
{
  if (index < series->points->len)
    return *hf_series_point(series, index);
  return (HfPlotPoint){.x = INFINITY, .y = hf_measure_exact(series->failure)};
}

static void add_x(HfTable *table, const HfSeries *series, guint index)
{
  double x = point_or_failure(series, index).x;

  if (index == series->points->len)
    hf_table_add_number_as(table, x, _("Failure"));
  else
    hf_table_add_number(table, x);
}

static void add_values(HfTable *table, const HfSeries *series, guint index, Extras extras)
{
  HfPlotPoint point = point_or_failure(series, index);

  hf_table_add_number(table, point.y.value);
  if (extras.intervals) {
    hf_table_add_number(table, point.y.low);
    hf_table_add_number(table, point.y.high);
  }
  if (extras.labels)
    hf_table_add_text(table, point.label);
}

static void fill_side_by_side(HfTable *table, const HfPlot *plot)
{
  HfSeries *const *series = (HfSeries *const *)plot->series->pdata;
  const HfPlotAxis *x = &plot->axes[HF_PLOT_X], *y = &plot->axes[HF_PLOT_Y];
  g_autofree Extras *extras = g_new0(Extras, plot->series->len);

  hf_table_add_column(table, x->title, x->unit);
  for (guint s = 0; s < plot->series->len; s++) {
    extras[s] = extras_of(&series[s], 1);
    add_value_columns(table, series[s]->name ? series[s]->name : y->title, y->unit, extras[s]);
  }
  for (guint i = 0; i < series[0]->points->len + plot->has_failure; i++) {
    hf_table_add_row(table);
    add_x(table, series[0], i);
    for (guint s = 0; s < plot->series->len; s++)
      add_values(table, series[s], i, extras[s]);
  }
}

static void fill_in_turn(HfTable *table, const HfPlot *plot)
{
  HfSeries *const *series = (HfSeries *const *)plot->series->pdata;
  const HfPlotAxis *x = &plot->axes[HF_PLOT_X], *y = &plot->axes[HF_PLOT_Y];
  Extras extras = extras_of(series, plot->series->len);

  hf_table_add_column(table, _("Series"), NULL);
  hf_table_add_column(table, x->title, x->unit);
  add_value_columns(table, y->title, y->unit, extras);
  for (guint s = 0; s < plot->series->len; s++)
    for (guint i = 0; i < series[s]->points->len + !isnan(series[s]->failure); i++) {
      hf_table_add_row(table);
      hf_table_add_text(table, series[s]->name);
      add_x(table, series[s], i);
      add_values(table, series[s], i, extras);
    }
}

HfTable *hf_plot_tabulate(const HfPlot *plot)
{
  HfTable *table = hf_table_new();

  if (plot->series->len > 0 && share_x(plot))
    fill_side_by_side(table, plot);
  else
    fill_in_turn(table, plot);
  return table;
}
