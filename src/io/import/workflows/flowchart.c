#include "io/import/workflows/flowchart.h"

#include "io/import/limits.h"
#include "io/import/workflows/flowchart-lexer.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  HfParsedGraph *parsed;
  HfFlowchart *chart;
  const char *at;
  const char *counted; /* `line` is the line of this place */
  guint line;
  GPtrArray *open_groups;
  GHashTable *link_ids;
} FlowchartParser;

void hf_flowchart_clear(HfFlowchart *chart)
{
  g_clear_pointer(&chart->nodes, g_array_unref);
  g_clear_pointer(&chart->groups, g_ptr_array_unref);
}

/* Past the YAML between two lines of dashes, if the text starts with that. */
static const char *skip_front_matter(const char *text)
{
  const char *start = text + strspn(text, " \t\n");

  for (const char *at = g_str_has_prefix(start, "---") ? start : ""; (at = strchr(at, '\n'));) {
    at += strspn(at, " \t\n");
    if (g_str_has_prefix(at, "---"))
      return at + strspn(at, "-");
  }
  return start;
}

const char *hf_flowchart_body(const char *text)
{
  const char *at = hf_flowchart_skip_space(skip_front_matter(text));
  g_autofree char *keyword = g_strndup(at, hf_flowchart_id_length(at));

  if (!hf_name_rank(keyword, "graph flowchart flowchart-elk"))
    return NULL;
  at += strlen(keyword);
  at += strspn(at, " \t");

  g_autofree char *direction = g_strndup(at, strcspn(at, " \t\n;"));
  const gboolean has_direction = hf_name_rank(direction, "TB TD BT LR RL") > 0;
  at += has_direction ? strlen(direction) : 0;
  /* DOT and GML start with "graph" too. */
  const char next = at[strspn(at, " \t\n")];
  if (next == '{' || next == '[')
    return NULL;
  return has_direction || ((*at == '\n' || *at == ';') && strstr(at, "-->")) ? at : NULL;
}

static guint current_line(FlowchartParser *parser)
{
  for (; parser->counted < parser->at; parser->counted++)
    parser->line += *parser->counted == '\n';
  return parser->line;
}

static void skip_blanks(FlowchartParser *parser)
{
  parser->at += strspn(parser->at, " \t");
}

static gboolean refuse_syntax(FlowchartParser *parser, GError **error)
{
  g_autofree char *rest = g_strndup(parser->at, strcspn(parser->at, "\n"));

  if (!*rest)
    return hf_fail_at(error, parser->parsed->file, current_line(parser),
                      _("the file ends in the middle of a link"));
  return hf_fail_at(error, parser->parsed->file, current_line(parser), _("syntax error at “%s”"),
                    hf_excerpt(rest).text);
}

static HfFlowchartGroup *innermost_group(const FlowchartParser *parser)
{
  const GPtrArray *open = parser->open_groups;

  return open->len ? open->pdata[open->len - 1] : NULL;
}

/* Reads a node, and appends its vertex. */
static gboolean read_node(FlowchartParser *parser, GArray *vertices, GError **error)
{
  HfParsedGraph *parsed = parser->parsed;
  g_autofree char *id = g_strndup(parser->at, hf_flowchart_id_length(parser->at));
  g_autofree char *label = NULL;
  const guint line = current_line(parser);
  HfFlowchartNode drawn = {0};

  if (!*id)
    return refuse_syntax(parser, error);
  parser->at += strlen(id);
  if (!hf_flowchart_read_shape(&parser->at, &drawn, &label))
    return hf_fail_at(error, parsed->file, line, _("the label of “%s” is never closed"),
                      hf_excerpt(id).text);
  if (g_str_has_prefix(parser->at, ":::"))
    parser->at += 3 + hf_flowchart_id_length(parser->at + 3);
  if (g_hash_table_contains(parser->link_ids, id))
    return TRUE;

  const guint index = hf_parsed_graph_mention(parsed, id, line, error);
  if (index == HF_NO_VERTEX)
    return FALSE;
  g_array_append_val(vertices, index);
  g_array_set_size(parser->chart->nodes, parsed->vertices->len);

  HfFlowchartNode *node = hf_flowchart_node(parser->chart, index);
  if (drawn.shape != HF_FLOWCHART_PLAIN) {
    node->shape = drawn.shape;
    node->quoted = drawn.quoted;
  }
  if (!node->group || node->group->open)
    node->group = innermost_group(parser);
  return !label || hf_parsed_graph_set(parsed, &hf_parsed_graph_vertex(parsed, index)->attributes,
                                       HF_ATTRIBUTE_LABEL, "label", label, line, error);
}

