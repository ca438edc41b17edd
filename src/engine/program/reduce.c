#include "engine/program/reduce.h"

#include "engine/program/forest.h"

/* A plain terminal belongs to the first demand, and to nothing else. */
typedef enum { HOLDS_NOTHING, HOLDS_PLAIN_TERMINAL, HOLDS_MORE } Holding;

static void core_clear(gpointer data)
{
  HfCore *core = data;
  hf_instance_free(core->instance);
  g_free(core->parts);
}

static guint join(HfReduction *reduction, guint first, guint second, gboolean parallel)
{
  HfJoint joint = {first, second, parallel};
  g_array_append_val(reduction->joints, joint);
  return hf_reduction_n_parts(reduction) - 1;
}

/* Eq. (1) of Ke and Wang: a node that must be alive is a factor of its own. */
static void require(HfReduction *reduction, HfCore *core, guint node)
{
  if (core->parts[node] != reduction->n_events)
    g_array_append_val(reduction->required, core->parts[node]);
  core->parts[node] = reduction->n_events;
}

static void require_terminals(HfReduction *reduction, HfCore *core)
{
  g_autofree gboolean *terminal = g_new0(gboolean, core->instance->n_nodes);
  hf_instance_simplify(core->instance, terminal);
  for (guint node = 0; node < core->instance->n_nodes; node++)
    if (terminal[node])
      require(reduction, core, node);
}

static void hold(Holding *holdings, const GArray *nodes, Holding holding)
{
  for (guint i = 0; i < nodes->len; i++)
    holdings[hf_index_at(nodes, i)] = MAX(holdings[hf_index_at(nodes, i)], holding);
}

static gboolean is_in_a_risk(const HfReduction *reduction, guint part)
{
  const HfRiskIndex *risks = reduction->risks;
  return risks && part < risks->n_others && risks->first_risk[part] < risks->first_risk[part + 1];
}

/* A member of a risk does not fail independently, so it stays as it is, with the ends of a link. */
static void hold_members(const HfReduction *reduction, const HfCore *core, Holding *holdings)
{
  const HfInstance *instance = core->instance;
  for (guint node = 0; node < instance->n_nodes; node++)
    if (is_in_a_risk(reduction, core->parts[node]))
      holdings[node] = HOLDS_MORE;
  for (guint link = 0; link < instance->n_links; link++)
    if (is_in_a_risk(reduction, core->parts[instance->n_nodes + link]))
      holdings[instance->ends[link].from] = holdings[instance->ends[link].to] = HOLDS_MORE;
}

static Holding *find_holdings(const HfReduction *reduction, const HfCore *core)
{
  const HfInstance *instance = core->instance;
  Holding *holdings = g_new0(Holding, instance->n_nodes);
  if (hf_instance_has_trial(instance))
    for (guint node = 0; node < instance->n_nodes; node++)
      holdings[node] = HOLDS_MORE;
  for (guint i = 0; i < instance->demands->len; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    hold(holdings, demand->terminals, i == 0 ? HOLDS_PLAIN_TERMINAL : HOLDS_MORE);
    for (guint j = 0; j < demand->needs->len; j++)
      hold(holdings, hf_demand_need(demand, j)->nodes, HOLDS_MORE);
  }
  if (reduction->risks)
    hold_members(reduction, core, holdings);
  return holdings;
}

/* A core under construction. */
typedef struct {
  GArray *parts; /* of its nodes, which come first, and links */
  GArray *ends;
  guint n_nodes;
} Draft;

static Draft draft_new(void)
{
  return (Draft){hf_indices_new(), g_array_new(FALSE, FALSE, sizeof(HfEnds)), 0};
}

static guint draft_add_node(Draft *draft, guint part)
{
  g_array_append_val(draft->parts, part);
  return draft->n_nodes++;
}

static void draft_add_link(Draft *draft, HfEnds ends, guint part)
{
  g_array_append_val(draft->ends, ends);
  g_array_append_val(draft->parts, part);
}

static HfCore draft_finish(Draft *draft)
{
  return (HfCore){hf_instance_new(draft->n_nodes, draft->ends),
                  (guint *)g_array_free(draft->parts, FALSE)};
}

