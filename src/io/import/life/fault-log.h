/* Logs of the starts and ends of faults: an event in each row, or a start and an end. */
#pragma once

#include "io/import/life/records.h"

/* Fills fresh records, but for their rate. `values` gets the kinds of events as HfStatusValue, with
 * 1 for a start. */
gboolean hf_fault_log_read(HfRecords *records, const HfRecordTable *table,
                           const HfRecordReading *reading, GArray *values,
                           GCancellable *cancellable, GError **error);
