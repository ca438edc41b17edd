/* A table of shared risks, with a row for each risk or for each member. */
#include "io/import/readers.h"
#include "io/import/tables/table.h"
#include "model/error.h"

#include <glib/gi18n.h>

#define RISK_NAMES                                                                                 \
  "risk riskid riskname sharedrisk sharedrisks sharedriskgroup sharedrisklinkgroup riskgroup "     \
  "srlg srlgs srlgid srlgname srg ccf ccfgroup commoncause risiko gemeinsamesrisiko"
#define MEMBER_NAMES "members member memberids memberlist mitglieder mitglied"

/* Other tables have such columns too. */
static const char vague_risk_names[] =
    RISK_NAMES " risks group faultdomain failuredomain zone availabilityzone rack site region duct "
               "conduit pdu feed cause event hazard gruppe name id " HF_LIKELY_RISK_NAMES;
static const char vague_member_names[] =
    MEMBER_NAMES " elements element components component affected affects nodes node nodelist "
                 "nodeid links link linkid edges edge hosts host hostname hostlist servers server "
                 "switches switch devices device units unit versions version knoten elemente";

/* In a table of risks these are plain enough. */
static const struct {
  HfAttribute attribute;
  const char *names;
} law_names[] = {
    {HF_ATTRIBUTE_FAILURE_RATE, "rate frequency häufigkeit"},
    {HF_ATTRIBUTE_MTBF, "returnperiod meantime meanlife"},
    {HF_ATTRIBUTE_FAILURE_PROBABILITY,
     "probability prob p chance unavailability wahrscheinlichkeit"},
    {HF_ATTRIBUTE_RELIABILITY, "availability verfügbarkeit"},
};

typedef struct {
  HfCsvTable *table;
  guint risk, ends[2];
  GArray *members;   /* the guint of each such column */
  GHashTable *known; /* the index of each risk from 1, by its name in any letter case */
  guint last, n_continued;
  gboolean lists_risks; /* a row may name several */
} RiskTableReader;

/* Whether a header names one of the attributes from the failure rate up to `last`. */
static gboolean has_law_column(const HfCsv *csv, guint row, HfAttribute last)
{
  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
    const HfAttribute attribute = hf_header_attribute(hf_csv_cell(csv, row, column), FALSE);
    if (attribute >= HF_ATTRIBUTE_FAILURE_RATE && attribute <= last)
      return TRUE;
  }
  return FALSE;
}

/* Such as “power feed, hosts”. In “host, rack, MTBF” the rate would be the host's. */
static gboolean lists_groups(const HfCsv *csv, guint row)
{
  return hf_csv_find_column(csv, row, HF_LIKELY_RISK_NAMES) == 0 &&
         hf_csv_find_column(csv, row,
                            "members memberids memberlist mitglieder elements components nodes "
                            "nodelist links hosts hostlist servers switches devices") !=
             HF_NO_COLUMN;
}

gboolean hf_risk_table_has_header(const HfCsv *csv, guint row, gboolean wanted)
{
  const guint risk = hf_csv_find_column(
      csv, row, wanted || lists_groups(csv, row) ? vague_risk_names : RISK_NAMES);

  if (wanted && hf_csv_find_column(csv, row, MEMBER_NAMES) != HF_NO_COLUMN)
    return hf_csv_n_cells(csv, row) > 1;
  if (risk == HF_NO_COLUMN)
    return FALSE;
  if (hf_csv_find_column(csv, row, MEMBER_NAMES) != HF_NO_COLUMN)
    return TRUE;
  if (hf_link_table_has_header(csv, row) || hf_task_table_has_header(csv, row))
    return wanted;
  return hf_csv_find_column(csv, row, vague_member_names) != HF_NO_COLUMN ||
         has_law_column(csv, row, HF_ATTRIBUTE_FAILURE_PROBABILITY) ||
         hf_csv_find_column(csv, row, "rate frequency probability") != HF_NO_COLUMN;
}

