/* A control node for a network that names none. Neither it nor its links fail, and it is joined
 * to the top of each part of the network, so that where it hangs does not decide the answer. */
#include "io/import/builder/builder.h"

#include "model/graph.h"

#include <glib/gi18n.h>

/* Where a mesh has no top, so that no one failure, nor two, cuts the control node off. */
#define MESH_LINKS 3U

/* What is known of one part of the network. */
typedef struct {
  gboolean has_top;
  guint centre;                   /* the switch in the middle of a tree, or HF_NO_VERTEX */
  guint height, n_highest;        /* of the switches farthest from any server */
  guint hubs[MESH_LINKS], n_hubs; /* the nodes with the most neighbours, falling */
} NetworkPart;

/* For each switch, the links to the nearest server; 0 for all else. */
static guint *measure_heights(const HfParsedGraph *parsed, const HfRole *roles)
{
  const guint n = parsed->vertices->len, n_edges = parsed->edges->len;
  g_autofree guint *ends = g_new(guint, 2 * (gsize)n_edges + 1);
  g_autofree guint *servers = g_new(guint, n);
  guint n_servers = 0;

  for (gsize i = 0; i < n_edges; i++) {
    ends[2 * i] = hf_parsed_graph_edge(parsed, i)->from;
    ends[2 * i + 1] = hf_parsed_graph_edge(parsed, i)->to;
  }
  g_autoptr(HfGraph) graph = hf_graph_from_ends(n, ends, n_edges);
  for (guint i = 0; i < n; i++)
    if (roles[i] == HF_ROLE_SERVER)
      servers[n_servers++] = i;

  guint *heights = hf_graph_distances(graph, servers, n_servers);
  /* A junction of cables is no switch of a higher tier. */
  for (guint i = 0; i < n; i++)
    if (roles[i] != HF_ROLE_SWITCH || heights[i] == HF_UNREACHABLE ||
        hf_attributes_have(&hf_parsed_graph_vertex(parsed, i)->attributes, HF_ATTRIBUTE_JUNCTION))
      heights[i] = 0;
  return heights;
}

static void offer_hub(NetworkPart *part, const HfNetworkShape *shape, guint vertex)
{
  guint place = part->n_hubs;

  part->n_hubs = MIN(part->n_hubs + 1, MESH_LINKS);
  for (; place > 0 && shape->degree[vertex] > shape->degree[part->hubs[place - 1]]; place--)
    if (place < MESH_LINKS)
      part->hubs[place] = part->hubs[place - 1];
  if (place < MESH_LINKS)
    part->hubs[place] = vertex;
}

static gboolean is_joined(const NetworkPart *part, const HfParsedVertex *vertex, guint index,
                          guint height)
{
  if (part->has_top)
    return vertex->top;
  if (part->centre != HF_NO_VERTEX)
    return index == part->centre;
  if (part->n_highest > 1)
    return height == part->height;
  for (guint i = 0; i < part->n_hubs; i++)
    if (part->hubs[i] == index)
      return TRUE;
  return FALSE;
}

void hf_build_control(HfBuilder *builder, const HfNetworkShape *shape, const HfRole *roles,
                      const HfKey *keys)
{
  const HfParsedGraph *parsed = builder->request->network;
  const guint n = parsed->vertices->len;
  g_autofree guint *heights = measure_heights(parsed, roles);
  g_autofree NetworkPart *parts = g_new0(NetworkPart, shape->n_parts);

  for (guint i = 0; i < shape->n_parts; i++)
    parts[i].centre = HF_NO_VERTEX;
  for (guint i = 0; i < n; i++) {
    NetworkPart *part = &parts[shape->part[i]];
    part->has_top |= hf_parsed_graph_vertex(parsed, i)->top;
    if (!shape->has_cycle && roles[i] == HF_ROLE_SWITCH &&
        (part->centre == HF_NO_VERTEX || shape->peeled[i] > shape->peeled[part->centre]))
      part->centre = i;
    if (heights[i] && heights[i] >= part->height) {
      part->n_highest = heights[i] == part->height ? part->n_highest + 1 : 1;
      part->height = heights[i];
    }
    offer_hub(part, shape, i);
  }

  const HfKey control = hf_assume_node(builder, HF_ROLE_CONTROL)->base.key;
  const char *first = "";
  guint n_joined = 0;
  for (guint i = 0; i < n; i++) {
    if (!is_joined(&parts[shape->part[i]], hf_parsed_graph_vertex(parsed, i), i, heights[i]))
      continue;
    hf_builder_add_link(builder, control, keys[i], NULL);
    if (!n_joined++)
      first = hf_element_name(hf_model_get(builder->model, keys[i]));
  }
  if (n_joined == 1)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("A control node was added above “%s”. Neither it nor its link fails."),
                 hf_excerpt(first).text);
  else
    hf_notes_add(
        builder->notes, HF_NOTE_ASSUMED,
        ngettext(
            "A control node was added above %u node, such as “%s”. Neither it nor its links fail.",
            "A control node was added above %u nodes, such as “%s”. Neither it nor its links fail.",
            n_joined),
        n_joined, hf_excerpt(first).text);
}
