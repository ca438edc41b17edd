/* Seeded models with awkward ids and labels must come back as they were. */
#include "support/support.h"

#include "io/export/graph.h"
#include "io/import/import.h"
#include "model/edit.h"
#include "model/names.h"
#include "model/value.h"

static char *awkward_text(GRand *random)
{
  static const char *const pieces[] = {
      "a",    "1",      "=1+1", "+",      "-",  "@",  "'",    "\"",          "\\",   "\\n",
      "\\N",  "\n",     "\r",   "\r\n",   "\t", " ",  ",",    ";",           "|",    "&amp;",
      "&",    "<b>",    "]]>",  "#",      "ü",  "😀",  "node", "1,5",         "NA",   "Total",
      "task", "\u00a0", "->",   "\ufeff", "//", "/*", "{",    "\ndigraph {", "none", "."};
  GString *text = g_string_new(NULL);

  for (int n = g_rand_int_range(random, 1, 4); n > 0; n--)
    g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
  return g_string_free(text, FALSE);
}

static void name_awkwardly(HfElement *element, HfNames *names, GRand *random)
{
  g_autofree char *id = awkward_text(random);
  g_autofree char *label = g_rand_int_range(random, 0, 4) ? awkward_text(random) : NULL;

  hf_names_assign(names, element, id);
  hf_assign_text(&element->label, label);
  if (hf_key_tag(element->key) != HF_TAG_LINK && g_rand_boolean(random)) {
    element->x = g_rand_double_range(random, -50, 50);
    element->y = g_rand_int_range(random, -2, 2);
  }
}

static HfModel *random_workflow(GRand *random, HfKind kind)
{
  HfModel *model = hf_model_new(kind);
  g_autoptr(HfNames) names = hf_names_new(model);

  for (guint i = 0; i < 6; i++) {
    HfTask *task = hf_model_add_task(model, HF_NO_KEY);
    name_awkwardly(&task->base, names, random);
    task->work = i ? g_rand_double(random) * pow(10, g_rand_int_range(random, -9, 18)) : 1.234;
    task->failure_rate = kind == HF_KIND_REPLICATED && i % 2 ? g_rand_double(random) : 0;
    for (guint before = 0; before < i; before++) {
      if (g_rand_boolean(random))
        continue;
      HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
      dependency->from = hf_model_at(model, HF_TAG_TASK, before)->key;
      dependency->to = task->base.key;
      dependency->transfer_time = kind == HF_KIND_SCHEDULE ? before * 0.1 : 0;
      dependency->transfer_failure = kind == HF_KIND_SCHEDULE ? i * 1e-3 : 0;
    }
  }
  return model;
}

static HfModel *random_network(GRand *random, HfKind kind)
{
  HfModel *model = hf_model_new(kind);
  g_autoptr(HfNames) names = hf_names_new(model);

  for (guint i = 0; i < 6; i++) {
    HfNode *node = hf_model_add_node(model, HF_NO_KEY);
    name_awkwardly(&node->base, names, random);
    node->role = MIN(i, HF_ROLE_SERVER);
    if (kind == HF_KIND_PROGRAM && i % 2)
      node->reliability = g_rand_double(random);
    else
      node->failure_rate = i * 1e-7;
    if (kind == HF_KIND_REPLICATED && i > 3)
      node->speed = node->cores = i;
  }
  for (guint i = 0; i < 8; i++) {
    HfLink *link = hf_model_add_link(model, HF_NO_KEY);
    name_awkwardly(&link->base, names, random);
    link->from = hf_model_at(model, HF_TAG_NODE, g_rand_int_range(random, 0, 3))->key;
    link->to = hf_model_at(model, HF_TAG_NODE, g_rand_int_range(random, 3, 6))->key;
    link->failure_rate = i * 0.125;
  }
  return model;
}

static void assert_same(const HfModel *wanted, const HfModel *got, HfTag tag)
{
  const HfTagInfo *info = hf_tag_info(tag);

  g_assert_cmpuint(hf_model_count(got, tag), ==, hf_model_count(wanted, tag));
  for (guint i = 0; i < hf_model_count(wanted, tag); i++) {
    for (const HfProperty *p = info->properties; p < info->properties + info->n_properties; p++) {
      g_autofree char *a = hf_property_text(p, got, hf_model_at(got, tag, i), HF_SPELL_FOR_FILES);
      g_autofree char *b =
          hf_property_text(p, wanted, hf_model_at(wanted, tag, i), HF_SPELL_FOR_FILES);
      g_assert_cmpstr(a, ==, b);
    }
  }
}

