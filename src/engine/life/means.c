#include "engine/life/means.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* GSL's search does not always converge for large shapes; there the Cornish-Fisher series is good
 * to twelve digits. */
static double gamma_quantile(double p, double shape)
{
  if (shape < 1000)
    return gsl_cdf_gamma_Pinv(p, shape, 1);

  double z = gsl_cdf_ugaussian_Pinv(p), z2 = z * z, root = sqrt(shape);
  return shape + z * root + (z2 - 1) / 3 + z * (z2 - 7) / (36 * root) -
         (3 * z2 * z2 + 7 * z2 - 16) / (810 * shape) +
         z * (9 * z2 * z2 + 256 * z2 - 433) / (38880 * shape * root);
}

HfMeasure hf_poisson_rate(double failures, double time)
{
  if (!(time > 0))
    return (HfMeasure){NAN, NAN, NAN};
  return (HfMeasure){.value = failures / time,
                     .low = failures ? gamma_quantile(0.025, failures) / time : 0,
                     .high = gamma_quantile(0.975, failures + 1) / time};
}

/* Student's interval on the logarithm of the mean. A few times say little of their own spread, so
 * it is widened to the interval that is exact for exponential times. */
HfMeasure hf_mean_duration(const double *times, guint n)
{
  if (!n)
    return hf_measure_exact(NAN);

  double mean = gsl_stats_mean(times, 1, n), factor = 1;
  if (n > 1 && mean > 0)
    factor =
        exp(gsl_cdf_tdist_Pinv(0.975, n - 1) * gsl_stats_sd_m(times, 1, n, mean) / sqrt(n) / mean);
  return (HfMeasure){.value = mean,
                     .low = mean / fmax(factor, gamma_quantile(0.975, n) / n),
                     .high = mean * fmax(factor, n / gamma_quantile(0.025, n))};
}
