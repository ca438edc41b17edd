#include "model/editing/holdings.h"

#include <glib/gi18n.h>

#include "model/edit.h"
#include "model/error.h"
#include "model/program/items.h"

#define MOST_NAMED 9

typedef struct {
  guint node;
  HfKey item;
} NodeItem;

static HfKey resolve(const HfModel *model, HfKey strategy)
{
  return strategy ? strategy : hf_model_first(model, HF_TAG_STRATEGY);
}

HfKey hf_editing_ensure_strategy(HfModel *model, HfKey strategy)
{
  strategy = resolve(model, strategy);
  return strategy ? strategy : hf_model_add_named(model, HF_TAG_STRATEGY, NULL)->key;
}

/* The nodes of a file or a program; NULL for anything else. */
static const HfKeyList *listed_nodes(const HfElement *item)
{
  return hf_as_file(item) || hf_as_program(item) ? hf_item_nodes(item) : NULL;
}

static int compare_holdings(gconstpointer left, gconstpointer right)
{
  const NodeItem *a = left, *b = right;
  if (a->node != b->node)
    return a->node < b->node ? -1 : 1;
  if (hf_key_tag(a->item) != hf_key_tag(b->item))
    return hf_key_tag(a->item) == HF_TAG_PROGRAM ? -1 : 1;
  return (a->item > b->item) - (a->item < b->item);
}

static void collect_listed(const HfModel *model, HfTag tag, GArray *found)
{
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *item = hf_model_at(model, tag, i);
    const HfKeyList *nodes = listed_nodes(item);
    for (guint j = 0; nodes && j < nodes->length; j++) {
      NodeItem holding = {hf_model_index(model, nodes->items[j]), item->key};
      g_array_append_val(found, holding);
    }
  }
}

HfHoldings *hf_holdings_new(const HfModel *model, HfKey strategy)
{
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(NodeItem));
  strategy = resolve(model, strategy);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(model, i);
    if (copy->base.parent == strategy) {
      NodeItem holding = {hf_model_index(model, copy->node), copy->task};
      g_array_append_val(found, holding);
    }
  }
  collect_listed(model, HF_TAG_PROGRAM, found);
  collect_listed(model, HF_TAG_FILE, found);
  g_array_sort(found, compare_holdings);

  guint n_nodes = hf_model_count(model, HF_TAG_NODE), n_holders = 0;
  HfHoldings *holdings = g_new0(HfHoldings, 1);
  holdings->first = g_new0(guint, n_nodes + 1);
  holdings->items = g_new(HfKey, found->len + 1);
  for (guint i = 0; i < found->len; i++) {
    NodeItem holding = g_array_index(found, NodeItem, i);
    holdings->first[holding.node + 1]++;
    holdings->items[i] = holding.item;
    n_holders += holdings->first[holding.node + 1] == 1;
    if (holdings->chip_size == HF_CHIPS_NARROW &&
        g_utf8_strlen(hf_element_name(hf_model_get(model, holding.item)), -1) > 4)
      holdings->chip_size = HF_CHIPS_WIDE;
  }
  if (found->len > MOST_NAMED * n_holders)
    holdings->chip_size = HF_CHIPS_SWATCHES;
  for (guint i = 0; i < n_nodes; i++)
    holdings->first[i + 1] += holdings->first[i];
  return holdings;
}

void hf_holdings_free(HfHoldings *holdings)
{
  g_free(holdings->first);
  g_free(holdings->items);
  g_free(holdings);
}

gboolean hf_kind_has_items(HfKind kind)
{
  return hf_tag_in_kind(HF_TAG_COPY, kind) || hf_tag_in_kind(HF_TAG_FILE, kind);
}

gboolean hf_key_is_item(const HfModel *model, HfKey key)
{
  HfTag tag = hf_key_tag(key);
  return tag == HF_TAG_FILE || tag == HF_TAG_PROGRAM ||
         (tag == HF_TAG_TASK && hf_tag_in_kind(HF_TAG_COPY, hf_model_kind(model)));
}

static HfKey find_copy(const HfModel *model, HfKey strategy, HfKey task, HfKey node)
{
  strategy = resolve(model, strategy);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(model, i);
    if (copy->task == task && copy->node == node && copy->base.parent == strategy)
      return copy->base.key;
  }
  return HF_NO_KEY;
}

gboolean hf_node_holds(const HfModel *model, HfKey strategy, HfKey node, HfKey item)
{
  const HfKeyList *nodes = listed_nodes(hf_model_get(model, item));
  if (nodes)
    return hf_key_list_contains(nodes, node);
  return find_copy(model, strategy, item, node) != HF_NO_KEY;
}

gboolean hf_editing_can_assign(const HfModel *model, HfKey strategy, HfKey item, HfKey node,
                               GError **error)
{
  const HfElement *held = hf_model_get(model, item);
  const HfNode *holder = hf_model_get_node(model, node);
  if (!held || !holder || !hf_key_is_item(model, item))
    return hf_fail(error, HF_ERROR_INVALID, _("That cannot be placed there."));
  if (hf_as_task(held) && holder->role != HF_ROLE_SERVER)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is not a server, so it cannot run a copy."),
                   hf_element_name(&holder->base));
  if (hf_node_holds(model, strategy, node, item))
    return hf_fail(error, HF_ERROR_INVALID, _("%s already holds %s."),
                   hf_element_name(&holder->base), hf_element_name(held));
  return TRUE;
}

static void set_listed(HfModel *model, HfKey item, HfKey node, gboolean held)
{
  const HfKeyList *old = listed_nodes(hf_model_get(model, item));
  g_autofree HfKey *keys = g_new(HfKey, old->length + 1);
  guint n = 0;
  for (guint i = 0; i < old->length; i++)
    if (old->items[i] != node)
      keys[n++] = old->items[i];
  if (held)
    keys[n++] = node;
  hf_assign_keys(hf_key_tag(item) == HF_TAG_FILE ? &hf_model_edit_file(model, item)->nodes
                                                 : &hf_model_edit_program(model, item)->nodes,
                 keys, n);
}

gboolean hf_editing_assign(HfModel *model, HfKey strategy, HfKey item, HfKey node, GError **error)
{
  if (!hf_editing_can_assign(model, strategy, item, node, error))
    return FALSE;
  if (hf_key_tag(item) != HF_TAG_TASK) {
    set_listed(model, item, node, TRUE);
    return TRUE;
  }
  HfCopy *copy = hf_model_add_copy(model, hf_editing_ensure_strategy(model, strategy));
  copy->task = item;
  copy->node = node;
  return TRUE;
}

gboolean hf_editing_unassign(HfModel *model, HfKey strategy, HfKey item, HfKey node)
{
  if (!hf_node_holds(model, strategy, node, item))
    return FALSE;
  if (hf_key_tag(item) == HF_TAG_TASK) {
    HfKey copy = find_copy(model, strategy, item, node);
    hf_model_remove(model, &copy, 1);
  } else {
    set_listed(model, item, node, FALSE);
  }
  return TRUE;
}
