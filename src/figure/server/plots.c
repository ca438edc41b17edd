#include "figure/server/plots.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/server/channels.h"
#include "engine/server/curves.h"
#include "engine/server/service.h"
#include "model/number.h"
#include "model/server/curve.h"
#include "model/server/markov.h"
#include "model/units.h"

#define STEPS 200
#define MOST_STEPS 4000
#define STEPS_IN_A_PERIOD 24
#define MOST_BARS 24

static HfPlotAxis time_axis(const HfModel *model, const char *title, double until)
{
  return (HfPlotAxis){
      .title = title, .unit = hf_time_unit_symbol(hf_model_root(model)->time_unit), .max = until};
}

HfPlot *hf_server_plot_new(const HfModel *model, const char *title, HfPlotAxis y)
{
  return hf_plot_new(title, time_axis(model, _("Time"), hf_model_server_at(model, 0)->horizon), y);
}

HfSeries *hf_plot_add_curve(HfPlot *plot, HfSeriesType type, const char *name, const GArray *curve)
{
  HfSeries *series = hf_plot_add_series(plot, type, name);
  for (guint i = 0; i < curve->len; i++) {
    const HfCurvePoint *point = &g_array_index(curve, HfCurvePoint, i);
    hf_series_add_measure(series, point->time, point->probability);
  }
  return series;
}

static void add_table(HfPlot *plot, const HfCurve *curve, double horizon)
{
  HfSeries *series =
      hf_plot_add_series(plot, curve->n_knots <= 30 ? HF_SERIES_LINE_POINTS : HF_SERIES_LINE, NULL);
  for (guint i = 0; i < curve->n_knots; i++)
    hf_series_add(series, curve->knots[i].time, curve->knots[i].value);
  if (curve->knots[curve->n_knots - 1].time < horizon)
    hf_series_add(series, horizon, hf_curve_at(curve, horizon));
}

HfPlot *hf_server_curve_plot(const HfModel *model, HfTag slot)
{
  const char *title = _(hf_tag_info(slot)->label);
  const HfElement *element = hf_server_part(model, slot);
  gboolean is_rate = slot != HF_TAG_DEPENDENCE;
  double horizon = hf_model_server_at(model, 0)->horizon;
  g_autofree char *unit = hf_dimension_symbol(is_rate ? HF_DIMENSION_RATE : HF_DIMENSION_NONE,
                                              hf_model_root(model)->time_unit);
  HfPlot *plot = hf_server_plot_new(
      model, title, (HfPlotAxis){.title = title, .unit = unit, .from_zero = TRUE, .max = !is_rate});
  if (!element || !hf_tag_is_curve(hf_key_tag(element->key)))
    return plot;

  g_autoptr(HfCurve) curve = hf_curve_new(model, element);
  if (curve->knots) {
    add_table(plot, curve, horizon);
    return plot;
  }
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, NULL);
  double steps_needed = curve->period > 0 ? STEPS_IN_A_PERIOD * horizon / curve->period : 0;
  if (steps_needed > MOST_STEPS && curve->shape == HF_TAG_SINUSOID) {
    HfMeasure swing = {.value = curve->level};
    hf_curve_range(curve, horizon, &swing.low, &swing.high);
    hf_series_add_measure(series, 0, swing);
    hf_series_add_measure(series, horizon, swing);
    hf_plot_set_remark(plot, _("Mean and range of cycles too short to draw"));
    return plot;
  }
  guint steps = (guint)CLAMP(steps_needed, STEPS, MOST_STEPS);
  for (guint i = 0; i <= steps; i++)
    hf_series_add(series, horizon * i / steps, hf_curve_at(curve, horizon * i / steps));
  return plot;
}

/* A time by which 99% of jobs have left, or a little later. */
static double service_range(const GPtrArray *laws)
{
  double time = 1;
  while (time > 1e-300 && hf_service_tail(laws, time) < 0.01)
    time /= 2;
  while (time < 1e300 && hf_service_tail(laws, time) > 0.01)
    time *= 1.05;
  return time;
}

HfPlot *hf_server_law_plot(const HfModel *model, const HfElement *law)
{
  g_autoptr(GPtrArray) laws = g_ptr_array_new();
  g_ptr_array_add(laws, (gpointer)law);
  double until = service_range(laws);
  g_autofree char *unit = hf_dimension_symbol(HF_DIMENSION_RATE, hf_model_root(model)->time_unit);
  HfPlot *plot = hf_plot_new(_(hf_tag_info(hf_key_tag(law->key))->label),
                             time_axis(model, _("Service time"), until),
                             (HfPlotAxis){.title = _("Density"), .unit = unit, .from_zero = TRUE});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, NULL);
  for (guint i = 1; i <= STEPS; i++)
    hf_series_add(series, until * i / STEPS, hf_law_density(law, until * i / STEPS));
  return plot;
}

