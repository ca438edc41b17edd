#include "io/export/graph.h"

#include "io/export/csv.h"
#include "model/graph.h"
#include "model/number.h"
#include "model/schema.h"
#include "model/units.h"

#include <math.h>

/* Graphviz refuses a string of more than 16,384 bytes in one piece. */
#define DOT_PIECE 4000

static gboolean tasks_fail(const HfModel *model)
{
  return hf_property_applies(hf_property_find(HF_TAG_TASK, "failure-rate"), hf_model_kind(model),
                             NULL);
}

/* Graphviz reads entities in labels, but not in names. */
static void append_quoted(GString *dot, const char *text, gboolean is_label)
{
  gsize piece_start = dot->len;

  g_string_append_c(dot, '"');
  for (const char *c = text; *c; c = g_utf8_next_char(c)) {
    if (dot->len - piece_start > DOT_PIECE) {
      g_string_append(dot, "\" + \"");
      piece_start = dot->len;
    }
    if (*c == '"' || *c == '\\')
      g_string_append_printf(dot, "\\%c", *c);
    else if (*c == '\n')
      g_string_append(dot, "\\n");
    else if (is_label && (*c == '&' || *c == '\r'))
      g_string_append(dot, *c == '&' ? "&amp;" : "&#13;");
    else
      g_string_append_len(dot, c, g_utf8_next_char(c) - c);
  }
  g_string_append_c(dot, '"');
}

static void append_dot_task(GString *dot, const HfModel *model, const HfTask *task)
{
  g_string_append(dot, "  ");
  append_quoted(dot, task->base.id, FALSE);
  g_string_append_printf(dot, " [size=\"%s\"", hf_number_exact(task->work).text);
  if (task->base.label) {
    g_string_append(dot, ", label=");
    append_quoted(dot, task->base.label, TRUE);
  }
  if (tasks_fail(model))
    g_string_append_printf(dot, ", failure_rate=\"%s\"", hf_number_exact(task->failure_rate).text);
  /* A “shape” is how Graphviz draws it. */
  if (task->shape != 1)
    g_string_append_printf(dot, ", weibull_shape=\"%s\"", hf_number_exact(task->shape).text);
  if (!isnan(task->base.x) && !isnan(task->base.y))
    g_string_append_printf(dot, ", pos=\"%s,%s\"", hf_number_exact(task->base.x).text,
                           hf_number_exact(0 - task->base.y).text);
  g_string_append(dot, "];\n");
}

char *hf_export_dot(const HfModel *model)
{
  const HfRoot *root = hf_model_root(model);
  GString *dot = g_string_new("digraph workflow {\n");

  if (root->title) {
    g_string_append(dot, "  title=");
    append_quoted(dot, root->title, TRUE);
    g_string_append(dot, ";\n");
  }
  g_string_append_printf(dot, "  time_unit=\"%s\";\n  node [shape=box, style=rounded];\n",
                         hf_time_unit_symbol(root->time_unit));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_TASK); i++)
    append_dot_task(dot, model, hf_model_task_at(model, i));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_DEPENDENCY); i++) {
    const HfDependency *dependency = hf_model_dependency_at(model, i);
    g_string_append(dot, "  ");
    append_quoted(dot, hf_model_get(model, dependency->from)->id, FALSE);
    g_string_append(dot, " -> ");
    append_quoted(dot, hf_model_get(model, dependency->to)->id, FALSE);
    if (dependency->transfer_time || dependency->transfer_failure)
      g_string_append_printf(dot, " [transfer_time=\"%s\", transfer_failure=\"%s\"]",
                             hf_number_exact(dependency->transfer_time).text,
                             hf_number_exact(dependency->transfer_failure).text);
    g_string_append(dot, ";\n");
  }
  g_string_append(dot, "}\n");
  return g_string_free(dot, FALSE);
}

typedef enum {
  COLUMN_TASK,
  COLUMN_WORK,
  COLUMN_PREDECESSORS,
  COLUMN_LABEL,
  COLUMN_FAILURE_RATE,
  COLUMN_SHAPE,
  COLUMN_TRANSFER_TIMES,
  COLUMN_TRANSFER_FAILURES,
  COLUMN_X,
  COLUMN_Y,
  N_COLUMNS
} WorkflowColumn;

