/* Files of the document portal, for which a plain folder stands in. */
#include <glib/gstdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "io/file.h"
#include "io/portal.h"
#include "support/support.h"

#define HOST_PATH "/home/ada/Größe/model.holdfast"

static GFile *make_file(const char *folder_name)
{
  g_autofree char *folder = hf_test_scratch_path(folder_name);
  GFile *file = g_file_new_build_filename(folder, "model.holdfast", NULL);
  g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
  g_assert_true(g_file_set_contents(g_file_peek_path(file), "", 0, NULL));
  return file;
}

static gboolean set_host_path(GFile *file, gsize length)
{
  if (setxattr(g_file_peek_path(file), HF_PORTAL_HOST_PATH, HOST_PATH, length, 0) == 0)
    return TRUE;
  g_test_skip("The file system has no extended attributes");
  return FALSE;
}

static void assert_shown(GFile *file, const char *wanted, const char *presumed)
{
  g_autofree char *name = hf_file_name(file), *place = hf_file_place(file);
  g_autofree char *at_once = hf_file_presumed_place(file);
  g_assert_cmpstr(name, ==, wanted);
  g_assert_cmpstr(place, ==, wanted);
  g_assert_cmpstr(at_once, ==, presumed);
}

static void test_real_path(void)
{
  g_autoptr(GFile) file = make_file("run/doc/1a2b");
  for (gsize n_nuls = 0; n_nuls <= 1 && set_host_path(file, strlen(HOST_PATH) + n_nuls); n_nuls++)
    assert_shown(file, HOST_PATH, "model.holdfast");
}

static void test_older_portal(void)
{
  g_autoptr(GFile) file = make_file("run/doc/3c4d");
  g_autoptr(GFile) gone = g_file_new_for_path("/run/flatpak/doc/5e6f/gone.holdfast");
  assert_shown(file, "model.holdfast", "model.holdfast");
  assert_shown(gone, "gone.holdfast", "gone.holdfast");
}

/* A copy that was made with its attributes is not where the original is. */
static void test_attribute_elsewhere(void)
{
  g_autoptr(GFile) file = make_file("run/documents");
  g_autofree char *place = set_host_path(file, strlen(HOST_PATH)) ? hf_file_place(file) : NULL;
  if (place)
    g_assert_cmpstr(place, ==, g_file_peek_path(file));
}

/* A socket passes the check of access, so that the message is GIO's. */
static void test_message_of_gio(void)
{
  g_autoptr(GFile) file = make_file("run/doc/7a8b");
  g_autoptr(GError) error = NULL;
  g_assert_no_errno(g_unlink(g_file_peek_path(file)));
  g_assert_no_errno(mknod(g_file_peek_path(file), S_IFSOCK | 0600, 0));
  g_assert_null(hf_file_read(file, NULL, &error));
  g_assert_true(g_str_has_prefix(error->message, "model.holdfast: "));
  g_assert_null(strstr(error->message, "7a8b"));
}

int main(int argc, char **argv)
{
  g_autofree char *runtime = hf_test_scratch_path("run");
  g_setenv("XDG_RUNTIME_DIR", runtime, TRUE);
  hf_test_init(&argc, &argv);
  g_test_add_func("/portal/real-path", test_real_path);
  g_test_add_func("/portal/older-portal", test_older_portal);
  g_test_add_func("/portal/attribute-elsewhere", test_attribute_elsewhere);
  g_test_add_func("/portal/message-of-gio", test_message_of_gio);
  return g_test_run();
}
