/* Drags. Nothing reaches the document's model before the button is let go, so that a drag is one
 * step to undo and Escape leaves no trace. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "model/editing/editing.h"
#include "model/editing/holdings.h"

#define GUIDE_REACH 6.0
#define LEAST_GAP_FOR_NEW 24.0

static void set_preview(HfCanvas *self, HfModel *model)
{
  if (!self->preview && !model)
    return;
  g_clear_pointer(&self->preview, hf_model_unref);
  self->preview = model;
  hf_canvas_forget_scene(self);
  hf_canvas_picture_changed(self);
}

void hf_canvas_clear_aim(HfCanvas *self)
{
  if (self->aim.vertex || self->aim.item || self->drag.moving)
    hf_canvas_hint(self, HF_HINT_ADVICE, NULL);
  self->aim = (HfDropTarget){0};
  gtk_widget_queue_draw(self->area);
}

void hf_canvas_forget_drag(HfCanvas *self)
{
  self->drag.forgotten |= self->drag.kind != HF_DRAG_NONE || self->aim.item;
  self->drag.kind = HF_DRAG_NONE;
  self->drag.subject = (HfPick){0};
  self->aim = (HfDropTarget){0};
  g_clear_pointer(&self->preview, hf_model_unref);
}

void hf_canvas_cancel_drag(HfCanvas *self)
{
  if (self->drag.kind != HF_DRAG_NONE || self->drag.forgotten) {
    hf_canvas_clear_aim(self);
    gtk_widget_set_cursor(self->area, NULL);
  }
  if (self->drag.scroll_tick)
    gtk_widget_remove_tick_callback(self->area, self->drag.scroll_tick);
  g_clear_pointer(&self->drag.outside, hf_element_drag_free);
  g_clear_pointer(&self->drag.first_selection, g_array_unref);
  g_clear_pointer(&self->drag.first_scene, hf_scene_free);
  self->drag = (HfDrag){.guide = {NAN, NAN}};
  set_preview(self, NULL);
}

static gboolean is_in_view(HfCanvas *self, HfSpot spot)
{
  return hf_box_holds(hf_canvas_view_box(self), spot);
}

static HfKey vertex_at(HfCanvas *self, HfSpot spot)
{
  HfKey key = hf_scene_pick(hf_canvas_scene(self), spot, 0).key;
  return is_in_view(self, spot) && hf_key_tag(key) != HF_TAG_RISK ? key : HF_NO_KEY;
}

static void stretch_band(HfCanvas *self)
{
  const HfScene *scene = hf_canvas_scene(self);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autoptr(GHashTable) had = g_hash_table_new(NULL, NULL);
  for (guint i = 0; self->drag.adding && i < self->drag.first_selection->len; i++) {
    HfKey key = g_array_index(self->drag.first_selection, HfKey, i);
    g_array_append_val(keys, key);
    g_hash_table_add(had, GUINT_TO_POINTER(key));
  }
  hf_space_find(scene->space, hf_box_spanning(self->drag.start, self->drag.now), found);
  for (guint i = 0; i < found->len; i++) {
    HfKey key = scene->vertices[g_array_index(found, guint, i)].element->key;
    if (!g_hash_table_contains(had, GUINT_TO_POINTER(key)))
      g_array_append_val(keys, key);
  }
  hf_canvas_select(self, (const HfKey *)keys->data, keys->len);
}

/* Lines the spot up with a vertex that stays where it is, or else with the grid. */
static HfSpot snapped(HfCanvas *self, HfSpot spot)
{
  const HfScene *scene = hf_canvas_scene(self);
  const HfMarks *marks = hf_canvas_marks(self);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
  HfSpot reach = {GUIDE_REACH / self->camera.zoom, GUIDE_REACH / self->camera.zoom};
  HfSpot *guide = &self->drag.guide;
  hf_space_find(scene->space, hf_canvas_view_box(self), found);
  for (guint i = 0; i < found->len; i++) {
    guint index = g_array_index(found, guint, i);
    HfSpot other = hf_element_spot(scene->vertices[index].element);
    if (marks->vertices[index].marks & HF_MARK_SELECTED)
      continue;
    if (fabs(other.x - spot.x) < reach.x) {
      reach.x = fabs(other.x - spot.x);
      guide->x = other.x;
    }
    if (fabs(other.y - spot.y) < reach.y) {
      reach.y = fabs(other.y - spot.y);
      guide->y = other.y;
    }
  }
  return (HfSpot){isnan(guide->x) ? hf_snap(spot.x) : guide->x,
                  isnan(guide->y) ? hf_snap(spot.y) : guide->y};
}

