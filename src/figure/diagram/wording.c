#include "figure/diagram/wording.h"

#include <glib/gi18n.h>

#include "model/editing/holdings.h"

struct HfWording {
  HfModel *model;
  HfPart part;
  GArray **related[HF_N_RELATIONS]; /* for each vertex, HfKey or NULL */
};

static void relate(HfWording *wording, HfRelation relation, HfKey vertex, HfKey other)
{
  if (hf_key_tag(vertex) != hf_part_vertex_tag(wording->part))
    return;
  GArray **keys = &wording->related[relation][hf_model_index(wording->model, vertex)];
  if (!*keys)
    *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_array_append_val(*keys, other);
}

HfWording *hf_wording_new(const HfModel *model, HfPart part, HfKey strategy)
{
  HfWording *wording = g_new(HfWording, 1);
  wording->model = hf_model_ref(model);
  wording->part = part;
  for (HfRelation relation = 0; relation < HF_N_RELATIONS; relation++)
    wording->related[relation] = g_new0(GArray *, hf_model_count(model, hf_part_vertex_tag(part)));

  for (guint i = 0; i < hf_model_count(model, hf_part_edge_tag(part)); i++) {
    HfKey from, to;
    hf_edge_ends(hf_model_at(model, hf_part_edge_tag(part), i), &from, &to);
    relate(wording, HF_RELATION_BEFORE, to, from);
    relate(wording, part == HF_PART_NETWORK ? HF_RELATION_BEFORE : HF_RELATION_AFTER, from, to);
  }
  g_autoptr(HfHoldings) holdings = hf_holdings_new(model, strategy);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    HfKey node = hf_model_at(model, HF_TAG_NODE, i)->key;
    for (guint j = holdings->first[i]; j < holdings->first[i + 1]; j++) {
      relate(wording, HF_RELATION_HOLDING, node, holdings->items[j]);
      relate(wording, HF_RELATION_HOLDING, holdings->items[j], node);
    }
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++) {
    const HfReplica *replica = hf_model_replica_at(model, i);
    relate(wording, HF_RELATION_HOLDING, replica->node, replica->task);
    relate(wording, HF_RELATION_HOLDING, replica->task, replica->node);
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    for (guint j = 0; j < risk->members->length; j++)
      relate(wording, HF_RELATION_RISKS, risk->members->items[j], risk->base.key);
  }
  return wording;
}

void hf_wording_free(HfWording *wording)
{
  guint n = hf_model_count(wording->model, hf_part_vertex_tag(wording->part));
  for (HfRelation relation = 0; relation < HF_N_RELATIONS; relation++) {
    for (guint i = 0; i < n; i++)
      g_clear_pointer(&wording->related[relation][i], g_array_unref);
    g_free(wording->related[relation]);
  }
  hf_model_unref(wording->model);
  g_free(wording);
}

static const char *name_of(const HfModel *model, HfKey key)
{
  return hf_element_name(hf_model_get(model, key));
}

char *hf_pick_title(const HfModel *model, HfPick pick)
{
  const HfElement *element = hf_model_get(model, pick.key);
  const char *name = hf_element_name(element);
  const HfDependency *dependency = hf_as_dependency(element);
  const HfNode *node = hf_as_node(element);
  if (pick.item)
    /* Translators: a task, file or program on a node. */
    return g_strdup_printf(_("%s on %s"), name_of(model, pick.item), name);
  if (dependency)
    return g_strdup_printf(_("Arrow from %s to %s"), name_of(model, dependency->from),
                           name_of(model, dependency->to));
  if (hf_as_risk(element))
    return g_strdup_printf(_("Shared risk %s"), name);
  if (!node)
    return g_strdup_printf(hf_as_link(element) ? _("Link %s") : _("Task %s"), name);
  if (node->role == HF_ROLE_CONTROL)
    return g_strdup_printf(_("Control node %s"), name);
  return g_strdup_printf(node->role == HF_ROLE_SWITCH ? _("Switch %s") : _("Server %s"), name);
}

char *hf_names_text(const HfModel *model, const HfKey *keys, guint n_keys, guint most)
{
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < MIN(n_keys, most); i++)
    g_string_append_printf(text, "%s%s", i ? ", " : "", name_of(model, keys[i]));
  if (n_keys <= most)
    return g_strdup(text->str);
  return g_strdup_printf(ngettext("%s and %u other", "%s and %u others", n_keys - most), text->str,
                         n_keys - most);
}

char *hf_wording_list(const HfWording *wording, guint vertex, HfRelation relation, guint most)
{
  const GArray *keys = wording->related[relation][vertex];
  return keys ? hf_names_text(wording->model, (const HfKey *)keys->data, keys->len, most)
              : g_strdup("");
}

char *hf_risk_details(const HfModel *model, HfKey key, guint most)
{
  const HfRisk *risk = hf_model_get_risk(model, key);
  if (risk) {
    g_autofree char *names =
        hf_names_text(model, risk->members->items, risk->members->length, most);
    return *names ? g_strdup_printf(_("Takes down %s."), names) : g_strdup(_("It has no members."));
  }
  g_autoptr(GArray) risks = hf_risks_of(model, key);
  g_autofree char *names = hf_names_text(model, (const HfKey *)risks->data, risks->len, most);
  return *names ? g_strdup_printf(_("Member of %s."), names) : g_strdup("");
}

const char *hf_loss_text(const HfLosses *losses, HfKey key)
{
  if (!losses)
    return NULL;
  if (g_array_binary_search(losses->down, &key, hf_key_compare, NULL))
    return _("It is down.");
  if (g_array_binary_search(losses->cut_off, &key, hf_key_compare, NULL))
    return _("It is cut off.");
  return g_array_binary_search(losses->lost, &key, hf_key_compare, NULL) ? _("It is lost.") : NULL;
}

static char *sentence(HfPart part, HfRelation relation, const char *names)
{
  if (relation == HF_RELATION_RISKS)
    return g_strdup_printf(_("Member of %s."), names);
  if (part == HF_PART_NETWORK)
    return g_strdup_printf(relation == HF_RELATION_BEFORE ? _("Linked to %s.") : _("Holds %s."),
                           names);
  if (relation == HF_RELATION_HOLDING)
    return g_strdup_printf(_("Runs on %s."), names);
  return g_strdup_printf(
      relation == HF_RELATION_BEFORE ? _("Waits for %s.") : _("Comes before %s."), names);
}

char *hf_wording_details(const HfWording *wording, HfPick pick, guint most)
{
  const HfLink *link = hf_model_get_link(wording->model, pick.key);
  GString *text = g_string_new(NULL);
  if (link)
    g_string_printf(text, _("Joins %s and %s."), name_of(wording->model, link->from),
                    name_of(wording->model, link->to));
  if (link || hf_key_tag(pick.key) == HF_TAG_RISK) {
    g_autofree char *risks = hf_risk_details(wording->model, pick.key, most);
    g_string_append_printf(text, "%s%s", text->len && *risks ? "\n" : "", risks);
  }
  gboolean is_vertex = !pick.item && hf_key_tag(pick.key) == hf_part_vertex_tag(wording->part);
  for (HfRelation relation = 0; relation < HF_N_RELATIONS && is_vertex; relation++) {
    g_autofree char *names =
        hf_wording_list(wording, hf_model_index(wording->model, pick.key), relation, most);
    g_autofree char *line = *names ? sentence(wording->part, relation, names) : NULL;
    if (line)
      g_string_append_printf(text, "%s%s", text->len ? "\n" : "", line);
  }
  return g_string_free(text, FALSE);
}
