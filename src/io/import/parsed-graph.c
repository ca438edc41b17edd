#include "io/import/parsed-graph.h"

#include "io/import/limits.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

HfParsedGraph *hf_parsed_graph_new(const char *file, HfContent content, GCancellable *cancellable)
{
  HfParsedGraph *parsed = g_atomic_rc_box_new0(HfParsedGraph);

  parsed->file = g_strdup(file);
  parsed->content = content;
  parsed->time_unit = HF_N_TIME_UNITS;
  parsed->mission_time = NAN;
  parsed->vertices = g_array_new(FALSE, FALSE, sizeof(HfParsedVertex));
  parsed->edges = g_array_new(FALSE, FALSE, sizeof(HfParsedEdge));
  parsed->notes = hf_notes_new();
  parsed->members = g_array_new(FALSE, FALSE, sizeof(HfParsedMembers));
  hf_risk_attributes_init(&parsed->risk_attributes);
  g_set_object(&parsed->cancellable, cancellable);
  /* Most edges have no attributes, and share the first entry. */
  parsed->edge_attributes = g_array_new(FALSE, TRUE, sizeof(HfAttributes));
  g_array_set_size(parsed->edge_attributes, 1);
  parsed->indices = g_hash_table_new(g_str_hash, g_str_equal);
  parsed->strings = g_string_chunk_new(1 << 14);
  parsed->unused = g_ptr_array_new_with_free_func(g_free);
  return parsed;
}

HfParsedGraph *hf_parsed_graph_ref(HfParsedGraph *parsed)
{
  return g_atomic_rc_box_acquire(parsed);
}

static void clear_parsed_graph(gpointer data)
{
  HfParsedGraph *parsed = data;

  g_free(parsed->file);
  g_free(parsed->format);
  g_array_unref(parsed->vertices);
  g_array_unref(parsed->edges);
  g_array_unref(parsed->notes);
  g_array_unref(parsed->members);
  hf_risk_attributes_clear(&parsed->risk_attributes);
  g_clear_pointer(&parsed->stated_risks, hf_parsed_graph_unref);
  g_clear_error(&parsed->bad_risk);
  g_clear_object(&parsed->cancellable);
  g_array_unref(parsed->edge_attributes);
  g_hash_table_unref(parsed->indices);
  g_string_chunk_free(parsed->strings);
  g_ptr_array_unref(parsed->unused);
}

void hf_parsed_graph_unref(HfParsedGraph *parsed)
{
  g_atomic_rc_box_release_full(parsed, clear_parsed_graph);
}

const HfAttributes *hf_parsed_graph_edge_attributes(const HfParsedGraph *parsed,
                                                    const HfParsedEdge *edge)
{
  return &g_array_index(parsed->edge_attributes, HfAttributes, edge->attributes);
}

const char *hf_parsed_graph_keep(HfParsedGraph *parsed, const char *text)
{
  return g_string_chunk_insert(parsed->strings, text);
}

gboolean hf_parsed_graph_room_for_vertices(const HfParsedGraph *parsed, double more, guint line,
                                           GError **error)
{
  if (parsed->vertices->len + more > HF_IMPORT_MAX_VERTICES)
    return hf_fail_at(error, parsed->file, line, _("too many tasks or nodes: the limit is %u"),
                      HF_IMPORT_MAX_VERTICES);
  return !g_cancellable_set_error_if_cancelled(parsed->cancellable, error);
}

gboolean hf_parsed_graph_room_for_edges(const HfParsedGraph *parsed, double more, guint line,
                                        GError **error)
{
  if (parsed->edges->len + more > HF_IMPORT_MAX_EDGES)
    return hf_fail_at(error, parsed->file, line,
                      _("too many dependencies or links: the limit is %u"), HF_IMPORT_MAX_EDGES);
  return !g_cancellable_set_error_if_cancelled(parsed->cancellable, error);
}

gboolean hf_parsed_graph_check_depth(const HfParsedGraph *parsed, guint depth, guint line,
                                     GError **error)
{
  return depth <= HF_IMPORT_MAX_DEPTH ||
         hf_fail_at(error, parsed->file, line, _("nested too deeply: the limit is %u levels"),
                    HF_IMPORT_MAX_DEPTH);
}

