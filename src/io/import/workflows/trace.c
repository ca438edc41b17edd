/* The time is linear in the two graphs and the result: each look-up makes a dependency. */
#include "io/import/workflows/trace.h"

#include "io/import/readers.h"
#include "io/import/workflows/process-index.h"
#include "io/import/workflows/runs.h"
#include "model/error.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <string.h>

/* What the record says of a task, or what cannot be shared by the tasks of a process. */
#define OWN_ATTRIBUTES                                                                             \
  (1U << HF_ATTRIBUTE_WORK | 1U << HF_ATTRIBUTE_RUNTIME | 1U << HF_ATTRIBUTE_SIZE |                \
   1U << HF_ATTRIBUTE_WEIGHT | 1U << HF_ATTRIBUTE_X | 1U << HF_ATTRIBUTE_Y)

typedef struct JoinedTask {
  guint process; /* a vertex of the workflow, HF_NO_VERTEX or HF_SEVERAL_VERTICES */
  const char *tag;
  const struct JoinedTask *next_of_process, *next_of_tag;
} JoinedTask;

typedef struct {
  const HfParsedGraph *workflow, *trace;
  HfParsedGraph *joined;
  JoinedTask *tasks;        /* for each record */
  const JoinedTask **first; /* for each vertex of the workflow */
  GHashTable *first_of_tag; /* a set of JoinedTask, by process and tag */
  gboolean paired_by_number;
} TraceJoin;

gboolean hf_import_is_trace(const HfParsedGraph *parsed)
{
  return parsed->has_records;
}

static guint hash_task(gconstpointer data)
{
  const JoinedTask *task = data;

  return g_str_hash(task->tag) + task->process * 2654435761U;
}

static gboolean equal_tasks(gconstpointer a, gconstpointer b)
{
  const JoinedTask *first = a, *second = b;

  return first->process == second->process && g_str_equal(first->tag, second->tag);
}

static gboolean has_process(const JoinedTask *task)
{
  return task->process < HF_SEVERAL_VERTICES;
}

/* Ids count only if no name matches: the small numbers of a graph's nodes meet them by chance. */
static gboolean match_records(TraceJoin *join)
{
  g_autoptr(HfProcessIndex) index = hf_process_index_new(join->workflow);
  const guint n = join->trace->vertices->len;
  gboolean by_name = FALSE, by_id = FALSE;

  for (guint i = 0; i < n; i++) {
    const HfParsedVertex *record = hf_parsed_graph_vertex(join->trace, i);
    join->tasks[i].tag = record->tag;
    join->tasks[i].process =
        record->process ? hf_process_index_find(index, record->process) : HF_NO_VERTEX;
    by_name |= has_process(&join->tasks[i]);
  }
  for (guint i = 0; i < n; i++) {
    JoinedTask *task = &join->tasks[i];
    if (by_name && task->process != HF_SEVERAL_VERTICES)
      continue;
    const guint vertex =
        hf_process_index_find_job(index, hf_parsed_graph_vertex(join->trace, i)->name);
    task->process = vertex == HF_NO_VERTEX ? task->process : vertex;
    by_id |= has_process(task);
  }
  if (by_id)
    hf_notes_add(join->joined->notes, HF_NOTE_ASSUMED,
                 _("Jobs were matched to the workflow by their ids."));
  return by_name || by_id;
}

static void group_tasks(TraceJoin *join)
{
  for (guint i = join->trace->vertices->len; i-- > 0;) {
    JoinedTask *task = &join->tasks[i];
    if (!has_process(task))
      continue;
    task->next_of_process = join->first[task->process];
    join->first[task->process] = task;
    if (task->tag) {
      task->next_of_tag = g_hash_table_lookup(join->first_of_tag, task);
      g_hash_table_add(join->first_of_tag, task);
    }
  }
}

static gboolean add_tasks(TraceJoin *join, GError **error)
{
  HfParsedGraph *joined = join->joined;

  for (guint i = 0; i < join->trace->vertices->len; i++) {
    const HfParsedVertex *record = hf_parsed_graph_vertex(join->trace, i);
    const HfParsedVertex *process =
        has_process(&join->tasks[i])
            ? hf_parsed_graph_vertex(join->workflow, join->tasks[i].process)
            : NULL;
    if (hf_parsed_graph_declare(joined, record->name, process ? process->line : 0, error) ==
        HF_NO_VERTEX)
      return FALSE;

    HfAttributes *attributes = &hf_parsed_graph_vertex(joined, i)->attributes;
    for (guint a = 0; process && a < HF_N_NUMERIC_ATTRIBUTES; a++)
      if (hf_attributes_have(&process->attributes, a) && !(OWN_ATTRIBUTES & 1U << a))
        hf_attributes_set_number(attributes, a, process->attributes.numbers[a]);
    if (record->attributes.label)
      hf_attributes_set_label(attributes, hf_parsed_graph_keep(joined, record->attributes.label));
    if (hf_attributes_have(&record->attributes, HF_ATTRIBUTE_RUNTIME))
      hf_attributes_set_number(
          attributes, HF_ATTRIBUTE_RUNTIME,
          hf_dimension_convert(HF_DIMENSION_TIME, record->attributes.numbers[HF_ATTRIBUTE_RUNTIME],
                               join->trace->time_unit, joined->time_unit));
  }
  return TRUE;
}

