#include "engine/program/instance.h"

#include <string.h>

static void need_clear(gpointer data)
{
  g_array_unref(((HfNeed *)data)->nodes);
}

static void demand_clear(gpointer data)
{
  HfDemand *demand = data;
  g_array_unref(demand->terminals);
  g_array_unref(demand->needs);
}

HfInstance *hf_instance_new(guint n_nodes, GArray *ends)
{
  HfInstance *instance = g_new(HfInstance, 1);
  guint n_links = ends->len;
  *instance = (HfInstance){
      .n_nodes = n_nodes,
      .n_links = n_links,
      .ends = (HfEnds *)g_array_free(ends, FALSE),
      .demands = g_array_new(FALSE, FALSE, sizeof(HfDemand)),
  };
  g_array_set_clear_func(instance->demands, demand_clear);
  g_autofree HfGraph *graph = hf_graph_from_ends(n_nodes, (const guint *)instance->ends, n_links);
  instance->graph = *graph;
  return instance;
}

void hf_instance_free(HfInstance *instance)
{
  g_free(instance->ends);
  g_free(instance->graph.first);
  g_free(instance->graph.arcs);
  g_array_unref(instance->demands);
  g_clear_pointer(&instance->risks, hf_risk_index_free);
  g_free(instance);
}

HfDemand *hf_instance_add_demand(HfInstance *instance)
{
  HfDemand demand = {hf_indices_new(), g_array_new(FALSE, FALSE, sizeof(HfNeed))};
  g_array_set_clear_func(demand.needs, need_clear);
  g_array_append_val(instance->demands, demand);
  return hf_instance_demand(instance, instance->demands->len - 1);
}

void hf_indices_normalize(GArray *indices)
{
  g_array_sort(indices, hf_index_compare);
  guint length = 0;
  for (guint i = 0; i < indices->len; i++)
    if (length == 0 || hf_index_at(indices, i) != hf_index_at(indices, length - 1))
      g_array_index(indices, guint, length++) = hf_index_at(indices, i);
  g_array_set_size(indices, length);
}

static void add_need(HfDemand *demand, const HfModel *model, const HfKeyList *keys, gboolean trial)
{
  HfNeed need = {hf_indices_new(), trial};
  for (guint i = 0; i < keys->length; i++) {
    guint node = hf_model_index(model, keys->items[i]);
    g_array_append_val(need.nodes, node);
  }
  hf_indices_normalize(need.nodes);
  if (need.nodes->len == 1 && !trial) {
    g_array_append_vals(demand->terminals, need.nodes->data, 1);
    need_clear(&need);
  } else {
    g_array_append_val(demand->needs, need);
  }
}

HfInstance *hf_instance_from_model(const HfModel *model, guint program, HfKey trial)
{
  GArray *ends = g_array_new(FALSE, FALSE, sizeof(HfEnds));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++) {
    const HfLink *link = hf_model_link_at(model, i);
    HfEnds both = {hf_model_index(model, link->from), hf_model_index(model, link->to)};
    g_array_append_val(ends, both);
  }
  HfInstance *instance = hf_instance_new(hf_model_count(model, HF_TAG_NODE), ends);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_PROGRAM); i++) {
    if (program != HF_ALL_PROGRAMS && program != i)
      continue;
    const HfProgram *element = hf_model_program_at(model, i);
    HfDemand *demand = hf_instance_add_demand(instance);
    add_need(demand, model, element->nodes, FALSE);
    for (guint j = 0; j < element->needs->length; j++) {
      HfKey file = element->needs->items[j];
      add_need(demand, model, hf_model_get_file(model, file)->nodes, file == trial);
    }
    hf_indices_normalize(demand->terminals);
  }
  if (hf_model_count(model, HF_TAG_RISK) > 0)
    instance->risks = hf_risk_index_new(model);
  return instance;
}

