#include "engine/replicated/analysis.h"
#include "engine/replicated/delays.h"
#include "engine/replicated/envelope.h"
#include "engine/replicated/hazards.h"
#include "engine/replicated/sampled-importance.h"
#include "engine/replicated/structure.h"
#include "model/units.h"

/* Nanoseconds, roughly, which size the batches. */
#define BATCH_COST 1e6
#define SAMPLE_COST 100.0
#define LEAST_BATCHES 16
#define LEAST_SAMPLES 8192
/* Runs in lanes are so cheap that cuts pay only where they are few, or failure has low odds. */
#define FEW_TASKS 200
#define RARE_AMONG_FEW 0.25
#define RARE_AMONG_MANY 0.002
/* Delays that copies cause more seldom than this are forced. */
#define RARE_DELAYS 0.02

/* Most come in pairs that add up to a known whole. */
typedef enum {
  MEAN_FAILURE,
  MEAN_SUCCESS,
  MEAN_PACE,      /* the least time over the time taken */
  MEAN_PACE_LOST, /* 1 less that */
  MEAN_ON_TIME,
  MEAN_MISSED,
  MEAN_PROMPT,  /* the successes at the least time */
  MEAN_DELAYED, /* the other successes */
  MEAN_DELAY,
  MEAN_DELAY_BY_FAILURE, /* products, for the correlations */
  MEAN_DELAY_BY_SUCCESS,
  N_MEANS /* the importance of each element follows */
} Mean;

typedef struct {
  HfOutages *outages;
  HfRunner *runner;
  HfImportanceSampler *importance;
} Worker;

typedef struct {
  HfSampler sampler;
  const HfReplicatedAnalysis *analysis;
  HfSpans *spans;
  HfDelays *delays;
  Worker *workers;
  guint n_workers;
  gboolean importance;
  HfResult *envelope;
  double *task_hazards; /* each bounds the chance that the task's first choice fails by itself */
  double copy_hazard;   /* their sum */
} TaskSimulation;

static Worker *worker_of(TaskSimulation *simulation, guint thread)
{
  const HfReplicatedAnalysis *analysis = simulation->analysis;
  Worker *worker = &simulation->workers[thread];

  if (!worker->outages) {
    worker->outages = hf_outages_new(simulation->spans);
    worker->runner = hf_runner_new(analysis->system);
    hf_runner_set_copies(worker->runner, analysis->copies);
    if (simulation->importance)
      worker->importance = hf_importance_sampler_new(worker->outages, worker->runner);
  }
  return worker;
}

static void simulation_clear(TaskSimulation *simulation)
{
  for (guint i = 0; i < simulation->n_workers; i++) {
    g_clear_pointer(&simulation->workers[i].importance, hf_importance_sampler_free);
    g_clear_pointer(&simulation->workers[i].runner, hf_runner_free);
    g_clear_pointer(&simulation->workers[i].outages, hf_outages_free);
  }
  g_free(simulation->workers);
  g_free(simulation->task_hazards);
  hf_result_unref(simulation->envelope);
  hf_delays_free(simulation->delays);
  hf_spans_free(simulation->spans);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TaskSimulation, simulation_clear)

static gboolean forces_delays(const TaskSimulation *simulation)
{
  return simulation->delays->chance > 0 && simulation->delays->chance < RARE_DELAYS;
}

