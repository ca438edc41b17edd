#include "config.h"

#include "app/program/item-row.h"

#include <glib/gi18n.h>

#include "app/canvas/drop-site.h"
#include "app/results/widget-style.h"
#include "app/widgets.h"
#include "engine/describe.h"
#include "figure/diagram/colours.h"
#include "model/program/items.h"

#define NODES_NAMED 8
#define NEEDED_FILE "hf-needed-file"

struct _HfItemRow {
  GtkBox parent_instance;
  HfDocument *document;
  HfAnalysis *analysis;
  HfKey key;

  GtkDrawingArea *swatch;
  GtkLabel *name, *nodes, *reliability;
  GtkMenuButton *needs_button;
  GtkBox *needs;
};

G_DEFINE_FINAL_TYPE(HfItemRow, hf_item_row, GTK_TYPE_BOX)

static const HfElement *item_of(HfItemRow *self)
{
  return self->key ? hf_model_get(hf_document_model(self->document), self->key) : NULL;
}

static void draw_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer row)
{
  const HfElement *item = item_of(row);
  if (!item)
    return;
  HfStyle style = hf_widget_style(GTK_WIDGET(area));
  hf_set_color(cr, hf_style_palette(&style, hf_item_colour(item)));
  hf_rounded_rectangle(cr, 0, 0, width, height, hf_as_program(item) ? width / 2.0 : 3);
  cairo_fill(cr);
}

static void show_reliability(HfItemRow *self)
{
  const HfResult *result = hf_analysis_result(self->analysis);
  g_autofree char *text = NULL;
  for (guint i = 0;
       result && result->tables[HF_TABLE_PROGRAMS] && i < result->tables[HF_TABLE_PROGRAMS]->len;
       i++) {
    const HfRow *own = &g_array_index(result->tables[HF_TABLE_PROGRAMS], HfRow, i);
    if (own->key == self->key)
      text = hf_describe_probability(own->value.value, own->complement.value);
  }
  gtk_label_set_text(self->reliability, text ? text : "");
  hf_widget_set_class(GTK_WIDGET(self->reliability), "dim-label",
                      hf_analysis_is_stale(self->analysis));
}

static void show_needs(HfItemRow *self, const HfProgram *program)
{
  guint count = program->needs->length;
  g_autofree char *label =
      g_strdup_printf(ngettext("Needs %u file", "Needs %u files", count), count);
  gtk_menu_button_set_label(self->needs_button, label);
  g_autofree char *name =
      g_strdup_printf(_("Files That %s Needs"), hf_element_name(&program->base));
  hf_widget_set_name_for_readers(GTK_WIDGET(self->needs_button), name);
}

static void show_item(HfItemRow *self)
{
  const HfElement *item = item_of(self);
  if (!item)
    return;
  gtk_label_set_text(self->name, hf_element_name(item));
  gboolean placed = hf_item_nodes(item)->length > 0;
  g_autofree char *names =
      hf_key_list_names(hf_document_model(self->document), hf_item_nodes(item), NODES_NAMED);
  /* Translators: a list of nodes, such as "N1, N2". */
  g_autofree char *places = g_strdup_printf(_("On %s"), names);
  gtk_label_set_text(self->nodes, placed ? places : _("Drag it onto a node"));
  hf_widget_set_class(GTK_WIDGET(self->nodes), "dim-label", placed);
  hf_widget_set_class(GTK_WIDGET(self->nodes), "warning", !placed);

  const HfProgram *program = hf_as_program(item);
  gtk_widget_set_visible(GTK_WIDGET(self->needs_button), program != NULL);
  if (program)
    show_needs(self, program);
  show_reliability(self);
  gtk_widget_queue_draw(GTK_WIDGET(self->swatch));
}

static void need_toggled(HfItemRow *self, GtkCheckButton *check)
{
  HfKey file = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(check), NEEDED_FILE));
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  if (item_of(self) && hf_model_get(draft, file) &&
      hf_program_set_need(draft, self->key, file, gtk_check_button_get_active(check)))
    hf_document_commit(self->document, draft, _("Change Needed Files"));
}

static void list_needs(GtkMenuButton *button, gpointer row)
{
  HfItemRow *self = row;
  for (GtkWidget *old; (old = gtk_widget_get_first_child(GTK_WIDGET(self->needs)));)
    gtk_box_remove(self->needs, old);
  const HfModel *model = hf_document_model(self->document);
  const HfProgram *program = hf_as_program(item_of(self));
  if (!program || hf_model_count(model, HF_TAG_FILE) == 0) {
    gtk_box_append(self->needs, gtk_label_new(_("There are no files yet.")));
    return;
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_FILE); i++) {
    const HfElement *file = hf_model_at(model, HF_TAG_FILE, i);
    GtkWidget *check = gtk_check_button_new_with_label(hf_element_name(file));
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                hf_key_list_contains(program->needs, file->key));
    g_object_set_data(G_OBJECT(check), NEEDED_FILE, GUINT_TO_POINTER(file->key));
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(need_toggled), self);
    gtk_box_append(self->needs, check);
  }
}

void hf_item_row_set_key(HfItemRow *self, HfKey key)
{
  self->key = key;
  if (key)
    hf_element_drag_offer(GTK_WIDGET(self), key);
  show_item(self);
}

GtkWidget *hf_item_row_new(HfDocument *document, HfAnalysis *analysis)
{
  HfItemRow *self = g_object_new(HF_TYPE_ITEM_ROW, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(document, "changed", G_CALLBACK(show_item), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(show_reliability), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void hf_item_row_finalize(GObject *object)
{
  HfItemRow *self = HF_ITEM_ROW(object);
  g_object_unref(self->analysis);
  g_object_unref(self->document);
  G_OBJECT_CLASS(hf_item_row_parent_class)->finalize(object);
}

static void hf_item_row_class_init(HfItemRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_item_row_finalize;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/program-item-row.ui");
  gtk_widget_class_bind_template_child(widget_class, HfItemRow, swatch);
  gtk_widget_class_bind_template_child(widget_class, HfItemRow, name);
  gtk_widget_class_bind_template_child(widget_class, HfItemRow, nodes);
  gtk_widget_class_bind_template_child(widget_class, HfItemRow, reliability);
  gtk_widget_class_bind_template_child(widget_class, HfItemRow, needs_button);
  gtk_widget_class_bind_template_child(widget_class, HfItemRow, needs);
}

static void hf_item_row_init(HfItemRow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(self->swatch, draw_swatch, self, NULL);
  hf_widget_follow_style(GTK_WIDGET(self->swatch));
  gtk_menu_button_set_create_popup_func(self->needs_button, list_needs, self, NULL);
}