static void append_mapped(GArray *to, const GArray *from, const guint *map)
{
  for (guint i = 0; i < from->len; i++)
    if (map[hf_index_at(from, i)] != HF_NO_INDEX)
      g_array_append_vals(to, &map[hf_index_at(from, i)], 1);
}

void hf_instance_copy_demands(HfInstance *instance, const HfInstance *source, const guint *map)
{
  for (guint i = 0; i < source->demands->len; i++) {
    const HfDemand *original = hf_instance_demand(source, i);
    HfDemand *demand = hf_instance_add_demand(instance);
    append_mapped(demand->terminals, original->terminals, map);
    for (guint j = 0; j < original->needs->len; j++) {
      HfNeed need = {hf_indices_new(), hf_demand_need(original, j)->on_trial};
      append_mapped(need.nodes, hf_demand_need(original, j)->nodes, map);
      g_array_append_val(demand->needs, need);
    }
  }
}

HfInstance *hf_instance_copy_plain(const HfInstance *source)
{
  GArray *ends = g_array_new(FALSE, FALSE, sizeof(HfEnds));
  HfInstance *instance =
      hf_instance_new(source->n_nodes, g_array_append_vals(ends, source->ends, source->n_links));
  g_autofree guint *map = g_new(guint, source->n_nodes);
  for (guint node = 0; node < source->n_nodes; node++)
    map[node] = node;
  hf_instance_copy_demands(instance, source, map);
  return instance;
}

gboolean hf_instance_has_trial(const HfInstance *instance)
{
  for (guint i = 0; i < instance->demands->len; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    for (guint j = 0; j < demand->needs->len; j++)
      if (hf_demand_need(demand, j)->on_trial)
        return TRUE;
  }
  return FALSE;
}

static guint count_common(const GArray *few, const GArray *many)
{
  guint common = 0;
  for (guint i = 0; i < few->len && many->len > 0; i++)
    common += bsearch(&g_array_index(few, guint, i), many->data, many->len, sizeof(guint),
                      hf_index_compare) != NULL;
  return common;
}

static gboolean is_implied(const HfDemand *demand, guint index)
{
  const HfNeed *need = hf_demand_need(demand, index);
  if (count_common(need->nodes, demand->terminals) > 0)
    return TRUE;
  for (guint i = 0; i < demand->needs->len; i++) {
    const HfNeed *other = hf_demand_need(demand, i);
    if (i != index && (need->on_trial || !other->on_trial) &&
        count_common(other->nodes, need->nodes) == other->nodes->len)
      return TRUE;
  }
  return FALSE;
}

static void absorb(HfDemand *demand, HfDemand *other)
{
  g_array_append_vals(demand->terminals, other->terminals->data, other->terminals->len);
  hf_indices_normalize(demand->terminals);
  for (guint i = 0; i < other->needs->len; i++) {
    g_array_ref(hf_demand_need(other, i)->nodes);
    g_array_append_vals(demand->needs, hf_demand_need(other, i), 1);
  }
}

void hf_instance_simplify(HfInstance *instance, gboolean *terminal)
{
  /* Demands with a common terminal are met by the same connected set. */
  for (guint i = instance->demands->len; i-- > 0;)
    for (guint j = 0; j < i; j++) {
      HfDemand *demand = hf_instance_demand(instance, j), *other = hf_instance_demand(instance, i);
      if (count_common(other->terminals, demand->terminals) > 0) {
        absorb(demand, other);
        g_array_remove_index(instance->demands, i);
        break;
      }
    }

  for (guint i = instance->demands->len; i-- > 0;) {
    HfDemand *demand = hf_instance_demand(instance, i);
    for (guint j = 0; j < demand->terminals->len; j++)
      terminal[hf_index_at(demand->terminals, j)] = TRUE;
    for (guint j = demand->needs->len; j-- > 0;)
      if (is_implied(demand, j))
        g_array_remove_index(demand->needs, j);
    if (demand->terminals->len == 1 && demand->needs->len == 0)
      g_array_remove_index(instance->demands, i);
  }
}