static void move_selection(HfCanvas *self, HfSpot point, GdkModifierType modifiers)
{
  HfDrag *drag = &self->drag;
  g_autoptr(GArray) keys = hf_document_selected(self->document, hf_part_vertex_tag(self->part));
  drag->guide = (HfSpot){NAN, NAN};
  if (self->part == HF_PART_WORKFLOW && !drag->outside)
    drag->outside = hf_element_drag_new(self->area, (const HfKey *)keys->data, keys->len);
  if (drag->outside && hf_element_drag_move(drag->outside, point.x, point.y)) {
    set_preview(self, NULL);
    return;
  }
  HfSpot old = hf_element_spot(hf_model_get(hf_canvas_model(self), drag->subject.key));
  HfSpot spot = {round(old.x + drag->now.x - drag->start.x),
                 round(old.y + drag->now.y - drag->start.y)};
  if (hf_canvas_is_on(self, "snap") && !(modifiers & GDK_ALT_MASK))
    spot = snapped(self, spot);
  HfModel *moved = NULL;
  if (spot.x != old.x || spot.y != old.y) {
    moved = hf_document_draft(self->document);
    hf_editing_move(moved, (const HfKey *)keys->data, keys->len, spot.x - old.x, spot.y - old.y);
  }
  set_preview(self, hf_canvas_aim_at_risk(self, moved, keys));
}

/* Whether letting go here adds a vertex: in view, and well clear of where the drag began. */
static gboolean leads_to_new_vertex(HfCanvas *self)
{
  HfBox source = hf_scene_vertex(hf_canvas_scene(self), self->drag.subject.key)->box;
  return is_in_view(self, self->drag.now) &&
         !hf_box_holds(hf_box_grown(source, LEAST_GAP_FOR_NEW), self->drag.now);
}

static void aim_connection(HfCanvas *self)
{
  HfKey from = self->drag.subject.key, to = vertex_at(self, self->drag.now);
  if (!to || to == from) {
    const char *advice = self->part == HF_PART_NETWORK ? _("Let go here to add a linked server.")
                                                       : _("Let go here to add a following task.");
    self->aim = (HfDropTarget){0};
    hf_canvas_hint(self, HF_HINT_ADVICE, leads_to_new_vertex(self) ? advice : NULL);
  } else if (to != self->aim.vertex) {
    g_autoptr(GError) error = NULL;
    self->aim.vertex = to;
    self->aim.welcome = hf_editing_can_connect(hf_canvas_model(self), from, to, &error);
    hf_canvas_hint(self, HF_HINT_REFUSAL, error ? error->message : NULL);
  }
}

gboolean hf_canvas_aim_items(HfCanvas *self, const GArray *items, HfSpot point)
{
  HfKey node = vertex_at(self, hf_camera_find(self->camera, point));
  if (items->len == 0)
    return FALSE;
  if (node != self->aim.vertex || !self->aim.item) {
    g_autoptr(GError) error = NULL;
    self->aim = (HfDropTarget){.vertex = node, .item = g_array_index(items, HfKey, 0)};
    for (guint i = 0; node && i < items->len && !self->aim.welcome; i++) {
      g_clear_error(&error);
      self->aim.welcome = hf_editing_can_assign(hf_canvas_model(self), hf_canvas_strategy(self),
                                                g_array_index(items, HfKey, i), node, &error);
    }
    hf_canvas_hint(self, HF_HINT_REFUSAL, error ? error->message : NULL);
  }
  self->aim.point = point;
  gtk_widget_queue_draw(self->area);
  return self->aim.welcome;
}

