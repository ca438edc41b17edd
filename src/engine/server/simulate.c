#include "engine/server/simulate.h"

#include <glib/gi18n.h>
#include <gsl/gsl_sort_double.h>

#include "engine/sampling/sampler.h"
#include "engine/server/channels.h"
#include "engine/server/draws.h"
#include "engine/server/service.h"
#include "model/error.h"

#define PILOT_RUNS 16
/* Runs go on to their failure if those of the pilot get there within this many events. */
#define PILOT_EVENTS 20000
#define MOST_EVENTS 4000000
#define EVENTS_PER_BATCH 20000
/* Lives whose mean square is this many times their squared mean have a heavy tail. It is 2 for a
 * constant hazard. */
#define HEAVY_TAIL 10

/* Each time of the curve has a further mean, of the failures up to it. */
enum { FAILED, LIFETIME, CUT_SHORT, CUT_LATE, N_MEANS };

typedef struct {
  HfSampler sampler;
  const HfLoad *load;
  const GArray *times;
  double last_time; /* of the curve, or the horizon */
  double until;     /* where runs end: that time, or INFINITY to find the lifetime */
} ServerSimulation;

typedef struct {
  double leaves;
  guint channels;
} Job;

/* The jobs in service are a binary heap by the time at which they leave. */
static void admit(GArray *heap, Job job)
{
  guint place = heap->len;
  Job *jobs = (Job *)g_array_set_size(heap, place + 1)->data;
  for (; place > 0 && jobs[(place - 1) / 2].leaves > job.leaves; place = (place - 1) / 2)
    jobs[place] = jobs[(place - 1) / 2];
  jobs[place] = job;
}

static Job release(GArray *heap)
{
  Job *jobs = (Job *)heap->data, first = jobs[0], last = jobs[heap->len - 1];
  guint length = heap->len - 1, place = 0;
  for (guint child = 1; child < length; place = child, child = 2 * place + 1) {
    child += child + 1 < length && jobs[child + 1].leaves < jobs[child].leaves;
    if (jobs[child].leaves >= last.leaves)
      break;
    jobs[place] = jobs[child];
  }
  jobs[place] = last;
  g_array_set_size(heap, length);
  return first;
}

typedef struct {
  double time; /* of the failure, or INFINITY for none up to the end; or where the run was cut */
  guint events;
  gboolean cut;
} Outcome;

/* The server fails when the integral of its hazard passes an exponential threshold. The baseline
 * and the load each have their own, as competing risks. */
static Outcome run(const ServerSimulation *simulation, HfRandom *random, GArray *heap,
                   guint most_events)
{
  const HfLoad *load = simulation->load;
  gsl_rng rng = hf_rng_on(random);
  HfMarkovPath markov_path = load->markov ? hf_markov_path_start(load->markov, random)
                                          : (HfMarkovPath){.leaves = INFINITY};
  double wears_out = hf_curve_invert_integral(load->baseline, hf_random_exponential(random));
  double end = fmin(wears_out, simulation->until), endurance = hf_random_exponential(random);
  double expected_jobs = hf_random_exponential(random), now = 0;
  double arrives = hf_curve_invert_integral(load->arrivals, expected_jobs);
  guint64 busy_channels = 0;

  g_array_set_size(heap, 0);
  if (hf_load_is_harmless(load))
    arrives = INFINITY;
  for (guint events = 0; events < most_events; events++) {
    double leaves = heap->len > 0 ? g_array_index(heap, Job, 0).leaves : INFINITY;
    double switches = isinf(arrives) ? INFINITY : markov_path.leaves;
    double next = fmin(fmin(arrives, leaves), fmin(switches, end));
    double hazard = load->stress * (double)busy_channels;

    if (hazard > 0 && (next - now) * hazard >= endurance)
      return (Outcome){now + endurance / hazard, events, FALSE};
    if (next == end)
      return (Outcome){end == wears_out ? end : INFINITY, events, FALSE};
    endurance -= (next - now) * hazard;
    now = next;
    if (now == leaves) {
      busy_channels -= release(heap).channels;
    } else if (now == switches) {
      hf_markov_path_jump(&markov_path);
    } else {
      HfChannels law = {load->channels, load->selection,
                        load->markov ? load->markov->values[markov_path.state]
                                     : hf_load_dependence(load, now)};
      gboolean first;
      guint channels = hf_channels_draw(law, &rng, &first);
      if (channels > 0)
        admit(heap, (Job){now + hf_service_draw(load->laws, &rng), channels});
      busy_channels += channels;
      expected_jobs += hf_random_exponential(random);
      arrives = fmax(hf_curve_invert_integral(load->arrivals, expected_jobs), now);
    }
  }
  return (Outcome){now, most_events, TRUE};
}

static HfMean count_as_mean(double count)
{
  return (HfMean){count, count, count > 0 ? 1 : 0};
}

