#include "app/sheet-private.h"

#include <math.h>

#include "app/widgets.h"

G_DEFINE_FINAL_TYPE(HfSheet, hf_sheet, GTK_TYPE_WIDGET)

static HfSheetSlot *slot_at(HfSheet *self, guint line, guint place)
{
  return ((GPtrArray *)self->lines->pdata[line])->pdata[place];
}

static guint n_places(HfSheet *self)
{
  return self->lines->len > 0 ? ((GPtrArray *)self->lines->pdata[0])->len : 0;
}

static guint first_shown(GtkAdjustment *adjustment)
{
  return (guint)round(gtk_adjustment_get_value(adjustment));
}

static guint column_at(HfSheet *self, guint place)
{
  return place < self->n_frozen ? place : place + first_shown(self->across);
}

static HfSheetSlot *focused_slot(HfSheet *self)
{
  const GtkWidget *focus = gtk_widget_get_focus_child(GTK_WIDGET(self));
  for (guint line = 0; focus && line < self->lines->len; line++)
    for (guint place = 0; place < n_places(self); place++)
      if (slot_at(self, line, place)->widget == focus)
        return slot_at(self, line, place);
  return NULL;
}

/* Slots past the end wait for the next allocation to remove them. */
static void bind_all(HfSheet *self)
{
  for (guint line = 0; line < self->lines->len; line++) {
    const guint row = line == 0 ? HF_SHEET_HEADING : first_shown(self->down) + line - 1;
    for (guint place = 0; place < n_places(self); place++)
      if ((line == 0 || row < self->n_rows) && column_at(self, place) < self->n_columns)
        hf_sheet_slot_bind(slot_at(self, line, place), row, column_at(self, place));
  }
}

static void on_scrolled(HfSheet *self)
{
  if (self->binding)
    return;
  HfSheetSlot *focused = focused_slot(self);
  if (focused)
    hf_sheet_slot_flush(focused);
  bind_all(self);
  if (focused) {
    self->cursor_row = focused->row;
    self->cursor_column = focused->column;
  }
  gtk_widget_queue_allocate(GTK_WIDGET(self));
}

typedef struct {
  int digit, row, heading;
} Metrics;

static Metrics metrics_of(HfSheet *self)
{
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), "0");
  int width = 0, height = 0;
  pango_layout_get_pixel_size(layout, &width, &height);
  return (Metrics){width, MAX(32, height + 12), 2 * height + 6};
}

static int column_width(HfSheet *self, guint column, Metrics metrics)
{
  const int digits = (int)self->source->width(self->owner, column);
  return digits > 0 ? digits * metrics.digit + 16 : 40;
}

static void hf_sheet_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                             int *minimum, int *natural, int *minimum_baseline,
                             int *natural_baseline)
{
  HfSheet *self = HF_SHEET(widget);
  const Metrics metrics = metrics_of(self);
  *minimum_baseline = *natural_baseline = -1;
  if (orientation == GTK_ORIENTATION_VERTICAL) {
    *minimum = metrics.heading + 2 * metrics.row;
    *natural = metrics.heading + (int)CLAMP(self->n_rows, 2, 8) * metrics.row;
    return;
  }
  *minimum = *natural = 24;
  for (guint column = 0; column < MIN(self->n_columns, 8); column++) {
    *natural += column_width(self, column, metrics);
    *minimum = column <= self->n_frozen ? *natural : *minimum;
  }
}

static void resize_pool(HfSheet *self, guint n_lines, guint places)
{
  g_ptr_array_set_size(self->lines, (int)MIN(n_lines, self->lines->len));
  while (self->lines->len < n_lines)
    g_ptr_array_add(self->lines,
                    g_ptr_array_new_with_free_func((GDestroyNotify)hf_sheet_slot_free));
  for (guint line = 0; line < n_lines; line++) {
    GPtrArray *slots = self->lines->pdata[line];
    g_ptr_array_set_size(slots, (int)MIN(places, slots->len));
    while (slots->len < places) {
      HfSheetSlot *slot = g_new0(HfSheetSlot, 1);
      slot->sheet = self;
      g_ptr_array_add(slots, slot);
    }
  }
}

