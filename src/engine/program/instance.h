/* A network and what must be connected in it, by index and without probabilities.
 * Its elements are numbered nodes first, then links, and its events are these and then its risks,
 * as are the basic events of a model. */
#pragma once

#include "engine/events.h"
#include "model/graph.h"

typedef struct {
  guint from, to;
} HfEnds;

/* Nodes of which one is enough, such as those that hold a file. */
typedef struct {
  GArray *nodes;     /* guint, rising */
  gboolean on_trial; /* one more copy is tried on each other node */
} HfNeed;

/* Met when one connected set of live nodes has all the terminals and a node of each need. */
typedef struct {
  GArray *terminals; /* guint, rising */
  GArray *needs;     /* HfNeed */
} HfDemand;

/* It works when all of its demands are met. */
typedef struct {
  guint n_nodes, n_links;
  HfEnds *ends;
  HfGraph graph;
  GArray *demands;    /* HfDemand */
  HfRiskIndex *risks; /* its own; NULL if it has none */
} HfInstance;

#define HF_ALL_PROGRAMS G_MAXUINT

/* Takes a GArray of HfEnds. It has no demands yet. */
HfInstance *hf_instance_new(guint n_nodes, GArray *ends);
/* With a demand for each program, or for the one at an index. `trial` is a file or HF_NO_KEY. */
HfInstance *hf_instance_from_model(const HfModel *model, guint program, HfKey trial);
/* The same network and demands, without the risks. */
HfInstance *hf_instance_copy_plain(const HfInstance *source);
void hf_instance_free(HfInstance *instance);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfInstance, hf_instance_free)

/* The pointer holds until the next is added. */
HfDemand *hf_instance_add_demand(HfInstance *instance);
/* Copies the demands of `source`, with each node renumbered through `map`, which keeps their order.
 * Terminals that it maps to HF_NO_INDEX are left out. */
void hf_instance_copy_demands(HfInstance *instance, const HfInstance *source, const guint *map);
/* Rewrites the demands into as few, and as short, as mean the same. Afterwards no two share a
 * terminal, and none is met by a terminal alone. Sets `terminal` for each node that must be alive.
 */
void hf_instance_simplify(HfInstance *instance, gboolean *terminal);
gboolean hf_instance_has_trial(const HfInstance *instance);

static inline guint hf_instance_size(const HfInstance *instance)
{
  return instance->n_nodes + instance->n_links;
}

static inline guint hf_instance_n_risks(const HfInstance *instance)
{
  return instance->risks ? instance->risks->n_risks : 0;
}

static inline guint hf_instance_n_events(const HfInstance *instance)
{
  return hf_instance_size(instance) + hf_instance_n_risks(instance);
}

static inline HfDemand *hf_instance_demand(const HfInstance *instance, guint index)
{
  return &g_array_index(instance->demands, HfDemand, index);
}

static inline HfNeed *hf_demand_need(const HfDemand *demand, guint index)
{
  return &g_array_index(demand->needs, HfNeed, index);
}

static inline guint hf_index_at(const GArray *indices, guint position)
{
  return g_array_index(indices, guint, position);
}

static inline GArray *hf_indices_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(guint));
}

/* Sorts, and removes repeats. */
void hf_indices_normalize(GArray *indices);
