/* A table with a row for each task: its name, its work and its predecessors. */
#include "io/import/readers.h"
#include "io/import/tables/table.h"
#include "model/error.h"
#include "model/quantity.h"

#include <glib/gi18n.h>
#include <string.h>

static const char task_names[] = "taskid jobid activityid id task tasks job activity step aufgabe "
                                 "vorgang taskname jobname activityname name node";
static const char predecessor_names[] =
    "predecessors predecessor immediatepredecessors immediatepredecessor preceding precededby "
    "preds pred dependson depends "
    "dependencies dependency deps parents parent after requires needs prerequisites upstream "
    "blockedby waitsfor previous prerequisite vorgänger abhängigvon abhängigkeiten";
static const char successor_names[] = "successors successor children downstream nachfolger";

typedef struct {
  guint index;
  gboolean successors;
} ListColumn;

typedef struct {
  HfCsvTable *table;
  HfParsedGraph *parsed;
  guint task_column;
  guint label_columns[2];
  guint transfer_columns[2]; /* of times and failures: a value for each predecessor */
  GArray *lists;             /* ListColumn */
  guint *row_tasks;
  GHashTable *by_label; /* the index of a task plus 1, or 0 if several have the label */
  gboolean merged_rows;
  double transfer_factor;
} TaskTableReader;

/* Columns may be numbered: "Predecessor 1"; or spelt out: "Parent task IDs". */
static gboolean names_list(const char *header, const char *names)
{
  HfHeading heading = hf_heading_parse(header);

  for (gsize n = strlen(heading.name); n && g_ascii_isdigit(heading.name[n - 1]); n--)
    heading.name[n - 1] = '\0';
  for (gsize n = strlen(heading.name); n > 1 && !hf_name_rank(heading.name, names); n--)
    if (hf_name_rank(heading.name + n - 1,
                     "task tasks id ids name names job jobs activity activities list"))
      heading.name[n - 1] = '\0';
  return hf_name_rank(heading.name, names) > 0;
}

static gboolean row_names_list(const HfCsv *csv, guint row)
{
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
    if (names_list(hf_csv_cell(csv, row, column), predecessor_names) ||
        names_list(hf_csv_cell(csv, row, column), successor_names))
      return TRUE;
  return FALSE;
}

gboolean hf_task_table_has_dependencies(const HfCsv *csv)
{
  return row_names_list(csv, 0);
}

gboolean hf_task_table_has_header(const HfCsv *csv, guint row)
{
  if (hf_csv_find_column(csv, row, task_names) == HF_NO_COLUMN)
    return FALSE;
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
    if (hf_attribute_find(hf_heading_parse(hf_csv_cell(csv, row, column)).name, FALSE) <=
        HF_ATTRIBUTE_WEIGHT)
      return TRUE;
  return row_names_list(csv, row);
}

static gboolean is_work(const HfCsv *csv, guint row)
{
  double work;
  gboolean in_seconds;

  return *hf_csv_cell(csv, row, 1) &&
         hf_csv_time(csv, row, 1, (HfDecimalEvidence){.point = TRUE}, &work, &in_seconds, NULL);
}

/* Without a header that we know, three columns are the task, its work and its predecessors. */
static gboolean take_by_position(TaskTableReader *reader, GError **error)
{
  HfCsvTable *table = reader->table;
  const HfCsv *csv = table->csv;
  gboolean fits = reader->parsed->content == HF_CONTENT_WORKFLOW && hf_csv_n_rows(csv) > 1;

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    fits = fits && !table->named[role];
  table->first_row = !is_work(csv, 0);
  fits = fits && (!table->first_row || hf_csv_n_cells(csv, 0) == 3);
  for (guint row = table->first_row; fits && row < hf_csv_n_rows(csv); row++)
    fits = hf_csv_n_cells(csv, row) <= 3 && is_work(csv, row);
  if (!fits || (!table->first_row && hf_csv_title(csv)))
    return hf_csv_table_refuse(table, error);

  hf_notes_add(reader->parsed->notes, HF_NOTE_ASSUMED,
               _("The columns were taken to be the task, its work and its predecessors."));
  reader->task_column = table->outline->columns[HF_COLUMN_TASK] = 0;
  table->outline->columns[HF_COLUMN_PREDECESSORS] = 2;
  table->taken[0] = table->taken[2] = TRUE;
  g_array_append_val(reader->lists, ((ListColumn){2, FALSE}));
  return hf_csv_table_take_attribute(table, 1, HF_ATTRIBUTE_WORK, error);
}

