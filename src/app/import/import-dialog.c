#include "app/import/import-dialog.h"

#include "app/compat.h"
#include "app/import/assumptions-view.h"
#include "app/import/code-page-row.h"
#include "app/import/columns-view.h"
#include "app/import/control-choices.h"
#include "app/import/notes-view.h"
#include "app/import/preview.h"
#include "app/import/risks-row.h"
#include "app/import/trace-row.h"
#include "app/results/figure-view.h"
#include "app/widgets.h"
#include "app/window.h"
#include "config.h"
#include "io/file.h"
#include "io/import/limits.h"
#include "io/import/workflows/trace.h"
#include "model/kind.h"
#include "model/schema.h"

#include <glib/gi18n.h>

#define HF_TYPE_IMPORT_DIALOG (hf_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(HfImportDialog, hf_import_dialog, HF, IMPORT_DIALOG, AdwWindow)

struct _HfImportDialog {
  AdwWindow parent_instance;

  AdwWindowTitle *title;
  GtkWidget *import_button, *options, *copies_row, *control_row;
  GtkStack *stack;
  GtkSpinner *spinner;
  GtkLabel *summary, *details, *failure;
  HfFigureView *picture;
  AdwComboRow *code_page_row, *content_row, *target_row, *kind_row;
  GtkSpinButton *copies;
  GtkDropDown *control;
  GtkBox *warnings, *notes;
  HfTraceRow *trace_row;
  HfRisksRow *risks_row;
  HfColumnsView *columns;
  HfAssumptionsView *assumptions;

  HfDocument *document;
  HfWorker *worker;
  GFile *file;
  HfContent content;
  HfParsedGraph *parsed;
  HfModel *model;
  GArray *kinds;    /* the HfKind of each choice */
  GArray *controls; /* the vertex of each choice after the first */
  gboolean filling, import_when_ready, needs_code_page;
};

G_DEFINE_FINAL_TYPE(HfImportDialog, hf_import_dialog, ADW_TYPE_WINDOW)

static gboolean holds(HfImportDialog *self, HfContent content)
{
  return (self->parsed ? self->parsed->content : self->content) == content;
}

static gboolean fits_open_model(HfImportDialog *self)
{
  const HfModel *open = hf_document_model(self->document);

  return open &&
         (!self->parsed || hf_import_kind_takes(hf_model_kind(open), self->parsed->content));
}

/* NULL if the import makes a new model. */
static const HfModel *target_model(HfImportDialog *self)
{
  if (holds(self, HF_CONTENT_RISKS))
    return hf_document_model(self->document);

  gboolean replaces = fits_open_model(self) && adw_combo_row_get_selected(self->target_row) == 0;

  return replaces ? hf_document_model(self->document) : NULL;
}

static void reset_copies(HfImportDialog *self)
{
  const HfModel *target = target_model(self);
  gboolean has_tasks =
      target && hf_model_count(target, HF_TAG_TASK) && !hf_workflow_is_made_up(target);
  gboolean keeps = has_tasks && (hf_tag_in_kind(HF_TAG_STRATEGY, hf_model_kind(target)) ||
                                 hf_network_is_made_up(target));

  self->filling = TRUE;
  gtk_spin_button_set_range(self->copies, keeps ? 0 : 1, HF_IMPORT_MAX_COPIES);
  gtk_spin_button_set_value(self->copies, has_tasks ? 0 : 2);
  adw_action_row_set_subtitle(ADW_ACTION_ROW(self->copies_row),
                              keeps ? _("0 keeps the old ones if it can") : "");
  self->filling = FALSE;
}

static HfKind chosen_kind(HfImportDialog *self)
{
  const HfModel *open = target_model(self);
  guint choice = adw_combo_row_get_selected(self->kind_row);

  if (open)
    return hf_model_kind(open);
  return choice < self->kinds->len ? g_array_index(self->kinds, HfKind, choice)
                                   : HF_KIND_REPLICATED;
}

