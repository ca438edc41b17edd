#include "engine/program/components.h"

#include <string.h>

#include "engine/program/inventory.h"

struct HfComponents {
  const HfInstance *instance;
  HfInventory *inventory;
  GArray *holders;     /* the nodes whose stock is not empty */
  guint8 *down;        /* by element */
  GArray *struck;      /* with risks: the events */
  guint *causes;       /* with risks, by element: how many of these take it down */
  HfComponents *spare; /* for a risk's repair; made when first needed */
  guint *parent;       /* by node, towards the root that stands for its set */
  guint *stocks;       /* of each root's set */
  gboolean *met;
  guint n_unmet;

  /* The roots that a repair would join, and their stock together. */
  guint *joined, n_joined;
  guint8 *is_joined;
  guint *joint_stock;
};

HfComponents *hf_components_new(const HfInstance *instance)
{
  HfInventory *inventory = hf_inventory_new(instance);
  HfComponents *components = g_new(HfComponents, 1);
  *components = (HfComponents){
      .instance = instance,
      .inventory = inventory,
      .holders = hf_indices_new(),
      .down = g_new(guint8, hf_instance_size(instance)),
      .struck = hf_indices_new(),
      .causes = instance->risks ? g_new(guint, hf_instance_size(instance)) : NULL,
      .parent = g_new(guint, instance->n_nodes),
      .stocks = g_new(guint, (gsize)instance->n_nodes * inventory->n_entries),
      .met = g_new(gboolean, instance->demands->len),
      .joined = g_new(guint, instance->n_nodes),
      .is_joined = g_new0(guint8, instance->n_nodes),
      .joint_stock = g_new(guint, inventory->n_entries),
  };
  for (guint node = 0; node < instance->n_nodes; node++)
    for (guint i = 0; i < inventory->n_entries; i++)
      if (hf_inventory_row(inventory, inventory->stocks, node)[i]) {
        g_array_append_val(components->holders, node);
        break;
      }
  return components;
}

void hf_components_free(HfComponents *components)
{
  hf_inventory_free(components->inventory);
  g_array_unref(components->holders);
  g_free(components->down);
  g_array_unref(components->struck);
  g_free(components->causes);
  g_clear_pointer(&components->spare, hf_components_free);
  g_free(components->parent);
  g_free(components->stocks);
  g_free(components->met);
  g_free(components->joined);
  g_free(components->is_joined);
  g_free(components->joint_stock);
  g_free(components);
}

static inline guint find_root(guint *parent, guint node)
{
  while (parent[node] != node)
    node = parent[node] = parent[parent[node]];
  return node;
}

/* A dead node is a set of its own, which keeps its stock for the day of its repair. */
static guint *stock_of(HfComponents *components, guint node)
{
  return hf_inventory_row(components->inventory, components->stocks,
                          find_root(components->parent, node));
}

static void note_met(HfComponents *components, const guint *stock)
{
  for (guint demand = 0; demand < components->instance->demands->len; demand++)
    if (!components->met[demand] && hf_inventory_meets(components->inventory, stock, demand)) {
      components->met[demand] = TRUE;
      components->n_unmet--;
    }
}

static void take_down(HfComponents *components, const guint *struck, guint n_struck)
{
  const HfRiskIndex *risks = components->instance->risks;
  guint size = hf_instance_size(components->instance), *causes = components->causes;
  guint8 *down = memset(components->down, 0, size);
  if (!risks) {
    for (guint i = 0; i < n_struck; i++)
      down[struck[i]] = TRUE;
    return;
  }
  g_array_append_vals(g_array_set_size(components->struck, 0), struck, n_struck);
  memset(causes, 0, size * sizeof(guint));
  for (guint i = 0; i < n_struck; i++) {
    const guint *member = &struck[i], *end = member + 1;
    if (struck[i] >= size) {
      member = risks->members + risks->first_member[struck[i] - size];
      end = risks->members + risks->first_member[struck[i] - size + 1];
    }
    for (; member < end; member++) {
      down[*member] = TRUE;
      causes[*member]++;
    }
  }
}

