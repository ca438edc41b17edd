/* The keys of a canvas. ui/canvas-shortcuts.ui and help/C/keyboard.page list them for users. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "app/widgets.h"
#include "model/editing/editing.h"

static const struct {
  const char *trigger, *action;
} bindings[] = {
    {"s", "canvas.add-server"},
    {"w", "canvas.add-switch"},
    {"r", "canvas.add-rack"},
    {"t", "canvas.add-task"},
    {"c", "canvas.connect"},
    {"a", "canvas.assign"},
    {"i", "canvas.importance"},
    {"F2|Return|KP_Enter", "canvas.rename"},
    {"Delete|KP_Delete|BackSpace", "canvas.delete"},
    {"<Control>x", "canvas.cut"},
    {"<Control>c", "canvas.copy"},
    {"<Control>v", "canvas.paste"},
    {"<Control>d", "canvas.duplicate"},
    {"<Control>a", "canvas.select-all"},
    {"<Control>f", "canvas.search"},
    {"<Control>l", "canvas.arrange('auto')"},
    {"plus|equal|KP_Add|<Control>plus|<Control>equal|<Control>KP_Add", "canvas.zoom(1)"},
    {"minus|KP_Subtract|<Control>minus|<Control>KP_Subtract", "canvas.zoom(-1)"},
    {"<Control>0|<Control>KP_0", "canvas.zoom-reset"},
    {"f", "canvas.zoom-fit"},
    {"Page_Down", "canvas.walk(1)"},
    {"Page_Up", "canvas.walk(-1)"},
    {"e", "canvas.next-connection"},
    {"g", "canvas.next-risk(1)"},
    {"<Shift>g", "canvas.next-risk(-1)"},
    {"Menu|<Shift>F10", "canvas.menu"},
    {"Escape", "canvas.escape"},
};

static const struct {
  const char *key;
  int across, down;
} arrows[] = {{"Left", -1, 0}, {"Right", 1, 0}, {"Up", 0, -1}, {"Down", 0, 1}};

static const struct {
  const char *modifier, *action;
} arrow_bindings[] = {
    {"", "step"}, {"<Shift>", "extend"}, {"<Control>", "nudge"}, {"<Alt>", "pan"}};

static HfSpot direction_of(GVariant *parameter)
{
  int across, down;
  g_variant_get(parameter, "(ii)", &across, &down);
  return (HfSpot){across, down};
}

/* The nearest vertex that way, preferring those straight ahead; without a cursor, the one nearest
 * to the middle of the view. */
static HfKey neighbour(HfCanvas *self, HfSpot direction)
{
  const HfScene *scene = hf_canvas_scene(self);
  HfBox from = hf_scene_pick_box(scene, (HfPick){self->cursor.key, HF_NO_KEY});
  gboolean anywhere = hf_box_is_empty(from);
  HfSpot origin = hf_box_centre(anywhere ? hf_canvas_view_box(self) : from);
  HfKey best = HF_NO_KEY;
  double least = INFINITY;
  for (guint i = 0; i < scene->n_vertices; i++) {
    HfSpot spot = hf_box_centre(scene->vertices[i].head);
    double dx = spot.x - origin.x, dy = spot.y - origin.y;
    double ahead = dx * direction.x + dy * direction.y;
    double aside = fabs(dx * direction.y - dy * direction.x);
    double cost = anywhere ? hypot(dx, dy) : ahead + 2.5 * aside;
    if ((anywhere || ahead > 1) && cost < least) {
      least = cost;
      best = scene->vertices[i].element->key;
    }
  }
  return best;
}

static void reveal_cursor(HfCanvas *self)
{
  hf_canvas_reveal(self, hf_scene_pick_box(hf_canvas_scene(self), self->cursor), FALSE);
}

static void go_to(HfCanvas *self, HfPick pick)
{
  if (!pick.key)
    return;
  hf_canvas_select_pick(self, pick);
  reveal_cursor(self);
}

static void step(GSimpleAction *action, GVariant *direction, gpointer canvas)
{
  go_to(canvas, (HfPick){neighbour(canvas, direction_of(direction)), HF_NO_KEY});
}

static void extend(GSimpleAction *action, GVariant *direction, gpointer canvas)
{
  HfCanvas *self = canvas;
  HfKey key = neighbour(self, direction_of(direction));
  if (!key)
    return;
  if (!hf_document_is_selected(self->document, key))
    hf_canvas_toggle_selected(self, key);
  self->cursor = (HfPick){key, HF_NO_KEY};
  hf_canvas_announce_cursor(self);
  reveal_cursor(self);
}

static void nudge(GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  HfCanvas *self = canvas;
  g_autoptr(GArray) keys = hf_document_selected(self->document, hf_part_vertex_tag(self->part));
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  HfSpot direction = direction_of(parameter);
  if (keys->len == 0)
    return;
  hf_editing_move(model, (const HfKey *)keys->data, keys->len, HF_GRID * direction.x,
                  HF_GRID * direction.y);
  hf_canvas_commit(self, model, _("Move"));
  reveal_cursor(self);
}

