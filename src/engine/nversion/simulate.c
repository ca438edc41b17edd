#include "engine/nversion/simulate.h"

#include <math.h>
#include <stdlib.h>

#include "engine/sampling/proposal.h"
#include "model/units.h"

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
  HfProposal *proposal;
  double usual_time; /* times are summed as their relative distance from it: less variance */
  HfDraw pilot_draw;
  double pilot_times, pilot_weights;
} SoftwareSimulation;

/* The time of the voter's answer, or INFINITY. */
static double time_of(const SoftwareSimulation *simulation, const HfDraw *failures)
{
  guint next = 0, correct = 0;
  double speed = 0, time = 0, progress = 0;

  for (guint unit = 0; unit < simulation->n_units; unit++) {
    if (next < failures->count && failures->spans[next] == unit)
      next++;
    else
      speed += simulation->speeds[unit];
  }
  for (guint i = 0; speed > 0 && i < simulation->n_versions; i++) {
    double share = speed / (simulation->n_versions - i);
    time += (simulation->versions[i].work - progress) / share;
    progress = simulation->versions[i].work;
    if (next < failures->count && failures->spans[next] == simulation->n_units + i)
      next++;
    else if (simulation->versions[i].reliability > 0 && ++correct == simulation->needed)
      return time;
  }
  return INFINITY;
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const SoftwareSimulation *simulation = (const SoftwareSimulation *)sampler;
  g_auto(HfDraw) failures = hf_draw_new(simulation->n_units + simulation->n_versions);

  for (guint64 i = 0; i < tally->n; i++) {
    hf_proposal_draw(simulation->proposal, random, &failures);
    double time = time_of(simulation, &failures), weight = failures.weight;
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

static HfMeasure mean_time(const SoftwareSimulation *simulation, const HfTally *tally,
                           HfMeasure success)
{
  if (tally->means[SUCCEEDED].sum == 0)
    return hf_measure_exact(NAN);
  double usual = simulation->usual_time;
  /* The slack is for slow outcomes that were too rare to be drawn. */
  double slack = 4 * hf_proposal_heaviest(simulation->proposal) / (double)tally->n;
  HfMeasure delay = hf_mean_estimate_signed(&tally->means[DELAY], tally->n, slack);
  return (HfMeasure){usual * (1 + delay.value / success.value),
                     usual * fmax(1 + fmin(delay.low / success.low, delay.low / success.high), 0),
                     usual * (1 + fmax(delay.high / success.low, delay.high / success.high))};
}

/* The search knows nothing of lateness, so any run may yet be late. */
static HfMeasure on_time(const SoftwareSimulation *simulation, const HfTally *tally)
{
  HfMean prompt = hf_proposal_allow_success(simulation->proposal, tally->means[ON_TIME], tally->n,
                                            1, HF_SUCCESS_OTHER);
  return hf_mean_split(&prompt, &tally->means[NOT_ON_TIME], tally->n, 1,
                       hf_proposal_heaviest(simulation->proposal))
      .part;
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const SoftwareSimulation *simulation = (const SoftwareSimulation *)sampler;
  const HfMean *means = tally->means;
  const HfProposal *proposal = simulation->proposal;
  double heaviest = hf_proposal_heaviest(proposal), pace = 1 / simulation->usual_time;
  HfMean speed =
      hf_proposal_allow_success(proposal, means[SPEED], tally->n, pace, HF_SUCCESS_OTHER);
  HfSplit outcome = hf_proposal_split(proposal, means[FAILED], means[SUCCEEDED], tally->n,
                                      HF_SUCCESS_OF_STRUCTURE);
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);

  hf_result_set(result, HF_MEASURE_RELIABILITY, outcome.rest);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, outcome.part);
  hf_result_set(result, HF_MEASURE_PERFORMABILITY,
                hf_mean_estimate(&speed, tally->n, heaviest * pace));
  hf_result_set(result, HF_MEASURE_MEAN_TIME, mean_time(simulation, tally, outcome.rest));
  if (!isnan(simulation->deadline))
    hf_result_set(result, HF_MEASURE_ON_TIME, on_time(simulation, tally));
  if (tally->pmf)
    hf_pmf_store(tally->pmf,
                 means[SUCCEEDED].sum > 0 ? outcome.rest.value / means[SUCCEEDED].sum : 0, result);
  return result;
}

/* It also finds a usual time. */
static guint run_pilot(HfSampler *sampler, HfRandom *random)
{
  SoftwareSimulation *simulation = (SoftwareSimulation *)sampler;
  HfDraw *failures = &simulation->pilot_draw;

  hf_proposal_draw(simulation->proposal, random, failures);
  double time = time_of(simulation, failures);
  hf_proposal_credit(simulation->proposal, failures,
                     (HfChance){isfinite(time) ? 1 : 0, isinf(time) ? 1 : 0});
  if (isfinite(time) && failures->weight > 0) {
    simulation->pilot_times += failures->weight * time;
    simulation->pilot_weights += failures->weight;
    simulation->usual_time = simulation->pilot_times / simulation->pilot_weights;
  }
  return 1;
}

/* There are two goals: one unit, and the versions that the voter needs. */
typedef struct {
  HfStructure base;
  const SoftwareSimulation *simulation;
  const double *hazards;
} SoftwareStructure;

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  const SoftwareStructure *self = (const SoftwareStructure *)structure;
  const SoftwareSimulation *simulation = self->simulation;
  guint first = goal == 0 ? 0 : simulation->n_units, missing = goal == 0 ? 1 : simulation->needed;
  guint count = goal == 0 ? simulation->n_units : simulation->n_versions;

  for (guint i = 0; i < count && missing > 0; i++, structure->steps++)
    missing -= (goal == 0 ? simulation->speeds[i] : simulation->versions[i].reliability) > 0 &&
               hf_path_add(path, strikes, first + i, self->hazards[first + i]);
  return missing == 0;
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

HfResult *hf_nversion_simulate(const HfRun *run)
{
  const HfModel *model = run->compiled->model;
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

  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, NULL, n);
  SoftwareSimulation simulation = {.sampler = {.n_means = N_MEANS,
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
                                   .proposal = proposal};
  SoftwareStructure structure = {{.n_events = n,
                                  .n_drawn = n,
                                  .n_groups = 1,
                                  .first_goal = (const guint[]){0, 2},
                                  .find_path = find_path},
                                 &simulation,
                                 hazards};
  simulation.pilot_draw = hf_draw_new(n);
  simulation.usual_time = time_of(&simulation, &simulation.pilot_draw);
  hf_proposal_learn(
      proposal,
      &(HfPilot){&simulation.sampler, run_pilot, &structure.base, n, HF_RARE_FAILURE, FALSE}, run);
  hf_draw_clear(&simulation.pilot_draw);
  return hf_sample(&simulation.sampler, run);
}
