#include "app/results/export-errand.h"

#include <math.h>

#include "figure/report.h"
#include "io/file.h"

#define PREVIEW_PIXELS 1200.0
#define PREVIEW_BYTES 6000

static GBytes *render(const HfExportErrand *self, HfJob *job, GError **error)
{
  HfFigureInput input = hf_figure_source_input(&self->source);

  if (self->format.text)
    return hf_catalog_write(self->source.spec, self->format.text, &input, job, error);
  if (self->figure)
    return hf_figure_render(self->figure, self->format.output, self->output, error);
  return hf_report_render(&input, job, error);
}

static void preview_picture(HfExportErrand *self, GError **error)
{
  self->size = hf_output_size(self->figure, self->output.size);

  double dpi = PREVIEW_PIXELS / fmax(self->size.width, self->size.height) * HF_POINTS_PER_INCH;
  g_autoptr(GBytes) png =
      hf_figure_render(self->figure, HF_OUTPUT_PNG, (HfOutputOptions){self->size, dpi}, error);

  if (png)
    self->picture = gdk_texture_new_from_bytes(png, error);
}

static void preview_text(HfExportErrand *self, HfJob *job, GError **error)
{
  g_autoptr(GBytes) bytes = render(self, job, error);

  if (!bytes)
    return;

  gsize size = 0;
  const char *text = g_bytes_get_data(bytes, &size), *end = NULL;

  g_utf8_validate_len(text, MIN(size, PREVIEW_BYTES), &end);
  self->text = g_strdup_printf("%.*s%s", (int)(end - text), text, size > PREVIEW_BYTES ? "…" : "");
}

void hf_export_errand_run(HfErrand *errand, HfJob *job)
{
  HfExportErrand *self = (HfExportErrand *)errand;
  HfFigureInput input = hf_figure_source_input(&self->source);

  if (!self->figure && self->source.spec && !self->format.text) {
    self->figure = hf_catalog_build(self->source.spec, &input, job, &errand->error);
    if (!self->figure)
      return;
  }
  if (self->file) {
    g_autoptr(GBytes) bytes = render(self, job, &errand->error);

    if (bytes && !hf_job_fail_if_cancelled(job, &errand->error))
      hf_file_write(self->file, bytes, &errand->error);
  } else if (!hf_export_format_is_picture(&self->format)) {
    preview_text(self, job, &errand->error);
  } else if (self->figure) {
    preview_picture(self, &errand->error);
  }
}

void hf_export_errand_clear(HfErrand *errand)
{
  HfExportErrand *self = (HfExportErrand *)errand;

  hf_figure_source_clear(&self->source);
  g_clear_pointer(&self->figure, hf_figure_unref);
  g_clear_object(&self->file);
  g_clear_object(&self->picture);
  g_free(self->text);
}
