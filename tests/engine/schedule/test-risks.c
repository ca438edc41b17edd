/* Ageing and shared risks, in every method and in the scheduler. */
#include "engine/schedule/builder/list.h"
#include "engine/schedule/builder/scheduler.h"
#include "engine/schedule/logic.h"
#include "engine/schedule/samples.h"
#include "engine/schedule/sparse.h"
#include "engine/schedule/unstruck.h"
#include "model/edit.h"
#include "model/risks.h"
#include "model/schedule/replicas.h"

static void test_brute_force(void)
{
  for (guint32 seed = 0; seed < 384; seed++) {
    g_autoptr(HfModel) model = sample_small_with_risks(seed);
    g_autoptr(HfResult) exact = analyze_with(model, hf_options_default(), HF_METHOD_AUTO);
    g_autoptr(HfResult) bounds = analyze_with(model, hf_options_default(), HF_METHOD_BOUNDS);
    const double truth = brute_force(model);
    g_assert_cmpint(exact->method, ==, HF_METHOD_EXACT);
    hf_assert_near(unreliability_of(exact).value, truth, 1e-11);
    g_assert_cmpfloat(unreliability_of(bounds).low, <=, truth);
    g_assert_cmpfloat(MIN(truth, 1), <=, unreliability_of(bounds).high);
    if (hf_model_count(model, HF_TAG_RISK) == 0 && (seed & 6) == 0) {
      g_autoptr(HfResult) paper = analyze_with(model, hf_options_default(), HF_METHOD_PAPER);
      hf_assert_near(unreliability_of(paper).value, truth, 1e-9);
    }
  }
}

/* In each direction a large table gives the truth, and one of a few states encloses it. */
static void test_passes(void)
{
  guint n_wide = 0;
  for (guint32 seed = 0; seed < 192; seed++) {
    g_autoptr(HfModel) model = sample_small_with_risks(seed);
    g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
    g_autoptr(HfLogic) logic = hf_logic_new(timeline, NULL);
    g_autoptr(GPtrArray) parts = hf_circuit_split(logic->circuit, logic->mandatory);
    const double truth = brute_force(model);
    for (guint trial = 0; trial < 2 * HF_N_DIRECTIONS; trial++) {
      HfChance best = hf_logic_mandatory_chance(logic), worst = best;
      for (guint p = 0; p < parts->len; p++) {
        g_autoptr(HfSparsePass) pass = hf_sparse_pass_new(parts->pdata[p], trial / 2);
        g_autofree HfChance *chances = hf_circuit_chances(parts->pdata[p], logic->faults);
        HfMass mass = hf_sparse_pass_run(pass, chances, trial % 2 ? 3 : G_MAXINT, INFINITY,
                                         &(HfBudget){.deadline = INFINITY});
        hf_assert_near(mass.failure + mass.success + mass.unknown, 1.0, 1e-13);
        best = hf_chance_both(best, (HfChance){mass.success + mass.unknown, mass.failure});
        worst = hf_chance_both(worst, (HfChance){mass.success, mass.failure + mass.unknown});
      }
      g_assert_cmpfloat(best.down, <=, truth * (1 + 1e-11));
      g_assert_cmpfloat(worst.down, >=, truth * (1 - 1e-11));
      g_assert_true(trial % 2 || best.down == worst.down);
      n_wide += worst.down > best.down * 1.001;
    }
  }
  g_assert_cmpuint(n_wide, >, 100);
}

/* The plain sparse pass in the order of tasks, which neglects nothing. */
static double by_one_pass(const HfModel *model, gboolean *can_split)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  g_autoptr(HfLogic) logic = hf_logic_new(timeline, NULL);
  g_autoptr(GPtrArray) parts = hf_circuit_split(logic->circuit, logic->mandatory);
  g_assert_cmpuint(parts->len, ==, 1);
  g_autoptr(HfSparsePass) pass = hf_sparse_pass_new(parts->pdata[0], HF_DIRECTION_FORWARD);
  g_autofree HfChance *chances = hf_circuit_chances(parts->pdata[0], logic->faults);
  const HfMass mass =
      hf_sparse_pass_run(pass, chances, G_MAXINT, INFINITY, &(HfBudget){.deadline = INFINITY});
  HfUnstruck *unstruck = hf_unstruck_new(parts->pdata[0], logic->mandatory, G_MAXSIZE);
  *can_split = unstruck != NULL;
  g_clear_pointer(&unstruck, hf_unstruck_free);
  return hf_chance_both(hf_logic_mandatory_chance(logic), (HfChance){mass.success, mass.failure})
      .down;
}

