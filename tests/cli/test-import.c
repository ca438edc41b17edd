/* The import and rates commands, and their limits under a cap on memory and time. */
#include "support/support.h"

#include <json-glib/json-glib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define RUN(out, err, ...) hf_test_run_cli((const char *[]){__VA_ARGS__, NULL}, out, err)

static char *scratch_file(const char *name, const char *text)
{
  char *path = hf_test_scratch_path(name);

  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

static double number_at(const char *json, const char *path)
{
  g_autoptr(JsonNode) root = json_from_string(json, NULL);
  g_autoptr(JsonNode) matches = json_path_query(path, root, NULL);

  return json_array_get_double_element(json_node_get_array(matches), 0);
}

static void test_import_and_analyze(void)
{
  g_autofree char *tasks = scratch_file("tasks", "task,work,failure-rate\nA,10,0.01\n");
  g_autofree char *links = scratch_file("links", "from,to,failure-rate\nhub,a,0\nhub,b,0\n");
  g_autofree char *model = hf_test_scratch_path("model.holdfast");
  g_autofree char *out = NULL, *err = NULL;

  g_assert_cmpint(RUN(NULL, &err, "import", "--workflow", tasks, "--network", links, "--control",
                      "hub", "--copies", "2", "--output", model),
                  ==, 0);
  hf_assert_contains(err, "taken as 1/s");
  g_assert_cmpint(RUN(&out, NULL, "analyze", model, "--json"), ==, 0);
  hf_assert_near(number_at(out, "$.unreliability.value"), pow(1 - exp(-0.1), 2), 1e-12);
}

static void test_usage(void)
{
  g_autofree char *tasks = scratch_file("tasks", "task,work\nA,10\n");
  g_autofree char *model = hf_test_scratch_path("never.holdfast");

  g_assert_cmpint(RUN(NULL, NULL, "import", "--output", model), ==, 2);
  g_assert_cmpint(RUN(NULL, NULL, "import", "--workflow", tasks, "--copies", "0"), ==, 2);
  g_assert_cmpint(RUN(NULL, NULL, "import", "--workflow", tasks, "--kind", "other"), ==, 2);
  g_assert_cmpint(RUN(NULL, NULL, "import", "--workflow", tasks, "--output", tasks), ==, 2);
  g_assert_cmpint(RUN(NULL, NULL, "import", "--workflow", tasks, "--kind", "server", "-o", model),
                  ==, 1);
  g_assert_false(g_file_test(model, G_FILE_TEST_EXISTS));
}

static void test_rates(void)
{
  g_autofree char *records =
      scratch_file("log", "type;hours;failed\n\xd8\xe0\xe3;1,5;1\nb;6,5;0\n");
  g_autofree char *out = NULL;

  g_assert_cmpint(RUN(&out, NULL, "rates", records, "--time", "hours", "--failures", "failed",
                      "--by", "type", "--encoding", "WINDOWS-1251", "--json"),
                  ==, 0);
  g_assert_cmpfloat(number_at(out, "$.rate.value"), ==, 0.125);
  hf_assert_near(number_at(out, "$.rate.low"), -log(0.975) / 8, 1e-9);
  hf_assert_near(number_at(out, "$.groups[1].rate.high"), -log(0.025) / 6.5, 1e-9);
  hf_assert_contains(out, "Шаг");
}

/* AddressSanitizer reserves more addresses than any cap allows, and has large stack frames. */
static void set_caps(gpointer data)
{
  setrlimit(RLIMIT_CPU, &(struct rlimit){20, 20});
#if !defined(__SANITIZE_ADDRESS__) && !defined(__clang__)
  setrlimit(RLIMIT_AS, &(struct rlimit){768 << 20, 768 << 20});
  setrlimit(RLIMIT_STACK, &(struct rlimit){512 << 10, 512 << 10});
#endif
}

/* Returns what it printed on standard error. */
static char *import_capped(const char *option, const char *path, int wanted_status)
{
  g_autofree char *cli =
      g_test_build_filename(G_TEST_BUILT, "..", "src", "cli", "holdfast-cli", NULL);
  g_autofree char *model = hf_test_scratch_path(wanted_status ? "refused" : "large.holdfast");
  const char *command[] = {cli, "import", option, path, "--output", model, NULL};
  /* Where GSL is linked to OpenBLAS, each of its threads reserves addresses under the cap. */
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "OPENBLAS_NUM_THREADS", "1", TRUE);
  char *err = NULL;
  int status;

  g_assert_true(g_spawn_sync(NULL, (char **)command, environment, G_SPAWN_STDOUT_TO_DEV_NULL,
                             set_caps, NULL, NULL, &err, &status, NULL));
  g_assert_true(WIFEXITED(status));
  g_assert_cmpint(WEXITSTATUS(status), ==, wanted_status);
  g_assert_cmpint(g_file_test(model, G_FILE_TEST_EXISTS), ==, !wanted_status);
  return err;
}

