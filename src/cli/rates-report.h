/* What `rates` prints. With `fitted`, hf_records_fit() has run. */
#pragma once

#include "io/import/life/records.h"

void hf_print_rates_json(const HfRecords *records, gboolean fitted, const GArray *notes);
/* `time_column` is NULL for times without a heading. */
void hf_print_rates(const HfRecords *records, gboolean fitted, const char *time_column);
