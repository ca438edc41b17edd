#pragma once

#include <adwaita.h>

/* Shows plain text as a toast in the widget's window. */
void hf_toast_near(GtkWidget *widget, const char *text);
