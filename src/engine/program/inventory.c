#include "engine/program/inventory.h"

static void enter(HfInventory *inventory, guint entry, const GArray *nodes, guint required)
{
  inventory->required[entry] = required;
  for (guint i = 0; i < nodes->len; i++)
    hf_inventory_row(inventory, inventory->stocks, hf_index_at(nodes, i))[entry] = 1;
}

HfInventory *hf_inventory_new(const HfInstance *instance)
{
  guint n_demands = instance->demands->len;
  guint *first = g_new0(guint, n_demands + 1);
  for (guint i = 0; i < n_demands; i++)
    first[i + 1] = first[i] + 1 + hf_instance_demand(instance, i)->needs->len;
  guint n_entries = first[n_demands];
  HfInventory *inventory = g_new(HfInventory, 1);
  *inventory = (HfInventory){n_entries, first, g_new(guint, n_entries), g_new0(gboolean, n_entries),
                             g_new0(guint, (gsize)instance->n_nodes * n_entries)};
  for (guint i = 0; i < n_demands; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    enter(inventory, first[i], demand->terminals, demand->terminals->len);
    for (guint j = 0; j < demand->needs->len; j++) {
      enter(inventory, first[i] + 1 + j, hf_demand_need(demand, j)->nodes, 1);
      inventory->on_trial[first[i] + 1 + j] = hf_demand_need(demand, j)->on_trial;
    }
  }
  return inventory;
}

void hf_inventory_free(HfInventory *inventory)
{
  g_free(inventory->first);
  g_free(inventory->required);
  g_free(inventory->on_trial);
  g_free(inventory->stocks);
  g_free(inventory);
}
