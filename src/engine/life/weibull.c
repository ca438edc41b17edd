/* With x = ln(t / longest t) ≤ 0, r failures whose x sum to X, and A(β) = Σ exp(βx) over all units,
 * the log-likelihood of the shape β and of u = ln(scale / longest t) is, but for a constant,
 *
 *   l(β, u) = p(β) − r (exp(z) − 1 − z),  z = ln(A(β) / r) − βu,
 *   p(β) = r ln β + βX − r ln(A(β) / r) − r.
 *
 * So p is the profile of the shape, and its maximum solves 1/β + X/r = A'/A (Cohen 1965). The
 * intervals are the extremes of β and of u over the region where l is within χ²(0.95; 1) / 2 of its
 * maximum. That region is convex in β and βu, so each search has one answer. No power of a time is
 * above 1, whatever the unit. About 150 passes over the distinct times are made. */
#include "engine/life/weibull.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#define LEAST_TO_JUDGE 3
#define GOLDEN_STEPS 40

typedef struct {
  const HfLifeCount *counts;
  double *logs; /* x */
  guint n;
  double failures, failure_logs; /* r and X */
  double threshold;              /* of the log-likelihood, at the region's edge */
  GCancellable *cancellable;
} WeibullSample;

typedef struct {
  double log_mean; /* ln(A / r) */
  double profile, slope;
} ShapeProfile;

static ShapeProfile profile_at(const WeibullSample *sample, double shape)
{
  double sum = 0, derivative = 0, r = sample->failures;

  if (g_cancellable_is_cancelled(sample->cancellable))
    return (ShapeProfile){NAN, NAN, NAN};
  for (guint i = 0; i < sample->n; i++) {
    double term =
        (sample->counts[i].failed + sample->counts[i].survived) * exp(shape * sample->logs[i]);
    sum += term;
    derivative += term * sample->logs[i];
  }

  double log_mean = log(sum / r);
  return (ShapeProfile){log_mean, r * (log(shape) - log_mean - 1) + shape * sample->failure_logs,
                        1 / shape + sample->failure_logs / r - derivative / sum};
}

/* The root of a function that is positive at `from`, and changes its sign once in the direction of
 * `step`. */
static double find_root(gsl_function function, double from, double step)
{
  double value;

  while ((value = GSL_FN_EVAL(&function, from + step)) > 0) {
    from += step;
    step *= 2;
  }
  if (!isfinite(value))
    return NAN;

  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  int status =
      gsl_root_fsolver_set(solver, &function, fmin(from, from + step), fmax(from, from + step));
  for (guint i = 0; i < 200 && status == GSL_SUCCESS &&
                    gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > 1e-13;
       i++)
    status = gsl_root_fsolver_iterate(solver);

  double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
  gsl_root_fsolver_free(solver);
  return root;
}

static double slope_at(double log_shape, void *sample)
{
  return profile_at(sample, exp(log_shape)).slope;
}

static double margin_at(double log_shape, void *data)
{
  const WeibullSample *sample = data;

  return profile_at(sample, exp(log_shape)).profile - sample->threshold;
}

static double margin_left(double z, void *margin)
{
  return *(const double *)margin - (expm1(z) - z);
}

/* The highest u of the region at this shape, or with a `side` of −1 the negative of the lowest. */
static double reach_at(const WeibullSample *sample, double log_shape, double side)
{
  ShapeProfile at = profile_at(sample, exp(log_shape));
  double margin = (at.profile - sample->threshold) / sample->failures;
  double z =
      margin > 0 ? find_root((gsl_function){margin_left, &margin}, 0, -side * sqrt(margin)) : 0;

  return side * (at.log_mean - z) / exp(log_shape);
}

/* Golden-section search between the ends of the shape's interval. GSL's needs a point that is
 * better than both ends, which is not known here. */
static double scale_end(const WeibullSample *sample, double low, double high, double side)
{
  const double ratio = (sqrt(5) - 1) / 2;
  double best = low + ratio * (high - low), reach = reach_at(sample, best, side);

  for (guint i = 0; i < GOLDEN_STEPS; i++) {
    double other = high - ratio * (high - low), other_reach = reach_at(sample, other, side);
    if (other_reach > reach) {
      high = best;
      best = other;
      reach = other_reach;
    } else {
      low = high;
      high = other;
    }
  }
  return side * reach;
}

