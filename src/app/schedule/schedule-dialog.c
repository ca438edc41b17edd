/* Each change of a setting builds the schedule again and then analyzes it, so that what the button
 * would give is known beforehand. */
#include "app/schedule/schedule-dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets.h"
#include "app/window.h"
#include "app/worker.h"
#include "config.h"
#include "engine/describe.h"
#include "engine/engine.h"
#include "engine/schedule/builder/scheduler.h"
#include "model/number.h"
#include "model/schedule/timeline.h"
#include "model/schema.h"

#define HF_TYPE_SCHEDULE_DIALOG (hf_schedule_dialog_get_type())
G_DECLARE_FINAL_TYPE(HfScheduleDialog, hf_schedule_dialog, HF, SCHEDULE_DIALOG, AdwWindow)

struct _HfScheduleDialog {
  AdwWindow parent;
  HfDocument *document;
  HfWorker *worker;
  HfModel *built; /* for the present settings, or NULL */

  AdwComboRow *replication, *strictness, *failures;
  GtkWidget *count_row, *target_row, *accept, *progress;
  GtkSpinButton *count, *extra;
  GtkEditable *target;
  GtkLabel *replicas, *makespan, *reliability, *gain, *message;
};

G_DEFINE_FINAL_TYPE(HfScheduleDialog, hf_schedule_dialog, ADW_TYPE_WINDOW)

typedef struct {
  HfErrand errand;
  HfModel *source, *built, *fastest;
  HfScheduleRequest request;
  GPtrArray *notes;
  HfResult *result, *of_fastest;
} ScheduleErrand;

static void clear_build(HfErrand *errand)
{
  ScheduleErrand *build = (ScheduleErrand *)errand;
  g_clear_pointer(&build->source, hf_model_unref);
  g_clear_pointer(&build->built, hf_model_unref);
  g_clear_pointer(&build->fastest, hf_model_unref);
  g_clear_pointer(&build->notes, g_ptr_array_unref);
  g_clear_pointer(&build->result, hf_result_unref);
  g_clear_pointer(&build->of_fastest, hf_result_unref);
}

static void show_message(HfScheduleDialog *self, const char *text, gboolean is_error)
{
  GtkWidget *label = GTK_WIDGET(self->message);
  gtk_label_set_text(self->message, text);
  hf_widget_set_class(label, "error", is_error);
  hf_widget_set_class(label, "dim-label", !is_error);
}

static void show_gain(HfScheduleDialog *self, const char *text)
{
  gtk_label_set_text(self->gain, text);
  gtk_widget_set_visible(GTK_WIDGET(self->gain), *text != '\0');
}

static void set_busy(HfScheduleDialog *self, gboolean busy)
{
  gtk_widget_set_opacity(self->progress, busy);
  gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), 0);
}

static void show_result(HfScheduleDialog *self, const HfResult *result)
{
  HfTimeUnit unit = hf_model_root(self->built)->time_unit;
  g_autofree char *makespan = hf_describe_value(result, HF_MEASURE_MAKESPAN, unit);
  g_autofree char *value = hf_describe_value(result, HF_MEASURE_RELIABILITY, unit);
  g_autofree char *interval = hf_describe_interval(result, HF_MEASURE_RELIABILITY, unit);
  gtk_label_set_text(self->makespan, makespan);
  gtk_label_set_text(self->reliability, interval ? interval : value);
}

static void show_progress(HfErrand *errand, GObject *owner, double fraction,
                          const HfResult *interim)
{
  HfScheduleDialog *self = HF_SCHEDULE_DIALOG(owner);
  gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), fraction);
  if (interim && self->built)
    show_result(self, interim);
}

static void run_analysis(HfErrand *errand, HfJob *job)
{
  ScheduleErrand *build = (ScheduleErrand *)errand;
  HfOptions options = hf_options_default();
  options.time_limit = HF_SCHEDULE_PREVIEW_SECONDS;
  build->result = hf_analyze(build->built, &options, job, &errand->error);
  build->of_fastest = hf_schedule_analyze_fastest(build->fastest, build->built, build->result, job);
}

static void analyzed(HfErrand *errand, GObject *owner)
{
  HfScheduleDialog *self = HF_SCHEDULE_DIALOG(owner);
  const ScheduleErrand *build = (const ScheduleErrand *)errand;
  set_busy(self, FALSE);
  if (errand->error)
    show_message(self, errand->error->message, TRUE);
  else
    show_result(self, build->result);
  if (build->of_fastest) {
    g_autofree char *gain =
        hf_schedule_describe_gain(build->built, build->result, build->of_fastest);
    show_gain(self, gain);
  }
}

static void run_build(HfErrand *errand, HfJob *job)
{
  ScheduleErrand *build = (ScheduleErrand *)errand;
  build->notes = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  build->built = hf_schedule_build_with_fastest(build->source, &build->request, &build->fastest,
                                                build->notes, job, &errand->error);
}

static void built(HfErrand *errand, GObject *owner)
{
  static const HfErrandClass analysis_class = {run_analysis, analyzed, show_progress, clear_build};
  HfScheduleDialog *self = HF_SCHEDULE_DIALOG(owner);
  const ScheduleErrand *build = (const ScheduleErrand *)errand;
  if (errand->error) {
    set_busy(self, FALSE);
    show_message(self, errand->error->message, TRUE);
    return;
  }
  self->built = hf_model_ref(build->built);
  g_autofree char *notes = g_strjoinv(" ", (char **)build->notes->pdata);
  show_message(self, notes, FALSE);
  gtk_label_set_text(self->replicas,
                     hf_number_rounded(hf_model_count(self->built, HF_TAG_REPLICA), 9).text);
  gtk_widget_set_sensitive(self->accept, TRUE);
  ScheduleErrand *analysis = g_new0(ScheduleErrand, 1);
  analysis->built = hf_model_ref(self->built);
  analysis->fastest = build->fastest ? hf_model_ref(build->fastest) : NULL;
  hf_worker_start(self->worker, &analysis_class, &analysis->errand);
}