/* Reads nodes with & between them. */
static gboolean read_nodes(FlowchartParser *parser, GArray *vertices, GError **error)
{
  g_array_set_size(vertices, 0);
  while (read_node(parser, vertices, error)) {
    skip_blanks(parser);
    if (*parser->at != '&')
      return TRUE;
    parser->at++;
    skip_blanks(parser);
  }
  return FALSE;
}

/* A link may have an id, as in "e1@-->", and may start the next line. */
static HfFlowchartLink read_link(FlowchartParser *parser)
{
  const char *id = parser->at + strspn(parser->at, " \t\n");
  const gsize length = hf_flowchart_id_length(id);
  const gboolean has_id = length && id[length] == '@';
  const char *at = has_id ? id + length + 1 : id;

  if (id > parser->at && g_ascii_isalpha(*id))
    return HF_FLOWCHART_NO_LINK;

  const HfFlowchartLink link = hf_flowchart_read_link(&at, &parser->chart->has_edge_labels);
  if (link != HF_FLOWCHART_NO_LINK)
    parser->at = at + strspn(at, " \t\n");
  if (link != HF_FLOWCHART_NO_LINK && has_id)
    g_hash_table_add(parser->link_ids, g_strndup(id, length));
  return link;
}

static gboolean connect_all(FlowchartParser *parser, const GArray *tails, const GArray *heads,
                            HfFlowchartLink link, GError **error)
{
  HfFlowchart *chart = parser->chart;
  const guint line = current_line(parser);

  chart->n_arrows += link == HF_FLOWCHART_ARROW;
  if (link == HF_FLOWCHART_LINE && !chart->n_lines++)
    chart->first_line = line;
  if (!hf_parsed_graph_room_for_edges(parser->parsed, (double)tails->len * heads->len, line, error))
    return FALSE;
  for (guint t = 0; t < tails->len; t++)
    for (guint h = 0; h < heads->len; h++)
      if (!hf_parsed_graph_connect(parser->parsed, g_array_index(tails, guint, t),
                                   g_array_index(heads, guint, h), line, NULL, error))
        return FALSE;
  return TRUE;
}

static gboolean read_chain(FlowchartParser *parser, GError **error)
{
  g_autoptr(GArray) tails = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) heads = g_array_new(FALSE, FALSE, sizeof(guint));

  if (!read_nodes(parser, tails, error))
    return FALSE;
  for (HfFlowchartLink link; (link = read_link(parser)) != HF_FLOWCHART_NO_LINK;) {
    if (!read_nodes(parser, heads, error) ||
        (link != HF_FLOWCHART_INVISIBLE && !connect_all(parser, tails, heads, link, error)))
      return FALSE;
    g_array_append_vals(g_array_set_size(tails, 0), heads->data, heads->len);
  }
  return !*parser->at || strchr("\n;", *parser->at) || g_str_has_prefix(parser->at, "%%") ||
         refuse_syntax(parser, error);
}

