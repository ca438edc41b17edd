/* A table of tasks, links or risks, told apart by its header or by the columns that the user names.
 */
#include "io/import/tables/table.h"

#include "io/import/limits.h"
#include "io/import/readers.h"
#include "io/import/tables/read-table.h"
#include "io/import/tables/workbook.h"
#include "io/import/workflows/runs.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const HfTableOptions *options;
  HfContent content;
} Wanted;

guint hf_csv_table_take(HfCsvTable *table, const char *names)
{
  guint best = HF_NO_COLUMN, best_rank = G_MAXUINT;

  for (guint column = 0; table->first_row && column < hf_csv_n_cells(table->csv, 0); column++) {
    guint rank = hf_name_rank(hf_heading_parse(hf_csv_cell(table->csv, 0, column)).name, names);
    if (rank && rank < best_rank && !table->taken[column]) {
      best = column;
      best_rank = rank;
    }
  }
  if (best != HF_NO_COLUMN)
    table->taken[best] = TRUE;
  return best;
}

guint hf_csv_table_take_role(HfCsvTable *table, HfColumnRole role, const char *names)
{
  if (!table->named[role])
    table->outline->columns[role] = hf_csv_table_take(table, names);
  return table->outline->columns[role];
}

gboolean hf_csv_table_names(const HfCsvTable *table, HfColumnRole role)
{
  return table->named[role] && table->outline->columns[role] != HF_NO_COLUMN;
}

gboolean hf_csv_table_skips(const HfCsvTable *table, guint row)
{
  const char *first = hf_csv_cell(table->csv, row, 0);

  return (row && table->first_row && hf_csv_repeats_header(table->csv, row)) ||
         (first[0] == '#' && first[1] == ' ' && hf_csv_n_cells(table->csv, row) == 1);
}

gboolean hf_csv_table_refuse(const HfCsvTable *table, GError **error)
{
  static const char *const unknown[] = {
      [HF_CONTENT_ANY] = N_("the format is unknown: it is no workflow, network or table of a kind "
                            "that can be imported"),
      [HF_CONTENT_WORKFLOW] = N_("the format is unknown: it is not DAX, Pegasus YAML, WfFormat, "
                                 "DOT, Mermaid, STG, run records or a table of tasks"),
      [HF_CONTENT_NETWORK] = N_("the format is unknown: it is not GraphML, GML, DOT, node-link "
                                "JSON, SNDlib, a Slurm topology or a list of links"),
      [HF_CONTENT_RISKS] = N_("the format is unknown: shared risks are read from a table with the "
                              "columns “risk” and “members”")};
  static const char *const needs[] = {
      [HF_CONTENT_ANY] = N_("a table needs a header with the columns “task”, “work” and "
                            "“predecessors”, or “from” and “to”, or “risk” and “members”; this one "
                            "has: %s. Other columns "
                            "can be named for these (--column ROLE=HEADER)"),
      [HF_CONTENT_WORKFLOW] = N_("a table of tasks needs a header with the columns “task”, “work” "
                                 "and “predecessors”; this one has: %s. Other columns can be named "
                                 "for these (--column task=HEADER)"),
      [HF_CONTENT_NETWORK] = N_("a table of links needs a header with the columns “from” and “to”; "
                                "this one has: %s. Other columns can be named for these (--column "
                                "from=HEADER --column to=HEADER)"),
      [HF_CONTENT_RISKS] = N_("a table of risks needs a header with the columns “risk” and "
                              "“members”; this one has: %s. Other columns can be named for these "
                              "(--column risk=HEADER --column members=HEADER)")};
  const HfParsedGraph *parsed = table->parsed;
  g_autofree char *columns = hf_csv_list_columns(table->csv);

  if (hf_csv_n_cells(table->csv, 0) < 2 && !hf_csv_sheet(table->csv)) {
    g_clear_pointer(&table->outline->headers, g_strfreev);
    return hf_fail_at(error, parsed->file, 0, "%s", _(unknown[parsed->content]));
  }
  return hf_fail_at(error, parsed->file, hf_csv_line(table->csv, 0), _(needs[parsed->content]),
                    columns);
}

/* NULL unless a column is named for a role that counts. */
static const char *named_choice(const Wanted *wanted, HfColumnRole role)
{
  const char *choice = wanted->options->columns[role];

  return choice && *choice && hf_column_role_applies(role, wanted->content) ? choice : NULL;
}

