#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include "model/life.h"
#include "support/support.h"

static void test_against_gsl(void)
{
  static const double shapes[] = {0.4, 1, 1.7, 6};
  const double scale = 50, from = 3, to = 11;

  for (guint i = 0; i < 2 * G_N_ELEMENTS(shapes); i++) {
    const HfLife life = {1 / scale, NAN, shapes[i / 2], i % 2 * 20};
    const double at_from = gsl_cdf_weibull_Q(life.age + from, scale, life.shape);
    const double at_to = gsl_cdf_weibull_Q(life.age + to, scale, life.shape);
    hf_assert_near(hf_life_chance(life, from, to).up, at_to / at_from, 1e-12);
    hf_assert_near(hf_life_rate_at(life, to),
                   gsl_ran_weibull_pdf(life.age + to, scale, life.shape) / at_to, 1e-12);
    hf_assert_near(hf_life_time_at(life, hf_life_hazard(life, 0, to)), to, 1e-12);
    hf_assert_near(hf_life_time_at(life, hf_life_hazard(life, 0, 90)), 90.0, 1e-12);
  }
  hf_assert_near(hf_life_mean((HfLife){0.1, NAN, 2, 7}), 5 * sqrt(G_PI), 1e-14);
}

/* With the shape 2, the hazard is rate^2 (2 age t + t^2). */
static void test_short_time_at_great_age(void)
{
  const HfLife life = {1e-8, NAN, 2, 1e9};

  hf_assert_near(hf_life_hazard(life, 0, 1e-6), 2e-13, 1e-12);
  hf_assert_near(hf_life_time_at(life, 2e-13), 1e-6, 1e-12);
}

static void test_extremes(void)
{
  const HfLife steep = {1, NAN, 1000, 10};

  g_assert_cmpfloat(hf_life_chance(steep, 0, 1).up, ==, 0);
  g_assert_cmpfloat(hf_life_hazard(steep, 0, 0), ==, 0);
  g_assert_cmpfloat(hf_life_time_at(steep, 1), ==, 0);
  g_assert_cmpfloat(hf_life_hazard((HfLife){1e-9, NAN, 1000, 1}, 0, 1), ==, 0);
  g_assert_cmpfloat(hf_life_hazard((HfLife){0, NAN, 0.5, 0}, 0, 1), ==, 0);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/life/gsl", test_against_gsl);
  g_test_add_func("/life/great-age", test_short_time_at_great_age);
  g_test_add_func("/life/extremes", test_extremes);
  return g_test_run();
}
