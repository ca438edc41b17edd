#include "config.h"

#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "app/results/widget-style.h"
#include "app/risk-menu.h"
#include "app/widgets.h"
#include "model/editing/holdings.h"
#include "model/schema.h"

G_DEFINE_FINAL_TYPE(HfCanvas, hf_canvas, ADW_TYPE_BIN)

static gboolean shows_same(HfCanvas *self, const HfModel *model)
{
  static const HfTag shown[] = {HF_TAG_NODE,    HF_TAG_LINK,    HF_TAG_TASK, HF_TAG_DEPENDENCY,
                                HF_TAG_COPY,    HF_TAG_PROGRAM, HF_TAG_FILE, HF_TAG_STRATEGY,
                                HF_TAG_REPLICA, HF_TAG_RISK};
  gboolean same = self->scene && self->strategy == hf_document_strategy(self->document);
  for (guint i = 0; i < G_N_ELEMENTS(shown) && same; i++)
    same = hf_model_shares(self->scene->model, model, shown[i]);
  return same;
}

static void invalidated(HfCanvas *self)
{
  if (shows_same(self, hf_canvas_model(self)))
    return;
  if (self->strategy != hf_document_strategy(self->document))
    self->cursor.item = HF_NO_KEY;
  self->strategy = hf_document_strategy(self->document);
  self->outdated = TRUE;
  hf_canvas_forget_drag(self);
  hf_canvas_forget_scene(self);
  const HfScene *scene = hf_canvas_scene(self);
  if (hf_box_is_empty(hf_scene_pick_box(scene, self->cursor)))
    self->cursor = (HfPick){0};
  if (!hf_scene_vertex(scene, self->hovered))
    self->hovered = HF_NO_KEY;
  self->hub = hf_scene_vertex(scene, self->hub) ? self->hub : HF_NO_KEY;
  self->renamed = HF_NO_KEY;
}

static void follow_document(HfCanvas *self)
{
  hf_canvas_yield_to_undo(self);
  if (!self->outdated)
    return;
  self->outdated = FALSE;
  hf_canvas_cancel_drag(self);
  hf_canvas_picture_changed(self);
  hf_canvas_stop_renaming(self);
  hf_canvas_complete_layout(self);
  gtk_widget_set_visible(
      self->empty, hf_model_count(hf_canvas_model(self), hf_part_vertex_tag(self->part)) == 0);

  const HfScene *scene = hf_canvas_scene(self);
  /* An undo or an import may leave nothing where the user is looking. */
  HfBox view = hf_canvas_view_box(self), both = hf_box_union(view, scene->bounds);
  gboolean spills =
      hf_box_width(both) > hf_box_width(view) || hf_box_height(both) > hf_box_height(view);
  if (!self->acting && spills && (self->fitted || !hf_box_meets(view, scene->bounds)))
    hf_canvas_fit(self, FALSE);
}

static void selection_changed(HfCanvas *self)
{
  hf_canvas_marks_changed(self);
  if (self->acting)
    return;
  const GArray *keys = hf_document_selection(self->document);
  HfPick last = {keys->len ? g_array_index(keys, HfKey, keys->len - 1) : HF_NO_KEY, HF_NO_KEY};
  HfBox box = hf_scene_pick_box(hf_canvas_scene(self), last);
  self->cursor = hf_box_is_empty(box) ? (HfPick){0} : last;
}

static void reveal_selection(HfCanvas *self)
{
  hf_canvas_reveal(self, hf_scene_pick_box(hf_canvas_scene(self), self->cursor), TRUE);
}

static void importance_toggled(GSimpleAction *action, GVariant *state, gpointer canvas)
{
  HfCanvas *self = canvas;
  if (g_variant_get_boolean(state) == hf_canvas_is_on(self, "importance"))
    return;
  g_simple_action_set_state(action, state);
  hf_analysis_want_importance(self->analysis, g_variant_get_boolean(state));
  hf_canvas_marks_changed(self);
}

