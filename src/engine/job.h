/* How a long computation hears from its caller and reports back.
 *
 * Cancelling means "stop now": a method that has something to show, such as bounds or samples,
 * returns it with `stopped` set. Any other fails with G_IO_ERROR_CANCELLED. */
#pragma once

#include <gio/gio.h>

#include "engine/result.h"

typedef struct HfJob HfJob;

/* Every member may be NULL, and so may the job. The callbacks may run on any thread, several at
 * once. A caller with state of its own embeds the job as the first member of a larger struct. */
struct HfJob {
  GCancellable *cancellable;
  void (*progress)(HfJob *job, double fraction);
  /* A first answer, or a tighter one. */
  void (*interim)(HfJob *job, const HfResult *result);
  /* In seconds, in place of hf_now(): a test can make time pass at its own pace. */
  double (*clock)(void);
};

gboolean hf_job_cancelled(const HfJob *job);
/* Sets G_IO_ERROR_CANCELLED and returns TRUE if it is. */
gboolean hf_job_fail_if_cancelled(const HfJob *job, GError **error);
void hf_job_progress(HfJob *job, double fraction);
/* Whether anybody listens to interim results, and so whether they are worth making. */
gboolean hf_job_wants_interim(const HfJob *job);
void hf_job_interim(HfJob *job, const HfResult *result);

/* A job for a part of the work: cancelled with the whole, but reporting nothing. */
static inline HfJob hf_job_quiet(const HfJob *job)
{
  return job ? (HfJob){.cancellable = job->cancellable, .clock = job->clock} : (HfJob){0};
}

/* Seconds on the monotonic clock. */
double hf_now(void);

static inline double hf_job_now(const HfJob *job)
{
  return job && job->clock ? job->clock() : hf_now();
}
