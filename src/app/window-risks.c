/* The commands for shared risks and for taking elements down. They work on the document's
 * selection, and so are the same on every Model page. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/canvas/chooser.h"
#include "app/dialogs/beta-dialog.h"
#include "app/widgets.h"
#include "model/racks.h"
#include "model/schema.h"

static GArray *keys_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(HfKey));
}

/* The risks that hold some of the selection, or with `open` those that lack some of it. */
static GArray *risks_for_selection(HfWindow *self, gboolean open)
{
  const HfModel *model = hf_document_model(self->document);
  g_autoptr(GArray) selected = hf_document_selected_among(self->document, HF_RISK_MEMBERS);
  GArray *risks = keys_new();
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK) && selected->len > 0; i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    guint n_held = 0;
    for (guint j = 0; j < risk->members->length; j++)
      n_held += hf_document_is_selected(self->document, risk->members->items[j]);
    if (open ? n_held < selected->len : n_held > 0)
      g_array_append_val(risks, risk->base.key);
  }
  return risks;
}

static void make_risk(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfWindow *self = HF_WINDOW(widget);
  hf_window_settle_input(self);
  const GArray *selection = hf_document_selection(self->document);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  const HfKey risk = hf_risk_add(draft, (const HfKey *)selection->data, selection->len);
  hf_document_commit(self->document, draft, _("Add Shared Risk"));
  hf_document_select(self->document, &risk, 1);
  adw_view_stack_set_visible_child_name(self->pages, "model");
}

static void join(HfWindow *self, HfKey risk)
{
  const GArray *selection = hf_document_selection(self->document);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_risk_add_members(draft, risk, (const HfKey *)selection->data, selection->len);
  hf_document_commit(self->document, draft, _("Add to Risk"));
}

static void leave(HfWindow *self, HfKey risk)
{
  const GArray *selection = hf_document_selection(self->document);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_risk_remove_members(draft, risk, (const HfKey *)selection->data, selection->len);
  hf_document_commit(self->document, draft, _("Remove from Risk"));
}

static void select_risk(HfWindow *self, HfKey risk)
{
  hf_document_reveal(self->document, risk);
}

static void discard_chooser(gpointer chooser)
{
  if (gtk_widget_get_parent(chooser))
    gtk_widget_unparent(chooser);
  g_object_unref(chooser);
}

/* It emits "chosen" after it has closed, and must live until then. */
static void chooser_closed(GtkWidget *chooser)
{
  g_idle_add_once(discard_chooser, g_object_ref(chooser));
}

static void choose_risk(HfWindow *self, const char *title, gboolean open,
                        void (*chosen)(HfWindow *self, HfKey risk))
{
  hf_window_settle_input(self);
  g_autoptr(GArray) risks = risks_for_selection(self, open);
  if (risks->len == 1)
    chosen(self, g_array_index(risks, HfKey, 0));
  if (risks->len <= 1)
    return;
  GtkWidget *chooser = hf_chooser_new(title, self->document, risks);
  GtkWidget *parent = gtk_widget_get_parent(GTK_WIDGET(self->pages));
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  gtk_widget_set_parent(chooser, parent);
  gtk_popover_set_pointing_to(GTK_POPOVER(chooser),
                              &(GdkRectangle){gtk_widget_get_width(parent) / 2, 6, 1, 1});
  gtk_popover_set_has_arrow(GTK_POPOVER(chooser), FALSE);
  g_signal_connect_swapped(chooser, "chosen", G_CALLBACK(chosen), self);
  g_signal_connect(chooser, "closed", G_CALLBACK(chooser_closed), NULL);
  if (focus)
    g_signal_connect_object(chooser, "closed", G_CALLBACK(gtk_widget_grab_focus), focus,
                            G_CONNECT_SWAPPED);
  gtk_popover_popup(GTK_POPOVER(chooser));
}

static void join_risk(GtkWidget *widget, const char *action, GVariant *parameter)
{
  choose_risk(HF_WINDOW(widget), _("Add to Risk"), TRUE, join);
}

static void leave_risk(GtkWidget *widget, const char *action, GVariant *parameter)
{
  choose_risk(HF_WINDOW(widget), _("Remove from Risk"), FALSE, leave);
}

static void select_its_risk(GtkWidget *widget, const char *action, GVariant *parameter)
{
  choose_risk(HF_WINDOW(widget), _("Select a Risk"), FALSE, select_risk);
}

static void select_members(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfDocument *document = HF_WINDOW(widget)->document;
  g_autoptr(GArray) risks = hf_document_selected(document, HF_TAG_RISK), members = keys_new();
  for (guint i = 0; i < risks->len; i++) {
    const HfRisk *risk =
        hf_model_get_risk(hf_document_model(document), g_array_index(risks, HfKey, i));
    g_array_append_vals(members, risk->members->items, risk->members->length);
  }
  hf_document_select(document, (const HfKey *)members->data, members->len);
}

static void delete_risks(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfWindow *self = HF_WINDOW(widget);
  hf_window_settle_input(self);
  g_autoptr(GArray) risks = hf_document_selected(self->document, HF_TAG_RISK);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_model_remove(draft, (const HfKey *)risks->data, risks->len);
  hf_document_commit(self->document, draft, _("Delete"));
}

