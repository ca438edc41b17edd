#include "engine/server/fatal-rate.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

static HfGaussRule gauss_rule(guint order)
{
  gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(order);
  HfGaussRule rule = {.order = order};
  /* Only a lack of memory can fail here, which ends the program as it does in g_malloc(). */
  for (guint i = 0; i < order; i++)
    if (!table || gsl_integration_glfixed_point(0, 1, i, &rule.nodes[i], &rule.weights[i], table) !=
                      GSL_SUCCESS)
      g_error("GSL has no Gauss rule of order %u", order);
  gsl_integration_glfixed_table_free(table);
  return rule;
}

HfFatalRate hf_fatal_rate_make(const HfLoad *load, const HfKernel *kernel, const HfBands *bands,
                               HfBudget *budget)
{
  return (HfFatalRate){.load = load,
                       .kernel = kernel,
                       .bands = bands,
                       .n_rates = bands ? 1 : kernel->n_columns,
                       .now = INFINITY,
                       .budget = budget,
                       .full_rule = gauss_rule(HF_FULL_RULE),
                       .short_rule = gauss_rule(HF_SHORT_RULE)};
}

static void kernel_values(const HfFatalRate *fatal, double start, double offset, double *values)
{
  double time = start + offset, age = fatal->by_age ? time : (fatal->now - start) - offset;
  if (!fatal->bands) {
    hf_kernel_at(fatal->kernel, age, 0, fatal->n_rates, values);
    return;
  }
  double weights[HF_BAND_NODES], columns[HF_BAND_NODES], sum = 0;
  guint first = hf_bands_weigh(fatal->bands, hf_load_dependence(fatal->load, time), weights);
  hf_kernel_at(fatal->kernel, age, first, HF_BAND_NODES, columns);
  for (guint node = 0; node < HF_BAND_NODES; node++)
    sum += weights[node] * columns[node];
  values[0] = sum;
}

void hf_fatal_rate_at(const HfFatalRate *fatal, double start, double offset, double *rates)
{
  double arrivals = hf_curve_at(fatal->load->arrivals, start + offset);
  kernel_values(fatal, start, offset, rates);
  for (guint i = 0; i < fatal->n_rates; i++)
    rates[i] *= arrivals;
}

static double singular_end(const HfFatalRate *fatal)
{
  const HfKernel *kernel = fatal->kernel;
  return 1e-10 * fmin(fatal->load->horizon, hf_kernel_settling_age(kernel));
}

/* A power is smooth only between times of a bounded ratio. */
static double curve_piece(const HfFatalRate *fatal, const HfCurve *curve, double from)
{
  if (curve->shape != HF_TAG_POWER)
    return hf_curve_next_turn(curve, from);
  return fmax(from * (curve->exponent > 8 ? 2 : 4), singular_end(fatal));
}

gboolean hf_fatal_rate_is_singular(const HfFatalRate *fatal, double from, double to)
{
  return from == 0 && fatal->load->arrivals->shape == HF_TAG_POWER && to <= singular_end(fatal);
}

static double kernel_piece(const HfFatalRate *fatal, double from)
{
  const HfKernel *kernel = fatal->kernel;
  if (fatal->by_age) {
    guint panel = hf_kernel_panel(kernel, from);
    return panel < kernel->n_panels ? kernel->edges[panel + 1] : INFINITY;
  }
  guint panel = hf_kernel_panel(kernel, fatal->now - from);
  while (panel > 0 && fatal->now - kernel->edges[panel] <= from)
    panel--;
  return fatal->now - kernel->edges[panel];
}

static guint band_at(const HfFatalRate *fatal, double time)
{
  return hf_bands_find(fatal->bands, hf_load_dependence(fatal->load, time));
}

/* The dependence is monotone up to its next turn, so bisection finds where it leaves its band. */
static double dependence_piece(const HfFatalRate *fatal, double from, double to)
{
  const HfCurve *curve = fatal->load->dependence;
  double steady = hf_load_dependence_steady_from(fatal->load);
  if (from < steady)
    to = fmin(to, steady);
  else if (curve->shape != HF_TAG_SINUSOID)
    return to;
  to = fmin(to, curve_piece(fatal, curve, from));
  if (fatal->bands->n_bands == 1)
    return to;

  guint band = band_at(fatal, from);
  double inside = from;
  if (band_at(fatal, to) == band)
    return to;
  for (guint i = 0; i < 60 && to - inside > (inside - from) / 64; i++) {
    double middle = (inside + to) / 2;
    if (middle <= inside || band_at(fatal, middle) == band)
      inside = middle;
    else
      to = middle;
  }
  return to;
}

double hf_fatal_rate_piece(const HfFatalRate *fatal, double from, double to)
{
  to = fmin(to, fmin(kernel_piece(fatal, from), curve_piece(fatal, fatal->load->arrivals, from)));
  return fatal->bands ? dependence_piece(fatal, from, to) : to;
}

void hf_fatal_rate_add_piece(const HfFatalRate *fatal, const HfGaussRule *rule, double from,
                             double to, double *increments)
{
  double *rates = g_newa(double, fatal->n_rates);
  if (hf_fatal_rate_is_singular(fatal, from, to)) {
    kernel_values(fatal, 0, to / 2, rates);
    for (guint i = 0; i < fatal->n_rates; i++)
      increments[i] += rates[i] * hf_curve_integral(fatal->load->arrivals, to);
    return;
  }
  for (guint node = 0; node < rule->order; node++) {
    hf_fatal_rate_at(fatal, from, (to - from) * rule->nodes[node], rates);
    for (guint i = 0; i < fatal->n_rates; i++)
      increments[i] += rates[i] * rule->weights[node] * (to - from);
  }
}

double hf_fatal_rate_integral(const HfFatalRate *fatal, double from, double to)
{
  double cumulative = 0;
  g_assert(fatal->n_rates == 1);
  while (from < to && hf_budget_step(fatal->budget)) {
    double end = hf_fatal_rate_piece(fatal, from, to);
    hf_fatal_rate_add_piece(fatal, &fatal->full_rule, from, end, &cumulative);
    from = end;
  }
  return cumulative;
}
