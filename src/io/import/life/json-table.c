#include "io/import/life/json-table.h"

#include "io/export/csv.h"
#include "io/import/json.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* Each object is asked for each, so their number must be bounded. */
#define MOST_MEMBERS 64

gboolean hf_json_table_detect(GBytes *bytes)
{
  gsize size, n = 0;
  const guchar *data = g_bytes_get_data(bytes, &size);
  char first[3] = {0};

  for (gsize i = 0; i < size && n < 2; i++)
    if (data[i] && (data[i] < 0x80 || i > 2) && !g_ascii_isspace(data[i]))
      first[n++] = (char)data[i];
  return g_str_equal(first, "[{") || g_str_equal(first, "[]") || g_str_equal(first, "{\"");
}

/* Makes an array of objects that follow each other on lines of their own; NULL if none do. */
static char *join_lines(const char *text)
{
  g_autoptr(GString) array = g_string_new("[");
  gboolean joined = FALSE;

  for (const char *at = text; *at; at++) {
    g_string_append_c(array, *at);
    if (*at == '}') {
      const char *next = at + 1 + strspn(at + 1, " \t");
      if (*next == '\n' && next[strspn(next, " \t\n")] == '{') {
        g_string_append_c(array, ',');
        joined = TRUE;
      }
    }
  }
  g_string_append_c(array, ']');
  return joined ? g_string_free(g_steal_pointer(&array), FALSE) : NULL;
}

static gboolean begins_with_object(JsonArray *array)
{
  return array && json_array_get_length(array) && hf_json_object(json_array_get_element(array, 0));
}

/* Of the arrays in an object, the longest. */
static JsonArray *find_objects(JsonNode *root)
{
  JsonArray *best = NULL;
  JsonObjectIter members;
  const char *name;
  JsonNode *member;

  if (!hf_json_object(root))
    return begins_with_object(hf_json_array(root)) ? hf_json_array(root) : NULL;
  json_object_iter_init_ordered(&members, hf_json_object(root));
  while (json_object_iter_next_ordered(&members, &name, &member)) {
    JsonArray *array = hf_json_array(member);
    if (begins_with_object(array) &&
        (!best || json_array_get_length(array) > json_array_get_length(best)))
      best = array;
  }
  return best;
}

static GPtrArray *gather_names(JsonArray *objects)
{
  GPtrArray *names = g_ptr_array_new();

  for (guint i = 0; i < json_array_get_length(objects); i++) {
    JsonObject *object = hf_json_object(json_array_get_element(objects, i));
    JsonObjectIter members;
    const char *name;
    JsonNode *member;

    if (!object)
      continue;
    json_object_iter_init_ordered(&members, object);
    while (names->len < MOST_MEMBERS && json_object_iter_next_ordered(&members, &name, &member))
      if ((JSON_NODE_HOLDS_VALUE(member) || JSON_NODE_HOLDS_NULL(member)) && *name &&
          !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, (gpointer)name);
  }
  return names;
}

/* Without line ends, so that an object takes one line, and without other separators of cells. */
static void write_cell(HfCsvWriter *writer, const char *text)
{
  g_autofree char *line = g_utf8_make_valid(text ? text : "", -1);

  hf_csv_write_text(writer, g_strdelimit(line, "\r\n\t;|", ' '));
}

static const char *cell_text(JsonNode *member)
{
  if (member && JSON_NODE_HOLDS_VALUE(member) && json_node_get_value_type(member) == G_TYPE_BOOLEAN)
    return json_node_get_boolean(member) ? "true" : "false";
  return hf_json_text(member);
}

static gboolean is_first_row(const HfCsv *csv, guint row, gconstpointer data)
{
  return row == 0;
}

HfCsv *hf_json_table_parse(const char *text, const char *file, GCancellable *cancellable,
                           GError **error)
{
  g_autofree char *joined = text[strspn(text, " \t\n")] == '{' ? join_lines(text) : NULL;
  g_autoptr(JsonNode) root = hf_json_parse(joined ? joined : text, file, cancellable, error);

  if (!root)
    return NULL;

  JsonArray *objects = find_objects(root);
  g_autoptr(GPtrArray) names = objects ? gather_names(objects) : NULL;
  if (!names || !names->len) {
    hf_fail_at(error, file, 0, _("the JSON has no list of faults, or of their starts and ends"));
    return NULL;
  }

  g_autoptr(GString) table = g_string_new(NULL);
  HfCsvWriter writer = {.text = table};
  for (guint column = 0; column < names->len; column++)
    write_cell(&writer, names->pdata[column]);
  hf_csv_end_row(&writer);
  for (guint i = 0; i < json_array_get_length(objects); i++) {
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
      return NULL;
    for (guint column = 0; column < names->len; column++)
      write_cell(&writer, cell_text(hf_json_member(json_array_get_element(objects, i),
                                                   names->pdata[column])));
    hf_csv_end_row(&writer);
  }
  return hf_csv_parse(table->str, file, is_first_row, NULL, error);
}
