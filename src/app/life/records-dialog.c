#include "app/life/records-dialog.h"

#include "app/compat.h"
#include "app/import/notes-view.h"
#include "app/life/fit-view.h"
#include "app/life/records-form.h"
#include "app/widgets.h"
#include "config.h"
#include "io/file.h"
#include "io/import/notes.h"
#include "model/edit.h"
#include "model/life.h"
#include "model/number.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_GROUPS_LISTED 200

/* Beside the indices of groups, a row of the list can stand for these. */
enum { ALL_ROWS = -1, BY_NAME = -2 };

#define HF_TYPE_RECORDS_DIALOG (hf_records_dialog_get_type())
G_DECLARE_FINAL_TYPE(HfRecordsDialog, hf_records_dialog, HF, RECORDS_DIALOG, AdwWindow)

struct _HfRecordsDialog {
  AdwWindow parent_instance;

  AdwWindowTitle *title;
  GtkWidget *apply_button;
  HfRecordsForm *form;
  HfFitView *fit;
  GtkWidget *results;
  GtkListBox *estimates;
  GtkLabel *verdict;
  GtkBox *notes;

  HfDocument *document;
  GArray *keys; /* of the elements that have a failure rate */
  HfWorker *worker;
  GFile *file;
  HfRecordTable table; /* without a table until the file is read */
  GArray *file_notes;
  HfRecords *records;
  GHashTable *groups; /* HfRateEstimate by name */
  gboolean filling;
};

G_DEFINE_FINAL_TYPE(HfRecordsDialog, hf_records_dialog, ADW_TYPE_WINDOW)

/* From the time column's unit to the model's; 0 while that is not chosen. */
static double rate_factor(HfRecordsDialog *self)
{
  double seconds = hf_records_form_seconds(self->form);
  HfTimeUnit unit = hf_model_root(hf_document_model(self->document))->time_unit;

  return seconds ? hf_time_unit_seconds(unit) / seconds : 0;
}

static const HfRateEstimate *estimate_for(HfRecordsDialog *self, int choice, HfKey key)
{
  if (choice != BY_NAME)
    return choice == ALL_ROWS ? &self->records->all : hf_records_group(self->records, choice);

  const HfElement *element = hf_model_get(hf_document_model(self->document), key);
  const HfRateEstimate *estimate = g_hash_table_lookup(self->groups, element->id);
  return estimate || !element->label ? estimate : g_hash_table_lookup(self->groups, element->label);
}

/* Its rate is NAN if the element gets none. */
/* More would only crowd the fields and the report. */
static double to_six_digits(double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.6g", value), NULL);
}

static HfLife life_for(HfRecordsDialog *self, int choice, HfKey key)
{
  const HfRateEstimate *estimate = estimate_for(self, choice, key);
  const HfAppliedValue value = hf_records_form_value(self->form);

  if (!estimate || (value == HF_APPLY_WEIBULL_FIT && !estimate->fit))
    return hf_life_with_rate(NAN);
  if (value == HF_APPLY_WEIBULL_FIT)
    return (HfLife){to_six_digits(rate_factor(self) / estimate->fit->scale.value), NAN,
                    to_six_digits(estimate->fit->shape.value), 0};
  return hf_life_with_rate(rate_factor(self) * (value == HF_APPLY_UPPER_END
                                                    ? estimate->rate.high
                                                    : estimate->rate.value));
}

static guint count_rated(HfRecordsDialog *self, int choice, guint *n_zero)
{
  guint count = 0;

  for (guint i = 0; i < self->keys->len; i++) {
    double rate = life_for(self, choice, g_array_index(self->keys, HfKey, i)).rate;
    count += !isnan(rate);
    *n_zero += rate == 0;
  }
  return count;
}

static gboolean any_ages(HfRecordsDialog *self)
{
  for (guint i = 0; i < self->keys->len; i++)
    if (hf_element_life(
            hf_model_get(hf_document_model(self->document), g_array_index(self->keys, HfKey, i)))
            .shape != 1)
      return TRUE;
  return FALSE;
}

static int row_choice(GtkListBoxRow *row)
{
  return GPOINTER_TO_INT(g_object_get_data(G_OBJECT(row), "choice"));
}

