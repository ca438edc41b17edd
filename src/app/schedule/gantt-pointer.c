/* Clicking, dragging, dropping and zooming on the Gantt chart. */
#include "app/schedule/gantt-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/plot/axis.h"

#define SNAP_PIXELS 8
#define EDGE_PIXELS 20
#define MOST_EDGE_STEP 30
#define WHEEL_ZOOM 1.25

static HfKey key_at(const HfGanttArea *self, double x, double y)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  guint slot = hf_gantt_slot_at(self->gantt, &self->view, x, y);
  guint row = hf_gantt_row_at(self->gantt, &self->view, y);
  HfKey risk = hf_gantt_risk_at(self->gantt, &self->view, &self->style, (HfSpot){x, y});
  if (risk)
    return risk;
  if (slot != HF_NO_INDEX)
    return timeline->slots[slot].key;
  return row != HF_NO_INDEX ? hf_model_at(timeline->model, HF_TAG_NODE, row)->key : HF_NO_KEY;
}

/* `time` is rounded to what the pointer can tell apart, which keeps files readable. */
static HfDropPreview aim(const HfGanttArea *self, HfBooking booking, double time, gboolean snaps)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  double step = hf_round_step(1 / self->view.scale), ticks = round(MAX(time, 0) / step);
  HfDropPreview preview = {TRUE, !hf_booking_is_open(timeline, booking), booking,
                           step < 1 ? ticks / round(1 / step) : ticks * step};
  if (snaps && !preview.refused)
    preview.start =
        hf_booking_snap(timeline, booking, preview.start, SNAP_PIXELS / self->view.scale);
  return preview;
}

static void follow_pointer(HfGanttArea *self)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  const HfGanttView *view = &self->view;
  guint row = hf_gantt_row_at(self->gantt, view,
                              MAX(MIN(self->pointer_y, view->size.height - 1), view->top));
  HfBooking booking = {timeline->slots[self->held].task, MIN(row, timeline->n_processors - 1),
                       self->modifiers & GDK_CONTROL_MASK ? HF_NO_INDEX : self->held};
  double time = hf_gantt_time(view, self->pointer_x) - self->held_offset;
  HfDropPreview preview = aim(self, booking, time, !(self->modifiers & GDK_SHIFT_MASK));
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), preview.refused                 ? "not-allowed"
                                                    : booking.moving == HF_NO_INDEX ? "copy"
                                                                                    : "grabbing");
  hf_gantt_area_set_preview(self, preview);
}

static double edge_step(double at, double low, double high)
{
  double past = at < low ? at - low : MAX(at - (high - EDGE_PIXELS), 0);
  return CLAMP(past / 2, -MOST_EDGE_STEP, MOST_EDGE_STEP);
}

static gboolean scroll_at_edge(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  HfGanttArea *self = HF_GANTT_AREA(widget);
  HfGanttView before = self->view;
  hf_gantt_area_scroll_by(self, edge_step(self->pointer_x, before.left, before.size.width),
                          edge_step(self->pointer_y, before.top, before.size.height));
  if (self->view.origin != before.origin || self->view.scroll != before.scroll) {
    follow_pointer(self);
    return G_SOURCE_CONTINUE;
  }
  self->edge_tick = 0;
  return G_SOURCE_REMOVE;
}

gboolean hf_gantt_area_let_go(HfGanttArea *self)
{
  gboolean was_dragging =
      self->drag == HF_GANTT_DRAG_REPLICA || self->drag == HF_GANTT_DRAG_PROCESSOR;
  if (self->edge_tick)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->edge_tick);
  self->edge_tick = 0;
  self->drag = HF_GANTT_DRAG_NONE;
  gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
  hf_gantt_area_set_preview(self, (HfDropPreview){0});
  return was_dragging;
}

static void drag_began(HfGanttArea *self, double x, double y)
{
  self->drag = HF_GANTT_DRAG_PRESSED;
  self->held = hf_gantt_slot_at(self->gantt, &self->view, x, y);
  self->pan_x = self->pan_y = 0;
  HfKey key = key_at(self, x, y);
  gboolean may_join = x < self->view.left && hf_key_tag(key) == HF_TAG_NODE &&
                      hf_gantt_risks_width(self->gantt, &self->style) > 0;
  self->held_processor = may_join ? key : HF_NO_KEY;
  if (self->held != HF_NO_INDEX)
    self->held_offset =
        hf_gantt_time(&self->view, x) - hf_gantt_area_timeline(self)->slots[self->held].start;
  hf_gantt_area_focus_cursor(self);
}

