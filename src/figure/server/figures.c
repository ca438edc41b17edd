/* The figures of a server under load. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/server/curves.h"
#include "figure/catalog.h"
#include "figure/server/plots.h"
#include "figure/server/states.h"
#include "model/error.h"
#include "model/units.h"

#define HAZARD_STEPS 400
#define LEAST_STEPS_IN_A_PERIOD 4
#define VERIFIED_TIMES 20

static gboolean has_markov(const HfModel *model)
{
  const HfElement *element = hf_server_part(model, HF_TAG_DEPENDENCE);
  return element && !hf_tag_is_curve(hf_key_tag(element->key));
}

static gboolean has_curve(const HfModel *model)
{
  return !has_markov(model);
}

static HfFigure *build_baseline(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_plot_finish(hf_server_curve_plot(input->model, HF_TAG_BASELINE_HAZARD));
}

static HfFigure *build_arrivals(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_plot_finish(hf_server_curve_plot(input->model, HF_TAG_ARRIVAL_RATE));
}

static HfFigure *build_dependence(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_plot_finish(hf_server_curve_plot(input->model, HF_TAG_DEPENDENCE));
}

static HfFigure *build_service(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_plot_finish(hf_server_service_plot(input->model));
}

static HfFigure *build_states(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_state_diagram_new(input->model);
}

static HfFigure *build_channels(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_plot_finish(hf_server_channels_plot(input->model));
}

static HfFigure *build_survival(const HfFigureInput *input, HfJob *job, GError **error)
{
  return hf_plot_finish(hf_server_survival_plot(input->model, input->result));
}

static HfBudget budget_for(const HfFigureInput *input, HfJob *job)
{
  double limit = input->options->time_limit;
  return hf_budget_new(job, isnan(limit) ? HF_DEFAULT_TIME_LIMIT : limit, G_MAXSIZE);
}

static gboolean is_within(const HfBudget *budget, GError **error)
{
  if (budget->spent && !hf_job_fail_if_cancelled(budget->job, error))
    hf_fail(error, HF_ERROR_TOO_LARGE, _("The curve could not be finished within the time limit."));
  return !budget->spent;
}

/* Takes the plot. */
static HfFigure *finish_within(HfPlot *plot, const HfBudget *budget, GError **error)
{
  if (is_within(budget, error))
    return hf_plot_finish(plot);
  hf_plot_free(plot);
  return NULL;
}

/* The longest period that steps of this length would garble into a slower swing, or 0. */
static double unresolved_period(const HfLoad *load, double step)
{
  const HfCurve *curves[] = {load->baseline, load->arrivals, load->dependence};
  double period = 0;
  for (guint i = 0; i < G_N_ELEMENTS(curves); i++)
    if (curves[i] && curves[i]->shape == HF_TAG_SINUSOID &&
        curves[i]->period < LEAST_STEPS_IN_A_PERIOD * step)
      period = fmax(period, curves[i]->period);
  return period;
}

/* The mean hazard of each step, at its middle. Without a cumulative hazard, that of the idle
 * server. */
static HfSeries *add_hazard(HfPlot *plot, const char *name, const HfLoad *load,
                            HfServerHazard *cumulative, HfReading reading, double step)
{
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, name);
  double before = 0;
  for (guint i = 1; i <= HAZARD_STEPS && i <= load->horizon / step + 1e-9; i++) {
    double time = fmin(i * step, load->horizon);
    double after = cumulative ? hf_server_hazard_at(cumulative, reading, time)
                              : hf_curve_integral(load->baseline, time);
    hf_series_add(series, (i - 0.5) * step, (after - before) / step);
    before = after;
  }
  return series;
}

