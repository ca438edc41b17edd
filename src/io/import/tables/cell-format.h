/* What a workbook's number formats (ECMA-376, part 1, 18.8.30 and 18.8.31) make of a number. */
#pragma once

#include "model/number.h"

typedef enum { HF_CELL_NUMBER, HF_CELL_PERCENT, HF_CELL_DURATION, HF_CELL_DATE } HfCellKind;

typedef struct {
  HfCellKind kind;
  guint8 digits; /* the fewest of a whole number, as in the format "000" */
  char unit[12]; /* shown after a number, as in the format 0.0 "km" */
} HfCellFormat;

HfCellFormat hf_cell_format_built_in(guint id);
HfCellFormat hf_cell_format_parse(const char *code);

/* As "0.25", "25%", "6:00:00" or "2024-03-01T06:00:00", never rounded to the digits that the
 * format shows. Dates count days from 1900, or from 1904. */
HfNumberText hf_cell_format_text(const HfCellFormat *format, double value, gboolean from_1904);
/* The number that stands for a date or time in ISO 8601. */
gboolean hf_cell_date_value(const char *text, gboolean from_1904, double *value);