static void round_trip(char *(*export)(const HfModel *), HfContent content, HfKind other_kind)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(8);
  gboolean is_workflow = content == HF_CONTENT_WORKFLOW;

  for (guint i = 0; i < 400; i++) {
    HfKind kind = i % 4 ? HF_KIND_REPLICATED : other_kind;
    g_autoptr(HfModel) model = (is_workflow ? random_workflow : random_network)(random, kind);
    hf_model_edit_root(model, hf_model_root(model)->base.key)->time_unit = i % 3;
    g_autofree char *text = export(model);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) notes = hf_notes_new();
    g_autoptr(HfParsedGraph) parsed =
        hf_import_read(bytes, "exported", HF_CONTENT_ANY, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpint(parsed->content, ==, content);

    HfImportRequest request = {.kind = kind};
    *(is_workflow ? &request.workflow : &request.network) = parsed;
    g_autoptr(HfModel) again = hf_import_build(&request, notes, NULL, &error);
    g_assert_no_error(error);
    assert_same(model, again, is_workflow ? HF_TAG_TASK : HF_TAG_NODE);
    assert_same(model, again, is_workflow ? HF_TAG_DEPENDENCY : HF_TAG_LINK);
    g_assert_cmpint(hf_model_root(again)->time_unit, ==, i % 3);
  }
}

static void test_graphml(void)
{
  round_trip(hf_export_graphml, HF_CONTENT_NETWORK, HF_KIND_PROGRAM);
}

static void test_dot(void)
{
  round_trip(hf_export_dot, HF_CONTENT_WORKFLOW, HF_KIND_SCHEDULE);
}

static void test_csv(void)
{
  round_trip(hf_export_workflow_csv, HF_CONTENT_WORKFLOW, HF_KIND_SCHEDULE);
}

static void test_formulas_stay_text(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='schedule'><network/><workflow><task id='@a' label='=1+1' "
      "work='2' x='-3' y='0'/></workflow><schedule failures='transient'/></holdfast>");
  g_autofree char *text = hf_export_workflow_csv(model);

  g_assert_cmpstr(text, ==, "task,work,predecessors,label,x,y\n'@a,2,,'=1+1,-3,0\n");
}

/* Graphviz itself must find the same numbers of nodes and edges. */
static void assert_graphviz_agrees(const char *text)
{
  g_autofree char *path = hf_test_scratch_path("graph.dot");
  const char *command[] = {"gvpr", "BEG_G { printf(\"%d %d\", nNodes($G), nEdges($G)); }", path,
                           NULL};
  g_autofree char *counts = NULL;
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
  g_autoptr(HfParsedGraph) parsed = hf_import_read(bytes, path, HF_CONTENT_NETWORK, NULL, NULL);
  g_autofree char *ours = g_strdup_printf("%u %u", parsed->vertices->len, parsed->edges->len);

  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  g_assert_true(g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &counts,
                             NULL, NULL, NULL));
  g_assert_cmpstr(ours, ==, counts);
}

static void test_against_graphviz(void)
{
  /* No plain name is also written as <name>: versions of Graphviz differ on whether that is one
   * node. */
  static const char *const statements[] = {"a -> b",
                                           "{a b} -> {c d a}",
                                           "e, f -> g",
                                           "subgraph s { h i }",
                                           "j -> subgraph s { k }",
                                           "l:p -> m",
                                           "\"a\" -> <u>",
                                           "n -> o -> {p -> q}",
                                           "{ { r } s } -> t",
                                           "x = y"};
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autofree char *gvpr = g_find_program_in_path("gvpr");

  if (!gvpr) {
    g_test_skip("Graphviz is not installed");
    return;
  }
  for (guint i = 0; i < 20; i++) {
    g_autoptr(HfModel) model = random_workflow(random, HF_KIND_REPLICATED);
    g_autofree char *exported = hf_export_dot(model);
    g_autoptr(GString) text = g_string_new(i % 2 ? "strict digraph { z\n" : "digraph { z\n");
    for (guint n = 0; n < 8; n++)
      g_string_append_printf(text, "%s;\n",
                             statements[g_rand_int_range(random, 0, G_N_ELEMENTS(statements))]);
    assert_graphviz_agrees(g_string_append(text, "}\n")->str);
    assert_graphviz_agrees(exported);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/export/graphml", test_graphml);
  g_test_add_func("/export/dot", test_dot);
  g_test_add_func("/export/csv", test_csv);
  g_test_add_func("/export/formulas-stay-text", test_formulas_stay_text);
  g_test_add_func("/export/against-graphviz", test_against_graphviz);
  return g_test_run();
}
