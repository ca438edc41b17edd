#include "app/life/records-form.h"

#include "app/import/code-page-row.h"
#include "app/widgets.h"
#include "config.h"
#include "io/import/life/failure-codes.h"
#include "model/number.h"

#include <glib/gi18n.h>

#define MOST_VALUES_LISTED 100
/* More different counts than this are no codes. */
#define MOST_COUNTS_LISTED 4
#define LONGEST_VALUE 24

/* As in the template's list of units, whose first entry asks for a choice. */
static const double unit_seconds[] = {0, 1e-3, 1, 60, 3600, 86400, 604800, 2629800, 31557600};

/* The first entry of the row of contents, and the entry after “Choose…” in that of failures. */
enum { SERVICE_ENTRY = 0, ALL_FAILED_ENTRY = 1 };

enum { SOURCE_CHANGED, READING_CHANGED, RATE_CHANGED, N_SIGNALS };
static guint signals[N_SIGNALS];

struct _HfRecordsForm {
  AdwBin parent_instance;

  AdwComboRow *code_page_row, *sheet_row, *content_row, *unit_row, *value_row;
  AdwComboRow *column_rows[HF_N_RECORD_ROLES];
  GtkWidget *values_row, *machines_row, *period_row;
  GtkLabel *values_title;
  GtkBox *values;
  GtkEditable *machines, *period;

  GStrv sheets;
  gboolean is_log;
  /* What the user has set is no longer guessed. */
  gboolean sheet_chosen, content_chosen, quantity_chosen, unit_chosen, values_chosen;
  gboolean filling;
};

G_DEFINE_FINAL_TYPE(HfRecordsForm, hf_records_form, ADW_TYPE_BIN)

/* The entries before the first column. */
static guint n_leading(HfRecordsForm *self, HfRecordRole role)
{
  return role == HF_RECORD_FAILURES && !self->is_log ? 2 : 1;
}

static guint chosen_column(HfRecordsForm *self, HfRecordRole role)
{
  guint entry = adw_combo_row_get_selected(self->column_rows[role]);

  return entry < n_leading(self, role) || entry == GTK_INVALID_LIST_POSITION
             ? HF_NO_COLUMN
             : entry - n_leading(self, role);
}

static void choose_column(HfRecordsForm *self, HfRecordRole role, guint column)
{
  adw_combo_row_set_selected(self->column_rows[role],
                             column == HF_NO_COLUMN ? 0 : column + n_leading(self, role));
}

static GStrv ticked_values(HfRecordsForm *self)
{
  GPtrArray *texts = g_ptr_array_new();

  for (GtkWidget *check = gtk_widget_get_first_child(GTK_WIDGET(self->values)); check;
       check = gtk_widget_get_next_sibling(check))
    if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
      g_ptr_array_add(texts, g_strdup(g_object_get_data(G_OBJECT(check), "value")));
  g_ptr_array_add(texts, NULL);
  return (GStrv)g_ptr_array_free(texts, FALSE);
}

static char *entry_text(GtkEditable *entry)
{
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));

  return *text ? g_steal_pointer(&text) : NULL;
}

static gboolean get_machines(HfRecordsForm *self, guint *machines, GError **error)
{
  g_autofree char *text = self->is_log ? entry_text(self->machines) : NULL;
  g_autoptr(GError) cause = NULL;
  guint64 number = 0;

  if (text)
    hf_number_parse_whole(text, hf_locale_decimal_mark(), 1, HF_MAX_MACHINES, &number, &cause);
  hf_widget_set_fault(GTK_WIDGET(self->machines), cause ? cause->message : NULL);
  *machines = (guint)number;
  if (!cause)
    return TRUE;
  g_propagate_error(error, g_steal_pointer(&cause));
  return FALSE;
}

gboolean hf_records_form_get(HfRecordsForm *self, HfRecordsErrand *errand, GError **error)
{
  HfRecordReading *reading = &errand->reading;

  errand->encoding = hf_code_page_row_encoding(self->code_page_row);
  if (self->sheet_chosen)
    errand->sheet = g_strdup(self->sheets[adw_combo_row_get_selected(self->sheet_row)]);
  if (self->content_chosen)
    errand->content = adw_combo_row_get_selected(self->content_row) == SERVICE_ENTRY
                          ? HF_RECORDS_SERVICE
                          : HF_RECORDS_LOG;
  errand->failed_when = self->values_chosen ? ticked_values(self) : NULL;
  errand->period = entry_text(self->period);
  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++)
    reading->columns[role] = chosen_column(self, role);
  reading->is_log = self->is_log;
  reading->all_failed =
      !self->is_log &&
      adw_combo_row_get_selected(self->column_rows[HF_RECORD_FAILURES]) == ALL_FAILED_ENTRY;
  if ((reading->guess_quantity = !self->quantity_chosen))
    reading->columns[HF_RECORD_QUANTITY] = HF_NO_COLUMN;
  /* A wrong entry must not keep the file from being read in another way. */
  return get_machines(self, &reading->machines, errand->table.csv ? error : NULL) ||
         !errand->table.csv;
}

