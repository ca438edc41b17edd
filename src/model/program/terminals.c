#include "model/program/terminals.h"

#include <glib/gi18n.h>

#include "model/edit.h"
#include "model/error.h"
#include "model/labels.h"
#include "model/names.h"
#include "model/schema.h"

static void append_keys(GArray *keys, const HfModel *model, HfTag tag)
{
  for (guint i = 0; i < hf_model_count(model, tag); i++)
    g_array_append_vals(keys, &hf_model_at(model, tag, i)->key, 1);
}

HfKey hf_program_set_terminals(HfModel *model, const HfKey *nodes, guint n_nodes)
{
  g_autoptr(GArray) old = g_array_new(FALSE, FALSE, sizeof(HfKey));
  append_keys(old, model, HF_TAG_PROGRAM);
  append_keys(old, model, HF_TAG_FILE);
  hf_model_remove(model, (const HfKey *)old->data, old->len);

  g_autoptr(HfNames) names = hf_names_new(model);
  g_autofree HfKey *files = g_new(HfKey, n_nodes);
  for (guint i = 1; i < n_nodes; i++) {
    HfFile *file = hf_model_add_file(model, HF_NO_KEY);
    hf_names_assign_next(names, &file->base, "T");
    hf_assign_keys(&file->nodes, &nodes[i], 1);
    files[i - 1] = file->base.key;
  }
  const char *id = "k-terminal";
  if (n_nodes == 2)
    id = "two-terminal";
  else if (n_nodes == hf_model_count(model, HF_TAG_NODE))
    id = "all-terminal";
  HfProgram *program = hf_model_add_program(model, HF_NO_KEY);
  hf_names_assign(names, &program->base, id);
  hf_assign_keys(&program->nodes, nodes, 1);
  hf_assign_keys(&program->needs, files, n_nodes - 1);
  return program->base.key;
}

gboolean hf_program_set_terminals_from_text(HfModel *model, const char *text, GError **error)
{
  if (!hf_tag_in_kind(HF_TAG_PROGRAM, hf_model_kind(model)))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("Terminals apply only to models of the kind “distributed-program”."));
  g_autoptr(GArray) nodes = text ? hf_label_find_all(model, HF_TAG_BIT(HF_TAG_NODE), text, error)
                                 : g_array_new(FALSE, FALSE, sizeof(HfKey));
  if (!nodes) {
    g_prefix_error(error, "%s: ", _("Terminals"));
    return FALSE;
  }
  if (!text)
    append_keys(nodes, model, HF_TAG_NODE);
  if (nodes->len < 2)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("Terminal reliability needs at least two different nodes."));
  hf_program_set_terminals(model, (const HfKey *)nodes->data, nodes->len);
  return TRUE;
}
