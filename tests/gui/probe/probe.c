/* A GIO module that the driver loads into the program.
 *
 * It answers each "?" on the socket HOLDFAST_PROBE with a byte, once the program has handled the
 * events that were sent and has drawn what they changed. Sleeping for a guessed time instead is
 * both slower and wrong on a busy machine.
 *
 * The answer is "b" while a window shows the busy pointer, as a file chooser does that is still
 * reading its folder, and else ".". To "r" it gives the types of the renderer and surface. */
#include <fcntl.h>
#include <glib-unix.h>
#include <gtk/gtk.h>
#include <unistd.h>

#include "corrections.h"

/* A window that a compositor has hidden draws no frame, and one with a running progress bar may
 * leave no idle moment. */
#define LONGEST_MILLISECONDS 2000

typedef struct {
  int socket;
  guint idle, timer;
  gboolean drawn;
  GPtrArray *awaited; /* of Frame */
} Probe;

typedef struct {
  GtkWidget *window;
  GdkFrameClock *clock;
} Frame;

static Probe probe;

static void frame_free(Frame *frame)
{
  g_signal_handlers_disconnect_by_data(frame->window, frame);
  g_signal_handlers_disconnect_by_data(frame->clock, frame);
  g_object_unref(frame->window);
  g_object_unref(frame->clock);
  g_free(frame);
}

static gboolean shows_busy_pointer(void)
{
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *item = windows; item; item = item->next) {
    GdkCursor *cursor = gtk_widget_get_cursor(item->data);
    if (cursor && g_strcmp0(gdk_cursor_get_name(cursor), "progress") == 0)
      return TRUE;
  }
  return FALSE;
}

static void tell(const char *text)
{
  if (write(probe.socket, text, strlen(text)) < 0)
    g_printerr("The driver has gone.\n");
}

static void answer(void)
{
  g_clear_handle_id(&probe.idle, g_source_remove);
  g_clear_handle_id(&probe.timer, g_source_remove);
  g_ptr_array_set_size(probe.awaited, 0);
  tell(shows_busy_pointer() ? "b" : ".");
}

static gboolean on_timeout(gpointer unused)
{
  probe.timer = 0;
  answer();
  return G_SOURCE_REMOVE;
}

static gboolean on_idle(gpointer unused);

/* A compositor reads its input and its clients in either order, hence the second round trip. */
static void take_events(void)
{
  for (int i = 0; i < 2 && gdk_display_get_default(); i++)
    gdk_display_sync(gdk_display_get_default());
  probe.idle = g_idle_add_full(G_PRIORITY_LOW, on_idle, NULL, NULL);
}

static void on_frame(Frame *frame)
{
  g_ptr_array_remove(probe.awaited, frame);
  if (probe.awaited->len == 0)
    take_events();
}

/* Pointer motion is delivered, and widgets get their places, only with a frame. */
static void ask_for_frames(void)
{
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *item = windows; item; item = item->next) {
    if (!gtk_widget_get_mapped(item->data))
      continue;
    Frame *frame = g_new(Frame, 1);
    *frame =
        (Frame){g_object_ref(item->data), g_object_ref(gtk_widget_get_frame_clock(item->data))};
    g_ptr_array_add(probe.awaited, frame);
    g_signal_connect_swapped(frame->clock, "after-paint", G_CALLBACK(on_frame), frame);
    g_signal_connect_swapped(frame->window, "unmap", G_CALLBACK(on_frame), frame);
    gdk_frame_clock_request_phase(frame->clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  }
}

static gboolean on_idle(gpointer unused)
{
  probe.idle = 0;
  if (!probe.drawn)
    ask_for_frames();
  probe.drawn = TRUE;
  if (probe.awaited->len == 0)
    answer();
  return G_SOURCE_REMOVE;
}

static void name_renderer(void)
{
  g_autoptr(GtkNative) window = g_list_model_get_item(gtk_window_get_toplevels(), 0);
  g_autofree char *names = g_strjoin(" ", G_OBJECT_TYPE_NAME(gtk_native_get_renderer(window)),
                                     G_OBJECT_TYPE_NAME(gtk_native_get_surface(window)), NULL);
  tell(names);
}

static gboolean on_asked(int socket, GIOCondition condition, gpointer unused)
{
  char byte;
  if (read(socket, &byte, 1) != 1)
    return G_SOURCE_REMOVE;
  if (byte == 'r') {
    name_renderer();
    return G_SOURCE_CONTINUE;
  }
  probe.drawn = FALSE;
  probe.timer = g_timeout_add(LONGEST_MILLISECONDS, on_timeout, NULL);
  take_events();
  return G_SOURCE_CONTINUE;
}

/* GTK 4.8 warns when a menu opens on a press and then gets the release, even for its own entries.
 * This is the one warning that does not end the program. */
static GLogWriterOutput write_log(GLogLevelFlags level, const GLogField *fields, gsize n_fields,
                                  gpointer unused)
{
  for (gsize i = 0; i < n_fields; i++)
    if (g_str_equal(fields[i].key, "MESSAGE") && fields[i].length < 0 &&
        g_str_has_prefix(fields[i].value, "Broken accounting of active state"))
      return G_LOG_WRITER_HANDLED;
  return g_log_writer_default(level, fields, n_fields, NULL);
}

void g_io_module_load(GIOModule *module)
{
  const char *socket = g_getenv("HOLDFAST_PROBE");
  if (!socket || g_strcmp0(g_get_application_name(), "Holdfast") != 0)
    return;
  g_type_module_use(G_TYPE_MODULE(module));
  probe.socket = (int)g_ascii_strtoll(socket, NULL, 10);
  probe.awaited = g_ptr_array_new_with_free_func((GDestroyNotify)frame_free);
  fcntl(probe.socket, F_SETFD, FD_CLOEXEC);
  g_unix_fd_add(probe.socket, G_IO_IN, on_asked, NULL);
  hf_probe_correct_accessibility();
  if (gtk_get_minor_version() == 8)
    g_log_set_writer_func(write_log, NULL, NULL);
}

void g_io_module_unload(GIOModule *module)
{
}
