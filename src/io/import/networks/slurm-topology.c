#include "io/import/networks/slurm-topology.h"

#include "io/import/limits.h"
#include "io/import/networks/hostlist.h"
#include "model/error.h"

#include <glib/gi18n.h>

typedef enum { SWITCHES, HOSTS, OTHER_HOSTS, RING } Children;

/* "scontrol show topology" gives an upper switch the Nodes of all the switches below it. */
typedef struct {
  const char *hosts;
  guint vertex, line;
} Summary;

HfSlurmTopology hf_slurm_topology_start(HfParsedGraph *parsed)
{
  parsed->undirected = TRUE;
  return (HfSlurmTopology){.parsed = parsed,
                           .summaries = g_array_new(FALSE, FALSE, sizeof(Summary))};
}

void hf_slurm_topology_clear(HfSlurmTopology *topology)
{
  g_array_unref(topology->summaries);
}

/* Switches and hosts may share a name, so a switch is known by its name after a space, until all
 * is read. */
static guint find_switch(HfSlurmTopology *topology, const char *name, gboolean declare,
                         GError **error)
{
  g_autofree char *key = g_strconcat(" ", name, NULL);
  HfParsedGraph *parsed = topology->parsed;
  guint index = hf_parsed_graph_mention(parsed, key, topology->line, error);

  if (index == HF_NO_VERTEX)
    return index;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
  if (declare && vertex->declared) {
    hf_fail_at(error, parsed->file, topology->line, _("the switch “%s” is defined twice"),
               hf_excerpt(name).text);
    return HF_NO_VERTEX;
  }
  if (!hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_ROLE) || !declare)
    vertex->top = declare;
  vertex->declared |= declare;
  hf_attributes_set_role(&vertex->attributes, HF_ROLE_SWITCH);
  return index;
}

static guint find_host(HfSlurmTopology *topology, const char *name, GError **error)
{
  guint index = hf_parsed_graph_mention(topology->parsed, name, topology->line, error);

  if (index != HF_NO_VERTEX) {
    HfParsedVertex *vertex = hf_parsed_graph_vertex(topology->parsed, index);
    vertex->declared = TRUE;
    hf_attributes_set_role(&vertex->attributes, HF_ROLE_SERVER);
  }
  return index;
}

/* Each name counts as a link, so that ranges cannot ask for unlimited work. */
static gboolean count_names(HfSlurmTopology *topology, double n_names, GError **error)
{
  topology->n_names += n_names;
  return hf_parsed_graph_room_for_edges(
      topology->parsed, topology->n_names - topology->parsed->edges->len, topology->line, error);
}

/* "scontrol show topology" prints (null) for an empty list. */
static gboolean is_empty(const char *list)
{
  return !list || !*list || g_str_equal(list, "(null)");
}

static GPtrArray *expand(HfSlurmTopology *topology, const char *list, GError **error)
{
  g_autoptr(GError) cause = NULL;
  g_autoptr(GPtrArray) names =
      hf_hostlist_expand(is_empty(list) ? "" : list, HF_IMPORT_MAX_VERTICES, &cause);

  if (!names)
    hf_fail_at(error, topology->parsed->file, topology->line, "%s", cause->message);
  return names && count_names(topology, names->len, error) ? g_steal_pointer(&names) : NULL;
}

static gboolean add_children(HfSlurmTopology *topology, guint parent, const char *list,
                             Children children, GError **error)
{
  HfParsedGraph *parsed = topology->parsed;
  g_autoptr(GPtrArray) names = expand(topology, list, error);

  if (!names)
    return FALSE;
  /* A ring comes back to its first host. */
  if (children == RING && names->len > 2)
    g_ptr_array_add(names, g_strdup(names->pdata[0]));
  for (guint i = 0; i < names->len; i++) {
    if (children == OTHER_HOSTS && hf_parsed_graph_lookup(parsed, names->pdata[i]) != HF_NO_VERTEX)
      continue;
    guint child = children == SWITCHES ? find_switch(topology, names->pdata[i], FALSE, error)
                                       : find_host(topology, names->pdata[i], error);
    if (child == HF_NO_VERTEX ||
        (parent != HF_NO_VERTEX &&
         !hf_parsed_graph_connect(parsed, parent, child, topology->line, NULL, error)))
      return FALSE;
    if (children == RING)
      parent = child;
  }
  return TRUE;
}

gboolean hf_slurm_add_switch(HfSlurmTopology *topology, const char *name, const char *switches,
                             const char *hosts, GError **error)
{
  guint vertex = find_switch(topology, name, TRUE, error);

  if (vertex == HF_NO_VERTEX)
    return FALSE;
  if (is_empty(switches))
    return add_children(topology, vertex, hosts, HOSTS, error);
  if (!is_empty(hosts)) {
    Summary summary = {hf_parsed_graph_keep(topology->parsed, hosts), vertex, topology->line};
    g_array_append_val(topology->summaries, summary);
  }
  return add_children(topology, vertex, switches, SWITCHES, error);
}

