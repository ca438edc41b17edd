#include "engine/server/kernel.h"

#include <math.h>
#include <string.h>

#include "engine/parallel.h"
#include "engine/server/channels.h"
#include "engine/server/service.h"

/* The integrand has one term less than its integral. */
#define NODES (HF_KERNEL_TERMS - 1)
#define LANES 4
#define TOLERANCE 1e-12
/* Doubling from the least number to the greatest takes half as many. */
#define MOST_PANELS 4096

typedef struct {
  const HfLoad *load;
  const double *dependences;
  guint n_columns;
  double cosines[NODES][NODES];
  double *samples; /* by node and column; node 0 is the panel's far end */
  double *series;  /* of the integral over the panel, by term and column */
  double *totals;  /* up to the panel */
  double *floors;  /* less than the column reaches early on: the scale of the first panels */
} Builder;

static void sample(const Builder *builder, double age, double *values)
{
  const HfLoad *load = builder->load;
  double tail = hf_service_tail(load->laws, age);
  for (guint column = 0; column < builder->n_columns; column++) {
    HfChannels law = {load->channels, load->selection, builder->dependences[column]};
    values[column] = load->stress * tail * hf_channels_discounted_mean(law, load->stress * age);
  }
}

/* Fits a panel, and returns its worst error as a share of what is allowed. The integrand never
 * rises and the nodes include both ends, so no feature can hide between them. */
static double fit_panel(Builder *builder, double from, double width)
{
  gsize n = builder->n_columns;
  double worst = 0;

  for (guint node = 0; node < NODES; node++)
    sample(builder, from + width * (1 + builder->cosines[1][node]) / 2,
           &builder->samples[node * n]);
  for (gsize column = 0; column < n; column++) {
    double terms[NODES + 2] = {0};
    for (guint k = 0; k < NODES; k++) {
      for (guint node = 0; node < NODES; node++)
        terms[k] += (node % (NODES - 1) == 0 ? 1 : 2) * builder->samples[node * n + column] *
                    builder->cosines[k][node];
      terms[k] /= k == NODES - 1 ? 2 * (NODES - 1) : NODES - 1;
    }
    double at_start = 0;
    for (guint k = 1; k < HF_KERNEL_TERMS; k++) {
      double term = builder->series[k * n + column] = (terms[k - 1] - terms[k + 1]) * width / 4 / k;
      at_start += k % 2 ? -term : term;
    }
    builder->series[column] = builder->totals[column] - at_start;
    double error = (fabs(terms[NODES - 1]) + fabs(terms[NODES - 2])) * width / 8;
    double scale = fmax(builder->totals[column], builder->floors[column]);
    worst = fmax(worst, error / (TOLERANCE * scale + 1e-300));
  }
  return worst;
}

/* Adds the fitted panel to the totals, and returns whether the rest is negligible. As every job
 * with any stress has at least one channel's, the rest is at most the integrand over that. */
static gboolean accept_panel(Builder *builder)
{
  gsize n = builder->n_columns;
  gboolean settled = TRUE;
  for (gsize column = 0; column < n; column++) {
    builder->totals[column] = 0;
    for (guint k = HF_KERNEL_TERMS; k-- > 0;)
      builder->totals[column] += builder->series[k * n + column];
    if (builder->samples[column] / builder->load->stress > TOLERANCE * builder->totals[column])
      settled = FALSE;
  }
  return settled;
}

/* An age up to which the integrand keeps a good part of its height. */
static double early_age(const HfLoad *load)
{
  double age = fmin(load->horizon, 1 / load->stress / load->channels);
  while (age > 1e-290 && hf_service_tail(load->laws, age) < 0.1)
    age /= 2;
  return fmax(age, 1e-290);
}

static gboolean is_settled_at(const HfKernel *kernel, double age, double *values)
{
  hf_kernel_at(kernel, age, 0, kernel->n_columns, values);
  for (guint column = 0; column < kernel->n_columns; column++)
    if (values[column] < kernel->limits[column] * (1 - TOLERANCE))
      return FALSE;
  return TRUE;
}

