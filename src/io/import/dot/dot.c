/* The DOT language, after the grammar in Graphviz's manual. Open subgraphs are on a stack of our
 * own, and the edges that a statement would make are counted before any is made. */
#include "io/import/readers.h"

#include "io/import/dot/dot-dialects.h"
#include "io/import/limits.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* A stretch of Parser.mentions. */
typedef struct {
  guint start, end;
} MentionRange;

typedef struct {
  HfDotAttributes own, node_defaults, edge_defaults;
  GArray *spans; /* a subgraph with a name can be opened again */
} Subgraph;

/* One side of an edge: a list of nodes, or a subgraph as far as it has been defined. */
typedef struct {
  MentionRange nodes;
  const Subgraph *subgraph;
  guint n_spans;
} Operand;

/* An open subgraph, and the statement that is under way in it. */
typedef struct {
  Subgraph *subgraph;
  guint start;
  guint first_operand;
  guint line; /* of its last arrow */
} OpenSubgraph;

typedef struct {
  HfParsedGraph *parsed;
  HfDotLexer lexer;
  GArray *mentions; /* the index of a vertex, each time that one is named */
  GArray *operands, *frames;
  GPtrArray *subgraphs;
  GHashTable *named_subgraphs;
  GArray *marks; /* for each vertex, the last call of collect() that met it */
  guint n_collects;
  double n_collected;
  GArray *looks;    /* an HfDotLook for each vertex */
  guint hyphenated; /* the first vertex with a hyphen in its unquoted name, or HF_NO_VERTEX */
  gboolean has_cluster_edges;
} Parser;

static OpenSubgraph *top_frame(const Parser *parser)
{
  return &g_array_index(parser->frames, OpenSubgraph, parser->frames->len - 1);
}

static void free_subgraph(gpointer subgraph)
{
  g_array_unref(((Subgraph *)subgraph)->spans);
  g_free(subgraph);
}

static gboolean open_subgraph(Parser *parser, const char *name, GError **error)
{
  OpenSubgraph frame = {name ? g_hash_table_lookup(parser->named_subgraphs, name) : NULL,
                        parser->mentions->len, parser->operands->len, 0};

  if (!hf_parsed_graph_check_depth(parser->parsed, parser->frames->len, parser->lexer.line, error))
    return FALSE;
  if (parser->subgraphs->len > HF_IMPORT_MAX_VERTICES)
    return hf_fail_at(error, parser->parsed->file, parser->lexer.line,
                      _("too many subgraphs: the limit is %u"), HF_IMPORT_MAX_VERTICES);
  if (!frame.subgraph) {
    frame.subgraph = g_new0(Subgraph, 1);
    if (parser->frames->len)
      *frame.subgraph = *top_frame(parser)->subgraph;
    frame.subgraph->spans = g_array_new(FALSE, FALSE, sizeof(MentionRange));
    g_ptr_array_add(parser->subgraphs, frame.subgraph);
    if (name)
      g_hash_table_insert(parser->named_subgraphs, g_strdup(name), frame.subgraph);
  }
  g_array_append_val(parser->frames, frame);
  return TRUE;
}

static void close_subgraph(Parser *parser)
{
  Subgraph *subgraph = top_frame(parser)->subgraph;
  MentionRange span = {top_frame(parser)->start, parser->mentions->len};

  if (span.end > span.start)
    g_array_append_val(subgraph->spans, span);
  Operand operand = {.subgraph = subgraph, .n_spans = subgraph->spans->len};
  g_array_append_val(parser->operands, operand);
  g_array_set_size(parser->frames, parser->frames->len - 1);
}

/* The distinct vertices of an operand. */
static void collect(Parser *parser, const Operand *operand, GArray *vertices)
{
  g_array_set_size(vertices, 0);
  g_array_set_size(parser->marks, parser->parsed->vertices->len);
  parser->n_collects++;
  for (guint s = 0; s < (operand->subgraph ? operand->n_spans : 1); s++) {
    MentionRange span = operand->subgraph ? g_array_index(operand->subgraph->spans, MentionRange, s)
                                          : operand->nodes;
    parser->n_collected += span.end - span.start;
    for (guint i = span.start; i < span.end; i++) {
      guint vertex = g_array_index(parser->mentions, guint, i);
      if (g_array_index(parser->marks, guint, vertex) != parser->n_collects)
        g_array_append_val(vertices, vertex);
      g_array_index(parser->marks, guint, vertex) = parser->n_collects;
    }
  }
}

