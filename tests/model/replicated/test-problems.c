#include "model/replicated/replicated.h"
#include "support/support.h"

static void assert_one_problem(const HfModel *model, const char *culprit, const char *part)
{
  g_autoptr(GArray) problems = hf_model_problems_of(model, HF_NO_KEY);

  g_assert_cmpuint(problems->len, ==, 1);
  HfProblem problem = g_array_index(problems, HfProblem, 0);
  g_assert_cmpuint(problem.culprit, ==, culprit ? hf_test_key(model, culprit) : HF_NO_KEY);
  hf_assert_contains(problem.message, part);
  if (culprit)
    hf_assert_contains(problem.message, culprit);
}

static void assert_change_makes(const char *assignment, const char *culprit, const char *part)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  hf_test_set(model, assignment);
  assert_one_problem(model, culprit, part);
}

static void assert_removal_makes(const char *target, const char *culprit, const char *part)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_REPLICATED);
  HfKey key = hf_test_key(model, target);
  hf_model_remove(model, &key, 1);
  assert_one_problem(model, culprit, part);
}

static void test_starter(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_REPLICATED);
  g_autoptr(GArray) problems = hf_model_problems(model);

  g_assert_cmpuint(problems->len, ==, 0);
  g_assert_cmpuint(hf_replicated_control(model), ==, hf_test_key(model, "CN"));
  hf_test_assert_round_trip(model);
}

static void test_problems(void)
{
  assert_change_makes("S3.cores=2", "S3", "capacity");
  assert_change_makes("S2.speed=1e-300", "S2", "speed");
  assert_change_makes("R1.role=control", "R1", "only one");
  assert_change_makes("CN.role=switch", NULL, "no control node");
  assert_removal_makes("L1", "S1", "cut off");
  assert_removal_makes("S1", "T1", "no copy");
  assert_removal_makes("T1", NULL, "no task");
  assert_removal_makes("strategy", NULL, "no strategy");
}

static void test_no_work(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_REPLICATED);
  g_autoptr(GArray) problems = NULL;

  hf_test_set(model, "T1.work=0");
  problems = hf_model_problems(model);
  g_assert_cmpuint(problems->len, ==, 1);
  hf_assert_contains(g_array_index(problems, HfProblem, 0).message, "work");
}

static void test_problem_concerns_one_strategy(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  hf_test_set(model, "S3.cores=2");
  g_autoptr(GArray) problems = hf_model_problems_of(model, hf_test_key(model, "strategy-2"));

  g_assert_cmpuint(problems->len, ==, 0);
}

static void test_capacity(void)
{
  /* 10 × (1 - 0.8) falls just short of 2 in floating point. */
  g_assert_cmpuint(
      hf_replicated_capacity(&(HfNode){.role = HF_ROLE_SERVER, .cores = 10, .utilization = 0.8}),
      ==, 2);
  g_assert_cmpuint(hf_replicated_capacity(&(HfNode){.role = HF_ROLE_SERVER, .cores = NAN}), ==,
                   HF_UNLIMITED_COPIES);
  g_assert_cmpuint(hf_replicated_capacity(&(HfNode){.role = HF_ROLE_SWITCH, .cores = NAN}), ==, 0);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/starter", test_starter);
  g_test_add_func("/replicated/problems", test_problems);
  g_test_add_func("/replicated/no-work", test_no_work);
  g_test_add_func("/replicated/one-strategy", test_problem_concerns_one_strategy);
  g_test_add_func("/replicated/capacity", test_capacity);
  return g_test_run();
}
