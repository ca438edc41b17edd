#include "app/import/notes-view.h"

#include "app/widgets.h"
#include "io/import/notes.h"

#include <glib/gi18n.h>

static GtkWidget *label_new(const char *text, const char *style)
{
  GtkWidget *label = hf_label_new(text, style);

  gtk_label_set_wrap(GTK_LABEL(label), TRUE);
  gtk_label_set_wrap_mode(GTK_LABEL(label), PANGO_WRAP_WORD_CHAR);
  return label;
}

GtkWidget *hf_plain_row_new(const char *title, const char *subtitle)
{
  GtkWidget *lines =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                   "margin-start", 12, "margin-end", 12, "margin-top", 8, "margin-bottom", 8, NULL);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", lines, NULL);

  gtk_box_append(GTK_BOX(lines), label_new(title, subtitle ? "heading" : NULL));
  if (subtitle)
    gtk_box_append(GTK_BOX(lines), label_new(subtitle, "numeric"));
  hf_widget_set_name_for_readers(row, title);
  return row;
}

static void fill(GtkBox *box, const GArray *notes, HfNoteType first, HfNoteType last)
{
  static const char *const headings[] = {[HF_NOTE_CHANGED] = N_("Warnings"),
                                         [HF_NOTE_ASSUMED] = N_("Assumed"),
                                         [HF_NOTE_LEFT_OUT] = N_("Left Out")};

  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(box)));)
    gtk_box_remove(box, child);
  for (HfNoteType type = first; notes && type <= last; type++) {
    GtkWidget *list = NULL;
    for (guint i = 0; i < notes->len; i++) {
      const HfNote *note = &g_array_index(notes, HfNote, i);
      if (note->type != type)
        continue;
      if (!list) {
        GtkWidget *heading = label_new(_(headings[type]), "heading");
        if (type == HF_NOTE_CHANGED)
          gtk_widget_add_css_class(heading, "warning");
        gtk_widget_set_margin_top(heading, 8);
        list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
        gtk_widget_add_css_class(list, "boxed-list");
        gtk_box_append(box, heading);
        gtk_box_append(box, list);
      }
      GtkWidget *row = hf_plain_row_new(note->text, NULL);
      gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), FALSE);
      gtk_list_box_append(GTK_LIST_BOX(list), row);
    }
  }
}

void hf_notes_view_fill(GtkBox *box, const GArray *notes)
{
  fill(box, notes, HF_NOTE_CHANGED, HF_NOTE_LEFT_OUT);
}

void hf_notes_view_fill_apart(GtkBox *warnings, GtkBox *others, const GArray *notes)
{
  fill(warnings, notes, HF_NOTE_CHANGED, HF_NOTE_CHANGED);
  fill(others, notes, HF_NOTE_ASSUMED, HF_NOTE_LEFT_OUT);
}
