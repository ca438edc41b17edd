#include "engine/replicated/system.h"

#include <math.h>
#include <stdlib.h>

#include "engine/replicated/branches.h"
#include "model/replicated/replicated.h"

static void add_tasks(HfSystem *system, const HfModel *model)
{
  g_autoptr(HfGraph) graph = hf_graph_predecessors(model);
  g_autofree guint *order = hf_workflow_order(model);
  guint n = graph->n_vertices, filled = 0;
  g_autofree guint *place = g_new(guint, n);

  system->n_tasks = n;
  system->tasks = g_new(HfSystemTask, n);
  system->first_predecessor = g_new(guint, n + 1);
  system->predecessors = g_new(guint, graph->first[n] + 1);
  for (guint i = 0; i < n; i++) {
    const HfTask *task = hf_model_task_at(model, order[i]);
    place[order[i]] = i;
    HfLife life = hf_element_life(&task->base);
    system->tasks[i] = (HfSystemTask){task->base.key, hf_life_ages(life), task->work, life};
    system->ages |= system->tasks[i].ages;
    system->first_predecessor[i] = filled;
    for (guint arc = graph->first[order[i]]; arc < graph->first[order[i] + 1]; arc++)
      system->predecessors[filled++] = place[graph->arcs[arc].vertex];
  }
  system->first_predecessor[n] = filled;
}

/* Numbers nodes and links breadth first from the control node. */
static void add_network(HfSystem *system, const HfModel *model)
{
  g_autoptr(HfGraph) graph = hf_graph_network(model);
  g_autofree guint *place = g_new(guint, graph->n_vertices);
  const HfNode *control = hf_model_get_node(model, hf_replicated_control(model));

  system->nodes = g_new(HfSystemNode, graph->n_vertices);
  system->links = g_new0(HfSystemLink, hf_model_count(model, HF_TAG_LINK) + 1);
  for (guint i = 0; i < graph->n_vertices; i++)
    place[i] = HF_NO_INDEX;
  place[hf_model_index(model, control->base.key)] = system->n_nodes++;
  system->nodes[0] =
      (HfSystemNode){control->base.key, hf_element_life(&control->base), HF_NO_INDEX, HF_NO_INDEX};

  for (guint from = 0; from < system->n_nodes; from++) {
    guint vertex = hf_model_index(model, system->nodes[from].key);
    for (guint i = graph->first[vertex]; i < graph->first[vertex + 1]; i++) {
      HfArc arc = graph->arcs[i];
      if (place[arc.vertex] == HF_NO_INDEX) {
        const HfNode *node = hf_model_node_at(model, arc.vertex);
        place[arc.vertex] = system->n_nodes;
        system->nodes[system->n_nodes++] =
            (HfSystemNode){node->base.key, hf_element_life(&node->base), from, system->n_links};
      }
      const HfLink *link = hf_model_link_at(model, arc.edge);
      if (place[arc.vertex] > from)
        system->links[system->n_links++] =
            (HfSystemLink){link->base.key, hf_element_life(&link->base), from, place[arc.vertex]};
    }
  }
}

/* For each node, whether a cycle has a link on its way to the control node. */
static gboolean *find_detours(const HfSystem *system)
{
  gboolean *detour = g_new0(gboolean, system->n_nodes);

  for (guint i = 0; i < system->n_links; i++) {
    guint a = system->links[i].from, b = system->links[i].to;
    if (system->nodes[b].uplink == i)
      continue;
    while (a != b) {
      guint *lower = a > b ? &a : &b;
      detour[*lower] = TRUE;
      *lower = system->nodes[*lower].parent;
    }
  }
  for (guint i = 1; i < system->n_nodes; i++)
    detour[i] |= detour[system->nodes[i].parent];
  return detour;
}

static int compare_servers(const void *left, const void *right)
{
  const HfSystemServer *a = left, *b = right;
  if (a->speed != b->speed)
    return a->speed > b->speed ? -1 : 1;
  return a->node < b->node ? -1 : 1;
}

