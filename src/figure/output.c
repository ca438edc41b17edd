#include "figure/output.h"

#include <cairo-ps.h>
#include <glib/gi18n.h>
#include <math.h>

#include "figure/surface.h"
#include "figure/svg.h"
#include "model/error.h"

/* 200 inches: the largest page that PDF readers must open. */
#define MAX_POINTS 14400.0
#define MAX_PIXELS_ACROSS 32000.0
#define MAX_PIXELS 128e6
#define MAX_DEFAULT_PIXELS 32e6

const char *hf_output_ending(HfOutputFormat format)
{
  static const char *const endings[HF_N_OUTPUTS] = {"svg", "pdf", "eps", "png", "csv"};

  return endings[format];
}

gboolean hf_path_has_ending(const char *path, const char *ending)
{
  gsize length = strlen(path), tail = strlen(ending);

  return length > tail && path[length - tail - 1] == '.' &&
         g_ascii_strcasecmp(path + length - tail, ending) == 0;
}

gboolean hf_output_for_path(const char *path, HfOutputFormat *format)
{
  for (HfOutputFormat candidate = 0; candidate < HF_N_OUTPUTS; candidate++)
    if (hf_path_has_ending(path, hf_output_ending(candidate))) {
      *format = candidate;
      return TRUE;
    }
  return FALSE;
}

HfSize hf_output_size(const HfFigure *figure, HfSize wanted)
{
  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfSize natural = hf_figure_natural_size(figure, &style);
  double aspect = natural.height / natural.width;

  if (wanted.width > 0 && wanted.height > 0)
    return wanted;
  if (wanted.height > 0)
    return (HfSize){fmax(round(wanted.height / aspect), 1), wanted.height};
  if (wanted.width > 0) {
    HfSize least = hf_figure_minimum_size(figure, &style);
    double height = fmax(wanted.width * aspect, least.height * fmin(wanted.width / least.width, 1));

    return (HfSize){wanted.width, fmax(round(height), 1)};
  }

  double scale = fmin((MAX_POINTS - 1) / fmax(natural.width, natural.height), 1);

  return (HfSize){ceil(natural.width * scale), ceil(natural.height * scale)};
}

double hf_output_dpi(HfSize size, double wanted)
{
  double scale = fmin(MAX_PIXELS_ACROSS / fmax(size.width, size.height),
                      sqrt(MAX_DEFAULT_PIXELS / (size.width * size.height)));

  return wanted > 0 ? wanted : fmin(HF_DEFAULT_DPI, floor(scale * HF_POINTS_PER_INCH));
}

static guint32 png_checksum(const guint8 *bytes, gsize length)
{
  guint32 sum = G_MAXUINT32;

  for (gsize i = 0; i < length; i++) {
    sum ^= bytes[i];
    for (int bit = 0; bit < 8; bit++)
      sum = sum >> 1 ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum;
}

/* Cairo leaves out the pHYs chunk, from which other programs learn the size on paper. */
static void insert_resolution(GString *png, double dpi)
{
  enum { AFTER_HEADER = 33 };
  guint8 chunk[21] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1};
  guint32 per_metre = GUINT32_TO_BE((guint32)round(dpi / 0.0254));

  memcpy(chunk + 8, &per_metre, 4);
  memcpy(chunk + 12, &per_metre, 4);

  guint32 checksum = GUINT32_TO_BE(png_checksum(chunk + 4, 13));

  memcpy(chunk + 17, &checksum, 4);
  g_string_insert_len(png, AFTER_HEADER, (const char *)chunk, sizeof chunk);
}

static gboolean write_png(GString *file, const HfFigure *figure, HfSize size, double dpi,
                          const HfStyle *style, GError **error)
{
  double scale = dpi / HF_POINTS_PER_INCH;
  double width = fmax(round(size.width * scale), 1), height = fmax(round(size.height * scale), 1);

  if (fmax(width, height) > MAX_PIXELS_ACROSS || width * height > MAX_PIXELS)
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("An image of %.0f × %.0f pixels is too large. Choose a smaller size or "
                     "resolution, or a vector format."),
                   width, height);

  cairo_t *cr =
      hf_surface_begin(cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height));

  cairo_scale(cr, width / size.width, height / size.height);
  hf_figure_paint(figure, cr, size, style);

  cairo_status_t status =
      cairo_surface_write_to_png_stream(cairo_get_target(cr), hf_append_to_string, file);

  if (!hf_surface_end(cr, error))
    return FALSE;
  if (status != CAIRO_STATUS_SUCCESS)
    return hf_fail(error, HF_ERROR_TOO_LARGE, "%s", cairo_status_to_string(status));
  insert_resolution(file, dpi);
  return TRUE;
}

static gboolean write_page(GString *file, const HfFigure *figure, HfOutputFormat format,
                           HfSize size, const HfStyle *style, GError **error)
{
  cairo_surface_t *surface;

  if (format == HF_OUTPUT_PDF) {
    surface = hf_pdf_surface_new(file, size.width, size.height, figure->title);
  } else {
    surface =
        cairo_ps_surface_create_for_stream(hf_append_to_string, file, size.width, size.height);
    cairo_ps_surface_set_eps(surface, TRUE);
  }

  cairo_t *cr = hf_surface_begin(surface);

  hf_figure_paint(figure, cr, size, style);
  return hf_surface_end(cr, error);
}

GBytes *hf_figure_render(const HfFigure *figure, HfOutputFormat format, HfOutputOptions options,
                         GError **error)
{
  if (format == HF_OUTPUT_CSV) {
    char *csv = hf_table_to_csv(figure->table);

    return g_bytes_new_take(csv, strlen(csv));
  }

  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfSize size = hf_output_size(figure, options.size);
  g_autoptr(GString) file = g_string_new(NULL);

  if (fmax(size.width, size.height) > MAX_POINTS) {
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("A figure of %.0f × %.0f mm is too large. Neither side may pass %.0f mm."),
            size.width / HF_POINTS_PER_MM, size.height / HF_POINTS_PER_MM,
            MAX_POINTS / HF_POINTS_PER_MM);
    return NULL;
  }
  if (format == HF_OUTPUT_SVG)
    return hf_figure_to_svg(figure, size, &style, error);
  if (format == HF_OUTPUT_PNG
          ? !write_png(file, figure, size, hf_output_dpi(size, options.dpi), &style, error)
          : !write_page(file, figure, format, size, &style, error))
    return NULL;
  return g_string_free_to_bytes(g_steal_pointer(&file));
}
