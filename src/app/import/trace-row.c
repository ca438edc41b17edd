#include "app/import/trace-row.h"

#include "app/compat.h"
#include "app/widgets.h"
#include "io/file.h"

#include <glib/gi18n.h>

struct _HfTraceRow {
  AdwActionRow parent_instance;

  GtkWidget *choose_button, *remove_button;
  GFile *file;
  gboolean has_records;
};

G_DEFINE_FINAL_TYPE(HfTraceRow, hf_trace_row, ADW_TYPE_ACTION_ROW)

static guint changed_signal;

static void show(HfTraceRow *self)
{
  g_autofree char *name = self->file ? hf_file_short_name(self->file) : NULL;
  g_autofree char *markup =
      g_markup_escape_text(name                ? name
                           : self->has_records ? _("Gives the dependencies")
                                               : _("A Nextflow trace, or sacct output"),
                           -1);

  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self),
                                self->has_records ? _("Workflow Graph") : _("Run Records"));
  adw_action_row_set_subtitle(ADW_ACTION_ROW(self), markup);
  gtk_widget_set_visible(self->remove_button, self->file != NULL);
}

static void set_file(HfTraceRow *self, GFile *file)
{
  g_set_object(&self->file, file);
  show(self);
  g_signal_emit(self, changed_signal, 0);
}

static void file_chosen(GObject *owner, GFile *file)
{
  if (file && gtk_widget_get_root(GTK_WIDGET(owner)))
    set_file(HF_TRACE_ROW(owner), file);
}

static void choose_clicked(HfTraceRow *self)
{
  hf_choose_file_to_open(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                         adw_preferences_row_get_title(ADW_PREFERENCES_ROW(self)), NULL,
                         file_chosen, G_OBJECT(self));
}

static void remove_clicked(HfTraceRow *self)
{
  gtk_widget_grab_focus(self->choose_button);
  set_file(self, NULL);
}

void hf_trace_row_set_has_records(HfTraceRow *self, gboolean has_records)
{
  self->has_records = has_records;
  show(self);
}

GFile *hf_trace_row_file(HfTraceRow *self)
{
  return self->file;
}

static void hf_trace_row_finalize(GObject *object)
{
  g_clear_object(&HF_TRACE_ROW(object)->file);
  G_OBJECT_CLASS(hf_trace_row_parent_class)->finalize(object);
}

static void hf_trace_row_class_init(HfTraceRowClass *class)
{
  G_OBJECT_CLASS(class)->finalize = hf_trace_row_finalize;
  changed_signal = g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void hf_trace_row_init(HfTraceRow *self)
{
  self->choose_button = g_object_new(GTK_TYPE_BUTTON, "label", _("C_hoose…"), "use-underline", TRUE,
                                     "valign", GTK_ALIGN_CENTER, NULL);
  self->remove_button =
      g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-clear-symbolic", "has-frame", FALSE,
                   "tooltip-text", _("Do Not Join"), "valign", GTK_ALIGN_CENTER, NULL);
  hf_widget_set_name_for_readers(self->remove_button, _("Do Not Join"));
  g_signal_connect_swapped(self->choose_button, "clicked", G_CALLBACK(choose_clicked), self);
  g_signal_connect_swapped(self->remove_button, "clicked", G_CALLBACK(remove_clicked), self);
  adw_action_row_add_suffix(ADW_ACTION_ROW(self), self->remove_button);
  adw_action_row_add_suffix(ADW_ACTION_ROW(self), self->choose_button);
  adw_action_row_set_subtitle_lines(ADW_ACTION_ROW(self), 1);
  gtk_widget_set_focusable(GTK_WIDGET(self), FALSE);
  show(self);
}
