/* Simulation against the exact result (Tao, Qiu and Sun 2021, Figs. 6 to 8). */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/random.h"
#include "figure/distribution.h"
#include "figure/replicated/replicated.h"
#include "model/error.h"
#include "model/units.h"

/* Bounds that leave no more probability open than this stand in for an exact result. */
#define TIGHT_BOUNDS 1e-5
#define FEWEST_RUNS 1000
#define MOST_PMF_RUNS 8000
#define MOST_ERROR_RUNS 64000
#define ERROR_REPEATS 16
#define EXPERIMENTS 300

static gboolean can_judge(const HfResult *result)
{
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  return result->method != HF_METHOD_SIMULATE &&
         unreliability.high - unreliability.low <= TIGHT_BOUNDS;
}

static HfResult *find_truth(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfOptions options = *input->options;
  HfJob quiet = hf_job_quiet(job);
  g_autoptr(HfResult) result = hf_result_ref(input->result);

  if (!can_judge(result) && (options.method != HF_METHOD_AUTO || options.samples > 0)) {
    options.method = HF_METHOD_AUTO;
    options.samples = 0;
    options.importance = FALSE;
    hf_result_unref(result);
    result = hf_analyze(input->model, &options, &quiet, error);
    if (!result || hf_job_fail_if_cancelled(job, error))
      return NULL;
  }
  if (can_judge(result))
    return g_steal_pointer(&result);
  hf_fail(error, HF_ERROR_UNSUPPORTED,
          _("There is no exact result to compare the simulation with: the model is too large for "
            "one, or its network has cycles."));
  return NULL;
}

static const char *truth_name(const HfResult *truth)
{
  return truth->method == HF_METHOD_BOUNDS ? _("Bounds") : _("Exact");
}

/* Experiments with different numbers are independent. */
static HfResult *experiment(const HfFigureInput *input, guint runs, guint number, HfJob *job,
                            GError **error)
{
  HfOptions options = *input->options;
  HfJob quiet = hf_job_quiet(job);

  options.method = HF_METHOD_SIMULATE;
  options.samples = runs;
  options.seed = hf_random_stream(options.seed, number).counter;
  options.time_limit = INFINITY;
  options.importance = FALSE;
  g_autoptr(HfResult) result = hf_analyze(input->model, &options, &quiet, error);
  return !result || hf_job_fail_if_cancelled(job, error) ? NULL : g_steal_pointer(&result);
}

static HfFigure *build_pmf(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(HfResult) truth = find_truth(input, job, error);
  if (!truth)
    return NULL;

  g_autoptr(HfPlot) plot =
      hf_pmf_plot_new(_(hf_verify_pmf_figure.title), hf_model_root(input->model)->time_unit);
  hf_plot_add_pmf(plot, truth_name(truth), truth);
  for (guint runs = FEWEST_RUNS, number = 0; runs <= MOST_PMF_RUNS; runs *= 2) {
    g_autoptr(HfResult) result = experiment(input, runs, number++, job, error);
    if (!result)
      return NULL;
    g_autofree char *name = g_strdup_printf(ngettext("%u run", "%u runs", runs), runs);
    hf_plot_add_pmf(plot, name, result);
  }
  return hf_plot_finish(g_steal_pointer(&plot));
}

/* The mean of the squared errors over the true distribution's times, and failure. A simulated time
 * counts for the nearest true one. */
static double mean_squared_error(const HfResult *truth, const HfResult *result)
{
  const HfTimePoint *wanted = (HfTimePoint *)truth->pmf->data;
  const HfTimePoint *got = (HfTimePoint *)result->pmf->data;
  guint n = truth->pmf->len, next = 0;
  double miss = result->measures[HF_MEASURE_UNRELIABILITY].value -
                truth->measures[HF_MEASURE_UNRELIABILITY].value;
  double sum = miss * miss;

  for (guint i = 0; i < n; i++) {
    double end = i + 1 < n ? (wanted[i].time + wanted[i + 1].time) / 2 : INFINITY;
    for (miss = -wanted[i].probability; next < result->pmf->len && got[next].time < end; next++)
      miss += got[next].probability;
    sum += miss * miss;
  }
  return sum / (n + 1);
}

/* What that is for one run that only counts its outcome. */
static double variance_of_counting(const HfResult *truth)
{
  double sum = truth->measures[HF_MEASURE_UNRELIABILITY].value *
               truth->measures[HF_MEASURE_RELIABILITY].value;
  for (guint i = 0; i < truth->pmf->len; i++) {
    double probability = g_array_index(truth->pmf, HfTimePoint, i).probability;
    sum += probability * (1 - probability);
  }
  return sum / (truth->pmf->len + 1);
}

