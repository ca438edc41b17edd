/* The numbers behind a figure. A table is filled on one thread, and is then never changed. */
#pragma once

#include "model/element.h"
#include "model/number.h"

typedef struct HfTable HfTable;

typedef struct {
  const char *text; /* what people read; never NULL */
  gboolean is_number;
  double number; /* what CSV holds, with every digit */
} HfCell;

HfTable *hf_table_new(void);
HfTable *hf_table_ref(const HfTable *table);
void hf_table_unref(HfTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfTable, hf_table_unref)

/* Columns come before rows. `unit` may be NULL or empty; otherwise the heading is "Title (unit)".
 */
void hf_table_add_column(HfTable *table, const char *title, const char *unit);
/* Starts a row and returns its index. Cells follow from left to right; those left out are empty. */
guint hf_table_add_row(HfTable *table);
void hf_table_add_text(HfTable *table, const char *text);
/* Shown to six digits. NAN is an empty cell in CSV. */
void hf_table_add_number(HfTable *table, double number);
/* The same for a probability, which is shown as "1 − 2.4e-12" where only `complement` has the
 * digits. */
void hf_table_add_probability(HfTable *table, double probability, double complement);
/* A number that people read as `text`, such as "78.09%". */
void hf_table_add_number_as(HfTable *table, double number, const char *text);
/* Adds to the elements that the last row lights on a diagram, or shows there as failed. */
void hf_table_light(HfTable *table, HfKey key);
void hf_table_cut(HfTable *table, HfKey key);

guint hf_table_n_columns(const HfTable *table);
guint hf_table_n_rows(const HfTable *table);
const char *hf_table_heading(const HfTable *table, guint column);
/* Whether the column holds numbers, and so is set flush right. */
gboolean hf_table_is_numeric(const HfTable *table, guint column);
HfCell hf_table_cell(const HfTable *table, guint row, guint column);
/* HfKey, or NULL where the row has none. */
const GArray *hf_table_lit_keys(const HfTable *table, guint row);
const GArray *hf_table_cut_keys(const HfTable *table, guint row);
gboolean hf_table_has_keys(const HfTable *table);

/* Aligned columns for a terminal. */
char *hf_table_to_text(const HfTable *table);
/* The same in every locale. Text that a spreadsheet would run as a formula stays text. */
char *hf_table_to_csv(const HfTable *table);
/* For pasting into a spreadsheet: cells between tabs, and numbers as the locale writes them. */
char *hf_table_to_tabbed(const HfTable *table);

/* "Title (unit)", or the title alone. */
char *hf_title_with_unit(const char *title, const char *unit);
/* A number as hf_table_add_number() shows it. */
HfNumberText hf_table_number_text(double number);
