#include "io/import/tables/risk-columns.h"

typedef enum { OF_FIRST_END, OF_SECOND_END, OF_LINK } RiskColumnOwner;

typedef struct {
  guint index, slot;
  RiskColumnOwner owner;
} RiskColumn;

/* The name without what tells the end, or NULL if it is not that of an end. */
static char *name_at_end(const HfRiskAttributes *attributes, const char *header,
                         RiskColumnOwner *owner)
{
  static const char *const marks[] = {"from source src local sidea a 1 von",
                                      "to target dst dest destination remote sideb b z 2 nach"};
  g_autofree char *folded = hf_name_fold(header);
  const gsize length = strlen(folded);

  if (length > 100 || hf_risk_attributes_know(attributes, folded))
    return NULL;
  for (gsize cut = 1; cut < length; cut++) {
    g_autofree char *head = g_strndup(folded, cut);
    for (*owner = OF_FIRST_END; *owner < OF_LINK; (*owner)++) {
      if (hf_name_rank(head, marks[*owner]) && hf_risk_attributes_know(attributes, folded + cut))
        return g_strdup(folded + cut);
      if (hf_name_rank(folded + cut, marks[*owner]) && hf_risk_attributes_know(attributes, head))
        return g_steal_pointer(&head);
    }
  }
  return NULL;
}

GArray *hf_risk_columns_take(HfCsvTable *table)
{
  HfRiskAttributes *attributes = &table->parsed->risk_attributes;
  GArray *columns = g_array_new(FALSE, FALSE, sizeof(RiskColumn));

  for (guint i = 0; table->first_row && i < hf_csv_n_cells(table->csv, 0); i++) {
    const char *header = hf_csv_cell(table->csv, 0, i);
    RiskColumn column = {.index = i};
    g_autofree char *name = name_at_end(attributes, header, &column.owner);
    const HfAttribute meaning = name              ? HF_ATTRIBUTE_UNKNOWN
                                : table->taken[i] ? HF_ATTRIBUTE_NAME
                                                  : hf_header_attribute(header, TRUE);
    column.owner = name ? column.owner : OF_LINK;
    column.slot = hf_risk_attributes_find(attributes, name ? name : header, meaning);
    if (column.slot == HF_NO_INDEX)
      continue;
    table->taken[i] |= meaning == HF_ATTRIBUTE_UNKNOWN;
    g_array_append_val(columns, column);
  }
  return columns;
}

static void read_cells(const HfCsvTable *table, const GArray *columns, guint row,
                       RiskColumnOwner owner, HfAttributes *attributes)
{
  for (guint i = 0; i < columns->len; i++) {
    const RiskColumn *column = &g_array_index(columns, RiskColumn, i);
    const char *cell = hf_csv_cell(table->csv, row, column->index);
    if (column->owner == owner && *cell)
      hf_risk_attributes_add(&table->parsed->risk_attributes, attributes, column->slot, cell);
  }
}

void hf_risk_columns_read_link(const HfCsvTable *table, const GArray *columns, guint row,
                               HfAttributes *attributes)
{
  read_cells(table, columns, row, OF_LINK, attributes);
}

void hf_risk_columns_read_ends(const HfCsvTable *table, const GArray *columns, guint row,
                               const HfParsedEdge *edge)
{
  read_cells(table, columns, row, OF_FIRST_END,
             &hf_parsed_graph_vertex(table->parsed, edge->from)->attributes);
  read_cells(table, columns, row, OF_SECOND_END,
             &hf_parsed_graph_vertex(table->parsed, edge->to)->attributes);
}
