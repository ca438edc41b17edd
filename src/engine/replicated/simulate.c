#include "engine/replicated/analysis.h"
#include "engine/replicated/blame.h"
#include "engine/replicated/cuts.h"
#include "engine/sampling/sampler.h"
#include "model/units.h"

/* Nanoseconds, roughly, which size the batches. */
#define BATCH_COST 1e6
#define SAMPLE_COST 100.0
#define LEAST_BATCHES 32
#define LEAST_SAMPLES 8192
#define PILOT_BLOCKS 64
#define PILOT_ROUNDS 2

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
  N_MEANS /* the importance of each element follows */
} Mean;

typedef struct {
  HfOutages *outages;
  HfRunner *runner;
  HfBlame *blame;
} Worker;

typedef struct {
  HfSampler sampler;
  const HfReplicatedAnalysis *analysis;
  HfNetworkRisk *risk;
  Worker *workers;
  guint n_workers;
  gboolean can_fail;
  double *task_hazards; /* each bounds the chance that the task's first choice fails by itself */
  double copy_hazard;   /* their sum */
} Simulation;

static Worker *worker_of(Simulation *simulation, guint thread)
{
  const HfReplicatedAnalysis *analysis = simulation->analysis;
  Worker *worker = &simulation->workers[thread];

  if (!worker->outages) {
    worker->outages = hf_outages_new(simulation->risk);
    worker->runner = hf_runner_new(analysis->system);
    hf_runner_set_copies(worker->runner, analysis->copies);
    if (analysis->options.importance)
      worker->blame = hf_blame_new(worker->outages, worker->runner);
  }
  return worker;
}

static void simulation_clear(Simulation *simulation)
{
  for (guint i = 0; i < simulation->n_workers; i++) {
    g_clear_pointer(&simulation->workers[i].blame, hf_blame_free);
    g_clear_pointer(&simulation->workers[i].runner, hf_runner_free);
    g_clear_pointer(&simulation->workers[i].outages, hf_outages_free);
  }
  g_free(simulation->workers);
  g_free(simulation->task_hazards);
  hf_network_risk_free(simulation->risk);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Simulation, simulation_clear)

static void add_runs(const HfReplicatedAnalysis *analysis, const HfRuns *runs,
                     const HfLanes *weights, HfMean *restrict means, HfPmf *pmf)
{
  double least = analysis->least_time, deadline = analysis->system->deadline;

  HF_EACH_LANE(lane) {
    double failure = weights->at[lane] * runs->failure.at[lane];
    double success = weights->at[lane] * runs->success.at[lane];
    double time = runs->time.at[lane], delay = MAX(time - least, 0);
    double on_time = hf_time_le(time, deadline) ? success : 0;
    double slowed = success * delay / time;

    hf_mean_add(&means[MEAN_FAILURE], failure);
    hf_mean_add(&means[MEAN_SUCCESS], success);
    hf_mean_add(&means[MEAN_PACE], success - slowed);
    hf_mean_add(&means[MEAN_PACE_LOST], failure + slowed);
    hf_mean_add(&means[MEAN_ON_TIME], on_time);
    hf_mean_add(&means[MEAN_MISSED], failure + (success - on_time));
    if (hf_time_le(time, least)) {
      means[MEAN_PROMPT].sum += success;
    } else if (success > 0) {
      means[MEAN_DELAYED].sum += success;
      hf_mean_add(&means[MEAN_DELAY], success * delay);
      hf_pmf_add(pmf, time, success);
    }
  }
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  Simulation *simulation = (Simulation *)sampler;
  const Worker *worker = worker_of(simulation, thread);
  HfOutages *outages = worker->outages;

  for (guint64 done = 0; done < tally->n; done += HF_LANES) {
    HfLanes weights;
    HfRuns runs;

    hf_outages_draw(outages, random);
    HF_EACH_LANE(lane)
      weights.at[lane] = done + lane < tally->n ? outages->failures[lane].weight : 0;
    if (worker->blame)
      hf_blame_run(worker->blame, &weights, &runs, tally->means + N_MEANS);
    else
      hf_runner_run(worker->runner, outages->cut, outages->keys, &runs, NULL);
    add_runs(simulation->analysis, &runs, &weights, tally->means, tally->pmf);
  }
}

