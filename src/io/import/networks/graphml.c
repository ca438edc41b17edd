/* GraphML, with the labels and positions that yEd keeps in elements of its own. */
#include "io/import/readers.h"

#include "io/xml.h"
#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>

typedef enum { IGNORED, ROOT, KEY, GRAPH, NODE, EDGE, HYPEREDGE, DATA, GRAPHICS, LABEL } Context;

typedef struct {
  char *name;
  HfAttribute of_node, of_edge;
  gboolean for_nodes, for_edges;
} Key;

/* An open element. */
typedef struct {
  Context context;
  guint line;
  guint owner; /* the depth of the key, graph, node or edge that it describes */
  guint vertex, target;
  const Key *key;
  gboolean has_markup, keeps_space;
  gboolean directed; /* an edge, or the edges of a graph that do not say */
  HfAttributes attributes;
} OpenElement;

typedef struct {
  HfXmlReader xml;
  HfParsedGraph *parsed;
  OpenElement frames[HF_XML_MAX_DEPTH + 1];
  guint depth, n_graphs, n_hyperedges, n_locators;
  GHashTable *keys;
  HfAttributes node_defaults, edge_defaults;
  GString *text;
  GArray *groups;
  GArray *arrows; /* the indices of the directed edges, rising */
} GraphmlReader;

static void free_key(gpointer key)
{
  g_free(((Key *)key)->name);
  g_free(key);
}

static const Key *add_key(GraphmlReader *reader, const char *id, const char *name,
                          const char *domain)
{
  Key *key = g_hash_table_lookup(reader->keys, id);

  if (!key) {
    key = g_new0(Key, 1);
    *key = (Key){g_strdup(name), hf_attribute_find(name, FALSE), hf_attribute_find(name, TRUE),
                 hf_name_rank(domain, "node all") > 0, hf_name_rank(domain, "edge all") > 0};
    g_hash_table_insert(reader->keys, g_strdup(id), key);
  }
  return key;
}

static const char *attribute_or(const HfXmlElement *element, const char *name, const char *other)
{
  const char *value = hf_xml_attribute(element, name);

  return value ? value : other;
}

static guint find_node(GraphmlReader *reader, const HfXmlElement *element, const char *name,
                       GError **error)
{
  const char *id = hf_xml_required(element, name, error);

  if (!id)
    return HF_NO_VERTEX;
  if (g_str_equal(name, "id"))
    return hf_parsed_graph_declare(reader->parsed, id, element->line, error);
  return hf_parsed_graph_mention(reader->parsed, id, element->line, error);
}

static gboolean read_direction(OpenElement *edge, const HfXmlElement *element, GError **error)
{
  const char *text = hf_xml_attribute(element, "directed");
  g_autofree char *folded = text ? hf_name_fold(text) : NULL;

  if (folded && !hf_name_rank(folded, "true 1 false 0"))
    return hf_fail(error, HF_ERROR_INVALID, _("“directed” must be true or false, not “%s”"),
                   hf_excerpt(text).text);
  if (folded)
    edge->directed = hf_name_rank(folded, "true 1") > 0;
  return TRUE;
}

static gboolean start_item(GraphmlReader *reader, OpenElement *frame, const HfXmlElement *element,
                           GError **error)
{
  HfParsedGraph *parsed = reader->parsed;

  if (g_str_equal(element->name, "node")) {
    frame->context = NODE;
    frame->attributes = reader->node_defaults;
    frame->vertex = find_node(reader, element, "id", error);
  } else if (g_str_equal(element->name, "edge")) {
    frame->context = EDGE;
    frame->attributes = reader->edge_defaults;
    frame->vertex = find_node(reader, element, "source", error);
    return frame->vertex != HF_NO_VERTEX && read_direction(frame, element, error) &&
           (frame->target = find_node(reader, element, "target", error)) != HF_NO_VERTEX &&
           hf_parsed_graph_set(parsed, &frame->attributes, HF_ATTRIBUTE_ID, "id",
                               attribute_or(element, "id", ""), element->line, error);
  } else {
    g_autofree char *name = g_strdup_printf("hyperedge %u", ++reader->n_hyperedges);
    frame->context = HYPEREDGE;
    frame->attributes.given = 1U << HF_ATTRIBUTE_JUNCTION;
    frame->vertex = hf_parsed_graph_declare(parsed, name, element->line, error);
  }
  return frame->vertex != HF_NO_VERTEX;
}

static void start_graph(GraphmlReader *reader, OpenElement *frame, const OpenElement *outer,
                        const HfXmlElement *element)
{
  if (outer->context == NODE)
    g_array_append_val(reader->groups, outer->vertex);
  if (outer->context == ROOT && reader->n_graphs++)
    return;
  if (hf_xml_attribute(element, "edgedefault") || outer->context == ROOT)
    frame->directed = !g_str_equal(attribute_or(element, "edgedefault", ""), "undirected");
  if (outer->context == ROOT)
    reader->parsed->undirected = !frame->directed;
  frame->context = GRAPH;
}

