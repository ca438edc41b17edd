#include "io/import/workflows/run-records.h"

#include "io/import/tables/columns.h"
#include "io/import/workflows/sacct.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef struct {
  guint id, name, process, tag, status;
  guint time;
  guint duration;   /* Nextflow's time with the wait in the queue */
  guint start, end; /* of a job */
} RunColumns;

typedef struct {
  HfParsedGraph *parsed;
  const HfCsv *csv;
  HfRunTool tool;
  RunColumns columns;
  HfDecimalEvidence decimals;
  GArray *records;
  guint n_steps, n_durations, n_bare_times, n_other_rows;
  const char *cut; /* the first id or name that sacct cut short */
} RunReader;

/* Not hf_csv_find_column(): a header with a unit is not one that these tools write. */
static guint find_column(const HfCsv *csv, guint row, const char *names)
{
  guint best = HF_NO_COLUMN, best_rank = G_MAXUINT;

  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
    g_autofree char *folded = hf_name_fold(hf_csv_cell(csv, row, column));
    const guint rank = hf_name_rank(folded, names);
    if (rank && rank < best_rank) {
      best = column;
      best_rank = rank;
    }
  }
  return best;
}

static gboolean has_column(const HfCsv *csv, guint row, const char *names)
{
  return find_column(csv, row, names) != HF_NO_COLUMN;
}

/* A plan of tasks may have a name, a status and a duration too, but not these words in capitals. */
static gboolean has_nextflow_status(const HfCsv *csv, guint row)
{
  return row + 1 < hf_csv_n_rows(csv) &&
         hf_name_rank(hf_csv_cell(csv, row + 1, find_column(csv, row, "status")),
                      "COMPLETED CACHED FAILED ABORTED");
}

HfRunTool hf_run_tool_find(const HfCsv *csv, guint row)
{
  if (has_column(csv, row,
                 "predecessors predecessor dependson dependencies parents after successors "
                 "children"))
    return HF_RUN_TOOL_NONE;
  if (has_column(csv, row, "name process") &&
      (has_column(csv, row, "realtime nativeid peakrss") ||
       (has_column(csv, row, "hash workdir") && has_column(csv, row, "status exit duration")) ||
       (has_column(csv, row, "duration") && has_nextflow_status(csv, row))))
    return HF_RUN_TOOL_NEXTFLOW;
  if (has_column(csv, row, "taskid hash") && has_column(csv, row, "realtime"))
    return HF_RUN_TOOL_NEXTFLOW;
  if (!has_column(csv, row, "jobid jobidraw jobname"))
    return HF_RUN_TOOL_NONE;
  if (has_column(csv, row, "elapsed elapsedraw"))
    return HF_RUN_TOOL_SLURM;

  g_autofree char *work_names = hf_work_names();
  return has_column(csv, row, "state") && has_column(csv, row, "exitcode alloccpus end") &&
                 hf_csv_find_column(csv, row, work_names) == HF_NO_COLUMN
             ? HF_RUN_TOOL_SLURM
             : HF_RUN_TOOL_NONE;
}

static RunColumns find_columns(const HfCsv *csv, HfRunTool tool)
{
  const gboolean slurm = tool == HF_RUN_TOOL_SLURM;
  const char *task_names = has_column(csv, 0, "process") ? "name" : "name taskid hash";

  return (RunColumns){
      .id = find_column(csv, 0, slurm ? "jobid jobidraw" : ""),
      .name = find_column(csv, 0, slurm ? "jobname" : task_names),
      .process = find_column(csv, 0, slurm ? "" : "process"),
      .tag = find_column(csv, 0, slurm ? "" : "tag"),
      .status = find_column(csv, 0, slurm ? "state" : "status"),
      .time = find_column(csv, 0, slurm ? "elapsedraw elapsed" : "realtime"),
      .duration = find_column(csv, 0, slurm ? "" : "duration"),
      .start = find_column(csv, 0, slurm ? "start" : ""),
      .end = find_column(csv, 0, slurm ? "end" : ""),
  };
}

/* NULL for a cell without a value. */
static const char *text_at(const RunReader *reader, guint row, guint column)
{
  g_autofree char *text = hf_cell_trimmed(hf_csv_cell(reader->csv, row, column));

  return *text && !g_str_equal(text, "-") ? hf_parsed_graph_keep(reader->parsed, text) : NULL;
}

/* sacct may cut a state short. */
static HfRunStatus parse_status(const char *cell)
{
  static const struct {
    const char *names;
    HfRunStatus status;
  } states[] = {
      {"completed cd ok succeeded", HF_RUN_COMPLETED},
      {"cached", HF_RUN_CACHED},
      {"pending pd", HF_RUN_PENDING},
      {"failed f timeout to nodefail nf bootfail deadline preempted requeued outofmemory outofme "
       "oom",
       HF_RUN_FAILED},
  };
  g_autofree char *folded = hf_name_fold(cell);

  if (hf_cell_is_missing(cell) || (hf_sacct_is_cut(cell) && g_str_has_prefix("completed", folded)))
    return HF_RUN_COMPLETED;
  for (guint i = 0; i < G_N_ELEMENTS(states); i++)
    if (hf_name_rank(folded, states[i].names))
      return states[i].status;
  return HF_RUN_UNFINISHED;
}

