#include "figure/diagram/outlines.h"

#include "figure/diagram/risk-look.h"
#include "figure/diagram/routes.h"

#define WIDEST_GAP 110.0 /* between two members in one outline */
#define CLEARANCE 4.0
#define MOST_ANCHORS 12

/* Its arrays are by vertex, and hold only for those that the risk in hand touches. */
typedef struct {
  const HfScene *scene;
  guint risk;
  guint *member_of; /* 1 + the last risk that has the vertex */
  guint *parent;    /* of a disjoint-set forest */
  HfBox *span;      /* of a root's members; empty if that would cover another node */
  guint *outline;   /* of a root, or HF_NO_INDEX */
  GArray *near, *covered, *outlines;
} Tracer;

guint hf_scene_member(const HfScene *scene, HfKey key)
{
  const HfSceneVertex *vertex = hf_scene_vertex(scene, key);
  if (vertex)
    return vertex - scene->vertices;
  const HfSceneEdge *edge = hf_scene_edge(scene, key);
  return edge ? scene->n_vertices + (guint)(edge - scene->edges) : HF_NO_INDEX;
}

static GArray *indices_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(guint));
}

static gboolean is_member(const Tracer *tracer, guint vertex)
{
  return tracer->member_of[vertex] == tracer->risk + 1;
}

static guint root_of(const Tracer *tracer, guint vertex)
{
  while (tracer->parent[vertex] != vertex)
    vertex = tracer->parent[vertex] = tracer->parent[tracer->parent[vertex]];
  return vertex;
}

static void unite(const Tracer *tracer, guint a, guint b)
{
  guint root = root_of(tracer, b);
  tracer->parent[root_of(tracer, a)] = root;
}

static gboolean covers_only_members(const Tracer *tracer, HfBox box)
{
  hf_space_find(tracer->scene->space, hf_box_grown(box, CLEARANCE), tracer->covered);
  for (guint i = 0; i < tracer->covered->len; i++)
    if (!is_member(tracer, g_array_index(tracer->covered, guint, i)))
      return FALSE;
  return TRUE;
}

/* Unites a member with those nearby. With `bridges`, adds the box over each such pair instead. */
static void reach_out(const Tracer *tracer, guint vertex, GArray *bridges)
{
  const HfSceneVertex *vertices = tracer->scene->vertices;
  hf_space_find(tracer->scene->space, hf_box_grown(vertices[vertex].box, WIDEST_GAP), tracer->near);
  for (guint i = 0; i < tracer->near->len; i++) {
    guint other = g_array_index(tracer->near, guint, i);
    if (other <= vertex || !is_member(tracer, other) ||
        (!bridges && root_of(tracer, other) == root_of(tracer, vertex)))
      continue;
    HfBox both = hf_box_union(vertices[vertex].box, vertices[other].box);
    if (!covers_only_members(tracer, both))
      continue;
    if (bridges)
      g_array_append_val(bridges, both);
    else
      unite(tracer, vertex, other);
  }
}

static HfOutline *add_outline(const Tracer *tracer)
{
  HfOutline outline = {.risk = tracer->risk,
                       .boxes = g_array_new(FALSE, FALSE, sizeof(HfBox)),
                       .links = indices_new(),
                       .crossings = indices_new(),
                       .members = indices_new(),
                       .bounds = HF_BOX_EMPTY,
                       .tag = HF_BOX_EMPTY};
  g_array_append_val(tracer->outlines, outline);
  return &g_array_index(tracer->outlines, HfOutline, tracer->outlines->len - 1);
}

static HfOutline *outline_at(const Tracer *tracer, guint vertex)
{
  guint *index = &tracer->outline[root_of(tracer, vertex)];
  if (*index != HF_NO_INDEX)
    return &g_array_index(tracer->outlines, HfOutline, *index);
  *index = tracer->outlines->len;
  return add_outline(tracer);
}

static void reset(const Tracer *tracer, guint vertex)
{
  tracer->parent[vertex] = vertex;
  tracer->span[vertex] = HF_BOX_EMPTY;
  tracer->outline[vertex] = HF_NO_INDEX;
}

static gboolean passes_over(const HfSceneEdge *edge, const GArray *boxes)
{
  HfSpot points[HF_EDGE_MAX_POINTS];
  guint n = hf_edge_points(edge, points);
  for (guint i = 0; i < boxes->len; i++) {
    for (guint j = 1; j < n; j++) {
      HfSpot a = points[j - 1], b = points[j];
      if (hf_box_clip(g_array_index(boxes, HfBox, i), &a, &b))
        return TRUE;
    }
  }
  return FALSE;
}

