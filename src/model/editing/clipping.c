#include "model/editing/clipping.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/edit.h"
#include "model/editing/editing.h"
#include "model/editing/holdings.h"
#include "model/editing/space.h"
#include "model/error.h"
#include "model/names.h"
#include "model/replicated/replicated.h"
#include "model/risks.h"
#include "model/units.h"

typedef struct {
  const HfModel *source;
  HfModel *target;
  HfNames *names;
  GHashTable *keys; /* from the source's keys to the target's */
} Transfer;

static HfKey mapped(const Transfer *transfer, HfKey key)
{
  return GPOINTER_TO_UINT(g_hash_table_lookup(transfer->keys, GUINT_TO_POINTER(key)));
}

/* A copy of "S3" is the next free "S", as if it had been drawn. */
static void name_like(HfNames *names, HfElement *element, const char *id)
{
  if (!hf_names_lookup(names, id)) {
    hf_names_assign(names, element, id);
    return;
  }
  gsize length = strlen(id);
  while (length > 0 && g_ascii_isdigit(id[length - 1]))
    length--;
  g_autofree char *prefix = g_strndup(id, length);
  hf_names_assign_next(names, element, prefix);
}

static HfElement *take(Transfer *transfer, const HfElement *original)
{
  HfElement *element = hf_model_add_like(transfer->target, original, HF_NO_KEY);
  if (original->id) {
    hf_assign_text(&element->id, NULL);
    name_like(transfer->names, element, original->id);
  }
  g_hash_table_insert(transfer->keys, GUINT_TO_POINTER(original->key),
                      GUINT_TO_POINTER(element->key));
  return element;
}

static void take_edges(Transfer *transfer, HfTag tag)
{
  if (!hf_tag_in_kind(tag, hf_model_kind(transfer->target)))
    return;
  for (guint i = 0; i < hf_model_count(transfer->source, tag); i++) {
    const HfElement *original = hf_model_at(transfer->source, tag, i);
    HfKey from, to;
    hf_edge_ends(original, &from, &to);
    from = mapped(transfer, from);
    to = mapped(transfer, to);
    if (from && to && tag == HF_TAG_LINK) {
      HfLink *link = (HfLink *)take(transfer, original);
      link->from = from;
      link->to = to;
    } else if (from && to) {
      HfDependency *dependency = (HfDependency *)take(transfer, original);
      dependency->from = from;
      dependency->to = to;
    }
  }
}

static void take_copies(Transfer *transfer, HfKey from_strategy, HfKey to_strategy)
{
  if (!hf_tag_in_kind(HF_TAG_COPY, hf_model_kind(transfer->target)))
    return;
  if (!from_strategy)
    from_strategy = hf_model_first(transfer->source, HF_TAG_STRATEGY);
  for (guint i = 0; i < hf_model_count(transfer->source, HF_TAG_COPY); i++) {
    const HfCopy *original = hf_model_copy_at(transfer->source, i);
    HfKey task = mapped(transfer, original->task), node = mapped(transfer, original->node);
    if (original->base.parent != from_strategy || !task || !node)
      continue;
    to_strategy = hf_editing_ensure_strategy(transfer->target, to_strategy);
    HfCopy *copy = hf_model_add_copy(transfer->target, to_strategy);
    copy->task = task;
    copy->node = node;
  }
}

/* The keys in the target of those members that have one. */
static GArray *mapped_members(const Transfer *transfer, const HfRisk *risk)
{
  GArray *members = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < risk->members->length; i++) {
    HfKey member = mapped(transfer, risk->members->items[i]);
    if (member)
      g_array_append_val(members, member);
  }
  return members;
}

static void take_risks(Transfer *transfer, gboolean only_whole)
{
  for (guint i = 0; i < hf_model_count(transfer->source, HF_TAG_RISK); i++) {
    const HfRisk *original = hf_model_risk_at(transfer->source, i);
    g_autoptr(GArray) members = mapped_members(transfer, original);
    if (members->len == 0 || (only_whole && members->len < original->members->length))
      continue;
    HfRisk *risk = (HfRisk *)take(transfer, &original->base);
    hf_assign_keys(&risk->members, (const HfKey *)members->data, members->len);
    /* The target's kind has no place for a reliability. */
    if (!isnan(original->reliability) && isnan(risk->reliability))
      hf_risk_assume_life(transfer->target, risk->base.key);
  }
}

static void take_connections(Transfer *transfer, HfKey from_strategy, HfKey to_strategy)
{
  take_edges(transfer, HF_TAG_LINK);
  take_edges(transfer, HF_TAG_DEPENDENCY);
  take_copies(transfer, from_strategy, to_strategy);
}

/* `taken` gets the clipping's key for each of the model's. */
static HfModel *clip(const HfModel *model, HfKey strategy, const HfKey *keys, guint n_keys,
                     GHashTable *taken)
{
  g_autoptr(HfModel) clipping = hf_model_new(hf_model_kind(model));
  g_autoptr(HfNames) names = hf_names_new(clipping);
  Transfer transfer = {model, clipping, names, taken};
  hf_model_edit_root(clipping, hf_model_root(clipping)->base.key)->time_unit =
      hf_model_root(model)->time_unit;
  for (guint i = 0; i < n_keys; i++) {
    const HfElement *element = hf_model_get(model, keys[i]);
    if ((hf_as_node(element) || hf_as_task(element)) && !mapped(&transfer, keys[i]))
      take(&transfer, element);
  }
  if (g_hash_table_size(taken) == 0)
    return NULL;
  take_connections(&transfer, strategy, HF_NO_KEY);
  take_risks(&transfer, TRUE);
  return g_steal_pointer(&clipping);
}

