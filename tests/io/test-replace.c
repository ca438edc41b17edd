/* What saving keeps of a file, and what a failed save leaves. */
#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "io/file.h"
#include "model/error.h"
#include "support/support.h"

#define OLD "the old content"
#define LONGER "the new content, which is longer"
#define SHORTER "new"
#define ACCESS_ACL "system.posix_acl_access"
#define NOBODY 65534
#define STRANGER 4242

/* The program's own fsync() and fsetxattr() take the place of the C library's. */
static guint n_flushes, first_bad_flush, last_bad_flush;
static gboolean attributes_refused;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int fsync(int descriptor)
{
  struct stat status;
  if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode))
    return 0;
  n_flushes++;
  errno = ENOSPC;
  return n_flushes >= first_bad_flush && n_flushes <= last_bad_flush ? -1 : 0;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int fsetxattr(int descriptor, const char *name, const void *value, size_t size, int flags)
{
  errno = EPERM;
  return attributes_refused ? -1
                            : (int)syscall(SYS_fsetxattr, descriptor, name, value, size, flags);
}

static void spoil_flushes(guint first, guint last)
{
  n_flushes = 0;
  first_bad_flush = first;
  last_bad_flush = last;
}

/* Each test runs in a folder of its own, which holds the file "model". */
static void enter_folder(void)
{
  g_autofree char *folder = hf_test_scratch_path(strrchr(g_test_get_path(), '/') + 1);
  g_assert_no_errno(g_mkdir(folder, 0700));
  g_assert_no_errno(g_chdir(folder));
  spoil_flushes(0, 0);
  g_assert_true(g_file_set_contents("model", OLD, -1, NULL));
}

static GError *try_to_save(const char *path, const char *text)
{
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  GError *error = NULL;
  const gboolean saved = hf_file_write(file, bytes, &error);
  g_assert_cmpint(saved, ==, error == NULL);
  return error;
}

static void assert_holds(const char *path, const char *wanted)
{
  g_autofree char *text = NULL;
  gsize length = 0;
  g_assert_true(g_file_get_contents(path, &text, &length, NULL));
  g_assert_cmpmem(text, length, wanted, strlen(wanted));
}

static void save(const char *path, const char *text)
{
  g_autoptr(GError) error = try_to_save(path, text);
  g_assert_no_error(error);
  assert_holds(path, text);
}

static GStatBuf status_of(const char *path)
{
  GStatBuf status;
  g_assert_no_errno(g_lstat(path, &status));
  return status;
}

/* The name of a temporary file or a backup in the folder, or NULL. */
static char *leftover(void)
{
  g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
  for (const char *name; (name = g_dir_read_name(folder));)
    if (strstr(name, "holdfast"))
      return g_strdup(name);
  return NULL;
}

static void test_dangling_links(void)
{
  enter_folder();
  /* The ".." of the second link is "deep", not the folder that holds "shortcut". */
  g_autofree char *absolute = g_canonicalize_filename("shortcut/second", NULL);
  g_assert_no_errno(g_mkdir_with_parents("deep/down", 0700));
  g_assert_no_errno(symlink("deep/down", "shortcut"));
  g_assert_no_errno(symlink(absolute, "first"));
  g_assert_no_errno(symlink("../end", "deep/down/second"));
  save("first", OLD);
  save("first", LONGER);
  assert_holds("deep/end", LONGER);
  g_assert_true(S_ISLNK(status_of("first").st_mode));
  g_assert_true(S_ISLNK(status_of("deep/down/second").st_mode));
}

static void test_links_that_lead_nowhere(void)
{
  enter_folder();
  g_assert_no_errno(symlink("b", "a"));
  g_assert_no_errno(symlink("a", "b"));
  g_assert_no_errno(symlink("gone/model", "c"));
  g_autoptr(GError) loop = try_to_save("a", LONGER), gone = try_to_save("c", LONGER);
  g_assert_error(loop, G_IO_ERROR, G_IO_ERROR_TOO_MANY_LINKS);
  g_assert_error(gone, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  g_assert_true(S_ISLNK(status_of("a").st_mode));
  g_assert_true(S_ISLNK(status_of("c").st_mode));
}

static void test_hard_links(void)
{
  static const char *const texts[] = {LONGER, SHORTER, "", OLD};
  enter_folder();
  g_assert_no_errno(link("model", "twin"));
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    save("model", texts[i]);
    assert_holds("twin", texts[i]);
  }
  g_assert_null(leftover());
}

static void test_no_room_in_place(void)
{
  enter_folder();
  g_assert_no_errno(link("model", "twin"));
  struct rlimit usual;
  g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
  signal(SIGXFSZ, SIG_IGN);
  for (rlim_t room = 0; room < strlen(LONGER); room++) {
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, usual.rlim_max});
    g_autoptr(GError) error = try_to_save("model", LONGER);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_nonnull(error);
    assert_holds("model", OLD);
    g_assert_null(leftover());
  }
}

/* Network and copy-on-write file systems may tell of a full disk only at a flush. */
static void test_late_failure_in_place(void)
{
  enter_folder();
  g_assert_no_errno(link("model", "twin"));
  for (guint i = 0; i < 8; i++) {
    spoil_flushes(1 + i / 2, 1 + i / 2);
    g_autoptr(GError) error = try_to_save("model", i % 2 ? LONGER : SHORTER);
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
    assert_holds("model", OLD);
    g_assert_null(leftover());
  }
}