static void replace_network(HfCore *core, Draft *draft, const guint *map)
{
  HfCore next = draft_finish(draft);
  hf_instance_copy_demands(next.instance, core->instance, map);
  core_clear(core);
  *core = next;
}

/* `links` has a table for each node, from each neighbour to the part that leads there. */
static void attach(HfReduction *reduction, GHashTable **links, HfEnds ends, guint part)
{
  if (ends.from == ends.to)
    return;
  gpointer twin;
  if (g_hash_table_lookup_extended(links[ends.from], GUINT_TO_POINTER(ends.to), NULL, &twin))
    part = join(reduction, GPOINTER_TO_UINT(twin), part, TRUE);
  g_hash_table_insert(links[ends.from], GUINT_TO_POINTER(ends.to), GUINT_TO_POINTER(part));
  g_hash_table_insert(links[ends.to], GUINT_TO_POINTER(ends.from), GUINT_TO_POINTER(part));
}

/* Removes a node with at most two neighbours, and queues those. */
static void bypass(HfReduction *reduction, GHashTable **links, guint node, guint part,
                   GArray *queue)
{
  guint neighbours[2], parts[2], degree = 0;
  GHashTableIter iter;
  gpointer neighbour, link;
  g_hash_table_iter_init(&iter, links[node]);
  while (degree < 2 && g_hash_table_iter_next(&iter, &neighbour, &link)) {
    neighbours[degree] = GPOINTER_TO_UINT(neighbour);
    parts[degree] = GPOINTER_TO_UINT(link);
    g_hash_table_remove(links[neighbours[degree++]], GUINT_TO_POINTER(node));
  }
  g_clear_pointer(&links[node], g_hash_table_unref);
  g_array_append_vals(queue, neighbours, degree);
  if (degree == 2) {
    guint series = join(reduction, join(reduction, parts[0], part, FALSE), parts[1], FALSE);
    attach(reduction, links, (HfEnds){neighbours[0], neighbours[1]}, series);
  }
}

static void reduce_series_parallel(HfReduction *reduction, HfCore *core)
{
  const HfInstance *instance = core->instance;
  guint n_nodes = instance->n_nodes;
  g_autofree Holding *holdings = find_holdings(reduction, core);
  g_autofree GHashTable **links = g_new(GHashTable *, n_nodes);
  g_autoptr(GArray) queue = hf_indices_new();
  for (guint node = 0; node < n_nodes; node++) {
    links[node] = g_hash_table_new(NULL, NULL);
    g_array_append_val(queue, node);
  }
  for (guint link = 0; link < instance->n_links; link++)
    if (!is_in_a_risk(reduction, core->parts[n_nodes + link]))
      attach(reduction, links, instance->ends[link], core->parts[n_nodes + link]);
  for (guint i = 0; i < queue->len; i++) {
    guint node = hf_index_at(queue, i);
    if (links[node] && holdings[node] == HOLDS_NOTHING && g_hash_table_size(links[node]) <= 2)
      bypass(reduction, links, node, core->parts[node], queue);
  }

  Draft draft = draft_new();
  g_autofree guint *map = g_new(guint, n_nodes);
  for (guint node = 0; node < n_nodes; node++)
    map[node] = links[node] ? draft_add_node(&draft, core->parts[node]) : HF_NO_INDEX;
  for (guint node = 0; node < n_nodes; node++) {
    if (!links[node])
      continue;
    GHashTableIter iter;
    gpointer other, part;
    g_hash_table_iter_init(&iter, links[node]);
    while (g_hash_table_iter_next(&iter, &other, &part))
      if (GPOINTER_TO_UINT(other) > node)
        draft_add_link(&draft, (HfEnds){map[node], map[GPOINTER_TO_UINT(other)]},
                       GPOINTER_TO_UINT(part));
    g_hash_table_unref(links[node]);
  }
  for (guint link = 0; link < instance->n_links; link++) {
    HfEnds ends = instance->ends[link];
    if (is_in_a_risk(reduction, core->parts[n_nodes + link]) && ends.from != ends.to)
      draft_add_link(&draft, (HfEnds){map[ends.from], map[ends.to]}, core->parts[n_nodes + link]);
  }
  replace_network(core, &draft, map);
}

