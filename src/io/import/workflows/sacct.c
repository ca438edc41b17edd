#include "io/import/workflows/sacct.h"

#include <string.h>

gboolean hf_sacct_is_step(const char *job_id)
{
  const char *end = job_id + strspn(job_id, "0123456789_+");

  return g_ascii_isdigit(*job_id) && end[0] == '.' && end[1];
}
