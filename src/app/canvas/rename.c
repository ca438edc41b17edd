/* Renaming in place, in an entry that is laid over the element. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "model/editing/editing.h"

#define LEAST_WIDTH 130

void hf_canvas_stop_renaming(HfCanvas *self)
{
  GtkWidget *entry = GTK_WIDGET(self->name_entry);
  self->renamed = HF_NO_KEY;
  if (!gtk_widget_get_visible(entry))
    return;
  if (gtk_widget_get_state_flags(entry) & GTK_STATE_FLAG_FOCUS_WITHIN) {
    gtk_widget_grab_focus(self->area);
    hf_canvas_announce_cursor(self);
  }
  gtk_widget_set_visible(entry, FALSE);
}

/* A name that is refused stays in the entry, to be mended. */
static void apply_name(HfCanvas *self)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  const HfElement *element = hf_model_get(model, self->renamed);
  const char *name = gtk_editable_get_text(GTK_EDITABLE(self->name_entry));
  if (!element || g_str_equal(name, hf_element_name(element))) {
    hf_canvas_stop_renaming(self);
  } else if (hf_editing_rename(model, self->renamed, name, &error)) {
    hf_canvas_stop_renaming(self);
    hf_canvas_hint(self, HF_HINT_ADVICE, NULL);
    hf_canvas_commit(self, model, _("Rename"));
  } else {
    gtk_widget_add_css_class(GTK_WIDGET(self->name_entry), "error");
    hf_canvas_hint(self, HF_HINT_REFUSAL, error->message);
  }
}

static void settle_name(gpointer canvas)
{
  g_autoptr(HfCanvas) self = canvas;
  if (!gtk_widget_get_root(GTK_WIDGET(self)) ||
      gtk_widget_get_focus_child(GTK_WIDGET(self->name_entry)))
    return;
  apply_name(self);
  hf_canvas_stop_renaming(self);
}

/* The focus must not be moved again while it is on its way. */
static void focus_left(HfCanvas *self)
{
  if (self->renamed)
    g_idle_add_once(settle_name, g_object_ref(self));
}

static gboolean escape_pressed(GtkWidget *entry, GVariant *unused, gpointer canvas)
{
  hf_canvas_stop_renaming(canvas);
  hf_canvas_hint(canvas, HF_HINT_ADVICE, NULL);
  return TRUE;
}

static gboolean place_entry(GtkOverlay *overlay, GtkWidget *child, GdkRectangle *place,
                            HfCanvas *self)
{
  if (child != GTK_WIDGET(self->name_entry) || !self->renamed)
    return FALSE;
  HfPick pick = {self->renamed, HF_NO_KEY};
  HfBox box = hf_camera_show_box(self->camera, hf_scene_pick_box(hf_canvas_scene(self), pick));
  HfSize view = hf_canvas_view_size(self);
  GtkRequisition least;
  gtk_widget_get_preferred_size(child, &least, NULL);
  place->width = MAX(MAX(least.width, LEAST_WIDTH), (int)fmin(hf_box_width(box) + 8, view.width));
  place->height = least.height;
  place->x =
      (int)fmax(0, fmin(hf_box_centre(box).x - place->width / 2.0, view.width - place->width));
  place->y =
      (int)fmax(0, fmin(hf_box_centre(box).y - place->height / 2.0, view.height - place->height));
  return TRUE;
}

static void rename_cursor(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  GtkWidget *entry = GTK_WIDGET(self->name_entry);
  const HfElement *element = hf_model_get(hf_canvas_model(self), self->cursor.key);
  if (!element || !element->id || self->cursor.item ||
      hf_box_is_empty(hf_scene_pick_box(hf_canvas_scene(self), self->cursor)))
    return;
  self->renamed = element->key;
  gtk_editable_set_text(GTK_EDITABLE(entry), hf_element_name(element));
  gtk_widget_remove_css_class(entry, "error");
  gtk_widget_set_visible(entry, TRUE);
  gtk_widget_grab_focus(entry);
  gtk_widget_queue_draw(self->area);
}

void hf_canvas_init_rename(HfCanvas *self)
{
  static const GActionEntry entries[] = {{.name = "rename", .activate = rename_cursor}};
  GtkWidget *entry = GTK_WIDGET(self->name_entry);
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
  g_signal_connect_swapped(entry, "activate", G_CALLBACK(apply_name), self);
  g_signal_connect(gtk_widget_get_parent(entry), "get-child-position", G_CALLBACK(place_entry),
                   self);

  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(focus_left), self);
  gtk_widget_add_controller(entry, focus);
  GtkEventController *keys = gtk_shortcut_controller_new();
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(keys),
      gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                       gtk_callback_action_new(escape_pressed, self, NULL)));
  gtk_widget_add_controller(entry, keys);
}