static double time_between(const char *start, const char *end)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
  g_autoptr(GDateTime) from = g_date_time_new_from_iso8601(start, zone);
  g_autoptr(GDateTime) to = g_date_time_new_from_iso8601(end, zone);

  return from && to ? (double)g_date_time_difference(to, from) / G_TIME_SPAN_SECOND : NAN;
}

static gboolean read_time(RunReader *reader, guint row, double *seconds, GError **error)
{
  const HfCsv *csv = reader->csv;
  const RunColumns *columns = &reader->columns;
  const gboolean has_time = !hf_cell_is_missing(hf_csv_cell(csv, row, columns->time));
  const guint column = has_time ? columns->time : columns->duration;
  const char *cell = hf_csv_cell(csv, row, column);
  gboolean has_unit;

  if (hf_cell_is_missing(cell) || g_str_equal(cell, "INVALID")) {
    *seconds =
        time_between(hf_csv_cell(csv, row, columns->start), hf_csv_cell(csv, row, columns->end));
    return TRUE;
  }
  reader->n_durations += !has_time;
  if (reader->tool == HF_RUN_TOOL_SLURM && hf_sacct_parse_minutes(cell, seconds))
    return TRUE;
  if (reader->tool == HF_RUN_TOOL_SLURM && hf_sacct_is_cut(cell))
    return hf_fail_at(error, reader->parsed->file, hf_csv_line(csv, row),
                      _("sacct cut the time “%s” short; run it with --parsable2"),
                      hf_excerpt(cell).text);
  if (!hf_csv_time(csv, row, column, reader->decimals, seconds, &has_unit, error))
    return FALSE;
  reader->n_bare_times += !has_unit && *seconds != 0;
  if (!has_unit && reader->tool == HF_RUN_TOOL_NEXTFLOW)
    *seconds /= 1000;
  return TRUE;
}

static const char *keep_part(HfParsedGraph *parsed, const char *start, gsize length)
{
  g_autofree char *part = g_strndup(start, length);

  return hf_parsed_graph_keep(parsed, part);
}

/* Takes "PROCESS (tag)" apart, with `opening` for what is between the two. */
static void split_name(HfParsedGraph *parsed, const char *name, const char *opening,
                       HfRunRecord *record)
{
  const char *bracket = g_str_has_suffix(name, ")") ? strstr(name, opening) : NULL;

  record->process = bracket ? keep_part(parsed, name, bracket - name) : name;
  if (bracket) {
    const char *tag = bracket + strlen(opening);
    record->tag = keep_part(parsed, tag, strlen(tag) - 1);
  }
}

static void name_nextflow_task(const RunReader *reader, guint row, HfRunRecord *record)
{
  const char *process = text_at(reader, row, reader->columns.process);

  if (record->name)
    split_name(reader->parsed, record->name, " (", record);
  if (process)
    record->process = process;
  /* The name of a task without a tag has a running number in its place. */
  if (reader->columns.tag != HF_NO_COLUMN)
    record->tag = text_at(reader, row, reader->columns.tag);
  if (!record->name && process && record->tag) {
    g_autofree char *name = g_strdup_printf("%s (%s)", process, record->tag);
    record->name = hf_parsed_graph_keep(reader->parsed, name);
  }
  record->task = record->name = record->name ? record->name : process;
}

static void name_job(RunReader *reader, HfRunRecord *record)
{
  const gboolean is_whole = record->id && !hf_sacct_is_cut(record->id);
  const char *array_index = is_whole ? strchr(record->id, '_') : NULL;

  record->task = is_whole ? record->id : NULL;
  record->process = record->name;
  record->tag = array_index ? array_index + 1 : NULL;
  /* As Nextflow names the jobs that it submits. */
  if (record->name && g_str_has_prefix(record->name, "nf-"))
    split_name(reader->parsed, record->name + strlen("nf-"), "_(", record);
  if (!reader->cut && record->id && !is_whole)
    reader->cut = record->id;
  if (!reader->cut && record->name && hf_sacct_is_cut(record->name))
    reader->cut = record->name;
}

/* An id may be cut short before its dot, and JobID may not have been asked for. */
static gboolean is_step(const RunReader *reader, const HfRunRecord *record)
{
  const GArray *records = reader->records;
  const char *id = record->id;
  const char *job =
      records->len ? g_array_index(records, HfRunRecord, records->len - 1).task : NULL;

  if (id && (hf_sacct_is_step(id) || !hf_sacct_is_cut(id)))
    return hf_sacct_is_step(id);
  return (record->name && hf_name_rank(record->name, "batch extern")) ||
         (id && job && strncmp(id, job, strlen(id) - 1) == 0);
}

