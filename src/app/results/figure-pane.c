#include "app/results/figure-pane.h"

#include <glib/gi18n.h>

#include "app/results/stack.h"
#include "app/widgets.h"
#include "app/worker.h"
#include "config.h"

/* A figure, or the reason why there is none. */
typedef struct {
  HfFigureSource source;
  HfFigure *figure;
  char *failure;
} BuiltFigure;

typedef struct {
  HfErrand errand;
  HfFigureSource source;
  HfFigure *figure;
} FigureBuild;

struct _HfFigurePane {
  AdwBin parent_instance;
  GtkStack *stack;
  HfFigureView *view;
  GtkLabel *title, *message;
  GtkProgressBar *progress;
  GtkWidget *compute_button, *stop_button;

  HfDocument *document;
  HfAnalysis *analysis;
  HfWorker *worker;
  const HfFigureSpec *spec;
  HfKey subject;
  GHashTable *outcomes;    /* the last BuiltFigure of each spec */
  HfFigureSource building; /* what the worker is at */
  gboolean requested;      /* the user has asked for this costly figure */
  gboolean wants_importance;
};

G_DEFINE_FINAL_TYPE(HfFigurePane, hf_figure_pane, ADW_TYPE_BIN)

static void refresh(HfFigurePane *self);

static void free_outcome(gpointer data)
{
  BuiltFigure *outcome = data;

  hf_figure_source_clear(&outcome->source);
  g_clear_pointer(&outcome->figure, hf_figure_unref);
  g_free(outcome->failure);
  g_free(outcome);
}

/* The figure was chosen in an earlier snapshot, and the present one may not have it. */
static const HfFigureSpec *offered_spec(HfFigurePane *self)
{
  const HfModel *model = hf_document_model(self->document);

  return self->spec && hf_catalog_offers(model, self->spec, self->subject) ? self->spec : NULL;
}

HfFigureSource hf_figure_pane_source(HfFigurePane *self)
{
  const HfResult *result =
      hf_analysis_is_stale(self->analysis) ? NULL : hf_analysis_result(self->analysis);

  return (HfFigureSource){offered_spec(self), self->subject,
                          (HfModel *)hf_document_model(self->document),
                          hf_analysis_options(self->analysis), (HfResult *)result};
}

static const BuiltFigure *current_outcome(HfFigurePane *self)
{
  const BuiltFigure *outcome = g_hash_table_lookup(self->outcomes, self->spec);
  HfFigureSource source = hf_figure_pane_source(self);

  return outcome && hf_figure_source_matches(&outcome->source, &source) ? outcome : NULL;
}

const HfFigure *hf_figure_pane_figure(HfFigurePane *self)
{
  const BuiltFigure *outcome = current_outcome(self);

  return outcome ? outcome->figure : NULL;
}

HfFigureView *hf_figure_pane_view(HfFigurePane *self)
{
  return self->view;
}

static void run_build(HfErrand *errand, HfJob *job)
{
  FigureBuild *build = (FigureBuild *)errand;
  HfFigureInput input = hf_figure_source_input(&build->source);

  build->figure = hf_catalog_build(build->source.spec, &input, job, &errand->error);
}

static void finish_build(HfErrand *errand, GObject *owner)
{
  HfFigurePane *self = HF_FIGURE_PANE(owner);
  FigureBuild *build = (FigureBuild *)errand;
  BuiltFigure *outcome = g_new0(BuiltFigure, 1);

  outcome->source = hf_figure_source_copy(&build->source);
  outcome->figure = g_steal_pointer(&build->figure);
  if (outcome->figure)
    hf_figure_view_set_figure(self->view, outcome->figure);
  else
    outcome->failure = g_strdup(g_error_matches(errand->error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                                    ? _("It was stopped before there was anything to show.")
                                    : errand->error->message);
  g_hash_table_insert(self->outcomes, (gpointer)outcome->source.spec, outcome);
  hf_figure_source_clear(&self->building);
  self->requested = FALSE;
  refresh(self);
}

static void show_progress(HfErrand *errand, GObject *owner, double fraction,
                          const HfResult *interim)
{
  gtk_progress_bar_set_fraction(HF_FIGURE_PANE(owner)->progress, fraction);
}

static void clear_build(HfErrand *errand)
{
  FigureBuild *build = (FigureBuild *)errand;

  hf_figure_source_clear(&build->source);
  g_clear_pointer(&build->figure, hf_figure_unref);
}

static void abandon(HfFigurePane *self)
{
  hf_worker_abandon(self->worker);
  hf_figure_source_clear(&self->building);
}

static void start_build(HfFigurePane *self, const HfFigureSource *source)
{
  static const HfErrandClass class = {run_build, finish_build, show_progress, clear_build};
  HfFigureSource but_for_result = *source;

  /* Interim results may come faster than figures are built; each build gets to end. */
  but_for_result.result = self->building.result;
  if (hf_figure_source_matches(&self->building, &but_for_result))
    return;

  FigureBuild *build = g_new0(FigureBuild, 1);

  abandon(self);
  build->source = hf_figure_source_copy(source);
  self->building = hf_figure_source_copy(source);
  gtk_progress_bar_set_fraction(self->progress, 0);
  hf_worker_start(self->worker, &class, &build->errand);
}

/* `action` labels the button that computes the figure; NULL shows progress and Stop instead. */
static void show_status(HfFigurePane *self, const char *message, const char *action)
{
  gtk_label_set_text(self->message, message);
  gtk_widget_set_visible(self->compute_button, action != NULL);
  gtk_widget_set_visible(self->stop_button, action == NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->progress), action == NULL);
  if (action)
    gtk_button_set_label(GTK_BUTTON(self->compute_button), action);
  hf_figure_view_set_figure(self->view, NULL);
  hf_stack_show_only(self->stack, "status");
}

