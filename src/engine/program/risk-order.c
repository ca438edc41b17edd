/* The search for an order knows only a graph. It runs on the network, and if the risks then cost
 * much, again with the members of each small risk joined by edges, which keeps them close. */
#include "engine/program/risk-order.h"

#include "engine/program/order.h"

#define SMALL_RISK 4 /* members */
/* Times the states without risks: where a second search is worth trying, and how long it may be. */
#define COSTLY_RISKS 4
#define HOPELESS_RISKS 1e9
#define MOST_SEARCH 64
#define MOST_RISK_WIDTH 100

static void add_edge(GArray *edges, guint from, guint to)
{
  if (from != to)
    g_array_append_vals(edges, &(HfEnds){MIN(from, to), MAX(from, to)}, 1);
}

static int compare_edges(gconstpointer a, gconstpointer b)
{
  const HfEnds *left = a, *right = b;
  return left->from != right->from ? hf_index_compare(&left->from, &right->from)
                                   : hf_index_compare(&left->to, &right->to);
}

static HfEnds ends_of(const HfInstance *instance, guint element)
{
  return element < instance->n_nodes ? (HfEnds){element, element}
                                     : instance->ends[element - instance->n_nodes];
}

static void join_members(GArray *edges, const HfInstance *instance, guint risk)
{
  const HfRiskIndex *risks = instance->risks;
  guint first = risks->first_member[risk], end = risks->first_member[risk + 1];
  for (guint i = first + 1; i < end && end - first <= SMALL_RISK; i++) {
    HfEnds a = ends_of(instance, risks->members[i - 1]), b = ends_of(instance, risks->members[i]);
    if (a.from == b.from || a.to == b.from)
      add_edge(edges, a.from == b.from ? a.to : a.from, b.to);
    else
      add_edge(edges, a.from == b.to ? a.to : a.from, b.from);
  }
}

/* Without parallel edges. */
static HfGraph *graph_for_order(const HfInstance *instance, gboolean joined)
{
  g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(HfEnds));
  for (guint link = 0; link < instance->n_links; link++)
    add_edge(edges, instance->ends[link].from, instance->ends[link].to);
  for (guint risk = 0; joined && risk < hf_instance_n_risks(instance); risk++)
    join_members(edges, instance, risk);
  g_array_sort(edges, compare_edges);
  HfEnds *ends = (HfEnds *)edges->data;
  guint count = 0;
  for (guint i = 0; i < edges->len; i++)
    if (count == 0 || compare_edges(&ends[count - 1], &ends[i]) != 0)
      ends[count++] = ends[i];
  return hf_graph_from_ends(instance->n_nodes, (const guint *)ends, count);
}

/* On the scale of an order's cost, but for a constant factor. */
static double count_states(const HfPassage *passage, gboolean with_risks)
{
  double count = 0;
  for (const HfStep *step = passage->steps; step < passage->steps + passage->n_steps; step++)
    if (with_risks || !step->strikes)
      count += exp2(2.0 * step->width + (with_risks ? MIN(step->risk_width, MOST_RISK_WIDTH) : 0));
  return count;
}

static HfPassage *find_passage(const HfInstance *instance, gboolean joined, double rival_cost,
                               const HfBudget *budget, HfOrder *order)
{
  HfGraph *graph = graph_for_order(instance, joined);
  *order = hf_order_search(graph, rival_cost, budget);
  HfPassage *passage = order->nodes ? hf_passage_new(instance, order->nodes) : NULL;
  g_clear_pointer(&order->nodes, g_free);
  hf_graph_free(graph);
  return passage;
}

HfPassage *hf_passage_with_risks(const HfInstance *instance, double subsets_cost,
                                 const HfBudget *budget, double *cost)
{
  HfOrder order, other_order;
  double rival_cost = ldexp(subsets_cost, (int)MIN(hf_instance_n_risks(instance), MOST_RISK_WIDTH));
  HfPassage *passage = find_passage(instance, FALSE, rival_cost, budget, &order);
  *cost = INFINITY;
  if (!passage)
    return NULL;
  double plain = count_states(passage, FALSE), states = count_states(passage, TRUE);
  double scale = (subsets_cost < order.dense_cost ? order.dense_cost : order.cost) / plain;
  gboolean may_gain = states > COSTLY_RISKS * plain && states < HOPELESS_RISKS * plain;
  rival_cost = fmin(rival_cost, scale * fmin(states, MOST_SEARCH * plain));
  HfPassage *other =
      may_gain ? find_passage(instance, TRUE, rival_cost, budget, &other_order) : NULL;
  if (other && count_states(other, TRUE) < states) {
    hf_passage_free(passage);
    passage = g_steal_pointer(&other);
  }
  g_clear_pointer(&other, hf_passage_free);
  *cost = scale * count_states(passage, TRUE);
  return passage;
}
