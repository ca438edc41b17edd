/* Adding, connecting, assigning and deleting. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "model/editing/editing.h"
#include "model/editing/holdings.h"
#include "model/replicated/replicated.h"
#include "model/schema.h"

#define STEP_BELOW 90.0
#define STEP_ASIDE 70.0
#define RACK_ASIDE 150.0
#define FIRST_FEW 4

static GArray *selected_vertices(HfCanvas *self)
{
  return hf_document_selected(self->document, hf_part_vertex_tag(self->part));
}

/* The one selected switch or control node, to which new nodes are linked. */
static HfKey selected_hub(HfCanvas *self)
{
  g_autoptr(GArray) keys = hf_document_selected(self->document, HF_TAG_NODE);
  const HfNode *node = keys->len == 1
                           ? hf_model_get_node(hf_canvas_model(self), g_array_index(keys, HfKey, 0))
                           : NULL;
  return node && node->role != HF_ROLE_SERVER ? node->base.key : HF_NO_KEY;
}

/* Under the cursor's vertex, after whatever hangs there already; or beside a server. */
static HfSpot spot_for_new(HfCanvas *self)
{
  if (!isnan(self->menu_spot.x))
    return self->menu_spot;
  const HfScene *scene = hf_canvas_scene(self);
  const HfSceneVertex *vertex = hf_scene_vertex(scene, self->cursor.key);
  if (!vertex || !hf_box_meets(vertex->box, hf_canvas_view_box(self)))
    return hf_box_centre(hf_canvas_view_box(self));
  const HfNode *node = hf_as_node(vertex->element);
  const HfSceneVertex *last = node && node->role == HF_ROLE_SERVER ? vertex : NULL;
  for (guint i = 0; i < scene->n_edges && last != vertex; i++) {
    const HfSceneVertex *from = &scene->vertices[scene->edges[i].from];
    const HfSceneVertex *to = &scene->vertices[scene->edges[i].to];
    const HfSceneVertex *other = from == vertex ? to : to == vertex ? from : NULL;
    if (other && other->box.top > vertex->box.bottom &&
        (!last || other->box.right > last->box.right))
      last = other;
  }
  HfSpot spot = hf_element_spot((last ? last : vertex)->element);
  return last ? (HfSpot){last->box.right + STEP_ASIDE, spot.y}
              : (HfSpot){spot.x, spot.y + STEP_BELOW};
}

static void commit_and_show(HfCanvas *self, const HfModel *model, const char *label, HfKey key)
{
  HfPick pick = {key, HF_NO_KEY};
  hf_canvas_commit(self, model, label);
  gtk_widget_grab_focus(self->area);
  hf_canvas_select_pick(self, pick);
  hf_canvas_reveal_added(self, hf_scene_pick_box(hf_canvas_scene(self), pick));
}

static void add_vertex(HfCanvas *self, HfRole role, HfSpot spot, HfKey from)
{
  const char *const labels[] = {[HF_ROLE_CONTROL] = _("Add Control Node"),
                                [HF_ROLE_SWITCH] = _("Add Switch"),
                                [HF_ROLE_SERVER] = _("Add Server")};
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  gboolean network = self->part == HF_PART_NETWORK;
  HfKey key = network ? hf_editing_add_node(model, role, spot) : hf_editing_add_task(model, spot);
  if (from)
    hf_editing_connect(model, from, key, NULL);
  commit_and_show(self, model, network ? labels[role] : _("Add Task"), key);

  /* The next step, for those who are drawing their first few elements. */
  if (hf_model_count(model, hf_part_vertex_tag(self->part)) > FIRST_FEW)
    return;
  if (!network && hf_key_is_item(model, key))
    hf_canvas_hint(self, HF_HINT_ADVICE, _("Drag the task onto a server to give it a copy."));
  else if (!network && hf_tag_in_kind(HF_TAG_REPLICA, hf_model_kind(model)))
    hf_canvas_hint(self, HF_HINT_ADVICE,
                   _("Drag the task onto a row of the chart to give it a replica."));
  else if (!from)
    hf_canvas_hint(self, HF_HINT_ADVICE, _("Drag its round handle to connect it."));
}

void hf_canvas_add_at(HfCanvas *self, HfSpot spot, HfKey from)
{
  add_vertex(self, HF_ROLE_SERVER, spot, from);
}

static void add_server(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  add_vertex(canvas, HF_ROLE_SERVER, spot_for_new(canvas), selected_hub(canvas));
}

static void add_switch(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  add_vertex(canvas, HF_ROLE_SWITCH, spot_for_new(canvas), selected_hub(canvas));
}

static void add_control(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  add_vertex(canvas, HF_ROLE_CONTROL, spot_for_new(canvas), HF_NO_KEY);
}

static void add_task(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  hf_canvas_add_at(canvas, spot_for_new(canvas), HF_NO_KEY);
}

