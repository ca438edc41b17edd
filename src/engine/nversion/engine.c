/* The record of the methods for N-version software. */
#include <glib/gi18n.h>

#include "engine/nversion/importance.h"
#include "engine/nversion/simulate.h"
#include "engine/nversion/times.h"
#include "engine/sampling/sampler.h"
#include "model/error.h"
#include "model/number.h"

/* A list and its merge with one more unit. */
#define BYTES_PER_SUM (3 * sizeof(HfSpeed))
/* What `auto` tries for each second of its limit, before it turns to bounds. */
#define SUMS_PER_SECOND 4e5
#define FIRST_GRID (1U << 14)
#define FINEST_GRID (1U << 20)
#define GRID_GROWTH 8
/* More terms than this share the cells of as many grids. */
#define TERMS_PER_GRID 64
#define LEAST_GRID 256
/* Bounds are tight enough within this share of the chance to be on time, and to be late. */
#define TIGHT 1e-3
/* With bounds on that chance that are wider than this, `auto` simulates too. */
#define LOOSE 0.02
#define SAMPLES_FOR_ON_TIME 500000
/* Of the time limit: what `auto` and `bounds` spend on the scenarios of the risks. */
#define SCENARIOS_SHARE 0.2
/* Sums of longer times would overflow, and so would those of the inverses of as short ones. */
#define LONGEST_TIME 1e290

typedef struct {
  HfCompiled base;
  HfRiskGroups *groups;
  gsize most_scenarios;
  HfStrikeScenarios *scenarios;
  HfTimeMixture *mixture;
  HfResult *measures; /* those that need no speeds, once they are wanted */
  GPtrArray *rounded; /* HfSpeeds of the terms, on the finest grid so far */
  gsize grid;
} Analysis;

typedef HfSpeeds *(*ListSpeeds)(const HfHardware *hardware, gsize most_sums,
                                const HfBudget *budget);

/* The speeds of as many terms as the limits allow, which `most_sums` is for in all. The first term
 * has its own budget. */
static GPtrArray *list_speeds(const HfTimeMixture *mixture, ListSpeeds list, gsize most_sums,
                              gsize most_each, const HfBudget *first, const HfBudget *budget)
{
  GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)hf_speeds_free);
  for (guint t = 0; t < mixture->n_terms; t++) {
    HfSpeeds *speeds = list(mixture->terms[t].hardware, most_each, t == 0 ? first : budget);
    if (!speeds)
      break;
    g_ptr_array_add(all, speeds);
    if (speeds->length >= most_sums)
      break;
    most_sums -= speeds->length;
  }
  return all;
}

static const HfResult *measures_of(Analysis *analysis)
{
  if (!analysis->measures) {
    analysis->measures = hf_result_new(HF_METHOD_BOUNDS);
    hf_times_store_measures(analysis->mixture, analysis->measures);
  }
  return analysis->measures;
}

static HfResult *summarize(Analysis *analysis, const GPtrArray *speeds, HfMethod method)
{
  const HfTimeMixture *mixture = analysis->mixture;
  double deadline = hf_model_root(analysis->base.model)->deadline;

  HfResult *result = hf_result_copy(measures_of(analysis));
  result->method = method;
  hf_times_store_pmf(mixture, speeds, result);
  if (!isnan(deadline))
    hf_result_set(result, HF_MEASURE_ON_TIME, hf_times_on_time(mixture, speeds, deadline));
  if (method != HF_METHOD_BOUNDS)
    return result;
  double left_out = mixture->rest;
  for (guint t = speeds->len; t < mixture->n_terms; t++)
    left_out += mixture->terms[t].probability;
  if (left_out > 0)
    hf_result_add_note(result,
                       _("The least likely combinations of shared risks, with a probability of %s "
                         "in all, are missing from the distribution of times. The intervals allow "
                         "for them."),
                       hf_number_rounded(left_out, 2).text);
  if (mixture->rest == 0)
    hf_result_add_note(result, _("Speeds were rounded to a grid. That affects only the "
                                 "distribution of times and the chance of being on time; the "
                                 "other measures are exact."));
  return result;
}

/* Or as tight as the scenarios that are left out let it be. */
static gboolean is_tight(const Analysis *analysis)
{
  double deadline = hf_model_root(analysis->base.model)->deadline;
  if (isnan(deadline))
    return TRUE;
  HfMeasure on_time = hf_times_on_time(analysis->mixture, analysis->rounded, deadline);
  return on_time.high - on_time.low <=
         TIGHT * fmin(on_time.value, 1 - on_time.value) + 1e-11 + 2 * analysis->mixture->rest;
}

static HfResult *fail_as_too_many(const HfRun *run, GError **error)
{
  if (!hf_job_fail_if_cancelled(run->budget.job, error))
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The units’ speeds have too many different sums to list within the limits of time "
              "and memory. Use the method “bounds”."));
  return NULL;
}