/* An accent may be a part of its letter or follow it. NULL where the name has one form only. */
static char *composed_form(const char *name)
{
  return g_str_is_ascii(name) || strlen(name) > HF_IMPORT_MAX_NAME
             ? NULL
             : g_utf8_normalize(name, -1, G_NORMALIZE_NFC);
}

guint hf_parsed_graph_lookup(const HfParsedGraph *parsed, const char *name)
{
  g_autofree char *composed = composed_form(name);

  return GPOINTER_TO_UINT(g_hash_table_lookup(parsed->indices, composed ? composed : name)) - 1;
}

gboolean hf_parsed_graph_check_length(const HfParsedGraph *parsed, const char *text, guint limit,
                                      guint line, GError **error)
{
  return strlen(text) <= limit ||
         hf_fail_at(error, parsed->file, line, _("“%s” is too long: the limit is %u bytes"),
                    hf_excerpt(text).text, limit);
}

guint hf_parsed_graph_mention(HfParsedGraph *parsed, const char *name, guint line, GError **error)
{
  guint index = hf_parsed_graph_lookup(parsed, name);

  if (index != HF_NO_VERTEX)
    return index;
  if (!hf_parsed_graph_check_length(parsed, name, HF_IMPORT_MAX_NAME, line, error) ||
      !hf_parsed_graph_room_for_vertices(parsed, 1, line, error))
    return HF_NO_VERTEX;

  HfParsedVertex vertex = {.name = hf_parsed_graph_keep(parsed, name), .line = line};
  g_autofree char *composed = composed_form(name);
  g_array_append_val(parsed->vertices, vertex);
  g_hash_table_insert(parsed->indices,
                      (char *)(composed ? hf_parsed_graph_keep(parsed, composed) : vertex.name),
                      GUINT_TO_POINTER(parsed->vertices->len));
  return parsed->vertices->len - 1;
}

guint hf_parsed_graph_declare(HfParsedGraph *parsed, const char *name, guint line, GError **error)
{
  guint index = hf_parsed_graph_mention(parsed, name, line, error);

  if (index == HF_NO_VERTEX)
    return index;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
  if (vertex->declared) {
    hf_fail_at(error, parsed->file, line, _("the id “%s” is repeated"), hf_excerpt(name).text);
    return HF_NO_VERTEX;
  }
  vertex->declared = TRUE;
  vertex->line = line;
  return index;
}

gboolean hf_parsed_graph_check_declared(const HfParsedGraph *parsed, GError **error)
{
  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (!vertex->declared)
      return hf_fail_at(error, parsed->file, vertex->line,
                        _("“%s” is referred to, but the file does not define it"),
                        hf_excerpt(vertex->name).text);
  }
  return TRUE;
}

gboolean hf_parsed_graph_connect(HfParsedGraph *parsed, guint from, guint to, guint line,
                                 const HfAttributes *attributes, GError **error)
{
  HfParsedEdge edge = {from, to, line, 0};

  if (!hf_parsed_graph_room_for_edges(parsed, 1, line, error))
    return FALSE;
  if (attributes && attributes->given) {
    GArray *all = parsed->edge_attributes;
    const HfAttributes *last = &g_array_index(all, HfAttributes, all->len - 1);
    /* One statement can make millions of edges that are alike. */
    gboolean alike = last->given == attributes->given && last->label == attributes->label &&
                     last->id == attributes->id &&
                     memcmp(last->risks, attributes->risks, sizeof last->risks) == 0;
    for (guint i = 0; alike && i < HF_N_NUMERIC_ATTRIBUTES; i++)
      alike = last->numbers[i] == attributes->numbers[i];
    if (!alike)
      g_array_append_vals(all, attributes, 1);
    edge.attributes = all->len - 1;
  }
  g_array_append_val(parsed->edges, edge);
  return TRUE;
}

