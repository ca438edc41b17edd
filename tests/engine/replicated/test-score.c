/* The scorers that a search uses. */
#include "engine/replicated/score.h"
#include "oracle.h"

static void assert_scores(HfScore score, Truth truth, double tolerance)
{
  hf_assert_near(score.reliability, truth.reliability, tolerance);
  hf_assert_near(score.unreliability, truth.unreliability, tolerance);
  hf_assert_near(score.performability, truth.performability, tolerance);
  g_assert_cmpfloat_with_epsilon(score.on_time, truth.on_time, tolerance);
  hf_assert_near(score.on_time + score.late, 1.0, 1e-9);
}

static void test_against_brute_force(void)
{
  for (guint seed = 0; seed < 24; seed++) {
    gboolean rare = seed % 2;
    g_autoptr(HfModel) model =
        random_model(seed, (Shape){3, 3, 1, 1, 3, seed / 12, rare ? 1e-8 : 0.2, seed % 3 == 0});
    g_autoptr(HfSystem) system = hf_system_new(model);
    g_autoptr(HfCopyList) copies =
        hf_copy_list_new(system, model, hf_model_first(model, HF_TAG_STRATEGY));
    g_autoptr(HfScenarios) scenarios = hf_scenarios_new(system, seed, 50000);
    g_autoptr(HfSampledScorer) sampled = hf_sampled_scorer_new(scenarios);
    Truth truth = brute_force(model);

    HfScore score = hf_sampled_score(sampled, copies);
    assert_scores(score, truth, 0.1);
    g_assert_cmpfloat(hf_sampled_score(sampled, copies).performability, ==, score.performability);
    if (!hf_copy_list_on_tree(system, copies))
      continue;
    g_autoptr(HfExactScorer) exact =
        hf_exact_scorer_new(system, rare ? HF_SUM_FAILURES : HF_SKIP_FAILURES);
    for (guint again = 0; again < 2; again++)
      assert_scores(hf_exact_score(exact, copies), truth, 1e-10);
  }
}

static void test_task_without_copies_is_ideal(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfSystem) system = hf_system_new(model);
  g_autoptr(HfExactScorer) exact = hf_exact_scorer_new(system, HF_SUM_FAILURES);
  g_autoptr(HfScenarios) scenarios = hf_scenarios_new(system, 1, 20000);
  g_autoptr(HfSampledScorer) sampled = hf_sampled_scorer_new(scenarios);
  /* Only the first task, T2, has a copy, on the fastest server, S4. */
  HfCopyList copies = {(guint[]){0, 1, 1, 1, 1, 1}, (guint[]){0}};
  double alive = exp(-(0.0015 + 0.0009 + 0.0002 + 0.0004) * 45000 / 3200);
  double time = (45000 + 32000 + 42000 + 48000) / 3200.0;
  Truth truth = {alive, 1 - alive, alive / time, time, alive};

  assert_scores(hf_exact_score(exact, &copies), truth, 1e-12);
  assert_scores(hf_sampled_score(sampled, &copies), truth, 0.1);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/score/brute-force", test_against_brute_force);
  g_test_add_func("/replicated/score/ideal", test_task_without_copies_is_ideal);
  return g_test_run();
}
