/* The lifetime when GSL cannot solve the fit of a run of periods. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

#include "engine/server/lifetime.h"
#include "support/server.h"
#include "support/support.h"

static guint n_refusals;

/* Takes the place of GSL's own, and leaves rubbish behind as that does when it fails. */
int gsl_linalg_HH_svx(gsl_matrix *A, gsl_vector *x)
{
  n_refusals++;
  gsl_vector_set_zero(x);
  return GSL_ESING;
}

static void test_failed_fit(void)
{
  const double rate = 1e-2, swing = rate / (2 * G_PI);
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.baseline = "<sinusoid mean='1e-2' amplitude='1e-2' period='1'/>",
                     .arrivals = "<constant value='0'/>"});
  HfBudget budget = {.deadline = INFINITY};
  g_autoptr(HfLoad) load = hf_load_new(model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  const HfMeasure lifetime = hf_lifetime(load, cumulative, HF_READING_ARRIVAL, &budget);

  /* The first period by the midpoint rule; each later one is smaller by exp(-rate). */
  double first = 0;
  for (guint i = 0; i < 10000; i++) {
    const double time = (i + 0.5) / 10000;
    first += exp(-rate * time - swing * (1 - cos(2 * G_PI * time))) / 10000;
  }
  g_assert_cmpuint(n_refusals, >, 0);
  hf_assert_near(lifetime.value, first / -expm1(-rate), 1e-8);
  g_assert_cmpfloat(lifetime.low, ==, lifetime.high);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/lifetime/failed-fit", test_failed_fit);
  return g_test_run();
}
