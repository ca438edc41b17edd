/* WfFormat, the JSON schema of WfCommons. Up to 1.4 each task holds its runtime and is known by
 * its name; from 1.5 it is known by its id, and runtimes are in a list of their own. */
#include "io/import/readers.h"

#include "io/import/json.h"
#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>

typedef struct {
  HfParsedGraph *parsed;
  JsonArray *tasks;
  const char *key;   /* the member that identifies a task */
  GHashTable *other; /* the index plus 1 of the task that has this id or name, or 0 for several */
} WfFormatReader;

/* A string or a number as text, or NULL. */
static char *as_text(JsonNode *node)
{
  return hf_json_text(node) ? g_utf8_make_valid(hf_json_text(node), -1) : NULL;
}

static gboolean read_runtime(HfParsedGraph *parsed, JsonNode *task, guint index, GError **error)
{
  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
  JsonNode *node = hf_json_member(task, "runtimeInSeconds");
  double runtime;

  if (!node && !(node = hf_json_member(task, "runtime")))
    return TRUE;

  g_autofree char *text = as_text(node);
  if (!text || !hf_number_parse(text, HF_DECIMAL_POINT, &runtime, NULL))
    return hf_fail_at(error, parsed->file, 0, _("the runtime of the task “%s” is not a number"),
                      hf_excerpt(vertex->name).text);
  hf_attributes_set_number(&vertex->attributes, HF_ATTRIBUTE_RUNTIME, runtime);
  return TRUE;
}

/* Some instances before 1.5 repeat names, and tell their tasks apart by id. */
static gboolean is_key(JsonArray *tasks, const char *key)
{
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < json_array_get_length(tasks); i++) {
    char *text = as_text(hf_json_member(json_array_get_element(tasks, i), key));
    if (!text || !g_hash_table_add(seen, text))
      return FALSE;
  }
  return TRUE;
}

static gboolean declare_task(WfFormatReader *reader, JsonNode *task, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  gboolean by_id = g_str_equal(reader->key, "id");
  g_autofree char *key = as_text(hf_json_member(task, reader->key));
  g_autofree char *other = as_text(hf_json_member(task, by_id ? "name" : "id"));

  if (!key)
    return hf_fail_at(error, parsed->file, 0, _("task number %u has no “%s”"),
                      parsed->vertices->len + 1, reader->key);
  guint index = hf_parsed_graph_declare(parsed, key, 0, error);
  if (index == HF_NO_VERTEX || !read_runtime(parsed, task, index, error))
    return FALSE;
  if (!other)
    return TRUE;
  g_hash_table_insert(
      reader->other, g_strdup(other),
      GUINT_TO_POINTER(g_hash_table_contains(reader->other, other) ? 0 : index + 1));
  return !by_id || hf_parsed_graph_set(parsed, &hf_parsed_graph_vertex(parsed, index)->attributes,
                                       HF_ATTRIBUTE_NAME, "name", other, 0, error);
}

static guint find_task(const WfFormatReader *reader, const char *name)
{
  guint index = name ? hf_parsed_graph_lookup(reader->parsed, name) : HF_NO_VERTEX;

  if (index == HF_NO_VERTEX && name)
    index = GPOINTER_TO_UINT(g_hash_table_lookup(reader->other, name)) - 1;
  return index;
}

