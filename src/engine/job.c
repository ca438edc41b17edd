#include "engine/job.h"

gboolean hf_job_cancelled(const HfJob *job)
{
  return job && g_cancellable_is_cancelled(job->cancellable);
}

gboolean hf_job_fail_if_cancelled(const HfJob *job, GError **error)
{
  return job && g_cancellable_set_error_if_cancelled(job->cancellable, error);
}

void hf_job_progress(HfJob *job, double fraction)
{
  if (job && job->progress)
    job->progress(job, CLAMP(fraction, 0, 1));
}

gboolean hf_job_wants_interim(const HfJob *job)
{
  return job && job->interim;
}

void hf_job_interim(HfJob *job, const HfResult *result)
{
  if (hf_job_wants_interim(job))
    job->interim(job, result);
}

double hf_now(void)
{
  return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}
