/* A button that a key activates acts 250 ms later, when there may be nothing left to act on. */
#include "app/schedule/schedule-dialog.h"
#include "app/windows.h"

/* The mapped widget of a type with this id in the dialog's template. */
static gpointer find(GtkWidget *dialog, GType type, const char *id)
{
  g_autoptr(GPtrArray) widgets = hf_test_mapped_widgets(dialog);
  for (guint i = 0; i < widgets->len; i++)
    if (G_TYPE_CHECK_INSTANCE_TYPE(widgets->pdata[i], type) &&
        g_strcmp0(gtk_buildable_get_buildable_id(widgets->pdata[i]), id) == 0)
      return widgets->pdata[i];
  g_assert_not_reached();
}

static void note_click(gboolean *clicked)
{
  *clicked = TRUE;
}

static void test_apply_after_the_target_went_bad(void)
{
  HfWindow *window = hf_test_window_new("weather-forecast");
  const HfModel *before = hf_document_model(window->document);
  hf_schedule_dialog_present(GTK_WINDOW(window), window->document);
  GListModel *windows = gtk_window_get_toplevels();
  GtkWidget *dialog = g_list_model_get_item(windows, g_list_model_get_n_items(windows) - 1);
  adw_combo_row_set_selected(find(dialog, ADW_TYPE_COMBO_ROW, "replication"), 1);
  hf_test_window_settle(window);

  gboolean clicked = FALSE;
  GtkWidget *apply = find(dialog, GTK_TYPE_BUTTON, "accept");
  g_assert_true(gtk_widget_is_sensitive(apply));
  g_signal_connect_swapped(apply, "clicked", G_CALLBACK(note_click), &clicked);
  gtk_widget_activate(apply);
  gtk_editable_set_text(find(dialog, GTK_TYPE_EDITABLE, "target"), "x");
  while (!clicked)
    g_main_context_iteration(NULL, TRUE);

  g_assert_true(gtk_widget_get_mapped(dialog));
  g_assert_true(hf_document_model(window->document) == before);
  gtk_window_destroy(GTK_WINDOW(dialog));
  g_object_unref(dialog);
  hf_test_window_close(window);
}

int main(int argc, char **argv)
{
  hf_test_init_windows(&argc, &argv);
  g_test_add_func("/app/late-click/apply", test_apply_after_the_target_went_bad);
  return g_test_run();
}
