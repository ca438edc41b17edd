/* A Mermaid flowchart: alone, in a Markdown fence or in an HTML page. */
#include "io/import/readers.h"

#include "io/import/entities.h"
#include "io/import/workflows/nextflow.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean has_prefix_in_any_case(const char *text, const char *prefix)
{
  return g_ascii_strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* Like strstr(), but the end of the text if there is none. */
static const char *find_or_end(const char *text, const char *wanted)
{
  while (*text && (*text != *wanted || !has_prefix_in_any_case(text, wanted)))
    text++;
  return text;
}

static gboolean is_page(const char *at)
{
  for (at += strspn(at, " \t\n"); g_str_has_prefix(at, "<!--"); at += strspn(at, " \t\n")) {
    at = find_or_end(at, "-->");
    at += *at ? strlen("-->") : 0;
  }
  return has_prefix_in_any_case(at, "<!doctype html") || has_prefix_in_any_case(at, "<html") ||
         has_prefix_in_any_case(at, "<pre ") || has_prefix_in_any_case(at, "<div ");
}

/* The text of a diagram within a longer one. */
typedef struct {
  const char *start, *end;
} DiagramSpan;

/* The next element of the class "mermaid". */
static gboolean find_element(const char *at, DiagramSpan *span)
{
  while ((at = strchr(at, '<'))) {
    const gsize length = strcspn(at + 1, "<>") + 1;
    g_autofree char *tag = g_strndup(at, length);
    const gboolean is_pre = has_prefix_in_any_case(tag, "<pre ");
    const char *classes = strstr(tag, "class=");
    at += length;
    if (*at == '>' && (is_pre || has_prefix_in_any_case(tag, "<div ")) && classes &&
        strstr(classes, "mermaid")) {
      *span = (DiagramSpan){at + 1, find_or_end(at, is_pre ? "</pre" : "</div")};
      return TRUE;
    }
  }
  return FALSE;
}

/* The next block between ```mermaid and ```. */
static gboolean find_fence(const char *at, DiagramSpan *span)
{
  for (; *(at += strspn(at, " \t\n")); at += strcspn(at, "\n")) {
    const gsize n_marks = strspn(at, "`~:");
    if (n_marks >= 3 && g_str_has_prefix(at + n_marks + strspn(at + n_marks, " {"), "mermaid")) {
      const char fence[] = {*at, *at, *at, '\0'};
      span->start = at + strcspn(at, "\n");
      for (at = span->start; *at && !g_str_has_prefix(at += strspn(at, " \t\n"), fence);)
        at += strcspn(at, "\n");
      span->end = at;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean hf_is_mermaid(const char *text)
{
  DiagramSpan span;

  if (hf_flowchart_body(text) || is_page(text))
    return TRUE;
  /* A label or a cell in another format may hold Markdown. */
  return find_fence(text, &span) && text[strspn(text, " \t\n")] != '{' &&
         !g_str_has_prefix(text, "<?xml") && !hf_is_dot(text) && !hf_is_table(text);
}

/* The first flowchart among the diagrams, with the line that it starts on. */
static char *extract_flowchart(HfParsedGraph *parsed, const char *text, guint *line, GError **error)
{
  const gboolean in_page = is_page(text);
  g_autofree char *first = NULL;
  DiagramSpan span = {text, text};
  guint n_flowcharts = 0;

  while (in_page ? find_element(span.end, &span) : find_fence(span.end, &span)) {
    g_autofree char *diagram = g_strndup(span.start, span.end - span.start);
    if (in_page)
      hf_decode_entities(diagram);
    if (!hf_flowchart_body(diagram) || n_flowcharts++)
      continue;
    if (in_page && !*span.end) {
      hf_fail_at(error, parsed->file, 0, _("the page is cut short"));
      return NULL;
    }
    first = g_steal_pointer(&diagram);
    *line = hf_text_line_of(text, span.start);
  }
  if (!first)
    hf_fail_at(error, parsed->file, 0,
               in_page ? _("this HTML page holds no graph; Nextflow writes one with -with-dag")
                       : _("the file holds no Mermaid flowchart"));
  hf_parsed_graph_note_graphs(parsed, n_flowcharts);
  return g_steal_pointer(&first);
}

/* A link to or from a subgraph holds for each node in it. Its vertex becomes the way in, a new one
 * the way out, and both are bypassed. */
static gboolean expand_groups(HfParsedGraph *parsed, const HfFlowchart *chart, GError **error)
{
  const guint n = parsed->vertices->len, n_edges = parsed->edges->len;
  g_autoptr(GHashTable) entries = g_hash_table_new(NULL, NULL); /* of groups, plus 1 */
  g_autofree guint *exits = g_new0(guint, n);                   /* of entries, or 0 */

  for (guint i = 0; i < chart->groups->len; i++) {
    const HfFlowchartGroup *group = chart->groups->pdata[i];
    const guint entry = hf_parsed_graph_lookup(parsed, group->id);
    if (entry == HF_NO_VERTEX || hf_flowchart_node(chart, entry)->shape != HF_FLOWCHART_PLAIN)
      continue;
    g_hash_table_insert(entries, (gpointer)group, GUINT_TO_POINTER(entry + 1));
  }
  for (guint i = 0; g_hash_table_size(entries) && i < n; i++) {
    for (const HfFlowchartGroup *group = hf_flowchart_node(chart, i)->group; group;
         group = group->parent) {
      const guint entry = GPOINTER_TO_UINT(g_hash_table_lookup(entries, group)) - 1;
      if (entry == HF_NO_VERTEX || entry == i)
        continue;
      const HfParsedVertex way_out = *hf_parsed_graph_vertex(parsed, entry);
      if (!exits[entry]) {
        exits[entry] = parsed->vertices->len;
        g_array_append_val(parsed->vertices, way_out);
      }
      if (!hf_parsed_graph_connect(parsed, entry, i, way_out.line, NULL, error) ||
          !hf_parsed_graph_connect(parsed, i, exits[entry], way_out.line, NULL, error))
        return FALSE;
    }
  }
  if (parsed->vertices->len == n)
    return TRUE;

  g_autofree gboolean *marked = g_new0(gboolean, parsed->vertices->len);
  for (guint i = 0; i < parsed->vertices->len; i++)
    marked[i] = i >= n || exits[i];
  for (guint i = 0; i < parsed->edges->len; i++) {
    HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    if ((i < n_edges || edge->to >= n) && exits[edge->from])
      edge->from = exits[edge->from];
  }
  hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
               _("An edge to or from a subgraph holds for each node in it."));
  return hf_parsed_graph_bypass(parsed, marked, error);
}

static void note_doubts(HfParsedGraph *parsed, const HfFlowchart *chart)
{
  if (chart->n_lines)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u link has no direction, and was read from left to right; it is on "
                          "line %u.",
                          "%u links have no direction, and were read from left to right; the first "
                          "is on line %u.",
                          chart->n_lines),
                 chart->n_lines, chart->first_line);
  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (hf_flowchart_node(chart, i)->shape == HF_FLOWCHART_DIAMOND) {
      hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                   _("A decision such as “%s” is a task, and all of its branches run."),
                   hf_excerpt(vertex->attributes.label).text);
      break;
    }
  }
}

