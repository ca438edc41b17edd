#include "engine/program/structure.h"

static gboolean join_need(HfNetworkStructure *self, const HfNeed *need, const guint8 *marks,
                          guint end, const double *strikes, GArray *path)
{
  HfRoute route = {(const guint *)need->nodes->data, need->nodes->len, marks, end, 1};
  return hf_router_find(&self->router, &route, strikes, path);
}

/* Some node of the first need must reach all the others. */
static gboolean join_needs(HfNetworkStructure *self, const HfDemand *demand, const double *strikes,
                           GArray *path)
{
  const GArray *hosts = hf_demand_need(demand, 0)->nodes;
  for (guint i = 0, mark = path->len; i < hosts->len; i++) {
    gboolean met = hf_router_add(&self->router, hf_index_at(hosts, i), 1, strikes, path);
    for (guint need = 1; met && need < demand->needs->len; need++)
      met =
          join_need(self, hf_demand_need(demand, need), NULL, hf_index_at(hosts, i), strikes, path);
    if (met)
      return TRUE;
    g_array_set_size(path, mark);
  }
  return FALSE;
}

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  HfNetworkStructure *self = (HfNetworkStructure *)structure;
  guint group = 0;
  while (goal >= self->first_goal[group + 1])
    group++;
  const HfDemand *demand = hf_instance_demand(self->instance, group);
  const guint8 *marks = self->terminals + (gsize)group * self->instance->n_nodes;
  guint index = goal - self->first_goal[group];

  if (demand->terminals->len == 0)
    return join_needs(self, demand, strikes, path);
  if (index >= demand->terminals->len)
    return join_need(self, hf_demand_need(demand, index - demand->terminals->len), marks, G_MAXUINT,
                     strikes, path);
  guint terminal = hf_index_at(demand->terminals, index);
  return index == 0 ? hf_router_add(&self->router, terminal, 1, strikes, path)
                    : hf_router_find(&self->router, &(HfRoute){&terminal, 1, marks, terminal, 1},
                                     strikes, path);
}

/* Over the first `n` events, and blind to risks. */
static HfNetworkStructure *new_structure(const HfInstance *instance, const HfChance *chances,
                                         guint n)
{
  guint n_demands = instance->demands->len;
  HfNetworkStructure *self = g_new(HfNetworkStructure, 1);

  *self = (HfNetworkStructure){.instance = instance,
                               .first_goal = g_new0(guint, n_demands + 1),
                               .lives = g_new(HfLife, n),
                               .terminals = g_new0(guint8, (gsize)n_demands * instance->n_nodes)};
  self->base = (HfStructure){.n_events = n,
                             .n_drawn = n,
                             .n_groups = n_demands,
                             .first_goal = self->first_goal,
                             .find_path = find_path};
  for (guint i = 0; i < n; i++)
    self->lives[i] = hf_life_with_rate(hf_chance_hazard(chances[i]));
  for (guint i = 0; i < n_demands; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    guint n_terminals = demand->terminals->len;
    self->first_goal[i + 1] =
        self->first_goal[i] + (n_terminals > 0 ? n_terminals + demand->needs->len : 1);
    for (guint j = 0; j < n_terminals; j++)
      self->terminals[(gsize)i * instance->n_nodes + hf_index_at(demand->terminals, j)] = TRUE;
  }
  self->router = hf_router_new(&instance->graph, self->lives, NULL, &self->base);
  return self;
}

HfNetworkStructure *hf_network_structure_new(const HfInstance *instance, const HfChance *chances)
{
  const guint n = hf_instance_n_events(instance), size = hf_instance_size(instance);
  const HfRiskIndex *risks = instance->risks;
  HfNetworkStructure *self = new_structure(instance, chances, n);
  if (!risks)
    return self;

  g_autofree HfChance *with_risks = g_memdup2(chances, n * sizeof *chances);
  for (guint i = 0; i < size; i++)
    for (guint r = risks->first_risk[i]; r < risks->first_risk[i + 1]; r++)
      with_risks[i] = hf_chance_both(with_risks[i], chances[size + risks->risks[r]]);
  self->hazards = g_new(double, n);
  for (guint i = 0; i < n; i++)
    self->hazards[i] = hf_chance_hazard(chances[i]);
  self->base.plain = &new_structure(instance, with_risks, size)->base;
  self->base.risks = risks;
  self->base.hazards = self->hazards;
  hf_router_set_risks(&self->router, risks, self->lives + size, NULL);
  return self;
}

void hf_network_structure_free(HfNetworkStructure *structure)
{
  if (structure->base.plain)
    hf_network_structure_free((HfNetworkStructure *)structure->base.plain);
  hf_router_clear(&structure->router);
  g_free(structure->hazards);
  g_free(structure->first_goal);
  g_free(structure->lives);
  g_free(structure->terminals);
  g_free(structure);
}
