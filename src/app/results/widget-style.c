#include "app/results/widget-style.h"

/* The desktop's usual font of 11 points, in pixels. */
#define USUAL_FONT_SIZE (11 * 96 / 72.0)

HfStyle hf_widget_style(GtkWidget *widget)
{
  AdwStyleManager *manager = adw_style_manager_get_for_display(gtk_widget_get_display(widget));
  gboolean dark = adw_style_manager_get_dark(manager);
  HfStyle style = hf_style_for(adw_style_manager_get_high_contrast(manager)
                                   ? (dark ? HF_THEME_CONTRAST_DARK : HF_THEME_CONTRAST)
                                   : (dark ? HF_THEME_DARK : HF_THEME_LIGHT));
  const PangoFontDescription *font =
      pango_context_get_font_description(gtk_widget_get_pango_context(widget));
  double size = pango_units_to_double(pango_font_description_get_size(font));

  if (!pango_font_description_get_size_is_absolute(font))
    size *= 96 / 72.0;
  if (pango_font_description_get_family(font))
    g_strlcpy(style.font_family, pango_font_description_get_family(font), sizeof style.font_family);
  style.font_size *= CLAMP(size / USUAL_FONT_SIZE, 1, 4);
  return style;
}

void hf_widget_follow_style(GtkWidget *widget)
{
  GObject *manager = G_OBJECT(adw_style_manager_get_for_display(gtk_widget_get_display(widget)));
  GObject *settings = G_OBJECT(gtk_widget_get_settings(widget));
  const struct {
    GObject *source;
    const char *signal;
  } changes[] = {{manager, "notify::dark"},
                 {manager, "notify::high-contrast"},
                 {settings, "notify::gtk-font-name"},
                 {settings, "notify::gtk-xft-dpi"}};

  for (guint i = 0; i < G_N_ELEMENTS(changes); i++)
    g_signal_connect_object(changes[i].source, changes[i].signal,
                            G_CALLBACK(gtk_widget_queue_resize), widget, G_CONNECT_SWAPPED);
}
