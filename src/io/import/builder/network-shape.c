#include "io/import/builder/network-shape.h"

/* Of a forest in which each vertex points to an earlier one of its part. */
static guint root_of(guint *forest, guint vertex)
{
  while (forest[vertex] != vertex)
    vertex = forest[vertex] = forest[forest[vertex]];
  return vertex;
}

/* With the exclusive or of a vertex's neighbours, a leaf's only one is at hand. */
static void peel_leaves(HfNetworkShape *shape, guint *neighbours, guint n)
{
  g_autofree guint *left = g_memdup2(shape->degree, n * sizeof(guint));
  g_autofree guint *queue = g_new(guint, n);
  guint n_queued = 0;

  for (guint i = 0; i < n; i++)
    if (left[i] == 1)
      queue[n_queued++] = i;
  for (guint next = 0; next < n_queued; next++) {
    guint leaf = queue[next], other = neighbours[leaf];
    shape->peeled[leaf] = next + 1;
    if (!left[leaf])
      continue;
    neighbours[other] ^= leaf;
    if (--left[other] == 1)
      queue[n_queued++] = other;
  }
}

static void number_parts(HfNetworkShape *shape, guint *forest, guint n)
{
  g_autofree guint *sizes = g_new0(guint, n);

  for (guint i = 0; i < n; i++) {
    const guint root = root_of(forest, i);
    shape->part[i] = root == i ? shape->n_parts++ : shape->part[root];
    if (++sizes[shape->part[i]] > shape->largest_size) {
      shape->largest_size = sizes[shape->part[i]];
      shape->largest_part = shape->part[i];
    }
  }
}

HfNetworkShape hf_network_shape_measure(const HfParsedGraph *parsed)
{
  guint n = parsed->vertices->len;
  HfNetworkShape shape = {
      .degree = g_new0(guint, n), .part = g_new0(guint, n), .peeled = g_new0(guint, n)};
  g_autofree guint *forest = g_new0(guint, n);
  g_autofree guint *neighbours = g_new0(guint, n);
  g_autofree gboolean *repeats = hf_parsed_graph_find_parallel(parsed, TRUE);

  for (guint i = 0; i < n; i++)
    forest[i] = i;
  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    if (repeats[i] || edge->from == edge->to)
      continue;
    guint a = root_of(forest, edge->from), b = root_of(forest, edge->to);
    shape.has_cycle |= a == b;
    forest[MAX(a, b)] = MIN(a, b);
    shape.degree[edge->from]++;
    shape.degree[edge->to]++;
    neighbours[edge->from] ^= edge->to;
    neighbours[edge->to] ^= edge->from;
  }
  peel_leaves(&shape, neighbours, n);
  number_parts(&shape, forest, n);
  return shape;
}

void hf_network_shape_clear(HfNetworkShape *shape)
{
  g_free(shape->degree);
  g_free(shape->part);
  g_free(shape->peeled);
}