/* The workflow without the processes that have no records. The line of each vertex is its index in
 * the workflow. */
static HfParsedGraph *processes_that_ran(const TraceJoin *join, GError **error)
{
  const HfParsedGraph *workflow = join->workflow;
  g_autoptr(HfParsedGraph) graph =
      hf_parsed_graph_new(workflow->file, HF_CONTENT_WORKFLOW, join->joined->cancellable);
  g_autofree gboolean *idle = g_new0(gboolean, workflow->vertices->len);

  for (guint i = 0; i < workflow->vertices->len; i++) {
    const HfParsedVertex vertex = {.line = i};
    g_array_append_val(graph->vertices, vertex);
    idle[i] = !join->first[i];
  }
  for (guint i = 0; i < workflow->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(workflow, i);
    HfAttributes attributes = *hf_parsed_graph_edge_attributes(workflow, edge);
    attributes.given &= (1U << HF_N_NUMERIC_ATTRIBUTES) - 1;
    attributes.label = attributes.id = NULL;
    if (!hf_parsed_graph_connect(graph, edge->from, edge->to, edge->line, &attributes, error))
      return NULL;
  }
  return hf_parsed_graph_bypass(graph, idle, error) ? g_steal_pointer(&graph) : NULL;
}

static gboolean connect_task(TraceJoin *join, const JoinedTask *task, guint upstream, guint line,
                             const HfAttributes *attributes, GError **error)
{
  const JoinedTask *same_tag =
      task->tag ? g_hash_table_lookup(join->first_of_tag,
                                      &(JoinedTask){.process = upstream, .tag = task->tag})
                : NULL;

  join->paired_by_number |= same_tag && join->first[upstream]->next_of_process &&
                            !task->tag[strspn(task->tag, "0123456789")];
  for (const JoinedTask *from = same_tag ? same_tag : join->first[upstream]; from;
       from = same_tag ? from->next_of_tag : from->next_of_process)
    if (!hf_parsed_graph_connect(join->joined, from - join->tasks, task - join->tasks, line,
                                 attributes, error))
      return FALSE;
  return TRUE;
}

static gboolean add_dependencies(TraceJoin *join, GError **error)
{
  g_autoptr(HfParsedGraph) graph = processes_that_ran(join, error);

  for (guint i = 0; graph && i < graph->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(graph, i);
    const guint from = hf_parsed_graph_vertex(graph, edge->from)->line;
    const guint to = hf_parsed_graph_vertex(graph, edge->to)->line;
    for (const JoinedTask *task = join->first[to]; task; task = task->next_of_process)
      if (!connect_task(join, task, from, edge->line, hf_parsed_graph_edge_attributes(graph, edge),
                        error))
        return FALSE;
  }
  return graph != NULL;
}

/* How many records have that for their process, and the name of the first. */
static guint count_records(const TraceJoin *join, guint process, const char **name)
{
  guint n = 0;

  for (guint i = 0; i < join->trace->vertices->len; i++)
    if (join->tasks[i].process == process && !n++)
      *name = hf_process_name(hf_parsed_graph_vertex(join->trace, i));
  return n;
}

static void note_unmatched(const TraceJoin *join)
{
  GArray *notes = join->joined->notes;
  const char *name = NULL;
  guint n = 0;

  for (guint i = 0; i < join->workflow->vertices->len; i++)
    if (!join->first[i] && !n++)
      name = hf_process_name(hf_parsed_graph_vertex(join->workflow, i));
  if (n)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u process has no record and was left out, with the dependencies "
                          "through it kept: “%s”.",
                          "%u processes have no record and were left out, with the dependencies "
                          "through them kept; the first is “%s”.",
                          n),
                 n, hf_excerpt(name).text);
  if ((n = count_records(join, HF_NO_VERTEX, &name)))
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u record matches no process, and is a task without dependencies: “%s”.",
                          "%u records match no process, and are tasks without dependencies; the "
                          "first is “%s”.",
                          n),
                 n, hf_excerpt(name).text);
  if ((n = count_records(join, HF_SEVERAL_VERTICES, &name)))
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u record matches several processes, and is a task without "
                          "dependencies: “%s”.",
                          "%u records match several processes, and are tasks without dependencies; "
                          "the first is “%s”.",
                          n),
                 n, hf_excerpt(name).text);
}

