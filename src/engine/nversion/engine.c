/* The methods for N-version software, and the choice among them. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/engine.h"
#include "engine/nversion/simulate.h"
#include "engine/nversion/times.h"
#include "model/error.h"

/* A list and its merge with one more unit. */
#define BYTES_PER_SUM (3 * sizeof(HfSpeed))
/* What `auto` tries for each second of its limit, before it turns to bounds. */
#define SUMS_PER_SECOND 4e5
#define FIRST_GRID (1U << 14)
#define FINEST_GRID (1U << 20)
#define GRID_GROWTH 8
/* Bounds are tight enough within this share of the chance to be on time, and to be late. */
#define TIGHT 1e-3
/* With bounds on that chance that are wider than this, `auto` simulates too. */
#define LOOSE 0.02
#define SAMPLES_FOR_ON_TIME 500000
/* Sums of longer times would overflow, and so would those of the inverses of as short ones. */
#define LONGEST_TIME 1e290

typedef struct {
  const HfModel *model;
  const HfOptions *options;
  HfJob *job;
  const HfSoftware *software;
  const HfHardware *hardware;
  double began;
} Analysis;

static HfResult *summarize(const Analysis *analysis, const HfSpeeds *speeds, HfMethod method)
{
  HfResult *result = hf_result_new(method);
  double deadline = hf_model_root(analysis->model)->deadline;

  hf_times_store_measures(analysis->software, analysis->hardware, result);
  hf_times_store_pmf(analysis->software, analysis->hardware, speeds, result);
  if (!isnan(deadline))
    hf_result_set(result, HF_MEASURE_ON_TIME,
                  hf_times_on_time(analysis->software, analysis->hardware, speeds, deadline));
  if (method == HF_METHOD_BOUNDS)
    hf_result_add_note(result, _("Speeds were rounded to a grid. That affects only the "
                                 "distribution of times and the chance of being on time; the "
                                 "other measures are exact."));
  return result;
}

static gboolean is_tight(const Analysis *analysis, const HfSpeeds *speeds)
{
  double deadline = hf_model_root(analysis->model)->deadline;
  if (isnan(deadline))
    return TRUE;
  HfMeasure on_time = hf_times_on_time(analysis->software, analysis->hardware, speeds, deadline);
  return on_time.high - on_time.low <= TIGHT * fmin(on_time.value, 1 - on_time.value) + 1e-11;
}

/* The coarsest grid ignores the time limit, so that there is always an answer. */
static HfResult *bound(const Analysis *analysis)
{
  HfSpeedLimits limits = {FIRST_GRID, INFINITY, analysis->job};
  gsize finest = MIN(FINEST_GRID, analysis->options->memory_cap / BYTES_PER_SUM);
  g_autoptr(HfSpeeds) speeds = hf_speeds_rounded(analysis->hardware, &limits);
  if (!speeds)
    return NULL;

  limits.until = analysis->began + 0.95 * analysis->options->time_limit;
  while ((limits.sums *= GRID_GROWTH) <= finest && !is_tight(analysis, speeds)) {
    if (hf_job_wants_interim(analysis->job)) {
      g_autoptr(HfResult) interim = summarize(analysis, speeds, HF_METHOD_BOUNDS);
      hf_job_interim(analysis->job, interim);
    }
    hf_job_progress(analysis->job, (double)limits.sums / GRID_GROWTH / finest);
    HfSpeeds *finer = hf_speeds_rounded(analysis->hardware, &limits);
    if (!finer)
      break;
    hf_speeds_free(speeds);
    speeds = finer;
  }
  HfResult *result = summarize(analysis, speeds, HF_METHOD_BOUNDS);
  result->stopped = hf_job_cancelled(analysis->job);
  return result;
}

/* No grid helps where the deadline is at a likely time, or where one unit dwarfs the others. Takes
 * the bounds, and returns them or a simulation that is tighter. */
static HfResult *improve(const Analysis *analysis, HfResult *bounds)
{
  if (bounds->stopped || hf_result_width(bounds, HF_MEASURE_ON_TIME) <= LOOSE)
    return bounds;
  HfOptions rest = *analysis->options;
  rest.time_limit -= hf_now() - analysis->began;
  if (rest.samples == 0)
    rest.samples = SAMPLES_FOR_ON_TIME;
  HfResult *result = hf_nversion_simulate(analysis->model, &rest, analysis->job);
  if (hf_result_width(result, HF_MEASURE_ON_TIME) >= hf_result_width(bounds, HF_MEASURE_ON_TIME)) {
    bounds->stopped = result->stopped;
    hf_result_unref(result);
    return bounds;
  }
  HfMeasure sure = bounds->measures[HF_MEASURE_ON_TIME],
            found = result->measures[HF_MEASURE_ON_TIME];
  if (found.low < sure.high && sure.low < found.high)
    hf_result_set(result, HF_MEASURE_ON_TIME,
                  (HfMeasure){CLAMP(found.value, sure.low, sure.high), fmax(found.low, sure.low),
                              fmin(found.high, sure.high)});
  hf_result_unref(bounds);

  double simulated = result->measures[HF_MEASURE_RELIABILITY].value;
  hf_times_store_measures(analysis->software, analysis->hardware, result);
  for (guint i = 0; i < result->pmf->len; i++)
    g_array_index(result->pmf, HfTimePoint, i).probability *=
        result->measures[HF_MEASURE_RELIABILITY].value / simulated;
  hf_result_add_note(result,
                     _("Only the distribution of times and the chance of being on time were "
                       "simulated; the other measures are exact."));
  return result;
}

