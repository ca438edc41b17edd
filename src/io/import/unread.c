#include "io/import/unread.h"

#include "io/import/detect.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define SURVEYED_LINES 30

typedef struct {
  const char *mark; /* what tells the format; each list below says how */
  const char *name;
  HfContent holds;    /* HF_CONTENT_ANY for either or neither */
  const char *advice; /* NULL to list the formats that are read */
} UnreadFormat;

static const char unpack[] = N_("unpack it first");
static const char save_table[] = N_("save the sheet as .xlsx or CSV");
static const char save_graph[] = N_("save the graph as GraphML or GML");
static const char use_source[] = N_("import the file that it was made from");
static const char list_links[] = N_("list the links in a table with the columns “from” and “to”");

/* By the first bytes, in which ? stands for any. */
static const UnreadFormat binary_formats[] = {
    {"%PDF-", "PDF", HF_CONTENT_ANY, use_source},
    {"\x89PNG", N_("PNG image"), HF_CONTENT_ANY, use_source},
    {"\xff\xd8\xff", N_("JPEG image"), HF_CONTENT_ANY, use_source},
    {"GIF8?a", N_("GIF image"), HF_CONTENT_ANY, use_source},
    {"RIFF????WEBP", N_("WebP image"), HF_CONTENT_ANY, use_source},
    {"\x1f\x8b", N_("compressed with gzip"), HF_CONTENT_ANY, unpack},
    {"BZh?1AY&SY", N_("compressed with bzip2"), HF_CONTENT_ANY, unpack},
    {"\3757zXZ", N_("compressed with xz"), HF_CONTENT_ANY, unpack},
    {"\x28\xb5\x2f\xfd", N_("compressed with zstd"), HF_CONTENT_ANY, unpack},
    {"7z\xbc\xaf", N_("7-Zip archive"), HF_CONTENT_ANY, unpack},
    {"\xd0\xcf\x11\xe0", N_("old .xls workbook, or an old or encrypted Office file"),
     HF_CONTENT_ANY, save_table},
    {"PAR1\x15", "Parquet", HF_CONTENT_ANY, save_table},
    {"SQLite format 3", N_("SQLite database"), HF_CONTENT_ANY, NULL},
    {"\x89HDF", "HDF5", HF_CONTENT_ANY, NULL},
    {"\x80?\x95", "Python pickle", HF_CONTENT_ANY, save_graph},
};

/* By the name of the outermost element. */
static const UnreadFormat xml_formats[] = {
    {"gexf", "GEXF", HF_CONTENT_ANY, save_graph},
    {"gxl", "GXL", HF_CONTENT_ANY, save_graph},
    {"mxfile mxGraphModel", "draw.io", HF_CONTENT_ANY, NULL},
    {"svg", N_("SVG image"), HF_CONTENT_ANY, use_source},
    {"Workbook", N_("XML spreadsheet"), HF_CONTENT_ANY, save_table},
    {"platform", N_("SimGrid platform"), HF_CONTENT_NETWORK, NULL},
};

static const char web_page[] = "(?i)\\A\\s*+(<\\?xml[^>]*+>\\s*+)?(<!--(?s:.*?)-->\\s*+)?<(!"
                               "doctype html|html|head|body)[\\s>]";

/* By a pattern for hf_head_matches(). */
static const UnreadFormat text_formats[] = {
    {web_page, N_("HTML page"), HF_CONTENT_ANY,
     N_("if it shows a file, download that file itself")},
    {"\\Aversion https://git-lfs", N_("Git LFS pointer"), HF_CONTENT_ANY,
     N_("fetch the file itself with “git lfs pull”")},
    {"^[\\h{]*+\"?cwlVersion\"?\\h*+:|^\"?class\"?: (Workflow|CommandLineTool)$", "CWL",
     HF_CONTENT_WORKFLOW, N_("import what “cwltool --print-dot” prints")},
    {"^(rule|checkpoint) \\w++:\\h*+$", "Snakefile", HF_CONTENT_WORKFLOW,
     N_("import what “snakemake --dag” prints")},
    {"(?s)^version (1\\.\\d|draft-\\d|development)$(*COMMIT).*^(workflow|task) \\w++\\s*+\\{",
     "WDL", HF_CONTENT_WORKFLOW, N_("import what “womtool graph” prints")},
    {"\\A#!.*nextflow|^nextflow\\.enable\\.|^(process\\h++\\w++|workflow(\\h++\\w++)?)\\h*+\\{",
     N_("Nextflow script"), HF_CONTENT_WORKFLOW,
     N_("import the file that “nextflow run -with-dag” writes")},
    {"\"a_galaxy_workflow\"", "Galaxy", HF_CONTENT_WORKFLOW, NULL},
    {"^(JOB\\h++\\S++\\h++\\S++\\.(sub|submit|condor)\\b|PARENT\\h.*\\hCHILD\\h)",
     "HTCondor DAGMan", HF_CONTENT_WORKFLOW, NULL},
    {"(?i)^\\*vertices\\h++\\d", "Pajek", HF_CONTENT_ANY, save_graph},
    {"^(Switch|Ca)\\h++\\d++\\h++\"[SH]-[[:xdigit:]]++\"|^(switch|ca)guid=0x",
     N_("output of ibnetdiscover"), HF_CONTENT_NETWORK,
     N_("turn it into a Slurm topology.conf, or list the links in a table")},
    {"^(NodeName|SlurmctldHost|ClusterName)=", N_("Slurm configuration or list of nodes"),
     HF_CONTENT_NETWORK, N_("import what “scontrol show topology” prints")},
    {"\\A#.*+\\n# GMT ", N_("NetworkX adjacency list"), HF_CONTENT_ANY, save_graph},
    {"\\A%%MatrixMarket", "Matrix Market", HF_CONTENT_ANY, list_links},
    {"\\A#!/|^#SBATCH\\h|^(import [\\w.]++( as \\w++)?$|from [\\w.]++ import )", N_("script"),
     HF_CONTENT_ANY, NULL},
};

