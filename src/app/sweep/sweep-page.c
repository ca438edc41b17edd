#include "app/sweep/sweep-page.h"

#include <glib/gi18n.h>

#include "app/optimize/run-bar.h"
#include "app/results/figure-view.h"
#include "app/sweep/fields.h"
#include "app/sweep/sweep-form.h"
#include "app/widgets.h"
#include "app/worker.h"
#include "config.h"
#include "engine/sweep/solve.h"
#include "engine/sweep/suggest.h"
#include "figure/sweep/sweep-figure.h"
#include "model/value.h"

/* A sweep that should take no more than so many seconds of work runs without being asked. */
#define QUICK 2.0
/* Drawing many curves anew may take this share of the time at most. */
#define DRAWING_SHARE 0.2

struct _HfSweepPage {
  GtkBox parent_instance;
  GtkDropDown *chooser;
  GtkStringList *sweep_names;
  GtkWidget *remove;
  HfSweepForm *form;
  HfRunBar *bar;
  GtkStack *stack;
  HfFigureView *view;

  HfDocument *document;
  HfAnalysis *analysis;
  HfWorker *worker;
  HfModel *source; /* the document's snapshot that is shown */
  HfModel *model;  /* the same, with a suggested sweep if it has none */
  HfKey sweep;
  HfSweepRun *run; /* the one that is plotted */
  gboolean showing, mistyped;
};

G_DEFINE_FINAL_TYPE(HfSweepPage, hf_sweep_page, GTK_TYPE_BOX)

typedef struct {
  HfErrand errand;
  HfSweepRun *run;
  HfOptions options;
  double next_drawing;
} SweepComputation;

static gboolean is_current(HfSweepPage *self)
{
  return self->run && self->run->sweep->base.key == self->sweep &&
         hf_model_shares(self->run->model, self->model, HF_TAG_SWEEP) &&
         hf_model_shares(self->run->model, self->model, HF_TAG_AXIS) &&
         hf_model_same_meaning(self->run->model, self->model);
}

static void draw(HfSweepPage *self)
{
  g_autoptr(HfFigure) figure = hf_sweep_figure_new(self->run);
  hf_figure_view_set_figure(self->view, figure);
  gtk_widget_set_opacity(GTK_WIDGET(self->view), 1);
  gtk_stack_set_visible_child_name(self->stack, "plot");
}

static char *count_done(const HfSweepRun *run, HfSweepTally tally)
{
  const guint done = tally.done;
  const gboolean stopped = done < tally.total;
  if (run->response.curve)
    return g_strdup_printf(stopped
                               ? ngettext("Stopped after %u curve", "Stopped after %u curves", done)
                               : ngettext("%u curve computed", "%u curves computed", done),
                           done);
  return g_strdup_printf(stopped
                             ? ngettext("Stopped after %u point", "Stopped after %u points", done)
                             : ngettext("%u point computed", "%u points computed", done),
                         done);
}

static void describe_outcome(HfSweepPage *self)
{
  const HfSweepTally tally = hf_sweep_run_tally(self->run);
  g_autofree char *solutions = hf_sweep_describe_solutions(self->run);
  g_autofree char *headline = count_done(self->run, tally);
  if (tally.gaps == tally.total)
    hf_run_bar_complain(self->bar, _("No value gives a result"), tally.first_gap);
  else
    hf_run_bar_say(self->bar, headline, solutions);
}

static void compute(HfErrand *errand, HfJob *job)
{
  SweepComputation *computation = (SweepComputation *)errand;
  hf_sweep_run_compute(computation->run, &computation->options, job);
}

static void update(HfErrand *errand, GObject *owner, double fraction,
                   const HfResult *interim G_GNUC_UNUSED)
{
  SweepComputation *computation = (SweepComputation *)errand;
  HfSweepPage *self = HF_SWEEP_PAGE(owner);
  const double began = hf_now();
  hf_run_bar_set_progress(self->bar, fraction);
  if (began < computation->next_drawing)
    return;
  draw(self);
  computation->next_drawing = began + (hf_now() - began) / DRAWING_SHARE;
}

