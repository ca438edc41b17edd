/* Slurm's topology.yaml, as in topology.yaml(5): a list of topologies, of which one is read. */
#include "io/import/readers.h"

#include "io/import/networks/slurm-topology.h"
#include "io/import/yaml.h"
#include "model/error.h"

#include <glib/gi18n.h>

typedef gboolean (*UnitReader)(HfSlurmTopology *topology, JsonNode *unit, const char *name,
                               const char *hosts, GError **error);

/* A type of topology, and the list of switches or other units that it has. */
typedef struct {
  const char *key, *list, *name_key;
  const char *unit_keys;
  UnitReader read;
} TopologyType;

/* A host list, or a YAML list of those. */
static char *read_list(const HfSlurmTopology *topology, JsonNode *unit, const char *key,
                       GError **error)
{
  JsonNode *value = hf_json_member(unit, key);
  JsonArray *items = hf_json_array(value);
  guint n_items = items ? json_array_get_length(items) : value != NULL;
  g_autoptr(GString) list = g_string_new(NULL);

  for (guint i = 0; i < n_items; i++) {
    const char *text = hf_json_text(items ? json_array_get_element(items, i) : value);
    if (!text) {
      hf_fail_at(error, topology->parsed->file, 0,
                 _("“%s” must be a list of names, such as n[1-4]"), key);
      return NULL;
    }
    g_string_append_printf(list, "%s%s", i ? "," : "", text);
  }
  return g_string_free(g_steal_pointer(&list), FALSE);
}

static gboolean read_switch(HfSlurmTopology *topology, JsonNode *unit, const char *name,
                            const char *hosts, GError **error)
{
  g_autofree char *children = read_list(topology, unit, "children", error);

  return children && hf_slurm_add_switch(topology, name, children, hosts, error);
}

static gboolean read_block(HfSlurmTopology *topology, JsonNode *unit, const char *name,
                           const char *hosts, GError **error)
{
  return hf_slurm_add_block(topology, name, hosts, error);
}

static gboolean read_ring(HfSlurmTopology *topology, JsonNode *unit, const char *name,
                          const char *hosts, GError **error)
{
  return hf_slurm_add_ring(topology, hosts, error);
}

