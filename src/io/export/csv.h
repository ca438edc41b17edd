/* Writing tables as comma-separated text, the same in every locale. */
#pragma once

#include <glib.h>

/* Zero all but `text` to start. */
typedef struct {
  GString *text;
  gboolean in_row;
} HfCsvWriter;

/* A cell of text, or an empty one for NULL. What a spreadsheet would run as a formula gets a
 * leading apostrophe, which io/import/tables/csv.h takes off again. */
void hf_csv_write_text(HfCsvWriter *writer, const char *text);
/* A cell with every digit of a number; empty for NAN, and "inf" for infinity. */
void hf_csv_write_number(HfCsvWriter *writer, double value);
void hf_csv_end_row(HfCsvWriter *writer);

/* Whether text, after any apostrophes, starts as a formula does. */
gboolean hf_csv_needs_apostrophe(const char *text);
