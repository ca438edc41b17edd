#include "io/layout/layout.h"

#include "io/layout/drawing.h"
#include "model/editing/space.h"

#define STEP_FROM_NEIGHBOUR 80.0

static guint count_unplaced(const HfModel *model, HfTag tag)
{
  guint count = 0;
  for (guint i = 0; i < hf_model_count(model, tag); i++)
    count += !hf_element_is_placed(hf_model_at(model, tag, i));
  return count;
}

gboolean hf_layout_is_needed(const HfModel *model, HfPart part)
{
  return count_unplaced(model, hf_part_vertex_tag(part)) > 0;
}

/* A hierarchy with a few spare links is still best seen from its control node. */
static gboolean is_nearly_tree(const HfModel *model)
{
  guint n_nodes = hf_model_count(model, HF_TAG_NODE), spare = 0;
  for (guint i = 0; i < n_nodes; i++)
    if (hf_model_node_at(model, i)->role == HF_ROLE_CONTROL)
      spare = n_nodes / 10;
  return hf_model_count(model, HF_TAG_LINK) < n_nodes + spare;
}

static HfSpot *draw(const HfModel *model, HfPart part, HfLayoutStyle style, const HfBox *shapes,
                    GCancellable *cancellable)
{
  guint n = hf_model_count(model, hf_part_vertex_tag(part));
  HfDrawing drawing = {model, n, shapes, g_new0(HfSpot, n + 1), cancellable};
  if (n == 0)
    return drawing.spots;
  if (part == HF_PART_WORKFLOW) {
    hf_draw_layers(&drawing);
    return drawing.spots;
  }
  g_autoptr(HfGraph) network = hf_graph_network(model);
  if (style == HF_LAYOUT_TREE || (style == HF_LAYOUT_AUTO && is_nearly_tree(model)))
    hf_draw_tree(&drawing, network);
  else
    hf_draw_springs(&drawing, network);
  return drawing.spots;
}

static void put(HfModel *model, HfTag tag, guint index, HfSpot spot)
{
  HfElement *vertex = hf_model_edit(model, hf_model_at(model, tag, index)->key);
  /* Adding zero turns -0 into 0. */
  vertex->x = round(spot.x) + 0.0;
  vertex->y = round(spot.y) + 0.0;
}

gboolean hf_layout_arrange(HfModel *model, HfPart part, HfLayoutStyle style,
                           GCancellable *cancellable, GError **error)
{
  HfTag tag = hf_part_vertex_tag(part);
  g_autofree HfBox *shapes = hf_part_footprints(model, part);
  g_autofree HfSpot *spots = draw(model, part, style, shapes, cancellable);
  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return FALSE;
  for (guint i = 0; i < hf_model_count(model, tag); i++)
    put(model, tag, i, spots[i]);
  return TRUE;
}

/* Adds, for each placed neighbour, the spot `step` below it. */
static void add_neighbours(const HfModel *model, HfTag tag, const HfGraph *graph, guint vertex,
                           double step, HfSpot *sum, guint *count)
{
  for (guint arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
    const HfElement *neighbour = hf_model_at(model, tag, graph->arcs[arc].vertex);
    if (hf_element_is_placed(neighbour)) {
      sum->x += hf_element_spot(neighbour).x;
      sum->y += hf_element_spot(neighbour).y + step;
      ++*count;
    }
  }
}

/* A few newcomers go next to what they are connected to. */
static void place_among(HfModel *model, HfPart part, const HfBox *shapes, HfSpace *space)
{
  HfTag tag = hf_part_vertex_tag(part);
  g_autoptr(HfGraph) above =
      part == HF_PART_NETWORK ? hf_graph_network(model) : hf_graph_predecessors(model);
  g_autoptr(HfGraph) below = part == HF_PART_NETWORK ? NULL : hf_graph_successors(model);
  HfBox bounds = hf_space_bounds(space);
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    if (hf_element_is_placed(hf_model_at(model, tag, i)))
      continue;
    HfSpot sum = {0, 0}, wanted = {hf_box_centre(bounds).x, bounds.bottom + STEP_FROM_NEIGHBOUR};
    guint count = 0;
    add_neighbours(model, tag, above, i, STEP_FROM_NEIGHBOUR, &sum, &count);
    if (below)
      add_neighbours(model, tag, below, i, -STEP_FROM_NEIGHBOUR, &sum, &count);
    if (count > 0)
      wanted = (HfSpot){sum.x / count, sum.y / count};
    wanted = (HfSpot){hf_snap(wanted.x), hf_snap(wanted.y)};
    put(model, tag, i, hf_space_claim(space, shapes[i], wanted));
  }
}

gboolean hf_layout_complete(HfModel *model, HfPart part, GCancellable *cancellable, GError **error)
{
  HfTag tag = hf_part_vertex_tag(part);
  guint n = hf_model_count(model, tag), n_unplaced = count_unplaced(model, tag);
  if (n_unplaced == 0)
    return TRUE;
  if (n_unplaced == n)
    return hf_layout_arrange(model, part, HF_LAYOUT_AUTO, cancellable, error);

  g_autofree HfBox *shapes = hf_part_footprints(model, part);
  g_autoptr(HfSpace) space = hf_space_new_for(model, part);
  if (n_unplaced <= 8 || (2 * n_unplaced <= n && n_unplaced <= 200)) {
    place_among(model, part, shapes, space);
    return TRUE;
  }

  /* Many newcomers keep their places in a layout of the whole, set beside what is there. */
  g_autofree HfSpot *spots = draw(model, part, HF_LAYOUT_AUTO, shapes, cancellable);
  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return FALSE;
  HfBox old = hf_space_bounds(space), fresh = HF_BOX_EMPTY;
  for (guint i = 0; i < n; i++)
    if (!hf_element_is_placed(hf_model_at(model, tag, i)))
      fresh = hf_box_union(fresh, hf_box_moved(shapes[i], spots[i].x, spots[i].y));
  for (guint i = 0; i < n; i++)
    if (!hf_element_is_placed(hf_model_at(model, tag, i)))
      put(model, tag, i,
          (HfSpot){spots[i].x - fresh.left + old.right + STEP_FROM_NEIGHBOUR,
                   spots[i].y - fresh.top + old.top});
  return TRUE;
}
