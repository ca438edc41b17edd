/* The row that joins run records to a workflow, or a workflow to run records. Emits `changed`. */
#pragma once

#include <adwaita.h>

#define HF_TYPE_TRACE_ROW (hf_trace_row_get_type())
G_DECLARE_FINAL_TYPE(HfTraceRow, hf_trace_row, HF, TRACE_ROW, AdwActionRow)

/* Whether the file that is being imported holds the records, so that the row asks for the graph. */
void hf_trace_row_set_has_records(HfTraceRow *self, gboolean has_records);
/* NULL while none is chosen. */
GFile *hf_trace_row_file(HfTraceRow *self);
