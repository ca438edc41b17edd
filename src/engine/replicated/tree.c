#include "engine/replicated/tree.h"

HfExecutionTree *hf_execution_tree_new(const HfSystem *system, const HfCopyList *copies)
{
  HfExecutionTree *tree = g_new0(HfExecutionTree, 1);

  tree->system = system;
  tree->copies = copies;
  tree->copy = g_memdup2(copies->first, system->n_tasks * sizeof *tree->copy);
  tree->task_time = g_new0(double, system->n_tasks);
  tree->node_time = g_new(double, system->n_nodes);
  tree->link_time = g_new(double, system->n_links);
  tree->risk_time = g_new(double, system->n_risks);
  hf_execution_tree_update(tree);
  return tree;
}

void hf_execution_tree_free(HfExecutionTree *tree)
{
  g_free(tree->copy);
  g_free(tree->task_time);
  g_free(tree->node_time);
  g_free(tree->link_time);
  g_free(tree->risk_time);
  g_free(tree);
}

/* A risk must not strike while one of its members is needed. */
static void add_risks(HfExecutionTree *tree)
{
  const HfSystem *system = tree->system;
  const HfRiskIndex *index = system->risk_index;

  for (guint risk = 0; risk < system->n_risks; risk++) {
    double time = HF_NOT_IN_TREE;
    for (guint i = index->first_member[risk]; i < index->first_member[risk + 1]; i++) {
      guint member = index->members[i];
      time = fmax(time, member < system->n_nodes ? tree->node_time[member]
                                                 : tree->link_time[member - system->n_nodes]);
    }
    tree->risk_time[risk] = time;
    tree->hazard += hf_life_hazard(system->risks[risk].life, 0, time);
  }
}

void hf_execution_tree_update(HfExecutionTree *tree)
{
  const HfSystem *system = tree->system;

  for (guint i = 0; i < system->n_nodes; i++)
    tree->node_time[i] = HF_NOT_IN_TREE;
  for (guint i = 0; i < system->n_links; i++)
    tree->link_time[i] = HF_NOT_IN_TREE;

  /* Algorithm 1. */
  tree->hazard = 0;
  for (guint i = 0; i < system->n_tasks; i++) {
    const HfSystemServer *server = &system->servers[tree->copies->servers[tree->copy[i]]];
    double time =
        hf_system_start(system, i, tree->task_time) + system->tasks[i].work / server->speed;
    tree->task_time[i] = time;
    tree->node_time[server->node] = MAX(tree->node_time[server->node], time);
    tree->hazard += hf_life_hazard(system->tasks[i].life, 0, time);
  }

  for (guint i = system->n_nodes - 1; i > 0; i--) {
    const HfSystemNode *node = &system->nodes[i];
    double time = tree->node_time[i];
    if (time == HF_NOT_IN_TREE)
      continue;
    tree->link_time[node->uplink] = time;
    tree->node_time[node->parent] = MAX(tree->node_time[node->parent], time);
    tree->hazard += hf_life_hazard(node->life, 0, time) +
                    hf_life_hazard(system->links[node->uplink].life, 0, time);
  }
  tree->time = tree->node_time[0];
  tree->hazard += hf_life_hazard(system->nodes[0].life, 0, tree->time);
  add_risks(tree);
}

gboolean hf_execution_tree_next(HfExecutionTree *tree)
{
  for (guint i = tree->system->n_tasks; i-- > 0;) {
    if (++tree->copy[i] < tree->copies->first[i + 1]) {
      hf_execution_tree_update(tree);
      return TRUE;
    }
    tree->copy[i] = tree->copies->first[i];
  }
  return FALSE;
}