static void add_servers(HfSystem *system, const HfModel *model)
{
  g_autofree gboolean *detour = find_detours(system);

  system->servers = g_new(HfSystemServer, system->n_nodes);
  system->is_tree = TRUE;
  for (guint i = 0; i < system->n_nodes; i++) {
    const HfNode *node = hf_model_get_node(model, system->nodes[i].key);
    if (node->role != HF_ROLE_SERVER)
      continue;
    system->servers[system->n_servers++] =
        (HfSystemServer){i, node->speed, hf_replicated_capacity(node), !detour[i], 0};
    system->is_tree &= !detour[i];
  }
  qsort(system->servers, system->n_servers, sizeof *system->servers, compare_servers);
}

/* The model's index of risks, in the system's numbers and without the members that it lacks. */
static void add_risks(HfSystem *system, const HfModel *model)
{
  guint n_risks = system->n_risks = hf_model_count(model, HF_TAG_RISK);
  guint n_elements = system->n_nodes + system->n_links;
  g_autoptr(HfRiskIndex) whole = hf_risk_index_new(model);
  g_autofree guint *places = g_new0(guint, whole->n_others + 1); /* in the system, from 1 */

  for (guint i = 0; n_risks > 0 && i < n_elements; i++)
    places[hf_event_of(model, hf_system_event(system, i).key)] = i + 1;
  system->risk_index = hf_risk_index_renumber(whole, places, n_elements);
  system->risks = g_new(HfBasicEvent, n_risks + 1);
  for (guint risk = 0; risk < n_risks; risk++)
    system->risks[risk] = hf_event_at(model, whole->n_others + risk);
}

static gboolean *find_servers_in_use(const HfSystem *system, const HfModel *model, HfKey strategy)
{
  g_autoptr(HfCopyList) copies = hf_copy_list_new(system, model, strategy);
  gboolean *in_use = g_new0(gboolean, system->n_servers + 1);

  for (guint i = 0; i < copies->first[system->n_tasks]; i++)
    in_use[copies->servers[i]] = TRUE;
  return in_use;
}

HfSystem *hf_system_new_for_strategy(const HfModel *model, HfKey strategy)
{
  HfSystem *system = g_new0(HfSystem, 1);

  system->deadline = hf_model_root(model)->deadline;
  add_tasks(system, model);
  add_network(system, model);
  add_servers(system, model);
  add_risks(system, model);
  g_autofree gboolean *in_use = strategy != HF_NO_KEY && system->n_risks > 0
                                    ? find_servers_in_use(system, model, strategy)
                                    : NULL;
  hf_system_add_branches(system, in_use);
  for (guint i = 0; i < system->n_branches + system->n_crossings; i++)
    system->ages |= system->branches[i].n_laws > 0;
  return system;
}

HfSystem *hf_system_new(const HfModel *model)
{
  return hf_system_new_for_strategy(model, HF_NO_KEY);
}

void hf_system_free(HfSystem *system)
{
  g_free(system->tasks);
  g_free(system->first_predecessor);
  g_free(system->predecessors);
  g_free(system->nodes);
  g_free(system->links);
  g_free(system->servers);
  g_free(system->risks);
  hf_risk_index_free(system->risk_index);
  for (guint i = 0; i < system->n_branches + system->n_crossings; i++)
    g_free(system->branches[i].laws);
  g_free(system->branches);
  g_free(system->first_crossing);
  g_free(system->crossings);
  g_free(system->crossing_sets);
  g_free(system);
}

HfBasicEvent hf_system_event(const HfSystem *system, guint event)
{
  if (event < system->n_nodes)
    return (HfBasicEvent){system->nodes[event].key, system->nodes[event].life};
  event -= system->n_nodes;
  if (event < system->n_links)
    return (HfBasicEvent){system->links[event].key, system->links[event].life};
  event -= system->n_links;
  if (event < system->n_risks)
    return system->risks[event];
  event -= system->n_risks;
  return (HfBasicEvent){system->tasks[event].key, system->tasks[event].life};
}

