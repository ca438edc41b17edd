#include "io/import/readers.h"

#include "model/error.h"

gboolean hf_is_sndlib(const char *text)
{
  return FALSE;
}

gboolean hf_read_sndlib(HfParsedGraph *parsed, const char *text, GError **error)
{
  return hf_fail_at(error, parsed->file, 0, "not read yet");
}
