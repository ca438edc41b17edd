#include "model/editing/editing.h"

#include <glib/gi18n.h>

#include "model/assumed.h"
#include "model/edit.h"
#include "model/editing/space.h"
#include "model/element-private.h"
#include "model/error.h"
#include "model/graph.h"
#include "model/names.h"
#include "model/risks.h"

#define RACK_SPINE 40.0
#define RACK_ROW 90.0
#define SMALL_RACK 3

static const HfElement *newest(const HfModel *model, HfTag tag)
{
  guint n = hf_model_count(model, tag);
  return n ? hf_model_at(model, tag, n - 1) : NULL;
}

static const HfElement *newest_node(const HfModel *model, HfRole role)
{
  for (guint i = hf_model_count(model, HF_TAG_NODE); i-- > 0;)
    if (hf_model_node_at(model, i)->role == role)
      return hf_model_at(model, HF_TAG_NODE, i);
  return NULL;
}

static HfElement *add_after(HfModel *model, HfNames *names, HfTag tag, const HfElement *pattern,
                            const char *prefix)
{
  HfElement *element =
      pattern ? hf_model_add_like(model, pattern, HF_NO_KEY) : hf_model_add(model, tag, HF_NO_KEY);
  hf_assign_text(&element->label, NULL);
  element->x = element->y = NAN;
  /* Its values may be as made up as the pattern's, but it is the user's, and lies elsewhere. */
  const HfTagInfo *info = hf_tag_info(tag);
  for (guint i = 0; i < info->n_properties; i++) {
    if (info->properties[i].flags & HF_PROPERTY_IF_GIVEN)
      hf_element_reset(element, &info->properties[i]);
    else if (info->properties[i].type != HF_VALUE_NUMBER)
      hf_set_assumed(element, &info->properties[i], FALSE);
  }
  hf_names_assign_next(names, element, prefix ? prefix : info->id_prefix);
  return element;
}

static HfElement *add_node(HfModel *model, HfNames *names, HfRole role)
{
  static const char *const prefixes[] = {
      [HF_ROLE_CONTROL] = "CN", [HF_ROLE_SWITCH] = "R", [HF_ROLE_SERVER] = "S"};
  /* Where nothing runs on servers, the role only picks the icon. */
  gboolean by_role = hf_tag_in_kind(HF_TAG_TASK, hf_model_kind(model));
  HfElement *element = add_after(model, names, HF_TAG_NODE,
                                 by_role ? newest_node(model, role) : newest(model, HF_TAG_NODE),
                                 by_role ? prefixes[role] : "N");
  ((HfNode *)element)->role = role;
  return element;
}

static HfKey add_link(HfModel *model, HfNames *names, HfKey from, HfKey to)
{
  HfLink *link = (HfLink *)add_after(model, names, HF_TAG_LINK, newest(model, HF_TAG_LINK), NULL);
  link->from = from;
  link->to = to;
  return link->base.key;
}

static HfKey put(HfModel *model, HfPart part, HfElement *vertex, HfSpot wanted)
{
  g_autoptr(HfSpace) space = hf_space_new_for(model, part);
  HfSpot spot = hf_space_claim(space, hf_vertex_footprint(model, vertex),
                               (HfSpot){hf_snap(wanted.x), hf_snap(wanted.y)});
  vertex->x = spot.x;
  vertex->y = spot.y;
  return vertex->key;
}

HfKey hf_editing_add_node(HfModel *model, HfRole role, HfSpot spot)
{
  g_autoptr(HfNames) names = hf_names_new(model);
  return put(model, HF_PART_NETWORK, add_node(model, names, role), spot);
}

HfKey hf_editing_add_task(HfModel *model, HfSpot spot)
{
  g_autoptr(HfNames) names = hf_names_new(model);
  HfElement *task = add_after(model, names, HF_TAG_TASK, newest(model, HF_TAG_TASK), NULL);
  return put(model, HF_PART_WORKFLOW, task, spot);
}

