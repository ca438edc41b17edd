/* Slurm's topology.conf, for the tree, block and ring plugins, as in topology.conf(5). */
#include "io/import/readers.h"

#include "io/import/limits.h"
#include "io/import/networks/hostlist.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define SPACE " \t\r"

typedef enum { SWITCHES, HOSTS, OTHER_HOSTS, RING } Children;

/* "scontrol show topology" gives an upper switch the Nodes of all the switches below it. */
typedef struct {
  const char *nodes;
  guint vertex, line;
} Summary;

typedef struct {
  HfParsedGraph *parsed;
  guint line;
  guint current; /* the switch of this line, or the latest host of its ring */
  guint n_blocks;
  double n_names;
  GArray *summaries;
} SlurmReader;

/* Switches and hosts may share a name, so a switch is known by its name after a space, until all
 * is read. */
static guint find_switch(SlurmReader *reader, const char *name, gboolean declare, GError **error)
{
  g_autofree char *key = g_strconcat(" ", name, NULL);
  HfParsedGraph *parsed = reader->parsed;
  guint index = hf_parsed_graph_mention(parsed, key, reader->line, error);

  if (index == HF_NO_VERTEX)
    return index;

  HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
  if (declare && vertex->declared) {
    hf_fail_at(error, parsed->file, reader->line, _("the switch “%s” is defined twice"),
               hf_excerpt(name).text);
    return HF_NO_VERTEX;
  }
  if (!hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_ROLE) || !declare)
    vertex->top = declare;
  vertex->declared |= declare;
  hf_attributes_set_role(&vertex->attributes, HF_ROLE_SWITCH);
  return index;
}

static gboolean add_children(SlurmReader *reader, const char *list, Children children,
                             GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  gboolean switches = children == SWITCHES;
  g_autoptr(GError) cause = NULL;
  /* "scontrol show topology" prints this for an empty list. */
  g_autoptr(GPtrArray) names =
      hf_hostlist_expand(g_str_equal(list, "(null)") ? "" : list, HF_IMPORT_MAX_VERTICES, &cause);

  if (!names)
    return hf_fail_at(error, parsed->file, reader->line, "%s", cause->message);
  reader->n_names += names->len;
  if (!hf_parsed_graph_room_for_edges(parsed, reader->n_names - parsed->edges->len, reader->line,
                                      error))
    return FALSE;
  /* A ring comes back to its first host. */
  if (children == RING && names->len > 2)
    g_ptr_array_add(names, g_strdup(names->pdata[0]));
  for (guint i = 0; i < names->len; i++) {
    if (children == OTHER_HOSTS && hf_parsed_graph_lookup(parsed, names->pdata[i]) != HF_NO_VERTEX)
      continue;
    guint child = switches ? find_switch(reader, names->pdata[i], FALSE, error)
                           : hf_parsed_graph_mention(parsed, names->pdata[i], reader->line, error);
    if (child == HF_NO_VERTEX ||
        (reader->current != HF_NO_VERTEX &&
         !hf_parsed_graph_connect(parsed, reader->current, child, reader->line, NULL, error)))
      return FALSE;
    if (children == RING)
      reader->current = child;
    if (!switches) {
      hf_parsed_graph_vertex(parsed, child)->declared = TRUE;
      hf_attributes_set_role(&hf_parsed_graph_vertex(parsed, child)->attributes, HF_ROLE_SERVER);
    }
  }
  return TRUE;
}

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

static gboolean is_key(const char *key, const char *name)
{
  return g_ascii_strcasecmp(key, name) == 0;
}

