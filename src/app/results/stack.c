#include "app/results/stack.h"

void hf_stack_show_only(GtkStack *stack, const char *name)
{
  GtkWidget *shown = gtk_stack_get_child_by_name(stack, name);

  gtk_widget_show(shown);
  gtk_stack_set_visible_child(stack, shown);
  for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(stack)); page;
       page = gtk_widget_get_next_sibling(page))
    gtk_widget_set_visible(page, page == shown);
}
