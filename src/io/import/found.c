#include "io/import/found.h"

#include "io/import/limits.h"
#include "model/error.h"
#include "model/number.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_UNUSED_NAMES 12

HfFound *hf_found_new(const char *file, HfContent content, GCancellable *cancellable)
{
  HfFound *found = g_atomic_rc_box_new0(HfFound);

  found->file = g_strdup(file);
  found->content = content;
  found->time_unit = HF_N_TIME_UNITS;
  found->mission_time = NAN;
  found->vertices = g_array_new(FALSE, FALSE, sizeof(HfFoundVertex));
  found->edges = g_array_new(FALSE, FALSE, sizeof(HfFoundEdge));
  found->notes = hf_notes_new();
  g_set_object(&found->cancellable, cancellable);
  /* Most edges have no attributes, and share the first entry. */
  found->edge_attributes = g_array_new(FALSE, TRUE, sizeof(HfAttributes));
  g_array_set_size(found->edge_attributes, 1);
  found->indices = g_hash_table_new(g_str_hash, g_str_equal);
  found->strings = g_string_chunk_new(1 << 14);
  found->unused = g_ptr_array_new_with_free_func(g_free);
  return found;
}

HfFound *hf_found_ref(HfFound *found)
{
  return g_atomic_rc_box_acquire(found);
}

static void clear_found(gpointer data)
{
  HfFound *found = data;

  g_free(found->file);
  g_free(found->format);
  g_array_unref(found->vertices);
  g_array_unref(found->edges);
  g_array_unref(found->notes);
  g_clear_object(&found->cancellable);
  g_array_unref(found->edge_attributes);
  g_hash_table_unref(found->indices);
  g_string_chunk_free(found->strings);
  g_ptr_array_unref(found->unused);
}

void hf_found_unref(HfFound *found)
{
  g_atomic_rc_box_release_full(found, clear_found);
}

const HfAttributes *hf_found_edge_attributes(const HfFound *found, const HfFoundEdge *edge)
{
  return &g_array_index(found->edge_attributes, HfAttributes, edge->attributes);
}

const char *hf_found_keep(HfFound *found, const char *text)
{
  return g_string_chunk_insert(found->strings, text);
}

gboolean hf_found_room_for_vertices(const HfFound *found, double more, guint line, GError **error)
{
  if (found->vertices->len + more > HF_IMPORT_MAX_VERTICES)
    return hf_fail_at(error, found->file, line, _("too many tasks or nodes: the limit is %u"),
                      HF_IMPORT_MAX_VERTICES);
  return !g_cancellable_set_error_if_cancelled(found->cancellable, error);
}

gboolean hf_found_room_for_edges(const HfFound *found, double more, guint line, GError **error)
{
  if (found->edges->len + more > HF_IMPORT_MAX_EDGES)
    return hf_fail_at(error, found->file, line,
                      _("too many dependencies or links: the limit is %u"), HF_IMPORT_MAX_EDGES);
  return !g_cancellable_set_error_if_cancelled(found->cancellable, error);
}

gboolean hf_found_check_depth(const HfFound *found, guint depth, guint line, GError **error)
{
  return depth <= HF_IMPORT_MAX_DEPTH ||
         hf_fail_at(error, found->file, line, _("nested too deeply: the limit is %u levels"),
                    HF_IMPORT_MAX_DEPTH);
}

guint hf_found_lookup(const HfFound *found, const char *name)
{
  return GPOINTER_TO_UINT(g_hash_table_lookup(found->indices, name)) - 1;
}

static gboolean check_length(const HfFound *found, const char *text, guint limit, guint line,
                             GError **error)
{
  return strlen(text) <= limit ||
         hf_fail_at(error, found->file, line, _("“%s” is too long: the limit is %u bytes"),
                    hf_excerpt(text).text, limit);
}

guint hf_found_mention(HfFound *found, const char *name, guint line, GError **error)
{
  guint index = hf_found_lookup(found, name);

  if (index != HF_NO_VERTEX)
    return index;
  if (!check_length(found, name, HF_IMPORT_MAX_NAME, line, error) ||
      !hf_found_room_for_vertices(found, 1, line, error))
    return HF_NO_VERTEX;

  HfFoundVertex vertex = {.name = hf_found_keep(found, name), .line = line};
  g_array_append_val(found->vertices, vertex);
  g_hash_table_insert(found->indices, (char *)vertex.name, GUINT_TO_POINTER(found->vertices->len));
  return found->vertices->len - 1;
}

