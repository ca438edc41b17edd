/* Minimal task execution trees (MTETs): one copy of each task, with the servers, switches and links
 * that join them to the control node, and how long each must live (Tao, Qiu and Sun 2021, Eq. 11).
 */
#pragma once

#include "engine/replicated/system.h"

/* The time of a node, link or risk that is not in the tree. */
#define HF_NOT_IN_TREE (-1.0)

typedef struct {
  const HfSystem *system;
  const HfCopyList *copies;
  guint *copy; /* for each task, an index of the list's `servers` */
  double *task_time, *node_time, *link_time, *risk_time;
  double time;   /* of the whole task, when nothing in the tree fails */
  double hazard; /* nothing does with probability exp(-hazard) (Eq. 12) */
} HfExecutionTree;

/* The tree of the fastest copies. Each task must have a copy. */
HfExecutionTree *hf_execution_tree_new(const HfSystem *system, const HfCopyList *copies);
void hf_execution_tree_free(HfExecutionTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfExecutionTree, hf_execution_tree_free)

/* Finds the times after `copy` was changed. */
void hf_execution_tree_update(HfExecutionTree *tree);
/* Moves on to the next tree; FALSE after the last. */
gboolean hf_execution_tree_next(HfExecutionTree *tree);
