/* The record of the methods for a server under load. */
#include <glib/gi18n.h>

#include "engine/server/bounds.h"
#include "engine/server/curves.h"
#include "engine/server/lifetime.h"
#include "engine/server/simulate.h"
#include "model/error.h"
#include "model/number.h"
#include "model/units.h"

/* With more changes of the load up to the horizon, the exact method may be slow. */
#define FEW_CHANGES 1000

typedef struct {
  HfCompiled base;
  HfLoad *load;
  GArray *times;
} ServerAnalysis;

static const HfLoad *load_of(const HfRun *run)
{
  return ((const ServerAnalysis *)run->compiled)->load;
}

static const GArray *times_of(const HfRun *run)
{
  return ((const ServerAnalysis *)run->compiled)->times;
}

static HfCompiled *compile(const HfModel *model, const HfOptions *options, HfJob *job,
                           GError **error)
{
  HfLoad *load = hf_load_new(model);
  return g_memdup2(&(ServerAnalysis){{model}, load, hf_server_times(load, options)},
                   sizeof(ServerAnalysis));
}

static void free_compiled(HfCompiled *compiled)
{
  hf_load_free(((ServerAnalysis *)compiled)->load);
  g_array_unref(((ServerAnalysis *)compiled)->times);
  g_free(compiled);
}

static void annotate(const HfRun *run, HfResult *result)
{
  const HfLoad *load = load_of(run);
  const char *unit = hf_time_unit_symbol(hf_model_root(run->compiled->model)->time_unit);

  hf_result_add_note(result, _("Reliability and unreliability are those at the horizon, %s %s."),
                     hf_number_rounded(load->horizon, 6).text, unit);
  if (load->dependence && load->dependence->shape == HF_TAG_POWER)
    hf_result_add_note(result, _("The dependence reaches 1 at %s %s, and is held there."),
                       hf_number_rounded(hf_load_dependence_steady_from(load), 6).text, unit);
  if (hf_load_may_last_forever(load))
    hf_result_add_note(result, _("The expected lifetime diverges: from some time on there is no "
                                 "hazard, so the server may last for ever."));
  if (result->curves[HF_CURVE_SURVIVAL_PUBLISHED] &&
      result->curves[HF_CURVE_SURVIVAL_PUBLISHED] != result->curves[HF_CURVE_SURVIVAL])
    hf_result_add_note(result, "%s", hf_server_readings_note(run->compiled->model));
}

static double exact_seconds(const HfRun *run)
{
  const HfLoad *load = load_of(run);
  const double periods[] = {load->arrivals->period,
                            load->markov ? load->markov->step : load->dependence->period};
  for (guint i = 0; i < G_N_ELEMENTS(periods); i++)
    if (periods[i] > 0 && load->horizon > FEW_CHANGES * periods[i])
      return NAN;
  return 0;
}

/* A result with all but the lifetimes; NULL if the budget was spent. */
static HfResult *find_curves(const HfRun *run, HfServerHazard *hazard, const HfBudget *budget)
{
  const HfLoad *load = load_of(run);
  g_autoptr(HfResult) result = hf_server_curves(hazard, times_of(run));
  GArray **realized = &result->curves[HF_CURVE_SURVIVAL_REALIZED];

  double at_horizon = hf_server_hazard_at(hazard, HF_READING_ARRIVAL, load->horizon);
  hf_result_set(result, HF_MEASURE_RELIABILITY, hf_measure_exact(exp(-at_horizon)));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, hf_measure_exact(-expm1(-at_horizon)));
  if (run->options.realized_path && !load->markov) {
    *realized = g_array_ref(result->curves[HF_CURVE_SURVIVAL_PUBLISHED]);
  } else if (run->options.realized_path) {
    *realized =
        hf_server_realized(load, hazard, times_of(run), run->options.seed, !run->options.at);
    if (!*realized)
      hf_result_add_note(result, _("The dependence changes too often to draw a path of it."));
  }
  return budget->spent || isnan(at_horizon) ? NULL : g_steal_pointer(&result);
}

/* `budget` is the hazard's own. */
static void add_lifetimes(const HfRun *run, HfServerHazard *hazard, HfBudget *budget,
                          HfResult *result)
{
  gboolean agree = hf_server_hazard_readings_agree(hazard);
  const HfLoad *load = load_of(run);

  /* The published reading keeps no history, so running out of time there spoils nothing. */
  *budget = hf_budget_share(&run->budget, agree ? 0.9 : 0.45);
  HfMeasure published = hf_lifetime(load, hazard, HF_READING_PUBLISHED, budget);
  hf_budget_progress(budget, 0.5);
  *budget = hf_budget_share(&run->budget, 0.85);
  HfMeasure lifetime = agree ? published : hf_lifetime(load, hazard, HF_READING_ARRIVAL, budget);
  hf_result_set(result, HF_MEASURE_LIFETIME, lifetime);
  hf_result_set(result, HF_MEASURE_LIFETIME_PUBLISHED, published);
  if (lifetime.low == lifetime.high && published.low == published.high)
    return;

  g_autoptr(GArray) no_times = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(HfResult) bounds = hf_server_bounds(load, no_times, &run->budget);
  if (bounds)
    hf_result_confine(result, bounds);
  result->stopped = hf_job_cancelled(budget->job);
  hf_result_add_note(result, _("The integral for a lifetime was not finished. Its value is an "
                               "estimate, and its interval says how rough."));
}

static HfResult *solve(const HfRun *run, GError **error)
{
  HfBudget budget = run->budget;
  g_autoptr(HfServerHazard) hazard = hf_server_hazard_new(load_of(run), &budget);
  HfResult *result = find_curves(run, hazard, &budget);

  if (result) {
    hf_job_interim(budget.job, result);
    add_lifetimes(run, hazard, &budget, result);
  } else if (!hf_job_fail_if_cancelled(budget.job, error)) {
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The integrals for the survival function could not be finished. Allow more time, or "
              "use the method “bounds” or “simulate”."));
  }
  return result;
}

static HfResult *bound(const HfRun *run, GError **error)
{
  HfResult *result = hf_server_bounds(load_of(run), times_of(run), &run->budget);
  if (!result)
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The service time is too uneven to integrate. Use the method “simulate”."));
  return result;
}

static HfResult *simulate(const HfRun *run, GError **error)
{
  return hf_server_simulate(load_of(run), times_of(run), run, error);
}

const HfKindEngine hf_server_engine = {
    .info = &hf_server_kind,
    .measures = 1 << HF_MEASURE_RELIABILITY | 1 << HF_MEASURE_UNRELIABILITY |
                1 << HF_MEASURE_LIFETIME | 1 << HF_MEASURE_LIFETIME_PUBLISHED,
    .primary = HF_MEASURE_UNRELIABILITY,
    .compile = compile,
    .free = free_compiled,
    .methods[HF_METHOD_EXACT] =
        {NULL, exact_seconds, solve,
         N_("The chance that one job brings the server down is integrated over all arrivals, and "
            "over the paths of a Markov dependence, to about nine digits.")},
    .methods[HF_METHOD_BOUNDS] =
        {NULL, NULL, bound,
         N_("Each job is given the least harmful dependence that it could have, and then the most "
            "harmful. Both the real and the published survival lie between the two.")},
    .methods[HF_METHOD_SIMULATE] =
        {NULL, NULL, simulate,
         N_("Each run follows a server event by event: jobs arrive, select channels, add their "
            "stress while they are served and leave, until the server fails.")},
    .annotate = annotate,
};
