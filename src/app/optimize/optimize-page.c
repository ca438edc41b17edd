#include "app/optimize/optimize-page.h"

#include <glib/gi18n.h>

#include "app/optimize/optimize-form.h"
#include "app/optimize/run-bar.h"
#include "app/results/figure-view.h"
#include "app/widgets.h"
#include "app/worker.h"
#include "config.h"
#include "engine/replicated/placement/placement.h"
#include "figure/optimize/optimize-figures.h"
#include "model/strategy.h"
#include "model/value.h"

struct _HfOptimizePage {
  GtkBox parent_instance;
  HfOptimizeForm *form;
  HfRunBar *bar;
  GtkWidget *apply, *views;
  GtkStack *stack;
  HfFigureView *fitness_view, *budget_view, *strategy_view;

  HfDocument *document;
  HfAnalysis *analysis;
  HfWorker *worker;
  HfOptimum *optimum;
  HfModel *applied; /* the snapshot that Apply made, or NULL */
  HfKey applied_strategy;
};

G_DEFINE_FINAL_TYPE(HfOptimizePage, hf_optimize_page, GTK_TYPE_BOX)

typedef struct {
  HfErrand errand;
  HfModel *model;
  HfOptimizeOptions options;
  HfOptimum *optimum;
  HfFigure *strategy;
  HfFigure *fitness, *budgets; /* the newest, under the lock */
} OptimizerRun;

static void watch(HfJob *job, const HfOptimum *so_far)
{
  OptimizerRun *search = (OptimizerRun *)job;
  HfFigure *fitness = hf_fitness_figure_new(so_far);
  HfFigure *budgets = hf_budget_figure_new(so_far);
  hf_errand_lock(&search->errand);
  g_clear_pointer(&search->fitness, hf_figure_unref);
  g_clear_pointer(&search->budgets, hf_figure_unref);
  search->fitness = fitness;
  search->budgets = budgets;
  hf_errand_unlock(&search->errand);
  hf_errand_poke(&search->errand);
}

static void run_search(HfErrand *errand, HfJob *job)
{
  OptimizerRun *search = (OptimizerRun *)errand;
  search->optimum = hf_optimize(search->model, &search->options, job, watch, &errand->error);
  if (!search->optimum)
    return;
  watch(job, search->optimum);
  search->strategy = hf_optimum_figure_new(search->optimum);
}

static void show_plots(HfErrand *errand, GObject *owner, double fraction,
                       const HfResult *interim G_GNUC_UNUSED)
{
  OptimizerRun *search = (OptimizerRun *)errand;
  HfOptimizePage *self = HF_OPTIMIZE_PAGE(owner);
  hf_errand_lock(errand);
  g_autoptr(HfFigure) fitness = g_steal_pointer(&search->fitness);
  g_autoptr(HfFigure) budgets = g_steal_pointer(&search->budgets);
  hf_errand_unlock(errand);
  hf_run_bar_set_progress(self->bar, fraction);
  if (!fitness)
    return;
  hf_figure_view_set_figure(self->fitness_view, fitness);
  hf_figure_view_set_figure(self->budget_view, budgets);
  gtk_widget_set_visible(GTK_WIDGET(self->budget_view), search->options.by_budget);
  gtk_stack_set_visible_child_name(self->stack, "views");
}

/* Whether the outcome still holds: strategies may have changed, since it depends on none. */
static gboolean is_current(HfOptimizePage *self)
{
  const HfModel *model = hf_document_model(self->document);
  const HfModel *searched = self->optimum->model;
  static const HfTag tags[] = {HF_TAG_ROOT, HF_TAG_NODE, HF_TAG_LINK, HF_TAG_TASK,
                               HF_TAG_DEPENDENCY};
  gboolean shared = TRUE;
  for (guint i = 0; i < G_N_ELEMENTS(tags); i++)
    shared &= hf_model_shares(model, searched, tags[i]);
  return shared || hf_model_same_meaning(model, searched) ||
         (self->applied && hf_model_same_meaning(model, self->applied));
}

