/* The one limit on a computation: time, memory and cancellation. */
#pragma once

#include <math.h>

#include "engine/job.h"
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
  double deadline; /* on the job's clock */
  gsize memory;
  double progress_from, progress_to; /* its share of the job's progress */
  /* Of hf_budget_step(). What was computed since `spent` was set means nothing. */
  guint steps;
  gboolean spent;
} HfBudget;

/* Without a pool, which only some kernels need. */
static inline HfBudget hf_budget_new(HfJob *job, double seconds, gsize memory)
{
  return (HfBudget){
      .job = job, .deadline = hf_job_now(job) + seconds, .memory = memory, .progress_to = 1};
}

static inline double hf_budget_now(const HfBudget *budget)
{
  return hf_job_now(budget->job);
}

/* In seconds, and never below 0. */
static inline double hf_budget_left(const HfBudget *budget)
{
  return fmax(budget->deadline - hf_budget_now(budget), 0);
}

/* HF_ENDED_DONE, which is 0, while the computation may go on. */
static inline HfEnding hf_budget_check(const HfBudget *budget)
{
  if (hf_job_cancelled(budget->job))
    return HF_ENDED_CANCELLED;
  return hf_budget_now(budget) > budget->deadline ? HF_ENDED_OUT_OF_TIME : HF_ENDED_DONE;
}

/* For loops that are too short to read the clock each time. Returns whether they may go on. */
static inline gboolean hf_budget_step(HfBudget *budget)
{
  if (++budget->steps % 256 == 0 && !budget->spent)
    budget->spent = hf_budget_check(budget) != HF_ENDED_DONE;
  return !budget->spent;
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
  part.deadline = hf_budget_now(budget) + share * hf_budget_left(budget);
  part.spent = FALSE;
  return part;
}

static inline void hf_budget_progress(const HfBudget *budget, double fraction)
{
  hf_job_progress(budget->job, hf_budget_slice(budget, 0, fraction).progress_to);
}
