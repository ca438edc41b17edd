#include "model/kind.h"
#include "model/server/curve.h"
#include "model/server/markov.h"
#include "support/server.h"
#include "support/support.h"

#define CHAIN(first, second)                                                                       \
  "<markov-chain step='1'><state value='0' row='" first "'/><state value='1' row='" second         \
  "'/></markov-chain>"
#define PROCESS(first, second)                                                                     \
  "<markov-process><state value='0' row='" first "'/><state value='1' row='" second                \
  "'/></markov-process>"

static void test_problems(void)
{
  static const struct {
    HfTestServer parts;
    const char *words;
  } cases[] = {
      {{.baseline = ""}, "“baseline-hazard” has no curve"},
      {{.service = ""}, "“service” has no law"},
      {{.arrivals = "<sinusoid mean='1' amplitude='2' period='1'/>"}, "cannot be negative"},
      {{.arrivals = "<table/>"}, "no point"},
      {{.arrivals = "<table><point time='1' value='1'/><point time='1' value='2'/></table>"},
       "two points"},
      {{.dependence = "<constant value='1.5'/>"}, "between 0 and 1"},
      {{.dependence = "<power factor='0.2' exponent='1'/>"}, "reaches 2"},
      {{.dependence = "<markov-process/>"}, "no state"},
      {{.dependence = CHAIN("0.5 0.4", "0.5 0.5")}, "“row” of state 1 sums to 0.9"},
      {{.dependence = CHAIN("0.5 0.5", "1")}, "state 2 has 1 number"},
      {{.dependence = CHAIN("-0.5 1.5", "1 0")}, "negative"},
      {{.dependence = CHAIN("1 0", "0 1")}, "no single stationary law"},
      {{.dependence = PROCESS("-1 2", "1 -1")}, "must sum to 0"},
      {{.dependence = PROCESS("1 -1", "1 -1")}, "negative"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfModel) model = hf_test_server(cases[i].parts);
    g_autoptr(GArray) problems = hf_model_problems(model);
    g_assert_cmpuint(problems->len, ==, 1);
    hf_assert_contains(g_array_index(problems, HfProblem, 0).message, cases[i].words);
    hf_test_assert_round_trip(model);
  }
}

static void assert_stationary(const HfModel *model, const double *wanted, guint n_states)
{
  g_autoptr(GArray) problems = hf_model_problems(model);
  g_autoptr(HfMarkov) markov = hf_markov_new(model, hf_server_part(model, HF_TAG_DEPENDENCE));
  g_assert_cmpuint(problems->len, ==, 0);
  g_assert_cmpuint(markov->n_states, ==, n_states);
  for (guint i = 0; i < n_states; i++)
    hf_assert_near(markov->stationary[i], wanted[i], 1e-14);
}

static void test_stationary_law(void)
{
  g_autoptr(HfModel) paper = hf_test_example("traylor-chain");
  assert_stationary(paper, (double[]){0.25, 0.25, 0.5}, 3);
  g_autoptr(HfModel) periodic = hf_test_server((HfTestServer){.dependence = CHAIN("0 1", "1 0")});
  assert_stationary(periodic, (double[]){0.5, 0.5}, 2);
  g_autoptr(HfModel) absorbed = hf_test_server((HfTestServer){.dependence = CHAIN("0 1", "0 1")});
  assert_stationary(absorbed, (double[]){0, 1}, 2);
  g_autoptr(HfModel) rare =
      hf_test_server((HfTestServer){.dependence = PROCESS("-1e-20 1e-20", "1 -1")});
  assert_stationary(rare, (double[]){1, 1e-20}, 2);
}

static void test_curves(void)
{
  static const struct {
    const char *xml;
    double at_2, integral_to_4;
  } cases[] = {
      {"<constant value='3'/>", 3, 12},
      {"<sinusoid mean='1' amplitude='1' period='8'/>", 2, 4 + 8 / G_PI},
      {"<power factor='3' exponent='2'/>", 12, 64},
      {"<table><point time='3' value='4'/><point time='1' value='2'/></table>", 3, 12},
      {"<table><point time='0' value='0'/><point time='1' value='0'/>"
       "<point time='5' value='4'/></table>",
       1, 4.5},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfModel) model = hf_test_server((HfTestServer){.arrivals = cases[i].xml});
    g_autoptr(HfCurve) curve = hf_curve_new(model, hf_server_part(model, HF_TAG_ARRIVAL_RATE));
    hf_assert_near(hf_curve_at(curve, 2), cases[i].at_2, 1e-14);
    hf_assert_near(hf_curve_integral(curve, 4), cases[i].integral_to_4, 1e-14);
    for (guint area = 1; area < 30; area++)
      hf_assert_near(hf_curve_integral(curve, hf_curve_invert_integral(curve, area)), (double)area,
                     1e-13);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/server/problems", test_problems);
  g_test_add_func("/server/stationary-law", test_stationary_law);
  g_test_add_func("/server/curves", test_curves);
  return g_test_run();
}