static void connecting_toggled(GSimpleAction *action, GVariant *state, gpointer canvas)
{
  HfCanvas *self = canvas;
  const char *advice = self->part == HF_PART_NETWORK
                           ? _("Drag from one node to another to link them.")
                           : _("Drag from a task to one that must wait for it.");
  g_simple_action_set_state(action, state);
  hf_canvas_hint(self, HF_HINT_ADVICE, g_variant_get_boolean(state) ? advice : NULL);
}

/* Menus hide what is disabled here, and the keys for it do nothing. */
static void offer_what_applies(HfCanvas *self)
{
  HfKind kind = hf_model_kind(hf_canvas_model(self));
  gboolean network = self->part == HF_PART_NETWORK;
  gboolean linked = network && hf_tag_in_kind(HF_TAG_LINK, kind);
  hf_actions_enable(self->actions, "add-server", network);
  hf_actions_enable(self->actions, "add-switch", linked);
  hf_actions_enable(self->actions, "add-control", linked);
  hf_actions_enable(self->actions, "add-rack", linked);
  hf_actions_enable(self->actions, "add-task", !network);
  hf_actions_enable(self->actions, "reverse", !network);
  hf_actions_enable(self->actions, "assign", hf_kind_has_items(kind));

  if (network) {
    g_autoptr(GMenuModel) risks = hf_risk_context_menu_new();
    g_menu_append_section(self->risk_section, NULL, risks);
    g_menu_prepend_section(self->edge_menu, NULL, risks);
    g_menu_prepend_section(self->risk_menu, NULL, risks);
  }

  const char *title = network ? _("Network") : _("Workflow");
  const char *connect = network ? _("Draw Links") : _("Draw Arrows");
  gtk_label_set_text(self->title, title);
  hf_widget_set_name_for_readers(GTK_WIDGET(self->area),
                                 network ? _("Network Canvas") : _("Workflow Canvas"));
  hf_widget_set_name_for_readers(self->connect_button, connect);
  gtk_widget_set_tooltip_text(self->connect_button, connect);
  gtk_button_set_icon_name(GTK_BUTTON(self->connect_button),
                           network ? "hf-link-symbolic" : "hf-arrow-symbolic");
  gtk_widget_set_visible(self->network_tools, network);
  gtk_widget_set_visible(self->workflow_tools, !network);
  gtk_menu_button_set_menu_model(self->more_button,
                                 G_MENU_MODEL(network ? self->network_menu : self->workflow_menu));
}

