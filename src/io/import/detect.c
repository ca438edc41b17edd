/* Telling a file's format by its content. */
#include "io/import/detect.h"

#include "io/import/json.h"
#include "io/import/unread.h"
#include "io/xml.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_TITLE_LINES 30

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
  if (g_str_equal(root, "network") && strstr(text, "networkStructure"))
    return hf_read_sndlib_xml(parsed, text, error);
  return hf_refuse_xml(parsed, root, error);
}

/* A fault of syntax may be what hides the format, so that is told first. */
static gboolean read_other_json(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(JsonNode) root = hf_json_parse(text, parsed->file, parsed->cancellable, error);

  return root && hf_refuse_json(parsed, error);
}

static HfReader choose_json_reader(const char *text)
{
  if (hf_json_has_collection(text, "workflow"))
    return hf_read_wfformat;
  if (hf_is_node_link(text))
    return hf_read_node_link;
  return hf_is_unread(text) ? hf_refuse_text : read_other_json;
}

static gboolean starts_as_json(const char *text)
{
  text += strspn(text, " \t\n");
  while (g_str_has_prefix(text, "//")) {
    text += strcspn(text, "\n");
    text += strspn(text, " \t\n");
  }
  /* A table may start with “[id]”. */
  return *text == '{' || (*text == '[' && strchr("{[]\"", text[1 + strspn(text + 1, " \t\n")]));
}

static gboolean has_header_below_title(const char *text)
{
  for (guint i = 0; i < MAX_TITLE_LINES && (text = strchr(text, '\n')); i++)
    if (hf_is_table(++text))
      return TRUE;
  return FALSE;
}

static gboolean has_xml_root(const char *text)
{
  g_autofree char *root = hf_xml_root_name(text, "", NULL);

  return root != NULL;
}

HfReader hf_detect_reader(const char *text, HfContent content)
{
  /* The log before a graph can start like any format, and “graph [” is DOT as well as GML. */
  gboolean is_dot = hf_is_dot(text);

  if (content == HF_CONTENT_NETWORK && hf_is_web_page(text) && !strstr(text, "mermaid"))
    return hf_refuse_text;
  if (hf_is_mermaid(text))
    return hf_read_mermaid;
  if (text[strspn(text, " \t\n")] == '<' && (!is_dot || has_xml_root(text)))
    return hf_is_web_page(text) ? hf_refuse_text : read_xml;
  if (!is_dot && starts_as_json(text))
    return choose_json_reader(text);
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
  if (hf_is_unread(text))
    return hf_refuse_text;
  if (hf_is_edge_list(text, content))
    return hf_read_edge_list;
  return hf_is_yaml_or_prose(text) && !has_header_below_title(text) ? hf_refuse_text
                                                                    : hf_read_table;
}
