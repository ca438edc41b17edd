#include "io/import/builder/builder.h"

#include "model/edit.h"
#include "model/error.h"

#include <glib/gi18n.h>

static guint find_control(const HfParsedGraph *parsed, const char *name, GError **error)
{
  guint labelled = HF_NO_VERTEX, n_labelled = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (g_str_equal(vertex->name, name))
      return i;
    if (!g_strcmp0(vertex->attributes.label, name)) {
      labelled = i;
      n_labelled++;
    }
  }
  if (n_labelled == 1)
    return labelled;
  hf_fail_at(error, parsed->file, 0,
             n_labelled ? _("several nodes have the label “%s”; name the control node by its id")
                        : _("there is no node “%s” to be the control node"),
             hf_excerpt(name).text);
  return HF_NO_VERTEX;
}

/* Which of the nodes that the file calls switches stay switches. */
typedef enum { KEEP_ALL, KEEP_ALL_BUT_LEAVES, KEEP_NONE } KeptSwitches;

/* FALSE if the role is left to guess. */
static gboolean stated_role(const HfAttributes *attributes, guint degree, KeptSwitches kept,
                            HfRole *role)
{
  if (hf_attributes_have(attributes, HF_ATTRIBUTE_ROLE)) {
    *role = attributes->role;
    return *role != HF_ROLE_SWITCH || kept != KEEP_NONE;
  }
  *role = HF_ROLE_SWITCH;
  return hf_attributes_have(attributes, HF_ATTRIBUTE_JUNCTION) ||
         (hf_attributes_have(attributes, HF_ATTRIBUTE_LEAF) && degree > 1 && kept == KEEP_ALL);
}

/* Returns whether there is a server. */
static gboolean assign_roles(const HfParsedGraph *parsed, const HfNetworkShape *shape,
                             gboolean by_shape, KeptSwitches kept, guint control, HfRole *roles,
                             guint *n_guessed)
{
  gboolean has_server = FALSE;

  *n_guessed = 0;
  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, i)->attributes;
    if (i == control) {
      roles[i] = HF_ROLE_CONTROL;
    } else if (!stated_role(attributes, shape->degree[i], kept, &roles[i])) {
      gboolean computes = hf_attributes_have(attributes, HF_ATTRIBUTE_SPEED) ||
                          hf_attributes_have(attributes, HF_ATTRIBUTE_CORES);
      roles[i] = by_shape && shape->degree[i] > 1 && !computes ? HF_ROLE_SWITCH : HF_ROLE_SERVER;
      (*n_guessed)++;
    } else if (roles[i] == HF_ROLE_CONTROL && control != HF_NO_VERTEX) {
      roles[i] = HF_ROLE_SWITCH;
    }
    has_server |= roles[i] == HF_ROLE_SERVER;
  }
  return has_server;
}

static HfRole *choose_roles(HfBuilder *builder, const HfParsedGraph *parsed,
                            const HfNetworkShape *shape, guint control)
{
  HfRole *roles = g_new(HfRole, parsed->vertices->len);
  gboolean needs_servers = hf_tag_in_kind(HF_TAG_TASK, builder->kind);
  gboolean by_shape = needs_servers && !shape->has_cycle;
  /* A map of a backbone has only routers. But Slurm names its hosts, and an export of ours means
   * the roles that it states. */
  gboolean may_overrule = needs_servers && parsed->either && !parsed->fits_canvas;
  KeptSwitches kept = KEEP_ALL;
  guint n_guessed;
  gboolean has_server;

  while (!(has_server = assign_roles(parsed, shape, by_shape, kept, control, roles, &n_guessed)) &&
         may_overrule && kept < KEEP_NONE)
    kept++;
  if (kept == KEEP_NONE && has_server)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("The file has no servers, so its switches and routers were taken as nodes "
                   "without a role."));
  if (n_guessed && needs_servers)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 by_shape ? _("Of the nodes without a role, the leaves became servers and the "
                              "others switches.")
                          : _("The nodes without a role became servers."));
  return roles;
}

static gboolean add_links(HfBuilder *builder, const HfParsedGraph *parsed, const HfKey *keys,
                          GArray *lacking, GError **error)
{
  guint n_loops = 0, n_opposed = 0;
  g_autofree gboolean *same_way = hf_parsed_graph_find_parallel(parsed, parsed->undirected);
  g_autofree gboolean *either_way = hf_parsed_graph_find_parallel(parsed, TRUE);

  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    const HfAttributes *attributes = hf_parsed_graph_edge_attributes(parsed, edge);
    n_loops += edge->from == edge->to;
    n_opposed += either_way[i] && !same_way[i];
    if (edge->from == edge->to)
      continue;

    HfKey link = hf_builder_add_link(builder, keys[edge->from], keys[edge->to], attributes->id);
    builder->links[i] = link;
    hf_assign_text(&hf_model_edit(builder->model, link)->label, attributes->label);
    if (!hf_attributes_tell_failures(attributes))
      g_array_append_val(lacking, link);
    if (!hf_builder_set(builder, link, parsed, attributes, edge->line, error))
      return FALSE;
  }
  if (n_loops)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u self-loop, a link from a node to itself, was dropped.",
                          "%u self-loops, links from a node to itself, were dropped.", n_loops),
                 n_loops);
  if (n_opposed)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("Links work both ways, so %u pair of opposite arrows became two parallel "
                          "links. If it is one cable, delete one.",
                          "Links work both ways, so each of %u pairs of opposite arrows became two "
                          "parallel links. Where that is one cable, delete one.",
                          n_opposed),
                 n_opposed);
  return TRUE;
}