/* In a workflow, an edge that is drawn to the border of a cluster stands for all of its tasks. */
static Operand drawn_end(Parser *parser, const Operand *operands, const HfDotAttributes *attributes,
                         guint end)
{
  const char *name = attributes->clusters[end];
  const Subgraph *cluster = name ? g_hash_table_lookup(parser->named_subgraphs, name) : NULL;

  if (!cluster || !cluster->spans->len || parser->parsed->content != HF_CONTENT_WORKFLOW ||
      !g_strcmp0(name, attributes->clusters[!end]))
    return operands[end];
  parser->has_cluster_edges = TRUE;
  return (Operand){.subgraph = cluster, .n_spans = cluster->spans->len};
}

static gboolean connect_operands(Parser *parser, const Operand *operands,
                                 const HfDotAttributes *attributes, guint line, GError **error)
{
  g_autoptr(GArray) tails = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) heads = g_array_new(FALSE, FALSE, sizeof(guint));
  const Operand tail = drawn_end(parser, operands, attributes, 0);
  const Operand head = drawn_end(parser, operands, attributes, 1);

  collect(parser, &tail, tails);
  collect(parser, &head, heads);
  /* Large subgraphs, again and again, cost time even where they make few edges. */
  double edges =
      MAX((double)tails->len * heads->len, parser->n_collected / 20 - HF_IMPORT_MAX_EDGES);
  if (!hf_parsed_graph_room_for_edges(parser->parsed, edges, line, error))
    return FALSE;
  for (guint t = 0; t < tails->len; t++)
    for (guint h = 0; h < heads->len; h++)
      if (!hf_parsed_graph_connect(parser->parsed, g_array_index(tails, guint, t),
                                   g_array_index(heads, guint, h), line, &attributes->values,
                                   error))
        return FALSE;
  return TRUE;
}

static gboolean end_statement(Parser *parser, GError **error)
{
  const OpenSubgraph *frame = top_frame(parser);
  const Operand *operands = &g_array_index(parser->operands, Operand, frame->first_operand);
  guint n_operands = parser->operands->len - frame->first_operand;
  HfDotAttributes attributes =
      n_operands > 1 ? frame->subgraph->edge_defaults : (HfDotAttributes){0};

  if (!hf_dot_read_attributes(parser->parsed, &parser->lexer,
                              n_operands > 1 ? HF_DOT_OF_EDGE : HF_DOT_OF_NODE, &attributes, error))
    return FALSE;
  for (guint i = operands->nodes.start; n_operands == 1 && i < operands->nodes.end; i++) {
    const guint vertex = g_array_index(parser->mentions, guint, i);
    hf_attributes_update(&hf_parsed_graph_vertex(parser->parsed, vertex)->attributes,
                         &attributes.values);
    hf_dot_look_update(&g_array_index(parser->looks, HfDotLook, vertex), &attributes.look);
  }
  for (guint i = 0; i + 1 < n_operands; i++)
    if (!connect_operands(parser, &operands[i], &attributes, frame->line, error))
      return FALSE;
  g_array_set_size(parser->operands, frame->first_operand);
  return TRUE;
}

static gboolean mention_node(Parser *parser, GError **error)
{
  HfDotLexer *lexer = &parser->lexer;

  if (!hf_dot_at_id(lexer))
    return hf_dot_unexpected(parser->parsed, lexer, error);
  g_string_replace(lexer->text, "\\\\", "\\", HF_IMPORT_MAX_NAME + 1);
  guint index = hf_parsed_graph_mention(parser->parsed, lexer->text->str, lexer->line, error);
  if (index == HF_NO_VERTEX)
    return FALSE;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parser->parsed, index);
  const Subgraph *subgraph = top_frame(parser)->subgraph;
  if (!vertex->declared) {
    vertex->attributes = subgraph->node_defaults.values;
    g_array_append_val(parser->looks, subgraph->node_defaults.look);
  }
  vertex->declared = TRUE;
  if (subgraph->own.holds_parameters)
    g_array_index(parser->looks, HfDotLook, index).fill = HF_DOT_FILL_CWL_PARAMETER;
  if (parser->hyphenated == HF_NO_VERTEX && lexer->token == HF_DOT_WORD &&
      strchr(vertex->name + 1, '-'))
    parser->hyphenated = index;
  g_array_append_val(parser->mentions, index);
  /* A port and a compass point only say where to draw. */
  for (hf_dot_next(lexer); lexer->token == ':'; hf_dot_next(lexer)) {
    hf_dot_next(lexer);
    if (!hf_dot_at_id(lexer))
      return hf_dot_unexpected(parser->parsed, lexer, error);
  }
  return TRUE;
}

