/* Hovering, clicking, and the start of drags. */
#include "app/canvas/canvas-private.h"

#define EDGE_REACH 6.0
#define HANDLE_REACH 10.0
#define DRAG_THRESHOLD 4.0

HfPick hf_canvas_pick_at(HfCanvas *self, HfSpot point)
{
  const HfScene *scene = hf_canvas_scene(self);
  HfSpot spot = hf_camera_find(self->camera, point);
  /* One of many overlapping risks has a name only while it is selected. */
  if (hf_key_tag(self->cursor.key) == HF_TAG_RISK &&
      hf_box_holds(hf_scene_pick_box(scene, self->cursor), spot))
    return self->cursor;
  return hf_scene_pick(scene, spot, EDGE_REACH / self->camera.zoom);
}

const HfSceneVertex *hf_canvas_handle(HfCanvas *self, HfSpot *point)
{
  const HfScene *scene = hf_canvas_scene(self);
  const HfSceneVertex *vertex = hf_scene_vertex(scene, self->hovered);
  if (!vertex && !self->cursor.item)
    vertex = hf_scene_vertex(scene, self->cursor.key);
  if (!vertex || self->camera.zoom < HF_LEAST_ZOOM_FOR_TEXT || self->renamed)
    return NULL;
  HfBox head = hf_camera_show_box(self->camera, vertex->head);
  *point = self->part == HF_PART_NETWORK ? (HfSpot){head.right + 2, hf_box_centre(head).y}
                                         : (HfSpot){hf_box_centre(head).x, head.bottom + 3};
  return vertex;
}

static HfKey handle_at(HfCanvas *self, HfSpot point)
{
  HfSpot handle;
  const HfSceneVertex *vertex = hf_canvas_handle(self, &handle);
  double reach = HANDLE_REACH * fmin(1, self->camera.zoom + 0.2);
  return vertex && hypot(point.x - handle.x, point.y - handle.y) <= reach ? vertex->element->key
                                                                          : HF_NO_KEY;
}

static gboolean is_vertex(HfCanvas *self, HfKey key)
{
  return hf_key_tag(key) == hf_part_vertex_tag(self->part);
}

static void set_hovered(HfCanvas *self, HfKey key)
{
  if (self->hovered != key)
    gtk_widget_queue_draw(self->area);
  self->hovered = key;
}

static void pointer_moved(HfCanvas *self, double x, double y)
{
  self->pointer = (HfSpot){x, y};
  if (self->drag.kind != HF_DRAG_NONE)
    return;
  HfKey on_handle = handle_at(self, self->pointer);
  HfPick pick = on_handle ? (HfPick){on_handle, HF_NO_KEY} : hf_canvas_pick_at(self, self->pointer);
  set_hovered(self, is_vertex(self, pick.key) ? pick.key : HF_NO_KEY);
  gboolean connects = on_handle || (self->hovered && hf_canvas_is_on(self, "connecting"));
  gtk_widget_set_cursor_from_name(self->area, self->space_held ? "grab"
                                              : connects       ? "crosshair"
                                              : pick.item      ? "grab"
                                                               : NULL);
}

static void pointer_left(HfCanvas *self)
{
  self->pointer = (HfSpot){NAN, NAN};
  set_hovered(self, HF_NO_KEY);
}

static GdkModifierType modifiers_of(GtkGestureDrag *gesture)
{
  return gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
}

static HfDragKind press(HfCanvas *self, HfSpot point)
{
  HfDrag *drag = &self->drag;
  HfKey on_handle = handle_at(self, point);
  HfPick pick = on_handle ? (HfPick){on_handle, HF_NO_KEY} : hf_canvas_pick_at(self, point);
  drag->subject = pick;
  if (on_handle || (is_vertex(self, pick.key) && hf_canvas_is_on(self, "connecting"))) {
    drag->subject.item = HF_NO_KEY;
    return HF_DRAG_CONNECT;
  }
  if (pick.item) {
    hf_canvas_select_pick(self, pick);
    return HF_DRAG_CHIP;
  }
  if (!is_vertex(self, pick.key)) {
    drag->first_selection = hf_document_selected(self->document, HF_TAG_NONE);
    return HF_DRAG_BAND;
  }
  if (drag->adding)
    hf_canvas_toggle_selected(self, pick.key);
  else if (!hf_document_is_selected(self->document, pick.key))
    hf_canvas_select_pick(self, pick);
  return hf_document_is_selected(self->document, pick.key) ? HF_DRAG_MOVE : HF_DRAG_NONE;
}