guint hf_found_declare(HfFound *found, const char *name, guint line, GError **error)
{
  guint index = hf_found_mention(found, name, line, error);

  if (index == HF_NO_VERTEX)
    return index;

  HfFoundVertex *vertex = hf_found_vertex(found, index);
  if (vertex->declared) {
    hf_fail_at(error, found->file, line, _("the id “%s” is repeated"), hf_excerpt(name).text);
    return HF_NO_VERTEX;
  }
  vertex->declared = TRUE;
  vertex->line = line;
  return index;
}

gboolean hf_found_check_declared(const HfFound *found, GError **error)
{
  for (guint i = 0; i < found->vertices->len; i++) {
    const HfFoundVertex *vertex = hf_found_vertex(found, i);
    if (!vertex->declared)
      return hf_fail_at(error, found->file, vertex->line,
                        _("“%s” is referred to, but the file does not define it"),
                        hf_excerpt(vertex->name).text);
  }
  return TRUE;
}

gboolean hf_found_connect(HfFound *found, guint from, guint to, guint line,
                          const HfAttributes *attributes, GError **error)
{
  HfFoundEdge edge = {from, to, line, 0};

  if (!hf_found_room_for_edges(found, 1, line, error))
    return FALSE;
  if (attributes && attributes->given) {
    GArray *all = found->edge_attributes;
    const HfAttributes *last = &g_array_index(all, HfAttributes, all->len - 1);
    /* One statement can make millions of edges that are alike. */
    gboolean alike = last->given == attributes->given && last->label == attributes->label &&
                     last->id == attributes->id;
    for (guint i = 0; alike && i < HF_N_NUMERIC_ATTRIBUTES; i++)
      alike = last->numbers[i] == attributes->numbers[i];
    if (!alike)
      g_array_append_vals(all, attributes, 1);
    edge.attributes = all->len - 1;
  }
  g_array_append_val(found->edges, edge);
  return TRUE;
}

gboolean hf_found_connect_names(HfFound *found, const char *from, const char *to, guint line,
                                const HfAttributes *attributes, GError **error)
{
  guint source = hf_found_mention(found, from, line, error);
  guint target = source == HF_NO_VERTEX ? source : hf_found_mention(found, to, line, error);

  return target != HF_NO_VERTEX && hf_found_connect(found, source, target, line, attributes, error);
}

gboolean *hf_found_find_parallel(const HfFound *found, gboolean undirected)
{
  guint n_vertices = found->vertices->len, n_edges = found->edges->len;
  /* Lists of the edges that leave each vertex, in the file's order; entries count from 1. */
  g_autofree guint *first = g_new0(guint, n_vertices);
  g_autofree guint *next = g_new(guint, n_edges);
  g_autofree guint *seen_from = g_new0(guint, n_vertices);
  gboolean *repeats = g_new0(gboolean, n_edges);

  for (guint i = n_edges; i > 0; i--) {
    const HfFoundEdge *edge = hf_found_edge(found, i - 1);
    guint from = undirected ? MIN(edge->from, edge->to) : edge->from;
    next[i - 1] = first[from];
    first[from] = i;
  }
  for (guint from = 0; from < n_vertices; from++) {
    for (guint i = first[from]; i; i = next[i - 1]) {
      const HfFoundEdge *edge = hf_found_edge(found, i - 1);
      guint to = edge->from == from ? edge->to : edge->from;
      repeats[i - 1] = seen_from[to] == from + 1;
      seen_from[to] = from + 1;
    }
  }
  return repeats;
}

guint hf_found_merge_parallel(HfFound *found)
{
  guint n_edges = found->edges->len, kept = 0;
  g_autofree gboolean *repeats = hf_found_find_parallel(found, found->undirected);

  for (guint i = 0; i < n_edges; i++)
    if (!repeats[i])
      *hf_found_edge(found, kept++) = *hf_found_edge(found, i);
  g_array_set_size(found->edges, kept);
  return n_edges - kept;
}

void hf_found_remove(HfFound *found, const gboolean *marked)
{
  g_autofree guint *moved_to = g_new0(guint, found->vertices->len);
  guint kept = 0;

  for (guint i = 0; i < found->vertices->len; i++) {
    moved_to[i] = kept;
    if (!marked[i])
      *hf_found_vertex(found, kept++) = *hf_found_vertex(found, i);
  }
  g_array_set_size(found->vertices, kept);
  g_hash_table_remove_all(found->indices);

  kept = 0;
  for (guint i = 0; i < found->edges->len; i++) {
    HfFoundEdge edge = *hf_found_edge(found, i);
    if (marked[edge.from] || marked[edge.to])
      continue;
    edge.from = moved_to[edge.from];
    edge.to = moved_to[edge.to];
    *hf_found_edge(found, kept++) = edge;
  }
  g_array_set_size(found->edges, kept);
}