HfKernel *hf_kernel_new(const HfLoad *load, const double *dependences, guint n_columns)
{
  gsize n = n_columns;
  g_autofree double *scratch = g_new0(double, (NODES + HF_KERNEL_TERMS + 1) * n);
  Builder builder = {.load = load,
                     .dependences = dependences,
                     .n_columns = n_columns,
                     .samples = scratch,
                     .series = scratch + NODES * n,
                     .floors = scratch + (NODES + HF_KERNEL_TERMS) * n,
                     .totals = g_new0(double, n)};
  g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) coefficients = g_array_new(FALSE, FALSE, sizeof(double));
  double age = 0, width = early_age(load);

  for (guint k = 0; k < NODES; k++)
    for (guint node = 0; node < NODES; node++)
      builder.cosines[k][node] = cos(G_PI * k * node / (NODES - 1));
  sample(&builder, width, builder.floors);
  for (gsize column = 0; column < n; column++)
    builder.floors[column] *= width;

  g_array_append_val(edges, age);
  for (gboolean settled = hf_load_is_harmless(load); !settled;) {
    double error = fit_panel(&builder, age, width);
    if (error > 1 && width > 1e-12 * age + 1e-300) {
      width /= 2;
      continue;
    }
    age += width;
    g_array_append_val(edges, age);
    g_array_append_vals(coefficients, builder.series, HF_KERNEL_TERMS * n_columns);
    settled = accept_panel(&builder) || edges->len > MOST_PANELS || age > 1e300;
    width *= error < 1e-3 ? 2 : 1.4;
  }

  HfKernel *kernel = g_new(HfKernel, 1);
  *kernel = (HfKernel){.n_columns = n_columns,
                       .n_panels = edges->len - 1,
                       .limits = builder.totals,
                       .unfinished = edges->len > MOST_PANELS};
  kernel->edges = g_array_steal(edges, NULL);
  kernel->coefficients = g_array_steal(coefficients, NULL);
  while (kernel->n_panels > 1 &&
         is_settled_at(kernel, kernel->edges[kernel->n_panels - 1], builder.samples))
    kernel->n_panels--;
  return kernel;
}

static double weigh(const double *values, const double *weights, guint count)
{
  double sum = 0;
  for (guint i = 0; i < count; i++)
    sum += values[i] * weights[i];
  return sum;
}

HfKernel *hf_kernel_blend(const HfKernel *kernel, guint first, guint count, const double *weights)
{
  gsize n_terms = (gsize)kernel->n_panels * HF_KERNEL_TERMS;
  HfKernel *blend = g_new(HfKernel, 1);
  *blend = (HfKernel){1,
                      kernel->n_panels,
                      g_memdup2(kernel->edges, (kernel->n_panels + 1) * sizeof(double)),
                      g_new(double, n_terms),
                      g_new(double, 1),
                      kernel->unfinished};
  for (gsize term = 0; term < n_terms; term++)
    blend->coefficients[term] =
        weigh(&kernel->coefficients[term * kernel->n_columns + first], weights, count);
  blend->limits[0] = weigh(&kernel->limits[first], weights, count);
  return blend;
}

void hf_kernel_free(HfKernel *kernel)
{
  g_free(kernel->edges);
  g_free(kernel->coefficients);
  g_free(kernel->limits);
  g_free(kernel);
}

guint hf_kernel_panel(const HfKernel *kernel, double age)
{
  guint low = 0, high = kernel->n_panels + 1;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    if (kernel->edges[middle] <= age)
      low = middle;
    else
      high = middle;
  }
  return low;
}

HF_VECTORIZED static void sum_series(const double *restrict series, gsize stride, double x,
                                     guint count, double *restrict values)
{
  /* Doubling the degree makes a shorter chain of operations than raising it by one. */
  double basis[HF_KERNEL_TERMS];
  basis[0] = 1;
  basis[1] = x;
#pragma GCC unroll 16
  for (guint k = 2; k < HF_KERNEL_TERMS; k++)
    basis[k] = 2 * basis[k / 2] * basis[(k + 1) / 2] - basis[k % 2];

  gsize column = 0;
  for (; column + LANES <= count; column += LANES) {
    double sums[LANES] = {0};
#pragma GCC unroll 17
    for (gsize k = 0; k < HF_KERNEL_TERMS; k++)
      for (gsize lane = 0; lane < LANES; lane++)
        sums[lane] += basis[k] * series[k * stride + column + lane];
    memcpy(&values[column], sums, sizeof sums);
  }
  for (; column < count; column++) {
    double sum = 0;
#pragma GCC unroll 17
    for (gsize k = 0; k < HF_KERNEL_TERMS; k++)
      sum += basis[k] * series[k * stride + column];
    values[column] = sum;
  }
}

void hf_kernel_at(const HfKernel *kernel, double age, guint first, guint count, double *values)
{
  if (age >= hf_kernel_settling_age(kernel) || kernel->n_panels == 0) {
    memcpy(values, &kernel->limits[first], count * sizeof *values);
    return;
  }
  gsize panel = hf_kernel_panel(kernel, age);
  double from = kernel->edges[panel], to = kernel->edges[panel + 1];
  sum_series(&kernel->coefficients[panel * HF_KERNEL_TERMS * kernel->n_columns + first],
             kernel->n_columns, (2 * age - from - to) / (to - from), count, values);
}
