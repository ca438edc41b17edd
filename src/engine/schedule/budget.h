/* What a pass over a circuit may spend, and what it finds. */
#pragma once

#include "engine/job.h"

typedef struct {
  const HfJob *job;
  double deadline; /* as hf_now() */
  gsize memory;
} HfBudget;

static inline gboolean hf_budget_spent(const HfBudget *budget)
{
  return hf_job_cancelled(budget->job) || hf_now() > budget->deadline;
}

/* Probabilities that add up to 1. */
typedef struct {
  double failure, success, unknown;
} HfMass;
