#include "io/import/tables/zip.h"

#include "io/import/limits.h"
#include "io/import/notes.h"
#include "io/text.h"
#include "model/error.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>
#include <string.h>

#define BLOCK_SIZE 65536

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)

gboolean hf_is_zip(GBytes *bytes)
{
  return g_bytes_get_size(bytes) >= 4 && memcmp(g_bytes_get_data(bytes, NULL), "PK\3\4", 4) == 0;
}

static gboolean fail_damaged(const HfZip *zip, GError **error)
{
  return hf_fail_at(error, zip->name, 0, _("this workbook or zip archive is damaged or cut short"));
}

static Archive *open_archive(const HfZip *zip, GError **error)
{
  g_autoptr(Archive) archive = archive_read_new();

  archive_read_support_format_zip_seekable(archive);
  if (archive_read_open_memory(archive, g_bytes_get_data(zip->bytes, NULL),
                               g_bytes_get_size(zip->bytes)) == ARCHIVE_OK)
    return g_steal_pointer(&archive);
  fail_damaged(zip, error);
  return NULL;
}

/* Moves to the next part; `*path` is NULL after the last. */
static gboolean next_part(const HfZip *zip, Archive *archive, const char **path, GError **error)
{
  struct archive_entry *entry = NULL;
  int status = archive_read_next_header(archive, &entry);

  *path = NULL;
  if (status == ARCHIVE_EOF)
    return TRUE;
  /* A warning is about a path that the locale cannot spell. */
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
    return fail_damaged(zip, error);
  if (archive_entry_is_encrypted(entry))
    return hf_fail_at(error, zip->name, 0,
                      _("this zip archive is encrypted; unpack it with its password first"));
  if ((guint)archive_file_count(archive) > HF_IMPORT_MAX_PARTS)
    return hf_fail_at(error, zip->name, 0, _("the archive has more than the limit of %u parts"),
                      HF_IMPORT_MAX_PARTS);
  *path = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "";
  *path += **path == '/';
  return !g_cancellable_set_error_if_cancelled(zip->cancellable, error);
}

GHashTable *hf_zip_list(const HfZip *zip, GError **error)
{
  g_autoptr(Archive) archive = open_archive(zip, error);
  g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  for (const char *path = NULL; archive && next_part(zip, archive, &path, error);) {
    if (!path)
      return g_steal_pointer(&paths);
    g_hash_table_add(paths, g_ascii_strdown(path, -1));
  }
  return NULL;
}

gboolean hf_zip_count(HfZip *zip, gsize size, GError **error)
{
  zip->unpacked += size;
  return zip->unpacked <= (gsize)HF_IMPORT_MAX_UNPACKED_MIB << 20 ||
         hf_fail_at(error, zip->name, 0,
                    _("the workbook unpacks to more than the limit of %u MiB; save the sheet as "
                      "CSV"),
                    HF_IMPORT_MAX_UNPACKED_MIB);
}

/* The size that the archive states is not trusted. */
static char *unpack(HfZip *zip, Archive *archive, GError **error)
{
  g_autoptr(GByteArray) data = g_byte_array_new();
  g_autofree guint8 *block = g_malloc(BLOCK_SIZE);

  for (la_ssize_t size; (size = archive_read_data(archive, block, BLOCK_SIZE));) {
    if (size < 0) {
      fail_damaged(zip, error);
      return NULL;
    }
    if (!hf_zip_count(zip, size, error) ||
        g_cancellable_set_error_if_cancelled(zip->cancellable, error))
      return NULL;
    g_byte_array_append(data, block, size);
  }

  g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(g_steal_pointer(&data));
  char *text = hf_text_decode(bytes, zip->name, NULL, NULL);
  if (!text)
    fail_damaged(zip, error);
  return text;
}

char *hf_zip_read_text(HfZip *zip, const char *path, GError **error)
{
  g_autoptr(Archive) archive = open_archive(zip, error);

  for (const char *found = NULL; archive && next_part(zip, archive, &found, error);) {
    if (!found) {
      hf_fail_at(error, zip->name, 0, _("the workbook is damaged: it lacks the part “%s”"),
                 hf_excerpt(path).text);
      break;
    }
    if (g_ascii_strcasecmp(found, path) == 0)
      return unpack(zip, archive, error);
  }
  return NULL;
}