void hf_found_leave_out(HfFound *found, const char *name)
{
  GPtrArray *unused = found->unused;

  if (unused->len > MAX_UNUSED_NAMES || !*name)
    return;
  HfExcerpt excerpt = hf_excerpt(name);
  if (!g_ptr_array_find_with_equal_func(unused, excerpt.text, g_str_equal, NULL))
    g_ptr_array_add(unused, g_strdup(unused->len < MAX_UNUSED_NAMES ? excerpt.text : "…"));
}

void hf_found_note_left_out(HfFound *found)
{
  if (!found->unused->len)
    return;
  g_ptr_array_add(found->unused, NULL);
  g_autofree char *names = g_strjoinv(", ", (char **)found->unused->pdata);
  hf_notes_add(found->notes, HF_NOTE_LEFT_OUT, _("Not used: %s."), names);
  g_ptr_array_set_size(found->unused, 0);
}

static gboolean is_blank(const char *text)
{
  return !text[strspn(text, " \t\r\n")];
}

static gboolean set_number(HfFound *found, HfAttributes *attributes, HfAttribute attribute,
                           const char *name, const char *text, guint line, GError **error)
{
  g_autoptr(GError) cause = NULL;
  double value;

  if (hf_number_parse(text, HF_DECIMAL_POINT, &value, &cause)) {
    hf_attributes_set_number(attributes, attribute, value);
  } else if (hf_attribute_is_vital(attribute) ||
             (attribute <= HF_ATTRIBUTE_WEIGHT && found->content == HF_CONTENT_WORKFLOW)) {
    return hf_fail_at(error, found->file, line, "%s: %s", hf_excerpt(name).text, cause->message);
  } else {
    hf_found_leave_out(found, name);
  }
  return TRUE;
}

gboolean hf_found_set(HfFound *found, HfAttributes *attributes, HfAttribute attribute,
                      const char *name, const char *text, guint line, GError **error)
{
  HfRole role;

  if (attribute != HF_ATTRIBUTE_LABEL && is_blank(text))
    return TRUE;
  if (attribute < HF_N_NUMERIC_ATTRIBUTES)
    return set_number(found, attributes, attribute, name, text, line, error);
  if (attribute <= HF_ATTRIBUTE_ID && !check_length(found, text, HF_IMPORT_MAX_LABEL, line, error))
    return FALSE;

  if (attribute == HF_ATTRIBUTE_LABEL) {
    hf_attributes_set_label(attributes, hf_found_keep(found, text));
  } else if (attribute == HF_ATTRIBUTE_NAME) {
    if (!attributes->label || !*attributes->label)
      attributes->label = hf_found_keep(found, text);
    attributes->given |= 1U << attribute;
  } else if (attribute == HF_ATTRIBUTE_ID) {
    attributes->id = hf_found_keep(found, text);
    attributes->given |= 1U << attribute;
  } else if (attribute == HF_ATTRIBUTE_ROLE && hf_role_find(text, &role)) {
    hf_attributes_set_role(attributes, role);
  } else if (attribute == HF_ATTRIBUTE_ROLE && hf_role_is_leaf(text)) {
    attributes->given |= 1U << HF_ATTRIBUTE_LEAF;
  } else if (attribute == HF_ATTRIBUTE_JUNCTION) {
    attributes->given |= (guint32)(*text == '1') << attribute;
  } else {
    hf_found_leave_out(found, name);
  }
  return TRUE;
}

void hf_found_set_graph(HfFound *found, const char *name, const char *text)
{
  g_autofree char *folded = hf_name_fold(name);
  double time;

  if (is_blank(text))
    return;
  if (hf_name_rank(folded, "title name network") || (!found->title && g_str_equal(folded, "label")))
    found->title = hf_found_keep(found, text);
  if (g_str_equal(folded, "missiontime") && hf_number_parse(text, HF_DECIMAL_POINT, &time, NULL) &&
      time > 0)
    found->mission_time = time;
  for (guint unit = 0; unit < HF_N_TIME_UNITS && g_str_equal(folded, "timeunit"); unit++) {
    if (g_str_equal(text, hf_time_unit_symbol(unit))) {
      found->time_unit = unit;
      found->fits_canvas = TRUE;
    }
  }
}