static void finish(HfErrand *errand G_GNUC_UNUSED, GObject *owner)
{
  HfSweepPage *self = HF_SWEEP_PAGE(owner);
  hf_run_bar_set_running(self->bar, FALSE);
  draw(self);
  if (!self->mistyped)
    describe_outcome(self);
}

static void clear_computation(HfErrand *errand)
{
  hf_sweep_run_unref(((SweepComputation *)errand)->run);
}

static void start(HfSweepPage *self, HfSweepRun *run)
{
  static const HfErrandClass class = {compute, finish, update, clear_computation};
  SweepComputation *computation = g_new0(SweepComputation, 1);
  computation->run = hf_sweep_run_ref(run);
  computation->options = hf_analysis_options(self->analysis);
  computation->options.strategy = HF_NO_KEY;
  g_clear_pointer(&self->run, hf_sweep_run_unref);
  self->run = hf_sweep_run_ref(run);
  hf_run_bar_set_running(self->bar, TRUE);
  hf_run_bar_say(self->bar, _("Computing…"), NULL);
  hf_worker_start(self->worker, &class, &computation->errand);
}

static gboolean is_quick(HfSweepPage *self, const HfSweepRun *run)
{
  const HfResult *result = hf_analysis_result(self->analysis);
  return result && !result->stopped && !hf_analysis_is_stale(self->analysis) &&
         !hf_analysis_is_running(self->analysis) &&
         result->seconds * hf_sweep_run_tally(run).total < QUICK;
}

/* Brings the plot in line with the sweep, if that is quick or `asked` for. */
static void follow(HfSweepPage *self, gboolean asked)
{
  if (!asked && is_current(self)) {
    if (!hf_worker_is_busy(self->worker) && !self->mistyped) {
      describe_outcome(self);
      gtk_widget_set_opacity(GTK_WIDGET(self->view), 1);
    }
    return;
  }
  if (hf_worker_is_busy(self->worker))
    g_clear_pointer(&self->run, hf_sweep_run_unref);
  hf_worker_abandon(self->worker);
  hf_run_bar_set_running(self->bar, FALSE);
  gtk_widget_set_opacity(GTK_WIDGET(self->view), 0.5);
  if (self->mistyped)
    return;
  g_autoptr(GError) error = NULL;
  g_autoptr(HfSweepRun) run = hf_sweep_run_new(self->model, self->sweep, &error);
  if (!run)
    hf_run_bar_complain(self->bar, _("This sweep cannot run"), error->message);
  else if (asked || is_quick(self, run))
    start(self, run);
  else
    hf_run_bar_say(self->bar, _("Ready to run"),
                   hf_figure_view_get_figure(self->view)
                       ? _("The plot is of an earlier sweep or model.")
                       : NULL);
}

static gboolean is_live(HfSweepPage *self)
{
  return self->document && !self->showing && gtk_widget_get_mapped(GTK_WIDGET(self));
}

static HfKey suggest(HfSweepPage *self, HfModel *draft)
{
  const HfKey sweep = hf_sweep_suggest(draft);
  hf_model_edit_sweep(draft, sweep)->strategy = hf_document_strategy(self->document);
  return sweep;
}

static void show(HfSweepPage *self)
{
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  const gboolean saved = self->model == self->source;
  for (guint i = 0; i < hf_model_count(self->model, HF_TAG_SWEEP); i++)
    g_ptr_array_add(names,
                    saved ? (gpointer)hf_element_name(hf_model_at(self->model, HF_TAG_SWEEP, i))
                          : _("Suggested sweep"));
  self->showing = TRUE;
  hf_field_show_choice(self->sweep_names, names, G_OBJECT(self->chooser),
                       hf_model_index(self->model, self->sweep));
  gtk_widget_set_sensitive(self->remove, saved);
  hf_sweep_form_show(self->form, self->model, self->sweep);
  self->showing = FALSE;
  follow(self, FALSE);
}

