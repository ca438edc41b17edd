#pragma once

#include <gtk/gtk.h>

/* Shows a page of a stack and hides the others, which screen readers would otherwise still read. */
void hf_stack_show_only(GtkStack *stack, const char *name);
