#include "io/import/workflows/process-index.h"

#include "io/import/workflows/sacct.h"

#include <string.h>

/* Of a qualified name, no more than so many first parts can be left out. */
#define MAX_PARTS 16

/* Each table gives a vertex plus 1. */
struct HfProcessIndex {
  const HfParsedGraph *workflow;
  GHashTable *exact, *ids;
  /* By loose_name() */
  GHashTable *names, *endings, *beginnings;
  gsize cut_length; /* of the beginnings */
};

const char *hf_process_name(const HfParsedVertex *vertex)
{
  const char *label = vertex->attributes.label;

  if (vertex->process)
    return vertex->process;
  return label && *label ? label : vertex->name;
}

/* The name of a job has underscores for colons and spaces. */
static char *loose_name(const char *name)
{
  return g_strdelimit(g_ascii_strdown(name, -1), ": ", '_');
}

static GHashTable *table_new(void)
{
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static guint look_up(GHashTable *table, const char *key)
{
  return GPOINTER_TO_UINT(g_hash_table_lookup(table, key)) - 1;
}

static guint look_up_loosely(GHashTable *table, const char *name)
{
  g_autofree char *key = loose_name(name);

  return look_up(table, key);
}

/* Takes `key`. */
static void add(GHashTable *table, char *key, guint vertex)
{
  const guint old = look_up(table, key);

  g_hash_table_insert(
      table, key,
      GUINT_TO_POINTER((old == HF_NO_VERTEX || old == vertex ? vertex : HF_SEVERAL_VERTICES) + 1));
}

static const char *without_first_part(const char *name)
{
  const char *colon = strchr(name, ':');

  return colon ? colon + 1 : NULL;
}

HfProcessIndex *hf_process_index_new(const HfParsedGraph *workflow)
{
  HfProcessIndex *index = g_new(HfProcessIndex, 1);

  *index = (HfProcessIndex){
      workflow, table_new(), table_new(), table_new(), table_new(), table_new(), 0};
  for (guint i = 0; i < workflow->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(workflow, i);
    const char *name = hf_process_name(vertex);
    add(index->exact, g_strdup(name), i);
    add(index->ids, g_strdup(vertex->name), i);
    add(index->names, loose_name(name), i);
    for (guint n = 0; n < MAX_PARTS && (name = without_first_part(name)); n++)
      add(index->endings, loose_name(name), i);
  }
  return index;
}

void hf_process_index_free(HfProcessIndex *index)
{
  g_hash_table_unref(index->exact);
  g_hash_table_unref(index->ids);
  g_hash_table_unref(index->names);
  g_hash_table_unref(index->endings);
  g_hash_table_unref(index->beginnings);
  g_free(index);
}

/* sacct cuts all names to one length. */
static guint find_cut(HfProcessIndex *index, const char *process)
{
  g_autofree char *beginning = g_strndup(process, strlen(process) - 1);

  if (!index->cut_length && *beginning) {
    index->cut_length = strlen(beginning);
    for (guint i = 0; i < index->workflow->vertices->len; i++) {
      g_autofree char *name =
          loose_name(hf_process_name(hf_parsed_graph_vertex(index->workflow, i)));
      if (strlen(name) > index->cut_length)
        add(index->beginnings, g_strndup(name, index->cut_length), i);
    }
  }
  return look_up_loosely(index->beginnings, beginning);
}

guint hf_process_index_find(HfProcessIndex *index, const char *process)
{
  guint vertex = look_up(index->exact, process);

  if (vertex == HF_NO_VERTEX)
    vertex = look_up(index->ids, process);
  if (vertex == HF_NO_VERTEX)
    vertex = look_up_loosely(index->names, process);
  if (vertex == HF_NO_VERTEX)
    vertex = look_up_loosely(index->endings, process);

  const char *rest = process;
  for (guint n = 0; vertex == HF_NO_VERTEX && n < MAX_PARTS && (rest = without_first_part(rest));
       n++)
    vertex = look_up_loosely(index->names, rest);
  return vertex == HF_NO_VERTEX && hf_sacct_is_cut(process) ? find_cut(index, process) : vertex;
}

guint hf_process_index_find_job(const HfProcessIndex *index, const char *job_id)
{
  g_autofree char *array_id = g_strndup(job_id, strcspn(job_id, "_+"));
  const char *const keys[] = {job_id, array_id};
  guint vertex = HF_NO_VERTEX;

  for (guint i = 0; vertex == HF_NO_VERTEX && g_ascii_isdigit(*job_id) && i < 2; i++) {
    vertex = look_up(index->ids, keys[i]);
    if (vertex == HF_NO_VERTEX)
      vertex = look_up(index->exact, keys[i]);
  }
  return vertex;
}
