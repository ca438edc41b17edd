#include "io/metadata.h"

#include <errno.h>
#include <linux/limits.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "io/portal.h"

#define ACCESS_ACL "system.posix_acl_access"

/* These describe the old content or its place, and would be false of the new. */
static gboolean stays_behind(const char *name)
{
  static const char *const names[] = {"security.capability", "security.evm", "security.ima",
                                      HF_PORTAL_HOST_PATH, NULL};
  return g_strv_contains(names, name);
}

static gboolean copy_attribute(const char *path, int descriptor, const char *name)
{
  g_autofree char *wanted = g_malloc(XATTR_SIZE_MAX), *found = g_malloc(XATTR_SIZE_MAX);
  const gssize length = getxattr(path, name, wanted, XATTR_SIZE_MAX);
  if (length < 0)
    return errno == ENODATA;
  /* Some file systems give every file the same value, and let nobody set it. */
  return (fgetxattr(descriptor, name, found, XATTR_SIZE_MAX) == length &&
          memcmp(found, wanted, length) == 0) ||
         fsetxattr(descriptor, name, wanted, length, 0) == 0;
}

static gboolean copy_attributes(const char *path, int descriptor)
{
  g_autofree char *names = g_malloc(XATTR_LIST_MAX);
  const gssize length = listxattr(path, names, XATTR_LIST_MAX);
  if (length < 0)
    return errno == ENOTSUP;

  gboolean has_acl = FALSE;
  for (const char *name = names; name < names + length; name += strlen(name) + 1) {
    has_acl |= g_str_equal(name, ACCESS_ACL);
    if (!stays_behind(name) && !copy_attribute(path, descriptor, name) &&
        !g_str_has_prefix(name, "security."))
      return FALSE;
  }
  /* A new file inherits its folder's default ACL, which may let in more users than the old did. */
  return has_acl || fgetxattr(descriptor, ACCESS_ACL, NULL, 0) <= 0 ||
         fremovexattr(descriptor, ACCESS_ACL) == 0;
}

static gboolean same_owner(const struct stat *a, const struct stat *b)
{
  return a->st_uid == b->st_uid && a->st_gid == b->st_gid;
}

gboolean hf_metadata_copy(const char *path, int descriptor)
{
  struct stat wanted, found;
  if (stat(path, &wanted) != 0 || fstat(descriptor, &found) != 0)
    return FALSE;
  if (!same_owner(&wanted, &found) && fchown(descriptor, wanted.st_uid, wanted.st_gid) != 0)
    return FALSE;
  if (!copy_attributes(path, descriptor))
    return FALSE;
  /* The outcome decides: file systems without permissions refuse this, or only feign it. */
  (void)fchmod(descriptor, wanted.st_mode & ALLPERMS);
  return fstat(descriptor, &found) == 0 && same_owner(&wanted, &found) &&
         (found.st_mode & ACCESSPERMS) == (wanted.st_mode & ACCESSPERMS);
}