static HfKey risk_under(const HfGanttArea *self, GtkGestureDrag *gesture)
{
  double x, y, dx, dy;
  gtk_gesture_drag_get_start_point(gesture, &x, &y);
  gtk_gesture_drag_get_offset(gesture, &dx, &dy);
  return hf_gantt_risk_at(self->gantt, &self->view, &self->style, (HfSpot){x + dx, y + dy});
}

/* A selected processor brings the others along. */
static void drop_processor(HfGanttArea *self, HfKey risk)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  const GArray *selection = hf_document_selection(self->document);
  if (hf_document_is_selected(self->document, self->held_processor))
    hf_risk_add_members(draft, risk, (const HfKey *)selection->data, selection->len);
  else
    hf_risk_add_members(draft, risk, &self->held_processor, 1);
  hf_document_commit(self->document, draft, _("Add to Risk"));
}

static void drag_moved(HfGanttArea *self, double dx, double dy, GtkGestureDrag *gesture)
{
  if (self->drag == HF_GANTT_DRAG_PRESSED &&
      gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)dx, (int)dy))
    self->drag = self->held != HF_NO_INDEX ? HF_GANTT_DRAG_REPLICA
                 : self->held_processor    ? HF_GANTT_DRAG_PROCESSOR
                                           : HF_GANTT_DRAG_PAN;
  if (self->drag == HF_GANTT_DRAG_PROCESSOR) {
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                    risk_under(self, gesture) ? "copy" : "grabbing");
    hf_gantt_area_show_state(self);
  } else if (self->drag == HF_GANTT_DRAG_PAN) {
    hf_gantt_area_scroll_by(self, self->pan_x - dx, self->pan_y - dy);
    self->pan_x = dx;
    self->pan_y = dy;
  } else if (self->drag == HF_GANTT_DRAG_REPLICA) {
    gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_gesture_drag_get_start_point(gesture, &self->pointer_x, &self->pointer_y);
    self->pointer_x += dx;
    self->pointer_y += dy;
    self->modifiers = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    follow_pointer(self);
    if (!self->edge_tick)
      self->edge_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_at_edge, NULL, NULL);
  }
}

static void toggle(HfGanttArea *self, HfKey key)
{
  g_autoptr(GArray) keys = hf_document_toggled(self->document, key);
  if (!hf_document_is_selected(self->document, key))
    self->cursor = key;
  hf_document_select(self->document, (const HfKey *)(const void *)keys->data, keys->len);
}

static void drag_ended(HfGanttArea *self, double dx, double dy, GtkGestureDrag *gesture)
{
  HfGanttDrag drag = self->drag;
  HfDropPreview preview = self->preview;
  hf_gantt_area_let_go(self);
  if (drag == HF_GANTT_DRAG_REPLICA && !preview.refused)
    hf_gantt_area_book(self, preview.booking, preview.start);
  if (drag == HF_GANTT_DRAG_PROCESSOR && risk_under(self, gesture))
    drop_processor(self, risk_under(self, gesture));
  if (drag != HF_GANTT_DRAG_PRESSED)
    return;
  double x, y;
  gtk_gesture_drag_get_start_point(gesture, &x, &y);
  HfKey key = key_at(self, x, y);
  GdkModifierType held =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  if (key && held & (GDK_CONTROL_MASK | GDK_SHIFT_MASK))
    toggle(self, key);
  else
    hf_document_select(self->document, &key, key ? 1 : 0);
}

static void double_clicked(HfGanttArea *self, int n_presses, double x, double y)
{
  if (n_presses != 2)
    return;
  HfKey key = key_at(self, x, y);
  hf_document_select(self->document, &key, key ? 1 : 0);
  const char *action = !key                             ? "add-processor"
                       : hf_key_tag(key) == HF_TAG_NODE ? "add-replica"
                                                        : "earliest";
  hf_gantt_area_let_go(self);
  g_action_group_activate_action(G_ACTION_GROUP(self->actions), action, NULL);
}

static void asked_for_menu(HfGanttArea *self, int n_presses, double x, double y)
{
  HfKey key = key_at(self, x, y);
  if (!key || !hf_document_is_selected(self->document, key))
    hf_document_select(self->document, &key, key ? 1 : 0);
  hf_gantt_area_open_menu(self, (GdkRectangle){(int)x, (int)y, 1, 1});
}

static void pointer_moved(HfGanttArea *self, double x, double y)
{
  self->pointer_x = x;
  self->pointer_y = y;
}

static gboolean wheel_turned(HfGanttArea *self, double dx, double dy,
                             GtkEventControllerScroll *wheel)
{
  if (!(gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(wheel)) &
        GDK_CONTROL_MASK))
    return GDK_EVENT_PROPAGATE;
  if (gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_SURFACE)
    dy /= 20;
  hf_gantt_area_zoom(self, pow(WHEEL_ZOOM, -dy), self->pointer_x);
  return GDK_EVENT_STOP;
}

