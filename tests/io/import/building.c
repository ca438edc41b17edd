#include "io/import/building.h"

#include "model/kind.h"
#include "support/support.h"

HfParsedGraph *read_text(const char *text, HfContent content)
{
  g_autoptr(GBytes) bytes = text ? g_bytes_new_static(text, strlen(text)) : NULL;
  g_autoptr(GError) error = NULL;
  HfParsedGraph *parsed = text ? hf_import_read(bytes, "input", content, NULL, &error) : NULL;

  g_assert_no_error(error);
  return parsed;
}

HfModel *build(const char *workflow_text, const char *network_text, HfImportRequest request,
               GError **error)
{
  g_autoptr(HfParsedGraph) workflow = read_text(workflow_text, HF_CONTENT_WORKFLOW);
  g_autoptr(HfParsedGraph) network = read_text(network_text, HF_CONTENT_NETWORK);
  g_autoptr(GArray) notes = hf_notes_new();

  request.workflow = workflow;
  request.network = network;
  HfModel *model = hf_import_build(&request, notes, NULL, error);
  if (model)
    hf_test_assert_round_trip(model);
  return model;
}

void assert_no_problems(const HfModel *model)
{
  g_autoptr(GArray) problems = hf_model_problems(model);

  g_assert_cmpstr(problems->len ? g_array_index(problems, HfProblem, 0).message : NULL, ==, NULL);
}

const HfNode *node(const HfModel *model, const char *id)
{
  return hf_model_get_node(model, hf_test_key(model, id));
}

gboolean has_note(HfImportRequest request, HfNoteType type, const char *words)
{
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(HfModel) model = hf_import_build(&request, notes, NULL, NULL);

  g_assert_nonnull(model);
  for (guint i = 0; i < notes->len; i++) {
    const HfNote *note = &g_array_index(notes, HfNote, i);
    if (strstr(note->text, words)) {
      g_assert_cmpint(note->type, ==, type);
      return TRUE;
    }
  }
  return FALSE;
}