static void test_strikes_apart(void)
{
  g_autoptr(HfModel) model =
      sample_schedule(2, (Shape){24, 11, 3, HF_FAILURES_FAIL_STOP, .rate = 0.004});
  sample_add_risks(model, 3, 3, 0.001);
  HfOptions options = hf_options_default();
  options.importance = TRUE;
  g_autoptr(HfResult) result = analyze_with(model, options, HF_METHOD_EXACT);
  gboolean can_split;
  const double truth = by_one_pass(model, &can_split);
  g_assert_true(can_split);
  hf_assert_near(unreliability_of(result).value, truth, 1e-11);
  for (guint i = 0; i < result->importance->len; i++) {
    const HfImportance *item = &g_array_index(result->importance, HfImportance, i);
    if (hf_key_tag(item->key) != HF_TAG_RISK)
      continue;
    g_autoptr(HfModel) spared = sample_without_failures_of(model, item->key);
    hf_assert_near(item->value.value, truth - by_one_pass(spared, &can_split), 1e-7);
  }
}

static void test_importance_and_simulation(void)
{
  guint n_missed = 0, n_checked = 0;
  HfOptions options = hf_options_default();
  options.importance = TRUE;
  options.threads = 1;
  for (guint32 seed = 0; seed < 64; seed++) {
    g_autoptr(HfModel) model = sample_small_with_risks(seed);
    options.samples = 0;
    g_autoptr(HfResult) exact = analyze_with(model, options, HF_METHOD_EXACT);
    options.samples = 6000;
    g_autoptr(HfResult) simulated = analyze_with(model, options, HF_METHOD_SIMULATE);
    const double whole = brute_force(model);
    hf_assert_near(unreliability_of(simulated).value, whole, 0.15);
    g_assert_cmpuint(exact->importance->len, ==, hf_event_count(model));
    for (guint i = 0; i < exact->importance->len; i++, n_checked++) {
      const HfImportance *item = &g_array_index(exact->importance, HfImportance, i);
      g_autoptr(HfModel) spared = sample_without_failures_of(model, item->key);
      const double truth = whole - brute_force(spared);
      g_assert_cmpfloat_with_epsilon(item->value.value, truth, 1e-10 * whole + G_MINDOUBLE);
      const HfImportance *drawn = &g_array_index(simulated->importance, HfImportance, 0);
      while (drawn->key != item->key)
        drawn++;
      g_assert_cmpfloat_with_epsilon(drawn->value.value, truth, 0.15 * whole + G_MINDOUBLE);
      n_missed += truth > 1e-6 * whole &&
                  (drawn->value.low > truth * (1 + 1e-9) || drawn->value.high < truth * (1 - 1e-9));
    }
  }
  g_assert_cmpuint(n_missed, <=, n_checked / 10);
}

/* Six processors in three racks, of which the first is the fastest. */
static HfModel *sample_racks(guint32 seed, double rate)
{
  HfModel *model = sample_schedule(seed, (Shape){6, 6, 1, seed & 1, .rate = 1e-3});
  for (guint rack = 0; rack < 3; rack++) {
    const HfKey members[] = {hf_model_at(model, HF_TAG_NODE, 2 * rack)->key,
                             hf_model_at(model, HF_TAG_NODE, 2 * rack + 1)->key};
    for (guint i = 0; i < G_N_ELEMENTS(members); i++)
      hf_model_edit_node(model, members[i])->speed = rack == 0 ? 3 : 1;
    hf_model_edit_risk(model, hf_risk_add(model, members, 2))->failure_rate = rate;
  }
  return model;
}

static guint count_sharing(const HfModel *model)
{
  guint count = 0;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++)
    for (guint j = 0; j < i; j++) {
      const HfReplica *a = hf_model_replica_at(model, i), *b = hf_model_replica_at(model, j);
      count += a->task == b->task &&
               hf_model_index(model, a->node) / 2 == hf_model_index(model, b->node) / 2;
    }
  return count;
}