static void take_geometry(HfAttributes *attributes, const HfXmlElement *element)
{
  static const char *const spellings[][4] = {{"x", "y", "width", "height"},
                                             {"X", "Y", "Width", "Height"}};
  const char *const *names = spellings[!hf_xml_attribute(element, "x")];
  double values[4] = {0};

  for (guint i = 0; i < 4; i++)
    if (!hf_number_parse(attribute_or(element, names[i], i < 2 ? "" : "0"), HF_DECIMAL_POINT,
                         &values[i], NULL))
      return;
  hf_attributes_set_number(attributes, HF_ATTRIBUTE_X, values[0] + values[2] / 2);
  hf_attributes_set_number(attributes, HF_ATTRIBUTE_Y, values[1] + values[3] / 2);
}

static gboolean start_graphics(GraphmlReader *reader, OpenElement *frame, OpenElement *outer,
                               const HfXmlElement *element, GError **error)
{
  HfAttributes *attributes = &reader->frames[outer->owner].attributes;

  outer->has_markup = TRUE;
  frame->owner = outer->owner;
  frame->context = GRAPHICS;
  if (hf_name_rank(element->name, "NodeLabel EdgeLabel Label.Text")) {
    frame->context = LABEL;
    g_string_truncate(reader->text, 0);
  } else if (hf_name_rank(element->name, "Geometry RectD")) {
    if (!hf_attributes_have(attributes, HF_ATTRIBUTE_X))
      take_geometry(attributes, element);
  } else if (g_str_equal(element->name, "Label")) {
    return hf_parsed_graph_set(reader->parsed, attributes, HF_ATTRIBUTE_NAME, "Text",
                               attribute_or(element, "Text", ""), element->line, error);
  }
  return TRUE;
}

static gboolean on_start(HfXmlReader *base, const HfXmlElement *element, GError **error)
{
  GraphmlReader *reader = (GraphmlReader *)base;
  OpenElement *outer = &reader->frames[reader->depth], *frame = &reader->frames[++reader->depth];
  const char *name = element->name;

  *frame = (OpenElement){.context = reader->depth == 1 ? ROOT : IGNORED,
                         .line = element->line,
                         .directed = outer->directed};
  if (outer->context == IGNORED || outer->context == LABEL)
    return TRUE;
  if (outer->context == DATA || outer->context == GRAPHICS)
    return start_graphics(reader, frame, outer, element, error);

  if (outer->context == GRAPH && hf_name_rank(name, "node edge hyperedge"))
    return start_item(reader, frame, element, error);
  if (outer->context == HYPEREDGE && g_str_equal(name, "endpoint")) {
    guint node = find_node(reader, element, "node", error);
    return node != HF_NO_VERTEX &&
           hf_parsed_graph_connect(reader->parsed, outer->vertex, node, element->line, NULL, error);
  }
  if (hf_name_rank(name, "node edge"))
    return hf_fail(error, HF_ERROR_INVALID, _("<%s> is out of place"), name);

  if (outer->context == ROOT && g_str_equal(name, "key")) {
    const char *id = attribute_or(element, "id", "");
    frame->context = KEY;
    frame->key = add_key(reader, id, attribute_or(element, "attr.name", id),
                         attribute_or(element, "for", "all"));
  } else if (g_str_equal(name, "graph")) {
    start_graph(reader, frame, outer, element);
  } else if (g_str_equal(name, outer->context == KEY ? "default" : "data")) {
    const char *id = attribute_or(element, "key", "");
    frame->context = DATA;
    frame->owner = reader->depth - 1;
    frame->key = outer->context == KEY ? outer->key : add_key(reader, id, id, "all");
    frame->keeps_space = g_str_equal(attribute_or(element, "space", ""), "preserve");
    g_string_truncate(reader->text, 0);
  }
  reader->n_locators += g_str_equal(name, "locator");
  return TRUE;
}

static gboolean on_text(HfXmlReader *base, const char *text, gsize length, GError **error)
{
  GraphmlReader *reader = (GraphmlReader *)base;
  Context context = reader->frames[reader->depth].context;

  if (context == DATA || context == LABEL)
    g_string_append_len(reader->text, text, length);
  return TRUE;
}

static gboolean end_data(GraphmlReader *reader, const OpenElement *frame, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  OpenElement *owner = &reader->frames[frame->owner];
  const Key *key = frame->key;
  const char *text = frame->keeps_space ? reader->text->str : g_strstrip(reader->text->str);
  gboolean is_default = owner->context == KEY;

  if (owner->context == GRAPH && frame->owner == 2)
    hf_parsed_graph_set_graph(parsed, key->name, text);
  if ((owner->context == NODE || (is_default && key->for_nodes)) &&
      !hf_parsed_graph_set(parsed, is_default ? &reader->node_defaults : &owner->attributes,
                           key->of_node, key->name, text, frame->line, error))
    return FALSE;
  return !(owner->context == EDGE || (is_default && key->for_edges)) ||
         hf_parsed_graph_set(parsed, is_default ? &reader->edge_defaults : &owner->attributes,
                             key->of_edge, key->name, text, frame->line, error);
}