GArray *hf_editing_add_rack(HfModel *model, guint n_servers, HfKey uplink, HfSpot spot)
{
  g_autoptr(HfSpace) space = hf_space_new_for(model, HF_PART_NETWORK);
  g_autoptr(HfNames) names = hf_names_new(model);
  GArray *added = g_array_new(FALSE, FALSE, sizeof(HfKey));

  HfElement *hub = add_node(model, names, HF_ROLE_SWITCH);
  HfKey hub_key = hub->key;
  HfBox extent = hf_vertex_footprint(model, hub);
  hub->x = hub->y = 0;
  g_array_append_val(added, hub_key);
  if (uplink)
    add_link(model, names, uplink, hub_key);

  for (guint i = 0; i < n_servers; i++) {
    HfElement *server = add_node(model, names, HF_ROLE_SERVER);
    HfBox shape = hf_vertex_footprint(model, server);
    double width = hf_box_width(shape);
    guint row = n_servers <= SMALL_RACK ? 0 : i / 2;
    server->x = n_servers <= SMALL_RACK ? (i - (n_servers - 1) / 2.0) * (width + 2 * HF_GRID)
                                        : (i % 2 ? 1 : -1) * (width + RACK_SPINE) / 2;
    server->y = RACK_ROW * (row + 1);
    extent = hf_box_union(extent, hf_box_moved(shape, server->x, server->y));
    g_array_append_val(added, server->key);
    add_link(model, names, hub_key, server->key);
  }
  spot = hf_space_claim(space, extent, (HfSpot){hf_snap(spot.x), hf_snap(spot.y)});
  hf_editing_move(model, (const HfKey *)added->data, added->len, spot.x, spot.y);
  return added;
}

/* The names along a shortest chain of dependencies and back to its start, or NULL. */
static char *closed_chain(const HfModel *model, HfKey first, HfKey last)
{
  g_autoptr(HfGraph) graph = hf_graph_predecessors(model);
  g_autofree guint *toward = g_new0(guint, graph->n_vertices); /* 1 + the next task on the way */
  g_autofree guint *queue = g_new(guint, graph->n_vertices);
  guint start = hf_model_index(model, first), end = hf_model_index(model, last), n_queued = 0;
  queue[n_queued++] = end;
  toward[end] = end + 1;
  for (guint i = 0; i < n_queued && !toward[start]; i++) {
    for (guint arc = graph->first[queue[i]]; arc < graph->first[queue[i] + 1]; arc++) {
      guint task = graph->arcs[arc].vertex;
      if (!toward[task]) {
        toward[task] = queue[i] + 1;
        queue[n_queued++] = task;
      }
    }
  }
  if (!toward[start])
    return NULL;

  const guint most_named = 4;
  const char *last_name = hf_element_name(hf_model_get(model, last));
  GString *text = g_string_new(last_name);
  guint step = 0;
  for (guint task = start; task != end && step <= most_named; task = toward[task] - 1, step++)
    g_string_append_printf(
        text, " → %s",
        step < most_named ? hf_element_name(hf_model_at(model, HF_TAG_TASK, task)) : "…");
  g_string_append_printf(text, " → %s", last_name);
  return g_string_free(text, FALSE);
}

gboolean hf_editing_can_connect(const HfModel *model, HfKey from, HfKey to, GError **error)
{
  const HfElement *start = hf_model_get(model, from), *end = hf_model_get(model, to);
  if (hf_as_node(start) && hf_as_node(end) && hf_tag_in_kind(HF_TAG_LINK, hf_model_kind(model)))
    return from != to || hf_fail(error, HF_ERROR_INVALID, _("A link needs two different nodes."));
  if (!hf_as_task(start) || !hf_as_task(end))
    return hf_fail(error, HF_ERROR_INVALID, _("These cannot be connected."));
  if (from == to)
    return hf_fail(error, HF_ERROR_INVALID, _("A task cannot wait for itself."));

  for (guint i = 0; i < hf_model_count(model, HF_TAG_DEPENDENCY); i++) {
    const HfDependency *dependency = hf_model_dependency_at(model, i);
    if (dependency->from == from && dependency->to == to)
      return hf_fail(error, HF_ERROR_INVALID, _("%s already waits for %s."), hf_element_name(end),
                     hf_element_name(start));
  }
  g_autofree char *cycle = closed_chain(model, to, from);
  return !cycle || hf_fail(error, HF_ERROR_INVALID, _("This arrow would close a cycle: %s"), cycle);
}