static void place_child(GtkWidget *child, GtkAllocation area)
{
  int least = 0;
  gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  area.width = MAX(area.width, least);
  gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, area.width, &least, NULL, NULL, NULL);
  area.height = MAX(area.height, least);
  gtk_widget_size_allocate(child, &area, -1);
}

/* How many columns fit, counted from the last, so that the last can always be reached. */
static guint count_places(HfSheet *self, int width, Metrics metrics)
{
  guint places = 0;
  for (; places < self->n_columns; places++) {
    width -= column_width(
        self, places < self->n_frozen ? places : self->n_columns - 1 - (places - self->n_frozen),
        metrics);
    if (width < 0 && places > self->n_frozen)
      break;
  }
  return places;
}

static void set_range(GtkAdjustment *adjustment, guint length, guint shown)
{
  gtk_adjustment_configure(adjustment, MIN(gtk_adjustment_get_value(adjustment), length - shown), 0,
                           length, 1, MAX(shown, 2) - 1, shown);
}

static void hf_sheet_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  HfSheet *self = HF_SHEET(widget);
  Metrics metrics = metrics_of(self);
  int bar = 0;
  gtk_widget_measure(self->down_bar, GTK_ORIENTATION_HORIZONTAL, -1, &bar, NULL, NULL, NULL);
  const gboolean wide = count_places(self, width - bar, metrics) < self->n_columns;
  height -= wide ? bar : 0;
  const guint rows = MIN(self->n_rows, (guint)MAX(1, (height - metrics.heading) / metrics.row));
  const guint places = count_places(self, width - bar, metrics);
  width -= rows < self->n_rows ? bar : 0;
  /* A gap below the last row in view would look like the table's end. */
  if (rows < self->n_rows)
    metrics.row = MAX(metrics.row, (height - metrics.heading) / (int)rows);

  self->binding = TRUE;
  set_range(self->down, self->n_rows, rows);
  set_range(self->across, self->n_columns - MIN(places, self->n_frozen),
            places - MIN(places, self->n_frozen));
  self->binding = FALSE;
  if (self->lines->len != rows + 1 || n_places(self) != places) {
    resize_pool(self, rows + 1, places);
    bind_all(self);
  }

  int fixed = 0, stretching = 0;
  for (guint place = 0; place < places; place++)
    *(self->source->width(self->owner, column_at(self, place)) ? &stretching : &fixed) +=
        column_width(self, column_at(self, place), metrics);
  const double stretch = MIN(2, (double)(width - fixed) / MAX(stretching, 1));
  for (guint place = 0, x = 0; place < places; place++) {
    const guint column = column_at(self, place);
    const int own = (int)(column_width(self, column, metrics) *
                          (self->source->width(self->owner, column) ? stretch : 1));
    for (guint line = 0; line <= rows; line++)
      place_child(slot_at(self, line, place)->widget,
                  line == 0
                      ? (GtkAllocation){(int)x, 0, own, metrics.heading}
                      : (GtkAllocation){(int)x, metrics.heading + (int)(line - 1) * metrics.row,
                                        own, metrics.row});
    x += own;
  }
  gtk_widget_set_child_visible(self->down_bar, rows < self->n_rows);
  gtk_widget_set_child_visible(self->across_bar, wide);
  if (rows < self->n_rows)
    place_child(self->down_bar,
                (GtkAllocation){width, metrics.heading, bar, height - metrics.heading});
  if (wide)
    place_child(self->across_bar, (GtkAllocation){0, height, width, bar});
}

static void bring_into_view(GtkAdjustment *adjustment, guint index)
{
  if (gtk_adjustment_get_page_size(adjustment) > 0)
    gtk_adjustment_clamp_page(adjustment, index, index + 1);
}

void hf_sheet_show_row(HfSheet *self, guint row)
{
  bring_into_view(self->down, row);
}

