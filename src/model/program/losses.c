#include "model/program/losses.h"

/* `held` has room for a count for each part of the network. */
static gboolean can_run(const HfModel *model, const HfProgram *program, const guint *parts,
                        guint *held)
{
  const guint n_needs = program->needs->length;

  /* A part's count rises only while it has all that was asked so far. */
  memset(held, 0, hf_model_count(model, HF_TAG_NODE) * sizeof *held);
  for (guint need = 0; need <= n_needs; need++) {
    const HfKeyList *nodes = need < n_needs
                                 ? hf_model_get_file(model, program->needs->items[need])->nodes
                                 : program->nodes;
    for (guint i = 0; i < nodes->length; i++) {
      const guint part = parts[hf_model_index(model, nodes->items[i])];
      if (part != HF_NO_INDEX && held[part] == need && ++held[part] > n_needs)
        return TRUE;
    }
  }
  return FALSE;
}

void hf_program_find_losses(const HfModel *model, HfKey strategy, HfLosses *losses)
{
  const guint n_programs = hf_model_count(model, HF_TAG_PROGRAM);
  g_autoptr(GArray) hosts = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < n_programs; i++) {
    const HfKeyList *nodes = hf_model_program_at(model, i)->nodes;
    g_array_append_vals(hosts, nodes->items, nodes->length);
  }
  g_autofree guint *parts =
      hf_losses_split_network(losses, model, (const HfKey *)hosts->data, hosts->len);
  g_autofree guint *held = g_new(guint, hf_model_count(model, HF_TAG_NODE) + 1);

  for (guint i = 0; i < n_programs; i++)
    if (!can_run(model, hf_model_program_at(model, i), parts, held))
      g_array_append_vals(losses->lost, &hf_model_at(model, HF_TAG_PROGRAM, i)->key, 1);
  losses->fatal = losses->lost->len > 0;
}

void hf_program_take_down(HfModel *model, const HfLosses *losses)
{
  for (guint i = 0; i < losses->down->len; i++) {
    const HfKey key = g_array_index(losses->down, HfKey, i);
    if (hf_key_tag(key) == HF_TAG_NODE) {
      HfNode *node = hf_model_edit_node(model, key);
      node->failure_rate = node->reliability = 0;
    } else if (hf_key_tag(key) == HF_TAG_LINK) {
      HfLink *link = hf_model_edit_link(model, key);
      link->failure_rate = link->reliability = 0;
    }
  }
}
