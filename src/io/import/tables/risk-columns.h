/* The columns of a table of links that name shared risks: those of the link, such as “srlg”, and
 * those of its ends, such as “from_rack” and “Site B”. */
#pragma once

#include "io/import/tables/table.h"

/* Takes those that are chosen, and returns a GArray for the two below. */
GArray *hf_risk_columns_take(HfCsvTable *table);
void hf_risk_columns_read_link(const HfCsvTable *table, const GArray *columns, guint row,
                               HfAttributes *attributes);
void hf_risk_columns_read_ends(const HfCsvTable *table, const GArray *columns, guint row,
                               const HfParsedEdge *edge);
