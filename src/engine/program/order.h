/* Choosing the order in which the frontier table takes the nodes. The frontier is the set of taken
 * nodes that have a neighbour still to come, and the table grows exponentially with its width. */
#pragma once

#include "engine/budget.h"
#include "model/graph.h"

#define HF_MAX_WIDTH 62

typedef struct {
  guint *nodes; /* NULL if no order within HF_MAX_WIDTH was found */
  guint width;
  double cost;       /* about the states that the table visits, on a nearly planar network */
  double dense_cost; /* the same where every partition of the frontier can occur */
} HfOrder;

/* A beam search, which is widened for as long as it is cheap beside the table that it would save.
 * `rival_cost` is that of another method, in states. The graph has no parallel links. Unless the
 * budget cuts it short, the result is always the same. */
HfOrder hf_order_search(const HfGraph *graph, double rival_cost, const HfBudget *budget);