/* The text is `head`, then `count` times `piece` with its number for each %1$u, then `tail`. */
typedef struct {
  const char *name, *option, *head, *piece;
  guint count;
  const char *tail, *message;
} Excess;

static const Excess excesses[] = {
    {"host-range", "--network", "SwitchName=s Nodes=n[1-999999999]", "", 0, "", "limit is 500000"},
    {"host-product", "--network", "SwitchName=s Nodes=n", "[0-99]", 200, "", "too many names"},
    {"entities", "--workflow", "<!DOCTYPE adag [<!ENTITY e0 'x'>",
     "<!ENTITY e%1$u '&e0;&e0;&e0;&e0;'>", 30, "]><adag name='&e30;'/>", "entity"},
    {"xml-depth", "--network", "<graphml>", "<a>", 200000, "", "limit of 200"},
    {"xml-attributes", "--network", "<graphml", " a%1$u=''", 200000, "/>", "limit of 200"},
    {"json-depth", "--workflow", "{\"workflow\":", "[", 200000, "", "limit is 100"},
    {"gml-depth", "--network", "graph [", " a [", 200000, "", "limit is 100"},
    {"dot-depth", "--workflow", "digraph {", "{", 200000, "", "limit is 100"},
    {"dot-product", "--workflow", "digraph { subgraph s {", " n%1$u", 5000, "} -> subgraph s {} }",
     "limit is 3000000"},
    {"dot-nodes", "--workflow", "digraph {", " %1$u", 500001, "}", "limit is 500000"},
    {"long-name", "--workflow", "digraph { ", "n", 200000, "}", "limit is 1000"},
    {"stg-tasks", "--workflow", "999999999\n0 0 0\n", "", 0, "", "limit is 500000"},
    {"stg-edges", "--workflow", "1\n0 0 999999999 0\n", "", 0, "", "limit is 3000000"},
    {"columns", "--workflow", "task,work\na", ",", 200000, "", "20000 columns"},
};

static char *write_repeated(const Excess *excess)
{
  g_autoptr(GString) text = g_string_new(excess->head);

  for (guint i = 1; i <= excess->count; i++)
    g_string_append_printf(text, excess->piece, i, i - 1);
  return scratch_file("input", g_string_append(text, excess->tail)->str);
}

static void test_excess(gconstpointer data)
{
  const Excess *excess = data;
  g_autofree char *path = write_repeated(excess);
  g_autofree char *err = import_capped(excess->option, path, 1);

  hf_assert_contains(err, excess->message);
}

static void test_huge_file(void)
{
  g_autofree char *path = scratch_file("sparse", "digraph {");

  g_assert_cmpint(truncate(path, (off_t)3 << 30), ==, 0);
  g_autofree char *err = import_capped("--workflow", path, 1);
  hf_assert_contains(err, "limit of 512 MiB");
}

/* With a small stack, so that any recursion on the chain would show. */
static void test_long_chain(void)
{
  const Excess chain = {.head = "digraph { 0", .piece = " -> %1$u", .count = 99999, .tail = "}"};
  g_autofree char *path = write_repeated(&chain);
  g_autofree char *model = hf_test_scratch_path("large.holdfast");
  g_autofree char *out = NULL;

  g_free(import_capped("--workflow", path, 0));
  g_assert_cmpint(RUN(&out, NULL, "info", model, "--json"), ==, 0);
  g_assert_cmpfloat(number_at(out, "$.critical_path"), ==, 100000);
}

int main(int argc, char **argv)
{
  /* Where GSL is linked to OpenBLAS, each of its idle threads would take 128 MiB of the cap. */
  g_setenv("OPENBLAS_NUM_THREADS", "1", TRUE);
  hf_test_init(&argc, &argv);
  g_test_add_func("/cli/import/and-analyze", test_import_and_analyze);
  g_test_add_func("/cli/import/usage", test_usage);
  g_test_add_func("/cli/rates", test_rates);
  for (guint i = 0; i < G_N_ELEMENTS(excesses); i++) {
    g_autofree char *name = g_strconcat("/cli/import/limits/", excesses[i].name, NULL);
    g_test_add_data_func(name, &excesses[i], test_excess);
  }
  g_test_add_func("/cli/import/limits/huge-file", test_huge_file);
  g_test_add_func("/cli/import/long-chain", test_long_chain);
  return g_test_run();
}
