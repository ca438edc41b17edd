/* The limit on a computation whose inner loops are too short to read the clock each time. */
#pragma once

#include "engine/job.h"

typedef struct {
  const HfJob *job;
  double until; /* on the clock of hf_now() */
  guint steps;
  gboolean spent; /* what was computed since this was set means nothing */
} HfBudget;

/* Counts a step, and returns whether the computation may go on. */
static inline gboolean hf_budget_step(HfBudget *budget)
{
  if (++budget->steps % 256 == 0 && !budget->spent)
    budget->spent = hf_job_cancelled(budget->job) || hf_now() > budget->until;
  return !budget->spent;
}