/* A link that ends at a member is of no use without it, so it may as well seem to belong. */
static void find_crossings(const Tracer *tracer, HfOutline *outline)
{
  const HfScene *scene = tracer->scene;
  const HfKeyList *members = hf_model_risk_at(scene->model, tracer->risk)->members;
  if (outline->members->len - outline->links->len < 2)
    return;
  for (guint i = 0; i < scene->n_edges; i++) {
    const HfSceneEdge *edge = &scene->edges[i];
    if (hf_box_meets(edge->bounds, outline->bounds) && !is_member(tracer, edge->from) &&
        !is_member(tracer, edge->to) && passes_over(edge, outline->boxes) &&
        !hf_key_list_contains(members, edge->element->key))
      g_array_append_val(outline->crossings, i);
  }
}

/* Near members form a cluster, which is one box where that covers no other node. Returns the root
 * of the cluster of each. */
static guint *form_clusters(const Tracer *tracer, const GArray *vertices)
{
  const guint *vertex = (const guint *)vertices->data;
  guint *clusters = g_new(guint, vertices->len + 1);
  for (guint i = 0; i < vertices->len; i++)
    reach_out(tracer, vertex[i], NULL);
  for (guint i = 0; i < vertices->len; i++) {
    guint root = clusters[i] = root_of(tracer, vertex[i]);
    tracer->span[root] = hf_box_union(tracer->span[root], tracer->scene->vertices[vertex[i]].box);
  }
  for (guint i = 0; i < vertices->len; i++)
    if (clusters[i] == vertex[i] && !covers_only_members(tracer, tracer->span[vertex[i]]))
      tracer->span[vertex[i]] = HF_BOX_EMPTY;
  return clusters;
}

static void trace_risk(const Tracer *tracer)
{
  const HfScene *scene = tracer->scene;
  const HfKeyList *members = hf_model_risk_at(scene->model, tracer->risk)->members;
  g_autoptr(GArray) vertices = indices_new(), links = indices_new();
  for (guint i = 0; i < members->length; i++) {
    guint member = hf_scene_member(scene, members->items[i]), link = member - scene->n_vertices;
    if (member < scene->n_vertices) {
      g_array_append_val(vertices, member);
      tracer->member_of[member] = tracer->risk + 1;
      reset(tracer, member);
    } else if (member != HF_NO_INDEX) {
      g_array_append_val(links, link);
      reset(tracer, scene->edges[link].from);
      reset(tracer, scene->edges[link].to);
    }
  }
  g_autofree guint *clusters = form_clusters(tracer, vertices);
  for (guint i = 0; i < links->len; i++) {
    const HfSceneEdge *edge = &scene->edges[g_array_index(links, guint, i)];
    unite(tracer, edge->from, edge->to);
  }

  guint first = tracer->outlines->len;
  for (guint i = 0; i < vertices->len; i++) {
    guint vertex = g_array_index(vertices, guint, i);
    HfOutline *outline = outline_at(tracer, vertex);
    g_array_append_val(outline->members, vertex);
    outline->bounds = hf_box_union(outline->bounds, scene->vertices[vertex].box);
    if (hf_box_is_empty(tracer->span[clusters[i]])) {
      g_array_append_val(outline->boxes, scene->vertices[vertex].box);
      reach_out(tracer, vertex, outline->boxes);
    } else if (clusters[i] == vertex) {
      g_array_append_val(outline->boxes, tracer->span[vertex]);
    }
  }
  for (guint i = 0; i < links->len; i++) {
    guint link = g_array_index(links, guint, i), member = scene->n_vertices + link;
    HfOutline *outline = outline_at(tracer, scene->edges[link].from);
    g_array_append_val(outline->links, link);
    g_array_append_val(outline->members, member);
    outline->bounds = hf_box_union(outline->bounds, scene->edges[link].bounds);
  }
  if (tracer->outlines->len == first)
    add_outline(tracer);
  for (guint i = first; i < tracer->outlines->len; i++)
    find_crossings(tracer, &g_array_index(tracer->outlines, HfOutline, i));
}