static gboolean read_extents(const HfSlurmTopology *topology, const char *torus, JsonNode *point,
                             guint min, guint extents[3], GError **error)
{
  static const char *const axes[] = {"x", "y", "z"};

  for (guint i = 0; i < 3; i++) {
    JsonNode *value = hf_json_member(point, axes[i]);
    if (!hf_slurm_parse_extent(topology, torus, value ? hf_json_text(value) : "0", min, &extents[i],
                               error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_torus(HfSlurmTopology *topology, JsonNode *unit, const char *name,
                           const char *hosts, GError **error)
{
  JsonArray *list = hf_json_array(hf_json_member(unit, "regions"));
  guint n_listed = list ? json_array_get_length(list) : 0;
  /* The first is the whole torus. */
  g_autofree HfTorusRegion *regions = g_new0(HfTorusRegion, n_listed + 1);

  regions[0].hosts = hosts;
  if (!read_extents(topology, name, hf_json_member(unit, "dims"), 1, regions[0].size, error))
    return FALSE;
  for (guint i = 1; i <= n_listed; i++) {
    JsonNode *region = json_array_get_element(list, i - 1);
    g_autofree char *nodes = read_list(topology, region, "nodes", error);
    if (!nodes ||
        !read_extents(topology, name, hf_json_member(region, "anchor"), 0, regions[i].start,
                      error) ||
        !read_extents(topology, name, hf_json_member(region, "dims"), 1, regions[i].size, error))
      return FALSE;
    regions[i].hosts = hf_parsed_graph_keep(topology->parsed, nodes);
  }
  return hf_slurm_add_torus(topology, regions[0].size, regions, n_listed + 1, FALSE, error);
}

static const TopologyType types[] = {
    {"tree", "switches", "switch", "switch children nodes", read_switch},
    {"block", "blocks", "block", "block nodes", read_block},
    {"ring", "rings", "ring", "ring nodes", read_ring},
    {"torus3d", "toruses", "name", "name dims nodes regions placements", read_torus},
};

static JsonArray *units_of(JsonNode *entry, const TopologyType *type)
{
  return hf_json_array(hf_json_member(hf_json_member(entry, type->key), type->list));
}

/* NULL for a flat topology, which names no nodes. */
static const TopologyType *type_of(JsonNode *entry)
{
  for (const TopologyType *type = types; type < types + G_N_ELEMENTS(types); type++)
    if (units_of(entry, type) && json_array_get_length(units_of(entry, type)))
      return type;
  return NULL;
}

/* A misspelled key would lose nodes, so it is a warning. Returns whether there was one. */
static gboolean note_unknown_key(HfParsedGraph *parsed, JsonNode *unit, const char *name,
                                 const TopologyType *type)
{
  g_autoptr(GList) keys = json_object_get_members(hf_json_object(unit));

  for (const GList *key = keys; key; key = key->next) {
    if (!hf_name_rank(key->data, type->unit_keys)) {
      hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                   _("The key “%s” of “%s” is unknown, and was not used."),
                   hf_excerpt(key->data).text, hf_excerpt(name).text);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean read_units(HfParsedGraph *parsed, JsonNode *entry, GError **error)
{
  g_auto(HfSlurmTopology) topology = hf_slurm_topology_start(parsed);
  const TopologyType *type = type_of(entry);
  JsonArray *units = units_of(entry, type);
  gboolean warned = FALSE;

  for (guint i = 0; i < json_array_get_length(units); i++) {
    JsonNode *unit = json_array_get_element(units, i);
    const char *name = hf_json_text(hf_json_member(unit, type->name_key));
    if (!name || !*name)
      return hf_fail_at(error, parsed->file, 0, _("entry number %u of “%s” has no “%s”"), i + 1,
                        type->list, type->name_key);

    g_autofree char *hosts = read_list(&topology, unit, "nodes", error);
    if (!hosts || !type->read(&topology, unit, name, hosts, error))
      return FALSE;
    warned = warned || note_unknown_key(parsed, unit, name, type);
  }
  if (hf_json_member(hf_json_member(entry, type->key), "block_sizes"))
    hf_parsed_graph_leave_out(parsed, "block_sizes");
  return hf_slurm_topology_finish(&topology, error);
}

gboolean hf_is_slurm_yaml(const char *text)
{
  return hf_head_matches(text, "^[-\\h{]*+[\"']?topology[\"']?:\\h++[^\\s#]") &&
         hf_head_matches(
             text, "(^|[{,])[-\\h]*+[\"']?(cluster_default|tree|block|flat|ring|torus3d)[\"']?:");
}

gboolean hf_read_slurm_yaml(HfParsedGraph *parsed, const char *text, GError **error)
{
  if (!hf_parsed_graph_identify(parsed, _("Slurm topology"), HF_CONTENT_NETWORK, FALSE, error))
    return FALSE;

  g_autoptr(JsonNode) root = hf_yaml_parse(text, parsed->file, parsed->cancellable, error);
  if (!root)
    return FALSE;

  JsonArray *list = hf_json_array(hf_json_object(root) ? hf_json_member(root, "topologies") : root);
  guint n_entries = list ? json_array_get_length(list) : 1;
  JsonNode *first = NULL, *preferred = NULL;
  for (guint i = 0; i < n_entries; i++) {
    JsonNode *entry = list ? json_array_get_element(list, i) : root;
    if (!first && type_of(entry))
      first = entry;
    if (!preferred && hf_json_is_true(hf_json_member(entry, "cluster_default")))
      preferred = entry;
  }
  if (!first)
    return hf_fail_at(error, parsed->file, 0,
                      _("this Slurm topology is flat or empty: it names no switches, blocks, rings "
                        "or toruses, and so no network"));

  JsonNode *chosen = type_of(preferred) ? preferred : first;
  const char *name = hf_json_text(hf_json_member(chosen, "topology"));
  hf_parsed_graph_set_graph(parsed, "title", name = name ? name : "");
  if (n_entries > 1)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 chosen == preferred
                     ? _("The file holds several topologies; only “%s”, the cluster’s default, was "
                         "read.")
                     : _("The file holds several topologies; only “%s”, the first that names "
                         "nodes, was read."),
                 hf_excerpt(name).text);
  return read_units(parsed, chosen, error);
}
