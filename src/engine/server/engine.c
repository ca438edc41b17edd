/* The methods for a server under load, and the choice between them. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/sampling/sampler.h"
#include "engine/server/bounds.h"
#include "engine/server/curves.h"
#include "engine/server/lifetime.h"
#include "engine/server/simulate.h"
#include "model/error.h"
#include "model/number.h"
#include "model/units.h"

/* The shares of the time limit after which `auto` gives up the exact curves, and the bounds. */
#define EXACT_SHARE 0.6
#define BOUNDS_SHARE 0.85

typedef struct {
  const HfModel *model;
  const HfOptions *options;
  HfJob *job;
  const HfLoad *load;
  const GArray *times;
  double began;
  double limit; /* in seconds, for all but the simulation */
} Analysis;

static void add_notes(const Analysis *analysis, HfResult *result)
{
  const HfLoad *load = analysis->load;
  const char *unit = hf_time_unit_symbol(hf_model_root(analysis->model)->time_unit);

  hf_result_add_note(result, _("Reliability and unreliability are those at the horizon, %s %s."),
                     hf_number_rounded(load->horizon, 6).text, unit);
  if (load->dependence && load->dependence->shape == HF_TAG_POWER)
    hf_result_add_note(result, _("The dependence reaches 1 at %s %s, and is held there."),
                       hf_number_rounded(hf_load_dependence_steady_from(load), 6).text, unit);
  if (hf_load_may_last_forever(load))
    hf_result_add_note(result, _("The expected lifetime diverges: from some time on there is no "
                                 "hazard, so the server may last for ever."));
}

/* A result with all but the lifetimes; NULL if the budget was spent. */
static HfResult *find_curves(const Analysis *analysis, HfExposure *exposure, const HfBudget *budget)
{
  const HfOptions *options = analysis->options;
  const HfLoad *load = analysis->load;
  g_autoptr(HfResult) result = hf_server_curves(exposure, analysis->times);

  double at_horizon = hf_exposure_at(exposure, HF_READING_ARRIVAL, load->horizon);
  hf_result_set(result, HF_MEASURE_RELIABILITY, hf_measure_exact(exp(-at_horizon)));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, hf_measure_exact(-expm1(-at_horizon)));
  add_notes(analysis, result);
  if (!hf_exposure_readings_agree(exposure))
    hf_result_add_note(result, "%s", hf_server_readings_note(analysis->model));

  if (options->realized_path && !load->markov) {
    result->survival_realized = g_array_ref(result->survival_published);
  } else if (options->realized_path) {
    result->survival_realized =
        hf_server_realized(load, exposure, analysis->times, options->seed, !options->at);
    if (!result->survival_realized)
      hf_result_add_note(result, _("The dependence changes too often to draw a path of it."));
  }
  return budget->spent || isnan(at_horizon) ? NULL : g_steal_pointer(&result);
}

/* Listeners may keep an interim result, so the final one is another. */
static HfResult *copy_curves(const HfResult *curves)
{
  HfResult *result = hf_result_new(curves->method);
  hf_result_set(result, HF_MEASURE_RELIABILITY, curves->measures[HF_MEASURE_RELIABILITY]);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, curves->measures[HF_MEASURE_UNRELIABILITY]);
  result->survival = g_array_ref(curves->survival);
  result->survival_published = g_array_ref(curves->survival_published);
  if (curves->survival_realized)
    result->survival_realized = g_array_ref(curves->survival_realized);
  for (guint i = 0; i < curves->notes->len; i++)
    hf_result_add_note(result, "%s", (const char *)curves->notes->pdata[i]);
  return result;
}

static void add_lifetimes(const Analysis *analysis, HfExposure *exposure, HfBudget *budget,
                          HfResult *result)
{
  double until = analysis->began + 0.95 * analysis->limit;
  gboolean agree = hf_exposure_readings_agree(exposure);
  const HfLoad *load = analysis->load;

  /* The published reading keeps no history, so running out of time there spoils nothing. */
  budget->until = agree ? until : (hf_now() + until) / 2;
  HfMeasure published = hf_lifetime(load, exposure, HF_READING_PUBLISHED, budget);
  HfMeasure lifetime = published;
  if (!agree) {
    hf_job_progress(analysis->job, 0.5);
    *budget = (HfBudget){.job = analysis->job,
                         .until = load->markov ? (hf_now() + 9 * until) / 10 : until};
    lifetime = hf_lifetime(load, exposure, HF_READING_ARRIVAL, budget);
  }
  /* Those that reach the horizon live at least that long. */
  double reached = load->horizon * result->measures[HF_MEASURE_RELIABILITY].value;
  if (!agree && load->markov && lifetime.low < lifetime.high && isinf(lifetime.high)) {
    reached = fmax(reached, lifetime.low);
    *budget = (HfBudget){.job = analysis->job, .until = until};
    g_autoptr(HfExposure) mildest = hf_exposure_new_mildest(load, budget);
    lifetime = hf_server_bound_lifetime(load, mildest, published, budget);
  }
  if (lifetime.low < lifetime.high) {
    lifetime.low = CLAMP(reached, lifetime.low, lifetime.high);
    lifetime.value = fmax(lifetime.value, lifetime.low);
  }

  hf_result_set(result, HF_MEASURE_LIFETIME, lifetime);
  hf_result_set(result, HF_MEASURE_LIFETIME_PUBLISHED, published);
  if (lifetime.low < lifetime.high || published.low < published.high) {
    result->stopped = hf_job_cancelled(analysis->job);
    hf_result_add_note(result, _("The integral for a lifetime was not finished. Its value is an "
                                 "estimate, and its interval says how rough."));
  }
}

