/* Steps that several readers share. */
#include "io/import/readers.h"

#include "io/import/limits.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define HEAD_BYTES 32000

gboolean hf_head_matches(const char *text, const char *pattern)
{
  g_autofree char *head = g_strndup(text, strnlen(text, HEAD_BYTES));

  return g_regex_match_simple(pattern, head, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

gboolean hf_parsed_graph_identify(HfParsedGraph *parsed, const char *format, HfContent usual,
                                  gboolean either, GError **error)
{
  g_free(parsed->format);
  parsed->format = g_strdup(format);
  parsed->either = either;
  if (parsed->content == HF_CONTENT_ANY)
    parsed->content = usual;
  if (either || parsed->content == usual)
    return TRUE;
  if (usual == HF_CONTENT_RISKS)
    return hf_fail_at(error, parsed->file, 0,
                      _("this file (%s) holds shared risks, not a workflow or a network"), format);
  return hf_fail_at(error, parsed->file, 0,
                    usual == HF_CONTENT_WORKFLOW
                        ? _("this file (%s) holds a workflow, not a network")
                        : _("this file (%s) holds a network, not a workflow"),
                    format);
}

/* "mProject" of "mProject_ID0000004", and "FASTQC" of "NFCORE_SAREK.SAREK.FASTQC". */
static char *short_name(const char *name)
{
  const char *end = name + strlen(name), *digits = end, *start = name;

  while (digits > name && g_ascii_isdigit(digits[-1]))
    digits--;
  if (end - digits >= 4) {
    if (digits - name > 3 && strncmp(digits - 3, "_ID", 3) == 0)
      end = digits - 3;
    else if (digits - name > 1 && digits[-1] == '_')
      end = digits - 1;
  }
  for (const char *c = name; c + 1 < end && !g_ascii_islower(*c); c++)
    if ((*c == '.' || *c == ':') && g_ascii_isupper(c[1]))
      start = c + 1;
  return g_strndup(start, end - start);
}

void hf_parsed_graph_shorten_labels(HfParsedGraph *parsed)
{
  typedef struct {
    guint count, numbered;
  } Uses;
  guint n = parsed->vertices->len;
  g_autoptr(GHashTable) by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autofree Uses **uses = g_new0(Uses *, n);

  for (guint i = 0; i < n; i++) {
    HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    char *name = short_name(vertex->attributes.label ? vertex->attributes.label : vertex->name);
    vertex->attributes.label = hf_parsed_graph_keep(parsed, name);
    uses[i] = g_hash_table_lookup(by_name, name);
    if (uses[i])
      g_free(name);
    else
      g_hash_table_insert(by_name, name, uses[i] = g_new0(Uses, 1));
    uses[i]->count++;
  }
  for (guint i = 0; i < n; i++) {
    HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (uses[i]->count > 1) {
      g_autofree char *label =
          g_strdup_printf("%s %u", vertex->attributes.label, ++uses[i]->numbered);
      vertex->attributes.label = hf_parsed_graph_keep(parsed, label);
    }
    if (g_str_equal(vertex->attributes.label, vertex->name))
      vertex->attributes.label = NULL;
  }
}

gboolean hf_parsed_graph_bypass(HfParsedGraph *parsed, const gboolean *marked, GError **error)
{
  guint n_vertices = parsed->vertices->len, n_edges = parsed->edges->len;
  /* Lists of the edges that leave each vertex; entries count from 1. */
  g_autofree guint *first = g_new0(guint, n_vertices);
  g_autofree guint *next = g_new(guint, n_edges);
  g_autofree guint *reached_from = g_new0(guint, n_vertices);
  g_autofree guint *stack = g_new(guint, n_vertices + 1);
  guint64 steps = 0;

  for (guint i = n_edges; i > 0; i--) {
    next[i - 1] = first[hf_parsed_graph_edge(parsed, i - 1)->from];
    first[hf_parsed_graph_edge(parsed, i - 1)->from] = i;
  }
  for (guint source = 0; source < n_vertices; source++) {
    guint depth = 0;
    if (!marked[source])
      stack[depth++] = source;
    while (depth) {
      guint at = stack[--depth];
      for (guint i = first[at]; i; i = next[i - 1], steps++) {
        HfParsedEdge edge = *hf_parsed_graph_edge(parsed, i - 1);
        if (reached_from[edge.to] == source + 1)
          continue;
        reached_from[edge.to] = source + 1;
        if (marked[edge.to])
          stack[depth++] = edge.to;
        else if (at != source &&
                 !hf_parsed_graph_connect(parsed, source, edge.to, edge.line, NULL, error))
          return FALSE;
      }
    }
    if (steps > 10 * (guint64)HF_IMPORT_MAX_EDGES)
      return hf_parsed_graph_room_for_edges(parsed, steps, 0, error);
  }
  hf_parsed_graph_remove(parsed, marked);
  hf_parsed_graph_merge_parallel(parsed);
  return TRUE;
}

void hf_parsed_graph_remove_groups(HfParsedGraph *parsed, const GArray *groups)
{
  g_autofree gboolean *marked = g_new0(gboolean, parsed->vertices->len);
  guint before = parsed->vertices->len;

  for (guint i = 0; i < groups->len; i++)
    marked[g_array_index(groups, guint, i)] = TRUE;
  for (guint i = 0; i < parsed->edges->len; i++)
    marked[hf_parsed_graph_edge(parsed, i)->from] = marked[hf_parsed_graph_edge(parsed, i)->to] =
        FALSE;
  hf_parsed_graph_remove(parsed, marked);

  guint removed = before - parsed->vertices->len;
  if (removed)
    hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
                 ngettext("%u group frame was left out; what it holds was kept.",
                          "%u group frames were left out; what they hold was kept.", removed),
                 removed);
}

void hf_parsed_graph_note_graphs(HfParsedGraph *parsed, guint n_graphs)
{
  if (n_graphs > 1)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("The file holds more than one graph; only the first was read."));
}

void hf_parsed_graph_note_no_dependencies(HfParsedGraph *parsed)
{
  if (parsed->vertices->len > 1 && !parsed->edges->len)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("The file states no dependencies, so all tasks can run at once, even if one "
                   "reads a file that another writes."));
}

gboolean hf_attributes_fit_globe(const HfAttributes *attributes)
{
  return hf_attributes_have(attributes, HF_ATTRIBUTE_X) &&
         hf_attributes_have(attributes, HF_ATTRIBUTE_Y) &&
         fabs(attributes->numbers[HF_ATTRIBUTE_X]) <= 360 &&
         fabs(attributes->numbers[HF_ATTRIBUTE_Y]) <= 90;
}

void hf_parsed_graph_take_degrees(HfParsedGraph *parsed)
{
  for (guint i = 0; i < parsed->vertices->len; i++) {
    HfAttributes *place = &hf_parsed_graph_vertex(parsed, i)->attributes;
    if (hf_attributes_have(place, HF_ATTRIBUTE_X) && hf_attributes_have(place, HF_ATTRIBUTE_Y) &&
        !hf_attributes_have(place, HF_ATTRIBUTE_LONGITUDE)) {
      hf_attributes_set_number(place, HF_ATTRIBUTE_LONGITUDE, place->numbers[HF_ATTRIBUTE_X]);
      hf_attributes_set_number(place, HF_ATTRIBUTE_LATITUDE, place->numbers[HF_ATTRIBUTE_Y]);
    }
    place->given &= ~(1U << HF_ATTRIBUTE_X | 1U << HF_ATTRIBUTE_Y);
  }
}