/* Moves the focus by whole steps to the nearest cell that takes it. Returns whether there is one.
 */
static gboolean move_cursor(HfSheet *self, HfSheetSlot *from, int rows, int columns)
{
  gint64 row = from->row == HF_SHEET_HEADING ? -1 : (gint64)from->row, column = from->column;
  hf_sheet_slot_flush(from);
  const gint64 start = row;
  row = CLAMP(row + rows, -1, (gint64)self->n_rows - 1);
  for (column += columns; row != start || columns != 0; column += columns) {
    if (row < -1 || row >= self->n_rows || column < 0 || column >= self->n_columns)
      return FALSE;
    if (hf_sheet_cell_type(self, (guint)row, (guint)column) != HF_CELL_LABEL) {
      if (row >= 0)
        hf_sheet_show_row(self, (guint)row);
      if (column >= self->n_frozen)
        bring_into_view(self->across, (guint)column - self->n_frozen);
      const guint line = row < 0 ? 0 : (guint)row - first_shown(self->down) + 1;
      const guint place = (guint)column - (column < self->n_frozen ? 0 : first_shown(self->across));
      return line < self->lines->len && place < n_places(self) &&
             gtk_widget_grab_focus(slot_at(self, line, place)->widget);
    }
    row += (rows > 0) - (rows < 0);
  }
  return FALSE;
}

/* The cursor stays on a value that is refused, since its correction is typed next. */
static void enter_cell(HfSheet *self, HfSheetSlot *slot)
{
  hf_sheet_slot_flush(slot);
  slot = focused_slot(self);
  if (slot && gtk_widget_has_css_class(slot->widget, "error"))
    gtk_editable_select_region(GTK_EDITABLE(slot->widget), 0, -1);
  else if (slot)
    move_cursor(self, slot, 1, 0);
}

static void on_clipboard(GObject *clipboard, GAsyncResult *result, gpointer data)
{
  g_autoptr(HfSheet) self = data;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!text || !self->owner)
    return;
  HfSheetSlot *slot = focused_slot(self);
  g_autofree char *trimmed = g_strstrip(g_strdup(text));
  if (slot && slot->type == HF_CELL_ENTRY && !strpbrk(trimmed, "\t\r\n")) {
    gtk_editable_delete_selection(GTK_EDITABLE(slot->widget));
    int position = gtk_editable_get_position(GTK_EDITABLE(slot->widget));
    gtk_editable_insert_text(GTK_EDITABLE(slot->widget), trimmed, -1, &position);
    gtk_editable_set_position(GTK_EDITABLE(slot->widget), position);
    return;
  }
  self->source->paste(self->owner, self->cursor_row < self->n_rows ? self->cursor_row : 0,
                      self->cursor_column < self->n_columns ? self->cursor_column : 0, text);
}

void hf_sheet_paste(HfSheet *self)
{
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_clipboard,
                                g_object_ref(self));
}

static gboolean on_key(HfSheet *self, guint key, guint code, GdkModifierType modifiers)
{
  HfSheetSlot *slot = focused_slot(self);
  if (!slot)
    return FALSE;
  const gboolean typing = slot->type == HF_CELL_ENTRY;
  const gboolean control = (modifiers & GDK_CONTROL_MASK) != 0;
  const int page = (int)gtk_adjustment_get_page_increment(self->down);
  if (control && gdk_keyval_to_lower(key) == GDK_KEY_v)
    hf_sheet_paste(self);
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    move_cursor(self, slot, (key == GDK_KEY_Up ? -1 : 1) * (control ? (int)self->n_rows : 1), 0);
  else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
    move_cursor(self, slot, key == GDK_KEY_Page_Up ? -page : page, 0);
  else if (typing && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter))
    enter_cell(self, slot);
  else if (!typing && (key == GDK_KEY_Left || key == GDK_KEY_Right))
    move_cursor(self, slot, 0, key == GDK_KEY_Left ? -1 : 1);
  else if (!control && (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab))
    return move_cursor(self, slot, 0, key == GDK_KEY_Tab ? 1 : -1);
  else if (typing && key == GDK_KEY_Escape &&
           g_strcmp0(slot->shown, gtk_editable_get_text(GTK_EDITABLE(slot->widget))) != 0)
    hf_sheet_slot_revert(slot);
  else
    return FALSE;
  return TRUE;
}

