/* In Mermaid, Nextflow has drawn its vertices in two ways:
 *
 *            process     operator                           channel
 *   older    p1[NAME]    p2([map])                          p0((Channel.of))
 *   newer    v1([NAME])  v2(( )), or v2([map]) if verbose   v0["Channel.of"]
 */
#include "io/import/workflows/nextflow.h"

#include "io/import/limits.h"
#include "io/import/readers.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

static const char operators[] =
    "branch buffer choice collate collect collectFile combine concat count countFasta countFastq "
    "countJson countLines cross distinct dump filter first flatMap flatten groupBy groupTuple "
    "ifEmpty into join last map max mean merge min mix multiMap phase print println randomSample "
    "reduce separate set splitCsv splitFasta splitFastq splitJson splitText spread subscribe sum "
    "take tap toDouble toFloat toInteger toList toLong toSortedList transpose unique until view";

gboolean hf_nextflow_is_id(const char *id)
{
  return (*id == 'p' || *id == 'v') && id[1] && !id[1 + strspn(id + 1, "0123456789")];
}

gboolean hf_nextflow_keep_processes(HfParsedGraph *parsed, const gboolean *marked, GError **error)
{
  guint n_processes = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    n_processes += !marked[i];
    if (!vertex->process)
      vertex->process = vertex->attributes.label;
  }
  if (!n_processes)
    return hf_fail_at(error, parsed->file, 0,
                      _("the graph has only channels and operators, and no process that could be a "
                        "task"));
  if (!hf_parsed_graph_bypass(parsed, marked, error))
    return FALSE;
  hf_parsed_graph_shorten_labels(parsed);
  return TRUE;
}

static void note_channels(HfParsedGraph *parsed, guint n)
{
  if (n)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                 ngettext("%u channel or operator is not a task, but a dependency between the "
                          "processes that it joins.",
                          "%u channels and operators are not tasks, but dependencies between the "
                          "processes that they join.",
                          n),
                 n);
}

/* What the vertices of a flowchart tell of who wrote it. */
typedef struct {
  gboolean other_ids, older_ids;
  HfFlowchartShape factory; /* of one such as Channel.fromPath, or HF_FLOWCHART_PLAIN */
  gboolean blank, blank_circle;
  gboolean stadium, named_operator;
  gboolean quoted_rectangle, bare_rectangle, other_shape;
} NextflowSigns;

static const char *label_of(const HfParsedGraph *parsed, guint vertex)
{
  const HfParsedVertex *found = hf_parsed_graph_vertex(parsed, vertex);

  return found->attributes.label ? found->attributes.label : found->name;
}

static gboolean is_factory(const char *label)
{
  return g_ascii_strncasecmp(label, "Channel.", strlen("Channel.")) == 0 && !strchr(label, ' ');
}

static NextflowSigns gather_signs(const HfParsedGraph *parsed, const HfFlowchart *chart)
{
  NextflowSigns signs = {0};

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfFlowchartNode *node = hf_flowchart_node(chart, i);
    const char *id = hf_parsed_graph_vertex(parsed, i)->name, *label = label_of(parsed, i);
    signs.other_ids |= !hf_nextflow_is_id(id);
    signs.older_ids |= *id == 'p';
    signs.blank |= !*label;
    if (is_factory(label))
      signs.factory = node->shape;
    if (node->shape == HF_FLOWCHART_STADIUM) {
      signs.stadium = TRUE;
      signs.named_operator |= hf_name_rank(label, operators) > 0;
    } else if (node->shape == HF_FLOWCHART_RECTANGLE) {
      signs.quoted_rectangle |= node->quoted;
      signs.bare_rectangle |= !node->quoted && *label;
    } else {
      signs.blank_circle |= node->shape == HF_FLOWCHART_CIRCLE && !*label;
      signs.other_shape = TRUE;
    }
  }
  return signs;
}

