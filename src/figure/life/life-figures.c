#include "figure/life/life-figures.h"

#include "figure/plot/axis.h"

#include <glib/gi18n.h>
#include <math.h>

/* More points than this cannot be told apart in a picture. */
#define MOST_POINTS 2000
#define CURVE_STEPS 100

/* Keeps both ends whole, where single failures show, and every so many between them. */
static void thin(HfPlot *plot, GArray *points)
{
  const guint ends = MOST_POINTS / 4, n = points->len, stride = n / (MOST_POINTS / 2) + 1;
  guint kept = 0;

  if (n <= MOST_POINTS)
    return;
  for (guint i = 0; i < n; i++)
    if (i < ends || i + ends >= n || i % stride == 0)
      g_array_index(points, HfLifePoint, kept++) = g_array_index(points, HfLifePoint, i);
  g_array_set_size(points, kept);
  hf_plot_set_note(plot, _("Only a part of the many times of failure is drawn and listed."));
}

static HfSeries *add_series(HfPlot *plot, HfSeriesType type, const char *name, guint color)
{
  HfSeries *series = hf_plot_add_series(plot, type, name);

  hf_series_set_color(series, color);
  return series;
}

static HfSeries *add_fit_series(HfPlot *plot, const HfLifeSample *sample, guint color)
{
  g_autofree char *name = g_strdup_printf(_("Weibull: shape %s, scale %s"),
                                          hf_number_rounded(sample->fit->shape.value, 3).text,
                                          hf_number_rounded(sample->fit->scale.value, 4).text);

  return add_series(plot, HF_SERIES_LINE, name, color);
}

static double log_hazard(const HfWeibullFit *fit, double time)
{
  return fit->shape.value * (log(time) - log(fit->scale.value));
}

/* The line goes a little past the points, but not far above or below them. */
static void add_fitted_line(HfSeries *line, const HfWeibullFit *fit, const GArray *ranks)
{
  const HfLifePoint *first = &g_array_index(ranks, HfLifePoint, 0);
  const HfLifePoint *last = &g_array_index(ranks, HfLifePoint, ranks->len - 1);
  const double heights[] = {hf_weibull_height(first->chance.value) - 0.3,
                            hf_weibull_height(last->chance.value) + 0.3};

  for (guint i = 0; i < G_N_ELEMENTS(heights); i++)
    hf_series_add(line, fit->scale.value * exp(heights[i] / fit->shape.value),
                  -expm1(-exp(heights[i])));
}

HfFigure *hf_weibull_plot_new(const HfLifeSample *samples, guint n_samples, const char *unit)
{
  HfPlot *plot = hf_plot_new(_("Weibull probability plot"),
                             (HfPlotAxis){.title = _("Age"), .unit = unit, .scale = HF_SCALE_LOG},
                             (HfPlotAxis){.title = _("Share failed"), .scale = HF_SCALE_WEIBULL});

  for (guint s = 0; s < n_samples; s++) {
    g_autoptr(GArray) ranks = hf_median_ranks(samples[s].lifetimes);
    HfSeries *points =
        add_series(plot, HF_SERIES_SCATTER, samples[s].name ? samples[s].name : _("Failures"), s);

    thin(plot, ranks);
    for (guint i = 0; i < ranks->len; i++) {
      const HfLifePoint *rank = &g_array_index(ranks, HfLifePoint, i);
      hf_series_add(points, rank->time, rank->chance.value);
    }
    if (samples[s].fit && ranks->len)
      add_fitted_line(add_fit_series(plot, &samples[s], n_samples > 1 ? s : 1), samples[s].fit,
                      ranks);
  }
  return hf_plot_finish(plot);
}

HfFigure *hf_kaplan_meier_plot_new(const HfLifeSample *samples, guint n_samples, const char *unit)
{
  HfPlot *plot = hf_plot_new(_("Kaplan–Meier curve"),
                             (HfPlotAxis){.title = _("Age"), .unit = unit, .from_zero = TRUE},
                             (HfPlotAxis){.title = _("Share surviving")});

  for (guint s = 0; s < n_samples; s++) {
    g_autoptr(GArray) curve = hf_kaplan_meier(samples[s].lifetimes);
    HfSeries *steps = add_series(plot, HF_SERIES_STEP,
                                 samples[s].name ? samples[s].name : _("Kaplan–Meier estimate"), s);
    double longest = g_array_index(curve, HfLifePoint, curve->len - 1).time;

    thin(plot, curve);
    for (guint i = 0; i < curve->len; i++)
      hf_series_add_measure(steps, g_array_index(curve, HfLifePoint, i).time,
                            g_array_index(curve, HfLifePoint, i).chance);
    if (n_samples > 1) {
      /* Nothing is known past a sample's longest time, so its steps must not go on. */
      hf_series_add(steps, longest, NAN);
    } else if (samples[s].fit) {
      HfSeries *line = add_fit_series(plot, &samples[s], 1);
      hf_series_set_dashed(line);
      for (guint i = 0; i <= CURVE_STEPS; i++) {
        double time = longest * i / CURVE_STEPS;
        hf_series_add(line, time, exp(-exp(log_hazard(samples[s].fit, time))));
      }
    }
  }
  return hf_plot_finish(plot);
}
