#include "support/support.h"

#include "io/import/import.h"
#include "io/import/workflows/sacct.h"
#include "io/import/workflows/trace.h"

#define CHAIN "digraph { CUT -> MAP -> SUM }"
#define NEXTFLOW "name,realtime\n"
#define SACCT "JobID|JobName|Elapsed\n"

static HfParsedGraph *read_text(const char *text)
{
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
  g_autoptr(GError) error = NULL;
  HfParsedGraph *parsed = hf_import_read(bytes, "input", HF_CONTENT_ANY, NULL, &error);

  g_assert_no_error(error);
  return parsed;
}

static HfParsedGraph *join(const char *workflow_text, const char *trace_text, GError **error)
{
  g_autoptr(HfParsedGraph) workflow = read_text(workflow_text);
  g_autoptr(HfParsedGraph) trace = read_text(trace_text);

  return hf_import_join_trace(workflow, trace, error);
}

static char *describe_edges(const HfParsedGraph *parsed)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    g_string_append_printf(text, "%s%s>%s", i ? " " : "",
                           hf_parsed_graph_vertex(parsed, edge->from)->name,
                           hf_parsed_graph_vertex(parsed, edge->to)->name);
  }
  return g_string_free(text, FALSE);
}

static char *all_notes(const HfParsedGraph *parsed)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < parsed->notes->len; i++)
    g_string_append(text, g_array_index(parsed->notes, HfNote, i).text);
  return g_string_free(text, FALSE);
}

typedef struct {
  const char *name, *workflow, *trace;
  const char *edges;   /* NULL for a refusal */
  const char *message; /* part of a note, or of the refusal */
} JoinCase;

static const JoinCase cases[] = {
    {"tags", CHAIN, NEXTFLOW "CUT (a),1s\nCUT (b),1s\nMAP (b),1s\nMAP (c),1s\nSUM,1s\n",
     "CUT_b>MAP_b CUT_a>MAP_c CUT_b>MAP_c MAP_b>SUM MAP_c>SUM", "same tag"},
    {"shared-tag", CHAIN, NEXTFLOW "CUT (a),1s\nCUT (b),1s\nCUT (a),1s\nMAP (a),1s\n",
     "CUT_a>MAP_a CUT_a_2>MAP_a", "1 process has no record"},
    {"running-numbers", CHAIN, NEXTFLOW "CUT (1),1s\nCUT (2),1s\nMAP (2),1s\n", "CUT_2>MAP_2",
     "running number"},
    {"no-tags", CHAIN, "name,tag,realtime\nCUT (1),-,1s\nCUT (2),-,1s\nMAP (2),-,1s\n",
     "CUT_1>MAP_2 CUT_2>MAP_2", "same tag"},
    {"bypass", CHAIN, NEXTFLOW "CUT (a),1s\nCUT (b),1s\nSUM (b),1s\n", "CUT_b>SUM_b", "“MAP”"},
    {"stray-record", CHAIN, NEXTFLOW "CUT,1s\nMAP,1s\nZIP,1s\n", "CUT>MAP",
     "matches no process, and is a task without dependencies: “ZIP”"},
    {"qualified-records", CHAIN, NEXTFLOW "X:Y:CUT,1s\nX:MAP,1s\n", "CUT>MAP", "same tag"},
    {"qualified-processes",
     "digraph { p0 [shape=point]; p1 [label=\"X:Y:CUT\"]; p2 [label=\"X:MAP\"]; p1 -> p0 -> p2 }",
     NEXTFLOW "CUT,1s\nMAP,1s\n", "CUT>MAP", "blank circle"},
    {"subworkflows",
     "flowchart TB\nsubgraph X\nsubgraph X:A [A]\nv1([SORT])\nend\nsubgraph \"X:B [B]\"\n"
     "v2([SORT])\nend\nv3([SUM])\nend\nv2 --> v1 --> v3\n",
     NEXTFLOW "X:A:SORT,1s\nB:SORT,1s\nSORT,1s\nSUM,1s\n", "B:SORT>X:A:SORT X:A:SORT>SUM",
     "1 record matches several processes"},
    {"job-names", CHAIN, SACCT "7_1|cut|00:01\n7_2|cut|00:01\n8_2|map|00:01\n9|sum|00:01\n",
     "7_2>8_2 8_2>9", "same tag"},
    {"job-ids", "digraph { 7 -> 8 }", SACCT "7_1|wrap|00:01\n7_2|wrap|00:01\n8|wrap|00:01\n",
     "7_1>8 7_2>8", "by their ids"},
    {"cut-job-names", "digraph { cut_the_reads -> map }", SACCT "7|cut_the_r+|00:01\n8|map|00:01\n",
     "7>8", "--parsable2"},
    {"jobs-of-nextflow", "digraph { \"X:CUT\" -> \"X:MAP\" }",
     SACCT "7|nf-X_CUT_(a)|00:01\n8|nf-X_CUT_(b)|00:01\n9|nf-X_MAP_(b)|00:01\n", "8>9", "same tag"},
    {"bare-rates", "digraph { CUT [mtbf=50] }", NEXTFLOW "CUT,1s\n", "", "taken as 1/s"},
    {"no-match", CHAIN, NEXTFLOW "ZIP,1s\n", NULL,
     "such as “ZIP”, and the processes such as “CUT”"},
    {"only-ambiguous", "digraph { a [label=CUT]; b [label=CUT] }", NEXTFLOW "CUT,1s\n", NULL,
     "several processes"},
    {"no-trace", CHAIN, CHAIN, NULL, "holds no run records"},
    {"two-traces", NEXTFLOW "CUT,1s\n", NEXTFLOW "CUT,1s\n", NULL, "holds no graph"},
};

