#include "cli/output-files.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>

#include "figure/output.h"
#include "io/file.h"
#include "io/format.h"

struct HfOutputFiles {
  GPtrArray *files, *contents;
};

HfOutputFiles *hf_output_files_new(void)
{
  HfOutputFiles *self = g_new(HfOutputFiles, 1);
  *self = (HfOutputFiles){g_ptr_array_new_with_free_func(g_object_unref),
                          g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref)};
  return self;
}

void hf_output_files_free(HfOutputFiles *self)
{
  g_ptr_array_unref(self->files);
  g_ptr_array_unref(self->contents);
  g_free(self);
}

gboolean hf_cli_figure_paths(const char *option, char *const *paths)
{
  HfOutputFormat format = HF_OUTPUT_SVG;
  for (; paths && *paths; paths++)
    if (!hf_output_for_path(*paths, &format)) {
      g_autofree char *name = g_filename_display_name(*paths);
      hf_cli_usage_error(_("%s: “%s” must end in .svg, .pdf, .eps, .png or .csv"), option, name);
      return FALSE;
    }
  return TRUE;
}

static void add(HfOutputFiles *self, const char *path, GBytes *contents)
{
  g_ptr_array_add(self->files, g_file_new_for_path(path));
  g_ptr_array_add(self->contents, contents);
}

gboolean hf_output_files_add_figure(HfOutputFiles *self, const HfFigure *figure, char *const *paths,
                                    GError **error)
{
  for (; paths && *paths; paths++) {
    HfOutputFormat format = HF_OUTPUT_SVG;
    hf_output_for_path(*paths, &format);
    GBytes *contents = hf_figure_render(figure, format, (HfOutputOptions){0}, error);
    if (!contents)
      return FALSE;
    add(self, *paths, contents);
  }
  return TRUE;
}

void hf_output_files_add_model(HfOutputFiles *self, const HfModel *model, const char *path)
{
  if (path)
    add(self, path, hf_format_write(model));
}

gboolean hf_output_files_write(const HfOutputFiles *self, GError **error)
{
  g_autoptr(GPtrArray) created = g_ptr_array_new_with_free_func(free);
  for (guint i = 0; i < self->files->len; i++) {
    GFile *file = self->files->pdata[i];
    const gboolean existed = g_file_test(g_file_peek_path(file), G_FILE_TEST_EXISTS);
    if (!hf_file_write(file, self->contents->pdata[i], error)) {
      for (guint j = 0; j < created->len; j++)
        g_unlink(created->pdata[j]);
      return FALSE;
    }
    /* Behind a symbolic link, it is the target that is new. */
    char *target = existed ? NULL : realpath(g_file_peek_path(file), NULL);
    if (target)
      g_ptr_array_add(created, target);
  }
  return TRUE;
}
