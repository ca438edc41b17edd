/* Graphs in JSON: the node-link data of NetworkX, TopoHub and D3, NetworkX's adjacency data, and
 * the elements of Cytoscape. */
#include "io/import/readers.h"

#include "io/import/json.h"
#include "io/import/limits.h"
#include "io/import/unread.h"
#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef struct {
  HfParsedGraph *parsed;
  GPtrArray *nodes, *links; /* of JsonNode */
  const char *key;          /* the member that identifies a node, or NULL */
  gboolean by_position;     /* links give their ends as places in the list of nodes */
} NodeLinkReader;

/* Cytoscape keeps all but an element's position in a member of its own. */
static JsonNode *data_of(JsonNode *element)
{
  JsonNode *data = hf_json_member(element, "data");

  return (hf_json_member(data, "id") || hf_json_member(data, "source")) &&
                 !hf_json_member(element, "id") && !hf_json_member(element, "source")
             ? data
             : element;
}

static gboolean is_number(const char *text)
{
  return *text && !text[strspn(text, "+-.0123456789eE")];
}

/* An id as text, or NULL. A tuple is a list in JSON, and is spelled as Python prints it. */
static char *spell_id(JsonNode *id)
{
  struct {
    JsonArray *items;
    guint next;
  } open[HF_IMPORT_MAX_DEPTH + 1];
  guint depth = 0;

  if (!hf_json_array(id))
    return g_strdup(hf_json_text(id));

  g_autoptr(GString) text = g_string_new(NULL);
  do {
    if (hf_json_array(id)) {
      open[depth].items = hf_json_array(id);
      open[depth++].next = 0;
      g_string_append_c(text, '(');
    } else if (hf_json_text(id)) {
      g_string_append_printf(text, is_number(hf_json_text(id)) ? "%s" : "'%s'", hf_json_text(id));
    } else {
      return NULL;
    }
    for (; depth && open[depth - 1].next == json_array_get_length(open[depth - 1].items); depth--)
      g_string_append(text, open[depth - 1].next == 1 ? ",)" : ")");
    if (depth) {
      g_string_append(text, open[depth - 1].next ? ", " : "");
      id = json_array_get_element(open[depth - 1].items, open[depth - 1].next++);
    }
  } while (depth);
  return g_string_free(g_steal_pointer(&text), FALSE);
}

/* A node is an object, or only its id. */
static char *node_id(const NodeLinkReader *reader, JsonNode *node)
{
  if (!hf_json_object(node))
    return spell_id(node);
  return reader->key ? spell_id(hf_json_member(data_of(node), reader->key)) : NULL;
}

/* Once D3 has laid a graph out, the ends of its links are whole nodes. */
static char *end_id(const NodeLinkReader *reader, JsonNode *link, guint end)
{
  JsonArray *pair = hf_json_array(link);
  JsonNode *node = pair && json_array_get_length(pair) == 2
                       ? json_array_get_element(pair, end)
                       : hf_json_member(data_of(link), end ? "target" : "source");

  if (!node)
    node = hf_json_member(link, end ? "to" : "from");
  return hf_json_object(node) && !reader->key ? spell_id(hf_json_member(node, "index"))
                                              : node_id(reader, node);
}

static gboolean parse_position(const NodeLinkReader *reader, const char *id, guint64 *position)
{
  return id && reader->nodes->len &&
         g_ascii_string_to_unsigned(id, 10, 0, reader->nodes->len - 1, position, NULL);
}

/* D3 and NetworkX 1 count the nodes from 0; NetworkX 2 and later name them. Returns whether the
 * nodes' own ids are distinct. */
