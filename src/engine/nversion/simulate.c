#include "engine/nversion/simulate.h"

#include <math.h>
#include <stdlib.h>

#include "engine/events.h"
#include "engine/sampling/proposal.h"
#include "model/units.h"

enum { SUCCEEDED, FAILED, ON_TIME, NOT_ON_TIME, SPEED, DELAY, FIRST_ELEMENT };

/* The cuts of a voter are too many to list, and a run has many strikes to count them for. With
 * risks, `auto` depends on the number of runs. */
#define MOST_TERMS 4000

typedef struct {
  double work;
  guint event;
} Version;

/* Failures are numbered with the units first, then the versions by rising work, then the risks. */
typedef struct {
  HfSampler sampler;
  guint n_units, n_versions, needed;
  double *speeds;
  Version *versions;
  const HfModel *model;
  HfRiskIndex *risks; /* in this numbering */
  guint *events;      /* the basic event of each */
  HfChance *chances;  /* of each basic event */
  double *hazards;    /* 0 for what is never drawn */
  double deadline;
  HfProposal *proposal;
  double usual_time; /* times are summed as their relative distance from it: less variance */
  HfDraw pilot_draw;
  guint *pilot_causes; /* between the pilot's runs, the certain ones */
  double pilot_times, pilot_weights;
} SoftwareSimulation;

static guint count_events(const SoftwareSimulation *simulation)
{
  return simulation->risks->n_others + simulation->risks->n_risks;
}

/* `causes` counts, for each element, its own failure and those of its risks. */
static void count_cause(const SoftwareSimulation *simulation, guint failed, guint change,
                        guint *causes)
{
  const HfRiskIndex *risks = simulation->risks;
  causes[failed] += change;
  if (failed >= risks->n_others)
    for (guint m = risks->first_member[failed - risks->n_others];
         m < risks->first_member[failed - risks->n_others + 1]; m++)
      causes[risks->members[m]] += change;
}

/* What never works is left out of the law, which can then still draw the run without failures. */
static guint *certain_causes(const SoftwareSimulation *simulation)
{
  guint *causes = g_new0(guint, count_events(simulation));
  for (guint i = 0; i < count_events(simulation); i++)
    if (simulation->chances[simulation->events[i]].up == 0)
      count_cause(simulation, i, 1, causes);
  return causes;
}

/* `change` is 1, or -1 to take them off again. */
static void count_causes(const SoftwareSimulation *simulation, const HfDraw *failures, int change,
                         guint *causes)
{
  for (guint i = 0; i < failures->count; i++)
    count_cause(simulation, failures->spans[i], (guint)change, causes);
}

/* The time of the voter's answer, or INFINITY. */
static double time_of(const SoftwareSimulation *simulation, const guint *causes)
{
  guint correct = 0;
  double speed = 0, time = 0, progress = 0;

  for (guint unit = 0; unit < simulation->n_units; unit++)
    speed += causes[unit] ? 0 : simulation->speeds[unit];
  for (guint i = 0; speed > 0 && i < simulation->n_versions; i++) {
    double share = speed / (simulation->n_versions - i);
    time += (simulation->versions[i].work - progress) / share;
    progress = simulation->versions[i].work;
    if (!causes[simulation->n_units + i] && ++correct == simulation->needed)
      return time;
  }
  return INFINITY;
}

/* The units that are up, and the versions that are correct. */
typedef struct {
  guint counts[2];
} Working;

static gboolean is_enough(const SoftwareSimulation *simulation, Working working)
{
  return working.counts[0] > 0 && working.counts[1] >= simulation->needed;
}

/* Whether the run succeeds with this element up, and fails with it down. */
static gboolean decides(const SoftwareSimulation *simulation, guint element, const guint *causes,
                        gboolean is_down, Working now)
{
  const HfRiskIndex *risks = simulation->risks;
  const gboolean is_risk = element >= risks->n_others;
  const guint *first = is_risk ? &risks->first_member[element - risks->n_others] : NULL;
  const guint *members = is_risk ? risks->members + first[0] : &element;
  Working other = now;
  for (guint i = 0; i < (is_risk ? first[1] - first[0] : 1); i++)
    if (causes[members[i]] == (is_down ? 1 : 0))
      other.counts[members[i] >= simulation->n_units] += is_down ? 1 : G_MAXUINT;
  return is_enough(simulation, now) != is_enough(simulation, other);
}

