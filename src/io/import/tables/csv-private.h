/* What the parser of text and the table of cells share. */
#pragma once

#include "io/import/tables/csv.h"

/* The header is looked for among this many rows. */
#define HF_CSV_SAMPLE_ROWS 200
/* Marks the offset of a cell that a workbook holds as a number. */
#define HF_CSV_NUMBER_BIT (1U << 31)

typedef struct {
  guint first_cell, n_cells, line;
} HfCsvRow;

struct HfCsv {
  char *name;
  char separator;
  GString *text; /* the cells, each ended by a zero */
  GArray *cells; /* guint offsets into the text */
  GArray *rows;
  guint header;       /* rows before it are hidden */
  guint header_width; /* with its empty cells */
  GStrv sheets;
  guint sheet;
};

HfCsv *hf_csv_new(const char *name, char separator);
gboolean hf_cell_is_plain_number(const char *text);

/* For a workbook. Cells are appended in the order of their lines and columns. */
HfCsv *hf_csv_new_sheet(const char *name);
void hf_csv_append(HfCsv *csv, guint line, guint column, const char *text, gboolean is_number);
void hf_csv_set_sheet(HfCsv *csv, const char *const *sheets, guint index);

/* Makes the first row that passes `test` the header. If none does, takes the first that looks like
 * one, and returns FALSE. */
gboolean hf_csv_find_header(HfCsv *csv, HfCsvHeaderTest test, gconstpointer data);