/* Reads a list of nodes, or the head of a subgraph. */
static gboolean begin_operand(Parser *parser, GError **error)
{
  HfDotLexer *lexer = &parser->lexer;
  g_autofree char *name = NULL;
  gboolean has_keyword = hf_dot_at_keyword(lexer, "subgraph");

  if (has_keyword) {
    hf_dot_next(lexer);
    if (hf_dot_at_id(lexer)) {
      name = g_strdup(lexer->text->str);
      hf_dot_next(lexer);
    }
  }
  if (lexer->token == '{') {
    hf_dot_next(lexer);
    return open_subgraph(parser, name, error);
  }
  if (has_keyword)
    return hf_dot_unexpected(parser->parsed, lexer, error);

  Operand operand = {.nodes.start = parser->mentions->len};
  for (; mention_node(parser, error); hf_dot_next(lexer)) {
    if (lexer->token != ',') {
      operand.nodes.end = parser->mentions->len;
      g_array_append_val(parser->operands, operand);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean continue_statement(Parser *parser, GError **error)
{
  HfDotLexer *lexer = &parser->lexer;

  if (lexer->token != HF_DOT_ARROW && lexer->token != HF_DOT_LINE)
    return end_statement(parser, error);
  if (parser->parsed->undirected != (lexer->token == HF_DOT_LINE))
    return hf_fail_at(error, parser->parsed->file, lexer->line,
                      _("edges are written -> in a digraph, and -- in a graph"));
  top_frame(parser)->line = lexer->line;
  hf_dot_next(lexer);
  return begin_operand(parser, error);
}

static gboolean begin_statement(Parser *parser, GError **error)
{
  HfDotLexer *lexer = &parser->lexer;
  Subgraph *subgraph = top_frame(parser)->subgraph;
  HfDotOwner graph = parser->frames->len == 1 ? HF_DOT_OF_GRAPH : HF_DOT_OF_SUBGRAPH;

  if (lexer->token == ';' || lexer->token == '}') {
    if (lexer->token == '}')
      close_subgraph(parser);
    hf_dot_next(lexer);
    return TRUE;
  }

  gboolean of_nodes = hf_dot_at_keyword(lexer, "node"), of_edges = hf_dot_at_keyword(lexer, "edge");
  if (of_nodes || of_edges || hf_dot_at_keyword(lexer, "graph")) {
    HfDotOwner owner = of_edges ? HF_DOT_OF_EDGE : graph;
    HfDotAttributes *attributes = of_edges ? &subgraph->edge_defaults : &subgraph->own;
    hf_dot_next(lexer);
    if (lexer->token != '[')
      return hf_dot_unexpected(parser->parsed, lexer, error);
    return hf_dot_read_attributes(parser->parsed, lexer, of_nodes ? HF_DOT_OF_NODE : owner,
                                  of_nodes ? &subgraph->node_defaults : attributes, error);
  }
  if (hf_dot_at_id(lexer) && hf_dot_peek(lexer) == '=')
    return hf_dot_read_attribute(parser->parsed, lexer, graph, &subgraph->own, error);
  return begin_operand(parser, error);
}

static void note_doubts(const Parser *parser)
{
  HfParsedGraph *parsed = parser->parsed;

  if (parser->hyphenated != HF_NO_VERTEX)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("Names with a hyphen, such as “%s”, were read as one name. Graphviz does so "
                   "only within quotation marks."),
                 hf_excerpt(hf_parsed_graph_vertex(parsed, parser->hyphenated)->name).text);
  if (parser->has_cluster_edges)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                 _("An edge to or from a subgraph holds for each node in it."));
}

static gboolean read_body(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotDrawing *drawing,
                          GError **error)
{
  g_autoptr(GArray) mentions = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) operands = g_array_new(FALSE, FALSE, sizeof(Operand));
  g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(OpenSubgraph));
  g_autoptr(GArray) marks = g_array_new(FALSE, TRUE, sizeof(guint));
  g_autoptr(GPtrArray) subgraphs = g_ptr_array_new_with_free_func(free_subgraph);
  g_autoptr(GHashTable) named = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Parser parser = {parsed,
                   *lexer,
                   mentions,
                   operands,
                   frames,
                   subgraphs,
                   named,
                   marks,
                   .looks = drawing->looks,
                   .hyphenated = HF_NO_VERTEX};
  gboolean good = open_subgraph(&parser, NULL, error);

  while (good && frames->len) {
    good = operands->len > top_frame(&parser)->first_operand ? continue_statement(&parser, error)
                                                             : begin_statement(&parser, error);
    good = good &&
           hf_parsed_graph_room_for_edges(parsed, operands->len / 2.0, parser.lexer.line, error);
  }
  *lexer = parser.lexer;
  drawing->upwards = good && ((const Subgraph *)subgraphs->pdata[0])->own.upwards;
  note_doubts(&parser);
  return good;
}

