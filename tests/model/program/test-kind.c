/* The starter, the problems and the edits of distributed programs. */
#include "engine/engine.h"
#include "model/error.h"
#include "model/program/items.h"
#include "model/program/terminals.h"
#include "support/support.h"

static double reliability_of(const HfModel *model)
{
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
  return result->measures[HF_MEASURE_RELIABILITY].value;
}

static void test_starter(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_PROGRAM);
  hf_assert_near(reliability_of(model), 0.99 * 0.95 * 0.99, 1e-12);
  hf_test_assert_round_trip(model);
}

static void assert_problem(const HfModel *model, HfKey culprit, const char *part)
{
  g_autoptr(GArray) problems = hf_model_problems(model);
  g_assert_cmpuint(problems->len, ==, 1);
  g_assert_cmpuint(g_array_index(problems, HfProblem, 0).culprit, ==, culprit);
  hf_assert_contains(g_array_index(problems, HfProblem, 0).message, part);
  hf_test_assert_round_trip(model);
}

static void test_problems(void)
{
  g_autoptr(HfModel) empty = hf_model_new(HF_KIND_PROGRAM);
  assert_problem(empty, HF_NO_KEY, "no program");

  g_autoptr(HfModel) model = hf_test_example("backbone-shop");
  g_autoptr(HfModel) timeless = hf_model_copy(model);
  hf_model_edit_root(timeless, hf_model_first(model, HF_TAG_ROOT))->mission_time = NAN;
  assert_problem(timeless, hf_model_first(model, HF_TAG_ROOT), "mission-time");

  HfKey program = hf_item_add(model, HF_TAG_PROGRAM, NULL, 0);
  assert_problem(model, program, "nodes");
  hf_model_remove(model, &program, 1);
  HfKey file = hf_item_add(model, HF_TAG_FILE, NULL, 0);
  g_assert_cmpfloat(reliability_of(model), >, 0.9);
  g_assert_true(hf_program_set_need(model, hf_test_key(model, "shop"), file, TRUE));
  g_assert_true(hf_program_set_need(model, hf_test_key(model, "billing"), file, TRUE));
  g_assert_false(hf_program_set_need(model, hf_test_key(model, "billing"), file, TRUE));
  assert_problem(model, file, "shop");
}

/* The bridge network, whose polynomials are in every textbook. */
static void test_terminals(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  const double p = 0.9;
  for (guint i = 0; i < 4; i++)
    hf_model_edit_node(model, hf_model_at(model, HF_TAG_NODE, i)->key)->reliability = 1;
  g_assert_true(hf_program_set_terminals_from_text(model, "N7,N8 N7", NULL));
  g_assert_cmpstr(hf_model_at(model, HF_TAG_PROGRAM, 0)->id, ==, "two-terminal");
  hf_assert_near(reliability_of(model), 2 * p * p + 2 * pow(p, 3) - 5 * pow(p, 4) + 2 * pow(p, 5),
                 1e-12);
  g_assert_true(hf_program_set_terminals_from_text(model, NULL, NULL));
  g_assert_cmpuint(hf_model_count(model, HF_TAG_PROGRAM), ==, 1);
  hf_assert_near(reliability_of(model), 8 * pow(p, 3) - 11 * pow(p, 4) + 4 * pow(p, 5), 1e-12);
  hf_test_assert_round_trip(model);
}

static void test_bad_terminals(void)
{
  const char *const cases[][2] = {
      {"N6,nowhere", "nowhere"}, {"N6 X1", "X1"}, {"N6,N6", "two"}, {"", "two"}};
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(hf_program_set_terminals_from_text(model, cases[i][0], &error));
    g_assert_error(error, HF_ERROR, HF_ERROR_INVALID);
    hf_assert_contains(error->message, cases[i][1]);
    g_assert_nonnull(hf_model_find_id(model, "P1"));
  }
  g_autoptr(HfModel) other = hf_model_new(HF_KIND_SCHEDULE);
  g_assert_false(hf_program_set_terminals_from_text(other, NULL, NULL));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/program/kind/starter", test_starter);
  g_test_add_func("/program/kind/problems", test_problems);
  g_test_add_func("/program/kind/terminals", test_terminals);
  g_test_add_func("/program/kind/bad-terminals", test_bad_terminals);
  return g_test_run();
}
