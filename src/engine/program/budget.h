/* What a computation may spend, and why it ended. */
#pragma once

#include "engine/engine.h"
#include "engine/parallel.h"

typedef enum {
  HF_ENDED_DONE,
  HF_ENDED_CANCELLED,
  HF_ENDED_OUT_OF_TIME,
  HF_ENDED_OUT_OF_MEMORY,
} HfEnding;

typedef struct {
  HfJob *job;
  HfThreadPool *pool;
  double deadline; /* on the clock of hf_now() */
  gsize memory;
  double progress_from, progress_to; /* its share of the job's progress */
} HfBudget;

static inline HfBudget hf_budget_new(const HfOptions *options, HfJob *job, HfThreadPool *pool)
{
  return (HfBudget){job, pool, hf_now() + options->time_limit, options->memory_cap, 0, 1};
}

static inline HfEnding hf_budget_check(const HfBudget *budget)
{
  if (hf_job_cancelled(budget->job))
    return HF_ENDED_CANCELLED;
  return hf_now() > budget->deadline ? HF_ENDED_OUT_OF_TIME : HF_ENDED_DONE;
}

/* The same limits, for the work between two fractions of the progress. */
static inline HfBudget hf_budget_slice(const HfBudget *budget, double from, double to)
{
  HfBudget slice = *budget;
  double span = budget->progress_to - budget->progress_from;
  slice.progress_from = budget->progress_from + from * span;
  slice.progress_to = budget->progress_from + to * span;
  return slice;
}

/* A budget with only a share of the time that is left. */
static inline HfBudget hf_budget_share(const HfBudget *budget, double share)
{
  HfBudget part = *budget;
  double now = hf_now();
  part.deadline = now + share * (budget->deadline - now);
  return part;
}

static inline void hf_budget_progress(const HfBudget *budget, double fraction)
{
  hf_job_progress(budget->job, hf_budget_slice(budget, 0, fraction).progress_to);
}
