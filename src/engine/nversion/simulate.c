#include "engine/nversion/simulate.h"

#include <math.h>
#include <stdlib.h>

#include "engine/sampling/failures.h"
#include "engine/sampling/sampler.h"
#include "model/units.h"

#define PILOT_DRAWS 2000

enum { SUCCEEDED, FAILED, ON_TIME, NOT_ON_TIME, SPEED, DELAY, N_MEANS };

typedef struct {
  double work, reliability;
} Version;

/* Failures are numbered with the units first, then the versions by rising work. */
typedef struct {
  HfSampler sampler;
  guint n_units, n_versions, needed;
  double *speeds;
  Version *versions;
  double deadline;
  HfFailureLaw *law;
  double usual_time; /* times are summed as their relative distance from it: less variance */
} Simulation;

/* The time of the voter's answer, or INFINITY. */
static double run(const Simulation *simulation, const HfFailureDraw *failures)
{
  guint next = 0, correct = 0;
  double speed = 0, time = 0, progress = 0;

  for (guint unit = 0; unit < simulation->n_units; unit++) {
    if (next < failures->count && failures->failed[next] == unit)
      next++;
    else
      speed += simulation->speeds[unit];
  }
  for (guint i = 0; speed > 0 && i < simulation->n_versions; i++) {
    double share = speed / (simulation->n_versions - i);
    time += (simulation->versions[i].work - progress) / share;
    progress = simulation->versions[i].work;
    if (next < failures->count && failures->failed[next] == simulation->n_units + i)
      next++;
    else if (simulation->versions[i].reliability > 0 && ++correct == simulation->needed)
      return time;
  }
  return INFINITY;
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const Simulation *simulation = (const Simulation *)sampler;
  g_autofree guint *failed = g_new(guint, simulation->n_units + simulation->n_versions);
  HfFailureDraw failures = {.failed = failed};

  for (guint64 i = 0; i < tally->n; i++) {
    hf_failure_law_draw(simulation->law, random, &failures);
    double time = run(simulation, &failures), weight = failures.weight;
    hf_mean_add(&tally->means[isinf(time) ? FAILED : SUCCEEDED], weight);
    hf_mean_add(&tally->means[hf_time_le(time, simulation->deadline) ? ON_TIME : NOT_ON_TIME],
                weight);
    if (isfinite(time)) {
      hf_mean_add(&tally->means[SPEED], weight / time);
      hf_mean_add(&tally->means[DELAY], weight * (time / simulation->usual_time - 1));
      hf_pmf_add(tally->pmf, time, weight);
    }
  }
}

static HfMeasure mean_time(const Simulation *simulation, const HfTally *tally, HfMeasure success)
{
  if (tally->means[SUCCEEDED].sum == 0)
    return hf_measure_exact(NAN);
  double usual = simulation->usual_time;
  /* The slack is for slow outcomes that were too rare to be drawn. */
  double slack = 4 * hf_failure_law_heaviest(simulation->law) / (double)tally->n;
  HfMeasure delay = hf_mean_estimate_signed(&tally->means[DELAY], tally->n, slack);
  return (HfMeasure){usual * (1 + delay.value / success.value),
                     usual * fmax(1 + fmin(delay.low / success.low, delay.low / success.high), 0),
                     usual * (1 + fmax(delay.high / success.low, delay.high / success.high))};
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const Simulation *simulation = (const Simulation *)sampler;
  const HfMean *means = tally->means;
  const HfFailureLaw *law = simulation->law;
  double heaviest = hf_failure_law_heaviest(law), pace = 1 / simulation->usual_time;
  HfMean succeeded = hf_failure_law_allow_success(law, means[SUCCEEDED], tally->n, 1);
  HfMean on_time = hf_failure_law_allow_success(law, means[ON_TIME], tally->n, 1);
  HfMean speed = hf_failure_law_allow_success(law, means[SPEED], tally->n, pace);
  HfSplit outcome = hf_mean_split(&succeeded, &means[FAILED], tally->n, 1, heaviest);
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);

  hf_result_set(result, HF_MEASURE_RELIABILITY, outcome.part);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, outcome.rest);
  hf_result_set(result, HF_MEASURE_PERFORMABILITY,
                hf_mean_estimate(&speed, tally->n, heaviest * pace));
  hf_result_set(result, HF_MEASURE_MEAN_TIME, mean_time(simulation, tally, outcome.part));
  if (!isnan(simulation->deadline))
    hf_result_set(result, HF_MEASURE_ON_TIME,
                  hf_mean_split(&on_time, &means[NOT_ON_TIME], tally->n, 1, heaviest).part);
  if (tally->pmf)
    hf_pmf_store(tally->pmf,
                 means[SUCCEEDED].sum > 0 ? outcome.part.value / means[SUCCEEDED].sum : 0, result);
  return result;
}

