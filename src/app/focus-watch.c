#include "app/focus-watch.h"

struct _HfFocusWatch {
  GObject parent;
  GtkRoot *root; /* while the focus is on its way */
  guint idle;
};

G_DEFINE_FINAL_TYPE(HfFocusWatch, hf_focus_watch, G_TYPE_OBJECT)

static guint left_signal;

static void stop_waiting(HfFocusWatch *self)
{
  g_clear_handle_id(&self->idle, g_source_remove);
  if (self->root)
    g_signal_handlers_disconnect_by_data(self->root, self);
  g_clear_weak_pointer(&self->root);
}

static void arrived(HfFocusWatch *self)
{
  stop_waiting(self);
  g_signal_emit(self, left_signal, 0);
}

static gboolean on_idle(gpointer watch)
{
  HF_FOCUS_WATCH(watch)->idle = 0;
  arrived(watch);
  return G_SOURCE_REMOVE;
}

/* A move ends with a notification, before the click that caused it goes on. The idle is for a
 * window that loses the focus as a whole. */
static void leaving(HfFocusWatch *self, GtkEventController *controller)
{
  stop_waiting(self);
  g_set_weak_pointer(&self->root, gtk_widget_get_root(gtk_event_controller_get_widget(controller)));
  if (self->root)
    g_signal_connect_swapped(self->root, "notify::focus-widget", G_CALLBACK(arrived), self);
  self->idle = g_idle_add_full(G_PRIORITY_HIGH, on_idle, self, NULL);
}

static void hf_focus_watch_dispose(GObject *object)
{
  stop_waiting(HF_FOCUS_WATCH(object));
  G_OBJECT_CLASS(hf_focus_watch_parent_class)->dispose(object);
}

static void hf_focus_watch_class_init(HfFocusWatchClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_focus_watch_dispose;
  left_signal = g_signal_new("left", HF_TYPE_FOCUS_WATCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 0);
}

static void hf_focus_watch_init(HfFocusWatch *self)
{
}

HfFocusWatch *hf_focus_watch_add(GtkWidget *widget)
{
  HfFocusWatch *self = g_object_new(HF_TYPE_FOCUS_WATCH, NULL);
  GtkEventController *controller = gtk_event_controller_focus_new();
  g_signal_connect_swapped(controller, "leave", G_CALLBACK(leaving), self);
  g_object_set_data_full(G_OBJECT(controller), "hf-focus-watch", self, g_object_unref);
  gtk_widget_add_controller(widget, controller);
  return self;
}