/* A node that keeps its id may have stopped being a server. */
static void remove_stranded_copies(HfModel *model)
{
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));

  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(model, i);
    if (hf_model_get_node(model, copy->node)->role != HF_ROLE_SERVER)
      g_array_append_val(keys, copy->base.key);
  }
  if (keys->len)
    hf_model_remove(model, &g_array_index(keys, HfKey, 0), keys->len);
}

static gboolean choose_control(const HfBuilder *builder, const HfParsedGraph *parsed,
                               guint *control, GError **error)
{
  *control = HF_NO_VERTEX;
  if (builder->request->control)
    return (*control = find_control(parsed, builder->request->control, error)) != HF_NO_VERTEX;
  for (guint i = parsed->vertices->len; hf_kind_info(builder->kind)->needs_control_node && i > 0;
       i--) {
    const HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, i - 1)->attributes;
    if (hf_attributes_have(attributes, HF_ATTRIBUTE_ROLE) && attributes->role == HF_ROLE_CONTROL)
      *control = i - 1;
  }
  return TRUE;
}

static void note_parts(HfBuilder *builder, const HfParsedGraph *parsed, const HfNetworkShape *shape,
                       const HfKey *keys)
{
  guint outside = 0;

  if (shape->n_parts < 2)
    return;
  while (shape->part[outside] == shape->largest_part)
    outside++;
  hf_notes_add(builder->notes, HF_NOTE_CHANGED,
               ngettext("The network is in %u unconnected part. The largest has %u of its %u "
                        "nodes; “%s” is in another.",
                        "The network is in %u unconnected parts. The largest has %u of its %u "
                        "nodes; “%s” is in another.",
                        shape->n_parts),
               shape->n_parts, shape->largest_size, parsed->vertices->len,
               hf_excerpt(hf_element_name(hf_model_get(builder->model, keys[outside]))).text);
}

static gboolean fill_nodes(HfBuilder *builder, const HfRole *roles, const HfKey *keys,
                           GArray *lacking, GError **error)
{
  const HfParsedGraph *parsed = builder->request->network;
  g_autoptr(GArray) without_speed = g_array_new(FALSE, FALSE, sizeof(HfKey));

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (!keys[i])
      continue;
    hf_model_edit_node(builder->model, keys[i])->role = roles[i];
    if (!hf_attributes_tell_failures(&vertex->attributes))
      g_array_append_val(lacking, keys[i]);
    if (roles[i] == HF_ROLE_SERVER && !hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_SPEED))
      g_array_append_val(without_speed, keys[i]);
    if (!hf_builder_set(builder, keys[i], parsed, &vertex->attributes, vertex->line, error))
      return FALSE;
  }
  if (hf_kind_has_property(builder->kind, HF_TAG_NODE, "speed"))
    hf_assume_speeds(builder, without_speed);
  return TRUE;
}

gboolean hf_build_network(HfBuilder *builder, GError **error)
{
  const HfParsedGraph *parsed = builder->request->network;
  guint n = parsed->vertices->len, control;

  if (!choose_control(builder, parsed, &control, error))
    return FALSE;

  g_auto(HfNetworkShape) shape = hf_network_shape_measure(parsed);
  g_autofree HfRole *roles = choose_roles(builder, parsed, &shape, control);
  g_autofree gboolean *skipped = g_new0(gboolean, n);
  for (guint i = 0; i < n; i++)
    skipped[i] = !hf_kind_allows_role(builder->kind, roles[i]);
  hf_builder_remove(builder, HF_TAG_LINK, NULL);
  if (hf_network_is_made_up(builder->model))
    hf_builder_remove(builder, HF_TAG_NODE, NULL);
  const HfKey *keys = builder->nodes = hf_builder_replace(builder, HF_TAG_NODE, parsed, skipped);
  builder->links = g_new0(HfKey, parsed->edges->len + 1);
  g_autoptr(GArray) lacking = g_array_new(FALSE, FALSE, sizeof(HfKey));

  if (!fill_nodes(builder, roles, keys, lacking, error))
    return FALSE;
  remove_stranded_copies(builder->model);
  hf_build_positions(builder, parsed, HF_TAG_NODE, keys);
  if (!hf_tag_in_kind(HF_TAG_LINK, builder->kind))
    hf_notes_add(builder->notes, HF_NOTE_LEFT_OUT,
                 _("A schedule has only servers, so links and switches were left out."));
  else if (add_links(builder, parsed, keys, lacking, error))
    note_parts(builder, parsed, &shape, keys);
  else
    return FALSE;
  hf_build_missing_failures(builder, lacking);
  hf_build_mission_time(builder, parsed);
  if (hf_kind_info(builder->kind)->needs_control_node && control == HF_NO_VERTEX)
    hf_build_control(builder, &shape, roles, keys);
  if (hf_tag_in_kind(HF_TAG_PROGRAM, builder->kind))
    hf_build_program(builder, &shape, keys);
  return TRUE;
}