static HfResult *solve(const Analysis *analysis)
{
  const HfOptions *options = analysis->options;
  double share = options->method == HF_METHOD_AUTO ? EXACT_SHARE : 1;
  HfBudget budget = {.job = analysis->job, .until = analysis->began + share * analysis->limit};
  g_autoptr(HfExposure) exposure = hf_exposure_new(analysis->load, &budget);
  g_autoptr(HfResult) curves = find_curves(analysis, exposure, &budget);
  if (!curves)
    return NULL;

  hf_job_interim(analysis->job, curves);
  HfResult *result = copy_curves(curves);
  add_lifetimes(analysis, exposure, &budget, result);
  return result;
}

static HfResult *bound(const Analysis *analysis)
{
  HfBudget budget = {.job = analysis->job,
                     .until = analysis->began + BOUNDS_SHARE * analysis->limit};
  HfResult *result = hf_server_bounds(analysis->load, analysis->times, &budget);
  if (result)
    hf_result_add_note(result, "%s", hf_server_readings_note(analysis->model));
  return result;
}

/* Bounds or simulation, whichever is tighter. */
static HfResult *estimate(const Analysis *analysis, GError **error)
{
  HfOptions rest = *analysis->options;
  g_autoptr(HfResult) bounds =
      rest.method == HF_METHOD_AUTO && analysis->load->markov ? bound(analysis) : NULL;
  if (bounds &&
      (bounds->stopped ||
       hf_measure_imprecision(bounds->measures[HF_MEASURE_UNRELIABILITY]) <= HF_SAMPLING_PRECISION))
    return g_steal_pointer(&bounds);

  rest.time_limit -= hf_now() - analysis->began;
  g_autoptr(HfResult) simulated = hf_server_simulate(analysis->load, analysis->times, &rest,
                                                     analysis->job, bounds ? NULL : error);
  if (!bounds || (simulated && hf_result_width(simulated, HF_MEASURE_UNRELIABILITY) <
                                   hf_result_width(bounds, HF_MEASURE_UNRELIABILITY)))
    return g_steal_pointer(&simulated);
  bounds->stopped = hf_job_cancelled(analysis->job);
  return g_steal_pointer(&bounds);
}

static HfResult *analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error)
{
  g_autoptr(HfLoad) load = hf_load_new(model);
  g_autoptr(GArray) times = hf_server_times(load, options);
  Analysis analysis = {model, options, job, load, times, hf_now(), options->time_limit};
  HfResult *result = NULL;

  if (options->method == HF_METHOD_AUTO && hf_options_count_samples(options))
    analysis.limit = HF_DEFAULT_TIME_LIMIT;
  if (options->method != HF_METHOD_SIMULATE) {
    result = solve(&analysis);
    if (result || hf_job_fail_if_cancelled(job, error))
      return result;
  }
  if (options->method == HF_METHOD_EXACT) {
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The integrals for the survival function could not be finished. Allow more time, or "
              "use the method “simulate”."));
    return NULL;
  }
  result = estimate(&analysis, error);
  if (result)
    add_notes(&analysis, result);
  return result;
}

static const char *explain(HfMethod method)
{
  if (method == HF_METHOD_SIMULATE)
    return _("Each run follows a server event by event: jobs arrive, select channels, add their "
             "stress while they are served and leave, until the server fails.");
  if (method == HF_METHOD_BOUNDS)
    return _("The paths of the dependence took too long to follow. The survival lies between the "
             "published one and that of jobs which are always in their least harmful state.");
  return _("The chance that one job brings the server down is integrated over all arrivals, and "
           "over the paths of a Markov dependence, to about nine digits.");
}

const HfKindEngine hf_server_engine = {
    .info = &hf_server_kind,
    .methods = 1 << HF_METHOD_AUTO | 1 << HF_METHOD_EXACT | 1 << HF_METHOD_SIMULATE,
    .measures = 1 << HF_MEASURE_RELIABILITY | 1 << HF_MEASURE_UNRELIABILITY |
                1 << HF_MEASURE_LIFETIME | 1 << HF_MEASURE_LIFETIME_PUBLISHED,
    .analyze = analyze,
    .explain = explain,
};
