/* Context menus and small questions. A canvas has one open at a time. */
#include "config.h"

#include "app/canvas/canvas-private.h"
#include "app/canvas/chooser.h"

void hf_canvas_close_popover(HfCanvas *self)
{
  if (self->popover)
    g_signal_handlers_disconnect_by_data(self->popover, self);
  g_clear_handle_id(&self->popover_idle, g_source_remove);
  g_clear_pointer(&self->popover, gtk_widget_unparent);
  self->menu_spot = (HfSpot){NAN, NAN};
}

static gboolean discard(gpointer canvas)
{
  HfCanvas *self = canvas;
  self->popover_idle = 0;
  hf_canvas_close_popover(self);
  return G_SOURCE_REMOVE;
}

/* A menu closes before its action runs, and the action needs the menu and its spot. */
static void closed(HfCanvas *self)
{
  gtk_widget_grab_focus(self->area);
  hf_canvas_announce_cursor(self);
  if (!self->popover_idle)
    self->popover_idle = g_idle_add(discard, self);
}

static void unparent_later(gpointer popover)
{
  if (gtk_widget_get_parent(popover))
    gtk_widget_unparent(popover);
  g_object_unref(popover);
}

static void open_at(HfCanvas *self, GtkWidget *popover, HfSpot point)
{
  /* The one before may be the menu whose action is running. */
  if (self->popover) {
    g_signal_handlers_disconnect_by_data(self->popover, self);
    gtk_popover_popdown(GTK_POPOVER(self->popover));
    g_idle_add_once(unparent_later, g_object_ref(g_steal_pointer(&self->popover)));
  }
  hf_canvas_close_popover(self);
  graphene_point_t at = GRAPHENE_POINT_INIT(point.x, point.y);
  if (!gtk_widget_compute_point(self->area, GTK_WIDGET(self), &at, &at))
    at = GRAPHENE_POINT_INIT(0, 0);
  self->popover = popover;
  gtk_widget_set_parent(popover, GTK_WIDGET(self));
  gtk_popover_set_pointing_to(GTK_POPOVER(popover), &(GdkRectangle){(int)at.x, (int)at.y, 1, 1});
  gtk_popover_set_has_arrow(GTK_POPOVER(popover), FALSE);
  g_signal_connect_swapped(popover, "closed", G_CALLBACK(closed), self);
  gtk_popover_popup(GTK_POPOVER(popover));
}

void hf_canvas_open_menu(HfCanvas *self, HfPick pick, HfSpot point)
{
  GMenu *menu = self->part == HF_PART_NETWORK ? self->network_menu : self->workflow_menu;
  if (pick.item)
    menu = self->chip_menu;
  else if (hf_key_tag(pick.key) == HF_TAG_RISK)
    menu = self->risk_menu;
  else if (pick.key)
    menu =
        hf_key_tag(pick.key) == hf_part_edge_tag(self->part) ? self->edge_menu : self->vertex_menu;
  GtkWidget *popover = gtk_popover_menu_new_from_model(G_MENU_MODEL(menu));
  gtk_widget_set_halign(popover, GTK_ALIGN_START);
  open_at(self, popover, point);
  self->menu_spot = hf_camera_find(self->camera, point);
}

static HfSpot under_toolbar(HfCanvas *self)
{
  return (HfSpot){hf_canvas_view_size(self).width / 2, 6};
}

void hf_canvas_choose(HfCanvas *self, const char *title, const GArray *keys, HfChosenFunc chosen)
{
  GtkWidget *chooser = hf_chooser_new(title, self->document, keys);
  g_signal_connect_swapped(chooser, "chosen", G_CALLBACK(chosen), self);
  open_at(self, chooser, under_toolbar(self));
}

typedef struct {
  HfCanvas *canvas;
  GtkSpinButton *count;
  HfSpot spot;
  HfCountFunc answered;
} RackQuestion;

static void rack_confirmed(RackQuestion *question)
{
  gtk_spin_button_update(question->count);
  gtk_popover_popdown(GTK_POPOVER(question->canvas->popover));
  question->answered(question->canvas, gtk_spin_button_get_value_as_int(question->count),
                     question->spot);
}

void hf_canvas_ask_rack_size(HfCanvas *self, HfSpot spot, HfCountFunc answered)
{
  g_autoptr(GtkBuilder) builder =
      gtk_builder_new_from_resource(HF_RESOURCE_PATH "/ui/canvas-rack.ui");
  GObject *popover = gtk_builder_get_object(builder, "popover");
  RackQuestion *question = g_new(RackQuestion, 1);
  *question = (RackQuestion){self, GTK_SPIN_BUTTON(gtk_builder_get_object(builder, "count")), spot,
                             answered};
  g_object_set_data_full(popover, "question", question, g_free);
  g_signal_connect_swapped(gtk_builder_get_object(builder, "add"), "clicked",
                           G_CALLBACK(rack_confirmed), question);
  g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(question->count)), "activate",
                           G_CALLBACK(rack_confirmed), question);
  open_at(self, GTK_WIDGET(popover), under_toolbar(self));
}