static gboolean has_named_header(const HfCsv *csv, guint row, const Wanted *wanted)
{
  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES && hf_csv_n_cells(csv, row) > 1; role++) {
    const char *choice = named_choice(wanted, role);
    if (choice && !hf_column_choice_is_number(choice) &&
        hf_column_choice_find(choice, csv, row) != HF_NO_COLUMN)
      return TRUE;
  }
  return FALSE;
}

static gboolean is_header(const HfCsv *csv, guint row, gconstpointer data)
{
  const Wanted *wanted = data;

  if (wanted && wanted->content == HF_CONTENT_RISKS)
    return hf_risk_table_has_header(csv, row, TRUE) || has_named_header(csv, row, wanted);
  return hf_risk_table_has_header(csv, row, FALSE) || hf_task_table_has_header(csv, row) ||
         hf_link_table_has_header(csv, row) ||
         (hf_csv_sheet(csv) && hf_runs_have_header(csv, row)) ||
         (wanted && has_named_header(csv, row, wanted));
}

static gboolean holds_what_is_wanted(const HfCsv *csv, guint row, gconstpointer data)
{
  const Wanted *wanted = data;

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++) {
    const char *choice = named_choice(wanted, role);
    if (choice && !hf_column_choice_is_number(choice) &&
        (!wanted->options->for_two_files || hf_column_role_info(role)->content == wanted->content))
      return has_named_header(csv, row, wanted);
  }
  if (wanted->content == HF_CONTENT_RISKS)
    return hf_risk_table_has_header(csv, row, FALSE);
  if (wanted->content == HF_CONTENT_NETWORK)
    return hf_link_table_has_header(csv, row) || has_named_header(csv, row, wanted);
  return wanted->content == HF_CONTENT_ANY || hf_task_table_has_header(csv, row) ||
         hf_runs_have_header(csv, row);
}

static gboolean take_named_column(HfCsvTable *table, const HfTableOptions *options,
                                  HfColumnRole role, GError **error)
{
  const HfColumnRoleInfo *info = hf_column_role_info(role);
  const char *choice = options->columns[role];
  guint column = hf_column_choice_find(choice, table->csv, 0), line = hf_csv_line(table->csv, 0);

  if (*choice && column == HF_NO_COLUMN) {
    g_autofree char *columns = hf_csv_list_columns(table->csv);
    if (!options->for_two_files || info->content != HF_CONTENT_ANY)
      return hf_fail_at(error, table->parsed->file, line,
                        _("there is no column “%s” to read as “%s”; the table has: %s"),
                        hf_excerpt(choice).text, info->name, columns);
    hf_notes_add(table->parsed->notes, HF_NOTE_LEFT_OUT, _("%s has no column “%s”."),
                 table->parsed->file, hf_excerpt(choice).text);
    return TRUE;
  }
  table->named[role] = TRUE;
  table->outline->columns[role] = column;
  if (column == HF_NO_COLUMN || role == HF_COLUMN_LABEL)
    return TRUE;
  if (table->taken[column])
    return hf_fail_at(error, table->parsed->file, line, _("the column “%s” is named for two roles"),
                      hf_excerpt(hf_csv_cell(table->csv, 0, column)).text);
  table->taken[column] = TRUE;

  /* A value where its header would be shows that the table has none. */
  double value;
  gboolean in_seconds;
  if (hf_column_choice_is_number(choice) && info->attribute < HF_N_NUMERIC_ATTRIBUTES &&
      hf_csv_time(table->csv, 0, column, (HfDecimalEvidence){.point = TRUE}, &value, &in_seconds,
                  NULL))
    table->first_row = 0;
  return TRUE;
}

static gboolean take_named(HfCsvTable *table, const HfTableOptions *options, GError **error)
{
  HfContent content = table->parsed->content;
  /* The ends that are named for a network mean nothing to the tasks that come with it. */
  gboolean has_ends = !options->for_two_files || content != HF_CONTENT_WORKFLOW;

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    if (options->columns[role] && hf_column_role_applies(role, content) &&
        (has_ends || (role != HF_COLUMN_FROM && role != HF_COLUMN_TO)) &&
        !take_named_column(table, options, role, error))
      return FALSE;
  if (hf_csv_table_names(table, HF_COLUMN_LABEL))
    table->taken[table->outline->columns[HF_COLUMN_LABEL]] = TRUE;
  if (!table->first_row && hf_csv_title(table->csv))
    return hf_csv_table_refuse(table, error);
  if (!table->first_row)
    hf_notes_add(table->parsed->notes, HF_NOTE_ASSUMED,
                 _("The table has no header, so its first row was read like the others."));
  return TRUE;
}

