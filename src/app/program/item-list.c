#include "config.h"

#include "app/program/item-list.h"

#include <glib/gi18n.h>

#include "app/program/item-row.h"
#include "app/widgets.h"
#include "model/program/items.h"

typedef struct {
  const char *heading, *add, *remove;
} Words;

static const Words program_words = {N_("Programs"), N_("Add Program"), N_("Remove Program")};
static const Words file_words = {N_("Files"), N_("Add File"), N_("Remove File")};

struct _HfItemList {
  GtkBox parent_instance;
  HfDocument *document;
  HfAnalysis *analysis;
  HfTag tag;
  const Words *words;
  GArray *keys;       /* HfKey, of the entries */
  gboolean following; /* the selection is being set from the document's */

  GtkLabel *heading;
  GtkWidget *add_button, *remove_button, *view;
  GtkStringList *entries; /* they only stand in: a row finds its key by its position */
  GtkSingleSelection *selection;
};

G_DEFINE_FINAL_TYPE(HfItemList, hf_item_list, GTK_TYPE_BOX)

static void follow_selection(HfItemList *self)
{
  g_autoptr(GArray) selected = hf_document_selected(self->document, self->tag);
  guint position = GTK_INVALID_LIST_POSITION;
  if (selected->len > 0)
    position = hf_model_index(hf_document_model(self->document), g_array_index(selected, HfKey, 0));
  self->following = TRUE;
  gtk_single_selection_set_selected(self->selection, position);
  self->following = FALSE;
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "items.remove", selected->len > 0);
  if (position < self->keys->len && gtk_widget_get_mapped(self->view))
    gtk_widget_activate_action(self->view, "list.scroll-to-item", "u", position);
}

/* Keeps the rows before the first difference. */
static void follow_model(HfItemList *self)
{
  const HfModel *model = hf_document_model(self->document);
  guint count = hf_model_count(model, self->tag), before = self->keys->len, same = 0;
  while (same < MIN(count, before) &&
         g_array_index(self->keys, HfKey, same) == hf_model_at(model, self->tag, same)->key)
    same++;
  if (same == count && same == before)
    return;
  g_array_set_size(self->keys, same);
  g_autofree const char **added = g_new0(const char *, count - same + 1);
  for (guint i = same; i < count; i++) {
    g_array_append_vals(self->keys, &hf_model_at(model, self->tag, i)->key, 1);
    added[i - same] = "";
  }
  self->following = TRUE;
  gtk_string_list_splice(self->entries, same, before - same, added);
  follow_selection(self);
}

static void row_selected(HfItemList *self)
{
  guint position = gtk_single_selection_get_selected(self->selection);
  if (!self->following && position < self->keys->len)
    hf_document_select(self->document, &g_array_index(self->keys, HfKey, position), 1);
}

static void set_up_row(HfItemList *self, GtkListItem *item)
{
  gtk_list_item_set_activatable(item, FALSE);
  gtk_list_item_set_child(item, hf_item_row_new(self->document, self->analysis));
}

static void bind_row(HfItemList *self, GtkListItem *item)
{
  hf_item_row_set_key(HF_ITEM_ROW(gtk_list_item_get_child(item)),
                      g_array_index(self->keys, HfKey, gtk_list_item_get_position(item)));
}

static void unbind_row(HfItemList *self, GtkListItem *item)
{
  hf_item_row_set_key(HF_ITEM_ROW(gtk_list_item_get_child(item)), HF_NO_KEY);
}

static void add_item(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfItemList *self = HF_ITEM_LIST(widget);
  g_autoptr(GArray) nodes = hf_document_selected(self->document, HF_TAG_NODE);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  HfKey key = hf_item_add(draft, self->tag, (const HfKey *)nodes->data, nodes->len);
  hf_document_commit(self->document, draft, _(self->words->add));
  hf_document_select(self->document, &key, 1);
}

static void remove_item(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfItemList *self = HF_ITEM_LIST(widget);
  g_autoptr(GArray) selected = hf_document_selected(self->document, self->tag);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_model_remove(draft, (const HfKey *)selected->data, selected->len);
  hf_document_commit(self->document, draft, _(self->words->remove));
}

static void name_widget(GtkWidget *widget, const char *name, gboolean with_tooltip)
{
  hf_widget_set_name_for_readers(widget, name);
  gtk_widget_set_tooltip_text(widget, with_tooltip ? name : NULL);
}

GtkWidget *hf_item_list_new(HfDocument *document, HfAnalysis *analysis, HfTag tag)
{
  HfItemList *self = g_object_new(HF_TYPE_ITEM_LIST, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  self->tag = tag;
  self->words = tag == HF_TAG_PROGRAM ? &program_words : &file_words;
  gtk_label_set_text(self->heading, _(self->words->heading));
  name_widget(self->view, _(self->words->heading), FALSE);
  name_widget(self->add_button, _(self->words->add), TRUE);
  name_widget(self->remove_button, _(self->words->remove), TRUE);
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_model), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "selection-changed", G_CALLBACK(follow_selection), self,
                          G_CONNECT_SWAPPED);
  follow_model(self);
  follow_selection(self);
  return GTK_WIDGET(self);
}

static void hf_item_list_finalize(GObject *object)
{
  HfItemList *self = HF_ITEM_LIST(object);
  g_array_unref(self->keys);
  g_object_unref(self->analysis);
  g_object_unref(self->document);
  G_OBJECT_CLASS(hf_item_list_parent_class)->finalize(object);
}

static void hf_item_list_class_init(HfItemListClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_item_list_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/program-item-list.ui");
  gtk_widget_class_bind_template_child(widget_class, HfItemList, heading);
  gtk_widget_class_bind_template_child(widget_class, HfItemList, add_button);
  gtk_widget_class_bind_template_child(widget_class, HfItemList, remove_button);
  gtk_widget_class_bind_template_child(widget_class, HfItemList, view);
  gtk_widget_class_bind_template_child(widget_class, HfItemList, entries);
  gtk_widget_class_bind_template_child(widget_class, HfItemList, selection);
  gtk_widget_class_bind_template_callback(widget_class, row_selected);
  gtk_widget_class_bind_template_callback(widget_class, set_up_row);
  gtk_widget_class_bind_template_callback(widget_class, bind_row);
  gtk_widget_class_bind_template_callback(widget_class, unbind_row);
  gtk_widget_class_install_action(widget_class, "items.add", NULL, add_item);
  gtk_widget_class_install_action(widget_class, "items.remove", NULL, remove_item);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Delete, 0, "items.remove", NULL);
}

static void hf_item_list_init(HfItemList *self)
{
  self->keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  gtk_widget_init_template(GTK_WIDGET(self));
}
