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

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/table/csv", test_csv);
  g_test_add_func("/table/tabbed", test_tabbed);
  g_test_add_func("/table/terminal", test_terminal);
  g_test_add_func("/table/keys", test_keys);
  g_test_add_func("/table/never-rounds-to-one", test_never_rounds_to_one);
  return g_test_run();
}
