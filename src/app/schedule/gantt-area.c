#include "app/schedule/gantt-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/results/widget-style.h"
#include "app/widgets.h"

#define SPARE_TIME 1.12 /* room past the makespan, for dragging a replica later */
#define MOST_ZOOM 1e6
#define LEAST_ZOOM 0.25
#define REVEAL_MARGIN 24

enum { PROP_HADJUSTMENT = 1, PROP_VADJUSTMENT, PROP_HSCROLL_POLICY, PROP_VSCROLL_POLICY };

G_DEFINE_FINAL_TYPE_WITH_CODE(HfGanttArea, hf_gantt_area, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL)
                                  G_IMPLEMENT_INTERFACE(HF_TYPE_DROP_SITE,
                                                        hf_gantt_area_init_drop_site))

const HfSlot *hf_gantt_area_cursor_slot(const HfGanttArea *self)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  if (hf_key_tag(self->cursor) != HF_TAG_REPLICA)
    return NULL;
  return &timeline->slots[hf_model_index(timeline->model, self->cursor)];
}

guint hf_gantt_area_cursor_row(const HfGanttArea *self)
{
  const HfSlot *slot = hf_gantt_area_cursor_slot(self);
  if (self->cursor == HF_NO_KEY)
    return HF_NO_INDEX;
  const HfModel *model = hf_gantt_area_timeline(self)->model;
  const HfRisk *risk = hf_model_get_risk(model, self->cursor);
  if (risk)
    return risk->members->length > 0 ? hf_model_index(model, risk->members->items[0]) : HF_NO_INDEX;
  return slot ? slot->processor : hf_model_index(model, self->cursor);
}

GdkRectangle hf_gantt_area_box(const HfGanttArea *self, HfKey key)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  const HfGanttView *view = &self->view;
  guint index = key ? hf_model_index(timeline->model, key) : HF_NO_INDEX;
  const gboolean is_risk = hf_key_tag(key) == HF_TAG_RISK;
  HfBox lane = is_risk ? hf_gantt_risk_box(self->gantt, view, &self->style, key) : HF_BOX_EMPTY;
  if (index == HF_NO_INDEX || (is_risk && hf_box_is_empty(lane)))
    return (GdkRectangle){(int)view->size.width / 2, 0, 1, 1};
  cairo_rectangle_t box = {0, hf_gantt_y(view, index), view->size.width, view->row_height};
  if (hf_key_tag(key) == HF_TAG_REPLICA)
    box = hf_gantt_bar(view, &timeline->slots[index]);
  else if (is_risk)
    box = (cairo_rectangle_t){lane.left, lane.top, hf_box_width(lane),
                              MIN(hf_box_height(lane), 30000)};
  return (GdkRectangle){(int)round(box.x), (int)CLAMP(box.y, -30000, 30000), (int)ceil(box.width),
                        (int)box.height};
}

static void invalidate(HfGanttArea *self)
{
  g_clear_pointer(&self->chart, gsk_render_node_unref);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  hf_gantt_area_queue_stand_ins(self);
}

static void scrolled(HfGanttArea *self)
{
  self->view.origin =
      gtk_adjustment_get_value(self->adjustments[GTK_ORIENTATION_HORIZONTAL]) / self->view.scale;
  self->view.scroll = round(gtk_adjustment_get_value(self->adjustments[GTK_ORIENTATION_VERTICAL]));
  invalidate(self);
}

static void configure(GtkAdjustment *adjustment, double value, double whole, double page)
{
  page = MAX(page, 1);
  whole = whole > page + 1 ? whole : page;
  gtk_adjustment_configure(adjustment, CLAMP(value, 0, whole - page), 0, whole, page / 10,
                           page * 0.9, page);
}

/* Lays the view out for the present size and model, with `origin` at the left if it can be. */
static void lay_out(HfGanttArea *self, double scale, double origin)
{
  if (!self->adjustments[GTK_ORIENTATION_HORIZONTAL] ||
      !self->adjustments[GTK_ORIENTATION_VERTICAL])
    return;
  GtkWidget *widget = GTK_WIDGET(self);
  double scroll = self->view.scroll;
  HfSize size = {gtk_widget_get_width(widget), gtk_widget_get_height(widget)};
  HfGanttView view = hf_gantt_view_fit(self->gantt, &self->style, size);
  double fit = view.scale / SPARE_TIME;
  view.scale = self->fitted ? fit : CLAMP(scale, fit * LEAST_ZOOM, fit * MOST_ZOOM);
  self->view = view;
  configure(self->adjustments[GTK_ORIENTATION_HORIZONTAL], origin * view.scale,
            self->gantt->horizon * SPARE_TIME * view.scale, size.width - view.left);
  configure(self->adjustments[GTK_ORIENTATION_VERTICAL], scroll,
            hf_gantt_area_timeline(self)->n_processors * view.row_height, size.height - view.top);
  scrolled(self);
}

