/* Finds the table in a file of run records, and makes a task of each record that counts. */
#include "io/import/workflows/runs.h"

#include "io/import/readers.h"
#include "io/import/workflows/run-records.h"
#include "io/import/workflows/sacct.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* The header is looked for in so many lines, of which so many bytes count. */
#define HEADER_LINES 30
#define HEADER_BYTES 4000

gboolean hf_runs_have_header(const HfCsv *csv, guint row)
{
  return hf_run_tool_find(csv, row) != HF_RUN_TOOL_NONE;
}

static gboolean is_header(const HfCsv *csv, guint row, gconstpointer data)
{
  return hf_runs_have_header(csv, row);
}

/* Both tools let the user choose any separator. Columns that spaces align are taken too. */
static char *separate_by_tabs(const char *text)
{
  const char *at = text + strspn(text, " ");
  gsize length = 0;

  while (g_ascii_isalnum(*at) || *at == '_' || *at == '%')
    at++;
  while (length < 8 && (g_ascii_ispunct(at[length]) || at[length] == ' ') && at[length] != '%')
    length++;
  g_autofree char *separator = g_strndup(at, length);
  const gboolean aligned = !*g_strstrip(separator);
  if (!length || (!separator[!aligned] && strpbrk(separator, ",;|")) || strpbrk(separator, "\"'") ||
      at[strcspn(at, ",;\t\n")] == '\t')
    return g_strdup(text);

  const char *gap = aligned ? "  " : separator;
  GString *table = g_string_new(NULL);
  for (at = text + strspn(text, " "); *at;) {
    const gboolean splits = g_str_has_prefix(at, gap);
    const char c = splits ? '\t' : *at;
    g_string_append_c(table, c);
    at += splits ? strlen(gap) : 1;
    at += splits || c == '\n' ? strspn(at, " ") : 0;
  }
  return g_string_free(table, FALSE);
}

/* `text` starts with the header, which is on `line`. */
static HfCsv *parse_table(const char *text, gboolean has_rule, const char *name, guint line,
                          GError **error)
{
  g_autofree char *before = g_strnfill(line - 1, '\n');
  g_autofree char *rows =
      has_rule ? hf_sacct_split_columns(text, name, line, error) : separate_by_tabs(text);
  g_autofree char *table = rows ? g_strconcat(before, rows, NULL) : NULL;

  return table ? hf_csv_parse(table, name, is_header, NULL, error) : NULL;
}

typedef struct {
  const char *text;
  guint line;
  gboolean has_rule;
} RunHeader;

static gboolean find_header(const char *text, RunHeader *header)
{
  for (guint line = 1; line <= HEADER_LINES && *text; line++) {
    const char *next = text + strcspn(text, "\n");
    next += *next == '\n';
    const char *second = next + strspn(next, "\n");
    const gsize length = second + strcspn(second, "\n") - text;
    g_autofree char *sample = g_utf8_make_valid(text, (gssize)MIN(length, HEADER_BYTES));
    *header = (RunHeader){text, line, hf_sacct_is_rule(next)};
    g_autoptr(HfCsv) csv = parse_table(sample, header->has_rule, "", 1, NULL);
    /* The command may have been copied along, with its list of columns. */
    if (csv && hf_csv_line(csv, 0) == 1 && hf_runs_have_header(csv, 0) &&
        !strstr(hf_csv_cell(csv, 0, 0), "sacct "))
      return TRUE;
    text = next;
  }
  return FALSE;
}

gboolean hf_is_runs(const char *text)
{
  RunHeader header;

  return find_header(text, &header);
}

static gboolean is_success(const HfRunRecord *record)
{
  return record->status == HF_RUN_COMPLETED || record->status == HF_RUN_CACHED;
}

/* For each record, whether another one is a later attempt at the same task. Several tasks of
 * Nextflow may share a name, so one that succeeded always counts. */
static gboolean *find_retried(const GArray *records)
{
  g_autoptr(GHashTable) succeeded = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) later = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean *retried = g_new0(gboolean, records->len);

  for (guint i = 0; i < records->len; i++) {
    const HfRunRecord *record = &g_array_index(records, HfRunRecord, i);
    if (record->task && is_success(record))
      g_hash_table_add(succeeded, (char *)record->task);
  }
  for (guint i = records->len; i-- > 0;) {
    const HfRunRecord *record = &g_array_index(records, HfRunRecord, i);
    if (!record->task || record->status == HF_RUN_PENDING)
      continue;
    const gboolean has_later = !g_hash_table_add(later, (char *)record->task);
    if (record->status == HF_RUN_FAILED)
      retried[i] = has_later || g_hash_table_contains(succeeded, record->task);
    else if (record->id)
      retried[i] = has_later;
  }
  return retried;
}

static const char *last_part(const char *process)
{
  const char *colon = strrchr(process, ':');

  return colon && colon[1] ? colon + 1 : process;
}

/* The last parts of qualified names that more than one process has. */
static GHashTable *find_shared_names(const GArray *records)
{
  g_autoptr(GHashTable) processes = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) parts = g_hash_table_new(g_str_hash, g_str_equal);
  GHashTable *shared = g_hash_table_new(g_str_hash, g_str_equal);

  for (guint i = 0; i < records->len; i++) {
    const char *process = g_array_index(records, HfRunRecord, i).process;
    if (process && g_hash_table_add(processes, (char *)process) &&
        !g_hash_table_add(parts, (char *)last_part(process)))
      g_hash_table_add(shared, (char *)last_part(process));
  }
  return shared;
}

