/* A table with a row for each link. */
#include "io/import/readers.h"
#include "io/import/tables/cables.h"
#include "io/import/tables/repeated-links.h"
#include "io/import/tables/risk-columns.h"
#include "io/import/tables/table.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* As in lists of LLDP neighbors. */
#define DEVICE_NAMES "device hostname host switch node"
#define NEIGHBOR_NAMES "neighbor neighbour neighbordevice neighbourdevice peer peerdevice"

static const char *const end_names[] = {
    "from source src sourcenode fromnode sourceid node1 nodea endpoint1 endpointa device1 devicea "
    "sideadevice terminationadevice adevice sidea fromdevice sourcedevice srcdevice localdevice "
    "localhost hosta switcha aend von quelle parent predecessor start u a " DEVICE_NAMES,
    "to target dst dest destination targetnode tonode targetid node2 nodeb endpoint2 endpointb "
    "device2 deviceb sidebdevice terminationbdevice bdevice sideb todevice targetdevice "
    "destinationdevice dstdevice remotedevice remotehost hostb switchb bend zend nach ziel child "
    "successor end v b " NEIGHBOR_NAMES};
static const char *const port_names[] = {
    "sideaname terminationaname terminationa porta aport port1 fromport sourceport srcport "
    "localport interfacea ainterface interface1 frominterface sourceinterface localinterface port "
    "interface",
    "sidebname terminationbname terminationb portb bport port2 toport targetport destinationport "
    "destport dstport remoteport interfaceb binterface interface2 tointerface targetinterface "
    "destinationinterface remoteinterface neighborport neighbourport neighborinterface peerport "
    "peerinterface"};

static const struct {
  HfAttribute attribute;
  const char *names[2];
} coordinates[] = {
    {HF_ATTRIBUTE_LATITUDE,
     {"fromlat fromlatitude sourcelat sourcelatitude srclat startlat lat1 latitude1 lata alat",
      "tolat tolatitude targetlat targetlatitude dstlat destlat endlat lat2 latitude2 latb blat"}},
    {HF_ATTRIBUTE_LONGITUDE,
     {"fromlon fromlng fromlong fromlongitude sourcelon sourcelng sourcelongitude srclon srclng "
      "startlon startlng lon1 lng1 longitude1 lona alon",
      "tolon tolng tolong tolongitude targetlon targetlng targetlongitude dstlon dstlng destlon "
      "destlng endlon endlng lon2 lng2 longitude2 lonb blon"}},
};

typedef struct {
  HfCsvTable *table;
  HfLinkColumns columns;
  guint coordinates[G_N_ELEMENTS(coordinates)][2];
  HfCables *cables; /* NULL unless the table is NetBox's */
  GArray *rows;     /* of each edge */
  GArray *risk_columns;
} LinkTableReader;

const char *hf_link_end_names(guint end)
{
  return end_names[end];
}

static gboolean names_both_ends(const HfCsv *csv, guint row)
{
  guint from = hf_csv_find_column(csv, row, end_names[0]);

  /* A “host” beside an “end” or a “target” is no end of a link. */
  if (from != HF_NO_COLUMN && from == hf_csv_find_column(csv, row, DEVICE_NAMES))
    return hf_csv_find_column(csv, row, NEIGHBOR_NAMES) != HF_NO_COLUMN;
  return from != HF_NO_COLUMN && hf_csv_find_column(csv, row, end_names[1]) != HF_NO_COLUMN;
}

gboolean hf_link_table_has_header(const HfCsv *csv, guint row)
{
  /* Rows of data can hold an A and a B; those are column names in the first row only. */
  return (names_both_ends(csv, row) && hf_csv_find_column(csv, row, "a u") == HF_NO_COLUMN) ||
         hf_cables_have_header(csv, row);
}

/* A first row whose names come up again is itself a link. */
static gboolean starts_with_link(const HfCsv *csv, const guint ends[2])
{
  for (guint row = 1; row < hf_csv_n_rows(csv); row++)
    for (guint end = 0; end < 4 && !hf_csv_repeats_header(csv, row); end++)
      if (g_str_equal(hf_csv_cell(csv, row, ends[end & 1]), hf_csv_cell(csv, 0, ends[end >> 1])))
        return TRUE;
  return FALSE;
}

static gboolean names_links(const HfCsvTable *table)
{
  const HfCsv *csv = table->csv;
  guint from = hf_csv_find_column(csv, 0, end_names[0]);
  gboolean names_tasks =
      hf_task_table_has_header(csv, 0) &&
      (hf_task_table_has_dependencies(csv) || hf_csv_find_column(csv, 0, "start a") == from);

  if (hf_csv_table_names(table, HF_COLUMN_FROM) || hf_csv_table_names(table, HF_COLUMN_TO) ||
      hf_cables_have_header(csv, 0))
    return TRUE;
  return names_both_ends(csv, 0) && !names_tasks &&
         (hf_link_table_has_header(csv, 0) || hf_task_table_has_header(csv, 0) ||
          !starts_with_link(csv, (guint[]){0, 1}));
}