/* Learns which failures of the network decide the rarer outcome: failure, or else success. */
static void run_pilot(Simulation *simulation)
{
  const Worker *worker = worker_of(simulation, 0);
  HfOutages *outages = worker->outages;
  HfRandom random = hf_pilot_stream(simulation->analysis->options.seed);
  double began = hf_now(), lead = 0;
  HfRuns runs;

  hf_outages_doom(outages);
  hf_runner_run(worker->runner, outages->cut, NULL, &runs, NULL);
  simulation->can_fail = runs.failure.at[0] > 0;

  for (guint round = 0; round <= PILOT_ROUNDS; round++) {
    for (guint block = 0; block < (round == 0 ? PILOT_BLOCKS / 8 : PILOT_BLOCKS); block++) {
      if (hf_job_cancelled(simulation->analysis->job) ||
          hf_now() - began > simulation->analysis->options.time_limit / 2)
        return;
      hf_outages_draw(outages, &random);
      hf_runner_run(worker->runner, outages->cut, outages->keys, &runs, NULL);
      HF_EACH_LANE(lane) {
        const HfFailureDraw *failures = &outages->failures[lane];
        if (round == 0)
          lead += failures->weight * (runs.success.at[lane] - runs.failure.at[lane]);
        else
          hf_failure_law_credit(simulation->risk->law, failures,
                                lead >= 0 ? runs.failure.at[lane] : runs.success.at[lane]);
      }
    }
    hf_failure_law_focus(simulation->risk->law);
  }
}

static HfMeasure scaled(HfMeasure measure, double factor)
{
  return (HfMeasure){measure.value * factor, measure.low * factor, measure.high * factor};
}

/* The least time plus the mean delay of a success. The errors of that ratio's two parts are added
 * as if they were independent, which overstates them. */