/* The proposal favours runs that fail, so an element that is drawn is judged by its own failures.
 */
static void add_importance(const SoftwareSimulation *simulation, const HfDraw *failures,
                           const guint *causes, HfMean *means)
{
  Working now = {{0, 0}};
  for (guint i = 0; i < simulation->risks->n_others; i++)
    now.counts[i >= simulation->n_units] += causes[i] == 0;
  for (guint i = 0, next = 0; i < count_events(simulation); i++) {
    const gboolean is_drawn = next < failures->count && failures->spans[next] == i;
    next += is_drawn;
    if ((is_drawn || simulation->hazards[i] == 0) &&
        decides(simulation, i, causes,
                is_drawn || simulation->chances[simulation->events[i]].up == 0, now))
      hf_mean_add(&means[i], failures->weight);
  }
}

static GArray *estimate_importance(const SoftwareSimulation *simulation, const HfTally *tally,
                                   HfMeasure unreliability)
{
  const guint n = count_events(simulation);
  const HfProposal *proposal = simulation->proposal;
  const double unseen = hf_proposal_unseen_failure(proposal, tally->means[FAILED], tally->n);
  g_autofree HfMeasure *values = g_new0(HfMeasure, n);
  g_autofree HfMeasure *birnbaum = g_new0(HfMeasure, n);
  for (guint i = 0; i < n; i++) {
    const guint event = simulation->events[i];
    const double down = simulation->chances[event].down, share = down > 0 ? down : 1;
    const HfMeasure mean = hf_mean_estimate(&tally->means[FIRST_ELEMENT + i], tally->n,
                                            down > 0 ? unseen : hf_proposal_heaviest(proposal));
    values[event] = down > 0 ? mean : hf_measure_exact(0);
    birnbaum[event] = (HfMeasure){fmin(mean.value / share, 1), fmin(mean.low / share, 1),
                                  fmin(mean.high / share, 1)};
  }
  GArray *ranking = hf_event_ranking(simulation->model, values, n);
  hf_event_ranking_add_factors(ranking, simulation->model, simulation->chances, birnbaum,
                               unreliability);
  return ranking;
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const SoftwareSimulation *simulation = (const SoftwareSimulation *)sampler;
  g_auto(HfDraw) failures = hf_draw_new(count_events(simulation));
  g_autofree guint *causes = certain_causes(simulation);

  for (guint64 i = 0; i < tally->n; i++) {
    hf_proposal_draw(simulation->proposal, random, &failures);
    count_causes(simulation, &failures, 1, causes);
    double time = time_of(simulation, causes), weight = failures.weight;
    if (sampler->n_means > FIRST_ELEMENT)
      add_importance(simulation, &failures, causes, tally->means + FIRST_ELEMENT);
    count_causes(simulation, &failures, -1, causes);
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
  if (sampler->n_means > FIRST_ELEMENT)
    result->importance = estimate_importance(simulation, tally, outcome.part);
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
  count_causes(simulation, failures, 1, simulation->pilot_causes);
  double time = time_of(simulation, simulation->pilot_causes);
  count_causes(simulation, failures, -1, simulation->pilot_causes);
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
  gboolean *on_path; /* each risk */
} SoftwareStructure;

static gboolean is_spared(const SoftwareSimulation *simulation, guint element,
                          const double *strikes)
{
  const HfRiskIndex *risks = simulation->risks;
  for (guint r = risks->first_risk[element]; r < risks->first_risk[element + 1]; r++) {
    const guint risk = risks->n_others + risks->risks[r];
    if (simulation->hazards[risk] > 0 && strikes[risk] <= simulation->hazards[risk])
      return FALSE;
  }
  return TRUE;
}

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  const SoftwareStructure *self = (const SoftwareStructure *)structure;
  const SoftwareSimulation *simulation = self->simulation;
  const HfRiskIndex *risks = simulation->risks;
  guint first = goal == 0 ? 0 : simulation->n_units, missing = goal == 0 ? 1 : simulation->needed;
  guint end = goal == 0 ? simulation->n_units : risks->n_others;

  for (guint i = first; i < end && missing > 0; i++, structure->steps++) {
    if (simulation->pilot_causes[i] > 0 || !is_spared(simulation, i, strikes) ||
        !hf_path_add(path, strikes, i, simulation->hazards[i]))
      continue;
    missing--;
    for (guint r = risks->first_risk[i]; r < risks->first_risk[i + 1]; r++)
      self->on_path[risks->risks[r]] = TRUE;
  }
  for (guint risk = 0; risk < risks->n_risks; risk++, structure->steps++) {
    if (self->on_path[risk])
      hf_path_add(path, strikes, risks->n_others + risk,
                  simulation->hazards[risks->n_others + risk]);
    self->on_path[risk] = FALSE;
  }
  return missing == 0;
}

