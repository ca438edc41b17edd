#include "io/import/dot/dot-dialects.h"

#include "io/import/readers.h"
#include "io/import/workflows/nextflow.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

static const HfDotLook *look_of(const HfDotDrawing *drawing, guint vertex)
{
  return &g_array_index(drawing->looks, HfDotLook, vertex);
}

static const char *label_of(const HfParsedGraph *parsed, guint vertex)
{
  return hf_parsed_graph_vertex(parsed, vertex)->attributes.label;
}

static gboolean is_blank(const char *label)
{
  return label && !*label;
}

/* Such a node is a task, however it is drawn. */
static gboolean has_work(const HfParsedGraph *parsed, guint vertex)
{
  for (HfAttribute work = HF_ATTRIBUTE_WORK; work <= HF_ATTRIBUTE_WEIGHT; work++)
    if (hf_attributes_have(&hf_parsed_graph_vertex(parsed, vertex)->attributes, work))
      return TRUE;
  return FALSE;
}

static void name_dialect(HfParsedGraph *parsed, const char *tool)
{
  g_free(parsed->format);
  parsed->format = g_strdup_printf("DOT (%s)", tool);
}

/* Whether a job is up to date says what is on one disk on one day, so such jobs stay tasks. */
static void note_up_to_date(HfParsedGraph *parsed, const HfDotDrawing *drawing)
{
  guint n = 0;

  for (guint i = 0; i < parsed->vertices->len; i++)
    n += look_of(drawing, i)->style == HF_DOT_STYLE_DASHED;
  if (n)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u job is up to date (dashed), so Snakemake would skip it. It counts as "
                          "a task, as in a run with --forceall.",
                          "%u jobs are up to date (dashed), so Snakemake would skip them. They "
                          "count as tasks, as in a run with --forceall.",
                          n),
                 n);
}

/* cwltool colors a workflow's inputs and outputs, and CWL Viewer also its default values. */
static gboolean mark_cwl_parameters(const HfParsedGraph *parsed, const HfDotDrawing *drawing,
                                    gboolean *data)
{
  gboolean found = FALSE;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfDotFill fill = look_of(drawing, i)->fill;
    data[i] = (fill == HF_DOT_FILL_CWL_PARAMETER || fill == HF_DOT_FILL_CWL_DEFAULT) &&
              !has_work(parsed, i);
    found |= data[i] && fill == HF_DOT_FILL_CWL_PARAMETER;
  }
  return found;
}

/* Early versions of cwltool label a step "step (tool.cwl)", and leave the rest without labels:
 * octagons for the workflow's parameters, and boxes for those of steps. */
static gboolean mark_cwl_ports(const HfParsedGraph *parsed, const HfDotDrawing *drawing,
                               gboolean *data)
{
  gboolean has_step = FALSE, has_octagon = FALSE;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const char *name = hf_parsed_graph_vertex(parsed, i)->name, *label = label_of(parsed, i);
    const gboolean is_step =
        label && g_str_has_prefix(label, name) && g_str_has_prefix(label + strlen(name), " (");
    if ((label && !is_step) || has_work(parsed, i))
      return FALSE;
    data[i] = !is_step;
    has_step |= is_step;
    has_octagon |= look_of(drawing, i)->shape == HF_DOT_SHAPE_OCTAGON;
  }
  return has_step && has_octagon;
}

/* A step that no other step is next to has only its address, as in file:///home/a/wf.cwl#trim. */
static void label_cwl_steps(HfParsedGraph *parsed)
{
  for (guint i = 0; i < parsed->vertices->len; i++) {
    HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    const char *fragment = strrchr(vertex->name, '#');
    if (fragment && !vertex->attributes.label)
      hf_attributes_set_label(&vertex->attributes, fragment + 1);
  }
}

/* One of Python's, which has 64 bits or 32. */
static gboolean is_hash(const char *name)
{
  const gsize length = strlen(name += *name == '-');

  return length >= 7 && strspn(name, "0123456789") == length;
}

/* Whether each node that is not data has one edge out, and that to data. */
static gboolean each_has_one_result(const HfParsedGraph *parsed, const gboolean *data)
{
  g_autofree guint *n_results = g_new0(guint, parsed->vertices->len);

  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    if (!data[edge->from] && !data[edge->to])
      return FALSE;
    n_results[edge->from]++;
  }
  for (guint i = 0; i < parsed->vertices->len; i++)
    if (!data[i] && n_results[i] != 1)
      return FALSE;
  return TRUE;
}

/* Dask draws a function as a circle whose id is a hash, and data as a box that is blank or shows
 * the index of a chunk. With collapse_outputs, only the inputs are boxes. People draw circles and
 * boxes too, so the shapes alone do not tell. */
