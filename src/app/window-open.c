/* The ways in which a window comes by its model. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/compat.h"
#include "app/import/import-dialog.h"
#include "app/recent.h"
#include "config.h"
#include "io/file.h"
#include "io/format.h"
#include "model/kind.h"

typedef enum { FROM_FILE, FROM_EXAMPLE, FROM_DRAFT } DocumentSource;

typedef struct {
  HfErrand errand;
  DocumentSource source;
  GFile *file;
  GFile *home; /* where the model is saved, or NULL */
  char *checksum;
  char *draft_id;
  HfModel *model;
  GPtrArray *warnings;
  gboolean foreign; /* it was read, and is no Holdfast file */
} Loading;

static void load(HfErrand *errand, HfJob *job)
{
  Loading *loading = (Loading *)errand;
  g_autoptr(GBytes) bytes = hf_file_read(loading->file, job->cancellable, &errand->error);
  if (!bytes)
    return;
  g_autofree char *name = hf_file_short_name(loading->file);
  loading->model = hf_format_read(bytes, name, loading->warnings, job->cancellable, &errand->error);
  loading->foreign =
      !loading->model && !g_str_has_suffix(name, ".holdfast") &&
      !memmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), "<holdfast", 9);
  if (loading->source == FROM_FILE)
    loading->checksum = hf_checksum(bytes);
}

static void loaded(HfErrand *errand, GObject *owner)
{
  const Loading *loading = (Loading *)errand;
  HfWindow *self = HF_WINDOW(owner);
  if (loading->foreign) {
    hf_import_dialog_present(GTK_WINDOW(self), self->document, loading->file);
    return;
  }
  if (!loading->model) {
    if (g_error_matches(errand->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
      hf_recent_remove(loading->file);
    hf_alert(GTK_WINDOW(self), _("Could Not Open the Model"), errand->error->message);
    return;
  }
  HfWindow *window = hf_window_vacant(self);
  hf_document_set_checksum(window->document, loading->checksum);
  hf_document_start(window->document, loading->model, loading->home, loading->source == FROM_DRAFT);
  if (loading->source == FROM_DRAFT)
    hf_draft_keeper_adopt(window->drafts, loading->draft_id);
  if (loading->source == FROM_FILE) {
    hf_recent_add(loading->file);
    hf_choose_files_beside(loading->file);
  }
  for (guint i = 0; i < loading->warnings->len; i++)
    hf_document_tell(window->document, "%s", (const char *)loading->warnings->pdata[i]);
}

static void loading_clear(HfErrand *errand)
{
  Loading *loading = (Loading *)errand;
  g_object_unref(loading->file);
  g_clear_object(&loading->home);
  g_free(loading->checksum);
  g_free(loading->draft_id);
  g_clear_pointer(&loading->model, hf_model_unref);
  g_ptr_array_unref(loading->warnings);
}

static Loading *loading_new(DocumentSource source, GFile *file, GFile *home)
{
  Loading *loading = g_new0(Loading, 1);
  loading->source = source;
  loading->file = g_object_ref(file);
  g_set_object(&loading->home, home);
  loading->warnings = g_ptr_array_new_with_free_func(g_free);
  return loading;
}

static void start_loading(HfWindow *self, Loading *loading)
{
  static const HfErrandClass class = {load, loaded, NULL, loading_clear};
  HfWorker *worker = hf_worker_new(G_OBJECT(self));
  g_ptr_array_add(self->loaders, worker);
  hf_worker_start(worker, &class, &loading->errand);
}

void hf_window_open_file(HfWindow *self, GFile *file)
{
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(self));
  for (GList *item = gtk_application_get_windows(application); item; item = item->next) {
    GFile *open =
        HF_IS_WINDOW(item->data) ? hf_document_file(HF_WINDOW(item->data)->document) : NULL;
    if (open && g_file_equal(open, file)) {
      gtk_window_present(item->data);
      return;
    }
  }
  start_loading(self, loading_new(FROM_FILE, file, file));
}

static void on_chosen(GObject *owner, GFile *file)
{
  if (file)
    hf_window_open_file(HF_WINDOW(owner), file);
}

static void choose(GtkWidget *widget, const char *action, GVariant *parameter)
{
  GtkFileFilter *const filters[] = {
      hf_file_filter_new(_("Holdfast models"), (const char *const[]){"holdfast", NULL}),
      hf_file_filter_new(_("All files"), NULL), NULL};
  hf_choose_file_to_open(GTK_WINDOW(widget), _("Open Model"), filters, on_chosen, G_OBJECT(widget));
}

static void open_uri(GtkWidget *widget, const char *action, GVariant *uri)
{
  g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(uri, NULL));
  hf_window_open_file(HF_WINDOW(widget), file);
}

