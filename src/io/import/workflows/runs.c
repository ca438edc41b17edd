#include "io/import/workflows/runs.h"

#include "io/import/readers.h"

#include "model/error.h"

gboolean hf_is_runs(const char *text)
{
  return FALSE;
}

gboolean hf_read_runs(HfParsedGraph *parsed, const char *text, GError **error)
{
  return hf_fail_at(error, parsed->file, 0, "not read yet");
}

gboolean hf_runs_have_header(const HfCsv *csv, guint row)
{
  return FALSE;
}

gboolean hf_read_runs_table(HfParsedGraph *parsed, HfCsv *csv, GError **error)
{
  return hf_fail_at(error, parsed->file, 0, "not read yet");
}
