#include "figure/life/hazard-curve.h"

#include <glib/gi18n.h>

#include "figure/plot.h"
#include "model/number.h"
#include "model/units.h"

#define N_STEPS 60

HfFigure *hf_hazard_curve_new(const HfLife *laws, guint n_laws, HfTimeUnit unit)
{
  g_autofree char *per_time = hf_dimension_symbol(HF_DIMENSION_RATE, unit);
  HfPlot *plot = hf_plot_new(
      _("Hazard rate"),
      (HfPlotAxis){.title = _("Age"), .unit = hf_time_unit_symbol(unit), .from_zero = TRUE},
      (HfPlotAxis){.title = _("Hazard rate"), .unit = per_time, .from_zero = TRUE});

  hf_plot_set_compact(plot);
  for (guint i = 0; i < n_laws; i++) {
    const HfLife when_new = {laws[i].rate, NAN, laws[i].shape, 0};
    /* By the hazard 3, all but 5% have failed. Early failures would take long to get there. */
    const double end =
        fmax(fmin(hf_life_time_at(when_new, 3), 3 / when_new.rate), 1.2 * laws[i].age);
    g_autofree char *name =
        n_laws > 1 ? g_strdup_printf("%s %s", _("Shape"), hf_number_rounded(when_new.shape, 4).text)
                   : NULL;
    HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, name);
    /* Below the shape 1 the rate is infinite at the age 0. */
    for (guint step = when_new.shape < 1; isfinite(end) && step <= N_STEPS; step++) {
      const double age = end / N_STEPS * step;
      hf_series_add(series, age, hf_life_rate_at(when_new, age));
    }
    if (laws[i].age > 0) {
      hf_plot_add_reference(plot, HF_PLOT_X, laws[i].age, NULL);
      hf_plot_color_reference(plot, i);
    }
  }
  return hf_plot_finish(plot);
}
