#include "engine/program/forest.h"

static void reach(HfForest *forest, guint node, guint parent, guint link)
{
  guint rank = forest->n_reached++;
  forest->visits[node] = (HfVisit){parent, link, rank, rank, 1};
  forest->order[rank] = node;
}

static void grow(HfForest *forest, const HfGraph *graph, guint *next_arc, guint root)
{
  reach(forest, root, HF_NO_INDEX, HF_NO_INDEX);
  for (guint node = root; node != HF_NO_INDEX;) {
    HfVisit *visit = &forest->visits[node];
    if (next_arc[node] == graph->first[node + 1]) {
      node = visit->parent;
      if (node != HF_NO_INDEX) {
        forest->visits[node].low = MIN(forest->visits[node].low, visit->low);
        forest->visits[node].size += visit->size;
      }
      continue;
    }
    HfArc arc = graph->arcs[next_arc[node]++];
    if (forest->visits[arc.vertex].rank == HF_NO_INDEX) {
      reach(forest, arc.vertex, node, arc.edge);
      node = arc.vertex;
    } else if (arc.edge != visit->link) {
      visit->low = MIN(visit->low, forest->visits[arc.vertex].rank);
    }
  }
}

HfForest *hf_forest_new(const HfGraph *graph, const GArray *roots)
{
  guint n_nodes = graph->n_vertices;
  HfForest *forest = g_new(HfForest, 1);
  *forest = (HfForest){g_new0(HfVisit, n_nodes), g_new(guint, n_nodes), 0};
  for (guint node = 0; node < n_nodes; node++)
    forest->visits[node].rank = HF_NO_INDEX;
  g_autofree guint *next_arc = g_memdup2(graph->first, n_nodes * sizeof(guint));
  for (guint i = 0; i < (roots ? roots->len : n_nodes); i++) {
    guint root = roots ? g_array_index(roots, guint, i) : i;
    if (forest->visits[root].rank == HF_NO_INDEX)
      grow(forest, graph, next_arc, root);
  }
  return forest;
}

void hf_forest_free(HfForest *forest)
{
  g_free(forest->visits);
  g_free(forest->order);
  g_free(forest);
}