/* Reads "0.999" or "99.9%". */
static gboolean read_target(HfScheduleDialog *self, double *unreliability)
{
  const char *text = gtk_editable_get_text(self->target);
  double value = 0;
  if (!hf_number_parse_share(text, hf_locale_decimal_mark(), &value, NULL) || value < 0 ||
      value > 1)
    return FALSE;
  *unreliability = 1 - value;
  return TRUE;
}

static void rebuild(HfScheduleDialog *self)
{
  static const HfErrandClass build_class = {run_build, built, show_progress, clear_build};
  if (!self->worker)
    return;
  HfScheduleRequest request = {
      .replication = adw_combo_row_get_selected(self->replication),
      .replicas = (guint)gtk_spin_button_get_value_as_int(self->count),
      .strategy = hf_document_strategy(self->document),
      .strictness = HF_STRICTNESS_STRICT + adw_combo_row_get_selected(self->strictness),
      .failures = adw_combo_row_get_selected(self->failures),
      .extra_makespan = gtk_spin_button_get_value(self->extra) / 100,
  };
  gboolean has_target = request.replication == HF_REPLICATE_TO_TARGET;
  gboolean is_valid = !has_target || read_target(self, &request.unreliability);
  gtk_widget_set_visible(self->count_row, request.replication == HF_REPLICATE_EVENLY);
  gtk_widget_set_visible(self->target_row, has_target);
  g_clear_pointer(&self->built, hf_model_unref);
  gtk_widget_set_sensitive(self->accept, FALSE);
  gtk_label_set_text(self->replicas, "–");
  gtk_label_set_text(self->makespan, "–");
  gtk_label_set_text(self->reliability, "–");
  show_gain(self, "");
  set_busy(self, is_valid);
  /* xgettext:no-c-format */
  const char *fault = is_valid ? NULL : _("The target is a probability, such as 0.999 or 99.9%.");
  hf_widget_set_fault(GTK_WIDGET(self->target), fault);
  show_message(self, fault ? fault : "", TRUE);
  if (fault) {
    hf_worker_abandon(self->worker);
    return;
  }
  ScheduleErrand *build = g_new0(ScheduleErrand, 1);
  build->source = hf_model_ref(hf_document_model(self->document));
  build->request = request;
  hf_worker_start(self->worker, &build_class, &build->errand);
}

/* If not, the schedule becomes a new document. */
static gboolean holds_replicas(const HfModel *model)
{
  return hf_tag_in_kind(HF_TAG_REPLICA, hf_model_kind(model));
}

static void accept(HfScheduleDialog *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_autoptr(HfModel) model = hf_model_ref(self->built);
  g_autoptr(HfDocument) document = g_object_ref(self->document);
  GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
  g_clear_pointer(&self->worker, hf_worker_free);
  gtk_window_destroy(GTK_WINDOW(self));
  if (holds_replicas(hf_document_model(document)))
    hf_document_commit(document, model, _("Build Schedule"));
  else
    hf_window_open_model(parent, model);
}

static void dispose(GObject *object)
{
  HfScheduleDialog *self = HF_SCHEDULE_DIALOG(object);
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_pointer(&self->built, hf_model_unref);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(hf_schedule_dialog_parent_class)->dispose(object);
}

static void hf_schedule_dialog_class_init(HfScheduleDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/schedule-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, replication);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, strictness);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, failures);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, count_row);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, target_row);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, accept);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, progress);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, count);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, target);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, extra);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, gain);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, replicas);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, makespan);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, reliability);
  gtk_widget_class_bind_template_child(widget_class, HfScheduleDialog, message);
  gtk_widget_class_bind_template_callback(widget_class, rebuild);
  gtk_widget_class_bind_template_callback(widget_class, accept);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hf_schedule_dialog_init(HfScheduleDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

void hf_schedule_dialog_present(GtkWindow *parent, HfDocument *document)
{
  HfScheduleDialog *self = g_object_new(HF_TYPE_SCHEDULE_DIALOG, "transient-for", parent, NULL);
  const HfModel *model = hf_document_model(document);
  guint n_processors = 0;
  for (guint n = 0; n < hf_model_count(model, HF_TAG_NODE); n++)
    n_processors += hf_model_node_at(model, n)->role == HF_ROLE_SERVER;
  gtk_spin_button_set_range(self->count, 1, MAX(n_processors, 1));
  gtk_spin_button_set_value(self->extra, 100 * HF_DEFAULT_EXTRA_MAKESPAN);
  adw_combo_row_set_selected(self->failures, hf_schedule_request_default(model).failures);
  if (!holds_replicas(model))
    gtk_button_set_label(GTK_BUTTON(self->accept), _("_Open"));

  self->document = g_object_ref(document);
  self->worker = hf_worker_new(G_OBJECT(self));
  g_signal_connect_object(document, "changed", G_CALLBACK(rebuild), self, G_CONNECT_SWAPPED);
  rebuild(self);
  gtk_window_present(GTK_WINDOW(self));
}
