/* Units and labels in typed values, and the marks of assumed ones. */
#include "support/support.h"

#include "engine/sweep/variable.h"
#include "io/format.h"
#include "model/assumed.h"
#include "model/edit.h"
#include "model/editing/editing.h"
#include "model/labels.h"
#include "model/quantity.h"
#include "model/rates.h"
#include "model/units.h"
#include "model/value.h"

static const char network[] =
    "<holdfast version='2' kind='distributed-program' mission-time='60' assumed='mission-time'>"
    "<network><node id='0' label='New York' role='server' reliability='0.9' assumed='reliability'/>"
    "<node id='1' label='Köln' role='switch' failure-rate='1' assumed=' role failure-rate'/>"
    "<node id='2' label='Twin' role='server'/><node id='a,b' label='Twin' role='server'/>"
    "<link id='L' from='0' to='1'/></network></holdfast>";

static void test_values(void)
{
  static const struct {
    const char *text;
    HfDimension dimension;
    double wanted; /* with the time unit "h"; NAN for a refusal */
  } cases[] = {
      {"3", HF_DIMENSION_TIME, 3},
      {"57m", HF_DIMENSION_TIME, 0.95},
      {"1m 30s", HF_DIMENSION_TIME, 0.025},
      {"1h30min", HF_DIMENSION_TIME, 1.5},
      {"1 hour and 15 minutes", HF_DIMENSION_TIME, 1.25},
      {"360ms", HF_DIMENSION_TIME, 1e-4},
      {"01:30:00", HF_DIMENSION_TIME, 1.5},
      {"1-02:00:00", HF_DIMENSION_TIME, 26},
      {"1-02:30", HF_DIMENSION_TIME, 26.5},
      {"00:36.000", HF_DIMENSION_TIME, 0.01},
      {"2 Days", HF_DIMENSION_TIME, 48},
      {"1 day, 2:00:00", HF_DIMENSION_TIME, 26},
      {"0 days 01:30:00", HF_DIMENSION_TIME, 1.5},
      {"1,5\u00a0h", HF_DIMENSION_TIME, 1.5},
      {"1e3 h", HF_DIMENSION_TIME, 1000},
      {"2y", HF_DIMENSION_TIME, 17532},
      {"P1DT1H30M", HF_DIMENSION_TIME, 25.5},
      {"90min", HF_DIMENSION_WORK, 1.5},
      {"500 FIT", HF_DIMENSION_RATE, 5e-7},
      {"1/4", HF_DIMENSION_RATE, 0.25},
      {"12/d", HF_DIMENSION_RATE, 0.5},
      {"2 1/min", HF_DIMENSION_RATE, 120},
      {"2%/year", HF_DIMENSION_RATE, 0.02 / 8766},
      {"1 in 2 years", HF_DIMENSION_RATE, 1 / 17532.0},
      {"3 per 1e6 h", HF_DIMENSION_RATE, 3e-6},
      {"every 4 hours", HF_DIMENSION_RATE, 0.25},
      {"99.9%", HF_DIMENSION_NONE, 0.999},
      {"300 m", HF_DIMENSION_LENGTH, 0.3},
      {"10 miles", HF_DIMENSION_LENGTH, 16.09344},
      {"01:30", HF_DIMENSION_TIME, NAN},
      {"1:75:00", HF_DIMENSION_TIME, NAN},
      {"1,234 h", HF_DIMENSION_TIME, NAN},
      {"5M", HF_DIMENSION_TIME, NAN},
      {"1h 30", HF_DIMENSION_TIME, NAN},
      {"1s 1h", HF_DIMENSION_TIME, NAN},
      {"2024-01-02 10:00:00", HF_DIMENSION_TIME, NAN},
      {"1e308 y", HF_DIMENSION_TIME, NAN},
      {"PT", HF_DIMENSION_TIME, NAN},
      {"2 years", HF_DIMENSION_RATE, NAN},
      {"1/0 h", HF_DIMENSION_RATE, NAN},
      {"3 h", HF_DIMENSION_SPEED, NAN},
      {"3 h", HF_DIMENSION_NONE, NAN},
      {"", HF_DIMENSION_TIME, NAN},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    double value = NAN;
    g_test_message("%s", cases[i].text);
    const gboolean read = hf_quantity_parse(cases[i].text, cases[i].dimension, HF_HOURS,
                                            HF_DECIMAL_POINT, &value, &error);
    g_assert_cmpint(read, ==, !isnan(cases[i].wanted));
    g_assert_cmpint(read, ==, error == NULL);
    if (read)
      hf_assert_near(value, cases[i].wanted, 1e-14);
  }
}

static void test_rate_forms(void)
{
  HfLife life = hf_life_with_rate(0);

  g_assert_true(hf_rate_parse("2 years", HF_RATE_MTBF, HF_DAYS, &life, NULL));
  hf_assert_near(life.rate, 1 / 730.5, 1e-14);
  g_assert_true(hf_rate_parse("1/day", HF_RATE_FIT, HF_HOURS, &life, NULL));
  hf_assert_near(life.rate, 1 / 24.0, 1e-14);
  g_assert_true(hf_rate_parse("500", HF_RATE_FIT, HF_HOURS, &life, NULL));
  hf_assert_near(life.rate, 5e-7, 1e-14);
}