static void show_verdict(HfRecordsDialog *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->estimates);
  guint n_zero = 0, n = row ? count_rated(self, row_choice(row), &n_zero) : 0;
  g_autoptr(GString) text = g_string_new(NULL);
  const char *unit =
      hf_time_unit_symbol(hf_model_root(hf_document_model(self->document))->time_unit);
  const gboolean fits = hf_records_form_value(self->form) == HF_APPLY_WEIBULL_FIT;
  const HfLife life = n && row_choice(row) != BY_NAME ? life_for(self, row_choice(row), HF_NO_KEY)
                                                      : hf_life_with_rate(0);

  if (!rate_factor(self))
    g_string_assign(text, _("Choose the unit of the time in service."));
  else if (!n && fits)
    g_string_assign(text, _("These records have no Weibull fit to apply."));
  else if (!n)
    g_string_assign(text, _("No selected element would get a rate."));
  else if (row_choice(row) == BY_NAME && fits)
    g_string_printf(text,
                    ngettext("%u element gets the Weibull fit of its group.",
                             "%u elements get the Weibull fits of their groups.", n),
                    n);
  else if (fits)
    g_string_printf(
        text,
        ngettext("%u element gets the shape %s and the failure rate %s/%s, which is 1 / scale.",
                 "%u elements get the shape %s and the failure rate %s/%s, which is 1 / scale.", n),
        n, hf_number_rounded(life.shape, 4).text, hf_number_rounded(life.rate, 4).text, unit);
  else if (row_choice(row) == BY_NAME)
    g_string_printf(text,
                    ngettext("%u element gets the rate of its group.",
                             "%u elements get the rates of their groups.", n),
                    n);
  else
    g_string_printf(text,
                    ngettext("%u element gets the failure rate %s/%s.",
                             "%u elements get the failure rate %s/%s.", n),
                    n, hf_number_rounded(life.rate, 4).text, unit);
  if (n && !fits && any_ages(self))
    g_string_append_printf(text, "\n%s", _("The rate is constant, so the shape becomes 1."));
  if (rate_factor(self) && n_zero)
    g_string_append_printf(text, "\n%s",
                           _("Where nothing failed, the estimate is 0: the upper end is safer."));
  gtk_label_set_text(self->verdict, text->str);
  gtk_widget_set_sensitive(self->apply_button, n && rate_factor(self));
}

static void show_choice(HfRecordsDialog *self)
{
  if (self->filling || !self->records)
    return;

  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->estimates);
  int choice = row && row_choice(row) != BY_NAME ? row_choice(row) : ALL_ROWS;

  self->records->seconds = hf_records_form_seconds(self->form);
  gtk_widget_set_visible(GTK_WIDGET(self->fit), !self->records->log);
  hf_fit_view_show(self->fit, estimate_for(self, choice, HF_NO_KEY),
                   hf_records_unit(self->records));
  show_verdict(self);
}

static void add_choice(HfRecordsDialog *self, int choice, const char *title, const char *subtitle)
{
  GtkWidget *row = hf_plain_row_new(hf_excerpt(title).text, subtitle);

  g_object_set_data(G_OBJECT(row), "choice", GINT_TO_POINTER(choice));
  gtk_list_box_append(self->estimates, row);
}

static void append_measure(GString *text, const char *name, HfMeasure measure)
{
  g_string_append_c(text, '\n');
  /* Translators: a quantity, its value and its interval. */
  g_string_append_printf(
      text, _("%s: %s (95%%: %s to %s)"), name, hf_number_rounded(measure.value, 3).text,
      hf_number_rounded(measure.low, 3).text, hf_number_rounded(measure.high, 3).text);
}

