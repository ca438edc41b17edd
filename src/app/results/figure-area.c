#include "app/results/figure-area.h"

#include <math.h>

#include "app/results/widget-style.h"
#include "app/widgets.h"

/* A small diagram is enlarged no further. */
#define MAX_ZOOM 1.3

struct _HfFigureArea {
  GtkWidget parent_instance;
  HfFigure *figure;
  guint row;
  GArray *lit, *cut;
  gboolean actual_size, shrunk;
  GtkAdjustment *adjustments[2]; /* by GtkOrientation */
  HfSize size;                   /* at which the figure is painted */
  GdkTexture *picture;           /* what shows of it, so that moving the pointer paints nothing */
  guint shrunk_notice;
  HfReadout readout;
  graphene_point_t pointer;
};

enum {
  PROP_ACTUAL_SIZE = 1,
  PROP_SHRUNK,
  PROP_HADJUSTMENT,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY
};

static guint row_picked_signal;

G_DEFINE_FINAL_TYPE_WITH_CODE(HfFigureArea, hf_figure_area, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static void repaint(HfFigureArea *self)
{
  g_clear_object(&self->picture);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void drop_readout(HfFigureArea *self)
{
  hf_readout_clear(&self->readout);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_scrolled(HfFigureArea *self)
{
  drop_readout(self);
  repaint(self);
}

/* Where the figure's top left corner lies in the widget. */
static double origin(HfFigureArea *self, GtkOrientation orientation)
{
  double length = orientation == GTK_ORIENTATION_HORIZONTAL ? self->size.width : self->size.height;
  double spare = gtk_widget_get_size(GTK_WIDGET(self), orientation) - length;
  GtkAdjustment *adjustment = self->adjustments[orientation];

  return round(spare >= 0 || !adjustment ? spare / 2 : -gtk_adjustment_get_value(adjustment));
}

static HfStyle current_style(HfFigureArea *self)
{
  HfStyle style = hf_widget_style(GTK_WIDGET(self));

  style.emphasis = (HfEmphasis){self->row, self->lit, self->cut};
  return style;
}

static void notify_shrunk(gpointer data)
{
  HF_FIGURE_AREA(data)->shrunk_notice = 0;
  g_object_notify(data, "shrunk");
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  HfFigureArea *self = HF_FIGURE_AREA(widget);
  HfStyle style = current_style(self);
  HfSize least = self->figure ? hf_figure_minimum_size(self->figure, &style) : (HfSize){1, 1};
  HfSize size = {width, height};
  gboolean shrunk = fmin(width / least.width, height / least.height) < 0.85;

  if (self->actual_size && shrunk)
    size = (HfSize){fmax(width, least.width), fmax(height, least.height)};
  if (self->figure && !self->figure->class->minimum) {
    double zoom = self->actual_size && shrunk ? 1 : MAX_ZOOM;

    size = (HfSize){fmin(size.width, least.width * zoom), fmin(size.height, least.height * zoom)};
  }
  self->size = size;
  for (GtkOrientation way = GTK_ORIENTATION_HORIZONTAL; way <= GTK_ORIENTATION_VERTICAL; way++) {
    double page = way == GTK_ORIENTATION_HORIZONTAL ? width : height;
    double whole = fmax(way == GTK_ORIENTATION_HORIZONTAL ? size.width : size.height, page);

    if (self->adjustments[way])
      gtk_adjustment_configure(self->adjustments[way],
                               gtk_adjustment_get_value(self->adjustments[way]), 0, whole,
                               page / 10, page * 0.9, page);
  }
  /* Listeners show and hide widgets, which may not happen during an allocation. */
  if (shrunk != self->shrunk && !self->shrunk_notice)
    self->shrunk_notice = g_idle_add_once(notify_shrunk, self);
  self->shrunk = shrunk;
  repaint(self);
}

static GdkTexture *paint_picture(HfFigureArea *self, const HfStyle *style)
{
  GtkWidget *widget = GTK_WIDGET(self);
  int scale = gtk_widget_get_scale_factor(widget);
  cairo_surface_t *surface =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, gtk_widget_get_width(widget) * scale,
                                 gtk_widget_get_height(widget) * scale);
  cairo_t *cr = cairo_create(surface);

  hf_set_color(cr, style->ground);
  cairo_paint(cr);
  cairo_scale(cr, scale, scale);
  cairo_translate(cr, origin(self, GTK_ORIENTATION_HORIZONTAL),
                  origin(self, GTK_ORIENTATION_VERTICAL));
  hf_figure_paint(self->figure, cr, self->size, style);
  cairo_destroy(cr);
  return hf_texture_from_surface(surface);
}

static void paint_readout(HfFigureArea *self, cairo_t *cr, HfSize room, const HfStyle *style)
{
  double em = style->font_size, padding = em / 2;
  double x = self->readout.x + origin(self, GTK_ORIENTATION_HORIZONTAL);
  double y = self->readout.y + origin(self, GTK_ORIENTATION_VERTICAL);
  g_autoptr(PangoLayout) text = hf_text_layout(
      style, self->readout.text,
      (HfTextOptions){.max_width = fmax(fmin(30 * em, room.width - 2 * em), em), .max_lines = 4});
  HfSize size = hf_text_layout_size(text);
  double width = size.width + 2 * padding, height = size.height + 2 * padding;

  if (isfinite(x) && isfinite(y)) {
    cairo_arc(cr, x, y, 0.4 * em, 0, 2 * G_PI);
    hf_set_color(cr, style->ink);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
  } else {
    x = self->pointer.x;
    y = self->pointer.y;
  }
  x = round(fmax(x + em + width <= room.width ? x + em : x - em - width, 0));
  y = round(fmax(fmin(y - em - height >= 0 ? y - em - height : y + em, room.height - height), 0));
  hf_rounded_rectangle(cr, x, y, width, height, padding);
  hf_set_color(cr, hf_color_mix(style->ground, style->ink, 0.92));
  cairo_fill(cr);
  hf_set_color(cr, style->ground);
  hf_text_show(cr, text, x + padding, y + padding);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
  HfFigureArea *self = HF_FIGURE_AREA(widget);
  HfSize room = {gtk_widget_get_width(widget), gtk_widget_get_height(widget)};
  graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, room.width, room.height);
  HfStyle style = current_style(self);

  if (!self->figure || room.width < 1 || room.height < 1)
    return;
  if (!self->picture)
    self->picture = paint_picture(self, &style);
  gtk_snapshot_append_texture(snapshot, self->picture, &bounds);
  if (self->readout.text) {
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);

    paint_readout(self, cr, room, &style);
    cairo_destroy(cr);
  }
}