static gboolean on_end(HfXmlReader *base, const char *name, GError **error)
{
  GraphmlReader *reader = (GraphmlReader *)base;
  const OpenElement *frame = &reader->frames[reader->depth--];

  if (frame->context == NODE || frame->context == HYPEREDGE)
    hf_parsed_graph_vertex(reader->parsed, frame->vertex)->attributes = frame->attributes;
  if (frame->context == EDGE && frame->directed)
    g_array_append_val(reader->arrows, reader->parsed->edges->len);
  if (frame->context == EDGE)
    return hf_parsed_graph_connect(reader->parsed, frame->vertex, frame->target, frame->line,
                                   &frame->attributes, error);
  if (frame->context == LABEL)
    return hf_parsed_graph_set(reader->parsed, &reader->frames[frame->owner].attributes,
                               HF_ATTRIBUTE_NAME, name, g_strstrip(reader->text->str), frame->line,
                               error);
  return frame->context != DATA || frame->has_markup || end_data(reader, frame, error);
}

/* Turns each undirected edge the way of the first arrow, or else edge, between its ends. Then only
 * arrows can be opposite. */
static void align_with_arrows(HfParsedGraph *parsed, const gboolean *directed)
{
  guint n = parsed->edges->len;
  g_autofree guint64 *pairs = g_new(guint64, n);
  g_autoptr(GHashTable) first = g_hash_table_new(g_int64_hash, g_int64_equal);

  for (guint step = 0; step < 2 * n; step++) {
    guint i = step % n;
    HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    if (directed[i] != (step < n))
      continue;
    pairs[i] =
        (guint64)MIN(edge->from, edge->to) * parsed->vertices->len + MAX(edge->from, edge->to);

    const HfParsedEdge *other = g_hash_table_lookup(first, &pairs[i]);
    if (!other) {
      g_hash_table_insert(first, &pairs[i], edge);
    } else if (!directed[i]) {
      edge->from = other->from;
      edge->to = other->to;
    }
  }
}

/* Each edge may overrule the direction that its graph gives it. */
static gboolean settle_directions(HfParsedGraph *parsed, const GArray *arrows, GError **error)
{
  gboolean mixed = arrows->len && arrows->len < parsed->edges->len;

  if (parsed->content == HF_CONTENT_NETWORK && arrows->len && (mixed || parsed->undirected))
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u edge is directed, but its link works both ways.",
                          "%u edges are directed, but their links work both ways.", arrows->len),
                 arrows->len);
  parsed->undirected = !arrows->len;
  if (!mixed)
    return TRUE;

  g_autofree gboolean *directed = g_new0(gboolean, parsed->edges->len);
  for (guint i = 0; i < arrows->len; i++)
    directed[g_array_index(arrows, guint, i)] = TRUE;
  for (guint i = 0; parsed->content == HF_CONTENT_WORKFLOW && i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    if (!directed[i])
      return hf_fail_at(error, parsed->file, edge->line,
                        _("the edge between “%s” and “%s” is undirected, so it cannot be a "
                          "dependency of a workflow"),
                        hf_excerpt(hf_parsed_graph_vertex(parsed, edge->from)->name).text,
                        hf_excerpt(hf_parsed_graph_vertex(parsed, edge->to)->name).text);
  }
  align_with_arrows(parsed, directed);
  return TRUE;
}

gboolean hf_read_graphml(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_key);
  g_autoptr(GString) buffer = g_string_new(NULL);
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) arrows = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree GraphmlReader *reader = g_new0(GraphmlReader, 1);

  reader->xml = (HfXmlReader){on_start, on_end, on_text, parsed->cancellable};
  reader->parsed = parsed;
  reader->keys = keys;
  reader->text = buffer;
  reader->groups = groups;
  reader->arrows = arrows;
  if (!hf_parsed_graph_identify(parsed, "GraphML", HF_CONTENT_NETWORK, TRUE, error) ||
      !hf_xml_read(&reader->xml, text, parsed->file, error) ||
      !hf_parsed_graph_check_declared(parsed, error))
    return FALSE;

  hf_parsed_graph_note_graphs(parsed, reader->n_graphs);
  hf_parsed_graph_remove_groups(parsed, groups);
  if (reader->n_hyperedges && parsed->content == HF_CONTENT_WORKFLOW)
    return hf_fail_at(error, parsed->file, 0, _("a workflow cannot have hyperedges"));
  if (reader->n_hyperedges)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                 _("Each hyperedge became a switch with a link to each of its ends."));
  if (reader->n_locators)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("A locator names another file, which was not opened."));
  return settle_directions(parsed, arrows, error);
}