static HfKey rack_uplink(HfCanvas *self)
{
  HfKey hub = selected_hub(self);
  return hub ? hub : hf_replicated_control(hf_canvas_model(self));
}

static void rack_size_given(HfCanvas *self, guint n_servers, HfSpot spot)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GArray) added = hf_editing_add_rack(model, n_servers, rack_uplink(self), spot);
  hf_canvas_commit(self, model, _("Add Rack"));
  hf_canvas_show_added(self, added);
}

void hf_canvas_show_added(HfCanvas *self, const GArray *keys)
{
  HfBox extent = HF_BOX_EMPTY;
  for (guint i = 0; i < keys->len; i++) {
    HfPick pick = {g_array_index(keys, HfKey, i), HF_NO_KEY};
    extent = hf_box_union(extent, hf_scene_pick_box(hf_canvas_scene(self), pick));
  }
  hf_canvas_select(self, (const HfKey *)keys->data, keys->len);
  hf_canvas_reveal_added(self, extent);
}

static void add_rack(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  const HfScene *scene = hf_canvas_scene(self);
  const HfSceneVertex *uplink = hf_scene_vertex(scene, rack_uplink(self));
  HfSpot spot = spot_for_new(self);
  /* Racks stand side by side, one step below what they hang from. */
  if (uplink && isnan(self->menu_spot.x))
    spot =
        (HfSpot){scene->bounds.right + RACK_ASIDE, hf_element_spot(uplink->element).y + STEP_BELOW};
  hf_canvas_ask_rack_size(self, spot, rack_size_given);
}

/* Nothing is added if any connection is refused. */
static void connect_all(HfCanvas *self, const HfKey *keys, guint n_keys, HfKey to)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  HfKey edge = HF_NO_KEY;
  for (guint i = 0; i < n_keys && !error; i++)
    if (keys[i] != to)
      edge = hf_editing_connect(model, keys[i], to, &error);
  if (error)
    hf_canvas_hint(self, HF_HINT_REFUSAL, error->message);
  else
    commit_and_show(self, model, self->part == HF_PART_NETWORK ? _("Add Link") : _("Add Arrow"),
                    edge);
}

void hf_canvas_connect(HfCanvas *self, HfKey from, HfKey to)
{
  connect_all(self, &from, 1, to);
}

static void end_chosen(HfCanvas *self, HfKey to)
{
  g_autoptr(GArray) keys = selected_vertices(self);
  if (keys->len > 0)
    hf_canvas_connect(self, g_array_index(keys, HfKey, 0), to);
}

static GArray *add_all(GArray *keys, const HfModel *model, HfTag tag, HfKey except)
{
  keys = keys ? keys : g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < hf_model_count(model, tag); i++)
    if (hf_model_at(model, tag, i)->key != except)
      g_array_append_val(keys, hf_model_at(model, tag, i)->key);
  return keys;
}

static void connect_selected(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  g_autoptr(GArray) keys = selected_vertices(self);
  if (keys->len == 0) {
    hf_canvas_hint(self, HF_HINT_ADVICE, _("First select what to connect."));
  } else if (keys->len > 1) {
    gboolean on_vertex = hf_scene_vertex(hf_canvas_scene(self), self->cursor.key) != NULL;
    connect_all(self, (const HfKey *)keys->data, keys->len,
                on_vertex ? self->cursor.key : g_array_index(keys, HfKey, keys->len - 1));
  } else {
    g_autoptr(GArray) others = add_all(NULL, hf_canvas_model(self), hf_part_vertex_tag(self->part),
                                       g_array_index(keys, HfKey, 0));
    hf_canvas_choose(self, _("Connect To"), others, end_chosen);
  }
}

static void reverse(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  if (!hf_model_get_dependency(model, self->cursor.key))
    return;
  if (hf_editing_reverse(model, self->cursor.key, &error))
    hf_canvas_commit(self, model, _("Reverse Arrow"));
  else
    hf_canvas_hint(self, HF_HINT_REFUSAL, error->message);
}

void hf_canvas_assign(HfCanvas *self, const GArray *items, const HfKey *nodes, guint n_nodes)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  gboolean any = FALSE;
  for (guint i = 0; i < items->len; i++)
    for (guint j = 0; j < n_nodes; j++)
      any |= hf_editing_assign(model, hf_canvas_strategy(self), g_array_index(items, HfKey, i),
                               nodes[j], error ? NULL : &error);
  if (any)
    hf_canvas_commit(self, model, _("Add Copy"));
  else if (error)
    hf_canvas_hint(self, HF_HINT_REFUSAL, error->message);
}

