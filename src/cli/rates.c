#include "cli/common.h"
#include "cli/foreign.h"
#include "cli/output-files.h"
#include "cli/rates-report.h"
#include "figure/life/life-figures.h"
#include "io/import/notes.h"
#include "model/error.h"

#include <glib/gi18n.h>

typedef struct {
  char *columns[HF_N_RECORD_ROLES];
  char *sheet, *encoding, *machines, *period, *fit, *figure;
  char **failed_when, **outputs;
  gboolean all_failed, no_quantity, json;
} RatesArguments;

static void clear_arguments(RatesArguments *given)
{
  char *texts[] = {given->sheet,  given->encoding, given->machines,
                   given->period, given->fit,      given->figure};

  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++)
    g_free(given->columns[role]);
  g_strfreev(given->failed_when);
  g_strfreev(given->outputs);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RatesArguments, clear_arguments)

static GOptionContext *new_context(RatesArguments *given)
{
  char **columns = given->columns;
  const GOptionEntry entries[] = {
      {"time", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_TIME],
       N_("The column of the time in service, or of an event’s time in a log"), "COLUMN"},
      {"failures", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_FAILURES],
       N_("The column of the failures, as counts, flags or a status, or of a log’s events"),
       "COLUMN"},
      {"failed-when", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->failed_when,
       N_("The values in that column that mean a failure"), "VALUE,..."},
      {"all-failed", 0, 0, G_OPTION_ARG_NONE, &given->all_failed,
       N_("Each time ended in a failure"), NULL},
      {"quantity", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_QUANTITY],
       N_("The column of the number of units that a row stands for"), "COLUMN"},
      {"no-quantity", 0, 0, G_OPTION_ARG_NONE, &given->no_quantity,
       N_("Use no such column, whatever its name"), NULL},
      {"by", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_GROUP],
       N_("Give a rate for each value of this column"), "COLUMN"},
      {"fit", 0, 0, G_OPTION_ARG_FILENAME, &given->fit, N_("Fit a law to the lifetimes"),
       "weibull"},
      {"figure", 0, 0, G_OPTION_ARG_FILENAME, &given->figure, N_("The plot to write"),
       "weibull|kaplan-meier"},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &given->outputs,
       N_("Write the plot; the ending picks the format"), "FILE"},
      {"machines", 0, 0, G_OPTION_ARG_FILENAME, &given->machines,
       N_("The number of machines that a fault log covers, with those that had no fault"), "N"},
      {"period", 0, 0, G_OPTION_ARG_FILENAME, &given->period, N_("For how long the log was kept"),
       "TIME"},
      {"id", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_MACHINE],
       N_("The log’s column of the machine"), "COLUMN"},
      {"start", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_START],
       N_("The log’s column of a fault’s start"), "COLUMN"},
      {"end", 0, 0, G_OPTION_ARG_FILENAME, &columns[HF_RECORD_END],
       N_("The log’s column of a fault’s end"), "COLUMN"},
      {"sheet", 0, 0, G_OPTION_ARG_FILENAME, &given->sheet, N_("The sheet of a workbook"), "NAME"},
      {"encoding", 0, 0, G_OPTION_ARG_FILENAME, &given->encoding,
       N_("The code page of the input, such as WINDOWS-1251"), "NAME"},
      G_OPTION_ENTRY_NULL};

  return hf_cli_context_new(&hf_rates_command, "FILE", entries, &given->json);
}

/* The first of the given options that only a fault log takes, or NULL. */
static const char *log_option(const RatesArguments *given)
{
  const char *const values[] = {given->machines, given->period, given->columns[HF_RECORD_MACHINE],
                                given->columns[HF_RECORD_START], given->columns[HF_RECORD_END]};
  static const char *const names[] = {"--machines", "--period", "--id", "--start", "--end"};

  for (guint i = 0; i < G_N_ELEMENTS(values); i++)
    if (values[i])
      return names[i];
  return NULL;
}