/* The given nodes and the links among them. `map` is HF_NO_INDEX throughout, and gets their new
 * numbers. The last node's own links are not walked, as it may be a hub of many blocks. */
static Draft draft_induced(const HfCore *core, const GArray *nodes, guint *map)
{
  const HfGraph *graph = &core->instance->graph;
  Draft draft = draft_new();
  for (guint i = 0; i < nodes->len; i++)
    map[hf_index_at(nodes, i)] = draft_add_node(&draft, core->parts[hf_index_at(nodes, i)]);
  for (guint i = 0; i + 1 < nodes->len; i++) {
    guint node = hf_index_at(nodes, i);
    for (guint a = graph->first[node]; a < graph->first[node + 1]; a++) {
      HfArc arc = graph->arcs[a];
      if (map[arc.vertex] != HF_NO_INDEX && map[arc.vertex] > i)
        draft_add_link(&draft, (HfEnds){i, map[arc.vertex]},
                       core->parts[graph->n_vertices + arc.edge]);
    }
  }
  return draft;
}

/* Makes a core of a block, in which all terminals must reach the cut node, the last of `nodes`. */
static void split_off(HfReduction *reduction, const HfCore *core, const GArray *nodes,
                      const Holding *holdings, guint *map)
{
  Draft draft = draft_induced(core, nodes, map);
  HfCore block = draft_finish(&draft);
  HfDemand *demand = hf_instance_add_demand(block.instance);
  for (guint i = 0; i < nodes->len; i++) {
    map[hf_index_at(nodes, i)] = HF_NO_INDEX;
    if (holdings[hf_index_at(nodes, i)] != HOLDS_NOTHING)
      g_array_append_val(demand->terminals, i);
  }
  if (nodes->len > 2)
    reduce_series_parallel(reduction, &block);
  if (block.instance->n_links == 1) {
    g_array_append_val(reduction->required, block.parts[2]);
    core_clear(&block);
  } else {
    g_array_append_val(reduction->cores, block);
  }
}

/* The first root is a plain terminal where there is one, so that it is outside every subtree. */
static HfForest *grow_forest(const HfInstance *instance, const Holding *holdings)
{
  const GArray *terminals = hf_instance_demand(instance, 0)->terminals;
  g_autoptr(GArray) roots = hf_indices_new();
  g_array_append_vals(roots, terminals->data, MIN(terminals->len, 1));
  for (guint node = 0; node < instance->n_nodes; node++)
    if (holdings[node] != HOLDS_NOTHING)
      g_array_append_val(roots, node);
  return hf_forest_new(&instance->graph, roots);
}

/* Drops what hangs from a cut node and holds nothing, and splits off what holds only plain
 * terminals. Returns whether the core has shrunk. */
static gboolean split_at_cut_nodes(HfReduction *reduction, HfCore *core)
{
  guint n_nodes = core->instance->n_nodes;
  g_autofree Holding *holdings = find_holdings(reduction, core);
  g_autoptr(HfForest) forest = grow_forest(core->instance, holdings);
  g_autofree Holding *below = g_memdup2(holdings, n_nodes * sizeof(Holding));
  g_autofree guint *map = g_new(guint, n_nodes);
  for (guint node = 0; node < n_nodes; node++)
    map[node] = HF_NO_INDEX;
  GArray *terminals = hf_instance_demand(core->instance, 0)->terminals;
  guint first_tree = forest->visits[forest->order[0]].size;

  g_autoptr(GArray) kept = hf_indices_new();
  g_autoptr(GArray) block = hf_indices_new();
  for (guint rank = forest->n_reached; rank-- > 0;) {
    guint node = forest->order[rank], parent = forest->visits[node].parent;
    g_array_append_val(kept, node);
    if (parent == HF_NO_INDEX)
      continue;
    below[parent] = MAX(below[parent], below[node]);
    if (!hf_forest_hangs(forest, node) ||
        below[node] > (rank < first_tree ? HOLDS_PLAIN_TERMINAL : HOLDS_NOTHING))
      continue;
    g_array_set_size(block, 0);
    guint end = rank + forest->visits[node].size;
    while (kept->len > 0 && forest->visits[hf_index_at(kept, kept->len - 1)].rank < end) {
      g_array_append_vals(block, &g_array_index(kept, guint, kept->len - 1), 1);
      g_array_set_size(kept, kept->len - 1);
    }
    if (below[node] == HOLDS_NOTHING)
      continue;
    require(reduction, core, parent);
    holdings[parent] = MAX(holdings[parent], HOLDS_PLAIN_TERMINAL);
    g_array_append_val(terminals, parent);
    g_array_append_val(block, parent);
    split_off(reduction, core, block, holdings, map);
  }
  if (kept->len == n_nodes)
    return FALSE;
  hf_indices_normalize(terminals);
  hf_indices_normalize(kept);
  Draft draft = draft_induced(core, kept, map);
  replace_network(core, &draft, map);
  return TRUE;
}