void hf_canvas_move_chip(HfCanvas *self, HfPick chip, HfKey node)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  HfKey strategy = hf_canvas_strategy(self);
  if (node && !hf_editing_assign(model, strategy, chip.item, node, &error)) {
    hf_canvas_hint(self, HF_HINT_REFUSAL, error->message);
    return;
  }
  hf_editing_unassign(model, strategy, chip.item, chip.key);
  hf_canvas_commit(self, model, node ? _("Move Copy") : _("Remove Copy"));
  /* With nothing selected, one Delete too many does no harm. */
  hf_canvas_select_pick(self, node ? (HfPick){node, chip.item} : (HfPick){0});
}

static void node_chosen(HfCanvas *self, HfKey node)
{
  g_autoptr(GArray) tasks = selected_vertices(self);
  if (self->cursor.item)
    hf_canvas_move_chip(self, self->cursor, node);
  else
    hf_canvas_assign(self, tasks, &node, 1);
}

static void item_chosen(HfCanvas *self, HfKey item)
{
  g_autoptr(GArray) nodes = selected_vertices(self);
  g_autoptr(GArray) items = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(HfKey)), item);
  hf_canvas_assign(self, items, (const HfKey *)nodes->data, nodes->len);
}

/* The nodes that could hold an item of this sort. */
static GArray *holders_of(const HfModel *model, HfKey item)
{
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfNode *node = hf_model_node_at(model, i);
    if (hf_key_tag(item) != HF_TAG_TASK || node->role == HF_ROLE_SERVER)
      g_array_append_val(keys, node->base.key);
  }
  return keys;
}

static void assign(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  const HfModel *model = hf_canvas_model(self);
  g_autoptr(GArray) selected = selected_vertices(self);
  g_autoptr(GArray) choices = NULL;
  if (self->cursor.item) {
    choices = holders_of(model, self->cursor.item);
    hf_canvas_choose(self, _("Move the Copy To"), choices, node_chosen);
  } else if (selected->len == 0) {
    hf_canvas_hint(self, HF_HINT_ADVICE, _("First select what gets the copy."));
  } else if (self->part == HF_PART_WORKFLOW) {
    choices = holders_of(model, g_array_index(selected, HfKey, 0));
    hf_canvas_choose(self, _("Add a Copy On"), choices, node_chosen);
  } else {
    choices = add_all(NULL, model, HF_TAG_TASK, HF_NO_KEY);
    add_all(choices, model, HF_TAG_PROGRAM, HF_NO_KEY);
    add_all(choices, model, HF_TAG_FILE, HF_NO_KEY);
    hf_canvas_choose(self, _("Add a Copy Of"), choices, item_chosen);
  }
}

void hf_canvas_remove(HfCanvas *self, const GArray *keys, const char *label)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  if (keys->len == 0)
    return;
  hf_editing_remove(model, (const HfKey *)keys->data, keys->len);
  hf_canvas_commit(self, model, label);
}

static void delete_selected(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  HfTagSet shown =
      HF_TAG_BIT(hf_part_vertex_tag(self->part)) | HF_TAG_BIT(hf_part_edge_tag(self->part));
  if (self->part == HF_PART_NETWORK)
    shown |= HF_TAG_BIT(HF_TAG_RISK);
  g_autoptr(GArray) keys = hf_document_selected_among(self->document, shown);
  if (self->cursor.item)
    hf_canvas_move_chip(self, self->cursor, HF_NO_KEY);
  else
    hf_canvas_remove(self, keys, _("Delete"));
}

static void select_all(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  g_autoptr(GArray) keys =
      add_all(NULL, hf_canvas_model(self), hf_part_vertex_tag(self->part), HF_NO_KEY);
  hf_canvas_select(self, (const HfKey *)keys->data, keys->len);
}

static void found(HfCanvas *self, HfKey key)
{
  HfPick pick = {key, HF_NO_KEY};
  hf_canvas_select_pick(self, pick);
  hf_canvas_reveal(self, hf_scene_pick_box(hf_canvas_scene(self), pick), TRUE);
}

static void search(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  g_autoptr(GArray) keys =
      add_all(NULL, hf_canvas_model(self), hf_part_vertex_tag(self->part), HF_NO_KEY);
  if (self->part == HF_PART_NETWORK) {
    add_all(keys, hf_canvas_model(self), HF_TAG_LINK, HF_NO_KEY);
    add_all(keys, hf_canvas_model(self), HF_TAG_RISK, HF_NO_KEY);
  }
  hf_canvas_choose(self, _("Find by Name"), keys, found);
}

void hf_canvas_init_commands(HfCanvas *self)
{
  static const GActionEntry entries[] = {
      {.name = "add-server", .activate = add_server},
      {.name = "add-switch", .activate = add_switch},
      {.name = "add-control", .activate = add_control},
      {.name = "add-rack", .activate = add_rack},
      {.name = "add-task", .activate = add_task},
      {.name = "connect", .activate = connect_selected},
      {.name = "reverse", .activate = reverse},
      {.name = "assign", .activate = assign},
      {.name = "delete", .activate = delete_selected},
      {.name = "select-all", .activate = select_all},
      {.name = "search", .activate = search},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
}
