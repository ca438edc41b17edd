#include "app/windows.h"

#include "app/application.h"
#include "support/support.h"

static GApplication *application;

void hf_test_init_windows(int *argc, char ***argv)
{
  hf_test_init(argc, argv);
  application = hf_application_new();
  g_assert_true(g_application_register(application, NULL, NULL));
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-font-name",
               "Cantarell 11", NULL);
}

void hf_test_add_examples(const char *prefix, GTestDataFunc test)
{
  g_autofree char *path = hf_test_source_path("data/examples");
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  g_assert_nonnull(folder);
  for (const char *file; (file = g_dir_read_name(folder));) {
    char *name = g_strndup(file, strlen(file) - strlen(".holdfast"));
    g_autofree char *test_path = g_strconcat(prefix, "/", name, NULL);
    g_test_add_data_func_full(test_path, name, test, g_free);
  }
}

HfWindow *hf_test_window_new(const char *example)
{
  g_autoptr(HfModel) model = hf_test_example(example);
  HfWindow *window = hf_window_new(GTK_APPLICATION(application));
  hf_document_start(window->document, model, NULL, FALSE);
  gtk_window_present(GTK_WINDOW(window));
  hf_test_window_settle(window);
  return window;
}

static void note_frame(GdkFrameClock *clock, gboolean *drawn)
{
  *drawn = TRUE;
}

void hf_test_window_settle(HfWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
  gboolean drawn = FALSE;
  hf_workers_drain();
  g_signal_connect(clock, "after-paint", G_CALLBACK(note_frame), &drawn);
  gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  while (!drawn)
    g_main_context_iteration(NULL, TRUE);
  g_signal_handlers_disconnect_by_data(clock, &drawn);
}

guint hf_test_window_n_pages(HfWindow *window)
{
  g_autoptr(GListModel) pages = G_LIST_MODEL(adw_view_stack_get_pages(window->pages));
  return g_list_model_get_n_items(pages);
}

void hf_test_window_show_page(HfWindow *window, guint index)
{
  g_autoptr(GListModel) pages = G_LIST_MODEL(adw_view_stack_get_pages(window->pages));
  g_autoptr(AdwViewStackPage) page = g_list_model_get_item(pages, index);
  adw_view_stack_set_visible_child(window->pages, adw_view_stack_page_get_child(page));
}

void hf_test_window_close(HfWindow *window)
{
  window->discarding = TRUE;
  gtk_window_close(GTK_WINDOW(window));
  hf_workers_drain();
}

GPtrArray *hf_test_mapped_widgets(GtkWidget *widget)
{
  GPtrArray *widgets = g_ptr_array_new_with_free_func(g_object_unref);
  g_ptr_array_add(widgets, g_object_ref(widget));
  for (guint i = 0; i < widgets->len; i++)
    for (GtkWidget *child = gtk_widget_get_first_child(widgets->pdata[i]); child;
         child = gtk_widget_get_next_sibling(child))
      if (gtk_widget_get_mapped(child))
        g_ptr_array_add(widgets, g_object_ref(child));
  return widgets;
}