static const char *list_formats(HfContent content)
{
  if (content == HF_CONTENT_WORKFLOW)
    return _("a workflow can be DOT, Mermaid, WfFormat, Pegasus, STG, run records or a table of "
             "tasks");
  if (content == HF_CONTENT_NETWORK)
    return _("a network can be GraphML, GML, DOT, node-link JSON, SNDlib, a Slurm topology, an "
             "edge list or a table of links");
  return _("the help lists the formats that are read");
}

static gboolean refuse(const char *file, HfContent content, const char *format, const char *advice,
                       GError **error)
{
  return hf_fail_at(
      error, file, 0,
      content == HF_CONTENT_WORKFLOW  ? _("this file (%s) cannot be read as a workflow; %s")
      : content == HF_CONTENT_NETWORK ? _("this file (%s) cannot be read as a network; %s")
                                      : _("this file (%s) cannot be imported; %s"),
      format, advice ? _(advice) : list_formats(content));
}

static gboolean refuse_format(HfParsedGraph *parsed, const UnreadFormat *format, GError **error)
{
  return hf_parsed_graph_identify(parsed, _(format->name), format->holds,
                                  format->holds == HF_CONTENT_ANY, error) &&
         refuse(parsed->file, parsed->content, parsed->format, format->advice, error);
}

gboolean hf_detect_check_binary(GBytes *bytes, const char *name, HfContent content, GError **error)
{
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);

  for (guint i = 0; i < G_N_ELEMENTS(binary_formats); i++) {
    const UnreadFormat *format = &binary_formats[i];
    gsize n = 0;
    while (n < size && format->mark[n] && (format->mark[n] == '?' || format->mark[n] == data[n]))
      n++;
    if (!format->mark[n])
      return refuse(name, content, _(format->name), format->advice, error);
  }
  return TRUE;
}

static const UnreadFormat *find_text_format(const char *text)
{
  static const UnreadFormat matrix = {NULL, N_("adjacency matrix"), HF_CONTENT_ANY, list_links};

  for (guint i = 0; i < G_N_ELEMENTS(text_formats); i++)
    if (hf_head_matches(text, text_formats[i].mark))
      return &text_formats[i];
  return hf_is_adjacency_matrix(text) ? &matrix : NULL;
}

gboolean hf_is_unread(const char *text)
{
  return find_text_format(text) != NULL;
}

gboolean hf_is_web_page(const char *text)
{
  return hf_head_matches(text, web_page);
}

/* After any comments, each of the first lines is a key, an item of a list or indented. */
static gboolean is_yaml(const char *text)
{
  return hf_head_matches(text, "\\A(\\h*+(#.*+|%YAML.*+|---.*+)?\\n)*+(?=(- )?[\\w.\"'$-]++:\\s|- )"
                               "(([\\w.\"'$-]++:(\\h.*+)?|[-#\\h].*+)?(\\n|\\z)){10}");
}

/* Sentences: many words, and no delimiter that each line has as often. */
static gboolean is_prose(const char *text)
{
  guint n_lines = 0, n_spaces = 0, n_delimiters = 0, on_first_line = 0;
  gboolean regular = TRUE;

  for (; *(text += strspn(text, " \n")) && n_lines < SURVEYED_LINES; n_lines++) {
    guint on_line = 0;
    for (; *text && *text != '\n'; text++) {
      if (strchr("\t|", *text) || (strchr(",;", *text) && !g_ascii_isspace(text[1])))
        return FALSE;
      on_line += *text == ',' || *text == ';';
      n_spaces += *text == ' ' && g_ascii_isalpha(text[1]);
    }
    on_first_line = n_lines ? on_first_line : on_line;
    regular &= on_line && on_line == on_first_line;
    n_delimiters += on_line;
  }
  return (!regular || n_lines == 1) && n_spaces >= 3 * (n_lines + n_delimiters);
}

gboolean hf_is_yaml_or_prose(const char *text)
{
  return is_yaml(text) || is_prose(text);
}

gboolean hf_refuse_text(HfParsedGraph *parsed, const char *text, GError **error)
{
  const UnreadFormat *format = find_text_format(text);

  if (format)
    return refuse_format(parsed, format, error);
  return refuse(parsed->file, parsed->content,
                is_yaml(text) ? _("YAML, but neither a Pegasus workflow nor a Slurm topology")
                              : _("plain text"),
                NULL, error);
}

gboolean hf_refuse_json(const HfParsedGraph *parsed, GError **error)
{
  return refuse(parsed->file, parsed->content,
                parsed->content == HF_CONTENT_NETWORK
                    ? _("JSON without lists of “nodes” and of “edges” or “links”")
                    : _("JSON, but not WfFormat or a node-link graph"),
                NULL, error);
}

gboolean hf_refuse_xml(HfParsedGraph *parsed, const char *root, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS(xml_formats); i++)
    if (hf_name_rank(root, xml_formats[i].mark))
      return refuse_format(parsed, &xml_formats[i], error);

  g_autofree char *format = g_strdup_printf(_("XML that begins with <%s>"), hf_excerpt(root).text);
  return refuse(parsed->file, parsed->content, format, NULL, error);
}
