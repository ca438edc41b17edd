/* What an import makes up, and what it says of it. */
#include "support/support.h"

#include "engine/engine.h"
#include "io/import/building.h"
#include "model/assumed.h"
#include "model/units.h"

static const char chain[] = "task,work,predecessors\nA,10,\nB,20,A\n";
static const char tree[] = "from,to\ntop,r1\ntop,r2\nr1,S1\nr1,S2\nr2,S3\n";
static const char *const reliable_links = "from,to,reliability\nsw,a,0.9\nsw,b,0.8\n";

static double measure(const HfModel *model, HfMeasureId id)
{
  const HfOptions options = hf_options_default();
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);

  g_assert_nonnull(result);
  return result->measures[id].value;
}

static void assert_same_answer(const HfModel *got, const HfModel *wanted)
{
  hf_assert_near(measure(got, HF_MEASURE_UNRELIABILITY), measure(wanted, HF_MEASURE_UNRELIABILITY),
                 1e-9);
  hf_assert_near(measure(got, HF_MEASURE_PERFORMABILITY),
                 measure(wanted, HF_MEASURE_PERFORMABILITY), 1e-9);
  g_assert_cmpuint(hf_assumed_count(got), ==, hf_assumed_count(wanted));
}

static void test_order(void)
{
  static const char *const workflows[] = {
      chain,
      "task,duration (min),predecessors\nA,10,\nB,20,A\n",
      "task,duration (s),predecessors\nA,2e6,\nB,1e6,A\n",
      "digraph { a [size=\"2e13\"]; b [size=\"1e12\"]; a -> b }",
      "task,work,failure rate\nA,3,1e-3\nB,4,0\n",
      "digraph { a [runtime=\"57m\", mtbf=\"2 days\"] }"};
  static const char *const networks[] = {
      tree, reliable_links, "from,to,MTBF (h)\nsw,a,1e5\nsw,b,2e5\n",
      "from,to,failure rate\nsw,a,1e-7\nsw,b,2e-7\n",
      "graph { a [speed=2, fit=500]; b [speed=3, fit=900]; sw -- a; sw -- b }"};
  static const HfKind kinds[] = {HF_KIND_REPLICATED, HF_KIND_SCHEDULE};

  for (guint i = 0; i < G_N_ELEMENTS(workflows) * G_N_ELEMENTS(networks) * G_N_ELEMENTS(kinds);
       i++) {
    const char *workflow = workflows[i % G_N_ELEMENTS(workflows)];
    const char *network = networks[i / G_N_ELEMENTS(workflows) % G_N_ELEMENTS(networks)];
    const HfKind kind = kinds[i / G_N_ELEMENTS(workflows) / G_N_ELEMENTS(networks)];
    g_test_message("%s%s", workflow, network);
    g_autoptr(HfModel) together =
        build(workflow, network, (HfImportRequest){.kind = kind, .copies = 2}, NULL);
    g_autoptr(HfModel) tasks =
        build(workflow, NULL, (HfImportRequest){.kind = kind, .copies = 2}, NULL);
    g_autoptr(HfModel) nodes = build(NULL, network, (HfImportRequest){.kind = kind}, NULL);
    g_autoptr(HfModel) tasks_first = build(NULL, network, (HfImportRequest){.into = tasks}, NULL);
    g_autoptr(HfModel) nodes_first =
        build(workflow, NULL, (HfImportRequest){.into = nodes, .copies = 2}, NULL);
    assert_same_answer(tasks_first, together);
    assert_same_answer(nodes_first, together);
  }
}

static void test_typed_rates_keep_their_meaning(void)
{
  g_autoptr(HfModel) nodes = build(NULL, tree, (HfImportRequest){0}, NULL);

  hf_test_set(nodes, "S1.failure-rate=1/h");
  g_autoptr(HfModel) model =
      build("task,duration (min)\nA,10\n", NULL, (HfImportRequest){.into = nodes}, NULL);
  g_assert_cmpint(hf_model_root(model)->time_unit, ==, HF_MINUTES);
  hf_assert_near(node(model, "S1")->failure_rate, 1 / 60.0, 1e-12);
  hf_assert_near(measure(model, HF_MEASURE_MEAN_TIME), 10.0, 1e-12);
}

