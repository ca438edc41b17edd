#include "io/import/yaml.h"

#include "io/import/attribute.h"
#include "io/import/limits.h"
#include "io/import/notes.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>
#include <yaml.h>

/* What aliases may repeat, beyond as much as the file holds. */
#define MAX_REPEATED_BYTES 16000000U
#define BYTES_OF_A_VALUE 16U
/* libyaml compares each %TAG directive with all earlier ones. */
#define MAX_TAG_DIRECTIVES 100U

/* A node, measured as if its aliases were written out. */
typedef struct {
  JsonNode *node;
  guint64 bytes;
  guint height;
} YamlValue;

/* A sequence or mapping that is being read. */
typedef struct {
  YamlValue value;
  char *anchor;
  char *key;        /* that waits for its value */
  JsonNode *merged; /* the value of the key << */
} YamlCollection;

typedef struct {
  const char *file;
  guint line, depth;
  YamlCollection open[HF_IMPORT_MAX_DEPTH];
  GHashTable *anchors; /* of YamlValue */
  JsonNode *root;
  guint64 n_values, repeated_bytes, max_repeated_bytes;
} YamlReader;

static void free_value(gpointer value)
{
  json_node_unref(((YamlValue *)value)->node);
  g_free(value);
}

static void clear_collection(YamlCollection *collection)
{
  json_node_unref(collection->value.node);
  g_free(collection->anchor);
  g_free(collection->key);
  g_clear_pointer(&collection->merged, json_node_unref);
}

static gboolean add_to_mapping(YamlReader *reader, YamlCollection *mapping, JsonNode *node,
                               GError **error)
{
  JsonObject *object = json_node_get_object(mapping->value.node);

  if (mapping->key) {
    if (g_str_equal(mapping->key, "<<"))
      mapping->merged = json_node_ref(node);
    else
      json_object_set_member(object, mapping->key, json_node_ref(node));
    g_clear_pointer(&mapping->key, g_free);
    return TRUE;
  }

  const char *key = JSON_NODE_HOLDS_NULL(node) ? "null" : hf_json_text(node);
  if (!key)
    return hf_fail_at(error, reader->file, reader->line, _("a key was expected here"));
  if (json_object_has_member(object, key) || (mapping->merged && g_str_equal(key, "<<")))
    return hf_fail_at(error, reader->file, reader->line, _("the key “%s” is repeated"),
                      hf_excerpt(key).text);
  mapping->key = g_strdup(key);
  return TRUE;
}

/* Puts a finished value in its place, with a reference of its own. */
static gboolean add_value(YamlReader *reader, YamlValue value, const char *anchor, GError **error)
{
  if (!hf_json_check_size(reader->file, reader->line, reader->depth + value.height,
                          ++reader->n_values, error))
    return FALSE;
  if (anchor) {
    json_node_ref(value.node);
    g_hash_table_insert(reader->anchors, g_strdup(anchor), g_memdup2(&value, sizeof value));
  }
  if (!reader->depth) {
    if (reader->root && !JSON_NODE_HOLDS_NULL(reader->root))
      return JSON_NODE_HOLDS_NULL(value.node) ||
             hf_fail_at(error, reader->file, reader->line,
                        _("the file holds more than one YAML document"));
    g_clear_pointer(&reader->root, json_node_unref);
    reader->root = json_node_ref(value.node);
    return TRUE;
  }

  YamlCollection *outer = &reader->open[reader->depth - 1];
  outer->value.bytes += value.bytes;
  outer->value.height = MAX(outer->value.height, value.height + 1);
  if (JSON_NODE_HOLDS_OBJECT(outer->value.node))
    return add_to_mapping(reader, outer, value.node, error);
  json_array_add_element(json_node_get_array(outer->value.node), json_node_ref(value.node));
  return TRUE;
}

static gboolean add_scalar(YamlReader *reader, const yaml_event_t *event, GError **error)
{
  gsize length = event->data.scalar.length;
  /* An escape can stand for a zero byte. */
  g_autofree char *text = g_utf8_make_valid((const char *)event->data.scalar.value, (gssize)length);
  gboolean is_null =
      event->data.scalar.plain_implicit && (!length || hf_name_rank(text, "~ null Null NULL"));
  g_autoptr(JsonNode) node = json_node_new(is_null ? JSON_NODE_NULL : JSON_NODE_VALUE);

  if (!is_null)
    json_node_set_string(node, text);
  return add_value(reader, (YamlValue){node, BYTES_OF_A_VALUE + length, 0},
                   (const char *)event->data.scalar.anchor, error);
}

/* An anchor counts from the end of its value, so no value can hold itself. */
static gboolean add_alias(YamlReader *reader, const char *anchor, GError **error)
{
  const YamlValue *value = g_hash_table_lookup(reader->anchors, anchor);

  if (!value)
    return hf_fail_at(error, reader->file, reader->line,
                      _("“%s” is referred to, but the file does not define it"),
                      hf_excerpt(anchor).text);
  reader->repeated_bytes += value->bytes;
  if (reader->repeated_bytes > reader->max_repeated_bytes)
    return hf_fail_at(error, reader->file, reader->line,
                      _("the aliases repeat too much: the limit is %u MB more than the file holds"),
                      MAX_REPEATED_BYTES / 1000000);
  return add_value(reader, *value, NULL, error);
}