static int compare_sizes(gconstpointer left, gconstpointer right)
{
  const HfOutline *a = left, *b = right;
  return (a->members->len < b->members->len) - (a->members->len > b->members->len);
}

static guint *count_at(guint *counts, const HfOutline *outline, guint member)
{
  return &counts[g_array_index(outline->members, guint, member)];
}

static void find_crowded(HfOutlines *outlines, guint n_elements)
{
  g_autofree guint *counts = g_new0(guint, n_elements + 1);
  const HfOutline *end = outlines->all + outlines->n;
  for (const HfOutline *outline = outlines->all; outline < end; outline++)
    for (guint i = 0; i < outline->members->len; i++)
      ++*count_at(counts, outline, i);
  for (const HfOutline *outline = outlines->all; outline < end; outline++)
    for (guint i = 0; i < outline->members->len; i++)
      outlines->risks[outline->risk].crowded |= *count_at(counts, outline, i) > HF_MOST_NESTED;
  for (const HfOutline *outline = outlines->all; outline < end; outline++)
    for (guint i = 0; i < outline->members->len && outlines->risks[outline->risk].crowded; i++)
      ++*count_at(outlines->crowding, outline, i);
  for (guint i = 0; i < outlines->n_risks; i++)
    outlines->n_crowded += outlines->risks[i].crowded;
}

/* Each outline keeps outside the smaller ones with which it shares a member. */
static void nest(HfOutlines *outlines, guint n_elements)
{
  g_autofree guint *depths = g_new0(guint, n_elements + 1);
  for (guint n = outlines->n; n-- > 0;) {
    HfOutline *outline = &outlines->all[n];
    outlines->risks[outline->risk].main = n;
    for (guint i = 0; i < outline->members->len; i++)
      outline->level = MAX(outline->level, *count_at(depths, outline, i));
    outline->level = MIN(outline->level, HF_MOST_NESTED - 1);
    for (guint i = 0; i < outline->members->len && !outlines->risks[outline->risk].crowded; i++)
      *count_at(depths, outline, i) = outline->level + 1;
  }
}

static int compare_tops(gconstpointer left, gconstpointer right)
{
  const HfBox *a = left, *b = right;
  return a->top != b->top ? (a->top > b->top) - (a->top < b->top)
                          : (a->left > b->left) - (a->left < b->left);
}

/* The first place along the outline that is free, or else the first of all with `needed`. */
static HfBox find_tag(const HfScene *scene, HfOutline *outline, double width, const HfSpace *taken,
                      gboolean needed)
{
  const double height = HF_RISK_TAG_HEIGHT, margin = hf_outline_margin(outline->level);
  guint n_boxes = outline->boxes->len, n_anchors = n_boxes + outline->links->len;
  g_autoptr(GArray) near = indices_new();
  HfBox fallback = HF_BOX_EMPTY;
  g_array_sort(outline->boxes, compare_tops);
  for (guint i = 0; i < MIN(n_anchors, MOST_ANCHORS); i++) {
    HfBox box;
    if (i < n_boxes) {
      box = hf_box_grown(g_array_index(outline->boxes, HfBox, i), margin - 2);
    } else {
      const HfSceneEdge *edge = &scene->edges[g_array_index(outline->links, guint, i - n_boxes)];
      box = hf_box_around(hf_edge_middle(edge), 0, 2 * margin + 2);
    }
    const HfSpot corners[] = {{box.left, box.top - height},
                              {box.right - width, box.top - height},
                              {box.left, box.bottom},
                              {box.right - width, box.bottom},
                              {box.right, box.top + 6},
                              {box.left - width, box.top + 6},
                              {box.left, box.top - 2 * height - 1}};
    for (guint j = 0; j < G_N_ELEMENTS(corners); j++) {
      HfBox tag = hf_box_moved((HfBox){0, 0, width, height}, corners[j].x, corners[j].y);
      hf_space_find(taken, tag, near);
      if (near->len == 0)
        hf_space_find(scene->space, hf_box_grown(tag, 2), near);
      if (near->len == 0)
        return tag;
      if (needed && hf_box_is_empty(fallback))
        fallback = tag;
    }
  }
  return fallback;
}

