#include "model/error.h"

G_DEFINE_QUARK(holdfast_error, hf_error)

gboolean hf_fail(GError **error, HfError code, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_propagate_error(error, g_error_new_valist(HF_ERROR, code, format, args));
  va_end(args);
  return FALSE;
}

gboolean hf_fail_at(GError **error, const char *file, guint line, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_autofree char *what = g_strdup_vprintf(format, args);
  va_end(args);
  if (line == 0)
    return hf_fail(error, HF_ERROR_INVALID, "%s: %s", file, what);
  return hf_fail(error, HF_ERROR_INVALID, "%s:%u: %s", file, line, what);
}
