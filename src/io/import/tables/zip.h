/* The parts of a zip archive in memory, within the limits on a workbook. */
#pragma once

#include <gio/gio.h>

typedef struct {
  GBytes *bytes;
  const char *name; /* for messages */
  GCancellable *cancellable;
  gsize unpacked; /* so far, in all */
} HfZip;

gboolean hf_is_zip(GBytes *bytes);
/* The paths of all parts, in lower case. */
GHashTable *hf_zip_list(const HfZip *zip, GError **error);
/* Unpacks a part, whatever the letter case of its path, and decodes it as text. */
char *hf_zip_read_text(HfZip *zip, const char *path, GError **error);
/* Counts bytes as unpacked, and refuses them past the limit. */
gboolean hf_zip_count(HfZip *zip, gsize size, GError **error);