static void fill_kinds(HfImportDialog *self, HfKind chosen)
{
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
  guint position = 0;

  g_array_set_size(self->kinds, 0);
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    if (!hf_import_kind_takes(kind, self->parsed->content))
      continue;
    position = kind == chosen ? self->kinds->len : position;
    g_array_append_val(self->kinds, kind);
    gtk_string_list_append(titles, _(hf_kind_info(kind)->title));
  }
  adw_combo_row_set_model(self->kind_row, G_LIST_MODEL(titles));
  adw_combo_row_set_selected(self->kind_row, position);
}

static void show_options(HfImportDialog *self)
{
  const HfModel *open = target_model(self);
  gboolean is_network = self->parsed && self->parsed->content == HF_CONTENT_NETWORK;
  gboolean is_graph = self->parsed && !holds(self, HF_CONTENT_RISKS);
  gboolean has_tasks = !is_network || (open && hf_model_count(open, HF_TAG_TASK));
  gboolean shown[] = {self->needs_code_page,
                      is_graph ? self->parsed->either
                               : self->content != HF_CONTENT_ANY ||
                                     gtk_widget_get_visible(GTK_WIDGET(self->columns)),
                      is_graph && !is_network,
                      is_graph && fits_open_model(self),
                      is_graph && !open,
                      is_graph && has_tasks,
                      is_network && hf_risks_row_has_choices(self->risks_row),
                      is_network && hf_kind_info(chosen_kind(self))->needs_control_node};
  GtkWidget *rows[] = {GTK_WIDGET(self->code_page_row), GTK_WIDGET(self->content_row),
                       GTK_WIDGET(self->trace_row),     GTK_WIDGET(self->target_row),
                       GTK_WIDGET(self->kind_row),      self->copies_row,
                       GTK_WIDGET(self->risks_row),     self->control_row};
  gboolean any = gtk_widget_get_visible(GTK_WIDGET(self->columns));

  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    gtk_widget_set_visible(rows[i], shown[i]);
    any |= shown[i];
  }
  gtk_widget_set_visible(self->options, any);
}

static void commit(HfImportDialog *self)
{
  g_autoptr(HfDocument) document = g_object_ref(self->document);
  g_autoptr(HfModel) model = g_steal_pointer(&self->model);
  const char *step = holds(self, HF_CONTENT_WORKFLOW)  ? _("Import Workflow")
                     : holds(self, HF_CONTENT_NETWORK) ? _("Import Network")
                                                       : _("Import Shared Risks");
  gboolean replaces = target_model(self) != NULL;
  GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));

  gtk_window_destroy(GTK_WINDOW(self));
  if (replaces)
    hf_document_commit(document, model, step);
  else if (hf_document_model(document))
    hf_window_open_model(parent, model);
  else
    hf_document_start(document, model, NULL, TRUE);
}

static void target_changed(HfImportDialog *self);

static void show_outline(HfImportDialog *self, const HfTableOutline *outline)
{
  self->filling = TRUE;
  hf_columns_view_set_outline(self->columns, outline);
  if (outline->content != HF_CONTENT_ANY)
    adw_combo_row_set_selected(self->content_row, outline->content - HF_CONTENT_WORKFLOW);
  self->filling = FALSE;
}

