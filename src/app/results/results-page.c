#include "app/results/results-page.h"

#include <glib/gi18n.h>

#include "app/kind-ui.h"
#include "app/results/export-dialog.h"
#include "app/results/figure-pane.h"
#include "app/results/pane-layout.h"
#include "app/results/stack.h"
#include "app/results/summary.h"
#include "app/results/variant-bar.h"
#include "app/widgets.h"
#include "config.h"

#define MAX_PROBLEMS_SHOWN 8

struct _HfResultsPage {
  AdwBin parent_instance;
  GtkStack *stack;
  GtkListBox *list, *problems;
  HfSummary *summary;
  HfVariantBar *variants;
  GtkWidget *panes;
  HfFigurePane *pane, *side_pane;

  HfDocument *document;
  HfAnalysis *analysis;
  GArray *entries; /* HfFigureEntry, each with a row; those of other pages are hidden */
};

G_DEFINE_FINAL_TYPE(HfResultsPage, hf_results_page, ADW_TYPE_BIN)

static const HfFigureEntry *entry_of(HfResultsPage *self, GtkListBoxRow *row)
{
  return row ? &g_array_index(self->entries, HfFigureEntry, gtk_list_box_row_get_index(row)) : NULL;
}

static void show_chosen(HfResultsPage *self)
{
  const HfFigureEntry *entry = entry_of(self, gtk_list_box_get_selected_row(self->list));
  const HfFigureSpec *spec = hf_variant_bar_chosen(self->variants);

  if (!entry)
    return;
  if (spec != entry->spec)
    entry = hf_catalog_find(self->entries, spec->name);

  const HfFigureEntry *beside =
      hf_catalog_beside(self->entries, hf_model_kind(hf_document_model(self->document)), spec);

  hf_figure_pane_show(self->pane, entry);
  hf_figure_pane_show(self->side_pane, beside);
  gtk_widget_set_visible(GTK_WIDGET(self->side_pane), beside != NULL);
}

static void on_figure_chosen(HfResultsPage *self, GtkListBoxRow *row)
{
  if (!row || !self->entries)
    return;
  hf_variant_bar_offer(self->variants, self->entries, entry_of(self, row)->spec);
  show_chosen(self);
}

static void on_row_picked(HfResultsPage *self, guint row, HfFigureView *view)
{
  const HfFigure *figure = row == HF_NO_ROW ? NULL : hf_figure_view_get_figure(view);
  const GArray *lit = figure ? hf_table_lit_keys(figure->table, row) : NULL;
  const GArray *cut = figure ? hf_table_cut_keys(figure->table, row) : NULL;
  const GArray *shown = lit ? lit : cut;

  hf_figure_view_set_lit(hf_figure_pane_view(self->side_pane), lit, cut);
  hf_document_set_highlight(self->document, shown ? (const HfKey *)shown->data : NULL,
                            shown ? shown->len : 0);
}

static void set_heading(GtkListBoxRow *row, GtkListBoxRow *before, gpointer data)
{
  HfFigureGroup group = entry_of(data, row)->spec->group;
  GtkWidget *heading = NULL;

  if (!before || entry_of(data, before)->spec->group != group)
    heading = g_object_new(
        GTK_TYPE_LABEL, "label", hf_figure_group_title(group), "xalign", 0.0, "css-classes",
        (const char *[]){"caption-heading", "dim-label", "figure-group", NULL}, NULL);
  gtk_list_box_row_set_header(row, heading);
}

static gboolean belongs_here(const HfFigureEntry *entry)
{
  const HfFigureSpec *spec = entry->spec;

  return spec->build && !entry->is_variant && spec->group != HF_GROUP_MODEL &&
         spec->group != HF_GROUP_SWEEP;
}

static GtkWidget *figure_row_new(const HfFigureEntry *entry)
{
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "label", entry->title, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                   PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
  GtkWidget *row =
      g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", label, "visible", belongs_here(entry), NULL);

  hf_widget_set_name_for_readers(GTK_WIDGET(row), entry->title);
  return row;
}

static gboolean same_entries(const GArray *a, const GArray *b)
{
  if (!a || a->len != b->len)
    return FALSE;
  for (guint i = 0; i < a->len; i++) {
    const HfFigureEntry *first = &g_array_index(a, HfFigureEntry, i);
    const HfFigureEntry *second = &g_array_index(b, HfFigureEntry, i);

    if (first->spec != second->spec || first->subject != second->subject ||
        !g_str_equal(first->title, second->title))
      return FALSE;
  }
  return TRUE;
}

/* The figure that was shown; or else the first that comes at once and says more than the cards. */
static int row_to_select(HfResultsPage *self)
{
  HfFigureSource shown = hf_figure_pane_source(self->pane);
  int first = -1, measures = 0, listed = 0;

  for (int i = 0; i < (int)self->entries->len; i++) {
    const HfFigureEntry *entry = &g_array_index(self->entries, HfFigureEntry, i);

    listed = entry->is_variant ? listed : i;
    if (entry->spec == shown.spec && entry->subject == shown.subject)
      return listed;
    if (entry->spec == &hf_measures_figure)
      measures = i;
    else if (first < 0 && belongs_here(entry) && !entry->spec->costly)
      first = i;
  }
  return first >= 0 ? first : measures;
}