static void test_case(gconstpointer data)
{
  const JoinCase *wanted = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(HfParsedGraph) joined = join(wanted->workflow, wanted->trace, &error);

  if (!wanted->edges) {
    g_assert_null(joined);
    hf_assert_contains(error->message, wanted->message);
    return;
  }
  g_assert_no_error(error);

  g_autofree char *edges = describe_edges(joined);
  g_autofree char *notes = all_notes(joined);
  g_assert_cmpstr(edges, ==, wanted->edges);
  hf_assert_contains(notes, wanted->message);
  g_assert_null(strstr(notes, "state no dependencies"));
}

/* The rates of the processes stay in the workflow's unit, and the runtimes follow. */
static void test_values(void)
{
  g_autoptr(HfParsedGraph) joined = join("digraph { timeunit=h; CUT [work=9, mtbf=50] }",
                                         NEXTFLOW "CUT (a),1h 30m\nCUT (b),15m\n", NULL);
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(HfModel) model =
      hf_import_build(&(HfImportRequest){.workflow = joined}, notes, NULL, NULL);
  const HfAttributes *second = &hf_parsed_graph_vertex(joined, 1)->attributes;

  g_assert_cmpfloat(hf_as_task(hf_model_at(model, HF_TAG_TASK, 0))->work, ==, 1.5);
  g_assert_cmpfloat(hf_as_task(hf_model_at(model, HF_TAG_TASK, 1))->work, ==, 0.25);
  g_assert_true(hf_attributes_have(second, HF_ATTRIBUTE_MTBF));
  g_assert_cmpfloat(second->numbers[HF_ATTRIBUTE_MTBF], ==, 50);
}

#define N_PROCESSES 6
#define N_RECORDS 10

/* Random workflows and records, against the rule applied to each pair of records. */
static void test_random(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(14);

  for (guint round = 0; round < 100; round++) {
    g_autoptr(GString) workflow = g_string_new("digraph { P0; P1; P2; P3; P4; P5;");
    g_autoptr(GString) trace = g_string_new(NEXTFLOW);
    gboolean feeds[N_PROCESSES][N_PROCESSES] = {0}, has_tag[N_PROCESSES][4] = {0};
    gboolean ran[N_PROCESSES] = {0}, found[N_RECORDS][N_RECORDS] = {0};
    int process[N_RECORDS], tag[N_RECORDS];

    for (guint i = 0; i < N_RECORDS; i++) {
      process[i] = g_rand_int_range(random, 0, N_PROCESSES);
      tag[i] = g_rand_int_range(random, 0, 4);
      ran[process[i]] = TRUE;
      has_tag[process[i]][tag[i]] = tag[i] > 0;
      g_string_append_printf(trace, tag[i] ? "P%d (t%d),1s\n" : "P%d,%ds\n", process[i], tag[i]);
    }
    for (guint to = 0; to < N_PROCESSES; to++) {
      for (guint from = 0; from < to; from++) {
        if (g_rand_int_range(random, 0, 3))
          continue;
        g_string_append_printf(workflow, " P%u -> P%u;", from, to);
        feeds[from][to] = TRUE;
        for (guint earlier = 0; !ran[from] && earlier < from; earlier++)
          feeds[earlier][to] |= feeds[earlier][from];
      }
    }

    g_autoptr(HfParsedGraph) joined = join(g_string_append(workflow, "}")->str, trace->str, NULL);
    g_assert_cmpuint(joined->vertices->len, ==, N_RECORDS);
    for (guint i = 0; i < joined->edges->len; i++)
      found[hf_parsed_graph_edge(joined, i)->from][hf_parsed_graph_edge(joined, i)->to]++;
    for (guint a = 0; a < N_RECORDS; a++)
      for (guint b = 0; b < N_RECORDS; b++)
        g_assert_cmpint(found[a][b], ==,
                        feeds[process[a]][process[b]] &&
                            (!has_tag[process[a]][tag[b]] || tag[a] == tag[b]));
  }
}

static void test_edge_limit(void)
{
  g_autoptr(GString) trace = g_string_new(NEXTFLOW);
  g_autoptr(GError) error = NULL;

  for (guint i = 0; i < 1800; i++)
    g_string_append_printf(trace, "CUT (a%u),1s\nMAP (b%u),1s\n", i, i);
  g_assert_null(join(CHAIN, trace->str, &error));
  hf_assert_contains(error->message, "too many dependencies");
}

static void test_steps(void)
{
  static const char *const steps[] = {"11.batch", "11.extern", "11.0", "12_3.batch", "13+1.0"};
  static const char *const jobs[] = {"11", "12_3", "12_[4-9]", "13+1", "run.sh", ""};

  for (guint i = 0; i < G_N_ELEMENTS(steps); i++)
    g_assert_true(hf_sacct_is_step(steps[i]));
  for (guint i = 0; i < G_N_ELEMENTS(jobs); i++)
    g_assert_false(hf_sacct_is_step(jobs[i]));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/import/trace/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_case);
  }
  g_test_add_func("/import/trace/values", test_values);
  g_test_add_func("/import/trace/random", test_random);
  g_test_add_func("/import/trace/edge-limit", test_edge_limit);
  g_test_add_func("/import/trace/steps", test_steps);
  return g_test_run();
}
