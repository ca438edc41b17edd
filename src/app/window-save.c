/* Saving, and closing without losing work. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/compat.h"
#include "app/recent.h"
#include "io/file.h"
#include "io/format.h"
#include "model/error.h"

typedef struct {
  HfErrand errand;
  HfModel *model;
  guint step;
  GFile *file;
  char *expected; /* the checksum that the old file must have, or NULL to replace any */
  gboolean changed_on_disk;
  char *checksum;
} Saving;

static void save_as(HfWindow *self);
static void save_to(HfWindow *self, GFile *file, const char *expected);

/* Open would not list a file without the ending. Nobody has agreed to replace the one with it. */
static void add_missing_ending(Saving *saving)
{
  g_autofree char *name = g_file_get_basename(saving->file);
  g_autoptr(GFile) folder = g_file_get_parent(saving->file);
  if (!folder || strchr(name, '.') || hf_is_sandboxed() || g_file_query_exists(saving->file, NULL))
    return;
  g_autofree char *whole = g_strconcat(name, ".holdfast", NULL);
  g_autoptr(GFile) named = g_file_get_child(folder, whole);
  if (!g_file_query_exists(named, NULL))
    g_set_object(&saving->file, named);
}

static void write_model(HfErrand *errand, HfJob *job)
{
  Saving *saving = (Saving *)errand;
  if (!saving->expected)
    add_missing_ending(saving);
  g_autoptr(GBytes) old = saving->expected ? hf_file_read(saving->file, NULL, NULL) : NULL;
  g_autofree char *found = old ? hf_checksum(old) : NULL;
  saving->changed_on_disk = found && !g_str_equal(found, saving->expected);
  if (saving->changed_on_disk)
    return;
  g_autoptr(GBytes) bytes = hf_format_write(saving->model);
  saving->checksum = hf_checksum(bytes);
  hf_file_write(saving->file, bytes, &errand->error);
}

static void on_trouble_answered(GObject *owner, HfAnswer answer)
{
  HfWindow *self = HF_WINDOW(owner);
  if (answer == HF_ANSWER_DESTRUCTIVE)
    save_to(self, hf_document_file(self->document), NULL);
  else if (answer == HF_ANSWER_SUGGESTED)
    save_as(self);
  else
    self->closing = FALSE;
}

static void written(HfErrand *errand, GObject *owner)
{
  const Saving *saving = (Saving *)errand;
  HfWindow *self = HF_WINDOW(owner);
  g_autofree char *name = hf_format_name(saving->file);
  const HfNextSave next = self->next_save;
  self->next_save = HF_SAVE_NO_MORE;
  if (saving->changed_on_disk) {
    g_autofree char *body = g_strdup_printf(_("Something else has changed “%s” since it was "
                                              "opened. Overwriting it loses those changes."),
                                            name);
    hf_ask(GTK_WINDOW(self), _("File Changed on Disk"), body, _("_Overwrite"), _("Save _As…"),
           on_trouble_answered, owner);
  } else if (errand->error) {
    g_autofree char *body =
        g_strdup_printf(g_error_matches(errand->error, HF_ERROR, HF_ERROR_DAMAGED)
                            ? _("%s\n\nYour work is still open.")
                            : _("%s\n\nYour work is still open, and no file was harmed."),
                        errand->error->message);
    hf_ask(GTK_WINDOW(self), _("Could Not Save"), body, NULL, _("Save _As…"), on_trouble_answered,
           owner);
  } else {
    hf_document_set_checksum(self->document, saving->checksum);
    hf_document_mark_saved(self->document, saving->file, saving->step);
    hf_recent_add(saving->file);
    if (next == HF_SAVE_AGAIN) {
      save_to(self, saving->file, saving->checksum);
    } else if (next == HF_SAVE_ELSEWHERE) {
      save_as(self);
    } else if (self->closing) {
      self->closing = FALSE;
      gtk_window_close(GTK_WINDOW(self));
    }
  }
}

static void saving_clear(HfErrand *errand)
{
  Saving *saving = (Saving *)errand;
  hf_model_unref(saving->model);
  g_object_unref(saving->file);
  g_free(saving->expected);
  g_free(saving->checksum);
}

static void save_to(HfWindow *self, GFile *file, const char *expected)
{
  static const HfErrandClass class = {write_model, written, NULL, saving_clear};
  Saving *saving = g_new0(Saving, 1);
  saving->model = hf_model_ref(hf_document_model(self->document));
  saving->step = hf_document_step(self->document);
  saving->file = g_object_ref(file);
  saving->expected = g_strdup(expected);
  hf_worker_start(self->saver, &class, &saving->errand);
}

static void on_chosen(GObject *owner, GFile *file)
{
  if (file)
    save_to(HF_WINDOW(owner), file, NULL);
  else
    HF_WINDOW(owner)->closing = FALSE;
}

static void save_as(HfWindow *self)
{
  g_autofree char *name = hf_document_name(self->document);
  g_autofree char *start = g_utf8_substring(name, 0, MIN(60, g_utf8_strlen(name, -1)));
  g_autofree char *suggestion = g_strconcat(start, ".holdfast", NULL);
  GtkFileFilter *const filters[] = {
      hf_file_filter_new(_("Holdfast models"), (const char *const[]){"holdfast", NULL}), NULL};
  if (hf_document_file(self->document))
    hf_choose_files_beside(hf_document_file(self->document));
  hf_choose_file_to_save(GTK_WINDOW(self), _("Save Model"), suggestion, filters, on_chosen,
                         G_OBJECT(self));
}

static void save(HfWindow *self)
{
  if (hf_worker_is_busy(self->saver)) /* two writes at once could land in either order */
    self->next_save = HF_SAVE_AGAIN;
  else if (hf_document_file(self->document))
    save_to(self, hf_document_file(self->document), hf_document_checksum(self->document));
  else
    save_as(self);
}

static void activate_save(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_window_settle_input(HF_WINDOW(widget));
  if (g_str_equal(action, "win.save"))
    save(HF_WINDOW(widget));
  else if (hf_worker_is_busy(HF_WINDOW(widget)->saver))
    HF_WINDOW(widget)->next_save = HF_SAVE_ELSEWHERE;
  else
    save_as(HF_WINDOW(widget));
}

void hf_window_install_save_actions(GtkWidgetClass *class)
{
  gtk_widget_class_install_action(class, "win.save", NULL, activate_save);
  gtk_widget_class_install_action(class, "win.save-as", NULL, activate_save);
}

static void on_close_answered(GObject *owner, HfAnswer answer)
{
  HfWindow *self = HF_WINDOW(owner);
  self->closing = answer == HF_ANSWER_SUGGESTED;
  self->discarding = answer == HF_ANSWER_DESTRUCTIVE;
  if (self->closing)
    save(self);
  else if (self->discarding)
    gtk_window_close(GTK_WINDOW(self));
}

gboolean hf_window_guard_close(HfWindow *self)
{
  hf_window_settle_input(self);
  if (self->closing)
    return TRUE;
  if (hf_worker_is_busy(self->saver))
    return self->closing = TRUE;
  if (self->discarding || !hf_document_is_modified(self->document))
    return FALSE;
  g_autofree char *name = hf_document_name(self->document);
  g_autofree char *body =
      g_strdup_printf(_("“%s” has changes that are not saved. Discarding them is final."), name);
  self->closing = TRUE;
  hf_ask(GTK_WINDOW(self), _("Save Changes?"), body, _("_Discard"), _("_Save"), on_close_answered,
         G_OBJECT(self));
  return TRUE;
}
