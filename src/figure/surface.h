/* Cairo surfaces that write to memory. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* A cairo_write_func_t that appends to a GString. */
cairo_status_t hf_append_to_string(void *string, const unsigned char *data, unsigned int length);

cairo_surface_t *hf_pdf_surface_new(GString *file, double width, double height, const char *title);

/* Takes the surface, and returns a context that draws on it. */
cairo_t *hf_surface_begin(cairo_surface_t *surface);
/* Finishes the surface and frees the context. Fails if anything did on the way. */
gboolean hf_surface_end(cairo_t *cr, GError **error);
