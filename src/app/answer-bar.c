#include "app/answer-bar.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/results/widget-style.h"
#include "app/strategy-chooser.h"
#include "app/widgets.h"
#include "config.h"
#include "engine/describe.h"
#include "model/assumed.h"
#include "model/number.h"
#include "model/units.h"

#define MOST_PROBLEMS 100
/* A run that ends sooner than this shows no progress, so that the bar does not flicker. */
#define QUIET_MILLISECONDS 300

struct _HfAnswerBar {
  AdwBin parent;
  AdwBin *strategy;
  GtkWidget *answer, *busy, *again, *problems_button;
  GtkLabel *reliability, *spread, *time, *on_time, *method, *assumed, *status, *problems_count;
  GtkDrawingArea *sketch;
  GtkProgressBar *progress;
  GtkPopover *problems_popover;
  GtkListBox *problems;
  HfDocument *document;
  HfAnalysis *analysis;
  GArray *listed; /* the HfKey of each listed problem's culprit */
  guint quiet_timer;
};

G_DEFINE_FINAL_TYPE(HfAnswerBar, hf_answer_bar, ADW_TYPE_BIN)

static void show_measure(GtkLabel *label, const HfResult *result, HfMeasureId id, HfTimeUnit unit)
{
  g_autofree char *value = hf_result_has(result, id) ? hf_describe_value(result, id, unit) : NULL;
  g_autofree char *markup =
      value ? g_markup_printf_escaped("%s <b>%s</b>", _(hf_measure_info(id)->label), value) : NULL;
  gtk_label_set_markup(label, markup ? markup : "");
  gtk_widget_set_visible(GTK_WIDGET(label), markup != NULL);
  gtk_widget_set_tooltip_text(GTK_WIDGET(label), _(hf_measure_info(id)->meaning));
}

/* Its interval, the time at which it holds, or its nines; or NULL. */
static char *qualify_reliability(const HfModel *model, const HfResult *result)
{
  const HfTimeUnit unit = hf_model_root(model)->time_unit;
  char *interval = hf_describe_interval(result, HF_MEASURE_RELIABILITY, unit);
  if (interval)
    return interval;
  if (hf_model_count(model, HF_TAG_SERVER) == 0)
    return hf_describe_measure_nines(result, HF_MEASURE_RELIABILITY);
  /* Translators: follows a reliability, with a time and its unit. */
  return g_strdup_printf(_("at %s %s"),
                         hf_number_rounded(hf_model_server_at(model, 0)->horizon, 6).text,
                         hf_time_unit_symbol(unit));
}

static void show_assumed(GtkLabel *label, const HfModel *model)
{
  const guint count = hf_assumed_count(model);
  g_autofree char *text = g_strdup_printf(ngettext("%u assumed", "%u assumed", count), count);
  g_autofree char *sentence = hf_assumed_describe(model);
  hf_label_show_text(label, count ? text : NULL);
  gtk_widget_set_tooltip_text(GTK_WIDGET(label), sentence);
}

static void show_result(HfAnswerBar *self, const HfResult *result)
{
  const HfTimeUnit unit = hf_model_root(hf_analysis_model(self->analysis))->time_unit;
  show_measure(self->reliability, result, HF_MEASURE_RELIABILITY, unit);
  show_measure(self->time, result,
               hf_result_has(result, HF_MEASURE_MAKESPAN)   ? HF_MEASURE_MAKESPAN
               : hf_result_has(result, HF_MEASURE_LIFETIME) ? HF_MEASURE_LIFETIME
                                                            : HF_MEASURE_MEAN_TIME,
               unit);
  show_measure(self->on_time, result, HF_MEASURE_ON_TIME, unit);
  g_autofree char *spread = qualify_reliability(hf_analysis_model(self->analysis), result);
  hf_label_show_text(self->spread, spread);
  hf_label_show_text(self->method, _(hf_method_info(result->method)->label));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->method), _(hf_method_info(result->method)->meaning));
  show_assumed(self->assumed, hf_analysis_model(self->analysis));
  gtk_widget_set_visible(GTK_WIDGET(self->sketch), result->pmf && result->pmf->len > 1);
  gtk_widget_queue_draw(GTK_WIDGET(self->sketch));
}

/* A thumbnail of the pmf. Heights are square roots, so that the tail shows. */
static void draw_sketch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  enum { N_BARS = 16 };
  const HfResult *result = hf_analysis_result(HF_ANSWER_BAR(data)->analysis);
  if (!result || !result->pmf || result->pmf->len < 2)
    return;
  const HfTimePoint *points = (const HfTimePoint *)result->pmf->data;
  const double range = points[result->pmf->len - 1].time - points[0].time;
  double bars[N_BARS] = {0}, tallest = 0;
  for (guint i = 0; i < result->pmf->len; i++) {
    double *bar = &bars[(guint)((points[i].time - points[0].time) / range * (N_BARS - 1) + 0.5)];
    *bar += points[i].probability;
    tallest = MAX(tallest, *bar);
  }
  const HfStyle style = hf_widget_style(GTK_WIDGET(area));
  hf_set_color(cr, hf_style_palette(&style, 0));
  for (int i = 0; i < N_BARS; i++)
    if (bars[i] > 0)
      cairo_rectangle(cr, (double)i * width / N_BARS, height, (double)width / N_BARS - 1,
                      -MAX(1, round(height * sqrt(bars[i] / tallest))));
  cairo_fill(cr);
}

