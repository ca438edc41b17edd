/* NetBox's tables of cables: its form for imports, and its exports. They list more than the links
 * of a network. */
#pragma once

#include "io/import/tables/table.h"

/* For each end of a link; a port may be HF_NO_COLUMN. */
typedef struct {
  guint ends[2], ports[2];
} HfLinkColumns;

typedef struct HfCables HfCables;

gboolean hf_cables_have_header(const HfCsv *csv, guint row);
/* For such a table that names no devices: says how to export one that does. Returns FALSE. */
gboolean hf_cables_refuse(const HfCsvTable *table, GError **error);

/* Takes the columns that tell what a cable is. */
HfCables *hf_cables_new(HfCsvTable *table, const HfLinkColumns *columns);
void hf_cables_free(HfCables *cables);
/* Adds the links that a row stands for, which may be none. */
gboolean hf_cables_connect(HfCables *cables, guint row, const HfAttributes *attributes,
                           GError **error);
/* Once all rows are read: notes those that were not plain links. */
void hf_cables_note(const HfCables *cables);
