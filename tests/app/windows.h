/* Real windows in the test's own process. It needs a display. */
#pragma once

#include "app/window-private.h"

/* hf_test_init(), and the application started. */
void hf_test_init_windows(int *argc, char ***argv);
/* Adds a test for each example, which gets that example's name. */
void hf_test_add_examples(const char *prefix, GTestDataFunc test);

HfWindow *hf_test_window_new(const char *example);
/* Runs the main loop until nothing is being computed, and the window has been drawn. */
void hf_test_window_settle(HfWindow *window);
void hf_test_window_show_page(HfWindow *window, guint index);
guint hf_test_window_n_pages(HfWindow *window);
void hf_test_window_close(HfWindow *window);

/* The widget and all below it that are mapped, each with a reference. */
GPtrArray *hf_test_mapped_widgets(GtkWidget *widget);