/* Without a header that we know: two names in each row, and at most one cell more. */
static gboolean has_only_pairs(const HfCsv *csv)
{
  /* Such as “node, reliability”, whose second column holds no names. */
  if (hf_header_attribute(hf_csv_cell(csv, 0, 1), FALSE) < HF_ATTRIBUTE_X)
    return FALSE;
  for (guint row = 0; row < hf_csv_n_rows(csv); row++)
    if (hf_csv_n_cells(csv, row) > 3 || !*hf_csv_cell(csv, row, 0) || !*hf_csv_cell(csv, row, 1))
      return FALSE;
  return hf_csv_n_rows(csv) > 1 && !hf_task_table_has_header(csv, 0) && !hf_csv_title(csv);
}

gboolean hf_link_table_fits(const HfCsvTable *table)
{
  if (hf_csv_table_names(table, HF_COLUMN_TASK))
    return FALSE;
  return names_links(table) ||
         (table->parsed->content == HF_CONTENT_NETWORK && has_only_pairs(table->csv));
}

/* No coordinate has a thousands separator. */
static void place_end(const LinkTableReader *reader, guint row, guint end, guint vertex)
{
  HfParsedGraph *parsed = reader->table->parsed;

  for (guint i = 0; i < G_N_ELEMENTS(coordinates); i++) {
    const char *cell = hf_csv_cell(reader->table->csv, row, reader->coordinates[i][end]);
    double degrees;
    if (*cell && hf_number_parse(cell, strchr(cell, ',') ? HF_DECIMAL_COMMA : HF_DECIMAL_POINT,
                                 &degrees, NULL))
      hf_attributes_set_number(&hf_parsed_graph_vertex(parsed, vertex)->attributes,
                               coordinates[i].attribute, degrees);
    else if (*cell && !hf_cell_is_missing(cell))
      hf_parsed_graph_leave_out(parsed,
                                hf_csv_cell(reader->table->csv, 0, reader->coordinates[i][end]));
  }
}

static gboolean connect_ends(const LinkTableReader *reader, guint row,
                             const HfAttributes *attributes, GError **error)
{
  const HfCsv *csv = reader->table->csv;
  HfParsedGraph *parsed = reader->table->parsed;
  guint line = hf_csv_line(csv, row), vertices[2];

  for (guint end = 0; end < 2; end++) {
    g_autofree char *name = hf_cell_trimmed(hf_csv_cell(csv, row, reader->columns.ends[end]));
    if (!*name)
      return hf_fail_at(error, parsed->file, line, _("the row has nothing in the column “%s”"),
                        hf_excerpt(hf_csv_cell(csv, 0, reader->columns.ends[end])).text);
    vertices[end] = hf_parsed_graph_mention(parsed, name, line, error);
    if (vertices[end] == HF_NO_VERTEX)
      return FALSE;
    place_end(reader, row, end, vertices[end]);
  }
  return hf_parsed_graph_connect(parsed, vertices[0], vertices[1], line, attributes, error);
}

static gboolean read_rows(const LinkTableReader *reader, GError **error)
{
  HfCsvTable *table = reader->table;

  for (guint row = table->first_row; row < hf_csv_n_rows(table->csv); row++) {
    HfAttributes attributes = {0};
    if (hf_csv_table_skips(table, row))
      continue;
    hf_risk_columns_read_link(table, reader->risk_columns, row, &attributes);
    if (!hf_csv_table_read_row(table, row, &attributes, error) ||
        !(reader->cables ? hf_cables_connect(reader->cables, row, &attributes, error)
                         : connect_ends(reader, row, &attributes, error)))
      return FALSE;
    while (reader->rows->len < table->parsed->edges->len) {
      hf_risk_columns_read_ends(table, reader->risk_columns, row,
                                hf_parsed_graph_edge(table->parsed, reader->rows->len));
      g_array_append_val(reader->rows, row);
    }
  }
  return TRUE;
}

