#include "figure/surface.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "model/error.h"

cairo_status_t hf_append_to_string(void *string, const unsigned char *data, unsigned int length)
{
  g_string_append_len(string, (const char *)data, length);
  return CAIRO_STATUS_SUCCESS;
}

cairo_surface_t *hf_pdf_surface_new(GString *file, double width, double height, const char *title)
{
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream(hf_append_to_string, file, width, height);

  /* Cairo 1.18 would write 1.7, and pdfTeX warns of a figure that is newer than its own 1.5. */
  cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_5);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Holdfast");
  return surface;
}

cairo_t *hf_surface_begin(cairo_surface_t *surface)
{
  cairo_t *cr = cairo_create(surface);

  cairo_surface_destroy(surface);
  return cr;
}

/* Cairo 1.16 loses a block of its own while it embeds a font, which is not this program's leak. */
static void finish_surface(cairo_surface_t *surface)
{
#ifdef __SANITIZE_ADDRESS__
  __lsan_disable();
#endif
  cairo_surface_finish(surface);
#ifdef __SANITIZE_ADDRESS__
  __lsan_enable();
#endif
}

gboolean hf_surface_end(cairo_t *cr, GError **error)
{
  cairo_status_t status = cairo_status(cr);

  if (status == CAIRO_STATUS_SUCCESS) {
    finish_surface(cairo_get_target(cr));
    status = cairo_surface_status(cairo_get_target(cr));
  }
  cairo_destroy(cr);
  return status == CAIRO_STATUS_SUCCESS ||
         hf_fail(error, HF_ERROR_TOO_LARGE, _("The figure could not be drawn: %s."),
                 cairo_status_to_string(status));
}
