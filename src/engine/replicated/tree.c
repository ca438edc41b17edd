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
  hf_execution_tree_update(tree);
  return tree;
}

void hf_execution_tree_free(HfExecutionTree *tree)
{
  g_free(tree->copy);
  g_free(tree->task_time);
  g_free(tree->node_time);
  g_free(tree->link_time);
  g_free(tree);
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
    tree->hazard += system->tasks[i].rate * time;
  }

  for (guint i = system->n_nodes - 1; i > 0; i--) {
    const HfSystemNode *node = &system->nodes[i];
    double time = tree->node_time[i];
    if (time == HF_NOT_IN_TREE)
      continue;
    tree->link_time[node->uplink] = time;
    tree->node_time[node->parent] = MAX(tree->node_time[node->parent], time);
    tree->hazard += (node->rate + system->links[node->uplink].rate) * time;
  }
  tree->time = tree->node_time[0];
  tree->hazard += system->nodes[0].rate * tree->time;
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
