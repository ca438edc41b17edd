#include "model/graph.h"

typedef enum { FORWARD = 1, BACKWARD = 2 } ArcDirection;

static void edge_ends(const HfModel *model, HfTag tag, guint edge, guint ends[2])
{
  const HfElement *element = hf_model_at(model, tag, edge);
  const HfLink *link = hf_as_link(element);
  const HfDependency *dependency = (const HfDependency *)element;
  ends[0] = hf_model_index(model, link ? link->from : dependency->from);
  ends[1] = hf_model_index(model, link ? link->to : dependency->to);
}

static HfGraph *build(guint n_vertices, const guint *ends, guint n_edges, guint directions)
{
  HfGraph *graph = g_new(HfGraph, 1);
  graph->n_vertices = n_vertices;
  graph->first = g_new0(guint, n_vertices + 2);
  for (guint edge = 0; edge < n_edges; edge++)
    for (guint side = 0; side < 2; side++)
      graph->first[ends[2 * edge + side] + 2] += directions >> side & 1;
  for (guint v = 0; v < n_vertices; v++)
    graph->first[v + 2] += graph->first[v + 1];
  /* Filling a vertex's arcs moves first[v + 1] from their start to their end. */
  graph->arcs = g_new(HfArc, graph->first[n_vertices + 1] + 1);
  for (guint edge = 0; edge < n_edges; edge++)
    for (guint side = 0; side < 2; side++)
      if (directions >> side & 1)
        graph->arcs[graph->first[ends[2 * edge + side] + 1]++] =
            (HfArc){ends[2 * edge + 1 - side], edge};
  return graph;
}

HfGraph *hf_graph_from_ends(guint n_vertices, const guint *ends, guint n_edges)
{
  return build(n_vertices, ends, n_edges, FORWARD | BACKWARD);
}

static HfGraph *graph_new(const HfModel *model, HfTag vertex_tag, HfTag edge_tag, guint directions)
{
  const guint n_edges = hf_model_count(model, edge_tag);
  g_autofree guint *ends = g_new0(guint, 2 * n_edges + 1);
  for (guint edge = 0; edge < n_edges; edge++)
    edge_ends(model, edge_tag, edge, &ends[2 * edge]);
  return build(hf_model_count(model, vertex_tag), ends, n_edges, directions);
}

HfGraph *hf_graph_predecessors(const HfModel *model)
{
  return graph_new(model, HF_TAG_TASK, HF_TAG_DEPENDENCY, BACKWARD);
}

HfGraph *hf_graph_successors(const HfModel *model)
{
  return graph_new(model, HF_TAG_TASK, HF_TAG_DEPENDENCY, FORWARD);
}

HfGraph *hf_graph_network(const HfModel *model)
{
  return graph_new(model, HF_TAG_NODE, HF_TAG_LINK, FORWARD | BACKWARD);
}

void hf_graph_free(HfGraph *graph)
{
  g_free(graph->first);
  g_free(graph->arcs);
  g_free(graph);
}

int hf_index_compare(gconstpointer a, gconstpointer b)
{
  guint left = *(const guint *)a, right = *(const guint *)b;
  return (left > right) - (left < right);
}

guint *hf_graph_distances(const HfGraph *graph, const guint *starts, guint n_starts)
{
  guint *distances = g_new(guint, graph->n_vertices + 1);
  g_autofree guint *queue = g_new(guint, graph->n_vertices + n_starts + 1);
  guint n_queued = 0;
  memset(distances, 0xff, (graph->n_vertices + 1) * sizeof *distances);
  for (; n_queued < n_starts; n_queued++) {
    queue[n_queued] = starts[n_queued];
    distances[starts[n_queued]] = 0;
  }
  for (guint next = 0; next < n_queued; next++) {
    const guint vertex = queue[next];
    for (guint arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
      const guint other = graph->arcs[arc].vertex;
      if (distances[other] == HF_UNREACHABLE) {
        distances[other] = distances[vertex] + 1;
        queue[n_queued++] = other;
      }
    }
  }
  return distances;
}

gboolean *hf_graph_reachable(const HfGraph *graph, guint start)
{
  g_autofree guint *distances = hf_graph_distances(graph, &start, 1);
  gboolean *reached = g_new(gboolean, graph->n_vertices);
  for (guint i = 0; i < graph->n_vertices; i++)
    reached[i] = distances[i] != HF_UNREACHABLE;
  return reached;
}

