/* What the readers of tables of tasks, links and risks share. */
#pragma once

#include "io/import/tables/column-roles.h"
#include "io/import/tables/header-units.h"

typedef struct {
  guint index;
  HfAttribute attribute;
  HfHeaderUnit unit;
  double factor;      /* from the header's unit to that of the HfParsedGraph */
  guint unit_column;  /* of a length, or HF_NO_COLUMN */
  gboolean has_units; /* in some of its cells */
  /* The first cell that has no unit from anywhere, and the first that was left out; or NULL. */
  const char *bare, *unread;
} HfCsvTableColumn;

typedef struct {
  HfParsedGraph *parsed;
  HfCsv *csv;
  guint first_row; /* 0 in a table without a header */
  gboolean *taken; /* for each column */
  GArray *columns; /* HfCsvTableColumn */
  HfDecimalEvidence decimals;
  gboolean named[HF_N_COLUMN_ROLES]; /* by the user, so that the outline has its column already */
  HfTableOutline *outline;
} HfCsvTable;

/* Finds a column that is not yet taken, as hf_csv_find_column() does, and takes it. */
guint hf_csv_table_take(HfCsvTable *table, const char *names);
/* The same for a role, unless the user has named its column. */
guint hf_csv_table_take_role(HfCsvTable *table, HfColumnRole role, const char *names);
/* Whether the user has named a column for the role. */
gboolean hf_csv_table_names(const HfCsvTable *table, HfColumnRole role);
/* From a header's unit of time to the file's. The first that is met becomes the file's, or the
 * nearest that models have. */
double hf_csv_table_time_factor(HfParsedGraph *parsed, double seconds);
/* Takes a column as an attribute, whatever its header says. HF_NO_COLUMN is let pass. */
gboolean hf_csv_table_take_attribute(HfCsvTable *table, guint index, HfAttribute attribute,
                                     GError **error);
/* Takes the columns that are or were named as attributes, and notes the others as left out. */
gboolean hf_csv_table_take_rest(HfCsvTable *table, gboolean of_edges, GError **error);
gboolean hf_csv_table_read_row(const HfCsvTable *table, guint row, HfAttributes *attributes,
                               GError **error);
/* Once all rows are read: notes the units that were assumed, and the cells that were left out. */
void hf_csv_table_note_values(const HfCsvTable *table);
/* Whether a row is a comment, or the header once more. */
gboolean hf_csv_table_skips(const HfCsvTable *table, guint row);
/* Says which columns the content needs, and which the table has. Returns FALSE. */
gboolean hf_csv_table_refuse(const HfCsvTable *table, GError **error);

gboolean hf_task_table_has_header(const HfCsv *csv, guint row);
gboolean hf_task_table_has_dependencies(const HfCsv *csv);
gboolean hf_task_table_read(HfCsvTable *table, GError **error);

gboolean hf_link_table_has_header(const HfCsv *csv, guint row);
/* Whether the header, the names that the user gave, or else the rows show a list of links. */
gboolean hf_link_table_fits(const HfCsvTable *table);
gboolean hf_link_table_read(HfCsvTable *table, GError **error);
/* As for hf_csv_find_column(): the names of the first or the second end of a link. */
const char *hf_link_end_names(guint end);

/* `wanted` says that the file is known to hold risks, so that vaguer headers will do. */
gboolean hf_risk_table_has_header(const HfCsv *csv, guint row, gboolean wanted);
gboolean hf_risk_table_fits(const HfCsvTable *table);
gboolean hf_risk_table_read(HfCsvTable *table, GError **error);