static void give_risks(const HfReduction *reduction, HfCore *core)
{
  const HfRiskIndex *risks = reduction->risks;
  guint size = hf_instance_size(core->instance);
  g_autofree guint *places = g_new0(guint, risks->n_others); /* in the core, from 1 */
  for (guint element = 0; element < size; element++)
    if (core->parts[element] < risks->n_others)
      places[core->parts[element]] = element + 1;
  core->instance->risks = hf_risk_index_renumber(risks, places, size);
  core->parts = g_renew(guint, core->parts, size + risks->n_risks);
  for (guint risk = 0; risk < risks->n_risks; risk++)
    core->parts[size + risk] = risks->n_others + risk;
}

HfReduction *hf_reduce(HfInstance *instance)
{
  HfReduction *reduction = g_new(HfReduction, 1);
  *reduction =
      (HfReduction){hf_instance_n_events(instance), g_array_new(FALSE, FALSE, sizeof(HfJoint)),
                    hf_indices_new(), g_array_new(FALSE, FALSE, sizeof(HfCore)), instance->risks};
  instance->risks = NULL;
  g_array_set_clear_func(reduction->cores, core_clear);

  HfCore core = {instance, g_new(guint, reduction->n_events)};
  for (guint event = 0; event < reduction->n_events; event++)
    core.parts[event] = event;
  do {
    require_terminals(reduction, &core);
    if (core.instance->demands->len == 0) {
      core_clear(&core);
      return reduction;
    }
    reduce_series_parallel(reduction, &core);
  } while (split_at_cut_nodes(reduction, &core));
  if (reduction->risks)
    give_risks(reduction, &core);
  g_array_append_val(reduction->cores, core);
  return reduction;
}

void hf_reduction_free(HfReduction *reduction)
{
  g_array_unref(reduction->joints);
  g_array_unref(reduction->required);
  g_array_unref(reduction->cores);
  g_clear_pointer(&reduction->risks, hf_risk_index_free);
  g_free(reduction);
}

HfChance *hf_reduction_chances(const HfReduction *reduction, const HfChance *events)
{
  HfChance *chances = g_new(HfChance, hf_reduction_n_parts(reduction));
  for (guint event = 0; event < reduction->n_events; event++)
    chances[event] = events[event];
  chances[reduction->n_events] = HF_CHANCE_CERTAIN;
  for (guint i = 0; i < reduction->joints->len; i++) {
    HfJoint joint = g_array_index(reduction->joints, HfJoint, i);
    chances[reduction->n_events + 1 + i] = (joint.parallel ? hf_chance_either : hf_chance_both)(
        chances[joint.first], chances[joint.second]);
  }
  return chances;
}

void hf_reduction_spread(const HfReduction *reduction, const HfChance *chances, double *birnbaum)
{
  for (guint i = reduction->joints->len; i-- > 0;) {
    HfJoint joint = g_array_index(reduction->joints, HfJoint, i);
    double whole = birnbaum[reduction->n_events + 1 + i];
    HfChance first = chances[joint.first], second = chances[joint.second];
    birnbaum[joint.first] = hf_birnbaum_times(whole, joint.parallel ? second.down : second.up);
    birnbaum[joint.second] = hf_birnbaum_times(whole, joint.parallel ? first.down : first.up);
  }
}