gboolean hf_nextflow_wrote(const HfParsedGraph *parsed, const HfFlowchart *chart)
{
  const NextflowSigns signs = gather_signs(parsed, chart);

  if (signs.factory == HF_FLOWCHART_CIRCLE || signs.factory == HF_FLOWCHART_RECTANGLE)
    return TRUE;
  return !signs.other_ids &&
         (signs.blank || signs.named_operator ||
          (signs.stadium && !signs.older_ids && !signs.bare_rectangle && !signs.other_shape));
}

static gboolean is_older(const NextflowSigns *signs)
{
  if (signs->factory != HF_FLOWCHART_PLAIN)
    return signs->factory == HF_FLOWCHART_CIRCLE;
  return signs->older_ids || (signs->bare_rectangle && !signs->quoted_rectangle);
}

/* The subgraphs around a process are the workflows that it is in. */
static const char *qualified_name(HfParsedGraph *parsed, const char *label,
                                  const HfFlowchartGroup *group)
{
  g_autoptr(GString) name = g_string_new(label);

  for (; group; group = group->parent) {
    const gsize length = strnlen(group->title, HF_IMPORT_MAX_NAME);
    if (length && name->len + length < HF_IMPORT_MAX_NAME)
      g_string_prepend(g_string_prepend_c(name, ':'), group->title);
  }
  return hf_parsed_graph_keep(parsed, name->str);
}

static gboolean has_cycle(const HfParsedGraph *parsed)
{
  const guint n_vertices = parsed->vertices->len;
  /* Lists of the edges that leave each vertex; entries count from 1. */
  g_autofree guint *first = g_new0(guint, n_vertices);
  g_autofree guint *next = g_new(guint, parsed->edges->len);
  g_autofree guint *n_waiting = g_new0(guint, n_vertices);
  g_autofree guint *order = g_new(guint, n_vertices);
  guint n_ordered = 0;

  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    next[i] = first[edge->from];
    first[edge->from] = i + 1;
    n_waiting[edge->to]++;
  }
  for (guint i = 0; i < n_vertices; i++)
    if (!n_waiting[i])
      order[n_ordered++] = i;
  for (guint done = 0; done < n_ordered; done++)
    for (guint i = first[order[done]]; i; i = next[i - 1])
      if (!--n_waiting[hf_parsed_graph_edge(parsed, i - 1)->to])
        order[n_ordered++] = hf_parsed_graph_edge(parsed, i - 1)->to;
  return n_ordered < n_vertices;
}

static guint64 vertex_number(const HfParsedGraph *parsed, guint vertex)
{
  return g_ascii_strtoull(hf_parsed_graph_vertex(parsed, vertex)->name + 1, NULL, 10);
}

/* Unless it is verbose, Nextflow draws connected operators as one, which may then be both before
 * and after a process. It numbers the processes as they are called, so none waits for a later one.
 * The first `n_direct` edges pass no operator. */
static void drop_backward_edges(HfParsedGraph *parsed, guint n_direct)
{
  guint kept = n_direct;

  for (guint i = n_direct; i < parsed->edges->len; i++) {
    const HfParsedEdge edge = *hf_parsed_graph_edge(parsed, i);
    if (vertex_number(parsed, edge.from) < vertex_number(parsed, edge.to))
      *hf_parsed_graph_edge(parsed, kept++) = edge;
  }
  if (kept < parsed->edges->len)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("Nextflow drew several operators as one, which made cycles. Dependencies on a "
                   "process that is called later were dropped, and some of the others may be too "
                   "many. With dag.verbose = true, Nextflow writes the exact graph."));
  g_array_set_size(parsed->edges, kept);
}