static void take_lists(TaskTableReader *reader, HfColumnRole role, const char *names)
{
  HfCsvTable *table = reader->table;
  guint *first = &table->outline->columns[role];
  ListColumn list = {*first, role == HF_COLUMN_SUCCESSORS};

  if (hf_csv_table_names(table, role))
    g_array_append_val(reader->lists, list);
  if (table->named[role] || !table->first_row)
    return;
  for (list.index = 0; list.index < hf_csv_n_cells(table->csv, 0); list.index++) {
    if (table->taken[list.index] || !names_list(hf_csv_cell(table->csv, 0, list.index), names))
      continue;
    table->taken[list.index] = TRUE;
    *first = MIN(*first, list.index);
    g_array_append_val(reader->lists, list);
  }
}

static gboolean take_work(HfCsvTable *table, GError **error)
{
  g_autofree char *names = hf_work_names();
  guint work = hf_csv_table_take_role(table, HF_COLUMN_WORK, names);
  const char *header = hf_csv_cell(table->csv, 0, work);

  if (work != HF_NO_COLUMN && !table->named[HF_COLUMN_WORK] &&
      hf_csv_table_take(table, hf_heading_parse(header).name) != HF_NO_COLUMN)
    return hf_fail_at(error, table->parsed->file, hf_csv_line(table->csv, 0),
                      _("more than one column is called “%s”"), hf_excerpt(header).text);
  return hf_csv_table_take_attribute(table, work, HF_ATTRIBUTE_WORK, error);
}

static gboolean take_by_name(TaskTableReader *reader, GError **error)
{
  HfCsvTable *table = reader->table;
  guint *label = &table->outline->columns[HF_COLUMN_LABEL];

  take_lists(reader, HF_COLUMN_PREDECESSORS, predecessor_names);
  take_lists(reader, HF_COLUMN_SUCCESSORS, successor_names);
  reader->task_column = hf_csv_table_take_role(table, HF_COLUMN_TASK, task_names);
  reader->transfer_columns[0] = hf_csv_table_take(table, "transfertimes");
  reader->transfer_columns[1] = hf_csv_table_take(table, "transferfailures");
  if (!take_work(table, error))
    return FALSE;
  if (reader->task_column == HF_NO_COLUMN ||
      (reader->parsed->content == HF_CONTENT_NETWORK && !reader->lists->len))
    return hf_csv_table_refuse(table, error);
  table->outline->recognized = reader->lists->len || table->named[HF_COLUMN_PREDECESSORS];

  guint name = table->named[HF_COLUMN_LABEL] ? HF_NO_COLUMN : hf_csv_table_take(table, task_names);
  *label = table->named[HF_COLUMN_LABEL] ? *label : name;
  gboolean good = hf_csv_table_take_attribute(table, name, HF_ATTRIBUTE_NAME, error) &&
                  hf_csv_table_take_rest(table, FALSE, error);
  reader->label_columns[0] = name;
  reader->label_columns[1] = *label;
  return good;
}

static gboolean conflict(const HfAttributes *a, const HfAttributes *b)
{
  for (guint i = 0; i < HF_N_NUMERIC_ATTRIBUTES; i++)
    if (hf_attributes_have(a, i) && hf_attributes_have(b, i) && a->numbers[i] != b->numbers[i])
      return TRUE;
  return FALSE;
}

static gboolean is_last_total(const TaskTableReader *reader, guint row, const char *name)
{
  const HfCsv *csv = reader->table->csv;

  if (row + 1 < hf_csv_n_rows(csv) || !hf_cell_is_total(name) || !reader->table->columns->len)
    return FALSE;
  for (guint i = 0; i < reader->lists->len; i++)
    if (*hf_csv_cell(csv, row, g_array_index(reader->lists, ListColumn, i).index))
      return FALSE;

  /* Only if it does hold the sum of the others. */
  HfAttributes attributes = {0};
  hf_csv_table_read_row(reader->table, row, &attributes, NULL);
  double sum = 0;
  for (guint i = 0; i < reader->parsed->vertices->len; i++)
    sum += hf_parsed_graph_vertex(reader->parsed, i)->attributes.numbers[HF_ATTRIBUTE_WORK];
  return reader->parsed->vertices->len > 1 &&
         ABS(attributes.numbers[HF_ATTRIBUTE_WORK] - sum) < 1e-3 * sum;
}

static void remember_labels(TaskTableReader *reader, guint row, guint task)
{
  for (guint i = 0; i < G_N_ELEMENTS(reader->label_columns); i++) {
    char *label = hf_cell_trimmed(hf_csv_cell(reader->table->csv, row, reader->label_columns[i]));
    gpointer known = NULL;
    gboolean is_shared =
        !*label || (g_hash_table_lookup_extended(reader->by_label, label, NULL, &known) &&
                    GPOINTER_TO_UINT(known) != task + 1);
    g_hash_table_insert(reader->by_label, label, GUINT_TO_POINTER(is_shared ? 0 : task + 1));
  }
}

