/* Each page and figure of each example has sizes that agree, and names that reach a screen reader.
 * GTK warns of the first, and a warning ends the test. */
#include "app/windows.h"

static void measure_at_every_width(GtkWidget *page)
{
  int least = 0;
  gtk_widget_measure(page, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  for (int width = least; width < 2000; width += 193) {
    int minimum = 0, natural = 0;
    gtk_widget_measure(page, GTK_ORIENTATION_VERTICAL, width, &minimum, &natural, NULL, NULL);
    g_assert_cmpint(minimum, <=, natural);
  }
}

static void check_name(GtkWidget *widget)
{
  GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
  const gboolean named =
      gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL);
  const GtkAccessibleRole role = gtk_accessible_get_accessible_role(accessible);
  if (named && role == GTK_ACCESSIBLE_ROLE_GENERIC)
    g_test_fail_printf("%s has a name, but a role that hides it", G_OBJECT_TYPE_NAME(widget));
  if (GTK_IS_DROP_DOWN(widget) &&
      (!named || gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY)))
    g_test_fail_printf("the drop-down %s has no name of its own",
                       gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)));
}

static void check_shown(HfWindow *window)
{
  hf_test_window_settle(window);
  measure_at_every_width(adw_view_stack_get_visible_child(window->pages));
  g_autoptr(GPtrArray) widgets = hf_test_mapped_widgets(GTK_WIDGET(window));
  for (guint i = 0; i < widgets->len; i++)
    check_name(widgets->pdata[i]);
}

static void check_figures(HfWindow *window)
{
  g_autoptr(GPtrArray) widgets = hf_test_mapped_widgets(window->results);
  guint n_figures = 0;
  for (guint i = 0; i < widgets->len; i++) {
    if (!GTK_IS_LIST_BOX_ROW(widgets->pdata[i]))
      continue;
    gtk_list_box_select_row(GTK_LIST_BOX(gtk_widget_get_parent(widgets->pdata[i])),
                            widgets->pdata[i]);
    check_shown(window);
    n_figures++;
  }
  g_assert_cmpuint(n_figures, >, 2);
}

static void test_example(gconstpointer name)
{
  HfWindow *window = hf_test_window_new(name);
  for (guint page = 0; page < hf_test_window_n_pages(window); page++) {
    hf_test_window_show_page(window, page);
    check_shown(window);
    if (gtk_widget_get_mapped(window->results))
      check_figures(window);
  }
  hf_test_window_close(window);
}

int main(int argc, char **argv)
{
  hf_test_init_windows(&argc, &argv);
  hf_test_add_examples("/app/pages", test_example);
  return g_test_run();
}
