/* Telling a file's format by its content. */
#include "io/import/import.h"

#include "io/import/readers.h"
#include "io/text.h"
#include "io/xml.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean read_xml(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autofree char *root = hf_xml_root_name(text, parsed->file, error);

  if (!root)
    return FALSE;
  if (g_str_equal(root, "adag"))
    return hf_read_dax(parsed, text, error);
  if (g_str_equal(root, "graphml"))
    return hf_read_graphml(parsed, text, error);
  if (g_str_equal(root, "holdfast"))
    return hf_fail_at(error, parsed->file, 0,
                      _("this is a Holdfast model; open it instead of importing it"));
  return hf_fail_at(error, parsed->file, 0,
                    _("this XML is neither DAX nor GraphML: it begins with <%s>"),
                    hf_excerpt(root).text);
}

/* Text that was copied from a web page has no-break spaces. Those in strings stay. */
static void plain_spaces(char *text)
{
  gboolean quoted = FALSE;

  for (char *c = strstr(text, "\u00a0") ? text : NULL; c && *c; c++) {
    if (quoted && c[0] == '\\' && c[1])
      c++;
    else if (*c == '"' || *c == '\n')
      quoted = *c == '"' && !quoted;
    else if (!quoted && c[0] == "\u00a0"[0] && c[1] == "\u00a0"[1])
      c[0] = c[1] = ' ';
  }
}

static gboolean has_xml_root(const char *text)
{
  g_autofree char *root = hf_xml_root_name(text, "", NULL);

  return root != NULL;
}

static HfReader choose_reader(const char *text)
{
  const char *start = text + strspn(text, " \t\n");
  /* The log before a graph can start like any format, and “graph [” is DOT as well as GML. */
  gboolean is_dot = hf_is_dot(text);

  if (hf_is_mermaid(text))
    return hf_read_mermaid;
  if (*start == '<' && (!is_dot || has_xml_root(text)))
    return read_xml;
  while (g_str_has_prefix(start, "//")) {
    start += strcspn(start, "\n");
    start += strspn(start, " \t\n");
  }
  if (*start == '{' && !is_dot)
    return hf_is_node_link(text) ? hf_read_node_link : hf_read_wfformat;
  if (!is_dot && hf_is_gml(text))
    return hf_read_gml;
  if (hf_is_runs(text))
    return hf_read_runs;
  /* A cell in a table can hold a line of any other format. */
  if (hf_is_table(text))
    return hf_read_table;
  if (is_dot)
    return hf_read_dot;
  if (hf_is_pegasus(text))
    return hf_read_pegasus;
  if (hf_is_slurm_yaml(text))
    return hf_read_slurm_yaml;
  if (hf_is_sndlib(text))
    return hf_read_sndlib;
  if (hf_is_slurm(text))
    return hf_read_slurm;
  if (hf_is_stg(text))
    return hf_read_stg;
  return hf_is_edge_list(text) ? hf_read_edge_list : hf_read_table;
}

static gboolean finish(HfParsedGraph *parsed, GError **error)
{
  gboolean is_workflow = parsed->content == HF_CONTENT_WORKFLOW;

  if (!parsed->vertices->len)
    return hf_fail_at(error, parsed->file, 0,
                      is_workflow ? _("the file holds no tasks") : _("the file holds no nodes"));
  if (is_workflow && parsed->undirected && parsed->edges->len)
    return hf_fail_at(error, parsed->file, 0,
                      _("the graph is undirected, so it cannot be a workflow; import it as a "
                        "network"));

  guint n_repeats = is_workflow ? hf_parsed_graph_merge_parallel(parsed) : 0;
  if (n_repeats)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u repeated dependency was dropped.",
                          "%u repeated dependencies were dropped.", n_repeats),
                 n_repeats);
  hf_parsed_graph_note_left_out(parsed);
  return TRUE;
}

HfParsedGraph *hf_import_read_with(HfReader reader, GBytes *bytes, const char *name,
                                   HfContent content, GCancellable *cancellable, GError **error)
{
  g_autoptr(HfParsedGraph) parsed = hf_parsed_graph_new(name, content, cancellable);
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *text = hf_text_decode(bytes, name, warnings, error);

  if (!text)
    return NULL;
  if (!text[strspn(text, " \t\n")]) {
    hf_fail_at(error, name, 0, _("the file is empty"));
    return NULL;
  }
  hf_notes_add_texts(parsed->notes, HF_NOTE_CHANGED, warnings);

  if (text[strspn(text, " \t\n")] != '<')
    plain_spaces(text);
  reader = reader ? reader : choose_reader(text);
  if (reader == hf_read_table) {
    g_free(text);
    text = hf_text_decode_verbatim(bytes, name, NULL, error);
  }
  return text && reader(parsed, text, error) && finish(parsed, error) ? g_steal_pointer(&parsed)
                                                                      : NULL;
}

HfParsedGraph *hf_import_read(GBytes *bytes, const char *name, HfContent content,
                              GCancellable *cancellable, GError **error)
{
  return hf_import_read_with(NULL, bytes, name, content, cancellable, error);
}