gboolean hf_slurm_add_block(HfSlurmTopology *topology, const char *name, const char *hosts,
                            GError **error)
{
  topology->n_blocks++;
  return hf_slurm_add_switch(topology, name, NULL, hosts, error);
}

gboolean hf_slurm_add_ring(HfSlurmTopology *topology, const char *hosts, GError **error)
{
  return add_children(topology, HF_NO_VERTEX, hosts, RING, error);
}

gboolean hf_slurm_parse_extent(const HfSlurmTopology *topology, const char *torus, const char *text,
                               guint min, guint *extent, GError **error)
{
  guint64 number;

  if (!text || !g_ascii_string_to_unsigned(text, 10, min, G_MAXUINT16, &number, NULL))
    return hf_fail_at(error, topology->parsed->file, topology->line,
                      _("the torus “%s” needs whole numbers for x, y and z"),
                      hf_excerpt(torus).text);
  *extent = number;
  return TRUE;
}

/* `places` has, for each place of the torus, its vertex plus 1. */
static gboolean fill_region(HfSlurmTopology *topology, const guint size[3],
                            const HfTorusRegion *region, gboolean full, guint *places,
                            GError **error)
{
  g_autoptr(GPtrArray) names = expand(topology, region->hosts, error);
  double room = (double)region->size[0] * region->size[1] * region->size[2];

  if (!names)
    return FALSE;
  if (names->len > room || (full && names->len < room))
    return hf_fail_at(error, topology->parsed->file, topology->line,
                      _("the nodes “%s” do not match the size of their torus or region"),
                      hf_excerpt(region->hosts ? region->hosts : "").text);
  for (guint i = 0; i < names->len; i++) {
    guint place = 0;
    gboolean inside = TRUE;
    for (guint axis = 0, rest = i, stride = 1; axis < 3; stride *= size[axis++]) {
      guint coordinate = region->start[axis] + rest % region->size[axis];
      inside &= coordinate < size[axis];
      place += coordinate * stride;
      rest /= region->size[axis];
    }
    if (!inside || places[place])
      return hf_fail_at(error, topology->parsed->file, topology->line,
                        _("the node “%s” lies outside its torus, or in the place of another"),
                        hf_excerpt(names->pdata[i]).text);
    guint host = find_host(topology, names->pdata[i], error);
    if (host == HF_NO_VERTEX)
      return FALSE;
    places[place] = host + 1;
  }
  return TRUE;
}

gboolean hf_slurm_add_torus(HfSlurmTopology *topology, const guint size[3],
                            const HfTorusRegion *regions, guint n_regions, gboolean full,
                            GError **error)
{
  if (!count_names(topology, (double)size[0] * size[1] * size[2], error))
    return FALSE;

  guint n_places = size[0] * size[1] * size[2];
  g_autofree guint *places = g_new0(guint, n_places);
  for (guint i = 0; i < n_regions; i++)
    if (!fill_region(topology, size, &regions[i], full, places, error))
      return FALSE;
  for (guint place = 0; place < n_places; place++) {
    for (guint axis = 0, stride = 1; places[place] && axis < 3; stride *= size[axis++]) {
      guint coordinate = place / stride % size[axis];
      guint next = coordinate + 1 < size[axis] ? place + stride : place - coordinate * stride;
      if (next != place && places[next] &&
          !hf_parsed_graph_connect(topology->parsed, places[place] - 1, places[next] - 1,
                                   topology->line, NULL, error))
        return FALSE;
    }
  }
  return TRUE;
}

gboolean hf_slurm_topology_finish(HfSlurmTopology *topology, GError **error)
{
  HfParsedGraph *parsed = topology->parsed;

  for (guint i = 0; i < topology->summaries->len; i++) {
    const Summary *summary = &g_array_index(topology->summaries, Summary, i);
    topology->line = summary->line;
    if (!add_children(topology, summary->vertex, summary->hosts, OTHER_HOSTS, error))
      return FALSE;
  }
  if (topology->summaries->len)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                 _("A switch with both Switches and Nodes was linked only to those nodes that no "
                   "lower switch has."));

  /* Naming a host twice for one switch does not lay a second cable. */
  hf_parsed_graph_merge_parallel(parsed);
  for (guint i = 0; i < parsed->vertices->len; i++)
    hf_parsed_graph_vertex(parsed, i)->name += hf_parsed_graph_vertex(parsed, i)->name[0] == ' ';
  if (topology->n_blocks)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED, _("Each block became a switch."));
  return hf_parsed_graph_check_declared(parsed, error);
}
