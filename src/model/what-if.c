#include "model/what-if.h"

#include "model/graph.h"
#include "model/kind.h"

static GArray *keys_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(HfKey));
}

static void normalize(GArray *keys)
{
  guint length = 0;
  g_array_sort(keys, hf_key_compare);
  for (guint i = 0; i < keys->len; i++)
    if (i == 0 || g_array_index(keys, HfKey, i) != g_array_index(keys, HfKey, length - 1))
      g_array_index(keys, HfKey, length++) = g_array_index(keys, HfKey, i);
  g_array_set_size(keys, length);
}

HfLosses *hf_losses_new(const HfModel *model, const HfKey *down, guint n_down)
{
  HfLosses *losses = g_new(HfLosses, 1);
  *losses = (HfLosses){keys_new(), keys_new(), keys_new(), FALSE};

  for (guint i = 0; i < n_down; i++) {
    const HfRisk *risk = hf_model_get_risk(model, down[i]);
    if (hf_tag_set_has(HF_TAKEN_DOWN, hf_key_tag(down[i])) && hf_model_get(model, down[i]))
      g_array_append_vals(losses->down, &down[i], 1);
    if (risk)
      g_array_append_vals(losses->down, risk->members->items, risk->members->length);
  }
  normalize(losses->down);
  return losses;
}

HfLosses *hf_find_losses(const HfModel *model, HfKey strategy, const HfKey *down, guint n_down)
{
  const HfKindInfo *kind = hf_kind_info(hf_model_kind(model));
  HfLosses *losses = hf_losses_new(model, down, n_down);

  if (kind->find_losses)
    kind->find_losses(model, strategy ? strategy : hf_model_first(model, HF_TAG_STRATEGY), losses);
  normalize(losses->lost);
  return losses;
}

void hf_losses_free(HfLosses *losses)
{
  g_array_unref(losses->down);
  g_array_unref(losses->cut_off);
  g_array_unref(losses->lost);
  g_free(losses);
}

HfModel *hf_model_after_losses(const HfModel *model, const HfLosses *losses)
{
  const HfKindInfo *kind = hf_kind_info(hf_model_kind(model));
  HfModel *rest = hf_model_copy(model);
  g_autoptr(GArray) risks = keys_new();

  for (guint i = 0; i < losses->down->len; i++)
    if (hf_key_tag(g_array_index(losses->down, HfKey, i)) == HF_TAG_RISK)
      g_array_append_val(risks, g_array_index(losses->down, HfKey, i));
  hf_model_remove(rest, (const HfKey *)risks->data, risks->len);
  if (kind->take_down)
    kind->take_down(rest, losses);
  return rest;
}

gboolean hf_losses_is_down(const HfLosses *losses, HfKey key)
{
  return g_array_binary_search(losses->down, &key, hf_key_compare, NULL);
}

guint *hf_losses_split_network(HfLosses *losses, const HfModel *model, const HfKey *anchors,
                               guint n_anchors)
{
  g_autoptr(HfGraph) network = hf_graph_network(model);
  const guint n = network->n_vertices;
  g_autofree guint *queue = g_new(guint, n + 1);
  guint *parts = g_new0(guint, n + 1);

  for (guint node = 0; node < n; node++)
    parts[node] =
        hf_losses_is_down(losses, hf_model_at(model, HF_TAG_NODE, node)->key) ? HF_NO_INDEX : n;
  for (guint first = 0; first < n; first++) {
    guint length = 0;
    if (parts[first] == n)
      parts[first] = queue[length++] = first;
    for (guint head = 0; head < length; head++)
      for (guint a = network->first[queue[head]]; a < network->first[queue[head] + 1]; a++) {
        const HfArc arc = network->arcs[a];
        if (parts[arc.vertex] != n ||
            hf_losses_is_down(losses, hf_model_at(model, HF_TAG_LINK, arc.edge)->key))
          continue;
        parts[arc.vertex] = first;
        queue[length++] = arc.vertex;
      }
  }

  g_autofree guint *starts = g_new(guint, n_anchors + 1);
  g_autofree gboolean *anchored = g_new0(gboolean, n + 1);
  for (guint i = 0; i < n_anchors; i++) {
    starts[i] = hf_model_index(model, anchors[i]);
    anchored[MIN(parts[starts[i]], n)] = TRUE;
  }
  g_autofree guint *before = hf_graph_distances(network, starts, n_anchors);
  for (guint node = 0; node < n; node++)
    if (parts[node] != HF_NO_INDEX && !anchored[parts[node]] && before[node] != HF_UNREACHABLE)
      g_array_append_vals(losses->cut_off, &hf_model_at(model, HF_TAG_NODE, node)->key, 1);
  return parts;
}