static void on_motion(HfFigureArea *self, double x, double y)
{
  HfStyle style = current_style(self);

  drop_readout(self);
  self->pointer = GRAPHENE_POINT_INIT(x, y);
  self->readout.row = HF_NO_ROW;
  if (self->figure)
    hf_figure_read(self->figure, self->size, &style, x - origin(self, GTK_ORIENTATION_HORIZONTAL),
                   y - origin(self, GTK_ORIENTATION_VERTICAL), &self->readout);
}

static void pick(HfFigureArea *self, guint row)
{
  if (row != self->row)
    g_signal_emit(self, row_picked_signal, 0, row);
}

static void on_click(HfFigureArea *self, int n_presses, double x, double y)
{
  gtk_widget_grab_focus(GTK_WIDGET(self));
  on_motion(self, x, y);
  pick(self, self->readout.row);
}

static gboolean on_key(HfFigureArea *self, guint key)
{
  const HfTable *table = self->figure ? self->figure->table : NULL;
  guint n_rows = table ? hf_table_n_rows(table) : 0, row = self->row;

  if (n_rows == 0 || !hf_table_has_keys(table))
    return FALSE;
  if (key == GDK_KEY_Down)
    pick(self, row == HF_NO_ROW ? 0 : MIN(row + 1, n_rows - 1));
  else if (key == GDK_KEY_Up)
    pick(self, row == HF_NO_ROW || row == 0 ? 0 : row - 1);
  else if (key == GDK_KEY_Escape && row != HF_NO_ROW)
    pick(self, HF_NO_ROW);
  else
    return FALSE;
  return TRUE;
}