static void add_estimate(HfRecordsDialog *self, int choice)
{
  const HfRateEstimate *estimate = estimate_for(self, choice, HF_NO_KEY);
  const HfFaultLog *log = self->records->log;
  HfNumberText failures = hf_number_rounded(estimate->failures, 12);
  HfNumberText time = hf_number_rounded(estimate->time, 6);
  g_autoptr(GString) text = g_string_new(NULL);

  if (log)
    g_string_printf(text, _("Outages: %s · Time: %s"), failures.text, time.text);
  else if (estimate->lifetimes)
    g_string_printf(text, _("Failures: %s · Survivors: %s · Time: %s"), failures.text,
                    hf_number_rounded(estimate->survivors, 12).text, time.text);
  else
    g_string_printf(text, _("Failures: %s · Time: %s"), failures.text, time.text);
  append_measure(text, _("Rate"), estimate->rate);
  if (log)
    append_measure(text, _("Mean repair time"), log->outages.repair_time);
  add_choice(self, choice, estimate->group ? estimate->group : _("All rows"), text->str);
}

static void fill_estimates(HfRecordsDialog *self, GArray *notes)
{
  const GArray *groups = self->records->groups;
  guint n_zero = 0;

  for (guint i = 0; i < groups->len; i++)
    g_hash_table_insert(self->groups, g_array_index(groups, HfRateEstimate, i).group,
                        &g_array_index(groups, HfRateEstimate, i));
  if (count_rated(self, BY_NAME, &n_zero))
    add_choice(self, BY_NAME, _("Each by its name"),
               _("An element gets the rate of the group that has its id or label."));
  add_estimate(self, ALL_ROWS);
  for (guint i = 0; i < MIN(groups->len, MOST_GROUPS_LISTED); i++)
    add_estimate(self, i);
  gtk_list_box_select_row(self->estimates, gtk_list_box_get_row_at_index(self->estimates, 0));
  hf_notes_add_all(notes, self->records->notes);
  if (groups->len > MOST_GROUPS_LISTED)
    hf_notes_add(notes, HF_NOTE_LEFT_OUT, _("Only the first %u groups are listed."),
                 MOST_GROUPS_LISTED);
}

static void tell(HfRecordsDialog *self, const char *text, gboolean is_error)
{
  gtk_label_set_text(self->verdict, text);
  hf_widget_set_class(GTK_WIDGET(self->verdict), "error", is_error);
}

static void estimate_done(HfErrand *errand, GObject *owner)
{
  HfRecordsDialog *self = HF_RECORDS_DIALOG(owner);
  HfRecordsErrand *outcome = (HfRecordsErrand *)errand;
  g_autoptr(GArray) notes = hf_notes_new();

  self->filling = TRUE;
  hf_records_form_show(self->form, outcome);
  if (!self->table.csv && outcome->table.csv) {
    self->table = (HfRecordTable){hf_csv_ref(outcome->table.csv), outcome->table.layout};
    hf_notes_add_all(self->file_notes, outcome->notes);
  }
  hf_notes_add_all(notes, self->file_notes);
  hf_list_box_clear(self->estimates);
  if ((self->records = g_steal_pointer(&outcome->records)))
    fill_estimates(self, notes);
  self->filling = FALSE;

  gtk_widget_set_sensitive(self->results, TRUE);
  gtk_widget_set_visible(GTK_WIDGET(self->estimates), self->records != NULL);
  hf_notes_view_fill(self->notes, notes);
  if (errand->error) {
    gtk_widget_set_visible(GTK_WIDGET(self->fit), FALSE);
    tell(self, errand->error->message, !outcome->incomplete);
  }
  show_choice(self);
}

/* What is shown stays, greyed out, until the new results come. */
static void start_estimate(HfRecordsDialog *self)
{
  static const HfErrandClass class = {
      .run = hf_records_errand_run, .done = estimate_done, .clear = hf_records_errand_clear};
  g_autofree HfRecordsErrand *errand = g_new0(HfRecordsErrand, 1);
  g_autoptr(GError) error = NULL;

  errand->file = g_object_ref(self->file);
  if (self->table.csv)
    errand->table = (HfRecordTable){hf_csv_ref(self->table.csv), self->table.layout};
  g_hash_table_remove_all(self->groups);
  g_clear_pointer(&self->records, hf_records_free);
  gtk_widget_set_sensitive(self->results, FALSE);
  gtk_widget_set_sensitive(self->apply_button, FALSE);
  if (!hf_records_form_get(self->form, errand, &error)) {
    hf_worker_abandon(self->worker);
    hf_records_errand_clear(&errand->errand);
    tell(self, error->message, TRUE);
    return;
  }
  tell(self, _("Reading…"), FALSE);
  hf_worker_start(self->worker, &class, (HfErrand *)g_steal_pointer(&errand));
}

