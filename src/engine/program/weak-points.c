#include "engine/program/weak-points.h"

#include <string.h>

#include "engine/program/components.h"
#include "engine/program/forest.h"
#include "engine/program/inventory.h"

typedef struct {
  const HfInstance *instance;
  const HfInventory *inventory;
  const HfForest *forest;
  guint *below;    /* by node: the stock of its subtree */
  guint *n_places; /* by demand: the trees that meet it */
  guint *rest;     /* scratch, a stock */
  gboolean *kept;  /* scratch, by demand */
} Survey;

static const guint *stock_below(const Survey *survey, guint node)
{
  return hf_inventory_row(survey->inventory, survey->below, node);
}

/* Takes a stock out of the rest of the tree; if it `lives`, it goes on as a set of its own. */
static void detach(Survey *survey, const guint *stock, gboolean lives)
{
  for (guint demand = 0; lives && demand < survey->instance->demands->len; demand++)
    survey->kept[demand] |= hf_inventory_meets(survey->inventory, stock, demand);
  for (guint i = 0; i < survey->inventory->n_entries; i++)
    survey->rest[i] -= stock[i];
}

static void start_from(Survey *survey, guint root)
{
  memcpy(survey->rest, stock_below(survey, root), survey->inventory->n_entries * sizeof(guint));
  memset(survey->kept, 0, survey->instance->demands->len * sizeof(gboolean));
}

static gboolean loses_a_demand(const Survey *survey, guint root)
{
  for (guint demand = 0; demand < survey->instance->demands->len; demand++)
    if (survey->n_places[demand] == 1 && !survey->kept[demand] &&
        hf_inventory_meets(survey->inventory, stock_below(survey, root), demand) &&
        !hf_inventory_meets(survey->inventory, survey->rest, demand))
      return TRUE;
  return FALSE;
}

static gboolean node_is_weak(Survey *survey, guint root, guint node)
{
  const HfForest *forest = survey->forest;
  start_from(survey, root);
  detach(survey, hf_inventory_row(survey->inventory, survey->inventory->stocks, node), FALSE);
  guint end = forest->visits[node].rank + forest->visits[node].size;
  for (guint rank = forest->visits[node].rank + 1; rank < end;) {
    guint child = forest->order[rank];
    if (hf_forest_hangs(forest, child))
      detach(survey, stock_below(survey, child), TRUE);
    rank += forest->visits[child].size;
  }
  return loses_a_demand(survey, root);
}

/* For the link from the node to its parent. */
static gboolean link_is_weak(Survey *survey, guint root, guint node)
{
  if (node == root || survey->forest->visits[node].low < survey->forest->visits[node].rank)
    return FALSE;
  start_from(survey, root);
  detach(survey, stock_below(survey, node), TRUE);
  return loses_a_demand(survey, root);
}

static void add_if_fallible(GArray *keys, const HfModel *model, guint event)
{
  HfBasicEvent basic = hf_event_at(model, event);
  if (hf_life_can_fail(basic.life))
    g_array_append_val(keys, basic.key);
}

static void add_weak_risks(GArray *keys, const HfModel *model, const Survey *survey)
{
  const HfInstance *instance = survey->instance;
  g_autoptr(HfComponents) components = hf_components_new(instance);
  for (guint event = hf_instance_size(instance); event < hf_instance_n_events(instance); event++) {
    gboolean stops = FALSE;
    hf_components_set(components, &event, 1);
    for (guint demand = 0; demand < instance->demands->len; demand++)
      stops |= survey->n_places[demand] > 0 && !hf_components_meet(components, demand);
    if (stops)
      add_if_fallible(keys, model, event);
  }
}

GArray *hf_program_weak_points(const HfModel *model)
{
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  if (hf_model_count(model, HF_TAG_PROGRAM) == 0 || hf_model_count(model, HF_TAG_NODE) == 0)
    return keys;
  g_autoptr(HfInstance) instance = hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY);
  g_autoptr(HfInventory) inventory = hf_inventory_new(instance);
  g_autoptr(HfForest) forest = hf_forest_new(&instance->graph, NULL);
  g_autofree guint *below =
      g_memdup2(inventory->stocks, (gsize)instance->n_nodes * inventory->n_entries * sizeof(guint));
  g_autofree guint *n_places = g_new0(guint, instance->demands->len);
  g_autofree guint *rest = g_new(guint, inventory->n_entries);
  g_autofree gboolean *kept = g_new(gboolean, instance->demands->len);
  Survey survey = {instance, inventory, forest, below, n_places, rest, kept};

  for (guint rank = instance->n_nodes; rank-- > 0;) {
    guint node = forest->order[rank], parent = forest->visits[node].parent;
    if (parent != HF_NO_INDEX)
      hf_inventory_add(inventory, hf_inventory_row(inventory, below, parent),
                       stock_below(&survey, node));
    for (guint demand = 0; parent == HF_NO_INDEX && demand < instance->demands->len; demand++)
      n_places[demand] += hf_inventory_meets(inventory, stock_below(&survey, node), demand);
  }

  for (guint rank = 0, root = 0; rank < instance->n_nodes; rank++) {
    guint node = forest->order[rank], link = instance->n_nodes + forest->visits[node].link;
    if (forest->visits[node].parent == HF_NO_INDEX)
      root = node;
    if (node_is_weak(&survey, root, node))
      add_if_fallible(keys, model, node);
    if (link_is_weak(&survey, root, node))
      add_if_fallible(keys, model, link);
  }
  if (instance->risks)
    add_weak_risks(keys, model, &survey);
  return keys;
}