static gboolean mark_dask_data(const HfParsedGraph *parsed, const HfDotDrawing *drawing,
                               gboolean *data)
{
  gboolean hashes = TRUE, blank = TRUE, indices = TRUE;
  guint n_data = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfDotShape shape = look_of(drawing, i)->shape;
    const char *label = label_of(parsed, i);
    data[i] = shape == HF_DOT_SHAPE_BOX;
    if (has_work(parsed, i) || (!data[i] && (shape != HF_DOT_SHAPE_CIRCLE || is_blank(label))))
      return FALSE;
    n_data += data[i];
    hashes &= data[i] || is_hash(hf_parsed_graph_vertex(parsed, i)->name);
    blank &= !data[i] || is_blank(label);
    indices &= !data[i] || (label && !label[strspn(label, "0123456789(), ")]);
  }
  if (n_data == parsed->vertices->len)
    return FALSE;
  return hashes ||
         (n_data && (blank || (indices && drawing->upwards) ||
                     ((indices || drawing->upwards) && each_has_one_result(parsed, data))));
}

/* Circles and boxes that take turns may be functions and their data, or a Petri net. */
static void note_possible_data(HfParsedGraph *parsed, const HfDotDrawing *drawing)
{
  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    const HfDotShape from = look_of(drawing, edge->from)->shape,
                     to = look_of(drawing, edge->to)->shape;
    if (from == to || has_work(parsed, from == HF_DOT_SHAPE_BOX ? edge->from : edge->to) ||
        (from != HF_DOT_SHAPE_BOX && from != HF_DOT_SHAPE_CIRCLE) ||
        (to != HF_DOT_SHAPE_BOX && to != HF_DOT_SHAPE_CIRCLE))
      return;
  }
  if (parsed->edges->len > 2)
    hf_notes_add(
        parsed->notes, HF_NOTE_CHANGED,
        _("Circles and boxes take turns, and all became tasks. If the boxes are data, as in "
          "Dask, give them empty labels."));
}

static gboolean bypass_data(HfParsedGraph *parsed, const char *tool, const gboolean *data,
                            GError **error)
{
  const guint n_vertices = parsed->vertices->len;

  name_dialect(parsed, tool);
  if (!hf_parsed_graph_bypass(parsed, data, error))
    return FALSE;
  if (!parsed->vertices->len)
    return hf_fail_at(error, parsed->file, 0,
                      _("the graph has only data, and no step or process that could be a task"));

  const guint n = n_vertices - parsed->vertices->len;
  if (n)
    hf_notes_add(
        parsed->notes, HF_NOTE_ASSUMED,
        ngettext("%u node was taken for data, as %s draws it: not a task, but a dependency "
                 "between the tasks that it joins.",
                 "%u nodes were taken for data, as %s draws it: not tasks, but "
                 "dependencies between the tasks that they join.",
                 n),
        n, tool);
  return TRUE;
}

/* Nextflow draws a channel as a point, and an operator as a circle without a label. */
static gboolean bypass_channels(HfParsedGraph *parsed, const HfDotDrawing *drawing,
                                gboolean *marked, GError **error)
{
  gboolean has_its_ids = TRUE, has_point = FALSE, has_circle = FALSE;
  guint n = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfDotShape shape = look_of(drawing, i)->shape;
    has_point |= shape == HF_DOT_SHAPE_POINT;
    has_circle |= shape == HF_DOT_SHAPE_CIRCLE;
    has_its_ids &= hf_nextflow_is_id(hf_parsed_graph_vertex(parsed, i)->name);
    marked[i] =
        !has_work(parsed, i) && (shape == HF_DOT_SHAPE_POINT ||
                                 (shape == HF_DOT_SHAPE_CIRCLE && is_blank(label_of(parsed, i))));
    n += marked[i];
  }
  /* Anyone may draw all tasks as points, or all as blank circles. */
  if (!n || (n == parsed->vertices->len && !has_its_ids && !(has_point && has_circle)))
    return TRUE;

  name_dialect(parsed, "Nextflow");
  hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
               ngettext("%u point or blank circle was taken for a channel or an operator: not a "
                        "task, but a dependency between the processes that it joins.",
                        "%u points and blank circles were taken for channels and operators: not "
                        "tasks, but dependencies between the processes that they join.",
                        n),
               n);
  return hf_nextflow_keep_processes(parsed, marked, error);
}

gboolean hf_dot_interpret(HfParsedGraph *parsed, const char *graph_name,
                          const HfDotDrawing *drawing, GError **error)
{
  g_autofree gboolean *marked = g_new0(gboolean, parsed->vertices->len);
  const gboolean of_snakemake = g_str_equal(graph_name, "snakemake_dag");

  if (of_snakemake)
    name_dialect(parsed, "Snakemake");
  for (guint i = 0; i < parsed->vertices->len; i++)
    hf_dot_fill_in_name(parsed, hf_parsed_graph_vertex(parsed, i));
  if (parsed->content != HF_CONTENT_WORKFLOW)
    return TRUE;

  if (of_snakemake)
    note_up_to_date(parsed, drawing);
  if (mark_cwl_parameters(parsed, drawing, marked) || mark_cwl_ports(parsed, drawing, marked)) {
    label_cwl_steps(parsed);
    return bypass_data(parsed, "cwltool", marked, error);
  }
  if (!mark_dask_data(parsed, drawing, marked)) {
    note_possible_data(parsed, drawing);
    return bypass_channels(parsed, drawing, marked, error);
  }
  if (!bypass_data(parsed, "Dask", marked, error))
    return FALSE;
  hf_parsed_graph_shorten_labels(parsed);
  return TRUE;
}