static gboolean has_all_scenarios(const HfRun *run, GError **error)
{
  if (((const Analysis *)run->compiled)->mixture->rest == 0)
    return TRUE;
  return !hf_job_fail_if_cancelled(run->budget.job, error) &&
         hf_fail(error, HF_ERROR_TOO_LARGE,
                 _("The shared risks have too many combinations to list within the limits of time "
                   "and memory. Use the method “bounds” or “simulate”."));
}

static HfResult *solve(const HfRun *run, GError **error)
{
  Analysis *analysis = (Analysis *)run->compiled;
  gboolean by_paper = run->options.method == HF_METHOD_PAPER;
  gsize most_sums = run->budget.memory / BYTES_PER_SUM;

  if (run->options.method == HF_METHOD_AUTO)
    most_sums = (gsize)fmin(most_sums, fmax(SUMS_PER_SECOND * run->options.time_limit, FIRST_GRID));
  g_autoptr(GPtrArray) speeds =
      list_speeds(analysis->mixture, by_paper ? hf_speeds_collect : hf_speeds_exact, most_sums,
                  most_sums, &run->budget, &run->budget);
  return speeds->len == analysis->mixture->n_terms
             ? summarize(analysis, speeds, by_paper ? HF_METHOD_PAPER : HF_METHOD_EXACT)
             : fail_as_too_many(run, error);
}

/* For `auto`, bounds that the missing scenarios make wide are no answer, and it simulates. */
static gboolean bounds_apply(const HfRun *run, GError **error)
{
  Analysis *analysis = (Analysis *)run->compiled;
  return run->options.method != HF_METHOD_AUTO || analysis->mixture->rest == 0 ||
         hf_result_imprecision(measures_of(analysis), HF_MEASURE_UNRELIABILITY) <=
             HF_SAMPLING_PRECISION;
}

static HfSpeeds *round_speeds(const HfHardware *hardware, gsize most_sums, const HfBudget *budget)
{
  return (hardware->n_units > 0 ? hf_speeds_rounded : hf_speeds_exact)(hardware, most_sums, budget);
}

/* Many terms are mostly small ones, which need no grid. */
static HfSpeeds *list_or_round_speeds(const HfHardware *hardware, gsize most_sums,
                                      const HfBudget *budget)
{
  HfSpeeds *speeds = hf_speeds_exact(hardware, most_sums, budget);
  return speeds ? speeds : round_speeds(hardware, most_sums, budget);
}

static GPtrArray *list_on_grid(const HfRun *run, gsize grid, const HfBudget *first)
{
  const HfTimeMixture *mixture = ((const Analysis *)run->compiled)->mixture;
  /* Their pmfs, which cannot be stopped, take about as long again. */
  const HfBudget half = hf_budget_share(&run->budget, 0.5);
  return list_speeds(mixture, mixture->n_terms > 1 ? list_or_round_speeds : round_speeds,
                     run->budget.memory / BYTES_PER_SUM,
                     MAX(grid / MAX(mixture->n_terms / TERMS_PER_GRID, 1), LEAST_GRID), first,
                     &half);
}

/* The likeliest term on the coarsest grid ignores the time limit, so that there is always an
 * answer. There are only three grids, so a first answer takes them all. */
static HfResult *bound(const HfRun *run, GError **error)
{
  Analysis *analysis = (Analysis *)run->compiled;
  HfBudget unlimited = hf_budget_new(run->budget.job, INFINITY, run->budget.memory);
  gsize finest = MIN(FINEST_GRID, run->budget.memory / BYTES_PER_SUM);

  if (!analysis->rounded)
    analysis->rounded = list_on_grid(run, analysis->grid = FIRST_GRID, &unlimited);
  if (analysis->rounded->len == 0)
    return fail_as_too_many(run, error);
  while (analysis->grid * GRID_GROWTH <= finest && !is_tight(analysis)) {
    if (hf_job_wants_interim(run->budget.job)) {
      g_autoptr(HfResult) interim = summarize(analysis, analysis->rounded, HF_METHOD_BOUNDS);
      hf_job_interim(run->budget.job, interim);
    }
    hf_budget_progress(&run->budget, (double)analysis->grid / finest);
    g_autoptr(GPtrArray) finer = list_on_grid(run, analysis->grid * GRID_GROWTH, &run->budget);
    if (finer->len < analysis->rounded->len)
      break;
    g_ptr_array_unref(analysis->rounded);
    analysis->rounded = g_steal_pointer(&finer);
    analysis->grid *= GRID_GROWTH;
  }
  HfResult *result = summarize(analysis, analysis->rounded, HF_METHOD_BOUNDS);
  result->stopped = hf_job_cancelled(run->budget.job);
  return result;
}

/* With all scenarios, `auto` simulates only for the chance to be on time: no grid helps where the
 * deadline is at a likely time, or where one unit dwarfs the others. */