typedef struct {
  gboolean strict, directed;
} Head;

/* Reads "strict digraph NAME {", with the name left in `name`. */
static gboolean read_head(HfDotLexer *lexer, Head *head, GString *name)
{
  hf_dot_next(lexer);
  head->strict = hf_dot_at_keyword(lexer, "strict");
  if (head->strict)
    hf_dot_next(lexer);
  head->directed = hf_dot_at_keyword(lexer, "digraph");
  if (!head->directed && !hf_dot_at_keyword(lexer, "graph"))
    return FALSE;
  hf_dot_next(lexer);
  g_string_assign(name, hf_dot_at_id(lexer) ? lexer->text->str : "");
  if (hf_dot_at_id(lexer))
    hf_dot_next(lexer);
  return lexer->token == '{';
}

/* Snakemake and other tools print their log before the graph, so it may start on any line. */
static gboolean find_head(HfDotLexer *lexer, Head *head, GString *name, guint *n_skipped)
{
  const char *at = lexer->at;
  guint line = lexer->line, tries = 0;

  *n_skipped = 0;
  if (read_head(lexer, head, name))
    return TRUE;
  for (; *at && tries < 20; at += strcspn(at, "\n"), at += *at == '\n', line++) {
    at += strspn(at, " \t\r");
    if (g_ascii_strncasecmp(at, "digraph", 7) == 0 || g_ascii_strncasecmp(at, "graph", 5) == 0 ||
        g_ascii_strncasecmp(at, "strict", 6) == 0) {
      lexer->at = at;
      lexer->line = line;
      if (read_head(lexer, head, name))
        return TRUE;
      tries++;
    }
    *n_skipped += *at != '\n';
  }
  return FALSE;
}

gboolean hf_is_dot(const char *text)
{
  g_autoptr(GString) token = g_string_new(NULL);
  g_autoptr(GString) name = g_string_new(NULL);
  HfDotLexer lexer = {.at = text, .line = 1, .text = token};
  Head head;
  guint n_skipped;

  return find_head(&lexer, &head, name, &n_skipped);
}

gboolean hf_read_dot(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GString) token = g_string_new(NULL);
  g_autoptr(GString) name = g_string_new(NULL);
  HfDotLexer lexer = {.at = text, .line = 1, .text = token};
  Head head;
  guint n_skipped;
  g_autoptr(GArray) looks = g_array_new(FALSE, FALSE, sizeof(HfDotLook));
  HfDotDrawing drawing = {.looks = looks};

  if (!find_head(&lexer, &head, name, &n_skipped))
    return hf_fail_at(error, parsed->file, 0, _("the file holds no graph"));
  parsed->undirected = !head.directed;
  hf_dot_next(&lexer);
  if (!hf_parsed_graph_identify(
          parsed, "DOT", head.directed ? HF_CONTENT_WORKFLOW : HF_CONTENT_NETWORK, TRUE, error) ||
      !read_body(parsed, &lexer, &drawing, error))
    return FALSE;

  if (n_skipped)
    hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
                 ngettext("%u line before the graph was skipped.",
                          "%u lines before the graph were skipped.", n_skipped),
                 n_skipped);
  if (hf_dot_at_keyword(&lexer, "digraph") || hf_dot_at_keyword(&lexer, "graph"))
    hf_parsed_graph_note_graphs(parsed, 2);
  else if (lexer.token != HF_DOT_END && lexer.token != ';')
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("What follows the graph’s closing brace, from line %u on, was skipped."),
                 lexer.line);
  if (head.strict)
    hf_parsed_graph_merge_parallel(parsed);
  return hf_dot_interpret(parsed, name->str, &drawing, error);
}