static void preview_done(HfErrand *errand, GObject *owner)
{
  HfImportDialog *self = HF_IMPORT_DIALOG(owner);
  HfImportPreview *preview = (HfImportPreview *)errand;

  self->needs_code_page |= preview->needs_code_page;
  if (preview->was_read)
    show_outline(self, &preview->outline);
  if (preview->was_read && preview->parsed) {
    hf_trace_row_set_has_records(self->trace_row, hf_import_is_trace(preview->parsed));
    self->parsed = hf_parsed_graph_ref(preview->parsed);
    self->filling = TRUE;
    adw_combo_row_set_selected(self->content_row, self->parsed->content - HF_CONTENT_WORKFLOW);
    fill_kinds(self, preview->kind);
    hf_control_choices_fill(self->control, self->parsed, self->controls);
    hf_risks_row_fill(self->risks_row, self->parsed);
    self->filling = FALSE;
    /* The open model turned out to have no place for it, or to be the only one. */
    if (!preview->into != !target_model(self)) {
      target_changed(self);
      return;
    }
  }
  self->model = g_steal_pointer(&preview->model);
  if (self->model && self->import_when_ready) {
    commit(self);
    return;
  }
  self->import_when_ready = FALSE;
  show_options(self);
  hf_notes_view_fill_apart(self->warnings, self->notes, self->model ? preview->notes : NULL);
  hf_figure_view_set_figure(self->picture, preview->figure);
  gtk_spinner_stop(self->spinner);
  gtk_widget_set_sensitive(self->import_button, self->model != NULL);
  if (self->model) {
    gtk_label_set_text(self->summary, preview->summary);
    gtk_label_set_text(self->details, preview->details);
    hf_assumptions_view_show(self->assumptions, preview->uses);
    gtk_stack_set_visible_child_name(self->stack, preview->too_large ? "large" : "picture");
    if (preview->was_read && !gtk_widget_get_focus_child(self->options))
      gtk_widget_grab_focus(self->import_button);
  } else {
    gtk_label_set_text(self->summary, _("Nothing to import"));
    gtk_label_set_text(self->details, self->parsed ? self->parsed->format : "");
    gtk_label_set_text(self->failure, errand->error->message);
    gtk_stack_set_visible_child_name(self->stack, "failure");
  }
}

static void start_preview(HfImportDialog *self)
{
  static const HfErrandClass class = {
      .run = hf_import_preview_run, .done = preview_done, .clear = hf_import_preview_clear};
  HfImportPreview *preview = g_new0(HfImportPreview, 1);
  const HfModel *open = target_model(self);
  guint control = gtk_drop_down_get_selected(self->control) - 1;

  preview->file = g_object_ref(self->file);
  preview->encoding = hf_code_page_row_encoding(self->code_page_row);
  preview->content = self->content;
  preview->table = hf_table_options_copy(hf_columns_view_options(self->columns));
  g_set_object(&preview->other_file, hf_trace_row_file(self->trace_row));
  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++)
    preview->stated[i] = g_strdup(hf_assumptions_view_text(self->assumptions, i));
  preview->parsed = self->parsed ? hf_parsed_graph_ref(self->parsed) : NULL;
  preview->risks_by = self->parsed ? g_strdup(hf_risks_row_choice(self->risks_row)) : NULL;
  preview->into = open ? hf_model_ref(open) : NULL;
  preview->kind = chosen_kind(self);
  preview->copies = gtk_spin_button_get_value_as_int(self->copies);
  if (self->parsed && hf_kind_info(preview->kind)->needs_control_node &&
      control < self->controls->len)
    preview->control = g_strdup(
        hf_parsed_graph_vertex(self->parsed, g_array_index(self->controls, guint, control))->name);
  g_clear_pointer(&self->model, hf_model_unref);
  hf_worker_start(self->worker, &class, &preview->errand);
}

static void read_again(HfImportDialog *self)
{
  g_clear_pointer(&self->parsed, hf_parsed_graph_unref);
  reset_copies(self);
  gtk_widget_set_sensitive(self->import_button, FALSE);
  gtk_label_set_text(self->summary, _("Reading…"));
  gtk_label_set_text(self->details, "");
  hf_notes_view_fill_apart(self->warnings, self->notes, NULL);
  gtk_spinner_start(self->spinner);
  gtk_stack_set_visible_child_name(self->stack, "reading");
  show_options(self);
  start_preview(self);
}

static void option_changed(HfImportDialog *self)
{
  if (!self->filling && self->parsed)
    start_preview(self);
}

static void target_changed(HfImportDialog *self)
{
  if (self->filling || !self->parsed)
    return;
  reset_copies(self);
  start_preview(self);
}