void hf_figure_area_set_figure(HfFigureArea *self, const HfFigure *figure)
{
  g_autoptr(HfFigure) old = self->figure;

  self->figure = figure ? hf_figure_ref(figure) : NULL;
  hf_widget_set_name_for_readers(GTK_WIDGET(self), figure ? figure->title : "");
  on_scrolled(self);
  gtk_widget_queue_allocate(GTK_WIDGET(self));
}

void hf_figure_area_set_row(HfFigureArea *self, guint row)
{
  self->row = row;
  repaint(self);
}

static void copy_keys(GArray **kept, const GArray *keys)
{
  g_clear_pointer(kept, g_array_unref);
  *kept = keys ? g_array_copy((GArray *)keys) : NULL;
}

void hf_figure_area_set_lit(HfFigureArea *self, const GArray *lit, const GArray *cut)
{
  copy_keys(&self->lit, lit);
  copy_keys(&self->cut, cut);
  repaint(self);
}

static void set_adjustment(HfFigureArea *self, GtkOrientation orientation,
                           GtkAdjustment *adjustment)
{
  if (self->adjustments[orientation])
    g_signal_handlers_disconnect_by_data(self->adjustments[orientation], self);
  g_set_object(&self->adjustments[orientation], adjustment);
  if (adjustment)
    g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  HfFigureArea *self = HF_FIGURE_AREA(object);

  if (id == PROP_ACTUAL_SIZE)
    self->actual_size = g_value_get_boolean(value);
  else if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    set_adjustment(self, id - PROP_HADJUSTMENT, g_value_get_object(value));
  gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  HfFigureArea *self = HF_FIGURE_AREA(object);

  if (id == PROP_ACTUAL_SIZE || id == PROP_SHRUNK)
    g_value_set_boolean(value, id == PROP_SHRUNK ? self->shrunk : self->actual_size);
  else if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object(value, self->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void dispose(GObject *object)
{
  HfFigureArea *self = HF_FIGURE_AREA(object);

  set_adjustment(self, GTK_ORIENTATION_HORIZONTAL, NULL);
  set_adjustment(self, GTK_ORIENTATION_VERTICAL, NULL);
  g_clear_handle_id(&self->shrunk_notice, g_source_remove);
  g_clear_pointer(&self->figure, hf_figure_unref);
  g_clear_pointer(&self->lit, g_array_unref);
  g_clear_pointer(&self->cut, g_array_unref);
  g_clear_object(&self->picture);
  hf_readout_clear(&self->readout);
  G_OBJECT_CLASS(hf_figure_area_parent_class)->dispose(object);
}

static void hf_figure_area_class_init(HfFigureAreaClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->dispose = dispose;
  widget_class->size_allocate = size_allocate;
  widget_class->snapshot = snapshot;
  g_object_class_install_property(
      object_class, PROP_ACTUAL_SIZE,
      g_param_spec_boolean("actual-size", NULL, NULL, FALSE, G_PARAM_READWRITE));
  g_object_class_install_property(
      object_class, PROP_SHRUNK,
      g_param_spec_boolean("shrunk", NULL, NULL, FALSE, G_PARAM_READABLE));
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  row_picked_signal = g_signal_new("row-picked", HF_TYPE_FIGURE_AREA, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  gtk_widget_class_set_css_name(widget_class, "figurearea");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void hf_figure_area_init(HfFigureArea *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkEventController *keys = gtk_event_controller_key_new();
  GtkGesture *click = gtk_gesture_click_new();

  self->row = HF_NO_ROW;
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(drop_readout), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_click), self);
  g_signal_connect(self, "notify::scale-factor", G_CALLBACK(repaint), NULL);
  gtk_widget_add_controller(widget, motion);
  gtk_widget_add_controller(widget, keys);
  gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
  gtk_widget_set_focusable(widget, TRUE);
  hf_widget_follow_style(widget);
}
