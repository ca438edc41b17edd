#include "engine/importance-sums.h"

#include <glib/gi18n.h>

#include "engine/events.h"
#include "model/kind.h"
#include "model/racks.h"
#include "model/schema.h"

const char *const hf_sum_by_names[HF_N_SUMS] = {"type", "rack", "risk"};

HfElementType hf_element_type(const HfModel *model, const HfElement *element)
{
  const HfNode *node = hf_as_node(element);
  const HfTagInfo *tag = hf_tag_info(hf_key_tag(element->key));
  const char *node_label = hf_kind_info(hf_model_kind(model))->node_label;

  if (node && node_label)
    return (HfElementType){tag->name, _(node_label)};
  if (node && hf_model_count(model, HF_TAG_TASK) > 0) {
    const HfChoice *role = &hf_property_find(HF_TAG_NODE, "role")->choices[node->role];
    return (HfElementType){role->name, _(role->label)};
  }
  return (HfElementType){tag->name, _(tag->label)};
}

typedef struct {
  const HfModel *model;
  GArray *sums;
  GHashTable *places; /* from an id, or "" for the rest, to 1 more than its index */
} Sums;

static void clear_sum(gpointer data)
{
  HfImportanceSum *sum = data;
  g_free(sum->name);
  g_array_unref(sum->keys);
}

static void add(Sums *self, const char *id, const char *name, const HfImportance *entry)
{
  guint place = GPOINTER_TO_UINT(g_hash_table_lookup(self->places, id ? id : ""));
  if (place == 0) {
    const HfImportanceSum sum = {g_strdup(name), id, hf_measure_exact(0),
                                 g_array_new(FALSE, FALSE, sizeof(HfKey))};
    place = g_array_append_val(self->sums, sum)->len;
    g_hash_table_insert(self->places, (char *)(id ? id : ""), GUINT_TO_POINTER(place));
  }
  HfImportanceSum *sum = &g_array_index(self->sums, HfImportanceSum, place - 1);
  sum->value.value += entry->value.value;
  sum->value.low += entry->value.low;
  sum->value.high += entry->value.high;
  g_array_append_vals(sum->keys, &entry->key, 1);
}

static void add_under(Sums *self, HfKey head, const HfImportance *entry)
{
  const HfElement *element = hf_model_get(self->model, head);
  add(self, element->id, hf_element_name(element), entry);
}

static guint rack_of(const HfRacks *racks, const HfModel *model, HfKey key)
{
  const HfRisk *risk = hf_model_get_risk(model, key);
  if (!risk || risk->members->length == 0)
    return hf_racks_of(racks, model, key);
  const guint rack = hf_racks_of(racks, model, risk->members->items[0]);
  for (guint i = 1; i < risk->members->length; i++)
    if (hf_racks_of(racks, model, risk->members->items[i]) != rack)
      return HF_NO_INDEX;
  return rack;
}

static void add_by_risk(Sums *self, const HfRiskIndex *index, const HfImportance *entry)
{
  const guint event = hf_event_of(self->model, entry->key);

  if (event >= index->n_others)
    add_under(self, entry->key, entry);
  else if (index->first_risk[event] == index->first_risk[event + 1])
    add(self, NULL, _("In no risk"), entry);
  else
    for (guint i = index->first_risk[event]; i < index->first_risk[event + 1]; i++)
      add_under(self, hf_model_at(self->model, HF_TAG_RISK, index->risks[i])->key, entry);
}

static int by_falling_value(gconstpointer a, gconstpointer b)
{
  const double first = ((const HfImportanceSum *)a)->value.value;
  const double second = ((const HfImportanceSum *)b)->value.value;
  return (first < second) - (first > second);
}

GArray *hf_importance_sums(const HfModel *model, const GArray *importance, HfSumBy by)
{
  g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(HfRacks) racks = hf_racks_find(model);
  g_autoptr(HfRiskIndex) risks = hf_risk_index_new(model);
  Sums self = {model, g_array_new(FALSE, FALSE, sizeof(HfImportanceSum)), places};

  g_array_set_clear_func(self.sums, clear_sum);
  for (guint i = 0; i < importance->len; i++) {
    const HfImportance *entry = &g_array_index(importance, HfImportance, i);
    const HfElementType type = hf_element_type(model, hf_model_get(model, entry->key));
    const guint rack = rack_of(racks, model, entry->key);

    if (by == HF_SUM_BY_TYPE)
      add(&self, type.name, type.label, entry);
    else if (by == HF_SUM_BY_RISK)
      add_by_risk(&self, risks, entry);
    else if (rack == HF_NO_INDEX)
      add(&self, NULL, _("In no rack"), entry);
    else
      add_under(&self, racks->switches[rack], entry);
  }
  g_array_sort(self.sums, by_falling_value);
  return self.sums;
}
