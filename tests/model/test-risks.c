/* Racks, the making of risks, and rates that are stated for a law that ages. */
#include "engine/sweep/variable.h"
#include "model/assumed.h"
#include "model/kind.h"
#include "model/racks.h"
#include "model/rates.h"
#include "model/risks.h"
#include "model/units.h"
#include "model/value.h"
#include "support/support.h"

/* B hangs from R and is linked to Q too; D hangs from the control node; U has no server. */
static const char cluster[] =
    "<holdfast version='2' kind='replicated-task' time-unit='h'><network>"
    "<node id='C' role='control'/><node id='U' role='switch'/><node id='R' role='switch'/>"
    "<node id='Q' role='switch'/><node id='A' role='server' failure-rate='0.01'/>"
    "<node id='B' role='server' failure-rate='0.03'/><node id='E' role='server'/>"
    "<node id='D' role='server'/><link id='CR' from='C' to='R'/><link id='CU' from='C' to='U'/>"
    "<link id='UQ' from='U' to='Q'/><link id='QB' from='Q' to='B'/><link id='RA' from='R' to='A'/>"
    "<link id='RB' from='B' to='R'/><link id='QE' from='Q' to='E'/><link id='CD' from='C' to='D'/>"
    "</network><workflow><task id='T' work='1'/></workflow>"
    "<strategy id='s'><copy task='T' node='A'/></strategy></holdfast>";
static const char pair[] =
    "<holdfast version='2' kind='distributed-program'><network>"
    "<node id='A' role='server' reliability='0.9'/><node id='B' role='server' reliability='0.99'/>"
    "<link id='L' from='A' to='B'/></network><file id='F' nodes='B'/>"
    "<program id='P' nodes='A' needs='F'/></holdfast>";
static const char versions[] =
    "<holdfast version='2' kind='n-version'><unit id='A' speed='1' availability='0.8'/>"
    "<version id='B' work='1' reliability='0.95'/><voter needed='1'/></holdfast>";

static HfLife life_of(const HfModel *model, const char *id)
{
  return hf_element_life(hf_model_get(model, hf_test_key(model, id)));
}

static void assert_members(const HfModel *model, const char *id, const char *wanted)
{
  g_autofree char *text = hf_property_text(hf_property_find(HF_TAG_RISK, "members"), model,
                                           hf_model_find_id(model, id), HF_SPELL_FOR_FILES);
  g_assert_cmpstr(text, ==, wanted);
}

static void test_racks(void)
{
  static const char *const ids[][6] = {
      {"R", "A", "B", "RA", "RB"}, {"Q", "E", "QE"}, {"C", "U", "D", "QB", "T"}};
  g_autoptr(HfModel) model = hf_test_parse(cluster);
  g_autoptr(HfRacks) racks = hf_racks_find(model);

  g_assert_cmpuint(racks->n_racks, ==, 2);
  for (guint rack = 0; rack < 3; rack++)
    for (const char *const *id = ids[rack]; *id; id++)
      g_assert_cmpuint(hf_racks_of(racks, model, hf_test_key(model, *id)), ==,
                       rack < 2 ? rack : HF_NO_INDEX);

  g_autoptr(GArray) first = hf_racks_add_risks(model, NULL);
  g_assert_cmpuint(first->len, ==, 2);
  assert_members(model, "rack-R", "R A B");
  hf_test_set(model, "rack-R.id=renamed");
  hf_test_set(model, "rack-Q.members=Q");
  g_autoptr(GArray) second = hf_racks_add_risks(model, NULL);
  g_assert_cmpuint(second->len, ==, 1);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_RISK), ==, 2);
  assert_members(model, "rack-Q", "Q E");

  g_autoptr(HfModel) flat = hf_test_parse(pair);
  g_assert_null(hf_racks_add_risks(flat, NULL));
}

static void test_new_risk(void)
{
  static const struct {
    const char *xml, *member;
    double down; /* within a unit of time */
  } cases[] = {{cluster, "A", 1e-3},
               {cluster, "E", 1 / 87660.0},
               {pair, "A", 0.01},
               {pair, "L", 1e-3},
               {versions, "A", 0.02}};

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfModel) model = hf_test_parse(cases[i].xml);
    const HfKey member = hf_test_key(model, cases[i].member);
    const HfKey keys[] = {member, hf_model_first(model, HF_TAG_ROOT), member};
    const HfKey risk = hf_risk_add(model, keys, G_N_ELEMENTS(keys));
    g_autoptr(GArray) problems = hf_model_problems(model);
    g_autoptr(GArray) risks = hf_risks_of(model, member);

    assert_members(model, "risk-1", cases[i].member);
    hf_assert_near(hf_life_chance(life_of(model, "risk-1"), 0, 1).down, cases[i].down, 1e-3);
    g_assert_cmpuint(hf_assumed_count(model), ==, 1);
    g_assert_cmpuint(problems->len, ==, 0);
    g_assert_cmpuint(risks->len, ==, 1);
    g_assert_false(hf_risk_add_members(model, risk, keys, 1));
    g_assert_true(hf_risk_remove_members(model, risk, keys, 1));
    assert_members(model, "risk-1", "");
    hf_test_assert_round_trip(model);
  }
}

