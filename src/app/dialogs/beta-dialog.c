#include "app/dialogs/beta-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "config.h"
#include "figure/diagram/wording.h"
#include "model/number.h"
#include "model/risks.h"

#define MOST_NAMES 8

#define HF_TYPE_BETA_DIALOG (hf_beta_dialog_get_type())
G_DECLARE_FINAL_TYPE(HfBetaDialog, hf_beta_dialog, HF, BETA_DIALOG, AdwWindow)

struct _HfBetaDialog {
  AdwWindow parent;
  GtkLabel *members, *fault;
  GtkWidget *share, *apply;
  HfDocument *document;
  GArray *keys;
};

G_DEFINE_FINAL_TYPE(HfBetaDialog, hf_beta_dialog, ADW_TYPE_WINDOW)

/* Adds the risk to the draft, or else shows why that cannot be. */
static HfKey try_on(HfBetaDialog *self, HfModel *draft)
{
  g_autoptr(GError) error = NULL;
  double beta = 0;
  HfKey risk = HF_NO_KEY;
  if (hf_number_parse_share(gtk_editable_get_text(GTK_EDITABLE(self->share)),
                            hf_locale_decimal_mark(), &beta, &error))
    risk = hf_risk_add_beta(draft, (const HfKey *)self->keys->data, self->keys->len, beta, &error);
  g_autofree char *reason = error ? hf_capitalize(error->message) : NULL;
  hf_label_show_text(self->fault, reason);
  hf_widget_set_fault(self->share, reason);
  gtk_widget_set_sensitive(self->apply, risk != HF_NO_KEY);
  return risk;
}

static void share_changed(HfBetaDialog *self)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  try_on(self, draft);
}

static void confirmed(HfBetaDialog *self)
{
  if (!hf_button_is_usable(GTK_BUTTON(self->apply)))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  const HfKey risk = try_on(self, draft);
  if (!risk)
    return;
  hf_document_commit(self->document, draft, _("Apply Beta Factor"));
  hf_document_reveal(self->document, risk);
  gtk_window_close(GTK_WINDOW(self));
}

static void hf_beta_dialog_finalize(GObject *object)
{
  g_object_unref(HF_BETA_DIALOG(object)->document);
  g_array_unref(HF_BETA_DIALOG(object)->keys);
  G_OBJECT_CLASS(hf_beta_dialog_parent_class)->finalize(object);
}

static void hf_beta_dialog_class_init(HfBetaDialogClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_beta_dialog_finalize;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/beta-dialog.ui");
  gtk_widget_class_bind_template_child(widget, HfBetaDialog, members);
  gtk_widget_class_bind_template_child(widget, HfBetaDialog, fault);
  gtk_widget_class_bind_template_child(widget, HfBetaDialog, share);
  gtk_widget_class_bind_template_child(widget, HfBetaDialog, apply);
  gtk_widget_class_bind_template_callback(widget, share_changed);
  gtk_widget_class_bind_template_callback(widget, confirmed);
  gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hf_beta_dialog_init(HfBetaDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void hf_beta_dialog_present(GtkWindow *parent, HfDocument *document)
{
  HfBetaDialog *self = g_object_new(HF_TYPE_BETA_DIALOG, "transient-for", parent, NULL);
  self->document = g_object_ref(document);
  self->keys = hf_document_selected_among(document, HF_RISK_MEMBERS);
  g_autofree char *names = hf_names_text(
      hf_document_model(document), (const HfKey *)self->keys->data, self->keys->len, MOST_NAMES);
  gtk_label_set_text(self->members, names);
  gtk_editable_set_text(GTK_EDITABLE(self->share), "10%");
  gtk_widget_grab_focus(self->share);
  gtk_window_present(GTK_WINDOW(self));
}
