/* A depth-first forest with low points, which shows cut nodes and bridges (Hopcroft and Tarjan). */
#pragma once

#include "model/graph.h"

typedef struct {
  guint parent, link; /* HF_NO_INDEX at a root */
  guint rank;         /* in the order of visits; HF_NO_INDEX if it was not reached */
  guint low;          /* the least rank that its subtree reaches without that link */
  guint size;         /* of its subtree, whose ranks follow its own */
} HfVisit;

typedef struct {
  HfVisit *visits; /* by node */
  guint *order;    /* the node of each rank */
  guint n_reached;
} HfForest;

/* Grows a tree from each of `roots` that is not reached by then; NULL means every node. */
HfForest *hf_forest_new(const HfGraph *graph, const GArray *roots);
void hf_forest_free(HfForest *forest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfForest, hf_forest_free)

/* Whether the node's subtree meets the rest of the network at its parent alone. */
static inline gboolean hf_forest_hangs(const HfForest *forest, guint node)
{
  const HfVisit *visit = &forest->visits[node];
  return visit->parent != HF_NO_INDEX && visit->low >= forest->visits[visit->parent].rank;
}