static void open_example(GtkWidget *widget, const char *action, GVariant *name)
{
  g_autofree char *uri = g_strconcat("resource://" HF_RESOURCE_PATH "/examples/",
                                     g_variant_get_string(name, NULL), NULL);
  g_autoptr(GFile) file = g_file_new_for_uri(uri);
  start_loading(HF_WINDOW(widget), loading_new(FROM_EXAMPLE, file, NULL));
}

static void recover(GtkWidget *widget, const char *action, GVariant *id)
{
  g_autoptr(GArray) drafts = hf_drafts_list_orphans();
  const HfDraft *draft = hf_drafts_find(drafts, g_variant_get_string(id, NULL));
  if (!draft) {
    hf_document_tell(HF_WINDOW(widget)->document,
                     _("That draft is open in another window, or gone."));
    return;
  }
  Loading *loading = loading_new(FROM_DRAFT, draft->file, draft->original);
  loading->draft_id = g_strdup(draft->id);
  loading->checksum = g_strdup(draft->checksum);
  start_loading(HF_WINDOW(widget), loading);
}

static void start_kind(GtkWidget *widget, const char *action, GVariant *name)
{
  HfKind kind = HF_KIND_REPLICATED;
  hf_kind_find(g_variant_get_string(name, NULL), &kind);
  g_autoptr(HfModel) model = hf_model_new_starter(kind);
  hf_document_start(hf_window_vacant(HF_WINDOW(widget))->document, model, NULL, FALSE);
}

static void import(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_window_settle_input(HF_WINDOW(widget));
  hf_import_dialog_present(GTK_WINDOW(widget), HF_WINDOW(widget)->document, NULL);
}

void hf_window_install_open_actions(GtkWidgetClass *class)
{
  gtk_widget_class_install_action(class, "win.start", "s", start_kind);
  gtk_widget_class_install_action(class, "win.open", NULL, choose);
  gtk_widget_class_install_action(class, "win.open-uri", "s", open_uri);
  gtk_widget_class_install_action(class, "win.open-example", "s", open_example);
  gtk_widget_class_install_action(class, "win.recover", "s", recover);
  gtk_widget_class_install_action(class, "win.import", NULL, import);
}

/* A source deletes its file after a move, so a drop that can only be one is reported as refused,
 * though the file is opened. GtkDropTarget would finish it as a move. */
static void finish_drop(GdkDrop *drop, gboolean received)
{
  const GdkDragAction offered = received ? gdk_drop_get_actions(drop) : 0;
  const GdkDragAction action = offered & GDK_ACTION_COPY   ? GDK_ACTION_COPY
                               : offered & GDK_ACTION_MOVE ? 0
                                                           : offered & GDK_ACTION_LINK;
  /* On X11, a GTK source goes by the last status, even if the drop then fails. */
  gdk_drop_status(drop, action, action);
  gdk_drop_finish(drop, action);
}

static void on_drop_read(GObject *drop, GAsyncResult *result, gpointer data)
{
  g_autoptr(HfWindow) self = data;
  const GValue *value = gdk_drop_read_value_finish(GDK_DROP(drop), result, NULL);
  const gboolean still_open = gtk_window_get_application(GTK_WINDOW(self)) != NULL;
  GSList *files = value && still_open ? g_value_get_boxed(value) : NULL;
  for (GSList *item = files; item; item = item->next)
    hf_window_open_file(self, item->data);
  finish_drop(GDK_DROP(drop), files != NULL);
}

static gboolean on_drop(HfWindow *self, GdkDrop *drop)
{
  gdk_drop_read_value_async(drop, GDK_TYPE_FILE_LIST, G_PRIORITY_DEFAULT, NULL, on_drop_read,
                            g_object_ref(self));
  return TRUE;
}

void hf_window_accept_drops(HfWindow *self)
{
  GtkDropTargetAsync *target =
      gtk_drop_target_async_new(gdk_content_formats_new_for_gtype(GDK_TYPE_FILE_LIST),
                                GDK_ACTION_COPY | GDK_ACTION_MOVE | GDK_ACTION_LINK);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
