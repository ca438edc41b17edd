/* The Model page of N-version software: tables of units, versions and risks, beside their diagram.
 */
#include <glib/gi18n.h>

#include "app/element-table.h"
#include "app/kind-ui.h"
#include "app/property-row.h"
#include "app/results/figure-view.h"
#include "app/risk-menu.h"
#include "config.h"
#include "figure/nversion/diagram.h"

#define HF_TYPE_NVERSION_PAGE (hf_nversion_page_get_type())
G_DECLARE_FINAL_TYPE(HfNversionPage, hf_nversion_page, HF, NVERSION_PAGE, AdwBin)

struct _HfNversionPage {
  AdwBin parent;
  HfDocument *document;
  HfAnalysis *analysis;
  GtkWidget *risk_box;
  AdwBin *units, *versions, *risks, *voter, *properties;
  HfFigureView *diagram;
};

G_DEFINE_FINAL_TYPE(HfNversionPage, hf_nversion_page, ADW_TYPE_BIN)

static void follow_selection(HfNversionPage *self)
{
  const HfLosses *losses = hf_what_if_losses(hf_analysis_what_if(self->analysis));
  const GArray *highlight = hf_document_highlight(self->document);
  g_autoptr(GArray) lit = hf_document_selected(self->document, HF_TAG_NONE);
  g_array_append_vals(lit, highlight->data, highlight->len);
  hf_figure_view_set_lit(self->diagram, lit, losses ? losses->down : NULL);
}

static void follow_document(HfNversionPage *self)
{
  g_autoptr(HfFigure) figure = hf_nversion_diagram_new(hf_document_model(self->document));
  hf_figure_view_set_figure(self->diagram, figure);
  gtk_widget_set_visible(self->risk_box,
                         hf_model_count(hf_document_model(self->document), HF_TAG_RISK) > 0);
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
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, risks);
  gtk_widget_class_bind_template_child(widget_class, HfNversionPage, risk_box);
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

static GtkWidget *risk_table_new(HfDocument *document)
{
  static const char *const names[] = {"id", "members", "reliability", "label"};
  HfColumn columns[G_N_ELEMENTS(names)];
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    columns[i] = hf_column_for(hf_property_find(HF_TAG_RISK, names[i]));
  return hf_element_table_new_custom(document, &(HfTag){HF_TAG_RISK}, 1, columns,
                                     G_N_ELEMENTS(columns));
}

static GtkWidget *page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfNversionPage *self = g_object_new(HF_TYPE_NVERSION_PAGE, NULL);
  HfKey voter = hf_model_first(hf_document_model(document), HF_TAG_VOTER);
  HfKey root = hf_model_first(hf_document_model(document), HF_TAG_ROOT);

  self->document = document;
  self->analysis = analysis;
  g_autoptr(GMenuModel) commands = hf_risk_context_menu_new();
  hf_figure_view_add_menu_section(self->diagram, commands);
  adw_bin_set_child(self->units, hf_element_table_new(document, HF_TAG_UNIT, HF_NO_KEY));
  adw_bin_set_child(self->versions, hf_element_table_new(document, HF_TAG_VERSION, HF_NO_KEY));
  adw_bin_set_child(self->risks, risk_table_new(document));
  adw_bin_set_child(self->voter, hf_property_list_new(document, &voter, 1));
  adw_bin_set_child(self->properties, hf_property_list_new(document, &root, 1));
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "selection-changed", G_CALLBACK(follow_selection), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "highlight-changed", G_CALLBACK(follow_selection), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "what-if-changed", G_CALLBACK(follow_selection), self,
                          G_CONNECT_SWAPPED);
  follow_document(self);
  return GTK_WIDGET(self);
}

const HfKindUi hf_nversion_ui = {
    .model_page_new = page_new,
    .hides_inspector = TRUE,
};