static GArray *chip_items(HfPick chip)
{
  return g_array_append_val(g_array_new(FALSE, FALSE, sizeof(HfKey)), chip.item);
}

static void aim_chip(HfCanvas *self, HfSpot point)
{
  HfPick chip = self->drag.subject;
  HfKey node = vertex_at(self, self->drag.now);
  if (node && node != chip.key) {
    g_autoptr(GArray) items = chip_items(chip);
    hf_canvas_aim_items(self, items, point);
    return;
  }
  self->aim = (HfDropTarget){.item = chip.item, .point = point};
  hf_canvas_hint(self, HF_HINT_ADVICE,
                 !node && is_in_view(self, self->drag.now)
                     ? _("Let go here to remove it. Hold Ctrl on a node to copy it.")
                     : NULL);
}

void hf_canvas_drag_to(HfCanvas *self, HfSpot point, GdkModifierType modifiers)
{
  HfDrag *drag = &self->drag;
  double zoom = self->camera.zoom;
  drag->now = hf_camera_find(self->camera, point);
  drag->point = point;
  drag->modifiers = modifiers;
  hf_canvas_scroll_at_edge(self);
  if (drag->kind == HF_DRAG_PAN) {
    gtk_widget_set_cursor_from_name(self->area, "grabbing");
    hf_canvas_set_camera(
        self, (HfCamera){{point.x - zoom * drag->start.x, point.y - zoom * drag->start.y}, zoom});
  } else if (drag->kind == HF_DRAG_BAND) {
    stretch_band(self);
  } else if (drag->kind == HF_DRAG_MOVE) {
    move_selection(self, point, modifiers);
  } else if (drag->kind == HF_DRAG_CONNECT) {
    aim_connection(self);
  } else if (drag->kind == HF_DRAG_CHIP) {
    aim_chip(self, point);
  }
  gtk_widget_queue_draw(self->area);
}

static void drop_chip(HfCanvas *self, HfPick chip, HfSpot spot, gboolean copying)
{
  HfKey node = vertex_at(self, spot);
  g_autoptr(GArray) items = chip_items(chip);
  if (node == chip.key || !is_in_view(self, spot))
    return;
  if (!copying)
    hf_canvas_move_chip(self, chip, node);
  else if (node)
    hf_canvas_assign(self, items, &node, 1);
}

void hf_canvas_finish_drag(HfCanvas *self, GdkModifierType modifiers)
{
  HfDrag drag = self->drag;
  HfKey target = self->aim.vertex;
  gboolean adds = drag.kind == HF_DRAG_CONNECT && !target && leads_to_new_vertex(self);
  g_autoptr(HfModel) moved = self->preview ? hf_model_ref(self->preview) : NULL;
  self->drag.outside = NULL;
  hf_canvas_cancel_drag(self);

  if (moved && is_in_view(self, drag.now))
    hf_canvas_commit(self, moved, drag.joining ? _("Add to Risk") : _("Move"));
  else if (drag.outside)
    hf_element_drag_drop(drag.outside);
  else if (adds)
    hf_canvas_add_at(self, drag.now, drag.subject.key);
  else if (drag.kind == HF_DRAG_CONNECT && target)
    hf_canvas_connect(self, drag.subject.key, target);
  else if (drag.kind == HF_DRAG_CHIP)
    drop_chip(self, drag.subject, drag.now, (modifiers & GDK_CONTROL_MASK) != 0);
  g_clear_pointer(&drag.outside, hf_element_drag_free);
}