static HfMean count_up_to(const double *sorted, gsize n, double time)
{
  gsize low = 0, high = n;
  while (low < high) {
    gsize middle = (low + high) / 2;
    if (sorted[middle] <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return count_as_mean((double)low);
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const ServerSimulation *simulation = (const ServerSimulation *)sampler;
  g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(Job));
  g_autofree double *failures = g_new(double, tally->n);

  for (guint64 i = 0; i < tally->n; i++) {
    Outcome outcome = run(simulation, random, heap, MOST_EVENTS);
    failures[i] = outcome.cut ? INFINITY : outcome.time;
    if (outcome.cut)
      hf_mean_add(&tally->means[outcome.time < simulation->last_time ? CUT_SHORT : CUT_LATE], 1);
    else if (isfinite(outcome.time))
      hf_mean_add(&tally->means[LIFETIME], outcome.time);
  }
  gsl_sort(failures, 1, tally->n);
  tally->means[FAILED] = count_up_to(failures, tally->n, simulation->load->horizon);
  for (guint i = 0; i < simulation->times->len; i++)
    tally->means[N_MEANS + i] =
        count_up_to(failures, tally->n, g_array_index(simulation->times, double, i));
}

static HfSplit split(const HfMean *failed, guint64 n)
{
  HfMean survived = count_as_mean((double)n - failed->sum);
  return hf_mean_split(&survived, failed, n, 1, 1);
}

static gboolean has_heavy_tail(const HfMean *lives, guint64 n)
{
  return lives->squares / lives->sum > HEAVY_TAIL * lives->sum / (double)n;
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const ServerSimulation *simulation = (const ServerSimulation *)sampler;
  const HfMean *means = tally->means;
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);
  HfSplit at_horizon = split(&means[FAILED], tally->n);

  hf_result_set(result, HF_MEASURE_RELIABILITY, at_horizon.part);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, at_horizon.rest);
  if (hf_load_may_last_forever(simulation->load))
    hf_result_set(result, HF_MEASURE_LIFETIME, hf_measure_exact(INFINITY));
  else if (isinf(simulation->until) && means[CUT_SHORT].sum + means[CUT_LATE].sum == 0)
    hf_result_set(result, HF_MEASURE_LIFETIME, hf_mean_estimate(&means[LIFETIME], tally->n, 0));
  else
    hf_result_add_note(result, _("A whole life has too many events to simulate, so there is no "
                                 "estimate of the lifetime."));
  if (hf_result_has(result, HF_MEASURE_LIFETIME) && !hf_load_may_last_forever(simulation->load) &&
      has_heavy_tail(&means[LIFETIME], tally->n))
    hf_result_add_note(result, _("A few very long lives make up most of the lifetime, so it may be "
                                 "too low, and so may its interval. The method “exact” has no such "
                                 "limit."));
  if (means[CUT_SHORT].sum > 0)
    hf_result_add_note(result, _("Some runs had too many events and were cut short. They count as "
                                 "survivors, so the survival is too high."));

  result->curves[HF_CURVE_SURVIVAL] = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  for (guint i = 0; i < simulation->times->len; i++) {
    HfCurvePoint point = {g_array_index(simulation->times, double, i),
                          split(&means[N_MEANS + i], tally->n).part};
    g_array_append_val(result->curves[HF_CURVE_SURVIVAL], point);
  }
  return result;
}

static double imprecision(HfSampler *sampler, const HfResult *result)
{
  const ServerSimulation *simulation = (const ServerSimulation *)sampler;
  const HfLoad *load = simulation->load;
  /* A server that cannot fail would never give a failure to be precise about. */
  if (hf_load_is_harmless(load) && hf_curve_integral(load->baseline, load->horizon) == 0)
    return 0;
  double worst = hf_measure_imprecision(result->measures[HF_MEASURE_UNRELIABILITY]);
  if (isinf(simulation->until) && hf_result_has(result, HF_MEASURE_LIFETIME))
    worst = fmax(worst, hf_measure_imprecision(result->measures[HF_MEASURE_LIFETIME]));
  return worst;
}

/* The mean number of events in a run, or NAN if one has more than `most_events`. */
static double run_pilot(const ServerSimulation *simulation, guint64 seed, guint most_events,
                        const HfJob *job)
{
  g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(Job));
  HfRandom random = hf_pilot_stream(seed);
  double events = 0;
  /* With more events than this a batch is one run, whatever the other runs would show. */
  for (guint i = 0; i < PILOT_RUNS && events <= PILOT_RUNS * EVENTS_PER_BATCH; i++) {
    Outcome outcome = run(simulation, &random, heap, most_events);
    if (outcome.cut || (outcome.events > PILOT_EVENTS && hf_job_cancelled(job)))
      return NAN;
    events += outcome.events;
  }
  return events / PILOT_RUNS;
}

HfResult *hf_server_simulate(const HfLoad *load, const GArray *times, const HfRun *whole,
                             GError **error)
{
  const HfOptions *options = &whole->options;
  const HfJob *job = whole->budget.job;
  ServerSimulation simulation = {.sampler = {.n_means = N_MEANS + times->len,
                                             .least_samples = 10000,
                                             .draw = draw,
                                             .summarize = summarize,
                                             .imprecision = imprecision},
                                 .load = load,
                                 .times = times,
                                 .last_time = load->horizon,
                                 .until = INFINITY};
  for (guint i = 0; i < times->len; i++)
    simulation.last_time = fmax(simulation.last_time, g_array_index(times, double, i));

  double events = hf_load_may_last_forever(load)
                      ? NAN
                      : run_pilot(&simulation, options->seed, PILOT_EVENTS, job);
  if (isnan(events)) {
    simulation.until = simulation.last_time;
    events = run_pilot(&simulation, options->seed, MOST_EVENTS / 2, job);
  }
  if (isnan(events)) {
    if (!hf_job_fail_if_cancelled(job, error))
      hf_fail(error, HF_ERROR_TOO_LARGE,
              _("One run of the server has millions of events, too many to simulate. Use the "
                "method “exact”, or a shorter “horizon”."));
    return NULL;
  }
  simulation.sampler.batch_size = (guint)ceil(EVENTS_PER_BATCH / (events + 4));
  return hf_sample(&simulation.sampler, whole);
}