static void test_marks_and_stated_values(void)
{
  HfAssumptionUse uses[HF_N_ASSUMPTIONS];
  const char *const workflow = "task,duration (h)\nA,1\n";
  g_autoptr(HfModel) made_up = build(workflow, tree, (HfImportRequest){.uses = uses}, NULL);
  HfImportRequest request = {.stated.texts = {[HF_ASSUME_SERVER_MTBF] = "2 days",
                                              [HF_ASSUME_SWITCH_MTBF] = "never",
                                              [HF_ASSUME_LINK_MTBF] = "1000 FIT",
                                              [HF_ASSUME_SPEED] = "2"}};
  g_autoptr(HfModel) stated = build(workflow, tree, request, NULL);
  g_autoptr(GError) error = NULL;

  /* The rates of six nodes and five links, and three speeds; none for the task. */
  g_assert_cmpuint(hf_assumed_count(made_up), ==, 14);
  g_assert_cmpfloat(hf_model_task_at(made_up, 0)->failure_rate, ==, 0);
  g_assert_cmpuint(uses[HF_ASSUME_SERVER_MTBF].count, ==, 3);
  g_assert_cmpuint(uses[HF_ASSUME_WORK].count, ==, 0);
  g_assert_cmpuint(hf_assumed_count(stated), ==, 0);
  hf_assert_near(measure(stated, HF_MEASURE_RELIABILITY), exp(-0.5 * (1 / 48.0 + 2e-6)), 1e-12);
  request.stated.texts[HF_ASSUME_SPEED] = "fast";
  g_assert_null(build(workflow, tree, request, &error));
  hf_assert_contains(error->message, "Speed of a server: “fast”");
}

static void test_probabilities_become_rates(void)
{
  g_autoptr(HfModel) links =
      build("task,duration (d)\nA,365.25\n", reliable_links, (HfImportRequest){0}, NULL);
  g_autoptr(HfModel) tasks =
      build("digraph { a [work=2, failure_probability=0.1]; b [work=3, reliability=0.5]; a -> b }",
            "from,to,failure rate\nsw,x,0\nsw,y,0\n", (HfImportRequest){0}, NULL);
  g_autoptr(GError) error = NULL;

  hf_assert_near(measure(links, HF_MEASURE_RELIABILITY), 0.9, 1e-12);
  hf_assert_near(measure(tasks, HF_MEASURE_RELIABILITY), 0.45, 1e-12);
  g_assert_null(build(chain, "from,to,reliability\na,b,0\n", (HfImportRequest){0}, &error));
  hf_assert_contains(error->message, "input:2: this kind of model needs failure rates");
}

static gboolean warns(const char *network_text, const char *words)
{
  g_autoptr(HfParsedGraph) network = read_text(network_text, HF_CONTENT_NETWORK);

  return has_note((HfImportRequest){.network = network, .kind = HF_KIND_PROGRAM}, HF_NOTE_CHANGED,
                  words);
}

static void test_warnings(void)
{
  g_assert_true(warns("from,to,reliability\na,b,1\n", "Nothing in this model can fail"));
  g_assert_false(warns(reliable_links, "Nothing in this model can fail"));
  g_assert_true(warns("from,to\nx,y\na,b\nb,c\n",
                      "2 unconnected parts. The largest has 3 of its 5 nodes; “x”"));
  g_assert_false(warns(tree, "unconnected"));
  g_assert_true(warns("from,to\nÅrhus,b\nb,ÅRHUS\n", "“Århus” and “ÅRHUS”"));
  g_assert_true(warns("from,to\nsw1,b\nb,sw\u200b1\n", "kept apart"));
  g_assert_false(warns("graph [ node [ id \"a\" ] node [ id \"A\" ] ]", "kept apart"));
}

static void test_unicode_forms_are_one_node(void)
{
  g_autoptr(HfModel) model = build(NULL, "from,to\na,M\u00e1laga\nMa\u0301laga,b\n",
                                   (HfImportRequest){.kind = HF_KIND_PROGRAM}, NULL);

  g_assert_cmpuint(hf_model_count(model, HF_TAG_NODE), ==, 3);
}

static void test_first_question(void)
{
  const HfImportRequest request = {.kind = HF_KIND_PROGRAM};
  g_autoptr(HfModel) whole = build(NULL, reliable_links, request, NULL);
  g_autoptr(HfModel) parted = build(NULL, "from,to,reliability\nx,y,0.1\na,m,0.5\nm,c,0.5\n",
                                    (HfImportRequest){.into = whole}, NULL);
  g_autoptr(HfModel) rated = build(
      NULL, "graph { a -- b [fit=1000, length=\"3 km\"]; a [lat=50.5, lon=7] }", request, NULL);
  g_autoptr(HfModel) lone = build(NULL, "graph { a }", request, NULL);

  hf_assert_near(measure(whole, HF_MEASURE_RELIABILITY), 0.72, 1e-12);
  g_assert_cmpuint(hf_assumed_count(whole), ==, 0);
  g_assert_cmpuint(hf_model_count(whole, HF_TAG_FILE), ==, 1);
  hf_assert_near(measure(parted, HF_MEASURE_RELIABILITY), 0.25, 1e-12);
  hf_assert_near(measure(rated, HF_MEASURE_RELIABILITY), exp(-8766e-6), 1e-12);
  g_assert_true(hf_is_assumed_named(&hf_model_root(rated)->base, "mission-time"));
  g_assert_cmpfloat(hf_model_link_at(rated, 0)->length, ==, 3);
  g_assert_cmpfloat(node(rated, "a")->latitude, ==, 50.5);
  hf_assert_near(measure(lone, HF_MEASURE_RELIABILITY), 0.999, 1e-12);
}