/* The objective of the strategy that the window shows, or NULL if that is unknown or the optimum.
 */
static char *describe_shown(HfOptimizePage *self, HfMeasureId measure, HfTimeUnit unit)
{
  const HfResult *result = hf_analysis_result(self->analysis);
  const HfKey key = hf_document_strategy(self->document);
  const HfElement *strategy = hf_model_get(hf_document_model(self->document), key);
  if (!result || hf_analysis_is_stale(self->analysis) || !hf_result_has(result, measure) ||
      !strategy || key == self->applied_strategy)
    return NULL;
  g_autofree char *value = hf_describe_value(result, measure, unit);
  /* Translators: a strategy's name and its value, such as "78.09%". */
  return g_strdup_printf(_("“%s” has %s."), hf_element_name(strategy), value);
}

static void describe(HfOptimizePage *self)
{
  const HfOptimum *optimum = self->optimum;
  const HfMeasureId measure = hf_objective_measure(optimum->options.objective);
  const HfTimeUnit unit = hf_model_root(optimum->model)->time_unit;
  const guint extra_copies = optimum->options.extra_copies - optimum->unspent;
  g_autofree char *value = hf_describe_value(optimum->result, measure, unit);
  g_autofree char *interval = hf_describe_interval(optimum->result, measure, unit);
  g_autofree char *amount = interval ? g_strdup_printf("%s (%s)", value, interval) : NULL;
  g_autofree char *headline = g_strdup_printf(
      ngettext("%s %s with %u extra copy", "%s %s with %u extra copies", extra_copies),
      _(hf_measure_info(measure)->label), amount ? amount : value, extra_copies);
  g_autofree char *reliability = hf_describe_value(optimum->result, HF_MEASURE_RELIABILITY, unit);
  g_autofree char *both = g_strdup_printf(
      "%s · %s %s", headline, _(hf_measure_info(HF_MEASURE_RELIABILITY)->label), reliability);
  g_autofree char *shown = describe_shown(self, measure, unit);
  g_autofree char *proof = hf_optimum_describe(optimum);
  g_autofree char *verdict = g_strjoin(" ", proof, shown, NULL);
  const gboolean current = is_current(self);
  hf_run_bar_say(self->bar, measure == HF_MEASURE_RELIABILITY ? headline : both,
                 current ? verdict : _("The model has changed since this search. Run it again."));
  gtk_widget_set_opacity(self->views, current ? 1 : 0.5);
  gtk_widget_set_sensitive(
      self->apply, !hf_model_get(hf_document_model(self->document), self->applied_strategy));
}

static void finish_search(HfErrand *errand, GObject *owner)
{
  OptimizerRun *search = (OptimizerRun *)errand;
  HfOptimizePage *self = HF_OPTIMIZE_PAGE(owner);
  show_plots(errand, owner, 0, NULL);
  hf_run_bar_set_running(self->bar, FALSE);
  if (!search->optimum) {
    hf_run_bar_complain(self->bar, _("No strategy was found"), errand->error->message);
    gtk_stack_set_visible_child_name(self->stack, "empty");
    return;
  }
  self->optimum = g_steal_pointer(&search->optimum);
  hf_figure_view_set_figure(self->strategy_view, search->strategy);
  describe(self);
}

static void clear_search(HfErrand *errand)
{
  OptimizerRun *search = (OptimizerRun *)errand;
  hf_model_unref(search->model);
  g_clear_pointer(&search->optimum, hf_optimum_free);
  g_clear_pointer(&search->strategy, hf_figure_unref);
  g_clear_pointer(&search->fitness, hf_figure_unref);
  g_clear_pointer(&search->budgets, hf_figure_unref);
}