static HfFigure *build_error(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(HfResult) truth = find_truth(input, job, error);
  if (!truth)
    return NULL;

  g_autoptr(HfPlot) plot = hf_plot_new(
      _(hf_verify_error_figure.title), (HfPlotAxis){.title = _("Runs"), .scale = HF_SCALE_LOG},
      (HfPlotAxis){.title = _("Root-mean-square error"), .scale = HF_SCALE_LOG});
  HfSeries *measured = hf_plot_add_series(plot, HF_SERIES_LINE_POINTS, _("Simulation"));
  HfSeries *counting =
      hf_plot_add_series(plot, HF_SERIES_LINE, _("Expected from counting outcomes"));
  hf_series_set_baseline(counting);

  for (guint runs = FEWEST_RUNS, number = 0; runs <= MOST_ERROR_RUNS; runs *= 2) {
    double sum = 0;
    for (guint repeat = 0; repeat < ERROR_REPEATS; repeat++) {
      g_autoptr(HfResult) result = experiment(input, runs, number++, job, error);
      if (!result)
        return NULL;
      sum += mean_squared_error(truth, result);
    }
    hf_series_add(measured, runs, sqrt(sum / ERROR_REPEATS));
    hf_series_add(counting, runs, sqrt(variance_of_counting(truth) / runs));
    hf_job_progress(job, (double)runs / MOST_ERROR_RUNS);
  }
  return hf_plot_finish(g_steal_pointer(&plot));
}

static HfFigure *build_experiments(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(HfResult) truth = find_truth(input, job, error);
  if (!truth)
    return NULL;

  double wanted = truth->measures[HF_MEASURE_PERFORMABILITY].value;
  g_autofree char *unit =
      hf_dimension_symbol(HF_DIMENSION_RATE, hf_model_root(input->model)->time_unit);
  g_autoptr(HfPlot) plot = hf_plot_new(_(hf_verify_experiments_figure.title),
                                       (HfPlotAxis){.title = _("Experiment"), .whole = TRUE},
                                       (HfPlotAxis){.title = _("Performability"), .unit = unit});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_SCATTER, NULL);
  guint covered = 0;

  for (guint number = 0; number < EXPERIMENTS; number++) {
    g_autoptr(HfResult) result = experiment(input, FEWEST_RUNS, number, job, error);
    if (!result)
      return NULL;
    HfMeasure got = result->measures[HF_MEASURE_PERFORMABILITY];
    hf_series_add(series, number + 1, got.value);
    covered += got.low <= wanted * (1 + 1e-12) && wanted <= got.high * (1 + 1e-12);
    hf_job_progress(job, (number + 1.0) / EXPERIMENTS);
  }
  hf_plot_add_reference(plot, HF_PLOT_Y, wanted, truth_name(truth));

  g_autofree char *note = g_strdup_printf(
      ngettext("The 95%% interval held the true value in %u of %u experiment.",
               "The 95%% interval held the true value in %u of %u experiments.", EXPERIMENTS),
      covered, EXPERIMENTS);
  hf_plot_set_note(plot, note);
  return hf_plot_finish(g_steal_pointer(&plot));
}

const HfFigureSpec hf_verify_pmf_figure = {
    .name = "verify-pmf",
    .title = N_("Simulated and Exact"),
    .explanation = N_("Simulations of more and more runs should come ever closer to the exact "
                      "distribution of the completion time."),
    .group = HF_GROUP_VERIFY,
    .needs = HF_NEEDS_RESULT,
    .build = build_pmf,
};

const HfFigureSpec hf_verify_error_figure = {
    .name = "verify-error",
    .title = N_("Error by Runs"),
    .explanation = N_("The error, over 16 experiments at each size, should halve with four times "
                      "the runs."),
    .group = HF_GROUP_VERIFY,
    .needs = HF_NEEDS_RESULT,
    .costly = TRUE,
    .build = build_error,
};

const HfFigureSpec hf_verify_experiments_figure = {
    .name = "verify-experiments",
    .title = N_("300 Experiments"),
    .explanation = N_("Each point is a simulation of 1,000 runs. They should scatter evenly about "
                      "the exact value."),
    .group = HF_GROUP_VERIFY,
    .needs = HF_NEEDS_RESULT,
    .costly = TRUE,
    .build = build_experiments,
};
