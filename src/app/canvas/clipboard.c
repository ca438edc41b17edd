/* Cut, copy, paste and duplicate. The clipboard holds a clipping as a document, so it passes
 * between windows and between processes, and what comes from it is checked like any file. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "io/format.h"
#include "model/editing/clipping.h"

#define MIME_TYPE "application/x-holdfast-clipping+xml"

typedef struct {
  HfCanvas *canvas;
  HfSpot spot;
} Paste;

static void paste_free(Paste *paste)
{
  g_object_unref(paste->canvas);
  g_free(paste);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Paste, paste_free)

static HfModel *clip_selection(HfCanvas *self)
{
  const GArray *keys = hf_document_selection(self->document);
  return hf_clipping_new(hf_canvas_model(self), hf_canvas_strategy(self), (const HfKey *)keys->data,
                         keys->len);
}

static gboolean copy_selection(HfCanvas *self)
{
  g_autoptr(HfModel) clipping = clip_selection(self);
  if (!clipping)
    return FALSE;
  g_autoptr(GBytes) bytes = hf_format_write(clipping);
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_for_bytes(MIME_TYPE, bytes);
  return gdk_clipboard_set_content(gtk_widget_get_clipboard(self->area), content);
}

static void copy(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  copy_selection(canvas);
}

static void cut(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  g_autoptr(GArray) keys = hf_document_selected(self->document, HF_TAG_NODE);
  g_autoptr(GArray) tasks = hf_document_selected(self->document, HF_TAG_TASK);
  /* A chip selects its task, which is not what the user means to cut. */
  if (!self->cursor.item && copy_selection(self))
    hf_canvas_remove(self, g_array_append_vals(keys, tasks->data, tasks->len), _("Cut"));
}

static void insert(HfCanvas *self, const HfModel *clipping, HfSpot spot)
{
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) added =
      hf_editing_paste(model, hf_canvas_strategy(self), clipping, self->part, &spot, &error);
  if (!added) {
    hf_canvas_hint(self, HF_HINT_REFUSAL, error->message);
    return;
  }
  hf_canvas_commit(self, model, _("Paste"));
  hf_canvas_show_added(self, added);
}

static void duplicate(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  const GArray *keys = hf_document_selection(self->document);
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  g_autoptr(GArray) added =
      hf_editing_duplicate(model, hf_canvas_strategy(self), (const HfKey *)keys->data, keys->len);
  if (!added)
    return;
  hf_canvas_commit(self, model, _("Duplicate"));
  hf_canvas_show_added(self, added);
}

static void clipping_read(GObject *output, GAsyncResult *result, gpointer data)
{
  g_autoptr(Paste) paste = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(HfModel) clipping = NULL;
  if (g_output_stream_splice_finish(G_OUTPUT_STREAM(output), result, &error) >= 0) {
    g_autoptr(GBytes) bytes = g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(output));
    clipping = hf_format_read(bytes, _("Clipboard"), NULL, NULL, &error);
  }
  if (!gtk_widget_get_root(GTK_WIDGET(paste->canvas)))
    return;
  if (clipping)
    insert(paste->canvas, clipping, paste->spot);
  else
    hf_canvas_hint(paste->canvas, HF_HINT_REFUSAL, error->message);
}

static void clipboard_opened(GObject *clipboard, GAsyncResult *result, gpointer data)
{
  g_autoptr(Paste) paste = data;
  g_autoptr(GInputStream) input =
      gdk_clipboard_read_finish(GDK_CLIPBOARD(clipboard), result, NULL, NULL);
  if (input) {
    g_autoptr(GOutputStream) output = g_memory_output_stream_new_resizable();
    g_output_stream_splice_async(
        output, input, G_OUTPUT_STREAM_SPLICE_CLOSE_SOURCE | G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET,
        G_PRIORITY_DEFAULT, NULL, clipping_read, g_steal_pointer(&paste));
  } else if (gtk_widget_get_root(GTK_WIDGET(paste->canvas))) {
    hf_canvas_hint(paste->canvas, HF_HINT_ADVICE, _("The clipboard holds no nodes or tasks."));
  }
}

static void paste_clipboard(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  const char *types[] = {MIME_TYPE, NULL};
  Paste *paste = g_new(Paste, 1);
  *paste = (Paste){g_object_ref(self), self->menu_spot};
  if (isnan(paste->spot.x))
    paste->spot = isnan(self->pointer.x) ? hf_box_centre(hf_canvas_view_box(self))
                                         : hf_camera_find(self->camera, self->pointer);
  gdk_clipboard_read_async(gtk_widget_get_clipboard(self->area), types, G_PRIORITY_DEFAULT, NULL,
                           clipboard_opened, paste);
}

void hf_canvas_init_clipboard(HfCanvas *self)
{
  static const GActionEntry entries[] = {
      {.name = "cut", .activate = cut},
      {.name = "copy", .activate = copy},
      {.name = "paste", .activate = paste_clipboard},
      {.name = "duplicate", .activate = duplicate},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
}
