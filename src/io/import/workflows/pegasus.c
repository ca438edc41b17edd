/* The abstract workflow of Pegasus 5, in YAML. */
#include "io/import/workflows/pegasus.h"

#include "io/import/readers.h"
#include "io/import/yaml.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define SEVERAL_WRITERS G_MAXUINT

typedef struct {
  HfParsedGraph *parsed;
  JsonArray *jobs;
  GHashTable *runtimes; /* of transformations, as text, by transformation_key() */
  GHashTable *writers;  /* of files: a vertex plus 1, or SEVERAL_WRITERS */
  guint n_subworkflows;
} PegasusReader;

void hf_pegasus_finish(HfParsedGraph *parsed, guint n_subworkflows)
{
  parsed->work_is_time = TRUE;
  parsed->time_unit = HF_SECONDS;
  hf_parsed_graph_shorten_labels(parsed);
  if (n_subworkflows)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u sub-workflow became a single task; its file was not opened.",
                          "%u sub-workflows became single tasks; their files were not opened.",
                          n_subworkflows),
                 n_subworkflows);
}

/* Whether a line starts with that key, which is then one of the top level. */
static gboolean has_key(const char *text, const char *key)
{
  for (; *text; text += strcspn(text, "\n"), text += *text == '\n') {
    const char *at = text + (*text == '"' || *text == '\'');
    if (g_str_has_prefix(at, key) && at[strlen(key) + strspn(at + strlen(key), "\"' ")] == ':')
      return TRUE;
  }
  return FALSE;
}

gboolean hf_is_pegasus(const char *text)
{
  return has_key(text, "pegasus") || has_key(text, "jobDependencies");
}

static guint length_of(JsonArray *array)
{
  return array ? json_array_get_length(array) : 0;
}

static const char *text_of(JsonNode *object, const char *name)
{
  return hf_json_text(hf_json_member(object, name));
}

/* Of a job, a transformation or one of its sites; NULL if it has none. */
static const char *runtime_of(JsonNode *owner)
{
  JsonNode *const places[] = {hf_json_member(hf_json_member(owner, "profiles"), "pegasus"),
                              hf_json_member(owner, "metadata")};
  g_auto(GStrv) keys = g_strsplit(HF_PEGASUS_RUNTIME_KEYS, " ", 0);
  const char *runtime = NULL;

  for (guint i = 0; i < G_N_ELEMENTS(places); i++)
    for (char **key = keys; *key && !runtime; key++)
      runtime = text_of(places[i], *key);
  return runtime;
}

static char *transformation_key(JsonNode *owner, gboolean with_version)
{
  const char *space = text_of(owner, "namespace"), *name = text_of(owner, "name");
  const char *version = with_version ? text_of(owner, "version") : NULL;

  return g_strdup_printf("%.200s::%.200s:%.200s", space ? space : "", name ? name : "",
                         version ? version : "");
}

/* A job that names no version takes any. */
static void read_transformations(PegasusReader *reader, JsonNode *root)
{
  JsonArray *transformations = hf_json_array(
      hf_json_member(hf_json_member(root, "transformationCatalog"), "transformations"));

  for (guint i = length_of(transformations); i-- > 0;) {
    JsonNode *transformation = json_array_get_element(transformations, i);
    JsonArray *sites = hf_json_array(hf_json_member(transformation, "sites"));
    const char *runtime = runtime_of(transformation);
    for (guint s = 0; !runtime && s < length_of(sites); s++)
      runtime = runtime_of(json_array_get_element(sites, s));
    if (!runtime)
      continue;
    g_hash_table_insert(reader->runtimes, transformation_key(transformation, TRUE),
                        (char *)runtime);
    g_hash_table_insert(reader->runtimes, transformation_key(transformation, FALSE),
                        (char *)runtime);
  }
}

static gboolean read_job(PegasusReader *reader, JsonNode *job, GError **error)
{
  static const char *const labels[] = {"nodeLabel", "name", "file"};
  HfParsedGraph *parsed = reader->parsed;
  const char *id = text_of(job, "id"), *type = text_of(job, "type");

  if (!id)
    return hf_fail_at(error, parsed->file, 0, _("task number %u has no “%s”"),
                      parsed->vertices->len + 1, "id");
  const guint index = hf_parsed_graph_declare(parsed, id, 0, error);
  if (index == HF_NO_VERTEX)
    return FALSE;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
  reader->n_subworkflows += type && !g_str_equal(type, "job");
  for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
    if (text_of(job, labels[i]) &&
        !hf_parsed_graph_set(parsed, &vertex->attributes, HF_ATTRIBUTE_NAME, labels[i],
                             text_of(job, labels[i]), 0, error))
      return FALSE;
  vertex->process = vertex->attributes.label;

  g_autofree char *key = transformation_key(job, TRUE);
  g_autofree char *name = g_strdup_printf("%s: runtime", id);
  const char *runtime = runtime_of(job);
  if (!runtime)
    runtime = g_hash_table_lookup(reader->runtimes, key);
  return !runtime || hf_parsed_graph_set(parsed, &vertex->attributes, HF_ATTRIBUTE_RUNTIME, name,
                                         runtime, 0, error);
}