/* The same for times in service. */
static const char *service_option(const RatesArguments *given)
{
  if (given->all_failed)
    return "--all-failed";
  if (given->columns[HF_RECORD_QUANTITY])
    return "--quantity";
  return given->columns[HF_RECORD_GROUP] ? "--by" : NULL;
}

static gboolean apart(const char *first, const char *second)
{
  if (first && second)
    hf_cli_usage_error(_("%s does not go with %s"), first, second);
  return !first || !second;
}

static gboolean is_one_of(const char *option, const char *value, const char *const *choices)
{
  g_autofree char *all = g_strjoinv(", ", (char **)choices);
  g_autofree char *valid = value ? g_utf8_make_valid(value, -1) : NULL;

  if (!value || g_strv_contains(choices, value))
    return TRUE;
  hf_cli_usage_error(_("%s cannot be “%s”; the choices are: %s"), option, valid, all);
  return FALSE;
}

static gboolean check_usage(const RatesArguments *given)
{
  const char *all_failed = given->all_failed ? "--all-failed" : NULL;

  if (given->figure && !given->outputs) {
    hf_cli_usage_error(_("--figure needs --output"));
    return FALSE;
  }
  return is_one_of("--fit", given->fit, (const char *[]){"weibull", NULL}) &&
         is_one_of("--figure", given->figure, (const char *[]){"weibull", "kaplan-meier", NULL}) &&
         hf_cli_figure_paths("--output", given->outputs) &&
         apart(all_failed, given->failed_when ? "--failed-when" : NULL) &&
         apart(all_failed, given->columns[HF_RECORD_FAILURES] ? "--failures" : NULL) &&
         apart(given->no_quantity ? "--no-quantity" : NULL,
               given->columns[HF_RECORD_QUANTITY] ? "--quantity" : NULL) &&
         apart(log_option(given), service_option(given));
}

/* The values of each --failed-when, which may be NULL. */
static GStrv split_values(char **lists)
{
  g_autofree char *joined = lists ? g_strjoinv(",", lists) : NULL;

  if (!joined)
    return NULL;
  return *joined ? g_strsplit(joined, ",", -1) : g_strdupv((char *[]){joined, NULL});
}

/* Completes a reading that has its columns. */
static HfRecords *estimate(const HfRecordTable *table, HfRecordReading reading,
                           const RatesArguments *given, GError **error)
{
  g_auto(GStrv) failed_when = split_values(given->failed_when);

  if (reading.is_log && service_option(given)) {
    hf_fail_at(error, hf_csv_name(table->csv), 0,
               _("this is a log of faults, to which %s does not apply"), service_option(given));
    return NULL;
  }
  reading.name_options = TRUE;
  reading.failed_when = (const char *const *)failed_when;
  reading.all_failed &= !failed_when;
  reading.guess_quantity &= !given->no_quantity;
  reading.period = given->period;
  return hf_records_estimate(table, &reading, NULL, hf_cli_job()->cancellable, error);
}

static gboolean fit(HfRecords *records, const char *file, GArray *notes, GError **error)
{
  if (!hf_records_fit(records, hf_cli_job()->cancellable, error))
    return FALSE;
  if (!records->all.fit)
    return hf_fail_at(error, file, 0, "%s", records->all.no_fit->message);
  hf_records_note_fits(records, notes);
  return TRUE;
}

