#include "figure/replicated/replicated.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/risks.h"
#include "support/support.h"

static HfFigure *try_build(const HfFigureSpec *spec, const HfModel *model, GError **error)
{
  HfOptions options = hf_options_default();
  return hf_catalog_build(spec, &(HfFigureInput){model, &options, NULL, HF_NO_KEY}, NULL, error);
}

static HfFigure *build(const HfFigureSpec *spec, const HfModel *model)
{
  g_autoptr(GError) error = NULL;
  HfFigure *figure = try_build(spec, model, &error);
  g_assert_no_error(error);
  return figure;
}

static gboolean lights(const HfFigure *figure, guint row, const HfModel *model, const char *id)
{
  const GArray *keys = hf_table_lit_keys(figure->table, row);
  for (guint i = 0; i < keys->len; i++)
    if (g_array_index(keys, HfKey, i) == hf_test_key(model, id))
      return TRUE;
  return FALSE;
}

/* The paper's Table 1, and the tree of its Eqs. (11) and (26) and Fig. 4. */
static void test_execution_trees(void)
{
  static const double times[] = {55, 55, 61, 61, 71, 71, 77, 77};
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfFigure) figure = build(&hf_execution_trees_figure, model);
  const HfTable *table = figure->table;

  g_assert_cmpuint(hf_table_n_rows(table), ==, 8);
  g_assert_null(figure->note);
  for (guint row = 0; row < 8; row++)
    hf_assert_near(hf_table_cell(table, row, 1).number, times[row], 1e-12);

  g_assert_cmpfloat_with_epsilon(hf_table_cell(table, 2, 2).number, 0.6036, 2e-4);
  hf_assert_contains(hf_table_cell(table, 2, 3).text, "T4@S1 (57)");
  hf_assert_contains(hf_table_cell(table, 2, 4).text, "S3 (61)");
  hf_assert_contains(hf_table_cell(table, 2, 5).text, "L3 (57)");
  for (const char *const *id = (const char *[]){"CN", "R3", "S1", "S3", "L1", "L8", NULL}; *id;
       id++)
    g_assert_true(lights(figure, 2, model, *id));
  for (const char *const *id = (const char *[]){"R2", "S2", "S4", "L2", "L7", NULL}; *id; id++)
    g_assert_false(lights(figure, 2, model, *id));
}

/* The third tree needs S1 until 57 and S3 until 61, and not S2. */
static void test_trees_with_risks(void)
{
  g_autoptr(HfModel) plain = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfModel) model = hf_model_copy(plain);
  HfKey members[] = {hf_test_key(model, "S1"), hf_test_key(model, "S3"), hf_test_key(model, "S2")};
  HfRisk *risk = hf_model_edit_risk(model, hf_risk_add(model, members, 2));
  risk->failure_rate = 1e-3;
  risk->shape = 2;
  hf_risk_add(model, members + 2, 1);
  g_autoptr(HfFigure) before = build(&hf_execution_trees_figure, plain);
  g_autoptr(HfFigure) figure = build(&hf_execution_trees_figure, model);

  hf_assert_near(hf_table_cell(figure->table, 2, 2).number,
                 hf_table_cell(before->table, 2, 2).number * exp(-0.061 * 0.061), 1e-12);
  g_assert_cmpstr(hf_table_cell(figure->table, 2, 6).text, ==, "risk-1 (61)");
  hf_assert_contains(figure->note, "shared risk");
}

/* Tasks with a copy on each of two servers, in a ring with the control node. */
static HfModel *pairs(guint n_tasks)
{
  g_autoptr(GString) xml = g_string_new(
      "<holdfast version='1' kind='replicated-task'><network><node id='C' role='control'/>"
      "<node id='A' role='server' speed='2' failure-rate='0.1'/><node id='B' role='server'/>"
      "<link id='a' from='C' to='A'/><link id='b' from='C' to='B' failure-rate='0.1'/>");

  g_string_append(xml, "<link id='c' from='A' to='B'/></network><workflow>");
  for (guint i = 0; i < n_tasks; i++)
    g_string_append_printf(xml, "<task id='T%u' work='1'/>", i);
  g_string_append(xml, "</workflow><strategy id='s'>");
  for (guint i = 0; i < n_tasks; i++)
    g_string_append_printf(xml, "<copy task='T%u' node='A'/><copy task='T%u' node='B'/>", i, i);
  g_string_append(xml, "</strategy></holdfast>");
  return hf_test_parse(xml->str);
}

static void test_many_trees(void)
{
  g_autoptr(HfModel) model = pairs(20);
  g_autoptr(HfFigure) figure = build(&hf_execution_trees_figure, model);

  g_assert_cmpuint(hf_table_n_rows(figure->table), ==, 21);
  g_assert_false(lights(figure, 0, model, "B"));
  g_assert_true(lights(figure, 1, model, "B"));
  hf_assert_contains(figure->note, "21 out of");
  hf_assert_contains(figure->note, "cycles");
}

static void test_strategies(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  hf_test_set(model, "S2.cores=1");
  g_autoptr(HfFigure) figure = build(&hf_strategies_figure, model);
  g_autoptr(HfFigure) plot = build(&hf_strategy_distributions_figure, model);
  const HfTable *table = figure->table;

  g_assert_cmpuint(hf_table_n_rows(table), ==, 6);
  g_assert_cmpstr(hf_table_cell(table, 5, 0).text, ==, "strategy-6");
  g_assert_cmpfloat(hf_table_cell(table, 5, 1).number, ==, 4);
  hf_assert_near(hf_table_cell(table, 5, 4).number, 15.7041e-3, 0.006);
  hf_assert_contains(hf_table_cell(table, 1, 7).text, "over capacity");
  hf_assert_contains(plot->note, "strategy-1");
}

static void test_verify(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfFigure) pmf = build(&hf_verify_pmf_figure, model);
  g_autoptr(HfFigure) errors = build(&hf_verify_error_figure, model);
  g_autoptr(HfFigure) experiments = build(&hf_verify_experiments_figure, model);
  double sum = 0;

  for (guint column = 1; column <= 5; column++)
    g_assert_cmpfloat_with_epsilon(hf_table_cell(pmf->table, 0, column).number, 0.7070, 0.05);

  /* With 64 times the runs, the error is an eighth. */
  g_assert_cmpfloat_with_epsilon(
      hf_table_cell(errors->table, 0, 1).number / hf_table_cell(errors->table, 6, 1).number, 9, 5);

  g_assert_cmpuint(hf_table_n_rows(experiments->table), ==, 300);
  for (guint row = 0; row < 300; row++)
    sum += hf_table_cell(experiments->table, row, 1).number;
  hf_assert_near(sum / 300, 13.9902e-3, 0.003);
}

static void test_verify_needs_an_exact_result(void)
{
  g_autoptr(HfModel) model = pairs(2);
  g_autoptr(GError) error = NULL;

  g_assert_null(try_build(&hf_verify_pmf_figure, model, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_UNSUPPORTED);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replicated/figures/trees", test_execution_trees);
  g_test_add_func("/replicated/figures/trees-with-risks", test_trees_with_risks);
  g_test_add_func("/replicated/figures/many-trees", test_many_trees);
  g_test_add_func("/replicated/figures/strategies", test_strategies);
  g_test_add_func("/replicated/figures/verify", test_verify);
  g_test_add_func("/replicated/figures/no-exact", test_verify_needs_an_exact_result);
  return g_test_run();
}
