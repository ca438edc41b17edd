#include "engine/server/threat.h"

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

HfThreat hf_threat_make(const HfLoad *load, const HfKernel *kernel, const HfBands *bands,
                        HfBudget *budget)
{
  return (HfThreat){.load = load,
                    .kernel = kernel,
                    .bands = bands,
                    .n_rates = bands ? 1 : kernel->n_columns,
                    .now = INFINITY,
                    .budget = budget,
                    .full_rule = gauss_rule(HF_FULL_RULE),
                    .short_rule = gauss_rule(HF_SHORT_RULE)};
}

static void kernel_values(const HfThreat *threat, double start, double offset, double *values)
{
  double time = start + offset, age = threat->by_age ? time : (threat->now - start) - offset;
  if (!threat->bands) {
    hf_kernel_at(threat->kernel, age, 0, threat->n_rates, values);
    return;
  }
  double weights[HF_BAND_NODES], columns[HF_BAND_NODES], sum = 0;
  guint first = hf_bands_weigh(threat->bands, hf_load_dependence(threat->load, time), weights);
  hf_kernel_at(threat->kernel, age, first, HF_BAND_NODES, columns);
  for (guint node = 0; node < HF_BAND_NODES; node++)
    sum += weights[node] * columns[node];
  values[0] = sum;
}

void hf_threat_rates(const HfThreat *threat, double start, double offset, double *rates)
{
  double arrivals = hf_curve_at(threat->load->arrivals, start + offset);
  kernel_values(threat, start, offset, rates);
  for (guint i = 0; i < threat->n_rates; i++)
    rates[i] *= arrivals;
}

static double singular_end(const HfThreat *threat)
{
  const HfKernel *kernel = threat->kernel;
  return 1e-10 * fmin(threat->load->horizon, hf_kernel_settling_age(kernel));
}

/* A power is smooth only between times of a bounded ratio. */
static double curve_piece(const HfThreat *threat, const HfCurve *curve, double from)
{
  if (curve->shape != HF_TAG_POWER)
    return hf_curve_next_turn(curve, from);
  return fmax(from * (curve->exponent > 8 ? 2 : 4), singular_end(threat));
}

gboolean hf_threat_is_singular(const HfThreat *threat, double from, double to)
{
  return from == 0 && threat->load->arrivals->shape == HF_TAG_POWER && to <= singular_end(threat);
}

static double kernel_piece(const HfThreat *threat, double from)
{
  const HfKernel *kernel = threat->kernel;
  if (threat->by_age) {
    guint panel = hf_kernel_panel(kernel, from);
    return panel < kernel->n_panels ? kernel->edges[panel + 1] : INFINITY;
  }
  guint panel = hf_kernel_panel(kernel, threat->now - from);
  while (panel > 0 && threat->now - kernel->edges[panel] <= from)
    panel--;
  return threat->now - kernel->edges[panel];
}

static guint band_at(const HfThreat *threat, double time)
{
  return hf_bands_find(threat->bands, hf_load_dependence(threat->load, time));
}

/* The dependence is monotone up to its next turn, so bisection finds where it leaves its band. */
static double dependence_piece(const HfThreat *threat, double from, double to)
{
  const HfCurve *curve = threat->load->dependence;
  double steady = hf_load_dependence_steady_from(threat->load);
  if (from < steady)
    to = fmin(to, steady);
  else if (curve->shape != HF_TAG_SINUSOID)
    return to;
  to = fmin(to, curve_piece(threat, curve, from));
  if (threat->bands->n_bands == 1)
    return to;

  guint band = band_at(threat, from);
  double inside = from;
  if (band_at(threat, to) == band)
    return to;
  for (guint i = 0; i < 60 && to - inside > (inside - from) / 64; i++) {
    double middle = (inside + to) / 2;
    if (middle <= inside || band_at(threat, middle) == band)
      inside = middle;
    else
      to = middle;
  }
  return to;
}

double hf_threat_piece(const HfThreat *threat, double from, double to)
{
  to =
      fmin(to, fmin(kernel_piece(threat, from), curve_piece(threat, threat->load->arrivals, from)));
  return threat->bands ? dependence_piece(threat, from, to) : to;
}

void hf_threat_add_piece(const HfThreat *threat, const HfGaussRule *rule, double from, double to,
                         double *exposures)
{
  double *rates = g_newa(double, threat->n_rates);
  if (hf_threat_is_singular(threat, from, to)) {
    kernel_values(threat, 0, to / 2, rates);
    for (guint i = 0; i < threat->n_rates; i++)
      exposures[i] += rates[i] * hf_curve_integral(threat->load->arrivals, to);
    return;
  }
  for (guint node = 0; node < rule->order; node++) {
    hf_threat_rates(threat, from, (to - from) * rule->nodes[node], rates);
    for (guint i = 0; i < threat->n_rates; i++)
      exposures[i] += rates[i] * rule->weights[node] * (to - from);
  }
}

double hf_threat_integral(const HfThreat *threat, double from, double to)
{
  double exposure = 0;
  g_assert(threat->n_rates == 1);
  while (from < to && hf_budget_step(threat->budget)) {
    double end = hf_threat_piece(threat, from, to);
    hf_threat_add_piece(threat, &threat->full_rule, from, end, &exposure);
    from = end;
  }
  return exposure;
}