static void test_assignments(void)
{
  g_autoptr(HfModel) model = hf_test_parse(network);

  g_assert_true(hf_variable_assign(model, "holdfast.mission-time=90min", NULL));
  g_assert_true(hf_variable_assign(model, "New York.mtbf=1d", NULL));
  g_assert_true(hf_variable_assign(model, "all:link.reliability=99%", NULL));
  g_assert_cmpfloat(hf_model_root(model)->mission_time, ==, 5400);
  hf_assert_near(hf_model_node_at(model, 0)->failure_rate, 1 / 86400.0, 1e-14);
  g_assert_cmpfloat(hf_model_link_at(model, 0)->reliability, ==, 0.99);
  /* A rate that is given replaces a reliability, even if it is 0. */
  g_assert_true(hf_variable_assign(model, "all:link.failure-rate=0", NULL));
  g_assert_true(isnan(hf_model_link_at(model, 0)->reliability));
  g_assert_false(hf_variable_assign(model, "all:task.work=1", NULL));
  g_assert_false(hf_variable_assign(model, "0.x=5%", NULL));
}

static char *find_all(const HfModel *model, const char *names)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) keys = hf_label_find_all(model, HF_TAG_BIT(HF_TAG_NODE), names, &error);
  GString *ids = g_string_new(error ? error->message : "");

  for (guint i = 0; keys && i < keys->len; i++)
    g_string_append_printf(ids, "<%s>", hf_model_get(model, g_array_index(keys, HfKey, i))->id);
  return g_string_free(ids, FALSE);
}

static void test_labels(void)
{
  static const char *const cases[][2] = {{"New York, Ko\u0308ln", "<0><1>"},
                                         {"2 a,b 2", "<2><a,b>"},
                                         {"KÖLN,0", "<1><0>"},
                                         {"Köln 2", "<1><2>"},
                                         {"0,Twin", "ids: 2, a,b"},
                                         {"0,Old York", "“Old York”"},
                                         {"L", "no <node>"}};
  g_autoptr(HfModel) model = hf_test_parse(network);

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *found = find_all(model, cases[i][0]);
    hf_assert_contains(found, cases[i][1]);
  }
}

static gboolean saves_as(const HfModel *model, const char *part)
{
  g_autoptr(GBytes) bytes = hf_format_write(model);

  return g_strstr_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes), part) != NULL;
}

static void test_marks(void)
{
  g_autoptr(HfModel) model = hf_test_parse(network);
  g_autoptr(HfModel) before = hf_model_copy(model);
  g_autofree char *sentence = hf_assumed_describe(model);

  hf_assert_contains(sentence, "4 assumed values");
  hf_test_assert_round_trip(model);
  g_assert_true(saves_as(model, "assumed=\"role failure-rate\""));

  /* The same number, but now the user's own. */
  hf_test_set(model, "0.reliability=0.9");
  g_assert_false(hf_model_same_meaning(model, before));
  hf_test_set(model, "1.label=Cologne");
  g_assert_true(hf_model_convert_time(model, HF_MINUTES, NULL));
  g_assert_cmpuint(hf_assumed_count(model), ==, 3);
  g_assert_cmpuint(hf_assumed_count(before), ==, 4);

  hf_test_set(model, "1.reliability=0.5");
  hf_test_set(model, "1.role=server");
  g_assert_true(saves_as(model, "holdfast version=\"2\""));
  hf_test_set(model, "holdfast.mission-time=");
  g_assert_null(hf_assumed_describe(model));
  g_assert_true(saves_as(model, "holdfast version=\"1\""));
  hf_test_set(model, "L.length=800 m");
  g_assert_true(saves_as(model, "holdfast version=\"2\"") && saves_as(model, "length=\"0.8\""));
}

static void test_drawn_after_an_import(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='2' kind='distributed-program'><network><node id='a' role='server' "
      "reliability='0.9' latitude='1' longitude='2' assumed='role "
      "reliability'/></network></holdfast>");
  const HfNode *added =
      hf_model_get_node(model, hf_editing_add_node(model, HF_ROLE_SERVER, (HfSpot){0, 0}));
  g_autofree char *names = hf_assumed_names(&added->base);

  g_assert_cmpstr(names, ==, "reliability");
  g_assert_true(isnan(added->latitude));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/quantity/values", test_values);
  g_test_add_func("/quantity/rate-forms", test_rate_forms);
  g_test_add_func("/quantity/assignments", test_assignments);
  g_test_add_func("/quantity/labels", test_labels);
  g_test_add_func("/quantity/marks", test_marks);
  g_test_add_func("/quantity/drawn-after-an-import", test_drawn_after_an_import);
  return g_test_run();
}