/* A task may have a row for each of its predecessors. */
static gboolean read_task(TaskTableReader *reader, guint row, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  const HfCsv *csv = reader->table->csv;
  g_autofree char *name = hf_cell_trimmed(hf_csv_cell(csv, row, reader->task_column));
  guint line = hf_csv_line(csv, row);
  HfAttributes attributes = {0};

  if (!*name)
    return hf_fail_at(error, parsed->file, line, _("the row has nothing in the column “%s”"),
                      hf_excerpt(hf_csv_cell(csv, 0, reader->task_column)).text);
  if (is_last_total(reader, row, name)) {
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED, _("Line %u sums up the others, and was skipped."),
                 line);
    return TRUE;
  }
  guint task = hf_parsed_graph_mention(parsed, name, line, error);
  if (task == HF_NO_VERTEX || !hf_csv_table_read_row(reader->table, row, &attributes, error))
    return FALSE;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, task);
  if (conflict(&vertex->attributes, &attributes))
    return hf_fail_at(error, parsed->file, line,
                      _("the task “%s” is repeated, with other values than on line %u"),
                      hf_excerpt(name).text, vertex->line);
  if (vertex->declared && !reader->merged_rows)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("Rows that name the same task, as lines %u and %u do, were merged."),
                 vertex->line, line);
  reader->merged_rows |= vertex->declared;
  remember_labels(reader, row, task);
  vertex->declared = TRUE;
  hf_attributes_update(&vertex->attributes, &attributes);
  reader->row_tasks[row] = task + 1;
  return TRUE;
}

static guint find_task(const TaskTableReader *reader, const char *name)
{
  guint task = hf_parsed_graph_lookup(reader->parsed, name);
  gsize digits = strspn(name, "0123456789");

  /* pandas writes whole numbers as 7.0 in a column that has empty cells. */
  if (task == HF_NO_VERTEX && digits && g_str_equal(name + digits, ".0")) {
    g_autofree char *whole = g_strndup(name, digits);
    task = hf_parsed_graph_lookup(reader->parsed, whole);
  }
  return task != HF_NO_VERTEX ? task
                              : GPOINTER_TO_UINT(g_hash_table_lookup(reader->by_label, name)) - 1;
}

/* Returns the first piece that names no task, or NULL. */
static char *split_list(const TaskTableReader *reader, const char *cell, const char *separators,
                        GArray *tasks)
{
  g_array_set_size(tasks, 0);
  for (; *cell; cell += *cell != '\0') {
    gsize length = strcspn(cell, separators);
    g_autofree char *piece = g_strndup(cell, length);
    g_autofree char *name = hf_cell_trimmed(piece);
    guint task = find_task(reader, name);
    if (task != HF_NO_VERTEX)
      g_array_append_val(tasks, task);
    else if (*name)
      return g_steal_pointer(&name);
    cell += length;
  }
  return NULL;
}

/* Names may hold spaces and commas, so a list is split in the first way that leaves only tasks. */
static gboolean read_list(const TaskTableReader *reader, guint row, guint column, GArray *tasks,
                          GError **error)
{
  static const char *const ways[] = {"",      " \t\n",  ";\n", ",\n",          "|\n",
                                     ",;|\n", "[]'\",", "+&/", ",;| \t\n[]'\""};
  const char *cell = hf_csv_cell(reader->table->csv, row, column);
  g_autofree char *unknown = NULL;

  for (guint way = 0; way < G_N_ELEMENTS(ways); way++) {
    g_autofree char *piece = split_list(reader, cell, ways[way], tasks);
    if (!piece)
      return TRUE;
    if (g_str_equal(ways[way], ",;|\n"))
      unknown = g_steal_pointer(&piece);
  }
  g_array_set_size(tasks, 0);
  return hf_cell_is_missing(cell) || g_str_equal(cell, "0") ||
         hf_fail_at(error, reader->parsed->file, hf_csv_line(reader->table->csv, row),
                    unknown && g_hash_table_contains(reader->by_label, unknown)
                        ? _("several tasks are called “%s”; refer to one by its id")
                        : _("“%s” is referred to, but the file does not define it"),
                    hf_excerpt(unknown ? unknown : cell).text);
}

