/* Shared risks and ageing, in every method. */
#include "engine/optimize/optimize.h"
#include "engine/replicated/envelope.h"
#include "engine/replicated/hazards.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/risks.h"
#include "oracle.h"
#include "random-risks.h"

static const double rates[] = {0.3, 1e-8, 2, 0.01};

static HfModel *ageing_model(guint seed, Shape shape, guint n_risks)
{
  HfModel *model = random_model(seed, shape);

  /* Brute force takes long enough without the links' own failures. */
  for (guint i = 0; n_risks > 2 && i < hf_model_count(model, HF_TAG_LINK); i++)
    hf_model_edit_link(model, hf_model_at(model, HF_TAG_LINK, i)->key)->failure_rate = 0;
  add_random_risks(model, seed, n_risks);
  if (seed % 3 > 0 || n_risks == 0)
    add_random_ageing(model, seed, 1);
  return model;
}

static guint count_crossings(const HfModel *model)
{
  g_autoptr(HfSystem) system =
      hf_system_new_for_strategy(model, hf_model_first(model, HF_TAG_STRATEGY));
  return system->n_crossings;
}

static void assert_agree(const HfResult *a, const HfResult *b, double tolerance)
{
  for (guint i = 0; i < N_TASK_MEASURES; i++)
    hf_assert_near(a->measures[task_measures[i]].value, b->measures[task_measures[i]].value,
                   tolerance);
}

static void test_exact(void)
{
  guint n_crossed = 0;

  for (guint seed = 0; seed < 120; seed++) {
    guint tasks = 1 + seed / 3 % 3;
    Shape shape = {tasks,     4, seed % 4 ? 2 : 0,    4 - tasks,
                   5 - tasks, 0, rates[seed / 9 % 4], seed % 7 < 3};
    g_autoptr(HfModel) model = ageing_model(seed, shape, 2 * (seed % 5));
    Truth truth = brute_force(model);
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) bounds = analyze(model, options_for(HF_METHOD_BOUNDS));
    g_autoptr(HfSystem) system = hf_system_new(model);
    g_autoptr(HfCopyList) copies =
        hf_copy_list_new(system, model, hf_model_first(model, HF_TAG_STRATEGY));

    for (guint i = 0; i < N_TASK_MEASURES; i++) {
      HfMeasureId id = task_measures[i];
      hf_assert_near(exact->measures[id].value, truth_of(&truth, id), 1e-10);
      g_assert_true(holds(bounds->measures[id], truth_of(&truth, id)));
    }
    g_assert_true(holds(hf_unreliability_envelope(system, copies), truth.unreliability));
    n_crossed += count_crossings(model) > 1;
  }
  g_assert_cmpuint(n_crossed, >=, 10);
}

static void test_paper(void)
{
  for (guint seed = 0; seed < 30; seed++) {
    g_autoptr(HfModel) model =
        ageing_model(seed, (Shape){3, 4, 2, 1, 2, 0, seed % 2 ? 0.2 : 1e-3, seed % 3}, 0);
    g_autoptr(HfResult) exact = analyze(model, options_for(HF_METHOD_EXACT));
    g_autoptr(HfResult) paper = analyze(model, options_for(HF_METHOD_PAPER));
    assert_agree(paper, exact, 1e-8);
  }
}

/* The exact method goes in lanes here unless a risk crosses, and the bounds never do. */
static void test_larger_walks(void)
{
  for (guint seed = 0; seed < 16; seed++) {
    Shape shape = {11, 7, 3, 2, 2, 0, rates[seed % 4], FALSE};
    g_autoptr(HfModel) model = ageing_model(seed, shape, seed < 12 ? 0 : 4);
    HfOptions options = options_for(HF_METHOD_EXACT);
    g_autoptr(HfResult) exact = analyze(model, options);
    g_autoptr(HfResult) bounds = analyze(model, options_for(HF_METHOD_BOUNDS));
    options.threads = 3;
    g_autoptr(HfResult) threaded = analyze(model, options);

    assert_same_result(exact, threaded);
    assert_tight_bounds(bounds, exact);
  }
}

static void test_hazards_in_lanes(void)
{
  static const double shapes[] = {0.01, 0.6, 1.5, 7, 1000}, ages[] = {0, 1e-200, 0.3, 1e12};
  static const double law_rates[] = {1e-120, 1e-13, 0.02, 1, 1e40};
  HfLanes time, hazard;

  HF_EACH_LANE(lane)
    time.at[lane] = lane == 0 ? 0 : pow(3.7, lane - 16.0);
  for (guint i = 0; i < 100; i++) {
    HfLife life = {law_rates[i / 20], NAN, shapes[i % 5], ages[i / 5 % 4]};
    hf_laws_hazard_lanes(&life, 1, &time, &hazard);
    for (guint lane = 0; lane < HF_LANES; lane++) {
      double wanted = hf_laws_hazard(&life, 1, time.at[lane]);
      g_assert_cmpfloat(fabs(hazard.at[lane] - wanted), <=, 1e-12 * wanted + 1e-300);
    }
  }
}

