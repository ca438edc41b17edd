/* GML (Himsolt 1997): nested lists of keys and values. */
#include "io/import/readers.h"

#include "io/import/entities.h"
#include "io/import/limits.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef enum { END, OPEN, CLOSE, WORD, STRING, UNCLOSED } Token;
typedef enum { TOP, GRAPH, NODE, EDGE, GRAPHICS, LABEL_GRAPHICS, IGNORED } GmlList;

typedef struct {
  HfParsedGraph *parsed;
  const char *at;
  guint line;
  GString *key, *value;
  GmlList lists[HF_IMPORT_MAX_DEPTH + 2];
  guint depth, n_graphs;
  /* the node or edge that is being read */
  HfAttributes attributes;
  const char *source, *target;
  guint item_line;
  gboolean is_group;
  GArray *groups; /* indices of vertices */
} GmlReader;

static Token next_token(GmlReader *reader, GString *text)
{
  for (;; reader->at++) {
    if (*reader->at == '#')
      reader->at += strcspn(reader->at, "\n");
    if (!g_ascii_isspace(*reader->at))
      break;
    reader->line += *reader->at == '\n';
  }

  const char *start = reader->at;
  g_string_truncate(text, 0);
  if (!*start)
    return END;
  if (*start == '[' || *start == ']')
    return *reader->at++ == '[' ? OPEN : CLOSE;
  if (*start != '"') {
    reader->at += strcspn(start, " \t\r\n\f\v[]\"");
    g_string_append_len(text, start, reader->at - start);
    return WORD;
  }

  const char *end = strchr(start + 1, '"');
  /* GML has no backslash escapes, but some programs write them. */
  while (end && end[-1] == '\\' && end[1 + strcspn(end + 1, "\"\n")] == '"')
    end = strchr(end + 1, '"');
  if (!end)
    return UNCLOSED;
  for (const char *c = start + 1; c < end; c++) {
    reader->line += *c == '\n';
    if (*c != '\\' || c[1] != '"' || c + 1 == end)
      g_string_append_c(text, *c);
  }
  reader->at = end + 1;
  hf_decode_entities(text->str);
  return STRING;
}

static gboolean key_is(const GmlReader *reader, const char *name)
{
  return g_ascii_strcasecmp(reader->key->str, name) == 0;
}

static GmlList open_list(GmlReader *reader)
{
  GmlList outer = reader->lists[reader->depth];

  if (outer == TOP && key_is(reader, "graph"))
    return reader->n_graphs++ ? IGNORED : GRAPH;
  if (outer == GRAPH && (key_is(reader, "node") || key_is(reader, "edge"))) {
    reader->attributes = (HfAttributes){0};
    reader->source = reader->target = NULL;
    reader->is_group = FALSE;
    reader->item_line = reader->line;
    return key_is(reader, "node") ? NODE : EDGE;
  }
  if (outer == NODE && key_is(reader, "graphics"))
    return GRAPHICS;
  if (outer == GRAPHICS && key_is(reader, "center"))
    return GRAPHICS;
  return outer == NODE && key_is(reader, "LabelGraphics") ? LABEL_GRAPHICS : IGNORED;
}

static gboolean close_list(GmlReader *reader, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  GmlList list = reader->lists[reader->depth--];
  guint line = reader->item_line;

  if (list == NODE) {
    const char *name = reader->attributes.id ? reader->attributes.id : reader->attributes.label;
    /* A node without edges needs no id. */
    g_autofree char *number = name ? NULL : g_strdup_printf("node %u", parsed->vertices->len + 1);
    guint node = hf_parsed_graph_declare(parsed, name ? name : number, line, error);
    if (node == HF_NO_VERTEX)
      return FALSE;
    hf_parsed_graph_vertex(parsed, node)->attributes = reader->attributes;
    if (reader->is_group)
      g_array_append_val(reader->groups, node);
  } else if (list == EDGE) {
    if (!reader->source || !reader->target)
      return hf_fail_at(error, parsed->file, line, _("an edge lacks its source or its target"));
    return hf_parsed_graph_connect_names(parsed, reader->source, reader->target, line,
                                         &reader->attributes, error);
  }
  return TRUE;
}

/* Ids are integers, so 007 and +7 are 7. */
static const char *plain_id(const char *text, Token token)
{
  if (token != WORD || text[strspn(text, "+0123456789")])
    return text;
  text += text[0] == '+' && text[1];
  while (text[0] == '0' && text[1])
    text++;
  return text;
}

/* NetworkX writes a position as the same key for each coordinate. */
static HfAttribute next_coordinate(const HfAttributes *attributes)
{
  if (!hf_attributes_have(attributes, HF_ATTRIBUTE_X))
    return HF_ATTRIBUTE_X;
  return hf_attributes_have(attributes, HF_ATTRIBUTE_Y) ? HF_ATTRIBUTE_UNKNOWN : HF_ATTRIBUTE_Y;
}