static void read_again(HfRecordsDialog *self)
{
  hf_record_table_clear(&self->table);
  g_array_set_size(self->file_notes, 0);
  start_estimate(self);
}

static void apply_clicked(HfRecordsDialog *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  int choice = row_choice(gtk_list_box_get_selected_row(self->estimates));

  for (guint i = 0; i < self->keys->len; i++) {
    HfKey key = g_array_index(self->keys, HfKey, i);
    const HfLife life = life_for(self, choice, key);
    const HfTag tag = hf_key_tag(key);
    if (!isnan(life.rate) &&
        !(hf_model_set_number(draft, key, hf_property_find(tag, "failure-rate"), life.rate,
                              &error) &&
          hf_model_set_number(draft, key, hf_property_find(tag, "shape"), life.shape, &error))) {
      gtk_label_set_text(self->verdict, error->message);
      return;
    }
  }
  hf_document_commit(self->document, draft, _("Apply Failure Records"));
  gtk_window_destroy(GTK_WINDOW(self));
}

static void hf_records_dialog_dispose(GObject *object)
{
  HfRecordsDialog *self = HF_RECORDS_DIALOG(object);

  self->filling = TRUE;
  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_object(&self->document);
  g_clear_object(&self->file);
  g_clear_pointer(&self->keys, g_array_unref);
  hf_record_table_clear(&self->table);
  g_clear_pointer(&self->file_notes, g_array_unref);
  g_clear_pointer(&self->records, hf_records_free);
  g_clear_pointer(&self->groups, g_hash_table_unref);
  G_OBJECT_CLASS(hf_records_dialog_parent_class)->dispose(object);
}

static void hf_records_dialog_class_init(HfRecordsDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = hf_records_dialog_dispose;
  g_type_ensure(HF_TYPE_RECORDS_FORM);
  g_type_ensure(HF_TYPE_FIT_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/records-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, title);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, apply_button);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, form);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, fit);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, results);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, estimates);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, verdict);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsDialog, notes);
  gtk_widget_class_bind_template_callback(widget_class, start_estimate);
  gtk_widget_class_bind_template_callback(widget_class, show_choice);
  gtk_widget_class_bind_template_callback(widget_class, apply_clicked);
  gtk_widget_class_bind_template_callback(widget_class, read_again);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hf_records_dialog_init(HfRecordsDialog *self)
{
  self->filling = TRUE;
  self->worker = hf_worker_new(G_OBJECT(self));
  self->keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->file_notes = hf_notes_new();
  self->groups = g_hash_table_new(g_str_hash, g_str_equal);
  gtk_widget_init_template(GTK_WIDGET(self));
  self->filling = FALSE;
}

static void file_chosen(GObject *owner, GFile *file)
{
  HfRecordsDialog *self = HF_RECORDS_DIALOG(owner);

  if (!file) {
    gtk_window_destroy(GTK_WINDOW(self));
    return;
  }

  g_autofree char *name = hf_file_short_name(file);
  self->file = g_object_ref(file);
  adw_window_title_set_subtitle(self->title, name);
  start_estimate(self);
  gtk_window_present(GTK_WINDOW(self));
}

void hf_records_dialog_present(GtkWindow *parent, HfDocument *document, const HfKey *keys,
                               guint n_keys, HfAppliedValue offered)
{
  HfRecordsDialog *self = g_object_new(HF_TYPE_RECORDS_DIALOG, "transient-for", parent, NULL);
  const HfModel *model = hf_document_model(document);

  self->document = g_object_ref(document);
  hf_records_form_set_value(self->form, offered);
  for (guint i = 0; i < n_keys; i++) {
    const HfProperty *rate = hf_property_find(hf_key_tag(keys[i]), "failure-rate");
    if (rate && hf_model_get(model, keys[i]) &&
        hf_property_applies(rate, hf_model_kind(model), hf_model_get(model, keys[i])))
      g_array_append_val(self->keys, keys[i]);
  }
  hf_choose_file_to_open(parent, _("Open Failure Records"), NULL, file_chosen, G_OBJECT(self));
}
