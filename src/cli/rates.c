#include "cli/common.h"
#include "cli/foreign.h"
#include "cli/output.h"
#include "io/import/life/records.h"
#include "io/import/notes.h"
#include "model/number.h"

#include <glib/gi18n.h>

static void add_members(JsonBuilder *json, const HfRateEstimate *estimate)
{
  hf_json_measure(json, "rate", estimate->rate);
  hf_json_count(json, "rows", estimate->n_rows);
  hf_json_number(json, "time", estimate->time);
  hf_json_count(json, "failures", (guint64)estimate->failures);
}

static void print_json(const HfRecords *records, const GArray *notes)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();

  add_members(json, &records->all);
  hf_json_begin_array(json, "groups");
  for (guint i = 0; i < records->groups->len; i++) {
    const HfRateEstimate *group = &g_array_index(records->groups, HfRateEstimate, i);
    hf_json_begin_object(json, NULL);
    hf_json_string(json, "group", group->group);
    add_members(json, group);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  hf_json_notes(json, notes);
  hf_json_print(json);
}

static void add_row(HfColumns *columns, const char *name, const HfRateEstimate *estimate)
{
  hf_columns_add(
      columns, hf_excerpt(name).text, hf_number_rounded(estimate->n_rows, 12).text,
      hf_number_rounded(estimate->time, 10).text, hf_number_rounded(estimate->failures, 12).text,
      hf_number_rounded(estimate->rate.value, 4).text,
      hf_number_rounded(estimate->rate.low, 4).text, hf_number_rounded(estimate->rate.high, 4).text,
      hf_number_rounded(1 / estimate->rate.value, 4).text);
}

static void print_text(const HfRecords *records, const char *time_column)
{
  HfColumns *columns = hf_columns_new(8);

  hf_columns_add(columns, _("Group"), _("Rows"), _("Time"), _("Failures"), _("Rate"), _("Low"),
                 _("High"), _("MTBF"));
  for (guint i = 0; i < records->groups->len; i++) {
    const HfRateEstimate *group = &g_array_index(records->groups, HfRateEstimate, i);
    add_row(columns, group->group, group);
  }
  add_row(columns, _("All rows"), &records->all);
  hf_columns_finish(columns);
  g_print("\n");
  g_print(_("Rates are failures per unit of the column “%s”, with exact 95%% Poisson intervals.\n"),
          hf_excerpt(time_column).text);
}

static gboolean estimate(const char *path, const char *encoding, const HfRecordNames *names,
                         gboolean json, GError **error)
{
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(GBytes) bytes = hf_cli_read_text(path, encoding, error);
  g_autofree char *name = g_filename_display_name(path);
  g_autoptr(HfCsv) csv = bytes ? hf_records_parse(bytes, name, names, notes, error) : NULL;
  HfRecordColumns columns;

  if (!csv || !hf_records_find_columns(csv, names, &columns, error))
    return FALSE;

  g_autoptr(HfRecords) records = hf_records_estimate(csv, columns, error);
  if (!records)
    return FALSE;
  if (!names->time || !names->failures)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 _("The time in service is the column “%s”, and the failures are the column “%s”."),
                 hf_excerpt(hf_csv_cell(csv, 0, columns.time)).text,
                 hf_excerpt(hf_csv_cell(csv, 0, columns.failures)).text);
  hf_notes_add_all(notes, records->notes);
  hf_cli_print_notes(notes);
  if (json)
    print_json(records, notes);
  else
    print_text(records, hf_csv_cell(csv, 0, columns.time));
  return TRUE;
}

static HfExit run(char ***arguments)
{
  g_autofree char *time = NULL, *failures = NULL, *group = NULL, *encoding = NULL;
  gboolean json = FALSE;
  const char *path = NULL;
  const GOptionEntry entries[] = {{"time", 0, 0, G_OPTION_ARG_FILENAME, &time,
                                   N_("The column of the time in service"), "COLUMN"},
                                  {"failures", 0, 0, G_OPTION_ARG_FILENAME, &failures,
                                   N_("The column of the failures, as counts or as TRUE and FALSE"),
                                   "COLUMN"},
                                  {"by", 0, 0, G_OPTION_ARG_FILENAME, &group,
                                   N_("Give a rate for each value of this column"), "COLUMN"},
                                  {"encoding", 0, 0, G_OPTION_ARG_FILENAME, &encoding,
                                   N_("The code page of the input, such as WINDOWS-1251"), "NAME"},
                                  G_OPTION_ENTRY_NULL};
  g_autoptr(GOptionContext) context = hf_cli_context_new(&hf_rates_command, "FILE", entries, &json);
  g_autoptr(GError) error = NULL;

  if (!hf_cli_parse(context, arguments, &path))
    return HF_EXIT_USAGE;
  return estimate(path, encoding, &(HfRecordNames){time, failures, group}, json, &error)
             ? HF_EXIT_OK
             : hf_cli_fail(error);
}

const HfCommand hf_rates_command = {"rates", N_("Estimate failure rates from a table of records"),
                                    run};