static void test_scheduler_separates(void)
{
  for (guint32 seed = 0; seed < 6; seed++) {
    g_autoptr(HfModel) source = sample_racks(seed, 1e-3);
    HfScheduleRequest request = hf_schedule_request_default(source);
    request.replicas = seed < 4 ? 2 : 3;
    request.strictness = seed & 2 ? HF_STRICTNESS_GENERAL : HF_STRICTNESS_STRICT;
    g_autoptr(HfModel) built = hf_schedule_build(source, &request, NULL, NULL, NULL);
    g_assert_cmpuint(count_sharing(built), ==, 0);
    /* With any one rack lost at once, and no other failure, it succeeds. */
    for (guint rack = 0; rack < 3; rack++) {
      g_autoptr(HfModel) struck = hf_model_copy(built);
      for (guint i = 0; i < 6; i++)
        hf_model_edit_node(struck, hf_model_at(struck, HF_TAG_NODE, i)->key)->failure_rate = 0;
      for (guint i = 0; i < 3; i++)
        hf_model_edit_risk(struck, hf_model_at(struck, HF_TAG_RISK, i)->key)->failure_rate =
            i == rack ? 1e9 : 0;
      g_assert_cmpfloat(exact_unreliability(struck), ==, 0);
    }
  }
  g_autoptr(HfModel) remote = sample_racks(1, 1e-15);
  HfScheduleRequest request = hf_schedule_request_default(remote);
  request.replicas = 2;
  g_autoptr(HfModel) built = hf_schedule_build(remote, &request, NULL, NULL, NULL);
  g_assert_cmpuint(count_sharing(built), >, 0);
}

/* With one replica of each task, the scheduler's estimate is exact. */
static void test_estimate(void)
{
  static guint first[] = {0, 1, 2, 3, 4, 5, 6};
  for (guint32 seed = 0; seed < 16; seed++) {
    g_autoptr(HfModel) empty = sample_schedule(seed, (Shape){6, 4, 0, seed & 1, .rate = 0.05});
    sample_add_risks(empty, seed, seed % 3, 0.02);
    const HfGraph placed = {.n_vertices = 6, .first = first};
    g_autoptr(HfListProblem) problem = hf_list_problem_new(empty, &placed);
    g_autoptr(HfListPlan) plan = hf_list_plan_new(problem, FALSE, HF_SOURCE_LAST);
    hf_list_schedule(plan, NULL);
    g_autoptr(HfModel) model = hf_model_copy(empty);
    for (guint task = 0; task < 6; task++)
      hf_schedule_add_replica(model, hf_model_at(model, HF_TAG_TASK, task)->key,
                              hf_model_at(model, HF_TAG_NODE, plan->replicas[task].processor)->key,
                              plan->replicas[task].start);
    hf_assert_near(-expm1(-plan->hazard), brute_force(model), 1e-9);
  }
}

static void test_conversion(void)
{
  g_autoptr(HfModel) source = hf_test_example("tao-qiu-sun-2021");
  const HfKey members[] = {hf_model_find_id(source, "S1")->key, hf_model_find_id(source, "S2")->key,
                           hf_model_first(source, HF_TAG_LINK)};
  hf_model_edit_risk(source, hf_risk_add(source, members, 3))->shape = 3;
  hf_test_set(source, "S1.shape=2");
  hf_test_set(source, "S1.age=7");
  const HfScheduleRequest request = hf_schedule_request_default(source);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(HfModel) built = hf_schedule_build(source, &request, notes, NULL, NULL);
  const HfElement *processor = hf_model_find_id(built, "S1");
  const HfRisk *risk = hf_model_risk_at(built, 0);
  g_assert_cmpfloat(hf_as_node(processor)->shape, ==, 2);
  g_assert_cmpfloat(hf_as_node(processor)->age, ==, 7);
  g_assert_cmpfloat(risk->shape, ==, 3);
  g_assert_cmpfloat(risk->failure_rate, ==, hf_model_risk_at(source, 0)->failure_rate);
  g_assert_cmpuint(risk->members->length, ==, 2);
  g_assert_true(hf_key_list_contains(risk->members, processor->key));
  hf_assert_contains(notes->pdata[notes->len - 1], "keeps only its servers");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/risks/brute-force", test_brute_force);
  g_test_add_func("/schedule/risks/passes", test_passes);
  g_test_add_func("/schedule/risks/strikes-apart", test_strikes_apart);
  g_test_add_func("/schedule/risks/importance-and-simulation", test_importance_and_simulation);
  g_test_add_func("/schedule/risks/scheduler-separates", test_scheduler_separates);
  g_test_add_func("/schedule/risks/estimate", test_estimate);
  g_test_add_func("/schedule/risks/conversion", test_conversion);
  return g_test_run();
}