gboolean hf_risk_table_fits(const HfCsvTable *table)
{
  if (table->parsed->content == HF_CONTENT_RISKS || hf_csv_table_names(table, HF_COLUMN_RISK) ||
      hf_csv_table_names(table, HF_COLUMN_MEMBERS))
    return TRUE;
  return !hf_csv_table_names(table, HF_COLUMN_TASK) && !hf_csv_table_names(table, HF_COLUMN_FROM) &&
         !hf_link_table_has_header(table->csv, 0) && hf_risk_table_has_header(table->csv, 0, FALSE);
}

/* Such as “nodes” beside “links”, or “member 1” to “member 4”. */
static void take_members(RiskTableReader *reader)
{
  HfCsvTable *table = reader->table;
  guint *first = &table->outline->columns[HF_COLUMN_MEMBERS];

  if (table->named[HF_COLUMN_MEMBERS]) {
    g_array_append_vals(reader->members, first, *first != HF_NO_COLUMN);
    return;
  }

  /* Beside “members”, a “unit” or a “version” is something else. */
  const char *names = hf_csv_find_column(table->csv, 0, MEMBER_NAMES) != HF_NO_COLUMN
                          ? MEMBER_NAMES
                          : vague_member_names;
  for (guint column = 0; table->first_row && column < hf_csv_n_cells(table->csv, 0); column++) {
    HfHeading heading = hf_heading_parse(hf_csv_cell(table->csv, 0, column));
    for (gsize n = strlen(heading.name); n && g_ascii_isdigit(heading.name[n - 1]); n--)
      heading.name[n - 1] = '\0';
    if (table->taken[column] || !hf_name_rank(heading.name, names))
      continue;
    table->taken[column] = TRUE;
    *first = MIN(*first, column);
    g_array_append_val(reader->members, column);
  }
}

