#include "app/results/summary.h"

#include <glib/gi18n.h>

#include "app/results/options-button.h"
#include "app/widgets.h"
#include "config.h"
#include "engine/describe.h"
#include "figure/report.h"
#include "model/assumed.h"

typedef struct {
  GtkWidget *box;
  GtkLabel *value, *detail;
} Card;

struct _HfSummary {
  GtkBox parent_instance;
  GtkWidget *card_row, *running, *again_button, *about_button;
  GtkLabel *method, *remark, *about;
  GtkProgressBar *progress;
  HfOptionsButton *options;
  HfAnalysis *analysis;
  HfKind kind;
  Card cards[HF_N_MEASURES];
};

G_DEFINE_FINAL_TYPE(HfSummary, hf_summary, GTK_TYPE_BOX)

static GtkLabel *add_label(GtkWidget *box, const char *text, const char *style)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class(label, style);
  gtk_box_append(GTK_BOX(box), label);
  return GTK_LABEL(label);
}

static Card card_new(HfMeasureId id)
{
  const HfMeasureInfo *info = hf_measure_info(id);
  Card card = {.box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                   "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, "visible", FALSE,
                                   NULL)};

  gtk_widget_add_css_class(card.box, "card");
  gtk_widget_add_css_class(card.box, "measure");
  hf_widget_set_name_for_readers(card.box, _(info->label));
  add_label(card.box, _(info->label), "caption-heading");
  card.value = add_label(card.box, "", "measure-value");
  card.detail = add_label(card.box, "", "caption");
  gtk_widget_add_css_class(GTK_WIDGET(add_label(card.box, _(info->meaning), "caption")),
                           "dim-label");
  gtk_label_set_selectable(card.value, TRUE);
  return card;
}

static void update_card(const Card *card, const HfResult *result, HfMeasureId id, HfTimeUnit unit)
{
  g_autofree char *value = hf_describe_value(result, id, unit);
  g_autofree char *interval = hf_describe_interval(result, id, unit);
  g_autofree char *nines = hf_describe_measure_nines(result, id);
  g_autofree char *detail = nines ? g_strjoin(" · ", nines, interval, NULL) : g_strdup(interval);

  gtk_label_set_text(card->value, value);
  gtk_label_set_text(card->detail, detail ? detail : "");
  gtk_widget_set_visible(GTK_WIDGET(card->detail), detail != NULL);
}

static void describe_method(HfSummary *self, const HfResult *result)
{
  g_autofree char *run = hf_report_describe_run(result);
  g_autoptr(GString) remark = g_string_new(_(hf_method_info(result->method)->meaning));
  g_autoptr(GString) about =
      g_string_new(_(hf_kind_engine(self->kind)->methods[result->method].explanation));
  g_autofree char *assumed = hf_assumed_describe(hf_analysis_model(self->analysis));

  if (assumed)
    g_string_append_printf(remark, " %s", assumed);
  g_string_append_printf(about, "\n\n%s", remark->str);
  for (guint i = 0; i < result->notes->len; i++) {
    g_string_append_printf(remark, " %s", (const char *)result->notes->pdata[i]);
    g_string_append_printf(about, "\n\n%s", (const char *)result->notes->pdata[i]);
  }
  gtk_label_set_text(self->method, run);
  gtk_label_set_text(self->remark, remark->str);
  gtk_label_set_text(self->about, about->str);
}

static void update_progress(HfSummary *self)
{
  gtk_progress_bar_set_fraction(self->progress, hf_analysis_progress(self->analysis));
}

static void update(HfSummary *self)
{
  const GError *error = hf_analysis_error(self->analysis);
  const HfResult *result = error ? NULL : hf_analysis_result(self->analysis);

  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++) {
    gboolean shown = result && hf_result_has(result, id);

    gtk_widget_set_visible(self->cards[id].box, shown);
    if (shown)
      update_card(&self->cards[id], result, id,
                  hf_model_root(hf_analysis_model(self->analysis))->time_unit);
  }
  if (result) {
    describe_method(self, result);
  } else {
    gtk_label_set_text(self->method, error ? _("No result") : _("Analyzing…"));
    gtk_label_set_text(self->remark, error ? error->message : "");
  }
  gtk_widget_set_visible(self->card_row, result != NULL);
  gtk_widget_set_opacity(self->card_row, hf_analysis_is_stale(self->analysis) ? 0.45 : 1);
  gtk_widget_set_visible(self->about_button, result != NULL);
  gtk_widget_set_visible(self->running, hf_analysis_is_running(self->analysis));
  gtk_widget_set_visible(self->again_button, !hf_analysis_is_running(self->analysis) &&
                                                 (error || (result && result->stopped)));
  update_progress(self);
}

static void on_stop(HfSummary *self)
{
  hf_analysis_stop(self->analysis);
}

static void on_again(HfSummary *self)
{
  hf_analysis_restart(self->analysis);
}

void hf_summary_attach(HfSummary *self, HfAnalysis *analysis, HfKind kind)
{
  self->analysis = g_object_ref(analysis);
  self->kind = kind;
  hf_options_button_attach(self->options, analysis, kind);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "progress", G_CALLBACK(update_progress), self,
                          G_CONNECT_SWAPPED);
  update(self);
}

static void dispose(GObject *object)
{
  HfSummary *self = HF_SUMMARY(object);

  if (self->analysis)
    g_signal_handlers_disconnect_by_data(self->analysis, self);
  g_clear_object(&self->analysis);
  G_OBJECT_CLASS(hf_summary_parent_class)->dispose(object);
}

static void hf_summary_class_init(HfSummaryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HF_TYPE_OPTIONS_BUTTON);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/summary.ui");
  gtk_widget_class_bind_template_child(widget_class, HfSummary, card_row);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, running);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, again_button);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, about_button);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, method);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, remark);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, about);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, progress);
  gtk_widget_class_bind_template_child(widget_class, HfSummary, options);
  gtk_widget_class_bind_template_callback(widget_class, on_stop);
  gtk_widget_class_bind_template_callback(widget_class, on_again);
}

static void hf_summary_init(HfSummary *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++) {
    self->cards[id] = card_new(id);
    gtk_box_append(GTK_BOX(self->card_row), self->cards[id].box);
  }
}
