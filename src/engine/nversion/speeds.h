/* The distribution of the hardware's speed: section 3.1 of Levitin, Xie and Zhang (2007). */
#pragma once

#include "engine/budget.h"
#include "engine/nversion/hardware.h"

typedef struct {
  double speed, probability;
} HfSpeed;

typedef struct {
  HfSpeed *items; /* rising; the speed 0 may be among them */
  gsize length;
  /* Where speeds were rounded, the true speed is the listed one plus an error with this mean, which
   * is within these limits, except with the probability `doubt`. */
  double mean_error, least_error, greatest_error;
  double doubt;
} HfSpeeds;

/* An empty list. */
HfSpeeds *hf_speeds_new(void);
/* Adds the speeds of `term`, raised by its mean error. FALSE without the memory. */
gboolean hf_speeds_add(HfSpeeds *sum, const HfSpeeds *term, double weight);

/* These return NULL with more than `most_sums` sums, or when the budget ends. */

/* The product of the units' generating functions, with like terms collected. */
HfSpeeds *hf_speeds_collect(const HfHardware *hardware, gsize most_sums, const HfBudget *budget);
/* The same, but in a dense vector where the speeds are multiples of one decimal step. */
HfSpeeds *hf_speeds_exact(const HfHardware *hardware, gsize most_sums, const HfBudget *budget);
/* With each unit's speed rounded to a grid that gives about `most_sums` sums. */
HfSpeeds *hf_speeds_rounded(const HfHardware *hardware, gsize most_sums, const HfBudget *budget);

void hf_speeds_free(HfSpeeds *speeds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSpeeds, hf_speeds_free)
