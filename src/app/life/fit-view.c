#include "app/life/fit-view.h"

#include "app/results/figure-view.h"
#include "app/widgets.h"
#include "app/worker.h"
#include "config.h"
#include "figure/life/life-figures.h"

#include <glib/gi18n.h>

struct _HfFitView {
  AdwBin parent_instance;

  GtkLabel *parameters, *sentence;
  GtkWidget *plots;
  HfFigureView *probability_plot, *survival_plot;
  HfWorker *worker;
};

G_DEFINE_FINAL_TYPE(HfFitView, hf_fit_view, ADW_TYPE_BIN)

typedef struct {
  HfErrand errand;
  GArray *lifetimes;
  HfWeibullFit *fit;
  const char *unit;
  HfFigure *probability_plot, *survival_plot;
} LifePlotsErrand;

static void build_plots(HfErrand *errand, HfJob *job)
{
  LifePlotsErrand *self = (LifePlotsErrand *)errand;
  HfLifeSample sample = {NULL, self->lifetimes, self->fit};

  if (self->fit)
    self->probability_plot = hf_weibull_plot_new(&sample, 1, self->unit);
  self->survival_plot = hf_kaplan_meier_plot_new(&sample, 1, self->unit);
}

static void show_plots(HfErrand *errand, GObject *owner)
{
  HfFitView *self = HF_FIT_VIEW(owner);
  const LifePlotsErrand *built = (LifePlotsErrand *)errand;

  hf_figure_view_set_figure(self->probability_plot, built->probability_plot);
  gtk_widget_set_visible(GTK_WIDGET(self->probability_plot), built->probability_plot != NULL);
  hf_figure_view_set_figure(self->survival_plot, built->survival_plot);
}

static void clear_plots(HfErrand *errand)
{
  LifePlotsErrand *self = (LifePlotsErrand *)errand;

  g_array_unref(self->lifetimes);
  g_free(self->fit);
  g_clear_pointer(&self->probability_plot, hf_figure_unref);
  g_clear_pointer(&self->survival_plot, hf_figure_unref);
}

static char *describe(const HfWeibullFit *fit)
{
  return g_strdup_printf(
      _("Weibull shape %s (95%%: %s to %s), scale %s (95%%: %s to %s)"),
      hf_number_rounded(fit->shape.value, 3).text, hf_number_rounded(fit->shape.low, 3).text,
      hf_number_rounded(fit->shape.high, 3).text, hf_number_rounded(fit->scale.value, 4).text,
      hf_number_rounded(fit->scale.low, 4).text, hf_number_rounded(fit->scale.high, 4).text);
}

void hf_fit_view_show(HfFitView *self, const HfRateEstimate *estimate, const char *unit)
{
  static const HfErrandClass class = {.run = build_plots, .done = show_plots, .clear = clear_plots};
  const HfWeibullFit *fit = estimate->fit;
  g_autofree char *parameters = fit ? describe(fit) : g_strdup(_("No Weibull fit"));
  g_autofree char *reason = fit ? NULL : hf_capitalize(estimate->no_fit->message);

  gtk_label_set_text(self->parameters, parameters);
  gtk_label_set_text(self->sentence, fit ? hf_ageing_sentence(fit->ageing) : reason);
  gtk_widget_set_visible(self->plots, estimate->lifetimes != NULL);
  hf_worker_abandon(self->worker);
  if (!estimate->lifetimes)
    return;

  LifePlotsErrand *errand = g_new0(LifePlotsErrand, 1);
  errand->lifetimes = g_array_ref(estimate->lifetimes);
  errand->fit = fit ? g_memdup2(fit, sizeof *fit) : NULL;
  errand->unit = unit;
  hf_worker_start(self->worker, &class, &errand->errand);
}

static void hf_fit_view_dispose(GObject *object)
{
  g_clear_pointer(&HF_FIT_VIEW(object)->worker, hf_worker_free);
  G_OBJECT_CLASS(hf_fit_view_parent_class)->dispose(object);
}

static void hf_fit_view_class_init(HfFitViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = hf_fit_view_dispose;
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/fit-view.ui");
  gtk_widget_class_bind_template_child(widget_class, HfFitView, parameters);
  gtk_widget_class_bind_template_child(widget_class, HfFitView, sentence);
  gtk_widget_class_bind_template_child(widget_class, HfFitView, plots);
  gtk_widget_class_bind_template_child(widget_class, HfFitView, probability_plot);
  gtk_widget_class_bind_template_child(widget_class, HfFitView, survival_plot);
}

static void hf_fit_view_init(HfFitView *self)
{
  self->worker = hf_worker_new(G_OBJECT(self));
  gtk_widget_init_template(GTK_WIDGET(self));
}
