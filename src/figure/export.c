#include "figure/export.h"

#include <glib/gi18n.h>

static void add_output(GArray *formats, HfOutputFormat output)
{
  static const char *const labels[HF_N_OUTPUTS] = {
      N_("SVG drawing"), N_("PDF document"), N_("EPS drawing"), N_("PNG image"), N_("CSV table")};
  HfExportFormat format = {hf_output_ending(output), _(labels[output]), NULL, output};

  g_array_append_val(formats, format);
}

GArray *hf_export_formats(const HfFigureSpec *spec)
{
  GArray *formats = g_array_new(FALSE, FALSE, sizeof(HfExportFormat));

  for (HfOutputFormat output = 0; (!spec || spec->build) && output < HF_N_OUTPUTS; output++)
    add_output(formats, output);
  for (const HfTextFormat *text = spec ? spec->formats : NULL; text && text->ending; text++) {
    HfExportFormat format = {.ending = text->ending, .label = _(text->label), .text = text};

    if (spec->build && g_str_equal(text->ending, hf_output_ending(HF_OUTPUT_CSV)))
      g_array_index(formats, HfExportFormat, HF_OUTPUT_CSV) = format;
    else
      g_array_append_val(formats, format);
  }
  return formats;
}

GArray *hf_report_formats(void)
{
  GArray *formats = g_array_new(FALSE, FALSE, sizeof(HfExportFormat));

  add_output(formats, HF_OUTPUT_PDF);
  return formats;
}