static void take_first_two(LinkTableReader *reader)
{
  HfCsvTable *table = reader->table;
  gboolean names_more = FALSE;

  for (guint end = 0; end < 2; end++) {
    reader->columns.ends[end] = table->outline->columns[HF_COLUMN_FROM + end] = end;
    table->taken[end] = TRUE;
  }
  for (HfColumnRole role = HF_COLUMN_LABEL; role < HF_N_COLUMN_ROLES; role++)
    names_more |= hf_csv_table_names(table, role);
  table->first_row = table->first_row && !starts_with_link(table->csv, reader->columns.ends);
  hf_notes_add(table->parsed->notes, HF_NOTE_CHANGED,
               table->first_row
                   ? _("No columns are called “from” and “to”, so the first two were taken as the "
                       "ends of the links, and the first row as their header.")
                   : _("The table has no header, so its first two columns were taken as the ends "
                       "of the links."));
  if (!table->first_row && !names_more && hf_csv_n_cells(table->csv, 0) > 2)
    hf_notes_add(table->parsed->notes, HF_NOTE_CHANGED,
                 _("The third column was not read; it can be named (--column reliability=3)."));
}

static gboolean take_ends(LinkTableReader *reader, GError **error)
{
  HfCsvTable *table = reader->table;
  guint *ends = reader->columns.ends;

  if (!names_links(table)) {
    if (table->named[HF_COLUMN_FROM] || table->named[HF_COLUMN_TO] || table->taken[0] ||
        table->taken[1])
      return hf_csv_table_refuse(table, error);
    take_first_two(reader);
    return TRUE;
  }
  for (guint end = 0; end < 2; end++)
    ends[end] = hf_csv_table_take_role(table, HF_COLUMN_FROM + end, end_names[end]);
  if (ends[0] == HF_NO_COLUMN || ends[1] == HF_NO_COLUMN)
    return hf_cables_have_header(table->csv, 0) ? hf_cables_refuse(table, error)
                                                : hf_csv_table_refuse(table, error);
  if (table->first_row && table->named[HF_COLUMN_FROM] && table->named[HF_COLUMN_TO] &&
      !hf_csv_title(table->csv) && starts_with_link(table->csv, ends)) {
    table->first_row = 0;
    hf_notes_add(table->parsed->notes, HF_NOTE_ASSUMED,
                 _("The table has no header, so its first row was read like the others."));
  }
  table->outline->recognized = TRUE;
  return TRUE;
}

static gboolean take_others(LinkTableReader *reader, GError **error)
{
  HfCsvTable *table = reader->table;
  /* The ports at one end do not tell whether two rows are one cable. */
  const gboolean has_ports = hf_csv_find_column(table->csv, 0, port_names[0]) != HF_NO_COLUMN &&
                             hf_csv_find_column(table->csv, 0, port_names[1]) != HF_NO_COLUMN;

  for (guint end = 0; end < 2; end++) {
    reader->columns.ports[end] =
        has_ports ? hf_csv_table_take(table, port_names[end]) : HF_NO_COLUMN;
    for (guint i = 0; i < G_N_ELEMENTS(coordinates); i++)
      reader->coordinates[i][end] = hf_csv_table_take(table, coordinates[i].names[end]);
  }
  if (hf_cables_have_header(table->csv, 0))
    reader->cables = hf_cables_new(table, &reader->columns);

  guint id = hf_csv_table_take(table, "id linkid link edge cableid");
  guint name = table->named[HF_COLUMN_LABEL] ? HF_NO_COLUMN : hf_csv_table_take(table, "name");
  if (!table->named[HF_COLUMN_LABEL])
    table->outline->columns[HF_COLUMN_LABEL] = name;
  reader->risk_columns = hf_risk_columns_take(table);
  return hf_csv_table_take_attribute(table, id, HF_ATTRIBUTE_ID, error) &&
         hf_csv_table_take_attribute(table, name, HF_ATTRIBUTE_NAME, error) &&
         hf_csv_table_take_rest(table, TRUE, error);
}

static gboolean identify(const HfCsvTable *table, GError **error)
{
  HfParsedGraph *parsed = table->parsed;

  parsed->undirected = parsed->content != HF_CONTENT_WORKFLOW;
  if (hf_cables_have_header(table->csv, 0))
    return hf_parsed_graph_identify(parsed, _("NetBox cables"), HF_CONTENT_NETWORK, FALSE, error);
  return hf_parsed_graph_identify(parsed,
                                  hf_csv_sheet(table->csv) ? _("Workbook with a list of links")
                                                           : _("CSV list of links"),
                                  HF_CONTENT_NETWORK, TRUE, error);
}

gboolean hf_link_table_read(HfCsvTable *table, GError **error)
{
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(guint));
  LinkTableReader reader = {.table = table, .rows = rows};
  gboolean good = identify(table, error) && take_ends(&reader, error) &&
                  take_others(&reader, error) && read_rows(&reader, error);

  if (good && reader.cables)
    hf_cables_note(reader.cables);
  if (good && table->parsed->content == HF_CONTENT_NETWORK)
    hf_merge_repeated_links(table->parsed, table->csv, reader.columns.ports, rows);
  g_clear_pointer(&reader.risk_columns, g_array_unref);
  g_clear_pointer(&reader.cables, hf_cables_free);
  return good;
}
