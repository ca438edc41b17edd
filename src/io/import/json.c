#include "io/import/json.h"

#include "io/import/attribute.h"
#include "io/import/limits.h"
#include "io/import/notes.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const char *file;
  GCancellable *cancellable;
  GString *out;
  const char *at;
  guint line;
} Scan;

static gboolean refuse(const Scan *scan, GError **error)
{
  if (!*scan->at)
    return hf_fail_at(error, scan->file, scan->line, _("the file ends before a bracket is closed"));
  return hf_fail_at(error, scan->file, scan->line, _("syntax error at “%s”"),
                    hf_excerpt(scan->at).text);
}

/* The code unit of a \uXXXX, or -1. */
static int escaped_unit(const char *at)
{
  return at[0] == '\\' && at[1] == 'u' ? hf_text_code_unit(at + 2) : -1;
}

static gboolean copy_string(Scan *scan, GError **error)
{
  for (const char *start = scan->at++;;) {
    scan->at += strcspn(scan->at, "\"\\\n");
    if (!*scan->at || *scan->at == '\n' || (*scan->at == '\\' && !scan->at[1]))
      return hf_fail_at(error, scan->file, scan->line, _("a quotation mark is never closed"));
    if (*scan->at == '"') {
      g_string_append_len(scan->out, start, ++scan->at - start);
      return TRUE;
    }

    int unit = escaped_unit(scan->at);
    if (unit < 0 && !strchr("\"\\/bfnrt", scan->at[1]))
      return refuse(scan, error);
    if (unit >> 10 == 0xD800 >> 10 && escaped_unit(scan->at + 6) >> 10 == 0xDC00 >> 10) {
      scan->at += 12;
    } else if (unit == 0 || unit >> 11 == 0xD800 >> 11) {
      g_string_append_len(scan->out, start, scan->at - start);
      g_string_append(scan->out, "\\ufffd");
      start = scan->at += 6;
    } else {
      scan->at += 2;
    }
  }
}

/* Python writes NaN and Infinity for what it could not measure. */
static gboolean copy_word(Scan *scan, GError **error)
{
  gsize length = strcspn(scan->at, " \t\r\n,:[]{}\"");
  g_autofree char *word = g_strndup(scan->at, length);
  char *end;

  if (hf_name_rank(word, "true false null")) {
    g_string_append(scan->out, word);
  } else if (hf_name_rank(word, "NaN Infinity -Infinity")) {
    g_string_append(scan->out, "null");
  } else if (!word[strspn(word, "+-.0123456789eE")] && (g_ascii_strtod(word, &end), !*end)) {
    g_string_append_printf(scan->out, "\"%s\"", word);
  } else {
    return refuse(scan, error);
  }
  g_string_append_c(scan->out, ' ');
  scan->at += length;
  return TRUE;
}

/* JSON-GLib 1.6 recurses on brackets without a limit, wraps long integers around, and aborts on
 * half a surrogate pair. So it gets a copy with the same lines in which none of that can happen,
 * and in which each number is a string. */
static gboolean make_safe(Scan *scan, GError **error)
{
  guint depth = 0, n_values = 0;

  while (*scan->at) {
    char c = *scan->at;
    if (c == ' ' || c == '\t' || c == '\r') {
      scan->at++;
    } else if (c == '/' && scan->at[1] == '/') {
      scan->at += strcspn(scan->at, "\n");
    } else if (strchr("\n,:[]{}", c)) {
      if (!depth && c != '\n' && (n_values || (c != '{' && c != '[')))
        return refuse(scan, error);
      depth += (c == '[' || c == '{') - (c == ']' || c == '}');
      n_values += c == ',' || c == '[' || c == '{';
      scan->line += c == '\n';
      g_string_append_c(scan->out, *scan->at++);
      if (!hf_json_check_size(scan->file, scan->line, depth, n_values, error) ||
          g_cancellable_set_error_if_cancelled(scan->cancellable, error))
        return FALSE;
    } else if (!depth) {
      return refuse(scan, error);
    } else if (!(c == '"' ? copy_string(scan, error) : copy_word(scan, error))) {
      return FALSE;
    }
  }
  return (!depth && n_values) || refuse(scan, error);
}

JsonNode *hf_json_parse(const char *text, const char *file, GCancellable *cancellable,
                        GError **error)
{
  g_autoptr(GString) safe = g_string_new(NULL);
  g_autoptr(JsonParser) parser = json_parser_new();
  g_autoptr(GError) cause = NULL;
  Scan scan = {file, cancellable, safe, text, 1};

  if (!make_safe(&scan, error))
    return NULL;
  if (json_parser_load_from_data(parser, safe->str, safe->len, &cause) &&
      json_parser_get_root(parser))
    return json_node_ref(json_parser_get_root(parser));

  /* Its messages start with <data>:LINE:COLUMN. */
  const char *place = cause ? strchr(cause->message, ':') : NULL;
  hf_fail_at(error, file, place ? g_ascii_strtoull(place + 1, NULL, 10) : 0,
             _("this is not valid JSON: a comma, a colon or a bracket is missing or out of place"));
  return NULL;
}

gboolean hf_json_has_collection(const char *text, const char *names)
{
  gssize depth = 0;

  while (*(text += strcspn(text, "\"[]{}/"))) {
    const char *start = text++;
    if (*start == '/' && *text == '/')
      text += strcspn(text, "\n");
    depth += (*start == '[' || *start == '{') - (*start == ']' || *start == '}');
    if (*start != '"')
      continue;
    while (*(text += strcspn(text, "\"\\\n")) == '\\')
      text += text[1] ? 2 : 1;

    g_autofree char *name = depth == 1 ? g_strndup(start + 1, text - start - 1) : NULL;
    text += *text != '\0';
    text += strspn(text, " \t\n");
    if (name && *text == ':' && hf_name_rank(name, names)) {
      text += 1 + strspn(text + 1, " \t\n");
      if (*text == '[' || *text == '{')
        return TRUE;
    }
  }
  return FALSE;
}

gboolean hf_json_check_size(const char *file, guint line, guint depth, guint64 n_values,
                            GError **error)
{
  if (depth > HF_IMPORT_MAX_DEPTH)
    return hf_fail_at(error, file, line, _("nested too deeply: the limit is %u levels"),
                      HF_IMPORT_MAX_DEPTH);
  return n_values <= HF_IMPORT_MAX_JSON_VALUES ||
         hf_fail_at(error, file, line, _("too many values: the limit is %u"),
                    HF_IMPORT_MAX_JSON_VALUES);
}

JsonNode *hf_json_member(JsonNode *object, const char *name)
{
  JsonNode *node =
      hf_json_object(object) ? json_object_get_member(hf_json_object(object), name) : NULL;

  return node && !JSON_NODE_HOLDS_NULL(node) ? node : NULL;
}

JsonArray *hf_json_array(JsonNode *node)
{
  return node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
}

JsonObject *hf_json_object(JsonNode *node)
{
  return node && JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
}

const char *hf_json_text(JsonNode *node)
{
  return node && json_node_get_value_type(node) == G_TYPE_STRING ? json_node_get_string(node)
                                                                 : NULL;
}

gboolean hf_json_is_true(JsonNode *node)
{
  if (hf_json_text(node))
    return hf_name_rank(hf_json_text(node), "true True TRUE yes Yes YES y Y on On ON 1") > 0;
  return node && json_node_get_value_type(node) == G_TYPE_BOOLEAN && json_node_get_boolean(node);
}