static gboolean on_wheel(HfSheet *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
  const gboolean in_pixels = gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_SURFACE;
  const gboolean sideways =
      (gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(wheel)) &
       GDK_SHIFT_MASK) != 0;
  const double down = gtk_adjustment_get_value(self->down);
  const double across = gtk_adjustment_get_value(self->across);
  gtk_adjustment_set_value(self->down, down + (sideways ? 0 : dy) * (in_pixels ? 0.08 : 3));
  gtk_adjustment_set_value(self->across, across + (sideways ? dy : dx) * (in_pixels ? 0.03 : 1));
  return down != gtk_adjustment_get_value(self->down) ||
         across != gtk_adjustment_get_value(self->across);
}

static void hf_sheet_dispose(GObject *object)
{
  HfSheet *self = HF_SHEET(object);
  self->owner = NULL;
  g_ptr_array_set_size(self->lines, 0);
  hf_widget_unparent_children(GTK_WIDGET(self));
  G_OBJECT_CLASS(hf_sheet_parent_class)->dispose(object);
}

static void hf_sheet_finalize(GObject *object)
{
  g_ptr_array_unref(HF_SHEET(object)->lines);
  G_OBJECT_CLASS(hf_sheet_parent_class)->finalize(object);
}

static void hf_sheet_class_init(HfSheetClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_sheet_dispose;
  G_OBJECT_CLASS(class)->finalize = hf_sheet_finalize;
  GTK_WIDGET_CLASS(class)->measure = hf_sheet_measure;
  GTK_WIDGET_CLASS(class)->size_allocate = hf_sheet_size_allocate;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "sheet");
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static GtkWidget *add_scrollbar(HfSheet *self, GtkOrientation orientation,
                                GtkAdjustment **adjustment)
{
  *adjustment = gtk_adjustment_new(0, 0, 0, 1, 1, 0);
  g_signal_connect_swapped(*adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
  GtkWidget *bar = gtk_scrollbar_new(orientation, *adjustment);
  gtk_widget_set_parent(bar, GTK_WIDGET(self));
  return bar;
}

static void hf_sheet_init(HfSheet *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  self->lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  self->cursor_row = HF_SHEET_HEADING;
  self->down_bar = add_scrollbar(self, GTK_ORIENTATION_VERTICAL, &self->down);
  self->across_bar = add_scrollbar(self, GTK_ORIENTATION_HORIZONTAL, &self->across);
  g_object_set(self, "overflow", GTK_OVERFLOW_HIDDEN, "vexpand", TRUE, NULL);

  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(widget, keys);
  GtkEventController *wheel =
      gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(on_wheel), self);
  gtk_widget_add_controller(widget, wheel);
}

HfSheet *hf_sheet_new(const HfSheetSource *source, GObject *owner, guint n_frozen)
{
  HfSheet *self = g_object_new(HF_TYPE_SHEET, NULL);
  self->source = source;
  self->owner = owner;
  self->n_frozen = n_frozen;
  return self;
}

void hf_sheet_reload(HfSheet *self, guint n_rows, guint n_columns)
{
  if (n_rows != self->n_rows || n_columns != self->n_columns)
    gtk_widget_queue_resize(GTK_WIDGET(self));
  self->n_rows = n_rows;
  self->n_columns = n_columns;
  const guint shown = MIN(n_rows, (guint)gtk_adjustment_get_page_size(self->down));
  self->binding = TRUE;
  set_range(self->down, n_rows, shown);
  self->binding = FALSE;
  bind_all(self);
}

guint hf_sheet_cursor_row(HfSheet *self)
{
  return self->cursor_row;
}