static int compare_work(const void *a, const void *b)
{
  const Version *first = a, *second = b;
  return (first->work > second->work) - (first->work < second->work);
}

/* The model's index of risks, with the members numbered as in `events`. */
static HfRiskIndex *renumber_risks(const HfModel *model, const guint *events)
{
  g_autoptr(HfRiskIndex) index = hf_risk_index_new(model);
  g_autofree guint *place = g_new0(guint, index->n_others + 1);
  for (guint i = 0; i < index->n_others; i++)
    place[events[i]] = i + 1;
  return hf_risk_index_renumber(index, place, index->n_others);
}

HfResult *hf_nversion_simulate(const HfRun *run)
{
  const HfModel *model = run->compiled->model;
  const HfVoter *voter = hf_model_voter_at(model, 0);
  guint n_units = hf_model_count(model, HF_TAG_UNIT);
  guint n_versions = hf_model_count(model, HF_TAG_VERSION), n = hf_event_count(model);
  g_autofree double *speeds = g_new(double, n_units);
  g_autofree Version *versions = g_new0(Version, n_versions);
  g_autofree double *hazards = g_new(double, n);
  g_autofree guint *events = g_new0(guint, n);
  g_autofree HfChance *chances = hf_event_chances(model, 0);

  for (guint i = 0; i < n_units; i++)
    speeds[i] = hf_model_unit_at(model, i)->speed;
  for (guint i = 0; i < n_versions; i++)
    versions[i] = (Version){hf_model_version_at(model, i)->work + voter->test_work, n_units + i};
  qsort(versions, n_versions, sizeof *versions, compare_work);
  for (guint i = 0; i < n; i++) {
    events[i] = i >= n_units && i < n_units + n_versions ? versions[i - n_units].event : i;
    hazards[i] = chances[events[i]].up > 0 ? fabs(log(chances[events[i]].up)) : 0;
  }

  g_autoptr(HfRiskIndex) risks = renumber_risks(model, events);
  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, NULL, n);
  SoftwareSimulation simulation = {
      .sampler = {.n_means = FIRST_ELEMENT + (run->purpose == HF_PURPOSE_IMPORTANCE ? n : 0),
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
      .model = model,
      .risks = risks,
      .events = events,
      .chances = chances,
      .hazards = hazards,
      .deadline = hf_model_root(model)->deadline,
      .proposal = proposal};
  g_autofree gboolean *on_path = g_new0(gboolean, risks->n_risks + 1);
  g_autofree guint *causes = certain_causes(&simulation);
  SoftwareStructure structure = {{.n_events = n,
                                  .n_drawn = n,
                                  .n_groups = 1,
                                  .first_goal = (const guint[]){0, 2},
                                  .find_path = find_path,
                                  .most_terms = risks->n_risks > 0 ? MOST_TERMS : 0},
                                 &simulation,
                                 on_path};
  simulation.pilot_draw = hf_draw_new(n);
  simulation.pilot_causes = causes;
  simulation.usual_time = time_of(&simulation, causes);
  hf_proposal_learn(
      proposal,
      &(HfPilot){&simulation.sampler, run_pilot, &structure.base, n, HF_RARE_FAILURE, FALSE}, run);
  hf_draw_clear(&simulation.pilot_draw);
  return hf_sample(&simulation.sampler, run);
}
