#include <glib/gstdio.h>
#include <json-glib/json-glib.h>

#include "support/support.h"

/* Two copies of one task, which take 1 s and 2 s on servers that fail at the rate ln 2. */
static const char two_copies[] =
    "<holdfast version='1' kind='replicated-task'><network><node id='C' role='control'/>"
    "<node id='A' label='=1+1' role='server' speed='2' failure-rate='0.6931471805599453'/>"
    "<node id='B' role='server' speed='1' failure-rate='0.6931471805599453'/>"
    "<link id='a' from='C' to='A'/><link id='b' from='C' to='B'/></network>"
    "<workflow><task id='T' work='2'/></workflow>"
    "<strategy id='both'><copy task='T' node='A'/><copy task='T' node='B'/></strategy>"
    "<strategy id='none'/></holdfast>";

typedef struct {
  int status;
  char *out, *err;
  char *file; /* what was written, or NULL */
} Run;

static void run_clear(Run *run)
{
  g_free(run->out);
  g_free(run->err);
  g_free(run->file);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

/* `option` may be NULL. */
static Run export(const char *figure, const char *name, const char *option)
{
  g_autofree char *model = hf_test_scratch_path("model.holdfast");
  g_autofree char *path = hf_test_scratch_path(name);
  Run run = {0};

  g_assert_true(g_file_set_contents(model, two_copies, -1, NULL));
  run.status = hf_test_run_cli(
      (const char *[]){"export", model, "--figure", figure, "--output", path, option, NULL},
      &run.out, &run.err);
  if (g_file_get_contents(path, &run.file, NULL, NULL))
    g_assert_cmpint(g_remove(path), ==, 0);
  return run;
}

static double number_after(const char *csv, const char *start)
{
  hf_assert_contains(csv, start);
  return g_ascii_strtod(strstr(csv, start) + strlen(start), NULL);
}

static void test_pmf_as_csv(void)
{
  g_auto(Run) run = export("pmf", "pmf.CSV", NULL);
  g_auto(Run) changed = export("pmf", "pmf.csv", "--set=A.failure-rate=0");

  hf_assert_contains(run.file, "Completion time (s),Probability");
  hf_assert_near(number_after(run.file, "\n1,"), 0.5, 1e-12);
  hf_assert_near(number_after(run.file, "\n2,"), 0.5 * 0.25, 1e-12);
  hf_assert_near(number_after(run.file, "\ninf,"), 0.5 * 0.75, 1e-12);
  hf_assert_near(number_after(changed.file, "\n1,"), 1.0, 1e-12);
}

static void test_formula_stays_text(void)
{
  g_auto(Run) run = export("importance", "importance.csv", NULL);

  hf_assert_near(number_after(run.file, "\n'=1+1,Server,"), 0.375, 1e-12);
}

static void test_size_and_json(void)
{
  g_auto(Run) run = export("pmf", "pmf.svg", "--width=127");
  g_auto(Run) told = export("pmf", "pmf.svg", "--json");
  g_autoptr(JsonNode) json = json_from_string(told.out, NULL);

  hf_assert_contains(run.file, "width=\"360pt\" height=\"216pt\"");
  g_assert_cmpstr(json_object_get_string_member(json_node_get_object(json), "format"), ==, "svg");
  g_assert_cmpint(json_object_get_int_member(json_node_get_object(json), "bytes"), ==,
                  strlen(told.file));
}

static void test_list(void)
{
  g_auto(Run) run = export("pmf", "unused.svg", "--list");

  g_assert_null(run.file);
  hf_assert_contains(run.out, "\nworkflow ");
  hf_assert_contains(run.out, "\nreport ");
}

static void test_text_formats(void)
{
  g_auto(Run) network = export("network", "network.graphml", NULL);
  g_auto(Run) workflow = export("workflow", "workflow.dot", NULL);

  hf_assert_contains(network.file, "<graphml");
  hf_assert_contains(workflow.file, "digraph");
}

static void test_refusals(void)
{
  static const struct {
    const char *figure, *name, *option;
    int status;
    const char *cause;
  } cases[] = {
      {"nothing", "a.svg", NULL, 2, "pmf"},
      {"pmf", "a.gif", NULL, 2, ".svg"},
      {"report", "a.svg", NULL, 2, ".pdf"},
      {"pmf", "a.png", "--dpi=0", 2, "--dpi"},
      {"pmf", "a.png", "--dpi=4800", 1, "too large"},
      {"pmf", "a.svg", "--strategy=none", 1, "copy"},
      {"pmf", "no-folder/a.svg", NULL, 1, "no-folder"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Run) run = export(cases[i].figure, cases[i].name, cases[i].option);

    g_assert_cmpint(run.status, ==, cases[i].status);
    g_assert_null(run.file);
    hf_assert_contains(run.err, cases[i].cause);
  }
}

static void test_draft_has_diagrams(void)
{
  g_auto(Run) run = export("network", "network.svg", "--strategy=none");

  hf_assert_contains(run.file, ">=1+1</text>");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/export/pmf-as-csv", test_pmf_as_csv);
  g_test_add_func("/export/formula-stays-text", test_formula_stays_text);
  g_test_add_func("/export/size-and-json", test_size_and_json);
  g_test_add_func("/export/list", test_list);
  g_test_add_func("/export/refusals", test_refusals);
  g_test_add_func("/export/draft-has-diagrams", test_draft_has_diagrams);
  g_test_add_func("/export/text-formats", test_text_formats);
  return g_test_run();
}