HfModel *hf_clipping_new(const HfModel *model, HfKey strategy, const HfKey *keys, guint n_keys)
{
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  return clip(model, strategy, keys, n_keys, taken);
}

static void paste_part(Transfer *transfer, HfPart part, const HfSpot *spot, GArray *added)
{
  HfTag tag = hf_part_vertex_tag(part);
  HfKind kind = hf_model_kind(transfer->target);
  if (!hf_tag_in_kind(tag, kind))
    return;
  g_autoptr(HfSpace) space = hf_space_new_for(transfer->target, part);
  gboolean has_control =
      hf_tag_in_kind(HF_TAG_COPY, kind) && hf_replicated_control(transfer->target) != HF_NO_KEY;
  guint first = added->len;
  HfBox extent = HF_BOX_EMPTY;
  for (guint i = 0; i < hf_model_count(transfer->source, tag); i++) {
    const HfElement *original = hf_model_at(transfer->source, tag, i);
    const HfNode *node = hf_as_node(original);
    if (node && node->role != HF_ROLE_SERVER && !hf_tag_in_kind(HF_TAG_LINK, kind))
      continue;
    HfElement *vertex = take(transfer, original);
    if (node && node->role == HF_ROLE_CONTROL && has_control)
      ((HfNode *)vertex)->role = HF_ROLE_SWITCH;
    g_array_append_val(added, vertex->key);
    if (hf_element_is_placed(vertex)) {
      HfSpot at = hf_element_spot(vertex);
      extent = hf_box_union(
          extent, hf_box_moved(hf_vertex_footprint(transfer->target, vertex), at.x, at.y));
    }
  }
  if (hf_box_is_empty(extent))
    return;
  HfSpot centre = hf_box_centre(extent), shift = {0, 0};
  if (spot)
    shift = (HfSpot){hf_snap(spot->x - centre.x), hf_snap(spot->y - centre.y)};
  /* Claiming takes time with the area, so a vast clipping goes beside everything instead. */
  if (hf_box_width(extent) + hf_box_height(extent) < 4000)
    shift = hf_space_claim(space, extent, shift);
  else if (!hf_box_is_empty(hf_space_bounds(space)))
    shift.x = hf_snap(hf_space_bounds(space).right - extent.left) + 6 * HF_GRID;
  hf_editing_move(transfer->target, &g_array_index(added, HfKey, first), added->len - first,
                  shift.x, shift.y);
}

/* `taken` gets the model's key for each of the clipping's. */
static GArray *paste(HfModel *model, HfKey strategy, const HfModel *clipping, HfPart part,
                     const HfSpot *spot, GHashTable *taken, GError **error)
{
  g_autoptr(HfModel) converted = hf_model_copy(clipping);
  if (!hf_model_convert_time(converted, hf_model_root(model)->time_unit, error))
    return NULL;
  g_autoptr(HfNames) names = hf_names_new(model);
  g_autoptr(GArray) added = g_array_new(FALSE, FALSE, sizeof(HfKey));
  Transfer transfer = {converted, model, names, taken};
  paste_part(&transfer, HF_PART_NETWORK, part == HF_PART_NETWORK ? spot : NULL, added);
  paste_part(&transfer, HF_PART_WORKFLOW, part == HF_PART_WORKFLOW ? spot : NULL, added);
  if (added->len == 0) {
    hf_fail(error, HF_ERROR_INVALID, _("Nothing that was copied belongs in this kind of model."));
    return NULL;
  }
  take_connections(&transfer, HF_NO_KEY, strategy);
  take_risks(&transfer, FALSE);
  return g_steal_pointer(&added);
}

GArray *hf_editing_paste(HfModel *model, HfKey strategy, const HfModel *clipping, HfPart part,
                         const HfSpot *spot, GError **error)
{
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  return paste(model, strategy, clipping, part, spot, taken, error);
}

GArray *hf_editing_duplicate(HfModel *model, HfKey strategy, const HfKey *keys, guint n_keys)
{
  g_autoptr(GHashTable) clipped = g_hash_table_new(NULL, NULL),
                        pasted = g_hash_table_new(NULL, NULL);
  g_autoptr(HfModel) clipping = clip(model, strategy, keys, n_keys, clipped);
  const Transfer out = {.keys = clipped}, back = {.keys = pasted};
  const guint n_risks = hf_model_count(model, HF_TAG_RISK);
  GArray *added =
      clipping ? paste(model, strategy, clipping, HF_PART_NETWORK, NULL, pasted, NULL) : NULL;
  for (guint i = 0; i < n_risks && added; i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    if (mapped(&out, risk->base.key))
      continue;
    g_autoptr(GArray) members = mapped_members(&out, risk);
    for (guint j = 0; j < members->len; j++)
      g_array_index(members, HfKey, j) = mapped(&back, g_array_index(members, HfKey, j));
    if (members->len > 0)
      hf_risk_add_members(model, risk->base.key, (const HfKey *)members->data, members->len);
  }
  return added;
}