static void content_changed(HfImportDialog *self)
{
  if (self->filling || !self->file)
    return;
  self->content = HF_CONTENT_WORKFLOW + adw_combo_row_get_selected(self->content_row);
  hf_columns_view_reset(self->columns);
  hf_assumptions_view_show(self->assumptions, NULL);
  read_again(self);
}

static void reading_changed(HfImportDialog *self)
{
  if (!self->filling && self->file)
    read_again(self);
}

static void import_clicked(HfImportDialog *self)
{
  gtk_spin_button_update(self->copies);
  hf_assumptions_view_update(self->assumptions);
  if (self->model)
    commit(self);
  else
    self->import_when_ready = hf_worker_is_busy(self->worker);
}

static void help_clicked(HfImportDialog *self)
{
  hf_show_help(GTK_WINDOW(self), "import");
}

static void hf_import_dialog_dispose(GObject *object)
{
  HfImportDialog *self = HF_IMPORT_DIALOG(object);

  self->filling = TRUE;
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_object(&self->document);
  g_clear_object(&self->file);
  g_clear_pointer(&self->parsed, hf_parsed_graph_unref);
  g_clear_pointer(&self->model, hf_model_unref);
  g_clear_pointer(&self->kinds, g_array_unref);
  g_clear_pointer(&self->controls, g_array_unref);
  G_OBJECT_CLASS(hf_import_dialog_parent_class)->dispose(object);
}

static void hf_import_dialog_class_init(HfImportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = hf_import_dialog_dispose;
  g_type_ensure(HF_TYPE_ASSUMPTIONS_VIEW);
  g_type_ensure(HF_TYPE_COLUMNS_VIEW);
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  g_type_ensure(HF_TYPE_RISKS_ROW);
  g_type_ensure(HF_TYPE_TRACE_ROW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/import-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, title);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, import_button);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, options);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, copies_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, control_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, stack);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, spinner);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, summary);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, details);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, failure);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, picture);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, code_page_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, content_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, kind_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, target_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, copies);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, control);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, notes);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, warnings);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, trace_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, risks_row);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, columns);
  gtk_widget_class_bind_template_child(widget_class, HfImportDialog, assumptions);
  gtk_widget_class_bind_template_callback(widget_class, option_changed);
  gtk_widget_class_bind_template_callback(widget_class, content_changed);
  gtk_widget_class_bind_template_callback(widget_class, target_changed);
  gtk_widget_class_bind_template_callback(widget_class, import_clicked);
  gtk_widget_class_bind_template_callback(widget_class, help_clicked);
  gtk_widget_class_bind_template_callback(widget_class, reading_changed);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hf_import_dialog_init(HfImportDialog *self)
{
  self->worker = hf_worker_new(G_OBJECT(self));
  self->kinds = g_array_new(FALSE, FALSE, sizeof(HfKind));
  self->controls = g_array_new(FALSE, FALSE, sizeof(guint));
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_widget_set_name_for_readers(GTK_WIDGET(self->control), _("Control Node"));
  hf_code_page_row_fill(self->code_page_row);
}

/* The document is kept on the parent while the chooser is open. */
static void file_chosen(GObject *parent, GFile *file)
{
  g_autoptr(HfDocument) document = g_object_steal_data(parent, "import-document");

  if (file && document)
    hf_import_dialog_present(GTK_WINDOW(parent), document, file);
}

void hf_import_dialog_present(GtkWindow *parent, HfDocument *document, GFile *file)
{
  if (!file) {
    g_object_set_data_full(G_OBJECT(parent), "import-document", g_object_ref(document),
                           g_object_unref);
    /* No filter: the content tells the format, whatever the name is. */
    hf_choose_file_to_open(parent, _("Import a Workflow or Network"), NULL, file_chosen,
                           G_OBJECT(parent));
    return;
  }

  HfImportDialog *self = g_object_new(HF_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);
  g_autofree char *name = hf_file_short_name(file);

  self->document = g_object_ref(document);
  self->file = g_object_ref(file);
  adw_window_title_set_subtitle(self->title, name);
  read_again(self);
  gtk_window_present(GTK_WINDOW(self));
}