static gboolean read_line(SlurmReader *reader, char *line, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  const char *nodes = NULL, *switches = NULL;
  gboolean is_ring = FALSE;

  reader->current = HF_NO_VERTEX;
  while (line[strspn(line, SPACE)]) {
    char *value, *key = next_setting(&line, &value);
    if (is_key(key, "Include"))
      return hf_fail_at(error, parsed->file, reader->line,
                        _("Include names another file, which an import never opens; put that "
                          "file’s lines in its place"));
    if (!value || strchr(value, '=') || (!*value && is_key(key, "SwitchName")))
      return hf_fail_at(error, parsed->file, reader->line, _("“%s” is not of the form KEY=VALUE"),
                        hf_excerpt(key).text);

    gboolean is_named = is_ring || reader->current != HF_NO_VERTEX;
    if (is_key(key, "RingName") && !is_named) {
      is_ring = TRUE;
    } else if ((is_key(key, "SwitchName") || is_key(key, "BlockName")) && !is_named) {
      reader->n_blocks += is_key(key, "BlockName");
      if ((reader->current = find_switch(reader, value, TRUE, error)) == HF_NO_VERTEX)
        return FALSE;
    } else if (is_key(key, "Nodes") && !nodes && is_named) {
      nodes = value;
    } else if (is_key(key, "Switches") && !switches && reader->current != HF_NO_VERTEX) {
      switches = value;
    } else if (is_key(key, "LinkSpeed") || is_key(key, "BlockSizes") || is_key(key, "Level") ||
               is_key(key, "BlockIndex") || is_key(key, "BlockSize")) {
      hf_parsed_graph_leave_out(parsed, key);
    } else {
      return hf_fail_at(error, parsed->file, reader->line,
                        _("“%s” is unknown or out of place; a line has SwitchName, and Switches "
                          "or Nodes"),
                        hf_excerpt(key).text);
    }
  }
  if (switches && nodes && !g_str_equal(switches, "(null)")) {
    Summary summary = {hf_parsed_graph_keep(parsed, nodes), reader->current, reader->line};
    g_array_append_val(reader->summaries, summary);
    nodes = NULL;
  }
  return (!switches || add_children(reader, switches, SWITCHES, error)) &&
         (!nodes || add_children(reader, nodes, is_ring ? RING : HOSTS, error));
}

static gboolean read_summaries(SlurmReader *reader, GError **error)
{
  for (guint i = 0; i < reader->summaries->len; i++) {
    const Summary *summary = &g_array_index(reader->summaries, Summary, i);
    reader->current = summary->vertex;
    reader->line = summary->line;
    if (!add_children(reader, summary->nodes, OTHER_HOSTS, error))
      return FALSE;
  }
  if (reader->summaries->len)
    hf_notes_add(reader->parsed->notes, HF_NOTE_ASSUMED,
                 _("A switch with both Switches and Nodes was linked only to those nodes that no "
                   "lower switch has."));
  return TRUE;
}

gboolean hf_is_slurm(const char *text)
{
  for (guint lines = 0; *text && lines < 20;) {
    text += strspn(text, SPACE "\n");
    gsize length = strcspn(text, SPACE "\n=");
    if (text[length + strspn(text + length, SPACE)] == '=' &&
        (g_ascii_strncasecmp(text, "SwitchName", 10) == 0 ||
         g_ascii_strncasecmp(text, "BlockName", 9) == 0 ||
         g_ascii_strncasecmp(text, "RingName", 8) == 0))
      return TRUE;
    lines += *text != '#';
    text += strcspn(text, "\n");
  }
  return FALSE;
}

gboolean hf_read_slurm(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GArray) summaries = g_array_new(FALSE, FALSE, sizeof(Summary));
  SlurmReader reader = {.parsed = parsed, .summaries = summaries};
  g_autoptr(GString) joined = g_string_new(NULL);

  if (!hf_parsed_graph_identify(parsed, _("Slurm topology"), HF_CONTENT_NETWORK, FALSE, error))
    return FALSE;
  parsed->undirected = TRUE;
  for (guint line = 1; *text; line++) {
    if (joined->len && joined->str[joined->len - 1] == ',')
      text += strspn(text, SPACE);
    gsize length = strcspn(text, "#\n");
    if (!joined->len)
      reader.line = line;
    while (length && strchr(SPACE, text[length - 1]))
      length--;
    gboolean continues = length && text[length - 1] == '\\';
    g_string_append_len(joined, text, length - continues);
    text += strcspn(text, "\n");
    text += *text == '\n';
    if (continues && *text)
      continue;
    if (!read_line(&reader, joined->str, error))
      return FALSE;
    g_string_truncate(joined, 0);
  }
  if (!read_summaries(&reader, error))
    return FALSE;

  /* Naming a host twice for one switch does not lay a second cable. */
  hf_parsed_graph_merge_parallel(parsed);
  for (guint i = 0; i < parsed->vertices->len; i++)
    hf_parsed_graph_vertex(parsed, i)->name += hf_parsed_graph_vertex(parsed, i)->name[0] == ' ';
  if (reader.n_blocks)
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED, _("Each block became a switch."));
  return hf_parsed_graph_check_declared(parsed, error);
}
