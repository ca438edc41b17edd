/* Not g_file_replace(), which leaves the file half written if it fails while writing in place. */
#include "io/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "io/metadata.h"
#include "io/portal.h"

/* Each function here that returns an int returns 0 or the errno, unless it opens a file. */

#define LONGEST_BACKUP_ENDING 200 /* in bytes, of the 255 that a name may have */
#define MOST_LINKS 40             /* as in Linux */
/* In place of an errno: a new file cannot stand in for the old one. */
#define IRREPLACEABLE (-1)

static int write_all(int descriptor, const char *data, gsize length)
{
  while (length > 0) {
    const gssize written = write(descriptor, data, length);
    if (written < 0 && errno != EINTR)
      return errno;
    data += MAX(written, 0);
    length -= MAX(written, 0);
  }
  return 0;
}

static int write_at(int descriptor, off_t offset, const char *data, gsize length)
{
  return lseek(descriptor, offset, SEEK_SET) < 0 ? errno : write_all(descriptor, data, length);
}

static int flush(int descriptor)
{
  return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

static int cut_to(int descriptor, off_t length)
{
  return ftruncate(descriptor, length) == 0 ? flush(descriptor) : errno;
}

/* The first error wins. */
static int close_after(int descriptor, int code)
{
  return close(descriptor) != 0 && code == 0 ? errno : code;
}

static int copy_content(int from, int to)
{
  char chunk[1 << 14];
  for (off_t offset = 0;;) {
    const gssize length = TEMP_FAILURE_RETRY(pread(from, chunk, sizeof chunk, offset));
    if (length <= 0)
      return length < 0 ? errno : cut_to(to, offset);
    const int code = write_at(to, offset, chunk, length);
    if (code != 0)
      return code;
    offset += length;
  }
}

/* Where a chain of symbolic links ends, be there a file or not; NULL for a loop. Any ".." is left
 * to the kernel, since the folder before it may itself be a link. */
static char *follow_links(const char *given)
{
  g_autofree char *path = g_strdup(given);
  for (guint i = 0; i <= MOST_LINKS; i++) {
    g_autofree char *target = g_file_read_link(path, NULL);
    if (!target)
      return g_steal_pointer(&path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_free(path);
    path = g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
  }
  return NULL;
}

static int replace_by_renaming(const char *path, gboolean exists, const char *data, gsize length)
{
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *temporary = g_build_filename(folder, ".holdfast-XXXXXX", NULL);
  /* Nobody else may open it before it has the old file's permissions. */
  const int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, exists ? 0600 : 0666);
  if (descriptor < 0)
    return errno;
  int code = exists && !hf_metadata_copy(path, descriptor) ? IRREPLACEABLE
                                                           : write_all(descriptor, data, length);
  code = close_after(descriptor, code == 0 ? flush(descriptor) : code);
  /* A file that is mounted by itself, as into a container, is busy. */
  if (code == 0 && g_rename(temporary, path) != 0)
    code = errno == EBUSY ? IRREPLACEABLE : errno;
  if (code != 0)
    g_unlink(temporary);
  return code;
}

/* The portal hides and later deletes any file that is made beside one of its own. */
static char *backup_template(const char *path)
{
  const gboolean lent = hf_portal_owns(path);
  g_autofree char *folder =
      lent ? g_build_filename(g_get_user_state_dir(), "holdfast", NULL) : g_path_get_dirname(path);
  if (lent)
    g_mkdir_with_parents(folder, 0700);
  g_autofree char *name = g_path_get_basename(path);
  const gsize length = strlen(name);
  const char *ending = length > LONGEST_BACKUP_ENDING
                           ? g_utf8_find_next_char(name + length - LONGEST_BACKUP_ENDING, NULL)
                           : name;
  return g_strdup_printf("%s/holdfast-backup-XXXXXX-%s", folder, ending);
}

/* Makes a new file's name last. Not every folder can be read or flushed, and saving goes on. */
static void flush_folder_of(const char *path)
{
  g_autofree char *folder = g_path_get_dirname(path);
  const int descriptor = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
  if (descriptor >= 0)
    close_after(descriptor, flush(descriptor));
}

/* The file grows first, so that most file systems run out of room before an old byte is touched. */
static int overwrite(int descriptor, int backup, const char *data, gsize length, gboolean *damaged)
{
  const off_t old_length = lseek(descriptor, 0, SEEK_END);
  if (old_length < 0)
    return errno;
  const gsize shared = MIN((guint64)old_length, length);
  int code = write_at(descriptor, (off_t)shared, data + shared, length - shared);
  if (code == 0)
    code = flush(descriptor);
  if (code != 0) {
    *damaged = ftruncate(descriptor, old_length) != 0;
    return code;
  }
  code = write_at(descriptor, 0, data, shared);
  /* The old end keeps its room until the new content is safe. */
  if (code == 0)
    code = flush(descriptor);
  if (code == 0)
    code = cut_to(descriptor, (off_t)length);
  *damaged = code != 0 && copy_content(backup, descriptor) != 0;
  return code;
}

/* A copy of the old content is on the disk throughout, and so outlives a crash. */
static int write_in_place(const char *path, const char *data, gsize length, char **kept)
{
  g_autofree char *backup_path = backup_template(path);
  const int descriptor = g_open(path, O_RDWR | O_CLOEXEC, 0);
  if (descriptor < 0)
    return errno;
  const int backup = g_mkstemp_full(backup_path, O_RDWR | O_CLOEXEC, 0600);
  if (backup < 0)
    return close_after(descriptor, errno);

  gboolean damaged = FALSE;
  int code = copy_content(descriptor, backup);
  flush_folder_of(backup_path);
  if (code == 0)
    code = overwrite(descriptor, backup, data, length, &damaged);
  /* Both were flushed, so closing has nothing to add. */
  close(descriptor);
  close(backup);
  if (damaged)
    *kept = g_steal_pointer(&backup_path);
  else
    g_unlink(backup_path);
  return code;
}

int hf_replace(const char *path, GBytes *bytes, char **backup)
{
  const gsize length = g_bytes_get_size(bytes);
  const char *data = length > 0 ? g_bytes_get_data(bytes, NULL) : "";
  GStatBuf status;
  const gboolean exists = g_stat(path, &status) == 0;
  /* Such as a loop, or a link that the kernel forbids this user to follow. */
  if (!exists && errno != ENOENT)
    return errno;
  if (exists && !S_ISREG(status.st_mode)) {
    const int device = g_open(path, O_WRONLY | O_CLOEXEC, 0);
    return device < 0 ? errno : close_after(device, write_all(device, data, length));
  }
  if (exists && g_access(path, W_OK) != 0)
    return errno;

  g_autofree char *target = follow_links(path);
  if (!target)
    return ELOOP;
  const int code = exists && status.st_nlink > 1
                       ? IRREPLACEABLE
                       : replace_by_renaming(target, exists, data, length);
  return code == IRREPLACEABLE ? write_in_place(target, data, length, backup) : code;
}
