/* Slurm's topology.conf, as in topology.conf(5), and what "scontrol show topology" prints. */
#include "io/import/readers.h"

#include "io/import/networks/slurm-topology.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define SPACE " \t\r"

/* What a line describes, in the order of UNIT_KEYS. */
typedef enum { NO_UNIT, SWITCH, BLOCK, AGGREGATED_BLOCK, RING, TORUS } SlurmUnit;
#define UNIT_KEYS "switchname blockname aggregatedblock ringname torusname"
#define UNUSED_KEYS                                                                                \
  "linkspeed level blocksizes blocksize blockindex ringsize ringindex placementdims anchors"

typedef struct {
  SlurmUnit unit;
  const char *name, *nodes, *switches, *dims;
} SlurmLine;

/* Cuts the next KEY=VALUE off a line. The value is NULL if there is no equals sign. */
static char *next_setting(char **line, char **value)
{
  char *key = *line + strspn(*line, SPACE), *key_end = key + strcspn(key, SPACE "=");
  char *at = key_end + strspn(key_end, SPACE);

  *value = NULL;
  if (*at == '=') {
    at += 1 + strspn(at + 1, SPACE);
    gboolean quoted = *at == '"', in_brackets = FALSE;
    *value = at += quoted;
    for (; *at && (quoted ? *at != '"' : in_brackets || !strchr(SPACE, *at)); at++)
      in_brackets = *at == '[' || (in_brackets && *at != ']');
    if (*at)
      *at++ = '\0';
  }
  *key_end = '\0';
  *line = at;
  return key;
}

static gboolean take_setting(const HfSlurmTopology *topology, SlurmLine *line, const char *key,
                             const char *value, GError **error)
{
  HfParsedGraph *parsed = topology->parsed;
  g_autofree char *lower = g_ascii_strdown(key, -1);
  SlurmUnit unit = hf_name_rank(lower, UNIT_KEYS);

  if (g_str_equal(lower, "include"))
    return hf_fail_at(error, parsed->file, topology->line,
                      _("Include names another file, which an import never opens; put that "
                        "file’s lines in its place"));
  if (!value || strchr(value, '=') || (!*value && unit))
    return hf_fail_at(error, parsed->file, topology->line, _("“%s” is not of the form KEY=VALUE"),
                      hf_excerpt(key).text);
  if (unit && !line->unit) {
    line->unit = unit;
    line->name = value;
  } else if (g_str_equal(lower, "nodes") && !line->nodes && line->unit) {
    line->nodes = value;
  } else if (g_str_equal(lower, "switches") && !line->switches && line->unit == SWITCH) {
    line->switches = value;
  } else if (g_str_equal(lower, "dims") && !line->dims && line->unit == TORUS) {
    line->dims = value;
  } else if (hf_name_rank(lower, UNUSED_KEYS)) {
    hf_parsed_graph_leave_out(parsed, key);
  } else {
    return hf_fail_at(error, parsed->file, topology->line,
                      _("“%s” is unknown or out of place; a line has SwitchName, and Switches "
                        "or Nodes"),
                      hf_excerpt(key).text);
  }
  return TRUE;
}

/* scontrol sorts the nodes of a torus, and does not print their places. */
static gboolean add_torus(HfSlurmTopology *topology, const SlurmLine *line, GError **error)
{
  g_auto(GStrv) sizes = g_strsplit(line->dims ? line->dims : "", "x", 3);
  HfTorusRegion whole = {.hosts = line->nodes};

  for (guint axis = 0; axis < 3; axis++)
    if (!hf_slurm_parse_extent(topology, line->name, sizes[axis], 1, &whole.size[axis], error))
      return FALSE;
  if (!topology->parsed->vertices->len)
    hf_notes_add(topology->parsed->notes, HF_NOTE_CHANGED,
                 _("The nodes of a torus were placed in the order in which they are listed. Only "
                   "topology.yaml tells their true places."));
  return hf_slurm_add_torus(topology, whole.size, &whole, 1, TRUE, error);
}

static gboolean read_line(HfSlurmTopology *topology, char *text, GError **error)
{
  SlurmLine line = {0};

  /* The command, copied from a terminal with its output. */
  if (strstr(text, "scontrol show topo"))
    return TRUE;
  while (text[strspn(text, SPACE)]) {
    char *value, *key = next_setting(&text, &value);
    if (!take_setting(topology, &line, key, value, error))
      return FALSE;
  }
  switch (line.unit) {
  case SWITCH:
    return hf_slurm_add_switch(topology, line.name, line.switches, line.nodes, error);
  case BLOCK:
    return hf_slurm_add_block(topology, line.name, line.nodes, error);
  case AGGREGATED_BLOCK:
    /* The scheduler derives these from BlockSizes; they stand for no hardware. */
    hf_parsed_graph_leave_out(topology->parsed, "AggregatedBlock");
    return TRUE;
  case RING:
    return hf_slurm_add_ring(topology, line.nodes, error);
  case TORUS:
    return !line.nodes || add_torus(topology, &line, error);
  default:
    return TRUE;
  }
}

gboolean hf_is_slurm(const char *text)
{
  for (guint lines = 0; *text && lines < 20;) {
    text += strspn(text, SPACE "\n");
    gsize length = strcspn(text, SPACE "\n=");
    if (text[length + strspn(text + length, SPACE)] == '=' &&
        (g_ascii_strncasecmp(text, "SwitchName", 10) == 0 ||
         g_ascii_strncasecmp(text, "BlockName", 9) == 0 ||
         g_ascii_strncasecmp(text, "RingName", 8) == 0 ||
         g_ascii_strncasecmp(text, "TorusName", 9) == 0))
      return TRUE;
    lines += *text != '#';
    text += strcspn(text, "\n");
  }
  return FALSE;
}

gboolean hf_read_slurm(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_auto(HfSlurmTopology) topology = hf_slurm_topology_start(parsed);
  g_autoptr(GString) joined = g_string_new(NULL);

  if (!hf_parsed_graph_identify(parsed, _("Slurm topology"), HF_CONTENT_NETWORK, FALSE, error))
    return FALSE;
  for (guint line = 1; *text; line++) {
    if (joined->len && joined->str[joined->len - 1] == ',')
      text += strspn(text, SPACE);
    gsize length = strcspn(text, "#\n");
    if (!joined->len)
      topology.line = line;
    while (length && strchr(SPACE, text[length - 1]))
      length--;
    gboolean continues = length && text[length - 1] == '\\';
    g_string_append_len(joined, text, length - continues);
    text += strcspn(text, "\n");
    text += *text == '\n';
    if (continues && *text)
      continue;
    if (!read_line(&topology, joined->str, error))
      return FALSE;
    g_string_truncate(joined, 0);
  }
  return hf_slurm_topology_finish(&topology, error);
}
