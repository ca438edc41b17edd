#include "app/risk-list.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "app/widgets.h"
#include "model/risks.h"

#define MOST_ROWS 12

struct _HfRiskList {
  GtkBox parent;
  GtkListBox *list;
  GtkLabel *rest;
  HfDocument *document;
  GArray *keys;
  GArray *shown; /* the HfKey of each row */
};

G_DEFINE_FINAL_TYPE(HfRiskList, hf_risk_list, GTK_TYPE_BOX)

/* HF_NO_KEY for a row that has gone. */
static HfKey risk_of(HfRiskList *self, GtkWidget *widget)
{
  GtkWidget *row = gtk_widget_get_ancestor(widget, GTK_TYPE_LIST_BOX_ROW);
  const int index = row && self->document ? gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row)) : -1;
  const HfKey risk = index >= 0 && index < (int)self->shown->len
                         ? g_array_index(self->shown, HfKey, index)
                         : HF_NO_KEY;
  return risk && hf_model_get(hf_document_model(self->document), risk) ? risk : HF_NO_KEY;
}

static void on_select(HfRiskList *self, GtkWidget *button)
{
  const HfKey risk = risk_of(self, button);
  if (risk)
    hf_document_select(self->document, &risk, 1);
}

static void on_leave(HfRiskList *self, GtkWidget *button)
{
  const HfKey risk = risk_of(self, button);
  if (!risk)
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_risk_remove_members(draft, risk, (HfKey *)self->keys->data, self->keys->len);
  hf_document_commit(self->document, draft, _("Leave Shared Risk"));
}

static GtkWidget *row_new(HfRiskList *self)
{
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  GtkWidget *name = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                 "max-width-chars", 14, NULL);
  GtkWidget *select =
      g_object_new(GTK_TYPE_BUTTON, "child", name, "has-frame", FALSE, "hexpand", TRUE, NULL);
  GtkWidget *leave =
      g_object_new(GTK_TYPE_BUTTON, "icon-name", "list-remove-symbolic", "has-frame", FALSE, NULL);
  g_signal_connect_object(select, "clicked", G_CALLBACK(on_select), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(leave, "clicked", G_CALLBACK(on_leave), self, G_CONNECT_SWAPPED);
  gtk_box_append(GTK_BOX(box), select);
  gtk_box_append(GTK_BOX(box), leave);
  return g_object_new(GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE, "focusable", FALSE, "child", box,
                      NULL);
}

static void name_row(GtkListBoxRow *row, const char *name)
{
  GtkWidget *select = gtk_widget_get_first_child(gtk_list_box_row_get_child(row));
  GtkWidget *leave = gtk_widget_get_next_sibling(select);
  g_autofree char *selecting = g_strdup_printf(_("Select %s"), name);
  g_autofree char *leaving = g_strdup_printf(_("Leave %s"), name);
  gtk_label_set_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(select))), name);
  hf_widget_set_name_for_readers(select, selecting);
  hf_widget_set_name_for_readers(leave, leaving);
  gtk_widget_set_tooltip_text(select, selecting);
  gtk_widget_set_tooltip_text(leave, leaving);
}

static gboolean holds_any(const HfRisk *risk, const GArray *keys)
{
  for (guint i = 0; i < risk->members->length; i++)
    if (bsearch(&risk->members->items[i], keys->data, keys->len, sizeof(HfKey), hf_key_compare))
      return TRUE;
  return FALSE;
}

/* Rows are used again, so that the focus stays where it is. */
static void follow_document(HfRiskList *self)
{
  const HfModel *model = hf_document_model(self->document);
  guint count = 0;
  g_array_set_size(self->shown, 0);
  for (guint i = 0; self->keys->len > 0 && i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    if (holds_any(risk, self->keys) && ++count <= MOST_ROWS)
      g_array_append_vals(self->shown, &risk->base.key, 1);
  }
  for (int i = 0; i < MOST_ROWS; i++) {
    const gboolean used = i < (int)self->shown->len;
    if (used && !gtk_list_box_get_row_at_index(self->list, i))
      gtk_list_box_append(self->list, row_new(self));
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, i);
    if (used)
      name_row(row, hf_element_name(hf_model_get(model, g_array_index(self->shown, HfKey, i))));
    if (row)
      gtk_widget_set_visible(GTK_WIDGET(row), used);
  }
  const guint more = count - self->shown->len;
  g_autofree char *rest =
      g_strdup_printf(ngettext("and %u more risk", "and %u more risks", more), more);
  hf_label_show_text(self->rest, more > 0 ? rest : NULL);
  gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
}

static void hf_risk_list_dispose(GObject *object)
{
  HfRiskList *self = HF_RISK_LIST(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  g_clear_pointer(&self->keys, g_array_unref);
  g_clear_pointer(&self->shown, g_array_unref);
  G_OBJECT_CLASS(hf_risk_list_parent_class)->dispose(object);
}

static void hf_risk_list_class_init(HfRiskListClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_risk_list_dispose;
}

static void hf_risk_list_init(HfRiskList *self)
{
  self->keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->shown = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  self->rest = GTK_LABEL(hf_label_new("", "dim-label"));
  g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->list), "boxed-list");
  gtk_box_append(GTK_BOX(self), hf_label_new(_("Shared risks"), "heading"));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rest));
}

GtkWidget *hf_risk_list_new(HfDocument *document, const HfKey *keys, guint n_keys)
{
  HfRiskList *self = g_object_new(HF_TYPE_RISK_LIST, NULL);
  g_array_append_vals(self->keys, keys, n_keys);
  self->document = g_object_ref(document);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(follow_document), self);
  follow_document(self);
  return GTK_WIDGET(self);
}