/* A process may be called SUM too, but its row has all its cells. */
static gboolean is_total(const HfCsv *csv, guint row)
{
  if (!hf_cell_is_total(hf_csv_cell(csv, row, 0)))
    return FALSE;
  for (guint column = 1; column < hf_csv_n_cells(csv, 0); column++)
    if (!*hf_csv_cell(csv, row, column))
      return TRUE;
  return FALSE;
}

static gboolean read_record(RunReader *reader, guint row, GError **error)
{
  const HfCsv *csv = reader->csv;
  HfRunRecord record = {.line = hf_csv_line(csv, row)};

  if (hf_csv_repeats_header(csv, row))
    return TRUE;
  if (hf_csv_n_cells(csv, row) == 1 || is_total(csv, row)) {
    reader->n_other_rows++;
    return TRUE;
  }
  if (!hf_csv_check_width(csv, row, error))
    return FALSE;

  record.id = text_at(reader, row, reader->columns.id);
  record.name = text_at(reader, row, reader->columns.name);
  if (reader->tool == HF_RUN_TOOL_NEXTFLOW) {
    name_nextflow_task(reader, row, &record);
  } else if (is_step(reader, &record)) {
    reader->n_steps++;
    return TRUE;
  } else {
    name_job(reader, &record);
  }
  if (!record.id && !record.name)
    return hf_fail_at(error, reader->parsed->file, record.line, _("the row names no task"));
  record.status = parse_status(hf_csv_cell(csv, row, reader->columns.status));
  if (!hf_parsed_graph_room_for_vertices(reader->parsed, reader->records->len + 1, record.line,
                                         error) ||
      !read_time(reader, row, &record.seconds, error))
    return FALSE;
  g_array_append_val(reader->records, record);
  return TRUE;
}

static void note_times(const RunReader *reader)
{
  GArray *notes = reader->parsed->notes;
  const RunColumns *columns = &reader->columns;
  const gboolean slurm = reader->tool == HF_RUN_TOOL_SLURM;

  hf_csv_note_decimals(reader->csv, reader->decimals, notes);
  if (reader->n_durations)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u record has no “realtime”, so its “duration” was taken, which "
                          "includes the wait in the queue.",
                          "%u records have no “realtime”, so their “duration” was taken, which "
                          "includes the wait in the queue.",
                          reader->n_durations),
                 reader->n_durations);
  if (reader->n_bare_times && !slurm)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 _("Times without a unit were read as milliseconds, as in a raw trace."));
  if (reader->n_bare_times && slurm && !has_column(reader->csv, 0, "elapsedraw"))
    hf_notes_add(notes, HF_NOTE_CHANGED, _("Times without a unit were read as seconds."));
  if (slurm && columns->time == HF_NO_COLUMN &&
      (columns->start == HF_NO_COLUMN || columns->end == HF_NO_COLUMN))
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("There is no column “Elapsed”; run sacct with "
                   "--format=JobID,JobName,Elapsed,State to get the runtimes."));
}

static void note_rows(const RunReader *reader)
{
  GArray *notes = reader->parsed->notes;

  if (reader->n_steps)
    hf_notes_add(notes, HF_NOTE_LEFT_OUT,
                 ngettext("%u job step was left out; its time is part of its job’s.",
                          "%u job steps were left out; their time is part of their jobs’.",
                          reader->n_steps),
                 reader->n_steps);
  if (reader->n_other_rows)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u row that is no record of a run was skipped.",
                          "%u rows that are no records of a run were skipped.",
                          reader->n_other_rows),
                 reader->n_other_rows);
  if (reader->n_steps && reader->columns.id == HF_NO_COLUMN)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("There is no column “JobID”, so steps that srun started count as jobs; run "
                   "sacct with --allocations."));
  if (reader->cut)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("sacct cut names such as “%s” short; with --parsable2 it prints them in full."),
                 hf_excerpt(reader->cut).text);
}

GArray *hf_run_records_read(HfParsedGraph *parsed, const HfCsv *csv, GError **error)
{
  g_autoptr(GArray) records = g_array_new(FALSE, FALSE, sizeof(HfRunRecord));
  const HfRunTool tool = hf_run_tool_find(csv, 0);
  RunReader reader = {parsed, csv, tool, find_columns(csv, tool), .records = records};

  hf_csv_gather_decimals(csv, reader.columns.time, &reader.decimals);
  hf_csv_gather_decimals(csv, reader.columns.duration, &reader.decimals);
  for (guint row = 1; row < hf_csv_n_rows(csv); row++)
    if (g_cancellable_set_error_if_cancelled(parsed->cancellable, error) ||
        !read_record(&reader, row, error))
      return NULL;
  note_times(&reader);
  note_rows(&reader);
  return g_steal_pointer(&records);
}
