/* The Model page of N-version software: tables of units and versions, beside their diagram. */
#include <glib/gi18n.h>

#include "app/element-table.h"
#include "app/kind-ui.h"
#include "app/property-row.h"
#include "app/results/figure-view.h"
#include "config.h"
#include "figure/nversion/diagram.h"

#define HF_TYPE_NVERSION_PAGE (hf_nversion_page_get_type())
G_DECLARE_FINAL_TYPE(HfNversionPage, hf_nversion_page, HF, NVERSION_PAGE, AdwBin)

struct _HfNversionPage {
  AdwBin parent;
  HfDocument *document;
  AdwBin *units, *versions, *voter, *properties;
  HfFigureView *diagram;
};

G_DEFINE_FINAL_TYPE(HfNversionPage, hf_nversion_page, ADW_TYPE_BIN)

static void follow_selection(HfNversionPage *self)
{
  hf_figure_view_set_lit(self->diagram, hf_document_selection(self->document), NULL);
}

static void follow_document(HfNversionPage *self)
{
  g_autoptr(HfFigure) figure = hf_nversion_diagram_new(hf_document_model(self->document));
  hf_figure_view_set_figure(self->diagram, figure);
  follow_selection(self);
}

static void select_row(HfNversionPage *self, guint row)
{
  const HfTable *table = hf_figure_view_get_figure(self->diagram)->table;
  if (row == HF_NO_ROW)
    hf_document_select(self->document, NULL, 0);
  else
    hf_document_reveal(self->document, g_array_index(hf_table_lit_keys(table, row), HfKey, 0));
}

static void set_needed(HfNversionPage *self, guint needed, const char *label)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  HfVoter *voter = hf_model_edit_voter(draft, hf_model_first(draft, HF_TAG_VOTER));
  voter->needed = needed;
  hf_document_commit(self->document, draft, label);
}

static void use_majority(HfNversionPage *self)
{
  set_needed(self, hf_model_count(hf_document_model(self->document), HF_TAG_VERSION) / 2 + 1,
             _("Use Majority Voting"));
}

static void use_recovery_block(HfNversionPage *self)
{
  set_needed(self, 1, _("Use Recovery Block"));
}

static void hf_nversion_page_class_init(HfNversionPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/nversion-page.ui");
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, units);
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, versions);
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, voter);
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, properties);
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, diagram);
  gtk_widget_class_bind_template_callback(widget_class, select_row);
  gtk_widget_class_bind_template_callback(widget_class, use_majority);
  gtk_widget_class_bind_template_callback(widget_class, use_recovery_block);
}

static void hf_nversion_page_init(HfNversionPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static GtkWidget *page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfNversionPage *self = g_object_new(HF_TYPE_NVERSION_PAGE, NULL);
  HfKey voter = hf_model_first(hf_document_model(document), HF_TAG_VOTER);
  HfKey root = hf_model_first(hf_document_model(document), HF_TAG_ROOT);

  self->document = document;
  adw_bin_set_child(self->units, hf_element_table_new(document, HF_TAG_UNIT, HF_NO_KEY));
  adw_bin_set_child(self->versions, hf_element_table_new(document, HF_TAG_VERSION, HF_NO_KEY));
  adw_bin_set_child(self->voter, hf_property_list_new(document, &voter, 1));
  adw_bin_set_child(self->properties, hf_property_list_new(document, &root, 1));
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "selection-changed", G_CALLBACK(follow_selection), self,
                          G_CONNECT_SWAPPED);
  follow_document(self);
  return GTK_WIDGET(self);
}

const HfKindUi hf_nversion_ui = {
    .model_page_new = page_new,
    .hides_inspector = TRUE,
};
