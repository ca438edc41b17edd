/* The form for imports has side_a_device, side_a_type and side_a_name. Exports have "Termination A"
 * with "Side A" (NetBox 2.11 to 3.2) or "Device A" (since 3.3), and do not tell a port's type. */
#include "io/import/tables/cables.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef enum {
  CABLE_NOT_FOR_DATA,
  CABLE_PLANNED,
  CABLE_LOOSE,
  CABLE_AT_PANEL,
  CABLE_AT_CIRCUIT,
  CABLE_BREAKOUT,
  N_CABLE_SORTS,
} CableSort;

struct HfCables {
  HfCsvTable *table;
  HfLinkColumns columns;
  guint port_types[2], sites[2], type, status;
  GHashTable *site_of; /* by the name of a device: its site, or NULL if there are several */
  const char *namesake;
  struct {
    guint count, first_line, last_line;
  } sorts[N_CABLE_SORTS];
};

gboolean hf_cables_have_header(const HfCsv *csv, guint row)
{
  return hf_csv_find_column(csv, row,
                            "sideadevice terminationa terminationadevice terminationaid") !=
             HF_NO_COLUMN &&
         hf_csv_find_column(csv, row,
                            "sidebdevice terminationb terminationbdevice terminationbid") !=
             HF_NO_COLUMN;
}

gboolean hf_cables_refuse(const HfCsvTable *table, GError **error)
{
  g_autofree char *columns = hf_csv_list_columns(table->csv);

  return hf_fail_at(error, table->parsed->file, hf_csv_line(table->csv, 0),
                    _("this export of NetBox’s cables names their ports but not their devices; "
                      "export “All Data”, or name the columns of the devices (--column from=HEADER "
                      "--column to=HEADER). It has: %s"),
                    columns);
}

/* NetBox may write a dash for nothing. */
static const char *cell_at(const HfCables *cables, guint row, guint column)
{
  const char *cell = hf_csv_cell(cables->table->csv, row, column);

  return hf_name_rank(cell, "— - None") ? "" : cell;
}

/* The name of a device need only be unique within its site. */
static void find_namesakes(HfCables *cables)
{
  for (guint row = 1; row < hf_csv_n_rows(cables->table->csv); row++) {
    for (guint end = 0; end < 2; end++) {
      const char *device = cell_at(cables, row, cables->columns.ends[end]);
      const char *site = cell_at(cables, row, cables->sites[end]);
      gpointer known = NULL;
      if (!*device || !*site)
        continue;
      if (g_hash_table_lookup_extended(cables->site_of, device, NULL, &known) &&
          g_strcmp0(known, site) != 0) {
        cables->namesake = cables->namesake ? cables->namesake : device;
        site = NULL;
      }
      g_hash_table_insert(cables->site_of, (char *)device, (char *)site);
    }
  }
}

HfCables *hf_cables_new(HfCsvTable *table, const HfLinkColumns *columns)
{
  HfCables *cables = g_new0(HfCables, 1);

  cables->table = table;
  cables->columns = *columns;
  cables->port_types[0] = hf_csv_table_take(table, "sideatype terminationatype");
  cables->port_types[1] = hf_csv_table_take(table, "sidebtype terminationbtype");
  cables->sites[0] = hf_csv_table_take(table, "sideasite sitea");
  cables->sites[1] = hf_csv_table_take(table, "sidebsite siteb");
  cables->type = hf_csv_table_take(table, "type");
  cables->status = hf_csv_table_take(table, "status");
  cables->site_of = g_hash_table_new(g_str_hash, g_str_equal);
  find_namesakes(cables);
  return cables;
}

void hf_cables_free(HfCables *cables)
{
  g_hash_table_unref(cables->site_of);
  g_free(cables);
}

static gboolean mentions(const HfCables *cables, guint row, guint column, const char *const *words)
{
  g_autofree char *folded = hf_name_fold(cell_at(cables, row, column));

  for (; *words; words++)
    if (strstr(folded, *words))
      return TRUE;
  return FALSE;
}

/* Goes by the type of the port, or without one by its name. */
static gboolean port_is(const HfCables *cables, guint row, guint end, const char *const *words)
{
  gboolean has_type = *cell_at(cables, row, cables->port_types[end]) != '\0';

  return mentions(cables, row, has_type ? cables->port_types[end] : cables->columns.ports[end],
                  words);
}

static gboolean is_for_data(const HfCables *cables, guint row)
{
  static const char *const ports[] = {"console", "power", "outlet", "psu", NULL};

  return !mentions(cables, row, cables->type, (const char *[]){"power", NULL}) &&
         !port_is(cables, row, 0, ports) && !port_is(cables, row, 1, ports);
}

static gboolean is_at_panel(const HfCables *cables, guint row, guint end)
{
  return port_is(cables, row, end, (const char *[]){"front", "rear", NULL}) ||
         (!*cell_at(cables, row, cables->port_types[end]) &&
          mentions(cables, row, cables->columns.ends[end],
                   (const char *[]){"panel", "patch", NULL}));
}

static void count(HfCables *cables, CableSort sort, guint row)
{
  guint line = hf_csv_line(cables->table->csv, row);

  if (cables->sorts[sort].last_line != line && !cables->sorts[sort].count++)
    cables->sorts[sort].first_line = line;
  cables->sorts[sort].last_line = line;
}

/* A circuit has no device, and its two ends are called "ID: Termination A" and "… Z". */
static char *circuit_at(const HfCables *cables, guint row, guint end)
{
  g_autofree char *port = hf_cell_trimmed(cell_at(cables, row, cables->columns.ports[end]));
  const char *side = g_strrstr(port, ": Termination ");

  return side && side > port ? g_strndup(port, side - port) : NULL;
}

