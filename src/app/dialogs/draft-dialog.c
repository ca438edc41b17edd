#include "app/dialogs/draft-dialog.h"

#include <glib/gi18n.h>

#include "app/compat.h"
#include "app/results/toast.h"
#include "config.h"

struct _HfDraftDialog {
  AdwWindow parent;
  AdwToastOverlay *toasts;
  HfDocument *document, *copy;
  char *step;
  HfDraftCheck check;
};

G_DEFINE_FINAL_TYPE(HfDraftDialog, hf_draft_dialog, ADW_TYPE_WINDOW)

static void tell(HfDraftDialog *self, const char *message)
{
  hf_toast_near(adw_toast_overlay_get_child(self->toasts), message);
}

static void cancel(GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_window_set_focus(GTK_WINDOW(widget), NULL);
  gtk_window_destroy(GTK_WINDOW(widget));
}

static void apply(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfDraftDialog *self = HF_DRAFT_DIALOG(widget);
  gtk_window_set_focus(GTK_WINDOW(self), NULL); /* for a value that is still being typed */
  g_autofree char *fault =
      self->check ? self->check(adw_toast_overlay_get_child(self->toasts)) : NULL;
  if (fault) {
    g_autofree char *message = g_strdup_printf(_("Correct the marked value first: %s"), fault);
    tell(self, message);
    return;
  }
  if (hf_document_is_modified(self->copy))
    hf_document_commit(self->document, hf_document_model(self->copy), self->step);
  gtk_window_destroy(GTK_WINDOW(self));
}

static void undo_or_redo(GtkWidget *widget, const char *action, GVariant *parameter)
{
  if (GTK_IS_TEXT(gtk_window_get_focus(GTK_WINDOW(widget))))
    gtk_window_set_focus(GTK_WINDOW(widget), NULL);
  (g_str_equal(action, "dialog.undo") ? hf_document_undo
                                      : hf_document_redo)(HF_DRAFT_DIALOG(widget)->copy);
}

static void on_answered(GObject *owner, HfAnswer answer)
{
  if (answer != HF_ANSWER_CANCEL)
    (answer == HF_ANSWER_SUGGESTED ? apply : cancel)(GTK_WIDGET(owner), NULL, NULL);
}

static gboolean hf_draft_dialog_close_request(GtkWindow *window)
{
  gtk_window_set_focus(window, NULL);
  if (!hf_document_is_modified(HF_DRAFT_DIALOG(window)->copy))
    return FALSE;
  hf_ask(window, _("Apply Changes?"), _("The changes in this dialog are not in the model yet."),
         _("_Discard"), _("_Apply"), on_answered, G_OBJECT(window));
  return TRUE;
}

static void hf_draft_dialog_finalize(GObject *object)
{
  HfDraftDialog *self = HF_DRAFT_DIALOG(object);
  g_object_unref(self->document);
  g_object_unref(self->copy);
  g_free(self->step);
  G_OBJECT_CLASS(hf_draft_dialog_parent_class)->finalize(object);
}

static void hf_draft_dialog_class_init(HfDraftDialogClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_draft_dialog_finalize;
  GTK_WINDOW_CLASS(class)->close_request = hf_draft_dialog_close_request;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/draft-dialog.ui");
  gtk_widget_class_bind_template_child(widget, HfDraftDialog, toasts);
  gtk_widget_class_install_action(widget, "dialog.cancel", NULL, cancel);
  gtk_widget_class_install_action(widget, "dialog.apply", NULL, apply);
  gtk_widget_class_install_action(widget, "dialog.undo", NULL, undo_or_redo);
  gtk_widget_class_install_action(widget, "dialog.redo", NULL, undo_or_redo);
}

static void hf_draft_dialog_init(HfDraftDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

HfDraftDialog *hf_draft_dialog_new(GtkWindow *parent, HfDocument *document, const char *title,
                                   const char *step)
{
  HfDraftDialog *self =
      g_object_new(HF_TYPE_DRAFT_DIALOG, "transient-for", parent, "title", title, NULL);
  const GArray *selection = hf_document_selection(document);
  self->document = g_object_ref(document);
  self->step = g_strdup(step);
  self->copy = hf_document_new();
  hf_document_start(self->copy, hf_document_model(document), NULL, FALSE);
  hf_document_set_strategy(self->copy, hf_document_strategy(document));
  hf_document_select(self->copy, (HfKey *)selection->data, selection->len);
  g_signal_connect_object(self->copy, "message", G_CALLBACK(tell), self, G_CONNECT_SWAPPED);
  return self;
}

HfDocument *hf_draft_dialog_document(HfDraftDialog *self)
{
  return self->copy;
}

void hf_draft_dialog_present(HfDraftDialog *self, GtkWidget *content, HfDraftCheck check)
{
  self->check = check;
  adw_toast_overlay_set_child(self->toasts, content);
  gtk_window_present(GTK_WINDOW(self));
}
