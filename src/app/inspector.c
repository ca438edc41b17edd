#include "app/inspector.h"

#include <glib/gi18n.h>

#include "app/column.h"
#include "app/kind-ui.h"
#include "app/property-row.h"
#include "app/risk-list.h"
#include "config.h"

#define MOST_NAMES 40

struct _HfInspector {
  AdwBin parent;
  GtkLabel *type, *name, *relations_title, *relations;
  AdwBin *properties;
  HfDocument *document;
  guint rebuilding;
};

G_DEFINE_FINAL_TYPE(HfInspector, hf_inspector, ADW_TYPE_BIN)

/* What a node holds, or where a task is. */
static void show_relations(HfInspector *self, const HfModel *model, HfKey key)
{
  const HfAssignments *assignments = hf_kind_ui(hf_model_kind(model))->assignments;
  const gboolean is_node = hf_key_tag(key) == HF_TAG_NODE;
  g_autoptr(GArray) ticks = g_array_new(FALSE, FALSE, sizeof(HfAssignedPair));
  if (assignments && (is_node || hf_key_tag(key) == HF_TAG_TASK))
    assignments->list(model, hf_document_strategy(self->document), ticks);
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (guint i = 0; i < ticks->len; i++) {
    const HfAssignedPair *tick = &g_array_index(ticks, HfAssignedPair, i);
    if ((is_node ? tick->node : tick->row) == key && ++count <= MOST_NAMES)
      g_string_append_printf(
          names, "%s%s", count > 1 ? ", " : "",
          hf_element_name(hf_model_get(model, is_node ? tick->row : tick->node)));
  }
  if (count > MOST_NAMES)
    g_string_append(names, ", …");
  gtk_label_set_text(self->relations_title, is_node ? _("Holds") : _("Runs on"));
  gtk_label_set_text(self->relations, names->str);
  gtk_widget_set_visible(GTK_WIDGET(self->relations), count > 0);
}

static void show_heading(HfInspector *self)
{
  const HfModel *model = hf_document_model(self->document);
  const GArray *selection = hf_document_selection(self->document);
  const HfKey only = selection->len == 1 ? g_array_index(selection, HfKey, 0) : HF_NO_KEY;
  g_autofree char *name = NULL;
  const char *type = _("Selection");
  if (selection->len == 0 || hf_key_tag(only) == HF_TAG_ROOT) {
    type = _("Model");
    name = g_strdup(_(hf_kind_info(hf_model_kind(model))->title));
  } else if (only != HF_NO_KEY) {
    type = hf_element_type_label(model, hf_model_get(model, only));
    name = hf_element_display_name(model, hf_model_get(model, only));
  } else {
    name = g_strdup_printf(ngettext("%u element", "%u elements", selection->len), selection->len);
  }
  gtk_label_set_text(self->type, name ? type : "");
  gtk_label_set_text(self->name, name ? name : type);
  show_relations(self, model, only);
}

static void add_list(HfInspector *self, GtkWidget *box, HfKey key)
{
  if (key != HF_NO_KEY)
    gtk_box_append(GTK_BOX(box), hf_property_list_new(self->document, &key, 1));
}

static gboolean rebuild(gpointer data)
{
  HfInspector *self = data;
  /* Taking the focus out first lets a half-typed value reach the elements that it was typed for. */
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
  if (focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(self->properties)))
    gtk_root_set_focus(root, NULL);
  self->rebuilding = 0;

  const HfModel *model = hf_document_model(self->document);
  const GArray *selection = hf_document_selection(self->document);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
  if (selection->len > 0) {
    gtk_box_append(GTK_BOX(box),
                   hf_property_list_new(self->document, (HfKey *)selection->data, selection->len));
    gtk_box_append(GTK_BOX(box),
                   hf_risk_list_new(self->document, (HfKey *)selection->data, selection->len));
  } else {
    for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
      if (hf_tag_info(tag)->single)
        add_list(self, box, hf_model_first(model, tag));
  }
  adw_bin_set_child(self->properties, box);
  show_heading(self);
  return G_SOURCE_REMOVE;
}

/* Later, since a row may be in the middle of a commit, and a rubber band selects many times. */
static void on_selection_changed(HfInspector *self)
{
  if (self->rebuilding == 0)
    self->rebuilding = g_idle_add_full(G_PRIORITY_HIGH_IDLE, rebuild, self, NULL);
}

static void hf_inspector_dispose(GObject *object)
{
  HfInspector *self = HF_INSPECTOR(object);
  g_clear_handle_id(&self->rebuilding, g_source_remove);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(hf_inspector_parent_class)->dispose(object);
}

static void hf_inspector_class_init(HfInspectorClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_inspector_dispose;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/inspector.ui");
  gtk_widget_class_bind_template_child(widget, HfInspector, type);
  gtk_widget_class_bind_template_child(widget, HfInspector, name);
  gtk_widget_class_bind_template_child(widget, HfInspector, properties);
  gtk_widget_class_bind_template_child(widget, HfInspector, relations_title);
  gtk_widget_class_bind_template_child(widget, HfInspector, relations);
}

static void hf_inspector_init(HfInspector *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hf_inspector_new(HfDocument *document)
{
  HfInspector *self = g_object_new(HF_TYPE_INSPECTOR, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_swapped(document, "selection-changed", G_CALLBACK(on_selection_changed), self);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(show_heading), self);
  g_signal_connect_swapped(document, "strategy-changed", G_CALLBACK(show_heading), self);
  rebuild(self);
  return GTK_WIDGET(self);
}
