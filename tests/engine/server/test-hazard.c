#include "engine/server/lifetime.h"
#include "engine/server/service.h"
#include "reference.h"
#include "support/server.h"
#include "support/support.h"

#define WAVE "<sinusoid mean='1' amplitude='0.8' period='3' phase='1'/>"
#define RAMP                                                                                       \
  "<table><point time='6' value='0.5'/><point time='1' value='0'/>"                                \
  "<point time='3' value='1'/></table>"
#define SWING "<sinusoid mean='0.5' amplitude='0.5' period='2'/>"
#define CHAIN(step)                                                                                \
  "<markov-chain step='" step "'><state value='0.1' row='1/3 1/3 1/3'/>"                           \
  "<state value='0.5' row='0 2/3 1/3'/><state value='0.9' row='1/3 0 2/3'/></markov-chain>"
#define CYCLE                                                                                      \
  "<markov-process><state value='0' row='-1 1 0'/><state value='0.6' row='0 -2 2'/>"               \
  "<state value='1' row='0.5 0 -0.5'/></markov-process>"
#define BRIEF "<exponential mean='0.25'/>"

static double exposure_of(const HfModel *model, HfReading reading, double time)
{
  HfBudget budget = {.deadline = INFINITY};
  g_autoptr(HfLoad) load = hf_load_new(model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  double value = hf_server_hazard_at(cumulative, reading, time);
  g_assert_false(budget.spent);
  return value;
}

static double lifetime_of(const HfModel *model, HfReading reading)
{
  HfBudget budget = {.deadline = INFINITY};
  g_autoptr(HfLoad) load = hf_load_new(model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  HfMeasure lifetime = hf_lifetime(load, cumulative, reading, &budget);
  g_assert_cmpfloat(lifetime.low, ==, lifetime.high);
  return lifetime.value;
}

static void compare(HfTestServer parts, double time, guint steps, double tolerance)
{
  g_autoptr(HfModel) model = hf_test_server(parts);
  g_autoptr(HfLoad) load = hf_load_new(model);
  for (HfReading reading = HF_READING_ARRIVAL; reading <= HF_READING_PUBLISHED; reading++)
    hf_assert_near(exposure_of(model, reading, time),
                   reference_cumulative(load, reading, time, steps), tolerance);
}

/* The later time is many periods past the settling age, so it is reached by leaps. */
static void test_all_pairs(void)
{
  static const char *const arrivals[] = {NULL, WAVE, RAMP, "<power factor='0.1' exponent='1'/>"};
  static const char *const dependences[] = {NULL, SWING, RAMP, CHAIN("0.5"), CYCLE};
  for (guint i = 0; i < G_N_ELEMENTS(arrivals); i++) {
    for (guint j = 0; j < G_N_ELEMENTS(dependences); j++) {
      HfTestServer parts = {
          .arrivals = arrivals[i], .service = BRIEF, .dependence = dependences[j]};
      compare(parts, 1.25, 200, 1e-8);
      compare(parts, 40.25, 40, 1e-8);
    }
  }
}

static void test_short_steps(void)
{
  compare((HfTestServer){.arrivals = WAVE, .dependence = CHAIN("0.01")}, 3, 200, 1e-9);
}

static void test_many_channels(void)
{
  HfTestServer parts = {.attributes =
                            "channels='10000' selection='0.5' stress='1e-4' horizon='10'"};
  compare(parts, 2, 16, 1e-11);
  parts.attributes = "channels='300' selection='0.5' stress='0.1' horizon='10'";
  parts.dependence = SWING;
  compare(parts, 2.5, 200, 1e-9);
  parts.dependence = RAMP;
  compare(parts, 4, 200, 1e-8);
}

static void test_dependence_held_at_1(void)
{
  compare((HfTestServer){.service = BRIEF, .dependence = "<power factor='1/144' exponent='2'/>"},
          30, 40, 1e-9);
}

/* A process that switches very fast acts as its stationary mix, which is the published reading. */
static void test_stiff_process(void)
{
  static const char *const arrivals[] = {NULL, WAVE};
  for (guint i = 0; i < G_N_ELEMENTS(arrivals); i++) {
    g_autoptr(HfModel) model = hf_test_server(
        (HfTestServer){.arrivals = arrivals[i],
                       .dependence = "<markov-process><state value='0' row='-1e6 1e6'/>"
                                     "<state value='1' row='3e6 -3e6'/></markov-process>"});
    hf_assert_near(exposure_of(model, HF_READING_ARRIVAL, 50),
                   exposure_of(model, HF_READING_PUBLISHED, 50), 1e-8);
  }
}

/* With so little stress, the cumulative hazard is the stress times the mean time that channels are
 * busy: 2.5 (t - 1 + exp(-t)), whatever the dependence. */
static void test_rare_failure(void)
{
  static const char *const dependences[] = {NULL, SWING, CHAIN("1"), CYCLE};
  for (guint i = 0; i < G_N_ELEMENTS(dependences); i++) {
    g_autoptr(HfModel) model = hf_test_server(
        (HfTestServer){.attributes = "channels='5' selection='0.5' stress='1e-19' horizon='10'",
                       .baseline = "<constant value='0'/>",
                       .dependence = dependences[i]});
    hf_assert_near(exposure_of(model, HF_READING_ARRIVAL, 3), 2.5e-19 * (2 + exp(-3)), 1e-9);
    hf_assert_near(exposure_of(model, HF_READING_ARRIVAL, 1000), 2.5e-19 * 999, 1e-9);
  }
}

/* Likewise, once the load has settled, the hazard is 2.5 stress times the mean service time. */
static void test_service_laws(void)
{
  const struct {
    const char *service;
    double mean;
  } laws[] = {{"<weibull shape='0.4' scale='2'/>", 2 * tgamma(3.5)},
              {"<gamma shape='0.3' scale='2'/>", 0.6},
              {"<gamma shape='400' scale='0.01'/>", 4},
              {"<lognormal mu='0' sigma='1.2'/>", exp(0.72)},
              {"<lognormal mu='1' sigma='0.001'/>", exp(1 + 5e-7)},
              {"<exponential mean='1'/><exponential mean='0.5'/>", 1.5 - 1 / 3.0}};
  for (guint i = 0; i < G_N_ELEMENTS(laws); i++) {
    g_autoptr(HfModel) model = hf_test_server(
        (HfTestServer){.attributes = "channels='5' selection='0.5' stress='1e-19' horizon='10'",
                       .baseline = "<constant value='0'/>",
                       .service = laws[i].service});
    double hazard = (exposure_of(model, HF_READING_ARRIVAL, 2e6) -
                     exposure_of(model, HF_READING_ARRIVAL, 1e6)) /
                    1e6;
    hf_assert_near(hazard, 2.5e-19 * laws[i].mean, 1e-9);
  }
}

/* Jobs that never end and one channel give the kernel 1 - exp(-u), and a Dawson integral. */
static void test_singular_arrivals(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='1' horizon='10'",
                     .baseline = "<constant value='0'/>",
                     .arrivals = "<power factor='1' exponent='-0.5'/>",
                     .service = "<exponential mean='1e20'/>",
                     .dependence = CYCLE});
  const double dawson_of_1 = 0.5380795069127684;
  hf_assert_near(exposure_of(model, HF_READING_ARRIVAL, 1), 2 - 2 * dawson_of_1, 1e-9);
  hf_assert_near(exposure_of(model, HF_READING_PUBLISHED, 1), 2 - 2 * dawson_of_1, 1e-9);
}

