#include "app/strategy-chooser.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "config.h"
#include "model/strategy.h"

struct _HfStrategyChooser {
  AdwBin parent;
  GtkLabel *name;
  GMenu *list;
  GSimpleActionGroup *actions;
  HfDocument *document;
  HfModel *listed;
};

G_DEFINE_FINAL_TYPE(HfStrategyChooser, hf_strategy_chooser, ADW_TYPE_BIN)

static void list_strategies(HfStrategyChooser *self, const HfModel *model)
{
  g_menu_remove_all(self->list);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_STRATEGY); i++) {
    const HfElement *strategy = hf_model_at(model, HF_TAG_STRATEGY, i);
    g_autoptr(GString) label = g_string_new(hf_element_name(strategy));
    g_string_replace(label, "_", "__", 0); /* a single one would mark a mnemonic */
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "strategy.show", "u", strategy->key);
    g_menu_append_item(self->list, item);
  }
  g_clear_pointer(&self->listed, hf_model_unref);
  self->listed = hf_model_ref(model);
}

static void follow_document(HfStrategyChooser *self)
{
  const HfModel *model = hf_document_model(self->document);
  const HfKey key = hf_document_strategy(self->document);
  if (!self->listed || !hf_model_shares(model, self->listed, HF_TAG_STRATEGY))
    list_strategies(self, model);
  gtk_label_set_text(self->name,
                     key ? hf_element_name(hf_model_get(model, key)) : _("No strategy"));
  GAction *shown = g_action_map_lookup_action(G_ACTION_MAP(self->actions), "show");
  g_simple_action_set_state(G_SIMPLE_ACTION(shown), g_variant_new_uint32(key));
  hf_actions_enable(self->actions, "duplicate", key != HF_NO_KEY);
  hf_actions_enable(self->actions, "rename", key != HF_NO_KEY);
  hf_actions_enable(self->actions, "delete", key != HF_NO_KEY);
  hf_actions_enable(self->actions, "default", key != hf_model_first(model, HF_TAG_STRATEGY));
}

static void show_strategy(GSimpleAction *unused, GVariant *key, gpointer data)
{
  hf_document_set_strategy(HF_STRATEGY_CHOOSER(data)->document, g_variant_get_uint32(key));
}

static void add(HfDocument *document, HfKey original, const char *label)
{
  g_autoptr(HfModel) draft = hf_document_draft(document);
  const HfKey key = hf_strategy_add(draft, original);
  hf_document_commit(document, draft, label);
  hf_document_set_strategy(document, key);
}

static void add_empty(GSimpleAction *unused, GVariant *parameter, gpointer data)
{
  add(HF_STRATEGY_CHOOSER(data)->document, HF_NO_KEY, _("Add Strategy"));
}

static void duplicate(GSimpleAction *unused, GVariant *parameter, gpointer data)
{
  HfDocument *document = HF_STRATEGY_CHOOSER(data)->document;
  add(document, hf_document_strategy(document), _("Duplicate Strategy"));
}

static void show_properties(GSimpleAction *unused, GVariant *parameter, gpointer data)
{
  HfDocument *document = HF_STRATEGY_CHOOSER(data)->document;
  hf_document_reveal(document, hf_document_strategy(document));
}

static void make_default(GSimpleAction *unused, GVariant *parameter, gpointer data)
{
  HfDocument *document = HF_STRATEGY_CHOOSER(data)->document;
  g_autoptr(HfModel) draft = hf_document_draft(document);
  hf_strategy_make_default(draft, hf_document_strategy(document));
  hf_document_commit(document, draft, _("Change Default Strategy"));
}

static void delete_strategy(GSimpleAction *unused, GVariant *parameter, gpointer data)
{
  HfDocument *document = HF_STRATEGY_CHOOSER(data)->document;
  g_autoptr(HfModel) draft = hf_document_draft(document);
  const HfKey key = hf_document_strategy(document);
  hf_model_remove(draft, &key, 1);
  hf_document_commit(document, draft, _("Delete Strategy"));
}

static void hf_strategy_chooser_dispose(GObject *object)
{
  HfStrategyChooser *self = HF_STRATEGY_CHOOSER(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  g_clear_object(&self->actions);
  g_clear_pointer(&self->listed, hf_model_unref);
  G_OBJECT_CLASS(hf_strategy_chooser_parent_class)->dispose(object);
}

static void hf_strategy_chooser_class_init(HfStrategyChooserClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_strategy_chooser_dispose;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/strategy-chooser.ui");
  gtk_widget_class_bind_template_child(widget, HfStrategyChooser, name);
  gtk_widget_class_bind_template_child(widget, HfStrategyChooser, list);
}

static void hf_strategy_chooser_init(HfStrategyChooser *self)
{
  static const GActionEntry entries[] = {
      {.name = "show", .activate = show_strategy, .parameter_type = "u", .state = "uint32 0"},
      {.name = "add", .activate = add_empty},
      {.name = "duplicate", .activate = duplicate},
      {.name = "rename", .activate = show_properties},
      {.name = "default", .activate = make_default},
      {.name = "delete", .activate = delete_strategy},
  };
  gtk_widget_init_template(GTK_WIDGET(self));
  self->actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "strategy", G_ACTION_GROUP(self->actions));
}

GtkWidget *hf_strategy_chooser_new(HfDocument *document)
{
  HfStrategyChooser *self = g_object_new(HF_TYPE_STRATEGY_CHOOSER, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(document, "strategy-changed", G_CALLBACK(follow_document), self);
  follow_document(self);
  return GTK_WIDGET(self);
}
