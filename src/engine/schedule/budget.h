/* What a pass over a circuit may spend, and what it finds. */
#pragma once

#include <math.h>

#include "engine/job.h"

typedef struct {
  HfJob *job;
  double deadline; /* as hf_now() */
  gsize memory;
} HfBudget;

static inline gboolean hf_budget_spent(const HfBudget *budget)
{
  return hf_job_cancelled(budget->job) || hf_now() > budget->deadline;
}

/* With a deadline the clock is the better measure, and the caller reports that. */
static inline void hf_budget_report(const HfBudget *budget, double fraction)
{
  if (isinf(budget->deadline))
    hf_job_progress(budget->job, fraction);
}

/* Probabilities that add up to 1. */
typedef struct {
  double failure, success, unknown;
} HfMass;