static gboolean take_value(GmlReader *reader, Token token, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  GmlList list = reader->lists[reader->depth];
  const char *key = reader->key->str, *value = reader->value->str;
  HfAttribute attribute = HF_ATTRIBUTE_UNKNOWN;

  if (list == GRAPH && key_is(reader, "directed"))
    parsed->undirected = !g_str_equal(value, "1");
  else if (list == GRAPH)
    hf_parsed_graph_set_graph(parsed, key, value);
  else if (list == EDGE && key_is(reader, "source"))
    reader->source = hf_parsed_graph_keep(parsed, plain_id(value, token));
  else if (list == EDGE && key_is(reader, "target"))
    reader->target = hf_parsed_graph_keep(parsed, plain_id(value, token));
  else if (list == NODE && key_is(reader, "isGroup"))
    reader->is_group = g_str_equal(value, "1");
  else if (list == NODE && key_is(reader, "pos"))
    attribute = next_coordinate(&reader->attributes);
  else if (list == LABEL_GRAPHICS && key_is(reader, "text"))
    attribute = HF_ATTRIBUTE_NAME;
  else if (list == NODE || list == EDGE ||
           (list == GRAPHICS && (key_is(reader, "x") || key_is(reader, "y"))))
    attribute = hf_attribute_find(key, list == EDGE);

  /* NetworkX writes a list as the same key for each item, and marks a short one. */
  const guint slot = attribute == HF_ATTRIBUTE_UNKNOWN && (list == NODE || list == EDGE) &&
                             !key_is(reader, "source") && !key_is(reader, "target")
                         ? hf_risk_attributes_find(&parsed->risk_attributes, key, attribute)
                         : HF_NO_INDEX;
  if (slot != HF_NO_INDEX) {
    if (!g_str_equal(value, "_networkx_list_start"))
      hf_risk_attributes_add(&parsed->risk_attributes, &reader->attributes, slot, value);
    return TRUE;
  }
  if (attribute == HF_ATTRIBUTE_UNKNOWN) {
    if ((list == NODE || list == EDGE) && !key_is(reader, "source") && !key_is(reader, "target"))
      hf_parsed_graph_leave_out(parsed, key);
    return TRUE;
  }
  return hf_parsed_graph_set(parsed, &reader->attributes, attribute, key,
                             attribute == HF_ATTRIBUTE_ID ? plain_id(value, token) : value,
                             reader->line, error);
}

static gboolean read_lists(GmlReader *reader, GError **error)
{
  const char *file = reader->parsed->file;

  for (Token token; (token = next_token(reader, reader->key)) != END;) {
    if (token == CLOSE && reader->depth) {
      if (!close_list(reader, error))
        return FALSE;
      continue;
    }
    /* A key that starts with a digit is a value that lost its key, or its quotation marks. */
    if (token != WORD || strchr("+-.0123456789", reader->key->str[0]))
      return hf_fail_at(error, file, reader->line, _("a key was expected here"));

    token = next_token(reader, reader->value);
    if (token == UNCLOSED)
      return hf_fail_at(error, file, reader->line, _("a quotation mark is never closed"));
    if (token == END || token == CLOSE)
      return hf_fail_at(error, file, reader->line, _("“%s” has no value"),
                        hf_excerpt(reader->key->str).text);
    if (token == OPEN) {
      GmlList list = open_list(reader);
      reader->lists[++reader->depth] = list;
    }
    if (!hf_parsed_graph_check_depth(reader->parsed, reader->depth, reader->line, error) ||
        (token != OPEN && !take_value(reader, token, error)))
      return FALSE;
  }
  return !reader->depth ||
         hf_fail_at(error, file, reader->line, _("the file ends before a bracket is closed"));
}

gboolean hf_is_gml(const char *text)
{
  g_autoptr(GString) key = g_string_new(NULL);
  g_autoptr(GString) value = g_string_new(NULL);
  GmlReader reader = {.at = text, .key = key};

  /* Such as Creator and Version come first. */
  for (guint i = 0; i < 20 && next_token(&reader, key) == WORD; i++)
    if (next_token(&reader, value) == OPEN)
      return key_is(&reader, "graph");
  return FALSE;
}

gboolean hf_read_gml(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GString) key = g_string_new(NULL);
  g_autoptr(GString) value = g_string_new(NULL);
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(guint));
  GmlReader reader = {
      .parsed = parsed, .at = text, .line = 1, .key = key, .value = value, .groups = groups};

  parsed->undirected = TRUE;
  if (!hf_parsed_graph_identify(parsed, "GML", HF_CONTENT_NETWORK, TRUE, error) ||
      !read_lists(&reader, error) || !hf_parsed_graph_check_declared(parsed, error))
    return FALSE;
  hf_parsed_graph_note_graphs(parsed, reader.n_graphs);
  hf_parsed_graph_remove_groups(parsed, groups);
  return TRUE;
}