/* Has a sample for each of the first groups, or else one for all rows. */
static HfFigure *figure_of(const HfRecords *records, const char *name, GArray *notes)
{
  HfLifeSample samples[HF_MAX_LIFE_SAMPLES] = {{NULL, records->all.lifetimes, records->all.fit}};
  guint n = MIN(records->groups->len, HF_MAX_LIFE_SAMPLES);
  HfExcerpt names[HF_MAX_LIFE_SAMPLES];

  for (guint i = 0; i < n; i++) {
    const HfRateEstimate *group = hf_records_group(records, i);
    names[i] = hf_excerpt(group->group);
    samples[i] = (HfLifeSample){names[i].text, group->lifetimes, group->fit};
  }
  if (n < records->groups->len)
    hf_notes_add(notes, HF_NOTE_CHANGED, _("Only the first %u groups are drawn."), n);
  return (g_str_equal(name, "weibull") ? hf_weibull_plot_new : hf_kaplan_meier_plot_new)(
      samples, MAX(n, 1), hf_records_unit(records));
}

static gboolean write_figure(const HfRecords *records, const char *file,
                             const RatesArguments *given, GArray *notes, GError **error)
{
  const char *usual = given->fit ? "weibull" : "kaplan-meier";

  if (records->no_lifetimes)
    return hf_fail_at(error, file, 0, "%s", records->no_lifetimes->message);

  g_autoptr(HfFigure) figure = figure_of(records, given->figure ? given->figure : usual, notes);
  g_autoptr(HfOutputFiles) files = hf_output_files_new();
  if (figure->note)
    hf_notes_add(notes, HF_NOTE_LEFT_OUT, "%s", figure->note);
  return hf_output_files_add_figure(files, figure, given->outputs, error) &&
         hf_output_files_write(files, error);
}

static gboolean report(const char *path, const RatesArguments *given, guint machines,
                       GError **error)
{
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(GBytes) bytes = hf_cli_read_text(path, given->encoding, error);
  g_autofree char *file = g_filename_display_name(path);
  g_autofree char *sheet = given->sheet ? g_utf8_make_valid(given->sheet, -1) : NULL;
  g_auto(HfRecordTable) table = {0};
  HfRecordNames names = {.sheet = sheet,
                         .content = log_option(given) ? HF_RECORDS_LOG : HF_RECORDS_ANY,
                         .all_failed = given->all_failed};
  HfRecordReading reading;
  gboolean fitted = given->fit || g_strcmp0(given->figure, "weibull") == 0;

  for (HfRecordRole role = 0; role < HF_N_RECORD_ROLES; role++)
    names.columns[role] = given->columns[role];
  if (!bytes ||
      !hf_record_table_read(&table, bytes, file, &names, notes, hf_cli_job()->cancellable, error) ||
      !hf_record_reading_init(&reading, &table, &names, notes, error))
    return FALSE;
  reading.machines = machines;

  g_autoptr(HfRecords) records = estimate(&table, reading, given, error);
  if (!records)
    return FALSE;
  hf_notes_add_all(notes, records->notes);
  if ((fitted && !fit(records, file, notes, error)) ||
      (given->outputs && !write_figure(records, file, given, notes, error))) {
    /* A misread column may be the cause. */
    hf_cli_print_notes(records->notes);
    return FALSE;
  }
  hf_cli_print_notes(notes);
  if (given->json)
    hf_print_rates_json(records, fitted, notes);
  else
    hf_print_rates(records, fitted,
                   table.layout == HF_LAYOUT_LIST
                       ? NULL
                       : hf_csv_cell(table.csv, 0, reading.columns[HF_RECORD_TIME]));
  return TRUE;
}

static HfExit run(char ***arguments)
{
  g_auto(RatesArguments) given = {0};
  g_autoptr(GOptionContext) context = new_context(&given);
  g_autoptr(GError) error = NULL;
  const char *path = NULL;
  guint64 machines = 0;

  if (!hf_cli_parse(context, arguments, &path) || !check_usage(&given) ||
      !hf_cli_whole("--machines", given.machines, 1, HF_MAX_MACHINES, &machines))
    return HF_EXIT_USAGE;
  return report(path, &given, (guint)machines, &error) ? HF_EXIT_OK : hf_cli_fail(error);
}

const HfCommand hf_rates_command = {"rates", N_("Estimate failure rates from a table of records"),
                                    run};
