#include "support/support.h"

#include <ftw.h>
#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <sys/wait.h>

#include "io/format.h"
#include "model/target.h"

static char *scratch;

void hf_test_init(int *argc, char ***argv)
{
  g_setenv("GIO_USE_VFS", "local", TRUE);
  g_setenv("LC_ALL", "C.UTF-8", TRUE);
  g_test_init(argc, argv, NULL);
  gsl_set_error_handler_off();
}

static HfModel *read_bytes(GBytes *bytes)
{
  g_autoptr(GError) error = NULL;
  HfModel *model = hf_format_read(bytes, "test", NULL, NULL, &error);
  g_assert_no_error(error);
  return model;
}

HfModel *hf_test_parse(const char *xml)
{
  g_autoptr(GBytes) bytes = g_bytes_new(xml, strlen(xml));
  return read_bytes(bytes);
}

HfModel *hf_test_example(const char *name)
{
  g_autofree char *path = g_strdup_printf("%s/data/examples/%s.holdfast", HF_SOURCE_ROOT, name);
  g_autofree char *xml = NULL;
  g_assert_true(g_file_get_contents(path, &xml, NULL, NULL));
  return hf_test_parse(xml);
}

HfKey hf_test_key(const HfModel *model, const char *target)
{
  g_autoptr(GError) error = NULL;
  const HfKey key = hf_target_find(model, target, &error);
  g_assert_no_error(error);
  return key;
}

void hf_test_set(HfModel *model, const char *assignment)
{
  g_autoptr(GError) error = NULL;
  hf_target_assign(model, assignment, &error);
  g_assert_no_error(error);
}

void hf_test_assert_round_trip(const HfModel *model)
{
  g_autoptr(GBytes) saved = hf_format_write(model);
  g_autoptr(HfModel) opened = read_bytes(saved);
  g_autoptr(GBytes) again = hf_format_write(opened);
  g_assert_cmpstr(g_bytes_get_data(again, NULL), ==, g_bytes_get_data(saved, NULL));
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    g_assert_cmpuint(hf_model_count(opened, tag), ==, hf_model_count(model, tag));
}

char *hf_test_source_path(const char *relative)
{
  return g_build_filename(HF_SOURCE_ROOT, relative, NULL);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
  return remove(path);
}

static void remove_scratch(void)
{
  nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  g_free(scratch);
}

char *hf_test_scratch_path(const char *name)
{
  if (!scratch) {
    scratch = g_dir_make_tmp("holdfast-test-XXXXXX", NULL);
    g_assert_nonnull(scratch);
    atexit(remove_scratch);
  }
  return g_build_filename(scratch, name, NULL);
}

int hf_test_run_cli(const char *const *arguments, char **out, char **err)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, HF_BUILD_ROOT "/src/cli/holdfast-cli");
  g_strv_builder_addv(builder, (const char **)arguments);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  g_autoptr(GError) error = NULL;
  g_autofree char *own_out = NULL, *own_err = NULL;
  int status = 0;
  g_spawn_sync(NULL, command, NULL, G_SPAWN_DEFAULT, NULL, NULL, out ? out : &own_out,
               err ? err : &own_err, &status, &error);
  g_assert_no_error(error);
  g_assert_true(WIFEXITED(status));
  return WEXITSTATUS(status);
}

void hf_assert_contains(const char *text, const char *part)
{
  if (!text || !strstr(text, part))
    g_error("“%s” is not in “%s”", part, text ? text : "");
}
