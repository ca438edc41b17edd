/* The workflow and the network as adjacency lists over the indices of tasks and nodes. */
#pragma once

#include "model/model.h"

typedef struct {
  guint vertex; /* the index of the task or node at the other end */
  guint edge;   /* the index of the dependency or link */
} HfArc;

/* The arcs of vertex v are arcs[first[v]] up to, but without, arcs[first[v + 1]]. */
typedef struct {
  guint n_vertices;
  guint *first;
  HfArc *arcs;
} HfGraph;

HfGraph *hf_graph_predecessors(const HfModel *model);
HfGraph *hf_graph_successors(const HfModel *model);
/* Without directions. `ends` has two vertices for each edge. */
HfGraph *hf_graph_from_ends(guint n_vertices, const guint *ends, guint n_edges);
/* Each link appears at both of its ends. */
HfGraph *hf_graph_network(const HfModel *model);
void hf_graph_free(HfGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfGraph, hf_graph_free)

/* Of two guint, for sorting and searching. */
int hf_index_compare(gconstpointer a, gconstpointer b);

/* For each vertex, whether a path leads to it from `start`. */
gboolean *hf_graph_reachable(const HfGraph *graph, guint start);

#define HF_UNREACHABLE G_MAXUINT
/* For each vertex, the arcs on the shortest path to it from any of `starts`. */
guint *hf_graph_distances(const HfGraph *graph, const guint *starts, guint n_starts);

/* The indices of all tasks, each after its predecessors. NULL if there is a cycle. */
guint *hf_workflow_order(const HfModel *model);
/* The ids along a cycle, as "A → B → A", or NULL. `closing` gets the last of its dependencies. */
char *hf_workflow_find_cycle(const HfModel *model, HfKey *closing);
/* The work along the heaviest path. */
double hf_workflow_critical_path(const HfModel *model);
double hf_workflow_total_work(const HfModel *model);
