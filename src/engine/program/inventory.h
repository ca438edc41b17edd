/* Counting what a set of nodes holds. A stock has an entry for the terminals of each demand, and
 * one for each need; that of a set is the sum of those of its nodes. */
#pragma once

#include "engine/program/instance.h"

typedef struct {
  guint n_entries;
  guint *first;       /* by demand, with one more for the end */
  guint *required;    /* by entry */
  gboolean *on_trial; /* by entry */
  guint *stocks;      /* by node */
} HfInventory;

HfInventory *hf_inventory_new(const HfInstance *instance);
void hf_inventory_free(HfInventory *inventory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfInventory, hf_inventory_free)

/* A node's stock within an array that is laid out as `stocks`. */
static inline guint *hf_inventory_row(const HfInventory *inventory, guint *stocks, guint node)
{
  return stocks + (gsize)node * inventory->n_entries;
}

static inline void hf_inventory_add(const HfInventory *inventory, guint *stock, const guint *more)
{
  for (guint i = 0; i < inventory->n_entries; i++)
    stock[i] += more[i];
}

static inline gboolean hf_inventory_meets(const HfInventory *inventory, const guint *stock,
                                          guint demand)
{
  for (guint i = inventory->first[demand]; i < inventory->first[demand + 1]; i++)
    if (stock[i] < inventory->required[i])
      return FALSE;
  return TRUE;
}
