#include "figure/style.h"

#include <math.h>

/* These share their widths, so an SVG file looks the same wherever one of them is installed. */
#define PAPER_FONTS "Helvetica,Arial,sans-serif"

typedef struct {
  guint32 ground, surface, ink, muted, grid, accent, danger, success;
  gboolean dark;
  double line_width;
} Theme;

static const Theme themes[HF_N_THEMES] = {
    [HF_THEME_LIGHT] = {0xffffff, 0xf6f5f4, 0x2e3436, 0x5e5c64, 0xe6e5e3, 0x1c71d8, 0xc01c28,
                        0x1b8553, FALSE, 1},
    [HF_THEME_DARK] = {0x1e1e1e, 0x343434, 0xf2f2f2, 0xb0afac, 0x383838, 0x78aeed, 0xff7b63,
                       0x8ff0a4, TRUE, 1},
    [HF_THEME_CONTRAST] = {0xffffff, 0xffffff, 0x000000, 0x222222, 0xa8a8a8, 0x0b4fa8, 0xa00010,
                           0x0c5f38, FALSE, 1.5},
    [HF_THEME_CONTRAST_DARK] = {0x000000, 0x101010, 0xffffff, 0xe6e6e6, 0x686868, 0x99c9ff,
                                0xff9c8a, 0x8ff0a4, TRUE, 1.5},
    [HF_THEME_PAPER] = {0xffffff, 0xf7f7f7, 0x000000, 0x484848, 0xe2e2e2, 0x0072b2, 0xb2182b,
                        0x1b7837, FALSE, 0.8},
};

static HfColor from_hex(guint32 rgb)
{
  return (HfColor){(rgb >> 16 & 0xff) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0, 1};
}

HfStyle hf_style_for(HfTheme theme)
{
  const Theme *colors = &themes[theme];

  return (HfStyle){.theme = theme,
                   .dark = colors->dark,
                   .ground = from_hex(colors->ground),
                   .surface = from_hex(colors->surface),
                   .ink = from_hex(colors->ink),
                   .muted = from_hex(colors->muted),
                   .grid = from_hex(colors->grid),
                   .accent = from_hex(colors->accent),
                   .danger = from_hex(colors->danger),
                   .success = from_hex(colors->success),
                   .font_family = PAPER_FONTS,
                   .font_size = HF_FONT_SIZE,
                   .line_width = colors->line_width,
                   .emphasis = {.row = HF_NO_ROW}};
}

HfColor hf_style_palette(const HfStyle *style, guint index)
{
  /* The yellow is darkened for a white ground; the blue and the black are lightened for a dark. */
  static const guint32 on_light[HF_PALETTE_SIZE] = {0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7,
                                                    0x56b4e9, 0xd55e00, 0x333333, 0xc4b81c};
  static const guint32 on_dark[HF_PALETTE_SIZE] = {0x3590d6, 0xe69f00, 0x12b888, 0xd98bb6,
                                                   0x93d2f5, 0xe8711a, 0xd0d0d0, 0xf0e442};

  return from_hex((style->dark ? on_dark : on_light)[index % HF_PALETTE_SIZE]);
}

HfColor hf_style_ramp(const HfStyle *style, double fraction)
{
  enum { N_STOPS = 4 };
  /* Lightness moves one way only, so the order survives grey print and colour blindness. */
  static const guint32 on_light[N_STOPS] = {0xfff3d6, 0xfdc067, 0xe8681f, 0x9c1c13};
  static const guint32 on_dark[N_STOPS] = {0x40342c, 0x94431f, 0xe8802a, 0xffdc7a};
  const guint32 *stops = style->dark ? on_dark : on_light;
  double at = fmin(fmax(fraction, 0), 1) * (N_STOPS - 1);
  int below = MIN((int)at, N_STOPS - 2);

  return hf_color_mix(from_hex(stops[below]), from_hex(stops[below + 1]), at - below);
}

HfColor hf_color_mix(HfColor from, HfColor to, double fraction)
{
  return (HfColor){from.red + (to.red - from.red) * fraction,
                   from.green + (to.green - from.green) * fraction,
                   from.blue + (to.blue - from.blue) * fraction,
                   from.alpha + (to.alpha - from.alpha) * fraction};
}

HfColor hf_color_readable_on(HfColor fill)
{
  double luminance =
      0.2126 * pow(fill.red, 2.2) + 0.7152 * pow(fill.green, 2.2) + 0.0722 * pow(fill.blue, 2.2);

  /* Where the contrast ratios against black and white are equal. */
  return from_hex(luminance > 0.179 ? 0x000000 : 0xffffff);
}

void hf_set_color(cairo_t *cr, HfColor color)
{
  cairo_set_source_rgba(cr, color.red, color.green, color.blue, color.alpha);
}

void hf_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height,
                          double radius)
{
  radius = fmax(0, fmin(radius, fmin(width, height) / 2));
  cairo_new_sub_path(cr);
  cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
  cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
  cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
  cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(cr);
}