void hf_gantt_area_scroll_by(HfGanttArea *self, double dx, double dy)
{
  const double distances[] = {dx, dy};
  for (guint i = 0; i < G_N_ELEMENTS(distances); i++)
    gtk_adjustment_set_value(self->adjustments[i],
                             gtk_adjustment_get_value(self->adjustments[i]) + distances[i]);
}

void hf_gantt_area_zoom(HfGanttArea *self, double factor, double x)
{
  x = MAX(x, self->view.left);
  double time = hf_gantt_time(&self->view, x);
  self->fitted = FALSE;
  lay_out(self, self->view.scale * factor, self->view.origin);
  hf_gantt_area_scroll_by(self, hf_gantt_x(&self->view, time) - x, 0);
}

void hf_gantt_area_fit(HfGanttArea *self)
{
  self->fitted = TRUE;
  lay_out(self, 0, 0);
}

/* How far to scroll so that from..to comes within low..high, its start before its end. */
static double overhang(double from, double to, double low, double high)
{
  return from < low ? from - low : CLAMP(to - high, 0, from - low);
}

static void reveal_cursor(HfGanttArea *self)
{
  const HfGanttView *view = &self->view;
  const HfSlot *slot = hf_gantt_area_cursor_slot(self);
  guint row = hf_gantt_area_cursor_row(self);
  if (row == HF_NO_INDEX || view->size.width == 0)
    return;
  double y = hf_gantt_y(view, row);
  double dx = slot ? overhang(hf_gantt_x(view, slot->start), hf_gantt_x(view, slot->end),
                              view->left + REVEAL_MARGIN, view->size.width - REVEAL_MARGIN)
                   : 0;
  hf_gantt_area_scroll_by(self, dx,
                          overhang(y, y + view->row_height, view->top, view->size.height));
}

void hf_gantt_area_pick(HfGanttArea *self, HfKey key)
{
  hf_document_select(self->document, &key, key ? 1 : 0);
  reveal_cursor(self);
}

static void selection_changed(HfGanttArea *self)
{
  const GArray *selection = hf_document_selection(self->document);
  if (!self->cursor || !hf_document_is_selected(self->document, self->cursor)) {
    self->cursor = HF_NO_KEY;
    for (guint i = 0; i < selection->len; i++) {
      HfKey key = g_array_index(selection, HfKey, i);
      if (hf_tag_set_has(HF_ON_GANTT, hf_key_tag(key)))
        self->cursor = key;
    }
  }
  if (gtk_widget_get_state_flags(GTK_WIDGET(self)) & GTK_STATE_FLAG_FOCUS_WITHIN)
    hf_gantt_area_focus_cursor(self);
  hf_gantt_area_queue_stand_ins(self);
  hf_gantt_area_update_commands(self);
  hf_gantt_area_show_state(self);
}

static void invalidated(HfGanttArea *self)
{
  const HfModel *model = hf_document_model(self->document);
  g_clear_pointer(&self->chart, gsk_render_node_unref);
  g_clear_pointer(&self->gantt, hf_gantt_free);
  self->gantt = hf_gantt_new(model);
  if (self->cursor && !hf_model_get(model, self->cursor))
    self->cursor = HF_NO_KEY;
  for (guint i = self->waiting_tasks->len; i-- > 0;)
    if (!hf_model_get(model, g_array_index(self->waiting_tasks, HfKey, i)))
      g_array_remove_index(self->waiting_tasks, i);
  self->drag = HF_GANTT_DRAG_NONE;
  self->preview = (HfDropPreview){0};
}

static void model_changed(HfGanttArea *self)
{
  hf_gantt_area_let_go(self);
  lay_out(self, self->view.scale, self->view.origin);
  selection_changed(self);
}

