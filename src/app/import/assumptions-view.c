#include "app/import/assumptions-view.h"

#include "app/focus-watch.h"
#include "app/widgets.h"

#include <adwaita.h>
#include <glib/gi18n.h>

struct _HfAssumptionsView {
  GtkBox parent_instance;

  GtkWidget *rows[HF_N_ASSUMPTIONS], *entries[HF_N_ASSUMPTIONS];
  char *texts[HF_N_ASSUMPTIONS];
  gboolean disposed;
};

G_DEFINE_FINAL_TYPE(HfAssumptionsView, hf_assumptions_view, GTK_TYPE_BOX)

static guint changed_signal;

void hf_assumptions_view_update(HfAssumptionsView *self)
{
  gboolean changed = FALSE;

  for (HfAssumption i = 0; !self->disposed && i < HF_N_ASSUMPTIONS; i++) {
    char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entries[i]))));
    changed |= !g_str_equal(text, self->texts[i] ? self->texts[i] : "");
    g_free(self->texts[i]);
    self->texts[i] = text;
  }
  if (changed)
    g_signal_emit(self, changed_signal, 0);
}

const char *hf_assumptions_view_text(HfAssumptionsView *self, HfAssumption assumption)
{
  const char *text = self->texts[assumption];

  return text && *text && gtk_widget_get_visible(self->rows[assumption]) ? text : NULL;
}

void hf_assumptions_view_show(HfAssumptionsView *self, const HfAssumptionUse *uses)
{
  gboolean any = FALSE;

  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++) {
    const gboolean used = uses && uses[i].count > 0;
    if (used) {
      gtk_entry_set_placeholder_text(GTK_ENTRY(self->entries[i]), uses[i].default_text);
    } else {
      gtk_editable_set_text(GTK_EDITABLE(self->entries[i]), "");
      g_clear_pointer(&self->texts[i], g_free);
    }
    gtk_widget_set_visible(self->rows[i], used);
    any |= used;
  }
  gtk_widget_set_visible(GTK_WIDGET(self), any);
}

static void hf_assumptions_view_dispose(GObject *object)
{
  HfAssumptionsView *self = HF_ASSUMPTIONS_VIEW(object);

  self->disposed = TRUE;
  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++)
    g_clear_pointer(&self->texts[i], g_free);
  G_OBJECT_CLASS(hf_assumptions_view_parent_class)->dispose(object);
}

static void hf_assumptions_view_class_init(HfAssumptionsViewClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_assumptions_view_dispose;
  changed_signal = g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void hf_assumptions_view_init(HfAssumptionsView *self)
{
  GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);

  g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "margin-top", 8, NULL);
  gtk_widget_add_css_class(list, "boxed-list");
  gtk_box_append(GTK_BOX(self), hf_label_new(_("Values That the File Lacks"), "heading"));
  gtk_box_append(GTK_BOX(self), list);
  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++) {
    GtkWidget *entry = self->entries[i] =
        g_object_new(GTK_TYPE_ENTRY, "valign", GTK_ALIGN_CENTER, "width-chars", 14,
                     "max-width-chars", 14, "enable-undo", FALSE, "tooltip-text",
                     _("Leave it empty to take the value shown, marked as assumed"), NULL);
    self->rows[i] = g_object_new(ADW_TYPE_ACTION_ROW, "title", hf_assumption_label(i), "focusable",
                                 FALSE, NULL);
    hf_widget_set_name_for_readers(entry, hf_assumption_label(i));
    adw_action_row_add_suffix(ADW_ACTION_ROW(self->rows[i]), entry);
    gtk_list_box_append(GTK_LIST_BOX(list), self->rows[i]);
    g_signal_connect_object(entry, "activate", G_CALLBACK(hf_assumptions_view_update), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(hf_focus_watch_add(entry), "left",
                            G_CALLBACK(hf_assumptions_view_update), self, G_CONNECT_SWAPPED);
  }
  hf_assumptions_view_show(self, NULL);
}