static void list_figures(HfResultsPage *self)
{
  g_autoptr(GArray) entries = hf_catalog_list(hf_document_model(self->document));

  if (same_entries(self->entries, entries))
    return;
  gtk_list_box_set_header_func(self->list, NULL, NULL, NULL);
  g_clear_pointer(&self->entries, g_array_unref);
  hf_list_box_clear(self->list);
  self->entries = g_steal_pointer(&entries);
  for (guint i = 0; i < self->entries->len; i++)
    gtk_list_box_append(self->list,
                        figure_row_new(&g_array_index(self->entries, HfFigureEntry, i)));
  gtk_list_box_set_header_func(self->list, set_heading, self, NULL);
  gtk_list_box_select_row(self->list,
                          gtk_list_box_get_row_at_index(self->list, row_to_select(self)));
}

static void list_problems(HfResultsPage *self)
{
  const GArray *problems = hf_analysis_problems(self->analysis);

  hf_list_box_clear(self->problems);
  for (guint i = 0; i < MIN(problems->len, MAX_PROBLEMS_SHOWN); i++) {
    const HfProblem *problem = &g_array_index(problems, HfProblem, i);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable",
                                  problem->culprit != HF_NO_KEY, NULL);

    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), problem->message);
    gtk_list_box_append(self->problems, row);
  }
  hf_stack_show_only(self->stack, problems->len > 0 ? "problems" : "results");
}

static void on_problem_activated(HfResultsPage *self, GtkListBoxRow *row)
{
  const GArray *problems = hf_analysis_problems(self->analysis);
  guint index = gtk_list_box_row_get_index(row);

  if (index < problems->len)
    hf_document_reveal(self->document, g_array_index(problems, HfProblem, index).culprit);
}

static void update(HfResultsPage *self)
{
  if (!self->document || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  list_problems(self);
  list_figures(self);
}

void hf_results_page_export(HfResultsPage *self)
{
  HfFigureSource source = hf_figure_pane_source(self->pane);
  gboolean shown = gtk_widget_get_mapped(GTK_WIDGET(self->pane));
  g_autofree char *stem = hf_document_name(self->document);

  if (!shown) {
    g_autoptr(GArray) entries = hf_catalog_list(source.model);
    const HfFigureEntry *first =
        hf_catalog_find(entries, hf_kind_ui(hf_model_kind(source.model))->first_export);

    source.spec = first ? first->spec : NULL;
    source.subject = HF_NO_KEY;
  }
  /* An interim result is no ground for a report; the dialog then runs an analysis of its own. */
  if (hf_analysis_is_running(self->analysis))
    source.result = NULL;
  hf_export_from_catalog(GTK_WIDGET(self), &source,
                         shown ? hf_figure_pane_figure(self->pane) : NULL, stem);
}

static void dispose(GObject *object)
{
  HfResultsPage *self = HF_RESULTS_PAGE(object);

  if (self->document) {
    gtk_list_box_set_header_func(self->list, NULL, NULL, NULL);
    g_signal_handlers_disconnect_by_data(hf_figure_pane_view(self->pane), self);
  }
  g_clear_pointer(&self->entries, g_array_unref);
  g_clear_object(&self->document);
  g_clear_object(&self->analysis);
  G_OBJECT_CLASS(hf_results_page_parent_class)->dispose(object);
}

static void hf_results_page_class_init(HfResultsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_type_ensure(HF_TYPE_SUMMARY);
  g_type_ensure(HF_TYPE_VARIANT_BAR);
  g_type_ensure(HF_TYPE_FIGURE_PANE);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/results-page.ui");
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, stack);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, list);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, problems);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, summary);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, variants);
  gtk_widget_class_bind_template_callback(widget_class, show_chosen);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, panes);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, pane);
  gtk_widget_class_bind_template_child(widget_class, HfResultsPage, side_pane);
  gtk_widget_class_bind_template_callback(widget_class, on_figure_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_problem_activated);
}

static void hf_results_page_init(HfResultsPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_widget_set_layout_manager(self->panes, hf_pane_layout_new());
  g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
  g_signal_connect_swapped(hf_figure_pane_view(self->pane), "row-picked", G_CALLBACK(on_row_picked),
                           self);
}

GtkWidget *hf_results_page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfResultsPage *self = g_object_new(HF_TYPE_RESULTS_PAGE, NULL);

  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(document, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  hf_summary_attach(self->summary, analysis, hf_model_kind(hf_document_model(document)));
  hf_figure_pane_attach(self->pane, document, analysis);
  hf_figure_pane_attach(self->side_pane, document, analysis);
  return GTK_WIDGET(self);
}