gboolean hf_parsed_graph_connect_names(HfParsedGraph *parsed, const char *from, const char *to,
                                       guint line, const HfAttributes *attributes, GError **error)
{
  guint source = hf_parsed_graph_mention(parsed, from, line, error);
  guint target = source == HF_NO_VERTEX ? source : hf_parsed_graph_mention(parsed, to, line, error);

  return target != HF_NO_VERTEX &&
         hf_parsed_graph_connect(parsed, source, target, line, attributes, error);
}

gboolean *hf_parsed_graph_find_parallel(const HfParsedGraph *parsed, gboolean undirected)
{
  guint n_vertices = parsed->vertices->len, n_edges = parsed->edges->len;
  /* Lists of the edges that leave each vertex, in the file's order; entries count from 1. */
  g_autofree guint *first = g_new0(guint, n_vertices);
  g_autofree guint *next = g_new(guint, n_edges);
  g_autofree guint *seen_from = g_new0(guint, n_vertices);
  gboolean *repeats = g_new0(gboolean, n_edges);

  for (guint i = n_edges; i > 0; i--) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i - 1);
    guint from = undirected ? MIN(edge->from, edge->to) : edge->from;
    next[i - 1] = first[from];
    first[from] = i;
  }
  for (guint from = 0; from < n_vertices; from++) {
    for (guint i = first[from]; i; i = next[i - 1]) {
      const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i - 1);
      guint to = edge->from == from ? edge->to : edge->from;
      repeats[i - 1] = seen_from[to] == from + 1;
      seen_from[to] = from + 1;
    }
  }
  return repeats;
}

guint hf_parsed_graph_merge_parallel(HfParsedGraph *parsed)
{
  guint n_edges = parsed->edges->len, kept = 0;
  g_autofree gboolean *repeats = hf_parsed_graph_find_parallel(parsed, parsed->undirected);

  for (guint i = 0; i < n_edges; i++)
    if (!repeats[i])
      *hf_parsed_graph_edge(parsed, kept++) = *hf_parsed_graph_edge(parsed, i);
  g_array_set_size(parsed->edges, kept);
  return n_edges - kept;
}

void hf_parsed_graph_share_risks(HfParsedGraph *parsed, guint edge, guint other)
{
  const HfAttributes *more =
      hf_parsed_graph_edge_attributes(parsed, hf_parsed_graph_edge(parsed, other));
  HfAttributes both = *hf_parsed_graph_edge_attributes(parsed, hf_parsed_graph_edge(parsed, edge));

  if (!hf_attributes_have(more, HF_ATTRIBUTE_RISKS))
    return;
  for (guint slot = 0; slot < HF_IMPORT_MAX_RISK_ATTRIBUTES; slot++)
    for (const HfRiskValue *value = more->risks[slot]; value; value = value->next)
      hf_risk_attributes_add(&parsed->risk_attributes, &both, slot, value->text);
  hf_parsed_graph_edge(parsed, edge)->attributes = parsed->edge_attributes->len;
  g_array_append_val(parsed->edge_attributes, both);
}

void hf_parsed_graph_divide_lengths(HfParsedGraph *parsed, double divisor)
{
  for (guint i = 0; i < parsed->edge_attributes->len; i++)
    g_array_index(parsed->edge_attributes, HfAttributes, i).numbers[HF_ATTRIBUTE_LENGTH] /= divisor;
}

void hf_parsed_graph_remove(HfParsedGraph *parsed, const gboolean *marked)
{
  g_autofree guint *moved_to = g_new0(guint, parsed->vertices->len);
  guint kept = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    moved_to[i] = kept;
    if (!marked[i])
      *hf_parsed_graph_vertex(parsed, kept++) = *hf_parsed_graph_vertex(parsed, i);
  }
  g_array_set_size(parsed->vertices, kept);
  g_hash_table_remove_all(parsed->indices);

  kept = 0;
  for (guint i = 0; i < parsed->edges->len; i++) {
    HfParsedEdge edge = *hf_parsed_graph_edge(parsed, i);
    if (marked[edge.from] || marked[edge.to])
      continue;
    edge.from = moved_to[edge.from];
    edge.to = moved_to[edge.to];
    *hf_parsed_graph_edge(parsed, kept++) = edge;
  }
  g_array_set_size(parsed->edges, kept);
}