static void test_paper_lifetimes(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-lifetime");
  g_assert_cmpfloat_with_epsilon(lifetime_of(model, HF_READING_PUBLISHED), 17.36, 0.005);
  hf_test_set(model, "state[1].row=0.99 0.01");
  hf_test_set(model, "state[2].row=0.99 0.01");
  /* The paper cuts this one short, to 10.91. */
  g_assert_cmpfloat_with_epsilon(lifetime_of(model, HF_READING_PUBLISHED), 10.915, 0.005);
}

static void test_idle_lifetimes(void)
{
  const struct {
    const char *baseline;
    double lifetime;
  } cases[] = {
      {"<constant value='1e-12'/>", 1e12},
      {"<constant value='1e9'/>", 1e-9},
      {"<power factor='2' exponent='1'/>", sqrt(G_PI) / 2},
      {"<power factor='0.1' exponent='-0.9'/>", tgamma(11)},
      {"<sinusoid mean='1e-7' amplitude='1e-7' period='1' phase='1'/>", 1e7 - cos(1) / (2 * G_PI)}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfModel) model = hf_test_server(
        (HfTestServer){.baseline = cases[i].baseline, .arrivals = "<constant value='0'/>"});
    hf_assert_near(lifetime_of(model, HF_READING_ARRIVAL), cases[i].lifetime, 1e-8);
  }
}

/* Against the plain sum over every period, which the method only samples. */
static void test_rippled_lifetimes(void)
{
  static const char *const dependences[] = {SWING, CHAIN("1")};
  for (guint i = 0; i < G_N_ELEMENTS(dependences); i++) {
    g_autoptr(HfModel) model = hf_test_server(
        (HfTestServer){.service = "<exponential mean='0.1'/>", .dependence = dependences[i]});
    HfBudget budget = {.deadline = INFINITY};
    g_autoptr(HfLoad) load = hf_load_new(model);
    g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
    double sum = 0;
    for (double from = 0, width = 1 / 16.0; from < 640; from += width) {
      width = from < 2 ? width : 0.5;
      for (int node = -1; node <= 1; node++)
        sum += (node ? 5 : 8) / 18.0 * width *
               exp(-hf_server_hazard_at(cumulative, HF_READING_ARRIVAL,
                                        from + width * (0.5 + node * sqrt(0.15))));
    }
    hf_assert_near(lifetime_of(model, HF_READING_ARRIVAL), sum, 1e-8);
  }
}

