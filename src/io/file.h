/* Reading and writing whole files. Errors begin with the file's name. */
#pragma once

#include <gio/gio.h>

#define HF_MAX_FILE_BYTES ((gsize)512 << 20)

/* The name for messages: the path as it would be typed from the current folder. */
char *hf_file_name(GFile *file);
/* The name without its folder. */
char *hf_file_short_name(GFile *file);

/* Refuses more than HF_MAX_FILE_BYTES. A NUL byte follows the data. */
GBytes *hf_file_read(GFile *file, GCancellable *cancellable, GError **error);

/* Replaces the file in one step, keeping its permissions and any link to it. On failure the old
 * file is whole and no new one is left. */
gboolean hf_file_write(GFile *file, GBytes *bytes, GError **error);