double hf_records_form_seconds(HfRecordsForm *self)
{
  return unit_seconds[adw_combo_row_get_selected(self->unit_row)];
}

HfAppliedValue hf_records_form_value(HfRecordsForm *self)
{
  return adw_combo_row_get_selected(self->value_row);
}

void hf_records_form_set_value(HfRecordsForm *self, HfAppliedValue value)
{
  adw_combo_row_set_selected(self->value_row, value);
}

/* A log has either a start and an end in each row, or an event and its time. */
static void show_rows(HfRecordsForm *self)
{
  gboolean log = self->is_log;
  gboolean spans = log && chosen_column(self, HF_RECORD_START) != HF_NO_COLUMN;
  const gboolean shown[HF_N_RECORD_ROLES] = {
      [HF_RECORD_TIME] = !spans, [HF_RECORD_FAILURES] = !spans, [HF_RECORD_QUANTITY] = !log,
      [HF_RECORD_GROUP] = !log,  [HF_RECORD_MACHINE] = log,     [HF_RECORD_START] = log,
      [HF_RECORD_END] = spans};

  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++)
    gtk_widget_set_visible(GTK_WIDGET(self->column_rows[role]), shown[role]);
  if (!spans)
    choose_column(self, HF_RECORD_END, HF_NO_COLUMN);
  gtk_widget_set_visible(self->machines_row, log);
  gtk_widget_set_visible(self->period_row, log);
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->column_rows[HF_RECORD_TIME]),
                                log ? _("_Time of the Event") : _("_Time in Service"));
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->column_rows[HF_RECORD_FAILURES]),
                                log ? _("_Event") : _("_Failures"));
  gtk_label_set_text(self->values_title,
                     log ? _("Events that start a fault") : _("Values that mean a failure"));
}

static void fill_columns(HfRecordsForm *self, const HfRecordTable *table,
                         const HfRecordReading *reading)
{
  gboolean is_list = table->layout == HF_LAYOUT_LIST;

  self->is_log = reading->is_log;
  adw_combo_row_set_selected(self->content_row, self->is_log);
  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++) {
    gboolean needed = role == HF_RECORD_TIME || role == HF_RECORD_FAILURES || role == HF_RECORD_END;
    g_autoptr(GtkStringList) names =
        gtk_string_list_new((const char *[]){needed ? _("Choose…") : _("No column"), NULL});

    if (n_leading(self, role) > ALL_FAILED_ENTRY)
      gtk_string_list_append(names, _("All failed"));
    if (is_list && role == HF_RECORD_TIME)
      gtk_string_list_append(names, _("The list"));
    for (guint column = 0; !is_list && column < hf_csv_n_cells(table->csv, 0); column++)
      gtk_string_list_append(names, hf_excerpt(hf_csv_cell(table->csv, 0, column)).text);
    adw_combo_row_set_model(self->column_rows[role], G_LIST_MODEL(names));
    choose_column(self, role, reading->columns[role]);
  }
  if (reading->all_failed)
    adw_combo_row_set_selected(self->column_rows[HF_RECORD_FAILURES], ALL_FAILED_ENTRY);
  show_rows(self);
}

static void fill_sheets(HfRecordsForm *self, const HfCsv *csv)
{
  if (self->sheet_chosen || !hf_csv_sheets(csv))
    return;

  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  guint chosen = 0;

  g_strfreev(self->sheets);
  self->sheets = g_strdupv((GStrv)hf_csv_sheets(csv));
  for (guint i = 0; self->sheets[i]; i++) {
    gtk_string_list_append(names, hf_excerpt(self->sheets[i]).text);
    chosen = g_strcmp0(self->sheets[i], hf_csv_sheet(csv)) == 0 ? i : chosen;
  }
  adw_combo_row_set_model(self->sheet_row, G_LIST_MODEL(names));
  adw_combo_row_set_selected(self->sheet_row, chosen);
  gtk_widget_set_visible(GTK_WIDGET(self->sheet_row), TRUE);
}

static void value_toggled(HfRecordsForm *self)
{
  self->values_chosen = TRUE;
  g_signal_emit(self, signals[READING_CHANGED], 0);
}

static GtkWidget *check_new(HfRecordsForm *self, const HfStatusValue *value)
{
  HfExcerpt name = hf_status_value_name(value);
  glong length = g_utf8_strlen(name.text, -1);
  g_autofree char *head = g_utf8_substring(name.text, 0, MIN(length, LONGEST_VALUE));
  g_autofree char *cut = g_strconcat(head, length > LONGEST_VALUE ? "…" : "", NULL);
  g_autofree char *label =
      g_strdup_printf(ngettext("%s (%u row)", "%s (%u rows)", value->n_rows), cut, value->n_rows);
  GtkWidget *check = gtk_check_button_new_with_label(label);

  gtk_check_button_set_active(GTK_CHECK_BUTTON(check), value->failures > 0);
  g_object_set_data_full(G_OBJECT(check), "value", g_strdup(value->text), g_free);
  g_signal_connect_object(check, "toggled", G_CALLBACK(value_toggled), self, G_CONNECT_SWAPPED);
  return check;
}

