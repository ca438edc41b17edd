#include "io/import/workflows/trace.h"

#include "model/error.h"

gboolean hf_import_is_trace(const HfParsedGraph *parsed)
{
  return parsed->has_records;
}

HfParsedGraph *hf_import_join_trace(const HfParsedGraph *workflow, const HfParsedGraph *trace,
                                    GError **error)
{
  hf_fail_at(error, trace->file, 0, "not read yet");
  return NULL;
}
