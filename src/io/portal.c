#include "io/portal.h"

#include <limits.h>
#include <sys/xattr.h>

gboolean hf_portal_owns(const char *path)
{
  g_autofree char *mount = g_build_filename(g_get_user_runtime_dir(), "doc/", NULL);
  return path && (g_str_has_prefix(path, mount) || g_str_has_prefix(path, "/run/flatpak/doc/"));
}

char *hf_portal_host_path(const char *path)
{
  char value[PATH_MAX];
  const gssize length = getxattr(path, HF_PORTAL_HOST_PATH, value, sizeof value);
  /* Only versions 1.19.0 to 1.19.2 end the value with a NUL. */
  return length > 0 && value[0] == '/' ? g_strndup(value, length) : NULL;
}
