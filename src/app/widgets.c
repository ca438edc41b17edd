#include "app/widgets.h"

GtkWidget *hf_label_new(const char *text, const char *style_class)
{
  GtkWidget *label = gtk_label_new(text);
  gtk_label_set_xalign(GTK_LABEL(label), 0);
  if (style_class)
    gtk_widget_add_css_class(label, style_class);
  return label;
}

void hf_label_show_text(GtkLabel *label, const char *text)
{
  gtk_label_set_text(label, text ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}

void hf_widget_set_name_for_readers(GtkWidget *widget, const char *name)
{
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void hf_widget_set_class(GtkWidget *widget, const char *style_class, gboolean on)
{
  if (on)
    gtk_widget_add_css_class(widget, style_class);
  else
    gtk_widget_remove_css_class(widget, style_class);
}

void hf_widget_set_fault(GtkWidget *widget, const char *reason)
{
  if (!reason && !gtk_widget_has_css_class(widget, "error"))
    return;
  hf_widget_set_class(widget, "error", reason != NULL);
  gtk_widget_set_tooltip_text(widget, reason);
  gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_INVALID,
                              reason ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE,
                              -1);
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 reason ? reason : "", -1);
}

void hf_widget_unparent_children(GtkWidget *widget)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child(widget));)
    gtk_widget_unparent(child);
}

char *hf_capitalize(const char *message)
{
  GString *sentence = g_string_new(NULL);
  if (*message) {
    g_string_append_unichar(sentence, g_unichar_totitle(g_utf8_get_char(message)));
    g_string_append(sentence, g_utf8_next_char(message));
  }
  return g_string_free(sentence, FALSE);
}