gboolean hf_nextflow_interpret(HfParsedGraph *parsed, const HfFlowchart *chart, GError **error)
{
  const NextflowSigns signs = gather_signs(parsed, chart);
  const gboolean older = is_older(&signs), merges_operators = !older && signs.blank_circle;
  g_autofree gboolean *marked = g_new0(gboolean, parsed->vertices->len);
  const char *doubtful = NULL;
  guint n_marked = 0, n_direct = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfFlowchartNode *node = hf_flowchart_node(chart, i);
    const char *label = label_of(parsed, i);
    marked[i] = !*label || (node->shape != HF_FLOWCHART_PLAIN &&
                            node->shape != (older ? HF_FLOWCHART_RECTANGLE : HF_FLOWCHART_STADIUM));
    if (!marked[i] && !older && !merges_operators && hf_name_rank(label, operators)) {
      marked[i] = TRUE;
      doubtful = doubtful || chart->has_edge_labels ? doubtful : label;
    }
    if (!marked[i])
      hf_parsed_graph_vertex(parsed, i)->process = qualified_name(parsed, label, node->group);
    n_marked += marked[i];
  }
  hf_parsed_graph_merge_parallel(parsed);
  for (guint i = 0; i < parsed->edges->len; i++)
    n_direct += !marked[hf_parsed_graph_edge(parsed, i)->from] &&
                !marked[hf_parsed_graph_edge(parsed, i)->to];
  if (!hf_nextflow_keep_processes(parsed, marked, error))
    return FALSE;

  note_channels(parsed, n_marked);
  if (doubtful)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("“%s” is drawn like a process, but was taken for the operator of that name."),
                 doubtful);
  if (merges_operators && !signs.other_ids && has_cycle(parsed))
    drop_backward_edges(parsed, n_direct);
  return TRUE;
}

gboolean hf_nextflow_is_cytoscape(const char *page)
{
  return strstr(page, "{ data: { id: '") && strstr(page, "classes: '");
}

/* The text between the apostrophes after `key`, or NULL. */
static char *member_text(const char *element, const char *key)
{
  const char *at = strstr(element, key);

  if (!at || at[strlen(key)] != '\'')
    return NULL;
  at += strlen(key) + 1;
  return g_strndup(at, strcspn(at, "'"));
}

static gboolean read_element(HfParsedGraph *parsed, const char *element, guint line, GArray *marked,
                             GError **error)
{
  g_autofree char *id = member_text(element, "{ id: ");
  g_autofree char *label = member_text(element, "label: ");
  g_autofree char *type = member_text(element, "classes: ");
  g_autofree char *source = member_text(element, "{ source: ");
  g_autofree char *target = member_text(element, "target: ");

  if (source && target)
    return hf_parsed_graph_connect_names(parsed, source, target, line, NULL, error);
  if (!id || !type)
    return hf_fail_at(error, parsed->file, line, _("syntax error at “%s”"),
                      hf_excerpt(element).text);

  const guint index = hf_parsed_graph_declare(parsed, id, line, error);
  if (index == HF_NO_VERTEX)
    return FALSE;
  g_array_set_size(marked, parsed->vertices->len);
  g_array_index(marked, gboolean, index) = !g_str_equal(type, "PROCESS");
  return !label || hf_parsed_graph_set(parsed, &hf_parsed_graph_vertex(parsed, index)->attributes,
                                       HF_ATTRIBUTE_LABEL, "label", label, line, error);
}

gboolean hf_nextflow_read_cytoscape(HfParsedGraph *parsed, const char *page, GError **error)
{
  g_autoptr(GArray) marked = g_array_new(FALSE, TRUE, sizeof(gboolean));

  if (!hf_parsed_graph_identify(parsed, "HTML (Nextflow)", HF_CONTENT_WORKFLOW, FALSE, error))
    return FALSE;
  if (!strstr(page, "</script>"))
    return hf_fail_at(error, parsed->file, 0, _("the page is cut short"));
  for (guint line = 1; *page; line++) {
    const gsize length = strcspn(page, "\n");
    g_autofree char *element = g_strstrip(g_strndup(page, length));
    if (g_str_has_prefix(element, "{ data:") && !read_element(parsed, element, line, marked, error))
      return FALSE;
    page += length + (page[length] == '\n');
  }

  const guint n_vertices = parsed->vertices->len;
  if (!hf_parsed_graph_check_declared(parsed, error) ||
      !hf_nextflow_keep_processes(parsed, (const gboolean *)marked->data, error))
    return FALSE;
  note_channels(parsed, n_vertices - parsed->vertices->len);
  return TRUE;
}