static void add_risk(HfModel *model, const HfKey *members, guint n_members, double rate)
{
  HfKey risk = hf_risk_add(model, members, n_members);
  hf_model_edit_risk(model, risk)->failure_rate = rate;
}

static HfKey node_key(const HfModel *model, guint index)
{
  return hf_model_at(model, HF_TAG_NODE, index)->key;
}

/* Nodes 3, 5 and 7 hang from switch 2, and 4, 6 and 8 from switch 1. */
static void test_nested_risks_do_not_cross(void)
{
  g_autoptr(HfModel) model = random_model(1, (Shape){2, 6, 2, 6, 6, 0, 0.1, FALSE});
  g_autoptr(HfModel) raised = hf_model_copy(model);

  add_risk(model, (HfKey[]){node_key(model, 3), node_key(model, 5), node_key(model, 7)}, 3, 0.2);
  hf_model_edit_node(raised, node_key(raised, 2))->failure_rate += 0.2;
  g_autoptr(HfResult) with_risk = analyze(model, options_for(HF_METHOD_EXACT));
  g_autoptr(HfResult) with_rate = analyze(raised, options_for(HF_METHOD_EXACT));
  assert_agree(with_risk, with_rate, 1e-13);

  add_risk(model, (HfKey[]){node_key(model, 4), node_key(model, 6)}, 2, 0.1);
  add_risk(model, (HfKey[]){node_key(model, 1), node_key(model, 2)}, 2, 0.1);
  g_assert_cmpuint(count_crossings(model), ==, 0);
  for (guint again = 0; again < 2; again++)
    add_risk(model, (HfKey[]){node_key(model, 6), node_key(model, 8)}, 2, 0.1);
  g_assert_cmpuint(count_crossings(model), ==, 1);
}

/* One task on servers that never fail and are alike in speed, in two racks. Each risk holds a
 * `group` of each rack, so the task fails just if all risks strike. */
static HfModel *rows_of_servers(guint n_risks, guint group, double *unreliability)
{
  guint n = 2 * group * n_risks;
  HfModel *model = random_model(1, (Shape){1, n, 2, n, n, 0, 0, FALSE});
  g_autofree HfKey *members = g_new(HfKey, 2 * (gsize)group);

  hf_model_edit_task(model, hf_model_first(model, HF_TAG_TASK))->work = 1;
  for (guint i = 1; i <= 2; i++)
    hf_model_edit_node(model, node_key(model, i))->failure_rate = 1e-30;
  for (guint i = 0; i < n; i++) {
    members[i % (2 * group)] = node_key(model, 3 + i);
    hf_model_edit_node(model, node_key(model, 3 + i))->speed = 1;
    if ((i + 1) % (2 * group) == 0)
      add_risk(model, members, 2 * group, 3);
  }
  *unreliability = pow(-expm1(-3), n_risks);
  return model;
}

static void test_many_losers(void)
{
  double wanted = 0;
  g_autoptr(HfModel) model = rows_of_servers(5, 30, &wanted);
  g_autoptr(HfResult) result = analyze(model, options_for(HF_METHOD_EXACT));

  g_assert_cmpuint(count_crossings(model), ==, 5);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value, wanted, 1e-12);
}