static void add_rack_risks(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfWindow *self = HF_WINDOW(widget);
  hf_window_settle_input(self);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) risks = hf_racks_add_risks(draft, &error);
  if (!risks) {
    g_autofree char *message = hf_capitalize(error->message);
    hf_document_tell(self->document, "%s", message);
  } else if (risks->len == 0) {
    hf_document_tell(self->document, "%s", _("Each rack has its risk already."));
  } else {
    hf_document_commit(self->document, draft, _("Add a Risk for Each Rack"));
    hf_document_select(self->document, (const HfKey *)risks->data, risks->len);
    adw_view_stack_set_visible_child_name(self->pages, "model");
  }
}

static void apply_beta_factor(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_window_settle_input(HF_WINDOW(widget));
  hf_beta_dialog_present(GTK_WINDOW(widget), HF_WINDOW(widget)->document);
}

static gboolean is_down(HfWindow *self, HfKey key)
{
  return g_array_binary_search((GArray *)hf_document_down(self->document), &key, hf_key_compare,
                               NULL);
}

/* Whether the selection has the key, or a member that is down through it. */
static gboolean keeps_selected_down(HfWindow *self, HfKey key)
{
  const HfRisk *risk = hf_model_get_risk(hf_document_model(self->document), key);
  gboolean found = hf_document_is_selected(self->document, key);
  for (guint i = 0; risk && i < risk->members->length && !found; i++)
    found = hf_document_is_selected(self->document, risk->members->items[i]);
  return found;
}

/* What stays down when the selection comes back up. */
static GArray *down_besides_selection(HfWindow *self)
{
  const GArray *down = hf_document_down(self->document);
  GArray *rest = keys_new();
  for (guint i = 0; i < down->len; i++)
    if (!keeps_selected_down(self, g_array_index(down, HfKey, i)))
      g_array_append_val(rest, g_array_index(down, HfKey, i));
  return rest;
}

static gboolean can_take_down(HfWindow *self)
{
  g_autoptr(GArray) keys = hf_document_selected_among(self->document, HF_TAKEN_DOWN);
  for (guint i = 0; i < keys->len; i++)
    if (!is_down(self, g_array_index(keys, HfKey, i)))
      return TRUE;
  return FALSE;
}

static void take_down(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfWindow *self = HF_WINDOW(widget);
  const GArray *down = hf_document_down(self->document);
  g_autoptr(GArray) keys = hf_document_selected_among(self->document, HF_TAKEN_DOWN);
  g_array_append_vals(keys, down->data, down->len);
  hf_document_set_down(self->document, (const HfKey *)keys->data, keys->len);
}

static void bring_up(GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr(GArray) rest = down_besides_selection(HF_WINDOW(widget));
  hf_document_set_down(HF_WINDOW(widget)->document, (const HfKey *)rest->data, rest->len);
}

static void bring_all_up(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_document_set_down(HF_WINDOW(widget)->document, NULL, 0);
}

void hf_window_install_risk_actions(GtkWidgetClass *class)
{
  gtk_widget_class_install_action(class, "win.shared-risk", NULL, make_risk);
  gtk_widget_class_install_action(class, "win.join-risk", NULL, join_risk);
  gtk_widget_class_install_action(class, "win.leave-risk", NULL, leave_risk);
  gtk_widget_class_install_action(class, "win.select-risk", NULL, select_its_risk);
  gtk_widget_class_install_action(class, "win.select-members", NULL, select_members);
  gtk_widget_class_install_action(class, "win.delete-risks", NULL, delete_risks);
  gtk_widget_class_install_action(class, "win.rack-risks", NULL, add_rack_risks);
  gtk_widget_class_install_action(class, "win.beta-factor", NULL, apply_beta_factor);
  gtk_widget_class_install_action(class, "win.take-down", NULL, take_down);
  gtk_widget_class_install_action(class, "win.bring-up", NULL, bring_up);
  gtk_widget_class_install_action(class, "win.bring-all-up", NULL, bring_all_up);
}

void hf_window_update_risk_actions(HfWindow *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  const HfModel *model = hf_document_model(self->document);
  const guint n_down = hf_document_down(self->document)->len;
  g_autoptr(GArray) members = hf_document_selected_among(self->document, HF_RISK_MEMBERS);
  g_autoptr(GArray) risks = hf_document_selected(self->document, HF_TAG_RISK);
  g_autoptr(GArray) open = model ? risks_for_selection(self, TRUE) : keys_new();
  g_autoptr(GArray) holding = model ? risks_for_selection(self, FALSE) : keys_new();
  g_autoptr(GArray) rest = down_besides_selection(self);
  gtk_widget_action_set_enabled(widget, "win.shared-risk", members->len > 0);
  gtk_widget_action_set_enabled(widget, "win.join-risk", open->len > 0);
  gtk_widget_action_set_enabled(widget, "win.leave-risk", holding->len > 0);
  gtk_widget_action_set_enabled(widget, "win.select-risk", holding->len > 0);
  gtk_widget_action_set_enabled(widget, "win.select-members", risks->len > 0);
  gtk_widget_action_set_enabled(widget, "win.delete-risks", risks->len > 0);
  gtk_widget_action_set_enabled(widget, "win.rack-risks",
                                model && hf_tag_in_kind(HF_TAG_LINK, hf_model_kind(model)));
  gtk_widget_action_set_enabled(widget, "win.beta-factor", members->len > 1);
  gtk_widget_action_set_enabled(widget, "win.take-down", can_take_down(self));
  gtk_widget_action_set_enabled(widget, "win.bring-up", rest->len < n_down);
  gtk_widget_action_set_enabled(widget, "win.bring-all-up", n_down > 0);
}
