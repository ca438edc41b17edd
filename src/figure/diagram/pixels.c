#include "figure/diagram/pixels.h"

#include "figure/diagram/routes.h"

HfPixels hf_pixels_begin(cairo_t *cr, HfCamera camera)
{
  cairo_surface_t *surface = cairo_get_target(cr);
  double scale, unused;
  cairo_surface_flush(surface);
  cairo_surface_get_device_scale(surface, &scale, &unused);
  return (HfPixels){surface,
                    (guint32 *)cairo_image_surface_get_data(surface),
                    cairo_image_surface_get_width(surface),
                    cairo_image_surface_get_height(surface),
                    cairo_image_surface_get_stride(surface) / (int)sizeof(guint32),
                    {{camera.offset.x * scale, camera.offset.y * scale}, camera.zoom * scale}};
}

void hf_pixels_end(const HfPixels *pixels)
{
  cairo_surface_mark_dirty(pixels->surface);
}

static guint32 pack(HfColor color)
{
  return 0xff000000U | (guint32)(color.red * 255 + 0.5) << 16 |
         (guint32)(color.green * 255 + 0.5) << 8 | (guint32)(color.blue * 255 + 0.5);
}

/* `cover` runs from 0 to 256. Red and blue are blended in one multiplication. */
static inline void blend(guint32 *pixel, guint32 color, guint32 cover)
{
  guint32 red_blue = (*pixel & 0xff00ff) * (256 - cover) + (color & 0xff00ff) * cover + 0x800080;
  guint32 green = (*pixel & 0xff00) * (256 - cover) + (color & 0xff00) * cover + 0x8000;
  *pixel = 0xff000000U | (red_blue >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

/* Wu 1991: each step along the line shares its ink between the two pixels across it. */
void hf_pixels_line(const HfPixels *pixels, HfSpot from, HfSpot to, HfColor color)
{
  HfSpot a = hf_camera_show(pixels->camera, from), b = hf_camera_show(pixels->camera, to);
  /* The margin keeps both pixels of every step inside the image. */
  HfBox inside = {1, 1, pixels->width - 2, pixels->height - 2};
  if (pixels->width < 4 || pixels->height < 4 || !hf_box_clip(inside, &a, &b))
    return;
  gboolean steep = fabs(b.y - a.y) > fabs(b.x - a.x);
  if (steep) {
    a = (HfSpot){a.y, a.x};
    b = (HfSpot){b.y, b.x};
  }
  HfSpot first = a.x < b.x ? a : b, last = a.x < b.x ? b : a;
  int n_steps = (int)last.x - (int)first.x;
  if (n_steps == 0)
    return;
  const double one = 65536;
  gint64 across = (gint64)((first.y - 0.5) * one);
  gint64 slope = (gint64)((last.y - first.y) * one / n_steps);
  gssize along_stride = steep ? pixels->stride : 1, across_stride = steep ? 1 : pixels->stride;
  guint32 ink = pack(color), strength = (guint32)(color.alpha * 256);
  guint32 *line = pixels->pixels + (int)first.x * along_stride;
  for (int i = 0; i < n_steps; i++, line += along_stride, across += slope) {
    guint32 *pixel = line + (across >> 16) * across_stride;
    guint32 cover = (guint32)(across >> 8 & 255) * strength >> 8;
    blend(pixel, ink, strength - cover);
    blend(pixel + across_stride, ink, cover);
  }
}

static int nearest(double coordinate, int limit)
{
  return (int)(CLAMP(coordinate, 0, limit) + 0.5);
}

void hf_pixels_box(const HfPixels *pixels, HfBox box, HfColor color)
{
  box = hf_camera_show_box(pixels->camera, box);
  int left = nearest(box.left, pixels->width), top = nearest(box.top, pixels->height);
  int right = nearest(MAX(box.right, box.left + 1), pixels->width);
  int bottom = nearest(MAX(box.bottom, box.top + 1), pixels->height);
  guint32 ink = pack(color), cover = (guint32)(color.alpha * 256);
  for (int y = top; y < bottom; y++) {
    guint32 *row = pixels->pixels + (gssize)y * pixels->stride;
    for (int x = left; x < right && cover == 256; x++)
      row[x] = ink;
    for (int x = left; x < right && cover < 256; x++)
      blend(&row[x], ink, cover);
  }
}