/* Takes the next value of a list between spaces. */
static gboolean read_transfer(const TaskTableReader *reader, const char **list,
                              HfAttribute attribute, HfAttributes *attributes, guint line,
                              GError **error)
{
  *list += strspn(*list, " ");
  g_autofree char *word = g_strndup(*list, strcspn(*list, " "));
  double seconds;

  *list += strlen(word);
  if (attribute == HF_ATTRIBUTE_TRANSFER_TIME &&
      hf_duration_parse(word, HF_DECIMAL_POINT, &seconds, NULL)) {
    hf_attributes_set_number(attributes, attribute,
                             seconds * hf_csv_table_time_factor(reader->parsed, 1));
    return TRUE;
  }
  if (!hf_parsed_graph_set(reader->parsed, attributes, attribute, "transfer", word, line, error))
    return FALSE;
  if (attribute == HF_ATTRIBUTE_TRANSFER_TIME)
    attributes->numbers[attribute] *= reader->transfer_factor;
  return TRUE;
}

static gboolean read_dependencies(const TaskTableReader *reader, guint row, GArray *tasks,
                                  GError **error)
{
  const HfCsv *csv = reader->table->csv;
  const char *times = hf_csv_cell(csv, row, reader->transfer_columns[0]);
  const char *failures = hf_csv_cell(csv, row, reader->transfer_columns[1]);
  guint task = reader->row_tasks[row] - 1, line = hf_csv_line(csv, row);

  for (guint i = 0; i < reader->lists->len; i++) {
    const ListColumn *list = &g_array_index(reader->lists, ListColumn, i);
    if (!read_list(reader, row, list->index, tasks, error))
      return FALSE;
    for (guint j = 0; j < tasks->len; j++) {
      guint other = g_array_index(tasks, guint, j);
      HfAttributes edge = {0};
      if (!read_transfer(reader, &times, HF_ATTRIBUTE_TRANSFER_TIME, &edge, line, error) ||
          !read_transfer(reader, &failures, HF_ATTRIBUTE_TRANSFER_FAILURE, &edge, line, error))
        return FALSE;
      if (!hf_parsed_graph_connect(reader->parsed, list->successors ? task : other,
                                   list->successors ? other : task, line, &edge, error))
        return FALSE;
    }
  }
  return TRUE;
}

gboolean hf_task_table_read(HfCsvTable *table, GError **error)
{
  HfParsedGraph *parsed = table->parsed;
  guint n_rows = hf_csv_n_rows(table->csv);
  g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(ListColumn));
  g_autoptr(GArray) tasks = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GHashTable) by_label = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autofree guint *row_tasks = g_new0(guint, n_rows);
  TaskTableReader reader = {.table = table,
                            .parsed = parsed,
                            .label_columns = {HF_NO_COLUMN, HF_NO_COLUMN},
                            .transfer_columns = {HF_NO_COLUMN, HF_NO_COLUMN},
                            .lists = lists,
                            .row_tasks = row_tasks,
                            .by_label = by_label};
  gboolean named = hf_task_table_has_header(table->csv, 0) || table->named[HF_COLUMN_TASK] ||
                   table->named[HF_COLUMN_WORK] || table->named[HF_COLUMN_PREDECESSORS] ||
                   table->named[HF_COLUMN_SUCCESSORS] ||
                   hf_csv_find_column(table->csv, 0, "task taskid taskname") != HF_NO_COLUMN;

  if (!(named ? take_by_name(&reader, error) : take_by_position(&reader, error)) ||
      !hf_parsed_graph_identify(parsed,
                                hf_csv_sheet(table->csv) ? _("Workbook with a table of tasks")
                                                         : _("CSV table of tasks"),
                                HF_CONTENT_WORKFLOW, FALSE, error))
    return FALSE;
  double seconds = hf_heading_parse(hf_csv_cell(table->csv, 0, reader.transfer_columns[0])).seconds;
  reader.transfer_factor = seconds ? hf_csv_table_time_factor(parsed, seconds) : 1;
  parsed->missing_work = 1;
  parsed->fits_canvas = TRUE;
  for (guint row = table->first_row; row < n_rows; row++)
    if (!hf_csv_table_skips(table, row) && !read_task(&reader, row, error))
      return FALSE;
  for (guint row = table->first_row; row < n_rows; row++)
    if (row_tasks[row] && !read_dependencies(&reader, row, tasks, error))
      return FALSE;
  if (!lists->len && !table->named[HF_COLUMN_PREDECESSORS])
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("No column is called “predecessors” or “depends on”, so no task waits for "
                   "another."));
  /* Both lists name each dependency. */
  if (lists->len > 1)
    hf_parsed_graph_merge_parallel(parsed);
  return TRUE;
}