static gboolean read_dependencies(HfParsedGraph *parsed, JsonNode *list, GError **error)
{
  JsonArray *entries = hf_json_array(list);
  gboolean well_formed = entries || !list;

  for (guint i = 0; well_formed && i < length_of(entries); i++) {
    JsonNode *entry = json_array_get_element(entries, i);
    JsonArray *children = hf_json_array(hf_json_member(entry, "children"));
    const char *parent = text_of(entry, "id");
    well_formed = parent && children;
    for (guint c = 0; well_formed && c < length_of(children); c++) {
      const char *child = hf_json_text(json_array_get_element(children, c));
      well_formed = child != NULL;
      if (child && !hf_parsed_graph_connect_names(parsed, parent, child, 0, NULL, error))
        return FALSE;
    }
  }
  if (!well_formed)
    return hf_fail_at(error, parsed->file, 0,
                      _("“jobDependencies” must be a list whose entries have an “id” and a list of "
                        "“children”"));
  return hf_parsed_graph_check_declared(parsed, error);
}

static JsonArray *uses_of(const PegasusReader *reader, guint job)
{
  return hf_json_array(hf_json_member(json_array_get_element(reader->jobs, job), "uses"));
}

/* The file's name, if the use is of one of those types. */
static const char *file_used_as(JsonArray *uses, guint index, const char *types)
{
  JsonNode *use = json_array_get_element(uses, index);
  const char *type = text_of(use, "type");

  return type && hf_name_rank(type, types) ? text_of(use, "lfn") : NULL;
}

static void find_writers(PegasusReader *reader)
{
  for (guint job = 0; job < length_of(reader->jobs); job++) {
    JsonArray *uses = uses_of(reader, job);
    for (guint i = 0; i < length_of(uses); i++) {
      const char *file = file_used_as(uses, i, "output");
      if (!file)
        continue;
      const guint known = GPOINTER_TO_UINT(g_hash_table_lookup(reader->writers, file));
      g_hash_table_insert(reader->writers, (char *)file,
                          GUINT_TO_POINTER(known && known != job + 1 ? SEVERAL_WRITERS : job + 1));
    }
  }
}

/* The planner makes a job wait for the one that writes its input, whether or not that is stated. */
static gboolean imply_dependencies(PegasusReader *reader, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  const char *doubtful = NULL;

  find_writers(reader);
  hf_parsed_graph_merge_parallel(parsed);
  const guint n_stated = parsed->edges->len;
  for (guint job = 0; job < length_of(reader->jobs); job++) {
    JsonArray *uses = uses_of(reader, job);
    for (guint i = 0; i < length_of(uses); i++) {
      const char *file = file_used_as(uses, i, "input inout");
      const guint writer = file ? GPOINTER_TO_UINT(g_hash_table_lookup(reader->writers, file)) : 0;
      if (writer == SEVERAL_WRITERS)
        doubtful = doubtful ? doubtful : file;
      else if (writer && writer != job + 1 &&
               !hf_parsed_graph_connect(parsed, writer - 1, job, 0, NULL, error))
        return FALSE;
    }
  }
  hf_parsed_graph_merge_parallel(parsed);

  const guint n = parsed->edges->len - n_stated;
  if (n)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                 ngettext("%u dependency was added, as Pegasus does, where a job reads a file that "
                          "another writes.",
                          "%u dependencies were added, as Pegasus does, where a job reads a file "
                          "that another writes.",
                          n),
                 n);
  if (doubtful)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("Files that several jobs write, such as “%s”, imply no dependencies."),
                 hf_excerpt(doubtful).text);
  return TRUE;
}

gboolean hf_read_pegasus(HfParsedGraph *parsed, const char *text, GError **error)
{
  if (!hf_parsed_graph_identify(parsed, "Pegasus YAML", HF_CONTENT_WORKFLOW, FALSE, error))
    return FALSE;

  g_autoptr(JsonNode) root = hf_yaml_parse(text, parsed->file, parsed->cancellable, error);
  if (!root)
    return FALSE;

  g_autoptr(GHashTable) runtimes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) writers = g_hash_table_new(g_str_hash, g_str_equal);
  PegasusReader reader = {parsed, hf_json_array(hf_json_member(root, "jobs")), runtimes, writers,
                          0};
  if (!reader.jobs)
    return hf_fail_at(error, parsed->file, 0,
                      _("this file of Pegasus has no list of “jobs”; it may be a catalog, and not "
                        "the workflow"));
  if (text_of(root, "name"))
    hf_parsed_graph_set_graph(parsed, "title", text_of(root, "name"));
  read_transformations(&reader, root);
  for (guint i = 0; i < length_of(reader.jobs); i++)
    if (!read_job(&reader, json_array_get_element(reader.jobs, i), error))
      return FALSE;
  if (!read_dependencies(parsed, hf_json_member(root, "jobDependencies"), error) ||
      !imply_dependencies(&reader, error))
    return FALSE;
  hf_pegasus_finish(parsed, reader.n_subworkflows);
  return TRUE;
}
