/* The rate at which jobs arrive that will have brought the server down by a later time: the
 * arrival rate times the kernel. Its integral is the cumulative hazard, -log of the survival. */
#pragma once

#include "engine/budget.h"
#include "engine/server/bands.h"
#include "engine/server/kernel.h"

#define HF_FULL_RULE 16
#define HF_SHORT_RULE 5

typedef struct {
  guint order;
  double nodes[HF_FULL_RULE], weights[HF_FULL_RULE]; /* on (0, 1) */
} HfGaussRule;

typedef struct {
  const HfLoad *load;
  const HfKernel *kernel;
  const HfBands *bands; /* with these there is one rate; without, one for each column */
  guint n_rates;
  /* The time at which the jobs' ages are taken; INFINITY where they are old enough not to matter.
   * With `by_age`, for a constant arrival rate, the argument is the age itself. */
  double now;
  gboolean by_age;
  HfBudget *budget;
  HfGaussRule full_rule, short_rule;
} HfFatalRate;

HfFatalRate hf_fatal_rate_make(const HfLoad *load, const HfKernel *kernel, const HfBands *bands,
                               HfBudget *budget);

/* At `start` + `offset`, given apart so that the age of a job keeps its digits at a late time. */
void hf_fatal_rate_at(const HfFatalRate *fatal, double start, double offset, double *rates);
/* The end, after `from` and at most `to`, of a piece on which the rates are smooth. */
double hf_fatal_rate_piece(const HfFatalRate *fatal, double from, double to);
/* A piece from 0 on which the arrival rate may be infinite, and that is too short for anything
 * else to happen. */
gboolean hf_fatal_rate_is_singular(const HfFatalRate *fatal, double from, double to);
/* Adds the integrals of the rates over one piece, or a part of one. */
void hf_fatal_rate_add_piece(const HfFatalRate *fatal, const HfGaussRule *rule, double from,
                             double to, double *increments);
/* The integral of a single rate. */
double hf_fatal_rate_integral(const HfFatalRate *fatal, double from, double to);