GtkWidget *hf_canvas_new(HfDocument *document, HfAnalysis *analysis, HfPart part)
{
  HfCanvas *self = g_object_new(HF_TYPE_CANVAS, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  self->part = part;
  offer_what_applies(self);
  g_signal_connect_swapped(document, "invalidated", G_CALLBACK(invalidated), self);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(document, "selection-changed", G_CALLBACK(selection_changed), self);
  g_signal_connect_swapped(document, "reveal", G_CALLBACK(reveal_selection), self);
  g_signal_connect_swapped(document, "strategy-changed", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(document, "highlight-changed", G_CALLBACK(hf_canvas_marks_changed),
                           self);
  g_signal_connect_swapped(analysis, "changed", G_CALLBACK(hf_canvas_marks_changed), self);
  g_signal_connect_swapped(analysis, "what-if-changed", G_CALLBACK(hf_canvas_marks_changed), self);
  invalidated(self);
  follow_document(self);
  return GTK_WIDGET(self);
}

void hf_canvas_add_menu_section(HfCanvas *self, GMenuModel *section)
{
  g_menu_append_section(self->own_sections, NULL, section);
}

void hf_canvas_set_weak_points(HfCanvas *self, const GArray *keys)
{
  g_clear_pointer(&self->weak_points, g_array_unref);
  self->weak_points = keys ? g_array_copy((GArray *)keys) : NULL;
  hf_canvas_marks_changed(self);
}

static void hf_canvas_dispose(GObject *object)
{
  HfCanvas *self = HF_CANVAS(object);
  if (self->document) {
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(self->analysis, self);
    if (hf_canvas_is_on(self, "importance"))
      hf_analysis_want_importance(self->analysis, FALSE);
    g_clear_pointer(&self->layout, hf_worker_free);
    hf_canvas_cancel_drag(self);
    hf_canvas_stop_renaming(self);
    hf_canvas_close_popover(self);
    hf_canvas_clear_stand_ins(self);
    hf_canvas_area_set_canvas(HF_CANVAS_AREA(self->area), NULL);
  }
  g_clear_object(&self->flight);
  g_clear_handle_id(&self->zoom_idle, g_source_remove);
  g_clear_handle_id(&self->hint_timer, g_source_remove);
  adw_bin_set_child(ADW_BIN(self), NULL);
  g_clear_object(&self->document);
  g_clear_object(&self->analysis);
  G_OBJECT_CLASS(hf_canvas_parent_class)->dispose(object);
}

static void hf_canvas_finalize(GObject *object)
{
  HfCanvas *self = HF_CANVAS(object);
  g_clear_object(&self->picture);
  g_clear_pointer(&self->marks, hf_marks_free);
  g_clear_pointer(&self->scene, hf_scene_free);
  g_clear_pointer(&self->wording, hf_wording_free);
  g_clear_pointer(&self->weak_points, g_array_unref);
  hf_lettering_free(self->lettering);
  g_object_unref(self->actions);
  G_OBJECT_CLASS(hf_canvas_parent_class)->finalize(object);
}

static gboolean hf_canvas_grab_focus(GtkWidget *widget)
{
  return gtk_widget_grab_focus(HF_CANVAS(widget)->area);
}

static void hf_canvas_class_init(HfCanvasClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_canvas_dispose;
  G_OBJECT_CLASS(class)->finalize = hf_canvas_finalize;
  widget_class->grab_focus = hf_canvas_grab_focus;

  g_type_ensure(HF_TYPE_CANVAS_AREA);
  gtk_widget_class_set_css_name(widget_class, "canvas");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/canvas.ui");
#define BIND(member) gtk_widget_class_bind_template_child(widget_class, HfCanvas, member)
  BIND(title);
  BIND(hint);
  BIND(zoom_label);
  BIND(network_tools);
  BIND(workflow_tools);
  BIND(connect_button);
  BIND(area);
  BIND(busy);
  BIND(empty);
  BIND(more_button);
  BIND(name_entry);
  BIND(network_menu);
  BIND(workflow_menu);
  BIND(vertex_menu);
  BIND(edge_menu);
  BIND(chip_menu);
  BIND(risk_menu);
  BIND(own_sections);
  BIND(risk_section);
#undef BIND
}

static void hf_canvas_init(HfCanvas *self)
{
  static const GActionEntry toggles[] = {
      {.name = "importance", .state = "false", .change_state = importance_toggled},
      {.name = "connecting", .state = "false", .change_state = connecting_toggled},
      {.name = "snap", .state = "true"},
  };
  self->actions = g_simple_action_group_new();
  self->lettering = hf_lettering_new();
  self->camera.zoom = 1;
  self->fitted = TRUE;
  self->menu_spot = self->pointer = (HfSpot){NAN, NAN};
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_canvas_area_set_canvas(HF_CANVAS_AREA(self->area), self);
  hf_widget_follow_style(self->area);

  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), toggles, G_N_ELEMENTS(toggles),
                                  self);
  hf_canvas_init_camera(self);
  hf_canvas_init_pointer(self);
  hf_canvas_init_commands(self);
  hf_canvas_init_clipboard(self);
  hf_canvas_init_rename(self);
  hf_canvas_init_arrange(self);
  hf_canvas_init_keyboard(self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", G_ACTION_GROUP(self->actions));
}