static gboolean choose_references(NodeLinkReader *reader, gboolean prefers_positions)
{
  g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  gboolean all_ids = TRUE, all_positions = TRUE, distinct = TRUE, conflict = FALSE;
  guint64 position;

  for (guint i = 0; i < reader->nodes->len; i++) {
    char *id = node_id(reader, reader->nodes->pdata[i]);
    conflict |= parse_position(reader, id, &position) && position != i;
    distinct &= id && g_hash_table_add(ids, id);
  }
  for (guint i = 0; i < 2 * reader->links->len; i++) {
    g_autofree char *id = end_id(reader, reader->links->pdata[i / 2], i % 2);
    all_ids &= id && g_hash_table_contains(ids, id);
    all_positions &= parse_position(reader, id, &position);
  }
  all_positions &= reader->links->len > 0;
  reader->by_position = all_positions && (!all_ids || prefers_positions);
  if (conflict && reader->by_position)
    hf_notes_add(reader->parsed->notes, HF_NOTE_CHANGED,
                 _("The ends of the links were taken as places in the list of nodes, counted from "
                   "0, and not as ids."));
  else if (conflict && all_positions)
    hf_notes_add(reader->parsed->notes, HF_NOTE_ASSUMED,
                 _("The ends of the links were taken as ids, and not as places in the list of "
                   "nodes."));
  return distinct;
}

/* [x, y], or an object with both. */
static gboolean read_position(JsonNode *position, HfAttributes *attributes)
{
  JsonArray *pair = hf_json_array(position);
  double values[2];

  for (guint i = 0; i < 2; i++) {
    const char *text = hf_json_text(pair && json_array_get_length(pair) > 1
                                        ? json_array_get_element(pair, i)
                                        : hf_json_member(position, i ? "y" : "x"));
    if (!text || !hf_number_parse(text, HF_DECIMAL_POINT, &values[i], NULL))
      return FALSE;
  }
  hf_attributes_set_number(attributes, HF_ATTRIBUTE_X, values[0]);
  hf_attributes_set_number(attributes, HF_ATTRIBUTE_Y, values[1]);
  return TRUE;
}

/* Returns whether it is a list of the names of risks. */
static gboolean read_risks(HfParsedGraph *parsed, const char *name, JsonArray *list,
                           HfAttributes *attributes)
{
  const guint slot =
      list ? hf_risk_attributes_find(&parsed->risk_attributes, name, HF_ATTRIBUTE_UNKNOWN)
           : HF_NO_INDEX;

  for (guint i = 0; slot != HF_NO_INDEX && i < json_array_get_length(list); i++) {
    const char *text = hf_json_text(json_array_get_element(list, i));
    if (!text)
      return FALSE;
    hf_risk_attributes_add(&parsed->risk_attributes, attributes, slot, text);
  }
  return slot != HF_NO_INDEX;
}

/* `skipped` lists the members that make the graph. */
static gboolean read_members(HfParsedGraph *parsed, JsonNode *object, gboolean of_edge,
                             const char *skipped, HfAttributes *attributes, GError **error)
{
  g_autoptr(GList) names =
      hf_json_object(object) ? json_object_get_members(hf_json_object(object)) : NULL;

  for (const GList *item = names; item; item = item->next) {
    const char *name = item->data;
    JsonNode *value = hf_json_member(object, name);
    if (!value || hf_name_rank(name, skipped) ||
        (!of_edge && hf_name_rank(name, "pos position") && read_position(value, attributes)))
      continue;

    HfAttribute attribute = hf_attribute_find(name, of_edge);
    if (hf_json_text(value)) {
      if (!hf_parsed_graph_set(parsed, attributes, attribute, name, hf_json_text(value), 0, error))
        return FALSE;
    } else if (hf_attribute_is_vital(attribute)) {
      return hf_fail_at(error, parsed->file, 0, _("a value of “%s” is not a number"),
                        hf_excerpt(name).text);
    } else if (!read_risks(parsed, name, hf_json_array(value), attributes)) {
      hf_parsed_graph_leave_out(parsed, name);
    }
  }
  return TRUE;
}