static void pinch_began(HfGanttArea *self)
{
  self->pinch = 1;
  hf_gantt_area_let_go(self);
}

static void pinched(HfGanttArea *self, double scale, GtkGesture *gesture)
{
  double x = self->pointer_x, y = self->pointer_y;
  gtk_gesture_get_bounding_box_center(gesture, &x, &y);
  hf_gantt_area_zoom(self, scale / self->pinch, x);
  self->pinch = scale;
}

static gboolean query_tooltip(HfGanttArea *self, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
  guint slot = hf_gantt_slot_at(self->gantt, &self->view, x, y);
  gboolean is_busy = self->drag != HF_GANTT_DRAG_NONE || self->preview.shown ||
                     (self->popover && gtk_widget_get_visible(self->popover));
  if (keyboard || slot == HF_NO_INDEX || is_busy)
    return FALSE;
  const HfSlot *under = &hf_gantt_area_timeline(self)->slots[slot];
  g_autofree char *text = hf_gantt_describe_fully(self->gantt, under);
  GdkRectangle box = hf_gantt_area_box(self, under->key);
  gtk_tooltip_set_text(tip, text);
  gtk_tooltip_set_tip_area(tip, &box);
  return TRUE;
}

static void add_handler(HfGanttArea *self, gpointer controller, const char *signal, GCallback call)
{
  g_signal_connect_swapped(controller, signal, call, self);
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

void hf_gantt_area_init_pointer(HfGanttArea *self)
{
  GtkGesture *drag = gtk_gesture_drag_new(), *menu = gtk_gesture_click_new();
  GtkGesture *pinch = gtk_gesture_zoom_new();
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_began), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(drag_moved), self);
  g_signal_connect_swapped(drag, "cancel", G_CALLBACK(hf_gantt_area_let_go), self);
  add_handler(self, drag, "drag-end", G_CALLBACK(drag_ended));
  add_handler(self, gtk_gesture_click_new(), "released", G_CALLBACK(double_clicked));
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(menu), GDK_BUTTON_SECONDARY);
  add_handler(self, menu, "pressed", G_CALLBACK(asked_for_menu));
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(pinch_began), self);
  add_handler(self, pinch, "scale-changed", G_CALLBACK(pinched));
  add_handler(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(pointer_moved));
  add_handler(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), "scroll",
              G_CALLBACK(wheel_turned));
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  g_signal_connect(self, "query-tooltip", G_CALLBACK(query_tooltip), NULL);
}

/* One task goes where the pointer is. Several, or one on a processor's name, go as early as can be.
 */
static HfDropPreview aim_tasks(const HfGanttArea *self, const GArray *keys, double x, double y)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  HfDropPreview preview = {0};
  guint row = hf_gantt_row_at(self->gantt, &self->view, y);
  for (guint i = 0; row != HF_NO_INDEX && i < keys->len && (!preview.shown || preview.refused);
       i++) {
    HfKey key = g_array_index(keys, HfKey, i);
    if (!hf_model_get_task(timeline->model, key))
      continue;
    HfBooking booking = {hf_model_index(timeline->model, key), row, HF_NO_INDEX};
    preview = aim(self, booking, hf_gantt_time(&self->view, x), TRUE);
    if (!preview.refused && (keys->len > 1 || x < self->view.left))
      preview.start = hf_booking_default_start(timeline, booking);
  }
  return preview;
}

static gboolean hover(HfDropSite *site, const GArray *keys, double x, double y)
{
  HfGanttArea *self = HF_GANTT_AREA(site);
  hf_gantt_area_set_preview(self, aim_tasks(self, keys, x, y));
  return self->preview.shown && !self->preview.refused;
}

static void leave(HfDropSite *site)
{
  hf_gantt_area_set_preview(HF_GANTT_AREA(site), (HfDropPreview){0});
}

static void drop(HfDropSite *site, const GArray *keys, double x, double y)
{
  HfGanttArea *self = HF_GANTT_AREA(site);
  HfDropPreview preview = aim_tasks(self, keys, x, y);
  if (!preview.shown || preview.refused)
    return;
  if (keys->len == 1)
    hf_gantt_area_book(self, preview.booking, preview.start);
  else
    hf_gantt_area_assign(
        self, keys,
        hf_model_at(hf_gantt_area_timeline(self)->model, HF_TAG_NODE, preview.booking.processor)
            ->key);
  hf_gantt_area_focus_cursor(self);
}

void hf_gantt_area_init_drop_site(HfDropSiteInterface *interface)
{
  interface->hover = hover;
  interface->leave = leave;
  interface->drop = drop;
}