static gboolean is_loose(const HfCables *cables, guint row, guint end)
{
  g_autofree char *circuit = circuit_at(cables, row, end);

  return !circuit && !*cell_at(cables, row, cables->columns.ends[end]);
}

/* An end with several ports lists them, and their devices, between commas. */
static GStrv names_at(const HfCables *cables, guint row, guint end)
{
  const char *device = cell_at(cables, row, cables->columns.ends[end]);
  gpointer site = NULL;

  if (strchr(device, ',') && strchr(cell_at(cables, row, cables->columns.ports[end]), ','))
    return g_strsplit(device, ",", -1);

  GStrv names = g_new0(char *, 2);
  if (!*device)
    names[0] = circuit_at(cables, row, end);
  else if (g_hash_table_lookup_extended(cables->site_of, device, NULL, &site) && !site)
    names[0] = g_strdup_printf("%s (%s)", device, cell_at(cables, row, cables->sites[end]));
  else
    names[0] = g_strdup(device);
  return names;
}

static gboolean add_vertices(HfCables *cables, guint row, guint end, GArray *vertices,
                             GError **error)
{
  HfParsedGraph *parsed = cables->table->parsed;
  g_auto(GStrv) names = names_at(cables, row, end);
  gboolean at_circuit = !*cell_at(cables, row, cables->columns.ends[end]) ||
                        port_is(cables, row, end, (const char *[]){"circuit", NULL});
  gboolean only_passes_on = at_circuit || is_at_panel(cables, row, end);

  if (only_passes_on)
    count(cables, at_circuit ? CABLE_AT_CIRCUIT : CABLE_AT_PANEL, row);
  if (names[1])
    count(cables, CABLE_BREAKOUT, row);
  for (char **name = names; *name; name++) {
    g_autofree char *trimmed = hf_cell_trimmed(*name);
    if (!*trimmed)
      continue;
    guint vertex =
        hf_parsed_graph_mention(parsed, trimmed, hf_csv_line(cables->table->csv, row), error);
    if (vertex == HF_NO_VERTEX)
      return FALSE;
    if (only_passes_on)
      hf_attributes_set_role(&hf_parsed_graph_vertex(parsed, vertex)->attributes, HF_ROLE_SWITCH);
    g_array_append_val(vertices, vertex);
  }
  return TRUE;
}

gboolean hf_cables_connect(HfCables *cables, guint row, const HfAttributes *attributes,
                           GError **error)
{
  CableSort sort = N_CABLE_SORTS;

  if (!is_for_data(cables, row))
    sort = CABLE_NOT_FOR_DATA;
  else if (mentions(cables, row, cables->status, (const char *[]){"planned", NULL}))
    sort = CABLE_PLANNED;
  else if (is_loose(cables, row, 0) || is_loose(cables, row, 1))
    sort = CABLE_LOOSE;
  if (sort != N_CABLE_SORTS) {
    count(cables, sort, row);
    return TRUE;
  }

  g_autoptr(GArray) from = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) to = g_array_new(FALSE, FALSE, sizeof(guint));
  if (!add_vertices(cables, row, 0, from, error) || !add_vertices(cables, row, 1, to, error))
    return FALSE;
  for (guint i = 0; i < from->len; i++)
    for (guint j = 0; j < to->len; j++)
      if (!hf_parsed_graph_connect(cables->table->parsed, g_array_index(from, guint, i),
                                   g_array_index(to, guint, j),
                                   hf_csv_line(cables->table->csv, row), attributes, error))
        return FALSE;
  return TRUE;
}

/* The text takes the count and the first line. */
static const char *sort_text(CableSort sort, guint n)
{
  switch (sort) {
  case CABLE_NOT_FOR_DATA:
    return ngettext("%u console or power cable was left out, on line %u.",
                    "%u console or power cables were left out; the first is on line %u.", n);
  case CABLE_PLANNED:
    return ngettext("%u cable that is only planned was left out, on line %u.",
                    "%u cables that are only planned were left out; the first is on line %u.", n);
  case CABLE_LOOSE:
    return ngettext("%u cable without a device at one end was left out, on line %u.",
                    "%u cables without a device at one end were left out; the first is on line %u.",
                    n);
  case CABLE_AT_PANEL:
    return ngettext(
        "%u cable ends at a patch panel, on line %u. A panel became a switch that joins "
        "all its cables, which may add paths that do not exist. NetBox’s export of "
        "interface connections has the true ends.",
        "%u cables end at patch panels; the first is on line %u. A panel became a "
        "switch that joins all its cables, which may add paths that do not exist. "
        "NetBox’s export of interface connections has the true ends.",
        n);
  case CABLE_AT_CIRCUIT:
    return ngettext("%u cable ends at a circuit, on line %u. A circuit became a switch between its "
                    "ends.",
                    "%u cables end at circuits; the first is on line %u. A circuit became a switch "
                    "between its ends.",
                    n);
  default:
    return ngettext(
        "%u cable has several devices at one end, on line %u. It became a link to each, "
        "and these fail independently.",
        "%u cables have several devices at one end; the first is on line %u. They "
        "became a link to each, and these fail independently.",
        n);
  }
}

void hf_cables_note(const HfCables *cables)
{
  GArray *notes = cables->table->parsed->notes;

  for (CableSort sort = 0; sort < N_CABLE_SORTS; sort++)
    if (cables->sorts[sort].count)
      hf_notes_add(notes, HF_NOTE_CHANGED, sort_text(sort, cables->sorts[sort].count),
                   cables->sorts[sort].count, cables->sorts[sort].first_line);
  if (cables->namesake)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("Devices at different sites that share a name, such as “%s”, got their site "
                   "added to it."),
                 hf_excerpt(cables->namesake).text);
}
