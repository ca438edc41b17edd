/* Telling a file's format by its content. */
#include "io/import/detect.h"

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

static gboolean has_xml_root(const char *text)
{
  g_autofree char *root = hf_xml_root_name(text, "", NULL);

  return root != NULL;
}

HfReader hf_detect_reader(const char *text, HfContent content)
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

gboolean hf_detect_check_binary(GBytes *bytes, const char *name, HfContent content, GError **error)
{
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);

  return size < 5 || memcmp(data, "%PDF-", 5) != 0 ||
         hf_fail_at(error, name, 0, _("this file (%s) cannot be imported"), "PDF");
}