static void list_problems(HfAnswerBar *self)
{
  const GArray *problems = hf_analysis_problems(self->analysis);
  hf_list_box_clear(self->problems);
  g_array_set_size(self->listed, 0);
  for (guint i = 0; i < MIN(problems->len, MOST_PROBLEMS); i++) {
    const HfProblem *problem = &g_array_index(problems, HfProblem, i);
    GtkWidget *label = hf_label_new(problem->message, NULL);
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    gtk_list_box_append(self->problems, label);
    hf_widget_set_name_for_readers(gtk_widget_get_parent(label), problem->message);
    g_array_append_val(self->listed, problem->culprit);
  }
  if (problems->len > 0)
    gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(self->problems, 0)));
}

static void on_problem_activated(HfAnswerBar *self, GtkListBoxRow *row)
{
  gtk_popover_popdown(self->problems_popover);
  hf_document_reveal(self->document,
                     g_array_index(self->listed, HfKey, gtk_list_box_row_get_index(row)));
}

static gboolean show_busy(gpointer data)
{
  HfAnswerBar *self = data;
  self->quiet_timer = 0;
  gtk_widget_show(self->busy);
  return G_SOURCE_REMOVE;
}

static void show_progress(HfAnswerBar *self)
{
  gtk_progress_bar_set_fraction(self->progress, hf_analysis_progress(self->analysis));
}

static void follow_analysis(HfAnswerBar *self)
{
  const HfResult *result = hf_analysis_result(self->analysis);
  const GError *error = hf_analysis_error(self->analysis);
  const GArray *problems = hf_analysis_problems(self->analysis);
  const gboolean running = hf_analysis_is_running(self->analysis);
  const gboolean stopped = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  gtk_widget_set_visible(self->answer, result && problems->len == 0);
  hf_widget_set_class(self->answer, "dim-label", hf_analysis_is_stale(self->analysis));
  gtk_accessible_update_state(GTK_ACCESSIBLE(self->answer), GTK_ACCESSIBLE_STATE_BUSY, running, -1);
  if (result)
    show_result(self, result);

  /* What has a lifetime is only ever unlikely to last. */
  const gboolean hopeless =
      result && !running && result->notes->len > 0 && !hf_result_has(result, HF_MEASURE_LIFETIME) &&
      hf_result_has(result, HF_MEASURE_RELIABILITY) && result->method == HF_METHOD_EXACT &&
      result->measures[HF_MEASURE_RELIABILITY].high == 0;
  const char *status = problems->len > 0    ? g_array_index(problems, HfProblem, 0).message
                       : stopped            ? _("Stopped before there was an answer.")
                       : error              ? error->message
                       : running && !result ? _("Computing…")
                       : hopeless           ? _("It can never succeed. The Results page says why.")
                                            : NULL;
  gtk_label_set_text(self->status, status ? status : "");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->status), status);
  g_autofree char *count =
      g_strdup_printf(ngettext("%u Problem", "%u Problems", problems->len), problems->len);
  gtk_label_set_text(self->problems_count, count);
  gtk_widget_set_visible(self->problems_button, problems->len > 0);
  gtk_widget_set_visible(self->again, !running && (stopped || (result && result->stopped)));

  show_progress(self);
  if (!running) {
    g_clear_handle_id(&self->quiet_timer, g_source_remove);
    gtk_widget_hide(self->busy);
  } else if (self->quiet_timer == 0 && !gtk_widget_get_visible(self->busy)) {
    self->quiet_timer = g_timeout_add(QUIET_MILLISECONDS, show_busy, self);
  }
}

static void on_stop(HfAnswerBar *self)
{
  hf_analysis_stop(self->analysis);
}

static void on_again(HfAnswerBar *self)
{
  hf_analysis_restart(self->analysis);
}

static void hf_answer_bar_dispose(GObject *object)
{
  HfAnswerBar *self = HF_ANSWER_BAR(object);
  g_clear_handle_id(&self->quiet_timer, g_source_remove);
  if (self->analysis)
    g_signal_handlers_disconnect_by_data(self->analysis, self);
  g_clear_object(&self->analysis);
  g_clear_object(&self->document);
  g_clear_pointer(&self->listed, g_array_unref);
  G_OBJECT_CLASS(hf_answer_bar_parent_class)->dispose(object);
}

static void hf_answer_bar_class_init(HfAnswerBarClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_answer_bar_dispose;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/answer-bar.ui");
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, strategy);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, answer);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, reliability);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, spread);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, time);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, on_time);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, method);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, assumed);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, sketch);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, status);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, busy);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, progress);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, again);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, problems_button);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, problems_count);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, problems_popover);
  gtk_widget_class_bind_template_child(widget, HfAnswerBar, problems);
  gtk_widget_class_bind_template_callback(widget, list_problems);
  gtk_widget_class_bind_template_callback(widget, on_problem_activated);
  gtk_widget_class_bind_template_callback(widget, on_stop);
  gtk_widget_class_bind_template_callback(widget, on_again);
}

static void hf_answer_bar_init(HfAnswerBar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->listed = g_array_new(FALSE, FALSE, sizeof(HfKey));
  gtk_drawing_area_set_draw_func(self->sketch, draw_sketch, self, NULL);
  hf_widget_follow_style(GTK_WIDGET(self->sketch));
}

GtkWidget *hf_answer_bar_new(HfDocument *document, HfAnalysis *analysis)
{
  HfAnswerBar *self = g_object_new(HF_TYPE_ANSWER_BAR, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  if (hf_tag_in_kind(HF_TAG_STRATEGY, hf_model_kind(hf_document_model(document))))
    adw_bin_set_child(self->strategy, hf_strategy_chooser_new(document));
  g_signal_connect_swapped(analysis, "changed", G_CALLBACK(follow_analysis), self);
  g_signal_connect_swapped(analysis, "progress", G_CALLBACK(show_progress), self);
  follow_analysis(self);
  return GTK_WIDGET(self);
}