static gboolean simulates_only_times(const HfRun *run)
{
  return run->options.method == HF_METHOD_AUTO && has_all_scenarios(run, NULL);
}

static HfResult *simulate(const HfRun *run, GError **error)
{
  HfRun own = *run;
  if (run->options.method != HF_METHOD_AUTO)
    return hf_nversion_simulate(run);
  const HfResult *known = measures_of((Analysis *)run->compiled);
  const HfMeasure rarer = hf_result_rarer_side(known, HF_MEASURE_UNRELIABILITY);
  if (run->options.samples == 0 && run->purpose != HF_PURPOSE_IMPORTANCE &&
      hf_measure_imprecision(rarer) <= HF_SAMPLING_PRECISION)
    own.options.samples = SAMPLES_FOR_ON_TIME;
  HfResult *result = hf_nversion_simulate(&own);
  if (!has_all_scenarios(run, NULL))
    hf_result_confine(result, known);
  return result;
}

static GArray *exact_importance(const HfRun *run, const HfResult *result)
{
  const Analysis *analysis = (const Analysis *)run->compiled;
  return hf_nversion_importance(analysis->groups, analysis->scenarios, analysis->most_scenarios,
                                &run->budget);
}

static void annotate(const HfRun *run, HfResult *result)
{
  const Analysis *analysis = (const Analysis *)run->compiled;
  const HfRiskGroups *groups = analysis->groups;
  if (result->method == HF_METHOD_SIMULATE && simulates_only_times(run))
    hf_result_add_note(result,
                       _("Only the distribution of times and the chance of being on time were "
                         "simulated; the other measures are exact."));
  if (result->importance && groups->index->first_risk[groups->n_units] == 0 &&
      analysis->mixture->terms->hardware->n_units > 1)
    hf_result_add_note(result, _("All units are equally important to reliability, since any one "
                                 "of them can finish the task. They differ in how soon it ends."));
}

static gboolean check_range(const HfTimeMixture *mixture, GError **error)
{
  for (guint t = 0; t < mixture->n_terms; t++) {
    const HfSoftware *software = mixture->terms[t].software;
    const double top_speed = mixture->terms[t].hardware->top_speed;
    if (!isfinite(top_speed * top_speed) ||
        !isfinite(software->stages[software->n_stages - 1].work))
      return hf_fail(
          error, HF_ERROR_TOO_LARGE,
          _("The “speed” or the “work” is too large to compute with. Use larger units."));
  }
  if (mixture->least_time < 1 / LONGEST_TIME || mixture->longest_time > LONGEST_TIME)
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("The “speed” is so far from the “work” that the times cannot be computed."));
  return TRUE;
}

static void free_compiled(HfCompiled *compiled)
{
  Analysis *analysis = (Analysis *)compiled;
  g_clear_pointer(&analysis->rounded, g_ptr_array_unref);
  g_clear_pointer(&analysis->measures, hf_result_unref);
  hf_time_mixture_free(analysis->mixture);
  hf_strike_scenarios_free(analysis->scenarios);
  hf_risk_groups_free(analysis->groups);
  g_free(analysis);
}

/* The scenarios are counted, not timed, so that the machine's speed has no say in the result. */
static HfCompiled *compile(const HfModel *model, const HfOptions *options, HfJob *job,
                           GError **error)
{
  const double limit = options->time_limit;
  const double seconds = options->method == HF_METHOD_EXACT ? limit
                         : isfinite(limit)                  ? SCENARIOS_SHARE * limit
                                           : SCENARIOS_SHARE * HF_DEFAULT_TIME_LIMIT;
  const HfBudget budget = hf_budget_new(job, INFINITY, options->memory_cap);
  Analysis *analysis = g_new0(Analysis, 1);

  analysis->base.model = model;
  analysis->groups = hf_risk_groups_new(model, HF_SIDE_BOTH);
  analysis->most_scenarios =
      hf_strike_scenarios_affordable(analysis->groups, seconds, budget.memory / 2);
  analysis->scenarios =
      hf_strike_scenarios_new(analysis->groups, analysis->most_scenarios, &budget);
  analysis->mixture = hf_time_mixture_new(analysis->groups, analysis->scenarios, &budget);
  if (analysis->mixture->rest > 0 && options->method != HF_METHOD_EXACT)
    analysis->mixture->range = hf_sides_range(model, seconds / 2, &budget);
  if (check_range(analysis->mixture, error))
    return &analysis->base;
  free_compiled(&analysis->base);
  return NULL;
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
        {has_all_scenarios, NULL, solve,
         N_("Generating functions give every total speed of the units and every amount of work "
            "until the voter has enough results. The time is their quotient.")},
    .methods[HF_METHOD_BOUNDS] =
        {bounds_apply, NULL, bound,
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
