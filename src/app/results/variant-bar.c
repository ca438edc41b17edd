#include "app/results/variant-bar.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

struct _HfVariantBar {
  GtkBox parent_instance;
  GPtrArray *specs; /* one for each button */
  const HfFigureSpec *chosen;
};

G_DEFINE_FINAL_TYPE(HfVariantBar, hf_variant_bar, GTK_TYPE_BOX)

static guint chosen_signal;

static void on_toggled(HfVariantBar *self, GtkToggleButton *button)
{
  guint index = 0;

  if (!gtk_toggle_button_get_active(button))
    return;
  for (GtkWidget *before = GTK_WIDGET(button); (before = gtk_widget_get_prev_sibling(before));)
    index++;
  self->chosen = self->specs->pdata[index];
  g_signal_emit(self, chosen_signal, 0);
}

void hf_variant_bar_offer(HfVariantBar *self, const GArray *entries, const HfFigureSpec *spec)
{
  GtkToggleButton *group = NULL;

  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));) {
    g_signal_handlers_disconnect_by_data(child, self);
    gtk_box_remove(GTK_BOX(self), child);
  }
  g_ptr_array_set_size(self->specs, 0);
  g_ptr_array_add(self->specs, (gpointer)spec);
  for (guint i = 0; spec->variants && spec->variants[i]; i++)
    if (hf_catalog_find(entries, spec->variants[i]->name))
      g_ptr_array_add(self->specs, (gpointer)spec->variants[i]);
  if (!g_ptr_array_find(self->specs, self->chosen, NULL))
    self->chosen = spec;

  for (guint i = 0; self->specs->len > 1 && i < self->specs->len; i++) {
    const HfFigureSpec *variant = self->specs->pdata[i];
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(variant->choice), "ellipsize",
                                    PANGO_ELLIPSIZE_END, NULL);
    GtkToggleButton *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", label, "group", group,
                                           "active", variant == self->chosen, NULL);

    group = group ? group : button;
    hf_widget_set_name_for_readers(GTK_WIDGET(button), _(variant->choice));
    g_signal_connect_object(button, "toggled", G_CALLBACK(on_toggled), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(button));
  }
  gtk_widget_set_visible(GTK_WIDGET(self), group != NULL);
}

const HfFigureSpec *hf_variant_bar_chosen(HfVariantBar *self)
{
  return self->chosen;
}

static void finalize(GObject *object)
{
  g_ptr_array_unref(HF_VARIANT_BAR(object)->specs);
  G_OBJECT_CLASS(hf_variant_bar_parent_class)->finalize(object);
}

static void hf_variant_bar_class_init(HfVariantBarClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  chosen_signal = g_signal_new("chosen", HF_TYPE_VARIANT_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);
}

static void hf_variant_bar_init(HfVariantBar *self)
{
  self->specs = g_ptr_array_new();
  gtk_widget_add_css_class(GTK_WIDGET(self), "linked");
}
