/* A first question for a network that was imported as a distributed program. */
#include "io/import/builder/builder.h"

#include "model/program/items.h"
#include "model/program/terminals.h"

#include <glib/gi18n.h>

static gboolean any_is_placed(const HfModel *model, HfTag tag)
{
  for (guint i = 0; i < hf_model_count(model, tag); i++)
    if (hf_item_nodes(hf_model_at(model, tag, i))->length)
      return TRUE;
  return FALSE;
}

void hf_build_program(HfBuilder *builder, const HfNetworkShape *shape, const HfKey *keys)
{
  HfModel *model = builder->model;
  const guint n = builder->request->network->vertices->len;
  const guint n_programs = hf_model_count(model, HF_TAG_PROGRAM);
  /* That question was about all the nodes that there were, and now is about these. */
  const gboolean asked_for_all =
      n_programs == 1 && g_str_equal(hf_model_at(model, HF_TAG_PROGRAM, 0)->id, "all-terminal");

  if (!asked_for_all && (any_is_placed(model, HF_TAG_PROGRAM) || any_is_placed(model, HF_TAG_FILE)))
    return;
  if (n_programs && !asked_for_all)
    hf_notes_add(
        builder->notes, HF_NOTE_CHANGED,
        _("The programs and files were removed, since none of their nodes is in this network."));

  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < n; i++)
    if (shape->part[i] == shape->largest_part)
      g_array_append_val(nodes, keys[i]);
  hf_program_set_terminals(model, &g_array_index(nodes, HfKey, 0), nodes->len);
  hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
               nodes->len == n
                   ? _("The model asks whether all nodes stay connected.")
                   : _("The model asks whether the nodes of the largest part stay connected."));
}
