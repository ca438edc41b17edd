#include "engine/server/service.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_poly.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_log.h>
#include <math.h>

/* From this shape on GSL's incomplete gamma function loses digits: all but two at 900,000. */
#define LARGE_SHAPE 2000
/* Below this one its early tail, which it takes from 1, is mostly rounding noise. */
#define TINY_SHAPE 1e-3

GPtrArray *hf_service_laws(const HfModel *model)
{
  g_autoptr(GArray) keys = hf_model_children(model, hf_model_first(model, HF_TAG_SERVICE));
  GPtrArray *laws = g_ptr_array_new();
  for (guint i = 0; i < keys->len; i++)
    g_ptr_array_add(laws, (gpointer)hf_model_get(model, g_array_index(keys, HfKey, i)));
  return laws;
}

/* Temme's uniform expansion, good to 1e-13 for a large shape. `ratio` is the time over the mean. */
static double narrow_gamma_tail(double shape, double ratio)
{
  static const double first[] = {-1. / 3,   1. / 12,        -2. / 135, 1. / 864,
                                 1. / 2835, -139. / 777600, 1. / 25515};
  static const double second[] = {-1. / 540, -1. / 288, 1. / 378, -77. / 77760};

  if (ratio < 0.1 || ratio > 3)
    return ratio < 1 ? 1 : 0;
  double distance = -gsl_sf_log_1plusx_mx(ratio - 1), eta = copysign(sqrt(2 * distance), ratio - 1);
  double series = gsl_poly_eval(first, G_N_ELEMENTS(first), eta) +
                  (gsl_poly_eval(second, G_N_ELEMENTS(second), eta) + 25. / 6048 / shape) / shape;
  return fmax(erfc(eta * sqrt(shape / 2)) / 2 +
                  exp(-shape * distance) / sqrt(2 * G_PI * shape) * series,
              0);
}

/* The power series of the lower incomplete gamma function, for `x` up to a tiny shape. */
static double early_gamma_tail(double shape, double x)
{
  /* log Γ(1 + a), from Euler's constant and ζ(2) to ζ(5). */
  static const double log_gamma[] = {0,
                                     -M_EULER,
                                     M_PI * M_PI / 12,
                                     -0.40068563438653143,
                                     0.27058080842778454,
                                     -0.20738555102867398};
  double series = 0, term = 1;
  for (guint k = 1; k <= 5; k++) {
    term *= -x / k;
    series += term * shape / (shape + k);
  }
  return -expm1(shape * log(x) - gsl_poly_eval(log_gamma, G_N_ELEMENTS(log_gamma), shape) +
                log1p(series));
}

double hf_law_tail(const HfElement *law, double time)
{
  const HfWeibull *weibull = hf_as_weibull(law);
  const HfGamma *gamma = hf_as_gamma(law);
  const HfLognormal *lognormal = hf_as_lognormal(law);

  if (time <= 0)
    return 1;
  if (weibull)
    return gsl_cdf_weibull_Q(time, weibull->scale, weibull->shape);
  if (gamma && gamma->shape >= LARGE_SHAPE)
    return narrow_gamma_tail(gamma->shape, time / gamma->scale / gamma->shape);
  if (gamma && gamma->shape < TINY_SHAPE && time / gamma->scale <= gamma->shape)
    return early_gamma_tail(gamma->shape, time / gamma->scale);
  if (gamma)
    return gsl_cdf_gamma_Q(time, gamma->shape, gamma->scale);
  if (lognormal)
    return gsl_cdf_lognormal_Q(time, lognormal->mu, lognormal->sigma);
  return exp(-time / ((const HfExponential *)law)->mean);
}

double hf_law_density(const HfElement *law, double time)
{
  const HfWeibull *weibull = hf_as_weibull(law);
  const HfGamma *gamma = hf_as_gamma(law);
  const HfLognormal *lognormal = hf_as_lognormal(law);

  if (weibull)
    return gsl_ran_weibull_pdf(time, weibull->scale, weibull->shape);
  if (gamma)
    return gsl_ran_gamma_pdf(time, gamma->shape, gamma->scale);
  if (lognormal)
    return gsl_ran_lognormal_pdf(time, lognormal->mu, lognormal->sigma);
  return gsl_ran_exponential_pdf(time, ((const HfExponential *)law)->mean);
}

static double draw(const HfElement *law, const gsl_rng *rng)
{
  const HfWeibull *weibull = hf_as_weibull(law);
  const HfGamma *gamma = hf_as_gamma(law);
  const HfLognormal *lognormal = hf_as_lognormal(law);

  if (weibull)
    return gsl_ran_weibull(rng, weibull->scale, weibull->shape);
  if (gamma)
    return gsl_ran_gamma(rng, gamma->shape, gamma->scale);
  if (lognormal)
    return gsl_ran_lognormal(rng, lognormal->mu, lognormal->sigma);
  return gsl_ran_exponential(rng, ((const HfExponential *)law)->mean);
}

double hf_service_tail(const GPtrArray *laws, double time)
{
  double tail = 0;
  for (guint i = 0; i < laws->len; i++)
    tail += (1 - tail) * hf_law_tail(laws->pdata[i], time);
  return tail;
}

double hf_service_draw(const GPtrArray *laws, const gsl_rng *rng)
{
  double longest = 0;
  for (guint i = 0; i < laws->len; i++)
    longest = fmax(longest, draw(laws->pdata[i], rng));
  return longest;
}