/* A lane's sample is its run, and the calm run with the weight in `calm`. */
static void add_runs(const TaskSimulation *simulation, const HfRuns *runs, const HfLanes *weights,
                     const HfLanes *calm, HfMean *restrict means, HfPmf *pmf)
{
  double least = simulation->analysis->least_time,
         deadline = simulation->analysis->system->deadline;
  double calm_failure = simulation->delays->calm_failure,
         calm_success = simulation->delays->calm_success;

  HF_EACH_LANE(lane) {
    double failure = weights->at[lane] * runs->failure.at[lane] + calm->at[lane] * calm_failure;
    double drawn = weights->at[lane] * runs->success.at[lane],
           prompt = calm->at[lane] * calm_success;
    double time = runs->time.at[lane], delay = drawn * MAX(time - least, 0);
    double on_time = hf_time_le(time, deadline) ? drawn : 0;
    double slowed = delay / time;

    hf_mean_add(&means[MEAN_FAILURE], failure);
    hf_mean_add(&means[MEAN_SUCCESS], prompt + drawn);
    hf_mean_add(&means[MEAN_PACE], prompt + (drawn - slowed));
    hf_mean_add(&means[MEAN_PACE_LOST], failure + slowed);
    /* These two are of use only if the least time meets the deadline. */
    hf_mean_add(&means[MEAN_ON_TIME], prompt + on_time);
    hf_mean_add(&means[MEAN_MISSED], failure + (drawn - on_time));
    if (hf_time_le(time, least)) {
      prompt += drawn;
    } else if (drawn > 0) {
      means[MEAN_DELAYED].sum += drawn;
      hf_mean_add(&means[MEAN_DELAY], delay);
      means[MEAN_DELAY_BY_FAILURE].sum += delay * failure;
      means[MEAN_DELAY_BY_SUCCESS].sum += delay * (prompt + drawn);
      hf_pmf_add(pmf, time, drawn);
    }
    means[MEAN_PROMPT].sum += prompt;
  }
}

/* Each lane whose network has no failure runs with a delay, and keeps that share of its weight. The
 * rest goes to `calm`. */
static void run_with_delays(const HfDelays *delays, const Worker *worker, HfRandom *random,
                            HfLanes *weights, HfLanes *calm, HfRuns *runs)
{
  const HfOutages *outages = worker->outages;
  HfLanes first_delayed;

  HF_EACH_LANE(lane) {
    first_delayed.at[lane] = -1;
    if (outages->failures[lane].count > 0)
      continue;
    first_delayed.at[lane] = hf_delays_draw(delays, random);
    calm->at[lane] = weights->at[lane] * (1 - delays->chance);
    weights->at[lane] *= delays->chance;
  }
  hf_runner_run_delayed(worker->runner, outages->cut, outages->keys, &first_delayed, runs);
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  TaskSimulation *simulation = (TaskSimulation *)sampler;
  const Worker *worker = worker_of(simulation, thread);
  HfOutages *outages = worker->outages;
  gboolean forced = forces_delays(simulation);

  for (guint64 done = 0; done < tally->n; done += HF_LANES) {
    HfLanes weights, calm = {0};
    HfRuns runs, unforced;

    hf_outages_draw(outages, random);
    HF_EACH_LANE(lane)
      weights.at[lane] = done + lane < tally->n ? outages->failures[lane].weight : 0;
    HfLanes drawn = weights;
    if (forced)
      run_with_delays(simulation->delays, worker, random, &drawn, &calm, &runs);
    else if (!worker->importance)
      hf_runner_run(worker->runner, outages->cut, outages->keys, &runs, NULL);
    /* Last, since it leaves other outages behind. */
    if (worker->importance)
      hf_importance_sampler_run(worker->importance, &weights, forced ? &unforced : &runs,
                                tally->means + N_MEANS);
    add_runs(simulation, &runs, &drawn, &calm, tally->means, tally->pmf);
  }
}

static guint run_pilot(HfSampler *sampler, HfRandom *random)
{
  TaskSimulation *simulation = (TaskSimulation *)sampler;
  const Worker *worker = worker_of(simulation, 0);
  HfRuns runs;

  hf_outages_draw(worker->outages, random);
  hf_runner_run(worker->runner, worker->outages->cut, worker->outages->keys, &runs, NULL);
  HF_EACH_LANE(lane)
    hf_proposal_credit(simulation->spans->proposal, &worker->outages->failures[lane],
                       (HfChance){runs.success.at[lane], runs.failure.at[lane]});
  return HF_LANES;
}