static const char *task_label(const HfRunRecord *record, GHashTable *shared_names)
{
  if (record->id || !g_str_has_prefix(record->name, record->process))
    return record->name;

  const char *part = last_part(record->process);
  return record->name + (g_hash_table_contains(shared_names, part) ? 0 : part - record->process);
}

/* "TRIM_a" of "TRIM (a)". `uses` counts how often each was asked for. */
static char *unused_id(const HfParsedGraph *parsed, const char *name, GHashTable *uses)
{
  GString *base = g_string_new(hf_excerpt(name).text);

  g_string_replace(base, "(", "", 0);
  g_string_replace(base, ")", "", 0);
  g_strdelimit(base->str, " ", '_');

  guint n = GPOINTER_TO_UINT(g_hash_table_lookup(uses, base->str));
  char *id = NULL;
  do {
    g_free(id);
    id = ++n > 1 ? g_strdup_printf("%s_%u", base->str, n) : g_strdup(base->str);
  } while (hf_parsed_graph_lookup(parsed, id) != HF_NO_VERTEX);
  g_hash_table_insert(uses, g_string_free(base, FALSE), GUINT_TO_POINTER(n));
  return id;
}

static gboolean add_task(HfParsedGraph *parsed, const HfRunRecord *record, const char *label,
                         GHashTable *uses, GError **error)
{
  g_autofree char *id = unused_id(parsed, record->id ? record->id : label, uses);
  const guint index = hf_parsed_graph_declare(parsed, id, record->line, error);

  if (index == HF_NO_VERTEX)
    return FALSE;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
  vertex->process = record->process;
  vertex->tag = record->tag;
  if (!isnan(record->seconds))
    hf_attributes_set_number(&vertex->attributes, HF_ATTRIBUTE_RUNTIME, record->seconds);
  return !label || g_str_equal(label, id) ||
         hf_parsed_graph_set(parsed, &vertex->attributes, HF_ATTRIBUTE_LABEL, "name", label,
                             record->line, error);
}

static void note_statuses(GArray *notes, const GArray *records, const gboolean *retried)
{
  guint n_retried = 0, n_cached = 0, n_pending = 0, n_incomplete = 0;
  const char *incomplete = NULL;

  for (guint i = 0; i < records->len; i++) {
    const HfRunRecord *record = &g_array_index(records, HfRunRecord, i);
    if (retried[i])
      n_retried++;
    else if (record->status == HF_RUN_CACHED)
      n_cached++;
    else if (record->status == HF_RUN_PENDING)
      n_pending++;
    else if (record->status != HF_RUN_COMPLETED && !n_incomplete++)
      incomplete = record->name ? record->name : record->id;
  }
  if (n_retried)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u attempt was left out, since its task ran again.",
                          "%u attempts were left out, since their tasks ran again.", n_retried),
                 n_retried);
  if (n_incomplete)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u task did not complete, so its runtime may be too short: “%s”.",
                          "%u tasks did not complete, so their runtimes may be too short; the "
                          "first is “%s”.",
                          n_incomplete),
                 n_incomplete, hf_excerpt(incomplete).text);
  if (n_pending)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u record of a job that had not started was left out.",
                          "%u records of jobs that had not started were left out.", n_pending),
                 n_pending);
  if (n_cached)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 ngettext("%u cached task counts with the runtime of its earlier run.",
                          "%u cached tasks count with the runtimes of their earlier runs.",
                          n_cached),
                 n_cached);
}

const char *hf_runs_independence_note(void)
{
  return _("Run records state no dependencies, so all tasks can run at once. To get them, import "
           "the workflow’s graph with these records as its trace (--trace).");
}

static gboolean refuse_header(const HfParsedGraph *parsed, GError **error)
{
  return hf_fail_at(error, parsed->file, 0,
                    _("the file is neither a trace of Nextflow nor what sacct prints"));
}

gboolean hf_read_runs_table(HfParsedGraph *parsed, HfCsv *csv, GError **error)
{
  const HfRunTool tool = hf_run_tool_find(csv, 0);

  if (tool == HF_RUN_TOOL_NONE)
    return refuse_header(parsed, error);
  if (!hf_parsed_graph_identify(parsed,
                                tool == HF_RUN_TOOL_SLURM ? "Slurm sacct" : _("Nextflow trace"),
                                HF_CONTENT_WORKFLOW, FALSE, error))
    return FALSE;

  g_autoptr(GArray) records = hf_run_records_read(parsed, csv, error);
  if (!records)
    return FALSE;

  g_autofree gboolean *retried = find_retried(records);
  g_autoptr(GHashTable) shared_names = find_shared_names(records);
  g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < records->len; i++) {
    const HfRunRecord *record = &g_array_index(records, HfRunRecord, i);
    if (!retried[i] && record->status != HF_RUN_PENDING &&
        !add_task(parsed, record, task_label(record, shared_names), uses, error))
      return FALSE;
    parsed->work_is_time |= !isnan(record->seconds);
  }
  parsed->has_records = TRUE;
  parsed->time_unit = HF_SECONDS;
  note_statuses(parsed->notes, records, retried);
  if (parsed->vertices->len > 1)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED, "%s", hf_runs_independence_note());
  return TRUE;
}

gboolean hf_read_runs(HfParsedGraph *parsed, const char *text, GError **error)
{
  RunHeader header;

  if (!find_header(text, &header))
    return refuse_header(parsed, error);

  g_autoptr(HfCsv) csv =
      parse_table(header.text, header.has_rule, parsed->file, header.line, error);
  return csv && hf_read_runs_table(parsed, csv, error);
}