static HfAgeing judge(const HfWeibullFit *fit)
{
  if (fit->failures < LEAST_TO_JUDGE)
    return HF_AGEING_UNKNOWN;
  if (fit->shape.low > 1)
    return HF_AGEING_WEAR;
  return fit->shape.high < 1 ? HF_AGEING_EARLY_FAILURES : HF_AGEING_NEITHER;
}

static void estimate(WeibullSample *sample, double log_longest, HfWeibullFit *fit)
{
  double r = sample->failures, step = 1 / sqrt(r);
  /* The slope is positive up to the shape −r/X, since A' is never positive. */
  double best =
      find_root((gsl_function){slope_at, sample}, log(-r / sample->failure_logs) - 0.5, 1);
  ShapeProfile top = profile_at(sample, exp(best));

  sample->threshold = top.profile - pow(gsl_cdf_ugaussian_Pinv(0.975), 2) / 2;

  double low = find_root((gsl_function){margin_at, sample}, best, -step);
  double high = find_root((gsl_function){margin_at, sample}, best, step);
  double u = top.log_mean / exp(best);

  fit->shape = (HfMeasure){exp(best), exp(low), exp(high)};
  fit->scale = (HfMeasure){exp(log_longest + u),
                           exp(log_longest + fmin(u, scale_end(sample, low, high, -1))),
                           exp(log_longest + fmax(u, scale_end(sample, low, high, 1)))};
  fit->log_likelihood = top.profile - sample->failure_logs - r * log_longest;
  fit->failures = r;
  fit->ageing = judge(fit);
}

gboolean hf_weibull_fit(const GArray *lifetimes, GCancellable *cancellable, HfWeibullFit *fit,
                        GError **error)
{
  g_autofree double *logs = g_new(double, lifetimes->len + 1);
  WeibullSample sample = {.counts = (const HfLifeCount *)lifetimes->data,
                          .logs = logs,
                          .n = lifetimes->len,
                          .cancellable = cancellable};

  *fit = (HfWeibullFit){0};
  if (sample.n && sample.counts->time == 0) {
    fit->failed_at_zero = sample.counts++->failed;
    sample.n--;
  }

  double log_longest = sample.n ? log(sample.counts[sample.n - 1].time) : 0;
  for (guint i = 0; i < sample.n; i++) {
    logs[i] = log(sample.counts[i].time) - log_longest;
    sample.failures += sample.counts[i].failed;
    sample.failure_logs += sample.counts[i].failed * logs[i];
  }
  if (sample.failures == 0)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("a Weibull fit needs a failure at a time above 0"));
  if (sample.failure_logs == 0)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("no unit outlived the first failure, so the Weibull shape has no estimate"));
  estimate(&sample, log_longest, fit);
  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return FALSE;
  return (isfinite(fit->shape.low + fit->shape.high) && isfinite(fit->scale.value)) ||
         hf_fail(error, HF_ERROR_UNSUPPORTED,
                 _("the times or quantities are too extreme for a Weibull fit"));
}

const char *hf_ageing_sentence(HfAgeing ageing)
{
  static const char *const sentences[] = {
      [HF_AGEING_UNKNOWN] = N_("There are too few failures to tell wear from early failures."),
      [HF_AGEING_NEITHER] = N_("The data show neither wear nor early failures: the shape’s "
                               "interval includes 1, which is a constant failure rate."),
      [HF_AGEING_WEAR] = N_("The data show wear: the shape is above 1, so the failure rate rises "
                            "with age."),
      [HF_AGEING_EARLY_FAILURES] = N_("The data show early failures: the shape is below 1, so the "
                                      "failure rate falls with age.")};

  return _(sentences[ageing]);
}

const char *hf_ageing_name(HfAgeing ageing)
{
  static const char *const names[] = {[HF_AGEING_UNKNOWN] = "unknown",
                                      [HF_AGEING_NEITHER] = "neither",
                                      [HF_AGEING_WEAR] = "wear",
                                      [HF_AGEING_EARLY_FAILURES] = "early-failures"};

  return names[ageing];
}