/* The result has the trace's unit, so the builder cannot tell that the rates had none. */
static void note_bare_rates(const TraceJoin *join)
{
  const HfParsedGraph *joined = join->joined;
  guint32 given = 0;

  for (guint i = 0; i < joined->vertices->len; i++)
    given |= hf_parsed_graph_vertex(joined, i)->attributes.given;
  if (join->workflow->time_unit == HF_N_TIME_UNITS &&
      given & (1U << HF_ATTRIBUTE_FAILURE_RATE | 1U << HF_ATTRIBUTE_MTBF))
    hf_notes_add(joined->notes, HF_NOTE_ASSUMED,
                 _("The file’s failure rates name no unit of time, and were taken as 1/%s."),
                 hf_time_unit_symbol(joined->time_unit));
}

static void note_rule(const TraceJoin *join)
{
  GArray *notes = join->joined->notes;

  hf_notes_add(notes, HF_NOTE_ASSUMED,
               _("Each record is a task. It waits for the upstream process’s task with the same "
                 "tag, or for all of that process’s tasks where there is none."));
  if (join->paired_by_number)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 _("Tasks with the same running number were paired, though they need not have "
                   "worked on the same data."));
}

static gboolean refuse_unmatched(const TraceJoin *join, GError **error)
{
  const char *name = NULL;

  if (count_records(join, HF_SEVERAL_VERTICES, &name))
    return hf_fail_at(error, join->trace->file, 0,
                      _("the records cannot be joined to %s, where several processes have the name "
                        "“%s”"),
                      join->workflow->file, hf_excerpt(name).text);
  return hf_fail_at(
      error, join->trace->file, 0,
      _("no record matches a process in %s: the records have names such as “%s”, and the "
        "processes such as “%s”"),
      join->workflow->file,
      hf_excerpt(hf_process_name(hf_parsed_graph_vertex(join->trace, 0))).text,
      hf_excerpt(hf_process_name(hf_parsed_graph_vertex(join->workflow, 0))).text);
}

static gboolean check_graphs(const HfParsedGraph *workflow, const HfParsedGraph *trace,
                             GError **error)
{
  if (!hf_import_is_trace(trace))
    return hf_fail_at(error, trace->file, 0,
                      _("this file (%s) holds no run records: a trace is that of Nextflow, or what "
                        "sacct prints"),
                      trace->format);
  if (hf_import_is_trace(workflow) || workflow->content != HF_CONTENT_WORKFLOW)
    return hf_fail_at(error, workflow->file, 0,
                      _("this file (%s) holds no graph of processes to join the records to"),
                      workflow->format);
  return TRUE;
}

static HfParsedGraph *empty_result(const HfParsedGraph *workflow, const HfParsedGraph *trace)
{
  HfParsedGraph *joined =
      hf_parsed_graph_new(workflow->file, HF_CONTENT_WORKFLOW, trace->cancellable);

  joined->format = g_strdup_printf("%s + %s", workflow->format, trace->format);
  joined->title = workflow->title ? hf_parsed_graph_keep(joined, workflow->title) : NULL;
  joined->mission_time = workflow->mission_time;
  joined->time_unit =
      workflow->time_unit == HF_N_TIME_UNITS ? trace->time_unit : workflow->time_unit;
  joined->work_is_time = trace->work_is_time;
  hf_notes_add_all(joined->notes, workflow->notes);
  for (guint i = 0; i < trace->notes->len; i++) {
    const HfNote *note = &g_array_index(trace->notes, HfNote, i);
    if (!g_str_equal(note->text, hf_runs_independence_note()))
      hf_notes_add(joined->notes, note->type, "%s", note->text);
  }
  return joined;
}

HfParsedGraph *hf_import_join_trace(const HfParsedGraph *workflow, const HfParsedGraph *trace,
                                    GError **error)
{
  if (!check_graphs(workflow, trace, error))
    return NULL;

  g_autoptr(HfParsedGraph) joined = empty_result(workflow, trace);
  g_autofree JoinedTask *tasks = g_new0(JoinedTask, trace->vertices->len);
  g_autofree const JoinedTask **first = g_new0(const JoinedTask *, workflow->vertices->len);
  g_autoptr(GHashTable) first_of_tag = g_hash_table_new(hash_task, equal_tasks);
  TraceJoin join = {workflow, trace, joined, tasks, first, first_of_tag, FALSE};

  if (!match_records(&join)) {
    refuse_unmatched(&join, error);
    return NULL;
  }
  group_tasks(&join);
  if (!add_tasks(&join, error) || !add_dependencies(&join, error))
    return NULL;
  note_unmatched(&join);
  note_rule(&join);
  note_bare_rates(&join);
  return g_steal_pointer(&joined);
}
