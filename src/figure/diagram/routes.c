#include "figure/diagram/routes.h"

#define PARALLEL_GAP 44.0
#define MAX_EDGES_TO_STEER 100
#define N_DETOURS 14
#define DETOUR 36.0

guint hf_edge_points(const HfSceneEdge *edge, HfSpot *points)
{
  guint n = 0;
  points[n++] = edge->start;
  if (edge->shape == HF_EDGE_ELBOW)
    points[n++] = edge->via;
  for (; edge->shape == HF_EDGE_BENT && n < HF_EDGE_MAX_POINTS - 1; n++) {
    double t = n / (HF_EDGE_MAX_POINTS - 1.0), s = 1 - t;
    points[n] = (HfSpot){s * s * edge->start.x + 2 * s * t * edge->via.x + t * t * edge->end.x,
                         s * s * edge->start.y + 2 * s * t * edge->via.y + t * t * edge->end.y};
  }
  points[n++] = edge->end;
  return n;
}

static HfSpot halfway(HfSpot a, HfSpot b)
{
  return (HfSpot){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

HfSpot hf_edge_middle(const HfSceneEdge *edge)
{
  if (edge->shape == HF_EDGE_ELBOW)
    return halfway(edge->via, edge->end);
  HfSpot middle = halfway(edge->start, edge->end);
  return edge->shape == HF_EDGE_BENT ? halfway(middle, edge->via) : middle;
}

double hf_edge_distance(const HfSceneEdge *edge, HfSpot spot)
{
  HfSpot points[HF_EDGE_MAX_POINTS];
  guint n = hf_edge_points(edge, points);
  double least = INFINITY;
  for (guint i = 1; i < n; i++) {
    HfSpot a = points[i - 1];
    double dx = points[i].x - a.x, dy = points[i].y - a.y;
    double t = ((spot.x - a.x) * dx + (spot.y - a.y) * dy) / (dx * dx + dy * dy + 1e-12);
    t = CLAMP(t, 0, 1);
    least = fmin(least, hypot(a.x + t * dx - spot.x, a.y + t * dy - spot.y));
  }
  return least;
}

/* Narrows a range of the parameter to where one coordinate lies between two limits. */
static gboolean clip_axis(double start, double change, double low, double high, double range[2])
{
  if (change == 0)
    return low <= start && start <= high;
  double a = (low - start) / change, b = (high - start) / change;
  range[0] = MAX(range[0], MIN(a, b));
  range[1] = MIN(range[1], MAX(a, b));
  return range[0] <= range[1];
}

gboolean hf_box_clip(HfBox box, HfSpot *a, HfSpot *b)
{
  double range[2] = {0, 1}, dx = b->x - a->x, dy = b->y - a->y;
  if (!clip_axis(a->x, dx, box.left, box.right, range) ||
      !clip_axis(a->y, dy, box.top, box.bottom, range))
    return FALSE;
  *b = (HfSpot){a->x + range[1] * dx, a->y + range[1] * dy};
  *a = (HfSpot){a->x + range[0] * dx, a->y + range[0] * dy};
  return TRUE;
}

HfSpot hf_box_exit(HfBox box, HfSpot inside, HfSpot outside)
{
  hf_box_clip(box, &inside, &outside);
  return outside;
}

/* An arrow that runs down leaves by the bottom and enters by the top, fanning out a little. A link
 * reaches under its nodes, whose corners are round. */
static HfSpot anchor(const HfScene *scene, const HfSceneVertex *vertex, const HfSceneVertex *other,
                     HfSpot toward)
{
  HfSpot centre = hf_box_centre(vertex->head);
  if (scene->part == HF_PART_NETWORK)
    return hf_box_exit(hf_box_grown(vertex->box, -5), centre, toward);
  double reach = 0.36 * hf_box_width(vertex->box), lean = 0.2 * (toward.x - centre.x);
  double x = centre.x + CLAMP(lean, -reach, reach);
  if (other->box.top - vertex->box.bottom > 14)
    return (HfSpot){x, vertex->box.bottom};
  if (vertex->box.top - other->box.bottom > 14)
    return (HfSpot){x, vertex->box.top};
  return hf_box_exit(vertex->box, centre, toward);
}

static void set_bounds(HfSceneEdge *edge)
{
  HfSpot points[HF_EDGE_MAX_POINTS];
  guint n = hf_edge_points(edge, points);
  edge->bounds = HF_BOX_EMPTY;
  for (guint i = 0; i < n; i++)
    edge->bounds = hf_box_union(edge->bounds, hf_box_around(points[i], 2, 2));
}

static void set_bend(const HfScene *scene, HfSceneEdge *edge, double bend)
{
  const HfSceneVertex *from = &scene->vertices[edge->from], *to = &scene->vertices[edge->to];
  HfSpot a = hf_box_centre(from->head), b = hf_box_centre(to->head);
  edge->shape = bend == 0 ? HF_EDGE_STRAIGHT : HF_EDGE_BENT;
  edge->via = halfway(a, b);
  if (bend != 0) {
    double length = fmax(hypot(b.x - a.x, b.y - a.y), 1);
    edge->via.x += bend * (b.y - a.y) / length;
    edge->via.y -= bend * (b.x - a.x) / length;
  }
  edge->start = anchor(scene, from, to, bend == 0 ? b : edge->via);
  edge->end = anchor(scene, to, from, bend == 0 ? a : edge->via);
  set_bounds(edge);
}

static void set_elbow(const HfScene *scene, HfSceneEdge *edge, guint hub, guint leaf)
{
  HfBox top = scene->vertices[hub].box, side = scene->vertices[leaf].head;
  edge->shape = HF_EDGE_ELBOW;
  edge->via = (HfSpot){hf_box_centre(top).x, hf_box_centre(side).y};
  edge->start = (HfSpot){edge->via.x, top.bottom};
  edge->end = (HfSpot){side.left > edge->via.x ? side.left : side.right, edge->via.y};
  set_bounds(edge);
}

static gboolean is_blocked(const HfScene *scene, const HfSceneEdge *edge, GArray *near)
{
  HfSpot points[HF_EDGE_MAX_POINTS];
  guint n = hf_edge_points(edge, points);
  hf_space_find(scene->space, hf_box_grown(edge->bounds, 4), near);
  for (guint i = 0; i < near->len; i++) {
    guint vertex = g_array_index(near, guint, i);
    for (guint j = 1; j < n && vertex != edge->from && vertex != edge->to; j++) {
      HfSpot a = points[j - 1], b = points[j];
      if (hf_box_clip(hf_box_grown(scene->vertices[vertex].box, 4), &a, &b))
        return TRUE;
    }
  }
  return FALSE;
}

/* Fans out edges that join the same two vertices, all bent by `detour` besides. */
static void fan_out(HfScene *scene, const guint *edges, guint n, double detour)
{
  for (guint i = 0; i < n; i++) {
    HfSceneEdge *edge = &scene->edges[edges[i]];
    double bend = detour + PARALLEL_GAP * (i - (n - 1) / 2.0);
    set_bend(scene, edge, edge->from < edge->to ? bend : -bend);
  }
}

/* Takes the least detour that clears every box, or none if there is no such. */
static void steer(HfScene *scene, const guint *edges, guint n, GArray *near)
{
  for (guint attempt = 0; attempt <= N_DETOURS && scene->n_edges <= MAX_EDGES_TO_STEER; attempt++) {
    guint size = (attempt + 1) / 2, n_clear = 0;
    fan_out(scene, edges, n, (attempt % 2 ? DETOUR : -DETOUR) * size);
    while (n_clear < n && !is_blocked(scene, &scene->edges[edges[n_clear]], near))
      n_clear++;
    if (n_clear == n)
      return;
  }
  fan_out(scene, edges, n, 0);
}

static int compare_ends(gconstpointer left, gconstpointer right, gpointer edges)
{
  const HfSceneEdge *a = (const HfSceneEdge *)edges + *(const guint *)left;
  const HfSceneEdge *b = (const HfSceneEdge *)edges + *(const guint *)right;
  if (MIN(a->from, a->to) != MIN(b->from, b->to))
    return MIN(a->from, a->to) < MIN(b->from, b->to) ? -1 : 1;
  return (MAX(a->from, a->to) > MAX(b->from, b->to)) - (MAX(a->from, a->to) < MAX(b->from, b->to));
}

/* Whether the edge leads to a node without other links, below its hub and off the spine. */
static gboolean find_leaf(const HfScene *scene, const HfSceneEdge *edge, const guint *degrees,
                          guint *hub, guint *leaf)
{
  *leaf = degrees[edge->to] == 1 ? edge->to : edge->from;
  *hub = edge->from + edge->to - *leaf;
  HfBox top = scene->vertices[*hub].box, side = scene->vertices[*leaf].head;
  double spine = hf_box_centre(top).x, gap = MAX(side.left - spine, spine - side.right);
  return degrees[*leaf] == 1 && side.top > top.bottom && gap >= 8 && gap <= 70;
}

static void hang_stacks(HfScene *scene, gboolean *settled)
{
  g_autofree guint *degrees = g_new0(guint, scene->n_vertices);
  g_autofree HfBox *leaves = g_new(HfBox, scene->n_vertices); /* the span of a hub's leaves */
  for (guint i = 0; i < scene->n_vertices; i++)
    leaves[i] = HF_BOX_EMPTY;
  for (guint i = 0; i < scene->n_edges; i++) {
    degrees[scene->edges[i].from]++;
    degrees[scene->edges[i].to]++;
  }
  guint hub, leaf;
  for (guint i = 0; i < scene->n_edges; i++) {
    if (find_leaf(scene, &scene->edges[i], degrees, &hub, &leaf)) {
      HfSpot spot = hf_box_centre(scene->vertices[leaf].head);
      leaves[hub] = hf_box_union(leaves[hub], hf_box_spanning(spot, spot));
    }
  }
  for (guint i = 0; i < scene->n_edges; i++) {
    if (find_leaf(scene, &scene->edges[i], degrees, &hub, &leaf) &&
        hf_box_height(leaves[hub]) >= 40) {
      set_elbow(scene, &scene->edges[i], hub, leaf);
      settled[i] = TRUE;
    }
  }
}

void hf_route_edges(HfScene *scene)
{
  if (scene->n_edges == 0)
    return;
  g_autofree gboolean *settled = g_new0(gboolean, scene->n_edges);
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree guint *order = g_new(guint, scene->n_edges);
  for (guint i = 0; i < scene->n_edges; i++)
    order[i] = i;
  /* Only links can be parallel. */
  if (scene->part == HF_PART_NETWORK) {
    g_qsort_with_data(order, (int)scene->n_edges, sizeof *order, compare_ends, scene->edges);
    hang_stacks(scene, settled);
  }
  for (guint first = 0, end = 1; first < scene->n_edges; first = end++) {
    while (end < scene->n_edges && compare_ends(&order[first], &order[end], scene->edges) == 0)
      end++;
    if (!settled[order[first]])
      steer(scene, order + first, end - first, near);
  }
}
