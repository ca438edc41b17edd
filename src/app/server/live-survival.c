/* The analysis starts afresh at each edit, so under a dragged slider it may never end. Until it
 * does, sketches stand in for it: just the curves, each left to finish before the next begins. */
#include "app/server/live-survival.h"

#include "app/results/figure-view.h"
#include "app/worker.h"
#include "engine/server/curves.h"
#include "figure/server/plots.h"

#define SKETCH_SECONDS 0.5

struct _HfLiveSurvival {
  AdwBin parent;
  HfDocument *document;
  HfAnalysis *analysis;
  HfFigureView *view;
  HfWorker *worker;
  HfResult *shown; /* the newest result of the analysis that was plotted */
  gboolean edited; /* since the running sketch began */
};

G_DEFINE_FINAL_TYPE(HfLiveSurvival, hf_live_survival, ADW_TYPE_BIN)

typedef struct {
  HfErrand errand;
  HfModel *model;
  HfFigure *figure; /* NULL if the model has problems, or the curves take long */
} QuickCurves;

static void run_sketch(HfErrand *errand, HfJob *job)
{
  QuickCurves *sketch = (QuickCurves *)errand;
  g_autoptr(GArray) problems = hf_model_problems(sketch->model);
  if (problems->len > 0)
    return;

  HfOptions options = hf_options_default();
  HfBudget budget = hf_budget_new(job, SKETCH_SECONDS, G_MAXSIZE);
  g_autoptr(HfLoad) load = hf_load_new(sketch->model);
  g_autoptr(HfServerHazard) cumulative = hf_server_hazard_new(load, &budget);
  g_autoptr(GArray) times = hf_server_times(load, &options);
  g_autoptr(HfResult) result = hf_server_curves(cumulative, times);
  if (!budget.spent)
    sketch->figure = hf_plot_finish(hf_server_survival_plot(sketch->model, result));
}

static void start_sketch(HfLiveSurvival *self);

static void show_sketch(HfErrand *errand, GObject *owner)
{
  HfLiveSurvival *self = HF_LIVE_SURVIVAL(owner);
  const HfFigure *figure = ((QuickCurves *)errand)->figure;
  if (!hf_analysis_is_stale(self->analysis))
    return;
  if (figure)
    hf_figure_view_set_figure(self->view, figure);
  gtk_widget_set_opacity(GTK_WIDGET(self->view), figure ? 1 : 0.4);
  if (self->edited)
    start_sketch(self);
}

static void clear_sketch(HfErrand *errand)
{
  hf_model_unref(((QuickCurves *)errand)->model);
  g_clear_pointer(&((QuickCurves *)errand)->figure, hf_figure_unref);
}

static void start_sketch(HfLiveSurvival *self)
{
  static const HfErrandClass sketching = {run_sketch, show_sketch, NULL, clear_sketch};
  self->edited = hf_worker_is_busy(self->worker);
  if (self->edited)
    return;
  QuickCurves *sketch = g_new0(QuickCurves, 1);
  sketch->model = hf_model_ref(hf_document_model(self->document));
  hf_worker_start(self->worker, &sketching, &sketch->errand);
}

static void show_analysis(HfLiveSurvival *self)
{
  const HfResult *result = hf_analysis_result(self->analysis);
  if (hf_analysis_is_stale(self->analysis) || (result && result == self->shown))
    return;
  gtk_widget_set_opacity(GTK_WIDGET(self->view), result ? 1 : 0.4);
  if (!result)
    return;
  g_clear_pointer(&self->shown, hf_result_unref);
  self->shown = hf_result_ref(result);
  g_autoptr(HfFigure) figure =
      hf_plot_finish(hf_server_survival_plot(hf_analysis_model(self->analysis), result));
  hf_figure_view_set_figure(self->view, figure);
}

static void hf_live_survival_dispose(GObject *object)
{
  HfLiveSurvival *self = HF_LIVE_SURVIVAL(object);
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_pointer(&self->shown, hf_result_unref);
  g_clear_object(&self->analysis);
  G_OBJECT_CLASS(hf_live_survival_parent_class)->dispose(object);
}

static void hf_live_survival_class_init(HfLiveSurvivalClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_live_survival_dispose;
}

static void hf_live_survival_init(HfLiveSurvival *self)
{
  self->worker = hf_worker_new(G_OBJECT(self));
  self->view = HF_FIGURE_VIEW(hf_figure_view_new());
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->view));
}

GtkWidget *hf_live_survival_new(HfDocument *document, HfAnalysis *analysis)
{
  HfLiveSurvival *self = g_object_new(HF_TYPE_LIVE_SURVIVAL, NULL);
  self->document = document;
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(document, "changed", G_CALLBACK(start_sketch), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(show_analysis), self, G_CONNECT_SWAPPED);
  show_analysis(self);
  return GTK_WIDGET(self);
}
