#include "config.h"

#include "app/program/page.h"

#include <glib/gi18n.h>

#include "app/canvas/canvas.h"
#include "app/program/item-list.h"
#include "app/worker.h"
#include "engine/program/weak-points.h"
#include "model/program/terminals.h"

struct _HfProgramPage {
  AdwBin parent_instance;
  HfDocument *document;
  HfWorker *worker;
  HfCanvas *canvas;

  GtkPaned *panes;
  GtkBox *lists;
  GtkButton *selected_terminals;
  GMenuModel *node_menu;
};

G_DEFINE_FINAL_TYPE(HfProgramPage, hf_program_page, ADW_TYPE_BIN)

typedef struct {
  HfErrand errand;
  HfModel *model;
  GArray *weak_points;
} WeakPointSearch;

static void survey_run(HfErrand *errand, HfJob *job)
{
  WeakPointSearch *survey = (WeakPointSearch *)errand;
  survey->weak_points = hf_program_weak_points(survey->model);
}

static void survey_done(HfErrand *errand, GObject *page)
{
  hf_canvas_set_weak_points(HF_PROGRAM_PAGE(page)->canvas,
                            ((WeakPointSearch *)errand)->weak_points);
}

static void survey_clear(HfErrand *errand)
{
  WeakPointSearch *survey = (WeakPointSearch *)errand;
  hf_model_unref(survey->model);
  g_clear_pointer(&survey->weak_points, g_array_unref);
}

static const HfErrandClass survey_class = {
    .run = survey_run, .done = survey_done, .clear = survey_clear};

static void follow_model(HfProgramPage *self)
{
  WeakPointSearch *survey = g_new0(WeakPointSearch, 1);
  survey->model = hf_model_ref(hf_document_model(self->document));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "program.all-terminals",
                                hf_model_count(survey->model, HF_TAG_NODE) >= 2);
  hf_worker_start(self->worker, &survey_class, &survey->errand);
}

static void follow_selection(HfProgramPage *self)
{
  g_autoptr(GArray) nodes = hf_document_selected(self->document, HF_TAG_NODE);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "program.selected-terminals", nodes->len >= 2);
  gtk_button_set_label(self->selected_terminals,
                       nodes->len > 2 ? _("K-Terminal") : _("Two-Terminal"));
}

static void commit_terminals(HfProgramPage *self, const HfModel *draft)
{
  const HfModel *model = hf_document_model(self->document);
  gboolean replaces = hf_model_first(model, HF_TAG_PROGRAM) || hf_model_first(model, HF_TAG_FILE);
  hf_document_commit(self->document, draft, _("Set Terminals"));
  if (replaces)
    hf_document_tell(self->document,
                     _("The terminals replace the programs and files. Undo brings them back."));
}

static void use_selected_terminals(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfProgramPage *self = HF_PROGRAM_PAGE(widget);
  g_autoptr(GArray) nodes = hf_document_selected(self->document, HF_TAG_NODE);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_program_set_terminals(draft, (const HfKey *)nodes->data, nodes->len);
  commit_terminals(self, draft);
}

static void use_all_terminals(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfProgramPage *self = HF_PROGRAM_PAGE(widget);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  if (hf_program_set_terminals_from_text(draft, NULL, NULL))
    commit_terminals(self, draft);
}

GtkWidget *hf_program_page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfProgramPage *self = g_object_new(HF_TYPE_PROGRAM_PAGE, NULL);
  self->document = g_object_ref(document);
  self->canvas = HF_CANVAS(hf_canvas_new(document, analysis, HF_PART_NETWORK));
  hf_canvas_add_menu_section(self->canvas, self->node_menu);
  gtk_paned_set_end_child(self->panes, GTK_WIDGET(self->canvas));
  gtk_box_append(self->lists, hf_item_list_new(document, analysis, HF_TAG_PROGRAM));
  gtk_box_append(self->lists, hf_item_list_new(document, analysis, HF_TAG_FILE));

  g_signal_connect_object(document, "changed", G_CALLBACK(follow_model), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "selection-changed", G_CALLBACK(follow_selection), self,
                          G_CONNECT_SWAPPED);
  follow_model(self);
  follow_selection(self);
  return GTK_WIDGET(self);
}

static void hf_program_page_dispose(GObject *object)
{
  HfProgramPage *self = HF_PROGRAM_PAGE(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(hf_program_page_parent_class)->dispose(object);
}

static void hf_program_page_class_init(HfProgramPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_program_page_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/program-page.ui");
  gtk_widget_class_bind_template_child(widget_class, HfProgramPage, panes);
  gtk_widget_class_bind_template_child(widget_class, HfProgramPage, lists);
  gtk_widget_class_bind_template_child(widget_class, HfProgramPage, selected_terminals);
  gtk_widget_class_bind_template_child(widget_class, HfProgramPage, node_menu);
  gtk_widget_class_install_action(widget_class, "program.selected-terminals", NULL,
                                  use_selected_terminals);
  gtk_widget_class_install_action(widget_class, "program.all-terminals", NULL, use_all_terminals);
}

static void hf_program_page_init(HfProgramPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->worker = hf_worker_new(G_OBJECT(self));
}