/* Teaches the law which failures matter, and finds a usual time. */
static void run_pilot(Simulation *simulation, guint64 seed)
{
  g_autofree guint *failed = g_new(guint, simulation->n_units + simulation->n_versions);
  HfFailureDraw failures = {.failed = failed};
  HfRandom random = hf_pilot_stream(seed);
  double times = 0, weights = 0;

  simulation->usual_time = run(simulation, &failures);
  for (guint round = 0; round < 2; round++) {
    for (guint i = 0; i < PILOT_DRAWS; i++) {
      hf_failure_law_draw(simulation->law, &random, &failures);
      double time = run(simulation, &failures);
      hf_failure_law_credit(simulation->law, &failures, isinf(time) ? 1 : 0);
      if (isfinite(time)) {
        times += failures.weight * time;
        weights += failures.weight;
      }
    }
    hf_failure_law_focus(simulation->law);
  }
  if (weights > 0)
    simulation->usual_time = times / weights;
}

/* What never works is left out of the law, which can then still draw the run without failures. */
static double hazard_of(double success)
{
  return success > 0 ? fabs(log(success)) : 0;
}

static int compare_work(const void *a, const void *b)
{
  const Version *first = a, *second = b;
  return (first->work > second->work) - (first->work < second->work);
}

HfResult *hf_nversion_simulate(const HfModel *model, const HfOptions *options, HfJob *job)
{
  const HfVoter *voter = hf_model_voter_at(model, 0);
  guint n_units = hf_model_count(model, HF_TAG_UNIT);
  guint n_versions = hf_model_count(model, HF_TAG_VERSION), n = n_units + n_versions;
  g_autofree double *speeds = g_new(double, n_units);
  g_autofree Version *versions = g_new(Version, n_versions);
  g_autofree double *hazards = g_new(double, n);

  for (guint i = 0; i < n_units; i++) {
    const HfUnit *unit = hf_model_unit_at(model, i);
    speeds[i] = unit->availability > 0 ? unit->speed : 0;
    hazards[i] = hazard_of(unit->availability);
  }
  for (guint i = 0; i < n_versions; i++) {
    const HfVersion *version = hf_model_version_at(model, i);
    versions[i] = (Version){version->work + voter->test_work, version->reliability};
  }
  qsort(versions, n_versions, sizeof *versions, compare_work);
  for (guint i = 0; i < n_versions; i++)
    hazards[n_units + i] = hazard_of(versions[i].reliability);

  g_autoptr(HfFailureLaw) law = hf_failure_law_new(hazards, n);
  Simulation simulation = {.sampler = {.n_means = N_MEANS,
                                       .has_pmf = TRUE,
                                       .batch_size = MAX(100000 / (n + 10), 16),
                                       .least_samples = 10000,
                                       .draw = draw,
                                       .summarize = summarize},
                           .n_units = n_units,
                           .n_versions = n_versions,
                           .needed = (guint)voter->needed,
                           .speeds = speeds,
                           .versions = versions,
                           .deadline = hf_model_root(model)->deadline,
                           .law = law};
  run_pilot(&simulation, options->seed);
  return hf_sample(&simulation.sampler, options, job);
}
