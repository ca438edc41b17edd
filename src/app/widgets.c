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
  /* Newer GTK has a drop-down labelled by its chosen item, which would win over the name. */
  if (GTK_IS_DROP_DOWN(widget))
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static gboolean name_menu_item(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                               gpointer unused)
{
  GtkWidget *label = g_value_get_object(values), *item = gtk_widget_get_parent(label);
  if (!GTK_IS_LABEL(label) || !g_str_equal(G_OBJECT_TYPE_NAME(item), "GtkModelButton") ||
      g_str_equal(gtk_widget_get_css_name(label), "accelerator"))
    return TRUE;
  gtk_accessible_reset_relation(GTK_ACCESSIBLE(item), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
  hf_widget_set_name_for_readers(item, gtk_label_get_text(GTK_LABEL(label)));
  return TRUE;
}

void hf_name_menu_items(void)
{
  g_type_class_ref(GTK_TYPE_WIDGET);
  if (gtk_get_minor_version() > 8)
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, name_menu_item, NULL,
                               NULL);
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

void hf_widget_ignore_wheel(GtkWidget *widget)
{
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
  }
}

void hf_list_box_clear(GtkListBox *list)
{
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0));)
    gtk_list_box_remove(list, GTK_WIDGET(row));
}

void hf_actions_enable(GSimpleActionGroup *actions, const char *name, gboolean enabled)
{
  GAction *action = g_action_map_lookup_action(G_ACTION_MAP(actions), name);
  g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

void hf_bind_key(GtkShortcutController *controller, const char *trigger, const char *action)
{
  g_autofree char *name = NULL;
  g_autoptr(GVariant) target = NULL;
  g_action_parse_detailed_name(action, &name, &target, NULL);
  GtkShortcut *shortcut =
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(trigger), gtk_named_action_new(name));
  gtk_shortcut_set_arguments(shortcut, target);
  gtk_shortcut_controller_add_shortcut(controller, shortcut);
}

GdkTexture *hf_texture_from_surface(cairo_surface_t *surface)
{
  const int height = cairo_image_surface_get_height(surface);
  const gsize stride = cairo_image_surface_get_stride(surface);
  cairo_surface_flush(surface);
  g_autoptr(GBytes) pixels =
      g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), height * stride,
                                 (GDestroyNotify)cairo_surface_destroy, surface);
  return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height, GDK_MEMORY_DEFAULT,
                                pixels, stride);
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

gboolean hf_button_is_usable(GtkButton *button)
{
  return gtk_widget_is_sensitive(GTK_WIDGET(button)) && gtk_widget_is_visible(GTK_WIDGET(button));
}
