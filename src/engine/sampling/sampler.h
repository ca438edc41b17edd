/* The loop that every simulation shares.
 *
 * Samples are drawn in numbered batches, each from a random stream of its own, and the batches are
 * added up in order. So the seed and the number of samples fix the result on any number of threads.
 * Without `samples` in the options it stops when the result is precise enough, or at the time
 * limit. It reports progress and interim results, and a cancelled job gets what there is so far. */
#pragma once

#include "engine/engine.h"
#include "engine/pmf.h"
#include "engine/random.h"
#include "engine/sampling/mean.h"

/* The relative half-width at which a simulation stops. */
#define HF_SAMPLING_PRECISION 0.01

/* What a batch, or all batches so far, have found. */
typedef struct {
  guint64 n;     /* samples */
  HfMean *means; /* as many as the sampler's `n_means` */
  HfPmf *pmf;    /* NULL unless the sampler has one, and when only the measures are wanted */
} HfTally;

typedef struct HfSampler HfSampler;

/* Embed it as the first member of the struct that holds the simulation's data. */
struct HfSampler {
  guint n_means;
  gboolean has_pmf;
  /* About a millisecond of work. It may depend on the model, but not on threads or clocks. */
  guint batch_size;
  /* The fewest samples after which it may stop as precise enough; 0 for two batches. */
  guint64 least_samples;
  /* Adds `tally->n` samples to a tally that starts empty. `thread`, for scratch space, is below the
   * options' `threads`. */
  void (*draw)(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread);
  /* A new result of HF_METHOD_SIMULATE. The loop fills in `samples` and `stopped`. */
  HfResult *(*summarize)(HfSampler *sampler, const HfTally *tally);
  /* The relative half-width that decides when to stop. If NULL, hf_result_imprecision(). */
  double (*imprecision)(HfSampler *sampler, const HfResult *result);
};

/* The memory that the loop takes for each thread. */
gsize hf_sampler_bytes(const HfSampler *sampler);

/* At least one batch is drawn, so there is always a result. */
HfResult *hf_sample(HfSampler *sampler, const HfRun *run);

/* A stream that no batch uses, for a trial run before the simulation. */
static inline HfRandom hf_pilot_stream(guint64 seed)
{
  return hf_random_stream(seed, G_MAXUINT64);
}