static void walk(GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  HfCanvas *self = canvas;
  const HfScene *scene = hf_canvas_scene(self);
  const HfSceneVertex *vertex = hf_scene_vertex(scene, self->cursor.key);
  gboolean forward = g_variant_get_int32(parameter) > 0;
  guint n = scene->n_vertices;
  if (n == 0)
    return;
  guint from = vertex ? (guint)(vertex - scene->vertices) : forward ? n - 1 : 0;
  go_to(self,
        (HfPick){scene->vertices[(from + (forward ? 1 : n - 1)) % n].element->key, HF_NO_KEY});
}

/* Goes round the chips and edges of a vertex, and back to the vertex. */
static void next_connection(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  const HfScene *scene = hf_canvas_scene(self);
  const HfSceneEdge *on_edge = hf_scene_edge(scene, self->cursor.key);
  const HfSceneVertex *vertex = hf_scene_vertex(scene, on_edge ? self->hub : self->cursor.key);
  if (on_edge && vertex != &scene->vertices[on_edge->to])
    vertex = &scene->vertices[on_edge->from];
  if (!vertex)
    return;
  self->hub = vertex->element->key;

  g_autoptr(GArray) round = g_array_new(FALSE, FALSE, sizeof(HfPick));
  g_array_append_val(round, ((HfPick){self->hub, HF_NO_KEY}));
  for (guint i = 0; i < vertex->n_chips; i++)
    g_array_append_val(round,
                       ((HfPick){self->hub, scene->chips[vertex->first_chip + i].item->key}));
  guint index = vertex - scene->vertices, at = 0;
  for (guint i = 0; i < scene->n_edges; i++)
    if (scene->edges[i].from == index || scene->edges[i].to == index)
      g_array_append_val(round, ((HfPick){scene->edges[i].element->key, HF_NO_KEY}));
  while (at < round->len && !hf_pick_equal(g_array_index(round, HfPick, at), self->cursor))
    at++;
  go_to(self, g_array_index(round, HfPick, at + 1 < round->len ? at + 1 : 0));
}

static void next_risk(GSimpleAction *action, GVariant *direction, gpointer canvas)
{
  HfCanvas *self = canvas;
  HfKey risk =
      hf_next_risk(hf_canvas_model(self), self->cursor.key, g_variant_get_int32(direction) > 0);
  if (self->part == HF_PART_NETWORK)
    go_to(self, (HfPick){risk, HF_NO_KEY});
}

static void open_menu(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  HfBox box = hf_scene_pick_box(hf_canvas_scene(self), self->cursor),
        view = hf_canvas_view_box(self);
  hf_canvas_open_menu(
      self, self->cursor,
      hf_camera_show(self->camera, hf_box_centre(hf_box_meets(box, view) ? box : view)));
}

static void escape(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  GActionGroup *actions = G_ACTION_GROUP(self->actions);
  if (self->drag.kind != HF_DRAG_NONE)
    hf_canvas_cancel_drag(self);
  else if (hf_worker_is_busy(self->layout))
    g_action_group_activate_action(actions, "stop-layout", NULL);
  else if (hf_canvas_is_on(self, "connecting"))
    g_action_group_activate_action(actions, "connecting", NULL);
  else if (hf_document_highlight(self->document)->len > 0)
    hf_document_set_highlight(self->document, NULL, 0);
  else
    hf_canvas_select(self, NULL, 0);
}

static gboolean key_pressed(HfCanvas *self, guint key)
{
  self->space_held |= key == GDK_KEY_space;
  return key == GDK_KEY_space;
}

static void key_released(HfCanvas *self, guint key)
{
  self->space_held &= key != GDK_KEY_space;
}

static void focus_left(HfCanvas *self)
{
  self->space_held = FALSE;
}

void hf_canvas_init_keyboard(HfCanvas *self)
{
  static const GActionEntry entries[] = {
      {.name = "step", .activate = step, .parameter_type = "(ii)"},
      {.name = "extend", .activate = extend, .parameter_type = "(ii)"},
      {.name = "nudge", .activate = nudge, .parameter_type = "(ii)"},
      {.name = "walk", .activate = walk, .parameter_type = "i"},
      {.name = "next-connection", .activate = next_connection},
      {.name = "next-risk", .activate = next_risk, .parameter_type = "i"},
      {.name = "menu", .activate = open_menu},
      {.name = "escape", .activate = escape},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);

  GtkShortcutController *shortcuts = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
  for (guint i = 0; i < G_N_ELEMENTS(bindings); i++)
    hf_bind_key(shortcuts, bindings[i].trigger, bindings[i].action);
  for (guint i = 0; i < G_N_ELEMENTS(arrows); i++) {
    for (guint j = 0; j < G_N_ELEMENTS(arrow_bindings); j++) {
      g_autofree char *trigger = g_strconcat(arrow_bindings[j].modifier, arrows[i].key, NULL);
      g_autofree char *action = g_strdup_printf("canvas.%s((%d, %d))", arrow_bindings[j].action,
                                                arrows[i].across, arrows[i].down);
      hf_bind_key(shortcuts, trigger, action);
    }
  }
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(shortcuts));

  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), self);
  g_signal_connect_swapped(keys, "key-released", G_CALLBACK(key_released), self);
  gtk_widget_add_controller(self->area, keys);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(focus_left), self);
  gtk_widget_add_controller(self->area, focus);
}