/* ID, or ID [TITLE]. Nextflow also puts both within one pair of quotation marks. */
static gboolean open_group(FlowchartParser *parser, GError **error)
{
  HfParsedGraph *parsed = parser->parsed;
  const char *end = hf_flowchart_statement_end(parser->at);
  g_autofree char *id = g_strdelimit(g_strndup(parser->at, end - parser->at), "\"]", ' ');
  char *bracket = strchr(id, '[');

  if (!hf_parsed_graph_check_depth(parsed, parser->open_groups->len + 1, current_line(parser),
                                   error))
    return FALSE;
  if (parser->chart->groups->len >= HF_IMPORT_MAX_VERTICES)
    return hf_fail_at(error, parsed->file, current_line(parser),
                      _("too many subgraphs: the limit is %u"), HF_IMPORT_MAX_VERTICES);
  if (bracket)
    *bracket = '\0';

  HfFlowchartGroup *group = g_new(HfFlowchartGroup, 1);
  group->id = hf_parsed_graph_keep(parsed, g_strstrip(id));
  group->title = bracket ? hf_parsed_graph_keep(parsed, g_strstrip(bracket + 1)) : group->id;
  group->parent = innermost_group(parser);
  group->open = TRUE;
  g_ptr_array_add(parser->chart->groups, group);
  g_ptr_array_add(parser->open_groups, group);
  parser->at = end;
  return TRUE;
}

static gboolean read_statement(FlowchartParser *parser, GError **error)
{
  g_autofree char *word = g_strndup(parser->at, hf_flowchart_id_length(parser->at));
  const char *rest = parser->at + strlen(word);

  rest += strspn(rest, " \t");
  /* A node may have the name of a keyword. */
  if (*rest && strchr("-=[(&", *rest))
    return read_chain(parser, error);
  if (g_str_equal(word, "accDescr") && *rest == '{') {
    parser->at = rest + strcspn(rest, "}");
    parser->at += *parser->at == '}';
  } else if (g_str_has_prefix(word, "accDescr") || g_str_has_prefix(word, "accTitle")) {
    parser->at = rest + strcspn(rest, "\n");
  } else if (g_str_equal(word, "subgraph")) {
    parser->at = rest;
    return open_group(parser, error);
  } else if (g_str_equal(word, "end") && innermost_group(parser)) {
    innermost_group(parser)->open = FALSE;
    g_ptr_array_remove_index(parser->open_groups, parser->open_groups->len - 1);
    parser->at = rest;
  } else if (hf_name_rank(word, "class classDef click direction linkStyle style")) {
    parser->at = hf_flowchart_statement_end(rest);
  } else {
    return read_chain(parser, error);
  }
  return TRUE;
}

static void read_title(HfParsedGraph *parsed, const char *text)
{
  g_autofree char *matter = g_strndup(text, skip_front_matter(text) - text);
  char *title = strstr(matter, "\ntitle:");

  if (title) {
    title += strlen("\ntitle:");
    title[strcspn(title, "\n")] = '\0';
    hf_parsed_graph_set_graph(parsed, "title", g_strstrip(g_strdelimit(title, "\"", ' ')));
  }
}

gboolean hf_flowchart_parse(HfParsedGraph *parsed, const char *text, guint line, HfFlowchart *chart,
                            GError **error)
{
  g_autoptr(GPtrArray) open_groups = g_ptr_array_new();
  g_autoptr(GHashTable) link_ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  FlowchartParser parser = {parsed,      chart,   hf_flowchart_body(text), text, line,
                            open_groups, link_ids};

  chart->nodes = g_array_new(FALSE, TRUE, sizeof(HfFlowchartNode));
  chart->groups = g_ptr_array_new_with_free_func(g_free);
  read_title(parsed, text);
  while (*(parser.at = hf_flowchart_skip_space(parser.at))) {
    if (*parser.at == ';')
      parser.at++;
    else if (g_cancellable_set_error_if_cancelled(parsed->cancellable, error) ||
             !read_statement(&parser, error))
      return FALSE;
  }
  return !open_groups->len || hf_fail_at(error, parsed->file, current_line(&parser),
                                         _("the file ends before the “end” of a subgraph"));
}