/* Other libraries keep the values in an object of their own. */
static gboolean read_attributes(HfParsedGraph *parsed, JsonNode *element, gboolean of_edge,
                                const char *skipped, HfAttributes *attributes, GError **error)
{
  static const char *const holders[] = {"data", "attributes", "properties", "metadata"};
  g_autoptr(GString) outer = g_string_new(skipped);

  for (guint i = 0; i < G_N_ELEMENTS(holders); i++) {
    JsonNode *holder = hf_json_member(element, holders[i]);
    if (hf_json_object(holder))
      g_string_append_printf(outer, " %s", holders[i]);
    if (!read_members(parsed, holder, of_edge, skipped, attributes, error))
      return FALSE;
  }
  return read_members(parsed, element, of_edge, outer->str, attributes, error);
}

static gboolean read_nodes(const NodeLinkReader *reader, gboolean numbered, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;

  for (guint i = 0; i < reader->nodes->len; i++) {
    JsonNode *node = reader->nodes->pdata[i];
    g_autofree char *id = numbered ? g_strdup_printf("%u", i) : node_id(reader, node);
    if (!id)
      return hf_fail_at(error, parsed->file, 0, _("node number %u has no id"), i + 1);
    if (hf_parsed_graph_declare(parsed, id, 0, error) == HF_NO_VERTEX)
      return FALSE;

    HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, i)->attributes;
    if (!read_attributes(parsed, node, FALSE, "id key index", attributes, error))
      return FALSE;
    if (!g_strcmp0(attributes->label, id))
      attributes->label = NULL;
  }
  return TRUE;
}

static guint find_node(const NodeLinkReader *reader, const char *id, GError **error)
{
  guint64 position;

  if (!id) {
    hf_fail_at(error, reader->parsed->file, 0, _("an edge lacks its source or its target"));
    return HF_NO_VERTEX;
  }
  if (reader->by_position && parse_position(reader, id, &position))
    return position;
  return hf_parsed_graph_mention(reader->parsed, id, 0, error);
}

static gboolean read_links(const NodeLinkReader *reader, GError **error)
{
  for (guint i = 0; i < reader->links->len; i++) {
    JsonNode *link = reader->links->pdata[i];
    HfAttributes attributes = {0};
    guint ends[2];
    for (guint end = 0; end < 2; end++) {
      g_autofree char *id = end_id(reader, link, end);
      if ((ends[end] = find_node(reader, id, error)) == HF_NO_VERTEX)
        return FALSE;
    }
    if (!read_attributes(reader->parsed, link, TRUE, "source target from to key index", &attributes,
                         error) ||
        !hf_parsed_graph_connect(reader->parsed, ends[0], ends[1], 0, &attributes, error))
      return FALSE;
  }
  return TRUE;
}

/* A list of neighbours for each node. An undirected graph has each link at both its ends. */
static gboolean read_adjacency(const NodeLinkReader *reader, JsonArray *lists, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  for (guint from = 0; from < MAX(reader->nodes->len, json_array_get_length(lists)); from++) {
    JsonArray *list = json_array_get_length(lists) == reader->nodes->len
                          ? hf_json_array(json_array_get_element(lists, from))
                          : NULL;
    if (!list)
      return hf_fail_at(error, parsed->file, 0, _("“adjacency” needs one list for each node"));
    for (guint i = 0; i < json_array_get_length(list); i++) {
      JsonNode *neighbour = json_array_get_element(list, i);
      g_autofree char *id = spell_id(hf_json_member(neighbour, "id"));
      const char *key = hf_json_text(hf_json_member(neighbour, "key"));
      guint to = find_node(reader, id, error);
      HfAttributes attributes = {0};
      if (to == HF_NO_VERTEX)
        return FALSE;
      if (parsed->undirected &&
          !g_hash_table_add(
              seen, g_strdup_printf("%u %u %s", MIN(from, to), MAX(from, to), key ? key : "")))
        continue;
      if (!read_attributes(parsed, neighbour, TRUE, "id key", &attributes, error) ||
          !hf_parsed_graph_connect(parsed, from, to, 0, &attributes, error))
        return FALSE;
    }
  }
  return TRUE;
}