static int compare_pairs(const void *left, const void *right)
{
  guint64 a = *(const guint64 *)left, b = *(const guint64 *)right;
  return (a > b) - (a < b);
}

HfCopyList *hf_copy_list_new(const HfSystem *system, const HfModel *model, HfKey strategy)
{
  g_autoptr(GArray) keys = hf_model_children(model, strategy);
  g_autofree guint *task_of = g_new0(guint, system->n_tasks);
  g_autofree guint *server_after = g_new0(guint, hf_model_count(model, HF_TAG_NODE));
  g_autofree guint64 *pairs = g_new(guint64, keys->len + 1);
  guint n = 0;

  for (guint i = 0; i < system->n_tasks; i++)
    task_of[hf_model_index(model, system->tasks[i].key)] = i;
  for (guint i = 0; i < system->n_servers; i++)
    server_after[hf_model_index(model, system->nodes[system->servers[i].node].key)] = i + 1;
  for (guint i = 0; i < keys->len; i++) {
    const HfCopy *copy = hf_model_get_copy(model, g_array_index(keys, HfKey, i));
    guint after = server_after[hf_model_index(model, copy->node)];
    if (after > 0)
      pairs[n++] = (guint64)task_of[hf_model_index(model, copy->task)] << 32 | (after - 1);
  }
  qsort(pairs, n, sizeof *pairs, compare_pairs);

  HfCopyList *copies = g_new(HfCopyList, 1);
  copies->first = g_new0(guint, system->n_tasks + 1);
  copies->servers = g_new(guint, n + 1);
  for (guint i = 0, filled = 0; i < n; i++) {
    if (i > 0 && pairs[i] == pairs[i - 1])
      continue;
    copies->first[(pairs[i] >> 32) + 1]++;
    copies->servers[filled++] = (guint)pairs[i];
  }
  for (guint i = 0; i < system->n_tasks; i++)
    copies->first[i + 1] += copies->first[i];
  return copies;
}

void hf_copy_list_free(HfCopyList *copies)
{
  g_free(copies->first);
  g_free(copies->servers);
  g_free(copies);
}

double hf_copy_list_trees(const HfSystem *system, const HfCopyList *copies)
{
  double trees = 1;
  for (guint i = 0; i < system->n_tasks; i++)
    trees *= MAX(copies->first[i + 1] - copies->first[i], 1);
  return trees;
}

gboolean hf_copy_list_on_tree(const HfSystem *system, const HfCopyList *copies)
{
  for (guint i = 0; !system->is_tree && i < copies->first[system->n_tasks]; i++)
    if (!system->servers[copies->servers[i]].one_path)
      return FALSE;
  return TRUE;
}

double hf_copy_list_time(const HfSystem *system, const HfCopyList *copies, HfPace pace,
                         double *finish)
{
  g_autofree double *own = finish ? NULL : g_new0(double, system->n_tasks);
  double time = 0;

  finish = finish ? finish : own;
  for (guint i = 0; i < system->n_tasks; i++) {
    guint first = copies->first[i], end = copies->first[i + 1];
    guint server = first == end ? 0 : copies->servers[pace == HF_FASTEST_COPIES ? first : end - 1];
    finish[i] =
        hf_system_start(system, i, finish) + system->tasks[i].work / system->servers[server].speed;
    time = MAX(time, finish[i]);
  }
  return time;
}

guint hf_system_depth(const HfSystem *system)
{
  guint deepest = 0;
  for (guint i = 0; i < system->n_servers; i++) {
    guint depth = 0;
    for (guint at = system->servers[i].branch; at != 0; at = system->branches[at].parent)
      depth++;
    deepest = MAX(deepest, depth);
  }
  return deepest;
}
