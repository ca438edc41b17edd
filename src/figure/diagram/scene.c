#include "figure/diagram/scene.h"

#include <stdlib.h>

#include "figure/diagram/colours.h"
#include "figure/diagram/outlines.h"
#include "figure/diagram/routes.h"
#include "model/editing/holdings.h"

static void add_chips(HfScene *scene, HfSceneVertex *vertex, const HfHoldings *holdings, guint node,
                      const guint *task_colours)
{
  guint first = holdings->first[node], n = holdings->first[node + 1] - first;
  HfTray tray = hf_tray_new(n, holdings->chip_size, hf_box_width(vertex->head));
  vertex->first_chip = scene->n_chips;
  vertex->n_chips = tray.n_shown;
  vertex->n_hidden_chips = n - tray.n_shown;
  vertex->named_chips = tray.named;
  vertex->box.bottom += tray.height;
  for (guint i = 0; i < tray.n_shown; i++) {
    HfKey key = holdings->items[first + i];
    const HfElement *item = hf_model_get(scene->model, key);
    scene->chips[scene->n_chips++] = (HfSceneChip){
        item, vertex - scene->vertices,
        hf_as_task(item) ? task_colours[hf_model_index(scene->model, key)] : hf_item_colour(item),
        hf_tray_chip(&tray, vertex->head, i)};
  }
}

static void add_vertices(HfScene *scene, HfKey strategy)
{
  HfTag tag = hf_part_vertex_tag(scene->part);
  guint n = hf_model_count(scene->model, tag);
  g_autofree guint *colours =
      hf_task_colours(scene->model, tag == HF_TAG_TASK ? &scene->families : NULL);
  g_autoptr(HfHoldings) holdings =
      tag == HF_TAG_NODE ? hf_holdings_new(scene->model, strategy) : NULL;
  scene->vertices = g_new0(HfSceneVertex, n + 1);
  scene->chips = g_new(HfSceneChip, holdings ? holdings->first[n] + 1 : 1);
  for (guint i = 0; i < n; i++) {
    const HfElement *element = hf_model_at(scene->model, tag, i);
    if (!hf_element_is_placed(element))
      continue;
    HfSpot spot = hf_element_spot(element);
    HfSceneVertex *vertex = &scene->vertices[scene->n_vertices++];
    vertex->element = element;
    vertex->head = vertex->box = hf_box_moved(hf_vertex_shape(element), spot.x, spot.y);
    if (holdings)
      add_chips(scene, vertex, holdings, i, colours);
    else
      vertex->colour = colours[i];
    hf_space_add(scene->space, vertex->box);
  }
}

static void add_edges(HfScene *scene)
{
  HfTag tag = hf_part_edge_tag(scene->part);
  guint n = hf_model_count(scene->model, tag);
  scene->edges = g_new(HfSceneEdge, n + 1);
  for (guint i = 0; i < n; i++) {
    const HfElement *element = hf_model_at(scene->model, tag, i);
    HfKey from_key, to_key;
    hf_edge_ends(element, &from_key, &to_key);
    const HfSceneVertex *from = hf_scene_vertex(scene, from_key);
    const HfSceneVertex *to = hf_scene_vertex(scene, to_key);
    if (from && to)
      scene->edges[scene->n_edges++] = (HfSceneEdge){
          .element = element, .from = from - scene->vertices, .to = to - scene->vertices};
  }
  hf_route_edges(scene);
}

static HfBox name_box(const HfSceneEdge *link)
{
  double width = hf_text_width_estimate(hf_element_name(link->element));
  return hf_box_around(hf_edge_middle(link), fmin(width, HF_WIDEST_LINK_NAME), 0);
}

HfScene *hf_scene_new(const HfModel *model, HfPart part, HfKey strategy)
{
  HfScene *scene = g_new0(HfScene, 1);
  scene->model = hf_model_ref(model);
  scene->part = part;
  scene->space = hf_space_new();
  add_vertices(scene, strategy);
  add_edges(scene);
  scene->outlines = hf_outlines_new(scene);
  scene->bounds = hf_box_union(hf_space_bounds(scene->space), scene->outlines->bounds);
  for (guint i = 0; i < scene->n_edges; i++)
    scene->bounds = hf_box_union(scene->bounds, scene->edges[i].bounds);
  for (guint i = 0; i < scene->n_edges && hf_scene_names_links(scene); i++)
    scene->bounds = hf_box_union(scene->bounds, name_box(&scene->edges[i]));
  return scene;
}

void hf_scene_free(HfScene *scene)
{
  g_free(scene->vertices);
  g_free(scene->edges);
  g_free(scene->chips);
  g_clear_pointer(&scene->families, g_array_unref);
  hf_space_free(scene->space);
  hf_outlines_free(scene->outlines);
  hf_model_unref(scene->model);
  g_free(scene);
}

/* Vertices and edges both begin with their element. */
static int compare_key(const void *key, const void *shown)
{
  HfKey a = *(const HfKey *)key, b = (*(const HfElement *const *)shown)->key;
  return (a > b) - (a < b);
}

const HfSceneVertex *hf_scene_vertex(const HfScene *scene, HfKey key)
{
  return bsearch(&key, scene->vertices, scene->n_vertices, sizeof(HfSceneVertex), compare_key);
}

const HfSceneEdge *hf_scene_edge(const HfScene *scene, HfKey key)
{
  return bsearch(&key, scene->edges, scene->n_edges, sizeof(HfSceneEdge), compare_key);
}

HfPick hf_scene_pick(const HfScene *scene, HfSpot spot, double reach)
{
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
  hf_space_find(scene->space, hf_box_around(spot, 1, 1), found);
  if (found->len > 0) {
    const HfSceneVertex *vertex = &scene->vertices[g_array_index(found, guint, found->len - 1)];
    for (guint i = vertex->first_chip; i < vertex->first_chip + vertex->n_chips; i++)
      if (hf_box_holds(hf_box_grown(scene->chips[i].box, 1), spot))
        return (HfPick){vertex->element->key, scene->chips[i].item->key};
    return (HfPick){vertex->element->key, HF_NO_KEY};
  }

  HfPick pick = {hf_risk_named_at(scene, spot), HF_NO_KEY};
  if (pick.key)
    return pick;
  pick.key = hf_risk_around(scene, spot);
  for (guint i = 0; i < scene->n_edges; i++) {
    const HfSceneEdge *edge = &scene->edges[i];
    if (!hf_box_holds(hf_box_grown(edge->bounds, reach), spot))
      continue;
    double distance = hf_edge_distance(edge, spot);
    if (distance < reach) {
      reach = distance;
      pick.key = edge->element->key;
    }
  }
  return pick;
}

HfBox hf_scene_pick_box(const HfScene *scene, HfPick pick)
{
  if (hf_key_tag(pick.key) == HF_TAG_RISK) {
    const HfOutlines *outlines = scene->outlines;
    guint risk = hf_model_index(scene->model, pick.key);
    return risk < outlines->n_risks ? outlines->all[outlines->risks[risk].main].tag : HF_BOX_EMPTY;
  }
  const HfSceneVertex *vertex = hf_scene_vertex(scene, pick.key);
  if (!vertex) {
    const HfSceneEdge *edge = hf_scene_edge(scene, pick.key);
    return edge ? hf_box_around(hf_edge_middle(edge), 10, 10) : HF_BOX_EMPTY;
  }
  for (guint i = vertex->first_chip; pick.item && i < vertex->first_chip + vertex->n_chips; i++)
    if (scene->chips[i].item->key == pick.item)
      return scene->chips[i].box;
  return pick.item ? HF_BOX_EMPTY : vertex->head;
}
