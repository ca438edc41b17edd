/* The probability that one job has brought the server down by the time that it is `age` old:
 * the integral of E[H exp(-H w)] Pr(service > w) from 0 to the age, where H is the job's stress.
 *
 * It is tabulated for several dependences at once, its columns, as Chebyshev series on shared
 * panels of age, to about 12 digits. */
#pragma once

#include "engine/server/load.h"

#define HF_KERNEL_TERMS 17

typedef struct {
  guint n_columns, n_panels;
  double *edges;        /* n_panels + 1, from 0. After the last, no column changes any more */
  double *coefficients; /* by panel, term and column */
  double *limits;       /* of the columns */
  gboolean unfinished;  /* the integrand was too ragged to fit, and the columns mean nothing */
} HfKernel;

HfKernel *hf_kernel_new(const HfLoad *load, const double *dependences, guint n_columns);
/* One column: the weighted sum of `count` columns from `first`. */
HfKernel *hf_kernel_blend(const HfKernel *kernel, guint first, guint count, const double *weights);
void hf_kernel_free(HfKernel *kernel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfKernel, hf_kernel_free)

/* The values of `count` columns from `first`. The age may be INFINITY. */
void hf_kernel_at(const HfKernel *kernel, double age, guint first, guint count, double *values);
/* The panel that holds an age; `n_panels` after the last edge. */
guint hf_kernel_panel(const HfKernel *kernel, double age);

static inline double hf_kernel_settling_age(const HfKernel *kernel)
{
  return kernel->edges[kernel->n_panels];
}
