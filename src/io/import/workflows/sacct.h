/* What Slurm's sacct prints. */
#pragma once

#include <glib.h>

/* Whether a row is a step of a job, as 11.batch, 11.extern, 11.0 and 12_3.batch are, and not a job.
 */
gboolean hf_sacct_is_step(const char *job_id);