void hf_components_set(HfComponents *components, const guint *struck, guint n_struck)
{
  const HfInstance *instance = components->instance;
  const HfInventory *inventory = components->inventory;
  guint n_nodes = instance->n_nodes, *parent = components->parent;
  const guint8 *is_down = components->down;
  take_down(components, struck, n_struck);
  for (guint node = 0; node < n_nodes; node++)
    parent[node] = node;
  for (guint link = 0; link < instance->n_links; link++) {
    HfEnds ends = instance->ends[link];
    if (is_down[n_nodes + link] | is_down[ends.from] | is_down[ends.to])
      continue;
    guint a = find_root(parent, ends.from), b = find_root(parent, ends.to);
    parent[MAX(a, b)] = MIN(a, b);
  }

  memset(components->stocks, 0, (gsize)n_nodes * inventory->n_entries * sizeof(guint));
  const GArray *holders = components->holders;
  for (guint i = 0; i < holders->len; i++)
    hf_inventory_add(inventory, stock_of(components, hf_index_at(holders, i)),
                     hf_inventory_row(inventory, inventory->stocks, hf_index_at(holders, i)));
  components->n_unmet = instance->demands->len;
  memset(components->met, 0, components->n_unmet * sizeof(gboolean));
  for (guint i = 0; i < holders->len && components->n_unmet > 0; i++)
    if (!is_down[hf_index_at(holders, i)])
      note_met(components, stock_of(components, hf_index_at(holders, i)));
}

gboolean hf_components_meet(const HfComponents *components, guint demand)
{
  return components->met[demand];
}

gboolean hf_components_work(const HfComponents *components)
{
  return components->n_unmet == 0;
}

static void gather(HfComponents *components, guint node)
{
  guint root = find_root(components->parent, node);
  if (components->is_joined[root])
    return;
  components->is_joined[root] = TRUE;
  components->joined[components->n_joined++] = root;
  hf_inventory_add(components->inventory, components->joint_stock, stock_of(components, root));
}

static void gather_around(HfComponents *components, guint element)
{
  const HfInstance *instance = components->instance;
  const guint8 *down = components->down;
  components->n_joined = 0;
  memset(components->joint_stock, 0, components->inventory->n_entries * sizeof(guint));
  if (element >= instance->n_nodes) {
    HfEnds ends = instance->ends[element - instance->n_nodes];
    if (!down[ends.from] && !down[ends.to]) {
      gather(components, ends.from);
      gather(components, ends.to);
    }
  } else {
    gather(components, element);
    for (guint a = instance->graph.first[element]; a < instance->graph.first[element + 1]; a++) {
      HfArc arc = instance->graph.arcs[a];
      if (!down[arc.vertex] && !down[instance->n_nodes + arc.edge])
        gather(components, arc.vertex);
    }
  }
  for (guint i = 0; i < components->n_joined; i++)
    components->is_joined[components->joined[i]] = FALSE;
}

static gboolean joint_stock_would_do(const HfComponents *components)
{
  for (guint demand = 0; demand < components->instance->demands->len; demand++)
    if (!components->met[demand] &&
        !hf_inventory_meets(components->inventory, components->joint_stock, demand))
      return FALSE;
  return TRUE;
}

static gboolean works_without(HfComponents *components, guint risk)
{
  const HfRiskIndex *risks = components->instance->risks;
  gboolean revives = FALSE;
  for (guint i = risks->first_member[risk]; i < risks->first_member[risk + 1]; i++)
    revives |= components->causes[risks->members[i]] == 1;
  if (!revives)
    return FALSE;
  if (!components->spare)
    components->spare = hf_components_new(components->instance);
  /* The risk goes to the end of the struck events, and is left out. */
  guint *struck = (guint *)components->struck->data, last = components->struck->len - 1, place = 0;
  while (struck[place] != risks->n_others + risk)
    place++;
  struck[place] = struck[last];
  struck[last] = risks->n_others + risk;
  hf_components_set(components->spare, struck, last);
  return hf_components_work(components->spare);
}

gboolean hf_components_repair_would_do(HfComponents *components, guint event)
{
  guint size = hf_instance_size(components->instance);
  if (event >= size)
    return works_without(components, event - size);
  if (components->causes && components->causes[event] > 1)
    return FALSE;
  gather_around(components, event);
  return joint_stock_would_do(components);
}

gboolean hf_components_copy_would_do(HfComponents *components, guint node)
{
  const guint *stock = stock_of(components, node);
  for (guint i = 0; i < components->inventory->n_entries; i++)
    components->joint_stock[i] = stock[i] + components->inventory->on_trial[i];
  return !components->down[node] && joint_stock_would_do(components);
}

gboolean hf_components_surely_fail(HfComponents *components)
{
  gboolean fails = !hf_components_work(components);
  if (fails && hf_instance_has_trial(components->instance))
    for (guint node = 0; fails && node < components->instance->n_nodes; node++)
      fails = !hf_components_copy_would_do(components, node);
  return fails;
}