static void on_run(HfOptimizePage *self)
{
  static const HfErrandClass class = {run_search, finish_search, show_plots, clear_search};
  OptimizerRun *search = g_new0(OptimizerRun, 1);
  search->model = hf_model_ref(hf_document_model(self->document));
  search->options = hf_optimize_form_read(self->form);
  search->options.threads = hf_analysis_options(self->analysis).threads;
  g_clear_pointer(&self->optimum, hf_optimum_free);
  g_clear_pointer(&self->applied, hf_model_unref);
  self->applied_strategy = HF_NO_KEY;
  hf_figure_view_set_figure(self->strategy_view, NULL);
  gtk_widget_set_sensitive(self->apply, FALSE);
  gtk_widget_set_opacity(self->views, 1);
  hf_run_bar_set_running(self->bar, TRUE);
  hf_run_bar_say(self->bar, _("Searching…"), NULL);
  hf_worker_start(self->worker, &class, &search->errand);
}

static void on_stop(HfOptimizePage *self)
{
  hf_worker_stop(self->worker);
}

static void on_apply(HfOptimizePage *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  const HfKey strategy = hf_placement_apply(self->optimum->decisions, draft, FALSE, &error);
  if (strategy == HF_NO_KEY) {
    hf_document_tell(self->document, "%s", error->message);
    return;
  }
  hf_strategy_make_default(draft, strategy);
  if (is_current(self)) {
    g_clear_pointer(&self->applied, hf_model_unref);
    self->applied = hf_model_ref(draft);
  }
  self->applied_strategy = strategy;
  hf_document_commit(self->document, draft, _("Apply Optimized Strategy"));
  hf_document_set_strategy(self->document, strategy);
  hf_document_tell(self->document, _("Added “%s” as the default strategy"),
                   hf_model_get(draft, strategy)->id);
}

static void refresh(HfOptimizePage *self)
{
  if (!self->document || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  hf_optimize_form_show_room(self->form, hf_document_model(self->document),
                             hf_document_strategy(self->document));
  if (self->optimum)
    describe(self);
}

static void follow_analysis(HfOptimizePage *self)
{
  if (self->optimum && gtk_widget_get_mapped(GTK_WIDGET(self)))
    describe(self);
}

static void dispose(GObject *object)
{
  HfOptimizePage *self = HF_OPTIMIZE_PAGE(object);
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_pointer(&self->optimum, hf_optimum_free);
  g_clear_pointer(&self->applied, hf_model_unref);
  g_clear_object(&self->document);
  g_clear_object(&self->analysis);
  G_OBJECT_CLASS(hf_optimize_page_parent_class)->dispose(object);
}

static void hf_optimize_page_class_init(HfOptimizePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_type_ensure(HF_TYPE_OPTIMIZE_FORM);
  g_type_ensure(HF_TYPE_RUN_BAR);
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/optimize-page.ui");
#define BIND(name) gtk_widget_class_bind_template_child(widget_class, HfOptimizePage, name)
  BIND(form);
  BIND(bar);
  BIND(apply);
  BIND(views);
  BIND(stack);
  BIND(fitness_view);
  BIND(budget_view);
  BIND(strategy_view);
#undef BIND
  gtk_widget_class_bind_template_callback(widget_class, on_run);
  gtk_widget_class_bind_template_callback(widget_class, on_stop);
  gtk_widget_class_bind_template_callback(widget_class, on_apply);
  gtk_widget_class_bind_template_callback(widget_class, refresh);
}

static void hf_optimize_page_init(HfOptimizePage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->worker = hf_worker_new(G_OBJECT(self));
  hf_figure_view_set_explanation(self->budget_view,
                                 _("Where the line levels off, another copy stops paying."));
  hf_figure_view_set_explanation(self->fitness_view,
                                 _("How the population of strategies improves."));
  hf_figure_view_set_explanation(self->strategy_view, _("Each task’s servers, fastest first."));
}

GtkWidget *hf_optimize_page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfOptimizePage *self = g_object_new(HF_TYPE_OPTIMIZE_PAGE, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(document, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(follow_analysis), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}