/* The period is so long that all these times have one phase. */
static void test_long_periods(void)
{
  static const HfTestServer servers[] = {
      {.service = BRIEF, .arrivals = "<sinusoid mean='1' amplitude='0.8' period='1e11'/>"},
      {.service = BRIEF,
       .arrivals = RAMP,
       .dependence = "<markov-process><state value='0' row='-1e-11 1e-11'/>"
                     "<state value='1' row='1e-11 -1e-11'/></markov-process>"}};

  for (guint i = 0; i < G_N_ELEMENTS(servers); i++) {
    HfBudget budget = {.deadline = INFINITY};
    g_autoptr(HfModel) model = hf_test_server(servers[i]);
    g_autoptr(HfLoad) load = hf_load_new(model);
    g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
    for (guint time = 20; time <= 40; time += 10)
      for (HfReading reading = HF_READING_ARRIVAL; reading <= HF_READING_PUBLISHED; reading++)
        hf_assert_near(hf_server_hazard_at(cumulative, reading, time),
                       reference_cumulative(load, reading, time, 40), 1e-8);
    g_assert_false(budget.spent);
  }
}

/* With one channel the dependence has no say, and jobs of a mean age a have the kernel
 * limit × (1 - exp(-age / a)). They last a hundredth of a second, and the server a year. */
static void test_brief_jobs_late(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='1e-6' horizon='3e7'",
                     .baseline = "<constant value='0'/>",
                     .arrivals = "<power factor='1e-7' exponent='1'/>",
                     .service = "<exponential mean='0.01'/>",
                     .dependence = "<markov-process><state value='0' row='-1e-5 1e-5'/>"
                                   "<state value='1' row='1e-5 -1e-5'/></markov-process>"});
  double time = 3e7, age = 1 / (100 + 1e-6), limit = 1e-6 * age;

  hf_assert_near(exposure_of(model, HF_READING_ARRIVAL, time),
                 1e-7 * limit * (time * time / 2 - age * time + age * age), 1e-10);
}

/* For a whole shape the tail is a sum of Poisson probabilities. */
static void test_narrow_gamma(void)
{
  static const guint shapes[] = {1999, 2000, 900000};

  for (guint i = 0; i < G_N_ELEMENTS(shapes); i++) {
    g_autofree char *service = g_strdup_printf("<gamma shape='%u' scale='2'/>", shapes[i]);
    g_autoptr(HfModel) model = hf_test_server((HfTestServer){.service = service});
    g_autoptr(GPtrArray) laws = hf_service_laws(model);
    for (int score = -12; score <= 12; score++) {
      double mean = shapes[i] + score * 0.45 * sqrt(shapes[i]);
      long double term = expl((shapes[i] - 1) * logl(mean) - mean - lgammal(shapes[i])), sum = 0;
      for (guint count = shapes[i] - 1; count > mean || term > 1e-25; count--) {
        sum += term;
        term *= count / (long double)mean;
      }
      g_assert_cmpfloat_with_epsilon(hf_service_tail(laws, 2 * mean), (double)sum, 1e-11);
    }
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/server/cumulative/all-pairs", test_all_pairs);
  g_test_add_func("/server/cumulative/short-steps", test_short_steps);
  g_test_add_func("/server/cumulative/many-channels", test_many_channels);
  g_test_add_func("/server/cumulative/dependence-held-at-1", test_dependence_held_at_1);
  g_test_add_func("/server/cumulative/stiff-process", test_stiff_process);
  g_test_add_func("/server/cumulative/rare-failure", test_rare_failure);
  g_test_add_func("/server/cumulative/service-laws", test_service_laws);
  g_test_add_func("/server/cumulative/singular-arrivals", test_singular_arrivals);
  g_test_add_func("/server/cumulative/long-periods", test_long_periods);
  g_test_add_func("/server/cumulative/brief-jobs-late", test_brief_jobs_late);
  g_test_add_func("/server/cumulative/narrow-gamma", test_narrow_gamma);
  g_test_add_func("/server/lifetime/paper", test_paper_lifetimes);
  g_test_add_func("/server/lifetime/idle", test_idle_lifetimes);
  g_test_add_func("/server/lifetime/rippled", test_rippled_lifetimes);
  return g_test_run();
}