static void test_backup_outlives_a_broken_disk(void)
{
  enter_folder();
  g_assert_no_errno(link("model", "twin"));
  spoil_flushes(3, G_MAXUINT);
  g_autoptr(GError) error = try_to_save("model", LONGER);
  g_autofree char *backup = leftover();
  g_assert_error(error, HF_ERROR, HF_ERROR_DAMAGED);
  g_assert_nonnull(backup);
  hf_assert_contains(error->message, backup);
  g_assert_true(g_str_has_suffix(backup, "-model"));
  assert_holds(backup, OLD);
  g_assert_cmpuint(status_of(backup).st_mode & 0077, ==, 0);
}

static void test_the_longest_name_has_a_backup_too(void)
{
  enter_folder();
  g_autofree char *name = g_strnfill(NAME_MAX, 'n');
  g_assert_no_errno(link("model", name));
  save(name, LONGER);
  assert_holds("model", LONGER);
}

/* Root can give a file to anyone, and others to one of their groups. */
static gboolean give_away(const char *path)
{
  if (geteuid() == 0)
    return chown(path, STRANGER, STRANGER) == 0;
  gid_t groups[256];
  for (int i = getgroups(G_N_ELEMENTS(groups), groups); i > 0; i--)
    if (groups[i - 1] != getegid() && chown(path, -1, groups[i - 1]) == 0)
      return TRUE;
  return FALSE;
}

static void test_owner_and_mode(void)
{
  enter_folder();
  if (!give_away("model"))
    g_test_message("This user has one group, so only the mode is put to the test");
  g_assert_no_errno(g_chmod("model", 0664));
  const GStatBuf before = status_of("model");
  save("model", LONGER);
  const GStatBuf after = status_of("model");
  g_assert_cmpuint(after.st_uid, ==, before.st_uid);
  g_assert_cmpuint(after.st_gid, ==, before.st_gid);
  g_assert_cmpuint(after.st_mode, ==, before.st_mode);
  g_assert_cmpuint(after.st_ino, !=, before.st_ino);
}

static void test_file_of_another_user(void)
{
  enter_folder();
  if (geteuid() != 0 || !give_away("model")) {
    g_test_skip("Only root can make a file for another user");
    return;
  }
  g_assert_no_errno(g_chmod("..", 0711));
  g_assert_no_errno(g_chmod(".", 0777));
  g_assert_no_errno(g_chmod("model", 0666));
  g_assert_no_errno(seteuid(NOBODY));
  g_autoptr(GError) error = try_to_save("model", LONGER);
  g_assert_no_errno(seteuid(0));
  g_assert_no_error(error);
  assert_holds("model", LONGER);
  g_assert_cmpuint(status_of("model").st_uid, ==, STRANGER);
  g_assert_cmpuint(status_of("model").st_gid, ==, STRANGER);
  g_assert_null(leftover());
}

static void assert_attribute(const char *name, const void *wanted, gsize size)
{
  char value[64];
  g_assert_cmpint(getxattr("model", name, value, sizeof value), ==, size);
  g_assert_cmpmem(value, size, wanted, size);
}

static void test_extended_attributes(void)
{
  enter_folder();
  if (setxattr("model", "user.note", "a\0b", 3, 0) != 0) {
    g_test_skip("The file system has no extended attributes");
    return;
  }
  const ino_t first = status_of("model").st_ino;
  save("model", LONGER);
  assert_attribute("user.note", "a\0b", 3);
  g_assert_cmpuint(status_of("model").st_ino, !=, first);

  /* As behind the document portal. */
  attributes_refused = TRUE;
  save("model", SHORTER);
  attributes_refused = FALSE;
  assert_attribute("user.note", "a\0b", 3);
  g_assert_null(leftover());
}

static void test_acl(void)
{
  /* Version 2, then a tag, permissions and an id for each entry, in little-endian order. */
  static const char acl[] = "\2\0\0\0"
                            "\x01\0\6\0\xff\xff\xff\xff"  /* user::rw- */
                            "\x02\0\6\0\xfe\xff\0\0"      /* user:nobody:rw- */
                            "\x04\0\0\0\xff\xff\xff\xff"  /* group::--- */
                            "\x10\0\6\0\xff\xff\xff\xff"  /* mask::rw- */
                            "\x20\0\0\0\xff\xff\xff\xff"; /* other::--- */
  enter_folder();
  if (setxattr("model", ACCESS_ACL, acl, sizeof acl - 1, 0) != 0) {
    g_test_skip("The file system has no ACLs");
    return;
  }
  save("model", LONGER);
  assert_attribute(ACCESS_ACL, acl, sizeof acl - 1);

  g_assert_no_errno(removexattr("model", ACCESS_ACL));
  g_assert_no_errno(setxattr(".", "system.posix_acl_default", acl, sizeof acl - 1, 0));
  save("model", SHORTER);
  g_assert_cmpint(getxattr("model", ACCESS_ACL, NULL, 0), <, 0);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/replace/dangling-links", test_dangling_links);
  g_test_add_func("/replace/links-that-lead-nowhere", test_links_that_lead_nowhere);
  g_test_add_func("/replace/hard-links", test_hard_links);
  g_test_add_func("/replace/no-room-in-place", test_no_room_in_place);
  g_test_add_func("/replace/late-failure-in-place", test_late_failure_in_place);
  g_test_add_func("/replace/longest-name", test_the_longest_name_has_a_backup_too);
  g_test_add_func("/replace/backup-outlives-a-broken-disk", test_backup_outlives_a_broken_disk);
  g_test_add_func("/replace/owner-and-mode", test_owner_and_mode);
  g_test_add_func("/replace/file-of-another-user", test_file_of_another_user);
  g_test_add_func("/replace/extended-attributes", test_extended_attributes);
  g_test_add_func("/replace/acl", test_acl);
  return g_test_run();
}