static gboolean take_law(HfCsvTable *table, GError **error)
{
  gboolean found = has_law_column(table->csv, 0, HF_ATTRIBUTE_SCALE);

  for (HfColumnRole role = HF_COLUMN_FAILURE_RATE; role <= HF_COLUMN_FAILURE_PROBABILITY; role++)
    found |= table->named[role];
  for (guint i = 0; !found && i < G_N_ELEMENTS(law_names); i++) {
    /* Some rows may have a rate, and others a reliability. */
    if (law_names[i].attribute > HF_ATTRIBUTE_SCALE &&
        has_law_column(table->csv, 0, HF_ATTRIBUTE_FAILURE_PROBABILITY))
      break;
    const guint column = hf_csv_table_take(table, law_names[i].names);
    found = column != HF_NO_COLUMN;
    if (!hf_csv_table_take_attribute(table, column, law_names[i].attribute, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean holds_risk(const HfCsvTable *table, guint row)
{
  gboolean has_value = FALSE;

  for (guint column = 0; !has_value && column < hf_csv_n_cells(table->csv, row); column++)
    has_value = !hf_cell_is_missing(hf_csv_cell(table->csv, row, column));
  return has_value && !hf_csv_table_skips(table, row) &&
         !hf_cell_is_total(hf_csv_cell(table->csv, row, 0));
}

/* Under whatever header: where no two rows share a name, the risks are the same with or without. */
static gboolean first_column_names_rows(const HfCsvTable *table)
{
  g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  if (!table->first_row || table->taken[0] || table->named[HF_COLUMN_RISK] ||
      hf_header_attribute(hf_csv_cell(table->csv, 0, 0), FALSE) != HF_ATTRIBUTE_UNKNOWN)
    return FALSE;
  for (guint row = table->first_row; row < hf_csv_n_rows(table->csv); row++) {
    g_autofree char *name = hf_cell_trimmed(hf_csv_cell(table->csv, row, 0));
    if (holds_risk(table, row) && (!*name || !g_hash_table_add(names, hf_name_caseless(name))))
      return FALSE;
  }
  return TRUE;
}

static gboolean take_columns(RiskTableReader *reader, GError **error)
{
  HfCsvTable *table = reader->table;
  const gboolean has_ends =
      hf_link_table_has_header(table->csv, 0) ||
      (hf_csv_table_names(table, HF_COLUMN_FROM) && hf_csv_table_names(table, HF_COLUMN_TO));

  reader->risk = hf_csv_table_take_role(table, HF_COLUMN_RISK, vague_risk_names);
  for (guint end = 0; end < 2; end++)
    reader->ends[end] =
        has_ends ? hf_csv_table_take_role(table, HF_COLUMN_FROM + end, hf_link_end_names(end))
                 : HF_NO_COLUMN;
  /* Beside the ends of a link, a name is the link's own. */
  if (!has_ends || table->named[HF_COLUMN_MEMBERS] ||
      hf_csv_find_column(table->csv, 0, MEMBER_NAMES) != HF_NO_COLUMN)
    take_members(reader);
  if (!table->named[HF_COLUMN_LABEL] && !has_ends &&
      !hf_csv_table_take_attribute(
          table, hf_csv_table_take(table, "label name description bezeichnung beschreibung"),
          HF_ATTRIBUTE_LABEL, error))
    return FALSE;
  if (!take_law(table, error))
    return FALSE;
  const gboolean has_risk = reader->risk != HF_NO_COLUMN;
  if (!has_risk && first_column_names_rows(table)) {
    reader->risk = table->outline->columns[HF_COLUMN_RISK] = 0;
    table->taken[0] = TRUE;
  }
  if (!hf_csv_table_take_rest(table, FALSE, error))
    return FALSE;

  const gboolean has_members = reader->members->len || has_ends;
  gboolean has_law = FALSE;
  for (guint i = 0; i < table->columns->len; i++)
    has_law |= hf_attribute_is_vital(g_array_index(table->columns, HfCsvTableColumn, i).attribute);
  if (has_members + has_law + has_risk < 2)
    return hf_csv_table_refuse(table, error);
  reader->lists_risks = !has_law && table->first_row &&
                        hf_risk_attribute_is_list(hf_csv_cell(table->csv, 0, reader->risk));
  table->outline->recognized = TRUE;
  return TRUE;
}

static guint find_risk(RiskTableReader *reader, const char *name, guint line, GError **error)
{
  char *folded = hf_name_caseless(name);
  guint risk = GPOINTER_TO_UINT(g_hash_table_lookup(reader->known, folded)) - 1;

  if (risk == HF_NO_VERTEX)
    risk = hf_parsed_graph_mention(reader->table->parsed, name, line, error);
  g_hash_table_insert(reader->known, folded, GUINT_TO_POINTER(risk + 1));
  return risk;
}

/* The rows of a risk may repeat a value or leave it out, but not change it. */
static gboolean merge_values(const RiskTableReader *reader, guint row, HfParsedVertex *risk,
                             const HfAttributes *values, GError **error)
{
  const HfCsvTable *table = reader->table;

  for (guint i = 0; i < table->columns->len; i++) {
    const HfCsvTableColumn *column = &g_array_index(table->columns, HfCsvTableColumn, i);
    const HfAttribute attribute = column->attribute;
    if (attribute < HF_N_NUMERIC_ATTRIBUTES && hf_attributes_have(values, attribute) &&
        hf_attributes_have(&risk->attributes, attribute) &&
        hf_number_trim(values->numbers[attribute]) !=
            hf_number_trim(risk->attributes.numbers[attribute]))
      return hf_fail_at(error, table->parsed->file, hf_csv_line(table->csv, row),
                        _("the risk “%s” has another value in the column “%s” than in an earlier "
                          "row"),
                        hf_excerpt(risk->name).text,
                        hf_excerpt(hf_csv_cell(table->csv, 0, column->index)).text);
  }
  hf_attributes_update(&risk->attributes, values);
  return TRUE;
}

static gboolean add_members(const RiskTableReader *reader, guint row, guint risk, GError **error)
{
  const HfCsv *csv = reader->table->csv;
  HfParsedGraph *parsed = reader->table->parsed;
  const guint line = hf_csv_line(csv, row);
  g_autofree char *from = hf_cell_trimmed(hf_csv_cell(csv, row, reader->ends[0]));
  g_autofree char *to = hf_cell_trimmed(hf_csv_cell(csv, row, reader->ends[1]));

  for (guint i = 0; i < reader->members->len; i++) {
    const char *cell = hf_csv_cell(csv, row, g_array_index(reader->members, guint, i));
    if (*cell && !g_str_equal(cell, "-"))
      g_array_append_vals(
          parsed->members,
          (&(HfParsedMembers){risk, line, hf_parsed_graph_keep(parsed, cell), NULL}), 1);
  }
  if (!*from != !*to)
    return hf_fail_at(error, parsed->file, line, _("the row has nothing in the column “%s”"),
                      hf_excerpt(hf_csv_cell(csv, 0, reader->ends[*from != '\0'])).text);
  if (*from)
    g_array_append_vals(parsed->members,
                        (&(HfParsedMembers){risk, line, hf_parsed_graph_keep(parsed, from),
                                            hf_parsed_graph_keep(parsed, to)}),
                        1);
  return TRUE;
}

/* The names of the row's risks, which may be none. */
static GPtrArray *name_risks(const RiskTableReader *reader, guint row)
{
  const char *cell = hf_csv_cell(reader->table->csv, row, reader->risk);

  if (reader->lists_risks)
    return hf_risk_list_split(cell);

  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *name = reader->risk == HF_NO_COLUMN
                              ? g_strdup_printf("risk-row-%u", hf_csv_line(reader->table->csv, row))
                              : hf_cell_trimmed(cell);
  if (*name)
    g_ptr_array_add(names, g_steal_pointer(&name));
  return names;
}

static gboolean read_row(RiskTableReader *reader, guint row, GError **error)
{
  const HfCsvTable *table = reader->table;
  const guint line = hf_csv_line(table->csv, row);
  g_autoptr(GPtrArray) names = name_risks(reader, row);
  HfAttributes values = {0};

  if (!hf_csv_table_read_row(table, row, &values, error))
    return FALSE;
  /* Where the risk comes first, people write it once for its rows. Elsewhere a member has none. */
  if (!names->len && reader->risk == 0 && reader->last != HF_NO_VERTEX && !values.given) {
    reader->n_continued++;
    return add_members(reader, row, reader->last, error);
  }
  if (!names->len && (values.given || reader->risk == 0))
    return hf_fail_at(error, table->parsed->file, line, _("the row has nothing in the column “%s”"),
                      hf_excerpt(hf_csv_cell(table->csv, 0, reader->risk)).text);
  for (guint i = 0; i < names->len; i++) {
    reader->last = find_risk(reader, names->pdata[i], line, error);
    if (reader->last == HF_NO_VERTEX ||
        !merge_values(reader, row, hf_parsed_graph_vertex(table->parsed, reader->last), &values,
                      error) ||
        !add_members(reader, row, reader->last, error))
      return FALSE;
  }
  return hf_parsed_graph_room_for_edges(table->parsed, table->parsed->members->len, line, error);
}

gboolean hf_risk_table_read(HfCsvTable *table, GError **error)
{
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  RiskTableReader reader = {
      .table = table, .members = members, .known = known, .last = HF_NO_VERTEX};

  if (!hf_parsed_graph_identify(table->parsed,
                                hf_csv_sheet(table->csv) ? _("Workbook with a table of risks")
                                                         : _("CSV table of risks"),
                                HF_CONTENT_RISKS, FALSE, error) ||
      !take_columns(&reader, error))
    return FALSE;
  for (guint row = table->first_row; row < hf_csv_n_rows(table->csv); row++)
    if (holds_risk(table, row) && !read_row(&reader, row, error))
      return FALSE;
  if (reader.n_continued)
    hf_notes_add(table->parsed->notes, HF_NOTE_ASSUMED,
                 ngettext("%u row names no risk, and was taken to continue the row above.",
                          "%u rows name no risk, and were taken to continue the rows above.",
                          reader.n_continued),
                 reader.n_continued);
  return TRUE;
}
