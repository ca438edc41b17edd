#include "model/program/items.h"

#include "model/edit.h"

const HfKeyList *hf_item_nodes(const HfElement *item)
{
  const HfFile *file = hf_as_file(item);
  return file ? file->nodes : hf_as_program(item)->nodes;
}

HfKey hf_item_add(HfModel *model, HfTag tag, const HfKey *nodes, guint n_nodes)
{
  HfElement *item = hf_model_add_named(model, tag, NULL);
  HfKey key = item->key;
  hf_assign_keys(tag == HF_TAG_FILE ? &((HfFile *)item)->nodes : &((HfProgram *)item)->nodes, nodes,
                 n_nodes);
  if (hf_model_count(model, HF_TAG_PROGRAM) != 1)
    return key;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_FILE); i++) {
    HfKey file = hf_model_at(model, HF_TAG_FILE, i)->key;
    if (tag == HF_TAG_PROGRAM || file == key)
      hf_program_set_need(model, hf_model_first(model, HF_TAG_PROGRAM), file, TRUE);
  }
  return key;
}

gboolean hf_program_set_need(HfModel *model, HfKey program, HfKey file, gboolean needed)
{
  const HfKeyList *needs = hf_model_get_program(model, program)->needs;
  if (hf_key_list_contains(needs, file) == needed)
    return FALSE;
  g_autofree HfKey *keys = g_new(HfKey, needs->length + 1);
  guint length = 0;
  for (guint i = 0; i < needs->length; i++)
    if (needs->items[i] != file)
      keys[length++] = needs->items[i];
  if (needed)
    keys[length++] = file;
  hf_assign_keys(&hf_model_edit_program(model, program)->needs, keys, length);
  return TRUE;
}

char *hf_key_list_names(const HfModel *model, const HfKeyList *list, guint most)
{
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < list->length && i <= most; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                           i < most ? hf_element_name(hf_model_get(model, list->items[i])) : "…");
  return g_string_free(text, FALSE);
}

const HfElement *hf_network_first_with_rate(const HfModel *model)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
    if (hf_model_node_at(model, i)->failure_rate > 0)
      return hf_model_at(model, HF_TAG_NODE, i);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++)
    if (hf_model_link_at(model, i)->failure_rate > 0)
      return hf_model_at(model, HF_TAG_LINK, i);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++)
    if (hf_model_risk_at(model, i)->failure_rate > 0)
      return hf_model_at(model, HF_TAG_RISK, i);
  return NULL;
}