static void drag_began(GtkGestureDrag *gesture, double x, double y, HfCanvas *self)
{
  guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
  if (button != GDK_BUTTON_PRIMARY && button != GDK_BUTTON_MIDDLE)
    return;
  if (!gtk_widget_get_focus_child(self->area))
    gtk_widget_grab_focus(self->area);
  hf_canvas_cancel_drag(self);
  self->drag.adding = (modifiers_of(gesture) & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
  self->drag.start = self->drag.now = hf_camera_find(self->camera, (HfSpot){x, y});
  self->drag.kind =
      button == GDK_BUTTON_MIDDLE || self->space_held ? HF_DRAG_PAN : press(self, (HfSpot){x, y});
}

static void drag_moved(GtkGestureDrag *gesture, double dx, double dy, HfCanvas *self)
{
  if (self->drag.kind == HF_DRAG_NONE || (!self->drag.moving && hypot(dx, dy) < DRAG_THRESHOLD))
    return;
  double x, y;
  gtk_gesture_drag_get_start_point(gesture, &x, &y);
  self->drag.moving = TRUE;
  self->hovered = HF_NO_KEY;
  hf_canvas_drag_to(self, (HfSpot){x + dx, y + dy}, modifiers_of(gesture));
}

static void drag_ended(GtkGestureDrag *gesture, double dx, double dy, HfCanvas *self)
{
  HfDrag *drag = &self->drag;
  if (drag->moving) {
    hf_canvas_finish_drag(self, modifiers_of(gesture));
    return;
  }
  if (drag->kind == HF_DRAG_BAND && drag->adding && drag->subject.key)
    hf_canvas_toggle_selected(self, drag->subject.key);
  else if (drag->kind != HF_DRAG_NONE && drag->kind != HF_DRAG_PAN && !drag->adding)
    hf_canvas_select_pick(self, drag->subject);
  hf_canvas_cancel_drag(self);
}

static void clicked(GtkGestureClick *gesture, int n_presses, double x, double y, HfCanvas *self)
{
  if (n_presses != 2 || self->drag.moving)
    return;
  HfPick pick = hf_canvas_pick_at(self, (HfSpot){x, y});
  hf_canvas_cancel_drag(self);
  if (!pick.key)
    hf_canvas_add_at(self, hf_camera_find(self->camera, (HfSpot){x, y}), HF_NO_KEY);
  else if (!pick.item)
    gtk_widget_activate_action(self->area, "canvas.rename", NULL);
}

static void open_menu_at(HfCanvas *self, double x, double y)
{
  HfPick pick = hf_canvas_pick_at(self, (HfSpot){x, y});
  hf_canvas_cancel_drag(self);
  gtk_widget_grab_focus(self->area);
  if (pick.item || (pick.key && !hf_document_is_selected(self->document, pick.key)))
    hf_canvas_select_pick(self, pick);
  else if (pick.key)
    self->cursor = pick;
  hf_canvas_open_menu(self, pick, (HfSpot){x, y});
}

static void secondary_pressed(HfCanvas *self, int n_presses, double x, double y)
{
  open_menu_at(self, x, y);
}

void hf_canvas_init_pointer(HfCanvas *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new();
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(pointer_moved), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(pointer_moved), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(pointer_left), self);
  gtk_widget_add_controller(self->area, motion);

  GtkGesture *drag = gtk_gesture_drag_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
  g_signal_connect(drag, "drag-begin", G_CALLBACK(drag_began), self);
  g_signal_connect(drag, "drag-update", G_CALLBACK(drag_moved), self);
  g_signal_connect(drag, "drag-end", G_CALLBACK(drag_ended), self);
  g_signal_connect_swapped(drag, "cancel", G_CALLBACK(hf_canvas_cancel_drag), self);
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(drag));

  GtkGesture *click = gtk_gesture_click_new();
  g_signal_connect(click, "released", G_CALLBACK(clicked), self);
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(click));

  GtkGesture *secondary = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(secondary), GDK_BUTTON_SECONDARY);
  g_signal_connect_swapped(secondary, "pressed", G_CALLBACK(secondary_pressed), self);
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(secondary));

  GtkGesture *hold = gtk_gesture_long_press_new();
  gtk_gesture_single_set_touch_only(GTK_GESTURE_SINGLE(hold), TRUE);
  g_signal_connect_swapped(hold, "pressed", G_CALLBACK(open_menu_at), self);
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(hold));
}
