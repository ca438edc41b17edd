#include "engine/sampling/sampler.h"

#include <glib/gi18n.h>

#define SLOTS_PER_THREAD 16
#define FIRST_INTERIM_GAP 0.05
#define LONGEST_INTERIM_GAP 0.5

typedef struct {
  HfWork work;
  HfSampler *sampler;
  const HfOptions *options;
  const HfBudget *budget;
  double began;
  guint64 n_batches; /* that are in `total` */
  HfTally total;
  HfTally *slots; /* for the batches that are under way */
  guint n_slots;
  double interim_at, interim_gap;
  double nearness; /* the share of the samples that the precision will take */
} Loop;

static gboolean run_batch(HfWork *work, guint piece, guint thread)
{
  Loop *loop = (Loop *)work;
  HfSampler *sampler = loop->sampler;
  HfTally *tally = &loop->slots[piece];
  guint64 batch = loop->n_batches + piece;
  HfRandom random = hf_random_stream(loop->options->seed, batch);

  tally->n = sampler->batch_size;
  if (loop->options->samples > 0)
    tally->n = MIN(tally->n, loop->options->samples - batch * sampler->batch_size);
  tally->means = g_new0(HfMean, sampler->n_means);
  tally->pmf = sampler->has_pmf ? hf_pmf_new() : NULL;
  sampler->draw(sampler, &random, tally, thread);
  return !hf_budget_check(loop->budget);
}

static void clear_tally(HfTally *tally)
{
  g_clear_pointer(&tally->means, g_free);
  g_clear_pointer(&tally->pmf, hf_pmf_free);
}

static void run_batches(Loop *loop, HfThreadPool *pool, guint count)
{
  guint done = hf_thread_pool_run(pool, &loop->work, count);

  for (guint i = 0; i < done; i++) {
    HfTally *tally = &loop->slots[i];
    loop->total.n += tally->n;
    for (guint m = 0; m < loop->sampler->n_means; m++)
      hf_mean_merge(&loop->total.means[m], &tally->means[m]);
    if (tally->pmf)
      hf_pmf_merge(loop->total.pmf, tally->pmf);
    clear_tally(tally);
  }
  loop->n_batches += done;
}

static HfResult *summarize(const Loop *loop, gboolean with_pmf)
{
  HfTally tally = {loop->total.n, loop->total.means, with_pmf ? loop->total.pmf : NULL};
  HfResult *result = loop->sampler->summarize(loop->sampler, &tally);
  result->samples = tally.n;
  return result;
}

static double imprecision(const Loop *loop)
{
  g_autoptr(HfResult) result = summarize(loop, FALSE);
  return loop->sampler->imprecision ? loop->sampler->imprecision(loop->sampler, result)
                                    : hf_result_imprecision(result, HF_MEASURE_UNRELIABILITY);
}

static void report(Loop *loop)
{
  double now = hf_budget_now(loop->budget);
  guint64 wanted = loop->options->samples;
  double by_samples = wanted > 0 ? (double)loop->total.n / (double)wanted : loop->nearness;
  double by_time = (now - loop->began) / (loop->budget->deadline - loop->began);

  hf_budget_progress(loop->budget, fmin(fmax(by_samples, by_time), 1));
  if (now >= loop->interim_at && hf_job_wants_interim(loop->budget->job)) {
    g_autoptr(HfResult) result = summarize(loop, TRUE);
    result->seconds = now - loop->began;
    hf_job_interim(loop->budget->job, result);
    loop->interim_at = hf_budget_now(loop->budget) + loop->interim_gap;
    loop->interim_gap = fmin(2 * loop->interim_gap, LONGEST_INTERIM_GAP);
  }
}

/* Returns FALSE if it had to stop before there were `goal` batches. */
static gboolean run_until(Loop *loop, HfThreadPool *pool, guint64 goal)
{
  while (loop->n_batches < goal) {
    if (loop->n_batches > 0) {
      if (hf_budget_check(loop->budget))
        return FALSE;
      report(loop);
    }
    guint room = loop->n_batches > 0 ? loop->n_slots : hf_thread_pool_size(pool);
    run_batches(loop, pool, (guint)MIN(goal - loop->n_batches, room));
  }
  return TRUE;
}

static guint64 batches_for(const HfSampler *sampler, guint64 samples)
{
  return samples / sampler->batch_size + (samples % sampler->batch_size != 0);
}

/* The precision is looked at after numbers of batches that no thread count or clock affects. */
static gboolean run_until_precise(Loop *loop, HfThreadPool *pool)
{
  guint64 goal = MAX(batches_for(loop->sampler, loop->sampler->least_samples), 2);

  while (run_until(loop, pool, goal)) {
    double excess = imprecision(loop) / HF_SAMPLING_PRECISION;
    if (excess <= 1)
      return TRUE;
    loop->nearness = fmax(loop->nearness, 1 / (excess * excess));
    goal += MAX((guint64)((double)goal * fmin(excess * excess - 1, 1)), 2);
  }
  return FALSE;
}

gsize hf_sampler_bytes(const HfSampler *sampler)
{
  /* A pmf has at most a point for each sample, in a table that is not full. */
  gsize pmf = sampler->has_pmf ? 4 * sizeof(HfTimePoint) * sampler->batch_size : 0;
  return SLOTS_PER_THREAD * (sampler->n_means * sizeof(HfMean) + pmf);
}

HfResult *hf_sample(HfSampler *sampler, const HfRun *run)
{
  const HfOptions *options = &run->options;
  guint64 wanted = batches_for(sampler, options->samples);
  guint threads = wanted > 0 ? (guint)MIN(options->threads, wanted) : options->threads;
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(MAX(threads, 1));
  guint n_slots = SLOTS_PER_THREAD * hf_thread_pool_size(pool);
  g_autofree HfTally *slots = g_new0(HfTally, n_slots);
  Loop loop = {
      .work.run = run_batch,
      .sampler = sampler,
      .options = options,
      .budget = &run->budget,
      .began = hf_budget_now(&run->budget),
      .total = {0, g_new0(HfMean, sampler->n_means), sampler->has_pmf ? hf_pmf_new() : NULL},
      .slots = slots,
      .n_slots = n_slots,
      .interim_gap = FIRST_INTERIM_GAP,
  };

  gboolean done = wanted > 0 ? run_until(&loop, pool, wanted) : run_until_precise(&loop, pool);
  HfResult *result = summarize(&loop, TRUE);
  result->stopped = !done && hf_job_cancelled(run->budget.job);
  if (!done && !result->stopped)
    hf_result_add_note(result, "%s",
                       wanted > 0 ? _("The time limit came before all the samples were drawn.")
                                  : _("The time limit came before the intervals were within 1%."));
  clear_tally(&loop.total);
  return result;
}
