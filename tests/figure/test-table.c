#include "figure/report/inputs.h"
#include "figure/table.h"
#include "samples.h"
#include "support/support.h"

static HfTable *awkward_table(void)
{
  HfTable *table = hf_table_new();

  hf_table_add_column(table, "Task", NULL);
  hf_table_add_column(table, "Time", "s");
  hf_table_add_row(table);
  hf_table_add_text(table, AWKWARD_FORMULA);
  hf_table_add_number(table, -1.0 / 3);
  hf_table_add_row(table);
  hf_table_add_text(table, AWKWARD_MARKUP ", \"x\"");
  hf_table_add_number_as(table, 0.5, "50%");
  hf_table_light(table, 65);
  hf_table_cut(table, 66);
  hf_table_add_row(table);
  hf_table_add_text(table, "任务\tone");
  return table;
}

static void test_csv(void)
{
  g_autoptr(HfTable) table = awkward_table();
  g_autofree char *csv = hf_table_to_csv(table);

  hf_assert_contains(csv, "Task,Time (s)");
  hf_assert_contains(csv, "'=1+1,-0.3333333333333333");
  hf_assert_contains(csv, "\"<b>R&D, \"\"x\"\"\",0.5");
}

static void test_tabbed(void)
{
  g_autoptr(HfTable) table = awkward_table();
  g_autofree char *text = hf_table_to_tabbed(table);

  g_assert_cmpstr(text, ==,
                  "Task\tTime (s)\n'=1+1\t-0.333333333333333\n<b>R&D, \"x\"\t0.5\n任务 one\t\n");
}

static void test_terminal(void)
{
  g_autoptr(HfTable) table = awkward_table();
  g_autofree char *text = hf_table_to_text(table);

  g_assert_cmpstr(text, ==,
                  "Task          Time (s)\n"
                  "=1+1         -0.333333\n"
                  "<b>R&D, \"x\"        50%\n"
                  "任务 one\n");
}

static void test_keys(void)
{
  g_autoptr(HfTable) table = awkward_table();

  g_assert_true(hf_table_has_keys(table));
  g_assert_null(hf_table_lit_keys(table, 0));
  g_assert_cmpuint(g_array_index(hf_table_lit_keys(table, 1), HfKey, 0), ==, 65);
  g_assert_cmpuint(g_array_index(hf_table_cut_keys(table, 1), HfKey, 0), ==, 66);
}

static void test_never_rounds_to_one(void)
{
  g_assert_cmpstr(hf_table_number_text(1 - 2.4e-8).text, ==, "0.999999976");
  g_assert_cmpstr(hf_table_number_text(12345678).text, ==, "12345678");
}

static void test_interval_near_one(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfResult) result = hf_result_new(HF_METHOD_BOUNDS);

  hf_result_set(result, HF_MEASURE_RELIABILITY, hf_measure_exact(1));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, (HfMeasure){2e-20, 1e-20, 3e-20});

  g_autoptr(HfFigure) figure = hf_catalog_build(
      &hf_measures_figure, &(HfFigureInput){.model = model, .result = result}, NULL, NULL);

  g_assert_cmpstr(hf_table_cell(figure->table, 0, 1).text, ==, "1 − 2e-20");
  g_assert_cmpstr(hf_table_cell(figure->table, 0, 2).text, ==, "1 − 3e-20");
  g_assert_cmpstr(hf_table_cell(figure->table, 0, 3).text, ==, "1 − 1e-20");
}

/* A rate of 0 beside a reliability of 0.9 would say that the link never fails. */
static void test_inputs_leave_out_what_is_replaced(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  g_autoptr(HfTable) table = hf_inputs_table(model, HF_TAG_LINK, 10);

  g_assert_cmpuint(hf_table_n_columns(table), ==, 4);
  g_assert_cmpstr(hf_table_heading(table, 3), ==, "Reliability");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/table/csv", test_csv);
  g_test_add_func("/table/tabbed", test_tabbed);
  g_test_add_func("/table/terminal", test_terminal);
  g_test_add_func("/table/keys", test_keys);
  g_test_add_func("/table/never-rounds-to-one", test_never_rounds_to_one);
  g_test_add_func("/table/interval-near-one", test_interval_near_one);
  g_test_add_func("/table/inputs-leave-out-what-is-replaced",
                  test_inputs_leave_out_what_is_replaced);
  return g_test_run();
}