/* A degree of latitude is 111 km. */
static void test_lengths_in_metres(void)
{
  g_autoptr(HfModel) model =
      build(NULL, "graph { a [x=8, y=50]; b [x=8, y=51]; a -- b [length=125000] }",
            (HfImportRequest){.kind = HF_KIND_PROGRAM}, NULL);

  g_assert_cmpfloat(hf_model_link_at(model, 0)->length, ==, 125);
  g_assert_cmpfloat(node(model, "b")->latitude, ==, 51);
  g_assert_false(
      warns("graph { a [lon=8, lat=50]; b [lon=8, lat=51]; a -- b [length=125] }", "metres"));
}

static void test_network_alone(void)
{
  const char *const network = "graph { a [mtbf=\"10 h\"] }";
  g_autoptr(HfModel) model = build(NULL, network, (HfImportRequest){.copies = 2}, NULL);
  g_autoptr(HfModel) planned =
      build(NULL, network, (HfImportRequest){.kind = HF_KIND_SCHEDULE}, NULL);
  g_autoptr(HfModel) doubled = build(NULL, tree, (HfImportRequest){.copies = 2}, NULL);
  g_autoptr(HfModel) real = build(chain, NULL, (HfImportRequest){.into = doubled}, NULL);
  g_autoptr(HfModel) moved =
      build(NULL, "from,to,MTBF (d)\na,b,1\n", (HfImportRequest){.into = doubled}, NULL);

  hf_assert_near(measure(model, HF_MEASURE_RELIABILITY), exp(-0.1), 1e-12);
  hf_assert_near(measure(planned, HF_MEASURE_RELIABILITY), exp(-0.1), 1e-12);
  hf_assert_near(measure(moved, HF_MEASURE_MEAN_TIME), 1 / 24.0, 1e-12);
  g_assert_cmpuint(hf_model_count(real, HF_TAG_TASK), ==, 2);
  g_assert_cmpuint(hf_model_count(real, HF_TAG_COPY), ==, 4);
}

static char *joined_to_control(const char *network)
{
  g_autoptr(HfModel) model = build(chain, network, (HfImportRequest){0}, NULL);
  GString *ids = g_string_new(NULL);

  g_assert_cmpfloat(node(model, "CN")->failure_rate, ==, 0);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++) {
    const HfLink *link = hf_model_link_at(model, i);
    if (link->from == hf_test_key(model, "CN")) {
      g_assert_cmpfloat(link->failure_rate, ==, 0);
      g_string_append_printf(ids, "<%s>", hf_model_get(model, link->to)->id);
    }
  }
  return g_string_free(ids, FALSE);
}

static void test_control_node(void)
{
  static const char *const cases[][2] = {
      {tree, "<top>"},
      {"graph { e -- a -- b -- c -- d -- a -- c; d -- f }", "<a><c><d>"},
      {"graph { node [role=switch]; {s1 s2} -- {l1 l2}; node [role=server]; l1 -- {a b}; l2 -- c }",
       "<s1><s2>"}};

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *ids = joined_to_control(cases[i][0]);
    g_assert_cmpstr(ids, ==, cases[i][1]);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/assume/order", test_order);
  g_test_add_func("/import/assume/typed-rates-keep-their-meaning",
                  test_typed_rates_keep_their_meaning);
  g_test_add_func("/import/assume/marks-and-stated-values", test_marks_and_stated_values);
  g_test_add_func("/import/assume/probabilities-become-rates", test_probabilities_become_rates);
  g_test_add_func("/import/assume/warnings", test_warnings);
  g_test_add_func("/import/assume/unicode-forms", test_unicode_forms_are_one_node);
  g_test_add_func("/import/assume/first-question", test_first_question);
  g_test_add_func("/import/assume/lengths-in-metres", test_lengths_in_metres);
  g_test_add_func("/import/assume/network-alone", test_network_alone);
  g_test_add_func("/import/assume/control-node", test_control_node);
  return g_test_run();
}
