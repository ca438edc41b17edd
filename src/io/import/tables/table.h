/* What the readers of task tables and link tables share. */
#pragma once

#include "io/import/parsed-graph.h"
#include "io/import/tables/columns.h"

typedef struct {
  guint index;
  HfAttribute attribute;
  double factor; /* from the header's unit to that of the HfParsedGraph */
} HfCsvTableColumn;

typedef struct {
  HfParsedGraph *parsed;
  HfCsv *csv;
  guint first_row; /* 0 in a table without a header */
  gboolean *taken; /* for each column of the header */
  GArray *columns; /* HfCsvTableColumn */
  HfDecimalEvidence decimals;
} HfCsvTable;

/* Finds a column that is not yet taken, as hf_csv_find_column() does, and takes it. */
guint hf_csv_table_take(HfCsvTable *table, const char *names);
/* From a header's unit of time to the file's. The first that is met becomes the file's, or the
 * nearest that models have. */
double hf_csv_table_time_factor(HfParsedGraph *parsed, double seconds);
/* Takes a column as an attribute, whatever its header says. */
gboolean hf_csv_table_take_attribute(HfCsvTable *table, guint index, HfAttribute attribute,
                                     GError **error);
/* Takes the columns that name attributes, and notes the others as left out. */
gboolean hf_csv_table_take_rest(HfCsvTable *table, gboolean of_edges, GError **error);
gboolean hf_csv_table_read_row(const HfCsvTable *table, guint row, HfAttributes *attributes,
                               GError **error);
/* Whether a row is a comment, or the header once more. */
gboolean hf_csv_table_skips(const HfCsvTable *table, guint row);

gboolean hf_task_table_has_header(const HfCsv *csv, guint row);
gboolean hf_task_table_has_dependencies(const HfCsv *csv);
gboolean hf_task_table_read(HfCsvTable *table, GError **error);
