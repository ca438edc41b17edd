#include "io/file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "io/portal.h"
#include "io/replace.h"
#include "model/error.h"

char *hf_file_presumed_place(GFile *file)
{
  return hf_portal_owns(g_file_peek_path(file)) ? hf_file_short_name(file)
                                                : g_file_get_parse_name(file);
}

char *hf_file_place(GFile *file)
{
  const char *path = g_file_peek_path(file);
  g_autofree char *host_path = hf_portal_owns(path) ? hf_portal_host_path(path) : NULL;
  return host_path ? g_filename_display_name(host_path) : hf_file_presumed_place(file);
}

char *hf_file_name(GFile *file)
{
  if (hf_portal_owns(g_file_peek_path(file)))
    return hf_file_place(file);
  g_autoptr(GFile) here = g_file_new_for_path(".");
  g_autofree char *relative = g_file_get_relative_path(here, file);
  return relative ? g_filename_display_name(relative) : g_file_get_parse_name(file);
}

char *hf_file_short_name(GFile *file)
{
  g_autofree char *name = g_file_get_basename(file);
  return g_filename_display_name(name);
}

static gboolean fail_with_errno(GFile *file, int code, GError **error)
{
  g_autofree char *name = hf_file_name(file);
  g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(code), "%s: %s", name,
              g_strerror(code));
  return FALSE;
}

/* GIO's own message may hold the path too. */
static void name_in_error(GFile *file, const char *name, GError **error)
{
  const char *path = g_file_peek_path(file);
  if (error && hf_portal_owns(path)) {
    g_autofree char *made_up = g_filename_display_name(path);
    GString *message = g_string_new((*error)->message);
    g_string_replace(message, made_up, name, 0);
    g_free((*error)->message);
    (*error)->message = g_string_free(message, FALSE);
  }
  g_prefix_error(error, "%s: ", name);
}

GBytes *hf_file_read(GFile *file, GCancellable *cancellable, GError **error)
{
  enum { CHUNK = 1 << 16 };
  g_autofree char *name = hf_file_name(file);
  const char *path = g_file_peek_path(file);
  if (path && (g_access(path, R_OK) != 0 || g_file_test(path, G_FILE_TEST_IS_DIR))) {
    fail_with_errno(file, g_file_test(path, G_FILE_TEST_IS_DIR) ? EISDIR : errno, error);
    return NULL;
  }
  GStatBuf status;
  gboolean too_large =
      path && g_stat(path, &status) == 0 && (gsize)status.st_size > HF_MAX_FILE_BYTES;
  g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, error);
  g_autoptr(GString) data = g_string_new(NULL);
  gssize n_read = stream ? 1 : -1;
  while (n_read > 0 && !too_large) {
    const gsize length = data->len;
    g_string_set_size(data, length + CHUNK);
    n_read =
        g_input_stream_read(G_INPUT_STREAM(stream), data->str + length, CHUNK, cancellable, error);
    g_string_set_size(data, length + MAX(n_read, 0));
    too_large = data->len > HF_MAX_FILE_BYTES;
  }
  if (n_read < 0) {
    name_in_error(file, name, error);
    return NULL;
  }
  if (too_large) {
    hf_fail(error, HF_ERROR_TOO_LARGE, _("%s: the file is larger than the limit of %u MiB"), name,
            (guint)(HF_MAX_FILE_BYTES >> 20));
    return NULL;
  }
  return g_string_free_to_bytes(g_steal_pointer(&data));
}

static gboolean write_local(GFile *file, GBytes *bytes, GError **error)
{
  g_autofree char *backup = NULL;
  const int code = hf_replace(g_file_peek_path(file), bytes, &backup);
  if (!backup)
    return code == 0 || fail_with_errno(file, code, error);
  g_autofree char *name = hf_file_name(file), *backup_name = g_filename_display_name(backup);
  return hf_fail(error, HF_ERROR_DAMAGED,
                 _("%s: %s. The file is damaged; its old content is in %s."), name,
                 g_strerror(code), backup_name);
}

gboolean hf_file_write(GFile *file, GBytes *bytes, GError **error)
{
  if (g_file_peek_path(file))
    return write_local(file, bytes, error);
  if (g_file_replace_contents(file, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL,
                              FALSE, G_FILE_CREATE_NONE, NULL, NULL, error))
    return TRUE;
  g_autofree char *name = hf_file_name(file);
  g_prefix_error(error, "%s: ", name);
  return FALSE;
}
