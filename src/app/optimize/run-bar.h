/* The head of a page that computes on request: a button that runs and stops, the progress, and two
 * lines on the outcome. Signals, without arguments: `run` and `stop`. */
#pragma once

#include <gtk/gtk.h>

#define HF_TYPE_RUN_BAR (hf_run_bar_get_type())
G_DECLARE_FINAL_TYPE(HfRunBar, hf_run_bar, HF, RUN_BAR, GtkBox)

void hf_run_bar_set_running(HfRunBar *self, gboolean running);
void hf_run_bar_set_progress(HfRunBar *self, double fraction);
/* Plain text; `detail` may be NULL. */
void hf_run_bar_say(HfRunBar *self, const char *headline, const char *detail);
/* The same, with the reason marked as an error. */
void hf_run_bar_complain(HfRunBar *self, const char *headline, const char *reason);
