/* Each file in samples/ has one quirk, or the few of one tool; expected/ has what it must give.
 * There, an element is id[label]:work, or id[label]:role; `note` and `refused` are parts of a
 * message, and `network` names the kind that a network is imported as. */
#include "support/support.h"

#include "io/import/import.h"
#include "model/kind.h"
#include "model/number.h"

static GKeyFile *expected;

static char *describe_elements(const HfModel *model, HfTag tag)
{
  static const char *const roles[] = {"control", "switch", "server"};
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *element = hf_model_at(model, tag, i);
    g_string_append_printf(text, "%s%s", i ? " " : "", element->id);
    if (element->label)
      g_string_append_printf(text, "[%s]", element->label);
    g_string_append_printf(text, ":%s",
                           tag == HF_TAG_TASK ? hf_number_exact(hf_as_task(element)->work).text
                                              : roles[hf_as_node(element)->role]);
  }
  return g_string_free(text, FALSE);
}

static char *describe_edges(const HfModel *model, HfTag tag)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *edge = hf_model_at(model, tag, i);
    HfKey from = tag == HF_TAG_LINK ? hf_as_link(edge)->from : hf_as_dependency(edge)->from;
    HfKey to = tag == HF_TAG_LINK ? hf_as_link(edge)->to : hf_as_dependency(edge)->to;
    g_string_append_printf(text, "%s%s>%s", i ? " " : "", hf_model_get(model, from)->id,
                           hf_model_get(model, to)->id);
  }
  return g_string_free(text, FALSE);
}

static char *describe_positions(const HfModel *model)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfElement *node = hf_model_at(model, HF_TAG_NODE, i);
    g_string_append(text, i ? " " : "");
    if (isnan(node->x))
      g_string_append(text, "-");
    else
      g_string_append_printf(text, "%g,%g", node->x, node->y);
  }
  return g_string_free(text, FALSE);
}

static char *describe_reliabilities(const HfModel *model)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++)
    g_string_append_printf(text, "%s%g", i ? " " : "", hf_model_link_at(model, i)->reliability);
  return g_string_free(text, FALSE);
}

static void check(const char *name, const char *key, char *description)
{
  g_autofree char *got = description;
  g_autofree char *wanted = g_key_file_get_string(expected, name, key, NULL);

  if (wanted)
    g_assert_cmpstr(got, ==, wanted);
}

static void test_sample(gconstpointer data)
{
  const char *name = data;
  g_autofree char *relative = g_build_filename("tests/io/import/samples", name, NULL);
  g_autofree char *path = hf_test_source_path(relative);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, NULL);
  g_autofree char *kind = g_key_file_get_string(expected, name, "network", NULL);
  g_autofree char *refusal = g_key_file_get_string(expected, name, "refused", NULL);
  g_autofree char *note = g_key_file_get_string(expected, name, "note", NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(HfParsedGraph) parsed =
      hf_import_read(bytes, name, kind ? HF_CONTENT_NETWORK : HF_CONTENT_WORKFLOW, NULL, &error);
  HfImportRequest request = {.workflow = kind ? NULL : parsed, .network = kind ? parsed : NULL};

  g_assert_true(!kind || hf_kind_find(kind, &request.kind));
  g_autoptr(HfModel) model = parsed ? hf_import_build(&request, notes, NULL, &error) : NULL;
  if (refusal) {
    g_assert_null(model);
    hf_assert_contains(error->message, refusal);
    return;
  }
  g_assert_no_error(error);
  g_assert_true(g_key_file_has_key(expected, name, "elements", NULL));
  check(name, "elements", describe_elements(model, kind ? HF_TAG_NODE : HF_TAG_TASK));
  check(name, "edges", describe_edges(model, kind ? HF_TAG_LINK : HF_TAG_DEPENDENCY));
  check(name, "positions", describe_positions(model));
  check(name, "reliabilities", describe_reliabilities(model));
  hf_test_assert_round_trip(model);

  g_autoptr(GString) all_notes = g_string_new(NULL);
  for (guint i = 0; i < notes->len; i++)
    g_string_append(all_notes, g_array_index(notes, HfNote, i).text);
  if (note)
    hf_assert_contains(all_notes->str, note);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);

  static const char *const families[] = {"dot", "networks", "tables", "workflows"};
  g_autoptr(GString) all = g_string_new(NULL);
  for (guint i = 0; i < G_N_ELEMENTS(families); i++) {
    g_autofree char *name = g_strdup_printf("tests/io/import/expected/%s.ini", families[i]);
    g_autofree char *path = hf_test_source_path(name);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_string_append(all, text);
  }
  g_autoptr(GKeyFile) list = expected = g_key_file_new();
  g_assert_true(g_key_file_load_from_data(list, all->str, all->len, G_KEY_FILE_NONE, NULL));
  g_auto(GStrv) names = g_key_file_get_groups(list, NULL);
  for (guint i = 0; names[i]; i++) {
    g_autofree char *test = g_strconcat("/import/samples/", names[i], NULL);
    g_test_add_data_func(test, names[i], test_sample);
  }
  return g_test_run();
}