static void test_too_many_crossings(void)
{
  double wanted = 0;
  g_autoptr(HfModel) model = rows_of_servers(16, 1, &wanted);
  HfOptions options = options_for(HF_METHOD_EXACT);
  g_autoptr(GError) error = NULL;

  g_assert_null(hf_analyze(model, &options, NULL, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
  hf_assert_contains(error->message, "shared risks");
  g_autoptr(HfResult) chosen = analyze(model, options_for(HF_METHOD_AUTO));
  g_autoptr(HfResult) bounds = analyze(model, options_for(HF_METHOD_BOUNDS));
  HfMeasure found = bounds->measures[HF_MEASURE_UNRELIABILITY];
  assert_estimates(chosen->measures[HF_MEASURE_UNRELIABILITY], wanted);
  g_assert_true(holds(found, wanted));
  hf_assert_near(found.low, found.high, 1e-3);
}

static void test_simulated(void)
{
  for (guint seed = 0; seed < 48; seed++) {
    Shape shape = {1 + seed % 2,        3,           seed / 2 % 2, 1, 3, seed / 16,
                   rates[seed / 4 % 4], seed % 7 < 3};
    g_autoptr(HfModel) model = ageing_model(seed, shape, seed % 5);
    Truth truth = brute_force(model);
    HfOptions options = options_for(HF_METHOD_SIMULATE);
    options.samples = 20000;
    g_autoptr(HfResult) result = analyze(model, options);
    HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];

    for (guint i = 0; i < N_TASK_MEASURES; i++)
      assert_estimates(result->measures[task_measures[i]], truth_of(&truth, task_measures[i]));
    g_assert_cmpfloat(unreliability.high - unreliability.low, <=, 0.25 * truth.unreliability);
  }
}

static void test_importance(void)
{
  for (guint seed = 0; seed < 16; seed++) {
    gboolean exactly = seed < 8;
    Shape shape = {2, 3, 2, 2, 2, !exactly && seed % 4 < 2, seed % 2 ? 0.2 : 1e-6, FALSE};
    g_autoptr(HfModel) model = ageing_model(seed, shape, 3);
    HfOptions options = options_for(exactly ? HF_METHOD_EXACT : HF_METHOD_SIMULATE);
    options.importance = TRUE;
    options.samples = exactly ? 0 : 30000;
    g_autoptr(HfResult) result = analyze(model, options);
    double whole = brute_force(model).unreliability;

    g_assert_cmpint(result->importance_method, ==, HF_METHOD_AUTO);
    g_assert_cmpuint(result->importance->len, ==, 6 + 5 + shape.extra_links + 2 + 3);
    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance got = g_array_index(result->importance, HfImportance, i);
      double width = got.value.high - got.value.low;
      g_assert_cmpfloat_with_epsilon(got.value.value, whole - unreliability_sparing(model, got.key),
                                     1.5 * width + (exactly ? 1e-10 : 1e-8) * whole);
      g_assert_cmpfloat(width, <=, 0.1 * whole);
    }
  }
}

/* Of two tasks on the last four nodes, over every way to place three copies. */
static double best_by_brute_force(const HfModel *original, HfMeasureId id)
{
  HfKey strategy = hf_model_first(original, HF_TAG_STRATEGY);
  double best = 0;

  for (guint bits = 0; bits < 256; bits++) {
    if (__builtin_popcount(bits) != 3 || bits % 16 == 0 || bits < 16)
      continue;
    g_autoptr(HfModel) model = hf_model_copy(original);
    g_autoptr(GArray) old = hf_model_children(model, strategy);
    hf_model_remove(model, (const HfKey *)old->data, old->len);
    for (guint bit = 0; bit < 8; bit++)
      if (bits >> bit & 1) {
        HfCopy *copy = hf_model_add_copy(model, strategy);
        copy->task = hf_model_at(model, HF_TAG_TASK, bit / 4)->key;
        copy->node = node_key(model, hf_model_count(model, HF_TAG_NODE) - 1 - bit % 4);
      }
    Truth truth = brute_force(model);
    best = fmax(best, truth_of(&truth, id));
  }
  return best;
}

static void test_optimizer(void)
{
  static const HfSearch searches[] = {HF_SEARCH_EXHAUSTIVE, HF_SEARCH_GENETIC, HF_SEARCH_LOCAL};

  for (guint seed = 0; seed < 18; seed++) {
    g_autoptr(HfModel) model =
        ageing_model(seed + seed / 3, (Shape){2, 4, 2, 1, 1, 0, 0.02, FALSE}, 3);
    HfOptimizeOptions options = hf_optimize_options_default();
    options.extra_copies = 1;
    options.objective = seed % HF_N_OBJECTIVES;
    options.search = searches[seed / 3 % 3];
    options.genetic.generations = 2;
    options.genetic.local_trials = 50;
    options.genetic.restarts = 0;
    options.time_limit = INFINITY;
    g_autoptr(HfOptimum) optimum = hf_optimize(model, &options, NULL, NULL, NULL);
    HfMeasureId id = hf_objective_measure(options.objective);

    g_assert_cmpint(optimum->proven, ==, options.search == HF_SEARCH_EXHAUSTIVE);
    hf_assert_near(optimum->result->measures[id].value, best_by_brute_force(model, id), 1e-9);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/risks/exact", test_exact);
  g_test_add_func("/replicated/risks/paper", test_paper);
  g_test_add_func("/replicated/risks/larger-walks", test_larger_walks);
  g_test_add_func("/replicated/risks/hazards-in-lanes", test_hazards_in_lanes);
  g_test_add_func("/replicated/risks/nested", test_nested_risks_do_not_cross);
  g_test_add_func("/replicated/risks/many-losers", test_many_losers);
  g_test_add_func("/replicated/risks/too-many-crossings", test_too_many_crossings);
  g_test_add_func("/replicated/risks/simulated", test_simulated);
  g_test_add_func("/replicated/risks/importance", test_importance);
  g_test_add_func("/replicated/risks/optimizer", test_optimizer);
  return g_test_run();
}
