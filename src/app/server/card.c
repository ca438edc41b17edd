#include "app/server/card.h"

#include <glib/gi18n.h>

#include "app/element-table.h"
#include "app/results/figure-view.h"
#include "app/server/matrix.h"
#include "app/server/slider.h"
#include "app/widgets.h"
#include "config.h"
#include "figure/server/plots.h"
#include "figure/server/states.h"
#include "model/server/editing.h"

#define TABLE_HEIGHT 280
#define PICTURE_HEIGHT 120

struct _HfServerCard {
  GtkBox parent;
  HfDocument *document;
  HfTag slot;
  guint index;
  HfKey key; /* of the element that the editor is for */
  HfTag shapes[HF_N_TAGS];
  guint n_shapes;
  gboolean following; /* the drop-down is being set from the document */
  GtkLabel *title, *hint;
  GtkDropDown *shape;
  GtkWidget *remove_button, *add_button;
  AdwBin *editor;
  HfFigureView *picture;
};

G_DEFINE_FINAL_TYPE(HfServerCard, hf_server_card, GTK_TYPE_BOX)

static gboolean is_markov(HfKey key)
{
  return hf_key_tag(key) == HF_TAG_MARKOV_CHAIN || hf_key_tag(key) == HF_TAG_MARKOV_PROCESS;
}

static GtkWidget *editor_new(HfDocument *document, HfKey key)
{
  if (hf_key_tag(key) == HF_TAG_TABLE) {
    GtkWidget *table = hf_element_table_new(document, HF_TAG_POINT, key);
    gtk_widget_set_size_request(table, -1, TABLE_HEIGHT);
    return table;
  }
  if (!is_markov(key))
    return hf_slider_list_new(document, key);
  GtkWidget *matrix = hf_matrix_new(document);
  if (hf_key_tag(key) == HF_TAG_MARKOV_CHAIN)
    gtk_box_prepend(GTK_BOX(matrix), hf_slider_list_new(document, key));
  return matrix;
}

static void show_element(HfServerCard *self, HfKey key)
{
  self->key = key;
  self->following = TRUE;
  for (guint i = 0; i < self->n_shapes; i++)
    if (self->shapes[i] == hf_key_tag(key))
      gtk_drop_down_set_selected(self->shape, i);
  self->following = FALSE;
  adw_bin_set_child(self->editor, key != HF_NO_KEY ? editor_new(self->document, key) : NULL);
  /* Sliders need the most room beside their picture, and a table of points the least. */
  int width = hf_key_tag(key) == HF_TAG_TABLE ? 420 : is_markov(key) ? 320 : 220;
  gtk_widget_set_size_request(GTK_WIDGET(self->picture), width, PICTURE_HEIGHT);
}

static HfFigure *draw(const HfServerCard *self, const HfModel *model)
{
  if (self->key == HF_NO_KEY)
    return NULL;
  if (is_markov(self->key))
    return hf_state_diagram_new(model);
  HfPlot *plot = self->slot == HF_TAG_SERVICE
                     ? hf_server_law_plot(model, hf_model_get(model, self->key))
                     : hf_server_curve_plot(model, self->slot);
  hf_plot_set_compact(plot);
  return hf_plot_finish(plot);
}

static void follow_document(HfServerCard *self)
{
  const HfModel *model = hf_document_model(self->document);
  g_autoptr(GArray) children = hf_model_children(model, hf_model_first(model, self->slot));
  HfKey key = self->index < children->len ? g_array_index(children, HfKey, self->index) : HF_NO_KEY;

  if (key != self->key)
    show_element(self, key);
  gtk_widget_set_visible(self->remove_button, children->len > 1);
  gtk_widget_set_visible(self->add_button, key == HF_NO_KEY);
  g_autoptr(HfFigure) figure = draw(self, model);
  hf_figure_view_set_figure(self->picture, figure);
}

static void apply_shape(HfServerCard *self)
{
  if (self->following)
    return;
  HfTag shape = self->shapes[gtk_drop_down_get_selected(self->shape)];
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autofree char *label = g_strdup_printf(_("Change “%s”"), gtk_label_get_text(self->title));

  if (self->slot == HF_TAG_SERVICE)
    hf_server_set_family(draft, self->key, shape);
  else
    hf_server_set_shape(draft, self->slot, shape);
  hf_document_commit(self->document, draft, label);
}

static void remove_law(HfServerCard *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_model_remove(draft, &self->key, 1);
  hf_document_commit(self->document, draft, _("Remove Service Law"));
}

static void select_state(HfServerCard *self, guint row)
{
  const HfModel *model = hf_document_model(self->document);
  if (is_markov(self->key) && row < hf_model_count(model, HF_TAG_STATE))
    hf_document_select(self->document, &hf_model_at(model, HF_TAG_STATE, row)->key, 1);
}

gboolean hf_server_card_edits(HfServerCard *self, HfKey key)
{
  const HfElement *element = hf_model_get(hf_document_model(self->document), key);
  return hf_key_tag(key) == self->slot ||
         (self->key != HF_NO_KEY && (key == self->key || element->parent == self->key));
}

static void hf_server_card_class_init(HfServerCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/server-card.ui");
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, title);
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, hint);
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, shape);
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, remove_button);
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, add_button);
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, editor);
  gtk_widget_class_bind_template_child(widget_class, HfServerCard, picture);
  gtk_widget_class_bind_template_callback(widget_class, apply_shape);
  gtk_widget_class_bind_template_callback(widget_class, remove_law);
  gtk_widget_class_bind_template_callback(widget_class, select_state);
}

static void hf_server_card_init(HfServerCard *self)
{
  self->following = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
}

static const char *hint_for(HfTag slot, guint index)
{
  switch (slot) {
  case HF_TAG_BASELINE_HAZARD:
    return _("The rate at which the idle server fails");
  case HF_TAG_ARRIVAL_RATE:
    return _("The rate at which jobs arrive");
  case HF_TAG_DEPENDENCE:
    return _("At 0 a job selects its channels independently; at 1, all or none");
  default:
    return index == 0 ? _("How long a job stays")
                      : _("A job stays for the longest of one draw from each law");
  }
}

GtkWidget *hf_server_card_new(HfDocument *document, HfTag slot, guint index)
{
  HfServerCard *self = g_object_new(HF_TYPE_SERVER_CARD, NULL);
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  g_autofree char *title = index > 0 ? g_strdup_printf(_("Service time %u"), index + 1)
                                     : g_strdup(_(hf_tag_info(slot)->label));
  g_autofree char *choice = g_strdup_printf(_("Shape of %s"), title);
  g_autofree char *removal = g_strdup_printf(_("Remove %s"), title);

  self->document = document;
  self->slot = slot;
  self->index = index;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    if (hf_tag_allows_parent(tag, slot)) {
      self->shapes[self->n_shapes++] = tag;
      gtk_string_list_append(labels, _(hf_tag_info(tag)->label));
    }
  }
  gtk_drop_down_set_model(self->shape, G_LIST_MODEL(labels));
  self->following = FALSE;
  gtk_label_set_text(self->title, title);
  gtk_label_set_text(self->hint, hint_for(slot, index));
  gtk_widget_set_tooltip_text(self->remove_button, removal);
  hf_widget_set_name_for_readers(GTK_WIDGET(self), title);
  hf_widget_set_name_for_readers(GTK_WIDGET(self->shape), choice);
  hf_widget_set_name_for_readers(self->remove_button, removal);
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  follow_document(self);
  return GTK_WIDGET(self);
}
