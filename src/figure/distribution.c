#include "figure/distribution.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/units.h"

/* The share of the axis that a deadline must leave to the times. */
#define LEAST_SHARE 0.2

static HfPlot *time_plot_new(const char *title, const char *time, HfTimeUnit unit, HfPlotAxis y)
{
  return hf_plot_new(title, (HfPlotAxis){.title = time, .unit = hf_time_unit_symbol(unit)}, y);
}

static guint n_times(const HfResult *result)
{
  return result->pmf ? result->pmf->len : 0;
}

static HfTimePoint time_at(const HfResult *result, guint index)
{
  return g_array_index(result->pmf, HfTimePoint, index);
}

static double unreliability(const HfResult *result)
{
  return result->measures[HF_MEASURE_UNRELIABILITY].value;
}

HfPlot *hf_pmf_plot_new(const char *title, HfTimeUnit unit)
{
  return time_plot_new(title, _("Completion time"), unit,
                       (HfPlotAxis){.title = _("Probability"), .scale = HF_SCALE_AUTO});
}

HfSeries *hf_plot_add_pmf(HfPlot *plot, const char *name, const HfResult *result)
{
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_MASS, name);

  for (guint i = 0; i < n_times(result); i++)
    hf_series_add(series, time_at(result, i).time, time_at(result, i).probability);
  hf_series_set_failure(series, unreliability(result));
  return series;
}

/* Adds the steps of a curve that is at `levels[i]` before the ith time, and runs a little past both
 * ends, so that its first and last levels show. */
static HfSeries *add_steps(HfPlot *plot, const char *name, const HfResult *result,
                           const double *levels)
{
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_STEP, name);
  guint n = n_times(result);
  double first = n > 0 ? time_at(result, 0).time : 0,
         last = n > 0 ? time_at(result, n - 1).time : 1;
  double lead = 0.08 * (last > first ? last - first : last);

  hf_series_add(series, MAX(first - lead, 0), levels[0]);
  for (guint i = 0; i < n; i++)
    hf_series_add(series, time_at(result, i).time, levels[i + 1]);
  hf_series_add(series, last + lead, levels[n]);
  return series;
}

HfPlot *hf_survival_plot_new(const char *title, HfTimeUnit unit)
{
  return time_plot_new(
      title, _("Time t"), unit,
      (HfPlotAxis){.title = _("Pr(T > t)"), .scale = HF_SCALE_AUTO, .min = 0, .max = 1});
}

HfSeries *hf_plot_add_survival(HfPlot *plot, const char *name, const HfResult *result)
{
  guint n = n_times(result);
  g_autofree double *levels = g_new(double, n + 1);

  /* Summed from the tail, which keeps the digits of small probabilities. */
  levels[n] = unreliability(result);
  for (guint i = n; i-- > 0;)
    levels[i] = MIN(levels[i + 1] + time_at(result, i).probability, 1);
  levels[0] = 1;
  return add_steps(plot, name, result, levels);
}

HfPlot *hf_on_time_plot_new(const char *title, HfTimeUnit unit)
{
  return time_plot_new(title, _("Deadline"), unit,
                       (HfPlotAxis){.title = _("Chance to be on time"), .min = 0, .max = 1});
}

HfSeries *hf_plot_add_on_time(HfPlot *plot, const char *name, const HfResult *result)
{
  guint n = n_times(result);
  g_autofree double *levels = g_new0(double, n + 1);

  for (guint i = 0; i < n; i++)
    levels[i + 1] = MIN(levels[i] + time_at(result, i).probability, 1);
  return add_steps(plot, name, result, levels);
}

void hf_plot_add_deadline(HfPlot *plot, const HfRoot *root, const HfResult *const *results,
                          guint n_results)
{
  double first = INFINITY, last = -INFINITY, deadline = root->deadline;

  if (!isfinite(deadline))
    return;
  for (guint i = 0; i < n_results; i++) {
    if (n_times(results[i]) > 0) {
      first = fmin(first, time_at(results[i], 0).time);
      last = fmax(last, time_at(results[i], n_times(results[i]) - 1).time);
    }
  }

  gboolean is_far =
      first < last && last - first < LEAST_SHARE * (fmax(last, deadline) - fmin(first, deadline));
  g_autofree char *label =
      g_strdup_printf(is_far ? _("The deadline, %s %s, is off the axis") : _("Deadline, %s %s"),
                      hf_number_rounded(deadline, 6).text, hf_time_unit_symbol(root->time_unit));

  if (is_far)
    hf_plot_set_remark(plot, label);
  else
    hf_plot_add_reference(plot, HF_PLOT_X, deadline, label);
}

const char *hf_distribution_caveat(const HfResult *result)
{
  if (result->method == HF_METHOD_SIMULATE)
    return _("Estimated by simulation: rare times may be missing.");
  if (result->method == HF_METHOD_BOUNDS)
    return _("Approximate: the bounds hold for the measures, not for this plot.");
  return NULL;
}