static void fill_values(HfRecordsForm *self, const GArray *values)
{
  gboolean counts = FALSE;

  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->values)));)
    gtk_box_remove(self->values, child);
  for (guint i = 0; i < values->len; i++)
    counts |= g_array_index(values, HfStatusValue, i).failures > 1;

  gboolean shown = values->len && values->len <= (counts ? MOST_COUNTS_LISTED : MOST_VALUES_LISTED);
  for (guint i = 0; shown && i < values->len; i++)
    gtk_box_append(self->values, check_new(self, &g_array_index(values, HfStatusValue, i)));
  gtk_widget_set_visible(self->values_row, shown);
}

static void show_unit(HfRecordsForm *self, double seconds)
{
  guint unit = G_N_ELEMENTS(unit_seconds) - 1;

  while (unit && unit_seconds[unit] != seconds)
    unit--;
  adw_combo_row_set_selected(self->unit_row, unit);
}

void hf_records_form_show(HfRecordsForm *self, const HfRecordsErrand *errand)
{
  self->filling = TRUE;
  if (errand->needs_code_page)
    gtk_widget_set_visible(GTK_WIDGET(self->code_page_row), TRUE);
  /* An errand has notes if it read the file itself. */
  if (errand->notes && errand->table.csv) {
    fill_sheets(self, errand->table.csv);
    fill_columns(self, &errand->table, &errand->reading);
  }
  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++)
    gtk_widget_set_sensitive(GTK_WIDGET(self->column_rows[role]), errand->table.csv != NULL);
  if (!self->values_chosen)
    fill_values(self, errand->values);
  if (errand->records && !self->quantity_chosen)
    choose_column(self, HF_RECORD_QUANTITY, errand->records->quantity_column);
  if (errand->records && !self->unit_chosen)
    show_unit(self, errand->records->seconds);
  self->filling = FALSE;
}

static void source_changed(HfRecordsForm *self, GParamSpec *pspec, AdwComboRow *row)
{
  if (self->filling)
    return;
  self->sheet_chosen |= row == self->sheet_row;
  self->content_chosen = row == self->content_row;
  self->quantity_chosen = self->unit_chosen = self->values_chosen = FALSE;
  g_signal_emit(self, signals[SOURCE_CHANGED], 0);
}

static void column_changed(HfRecordsForm *self, GParamSpec *pspec, AdwComboRow *row)
{
  AdwComboRow *const *rows = self->column_rows;

  if (self->filling)
    return;
  self->quantity_chosen |= row == rows[HF_RECORD_QUANTITY];
  self->unit_chosen &= row != rows[HF_RECORD_TIME] && row != rows[HF_RECORD_START];
  self->values_chosen &= row != rows[HF_RECORD_FAILURES] && row != rows[HF_RECORD_START];
  self->filling = TRUE;
  show_rows(self);
  self->filling = FALSE;
  g_signal_emit(self, signals[READING_CHANGED], 0);
}

static void entry_changed(HfRecordsForm *self)
{
  if (!self->filling)
    g_signal_emit(self, signals[READING_CHANGED], 0);
}

static void rate_changed(HfRecordsForm *self, GParamSpec *pspec, AdwComboRow *row)
{
  if (self->filling)
    return;
  self->unit_chosen |= row == self->unit_row;
  g_signal_emit(self, signals[RATE_CHANGED], 0);
}

static void hf_records_form_dispose(GObject *object)
{
  HfRecordsForm *self = HF_RECORDS_FORM(object);

  self->filling = TRUE;
  g_clear_pointer(&self->sheets, g_strfreev);
  G_OBJECT_CLASS(hf_records_form_parent_class)->dispose(object);
}

static void hf_records_form_class_init(HfRecordsFormClass *class)
{
  static const char *const signal_names[N_SIGNALS] = {"source-changed", "reading-changed",
                                                      "rate-changed"};
  static const char *const row_names[HF_N_RECORD_ROLES] = {
      "time_row",    "failures_row", "quantity_row", "group_row",
      "machine_row", "start_row",    "end_row"};
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = hf_records_form_dispose;
  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new(signal_names[i], HF_TYPE_RECORDS_FORM, G_SIGNAL_RUN_LAST, 0, NULL,
                              NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/records-form.ui");
  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++)
    gtk_widget_class_bind_template_child_full(widget_class, row_names[role], FALSE,
                                              G_STRUCT_OFFSET(HfRecordsForm, column_rows) +
                                                  role * sizeof(AdwComboRow *));
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, code_page_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, sheet_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, content_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, unit_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, value_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, values_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, values_title);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, values);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, machines_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, machines);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, period_row);
  gtk_widget_class_bind_template_child(widget_class, HfRecordsForm, period);
  gtk_widget_class_bind_template_callback(widget_class, source_changed);
  gtk_widget_class_bind_template_callback(widget_class, column_changed);
  gtk_widget_class_bind_template_callback(widget_class, entry_changed);
  gtk_widget_class_bind_template_callback(widget_class, rate_changed);
}

static void hf_records_form_init(HfRecordsForm *self)
{
  self->filling = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_code_page_row_fill(self->code_page_row);
  show_rows(self);
  self->filling = FALSE;
}