static HfMeasure scaled(HfMeasure measure, double factor)
{
  return (HfMeasure){measure.value * factor, measure.low * factor, measure.high * factor};
}

/* Most winners are drawn with their true chances, so a rare delay may not have shown yet. This is
 * the weight of one more run with such a delay, or less if all of them together weigh less. */
static double unseen_weight(const TaskSimulation *simulation, const HfTally *tally,
                            double reliability)
{
  double heaviest = tally->means[MEAN_SUCCESS].largest, hazard = simulation->copy_hazard,
         forced = 0;

  if (forces_delays(simulation)) {
    hazard *= 1 - hf_proposal_quiet(simulation->spans->proposal);
    forced = heaviest * simulation->delays->chance;
  }
  return fmax(fmin(heaviest, (double)tally->n * reliability * hazard / HF_UNSEEN_EVENTS), forced);
}

/* A mean whose interval leaves room for one more sample of that size. */
static HfMean allowing(HfMean mean, double sample)
{
  if (mean.largest > 0)
    mean.largest = fmax(mean.largest, sample);
  return mean;
}

/* Adds two errors. Only their normal parts are correlated, not what allows for skew. */
static double add_errors(double a, double normal_a, double b, double normal_b, double correlation)
{
  return sqrt(fmax(a * a + b * b + 2 * correlation * fmin(a, normal_a) * fmin(b, normal_b), 0));
}

/* The least time plus the mean delay of a success, which is a ratio of two means. */
static HfMeasure mean_time(const HfReplicatedAnalysis *analysis, const HfTally *tally,
                           HfMeasure reliability, double weight, double unseen)
{
  if (reliability.value == 0)
    return (HfMeasure){NAN, NAN, NAN};
  const HfMean *means = tally->means;
  double least = analysis->least_time, range = analysis->greatest_time - least;
  HfMean delays = allowing(means[MEAN_DELAY], unseen * range);
  HfMeasure delay =
      scaled(hf_mean_estimate(&delays, tally->n, weight * range), 1 / reliability.value);
  HfMeasure share = scaled(reliability, 1 / reliability.value);
  double value = fmin(delay.value, range);

  /* The reliability comes from the smaller of these two. */
  gboolean by_failure = means[MEAN_FAILURE].sum <= means[MEAN_SUCCESS].sum;
  const HfMean *source = &means[by_failure ? MEAN_FAILURE : MEAN_SUCCESS];
  double products = means[by_failure ? MEAN_DELAY_BY_FAILURE : MEAN_DELAY_BY_SUCCESS].sum;
  double correlation =
      (by_failure ? 1 : -1) * hf_mean_correlation(&delays, source, products, tally->n);
  double of_delay = hf_mean_reach(&delays, tally->n) / reliability.value;
  double of_share = value * hf_mean_reach(source, tally->n) / reliability.value;

  double below = add_errors(delay.value - delay.low, of_delay, value * (share.high - 1), of_share,
                            correlation);
  double above = add_errors(delay.high - delay.value, of_delay, value * (1 - share.low), of_share,
                            correlation);
  return (HfMeasure){least + value, least + fmax(value - below, 0),
                     least + fmin(value + above, range)};
}

static void store_pmf(const HfReplicatedAnalysis *analysis, const HfTally *tally, HfResult *result)
{
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  double reliability = result->measures[HF_MEASURE_RELIABILITY].value;
  double delayed = tally->means[MEAN_DELAYED].sum, prompt = tally->means[MEAN_PROMPT].sum;

  /* Where the least time is the likely one, it is known best as what the others leave. */
  if (prompt > delayed && reliability * (double)tally->n > delayed)
    prompt = reliability * (double)tally->n - delayed;
  hf_pmf_merge(pmf, tally->pmf);
  if (prompt > 0)
    hf_pmf_add(pmf, analysis->least_time, prompt);
  hf_pmf_store(pmf, prompt + delayed > 0 ? reliability / (prompt + delayed) : 0, result);
}