static HfMeasure mean_time(const HfReplicatedAnalysis *analysis, const HfTally *tally,
                           HfMeasure reliability, double weight, double unseen)
{
  double least = analysis->least_time, range = analysis->greatest_time - least;
  HfMeasure delay = hf_mean_estimate(&tally->means[MEAN_DELAY], tally->n, weight * range);

  if (reliability.value == 0)
    return (HfMeasure){NAN, NAN, NAN};
  double value = fmin(delay.value / reliability.value, range);
  double below = hypot(delay.value - delay.low, value * (reliability.high - reliability.value));
  double above = hypot(delay.high - delay.value, value * (reliability.value - reliability.low));
  return (HfMeasure){least + value, least + fmax(value - below / reliability.value, 0),
                     least + fmin(value + above / reliability.value + unseen * range, range)};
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

static void store_importance(const Simulation *simulation, const HfTally *tally, HfResult *result)
{
  const HfSystem *system = simulation->analysis->system;
  guint n = hf_system_n_elements(system), first_task = n - system->n_tasks;
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  g_autofree HfMeasure *values = g_new0(HfMeasure, n);
  /* What one more run could bring, had it been drawn. */
  double one_run = tally->means[MEAN_FAILURE].largest / (double)tally->n;

  for (guint i = 0; i < n; i++) {
    const HfMean *mean = &tally->means[N_MEANS + i];
    if (hf_system_element(system, i).rate == 0)
      continue;
    double slack = i < first_task
                       ? (mean->largest > 0 ? mean->largest / (double)tally->n : one_run)
                       : unreliability.high *
                             fmin(simulation->task_hazards[i - first_task], 1 / (double)tally->n);
    HfMeasure value = hf_mean_estimate_signed(mean, tally->n, slack);
    values[i] = (HfMeasure){CLAMP(value.value, 0, unreliability.value),
                            CLAMP(value.low, 0, unreliability.value),
                            CLAMP(value.high + slack, slack, unreliability.high)};
  }
  hf_replicated_analysis_store_importance(simulation->analysis, values, result);
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const Simulation *simulation = (Simulation *)sampler;
  const HfReplicatedAnalysis *analysis = simulation->analysis;
  const HfMean *means = tally->means;
  double least = analysis->least_time, deadline = analysis->system->deadline;
  double weight = hf_failure_law_heaviest(simulation->risk->law);
  double ceiling = simulation->can_fail ? weight : 0;
  gboolean steady = hf_time_le(analysis->greatest_time, least);
  /* Winners are drawn with their true chances, so a rare delay may not have shown yet. */
  double unseen = fmin(simulation->copy_hazard, 3 * weight / (double)tally->n);

  HfSplit failure = hf_mean_split(&means[MEAN_FAILURE], &means[MEAN_SUCCESS], tally->n, 1, ceiling);
  HfSplit pace = hf_mean_split(&means[MEAN_PACE_LOST], &means[MEAN_PACE], tally->n, 1,
                               steady ? ceiling : weight);
  HfSplit missed = hf_mean_split(&means[MEAN_MISSED], &means[MEAN_ON_TIME], tally->n, 1, weight);
  pace.rest.low *= 1 - unseen * (1 - least / analysis->greatest_time);
  missed.rest.low *= 1 - unseen;

  HfTaskMeasures measures = {
      .reliability = failure.rest,
      .unreliability = failure.part,
      .performability = scaled(pace.rest, 1 / least),
      .mean_time = mean_time(analysis, tally, failure.rest, weight, unseen),
      .on_time = !hf_time_le(least, deadline)                    ? hf_measure_exact(0)
                 : hf_time_le(analysis->greatest_time, deadline) ? failure.rest
                                                                 : missed.rest,
  };
  HfResult *result = hf_replicated_analysis_result(analysis, HF_METHOD_SIMULATE, &measures);
  if (tally->pmf)
    store_pmf(analysis, tally, result);
  if (tally->pmf && analysis->options.importance)
    store_importance(simulation, tally, result);
  return result;
}

static void find_task_hazards(Simulation *simulation)
{
  const HfReplicatedAnalysis *analysis = simulation->analysis;
  const HfSystem *system = analysis->system;

  simulation->task_hazards = g_new(double, system->n_tasks);
  hf_copy_list_time(system, analysis->copies, HF_SLOWEST_COPIES, simulation->task_hazards);
  for (guint i = 0; i < system->n_tasks; i++) {
    simulation->task_hazards[i] *= system->tasks[i].rate;
    simulation->copy_hazard += simulation->task_hazards[i];
  }
}

static guint batch_size(const HfReplicatedAnalysis *analysis)
{
  const HfSystem *system = analysis->system;
  double cost = SAMPLE_COST + 0.3 * analysis->copies->first[system->n_tasks] +
                0.1 * system->first_predecessor[system->n_tasks] +
                (system->is_tree ? 0.3 : 2) * system->n_links;
  return HF_LANES * (guint)fmax(BATCH_COST / cost / HF_LANES, 2);
}

static gsize worker_bytes(const Simulation *simulation)
{
  const HfSystem *system = simulation->analysis->system;
  g_autoptr(HfRunner) runner = hf_runner_new(system);

  return hf_outages_bytes(simulation->risk) + hf_runner_bytes(runner) +
         hf_sampler_bytes(&simulation->sampler) +
         (simulation->analysis->options.importance ? hf_blame_bytes(system) : 0);
}

HfResult *hf_replicated_simulate(const HfReplicatedAnalysis *analysis, GError **error)
{
  HfOptions options = analysis->options;
  double began = hf_now();
  guint batch = batch_size(analysis);
  g_auto(Simulation) simulation = {
      .sampler =
          {
              .n_means =
                  N_MEANS + (options.importance ? hf_system_n_elements(analysis->system) : 0),
              .has_pmf = TRUE,
              .batch_size = batch,
              .least_samples = MAX(LEAST_BATCHES * batch, LEAST_SAMPLES),
              .draw = draw,
              .summarize = summarize,
          },
      .analysis = analysis,
      .risk = hf_network_risk_new(analysis->system, analysis->copies),
  };

  gsize guide = hf_network_risk_favour_cuts(simulation.risk, analysis->copies, options.memory_cap);
  options.threads =
      hf_replicated_analysis_threads(analysis, guide + worker_bytes(&simulation), error);
  if (options.threads == 0)
    return NULL;
  simulation.n_workers = options.threads;
  simulation.workers = g_new0(Worker, options.threads);
  find_task_hazards(&simulation);
  run_pilot(&simulation);
  options.time_limit -= hf_now() - began;
  return hf_sample(&simulation.sampler, &options, analysis->job);
}