static void refresh(HfSweepPage *self)
{
  if (!is_live(self))
    return;
  const HfModel *model = hf_document_model(self->document);
  if (model != self->source) {
    g_clear_pointer(&self->source, hf_model_unref);
    g_clear_pointer(&self->model, hf_model_unref);
    self->source = hf_model_ref(model);
    const gboolean has_sweep = hf_model_count(model, HF_TAG_SWEEP) > 0;
    self->model = has_sweep ? hf_model_ref(model) : hf_document_draft(self->document);
    if (!has_sweep)
      suggest(self, self->model);
  }
  if (!hf_model_get(self->model, self->sweep))
    self->sweep = hf_model_first(self->model, HF_TAG_SWEEP);
  show(self);
}

static void on_analysis(HfSweepPage *self)
{
  if (is_live(self) && self->source == hf_document_model(self->document))
    follow(self, FALSE);
}

/* The focus also leaves a field when the page is hidden, and what was typed must not be lost. */
static void on_edited(HfSweepPage *self)
{
  if (!self->document || self->source != hf_document_model(self->document))
    return;
  g_autoptr(HfModel) draft = hf_model_copy(self->model);
  g_autoptr(GError) error = NULL;
  hf_sweep_form_read(self->form, draft, &error);
  self->mistyped = error != NULL;
  if (error)
    hf_run_bar_complain(self->bar, _("This sweep cannot run"), error->message);
  if (hf_model_equal(draft, self->model))
    on_analysis(self);
  else
    hf_document_commit(self->document, draft, _("Edit Sweep"));
}

static void on_run(HfSweepPage *self)
{
  on_edited(self);
  follow(self, TRUE);
}

static void on_stop(HfSweepPage *self)
{
  hf_worker_stop(self->worker);
}

static void choose(HfSweepPage *self, HfKey sweep)
{
  self->sweep = sweep;
  self->mistyped = FALSE;
}

static void on_chosen(HfSweepPage *self)
{
  if (!is_live(self))
    return;
  choose(self,
         hf_model_at(self->model, HF_TAG_SWEEP, gtk_drop_down_get_selected(self->chooser))->key);
  show(self);
}

static void on_new(HfSweepPage *self)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  choose(self, suggest(self, draft));
  hf_document_commit(self->document, draft, _("Add Sweep"));
}

static void on_remove(HfSweepPage *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_model_remove(draft, &self->sweep, 1);
  choose(self, HF_NO_KEY);
  hf_document_commit(self->document, draft, _("Delete Sweep"));
}

static void dispose(GObject *object)
{
  HfSweepPage *self = HF_SWEEP_PAGE(object);
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_pointer(&self->run, hf_sweep_run_unref);
  g_clear_pointer(&self->source, hf_model_unref);
  g_clear_pointer(&self->model, hf_model_unref);
  g_clear_object(&self->document);
  g_clear_object(&self->analysis);
  G_OBJECT_CLASS(hf_sweep_page_parent_class)->dispose(object);
}

static void hf_sweep_page_class_init(HfSweepPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_type_ensure(HF_TYPE_SWEEP_FORM);
  g_type_ensure(HF_TYPE_RUN_BAR);
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/sweep-page.ui");
#define BIND(name) gtk_widget_class_bind_template_child(widget_class, HfSweepPage, name)
  BIND(chooser);
  BIND(sweep_names);
  BIND(remove);
  BIND(form);
  BIND(bar);
  BIND(stack);
  BIND(view);
#undef BIND
  gtk_widget_class_bind_template_callback(widget_class, refresh);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_run);
  gtk_widget_class_bind_template_callback(widget_class, on_stop);
  gtk_widget_class_bind_template_callback(widget_class, on_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_new);
  gtk_widget_class_bind_template_callback(widget_class, on_remove);
}

static void hf_sweep_page_init(HfSweepPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_widget_set_name_for_readers(GTK_WIDGET(self->chooser), _("Saved sweeps"));
  hf_field_shorten(self->chooser);
  self->worker = hf_worker_new(G_OBJECT(self));
}

GtkWidget *hf_sweep_page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfSweepPage *self = g_object_new(HF_TYPE_SWEEP_PAGE, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(document, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(on_analysis), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}