HfPlot *hf_server_service_plot(const HfModel *model)
{
  g_autoptr(GPtrArray) laws = hf_service_laws(model);
  double until = laws->len > 0 ? service_range(laws) : 1;
  HfPlot *plot = hf_plot_new(_("Service Time"), time_axis(model, _("Time since arrival"), until),
                             (HfPlotAxis){.title = _("Chance to be still in service"), .max = 1});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, laws->len > 1 ? _("Longest") : NULL);

  for (guint i = 0; laws->len > 0 && i <= STEPS; i++)
    hf_series_add(series, until * i / STEPS, hf_service_tail(laws, until * i / STEPS));
  for (guint j = 0; laws->len > 1 && j < laws->len; j++) {
    const HfElement *law = laws->pdata[j];
    g_autofree char *name =
        g_strdup_printf(_("Law %u: %s"), j + 1, _(hf_tag_info(hf_key_tag(law->key))->label));
    series = hf_plot_add_series(plot, HF_SERIES_LINE, name);
    hf_series_set_dashed(series);
    for (guint i = 0; i <= STEPS; i++)
      hf_series_add(series, until * i / STEPS, hf_law_tail(law, until * i / STEPS));
  }
  return plot;
}

/* A mix of `n` dependences. Far from a binomial's mean nothing would show, so those counts are
 * skipped: the two binomials of each dependence are walked only within eight deviations. */
static void add_channels(HfPlot *plot, const HfServer *server, const char *name,
                         const double *dependences, const double *weights, guint n)
{
  guint channels = (guint)server->channels;
  HfSeries *series =
      hf_plot_add_series(plot, channels < MOST_BARS ? HF_SERIES_BARS : HF_SERIES_LINE, name);
  double reach = 4 * sqrt(channels) + 2 * MOST_BARS;

  for (guint count = 0; count <= channels; count++) {
    double probability = 0;
    gboolean near = count == 0 || count == channels;
    for (guint i = 0; i < n; i++) {
      double low = channels * server->selection * (1 - dependences[i]);
      if (fabs(count - low) > reach && fabs(count - low - channels * dependences[i]) > reach)
        continue;
      near = TRUE;
      probability +=
          weights[i] *
          hf_channels_pmf((HfChannels){channels, server->selection, dependences[i]}, count);
    }
    if (near)
      hf_series_add(series, count, probability);
  }
}

static void add_dependence(HfPlot *plot, const HfServer *server, double dependence)
{
  const double whole = 1;
  dependence = CLAMP(dependence, 0, 1);
  g_autofree char *name =
      g_strdup_printf(_("Generalized, δ = %s"), hf_number_rounded(dependence, 4).text);
  add_channels(plot, server, name, &dependence, &whole, 1);
}

HfPlot *hf_server_channels_plot(const HfModel *model)
{
  const HfServer *server = hf_model_server_at(model, 0);
  const HfElement *element = hf_server_part(model, HF_TAG_DEPENDENCE);
  const double independent = 0, whole = 1;
  HfPlot *plot = hf_plot_new(_("Channels of a Job"),
                             (HfPlotAxis){.title = _("Selected channels"), .whole = TRUE},
                             (HfPlotAxis){.title = _("Probability"), .from_zero = TRUE});

  if (element && hf_tag_is_curve(hf_key_tag(element->key))) {
    g_autoptr(HfCurve) curve = hf_curve_new(model, element);
    double least, greatest;
    hf_curve_range(curve, server->horizon, &least, &greatest);
    add_dependence(plot, server, greatest);
    if (least < greatest && least > 0)
      add_dependence(plot, server, least);
    if (least < greatest)
      hf_plot_set_note(plot, _("The dependence varies with time. These are its extremes."));
  } else if (element) {
    g_autoptr(HfMarkov) markov = hf_markov_new(model, element);
    if (markov->stationary)
      add_channels(plot, server, _("Generalized, stationary mix"), markov->values,
                   markov->stationary, markov->n_states);
  }
  add_channels(plot, server, _("Binomial, δ = 0"), &independent, &whole, 1);
  return plot;
}

HfPlot *hf_server_survival_plot(const HfModel *model, const HfResult *result)
{
  g_autoptr(HfCurve) baseline = hf_curve_new(model, hf_server_part(model, HF_TAG_BASELINE_HAZARD));
  const GArray *survival = result->curves[HF_CURVE_SURVIVAL],
               *published = result->curves[HF_CURVE_SURVIVAL_PUBLISHED];
  double last = g_array_index(survival, HfCurvePoint, survival->len - 1).probability.value;
  /* From 0, a reliable server would be a flat line at the top. */
  HfPlot *plot = hf_server_plot_new(
      model, _("Survival"),
      (HfPlotAxis){.title = _("Chance to be still up"), .from_zero = last < 0.5});

  hf_plot_add_curve(plot, HF_SERIES_LINE, _("Under load"), survival);
  if (published && published != survival) {
    hf_series_set_dashed(hf_plot_add_curve(plot, HF_SERIES_LINE, _("As published"), published));
    hf_plot_set_note(plot, hf_server_readings_note(model));
  }
  HfSeries *idle = hf_plot_add_series(plot, HF_SERIES_LINE, _("Idle"));
  hf_series_set_baseline(idle);
  for (guint i = 0; i < survival->len; i++) {
    double time = g_array_index(survival, HfCurvePoint, i).time;
    hf_series_add(idle, time, exp(-hf_curve_integral(baseline, time)));
  }
  return plot;
}