static void choose_columns(const HfModel *model, gboolean used[N_COLUMNS])
{
  used[COLUMN_TASK] = used[COLUMN_WORK] = used[COLUMN_PREDECESSORS] = TRUE;
  used[COLUMN_FAILURE_RATE] = tasks_fail(model);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_TASK); i++) {
    const HfElement *task = hf_model_at(model, HF_TAG_TASK, i);
    used[COLUMN_LABEL] |= task->label != NULL;
    used[COLUMN_SHAPE] |= hf_as_task(task)->shape != 1;
    used[COLUMN_Y] = used[COLUMN_X] |= !isnan(task->x);
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_DEPENDENCY); i++) {
    used[COLUMN_TRANSFER_TIMES] |= hf_model_dependency_at(model, i)->transfer_time != 0;
    used[COLUMN_TRANSFER_FAILURES] |= hf_model_dependency_at(model, i)->transfer_failure != 0;
  }
}

/* An entry for each predecessor, between spaces, which no id has. */
static void write_list(HfCsvWriter *writer, const HfModel *model, const HfGraph *before, guint task,
                       WorkflowColumn column)
{
  g_autoptr(GString) list = g_string_new(NULL);

  for (guint arc = before->first[task]; arc < before->first[task + 1]; arc++) {
    const HfDependency *dependency = hf_model_dependency_at(model, before->arcs[arc].edge);
    if (list->len)
      g_string_append_c(list, ' ');
    if (column == COLUMN_PREDECESSORS)
      g_string_append(list, hf_model_at(model, HF_TAG_TASK, before->arcs[arc].vertex)->id);
    else
      g_string_append(list, hf_number_exact(column == COLUMN_TRANSFER_TIMES
                                                ? dependency->transfer_time
                                                : dependency->transfer_failure)
                                .text);
  }
  hf_csv_write_text(writer, list->str);
}

static void write_cell(HfCsvWriter *writer, const HfModel *model, const HfGraph *before,
                       guint index, WorkflowColumn column)
{
  const HfTask *task = hf_model_task_at(model, index);

  if (column == COLUMN_TASK || column == COLUMN_LABEL)
    hf_csv_write_text(writer, column == COLUMN_TASK ? task->base.id : task->base.label);
  else if (column == COLUMN_WORK || column == COLUMN_FAILURE_RATE)
    hf_csv_write_number(writer, column == COLUMN_WORK ? task->work : task->failure_rate);
  else if (column == COLUMN_SHAPE)
    hf_csv_write_number(writer, task->shape);
  else if (column == COLUMN_X || column == COLUMN_Y)
    hf_csv_write_number(writer, column == COLUMN_X ? task->base.x : task->base.y);
  else
    write_list(writer, model, before, index, column);
}

char *hf_export_workflow_csv(const HfModel *model)
{
  const char *unit = hf_time_unit_symbol(hf_model_root(model)->time_unit);
  g_autofree char *rate = g_strdup_printf("failure-rate (1/%s)", unit);
  g_autofree char *times = g_strdup_printf("transfer-times (%s)", unit);
  const char *headers[N_COLUMNS] = {"task",  "work", "predecessors",      "label", rate,
                                    "shape", times,  "transfer-failures", "x",     "y"};
  g_autoptr(HfGraph) before = hf_graph_predecessors(model);
  HfCsvWriter writer = {.text = g_string_new(NULL)};
  gboolean used[N_COLUMNS] = {FALSE};

  choose_columns(model, used);
  for (WorkflowColumn column = 0; column < N_COLUMNS; column++)
    if (used[column])
      hf_csv_write_text(&writer, headers[column]);
  hf_csv_end_row(&writer);
  for (guint task = 0; task < hf_model_count(model, HF_TAG_TASK); task++) {
    for (WorkflowColumn column = 0; column < N_COLUMNS; column++)
      if (used[column])
        write_cell(&writer, model, before, task, column);
    hf_csv_end_row(&writer);
  }
  return g_string_free(writer.text, FALSE);
}
