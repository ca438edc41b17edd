#include "corrections.h"

#include <adwaita.h>

#if GTK_CHECK_VERSION(4, 10, 0)
static gboolean (*get_border_box)(GtkAccessible *, int *, int *, int *, int *);

/* GTK adds up each widget's offset from its parent's content, and so misses all padding on the way
 * to the window. Offsets from content to content do add up, and are what GTK 4.8 reports. */
static gboolean get_content_box(GtkAccessible *accessible, int *x, int *y, int *width, int *height)
{
  GtkWidget *widget = GTK_WIDGET(accessible);
  graphene_rect_t border;
  if (!get_border_box(accessible, x, y, width, height) ||
      !gtk_widget_compute_bounds(widget, widget, &border))
    return FALSE;
  *x -= (int)border.origin.x;
  *y -= (int)border.origin.y;
  *width = gtk_widget_get_width(widget);
  *height = gtk_widget_get_height(widget);
  return TRUE;
}

void hf_probe_correct_accessibility(void)
{
  gpointer widget_class = g_type_class_ref(GTK_TYPE_WIDGET);
  GtkAccessibleInterface *interface =
      g_type_interface_peek(widget_class, g_type_from_name("GtkAccessible"));
  get_border_box = interface->get_bounds;
  interface->get_bounds = get_content_box;
}
#else
static void follow_page(GtkWidget *page)
{
  gtk_accessible_update_state(GTK_ACCESSIBLE(page), GTK_ACCESSIBLE_STATE_HIDDEN,
                              !gtk_widget_get_mapped(page), -1);
}

/* Pages behind the shown one are reported as visible, so a test would find what no user sees. */
static gboolean on_map_or_unmap(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                                gpointer unused)
{
  GtkWidget *widget = g_value_get_object(values), *stack = gtk_widget_get_parent(widget);
  if (ADW_IS_VIEW_STACK(stack))
    for (GtkWidget *page = gtk_widget_get_first_child(stack); page;
         page = gtk_widget_get_next_sibling(page))
      follow_page(page);
  return TRUE;
}

void hf_probe_correct_accessibility(void)
{
  g_type_class_ref(GTK_TYPE_WIDGET);
  g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, on_map_or_unmap, NULL,
                             NULL);
  g_signal_add_emission_hook(g_signal_lookup("unmap", GTK_TYPE_WIDGET), 0, on_map_or_unmap, NULL,
                             NULL);
}
#endif
