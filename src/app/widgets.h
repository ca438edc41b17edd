/* Small things that many widgets do. */
#pragma once

#include <gtk/gtk.h>

/* A label of plain text that starts at the left, with a style class or NULL. */
GtkWidget *hf_label_new(const char *text, const char *style_class);
/* Shows plain text, or hides the label if that is NULL. */
void hf_label_show_text(GtkLabel *label, const char *text);
void hf_widget_set_name_for_readers(GtkWidget *widget, const char *name);
/* In GTK 4.22 a menu item is labelled by a widget that screen readers cannot see, and so reads as
 * nameless. After this call each is named by its text. */
void hf_name_menu_items(void);
void hf_widget_set_class(GtkWidget *widget, const char *style_class, gboolean on);
/* Marks an entry as holding a bad value, for the eye and for screen readers; NULL unmarks it. */
void hf_widget_set_fault(GtkWidget *widget, const char *reason);
void hf_widget_unparent_children(GtkWidget *widget);
/* Leaves the wheel to whatever scrolls around the widget. */
void hf_widget_ignore_wheel(GtkWidget *widget);
void hf_list_box_clear(GtkListBox *list);
void hf_actions_enable(GSimpleActionGroup *actions, const char *name, gboolean enabled);
/* `action` has its group and may have a target, as in "canvas.zoom(1)". */
void hf_bind_key(GtkShortcutController *controller, const char *trigger, const char *action);
/* Takes over an image surface in CAIRO_FORMAT_ARGB32. */
GdkTexture *hf_texture_from_surface(cairo_surface_t *surface);
/* A message, which may begin in lower case to follow a file's name, as a sentence of its own. */
char *hf_capitalize(const char *message);

/* A button that a key activates emits `clicked` 250 ms later, even if it is no longer sensitive or
 * shown. A handler that relies on either must ask. */
gboolean hf_button_is_usable(GtkButton *button);
