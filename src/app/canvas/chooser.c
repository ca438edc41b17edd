#include "config.h"

#include "app/canvas/chooser.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets.h"

#define MOST_ROWS 8

struct _HfChooser {
  GtkPopover parent;
  GtkLabel *title, *remark;
  GtkWidget *entry;
  GtkListBox *list;
  HfDocument *document;
  GArray *keys;
  HfKey shown[MOST_ROWS];
};

G_DEFINE_FINAL_TYPE(HfChooser, hf_chooser, GTK_TYPE_POPOVER)

static guint chosen_signal;

typedef enum { MATCH_WHOLE, MATCH_START, MATCH_PART, MATCH_NONE } Match;

static Match match_name(const char *name, const char *wanted)
{
  g_autofree char *folded = g_utf8_casefold(name, -1);
  const char *at = strstr(folded, wanted);
  if (at != folded)
    return at ? MATCH_PART : MATCH_NONE;
  return g_str_equal(folded, wanted) ? MATCH_WHOLE : MATCH_START;
}

static void add_row(HfChooser *self, const HfElement *element)
{
  g_autofree char *text = element->label ? g_strdup_printf("%s (%s)", element->label, element->id)
                                         : g_strdup(element->id);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL);
  gtk_list_box_append(self->list, label);
  hf_widget_set_name_for_readers(gtk_widget_get_parent(label), text);
}

static void fill(HfChooser *self)
{
  const HfModel *model = hf_document_model(self->document);
  g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(GTK_EDITABLE(self->entry)), -1);
  g_autofree Match *matches = g_new(Match, self->keys->len + 1);
  for (guint i = 0; i < self->keys->len; i++) {
    const HfElement *element = hf_model_get(model, g_array_index(self->keys, HfKey, i));
    Match by_id = match_name(element->id, wanted);
    Match by_label = element->label ? match_name(element->label, wanted) : MATCH_NONE;
    matches[i] = MIN(by_id, by_label);
  }

  hf_list_box_clear(self->list);
  guint n = 0;
  for (Match match = MATCH_WHOLE; match < MATCH_NONE; match++) {
    for (guint i = 0; i < self->keys->len; i++) {
      if (matches[i] == match && n++ < MOST_ROWS) {
        self->shown[n - 1] = g_array_index(self->keys, HfKey, i);
        add_row(self, hf_model_get(model, self->shown[n - 1]));
      }
    }
  }
  gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
  guint more = n > MOST_ROWS ? n - MOST_ROWS : 0;
  g_autofree char *remark = g_strdup_printf(
      ngettext("%u more; type to narrow down", "%u more; type to narrow down", more), more);
  gtk_label_set_text(self->remark, n == 0 ? _("No such name") : remark);
  gtk_widget_set_visible(GTK_WIDGET(self->remark), n == 0 || more > 0);
}

static void row_activated(HfChooser *self, GtkListBoxRow *row)
{
  const HfKey *key = &self->shown[gtk_list_box_row_get_index(row)];
  g_autoptr(HfChooser) kept = g_object_ref(self);
  gtk_popover_popdown(GTK_POPOVER(self));
  if (*key)
    g_signal_emit(self, chosen_signal, 0, *key);
}

static void invalidated(HfChooser *self)
{
  const HfModel *model = hf_document_model(self->document);
  guint n_kept = 0;
  for (guint i = 0; i < self->keys->len; i++)
    if (hf_model_get(model, g_array_index(self->keys, HfKey, i)))
      g_array_index(self->keys, HfKey, n_kept++) = g_array_index(self->keys, HfKey, i);
  g_array_set_size(self->keys, n_kept);
  for (guint i = 0; i < MOST_ROWS; i++)
    if (!hf_model_get(model, self->shown[i]))
      self->shown[i] = HF_NO_KEY;
}

static void follow_document(HfChooser *self)
{
  if (gtk_widget_get_visible(GTK_WIDGET(self)))
    fill(self);
}

static void entry_activated(HfChooser *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
  if (row)
    row_activated(self, row);
}

static void hf_chooser_finalize(GObject *object)
{
  g_object_unref(HF_CHOOSER(object)->document);
  g_array_unref(HF_CHOOSER(object)->keys);
  G_OBJECT_CLASS(hf_chooser_parent_class)->finalize(object);
}

static void hf_chooser_class_init(HfChooserClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_chooser_finalize;
  chosen_signal = g_signal_new("chosen", HF_TYPE_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_UINT);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/canvas-chooser.ui");
  gtk_widget_class_bind_template_child(widget_class, HfChooser, title);
  gtk_widget_class_bind_template_child(widget_class, HfChooser, remark);
  gtk_widget_class_bind_template_child(widget_class, HfChooser, entry);
  gtk_widget_class_bind_template_child(widget_class, HfChooser, list);
  gtk_widget_class_bind_template_callback(widget_class, fill);
  gtk_widget_class_bind_template_callback(widget_class, gtk_popover_popdown);
  gtk_widget_class_bind_template_callback(widget_class, row_activated);
  gtk_widget_class_bind_template_callback(widget_class, entry_activated);
}

static void hf_chooser_init(HfChooser *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hf_chooser_new(const char *title, HfDocument *document, const GArray *keys)
{
  HfChooser *self = g_object_new(HF_TYPE_CHOOSER, NULL);
  self->document = g_object_ref(document);
  self->keys = g_array_copy((GArray *)keys);
  gtk_label_set_text(self->title, title);
  hf_widget_set_name_for_readers(GTK_WIDGET(self->entry), title);
  g_signal_connect_object(document, "invalidated", G_CALLBACK(invalidated), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  fill(self);
  return GTK_WIDGET(self);
}