static HfResult *solve(const Analysis *analysis, GError **error)
{
  const HfOptions *options = analysis->options;
  HfSpeedLimits limits = {options->memory_cap / BYTES_PER_SUM,
                          analysis->began + options->time_limit, analysis->job};
  g_autoptr(HfSpeeds) speeds = NULL;
  HfResult *result = NULL;

  if (options->method == HF_METHOD_AUTO) {
    limits.sums = (gsize)fmin(limits.sums, fmax(SUMS_PER_SECOND * options->time_limit, FIRST_GRID));
    limits.until = analysis->began + options->time_limit / 2;
  }
  if (options->method == HF_METHOD_PAPER)
    speeds = hf_speeds_collect(analysis->hardware, &limits);
  else if (options->method != HF_METHOD_BOUNDS || analysis->hardware->n_units == 0)
    speeds = hf_speeds_exact(analysis->hardware, &limits);

  if (speeds)
    return summarize(analysis, speeds,
                     options->method == HF_METHOD_AUTO ? HF_METHOD_EXACT : options->method);
  if (options->method == HF_METHOD_AUTO || options->method == HF_METHOD_BOUNDS)
    result = bound(analysis);
  if (result && options->method == HF_METHOD_AUTO)
    result = improve(analysis, result);
  if (!result && !hf_job_fail_if_cancelled(analysis->job, error))
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The units’ speeds have too many different sums to list within the limits of time "
              "and memory. Use the method “bounds”."));
  return result;
}

static void add_importance(const Analysis *analysis, HfResult *result)
{
  const HfSoftware *software = analysis->software;
  const HfHardware *hardware = analysis->hardware;
  g_autofree double *missing = hf_software_importance(software, analysis->job);
  if (hf_job_cancelled(analysis->job)) {
    result->stopped = TRUE;
    return;
  }

  GArray *importance = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  for (guint i = 0; i < software->n_stages; i++) {
    HfImportance item = {software->stages[i].key, hf_measure_exact(hardware->some_up * missing[i])};
    g_array_append_val(importance, item);
  }
  for (guint i = 0; i < hf_model_count(analysis->model, HF_TAG_UNIT); i++) {
    HfImportance item = {hf_model_at(analysis->model, HF_TAG_UNIT, i)->key,
                         hf_measure_exact(hardware->none_up * software->success)};
    g_array_append_val(importance, item);
  }
  hf_result_take_importance(result, importance);
  if (result->method != HF_METHOD_EXACT)
    result->importance_method = HF_METHOD_EXACT;
  if (hardware->n_units > 1)
    hf_result_add_note(result, _("All units are equally important to reliability, since any one "
                                 "of them can finish the task. They differ in how soon it ends."));
}

static gboolean times_are_in_range(const HfSoftware *software, const HfHardware *hardware)
{
  if (hardware->n_units == 0 || isnan(software->least_work))
    return TRUE;
  return software->least_work / hardware->top_speed >= 1 / LONGEST_TIME &&
         software->stages[software->n_stages - 1].work / hardware->units[0].speed <= LONGEST_TIME;
}

static HfResult *analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error)
{
  double began = hf_now();
  g_autoptr(HfSoftware) software = hf_software_new(model);
  g_autoptr(HfHardware) hardware = hf_hardware_new(model);
  Analysis analysis = {model, options, job, software, hardware, began};

  if (!isfinite(hardware->top_speed * hardware->top_speed) ||
      !isfinite(software->stages[software->n_stages - 1].work)) {
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The “speed” or the “work” is too large to compute with. Use larger units."));
    return NULL;
  }
  if (!times_are_in_range(software, hardware)) {
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The “speed” is so far from the “work” that the times cannot be computed."));
    return NULL;
  }

  HfResult *result = options->method == HF_METHOD_SIMULATE
                         ? hf_nversion_simulate(model, options, job)
                         : solve(&analysis, error);
  if (result && options->importance)
    add_importance(&analysis, result);
  return result;
}

static const char *explain(HfMethod method)
{
  switch (method) {
  case HF_METHOD_BOUNDS:
    return _("The units’ speeds are rounded to a grid and summed by generating functions. The "
             "interval allows for the rounding.");
  case HF_METHOD_SIMULATE:
    return _("Each run draws which units are available and which versions are correct, and runs "
             "the versions side by side until the voter has enough results.");
  case HF_METHOD_PAPER:
    return _("The generating functions of Levitin, Xie and Zhang (2007), multiplied out term by "
             "term.");
  default:
    return _("Generating functions give every total speed of the units and every amount of work "
             "until the voter has enough results. The time is their quotient.");
  }
}

const HfKindEngine hf_nversion_engine = {
    .info = &hf_nversion_kind,
    .methods = 1 << HF_METHOD_AUTO | 1 << HF_METHOD_EXACT | 1 << HF_METHOD_BOUNDS |
               1 << HF_METHOD_SIMULATE | 1 << HF_METHOD_PAPER,
    .measures = 1 << HF_MEASURE_RELIABILITY | 1 << HF_MEASURE_UNRELIABILITY |
                1 << HF_MEASURE_PERFORMABILITY | 1 << HF_MEASURE_MEAN_TIME |
                1 << HF_MEASURE_LEAST_TIME | 1 << HF_MEASURE_ON_TIME,
    .has_importance = TRUE,
    .analyze = analyze,
    .explain = explain,
};