/* Kahn's algorithm. Returns how many tasks it ordered; the others keep a count in `waiting`. */
static guint order_tasks(const HfGraph *successors, guint *order, guint *waiting)
{
  guint length = 0;
  for (guint arc = 0; arc < successors->first[successors->n_vertices]; arc++)
    waiting[successors->arcs[arc].vertex]++;
  for (guint task = 0; task < successors->n_vertices; task++)
    if (waiting[task] == 0)
      order[length++] = task;
  for (guint i = 0; i < length; i++)
    for (guint arc = successors->first[order[i]]; arc < successors->first[order[i] + 1]; arc++)
      if (--waiting[successors->arcs[arc].vertex] == 0)
        order[length++] = successors->arcs[arc].vertex;
  return length;
}

guint *hf_workflow_order(const HfModel *model)
{
  g_autoptr(HfGraph) successors = hf_graph_successors(model);
  g_autofree guint *order = g_new(guint, successors->n_vertices + 1);
  g_autofree guint *waiting = g_new0(guint, successors->n_vertices + 1);
  const guint length = order_tasks(successors, order, waiting);
  return length == successors->n_vertices ? g_steal_pointer(&order) : NULL;
}

static HfArc waiting_predecessor(const HfGraph *predecessors, const guint *waiting, guint task)
{
  guint arc = predecessors->first[task];
  while (waiting[predecessors->arcs[arc].vertex] == 0)
    arc++;
  return predecessors->arcs[arc];
}

char *hf_workflow_find_cycle(const HfModel *model, HfKey *closing)
{
  enum { MOST_NAMED = 30 };
  g_autoptr(HfGraph) successors = hf_graph_successors(model);
  const guint n_tasks = successors->n_vertices;
  g_autofree guint *order = g_new(guint, n_tasks + 1);
  g_autofree guint *waiting = g_new0(guint, n_tasks + 1);
  if (order_tasks(successors, order, waiting) == n_tasks)
    return NULL;

  /* Every task that still waits has a predecessor that does, so walking back comes round. */
  g_autoptr(HfGraph) predecessors = hf_graph_predecessors(model);
  g_autofree gboolean *seen = g_new0(gboolean, n_tasks + 1);
  guint start = 0;
  while (waiting[start] == 0)
    start++;
  for (; !seen[start]; start = waiting_predecessor(predecessors, waiting, start).vertex)
    seen[start] = TRUE;

  guint length = 0, last_edge = 0, task = start;
  do {
    const HfArc arc = waiting_predecessor(predecessors, waiting, task);
    last_edge = MAX(last_edge, arc.edge);
    task = order[length++] = arc.vertex;
  } while (task != start);
  if (closing)
    *closing = hf_model_at(model, HF_TAG_DEPENDENCY, last_edge)->key;

  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(length, MOST_NAMED); i++)
    g_string_append_printf(text, "%s → ",
                           hf_model_at(model, HF_TAG_TASK, order[length - 1 - i])->id);
  if (length > MOST_NAMED)
    g_string_append(text, "… → ");
  g_string_append(text, hf_model_at(model, HF_TAG_TASK, start)->id);
  return g_string_free(text, FALSE);
}

double hf_workflow_critical_path(const HfModel *model)
{
  g_autoptr(HfGraph) predecessors = hf_graph_predecessors(model);
  g_autofree guint *order = hf_workflow_order(model);
  g_autofree double *finish = g_new0(double, predecessors->n_vertices + 1);
  g_assert(order);
  double longest = 0;
  for (guint i = 0; i < predecessors->n_vertices; i++) {
    const guint task = order[i];
    for (guint arc = predecessors->first[task]; arc < predecessors->first[task + 1]; arc++)
      finish[task] = MAX(finish[task], finish[predecessors->arcs[arc].vertex]);
    finish[task] += hf_model_task_at(model, task)->work;
    longest = MAX(longest, finish[task]);
  }
  return longest;
}

double hf_workflow_total_work(const HfModel *model)
{
  long double total = 0;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_TASK); i++)
    total += (long double)hf_model_task_at(model, i)->work;
  return (double)total;
}