/* Risks without members are listed under the network. */
static void place_tags(HfOutlines *outlines, const HfScene *scene)
{
  g_autoptr(HfSpace) taken = hf_space_new();
  HfBox network = scene->n_vertices ? hf_space_bounds(scene->space) : (HfBox){0};
  double below = network.bottom + 3 * HF_RISK_TAG_HEIGHT;
  for (guint i = 0; i < outlines->n; i++) {
    HfOutline *outline = &outlines->all[i];
    const HfSceneRisk *risk = &outlines->risks[outline->risk];
    double width = hf_risk_tag_width(hf_model_at(scene->model, HF_TAG_RISK, outline->risk));
    if (outline->members->len == 0) {
      outline->tag = hf_box_moved((HfBox){0, 0, width, HF_RISK_TAG_HEIGHT}, network.left, below);
      below += HF_RISK_TAG_HEIGHT + 4;
    } else {
      if (risk->main == i || !risk->crowded)
        outline->tag = find_tag(scene, outline, width, taken, risk->main == i);
      outlines->bounds = hf_box_union(
          outlines->bounds, hf_box_grown(outline->bounds, hf_outline_margin(outline->level)));
    }
    outlines->bounds = hf_box_union(outlines->bounds, outline->tag);
    if (!risk->crowded && !hf_box_is_empty(outline->tag))
      hf_space_add(taken, outline->tag);
  }
}

HfOutlines *hf_outlines_new(const HfScene *scene)
{
  HfOutlines *outlines = g_new0(HfOutlines, 1);
  outlines->bounds = HF_BOX_EMPTY;
  if (scene->part != HF_PART_NETWORK || hf_model_count(scene->model, HF_TAG_RISK) == 0)
    return outlines;
  guint n = scene->n_vertices + 1, n_elements = scene->n_vertices + scene->n_edges;
  outlines->n_risks = hf_model_count(scene->model, HF_TAG_RISK);
  outlines->risks = g_new0(HfSceneRisk, outlines->n_risks);
  outlines->crowding = g_new0(guint, n_elements + 1);

  g_autofree guint *member_of = g_new0(guint, n), *parent = g_new0(guint, n);
  g_autofree guint *outline = g_new0(guint, n);
  g_autofree HfBox *span = g_new0(HfBox, n);
  g_autoptr(GArray) near = indices_new(), covered = indices_new();
  GArray *all = g_array_new(FALSE, FALSE, sizeof(HfOutline));
  Tracer tracer = {scene, 0, member_of, parent, span, outline, near, covered, all};
  for (; tracer.risk < outlines->n_risks; tracer.risk++)
    trace_risk(&tracer);
  g_array_sort(all, compare_sizes);
  outlines->n = all->len;
  outlines->all = (HfOutline *)g_array_free(all, FALSE);
  find_crowded(outlines, n_elements);
  nest(outlines, n_elements);
  place_tags(outlines, scene);
  return outlines;
}

void hf_outlines_free(HfOutlines *outlines)
{
  for (guint i = 0; i < outlines->n; i++) {
    g_array_unref(outlines->all[i].boxes);
    g_array_unref(outlines->all[i].links);
    g_array_unref(outlines->all[i].crossings);
    g_array_unref(outlines->all[i].members);
  }
  g_free(outlines->all);
  g_free(outlines->risks);
  g_free(outlines->crowding);
  g_free(outlines);
}

static gboolean is_named_at(const HfOutline *outline, HfSpot spot)
{
  return hf_box_holds(outline->tag, spot);
}

static gboolean is_around(const HfOutline *outline, HfSpot spot)
{
  double margin = hf_outline_margin(outline->level);
  for (guint i = 0; i < outline->boxes->len; i++)
    if (hf_box_holds(hf_box_grown(g_array_index(outline->boxes, HfBox, i), margin), spot))
      return TRUE;
  return FALSE;
}

static HfKey innermost(const HfScene *scene, HfSpot spot,
                       gboolean (*holds)(const HfOutline *outline, HfSpot spot))
{
  for (guint i = scene->outlines->n; i-- > 0;) {
    const HfOutline *outline = &scene->outlines->all[i];
    if (!scene->outlines->risks[outline->risk].crowded && holds(outline, spot))
      return hf_model_at(scene->model, HF_TAG_RISK, outline->risk)->key;
  }
  return HF_NO_KEY;
}

HfKey hf_risk_named_at(const HfScene *scene, HfSpot spot)
{
  return innermost(scene, spot, is_named_at);
}

HfKey hf_risk_around(const HfScene *scene, HfSpot spot)
{
  return innermost(scene, spot, is_around);
}
