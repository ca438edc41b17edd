#include "app/sweep/fields.h"

#include "app/focus-watch.h"
#include "app/widgets.h"
#include "model/edit.h"
#include "model/value.h"

#define SHOWN "hf-shown-text"
/* In characters. */
#define CLOSED_WIDTH 12
#define OPEN_WIDTH 60

void hf_field_show_choice(GtkStringList *list, const GPtrArray *names, GObject *chooser,
                          guint selected)
{
  const guint count = g_list_model_get_n_items(G_LIST_MODEL(list));
  gboolean same = count == names->len;
  for (guint i = 0; same && i < count; i++)
    same = g_str_equal(gtk_string_list_get_string(list, i), names->pdata[i]);
  if (!same) {
    g_autofree const char **terminated = g_new0(const char *, names->len + 1);
    for (guint i = 0; i < names->len; i++)
      terminated[i] = names->pdata[i];
    gtk_string_list_splice(list, 0, count, terminated);
  }
  g_object_set(chooser, "selected", selected, NULL);
}

void hf_field_show(GtkEntry *entry, const HfModel *model, HfKey key, const char *attribute)
{
  const HfProperty *property = hf_property_find(hf_key_tag(key), attribute);
  g_autofree char *value =
      hf_property_text(property, model, hf_model_get(model, key), HF_SPELL_FOR_PEOPLE);
  GString *text = g_string_new(value);
  /* With spaces alone, "2 5" looks like one number. */
  if (property->type == HF_VALUE_NUMBERS)
    g_string_replace(text, " ", "; ", 0);
  if (g_strcmp0(text->str, g_object_get_data(G_OBJECT(entry), SHOWN)) != 0) {
    gtk_editable_set_text(GTK_EDITABLE(entry), text->str);
    hf_field_mark(entry, NULL, NULL);
  }
  g_object_set_data_full(G_OBJECT(entry), SHOWN, g_string_free(text, FALSE), g_free);
}

void hf_field_read(GtkEntry *entry, HfModel *draft, HfKey key, const char *attribute,
                   GError **error)
{
  const HfProperty *property = hf_property_find(hf_key_tag(key), attribute);
  g_autoptr(GString) text = g_string_new(gtk_editable_get_text(GTK_EDITABLE(entry)));
  const gboolean changed = g_strcmp0(text->str, g_object_get_data(G_OBJECT(entry), SHOWN)) != 0;
  /* A comma without a space after it may be a decimal mark. */
  if (property->type == HF_VALUE_NUMBERS)
    g_string_replace(text, ", ", "; ", 0);
  GError *reason = NULL;
  if (changed && gtk_widget_is_visible(GTK_WIDGET(entry)))
    hf_model_set_text(draft, key, property, text->str, &reason);
  hf_field_mark(entry, reason, error);
}

void hf_field_mark(GtkEntry *entry, GError *reason, GError **error)
{
  hf_widget_set_fault(GTK_WIDGET(entry), reason ? reason->message : NULL);
  if (reason)
    g_propagate_error(error && !*error ? error : NULL, reason);
}

static void set_up_label(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item,
                         gpointer width)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END,
                                  "max-width-chars", GPOINTER_TO_INT(width), "hexpand", TRUE, NULL);
  GtkExpression *object = gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item");
  gtk_expression_bind(gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, object, "string"), label,
                      "label", item);
  gtk_list_item_set_child(item, label);
}

static GtkListItemFactory *new_factory(int width)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(set_up_label), GINT_TO_POINTER(width));
  return factory;
}

void hf_field_shorten(GtkDropDown *drop_down)
{
  g_autoptr(GtkExpression) string =
      gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string");
  g_autoptr(GObject) closed = G_OBJECT(new_factory(CLOSED_WIDTH));
  g_autoptr(GObject) open = G_OBJECT(new_factory(OPEN_WIDTH));
  gtk_drop_down_set_expression(drop_down, string);
  g_object_set(drop_down, "factory", closed, "list-factory", open, NULL);
}

void hf_field_widen(AdwComboRow *row)
{
  g_autoptr(GObject) open = G_OBJECT(new_factory(OPEN_WIDTH));
  adw_combo_row_set_list_factory(row, GTK_LIST_ITEM_FACTORY(open));
}

void hf_field_watch(GtkEntry *entry, GCallback edited, GtkWidget *form)
{
  gtk_editable_set_enable_undo(GTK_EDITABLE(entry), FALSE);
  g_signal_connect_object(hf_focus_watch_add(GTK_WIDGET(entry)), "left", edited, form,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(entry, "activate", edited, form, G_CONNECT_SWAPPED);
}