static void store_importance(const TaskSimulation *simulation, const HfTally *tally,
                             HfResult *result)
{
  const HfSystem *system = simulation->analysis->system;
  guint n = hf_system_n_events(system), first_task = n - system->n_tasks;
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  g_autofree HfMeasure *values = g_new0(HfMeasure, n);
  /* What one more run could bring, had it been drawn. */
  double one_run = hf_proposal_unseen_failure(simulation->spans->proposal,
                                              tally->means[MEAN_FAILURE], tally->n) /
                   (double)tally->n;

  for (guint i = 0; i < n; i++) {
    const HfMean *mean = &tally->means[N_MEANS + i];
    if (hf_system_event(system, i).life.rate == 0)
      continue;
    double slack = i < first_task
                       ? fmax(mean->largest / (double)tally->n, one_run)
                       : unreliability.high *
                             fmin(simulation->task_hazards[i - first_task], 1 / (double)tally->n);
    HfMeasure value = hf_mean_estimate_signed(mean, tally->n, slack);
    values[i] = (HfMeasure){CLAMP(value.value, 0, unreliability.value),
                            CLAMP(value.low, 0, unreliability.value),
                            CLAMP(value.high + slack, slack, unreliability.high)};
  }
  result->importance = hf_replicated_ranking(simulation->analysis, values);
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const TaskSimulation *simulation = (TaskSimulation *)sampler;
  const HfReplicatedAnalysis *analysis = simulation->analysis;
  const HfMean *means = tally->means;
  double least = analysis->least_time, deadline = analysis->system->deadline;
  const HfProposal *proposal = simulation->spans->proposal;
  double weight = hf_proposal_heaviest(proposal);
  gboolean steady = hf_time_le(analysis->greatest_time, least);

  /* A cut of a slow pace ends a run only after a delay, which may be too rare to have come up. */
  double delays = (double)tally->n * (1 - hf_proposal_quiet(proposal) + simulation->delays->chance);
  HfMean failing = allowing(means[MEAN_FAILURE], fmin(hf_proposal_heaviest_cut(proposal), weight) *
                                                     fmin(delays / HF_UNSEEN_EVENTS, 1));
  HfSplit failure =
      hf_proposal_split(proposal, failing, means[MEAN_SUCCESS], tally->n, HF_SUCCESS_OF_STRUCTURE);
  double unseen = steady ? 0 : unseen_weight(simulation, tally, failure.rest.value);
  if (!steady && failure.rest.value < 0.5)
    unseen = fmax(unseen, hf_proposal_allow_success(proposal, means[MEAN_SUCCESS], tally->n, 1,
                                                    HF_SUCCESS_OF_STRUCTURE)
                              .largest);
  HfMean slowed = allowing(means[MEAN_PACE_LOST], unseen * (1 - least / analysis->greatest_time));
  HfSplit pace =
      hf_proposal_split(proposal, slowed, means[MEAN_PACE], tally->n, HF_SUCCESS_OF_STRUCTURE);
  HfSplit missed = hf_proposal_split(proposal, allowing(means[MEAN_MISSED], unseen),
                                     means[MEAN_ON_TIME], tally->n, HF_SUCCESS_OTHER);

  HfTaskMeasures measures = {
      .reliability = failure.rest,
      .unreliability = failure.part,
      .performability = scaled(pace.rest, 1 / least),
      .mean_time = mean_time(analysis, tally, failure.rest, weight, unseen),
      .on_time = !hf_time_le(least, deadline)                    ? hf_measure_exact(0)
                 : hf_time_le(analysis->greatest_time, deadline) ? failure.rest
                                                                 : missed.rest,
  };
  HfResult *result = hf_replicated_result(analysis, HF_METHOD_SIMULATE, &measures);
  if (tally->pmf)
    store_pmf(analysis, tally, result);
  hf_result_confine(result, simulation->envelope);
  if (tally->pmf && simulation->importance)
    store_importance(simulation, tally, result);
  return result;
}