gboolean hf_read_mermaid(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_auto(HfFlowchart) chart = {0};
  g_autofree char *extract = NULL;
  guint line = 1;

  if (is_page(text) && hf_nextflow_is_cytoscape(text))
    return hf_nextflow_read_cytoscape(parsed, text, error);
  if (!hf_flowchart_body(text) && !(extract = extract_flowchart(parsed, text, &line, error)))
    return FALSE;
  if (!hf_flowchart_parse(parsed, extract ? extract : text, line, &chart, error))
    return FALSE;
  if (hf_nextflow_wrote(parsed, &chart))
    return hf_parsed_graph_identify(parsed,
                                    is_page(text) ? "HTML (Nextflow)" : "Mermaid (Nextflow)",
                                    HF_CONTENT_WORKFLOW, FALSE, error) &&
           hf_nextflow_interpret(parsed, &chart, error);

  const gboolean undirected = chart.n_lines && !chart.n_arrows;
  if (!hf_parsed_graph_identify(parsed, "Mermaid",
                                undirected ? HF_CONTENT_NETWORK : HF_CONTENT_WORKFLOW, TRUE, error))
    return FALSE;
  if (parsed->content == HF_CONTENT_WORKFLOW)
    note_doubts(parsed, &chart);
  parsed->undirected = undirected;
  return expand_groups(parsed, &chart, error);
}