static HfModel *edited(const char *xml, const char *assignments)
{
  HfModel *model = hf_test_parse(xml);
  g_auto(GStrv) list = g_strsplit(assignments, " ", -1);

  g_assert_true(hf_variable_assign_all(model, list, NULL));
  return model;
}

static HfKey add_beta(HfModel *model, double beta, GError **error)
{
  return hf_risk_add_beta(model, (HfKey[]){hf_test_key(model, "A"), hf_test_key(model, "B")}, 2,
                          beta, error);
}

static void test_beta_keeps_totals(void)
{
  static const char *const cases[][2] = {{cluster, ""},
                                         {cluster, "A.age=5"},
                                         {cluster, "all:server.shape=2.5 all:server.age=40"},
                                         {pair, ""},
                                         {versions, ""}};

  for (guint i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
    const double beta = i % 2 ? 1 : 0.15;
    g_autoptr(HfModel) before = edited(cases[i / 2][0], cases[i / 2][1]);
    g_autoptr(HfModel) after = hf_model_copy(before);
    g_assert_cmpuint(add_beta(after, beta, NULL), !=, HF_NO_KEY);
    for (int time = 1; time < 100; time *= 7) {
      const double shared = hf_life_hazard(life_of(after, "risk-1"), 0, time);
      const double a = hf_life_hazard(life_of(before, "A"), 0, time);
      const double b = hf_life_hazard(life_of(before, "B"), 0, time);
      hf_assert_near(shared, beta * fmin(a, b), 1e-12);
      hf_assert_near(shared + hf_life_hazard(life_of(after, "A"), 0, time), a, 1e-12);
      hf_assert_near(shared + hf_life_hazard(life_of(after, "B"), 0, time), b, 1e-12);
    }
    g_assert_cmpuint(hf_assumed_count(after), ==, 0);
    hf_test_assert_round_trip(after);
  }
}

static void test_beta_refusals(void)
{
  static const char *const cases[][3] = {{cluster, "A.shape=2", "shape or age"},
                                         {cluster, "all:server.shape=2 B.age=1", "shape or age"},
                                         {cluster, "B.failure-rate=0", "B never fails"},
                                         {pair, "A.reliability=0", "always down"},
                                         {pair, "B.failure-rate=1", "B has a failure rate"}};

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfModel) before = edited(cases[i][0], cases[i][1]);
    g_autoptr(HfModel) after = hf_model_copy(before);
    g_autoptr(GError) error = NULL;
    g_assert_cmpuint(add_beta(after, 0.1, &error), ==, HF_NO_KEY);
    hf_assert_contains(error->message, cases[i][2]);
    g_assert_true(hf_model_equal(before, after));
  }
  g_autoptr(HfModel) model = hf_test_parse(cluster);
  g_assert_cmpuint(add_beta(model, 0, NULL) + add_beta(model, 1.1, NULL), ==, HF_NO_KEY);
}

/* With the shape 2 the mean life is sqrt(pi) / 2 / rate, and the hazard of the year after the first
 * is 3 (rate year)^2. */
static void test_forms_with_a_shape(void)
{
  static const char *const texts[HF_N_RATE_FORMS] = {"1e-5", "88622.7", "11283.8", "2.27891"};

  for (HfRateForm form = 0; form < HF_N_RATE_FORMS; form++) {
    HfLife life = {1e-5, NAN, 2, 8766};
    g_autofree char *text = hf_rate_text(life, form, HF_HOURS);
    g_assert_cmpstr(text, ==, texts[form]);
    life.rate = 0;
    g_assert_true(hf_rate_parse(text, form, HF_HOURS, &life, NULL));
    hf_assert_near(life.rate, 1e-5, 1e-5);
  }
}

static void test_set_and_convert(void)
{
  g_autoptr(HfModel) model = hf_test_parse(cluster);
  g_autoptr(GArray) risks = hf_racks_add_risks(model, NULL);
  g_auto(GStrv) assignments =
      g_strsplit("all:risk.mtbf=2d all:risk.shape=2 rack-R.age=3d", " ", -1);
  HfVariable mtbf;

  g_assert_true(hf_variable_assign_all(model, assignments, NULL));
  g_assert_true(hf_model_convert_time(model, HF_DAYS, NULL));
  hf_assert_near(life_of(model, "rack-Q").rate, sqrt(G_PI) / 4, 1e-14);
  hf_assert_near(life_of(model, "rack-R").age, 3.0, 1e-14);
  g_assert_true(hf_variable_parse(model, "all:risk.mtbf", &mtbf, NULL));
  hf_assert_near(hf_variable_get(model, &mtbf), 2.0, 1e-14);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/risks/racks", test_racks);
  g_test_add_func("/risks/new", test_new_risk);
  g_test_add_func("/risks/beta/totals", test_beta_keeps_totals);
  g_test_add_func("/risks/beta/refusals", test_beta_refusals);
  g_test_add_func("/ageing/forms", test_forms_with_a_shape);
  g_test_add_func("/ageing/set-and-convert", test_set_and_convert);
  return g_test_run();
}