static void read_graph_attributes(HfParsedGraph *parsed, JsonNode *graph)
{
  g_autoptr(GList) names =
      hf_json_object(graph) ? json_object_get_members(hf_json_object(graph)) : NULL;
  JsonObject *demands = hf_json_object(hf_json_member(graph, "demands"));

  for (const GList *name = names; name; name = name->next)
    if (hf_json_text(hf_json_member(graph, name->data)))
      hf_parsed_graph_set_graph(parsed, name->data,
                                hf_json_text(hf_json_member(graph, name->data)));
  if (demands && json_object_get_size(demands))
    hf_parsed_graph_leave_out(parsed, "demands");
}

/* Returns whether it is a list. With `links`, that gets the items that have a source. */
static gboolean gather(JsonNode *list, GPtrArray *items, GPtrArray *links)
{
  JsonArray *array = hf_json_array(list);

  for (guint i = 0; array && i < json_array_get_length(array); i++) {
    JsonNode *item = json_array_get_element(array, i);
    g_ptr_array_add(links && hf_json_member(data_of(item), "source") ? links : items, item);
  }
  return array != NULL;
}

static const char *choose_key(const GPtrArray *nodes)
{
  static const char *const keys[] = {"id", "key", "name", "label"};

  for (guint i = 0; nodes->len && i < G_N_ELEMENTS(keys); i++)
    if (hf_json_member(data_of(nodes->pdata[0]), keys[i]))
      return keys[i];
  return NULL;
}

gboolean hf_is_node_link(const char *text)
{
  return hf_json_has_collection(text, "nodes elements");
}

gboolean hf_read_node_link(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(JsonNode) root = hf_json_parse(text, parsed->file, parsed->cancellable, error);

  if (!root)
    return FALSE;

  g_autoptr(GPtrArray) nodes = g_ptr_array_new();
  g_autoptr(GPtrArray) links = g_ptr_array_new();
  JsonNode *elements = hf_json_member(root, "nodes") ? NULL : hf_json_member(root, "elements");
  JsonNode *lists = elements ? elements : root, *directed = hf_json_member(root, "directed");
  JsonArray *adjacency = hf_json_array(hf_json_member(root, "adjacency"));
  gboolean has_nodes = gather(hf_json_member(lists, "nodes"), nodes, NULL);
  gboolean has_links = gather(hf_json_member(lists, "edges"), links, NULL);

  has_links |= gather(hf_json_member(lists, "links"), links, NULL);
  if (gather(elements, nodes, links) ? !links->len : !has_nodes || !(has_links || adjacency))
    return hf_refuse_json(parsed, error);
  if (!hf_parsed_graph_identify(parsed,
                                elements    ? "Cytoscape JSON"
                                : adjacency ? _("adjacency JSON")
                                            : _("node-link JSON"),
                                HF_CONTENT_NETWORK, TRUE, error))
    return FALSE;
  parsed->undirected =
      directed ? !hf_json_is_true(directed) : parsed->content != HF_CONTENT_WORKFLOW;
  read_graph_attributes(parsed, hf_json_member(root, elements ? "data" : "graph"));

  NodeLinkReader reader = {parsed, nodes, links, choose_key(nodes), FALSE};
  /* Only NetworkX 1 wrote the graph's attributes as a list. */
  gboolean distinct =
      choose_references(&reader, hf_json_array(hf_json_member(root, "graph")) != NULL);
  gboolean numbered = !distinct && g_strcmp0(reader.key, "id") != 0 &&
                      (reader.by_position || !reader.key || !links->len);
  if (!read_nodes(&reader, numbered, error) || !read_links(&reader, error) ||
      (adjacency && !has_links && !read_adjacency(&reader, adjacency, error)))
    return FALSE;
  return hf_parsed_graph_check_declared(parsed, error);
}
