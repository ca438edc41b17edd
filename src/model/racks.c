#include "model/racks.h"

#include <glib/gi18n.h>

#include "model/edit.h"
#include "model/error.h"
#include "model/graph.h"
#include "model/replicated/replicated.h"
#include "model/risks.h"

static gboolean has_role(const HfModel *model, guint node, HfRole role)
{
  return node != HF_NO_INDEX && hf_model_node_at(model, node)->role == role;
}

static guint *no_indices(guint n)
{
  guint *indices = g_new(guint, n + 1);
  for (guint i = 0; i <= n; i++)
    indices[i] = HF_NO_INDEX;
  return indices;
}

/* The breadth-first tree from the control node. */
static guint *find_parents(const HfModel *model, const HfGraph *network)
{
  const guint control = hf_model_index(model, hf_replicated_control(model));
  guint *parents = no_indices(network->n_vertices);
  g_autofree guint *queue = g_new(guint, network->n_vertices + 1);
  guint n_queued = 0;

  if (control != HF_NO_INDEX)
    queue[n_queued++] = parents[control] = control;
  for (guint next = 0; next < n_queued; next++) {
    const guint node = queue[next];
    for (guint arc = network->first[node]; arc < network->first[node + 1]; arc++) {
      const guint child = network->arcs[arc].vertex;
      if (parents[child] == HF_NO_INDEX) {
        parents[child] = node;
        queue[n_queued++] = child;
      }
    }
  }
  return parents;
}

static guint switch_of(const HfModel *model, const HfGraph *network, guint server, guint parent)
{
  if (has_role(model, parent, HF_ROLE_SWITCH))
    return parent;
  for (guint arc = network->first[server]; arc < network->first[server + 1]; arc++)
    if (has_role(model, network->arcs[arc].vertex, HF_ROLE_SWITCH))
      return network->arcs[arc].vertex;
  return HF_NO_INDEX;
}

HfRacks *hf_racks_find(const HfModel *model)
{
  g_autoptr(HfGraph) network = hf_graph_network(model);
  const guint n_nodes = network->n_vertices;
  g_autofree guint *parents = find_parents(model, network);
  g_autofree guint *tops = no_indices(n_nodes);
  HfRacks *racks = g_new(HfRacks, 1);
  *racks = (HfRacks){0, g_new(HfKey, n_nodes + 1), no_indices(n_nodes),
                     no_indices(hf_model_count(model, HF_TAG_LINK))};

  for (guint node = 0; node < n_nodes; node++) {
    if (!has_role(model, node, HF_ROLE_SERVER))
      continue;
    tops[node] = switch_of(model, network, node, parents[node]);
    if (tops[node] != HF_NO_INDEX)
      tops[tops[node]] = tops[node];
  }
  for (guint node = 0; node < n_nodes; node++) {
    if (tops[node] == node) {
      racks->switches[racks->n_racks] = hf_model_at(model, HF_TAG_NODE, node)->key;
      racks->of_node[node] = racks->n_racks++;
    }
  }
  for (guint node = 0; node < n_nodes; node++) {
    if (tops[node] == HF_NO_INDEX || tops[node] == node)
      continue;
    racks->of_node[node] = racks->of_node[tops[node]];
    for (guint arc = network->first[node]; arc < network->first[node + 1]; arc++)
      if (network->arcs[arc].vertex == tops[node])
        racks->of_link[network->arcs[arc].edge] = racks->of_node[node];
  }
  return racks;
}

void hf_racks_free(HfRacks *racks)
{
  g_free(racks->switches);
  g_free(racks->of_node);
  g_free(racks->of_link);
  g_free(racks);
}

guint hf_racks_of(const HfRacks *racks, const HfModel *model, HfKey key)
{
  const HfTag tag = hf_key_tag(key);
  const guint index =
      tag == HF_TAG_NODE || tag == HF_TAG_LINK ? hf_model_index(model, key) : HF_NO_INDEX;
  if (index == HF_NO_INDEX)
    return HF_NO_INDEX;
  return tag == HF_TAG_NODE ? racks->of_node[index] : racks->of_link[index];
}

/* For each rack, a GArray of the HfKey of its nodes. */
static GPtrArray *list_nodes(const HfRacks *racks, const HfModel *model)
{
  GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (guint rack = 0; rack < racks->n_racks; rack++)
    g_ptr_array_add(lists, g_array_new(FALSE, FALSE, sizeof(HfKey)));
  for (guint node = 0; node < hf_model_count(model, HF_TAG_NODE); node++)
    if (racks->of_node[node] != HF_NO_INDEX)
      g_array_append_vals(lists->pdata[racks->of_node[node]],
                          &hf_model_at(model, HF_TAG_NODE, node)->key, 1);
  return lists;
}

/* The rack whose nodes are just those of the risk, or HF_NO_INDEX. */
static guint rack_held_by(const HfRacks *racks, const HfModel *model, const GPtrArray *nodes,
                          const HfRisk *risk)
{
  guint rack = HF_NO_INDEX, count = 0;
  for (guint i = 0; i < risk->members->length; i++) {
    if (hf_key_tag(risk->members->items[i]) != HF_TAG_NODE)
      continue;
    const guint own = hf_racks_of(racks, model, risk->members->items[i]);
    if (count++ > 0 && own != rack)
      return HF_NO_INDEX;
    rack = own;
  }
  return rack != HF_NO_INDEX && count == ((const GArray *)nodes->pdata[rack])->len ? rack
                                                                                   : HF_NO_INDEX;
}

GArray *hf_racks_add_risks(HfModel *model, GError **error)
{
  g_autoptr(HfRacks) racks = hf_racks_find(model);
  if (racks->n_racks == 0) {
    hf_fail(
        error, HF_ERROR_INVALID,
        _("The model has no racks. A rack is a switch with the servers that are linked to it."));
    return NULL;
  }

  g_autoptr(GPtrArray) nodes = list_nodes(racks, model);
  g_autofree gboolean *has_risk = g_new0(gboolean, racks->n_racks);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const guint rack = rack_held_by(racks, model, nodes, hf_model_risk_at(model, i));
    if (rack != HF_NO_INDEX)
      has_risk[rack] = TRUE;
  }

  g_autoptr(HfNames) names = hf_names_new(model);
  GArray *changed = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint rack = 0; rack < racks->n_racks; rack++) {
    if (has_risk[rack])
      continue;
    const GArray *list = nodes->pdata[rack];
    const HfKey *members = &g_array_index(list, HfKey, 0);
    g_autofree char *id =
        g_strconcat("rack-", hf_model_get(model, racks->switches[rack])->id, NULL);
    const HfRisk *old = hf_model_get_risk(model, hf_names_lookup(names, id));
    HfKey risk = old ? old->base.key : HF_NO_KEY;
    if (!old || !hf_key_list_contains(old->members, racks->switches[rack]))
      risk = hf_risk_add_named(model, names, id, members, list->len);
    else if (!hf_risk_add_members(model, risk, members, list->len))
      continue;
    g_array_append_val(changed, risk);
  }
  return changed;
}
