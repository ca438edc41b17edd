#pragma once

#include <glib.h>

#define HF_ERROR (hf_error_quark())
GQuark hf_error_quark(void);

typedef enum {
  HF_ERROR_INVALID,     /* bad input */
  HF_ERROR_PROBLEMS,    /* the model has problems */
  HF_ERROR_UNSUPPORTED, /* the method does not apply to this model */
  HF_ERROR_TOO_LARGE,   /* past a limit of time, memory or size */
  HF_ERROR_DAMAGED,     /* a failed write left a file neither old nor new */
} HfError;

/* Sets an HF_ERROR and returns FALSE. */
gboolean hf_fail(GError **error, HfError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Sets HF_ERROR_INVALID as "FILE:LINE: what", or "FILE: what" for line 0, and returns FALSE. */
gboolean hf_fail_at(GError **error, const char *file, guint line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