HfKey hf_editing_connect(HfModel *model, HfKey from, HfKey to, GError **error)
{
  if (!hf_editing_can_connect(model, from, to, error))
    return HF_NO_KEY;
  if (hf_key_tag(from) == HF_TAG_NODE) {
    g_autoptr(HfNames) names = hf_names_new(model);
    return add_link(model, names, from, to);
  }
  HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
  dependency->from = from;
  dependency->to = to;
  return dependency->base.key;
}

gboolean hf_editing_reverse(HfModel *model, HfKey dependency, GError **error)
{
  const HfDependency *old = hf_model_get_dependency(model, dependency);
  HfKey from = old->to, to = old->from;
  g_autoptr(HfModel) without = hf_model_copy(model);
  hf_model_remove(without, &dependency, 1);
  if (!hf_editing_can_connect(without, from, to, error))
    return FALSE;
  HfDependency *turned = hf_model_edit_dependency(model, dependency);
  turned->from = from;
  turned->to = to;
  return TRUE;
}

void hf_editing_remove(HfModel *model, const HfKey *keys, guint n_keys)
{
  g_autoptr(HfModel) before = hf_model_copy(model);
  g_autoptr(GArray) emptied = g_array_new(FALSE, FALSE, sizeof(HfKey));
  hf_model_remove(model, keys, n_keys);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    if (risk->members->length == 0 &&
        hf_model_get_risk(before, risk->base.key)->members->length > 0)
      g_array_append_val(emptied, risk->base.key);
  }
  if (emptied->len > 0)
    hf_model_remove(model, (const HfKey *)emptied->data, emptied->len);
}

void hf_editing_move(HfModel *model, const HfKey *keys, guint n_keys, double dx, double dy)
{
  for (guint i = 0; i < n_keys; i++) {
    const HfElement *element = hf_model_get(model, keys[i]);
    if (element && hf_element_is_placed(element)) {
      HfSpot spot = hf_element_spot(element);
      HfElement *moved = hf_model_edit(model, keys[i]);
      moved->x = spot.x + dx;
      moved->y = spot.y + dy;
    }
  }
}

HfKey hf_next_risk(const HfModel *model, HfKey from, gboolean forward)
{
  const guint n = hf_model_count(model, HF_TAG_RISK);
  g_autoptr(GArray) own = hf_risks_of(model, from);
  if (own->len > 0)
    return g_array_index(own, HfKey, 0);
  if (n == 0)
    return HF_NO_KEY;
  const guint index = hf_model_get_risk(model, from) ? hf_model_index(model, from)
                      : forward                      ? n - 1
                                                     : 0;
  return hf_model_at(model, HF_TAG_RISK, (index + (forward ? 1 : n - 1)) % n)->key;
}

gboolean hf_editing_rename(HfModel *model, HfKey key, const char *name, GError **error)
{
  g_autofree char *text = g_strstrip(g_strdup(name));
  const HfElement *element = hf_model_get(model, key);
  if (!element || !element->id)
    return hf_fail(error, HF_ERROR_INVALID, _("This has no name to change."));
  if (!*text && !element->label)
    return hf_fail(error, HF_ERROR_INVALID, _("A name cannot be empty."));
  if (g_str_equal(text, element->id))
    *text = '\0';
  const char *property = element->label || !hf_id_is_valid(text) ? "label" : "id";
  return hf_model_set_text(model, key, hf_property_find(hf_key_tag(key), property), text, error);
}