static void follow_style(HfGanttArea *self)
{
  HfStyle style = hf_widget_style(GTK_WIDGET(self));
  if (style.theme == self->style.theme && style.font_size == self->style.font_size &&
      g_str_equal(style.font_family, self->style.font_family))
    return;
  self->style = style;
  g_clear_pointer(&self->labels, hf_gantt_labels_free);
  self->labels = hf_gantt_labels_new();
  lay_out(self, self->view.scale, self->view.origin);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
  HfGanttArea *self = HF_GANTT_AREA(widget);
  follow_style(self);
  hf_gantt_area_render(self, picture);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  HfGanttArea *self = HF_GANTT_AREA(widget);
  if (width != self->view.size.width || height != self->view.size.height)
    lay_out(self, self->view.scale, self->view.origin);
  hf_gantt_area_allocate_stand_ins(self);
  if (self->popover)
    gtk_popover_present(GTK_POPOVER(self->popover));
}

/* The chart is one stop for Tab, and keeps the arrow keys to itself. */
static gboolean focus(GtkWidget *widget, GtkDirectionType direction)
{
  if (gtk_widget_is_focus(widget) || gtk_widget_get_focus_child(widget))
    return FALSE;
  return hf_gantt_area_focus_cursor(HF_GANTT_AREA(widget));
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  HfGanttArea *self = HF_GANTT_AREA(object);
  if (id != PROP_HADJUSTMENT && id != PROP_VADJUSTMENT)
    return;
  GtkAdjustment **member = &self->adjustments[id - PROP_HADJUSTMENT];
  if (*member)
    g_signal_handlers_disconnect_by_data(*member, self);
  g_set_object(member, g_value_get_object(value));
  if (*member)
    g_signal_connect_object(*member, "value-changed", G_CALLBACK(scrolled), self,
                            G_CONNECT_SWAPPED);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object(value, HF_GANTT_AREA(object)->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void dispose(GObject *object)
{
  HfGanttArea *self = HF_GANTT_AREA(object);
  g_clear_handle_id(&self->stand_in_timer, g_source_remove);
  g_hash_table_remove_all(self->stand_ins);
  g_clear_pointer(&self->popover, gtk_widget_unparent);
  G_OBJECT_CLASS(hf_gantt_area_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
  HfGanttArea *self = HF_GANTT_AREA(object);
  g_clear_object(&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
  g_clear_object(&self->adjustments[GTK_ORIENTATION_VERTICAL]);
  g_clear_pointer(&self->chart, gsk_render_node_unref);
  g_hash_table_unref(self->stand_ins);
  g_array_unref(self->waiting_tasks);
  hf_gantt_labels_free(self->labels);
  hf_gantt_free(self->gantt);
  g_object_unref(self->actions);
  g_object_unref(self->menu);
  g_object_unref(self->status);
  g_object_unref(self->analysis);
  g_object_unref(self->document);
  G_OBJECT_CLASS(hf_gantt_area_parent_class)->finalize(object);
}

static void hf_gantt_area_class_init(HfGanttAreaClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->dispose = dispose;
  object_class->finalize = finalize;
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->snapshot = snapshot;
  widget_class->size_allocate = size_allocate;
  widget_class->focus = focus;
  gtk_widget_class_set_css_name(widget_class, "gantt");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
}

static void hf_gantt_area_init(HfGanttArea *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  self->fitted = TRUE;
  self->view = (HfGanttView){.scale = 1, .row_height = 1};
  self->style = hf_widget_style(widget);
  self->labels = hf_gantt_labels_new();
  self->waiting_tasks = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->stand_ins = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)gtk_widget_unparent);
  gtk_widget_set_focusable(widget, TRUE);
  gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
  hf_widget_set_name_for_readers(GTK_WIDGET(self), _("Gantt Chart"));
  hf_widget_follow_style(widget);
  g_signal_connect(self, "notify::scale-factor", G_CALLBACK(invalidate), NULL);
  hf_gantt_area_init_pointer(self);
  hf_gantt_area_init_commands(self);
}

GtkWidget *hf_gantt_area_new(HfDocument *document, HfAnalysis *analysis, GtkLabel *status,
                             GMenuModel *menu)
{
  HfGanttArea *self = g_object_new(HF_TYPE_GANTT_AREA, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  self->status = g_object_ref(status);
  self->menu = g_object_ref(menu);
  g_signal_connect_object(document, "invalidated", G_CALLBACK(invalidated), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "changed", G_CALLBACK(model_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "selection-changed", G_CALLBACK(selection_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "highlight-changed", G_CALLBACK(gtk_widget_queue_draw), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "reveal", G_CALLBACK(reveal_cursor), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "what-if-changed", G_CALLBACK(invalidate), self,
                          G_CONNECT_SWAPPED);
  invalidated(self);
  model_changed(self);
  return GTK_WIDGET(self);
}

GActionGroup *hf_gantt_area_actions(HfGanttArea *self)
{
  return G_ACTION_GROUP(self->actions);
}