static void show_figure(HfFigurePane *self, gboolean stale)
{
  gtk_widget_set_opacity(GTK_WIDGET(self->view), stale ? 0.45 : 1);
  hf_stack_show_only(self->stack, "figure");
}

/* The last figure stays while its successor is made, unless that is long enough to need Stop. */
static void show_waiting(HfFigurePane *self, gboolean stale)
{
  if (hf_figure_view_get_figure(self->view) && self->spec->needs != HF_NEEDS_MODEL &&
      !self->spec->costly)
    show_figure(self, stale);
  else
    show_status(self, _(self->spec->explanation), NULL);
}

static void follow_analysis(HfFigurePane *self)
{
  if (!self->building.spec)
    gtk_progress_bar_set_fraction(self->progress, hf_analysis_progress(self->analysis));
}

static void wait_for_analysis(HfFigurePane *self)
{
  const GError *error = hf_analysis_error(self->analysis);

  abandon(self);
  follow_analysis(self);
  if (hf_analysis_is_running(self->analysis))
    show_waiting(self, TRUE);
  else
    show_status(self,
                error ? error->message : _("The analysis ended without what this figure needs."),
                _("Try Again"));
}

static void want_importance(HfFigurePane *self, gboolean wanted)
{
  if (wanted == self->wants_importance)
    return;
  self->wants_importance = wanted;
  hf_analysis_want_importance(self->analysis, wanted);
}

static void refresh(HfFigurePane *self)
{
  if (!self->analysis)
    return;

  const HfFigureSpec *spec = gtk_widget_get_mapped(GTK_WIDGET(self)) ? offered_spec(self) : NULL;

  want_importance(self, spec && spec->needs == HF_NEEDS_IMPORTANCE);
  if (!spec) {
    abandon(self);
    self->requested = FALSE;
    return;
  }

  HfFigureSource source = hf_figure_pane_source(self);
  const BuiltFigure *outcome = current_outcome(self);

  if (outcome) {
    abandon(self);
    hf_figure_view_set_figure(self->view, outcome->figure);
    if (outcome->figure)
      show_figure(self, FALSE);
    else
      show_status(self, outcome->failure, _("Try Again"));
  } else if (spec->costly && !self->requested) {
    abandon(self);
    show_status(self, _(spec->explanation), _("Compute"));
  } else if (!hf_catalog_result_suffices(spec, source.result) ||
             (spec->costly && spec->needs >= HF_NEEDS_RESULT && !self->building.spec &&
              hf_analysis_is_running(self->analysis))) {
    wait_for_analysis(self);
  } else {
    start_build(self, &source);
    show_waiting(self, gtk_widget_get_opacity(GTK_WIDGET(self->view)) < 1);
  }
}

static void on_compute(HfFigurePane *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_hash_table_remove(self->outcomes, self->spec);
  self->requested = TRUE;
  if (!hf_catalog_result_suffices(self->spec, hf_figure_pane_source(self).result) &&
      !hf_analysis_is_running(self->analysis))
    hf_analysis_restart(self->analysis);
  refresh(self);
}

static void on_stop(HfFigurePane *self)
{
  if (self->building.spec) {
    hf_worker_stop(self->worker);
    return;
  }
  self->requested = FALSE;
  hf_analysis_stop(self->analysis);
}

void hf_figure_pane_show(HfFigurePane *self, const HfFigureEntry *entry)
{
  const HfFigureSpec *spec = entry ? entry->spec : NULL;
  HfKey subject = entry ? entry->subject : HF_NO_KEY;

  if (spec == self->spec && subject == self->subject)
    return;
  self->spec = spec;
  self->subject = subject;
  self->requested = FALSE;
  gtk_label_set_text(self->title, entry ? entry->title : "");
  hf_figure_view_set_figure(self->view, NULL);
  hf_figure_view_set_explanation(self->view, spec ? _(spec->explanation) : NULL);
  refresh(self);
}

void hf_figure_pane_attach(HfFigurePane *self, HfDocument *document, HfAnalysis *analysis)
{
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(document, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "progress", G_CALLBACK(follow_analysis), self,
                          G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
  HfFigurePane *self = HF_FIGURE_PANE(object);

  if (self->analysis)
    g_signal_handlers_disconnect_by_data(self->analysis, self);
  g_clear_object(&self->analysis);
  g_clear_object(&self->document);
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_pointer(&self->outcomes, g_hash_table_unref);
  hf_figure_source_clear(&self->building);
  G_OBJECT_CLASS(hf_figure_pane_parent_class)->dispose(object);
}

static void hf_figure_pane_class_init(HfFigurePaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/figure-pane.ui");
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, stack);
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, view);
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, title);
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, message);
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, progress);
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, compute_button);
  gtk_widget_class_bind_template_child(widget_class, HfFigurePane, stop_button);
  gtk_widget_class_bind_template_callback(widget_class, on_compute);
  gtk_widget_class_bind_template_callback(widget_class, on_stop);
}

static void hf_figure_pane_init(HfFigurePane *self)
{
  self->worker = hf_worker_new(G_OBJECT(self));
  self->outcomes = g_hash_table_new_full(NULL, NULL, NULL, free_outcome);
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect_after(self, "map", G_CALLBACK(refresh), NULL);
  g_signal_connect_after(self, "unmap", G_CALLBACK(refresh), NULL);
}
