/* Emits `left` once the focus has left a widget and has arrived elsewhere.
 *
 * Commit typed text on this, not on GtkEventControllerFocus::leave. That comes while GTK is still
 * moving the focus, and the commit may destroy the very widget that is to get it. */
#pragma once

#include <gtk/gtk.h>

#define HF_TYPE_FOCUS_WATCH (hf_focus_watch_get_type())
G_DECLARE_FINAL_TYPE(HfFocusWatch, hf_focus_watch, HF, FOCUS_WATCH, GObject)

/* The widget owns it. */
HfFocusWatch *hf_focus_watch_add(GtkWidget *widget);
