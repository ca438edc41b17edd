/* The commands `optimize` and `sweep`, as scripts use them. */
#include <json-glib/json-glib.h>
#include <unistd.h>

#include "support/support.h"

#define TAO "tao-qiu-sun-2021"

/* Runs a command on an example; words that begin with @ are files in the scratch folder. Returns
 * what it printed: standard output on success, and otherwise standard error. */
static char *run(const char *command, const char *example, const char *options, int status)
{
  g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *relative = g_strdup_printf("data/examples/%s.holdfast", example);
  g_auto(GStrv) given = g_strsplit(options, " ", -1);
  g_ptr_array_add(words, g_strdup(command));
  g_ptr_array_add(words, *example == '@' ? hf_test_scratch_path(example + 1)
                                         : hf_test_source_path(relative));
  for (char **word = given; *word; word++)
    g_ptr_array_add(words, **word == '@' ? hf_test_scratch_path(*word + 1) : g_strdup(*word));
  g_ptr_array_add(words, NULL);
  g_autofree char *out = NULL;
  g_autofree char *err = NULL;
  g_assert_cmpint(hf_test_run_cli((const char *const *)words->pdata, &out, &err), ==, status);
  return status == 0 ? g_steal_pointer(&out) : g_steal_pointer(&err);
}

static double number_at(const char *json, const char *path)
{
  g_autoptr(JsonNode) root = json_from_string(json, NULL);
  g_autoptr(JsonNode) matches = json_path_query(path, root, NULL);
  return json_array_get_double_element(json_node_get_array(matches), 0);
}

/* NULL if there is none. */
static char *scratch_file(const char *name)
{
  g_autofree char *path = hf_test_scratch_path(name);
  char *contents = NULL;
  g_file_get_contents(path, &contents, NULL, NULL);
  return contents;
}

static void test_optimize(void)
{
  g_autofree char *found = run("optimize", TAO,
                               "--extra-copies 4 --json --output @best.holdfast --budget-figure "
                               "@budgets.csv --fitness-figure @fitness.svg",
                               0);
  g_autofree char *again = run("analyze", "@best.holdfast", "--strategy optimized --json", 0);
  const double best = number_at(found, "$.performability.value");
  hf_assert_near(best, 17.589e-3, 1e-4);
  hf_assert_near(number_at(again, "$.performability.value"), best, 1e-12);
  hf_assert_near(number_at(found, "$.budgets[4].best.value"), best, 1e-12);
  g_autofree char *budgets = scratch_file("budgets.csv");
  g_autofree char *fitness = scratch_file("fitness.svg");
  hf_assert_contains(budgets, "4,0.017589");
  hf_assert_contains(fitness, "Generation");

  g_autofree char *paper = run("optimize", TAO, "--preset paper --generations 7 --json", 0);
  g_assert_cmpfloat(number_at(paper, "$.trace[6].generation"), ==, 7);
  g_assert_cmpfloat(number_at(paper, "$.strategies_scored"), ==, 7 * 20);
}

static void test_sweep(void)
{
  g_autofree char *solved =
      run("sweep", TAO,
          "--vary all:server.mtbf=100:1e4:3:log --family S3.speed=3000,4000 --solve 80% "
          "--sweep mine --save @swept.holdfast --output @sweep.csv --json",
          0);
  g_assert_cmpfloat(number_at(solved, "$.curves[1].points[1].x"), ==, 1000);
  g_autoptr(GString) options = g_string_new("--json");
  for (guint server = 1; server <= 5; server++)
    g_string_append_printf(options, " --set S%u.failure-rate=1/%.17g", server,
                           number_at(solved, "$.solutions[0].x.value"));
  g_autofree char *analyzed = run("analyze", TAO, options->str, 0);
  hf_assert_near(number_at(analyzed, "$.reliability.value"), 0.8, 1e-9);

  g_autofree char *saved = run("sweep", "@swept.holdfast", "--sweep mine --json", 0);
  g_autofree char *table = scratch_file("sweep.csv");
  g_assert_cmpstr(saved, ==, solved);
  hf_assert_contains(table, "MTBF");
}

static void test_refusals(void)
{
  static const struct {
    const char *command, *example, *options;
    int status;
    const char *words;
  } cases[] = {
      {"optimize", TAO, "--extra-copies 21 --output @none", 1, "20 at most"},
      {"optimize", TAO, "--objective speed", 2, "on-time"},
      {"optimize", TAO, "--extra-copies -1", 2, "--extra-copies"},
      {"optimize", TAO, "--fitness-figure @none", 2, ".svg"},
      {"optimize", TAO, "--fitness-figure @none.svg --output @missing/none", 1, "missing"},
      {"optimize", "levitin-2", "--json", 1, "replicated-task"},
      {"sweep", TAO, "--vary S9.speed=1,2", 1, "S9"},
      {"sweep", TAO, "--vary S1.speed=1:2:3:4", 2, "FROM:TO"},
      {"sweep", TAO, "--vary S1.speed=-1,-2 --output @none.svg", 1, "No value gives a result"},
      {"sweep", TAO, "--vary S1.mtbf --solve 99.9% --save @none", 1, "stays between"},
      {"sweep", TAO, "--sweep nothing", 1, "nothing"},
      {"sweep", TAO, "--family S1.speed", 2, "--vary"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *message =
        run(cases[i].command, cases[i].example, cases[i].options, cases[i].status);
    hf_assert_contains(message, cases[i].words);
  }
  g_assert_null(scratch_file("none"));
  g_assert_null(scratch_file("none.svg"));
}

static void test_failure_leaves_a_link_dangling(void)
{
  g_autofree char *link = hf_test_scratch_path("link.svg");
  g_assert_no_errno(symlink("target.svg", link));
  g_free(run("optimize", TAO, "--fitness-figure @link.svg --output @missing/none", 1));
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
  g_assert_null(scratch_file("target.svg"));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/cli/optimize", test_optimize);
  g_test_add_func("/cli/sweep", test_sweep);
  g_test_add_func("/cli/optimize-and-sweep-refusals", test_refusals);
  g_test_add_func("/cli/failure-leaves-a-link-dangling", test_failure_leaves_a_link_dangling);
  return g_test_run();
}