static gboolean open_collection(YamlReader *reader, JsonNodeType type, const yaml_char_t *anchor,
                                GError **error)
{
  if (!hf_json_check_size(reader->file, reader->line, reader->depth + 1, 0, error))
    return FALSE;

  JsonNode *node = json_node_new(type);
  if (type == JSON_NODE_OBJECT)
    json_node_take_object(node, json_object_new());
  else
    json_node_take_array(node, json_array_new());
  reader->open[reader->depth++] = (YamlCollection){.value = {node, BYTES_OF_A_VALUE, 1},
                                                   .anchor = g_strdup((const char *)anchor)};
  return TRUE;
}

/* The mapping's own keys win, and then those of the earlier mappings in a list. */
static gboolean merge(const YamlReader *reader, const YamlCollection *mapping, GError **error)
{
  JsonObject *object = json_node_get_object(mapping->value.node);
  JsonArray *list = hf_json_array(mapping->merged);

  for (guint i = 0; i < (list ? json_array_get_length(list) : 1); i++) {
    JsonObject *other = hf_json_object(list ? json_array_get_element(list, i) : mapping->merged);
    if (!other)
      return hf_fail_at(error, reader->file, reader->line,
                        _("the key “<<” takes a mapping, or a list of mappings"));

    g_autoptr(GList) keys = json_object_get_members(other);
    for (const GList *key = keys; key; key = key->next)
      if (!json_object_has_member(object, key->data))
        json_object_set_member(object, key->data,
                               json_node_ref(json_object_get_member(other, key->data)));
  }
  return TRUE;
}

static gboolean close_collection(YamlReader *reader, GError **error)
{
  YamlCollection *collection = &reader->open[--reader->depth];
  gboolean good = (!collection->merged || merge(reader, collection, error)) &&
                  add_value(reader, collection->value, collection->anchor, error);

  clear_collection(collection);
  return good;
}

static gboolean take_event(YamlReader *reader, const yaml_event_t *event, GError **error)
{
  reader->line = event->start_mark.line + 1;
  switch (event->type) {
  case YAML_SCALAR_EVENT:
    return add_scalar(reader, event, error);
  case YAML_ALIAS_EVENT:
    return add_alias(reader, (const char *)event->data.alias.anchor, error);
  case YAML_SEQUENCE_START_EVENT:
    return open_collection(reader, JSON_NODE_ARRAY, event->data.sequence_start.anchor, error);
  case YAML_MAPPING_START_EVENT:
    return open_collection(reader, JSON_NODE_OBJECT, event->data.mapping_start.anchor, error);
  case YAML_SEQUENCE_END_EVENT:
  case YAML_MAPPING_END_EVENT:
    return close_collection(reader, error);
  default:
    return TRUE;
  }
}

static gboolean refuse_syntax(const yaml_parser_t *parser, const char *text, const char *file,
                              GError **error)
{
  guint line = parser->problem_mark.line + 1;

  /* For a character that YAML forbids, libyaml gives only the offset. */
  for (gsize i = 0; parser->error == YAML_READER_ERROR && i < parser->problem_offset; i++)
    line += text[i] == '\n';

  const char *start = text;
  for (guint i = 1; i < line && *start; i++) {
    start += strcspn(start, "\n");
    start += *start == '\n';
  }
  if (start[strspn(start, " ")] == '\t')
    return hf_fail_at(error, file, line, _("this line is indented with a tab; YAML needs spaces"));
  return hf_fail_at(error, file, line, _("this is not valid YAML: %s"),
                    parser->problem ? parser->problem : "");
}

static guint count_tag_directives(const char *text)
{
  guint count = 0;

  for (; *text; text++)
    count += *text == '%' && strncmp(text, "%TAG", 4) == 0 && (text[4] == ' ' || text[4] == '\t');
  return count;
}

static gboolean read_events(YamlReader *reader, const char *text, GCancellable *cancellable,
                            GError **error)
{
  yaml_parser_t parser;
  gboolean good = TRUE;

  if (!yaml_parser_initialize(&parser))
    g_error("out of memory");
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
  for (gboolean ended = FALSE; good && !ended;) {
    yaml_event_t event;
    if (!yaml_parser_parse(&parser, &event)) {
      good = refuse_syntax(&parser, text, reader->file, error);
      break;
    }
    ended = event.type == YAML_STREAM_END_EVENT;
    good = take_event(reader, &event, error) &&
           !g_cancellable_set_error_if_cancelled(cancellable, error);
    yaml_event_delete(&event);
  }
  yaml_parser_delete(&parser);
  return good;
}

JsonNode *hf_yaml_parse(const char *text, const char *file, GCancellable *cancellable,
                        GError **error)
{
  if (count_tag_directives(text) > MAX_TAG_DIRECTIVES) {
    hf_fail_at(error, file, 0, _("too many TAG directives: the limit is %u"), MAX_TAG_DIRECTIVES);
    return NULL;
  }

  g_autoptr(GHashTable) anchors =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
  YamlReader reader = {
      .file = file, .anchors = anchors, .max_repeated_bytes = MAX_REPEATED_BYTES + strlen(text)};
  gboolean good = read_events(&reader, text, cancellable, error);
  g_autoptr(JsonNode) root = reader.root ? reader.root : json_node_new(JSON_NODE_NULL);

  while (reader.depth)
    clear_collection(&reader.open[--reader.depth]);
  return good ? g_steal_pointer(&root) : NULL;
}