static HfFigure *build_hazard(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfBudget budget = budget_for(input, job);
  g_autoptr(HfLoad) load = hf_load_new(input->model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  g_autofree char *unit =
      hf_dimension_symbol(HF_DIMENSION_RATE, hf_model_root(input->model)->time_unit);
  HfPlot *plot =
      hf_server_plot_new(input->model, _("Hazard"),
                         (HfPlotAxis){.title = _("Hazard"), .unit = unit, .from_zero = TRUE});

  double step = load->horizon / HAZARD_STEPS, period = unresolved_period(load, step);
  if (period > 0) {
    step = period * ceil(step / period);
    g_autofree char *remark =
        g_strdup_printf(_("Means over %s %s"), hf_number_rounded(step, 4).text,
                        hf_time_unit_symbol(hf_model_root(input->model)->time_unit));
    hf_plot_set_remark(plot, remark);
  }
  add_hazard(plot, _("Under load"), load, cumulative, HF_READING_ARRIVAL, step);
  if (!hf_server_hazard_readings_agree(cumulative)) {
    hf_series_set_dashed(
        add_hazard(plot, _("As published"), load, cumulative, HF_READING_PUBLISHED, step));
    hf_plot_set_note(plot, hf_server_readings_note(input->model));
  }
  hf_series_set_baseline(add_hazard(plot, _("Idle"), load, NULL, HF_READING_ARRIVAL, step));
  return finish_within(plot, &budget, error);
}

/* The two hazards compete, so without one of them the survival is that of the other alone. */
static HfFigure *build_causes(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfBudget budget = budget_for(input, job);
  g_autoptr(HfLoad) load = hf_load_new(input->model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  double idle = hf_curve_integral(load->baseline, load->horizon);
  double jobs = hf_server_hazard_of_jobs(cumulative, HF_READING_ARRIVAL, load->horizon);
  if (!is_within(&budget, error))
    return NULL;

  const char *names[] = {_("Baseline hazard"), _("Stress of the jobs")};
  const double gains[] = {exp(-jobs) * -expm1(-idle), exp(-idle) * -expm1(-jobs)};
  HfRanking *ranking = hf_ranking_new(_("Causes of Failure"), _("Cause"),
                                      (HfPlotAxis){.title = _("Unreliability removed without it")});
  for (guint i = 0; i < G_N_ELEMENTS(gains); i++) {
    guint cause = jobs > idle ? 1 - i : i;
    hf_ranking_add(ranking, names[cause], NULL, hf_measure_exact(gains[cause]), HF_NO_KEY);
  }
  return hf_ranking_finish(ranking);
}

/* No path leaves the curves of the least and the greatest dependence: section 3.3. */
static void add_envelope(HfPlot *plot, const HfMarkov *markov, HfServerHazard *cumulative,
                         const GArray *times)
{
  guint extremes[2] = {0, 0};
  for (guint state = 1; state < markov->n_states; state++) {
    if (markov->values[state] > markov->values[extremes[0]])
      extremes[0] = state;
    if (markov->values[state] < markov->values[extremes[1]])
      extremes[1] = state;
  }
  for (guint side = 0; side < 2; side++) {
    HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE,
                                          side == 0 ? _("Most dependent") : _("Least dependent"));
    hf_series_set_dashed(series);
    for (guint i = 0; i < times->len; i++) {
      double time = g_array_index(times, double, i);
      hf_series_add(series, time,
                    exp(-hf_server_hazard_in_state(cumulative, extremes[side], time)));
    }
  }
}

static HfFigure *build_path(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfBudget budget = budget_for(input, job);
  g_autoptr(HfLoad) load = hf_load_new(input->model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  g_autoptr(GArray) times = hf_server_times(load, input->options);
  g_autoptr(GArray) path =
      hf_server_realized(load, cumulative, times, input->options->seed, !input->options->at);
  if (!path) {
    hf_fail(error, HF_ERROR_TOO_LARGE, _("The dependence changes too often to draw a path of it."));
    return NULL;
  }

  HfPlot *plot = hf_server_plot_new(input->model, _("One Realized Path"),
                                    (HfPlotAxis){.title = _("Published survival")});
  g_autofree char *seed = g_strdup_printf("%" G_GUINT64_FORMAT, input->options->seed);
  g_autofree char *name = g_strdup_printf(_("Path of seed %s"), seed);
  hf_plot_add_curve(plot, HF_SERIES_LINE, name, path);
  add_envelope(plot, load->markov, cumulative, times);
  return finish_within(plot, &budget, error);
}

static HfFigure *build_verify(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfOptions options = *input->options;
  HfJob quiet = hf_job_quiet(job);
  double times[VERIFIED_TIMES];

  options.method = HF_METHOD_EXACT;
  options.time_limit = isnan(options.time_limit) ? HF_DEFAULT_TIME_LIMIT : options.time_limit;
  g_autoptr(HfResult) exact = hf_analyze(input->model, &options, &quiet, error);
  for (guint i = 0; i < VERIFIED_TIMES; i++)
    times[i] = hf_model_server_at(input->model, 0)->horizon * (i + 1) / VERIFIED_TIMES;
  options.method = HF_METHOD_SIMULATE;
  options.at = times;
  options.n_at = VERIFIED_TIMES;
  g_autoptr(HfResult) simulated = exact ? hf_analyze(input->model, &options, &quiet, error) : NULL;
  if (!simulated)
    return NULL;

  HfPlot *plot = hf_server_plot_new(input->model, _("Check by Simulation"),
                                    (HfPlotAxis){.title = _("Chance to be still up")});
  hf_plot_add_curve(plot, HF_SERIES_LINE, _("Exact"), exact->curves[HF_CURVE_SURVIVAL]);
  hf_plot_add_curve(plot, HF_SERIES_SCATTER, _("Simulated"), simulated->curves[HF_CURVE_SURVIVAL]);
  return hf_plot_finish(plot);
}

static const HfFigureSpec baseline_figure = {
    .name = "baseline-hazard",
    .title = N_("Baseline Hazard"),
    .explanation = N_("The rate at which the server fails while it is idle."),
    .build = build_baseline,
};

static const HfFigureSpec arrivals_figure = {
    .name = "arrival-rate",
    .title = N_("Arrival Rate"),
    .explanation = N_("The rate at which jobs arrive."),
    .build = build_arrivals,
};

static const HfFigureSpec service_figure = {
    .name = "service",
    .title = N_("Service Time"),
    .explanation = N_("A job stays for the longest of one draw from each law."),
    .build = build_service,
};

static const HfFigureSpec dependence_figure = {
    .name = "dependence",
    .title = N_("Dependence"),
    .explanation = N_("At 0 a job selects its channels independently; at 1, all or none."),
    .applies = has_curve,
    .build = build_dependence,
};

static const HfFigureSpec states_figure = {
    .name = "states",
    .title = N_("States of the Dependence"),
    .explanation = N_("Each state has its dependence δ and its share of the time, the stationary "
                      "law. Arrows carry the transition probabilities or rates."),
    .applies = has_markov,
    .build = build_states,
};

static const HfFigureSpec survival_figure = {
    .name = "survival",
    .title = N_("Survival"),
    .explanation = N_("The chance that the server has not failed yet, under load and idle."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_RESULT,
    .build = build_survival,
};

static const HfFigureSpec hazard_figure = {
    .name = "hazard",
    .title = N_("Hazard"),
    .explanation = N_("The rate at which servers that are still up fail."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_MODEL,
    .build = build_hazard,
};

static const HfFigureSpec channels_figure = {
    .name = "channels",
    .title = N_("Channels of a Job"),
    .explanation = N_("How many channels a job selects, and would if they were independent."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_MODEL,
    .build = build_channels,
};

static const HfFigureSpec path_figure = {
    .name = "realized-path",
    .title = N_("One Realized Path"),
    .explanation = N_("The published survival at the dependence that one drawn path has at each "
                      "time. Another seed draws another path."),
    .group = HF_GROUP_DISTRIBUTION,
    .needs = HF_NEEDS_MODEL,
    .costly = TRUE,
    .applies = has_markov,
    .build = build_path,
};

static const HfFigureSpec causes_figure = {
    .name = "causes",
    .title = N_("Causes of Failure"),
    .explanation = N_("How much unreliability at the horizon would go away without each hazard. "
                      "The longer bar is the weak spot."),
    .group = HF_GROUP_WEAK_SPOT,
    .needs = HF_NEEDS_MODEL,
    .build = build_causes,
};

static const HfFigureSpec verify_figure = {
    .name = "verify",
    .title = N_("Check by Simulation"),
    .explanation =
        /* xgettext:no-c-format */
    N_("The simulated points, with their 95% intervals, should lie on the exact curve."),
    .group = HF_GROUP_VERIFY,
    .needs = HF_NEEDS_MODEL,
    .costly = TRUE,
    .build = build_verify,
};

static const HfFigureSpec *const specs[] = {&baseline_figure,   &arrivals_figure, &service_figure,
                                            &dependence_figure, &states_figure,   &survival_figure,
                                            &hazard_figure,     &channels_figure, &path_figure,
                                            &causes_figure,     &verify_figure,   NULL};

const HfKindFigures hf_server_figures = {.specs = specs};