static void start_outline(HfTableOutline *outline, const HfCsv *csv)
{
  outline->headers = g_new0(char *, hf_csv_n_cells(csv, 0) + 1);
  for (guint column = 0; column < hf_csv_n_cells(csv, 0); column++)
    outline->headers[column] = g_strdup(hf_excerpt(hf_csv_cell(csv, 0, column)).text);
  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    outline->columns[role] = HF_NO_COLUMN;
}

static gboolean read_table(HfParsedGraph *parsed, HfCsv *csv, const HfTableOptions *options,
                           HfTableOutline *outline, GError **error)
{
  g_autofree gboolean *taken = g_new0(gboolean, HF_IMPORT_MAX_COLUMNS);
  g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(HfCsvTableColumn));
  HfCsvTable table = {.parsed = parsed,
                      .csv = csv,
                      .first_row = 1,
                      .taken = taken,
                      .columns = columns,
                      .outline = outline};

  start_outline(outline, csv);
  if (hf_csv_title(csv))
    hf_parsed_graph_set_graph(parsed, "title", hf_csv_title(csv));

  gboolean good = take_named(&table, options, error) &&
                  (hf_risk_table_fits(&table)   ? hf_risk_table_read(&table, error)
                   : hf_link_table_fits(&table) ? hf_link_table_read(&table, error)
                                                : hf_task_table_read(&table, error));
  outline->content = parsed->content;
  hf_csv_table_note_values(&table);
  return good;
}

/* The first that is neither empty nor a comment. */
static HfCsv *parse_first_line(const char *text, const Wanted *wanted)
{
  while (*text == '#' || *text == '\n') {
    text += strcspn(text, "\n");
    text += *text == '\n';
  }

  g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
  gboolean is_other = *line == '/' || strpbrk(line, "{=");

  return is_other ? NULL : hf_csv_parse(line, "", is_header, wanted, NULL);
}

gboolean hf_is_table(const char *text)
{
  g_autoptr(HfCsv) csv = parse_first_line(text, NULL);

  return csv && is_header(csv, 0, NULL);
}

gboolean hf_table_has_named_columns(const char *text, const HfTableOptions *options,
                                    HfContent content)
{
  Wanted wanted = {options, content};
  g_autoptr(HfCsv) csv = hf_table_options_name_any(options, content) && !strchr("<[", *text)
                             ? parse_first_line(text, &wanted)
                             : NULL;

  for (HfColumnRole role = 0; csv && role < HF_N_COLUMN_ROLES; role++) {
    const char *choice = named_choice(&wanted, role);
    if (choice && hf_csv_n_cells(csv, 0) > 1 &&
        hf_column_choice_find(choice, csv, 0) != HF_NO_COLUMN)
      return TRUE;
  }
  return FALSE;
}

gboolean hf_table_read_text(HfParsedGraph *parsed, const char *text, const HfTableOptions *options,
                            HfTableOutline *outline, GError **error)
{
  g_autoptr(HfCsv) csv =
      hf_csv_parse(text, parsed->file, is_header, &(Wanted){options, parsed->content}, error);

  return csv && read_table(parsed, csv, options, outline, error);
}

gboolean hf_read_table(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_auto(HfTableOutline) outline = {0};

  return hf_table_read_text(parsed, text, &(HfTableOptions){0}, &outline, error);
}

gboolean hf_table_read_workbook(HfParsedGraph *parsed, GBytes *bytes, const HfTableOptions *options,
                                HfTableOutline *outline, GError **error)
{
  g_autoptr(HfWorkbook) workbook =
      hf_workbook_open(bytes, parsed->file, parsed->cancellable, error);
  Wanted wanted = {options, parsed->content};
  HfSheetChoice choice = {options->sheet, is_header, holds_what_is_wanted, &wanted};

  if (!workbook)
    return FALSE;
  outline->sheets = g_strdupv((char **)hf_workbook_sheets(workbook));

  g_autoptr(HfCsv) csv = hf_workbook_read(workbook, &choice, &outline->sheet, parsed->notes, error);
  if (!csv)
    return FALSE;
  g_free(parsed->file);
  parsed->file = g_strdup(hf_csv_name(csv));
  if (hf_table_options_name_any(options, parsed->content) || parsed->content == HF_CONTENT_RISKS ||
      !hf_runs_have_header(csv, 0))
    return read_table(parsed, csv, options, outline, error);
  outline->recognized = TRUE;
  return hf_read_runs_table(parsed, csv, error);
}