static void find_task_hazards(TaskSimulation *simulation)
{
  const HfReplicatedAnalysis *analysis = simulation->analysis;
  const HfSystem *system = analysis->system;

  simulation->task_hazards = g_new(double, system->n_tasks);
  hf_copy_list_time(system, analysis->copies, HF_SLOWEST_COPIES, simulation->task_hazards);
  for (guint i = 0; i < system->n_tasks; i++) {
    simulation->task_hazards[i] =
        hf_task_hazard(&system->tasks[i], simulation->task_hazards[i], NULL);
    simulation->copy_hazard += simulation->task_hazards[i];
  }
}

static guint batch_size(const HfReplicatedAnalysis *analysis)
{
  const HfSystem *system = analysis->system;
  double cost = SAMPLE_COST + 0.3 * analysis->copies->first[system->n_tasks] +
                0.1 * system->first_predecessor[system->n_tasks] +
                (system->is_tree ? 0.3 : 2) * system->n_links +
                0.1 * system->risk_index->first_member[system->n_risks];
  return HF_LANES * (guint)fmax(BATCH_COST / cost / HF_LANES, 2);
}

static gsize worker_bytes(const TaskSimulation *simulation)
{
  const HfSystem *system = simulation->analysis->system;
  g_autoptr(HfRunner) runner = hf_runner_new(system);

  return hf_outages_bytes(simulation->spans) + hf_runner_bytes(runner) +
         hf_sampler_bytes(&simulation->sampler) +
         (simulation->importance ? hf_importance_sampler_bytes(system) : 0);
}

static HfResult *find_envelope(const HfReplicatedAnalysis *analysis)
{
  HfResult *result = hf_result_new(HF_METHOD_BOUNDS);
  HfMeasure failure = hf_unreliability_envelope(analysis->system, analysis->copies);

  hf_result_set(result, HF_MEASURE_UNRELIABILITY, failure);
  hf_result_set(result, HF_MEASURE_RELIABILITY, hf_measure_complement(failure, 1));
  return result;
}

HfResult *hf_replicated_simulate(const HfRun *run, GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  const HfSystem *system = analysis->system;
  HfRun own = *run;
  guint batch = batch_size(analysis);
  g_auto(TaskSimulation) simulation = {
      .sampler = {.n_means = N_MEANS + (run->options.importance ? hf_system_n_events(system) : 0),
                  .has_pmf = TRUE,
                  .batch_size = batch,
                  .least_samples = MAX(LEAST_BATCHES * batch, LEAST_SAMPLES),
                  .draw = draw,
                  .summarize = summarize},
      .analysis = analysis,
      .spans = hf_spans_new(system, analysis->copies),
      .delays = hf_delays_new(system, analysis->copies),
      .importance = run->options.importance,
      .envelope = find_envelope(analysis),
  };

  simulation.n_workers = own.options.threads =
      hf_replicated_threads(run, worker_bytes(&simulation), error);
  if (simulation.n_workers == 0)
    return NULL;
  simulation.workers = g_new0(Worker, simulation.n_workers);
  find_task_hazards(&simulation);
  g_autoptr(HfTaskStructure) structure = hf_task_structure_new(simulation.spans, analysis->copies);
  hf_proposal_learn(
      simulation.spans->proposal,
      &(HfPilot){&simulation.sampler, run_pilot, &structure->base, structure->base.n_events,
                 system->n_tasks <= FEW_TASKS ? RARE_AMONG_FEW : RARE_AMONG_MANY, FALSE},
      run);
  return hf_sample(&simulation.sampler, &own);
}