static gboolean read_relatives(const WfFormatReader *reader, gboolean parents, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  const char *list_name = parents ? "parents" : "children";

  for (guint task = 0; task < parsed->vertices->len; task++) {
    JsonNode *node = hf_json_member(json_array_get_element(reader->tasks, task), list_name);
    JsonArray *list = hf_json_array(node);
    if (node && !list)
      return hf_fail_at(error, parsed->file, 0, _("“%s” of the task “%s” is not a list"), list_name,
                        hf_excerpt(hf_parsed_graph_vertex(parsed, task)->name).text);
    for (guint i = 0; list && i < json_array_get_length(list); i++) {
      g_autofree char *name = as_text(json_array_get_element(list, i));
      guint other = find_task(reader, name);
      if (other == HF_NO_VERTEX && name && g_hash_table_contains(reader->other, name))
        return hf_fail_at(
            error, parsed->file, 0,
            _("“%s” of the task “%s” has “%s”, which could mean any of several tasks"), list_name,
            hf_excerpt(hf_parsed_graph_vertex(parsed, task)->name).text, hf_excerpt(name).text);
      if (other == HF_NO_VERTEX)
        return hf_fail_at(error, parsed->file, 0,
                          _("“%s” of the task “%s” has “%s”, which the file does not define"),
                          list_name, hf_excerpt(hf_parsed_graph_vertex(parsed, task)->name).text,
                          hf_excerpt(name ? name : "").text);
      if (!hf_parsed_graph_connect(parsed, parents ? other : task, parents ? task : other, 0, NULL,
                                   error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean read_dependencies(const WfFormatReader *reader, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;

  if (!read_relatives(reader, TRUE, error))
    return FALSE;
  hf_parsed_graph_merge_parallel(parsed);

  guint by_parents = parsed->edges->len;
  if (!read_relatives(reader, FALSE, error))
    return FALSE;
  hf_parsed_graph_merge_parallel(parsed);

  guint more = parsed->edges->len - by_parents;
  if (more && by_parents)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u dependency is in “children” but not in “parents”; it was kept.",
                          "%u dependencies are in “children” but not in “parents”; they were kept.",
                          more),
                 more);
  return TRUE;
}

static gboolean read_execution(const WfFormatReader *reader, JsonArray *runs, GError **error)
{
  for (guint i = 0; runs && i < json_array_get_length(runs); i++) {
    JsonNode *run = json_array_get_element(runs, i);
    g_autofree char *id = as_text(hf_json_member(run, "id"));
    guint task = find_task(reader, id);
    if (task == HF_NO_VERTEX)
      return hf_fail_at(error, reader->parsed->file, 0,
                        _("“%s” is referred to, but the file does not define it"),
                        hf_excerpt(id ? id : "").text);
    if (hf_attributes_have(&hf_parsed_graph_vertex(reader->parsed, task)->attributes,
                           HF_ATTRIBUTE_RUNTIME))
      return hf_fail_at(error, reader->parsed->file, 0, _("the task “%s” has two runtimes"),
                        hf_excerpt(id).text);
    if (!read_runtime(reader->parsed, run, task, error))
      return FALSE;
  }
  return TRUE;
}

gboolean hf_read_wfformat(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(JsonNode) root = hf_json_parse(text, parsed->file, parsed->cancellable, error);

  if (!root)
    return FALSE;

  JsonNode *workflow = hf_json_member(root, "workflow"),
           *specification = hf_json_member(workflow, "specification");
  g_autoptr(GHashTable) other = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  WfFormatReader reader = {.parsed = parsed, .other = other};
  reader.tasks = hf_json_array(hf_json_member(specification ? specification : workflow, "tasks"));
  if (!reader.tasks && !(reader.tasks = hf_json_array(hf_json_member(workflow, "jobs"))))
    return hf_fail_at(error, parsed->file, 0,
                      _("this JSON is not WfFormat: it has no “workflow” with a list of tasks"));

  g_autofree char *version = as_text(hf_json_member(root, "schemaVersion"));
  g_autofree char *format = g_strdup_printf("WfFormat %s", hf_excerpt(version ? version : "").text);
  g_autofree char *title = as_text(hf_json_member(root, "name"));
  if (!hf_parsed_graph_identify(parsed, g_strchomp(format), HF_CONTENT_WORKFLOW, FALSE, error))
    return FALSE;
  hf_parsed_graph_set_graph(parsed, "title", title ? title : "");
  parsed->work_is_time = TRUE;
  parsed->time_unit = HF_SECONDS;

  const char *usual = specification ? "id" : "name", *unusual = specification ? "name" : "id";
  reader.key = is_key(reader.tasks, usual) || specification || !is_key(reader.tasks, unusual)
                   ? usual
                   : unusual;
  for (guint i = 0; i < json_array_get_length(reader.tasks); i++)
    if (!declare_task(&reader, json_array_get_element(reader.tasks, i), error))
      return FALSE;
  if (!read_dependencies(&reader, error) ||
      !read_execution(&reader,
                      hf_json_array(hf_json_member(hf_json_member(workflow, "execution"), "tasks")),
                      error))
    return FALSE;
  hf_parsed_graph_shorten_labels(parsed);
  hf_parsed_graph_note_no_dependencies(parsed);
  hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
               _("Files, commands and the machines of the recorded run were left out."));
  return TRUE;
}
