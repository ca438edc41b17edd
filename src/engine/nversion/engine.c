/* The record of the methods for N-version software. */
#include <glib/gi18n.h>

#include "engine/events.h"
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
  HfCompiled base;
  HfSoftware *software;
  HfHardware *hardware;
  HfSpeeds *rounded; /* on the finest grid so far */
  gsize grid;
} Analysis;

static HfResult *summarize(const Analysis *analysis, const HfSpeeds *speeds, HfMethod method)
{
  HfResult *result = hf_result_new(method);
  double deadline = hf_model_root(analysis->base.model)->deadline;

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
  double deadline = hf_model_root(analysis->base.model)->deadline;
  if (isnan(deadline))
    return TRUE;
  HfMeasure on_time = hf_times_on_time(analysis->software, analysis->hardware, speeds, deadline);
  return on_time.high - on_time.low <= TIGHT * fmin(on_time.value, 1 - on_time.value) + 1e-11;
}

static HfResult *fail_as_too_many(const HfRun *run, GError **error)
{
  if (!hf_job_fail_if_cancelled(run->budget.job, error))
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The units’ speeds have too many different sums to list within the limits of time "
              "and memory. Use the method “bounds”."));
  return NULL;
}

static HfResult *solve(const HfRun *run, GError **error)
{
  const Analysis *analysis = (const Analysis *)run->compiled;
  gboolean by_paper = run->options.method == HF_METHOD_PAPER;
  gsize most_sums = run->budget.memory / BYTES_PER_SUM;

  if (run->options.method == HF_METHOD_AUTO)
    most_sums = (gsize)fmin(most_sums, fmax(SUMS_PER_SECOND * run->options.time_limit, FIRST_GRID));
  g_autoptr(HfSpeeds) speeds =
      (by_paper ? hf_speeds_collect : hf_speeds_exact)(analysis->hardware, most_sums, &run->budget);
  return speeds ? summarize(analysis, speeds, by_paper ? HF_METHOD_PAPER : HF_METHOD_EXACT)
                : fail_as_too_many(run, error);
}

/* The coarsest grid ignores the time limit, so that there is always an answer. There are only three
 * grids, so a first answer takes them all. */
static HfResult *bound(const HfRun *run, GError **error)
{
  Analysis *analysis = (Analysis *)run->compiled;
  HfBudget unlimited = hf_budget_new(run->budget.job, INFINITY, run->budget.memory);
  gsize finest = MIN(FINEST_GRID, run->budget.memory / BYTES_PER_SUM);

  if (!analysis->rounded)
    analysis->rounded = (analysis->hardware->n_units > 0 ? hf_speeds_rounded : hf_speeds_exact)(
        analysis->hardware, analysis->grid = FIRST_GRID, &unlimited);
  if (!analysis->rounded)
    return fail_as_too_many(run, error);
  while (analysis->grid * GRID_GROWTH <= finest && !is_tight(analysis, analysis->rounded)) {
    if (hf_job_wants_interim(run->budget.job)) {
      g_autoptr(HfResult) interim = summarize(analysis, analysis->rounded, HF_METHOD_BOUNDS);
      hf_job_interim(run->budget.job, interim);
    }
    hf_budget_progress(&run->budget, (double)analysis->grid / finest);
    HfSpeeds *finer =
        hf_speeds_rounded(analysis->hardware, analysis->grid * GRID_GROWTH, &run->budget);
    if (!finer)
      break;
    hf_speeds_free(analysis->rounded);
    analysis->rounded = finer;
    analysis->grid *= GRID_GROWTH;
  }
  HfResult *result = summarize(analysis, analysis->rounded, HF_METHOD_BOUNDS);
  result->stopped = hf_job_cancelled(run->budget.job);
  return result;
}

/* `auto` simulates only for the chance to be on time: no grid helps where the deadline is at a
 * likely time, or where one unit dwarfs the others. */
static HfResult *simulate(const HfRun *run, GError **error)
{
  HfRun own = *run;
  if (run->options.method == HF_METHOD_AUTO && run->options.samples == 0)
    own.options.samples = SAMPLES_FOR_ON_TIME;
  return hf_nversion_simulate(&own);
}

static GArray *exact_importance(const HfRun *run, const HfResult *result)
{
  const HfModel *model = run->compiled->model;
  const HfSoftware *software = ((const Analysis *)run->compiled)->software;
  const HfHardware *hardware = ((const Analysis *)run->compiled)->hardware;
  g_autofree double *missing = hf_software_importance(software, run->budget.job);
  g_autofree double *values = g_new0(double, hf_event_count(model));

  for (guint i = 0; i < hf_model_count(model, HF_TAG_UNIT); i++)
    values[i] = hardware->none_up * software->success;
  for (guint i = 0; i < software->n_stages; i++)
    values[hf_event_of(model, software->stages[i].key)] = hardware->some_up * missing[i];
  return hf_job_cancelled(run->budget.job)
             ? NULL
             : hf_event_ranking_exact(model, values, hf_event_count(model));
}

static void annotate(const HfRun *run, HfResult *result)
{
  if (result->method == HF_METHOD_SIMULATE && run->options.method == HF_METHOD_AUTO)
    hf_result_add_note(result,
                       _("Only the distribution of times and the chance of being on time were "
                         "simulated; the other measures are exact."));
  if (result->importance && ((const Analysis *)run->compiled)->hardware->n_units > 1)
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

static HfCompiled *compile(const HfModel *model, const HfOptions *options, HfJob *job,
                           GError **error)
{
  g_autoptr(HfSoftware) software = hf_software_new(model);
  g_autoptr(HfHardware) hardware = hf_hardware_new(model);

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

  Analysis analysis = {{model}, g_steal_pointer(&software), g_steal_pointer(&hardware), NULL, 0};
  return g_memdup2(&analysis, sizeof analysis);
}

static void free_compiled(HfCompiled *compiled)
{
  Analysis *analysis = (Analysis *)compiled;
  hf_software_free(analysis->software);
  hf_hardware_free(analysis->hardware);
  g_clear_pointer(&analysis->rounded, hf_speeds_free);
  g_free(analysis);
}

const HfKindEngine hf_nversion_engine = {
    .info = &hf_nversion_kind,
    .measures = 1 << HF_MEASURE_RELIABILITY | 1 << HF_MEASURE_UNRELIABILITY |
                1 << HF_MEASURE_PERFORMABILITY | 1 << HF_MEASURE_MEAN_TIME |
                1 << HF_MEASURE_LEAST_TIME | 1 << HF_MEASURE_ON_TIME,
    .primary = HF_MEASURE_ON_TIME,
    .tolerance = LOOSE,
    .compile = compile,
    .free = free_compiled,
    .methods[HF_METHOD_EXACT] =
        {NULL, NULL, solve,
         N_("Generating functions give every total speed of the units and every amount of work "
            "until the voter has enough results. The time is their quotient.")},
    .methods[HF_METHOD_BOUNDS] =
        {NULL, NULL, bound,
         N_("The units’ speeds are rounded to a grid and summed by generating functions. The "
            "interval allows for the rounding.")},
    .methods[HF_METHOD_SIMULATE] =
        {NULL, NULL, simulate,
         N_("Each run draws which units are available and which versions are correct, and runs "
            "the versions side by side until the voter has enough results.")},
    .methods[HF_METHOD_PAPER] =
        {NULL, NULL, solve,
         N_("The generating functions of Levitin, Xie and Zhang (2007), multiplied out term by "
            "term.")},
    .has_importance_factors = TRUE,
    .importance = exact_importance,
    .annotate = annotate,
};
